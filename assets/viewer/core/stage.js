// The canvas: its WebGL2 context, shader programs, and a loop that draws only when something has changed.

import { element } from "./dom.js";

/** @typedef {import("./camera.js").Camera} Camera */
/** @typedef {Record<string, number | boolean | readonly number[] | WebGLTexture>} Uniforms */

export const canvas = /** @type {HTMLCanvasElement} */ (element("stage"));
const context = canvas.getContext("webgl2", { alpha: false, antialias: !drawsInSoftware() });
if (!context) throw new Error("This browser has no WebGL2, which the viewer needs.");
export const gl = context;
/** Whether the processor does the drawing, so that costly filtering is better left out. */
export const inSoftware = !gl.getContextAttributes()?.antialias;

function drawsInSoftware() {
  const probe = document.createElement("canvas").getContext("webgl2");
  const names = probe?.getExtension("WEBGL_debug_renderer_info");
  return /swiftshader|llvmpipe|software|basic render/i.test(
    names ? probe?.getParameter(names.UNMASKED_RENDERER_WEBGL) : "",
  );
}

/** @type {(name: string) => Promise<string>} */
const source = async (name) => (await fetch(`shaders/${name}.glsl`)).text();
const common = source("common");

/** A vertex and a fragment shader, which share one file and `common.glsl`. */
class Program {
  /** @param {string} text */
  constructor(text) {
    this.program = gl.createProgram();
    for (const [stage, word] of /** @type {const} */ ([
      [gl.VERTEX_SHADER, "VERTEX"],
      [gl.FRAGMENT_SHADER, "FRAGMENT"],
    ])) {
      const shader = /** @type {WebGLShader} */ (gl.createShader(stage));
      gl.shaderSource(shader, `#version 300 es\n#define ${word}\n${text}`);
      gl.compileShader(shader);
      if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) throw new Error(`${gl.getShaderInfoLog(shader)}`);
      gl.attachShader(this.program, shader);
    }
    gl.linkProgram(this.program);
    if (!gl.getProgramParameter(this.program, gl.LINK_STATUS)) throw new Error(`${gl.getProgramInfoLog(this.program)}`);
    /** @type {Map<string, (value: any) => void>} */
    this.setters = new Map();
    for (let index = 0, units = 0; index < gl.getProgramParameter(this.program, gl.ACTIVE_UNIFORMS); index++) {
      const { name, type } = /** @type {WebGLActiveInfo} */ (gl.getActiveUniform(this.program, index));
      this.setters.set(
        name,
        setter(gl.getUniformLocation(this.program, name), type, type === gl.SAMPLER_2D ? units++ : 0),
      );
    }
  }

  /** Starts drawing as `camera` sees. @param {Camera} camera @param {Uniforms} uniforms */
  use(camera, uniforms = {}) {
    gl.useProgram(this.program);
    this.set({ ...camera.uniforms(), ...uniforms });
  }

  /** Names that the shaders do not use are skipped. @param {Uniforms} uniforms */
  set(uniforms) {
    for (const [name, value] of Object.entries(uniforms)) this.setters.get(name)?.(value);
  }
}

/** @type {(place: WebGLUniformLocation | null, type: number, unit: number) => (value: any) => void} */
function setter(place, type, unit) {
  if (type === gl.FLOAT_VEC2) return (value) => gl.uniform2fv(place, value);
  if (type === gl.FLOAT_VEC3) return (value) => gl.uniform3fv(place, value);
  if (type === gl.FLOAT_VEC4) return (value) => gl.uniform4fv(place, value);
  if (type !== gl.SAMPLER_2D) return (value) => gl.uniform1f(place, Number(value));
  return (value) => {
    gl.activeTexture(gl.TEXTURE0 + unit);
    gl.bindTexture(gl.TEXTURE_2D, value);
    gl.uniform1i(place, unit);
  };
}

/**
 * Fetches a shader file. The function that it gives compiles a program when first asked, with each word defined.
 * @param {string} name
 * @returns {Promise<(...words: string[]) => Program>}
 */
export async function loadShader(name) {
  const text = (await Promise.all([common, source(name)])).join("\n");
  /** @type {Record<string, Program>} */
  const programs = {};
  return (...words) =>
    (programs[words.join()] ??= new Program(words.map((word) => `#define ${word}\n`).join("") + text));
}

/**
 * A square texture that clamps at its edges.
 * @param {number} side
 * @param {number[]} formats Internal format, format and type.
 * @param {ArrayBufferView | ImageBitmap} texels
 * @param {number} filter
 */
export function makeTexture(side, [internal, format, type], texels, filter) {
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, internal, side, side, 0, format, type, /** @type {any} */ (texels));
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, filter);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, filter === gl.NEAREST ? gl.NEAREST : gl.LINEAR);
  for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, axis, gl.CLAMP_TO_EDGE);
  if (filter === gl.LINEAR_MIPMAP_LINEAR) {
    // Coarser mipmaps would reach past a tile's border, and show the joins.
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAX_LEVEL, 2);
    gl.generateMipmap(gl.TEXTURE_2D);
    const slanted = gl.getExtension("EXT_texture_filter_anisotropic");
    if (slanted) gl.texParameterf(gl.TEXTURE_2D, slanted.TEXTURE_MAX_ANISOTROPY_EXT, 8);
  }
  return texture;
}

/** Runs the current program over the whole canvas. */
export function drawEverywhere() {
  gl.bindVertexArray(null);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
}

/** Draws a frame, and says whether more is on its way. @type {() => boolean} */
let painter = () => true;
let asked = false;

/** @param {() => boolean} paint */
export function setPainter(paint) {
  painter = paint;
  redraw();
}

/** Asks for one more frame. */
export function redraw() {
  canvas.ariaBusy = "true";
  if (!asked) requestAnimationFrame(drawNow);
  asked = true;
}

/** Draws at once, as before reading the canvas. */
export function drawNow() {
  asked = false;
  const density = Math.min(devicePixelRatio, 2);
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) =>
    Math.max(1, Math.round(side * density)),
  );
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  gl.viewport(0, 0, width, height);
  gl.depthMask(true);
  gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
  canvas.ariaBusy = String(painter() || asked);
}

new ResizeObserver(redraw).observe(canvas);
canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
canvas.addEventListener("webglcontextrestored", () => location.reload());
