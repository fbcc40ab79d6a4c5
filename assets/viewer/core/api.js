// Calls to the server, and the shapes of its answers.

/**
 * @typedef {object} Layer
 * @property {string} name
 * @property {string} unit
 * @property {number} channels
 * @property {boolean} floats Whether samples are float32, or else bytes.
 * @property {number[]} range
 * @property {string[]} legend
 *
 * @typedef {object} World
 * @property {number} id
 * @property {number[]} size
 * @property {number[]} cellM
 * @property {boolean} globe
 * @property {string} seed
 * @property {number[]} sun The azimuth and altitude that its map is lit from, in degrees.
 * @property {number[]} air The colour of a planet's air, from 0 to 1.
 * @property {boolean} molten Whether a planet's sea is lava.
 * @property {number} tile The side of a tile, in cells of its level.
 * @property {number} border The cells that a tile carries of each neighbour.
 * @property {number} top The level at which the world is one tile.
 * @property {Layer[]} layers
 * @property {string[]} [more] Layers that a preview bakes only when asked.
 *
 * @typedef {{builtin: string} | {opened: string} | {planet: number}} Base
 * @typedef {{base: Base, set: Record<string, unknown>, lists?: Record<string, object[]>}} Draft
 * @typedef {{id: number, name: string, at: readonly number[], radius: number, tint: readonly number[]}} Planet
 */

/** The server's answer was a refusal. */
export class Refusal extends Error {
  /** @param {string} cause @param {number} status */
  constructor(cause, status) {
    super(cause[0].toUpperCase() + cause.slice(1));
    this.status = status;
  }
}

/** @type {(method: string, path: string, body?: unknown) => Promise<Response>} */
export async function request(method, path, body) {
  const options = { method, headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(`api/${path}`, options).catch(() => {
    throw new Error("The viewer has stopped. Start it again, and reload this page.");
  });
  if (!response.ok) throw new Refusal((await response.text()) || response.statusText, response.status);
  return response;
}

/** @type {(method: string, path: string, body?: unknown) => Promise<any>} */
export const call = async (method, path, body) => (await request(method, path, body)).json();

/** @type {(ms: number) => Promise<void>} */
export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/**
 * Wraps `work` so that it runs once at a time. Of the calls made meanwhile, only the last is then run.
 * @template {unknown[]} Arguments
 * @param {(...values: Arguments) => Promise<void>} work
 * @returns {(...values: Arguments) => Promise<void>}
 */
export function latestOnly(work) {
  /** @type {Arguments | null} */
  let waiting = null;
  let running = false;
  return async (...values) => {
    waiting = values;
    if (running) return;
    running = true;
    try {
      while (waiting) {
        const next = waiting;
        waiting = null;
        await work(...next);
      }
    } finally {
      running = false;
    }
  };
}
