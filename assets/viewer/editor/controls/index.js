// The control for each type of key.

import { labelOf } from "../words.js";
import { choice, colour, colours, tick } from "./choices.js";
import { number, pair } from "./number.js";
import { code, fileName, lines, numbers, pairs, place, text } from "./text.js";

/** @import { Maker } from "./row.js" */

/** @type {Record<string, Maker>} */
const PLAIN = { switch: tick, colour, colours, text, code, lines, numbers, pairs, place, places: pairs, file: fileName };

/** @param {import("../draft/types.js").Key} key @param {Partial<import("./number.js").Scale>} [scale] For a number. @returns {Maker} */
export function controlFor(key, scale) {
  const { type, range = [], choices = [] } = key;
  if (type in PLAIN) return PLAIN[type];
  if (type === "choice") return choice(() => choices);
  return (type === "pair" ? pair : number)({
    range: () => range,
    usual: [key.default].flat()[0],
    whole: type === "whole",
    optional: key.default === undefined,
    unit: labelOf(key.name).unit,
    ...scale,
  });
}
