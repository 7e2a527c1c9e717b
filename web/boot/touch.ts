// Keeps stray touches from every page. She watches the child, so she touches twice, or taps once too often.
//
// A stray touch repeats the last one: it lands in the same place, or on the same beat. So after each touch an unseen
// shield covers that place for as long as a repeat may come. Everywhere else the page answers at once.

interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

interface Tap {
  x: number;
  y: number;
  ms: number;
}

/** The second of a double touch comes within this time, and this near to the first. */
const DOUBLE = { ms: 600, px: 36 };
/** A tapping finger strays this far from where it has been. */
const DRIFT_PX = 60;
/** Her next tap comes within this many of her intervals, unless she has stopped. */
const LAST_BEAT = 1.6;
/** A touch this near to the beat, as a share of the interval, is a tap wherever on the pad it lands. */
const ON_BEAT = 0.2;
/** In her usual place, one this near is a tap too, and one this soon after the last is its bounce. */
const [UNEVEN, BOUNCE] = [0.35, 0.15];
/** By so many taps after its end, she has seen that the count is over. */
const MOST_RENEWALS = 10;
/** The interval at the slowest rate in range. */
const SLOWEST_MS = 10_000;
/** The rhythm is that of so many taps. */
const TAPS_KEPT = 5;
/** A touch this soon after a count has ended by itself was on its way to the count's screen. */
const REACTION_MS = 400;
/** Controls that are meant to be touched again at once, or that a shield would be in the way of. */
const REPEATS = ".repeats, .tap-pad, select, textarea, input:not([type=checkbox], [type=radio], [type=file])";
/** In `sessionStorage`: the last touch, for a page that it opens. */
const LAST_TOUCH = "pumzi-touch";

let taps: Tap[] = [];
let pad: { element: Element; box: Box } | undefined;
let rhythmShields: Element[] = [];
let lastTapMs = -Infinity;
let renewals = 0;
let clickedMs = -Infinity;

export function guardTouches(): void {
  addEventListener("pointerdown", onLanding, true);
  addEventListener("click", onClick, true);
  new MutationObserver(onNewScreen).observe(document.body, { childList: true });
  try {
    const { x, y, ms } = JSON.parse(sessionStorage.getItem(LAST_TOUCH) ?? "") as Tap;
    const sinceMs = Date.now() - ms;
    if (sinceMs >= 0) shield(around([{ x, y, ms }], DOUBLE.px), 0, DOUBLE.ms - sinceMs);
  } catch {
    // There was none, or the browser keeps nothing.
  }
}

function onClick({ target, detail, clientX: x, clientY: y, timeStamp: ms }: MouseEvent): void {
  // A key or a screen reader makes a click with no place.
  if (!detail || !(target instanceof Element) || !target.closest("button, a, label, summary")) return;
  clickedMs = performance.now();
  document.documentElement.dataset.touched = y > innerHeight / 2 ? "low" : "high";
  if (target.closest(REPEATS)) return;
  shield(around([{ x, y, ms }], DOUBLE.px), 0, DOUBLE.ms);
  try {
    sessionStorage.setItem(LAST_TOUCH, JSON.stringify({ x, y, ms: Date.now() }));
  } catch {
    // Then only this page is guarded.
  }
}

function onLanding({ target, clientX: x, clientY: y, timeStamp: ms }: PointerEvent): void {
  if (!(target instanceof Element)) return;
  if (target.matches(".tap-pad")) {
    pad = { element: target, box: target.getBoundingClientRect() };
    [taps, renewals] = [[...taps, { x, y, ms }].slice(-TAPS_KEPT), MOST_RENEWALS];
    lastTapMs = ms;
  } else if (rhythmShields.includes(target)) {
    const beats = (ms - lastTapMs) / interval();
    if (beats < BOUNCE) return;
    // A touch off the beat is an attempt to press something, after which the shield must run out.
    renewals = Math.abs(beats - 1) <= UNEVEN ? renewals - 1 : -1;
    lastTapMs = ms;
    if (renewals >= 0) shieldRhythm(0);
  } else if (!target.matches(".shield")) {
    taps = [];
    lowerRhythmShields();
  }
}

function onNewScreen(changes: MutationRecord[]): void {
  const left = changes.flatMap(({ removedNodes }) => Array.from(removedNodes));
  const screen = left.find((node): node is Element => node instanceof Element && node.matches(".counting"));
  if (!screen) return;
  if (screen.contains(pad?.element ?? null)) shieldRhythm(Math.max(0, performance.now() - lastTapMs));
  const hadButton = screen.querySelector(".content button:enabled");
  if (hadButton && performance.now() - clickedMs > DOUBLE.ms) {
    // Asking for the window's size would have the new screen laid out at once.
    const { style } = shield({ left: 0, top: 0, right: 0, bottom: 0 }, 0, REACTION_MS);
    style.width = style.height = "100%";
  }
}

/** Covers where she has been tapping until she has missed a beat, and the whole pad on the beat. */
function shieldRhythm(sinceTapMs: number): void {
  lowerRhythmShields();
  if (!pad || taps.length < 2) return;
  const at = (beats: number): number => beats * interval() - sinceTapMs;
  // The nearer one lies on top.
  rhythmShields = [
    shield(pad.box, at(1 - ON_BEAT), at(1 + ON_BEAT)),
    shield(around(taps, DRIFT_PX), 0, at(LAST_BEAT)),
  ];
}

function lowerRhythmShields(): void {
  for (const element of rhythmShields) element.remove();
}

/** The median time between her taps. */
function interval(): number {
  const intervals = taps.slice(1).map(({ ms }, before) => ms - taps[before].ms);
  return Math.min(SLOWEST_MS, intervals.sort((a, b) => a - b)[intervals.length >> 1]);
}

function around(places: Tap[], reach: number): Box {
  const [xs, ys] = [places.map(({ x }) => x), places.map(({ y }) => y)];
  const [left, top] = [Math.min(...xs) - reach, Math.min(...ys) - reach];
  return { left, top, right: Math.max(...xs) + reach, bottom: Math.max(...ys) + reach };
}

/** Covers a box between two times from now. They are delays, since a running animation has the page styled at every frame. */
function shield({ left, top, right, bottom }: Box, fromMs: number, toMs: number): HTMLElement {
  const element = document.createElement("div");
  if (!(toMs > 0) || !element.animate) return element;
  element.className = "shield";
  const [width, height] = [`${right - left}px`, `${bottom - top}px`];
  Object.assign(element.style, { left: `${left}px`, top: `${top}px`, width, height });
  document.documentElement.append(element);
  const until = (ms: number, visibility: string): Animation =>
    element.animate({ visibility: [visibility, visibility] }, { delay: ms, duration: 1, fill: "backwards" });
  until(toMs, "visible").onfinish = () => element.remove();
  if (fromMs > 0) until(fromMs, "hidden");
  return element;
}
