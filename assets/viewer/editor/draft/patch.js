// A draft as the server takes it: only what differs from its base.

import { LISTS } from "./types.js";

/** @import { Doc, Entry, State } from "./types.js" */

/** Whether two values of keys are equal. @type {(one: unknown, other: unknown) => boolean} */
export const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);

/** The keys of `entry` that differ from those of `former`, with null for one that is gone. @param {Entry} entry @param {Entry} [former] */
function changedKeys(entry, former) {
  const differing = Object.keys({ ...former, ...entry }).filter((key) => !same(entry[key], former?.[key]));
  return Object.fromEntries(differing.map((key) => [key, entry[key] ?? null]));
}

/** @param {Doc} doc @param {State} state Has the base that `doc` is of. @returns {import("../../core/api.js").Draft} */
export function toDraft({ set, lists }, { base, baseLists }) {
  const changed = LISTS.flatMap((list) => {
    const [own, given] = [lists[list], baseLists[list]];
    const kept = own.map((entry) => {
      const former = given.find(({ name }) => name === entry.name);
      return { name: entry.name, keys: changedKeys(entry, former) };
    });
    const removed = given.filter(({ name }) => !own.some((entry) => entry.name === name));
    const untouched = kept.every(({ name, keys }, index) => name === given[index]?.name && same(keys, {}));
    if (untouched && removed.length === 0) return [];
    return [[list, [...kept, ...removed.map(({ name }) => ({ name, removed: true }))]]];
  });
  return { base, set, lists: Object.fromEntries(changed) };
}

/**
 * What makes `now` into `wanted`, an earlier state of the same base. That base may have been saved over since.
 * @param {State} wanted @param {State} now @returns {Doc}
 */
export function restored(wanted, now) {
  if (same(wanted.baseValues, now.baseValues)) return wanted;
  // Another variant would move the keys that were left out.
  const all = wanted.values["planet.variant"] && wanted.values["planet.variant"] !== now.baseValues["planet.variant"];
  const differing = Object.entries(wanted.values).filter(
    ([key, value]) => (all && key.includes(".")) || !same(value, now.baseValues[key]),
  );
  return { lists: wanted.lists, set: Object.fromEntries(differing.map(([key, value]) => [key, forSet(key, value)])) };
}

/** The server reads a string as `--set` does, so text that might be taken for a number needs its quotes.
 * @type {(key: string, value: unknown) => unknown} */
export const forSet = (key, value) => (typeof value === "string" && key.includes(".") ? JSON.stringify(value) : value);
