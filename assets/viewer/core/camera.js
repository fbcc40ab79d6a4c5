// A perspective camera. Shaders get positions relative to its eye, so that far from the origin they stay exact.

import { element } from "./dom.js";
import { add, cross, dot, normalise, subtract } from "./math.js";
import { canvas } from "./stage.js";

/** @typedef {import("./math.js").Vec} Vec */

/** Half the field of view from top to bottom of a wide canvas, as a tangent. */
const HALF_VIEW = Math.tan((20 * Math.PI) / 180);

export class Camera {
  /**
   * @param {Vec} eye
   * @param {Vec} target
   * @param {Vec} above Any direction that should look upward.
   * @param {number[]} depths The nearest and farthest that are drawn.
   */
  constructor(eye, target, above, depths) {
    this.eye = eye;
    this.forward = normalise(subtract(target, eye));
    this.right = normalise(cross(this.forward, above));
    this.up = cross(this.right, this.forward);
    this.depths = depths;
    /** The canvas, in CSS pixels. */
    this.size = [canvas.clientWidth, canvas.clientHeight];
    const [left, right, top, bottom] = freePart();
    /** The CSS pixels that a length of 1 covers at a depth of 1. */
    this.focal = Math.min((right - left) / 1.35, bottom - top) / 2 / HALF_VIEW;
    /** Where it looks on the canvas: the middle of what a panel leaves free. */
    this.middle = [(left + right) / 2, (top + bottom) / 2];
  }

  uniforms() {
    const [width, height] = this.size;
    const shift = [(2 * this.middle[0]) / width - 1, 1 - (2 * this.middle[1]) / height];
    const lens = [(2 * this.focal) / width, (2 * this.focal) / height, ...shift];
    const { right, up, forward, depths } = this;
    return { right, up, forward, depths, lens, focal: (this.focal * canvas.height) / height };
  }

  /** Where a point is on the canvas, and its depth. One behind `near` is taken to be there. @param {Vec} point */
  project(point, near = -Infinity) {
    const from = subtract(point, this.eye);
    const depth = dot(from, this.forward);
    const [x, y] = [this.right, this.up].map((axis) => (dot(from, axis) * this.focal) / Math.max(depth, near));
    return [this.middle[0] + x, this.middle[1] - y, depth];
  }

  /** The direction seen at a place on the canvas. @param {number[]} pixel */
  ray([x, y]) {
    const across = add(this.forward, this.right, (x - this.middle[0]) / this.focal);
    return normalise(add(across, this.up, (this.middle[1] - y) / this.focal));
  }

  /** Whether any of a ball may be in view. @param {Vec} centre @param {number} radius */
  sees(centre, radius) {
    const from = subtract(centre, this.eye);
    const [x, y, depth] = [this.right, this.up, this.forward].map((axis) => dot(from, axis));
    /** @type {(offset: number, pixels: number) => boolean} */
    const within = (offset, pixels) => offset * this.focal - depth * pixels < radius * Math.hypot(this.focal, pixels);
    return [x, -y].every(
      (offset, axis) => within(-offset, this.middle[axis]) && within(offset, this.size[axis] - this.middle[axis]),
    );
  }

  /** Toward a sun that stands behind the camera's left shoulder. */
  sun() {
    return normalise(add(add(add([0, 0, 0], this.right, -0.72), this.up, 0.38), this.forward, -0.58));
  }
}

/** The left, right, top and bottom of what the panel leaves free, less any row of tools and as much for the bar. */
function freePart() {
  const [left, right, bottom] = besidePanel();
  const tools = element("palette").getBoundingClientRect();
  return [left, right, tools.bottom, bottom - tools.height];
}

/** The left, right and bottom of what a panel at the side or the foot leaves free of the canvas. */
function besidePanel() {
  const { x, y, width, height } = canvas.getBoundingClientRect();
  const panel = document.querySelector("aside:not([hidden])")?.getBoundingClientRect();
  if (!panel) return [0, width, height];
  if (panel.right - x < width / 2) return [Math.max(panel.right - x, 0), width, height];
  if (panel.left - x > width / 2) return [0, Math.min(panel.left - x, width), height];
  return [0, width, panel.top - y > height / 4 ? Math.min(panel.top - y, height) : height];
}
