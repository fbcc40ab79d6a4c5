// Moves a stage. Its place follows from its kind, its place in the recipe, and any `before` or `after`, so the server
// is asked what each way of saying the move would do, and the plainest that does it is taken.

import { call } from "../../core/api.js";
import { find, placeOf, setKeys, swap } from "./entries.js";
import { same, toDraft } from "./patch.js";

/** @import { Doc, State } from "./types.js" */

/**
 * Makes the stage `lower` run before `upper`, which it now follows.
 * @param {Doc} doc @param {State} state @param {string[]} shown The stages in view, in order. @param {string} upper @param {string} lower
 * @returns {Promise<string | null>}
 */
export async function exchange(doc, state, shown, upper, lower) {
  const wanted = shown.map((name) => (name === upper ? lower : name === lower ? upper : name));
  const entry = (/** @type {string} */ name) => find(doc.lists, { list: "stage", name });
  const [unplaced, before, after] = [placeOf(undefined), { before: upper }, { after: lower }];
  /** Whether they change places in the recipe, and the new places of each. @type {[boolean, object?, object?][]} */
  const ways = [
    [true, unplaced, unplaced],
    [true],
    [false, unplaced, unplaced],
    [false, undefined, before],
    [false, after, undefined],
    [false, placeOf(entry(lower)), before],
    [false, after, placeOf(entry(upper))],
  ];
  let refusal = null;
  for (const [swapped, ...places] of ways) {
    const tried = structuredClone(doc);
    if (swapped && swap(tried, state, "stage", [upper, lower])) continue;
    for (const [index, name] of [upper, lower].entries())
      if (places[index]) setKeys(tried, state, { list: "stage", name }, { ...unplaced, ...places[index] });
    const { order, refused } = await call("POST", "drafts/order", toDraft(tried, state));
    const names = order?.map((/** @type {{name: string}} */ { name }) => name) ?? [];
    const found = [...new Set(names)].filter((name) => shown.includes(name));
    if (same(found, wanted)) {
      Object.assign(doc, tried);
      return null;
    }
    refusal ??= refused;
  }
  return refusal ?? `“${lower}” cannot run before “${upper}”.`;
}
