// The bakes that the canvas asks for by itself. They go one at a time, so that they hold only one connection.

import { call, pause } from "../core/api.js";

/** How long to leave the server to an edit that has stopped one. */
const YIELD_MS = 400;

/** @type {Promise<unknown>} */
let last = Promise.resolve();

/**
 * Posts `body` when the earlier ones are done, and again for as long as edits stop it. Null once it is not wanted.
 * @param {string} path @param {unknown} body @param {() => boolean} isWanted
 * @returns {Promise<import("./tiles.js").World | null>}
 */
export function bakeInTurn(path, body, isWanted) {
  const turn = last.then(async () => {
    while (isWanted()) {
      const world = await call("POST", path, body);
      if (world) return world;
      await pause(YIELD_MS);
    }
    return null;
  });
  last = turn.catch(() => null);
  return turn;
}
