// The editor's panel round its pages: the recipe, undo and redo, the tabs, and notes.

import { element, field, make, title } from "../../core/dom.js";
import { icon } from "../icons.js";
import { nameOf } from "../saving.js";
import { plain } from "../words.js";
import { pickRecipe, showPicture } from "./picker.js";

/** @type {import("../focus.js").Page[]} */
const PAGES = ["settings", "stages", "surface"];

/** @param {import("../editor.js").Desk} desk @returns {import("../parts.js").Part} */
export function frame({ store, focus, attempt }) {
  const node = element("editor");
  element("recipe").onclick = () => pickRecipe(store.state?.base, (base) => attempt(store.open(base)));
  for (const name of /** @type {const} */ (["undo", "redo", "discard"])) {
    element(name).append(icon(name === "discard" ? "reset" : name));
    element(name).onclick = () => attempt(store[name]());
  }
  const fold = (/** @type {boolean} */ folded) => {
    document.body.classList.toggle("folded", folded);
    element("fold").ariaExpanded = String(!folded);
    element("fold").replaceChildren(icon(folded ? "up" : "down"));
  };
  fold(false);
  element("fold").onclick = () => fold(element("fold").ariaExpanded === "true");
  for (const page of PAGES)
    element(`to-${page}`).onclick = () => {
      fold(false);
      focus.set({ page });
    };
  /** What the page was last scrolled in. */
  let subject = "";
  return {
    node,
    update(state) {
      const { base, lists, changed, model, notes, warning, file, planet } = state;
      showPicture(element("recipe-picture"), planet ? { builtin: pictureOfPlanet(state) } : base);
      element("recipe-name").textContent = "builtin" in base ? title(base.builtin.replace("-", " ")) : nameOf(state);
      element("recipe-state").textContent = changed && (file || planet) ? "Not saved yet" : "Choose another…";
      field("undo").disabled = !store.canUndo;
      field("redo").disabled = !store.canRedo;
      field("discard").disabled = !changed;
      const shown = model === "landscape" ? focus.page : "settings";
      if (subject !== JSON.stringify([base, shown])) element("page").scrollTop = 0;
      subject = JSON.stringify([base, shown]);
      element("pages").hidden = model !== "landscape";
      for (const page of PAGES) {
        element(`page-${page}`).hidden = page !== shown;
        element(`to-${page}`).ariaPressed = String(page === shown);
      }
      element("to-stages").dataset.count = String(lists.stage.length || "");
      element("remarks").replaceChildren(...[warning ?? [], notes].flat().map((note) => make("li", {}, plain(note))));
    },
  };
}

/** @param {import("../draft/types.js").State} state */
function pictureOfPlanet({ values }) {
  return values["planet.variant"] === "earthlike" ? "planet" : `planet-${values["planet.variant"]}`;
}
