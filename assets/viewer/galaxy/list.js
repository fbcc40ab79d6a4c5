// The searchable list of every planet. It is one stop for the Tab key, and arrows move within it.

import { call } from "../core/api.js";
import { element, field, make, swatch } from "../core/dom.js";

/** @typedef {import("../core/api.js").Planet} Planet */

export class PlanetList {
  #rows = element("planets");
  #choose;
  /** The last search: its text, and its first page. @type {{text: string, first: Promise<Planet[]>}} */
  #search = { text: "", first: Promise.resolve([]) };
  /** Asks for more rows when the last comes into view. */
  #end = new IntersectionObserver((entries) => entries.some((entry) => entry.isIntersecting) && this.#extend());

  /** @param {(planet: Planet) => void} choose */
  constructor(choose) {
    this.#choose = choose;
    element("search").oninput = () => this.refresh();
    element("search").onkeydown = (event) => {
      if (event.isComposing) return;
      if (event.key === "Enter") this.#chooseFirst();
      if (event.key === "ArrowDown") this.#focus(event, this.#rows.firstElementChild);
    };
    this.#rows.onkeydown = (event) => {
      const row = /** @type {Element} */ (event.target);
      if (event.key === "ArrowDown") this.#focus(event, row.nextElementSibling);
      if (event.key === "ArrowUp") this.#focus(event, row.previousElementSibling ?? element("search"));
    };
    this.#rows.addEventListener("focusin", ({ target }) => {
      this.#rows.querySelector("[tabindex='0']")?.setAttribute("tabindex", "-1");
      /** @type {HTMLElement} */ (target).tabIndex = 0;
    });
  }

  /** Searches again, from the top. */
  async refresh() {
    const text = field("search").value.trim().normalize();
    const search = (this.#search = { text, first: call("POST", "galaxy/search", [text, 0]) });
    this.#end.disconnect();
    const found = await search.first;
    if (search !== this.#search) return;
    this.#rows.replaceChildren();
    this.#rows.scrollTop = 0;
    this.#append(found);
    this.#rows.firstElementChild?.setAttribute("tabindex", "0");
    element("no-match").hidden = found.length > 0;
  }

  async #extend() {
    const search = this.#search;
    this.#end.disconnect();
    const found = await call("POST", "galaxy/search", [search.text, this.#rows.children.length]);
    if (search === this.#search) this.#append(found);
  }

  /** @param {Planet[]} planets */
  #append(planets) {
    const rows = planets.map((planet) => {
      const name = make("span", { dir: "auto" }, planet.name);
      return make("button", { tabIndex: -1, onclick: () => this.#choose(planet) }, swatch(planet.tint), name);
    });
    this.#rows.append(...rows);
    if (rows.length > 0) this.#end.observe(rows[rows.length - 1]);
  }

  /** The best match of what has been typed, which the rows may not show yet. */
  async #chooseFirst() {
    const { text, first } = this.#search;
    const [best] = await first;
    if (best && text === this.#search.text) this.#choose(best);
  }

  /** @param {KeyboardEvent} event @param {Element | null} next */
  #focus(event, next) {
    event.preventDefault();
    if (next instanceof HTMLElement) next.focus();
  }
}
