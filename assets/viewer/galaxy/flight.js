// The camera in the galaxy: it turns round a point, and flies from one point to another.

import { Camera } from "../core/camera.js";
import { add, clamp, direction, distance, mix, smoothstep } from "../core/math.js";

/** @typedef {import("../core/math.js").Vec} Vec */
/** @typedef {{target: Vec, distance: number, yaw: number, pitch: number}} Pose */

const FLIGHT_MS = 2200;

export class Flight {
  constructor() {
    /** @type {Pose} */
    this.pose = { target: [0, 0, 0], distance: 400, yaw: 0, pitch: 0.75 };
    /** @type {{from: Pose, to: Pose, began: number} | null} */
    this.trip = null;
  }

  /** What `changes` leave out is as at the end of any trip that is under way. @param {Partial<Pose>} changes */
  flyTo(changes) {
    const to = { ...(this.trip?.to ?? this.pose), ...changes };
    to.yaw -= 2 * Math.PI * Math.round((to.yaw - this.pose.yaw) / (2 * Math.PI));
    const still = matchMedia("(prefers-reduced-motion)").matches;
    this.trip = { from: this.pose, to, began: still ? -Infinity : performance.now() };
  }

  /** Moves along the trip: out until both ends are in view, across, and in again. */
  advance() {
    if (!this.trip) return;
    const { from, to, began } = this.trip;
    const share = smoothstep(0, FLIGHT_MS, performance.now() - began);
    const [start, end] = [from, to].map((pose) => Math.log(pose.distance));
    const climb = Math.max(Math.log(distance(from.target, to.target) + 1e-9) - (start + end) / 2, 0);
    const far = Math.exp(start + (end - start) * share + climb * 4 * share * (1 - share));
    // The target moves mostly while the camera is far off, so that the end of the trip stays in view.
    const across = smoothstep(end > start + 2 ? 0.45 : 0.2, end < start - 2 ? 0.55 : 0.75, share);
    const [yaw, pitch] = mix([from.yaw, from.pitch, 0], [to.yaw, to.pitch, 0], share);
    this.pose = share < 1 ? { target: mix(from.target, to.target, across), distance: far, yaw, pitch } : to;
    if (share >= 1) this.trip = null;
  }

  camera() {
    const { target, distance, yaw, pitch } = this.pose;
    return new Camera(add(target, direction(yaw, pitch), distance), target, [0, 1, 0], [0.01, 1e7]);
  }

  /** @param {number} x @param {number} y */
  turn(x, y) {
    this.pose = {
      ...this.pose,
      yaw: this.pose.yaw - 0.005 * x,
      pitch: clamp(this.pose.pitch + 0.005 * y, -1.55, 1.55),
    };
  }

  /** @param {number} x @param {number} y */
  slide(x, y) {
    const camera = this.camera();
    const rate = this.pose.distance / camera.focal;
    this.trip = null;
    this.pose = { ...this.pose, target: add(add(this.pose.target, camera.right, -x * rate), camera.up, y * rate) };
  }

  /** Where the ray at a place on the canvas meets the level of the target, if it does nearby. @param {number[]} at */
  pointAt(at) {
    const camera = this.camera();
    const ray = camera.ray(at);
    const along = (this.pose.target[1] - camera.eye[1]) / ray[1];
    return add(camera.eye, ray, along > 0 && along < 4 * this.pose.distance ? along : this.pose.distance);
  }

  /** @param {number} factor @param {number} nearest @param {Vec} toward It stays where it is on the canvas. */
  zoom(factor, nearest, toward) {
    const far = clamp(this.pose.distance * factor, nearest, 3e6);
    this.trip = null;
    this.pose = { ...this.pose, distance: far, target: mix(toward, this.pose.target, far / this.pose.distance) };
  }
}
