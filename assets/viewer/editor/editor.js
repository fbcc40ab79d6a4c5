// The editor: ties the draft to its panels, its tools and its preview.

import { element, toast } from "../core/dom.js";
import { WorldView } from "../world/view.js";
import { find, remove } from "./draft/entries.js";
import { same } from "./draft/patch.js";
import { DraftStore } from "./draft/store.js";
import { Tools } from "./drawing/tools.js";
import { Focus } from "./focus.js";
import { frame } from "./panels/frame.js";
import { randomSeed, settingsPanel } from "./panels/settings.js";
import { stagesPanel } from "./panels/stages.js";
import { surfacePanel } from "./panels/surface.js";
import { Preview } from "./preview.js";
import { saving } from "./saving.js";
import { plain } from "./words.js";

/** @import { Base, World } from "../core/api.js" */
/** @import { Catalogue, Doc, Ref, State } from "./draft/types.js" */

/**
 * @typedef {object} Start What the viewer was started with.
 * @property {string | null} title The name of the world or recipe that the command was given.
 * @property {string | null} builtin That name, if it is a built-in's.
 * @property {World | null} world
 * @property {[string, string][]} builtins The name and summary of each.
 * @property {string[]} drafted The built-ins that have drafts, the last changed first.
 * @property {boolean} galaxy
 *
 * What the panels and tools are given.
 * @typedef {Pick<Editor, "store" | "focus" | "catalogue" | "view" | "tools" | "attempt" | "create" | "remove">} Desk
 */

/** @param {Start} start @returns {Base} */
function homeOf({ title, builtin, drafted, builtins }) {
  return title === null || builtin ? { builtin: builtin ?? drafted[0] ?? builtins[0][0] } : { opened: title };
}

export class Editor {
  view = new WorldView("plan");
  focus = new Focus(() => this.#render());
  #active = false;
  /** What was last rendered, and the mask that the land was last asked to show. @type {{base?: Base, mask: string | null}} */
  #shown = { mask: null };
  #parts;
  #preview;

  /** @param {Start} start @param {Catalogue} catalogue @param {import("./saving.js").ToGalaxy} toGalaxy */
  constructor(start, catalogue, toGalaxy) {
    this.catalogue = catalogue;
    this.store = new DraftStore(homeOf(start), (isBusy) => (element("editor").ariaBusy = String(isBusy)));
    /** @type {Tools} */
    this.tools = new Tools(this);
    this.#preview = new Preview(this.view, (failure) => this.focus.set({ failure }));
    this.#parts = [frame(this), settingsPanel(this.store, catalogue), stagesPanel(this), surfacePanel(this), this.tools];
    saving(this, toGalaxy);
    this.store.subscribe((state) => {
      this.#render();
      this.#preview.update(state);
    });
    addEventListener("keydown", (event) => this.#active && this.#pressed(event));
    // Another page, or a text editor, may have been at work.
    addEventListener("focus", () => this.#active && this.#refresh().catch(() => {}));
  }

  enter() {
    this.#active = true;
    element("editor").hidden = false;
    this.view.enter();
    this.#refresh();
  }

  leave() {
    this.#active = false;
    element("editor").hidden = element("tools").hidden = true;
    this.tools.take(null);
    this.view.leave();
  }

  /** Opens a planet of the galaxy, or a new one. @param {number | null} id */
  openPlanet(id) {
    this.#preview.wait();
    this.attempt(this.store.open(id === null ? { builtin: "planet" } : { planet: id }));
    if (id === null) this.attempt(this.store.edit(({ set }) => void (set.seed = randomSeed())));
  }

  /** Says why a change was refused, and puts back what the controls had assumed. @param {Promise<string | null>} outcome */
  attempt = async (outcome) => {
    const refusal = await outcome;
    if (!refusal) return;
    toast(new Error(plain(refusal)));
    this.#render();
  };

  /** Adds an entry, and opens it. It is kept even if it cannot be baked yet. @param {(doc: Doc, state: State) => Ref} add */
  create = async (add) => {
    /** @type {Ref | null} */
    let added = null;
    await this.attempt(this.store.edit((doc, state) => void (added = add(doc, state)), { force: true }));
    this.focus.select(added);
  };

  /** @param {Ref} ref */
  remove = (ref) => this.attempt(this.store.edit((doc, state) => remove(doc, state, ref), { force: true }));

  async #refresh() {
    const refusal = await this.store.refresh();
    if (refusal && !this.store.state) this.#preview.fail(refusal);
    else if (refusal) toast(new Error(refusal));
  }

  #render() {
    const [{ state }, { focus }] = [this.store, this];
    if (!state) return;
    if (!same(state.base, this.#shown.base)) Object.assign(focus, { entry: null, mask: null });
    const mask = focus.mask === null ? undefined : find(state.lists, { list: "mask", name: focus.mask });
    if (!mask || mask.enabled === false) focus.mask = null;
    if (focus.mask !== this.#shown.mask) this.view.showMask(focus.mask);
    this.#shown = { base: state.base, mask: focus.mask };
    for (const part of this.#parts) part.update(state);
  }

  /** A box that is being typed in keeps its own undo and Delete. @param {KeyboardEvent} event */
  #pressed(event) {
    const { target, ctrlKey, metaKey, shiftKey } = event;
    const [key, { entry }, { state }] = [event.key.toLowerCase(), this.focus, this.store];
    if (!(target instanceof Element) || target.closest("dialog, [data-typing], [type=search]")) return;
    if ((ctrlKey || metaKey) && ["z", "y", "s"].includes(key)) {
      event.preventDefault();
      if (key === "s") element(state?.file ? "save-file" : "save-recipe").click();
      else this.attempt(key === "z" && !shiftKey ? this.store.undo() : this.store.redo());
    } else if (key === "delete" && entry && !target.matches("input, textarea, select")) {
      this.remove(entry);
    }
  }
}
