// A stored planet, and its name in a sentence.

import { call } from "../core/api.js";

/** The blocks of the scripts that run from right to left, and the marks that turn text. */
const RIGHT_TO_LEFT = /[\u0590-\u08ff\u200f\u202a-\u202e\ufb1d-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

/** As it is now, or null if it has been removed. @type {(id: number) => Promise<import("../core/api.js").Planet | null>} */
export const readPlanet = (id) => call("GET", `planets/${id}`);

/** A name that keeps its own direction, and leaves that of the words round it alone. @type {(name: string) => string} */
export const isolated = (name) => (RIGHT_TO_LEFT.test(name) ? `\u2068${name}\u2069` : name);
