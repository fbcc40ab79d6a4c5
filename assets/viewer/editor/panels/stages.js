// The stages of a landscape, in the order in which they run.

import { element, make, title } from "../../core/dom.js";
import { add, find } from "../draft/entries.js";
import { exchange } from "../draft/order.js";
import { TOOLS } from "../drawing/kinds.js";
import { fixed, group } from "../parts.js";
import { entryRow } from "./entry_row.js";
import { menu } from "./menu.js";

/** @import { Placed, State, Table } from "../draft/types.js" */
/** @import { Desk } from "../editor.js" */
/** @import { Part, Wanted } from "../parts.js" */
/** @import { Item } from "./menu.js" */

/** @type {Record<string, string>} */
const PHASES = { world: "Land and water", rung: "Finer detail", finish: "On the finished ground" };
/** The keys that a kind cannot do without. @type {Record<string, object>} */
const FIRST_KEYS = {
  curve: { points: [0, 1000].map((height) => [height, height]) },
  wgsl: { text: "fn new_height() -> i32 {\n    return height(0, 0);\n}" },
};
const EMPTY = "Nothing is drawn yet. Pick a tool above the land, such as Ridge or Lake, and click on the land.";

/** @param {Desk} desk */
function stageMenu({ catalogue, tools, create }) {
  /** @type {(kind: Table) => Item} */
  const item = ({ name, help }) => {
    const added = () => create((doc) => add(doc, "stage", name, { kind: name, ...FIRST_KEYS[name] }, catalogue));
    return [title(name), name in TOOLS ? () => tools.take(name) : added, help];
  };
  // The page cannot name a file, so the kinds that need one are left to the recipe.
  const kinds = catalogue.kinds.filter(({ name, keys }) => name in FIRST_KEYS || keys.every(({ type }) => type !== "file"));
  const [drawn, others] = [true, false].map((isDrawn) => kinds.filter(({ name }) => name in TOOLS === isDrawn));
  return menu("Add a stage", {
    "Draw on the land": drawn.map(item),
    Landforms: others.filter(({ phases }) => phases?.length === 1).map(item),
    "Change all the ground": others.filter(({ phases }) => phases?.length !== 1).map(item),
  });
}

/** @param {Desk} desk @returns {Part} */
export function stagesPanel(desk) {
  const { store, focus, attempt } = desk;
  const all = make("input", { type: "checkbox", onchange: () => focus.changed() });
  /** A stage that is in two phases is shown in the first. @param {State} state @returns {Placed[]} */
  const shown = ({ order, lists }) => {
    const placed = order.length > 0 ? order : lists.stage.map(({ name }) => ({ name, phase: "world" }));
    const once = placed.filter(({ name }, index) => placed.findIndex((other) => other.name === name) === index);
    return once.filter(({ name }) => all.checked || find(lists, { list: "stage", name }));
  };
  /** @type {(name: string) => import("./entry_row.js").Mover} */
  const mover = (name) => (state, way) => {
    const stages = shown(state);
    const index = stages.findIndex((stage) => stage.name === name);
    const [own, other] = [stages[index], stages[index + way]];
    if (other?.phase !== own.phase) return null;
    const [upper, lower] = way < 0 ? [other, own] : [own, other];
    const names = (/** @type {State} */ now) => shown(now).map((stage) => stage.name);
    return () => attempt(store.edit((doc, now) => exchange(doc, now, names(now), upper.name, lower.name)));
  };
  const list = group(make("ul"), (state) => {
    const rows = shown(state).flatMap(({ name, phase }, index, stages) => {
      /** @type {Wanted[]} */
      const both = [
        [`phase:${phase}`, () => fixed(make("li", {}, make("h3", {}, PHASES[phase])))],
        [`stage:${name}`, () => entryRow(desk, { list: "stage", name }, mover(name))],
      ];
      return both.slice(stages[index - 1]?.phase === phase ? 1 : 0);
    });
    return rows.length > 0 ? rows : [["empty", () => fixed(make("li", { className: "hint" }, EMPTY))]];
  });
  const toggle = make("label", { className: "hint" }, all, " Show the built-in stages too");
  element("page-stages").append(list.node, stageMenu(desk), toggle);
  return list;
}
