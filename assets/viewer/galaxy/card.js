// The card that names and places a planet: a new one, or the one that was flown to.

import { call } from "../core/api.js";
import { element, field, toast } from "../core/dom.js";
import { redraw } from "../core/stage.js";
import { isolated, readPlanet } from "./planet.js";

/** @typedef {import("../core/api.js").Planet} Planet */
/** @typedef {import("../core/api.js").Draft} Draft */
/** @typedef {import("../core/math.js").Vec} Vec */

/**
 * @typedef {object} Listener
 * @property {(planet: Planet) => void} saved Told once it is on the disk.
 * @property {(id: number) => void} removed
 * @property {(at: Vec) => void} typed Told of coordinates as they are typed.
 */

const AXES = ["x", "y", "z"];

const form = () => /** @type {HTMLFormElement} */ (element("card"));
/** A field's default value is the stored one. @type {(id: string) => boolean} */
const isEdited = (id) => field(id).value !== field(id).defaultValue;
/** @type {(coordinate: number) => string} */
const rounded = (coordinate) => String(Number(coordinate.toFixed(2)));

export class Card {
  /** As it is stored; a new one has id 0. @type {Planet | null} */
  planet = null;
  /** The recipe of a new one. @type {Draft | null} */
  #draft = null;
  /** Whether a click in space sets the place. */
  placing = false;
  #listener;

  /** @param {Listener} listener */
  constructor(listener) {
    this.#listener = listener;
    form().oninput = ({ target }) => {
      const planet = this.entered();
      const isPlace = AXES.some((axis) => field(axis) === target);
      if (planet && isPlace && AXES.every((axis) => field(axis).validity.valid)) listener.typed(planet.at);
      this.#update();
    };
    form().onsubmit = (event) => {
      event.preventDefault();
      return this.save();
    };
    element("remove-planet").onclick = () => this.#remove();
    element("close-card").onclick = () => this.show(null);
  }

  /** What was typed for the same planet stays. @param {Planet | null} planet @param {Draft | null} draft */
  show(planet, draft = null) {
    const isSame = planet?.id === this.planet?.id && !draft;
    this.planet = planet;
    this.#draft = draft;
    this.placing &&= isSame;
    if (planet) {
      const place = AXES.map((axis, index) => [axis, rounded(planet.at[index])]);
      for (const [id, stored] of [["name", planet.name], ["radius", String(planet.radius)], ...place]) {
        const value = isSame && isEdited(id) ? field(id).value : stored;
        field(id).defaultValue = stored;
        if (field(id).value !== value) field(id).value = value;
      }
    }
    this.#update();
  }

  startMoving() {
    this.placing = true;
    this.#update();
  }

  /** A stored planet goes back to where it is. */
  stopMoving() {
    if (this.planet?.id) this.place(this.planet.at);
    this.placing = false;
    this.#update();
  }

  /** Whether a place is being chosen, by a click or by typing. */
  get moving() {
    return this.placing || (Boolean(this.planet?.id) && AXES.some(isEdited));
  }

  /** @param {Vec} at */
  place(at) {
    AXES.forEach((axis, index) => (field(axis).value = rounded(at[index])));
    redraw();
  }

  /** The planet as the card has it now. @returns {Planet | null} */
  entered() {
    return this.planet && { ...this.planet, ...this.#changes(this.planet) };
  }

  /** Saves what was typed, if anything was. Null if the card holds what cannot be saved. */
  async settle() {
    return [...AXES, "name", "radius"].some(isEdited) ? this.save() : this.planet;
  }

  /** Sends only what was changed here, so that it undoes nothing that was done elsewhere. */
  async save() {
    const { planet } = this;
    if (!planet || field("save-planet").disabled || !form().reportValidity()) return null;
    const [changes, whole] = [this.#changes(planet), this.entered()];
    field("save-planet").disabled = true;
    const saving = planet.id
      ? call("PATCH", `planets/${planet.id}`, changes)
      : call("POST", "planets", { planet: whole, draft: this.#draft }).then((id) => ({ ...whole, id }));
    /** @type {Planet} */
    const saved = await saving.finally(() => (field("save-planet").disabled = false));
    toast(`Saved ${isolated(saved.name)}`);
    if (this.planet?.id === planet.id) {
      this.placing = false;
      form().reset();
      this.show(saved);
    }
    this.#listener.saved(saved);
    return saved;
  }

  /** @param {Planet} stored @returns {Partial<Planet>} */
  #changes(stored) {
    /** @type {(id: string, otherwise: number) => number} */
    const number = (id, otherwise) => (isEdited(id) && field(id).validity.valid ? field(id).valueAsNumber : otherwise);
    return {
      ...(isEdited("name") && { name: field("name").value.trim().normalize() }),
      ...(isEdited("radius") && { radius: number("radius", stored.radius) }),
      ...(AXES.some(isEdited) && { at: AXES.map((axis, index) => number(axis, stored.at[index])) }),
    };
  }

  async #remove() {
    const { planet } = this;
    if (!planet || !confirm(`Remove ${isolated(planet.name)} from the galaxy?`)) return;
    // Another page may have removed it first.
    if (await readPlanet(planet.id)) await call("DELETE", `planets/${planet.id}`);
    toast(`Removed ${isolated(planet.name)}`);
    this.#listener.removed(planet.id);
  }

  #update() {
    const isStored = Boolean(this.planet?.id);
    form().hidden = !this.planet;
    element("placing").hidden = !this.placing;
    element("move-planet").hidden = this.moving;
    element("stop-moving").hidden = !(isStored && this.moving);
    for (const id of ["edit-planet", "remove-planet"]) element(id).hidden = !isStored || this.moving;
    redraw();
  }
}
