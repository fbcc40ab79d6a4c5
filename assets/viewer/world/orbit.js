// The camera over a world: round a point of a flat one, or over a globe, where it tilts to the horizon as it nears.

import { Camera } from "../core/camera.js";
import { add, clamp, cross, direction, mix, normalise, scale, smoothstep } from "../core/math.js";

/** @typedef {import("./ground.js").Ground} Ground */
/** @typedef {import("../core/math.js").Vec} Vec */
/** @typedef {"scenic" | "plan"} FlatPose */

/** Where the camera starts. A plan has north up and all of the map in view, to be drawn on. */
const POSES = {
  scenic: { yaw: 0.35, pitch: 0.5, distance: 2.15 },
  plan: { yaw: 0, pitch: 1, distance: 2.95 },
  globe: { yaw: 0, pitch: 0.3, distance: 2.65 },
};
/** The point that it turns round stays within this share of its distance from the ground. */
const MOST_HOVER = 0.08;

export class Orbit {
  /** @param {boolean} globe @param {FlatPose} pose */
  constructor(globe, pose) {
    this.globe = globe;
    this.aimed = false;
    /** On a flat world, the point that it turns round. @type {Vec} */
    this.target = [0, 0, 0.12];
    const { yaw, pitch, distance } = POSES[globe ? "globe" : pose];
    this.yaw = yaw;
    this.pitch = pitch;
    this.distance = distance;
  }

  /** From 0 far off to 1 where little of the world is in view. */
  get nearness() {
    return this.globe ? smoothstep(-1.6, -5, Math.log(this.distance)) : smoothstep(0, -2.5, Math.log(this.distance));
  }

  /** The place in cells that it looks at. @param {Ground} ground */
  cell({ shape }) {
    return shape.cellUnder(this.globe ? direction(this.yaw, this.pitch) : this.target) ?? [0, 0];
  }

  /** @param {number[]} cell @param {Ground} ground */
  lookAt(cell, ground) {
    const point = ground.shape.point(cell, ground.heightAt(cell));
    if (this.globe) [this.yaw, this.pitch] = [Math.atan2(point[0], point[2]), Math.asin(normalise(point)[1])];
    else this.moveTo(point, ground);
  }

  /** The height of the point to turn round: `wanted`, unless that is far from the ground. @param {number} wanted @param {Ground} ground */
  hover(wanted, ground) {
    const [level, most] = [ground.heightAt(this.cell(ground)) * ground.shape.metre, MOST_HOVER * this.distance];
    return clamp(wanted, level - most, level + most);
  }

  /** Turns a globe's highest side to the camera, once, as soon as its heights are known. @param {Ground} ground */
  faceLand(ground) {
    const whole = this.globe && !this.aimed && ground.tiles.want(null, [ground.world.top, 0, 0]);
    if (!whole) return;
    let pull = /** @type {Vec} */ ([0, 0, 0]);
    for (let step = 0; step < 300; step++) {
      const cell = ground.cellAt([step / 300, 0.2 + 0.5 * ((step * 0.618) % 1)]);
      pull = add(pull, ground.shape.point(cell, 0), Math.sqrt(Math.max(ground.heightAt(cell, whole), 0)));
    }
    // The sun is on the left, and so should the land be.
    [this.yaw, this.aimed] = [Math.atan2(pull[0], pull[2]) + 0.2, true];
  }

  /** @param {Ground} ground */
  camera(ground) {
    const out = direction(this.yaw, this.pitch);
    let [target, back, above] = [this.target, out, /** @type {Vec} */ ([0, 1, 0])];
    if (this.globe) {
      const north = normalise(cross(out, cross([0, 1, 0], out)));
      const tilt = 1.15 * smoothstep(0.2, -1.6, Math.log(this.distance));
      target = scale(out, 1 + this.hover(0.3 * ground.shape.peakM * ground.shape.metre, ground));
      back = add(scale(out, Math.cos(tilt)), north, -Math.sin(tilt));
      above = north;
    } else {
      target = [target[0], this.hover(target[1], ground), target[2]];
    }
    let eye = add(target, back, this.distance);
    const least = 0.04 * this.distance;
    const lift = Math.max(least - ground.clearance(eye), this.globe || !ground.flooded ? 0 : least - eye[1], 0);
    eye = add(eye, this.globe ? normalise(eye) : above, lift);
    return new Camera(eye, target, above, [0.01 * this.distance, this.distance + 5]);
  }

  /** @param {number} x @param {number} y @param {Camera} camera */
  turn(x, y, camera) {
    const rate = this.globe ? this.distance / camera.focal : 0.005;
    this.yaw -= (x * rate) / (this.globe ? Math.max(Math.cos(this.pitch), 0.3) : 1);
    this.pitch = clamp(this.pitch + y * rate, this.globe ? -1.55 : 0.04, 1.55);
  }

  /** @param {number} x @param {number} y @param {Camera} camera @param {Ground} ground */
  slide(x, y, camera, ground) {
    if (this.globe) return this.turn(x, y, camera);
    const rate = this.distance / camera.focal;
    const ahead = (y * rate) / Math.max(Math.sin(this.pitch), 0.35);
    this.moveTo(add(add(this.target, camera.right, -x * rate), direction(this.yaw, 0), -ahead), ground);
  }

  /** Goes nearer or farther, keeping `point` where it is on the canvas. @param {number} factor @param {Vec | null} point @param {Ground} ground @param {number} nearestM */
  zoom(factor, point, ground, nearestM) {
    const distance = clamp(this.distance * factor, Math.min(nearestM * ground.shape.across, 0.25), 8);
    if (!this.globe) this.target = [this.target[0], this.hover(this.target[1], ground), this.target[2]];
    if (point && !this.globe) this.moveTo(mix(point, this.target, distance / this.distance), ground);
    this.distance = distance;
  }

  /** @param {Vec} point @param {Ground} ground */
  moveTo([x, y, z], { shape }) {
    this.target = [
      clamp(x, -shape.extent[0], shape.extent[0]),
      clamp(y, shape.lowM * shape.metre, shape.peakM * shape.metre),
      clamp(z, -shape.extent[1], shape.extent[1]),
    ];
  }
}
