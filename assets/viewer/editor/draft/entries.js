// Changes to a draft's stages, masks, materials and scatter. Those that can be refused give the reason.

import { LISTS } from "./types.js";

/** @import { Catalogue, Doc, Entry, List, Lists, Ref, State } from "./types.js" */

/** The keys that name an entry of each list. @type {Record<List, string[]>} */
const REFERENCES = { stage: ["before", "after"], mask: ["mask", "all", "any", "not"], material: [], scatter: [] };

/** @type {(lists: Partial<Lists>, ref: Ref) => Entry | undefined} */
export const find = (lists, { list, name }) => lists[list]?.find((entry) => entry.name === name);

/** Whether an entry only changes a built-in stage or material. @type {(ref: Ref, entry: Entry | undefined, catalogue: Catalogue) => boolean} */
export const isBuiltIn = ({ list, name }, entry, { reserved, materials }) =>
  list === "stage" ? reserved.includes(name) : list === "material" && materials.includes(name) && !entry?.mask;

/** `wish`, or that with a number, whichever is not taken. @param {Doc} doc @param {List} list @param {string} wish @param {Catalogue} catalogue */
function freeName({ lists }, list, wish, { reserved, materials }) {
  const builtIn = { stage: reserved, material: materials, mask: [], scatter: [] }[list];
  const taken = new Set([...builtIn, ...lists[list].map(({ name }) => name.toLowerCase())]);
  let name = wish;
  for (let count = 2; taken.has(name); count++) name = `${wish}-${count}`;
  return name;
}

/** Adds an entry, under a name like `wish`. @param {Doc} doc @param {List} list @param {string} wish @param {object} keys @param {Catalogue} catalogue @returns {Ref} */
export function add(doc, list, wish, keys, catalogue) {
  const name = freeName(doc, list, wish, catalogue);
  doc.lists[list].push({ name, ...keys });
  return { list, name };
}

/**
 * Sets keys of an entry, and removes those that are undefined. A built-in has an entry only while it has a key.
 * @param {Doc} doc @param {State} state @param {Ref} ref @param {Record<string, unknown>} keys
 */
export function setKeys({ lists }, { inherited }, ref, keys) {
  const [parent, found] = [find(inherited, ref), find(lists, ref)];
  /** @type {Entry} */
  const entry = found ?? { name: ref.name };
  for (const [key, value] of Object.entries(keys)) {
    if (value !== undefined) entry[key] = value;
    // An inherited key cannot be taken away, but an empty list says that it has no value.
    else if (parent?.[key] !== undefined) entry[key] = key === "enabled" ? true : [];
    else delete entry[key];
  }
  if (!found) lists[ref.list].push(entry);
  const isBare = Object.keys(entry).length === 1 && !parent && (ref.list === "stage" || ref.list === "material");
  if (isBare) lists[ref.list] = lists[ref.list].filter((other) => other !== entry);
}

/** Each entry that names `ref`, with the key that does. @param {Lists} lists @param {Ref} ref */
function usersOf(lists, { list, name }) {
  const entries = LISTS.flatMap((list) => lists[list]);
  return entries.flatMap((entry) =>
    REFERENCES[list].filter((key) => [entry[key]].flat().includes(name)).map((key) => ({ entry, key })),
  );
}

/** Why a mask cannot be removed or switched off, if it is in use. @param {Lists} lists @param {Ref} ref */
export function inUse(lists, ref) {
  const users = usersOf(lists, ref).filter(({ entry }) => ref.list === "mask" && entry.enabled !== false);
  return users.length > 0 ? `“${users[0].entry.name}” uses this mask. Change that first.` : null;
}

/** What names it follows. @param {Doc} doc @param {Ref} ref @param {string} name @param {Catalogue} catalogue */
export function rename(doc, ref, name, catalogue) {
  const entry = find(doc.lists, ref);
  if (!/^[\p{L}\p{M}\p{N}_ -]{1,64}$/u.test(name)) return "A name is 1 to 64 letters, digits, spaces, - or _.";
  const isTaken = freeName(doc, ref.list, name.toLowerCase(), catalogue) !== name.toLowerCase();
  if (isTaken && name.toLowerCase() !== ref.name.toLowerCase()) return `The name “${name}” is taken.`;
  const renamed = (/** @type {string} */ other) => (other === ref.name ? name : other);
  for (const { entry, key } of usersOf(doc.lists, ref))
    entry[key] = Array.isArray(entry[key]) ? entry[key].map(renamed) : name;
  if (entry) entry.name = name;
  return null;
}

/** The keys that put another stage where `entry` stands. @type {(entry: Entry | undefined) => Record<string, unknown>} */
export const placeOf = (entry) => ({ before: entry?.before, after: entry?.after });

/** Stages that stood beside it take its place. @param {Doc} doc @param {State} state @param {Ref} ref */
export function remove(doc, state, ref) {
  const [entry, refusal] = [find(doc.lists, ref), inUse(doc.lists, ref)];
  if (find(state.inherited, ref)) return "This comes with the recipe that yours extends, so it can only be switched off.";
  if (refusal) return refusal;
  for (const user of ref.list === "stage" ? usersOf(doc.lists, ref) : [])
    setKeys(doc, state, { list: "stage", name: user.entry.name }, placeOf(entry));
  doc.lists[ref.list] = doc.lists[ref.list].filter((other) => other !== entry);
  return null;
}

/** Has two entries change places in their list. @param {Doc} doc @param {State} state @param {List} list @param {string[]} names */
export function swap({ lists }, { inherited }, list, names) {
  const [one, other] = names.map((name) => lists[list].findIndex((entry) => entry.name === name));
  if (one < 0 || other < 0 || names.some((name) => find(inherited, { list, name })))
    return "What comes with the recipe that yours extends keeps its place.";
  [lists[list][one], lists[list][other]] = [lists[list][other], lists[list][one]];
  return null;
}
