// Registers the service worker, and tells the program (its offline/) how things stand: `data-offline` on <html>
// holds the `Status`, `data-missing` the pages that are not cached, and `data-fetching` is "going" or "failed" after a wish
// for them all. `data-installable` is there while the browser offers to install.

import type { Answer, Nudge, Question } from "../worker/messages";

/** "insecure" is the host's fault, since caching needs trusted HTTPS, and "unavailable" the browser's. */
type Status = "preparing" | "ready" | "insecure" | "unavailable";

/** How soon to go on with a download that broke off, as it will on a weak signal. */
const FIRST_RETRY_MS = 20_000;
/** The wait doubles up to this, since a full phone or a faulty host fails every time, and each try costs data. */
const LAST_RETRY_MS = 600_000;
/** Soon enough that a new build is in use before the next child, and too seldom to cost battery. */
const RELOAD_OFFER_MS = 1_000;

const page = document.documentElement;
let reloadOffers: ReturnType<typeof setInterval> | undefined;

/** Keeps Chrome's offer to install for the program's own button, so that no banner covers a count. */
export function holdInstallOffer(): void {
  let offer: (Event & { prompt?: () => void }) | undefined;
  const hold = (event?: Event): void => {
    event?.preventDefault();
    offer = event;
    page.toggleAttribute("data-installable", offer !== undefined);
    dispatchEvent(new Event("pumzi-offline"));
  };
  addEventListener("beforeinstallprompt", hold);
  addEventListener("pumzi-install", () => {
    offer?.prompt?.();
    hold();
  });
}

/** Whether a service worker answers this page's requests. */
export function isCached(): boolean {
  return Boolean(serviceWorkers()?.controller);
}

export function keepOffline(): void {
  const workers = serviceWorkers();
  if (workers) watch(workers);
  else report(window.isSecureContext ? "unavailable" : "insecure");
}

function serviceWorkers(): ServiceWorkerContainer | undefined {
  try {
    return navigator.serviceWorker;
  } catch {
    // A sandboxed frame may not even look.
    return undefined;
  }
}

function watch(workers: ServiceWorkerContainer): void {
  const version = page.dataset.version ?? "";
  let retry: ReturnType<typeof setTimeout> | undefined;
  let retryMs = FIRST_RETRY_MS;

  async function refresh(): Promise<void> {
    clearTimeout(retry);
    if (page.dataset.offline !== "ready") retry = setTimeout(refresh, retryMs);
    retryMs = Math.min(2 * retryMs, LAST_RETRY_MS);
    try {
      const known = await workers.getRegistration(page.dataset.root);
      // Chromium can leave a whole new build waiting, if the old worker is spoken to just as it is being stopped.
      known?.waiting?.postMessage("take-over" satisfies Nudge);
      const isUpdating = known?.installing ?? known?.waiting;
      if (!isUpdating || page.dataset.offline !== "ready") ask(known?.active);
      const registration = await workers.register(`${page.dataset.root}service-worker.js`);
      // An installed app may never be closed, and then the browser would not look for a new build by itself.
      if (known) await registration.update();
    } catch (error) {
      // A TypeError only means that there is no signal now.
      if (error instanceof TypeError || page.dataset.offline === "ready") return;
      // Chrome names the certificate when it refuses one that was accepted by hand, as for `make phone`.
      report(/certificate/.test(String(error)) ? "insecure" : "unavailable");
    }
  }

  function ask(worker: ServiceWorker | null | undefined, all?: boolean): void {
    if (
      worker &&
      new URL(".", worker.scriptURL).href === new URL(page.dataset.root ?? "", location.href).href
    ) {
      worker.postMessage({ version, page: page.dataset.page, all } satisfies Question);
    }
  }

  workers.onmessage = ({ data }: MessageEvent<Answer>) => {
    if (data.complete && data.version !== version && workers.controller) offerReload();
    page.dataset.missing = data.missing?.join(" ");
    if (data.all) page.dataset.fetching = "failed";
    if (page.dataset.missing === "") delete page.dataset.fetching;
    report(data.complete ? "ready" : "preparing");
  };
  workers.addEventListener("controllerchange", () => ask(workers.controller));
  addEventListener("pumzi-fetch-all", async () => {
    page.dataset.fetching = "going";
    dispatchEvent(new Event("pumzi-offline"));
    ask((await workers.ready).active, true);
  });
  addEventListener("online", refresh);
  // Another page may have been cached while this one lay in the browser's history.
  addEventListener("pageshow", (event) => event.persisted && ask(workers.controller));
  document.addEventListener("visibilitychange", () => document.hidden || refresh());
  report("preparing");
  void refresh();
}

/** Only the program knows when a reload would lose nothing. It says so by cancelling the event. */
function offerReload(): void {
  clearInterval(reloadOffers);
  reloadOffers = setInterval(() => {
    if (page.dataset.state !== "running" || dispatchEvent(new Event("pumzi-outdated", { cancelable: true })))
      return;
    clearInterval(reloadOffers);
    location.reload();
  }, RELOAD_OFFER_MS);
}

function report(status: Status): void {
  page.dataset.offline = status;
  // On the body, so that the hook is there on every screen of every page.
  if (status === "ready") document.body.dataset.testid = "offline-ready";
  else delete document.body.dataset.testid;
  dispatchEvent(new Event("pumzi-offline"));
}
