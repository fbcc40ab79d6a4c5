// A world's surface as a quadtree of patches, each as fine as its size on the canvas calls for.

import { add, clamp, distance, scale, subtract } from "../core/math.js";
import { gl, inSoftware, loadShader, makeTexture } from "../core/stage.js";
import { GRAIN } from "./grain.js";
import { drawMesh } from "./mesh.js";
import { Tiles } from "./tiles.js";

/** @typedef {import("../core/math.js").Vec} Vec */
/** @typedef {import("../core/camera.js").Camera} Camera */
/** @typedef {import("./tiles.js").Tile} Tile */
/** @typedef {import("../core/api.js").Layer} Layer */
/** @typedef {{shape?: Tile, colours?: Tile, mask?: Tile}} Held The tiles that a patch is drawn from. */
/** @typedef {Held & {corner: number[], span: number, pixels: number, far: number, shape: Tile}} Patch */
/**
 * @typedef {object} Look
 * @property {string[]} words What to define in `ground.glsl`.
 * @property {import("../core/stage.js").Uniforms} uniforms
 * @property {boolean} [grained] Whether fine cells that are magnified get the grain of soil and grass.
 */

const shader = await loadShader("ground");
const NOTHING = makeTexture(1, [gl.RGBA8, gl.RGBA, gl.UNSIGNED_BYTE], new Uint8Array(4), gl.NEAREST);

/** A patch is split when it is wider than this on the canvas, in CSS pixels. */
const MOST_PIXELS = 330 / Math.min(devicePixelRatio, 1.5);
/** Patches go on splitting below the finest tiles, until a quad is a cell. */
const SPLITS_PAST_TILES = 2;
/** A close-up's tile is not drawn when it is narrower on the canvas. */
const MIN_CLOSE_UP_PIXELS = 110;
/** The width of a cell on the canvas from which it is grained, and the widest cell that is. */
const [MIN_GRAINED_PIXELS, MAX_GRAINED_CELL_M] = [2, 2.5];

export class Ground {
  /** @param {import("./shape.js").Shape} shape */
  constructor(shape) {
    this.shape = shape;
    this.world = shape.world;
    this.tiles = new Tiles(shape.world);
    /** Finer windows that are drawn in its place, the finest first. @type {Tiles[]} */
    this.closeUps = [];
    /** Whether the water's surface is shown, or else the bed. */
    this.flooded = true;
    /** @type {Patch[]} */
    this.patches = [];
  }

  /** The world's own tiles, after those of its close-ups. */
  get sources() {
    return [...this.closeUps, this.tiles];
  }

  /** Whether the last frame wanted something that is on its way. */
  get wanting() {
    return this.sources.some((tiles) => tiles.wanting);
  }

  /** The finest tile of the shape that is here for a place in cells. @param {number[]} cell */
  finestShape(cell) {
    const inside = cell.map((at, axis) => clamp(at, 0, this.world.size[axis] - 1e-6));
    for (const tiles of this.sources) {
      const tile = tiles.finestShape(inside);
      if (tile) return tile;
    }
  }

  /** The metres of the surface at a place in cells, by `tile` or the finest that is here. @param {number[]} cell */
  heightAt(cell, tile = this.finestShape(cell)) {
    if (!tile) return 0;
    const { side } = this.tiles;
    const [x, y] = this.tiles.texelsTo(tile, cell).map((at) => clamp(at - 0.5, 0, side - 1.001));
    const first = Math.floor(y) * side + Math.floor(x);
    const level = (/** @type {number} */ at) => tile.texels[2 * at] + (this.flooded ? tile.texels[2 * at + 1] : 0);
    const row = (/** @type {number} */ at) => level(at) + (level(at + 1) - level(at)) * (x % 1);
    return row(first) + (row(first + side) - row(first)) * (y % 1);
  }

  /** The tiles of the world or close-up that the last frame drew at a place in cells. @param {number[]} cell */
  drawnAt(cell) {
    const holds = (/** @type {Patch} */ { corner, span }) =>
      cell.every((at, axis) => at >= corner[axis] && at < corner[axis] + span);
    return this.patches.find(holds)?.shape.owner ?? this.tiles;
  }

  /** How far a point is above the surface. @param {Vec} point */
  clearance(point) {
    const cell = this.shape.cellUnder(point);
    return (
      this.shape.altitude(point) - (cell ? this.heightAt(cell) * this.shape.metre : this.shape.lowM * this.shape.metre)
    );
  }

  /** The first point of the surface along a ray, if there is one. @param {Vec} eye @param {Vec} ray */
  hit(eye, ray) {
    const farthest = distance(eye, this.shape.centre) + 2 * this.shape.extent[0] + 2;
    for (let along = 0, steps = 0; along < farthest && steps < 2000; steps++) {
      const point = add(eye, ray, along);
      const clearance = this.shape.cellUnder(point) ? this.clearance(point) : 0.01;
      if (clearance < 2e-4 * along) return clearance > -0.02 ? point : null;
      along += Math.max(0.4 * clearance, 5e-4 * along);
    }
    return null;
  }

  /**
   * Chooses this frame's patches, and asks for their tiles, coarsest first.
   * @param {Camera} camera @param {Layer} layer @param {Layer} [mask] Tints the ground.
   */
  choose(camera, layer, mask) {
    const { world } = this;
    this.sources.forEach((tiles) => tiles.startFrame());
    this.patches = [];
    /** @type {{place: number[], held: Held}[]} */
    const queue = [{ place: [world.top, 0, 0], held: {} }];
    for (const { place, held: coarser } of queue) {
      const [level, x, y] = place;
      const span = world.tile * 2 ** level;
      const corner = [x * span, y * span];
      if (corner[0] >= world.size[0] || corner[1] >= world.size[1]) continue;
      const seen = this.measure(camera, corner, span, coarser.shape);
      if (!seen && coarser.shape) continue;
      const held = {
        shape: this.refined(null, place, coarser.shape),
        colours: this.refined(layer, place, coarser.colours),
        mask: mask && this.refined(mask, place, coarser.mask),
      };
      if (!held.shape || !seen) continue;
      const isCoarse = seen.pixels > MOST_PIXELS && level > -held.shape.owner.zoom - SPLITS_PAST_TILES;
      if (isCoarse || this.closeUps.some((tiles) => leadsTo(tiles, place, seen.pixels))) {
        for (const part of [0, 1, 2, 3])
          queue.push({ place: [level - 1, 2 * x + (part & 1), 2 * y + (part >> 1)], held });
      } else {
        this.patches.push({ corner, span, ...held, shape: held.shape, ...seen });
      }
    }
    this.patches.sort((a, b) => a.far - b.far);
  }

  /**
   * The tile of a layer, or of the shape, that is a patch's own. Until there is one, `coarser` serves.
   * @param {Layer | null} layer @param {number[]} place @param {Tile | undefined} coarser
   */
  refined(layer, place, coarser) {
    // Finer tiles are not asked for under one that is still being read.
    if (coarser?.rows === 0) return coarser;
    const closeUp = this.closeUps.find((tiles) => tiles.zoom === -place[0] && overlaps(tiles, place));
    if (closeUp && (!layer || closeUp.need(layer.name))) {
      const index = closeUp.origin.map((at, axis) => place[1 + axis] - at / this.world.tile);
      const tile = closeUp.want(layer, [0, ...index]);
      if (tile) return tile;
    }
    return (place[0] >= 0 && this.tiles.want(layer, place)) || coarser;
  }

  /**
   * A patch's distance and its width on the canvas, or null if it is out of sight.
   * @param {Camera} camera @param {number[]} corner @param {number} span @param {Tile | undefined} tile
   */
  measure(camera, corner, span, tile) {
    const { shape, world } = this;
    const points = Array.from({ length: 25 }, (_, index) => {
      const cell = [index % 5, Math.floor(index / 5)].map(
        (step, axis) => corner[axis] + (step / 4) * Math.min(span, world.size[axis] - corner[axis]),
      );
      return shape.point(cell, tile ? this.heightAt(cell, tile) : 0);
    });
    const width = span * Math.max(...world.cellM) * shape.across;
    // Peaks between the points, and the wall round a flat world, reach farther.
    const radius =
      1.2 * Math.max(...points.map((point) => distance(point, points[12]))) +
      Math.min((shape.peakM - shape.lowM) * shape.metre, width);
    const nearest = Math.min(...points.map((point) => distance(point, camera.eye)));
    if (!camera.sees(points[12], radius)) return null;
    if (world.globe) {
      const toHorizon = (/** @type {number} */ altitude) =>
        Math.sqrt(Math.max(altitude * (2 * shape.extent[0] + altitude), 0));
      const [low, high] = [shape.lowM * shape.metre, shape.peakM * shape.metre];
      if (nearest - width / 5 > toHorizon(shape.altitude(camera.eye) - low) + toHorizon(high - low)) return null;
    }
    const far = Math.max(nearest - width / 6, shape.altitude(camera.eye) - shape.peakM * shape.metre, nearest / 4);
    // Toward a pole, a globe's cells narrow.
    const narrowing = world.globe
      ? Math.max(
          0.55,
          ...points.map(
            (point) => Math.hypot(point[0] - shape.centre[0], point[2] - shape.centre[2]) / shape.extent[0],
          ),
        )
      : 1;
    return { far, pixels: (narrowing * width * camera.focal) / far };
  }

  /** Draws the patches that were chosen. @param {Camera} camera @param {Look} look */
  draw(camera, { words, uniforms, grained }) {
    const { shape, world } = this;
    const { extent, metre, steepening, peakM } = shape;
    const [middle, floorM] = [subtract(shape.centre, camera.eye), shape.lowM - 0.035 / metre];
    const common = { middle, extent, metre, steepening, peakM, floorM, worldCells: world.size, ...uniforms };
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.CULL_FACE);
    let program;
    for (const { corner, span, pixels, shape: heights, colours, mask } of this.patches) {
      const isMagnified = colours && (pixels * colours.step) / span > MIN_GRAINED_PIXELS;
      const isGrained = grained && isMagnified && colours.step * world.cellM[0] < MAX_GRAINED_CELL_M;
      const next = shader(
        ...words,
        world.globe ? "GLOBE" : "FLAT",
        mask ? "MASKED" : "BARE",
        isGrained ? "GRAINED" : "SMOOTH",
      );
      if (next !== program) next.use(camera, { flooded: this.flooded, molten: world.molten, grain: GRAIN, ...common });
      program = next;
      // A small world fills only part of its one patch.
      const least = 32 * Math.max(span / Math.max(...world.size), 1);
      const most = clamp(span * 2 ** heights.owner.zoom, 1, 128);
      const finest = Math.min(2 ** Math.ceil(Math.log2(Math.max(pixels / (inSoftware ? 6 : 3), least))), most);
      const quads = words.includes("WIREFRAME") ? 16 : finest;
      program.set({
        heights: heights.textures[0],
        slopes: heights.textures[1],
        colours: colours?.textures[0] ?? NOTHING,
        mask: mask?.textures[0] ?? NOTHING,
        toHeights: this.toTexture(heights, corner),
        toColours: this.toTexture(colours ?? heights, corner),
        toMask: this.toTexture(mask ?? heights, corner),
        cells: [...corner, ...corner.map((at, axis) => Math.min(span, world.size[axis] - at))],
        // The skirt must also cover the step from a close-up to the coarser ground beside it.
        skirt: Math.min(Math.max((2 * span) / quads, 1) * world.cellM[0] * metre, 0.03 * extent[0]),
        quads,
        span,
      });
      drawMesh(quads);
    }
    gl.disable(gl.CULL_FACE);
  }

  /** Offset and scale from cells past `corner` to a place in the texture of `tile`. @param {Tile} tile @param {number[]} corner */
  toTexture(tile, corner) {
    return scale([...this.tiles.texelsTo(tile, corner), 1 / tile.step], 1 / this.tiles.side);
  }

  /**
   * The mean sRGB colour of the map at some places, given as shares of its sides. Null while any is not read.
   * @param {number[][]} shares
   */
  meanColour(shares) {
    const map = this.tiles.layer("map");
    const tile = map && this.tiles.want(map, [this.world.top, 0, 0]);
    const starts = tile
      ? shares.map((share) => 4 * this.tiles.texelAt(tile, this.cellAt(share))).filter((at) => tile.texels[at + 3] > 0)
      : [];
    if (!tile || starts.length === 0) return null;
    return [0, 1, 2].map((part) =>
      Math.round(starts.reduce((sum, at) => sum + tile.texels[at + part], 0) / starts.length),
    );
  }

  /** The place in cells at these shares of the world's sides. @param {number[]} share */
  cellAt(share) {
    return share.map((along, axis) => clamp(along * this.world.size[axis], 0, this.world.size[axis] - 1));
  }
}

/** Whether any of a close-up lies in a patch that is no finer than its tiles. @param {Tiles} tiles @param {number[]} place */
function overlaps({ world, zoom, origin }, [level, ...index]) {
  const span = world.tile * 2 ** (level + zoom);
  return index.every((at, axis) => at * span < origin[axis] + world.size[axis] && (at + 1) * span > origin[axis]);
}

/** Whether a patch of this width on the canvas must split to show a close-up. @param {Tiles} tiles @param {number[]} place @param {number} pixels */
function leadsTo(tiles, place, pixels) {
  const halvings = place[0] + tiles.zoom;
  return halvings > 0 && pixels / 2 ** halvings > MIN_CLOSE_UP_PIXELS && overlaps(tiles, place);
}
