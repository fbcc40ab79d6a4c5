// The galaxy on the canvas. Only the planets round the camera are fetched.

import { call, latestOnly } from "../core/api.js";
import { element, field, make, toast } from "../core/dom.js";
import { add, distance, scale } from "../core/math.js";
import { drawNight } from "../core/sparks.js";
import { canvas, redraw } from "../core/stage.js";
import { drawBall } from "../world/air.js";
import { Bodies, REACH } from "./bodies.js";
import { Card } from "./card.js";
import { Flight } from "./flight.js";
import { Glow } from "./glow.js";
import { planetAt, showLabels, spotsOf } from "./labels.js";
import { PlanetList } from "./list.js";
import { isolated, readPlanet } from "./planet.js";

/** @typedef {import("../core/api.js").Planet} Planet */
/** @typedef {import("../core/math.js").Vec} Vec */

/** The camera may move this far before the planets round it are fetched again. */
const SLACK = 120;
/** How the camera stands while a planet is placed. */
const PLACING = { distance: 60, pitch: 0.7 };

export class GalaxyView {
  /** @param {(planet: Planet | null) => void} edit Opens the editor on a planet, or on a new one. */
  constructor(edit) {
    const gone = (/** @type {number} */ id) => {
      this.bodies.remove(id);
      if (this.card.planet?.id === id) this.card.show(null);
      return this.reload();
    };
    this.gone = gone;
    this.flight = new Flight();
    this.glow = new Glow();
    /** @type {Bodies} */
    this.bodies = new Bodies(gone);
    /** @type {Card} */
    this.card = new Card({
      saved: (planet) => {
        if (this.card.planet?.id === planet.id) this.visit(planet);
        return this.reload();
      },
      removed: gone,
      typed: (at) => this.flight.flyTo({ target: at }),
    });
    this.list = new PlanetList((planet) => this.choose(planet));
    this.count = 0;
    this.framed = false;
    /** Where the planets were last asked for. @type {Vec | null} */
    this.fetchedAt = null;
    this.fetching = false;
    /** @type {import("./labels.js").Spot[]} */
    this.spots = [];
    /** @type {Planet | undefined} */
    this.hovered = undefined;
    this.fetchNear = latestOnly(async (/** @type {Vec} */ at) => {
      this.fetching = true;
      this.bodies.fill(await call("POST", "galaxy/near", [at, REACH + SLACK]).finally(() => (this.fetching = false)));
      redraw();
    });
    element("new-planet").onclick = () => edit(null);
    element("edit-planet").onclick = async () => {
      const planet = await this.card.settle();
      if (planet) edit(planet);
    };
    element("move-planet").onclick = () => this.startMoving();
    element("stop-moving").onclick = () => this.stopMoving();
    addEventListener("keydown", ({ key }) => key === "Escape" && !element("galaxy").hidden && this.stopMoving());
    element("overview").onclick = () => {
      this.card.show(null);
      this.flight.flyTo(this.overview());
    };
  }

  overview() {
    return { target: [0, 0, 0], distance: 3.1 * this.glow.radius, yaw: 0, pitch: 0.85 };
  }

  async enter() {
    for (const id of ["galaxy", "labels", "levels"]) element(id).hidden = false;
    await Promise.all([this.reload(), this.reread()]);
    if (!this.framed && !this.card.planet) this.flight.pose = this.overview();
    this.framed = true;
  }

  leave() {
    for (const id of ["galaxy", "labels", "levels"]) element(id).hidden = true;
    canvas.style.cursor = "";
  }

  async reload() {
    const [{ count, sample }] = await Promise.all([call("GET", "galaxy"), this.list.refresh()]);
    this.count = count;
    this.glow.fill(sample);
    this.fetchedAt = null;
    element("count").textContent = `${count.toLocaleString("en")} ${count === 1 ? "planet" : "planets"}`;
    element("no-match").textContent =
      count > 0 ? "No planet has such a name." : "Make the first planet, or many with “landkiln galaxy 1000”.";
    redraw();
  }

  /** Brings the card up to date with what another page may have done. */
  async reread() {
    const shown = this.card.planet;
    if (!shown?.id) return;
    const stored = await readPlanet(shown.id);
    if (this.card.planet !== shown || JSON.stringify(stored) === JSON.stringify(shown)) return;
    if (stored) this.visit(stored);
    else toast(`${isolated(shown.name)} has been removed`);
    await (stored ? this.reload() : this.gone(shown.id));
  }

  /** Goes to a planet of the list or the canvas, which may be out of date. @param {Planet} planet */
  choose(planet) {
    this.visit(planet);
    return this.reread();
  }

  /** Goes to a planet whose recipe has been saved. @param {number} id */
  async revisit(id) {
    this.bodies.forget(id);
    const planet = await readPlanet(id);
    if (planet) {
      toast(`Saved ${isolated(planet.name)}`);
      this.visit(planet);
    }
    await this.reload();
  }

  /** @param {Planet} planet */
  visit(planet) {
    this.card.show(planet);
    // It arrives with the galaxy's middle over the planet's shoulder.
    const yaw = Math.atan2(planet.at[0], planet.at[2]) - 0.26;
    this.flight.flyTo({ target: planet.at, distance: 4.6 * planet.radius, yaw, pitch: 0.14 });
  }

  /** Offers a new planet, at a free place by the camera. @param {import("../core/api.js").Draft} draft @param {number[]} tint */
  async offer(draft, tint) {
    let at = this.flight.pose.target;
    while ((await call("POST", "galaxy/near", [at, 6])).length > 0) at = add(at, this.flight.camera().right, 7);
    this.card.show({ id: 0, name: "", at, radius: 1, tint }, draft);
    this.startMoving();
    field("name").focus();
  }

  startMoving() {
    this.card.startMoving();
    const planet = this.card.entered();
    if (planet) this.flight.flyTo({ target: planet.at, ...PLACING });
  }

  stopMoving() {
    const { planet, moving } = this.card;
    if (!moving) return;
    this.card.stopMoving();
    this.point(null);
    if (planet?.id) this.visit(planet);
    element("move-planet").focus();
  }

  /** Draws a frame, and says whether more is on its way. */
  paint() {
    const { flight, bodies, card } = this;
    flight.advance();
    const camera = flight.camera();
    if (!this.fetchedAt || distance(this.fetchedAt, camera.eye) > SLACK) this.fetchNear((this.fetchedAt = camera.eye));
    drawNight(camera);
    this.glow.draw(camera);
    bodies.draw(camera, !flight.trip);
    const ghost = card.moving || card.planet?.id === 0 ? card.entered() : null;
    if (ghost) drawBall(camera, ghost.at, ghost.radius, [1, 0.7, 0.3], scale(ghost.tint, 1 / 255));
    this.spots = spotsOf(camera, bodies.planets);
    const ghosts = ghost ? spotsOf(camera, [{ ...ghost, id: 0, name: ghost.name || "New planet" }]) : [];
    showLabels([...ghosts, ...this.spots], [0, card.planet?.id, this.hovered?.id]);
    const { full, reduced, sphere, dot } = bodies.counts;
    const counts = {
      full,
      reduced,
      spheres: sphere,
      dots: dot,
      "not drawn": Math.max(this.count - full - reduced - sphere - dot, 0),
    };
    element("levels").replaceChildren(
      ...Object.entries(counts).map(([name, count]) =>
        make("span", {}, make("b", {}, count.toLocaleString("en")), ` ${name} `),
      ),
    );
    if (flight.trip) redraw();
    return bodies.wanting || this.fetching;
  }

  /** @param {number} x @param {number} y */
  turn(x, y) {
    this.flight.turn(x, y);
  }

  /** @param {number} x @param {number} y */
  slide(x, y) {
    this.flight.slide(x, y);
  }

  /** Toward the planet that it circles, or else toward the cursor. @param {number} factor @param {number[] | null} at */
  zoom(factor, at) {
    const [{ planet }, { target }] = [this.card, this.flight.pose];
    const circling = planet && distance(planet.at, target) < planet.radius;
    this.flight.zoom(factor, circling ? 1.5 * planet.radius : 3, circling || !at ? target : this.flight.pointAt(at));
  }

  /** @param {number[] | null} at */
  point(at) {
    const hovered = at && !this.card.placing ? planetAt(this.spots, at) : undefined;
    if (hovered !== this.hovered) redraw();
    this.hovered = hovered;
    canvas.style.cursor = this.card.placing ? "crosshair" : hovered ? "pointer" : "";
  }

  /** @param {number[]} at */
  click(at) {
    const planet = planetAt(this.spots, at);
    if (this.card.placing) this.card.place(this.flight.pointAt(at));
    else if (planet && planet.id !== this.card.planet?.id) this.choose(planet);
  }
}
