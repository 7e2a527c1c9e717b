// Ties the other pages to the sending page (pages/send/), at no cost to a phone that sends nothing.

declare const pumziBindings: import("./main").Bindings;

const page = document.documentElement.dataset;

/** A health record may know only the counter's address. The sending page decides whether its `iss` is listed. */
export function passOnLaunch(): boolean {
  const isLaunch = page.page === "" && /[?&]iss=/.test(location.search);
  if (isLaunch) location.replace(`${page.root}send/${location.search}`);
  return isLaunch;
}

/** Starts the sending page's program behind this page, if the supervisor has asked for that. */
export function sendByItself(compile: (url: string) => Promise<WebAssembly.Module>): void {
  if (!page.sender || !localStorage.getItem("pumzi-send-by-itself")) return;
  const [src, wasm] = page.sender.split(" ");
  // Its script takes the place of this page's own, which has done its work.
  const onload = () => {
    const bindings = pumziBindings;
    compile(wasm)
      .then((program) => bindings.default({ module_or_path: program }))
      .catch(console.error);
  };
  document.head.append(Object.assign(document.createElement("script"), { src, onload }));
}
