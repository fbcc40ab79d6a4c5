// The keys of a recipe's tables: the few that matter first, then the rest by table, and a search of them all.

import { element, field, make, title } from "../../core/dom.js";
import { controlFor } from "../controls/index.js";
import { row } from "../controls/row.js";
import { counter } from "../controls/text.js";
import { forSet, same } from "../draft/patch.js";
import { ALSO_CALLED, essentialsOf } from "../essentials.js";
import { iconButton } from "../icons.js";
import { fixed, group } from "../parts.js";
import { labelOf } from "../words.js";

/** @import { DraftStore } from "../draft/store.js" */
/** @import { Catalogue, State, Table } from "../draft/types.js" */
/** @import { Part, Wanted } from "../parts.js" */

/** The sizes that the two buttons step through. 4033 is one that Unreal takes. */
const SIZES = [128, 256, 512, 1024, 2048, 4033, 4096, 8192, 16384, 32768];

/** Short enough to read out. */
export const randomSeed = () => String(Math.floor(Math.random() * 1e6));

const seed = counter(
  "seed",
  (text, way) => (/^\d+$/.test(text) && (text !== "0" || way > 0) ? String(BigInt(text) + BigInt(way)) : text),
  (commit) => [
    Object.assign(
      iconButton("dice", "Random seed", () => commit(randomSeed())),
      { id: "shuffle" },
    ),
  ],
);

const size = counter("size", (text, way) => {
  const side = Math.max(...text.split("x").map(Number));
  return String((way > 0 ? SIZES.find((own) => own > side) : SIZES.findLast((own) => own < side)) ?? text);
});

/** @param {DraftStore} store @param {string} key @param {string} label @param {string} help @returns {import("../controls/row.js").Field} */
const fieldOf = (store, key, label, help) => ({
  key,
  label,
  help,
  read: ({ values }) => values[key],
  write: (value, gesture) =>
    store.edit(
      ({ set }) => {
        if (value === undefined) delete set[key];
        else set[key] = forSet(key, value);
      },
      { gesture },
    ),
  reset: ({ set, values, resetValues, baseValues }) => {
    const own = (key === "planet.variant" ? baseValues : resetValues)[key];
    return key in set && !same(values[key], own) ? `Back to ${String(own) || "nothing"}` : null;
  },
});

/** The row of a key of a table. @param {DraftStore} store @param {Table} table @param {string} name @param {{label?: string, help?: string}} words */
export function settingRow(store, table, name, words = {}) {
  const [key, own] = [`${table.name}.${name}`, table.keys.filter((own) => own.name === name)[0]];
  const { label = labelOf(name).label, help = own.help } = words;
  const range = (/** @type {State} */ { limits }) => limits[key] ?? own.range;
  return row(fieldOf(store, key, label, help), controlFor(own, { range }));
}

/** Whether a key is among what is looked for. Plurals and capitals play no part. @param {string[]} texts */
function matches(...texts) {
  const all = texts.join(" ").replaceAll("_", " ").toLowerCase();
  const words = field("find-key").value.toLowerCase().split(/[\s_]+/);
  return words.every((word) => all.includes(word.length > 3 ? word.replace(/s$/, "") : word));
}

/** A folding section, whose rows are made when it is first opened. @param {Table} table @param {(state: State) => Wanted[]} rowsOf @returns {Part} */
function section(table, rowsOf) {
  const rows = group(make("div"), (state) => (node.open ? rowsOf(state) : []));
  const help = make("p", {}, table.help.replaceAll("`", ""));
  const node = make("details", {}, make("summary", {}, title(table.name)), help, rows.node);
  let searched = "";
  return {
    node,
    update(state) {
      const search = field("find-key").value.trim();
      if (search !== searched) node.open = search !== "";
      searched = search;
      const isSet = Object.keys(state.set).some((key) => key.startsWith(`${table.name}.`));
      node.classList.toggle("changed", isSet);
      node.ontoggle = () => rows.update(state);
      rows.update(state);
    },
  };
}

/** @param {DraftStore} store @param {Catalogue} catalogue @returns {Part} */
export function settingsPanel(store, { tables }) {
  /** @type {(table: Table, state: State) => Wanted[]} */
  const rowsOf = (table, state) => {
    const first = essentialsOf(state).map(({ key }) => key);
    const shown = table.keys.filter(({ name, help }) => {
      const key = `${table.name}.${name}`;
      const words = [key, labelOf(name).label, help, table.help, ALSO_CALLED[table.name] ?? ""];
      return key in state.values && !first.includes(key) && matches(...words);
    });
    return shown.map(({ name }) => [name, () => settingRow(store, table, name)]);
  };
  /** @type {(key: string, label: string, help: string, maker: import("../controls/row.js").Maker) => Wanted[]} */
  const top = (key, label, help, maker) =>
    matches(key, label, help) ? [[key, () => row(fieldOf(store, key, label, help), maker)]] : [];

  const panel = group(element("keys"), (state) => {
    const essentials = essentialsOf(state).flatMap(({ key, label, help }) => {
      const [tableName, name] = key.split(".");
      const table = tables.filter((own) => own.name === tableName)[0];
      /** @type {Wanted} */
      const wanted = [key, () => settingRow(store, table, name, { label, help })];
      return matches(key, label, help, table.help, ALSO_CALLED[tableName] ?? "") ? [wanted] : [];
    });
    const first = [
      ...top("seed", "Seed", "Each number gives another world of the same kind.", seed),
      ...essentials,
      ...top("size", "Size", "Cells a side of the final bake, or WxH.", size),
    ];
    /** @type {Wanted[]} */
    const rest = tables
      .filter((table) => rowsOf(table, state).length > 0)
      .map((table) => [table.name, () => section(table, (state) => rowsOf(table, state))]);
    if (rest.length > 0) rest.unshift(["heading", () => fixed(make("h3", {}, "More settings"))]);
    const none = `No setting matches “${field("find-key").value.trim()}”.`;
    const all = [...first, ...rest];
    return all.length > 0 ? all : [[none, () => fixed(make("p", { className: "hint", role: "status" }, none))]];
  });
  element("find-key").oninput = () => store.state && panel.update(store.state);
  return panel;
}
