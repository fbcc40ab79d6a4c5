// Bakes the draft again as it changes, and says how that goes. The old picture stays until the new one is ready.

import { call, pause } from "../core/api.js";
import { element, field, title } from "../core/dom.js";
import { same, toDraft } from "./draft/patch.js";
import { plain } from "./words.js";

/** @import { State } from "./draft/types.js" */

/** How long the draft must rest before a bake starts. */
const REST_MS = 150;
const WATCH_MS = 250;
/** The width of the first look at a planet. */
const ROUGH = 256;
/** The size of preview that a reload keeps. */
const LAST_SIDE = "landkiln-side";

export class Preview {
  /** @type {State | null} */
  #state = null;
  /** Counts changes, so that the answer to an older one is dropped. */
  #turn = 0;
  #timer = 0;
  /** The base of the picture. @type {unknown} */
  #shown;
  #view;
  #ended;

  /** @param {import("../world/view.js").WorldView} view @param {(failure: string | null) => void} ended Told of each bake that begins or fails. */
  constructor(view, ended) {
    this.#view = view;
    this.#ended = ended;
    field("side").value = sessionStorage.getItem(LAST_SIDE) ?? field("side").value;
    element("side").onchange = element("bake").onclick = () => {
      sessionStorage.setItem(LAST_SIDE, field("side").value);
      return this.#bake();
    };
    element("cancel").onclick = () => {
      this.#stop("stopped", "Stopped");
      return call("DELETE", "preview");
    };
  }

  /** @param {State} state */
  update(state) {
    const content = (/** @type {State | null} */ own) => own && [own.base, own.values, own.lists, own.fault];
    const isNew = !same(content(state), content(this.#state));
    this.#state = state;
    if (!isNew) return;
    if (state.fault) return this.fail(state.fault);
    this.#stop("baking", "Starting");
    this.#timer = setTimeout(() => this.#bake(), REST_MS);
  }

  /** Says that the picture is not of what is about to be opened. */
  wait() {
    this.#state = null;
    this.#stop("baking", "Starting");
  }

  /** @param {string} cause */
  fail(cause) {
    this.#stop("failed", plain(cause));
    this.#ended(cause);
  }

  /** Drops the bake that is running or waiting. @param {"baking" | "stopped" | "failed"} phase @param {string} text */
  #stop(phase, text) {
    this.#turn++;
    clearTimeout(this.#timer);
    report(phase, text);
  }

  /** The server stops any bake that this one overtakes. */
  async #bake() {
    this.#stop("baking", "Starting");
    const [state, turn, began] = [this.#state, this.#turn, performance.now()];
    if (!state) return this.#stop("stopped", "No recipe is open");
    this.#ended(null);
    this.#watch(turn);
    try {
      // A planet's cost goes with its size, so a rough one comes first. A landscape's hardly does.
      const finest = Number(field("side").value);
      for (const side of state.model === "planet" && finest > ROUGH ? [ROUGH, finest] : [finest]) {
        const world = await call("POST", "preview", { draft: toDraft(state, state), side, layer: this.#view.layerName });
        if (turn !== this.#turn) return;
        if (!world) return this.#stop("stopped", "Another page took over the preview");
        this.#view.show(world);
        if (this.#shown && !same(this.#shown, state.base)) this.#view.reset();
        this.#shown = state.base;
        const seconds = (performance.now() - began) / 1000;
        if (side !== finest) continue;
        report("done", `Baked ${world.size.join(" × ")} in ${seconds.toFixed(1)} s`);
        if (world.cached.length > 0) element("status").title = `From the cache: ${world.cached.join(", ")}`;
      }
    } catch (error) {
      if (turn === this.#turn) this.fail(/** @type {Error} */ (error).message);
    }
  }

  /** Shows how far a bake has come, for as long as it is the newest and runs. @param {number} turn */
  async #watch(turn) {
    const isRunning = () => turn === this.#turn && element("status").dataset.state === "baking";
    for (await pause(WATCH_MS); isRunning(); await pause(WATCH_MS)) {
      const { stage, done, note } = await call("GET", "progress").catch(() => ({}));
      if (!stage || !isRunning()) continue;
      report("baking", title(stage), done);
      element("note").textContent = note;
    }
  }
}

/** @param {"baking" | "done" | "stopped" | "failed"} phase @param {string} text */
function report(phase, text, done = 0) {
  Object.assign(element("status"), { textContent: text, title: "" }).dataset.state = phase;
  element("progress").style.width = `${phase === "baking" ? 100 * done : 0}%`;
  element("cancel").hidden = phase !== "baking";
  element("bake").hidden = phase === "baking" || phase === "done";
  // A planet's colour from afar is taken from its preview.
  field("to-galaxy").disabled = phase !== "done";
}
