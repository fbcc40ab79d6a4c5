// Controls that are picked from: switches, lists and colours.

import { make, title } from "../../core/dom.js";

/** @import { State } from "../draft/types.js" */
/** @import { Maker } from "./row.js" */

/** Colours of real ground, by name. */
export const EARTHS = {
  Granite: "#8a8580",
  Basalt: "#45423f",
  Chalk: "#dcd8cb",
  Sandstone: "#b5683f",
  Sand: "#d2bc8a",
  Earth: "#6f5840",
  Straw: "#b3a55c",
  Meadow: "#7a9a45",
  Moss: "#4f6b35",
  Heather: "#7d5f78",
  Snow: "#f2f5f8",
};

/** @type {Maker} */
export function tick({ name, commit }) {
  const box = make("input", { type: "checkbox", role: "switch", ariaLabel: name, onchange: () => commit(box.checked) });
  return { beside: [box], show: (value) => void (box.checked = value) };
}

/** One of some values. @param {(state: State) => (string | number)[]} choices @param {string} [none] The words for no value, if it may have none. @returns {Maker} */
export const choice =
  (choices, none) =>
  ({ name, commit }) => {
    /** @type {(string | number | undefined)[]} */
    let values = [];
    const select = make("select", { ariaLabel: name, onchange: () => commit(values[select.selectedIndex]) });
    return {
      beside: [select],
      show(value, state) {
        values = [...new Set([...(none ? [undefined] : []), ...choices(state), value])];
        const text = (/** @type {unknown} */ own) => String(own ?? none ?? "Choose");
        select.replaceChildren(...values.map((own) => make("option", {}, text(own))));
        select.selectedIndex = values.indexOf(value);
      },
    };
  };

/** Any of some names. @param {(state: State) => string[]} choices @returns {Maker} */
export const several =
  (choices) =>
  ({ name, commit }) => {
    const chips = make("div", { className: "chips", role: "group", ariaLabel: name });
    chips.onchange = () => {
      const chosen = [...chips.querySelectorAll("input")].filter((box) => box.checked).map((box) => box.value);
      commit(chosen.length > 0 ? chosen : undefined);
    };
    return {
      below: [chips],
      show(value, state) {
        const chosen = [value ?? []].flat();
        const names = [...new Set([...choices(state), ...chosen])];
        const chip = (/** @type {string} */ own) =>
          make("label", {}, make("input", { type: "checkbox", value: own }), own);
        if (chips.textContent !== names.join("")) chips.replaceChildren(...names.map(chip));
        for (const box of chips.querySelectorAll("input")) box.checked = chosen.includes(box.value);
      },
    };
  };

/** `#abc` as `#aabbcc`. @type {(colour: string) => string} */
const longHand = (colour) => (colour.length === 4 ? colour.replace(/\w/g, "$&$&") : colour).toLowerCase();

/** @type {(name: string, changed: (colour: string) => void) => HTMLInputElement} */
function well(name, changed) {
  const input = make("input", { type: "color", ariaLabel: name, onchange: () => changed(input.value) });
  return input;
}

/** @type {Maker} */
export function colour({ name, commit }) {
  const [input, code] = [well(name, commit), make("small")];
  const patches = Object.entries(EARTHS).map(([word, value]) => {
    const patch = make("button", { title: title(word), ariaLabel: word, value, onclick: () => commit(value) });
    patch.style.background = value;
    return patch;
  });
  return {
    beside: [code, input],
    below: [make("div", { className: "patches" }, ...patches)],
    show(value) {
      input.value = longHand(value ?? "#808080");
      code.textContent = value ?? "Natural";
      for (const patch of patches) patch.ariaPressed = String(patch.value === value);
    },
  };
}

/** @type {Maker} */
export function colours({ name, commit }) {
  const wells = make("div", { className: "patches" });
  return {
    below: [wells],
    show(value) {
      /** @type {string[]} */
      const all = value ?? [];
      const made = all.map((own, index) =>
        Object.assign(
          well(`${name}, ${index + 1}`, (picked) => commit(all.with(index, picked))),
          { value: longHand(own) },
        ),
      );
      const fewer = () => commit(all.length > 1 ? all.slice(0, -1) : undefined);
      wells.replaceChildren(
        ...made,
        make("button", { title: "Remove the last colour", hidden: all.length === 0, onclick: fewer }, "−"),
        make("button", { title: "Add a colour", onclick: () => commit([...all, EARTHS.Sandstone]) }, "+"),
      );
    },
  };
}
