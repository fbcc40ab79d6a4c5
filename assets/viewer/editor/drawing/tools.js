// The palette of tools, and what becomes of a figure that is drawn or moved on the land.

import { element, make, title } from "../../core/dom.js";
import { clamp } from "../../core/math.js";
import { EARTHS } from "../controls/choices.js";
import { rounded } from "../controls/stops.js";
import { add, find, setKeys } from "../draft/entries.js";
import { icon } from "../icons.js";
import { MIN_CELLS, figuresOf, idOf, keysOf, refOf } from "./figures.js";
import { TOOLS } from "./kinds.js";

/** @import { Figure } from "../../world/drawing/figure.js" */
/** @import { Doc, Ref, State } from "../draft/types.js" */
/** @import { Desk } from "../editor.js" */

/** The width of the map that the tools' sizes are for. On another they go with the square root of its width. */
const USUAL_MAP_M = 4000;
/** No new figure is wider. No new mountain rises further above its ground, or above the sea. */
const [MAX_WIDTH_M, MAX_RISE_M, MAX_HEIGHT_M] = [2_000_000, 3000, 9000];
const FORMS = /** @type {const} */ ({ circle: "Circle", polygon: "Outline" });

export class Tools {
  /** The tool in hand, and the mask that it draws for, if it adds none. @type {{name: string, mask?: Ref} | null} */
  #held = null;
  /** How ground is drawn. @type {keyof typeof FORMS} */
  #form = "circle";
  /** @type {HTMLButtonElement[]} */
  #buttons = [];
  #desk;

  /** @param {Desk} desk */
  constructor(desk) {
    this.#desk = desk;
    for (const [name, { tip }] of Object.entries(TOOLS).filter(([, tool]) => !tool.rare)) {
      const onclick = () => this.take(this.#held?.name === name ? null : name);
      this.#buttons.push(make("button", { value: name, title: tip, onclick }, icon(name), title(name)));
    }
    element("palette").append(...this.#buttons);
    for (const form of /** @type {(keyof typeof FORMS)[]} */ (Object.keys(FORMS))) {
      const button = make("button", { value: form, onclick: () => this.#hold(this.#held, form) }, FORMS[form]);
      this.#buttons.push(element("forms").appendChild(button));
    }
    desk.view.overlay.listener = {
      create: (figure) => this.#created(figure),
      change: (figure) => this.#moved(refOf(figure.id), keysOf(figure)),
      select: (id) => desk.focus.select(id === null ? null : refOf(id)),
      stop: () => this.#show(null),
    };
  }

  /** @param {string | null} name */
  take(name) {
    this.#hold(name ? { name } : null, this.#form);
  }

  /** Has a mask's ground drawn. @param {Ref} mask @param {keyof typeof FORMS} form */
  outline(mask, form) {
    this.#hold({ name: "mask", mask }, form);
  }

  /** @param {State} state */
  update({ lists, model }) {
    const { view, focus, catalogue } = this.#desk;
    element("tools").hidden = model !== "landscape" || element("editor").hidden;
    if (element("tools").hidden && this.#held) this.take(null);
    view.overlay.show(figuresOf(lists, catalogue));
    const mask = focus.entry?.list === "material" && find(lists, focus.entry)?.mask;
    view.overlay.select(mask ? idOf({ list: "mask", name: mask }) : focus.entry && idOf(focus.entry));
  }

  /** @param {{name: string, mask?: Ref} | null} held @param {keyof typeof FORMS} ground */
  #hold(held, ground) {
    const { view, store } = this.#desk;
    this.#form = ground;
    if (held && store.state) {
      const { form, across } = TOOLS[held.name];
      const scale = Math.sqrt(Math.max(...(store.state.extentM ?? [USUAL_MAP_M])) / USUAL_MAP_M);
      const widthM = across && rounded(clamp(across * scale, 2 * MIN_CELLS * (store.state.cellM ?? 0), MAX_WIDTH_M));
      const size = form === "line" ? { widthM } : { radiusM: widthM && widthM / 2 };
      const kind = held.name === "paint" ? "mask" : held.name;
      view.overlay.draw({ kind, form: form === "ground" ? ground : form, ...size });
    } else {
      view.overlay.draw(null);
    }
    this.#show(held);
  }

  /** @param {{name: string, mask?: Ref} | null} held */
  #show(held) {
    this.#held = held;
    element("forms").hidden = !held || TOOLS[held.name].form !== "ground";
    for (const button of this.#buttons) button.ariaPressed = String([held?.name, this.#form].includes(button.value));
  }

  /** What is drawn is kept even if it cannot be baked, so that it can be mended. @param {Omit<Figure, "id">} figure */
  #created(figure) {
    const { view, catalogue, create } = this.#desk;
    const [held, keys] = [this.#held, keysOf(figure)];
    if (!held) return;
    if (held.mask) return this.#moved(held.mask, { at: undefined, radius_m: undefined, polygon: undefined, ...keys });
    const { rise } = TOOLS[held.name];
    if (rise) {
      const ground = Math.max(0, ...figure.points.map((place) => view.heightAt(place) ?? 0));
      keys.height_m = Math.min(rounded(ground + Math.min(rise * Number(keys.width_m), MAX_RISE_M)), MAX_HEIGHT_M);
    }
    const added = (/** @type {Doc} */ doc) => {
      if (figure.kind !== "mask") return add(doc, "stage", held.name, { kind: held.name, ...keys }, catalogue);
      const mask = add(doc, "mask", "area", keys, catalogue);
      return held.name === "mask" ? mask : add(doc, "material", "paint", { mask: mask.name, colour: EARTHS.Earth }, catalogue);
    };
    return create(added);
  }

  /** @param {Ref} ref @param {Record<string, unknown>} keys */
  #moved(ref, keys) {
    const { store, attempt } = this.#desk;
    const change = (/** @type {Doc} */ doc, /** @type {State} */ state) =>
      find(doc.lists, ref) ? setKeys(doc, state, ref, keys) : `“${ref.name}” has been removed.`;
    return attempt(store.edit(change, { force: true }));
  }
}
