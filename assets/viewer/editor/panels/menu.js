// A list of things to add, which shows no choice of its own.

import { make } from "../../core/dom.js";

/** Its words, what choosing it does, and any longer account. @typedef {[string, () => unknown, string?]} Item */

/** @param {string} label @param {Record<string, Item[]>} groups By heading. An empty heading is not shown. */
export function menu(label, groups) {
  const option = (/** @type {Item} */ [words, , title = ""]) => make("option", { title }, words);
  const options = Object.entries(groups).flatMap(([heading, items]) =>
    heading ? [make("optgroup", { label: heading }, ...items.map(option))] : /** @type {HTMLElement[]} */ (items.map(option)),
  );
  const select = make("select", { className: "menu", ariaLabel: label }, make("option", { hidden: true }, `+ ${label}`), ...options);
  select.onchange = () => {
    const [, chosen] = Object.values(groups).flat()[select.selectedIndex - 1];
    select.selectedIndex = 0;
    chosen();
  };
  return select;
}
