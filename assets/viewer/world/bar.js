// The bar under a world, which chooses its layer and mode. Whichever view is on the canvas has it.

import { element, field, figure, make, title } from "../core/dom.js";
import { canvas } from "../core/stage.js";
import { PORTRAIT } from "./portrait.js";

/** @typedef {import("./scene.js").Settings} Settings */
/** @typedef {{change: (settings: Partial<Settings>) => void, reset: () => void, bake: () => void, help: () => void}} Owner */

/** @type {Owner | null} */
let owner = null;
/** The layers that the menu holds. */
let listed = "";

const [bar, more] = ["bar", "more"].map(element);
const [layers, relief, water] = ["layer", "relief", "water"].map(field);
const modes = element("modes").querySelectorAll("input");

layers.oninput = () => owner?.change({ layerName: layers.value });
for (const mode of modes) mode.oninput = () => owner?.change({ mode: mode.value });
relief.oninput = () => owner?.change({ relief: 2 ** relief.valueAsNumber });
water.oninput = () => owner?.change({ flooded: water.checked });
element("home").onclick = () => owner?.reset();
element("bake-view").onclick = () => owner?.bake();
element("how-to-move").onclick = () => owner?.help();
more.onclick = () => (more.ariaExpanded = String(more.ariaExpanded === "false"));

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
  element("relief-value").textContent = `×${figure(Math.round(10 * ground.shape.steepening) / 10)}`;
}

/** Turns the needle. @param {number} angle Clockwise from straight up, in radians. */
export function showNorth(angle) {
  element("needle").style.rotate = `${angle}rad`;
}

/** @type {(value: string) => HTMLElement} */
const option = (value) => make("option", { value }, title(value.replace("-", ": ")));
