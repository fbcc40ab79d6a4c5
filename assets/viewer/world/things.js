// The trees, rocks and plants that stand on close-ups. Each is one square on the canvas, in which a shader traces it.

import { distance, subtract } from "../core/math.js";
import { gl, loadShader, makeTexture } from "../core/stage.js";
import { GRAIN } from "./grain.js";
import { rgb } from "./palette.js";

/** @typedef {Record<string, number[][]>} Sorts By "kind,species": each one's column, row, height and width. */
/** @typedef {import("./closeups.js").CloseUp} CloseUp */
/** @typedef {{first: number, count: number, cell: number[], heightM: number, span: number, widestM: number}} Plot */

const shader = await loadShader("things");

/** The forms that `things.glsl` can trace. */
const FORMS = ["BROADLEAF", "CONIFER", "BOULDER", "SHRUB"];
/** By a word in the sort; the first that matches counts. @type {[RegExp, string, string][]} */
const LOOKS = [
  [/pine|fir|spruce|conifer/, "CONIFER", "35603c"],
  [/autumn/, "BROADLEAF", "857a38"],
  [/mystic/, "BROADLEAF", "4c7448"],
  [/tree|oak/, "BROADLEAF", "547438"],
  [/rock|boulder|stone/, "BOULDER", "9a948a"],
  [/^/, "SHRUB", "6c8c3e"],
];
/** Things are sorted into squares of this many cells, which are drawn or left out whole. */
const PLOT_CELLS = 64;
/** A thing shrinks away between these widths on the canvas. */
const FADE_PIXELS = [2.5, 5];
const FLOATS = 8;
const CORNERS = 6;

export class Things {
  constructor() {
    /** @type {CloseUp[]} */
    this.closeUps = [];
    /** For each form. @type {Plot[][]} */
    this.plots = [];
    /** @type {WebGLTexture | null} */
    this.texture = null;
  }

  /** Where close-ups overlap, the first counts. @param {CloseUp[]} closeUps */
  take(closeUps) {
    if (closeUps.length === this.closeUps.length && closeUps.every((one) => this.closeUps.includes(one))) return;
    this.closeUps = closeUps;
    gl.deleteTexture(this.texture);
    const groups = gather(closeUps);
    const count = groups.reduce((sum, group) => sum + group.rows.length, 0);
    const side = 2 * Math.ceil(Math.sqrt((count + 1) / 2));
    const floats = new Float32Array(4 * side ** 2);
    let first = 0;
    this.plots = FORMS.map(() => []);
    for (const { form, span, rows } of groups) {
      rows.forEach((row, index) => floats.set(row, FLOATS * (first + index)));
      const [cell, widestM] = [rows[0].slice(0, 2), rows.reduce((most, row) => Math.max(most, row[3]), 0)];
      this.plots[form].push({ first, count: rows.length, cell, heightM: rows[0][2], span, widestM });
      first += rows.length;
    }
    this.texture = count > 0 ? makeTexture(side, [gl.RGBA32F, gl.RGBA, gl.FLOAT], floats, gl.NEAREST) : null;
  }

  /** @param {import("../core/camera.js").Camera} camera @param {import("./shape.js").Shape} shape @param {import("../core/stage.js").Uniforms} uniforms */
  draw(camera, shape, uniforms) {
    if (!this.texture) return;
    const { across, metre, extent, world } = shape;
    /** A plot's distance, or NaN if nothing in it would show. @param {Plot} plot */
    const farOf = ({ cell, heightM, span, widestM }) => {
      const [point, reach] = [shape.point(cell, heightM), (2 * span * world.cellM[0] + 2 * widestM) * across];
      const far = distance(point, camera.eye);
      return camera.sees(point, reach) && widestM * across * camera.focal > FADE_PIXELS[0] * (far - reach) ? far : NaN;
    };
    const seen = this.plots.map((plots) =>
      plots
        .map((plot) => ({ ...plot, far: farOf(plot) }))
        .filter(({ far }) => far >= 0)
        .sort((a, b) => a.far - b.far),
    );
    const [middle, fade] = [subtract(shape.centre, camera.eye), FADE_PIXELS.map((pixels) => pixels / camera.focal)];
    const common = { things: this.texture, grain: GRAIN, middle, extent, across, metre, worldCells: world.size, fade };
    gl.bindVertexArray(null);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    for (const pass of ["SHADOW", "BODY"]) {
      gl[pass === "SHADOW" ? "enable" : "disable"](gl.BLEND);
      gl.depthMask(pass === "BODY");
      for (const [form, plots] of seen.entries()) {
        if (plots.length > 0) shader(pass, FORMS[form]).use(camera, { ...common, ...uniforms });
        for (const { first, count } of plots) gl.drawArrays(gl.TRIANGLES, CORNERS * first, CORNERS * count);
      }
    }
  }
}

/** The things of each form in each plot: column and row in the whole world, height, width and colour. @param {CloseUp[]} closeUps */
function gather(closeUps) {
  /** @type {Map<string, {form: number, span: number, rows: number[][]}>} */
  const groups = new Map();
  for (const [rank, { tiles, sorts }] of closeUps.entries()) {
    const [finer, scale] = [closeUps.slice(0, rank).map((one) => one.tiles), 2 ** -tiles.zoom];
    const isCovered = (/** @type {number[]} */ cell) =>
      finer.some((over) => over.own(cell).every((at, axis) => at >= 0 && at < over.world.size[axis]));
    for (const [sort, things] of Object.entries(sorts)) {
      const [, word, hex] = LOOKS.find(([pattern]) => pattern.test(sort)) ?? LOOKS[0];
      const [form, colour] = [FORMS.indexOf(word), rgb(hex).map((part) => part / 255)];
      for (const [x, y, heightM, widthM] of things) {
        const cell = [(x + tiles.origin[0]) * scale, (y + tiles.origin[1]) * scale];
        if (isCovered(cell)) continue;
        const key = `${rank} ${form} ${Math.floor(x / PLOT_CELLS)} ${Math.floor(y / PLOT_CELLS)}`;
        const group = groups.get(key) ?? { form, span: PLOT_CELLS * scale, rows: [] };
        groups.set(key, group);
        group.rows.push([...cell, heightM, widthM, ...colour]);
      }
    }
  }
  return [...groups.values()];
}
