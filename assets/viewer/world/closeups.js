// Finer windows round the place that the camera looks at. Each is baked once the camera has come near and rested.

import { Refusal, call, pause } from "../core/api.js";
import { figure } from "../core/dom.js";
import { clamp } from "../core/math.js";
import { redraw } from "../core/stage.js";
import { bakeInTurn } from "./errands.js";
import { Things } from "./things.js";
import { Tiles } from "./tiles.js";

/** @typedef {import("./ground.js").Ground} Ground */
/** @typedef {import("./orbit.js").Orbit} Orbit */
/** @typedef {import("../core/camera.js").Camera} Camera */
/** @typedef {{zoom: number, window: number[]}} Wish A window on the grid whose cells are halved `zoom` times. */
/** @typedef {{tiles: Tiles, sorts: import("./things.js").Sorts}} CloseUp */

/** From farther off, the world as a whole is what is being looked at. A flat one is 2 long. */
const MAX_DISTANCE = 1.1;
/** Cells are halved until they are no wider than this on the canvas. */
const MAX_CELL_PIXELS = 2.5;
/** A world with finer cells gets a close-up on its own grid, for the trees that come with one. */
const MAX_TREE_CELL_M = 4;
/** A window has about this many cells for each pixel of the canvas's longer side, in so many tiles. */
const [CELLS_A_PIXEL, MIN_TILES, MAX_TILES] = [0.8, 3, 6];
/** Each window round the first is this many zooms coarser. */
const SURROUND_ZOOMS = 2;
/** The camera's pitches below which it sees one more of those. */
const SURROUND_PITCHES = [1.15, 0.45];
/** A window serves until the middle of the view is within this share of its side from an edge. */
const MARGIN = 0.22;
/** The server keeps one more. */
const MOST_KEPT = 5;
const REST_MS = 300;
/** The camera stops this many of the finest cells from the ground: of a world with no close-ups, and with them. */
const NEAREST_CELLS = [30, 70];

export class CloseUps {
  /** @param {Ground} ground */
  constructor(ground) {
    this.ground = ground;
    /** The last used first. @type {CloseUp[]} */
    this.kept = [];
    /** The one that shows the middle of the view, if any is called for and here. @type {Tiles | undefined} */
    this.focus = undefined;
    /** The first window that the view calls for and lacks, and since when. @type {{wish: Wish, since: number} | null} */
    this.lacking = null;
    /** Whether that is the focus. */
    this.lacksFocus = false;
    this.baking = false;
    /** Why there will be no more. */
    this.failure = "";
    this.things = new Things();
  }

  get maxZoom() {
    return this.failure || this.ground.tiles.gone ? null : (this.ground.tiles.world.maxZoom ?? null);
  }

  /** How near the camera may come. */
  get nearestM() {
    return (NEAREST_CELLS[this.maxZoom === null ? 0 : 1] * this.ground.world.cellM[0]) / 2 ** (this.maxZoom ?? 0);
  }

  /** What is shown or on its way, in words. */
  get status() {
    const cells = (/** @type {number} */ zoom) => `cells of ${figure(this.ground.world.cellM[1] / 2 ** zoom)} m`;
    if (this.failure) return `No close-ups. ${this.failure}`;
    if (this.lacking && this.lacksFocus) return `Baking ${cells(this.lacking.wish.zoom)}…`;
    return this.focus ? `Close-up with ${cells(this.focus.zoom)}` : "";
  }

  /** The zooms that a view calls for, the finest first. @param {Orbit} orbit @param {Camera} camera */
  zooms(orbit, camera) {
    const { world, shape } = this.ground;
    if (this.maxZoom === null || orbit.distance > MAX_DISTANCE) return [];
    const pixels = (world.cellM[1] * shape.across * camera.focal) / orbit.distance;
    const finest = Math.min(Math.ceil(Math.log2(pixels / MAX_CELL_PIXELS)), this.maxZoom);
    const coarsest = world.cellM[1] < MAX_TREE_CELL_M ? 0 : 1;
    const surrounds = SURROUND_PITCHES.filter((pitch) => (world.globe ? 0.5 : orbit.pitch) < pitch);
    return [finest, ...surrounds.map((_, ring) => finest - SURROUND_ZOOMS * (ring + 1))].filter((zoom) => zoom >= coarsest);
  }

  /** The window of whole tiles round a place in cells. @param {number} zoom @param {number[]} cell @param {Camera} camera */
  wish(zoom, cell, camera) {
    const { tile, size } = this.ground.world;
    const count = clamp(Math.ceil((CELLS_A_PIXEL * Math.max(...camera.size)) / tile) + 1, MIN_TILES, MAX_TILES);
    const origin = cell.map((at, axis) => {
      const last = Math.max(Math.ceil((size[axis] * 2 ** zoom) / tile) - count, 0);
      return tile * clamp(Math.round((at * 2 ** zoom) / tile - count / 2), 0, last);
    });
    return { zoom, window: [...origin, count * tile, count * tile] };
  }

  /** Whether a close-up will do in place of the window that a place calls for. @param {Tiles} tiles @param {Wish} wish @param {number[]} cell */
  serves(tiles, { zoom, window }, cell) {
    const hasRoom = (/** @type {number} */ at, /** @type {number} */ axis) =>
      tiles.origin[axis] === window[axis] || Math.abs(at / tiles.world.size[axis] - 0.5) < 0.5 - MARGIN;
    return tiles.zoom === zoom && tiles.own(cell).every(hasRoom);
  }

  /**
   * Gives the ground the close-ups that are here, and sees to the next.
   * @param {Orbit} orbit @param {Camera} camera
   * @param {string[] | null} layers Those in view. Null if nothing more is to be baked.
   */
  follow(orbit, camera, layers) {
    const cell = orbit.cell(this.ground);
    const wishes = this.zooms(orbit, camera).map((zoom) => this.wish(zoom, cell, camera));
    const here = this.kept.filter(({ tiles }) => !tiles.gone);
    const used = wishes.map((wish) => here.find(({ tiles }) => this.serves(tiles, wish, cell)));
    const ranked = [...new Set([...used.flatMap((one) => one ?? []), ...here])].slice(0, MOST_KEPT);
    for (const one of this.kept) if (!ranked.includes(one)) one.tiles.dispose();
    this.kept = ranked;
    const finestFirst = ranked.toSorted((a, b) => b.tiles.zoom - a.tiles.zoom);
    this.ground.closeUps = finestFirst.map(({ tiles }) => tiles);
    this.things.take(finestFirst);

    const wish = layers && wishes[used.indexOf(undefined)];
    [this.focus, this.lacksFocus] = [used[0]?.tiles, Boolean(wish) && !used[0]];
    if (!wish) {
      this.lacking = null;
    } else if (JSON.stringify(wish) !== JSON.stringify(this.lacking?.wish)) {
      this.lacking = { wish, since: performance.now() };
    }
    if (layers && this.lacking && !this.baking) this.bake(this.lacking, layers);
  }

  /** @param {{wish: Wish, since: number}} lacking @param {string[]} layers */
  async bake(lacking, layers) {
    const { wish, since } = lacking;
    const isWanted = () => this.lacking === lacking && !this.ground.tiles.gone;
    this.baking = true;
    await pause(since + REST_MS - performance.now());
    try {
      const world = await bakeInTurn(`worlds/${this.ground.world.id}/close-ups`, { ...wish, layers }, isWanted);
      const sorts = world && (await call("GET", `worlds/${world.id}/things`));
      if (world) this.kept.unshift({ tiles: new Tiles(world, wish.zoom, wish.window.slice(0, 2)), sorts });
    } catch (error) {
      this.failure = /** @type {Error} */ (error).message;
      if (!(error instanceof Refusal)) setTimeout(() => (this.failure = ""), 10 * REST_MS);
    }
    this.baking = false;
    redraw();
  }

  dispose() {
    this.kept.splice(0).forEach(({ tiles }) => tiles.dispose());
    this.things.take([]);
  }
}
