// Where a world's cells lie in space. A flat world is 2 long, with x east, y up and z south; a globe has a radius.

import { add, clamp, direction, distance, length, subtract } from "../core/math.js";

/** @typedef {import("../core/math.js").Vec} Vec */

export class Shape {
  /** @param {import("../core/api.js").World} world @param {Vec} centre @param {number} radius */
  constructor(world, centre = [0, 0, 0], radius = 1) {
    const [width, depth] = world.size.map((cells, axis) => cells * world.cellM[axis]);
    const [low, high] = world.layers.find((layer) => layer.name.startsWith("height"))?.range ?? [0, 0];
    this.world = world;
    this.centre = centre;
    this.sizeM = [width, depth];
    /** The length of a metre across the ground. */
    this.across = world.globe ? (2 * Math.PI * radius) / width : 2 / Math.max(width, depth);
    /** Half its width and depth, or its radius. */
    this.extent = world.globe ? [radius, radius] : [width, depth].map((metres) => (metres * this.across) / 2);
    this.lowM = Math.min(low, 0);
    this.peakM = Math.max(high, 1);
    const [wanted, most] = world.globe ? [0.016 * radius, 40] : [0.15, 3];
    /** The steepening that shows the relief well from afar. */
    this.usualSteepening = clamp(Math.round((2 * wanted) / (this.peakM * this.across)) / 2, 1, most);
    /** How many times higher than they are the heights are drawn. */
    this.steepening = this.usualSteepening;
  }

  /** The length of a metre of height. */
  get metre() {
    return this.across * this.steepening;
  }

  /** The point at a height over a place given in cells. @param {number[]} cell @param {number} metres */
  point([x, y], metres) {
    const [east, south] = [x / this.world.size[0] - 0.5, y / this.world.size[1] - 0.5];
    if (this.world.globe) {
      return add(this.centre, direction(2 * Math.PI * east, -Math.PI * south), this.extent[0] + metres * this.metre);
    }
    return [2 * east * this.extent[0], metres * this.metre, 2 * south * this.extent[1]];
  }

  /** The place in cells under a point, or null outside the world. @param {Vec} point */
  cellUnder(point) {
    const from = subtract(point, this.centre);
    const shares = this.world.globe
      ? [Math.atan2(from[0], from[2]) / (2 * Math.PI), -Math.asin(from[1] / length(from)) / Math.PI]
      : [from[0] / (2 * this.extent[0]), from[2] / (2 * this.extent[1])];
    if (!shares.every((share) => Math.abs(share) <= 0.5)) return null;
    return shares.map((share, axis) => Math.min((share + 0.5) * this.world.size[axis], this.world.size[axis] - 0.001));
  }

  /** A place in metres east and north of the south-west corner, as one in cells. @param {number[]} place */
  cellOf([east, north]) {
    return [east / this.world.cellM[0], this.world.size[1] - north / this.world.cellM[1]];
  }

  /** The reverse. @param {number[]} cell */
  placeOf([x, y]) {
    return [x * this.world.cellM[0], (this.world.size[1] - y) * this.world.cellM[1]];
  }

  /** How far a point is above the sea. @param {Vec} point */
  altitude(point) {
    return this.world.globe ? distance(point, this.centre) - this.extent[0] : point[1];
  }
}
