// A figure that is being drawn: by clicks, by a stroke, or by both.

import { MIN_POINTS, apart, simplified } from "./figure.js";

/** @typedef {import("./drape.js").Drape} Drape */
/** @typedef {import("./figure.js").Drawn} Drawn */

/** A stroke is kept to within this many pixels, and one that reaches less than the second figure was meant as a click. */
const [STROKE_SLACK, MIN_STROKE] = [5, 16];
/** The radius of a circle that is clicked, if its tool has none. */
const USUAL_RADIUS_PIXELS = 40;

export class Sketch {
  /**
   * @param {import("./figure.js").Tool} tool
   * @param {() => void} finish Called when a gesture has completed it.
   */
  constructor(tool, finish) {
    /** @type {Drawn} */
    this.figure = { ...tool, points: [] };
    this.finish = finish;
    /** The stroke so far, or the place under the mouse. @type {number[][]} */
    this.ahead = [];
    this.isPressed = false;
  }

  /** @param {number[] | null} place */
  hover(place) {
    if (!this.isPressed) this.ahead = place ? [place] : [];
  }

  get isComplete() {
    return this.figure.points.length >= MIN_POINTS[this.figure.form];
  }

  /** What it would be with the places ahead. */
  get shown() {
    const { points, form } = this.figure;
    return { ...this.figure, points: [...points, ...this.ahead].slice(0, MIN_POINTS[form] === 1 ? 1 : undefined) };
  }

  /** What to do next, in words. */
  get hint() {
    const { form, kind, points } = this.figure;
    if (form === "point") return `Click where the ${kind} goes.`;
    if (form === "circle") return `Click where the ${kind} goes, or drag out its size.`;
    if (this.isComplete) return "Click more points, or double-click to end.";
    return points.length > 0
      ? "Click the next point."
      : `Click or drag ${form === "line" ? "along" : "round"} the ${kind}.`;
  }

  /**
   * @param {number[]} at @param {number} reach How near a point must be to count as pressed, in pixels.
   * @param {() => Drape} drape
   * @returns {import("../../core/gestures.js").Grip | null}
   */
  grab(at, reach, drape) {
    const [start, before] = [drape().placeAt(at), this.figure];
    if (!start || before.form === "point") return null;
    const stroke = [start];
    [this.ahead, this.isPressed] = [stroke, true];
    let isStroke = false;
    return {
      move: (to) => {
        const place = drape().placeNear(to);
        isStroke ||= apart(at, to) >= MIN_STROKE;
        if (!place || !isStroke) return;
        if (before.form === "circle")
          this.figure = { ...before, radiusM: Math.max(Math.round(apart(start, place)), 1) };
        else stroke.push(place);
      },
      end: () => {
        [this.ahead, this.isPressed] = [[], false];
        if (isStroke && before.form !== "circle") this.addStroke(stroke, drape());
        else this.click(at, reach, drape());
      },
      cancel: () => ([this.figure, this.ahead, this.isPressed] = [before, [], false]),
    };
  }

  /** A click on the last point ends it, and so does one on a polygon's first. @param {number[]} at @param {number} reach @param {Drape} drape */
  click(at, reach, drape) {
    const [place, { points, form }] = [drape.placeAt(at), this.figure];
    const ends = form === "polygon" ? [...points.slice(0, 1), ...points.slice(-1)] : points.slice(-1);
    if (ends.some((end) => apart(drape.pixel(end), at) <= reach)) return this.finish();
    if (!place) return;
    points.push(place);
    if (form === "circle") this.figure.radiusM ??= Math.ceil(USUAL_RADIUS_PIXELS * drape.metresAPixel(place));
    if (MIN_POINTS[form] === 1) this.finish();
  }

  /** A stroke that begins a figure also ends it. @param {number[][]} stroke @param {Drape} drape */
  addStroke(stroke, drape) {
    const [{ points, form }, metres] = [this.figure, drape.metresAPixel(stroke[0])];
    const [kept, isFirst] = [simplified(stroke, STROKE_SLACK * metres), points.length === 0];
    // A loop that comes back to its start would cross itself there.
    const closes = () => apart(points[0] ?? kept[0], kept[kept.length - 1]) < 2 * MIN_STROKE * metres;
    while (form === "polygon" && kept.length > MIN_POINTS.polygon && closes()) kept.pop();
    points.push(...kept);
    if (isFirst) this.finish();
  }
}
