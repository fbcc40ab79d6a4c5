// The bar under a world, which chooses its layer and mode. Whichever view is on the canvas has it.

import { element, figure, make, title } from "../core/dom.js";
import { canvas } from "../core/stage.js";
import { PORTRAIT } from "./portrait.js";

/** @typedef {import("./scene.js").Settings} Settings */
/** @typedef {{change: (settings: Partial<Settings>) => void, reset: () => void, bake: () => void, help: () => void}} Owner */

const MODES = ["Shaded", "Contours", "Wireframe", "Normals"];

/** @type {Owner | null} */
let owner = null;
/** The layers that the menu holds. */
let listed = "";

const layers = make("select", {
  id: "layer",
  ariaLabel: "Layer",
  oninput: () => owner?.change({ layerName: layers.value }),
});
const modes = MODES.map((name) => {
  const [id, value] = [`mode-${name.toLowerCase()}`, name.toUpperCase()];
  return make("input", { id, type: "radio", name: "mode", value, oninput: () => owner?.change({ mode: value }) });
});
const relief = make("input", { id: "relief", type: "range", min: -2, max: 2, step: "any" });
const steepening = make("output", { id: "relief-value" });
const water = make("input", {
  id: "water",
  type: "checkbox",
  oninput: () => owner?.change({ flooded: water.checked }),
});
const more = make("button", { id: "more", ariaExpanded: "false" }, "More");
relief.oninput = () => owner?.change({ relief: 2 ** relief.valueAsNumber });
more.onclick = () => (more.ariaExpanded = String(more.ariaExpanded === "false"));

const bar = element("bar");
const choices = modes.map((input, index) => make("label", {}, input, MODES[index]));
bar.replaceChildren(
  layers,
  make("div", { className: "choices", role: "radiogroup", ariaLabel: "Mode" }, ...choices),
  make("label", { className: "extra" }, "Relief", relief, steepening),
  make("label", { className: "extra" }, water, "Water"),
  make("button", { id: "home", onclick: () => owner?.reset() }, "Reset view"),
  make("button", { id: "bake-view", className: "extra", onclick: () => owner?.bake() }, "Bake this view"),
  make(
    "button",
    { id: "how-to-move", className: "extra", ariaLabel: "How to move", onclick: () => owner?.help() },
    "?",
  ),
  more,
);

// A control that was set with a pointer gives the keys back to the camera.
let byPointer = false;
bar.onpointerdown = () => (byPointer = true);
bar.onkeydown = () => void (byPointer = false);
bar.onchange = () => byPointer && canvas.focus();

/** Gives the bar to a view, or with null hides it. @param {Owner | null} next */
export function takeBar(next) {
  owner = next;
  bar.hidden = element("legend").hidden = !next;
}

/** @param {import("./scene.js").Scene} scene @param {Settings} settings */
export function updateBar({ world, layer, ground }, settings) {
  const here = [...world.layers.map(({ name }) => name), ...(world.hasGlobe ? [PORTRAIT] : [])];
  const [lacking, options] = [world.more ?? [], (/** @type {string[]} */ names) => names.map(option)];
  if (listed !== `${here} ${lacking}`) {
    listed = `${here} ${lacking}`;
    const later = lacking.length > 0 ? [make("optgroup", { label: "Baked when chosen" }, ...options(lacking))] : [];
    layers.replaceChildren(...options(here), ...later);
  }
  const isComing = lacking.includes(settings.layerName) && !ground.tiles.failed.has(settings.layerName);
  const chosen = here.includes(settings.layerName) || isComing ? settings.layerName : layer.name;
  if (layers.value !== chosen) layers.value = chosen;
  modes.forEach((input) => (input.checked = input.value === settings.mode));
  relief.valueAsNumber = Math.log2(settings.relief);
  water.checked = settings.flooded;
  steepening.textContent = `×${figure(Math.round(10 * ground.shape.steepening) / 10)}`;
}

/** @type {(value: string) => HTMLElement} */
const option = (value) => make("option", { value }, title(value.replace("-", ": ")));
