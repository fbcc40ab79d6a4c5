// Takes places on the land to the canvas and back, for one camera.

import { add, clamp, distance, dot, subtract } from "../../core/math.js";
import { between, sides } from "./figure.js";

/** A line follows the ground in steps no longer than this on the canvas. */
const STEP_PIXELS = 10;
const MAX_HALVINGS = 12;

export class Drape {
  /** @param {import("../ground.js").Ground} ground @param {import("../../core/camera.js").Camera} camera */
  constructor(ground, camera) {
    this.ground = ground;
    this.camera = camera;
    this.shape = ground.shape;
  }

  /** The point of the surface at a place. @param {number[]} place */
  point(place) {
    const cell = this.shape.cellOf(place);
    return this.shape.point(cell, this.ground.heightAt(cell));
  }

  /** Where a place is on the canvas. @param {number[]} place */
  pixel(place) {
    return this.camera.project(this.point(place), this.camera.depths[0]).slice(0, 2);
  }

  /** Whether a place is before the camera, and not on the far side of a globe. @param {number[]} place */
  faces(place) {
    const [point, { camera, shape }] = [this.point(place), this];
    const beyond = shape.world.globe && dot(subtract(camera.eye, point), subtract(point, shape.centre)) < 0;
    return camera.project(point)[2] > camera.depths[0] && !beyond;
  }

  /** The metres that a pixel covers at a place. @param {number[]} place */
  metresAPixel(place) {
    return distance(this.point(place), this.camera.eye) / this.camera.focal / this.shape.across;
  }

  /** The pixels of a line that lies on the ground. @param {number[][]} places @param {boolean} closed */
  line(places, closed) {
    const pixels = [this.pixel(places[0])];
    /** @type {(from: number[], to: number[], halvings: number) => void} */
    const follow = (from, to, halvings) => {
      const middle = between(from, to);
      const [point, length] = [this.point(middle), distance(this.point(from), this.point(to))];
      const isLong = length * this.camera.focal > STEP_PIXELS * distance(point, this.camera.eye);
      if (isLong && halvings < MAX_HALVINGS && this.camera.sees(point, length)) {
        follow(from, middle, halvings + 1);
        follow(middle, to, halvings + 1);
      } else {
        pixels.push(this.pixel(to));
      }
    };
    for (const [from, to] of sides(places, closed)) follow(from, to, 0);
    return pixels;
  }

  /** The place seen at a pixel, in whole metres. Null if no land is there. @param {number[]} pixel */
  placeAt(pixel) {
    const point = this.ground.hit(this.camera.eye, this.camera.ray(pixel));
    const cell = point && this.shape.cellUnder(point);
    return cell && this.inside(this.shape.placeOf(cell));
  }

  /** The same, but beside a flat world it is the nearest place on its edge. @param {number[]} pixel */
  placeNear(pixel) {
    const [seen, ray, { eye }] = [this.placeAt(pixel), this.camera.ray(pixel), this.camera];
    if (seen || this.shape.world.globe || ray[1] >= 0) return seen;
    const [x, , z] = add(eye, ray, -eye[1] / ray[1]);
    const [width, depth] = this.shape.sizeM;
    return this.inside([width / 2 + x / this.shape.across, depth / 2 - z / this.shape.across]);
  }

  /** The nearest whole metres that are on the map. @param {number[]} place */
  inside(place) {
    return place.map((metres, axis) => clamp(Math.round(metres), 0, Math.floor(this.shape.sizeM[axis])));
  }
}
