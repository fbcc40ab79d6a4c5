// The editor: a recipe's controls, and a preview that is baked again as they change.

import { call, request } from "../core/api.js";
import { download, element, field, make, title, toast } from "../core/dom.js";
import { WorldView } from "../world/view.js";
import { buildControls } from "./controls.js";

/** @typedef {import("../core/api.js").Base} Base */
/** @typedef {import("../core/api.js").Draft} Draft */
/** @typedef {import("../core/api.js").Planet} Planet */

/** How long the controls must rest before a bake starts. */
const REST_MS = 200;
/** The width of the first look at a planet. */
const ROUGH = 256;
/** The key whose value the defaults of others follow. */
const VARIANT = "planet.variant";
/** Places spread evenly over a globe, as shares of its map's sides. */
const EVERYWHERE = Array.from({ length: 400 }, (_, index) => [
  (index * 0.618) % 1,
  Math.acos((index + 0.5) / 200 - 1) / Math.PI,
]);

export class Editor {
  /**
   * @param {[string, string][]} builtins The name and summary of each.
   * @param {string | null} opened The name of the world or recipe that the command was given.
   * @param {(draft: Draft, tint: number[], planet: Planet | null) => void} toGalaxy
   */
  constructor(builtins, opened, toGalaxy) {
    this.view = new WorldView();
    /** @type {Draft} */
    this.draft = { base: opened === null ? { builtin: builtins[0][0] } : { opened }, set: {} };
    /** The planet of the galaxy that is being changed. @type {Planet | null} */
    this.planet = null;
    this.started = false;
    this.globe = false;
    /** Counts changes, so that the answer to an older one is dropped. */
    this.turn = 0;
    this.timer = 0;

    const choices = builtins.map(([name, summary]) =>
      make("option", { value: JSON.stringify({ builtin: name }), title: summary }, title(name)),
    );
    if (opened !== null) choices.unshift(make("option", { value: JSON.stringify({ opened }) }, `${opened} (opened)`));
    element("recipe").replaceChildren(...choices, make("option", { id: "stored", hidden: true }));
    element("recipe").onchange = () => this.open(JSON.parse(field("recipe").value));
    element("seed").onchange = () => this.change("seed", field("seed").value);
    element("size").onchange = () => this.change("size", field("size").value);
    element("side").onchange = () => this.bake();
    element("shuffle").onclick = () => this.shuffle();
    element("cancel").onclick = () => this.cancel();
    element("find-key").oninput = () => filterKeys(field("find-key").value.toLowerCase().trim());
    element("save-recipe").onclick = () => this.save();
    element("to-galaxy").onclick = () => {
      toGalaxy(structuredClone(this.draft), this.view.ground?.meanColour(EVERYWHERE) ?? [128, 128, 128], this.planet);
    };
  }

  enter() {
    element("editor").hidden = false;
    this.view.enter();
    if (!this.started) this.open(this.draft.base);
  }

  leave() {
    element("editor").hidden = true;
    this.view.leave();
  }

  /** Starts again from a recipe. @param {Base} base @param {Planet | null} planet @param {Draft["set"]} set */
  async open(base, planet = null, set = {}) {
    const draft = (this.draft = { base, set });
    [this.started, this.planet] = [true, planet];
    Object.assign(element("stored"), {
      value: planet ? JSON.stringify(base) : "",
      textContent: planet?.name,
      hidden: !planet,
    });
    field("recipe").value = JSON.stringify(base);
    element("to-galaxy").textContent = planet ? "Save planet" : "Add to galaxy";
    element("keys").replaceChildren();
    this.turn++;
    clearTimeout(this.timer);
    this.report("baking", "Starting");
    try {
      /** @type {import("./controls.js").Form} */
      const form = await call("POST", "form", draft);
      if (draft !== this.draft) return;
      field("seed").value = form.seed;
      field("size").value = [...new Set(form.size)].join("x");
      field("find-key").value = "";
      this.globe = form.schema.properties.model.default === "planet";
      element("to-galaxy").hidden = !this.globe;
      element("keys").replaceChildren(...this.controls(form));
      this.bake();
    } catch (error) {
      this.report("failed", /** @type {Error} */ (error).message);
    }
  }

  /** @param {import("./controls.js").Form} form */
  controls(form) {
    return buildControls(form, this.draft.set, async (key, value) => {
      this.change(key, value);
      if (key !== VARIANT) return;
      const { draft } = this;
      const followed = await call("POST", "form", { base: draft.base, set: { [key]: value } });
      if (draft === this.draft && draft.set[key] === value) element("keys").replaceChildren(...this.controls(followed));
    });
  }

  shuffle() {
    field("seed").value = randomSeed();
    this.change("seed", field("seed").value);
  }

  /** @param {string} key @param {unknown} value Undefined for the recipe's own. */
  change(key, value) {
    this.draft.set[key] = value;
    this.turn++;
    this.report("baking", "Waiting");
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.bake(), REST_MS);
  }

  /** The server stops any bake that this one overtakes. */
  async bake() {
    const [turn, began] = [++this.turn, performance.now()];
    this.report("baking", "Starting");
    const watch = setInterval(async () => {
      const { stage, done, note } = await call("GET", "progress").catch(() => ({}));
      if (turn !== this.turn || !stage || element("status").dataset.state !== "baking") return;
      this.report("baking", title(stage), done);
      element("note").textContent = note;
    }, 250);
    try {
      // A planet's cost goes with its size, so a rough one comes first. A landscape's hardly does.
      const finest = Number(field("side").value);
      for (const side of this.globe && finest > ROUGH ? [ROUGH, finest] : [finest]) {
        const world = await call("POST", "preview", { draft: this.draft, side, layer: this.view.layerName });
        if (turn !== this.turn) return;
        if (!world) return this.report("stopped", "Another page took over the preview");
        this.view.show(world);
        const seconds = (performance.now() - began) / 1000;
        if (side === finest) this.report("done", `Baked ${world.size.join(" × ")} in ${seconds.toFixed(1)} s`);
      }
    } catch (error) {
      if (turn === this.turn) this.report("failed", /** @type {Error} */ (error).message);
    } finally {
      clearInterval(watch);
    }
  }

  cancel() {
    this.turn++;
    clearTimeout(this.timer);
    this.report("stopped", "Stopped. The picture is of earlier settings");
    return call("DELETE", "preview");
  }

  /** @param {"baking" | "done" | "stopped" | "failed"} state @param {string} text */
  report(state, text, done = 0) {
    Object.assign(element("status"), { textContent: text }).dataset.state = state;
    element("progress").style.width = `${state === "baking" ? 100 * done : 0}%`;
    element("cancel").hidden = state !== "baking";
    // A planet's colour from afar is taken from its preview.
    field("to-galaxy").disabled = state !== "done";
  }

  async save() {
    const name = this.planet?.name ?? `${Object.values(this.draft.base)[0]}-${field("seed").value}`;
    const file = `${
      name
        .toLowerCase()
        .replace(/[^\p{L}\p{N}]+/gu, "-")
        .replace(/^-|-$/g, "") || "planet"
    }.toml`;
    download(file, await (await request("POST", "recipe", this.draft)).blob());
    toast(`Bake it with: landkiln generate ${file}`);
  }
}

/** Short enough to read out. */
export const randomSeed = () => String(Math.floor(Math.random() * 1e6));

/** Shows only the keys whose name or help holds `text`. @param {string} text */
function filterKeys(text) {
  for (const section of element("keys").querySelectorAll("details")) {
    const rows = [...section.querySelectorAll("div")];
    for (const row of rows) row.hidden = !row.title.toLowerCase().includes(text);
    section.hidden = rows.every((row) => row.hidden);
    section.open = text !== "";
  }
}
