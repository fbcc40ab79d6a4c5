// The shapes of a draft, and of what the server says about one.

/**
 * @typedef {"stage" | "mask" | "material" | "scatter"} List
 * @typedef {{name: string} & Record<string, any>} Entry
 * @typedef {Record<List, Entry[]>} Lists
 * @typedef {{list: List, name: string}} Ref Names an entry.
 * @typedef {{name: string, phase: string}} Placed
 *
 * @typedef {object} Doc What an edit changes.
 * @property {Record<string, unknown>} set The keys that were set.
 * @property {Lists} lists Every entry.
 *
 * @typedef {object} Facts
 * @property {import("../../core/api.js").Base} base
 * @property {number} revision
 * @property {boolean} changed Whether it differs from its base.
 * @property {string} model
 * @property {boolean} globe
 * @property {Record<string, any>} values Each key that its model reads.
 * @property {Record<string, any>} baseValues
 * @property {Record<string, any>} resetValues What each key would be if it were not set.
 * @property {Record<string, number[]>} limits The ranges that other keys cut short.
 * @property {Lists} baseLists
 * @property {Partial<Lists>} inherited Entries that the saved recipe gets by `extends`, and so cannot remove.
 * @property {Placed[]} order The stages as they run, with the built-in ones.
 * @property {number[] | null} extentM
 * @property {number | null} cellM The width of a cell of the world grid.
 * @property {string[]} notes
 * @property {string | null} fault Why it cannot be baked.
 * @property {string | null} warning Why it was not stored, or not found.
 * @property {string} flags Those of its `--from` or `--coast` map.
 * @property {string | null} file The file that it can be written back to.
 * @property {import("../../core/api.js").Planet} [planet]
 * @typedef {Doc & Facts} State
 *
 * @typedef {object} Key
 * @property {string} name
 * @property {string} help
 * @property {string} type
 * @property {any} [default] Absent if the key need have no value.
 * @property {number[]} [range]
 * @property {(string | number)[]} [choices]
 *
 * @typedef {{name: string, help: string, keys: Key[], phases?: string[]}} Table
 * @typedef {object} Catalogue
 * @property {Table[]} tables
 * @property {Table[]} kinds
 * @property {Record<string, Table>} lists
 * @property {string[]} materials The built-in ones.
 * @property {string[]} reserved The names of the tables and the built-in stages.
 * @property {string[]} biomes
 */

/** @type {List[]} */
export const LISTS = ["stage", "mask", "material", "scatter"];
