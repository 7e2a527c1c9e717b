// The count by hand that stands in for the program. Its markup is in index.html, in English.

import { translatePage } from "./language";
import { runMinuteTimer } from "./minute-timer";

const page = document.documentElement;
let removed: HTMLElement | undefined;
let inUse = false;

/** Whether its timer has been started, after which the page must stay. */
export function isPlainPageInUse(): boolean {
  return inUse;
}

/** Makes way for the program, keeping the markup in case it traps. */
export function removePlainPage(): void {
  removed = element("plain");
  removed.remove();
  element("splash").remove();
  page.dataset.state = "running";
}

export function showPlainPage(): void {
  if (page.dataset.state === "failed") return;
  page.dataset.state = "failed";
  if (removed) {
    releaseCamera();
    document.body.textContent = "";
    document.body.appendChild(removed);
  }

  translatePage();
  element("plain-retry").onclick = (event) => {
    event.preventDefault();
    // The visit that the program keeps in the history may be what made it trap.
    history.replaceState(null, "");
    location.reload();
  };
  offerTimer();
}

function offerTimer(): void {
  const button = element<HTMLButtonElement>("plain-timer");
  const progress = element<HTMLProgressElement>("plain-progress");
  const stop = element("plain-stop");
  button.hidden = false;
  button.onclick = async () => {
    inUse = button.disabled = true;
    progress.hidden = false;
    stop.textContent = "";
    await runMinuteTimer((fraction) => (progress.value = fraction));
    stop.textContent = element("plain-stop-words").textContent;
    button.disabled = false;
  };
}

/** A program that has trapped can no longer let go of it. */
function releaseCamera(): void {
  for (const { srcObject } of Array.from(document.querySelectorAll("video"))) {
    if (srcObject instanceof MediaStream) srcObject.getTracks().forEach((track) => track.stop());
  }
}

function element<Kind extends HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}
