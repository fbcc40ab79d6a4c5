// A world's tiles as textures: fetched when a frame wants them, and dropped when none has for long.

import { Refusal, pause, request } from "../core/api.js";
import { toast } from "../core/dom.js";
import { gl, inSoftware, makeTexture, redraw } from "../core/stage.js";
import { bakeInTurn } from "./errands.js";
import { paint } from "./palette.js";

/** @typedef {import("../core/api.js").World & {maxZoom?: number | null, hasGlobe?: boolean}} World */
/** @typedef {import("../core/api.js").Layer} Layer */
/**
 * @typedef {object} Tile
 * @property {Tiles} owner
 * @property {number[]} place Level, column and row.
 * @property {number[]} first Where its first cell begins, in cells of the whole world.
 * @property {number} step The width of its cells, in those.
 * @property {number} rows How many of its rows are final. A large layer is read from north to south.
 * @property {WebGLTexture[]} textures Heights and slopes, or colours.
 * @property {Float32Array | Uint8Array} texels What the first texture holds.
 * @typedef {{tile?: Tile, busy: boolean, used: number, losses: number}} Slot
 */

const MOST_TILES = 500;
/** Browsers keep six connections to a server, and other calls need one too. */
const MOST_FETCHES = 4;
const RETRY_MS = 700;
/** So many requests in a row for one tile must be lost before the user is told, and there is then a rest. */
const [MOST_LOSSES, REST_MS] = [3, 5000];

export class Tiles {
  /**
   * @param {World} world
   * @param {number} zoom For a close-up, how many times the whole world's cells were halved.
   * @param {number[]} origin Its first cell, on that finer grid.
   */
  constructor(world, zoom = 0, origin = [0, 0]) {
    this.world = world;
    this.zoom = zoom;
    this.origin = origin;
    this.side = world.tile + 2 * world.border;
    /** @type {Map<string, Slot>} */
    this.slots = new Map();
    this.frame = 0;
    this.fetches = 0;
    /** The fetches that the last frame wanted and that have not begun. @type {(() => Promise<void>)[]} */
    this.queue = [];
    /** Whether this frame wanted a tile that is missing or unfinished. */
    this.wanting = false;
    /** Whether nothing more will be fetched: the server no longer has this world, or it was disposed of. */
    this.gone = false;
    /** The names of layers that could not be read or baked; that of the ground's shape is empty. @type {Set<string>} */
    this.failed = new Set();
    /** Those of layers that are being baked. @type {Set<string>} */
    this.baking = new Set();
  }

  /** @param {string} name */
  layer(name) {
    return this.world.layers.find((layer) => layer.name === name);
  }

  /** Whether the world has a layer. If not, and it can be baked, it is asked for. @param {string} name */
  need(name) {
    if (name === "globe" ? this.world.hasGlobe : this.layer(name)) return true;
    if (!this.world.more?.includes(name) || this.gone || this.failed.has(name)) return false;
    this.wanting = true;
    if (!this.baking.has(name)) this.bake(name);
    return false;
  }

  /** @param {string} name */
  async bake(name) {
    this.baking.add(name);
    try {
      Object.assign(this.world, await bakeInTurn(`worlds/${this.world.id}/layers`, name, () => !this.gone));
    } catch (error) {
      this.fail(name, error);
    }
    this.baking.delete(name);
    redraw();
  }

  /** A refusal is final. After a lost request, the layer is tried again later. @param {string} name @param {unknown} error */
  fail(name, error) {
    this.failed.add(name);
    if (!(error instanceof Refusal)) setTimeout(() => this.failed.delete(name), REST_MS);
    if (error instanceof Refusal && error.status === 404) this.gone = true;
    else if (!this.gone) toast(/** @type {Error} */ (error));
  }

  startFrame() {
    this.wanting = false;
    this.queue = [];
    if (this.slots.size > MOST_TILES) {
      const idle = [...this.slots].filter(
        ([, slot]) => !slot.busy && slot.used < this.frame && slot.tile?.place[0] !== this.world.top,
      );
      for (const [key, slot] of idle.sort((a, b) => a[1].used - b[1].used).slice(0, MOST_TILES / 5)) {
        release(slot.tile);
        this.slots.delete(key);
      }
    }
    this.frame++;
  }

  /**
   * A tile of a layer's colours, or with no layer of the ground's shape, if it is here. If not, it is fetched.
   * @param {Layer | null} layer
   * @param {number[]} place
   */
  want(layer, place) {
    const key = `${layer?.name ?? ""}/${place}`;
    const slot = this.slots.get(key) ?? { busy: false, used: -1, losses: 0 };
    this.slots.set(key, slot);
    const first = slot.used !== this.frame;
    slot.used = this.frame;
    if (slot.tile?.rows !== this.side && !this.gone && !this.failed.has(layer?.name ?? "")) {
      this.wanting = true;
      if (first && !slot.busy) this.queue.push(() => this.load(slot, layer, place));
      this.fetchNext();
    }
    return slot.tile;
  }

  fetchNext() {
    if (this.fetches < MOST_FETCHES && !this.gone) this.queue.shift()?.();
  }

  /** @param {Slot} slot @param {Layer | null} layer @param {number[]} place */
  async load(slot, layer, place) {
    slot.busy = true;
    this.fetches++;
    try {
      const tile = await (layer ? this.colours(layer, place, slot.tile?.rows) : this.shape(place, slot.tile?.rows));
      if (tile) release(this.gone ? tile : slot.tile);
      if (tile && !this.gone) slot.tile = tile;
      slot.losses = 0;
    } catch (error) {
      if (error instanceof Refusal || ++slot.losses >= MOST_LOSSES) this.fail(layer?.name ?? "", error);
    }
    this.fetches--;
    this.fetchNext();
    // Where drawing is slow, a frame for each tile would hold up the rest.
    if (!inSoftware || this.fetches === 0 || place[0] === this.world.top) redraw();
    if (slot.tile?.rows !== this.side) {
      await pause(RETRY_MS);
      redraw();
    }
    slot.busy = false;
  }

  /** Null if the server has no more rows than `has`. @param {Layer} layer @param {number[]} place @param {number} [has] */
  async samples(layer, place, has) {
    const path = ["worlds", this.world.id, "tiles", layer.name, ...place, ...(has === undefined ? [] : [has])].join(
      "/",
    );
    const bytes = await (await request("GET", path)).arrayBuffer();
    if (bytes.byteLength === 0) return null;
    return {
      rows: new Uint32Array(bytes, 0, 1)[0],
      values: layer.floats ? new Float32Array(bytes, 4) : new Uint8Array(bytes, 4),
    };
  }

  /** @param {Layer} layer @param {number[]} place @param {number} [has] @returns {Promise<Tile | null>} */
  async colours(layer, place, has) {
    const samples = await this.samples(layer, place, has);
    if (!samples) return null;
    const texels = paint(layer, samples.values, this.side ** 2, samples.rows * this.side);
    const filter = inSoftware ? gl.LINEAR : gl.LINEAR_MIPMAP_LINEAR;
    return {
      ...this.placed(place),
      rows: samples.rows,
      texels,
      textures: [makeTexture(this.side, [gl.RGBA8, gl.RGBA, gl.UNSIGNED_BYTE], texels, filter)],
    };
  }

  /** With no heights the world is flat, and with no water the sea stands at 0 m. @param {number[]} place @param {number} [has] @returns {Promise<Tile | null>} */
  async shape(place, has) {
    const { side } = this;
    const [heightLayer, waterLayer] = [this.layer("height") ?? this.layer("height16"), this.layer("water")];
    const heights = heightLayer
      ? await this.samples(heightLayer, place, has)
      : { rows: side, values: new Float32Array(side ** 2) };
    if (!heights) return null;
    const water = waterLayer && (await this.samples(waterLayer, place));
    const rows = Math.min(heights.rows, water?.rows ?? side);
    const [texels, slopes] = [new Float32Array(2 * side ** 2), new Float32Array(4 * side ** 2)];
    const [east, south] = this.world.cellM.map((metres) => 2 * metres * 2 ** place[0]);
    const ground = heights.values;
    for (let cell = 0; cell < side ** 2; cell++) {
      const depth = water && cell < rows * side ? water.values[cell] : Math.max(-ground[cell], 0);
      texels[2 * cell] = ground[cell];
      texels[2 * cell + 1] = depth;
      slopes[4 * cell] = (ground[cell + 1] - ground[cell - 1]) / east || 0;
      slopes[4 * cell + 1] = (ground[cell + side] - ground[cell - side]) / south || 0;
      slopes[4 * cell + 2] = Math.min(depth * 2, 1);
    }
    const textures = [
      makeTexture(side, [gl.RG32F, gl.RG, gl.FLOAT], texels, gl.NEAREST),
      makeTexture(side, [gl.RGBA16F, gl.RGBA, gl.FLOAT], slopes, gl.LINEAR),
    ];
    return { ...this.placed(place), rows, texels, textures };
  }

  /** @param {number[]} place */
  placed(place) {
    const [level, ...index] = place;
    const first = index.map((at, axis) => (this.origin[axis] + at * this.world.tile * 2 ** level) / 2 ** this.zoom);
    return { owner: this, place, first, step: 2 ** (level - this.zoom) };
  }

  /** A place in the whole world's cells, as one in this world's own. @param {number[]} cell */
  own(cell) {
    return cell.map((at, axis) => at * 2 ** this.zoom - this.origin[axis]);
  }

  /** A place in the whole world's cells, as one in the texels of `tile`. @param {Tile} tile @param {number[]} cell */
  texelsTo({ first, step }, cell) {
    return cell.map((at, axis) => (at - first[axis]) / step + this.world.border);
  }

  /** The index of the texel there. @param {Tile} tile @param {number[]} cell */
  texelAt(tile, cell) {
    const [x, y] = this.texelsTo(tile, cell).map(Math.floor);
    return y * this.side + x;
  }

  /** The finest tile of the ground's shape that is here for a place in the whole world's cells. @param {number[]} cell */
  finestShape(cell) {
    const [x, y] = this.own(cell).map((at) => Math.floor(at / this.world.tile));
    for (let level = 0; level <= this.world.top; level++) {
      const tile = this.slots.get(`/${level},${x >> level},${y >> level}`)?.tile;
      if (tile) return tile;
    }
  }

  dispose() {
    this.gone = true;
    this.slots.forEach((slot) => release(slot.tile));
    this.slots.clear();
  }
}

/** @param {Tile | undefined} tile */
function release(tile) {
  tile?.textures.forEach((texture) => gl.deleteTexture(texture));
}
