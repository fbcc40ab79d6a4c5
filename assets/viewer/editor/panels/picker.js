// The built-in recipes, as pictures to choose from.

import { call } from "../../core/api.js";
import { element, make, title } from "../../core/dom.js";
import { same } from "../draft/patch.js";

/** @import { Base } from "../../core/api.js" */

/** The one that is made to be drawn on, which comes first. */
const FOR_DRAWING = "level";

/** Has an element show the picture of a built-in, or none. @param {HTMLElement} node @param {Base} base */
export function showPicture(node, base) {
  node.style.backgroundImage = "builtin" in base ? `url(editor/pictures/${base.builtin}.jpg)` : "";
  return node;
}

/** @param {Base | undefined} current @param {(base: Base) => void} chosen */
export async function pickRecipe(current, chosen) {
  /** @type {import("../editor.js").Start} */
  const { builtins, drafted, title: opened, builtin } = await call("GET", "start");
  const dialog = /** @type {HTMLDialogElement} */ (element("picker"));
  /** @type {(base: Base, name: string, about: string, hasDraft?: boolean) => HTMLElement} */
  const card = (base, name, about, hasDraft) => {
    const onclick = () => {
      dialog.close();
      chosen(base);
    };
    const picture = make("span", { className: "picture" }, ...(hasDraft ? [make("mark", {}, "Has your changes")] : []));
    const parts = [showPicture(picture, base), make("b", {}, name), make("small", {}, about)];
    return make("button", { onclick, ariaCurrent: String(same(base, current)) }, ...parts);
  };
  const cards = builtins
    .toSorted((one, other) => Number(other[0] === FOR_DRAWING) - Number(one[0] === FOR_DRAWING))
    .map(([name, about]) => card({ builtin: name }, title(name.replace("-", " ")), about, drafted.includes(name)));
  if (opened !== null && !builtin) cards.unshift(card({ opened }, opened, "What the viewer was started with"));
  element("recipes").replaceChildren(...cards);
  element("close-picker").onclick = () => dialog.close();
  dialog.onclick = ({ target }) => target === dialog && dialog.close();
  dialog.showModal();
}
