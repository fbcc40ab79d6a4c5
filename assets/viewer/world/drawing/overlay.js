// Figures on the land, to draw, select and reshape. It knows nothing of recipes: it tells its listener what was done.

import { canvas } from "../../core/stage.js";
import { showPrompt } from "../prompt.js";
import { MIN_POINTS, apart, holds, offSide, sides } from "./figure.js";
import { handlesOf, shifted } from "./handles.js";
import { centreOf, drawFigure, outlineOf, showOnSheet } from "./sheet.js";
import { Sketch } from "./sketch.js";

/** @typedef {import("./figure.js").Figure} Figure */
/** @typedef {import("./drape.js").Drape} Drape */
/** @typedef {import("./handles.js").Handle} Handle */
/** @typedef {import("../../core/gestures.js").Grip} Grip */
/**
 * @typedef {object} Listener
 * @property {(figure: import("./figure.js").Drawn) => void} [create]
 * @property {(id: string | null) => void} [select]
 * @property {(figure: Figure) => void} [change] Called once, at the end of a drag.
 * @property {() => void} [stop] The user has ended the tool, with a new figure or without.
 */

/** How near a press must be to a line or a handle, in pixels. */
const REACH = { mouse: 9, touch: 20 };

export class Overlay {
  /** @type {Listener} */
  listener = {};
  /** @type {Figure[]} */
  #figures = [];
  /** @type {string | null} */
  #selected = null;
  /** The index of its point that was last clicked. @type {number | undefined} */
  #chosen;
  /** The selected figure as a drag has made it so far. @type {{figure: Figure} | null} */
  #drag = null;
  /** @type {Sketch | null} */
  #sketch = null;
  /** Where each figure was last drawn, and the handles. @type {Map<Figure, number[][]>} */
  #outlines = new Map();
  /** @type {Handle[]} */
  #handles = [];
  /** The ground and camera of the last frame. @type {Drape | null} */
  #drape = null;
  #reach = REACH.mouse;
  #lookAt;

  /** @param {(place: number[]) => void} lookAt Moves the camera. */
  constructor(lookAt) {
    this.#lookAt = lookAt;
  }

  /** @param {Figure[]} figures */
  show(figures) {
    this.#figures = figures.filter(({ points, form }) => points.length >= MIN_POINTS[form]);
    this.#paint();
  }

  /** @param {string | null} id */
  select(id) {
    if (id !== this.#selected) [this.#selected, this.#chosen, this.#drag] = [id, undefined, null];
    this.#paint();
  }

  /** Starts a new figure, or with null drops the one that was begun. @param {import("./figure.js").Tool | null} tool */
  draw(tool) {
    // A stroke may end after Escape has dropped its sketch.
    /** @type {Sketch | null} */
    const sketch = tool && new Sketch(tool, () => this.#sketch === sketch && this.finish());
    this.#sketch = sketch;
    if (this.#drape) canvas.style.cursor = tool ? "crosshair" : "";
    this.#paint();
  }

  /** Hands over the new figure, if it has enough points. */
  finish() {
    if (!this.#sketch?.isComplete) return;
    const { figure } = this.#sketch;
    this.draw(null);
    this.listener.create?.(figure);
    this.listener.stop?.();
  }

  /** Moves the camera to a figure whose middle is out of sight. @param {string} id */
  reveal(id) {
    const [figure, drape] = [this.#figures.find((figure) => figure.id === id), this.#drape];
    if (!figure || !drape) return;
    const middle = centreOf(figure.points);
    const inSight = drape.pixel(middle).every((at, axis) => at > 0 && at < drape.camera.size[axis]);
    if (!inSight || !drape.faces(middle)) this.#lookAt(middle);
  }

  /** Follows a new frame, or with null leaves the canvas. @param {Drape | null} drape */
  follow(drape) {
    this.#drape = drape;
    if (drape) return this.#paint();
    showOnSheet([]);
    showPrompt(null);
    canvas.style.cursor = "";
  }

  #current() {
    return this.#drag?.figure ?? this.#figures.find(({ id }) => id === this.#selected);
  }

  #paint() {
    const [drape, sketch] = [this.#drape, this.#sketch];
    if (!drape) return;
    const current = sketch ? undefined : this.#current();
    const figures = [...this.#figures.filter(({ id }) => id !== current?.id), ...(current ? [current] : [])];
    this.#outlines = new Map(figures.map((figure) => [figure, outlineOf(figure, drape)]));
    this.#handles = current ? handlesOf(current, drape) : [];
    const marks = this.#handles.map((handle) => ({ ...handle, chosen: (handle.index ?? -1) === this.#chosen }));
    const groups = [...this.#outlines].map(([figure, outline]) =>
      drawFigure(figure, outline, drape, figure === current ? marks : undefined),
    );
    if (sketch?.shown.points.length) {
      const placed = sketch.figure.points.map((place) => ({ role: "point", place }));
      groups.push(drawFigure(sketch.shown, outlineOf(sketch.shown, drape), drape, placed));
    }
    showOnSheet(groups);
    showPrompt(this.#prompt(current));
  }

  /** @param {Figure | undefined} current @returns {import("../prompt.js").Prompt | null} */
  #prompt(current) {
    const sketch = this.#sketch;
    if (sketch) {
      const actions = { ...(sketch.isComplete && { Done: () => this.finish() }), Cancel: () => this.#stop() };
      return { text: sketch.hint, actions };
    }
    if (!current) return null;
    if (MIN_POINTS[current.form] === 1)
      return {
        text: current.form === "circle" ? "Drag it to move it, or its rim's handle to size it." : "Drag it to move it.",
      };
    const canRemove = this.#chosen !== undefined && current.points.length > MIN_POINTS[current.form];
    const text = "Drag a point to move it, or a small one to add one.";
    return { text, actions: canRemove ? { "Remove point": () => this.#removePoint() } : {} };
  }

  #stop() {
    this.draw(null);
    this.listener.stop?.();
  }

  /** @param {string | null} id */
  #choose(id) {
    if (id === this.#selected) return;
    this.select(id);
    this.listener.select?.(id);
  }

  /** @param {Figure} changed */
  #commit(changed) {
    this.show(this.#figures.map((figure) => (figure.id === changed.id ? changed : figure)));
    this.listener.change?.(changed);
  }

  #removePoint() {
    const [figure, index] = [this.#current(), this.#chosen];
    if (!figure || index === undefined || figure.points.length <= MIN_POINTS[figure.form]) return;
    this.#chosen = undefined;
    this.#commit({ ...figure, points: figure.points.toSpliced(index, 1) });
  }

  /** @param {number[]} at @param {Drape} drape */
  #handleAt(at, drape) {
    const far = (/** @type {Handle} */ { place }) => apart(drape.pixel(place), at);
    return this.#handles.filter((handle) => far(handle) <= this.#reach).sort((a, b) => far(a) - far(b))[0];
  }

  /** The topmost figure whose line is at a pixel, or else one that holds it and does not fill the view. @param {number[]} at @param {Drape} drape */
  #figureAt(at, drape) {
    const all = [...this.#outlines].reverse();
    const span = (/** @type {number[][]} */ outline) => Math.max(...outline.map((pixel) => apart(pixel, outline[0])));
    const found =
      all.find(([, outline]) => sides(outline, false).some((side) => offSide(at, side) <= this.#reach)) ??
      all
        .filter(([{ form }, outline]) => form !== "line" && holds(outline, at) && span(outline) < drape.camera.size[0])
        .sort((a, b) => span(a[1]) - span(b[1]))[0];
    return /** @type {Figure | undefined} */ (found?.[0]);
  }

  /** @param {number[] | null} at */
  hover(at) {
    const [drape, sketch] = [this.#drape, this.#sketch];
    if (!drape || this.#drag) return;
    if (sketch) {
      sketch.hover(at && drape.placeAt(at));
      return this.#paint();
    }
    const [handle, figure] = at ? [this.#handleAt(at, drape), this.#figureAt(at, drape)] : [];
    const moves = handle || (figure && figure.id === this.#selected);
    canvas.style.cursor = handle?.role === "add" ? "copy" : moves ? "move" : figure ? "pointer" : "";
  }

  /** @param {number[]} at @param {boolean} byTouch @returns {Grip | null} */
  grab(at, byTouch) {
    const drape = this.#drape;
    if (!drape) return null;
    this.#reach = REACH[byTouch ? "touch" : "mouse"];
    const grip = this.#sketch ? this.#sketch.grab(at, this.#reach, () => this.#drape ?? drape) : this.#take(at, drape);
    /** @type {<T extends unknown[]>(step: (...values: T) => unknown) => (...values: T) => void} */
    const shown =
      (step) =>
      (...values) => {
        step(...values);
        this.#paint();
      };
    return grip && { move: shown(grip.move), end: shown(grip.end), cancel: shown(grip.cancel) };
  }

  /** Takes hold of a handle, or of the whole of the selected figure or of any point. @param {number[]} at @param {Drape} drape @returns {Grip | null} */
  #take(at, drape) {
    const [handle, under, start] = [this.#handleAt(at, drape), this.#figureAt(at, drape), drape.placeNear(at)];
    if (!handle && under?.form === "point") this.#choose(under.id);
    const figure = this.#current();
    if (!figure || !start || (!handle && under?.id !== figure.id)) return null;
    // A handle that is taken off its middle does not jump to the pointer.
    const grasp = handle ? drape.pixel(handle.place).map((middle, axis) => middle - at[axis]) : [0, 0];
    const drag = (this.#drag = { figure });
    return {
      move: ([x, y]) => {
        const to = (this.#drape ?? drape).placeNear([x + grasp[0], y + grasp[1]]);
        if (to) drag.figure = handle ? handle.dragged(to) : shifted(figure, start, to, drape);
      },
      end: (clicks) => {
        if (this.#drag !== drag) return;
        const wasChosen = this.#chosen === handle?.index;
        [this.#drag, this.#chosen] = [null, handle?.index];
        if (drag.figure !== figure) this.#commit(drag.figure);
        else if (handle?.role === "add") this.#commit(handle.dragged(handle.place));
        else if (clicks === 2 && wasChosen) this.#removePoint();
      },
      cancel: () => (this.#drag = null),
    };
  }

  /** A click that took hold of nothing. @param {number[]} at */
  click(at) {
    if (!this.#drape) return;
    if (this.#sketch) this.#sketch.click(at, this.#reach, this.#drape);
    else this.#choose(this.#figureAt(at, this.#drape)?.id ?? null);
    this.#paint();
  }

  /** Says whether it had a use for a key. @param {string} key */
  press(key) {
    const sketch = this.#sketch;
    if (key === "Escape" && this.#drag) this.#drag = null;
    else if (key === "Escape" && sketch) this.#stop();
    else if (key === "Escape" && this.#selected !== null) this.#choose(null);
    else if (key === "Enter" && sketch?.isComplete) this.finish();
    else if (key === "Backspace" && sketch) sketch.figure.points.pop();
    else return false;
    this.#paint();
    return true;
  }
}
