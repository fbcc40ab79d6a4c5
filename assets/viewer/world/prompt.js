// One line above the bar that says what to do next: how to go on with a drawing, or else how to move.

import { element, make } from "../core/dom.js";

/** @typedef {{text: string, actions?: Record<string, () => void>}} Prompt Its buttons are given by their labels. */

const HOW_TO_MOVE = matchMedia("(pointer: coarse)").matches
  ? "Drag to turn. Two fingers move and zoom."
  : "Drag to turn, right-drag to move, scroll to zoom. Or arrows, + and −.";

const box = element("prompt");

/** @type {Prompt | null} */
let prompt = null;
let showsHelp = false;

function update() {
  const { text = showsHelp ? HOW_TO_MOVE : "", actions = {} } = prompt ?? {};
  const labels = Object.keys(actions);
  box.hidden = !text;
  // Buttons are left in place while they are the same, so that a frame between press and release loses no click.
  if (box.textContent === text + labels.join("")) return;
  const button = (/** @type {string} */ label) => make("button", { onclick: () => prompt?.actions?.[label]() }, label);
  box.replaceChildren(make("span", {}, text), ...labels.map(button));
}

/** @param {Prompt | null} next */
export function showPrompt(next) {
  prompt = next;
  update();
}

/** Whether to say how to move, while there is no other prompt. @param {boolean} shown */
export function showHelp(shown) {
  showsHelp = shown;
  update();
}
