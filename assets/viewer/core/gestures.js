// Turns mouse, touch and keys on the canvas into a few motions.

import { canvas, redraw } from "./stage.js";

/**
 * Distances and places are in CSS pixels, from the canvas's own corner.
 * @typedef {object} Motions
 * @property {(x: number, y: number) => void} turn
 * @property {(x: number, y: number) => void} slide
 * @property {(factor: number, at: number[] | null) => void} zoom A factor below 1 goes nearer.
 * @property {(at: number[] | null) => void} point
 * @property {(at: number[]) => void} click
 * @property {(at: number[], byTouch: boolean) => Grip | null} [grab] May take a press, which then moves no camera.
 * @property {(key: string) => boolean} [press] Says whether it had a use for a key.
 *
 * @typedef {object} Grip
 * @property {(at: number[]) => void} move
 * @property {(clicks: number) => void} end After a drag 0, after a click 1, and after a double click 2.
 * @property {() => void} cancel
 */

/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [30, 0], ArrowRight: [-30, 0], ArrowUp: [0, 30], ArrowDown: [0, -30] };
/** @type {Record<string, number>} */
const ZOOMS = { "+": 0.8, "=": 0.8, "-": 1.25 };
/** A press that travels less is a click. */
const CLICK_PIXELS = { mouse: 5, touch: 10 };
const DOUBLE_CLICK = { ms: 500, pixels: 16 };
/** Elements that have their own use for every key, and those that have one for arrows. */
const TYPED_IN = "textarea, select, dialog *, input:not([type=checkbox], [type=radio], [type=range])";
const STEERED = "[type=radio], [type=range]";

/** @type {(a: number[], b: number[]) => number} */
const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** @param {MouseEvent} event */
function placeOf({ clientX, clientY }) {
  const { left, top } = canvas.getBoundingClientRect();
  return [clientX - left, clientY - top];
}

/** @param {() => Motions} current What is being steered. */
export function listen(current) {
  listenToPointers(current);
  listenToKeys(current);
  const wheel = (/** @type {WheelEvent} */ event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    current().zoom(Math.exp(pixels * (event.ctrlKey ? 0.008 : 0.0015)), placeOf(event));
    redraw();
  };
  canvas.addEventListener("wheel", wheel, { passive: false });
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
}

/** @param {() => Motions} current */
function listenToPointers(current) {
  /** The pointers that are down, and where. @type {Map<number, number[]>} */
  const held = new Map();
  /** @type {Grip | null} */
  let grip = null;
  let travelled = 0;
  let lastClick = { at: [0, 0], time: -Infinity };
  const isDrag = (/** @type {PointerEvent} */ event) =>
    travelled >= CLICK_PIXELS[event.pointerType === "mouse" ? "mouse" : "touch"];
  const letGo = () => {
    grip?.cancel();
    grip = null;
  };
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    held.set(event.pointerId, placeOf(event));
    // A second finger makes a pinch of whatever the first began.
    letGo();
    travelled = held.size > 1 ? Infinity : 0;
    if (held.size === 1 && event.button === 0 && !event.shiftKey)
      grip = current().grab?.(placeOf(event), event.pointerType === "touch") ?? null;
  });
  canvas.addEventListener("pointermove", (event) => {
    const [before, at] = [held.get(event.pointerId), placeOf(event)];
    current().point(event.pointerType === "touch" ? null : at);
    if (!before) return;
    const [x, y] = [at[0] - before[0], at[1] - before[1]];
    const other = [...held.values()].find((place) => place !== before);
    held.set(event.pointerId, at);
    travelled += Math.hypot(x, y);
    if (other) {
      current().zoom((apart(before, other) + 1) / (apart(at, other) + 1), null);
      current().slide(x / 2, y / 2);
    } else if (grip) {
      return isDrag(event) ? grip.move(at) : undefined;
    } else {
      current()[event.buttons > 1 || event.shiftKey ? "slide" : "turn"](x, y);
    }
    redraw();
  });
  canvas.addEventListener("pointerup", (event) => {
    if (!held.delete(event.pointerId)) return;
    const [at, time, ended] = [placeOf(event), event.timeStamp, grip];
    const again = time - lastClick.time < DOUBLE_CLICK.ms && apart(at, lastClick.at) < DOUBLE_CLICK.pixels;
    const clicks = isDrag(event) || event.button !== 0 ? 0 : again ? 2 : 1;
    [grip, lastClick] = [null, { at, time: clicks === 1 ? time : -Infinity }];
    if (ended) ended.end(clicks);
    else if (clicks > 0) current().click(at);
  });
  canvas.addEventListener("pointercancel", (event) => held.delete(event.pointerId) && letGo());
  // A finger leaves as soon as it has tapped.
  canvas.addEventListener("pointerleave", (event) => event.pointerType === "touch" || current().point(null));
}

/** Keys steer wherever the focus is, unless that element has a use for them. @param {() => Motions} current */
function listenToKeys(current) {
  addEventListener("keydown", (event) => {
    const focus = event.target instanceof Element ? event.target : canvas;
    if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented || focus.matches(TYPED_IN)) return;
    const [arrow, zoom] = [focus.matches(STEERED) ? undefined : ARROWS[event.key], ZOOMS[event.key]];
    if (arrow) current()[event.shiftKey ? "slide" : "turn"](arrow[0], arrow[1]);
    else if (zoom) current().zoom(zoom, null);
    else if (!current().press?.(event.key)) return;
    event.preventDefault();
    redraw();
  });
}
