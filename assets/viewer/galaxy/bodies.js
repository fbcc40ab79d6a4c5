// The planets round the camera, each drawn at one of five levels by its distance.

import { call } from "../core/api.js";
import { toast } from "../core/dom.js";
import { distance, mix, scale } from "../core/math.js";
import { Sparks } from "../core/sparks.js";
import { gl, inSoftware, redraw } from "../core/stage.js";
import { drawBall } from "../world/air.js";
import { Ground } from "../world/ground.js";
import { Shape } from "../world/shape.js";
import { readPlanet } from "./planet.js";

/** @typedef {import("../core/api.js").Planet} Planet */
/** @typedef {import("../core/camera.js").Camera} Camera */
/** @typedef {"full" | "reduced" | "sphere" | "dot" | "hidden"} Level */

/** The distances at which each level ends, in the planet's own radii. */
const [FULL, REDUCED, SPHERE] = [12, 70, 200];
/** Past this distance a planet is not drawn. */
export const REACH = 1500;
/** The width of the maps that are baked for a planet. */
const SIDES = inSoftware ? { reduced: 128, full: 1024 } : { reduced: 256, full: 2048 };
const MOST_BAKED = 48;

/** @type {(planet: Planet, far: number) => Level} */
function levelOf({ radius }, far) {
  if (far > REACH) return "hidden";
  return far < FULL * radius ? "full" : far < REDUCED * radius ? "reduced" : far < SPHERE * radius ? "sphere" : "dot";
}

export class Bodies {
  /** @param {(id: number) => void} gone Told of a planet that turns out to have been removed. */
  constructor(gone) {
    this.gone = gone;
    /** @type {Planet[]} */
    this.planets = [];
    this.dots = new Sparks("DOTS");
    /** By id and level, the last used last. Null if it cannot be baked. @type {Map<string, Ground | null>} */
    this.baked = new Map();
    /** The bake on its way, and whether its planet has changed since. @type {{id: number, stale: boolean} | null} */
    this.baking = null;
    /** Whether a bake or a tile that the last frame wanted is on its way. */
    this.wanting = false;
    /** How many planets the last frame had at each level. @type {Record<Level, number>} */
    this.counts = { full: 0, reduced: 0, sphere: 0, dot: 0, hidden: 0 };
  }

  /** @param {Planet[]} planets */
  fill(planets) {
    this.planets = planets;
    this.dots.fill(
      planets.map(({ at, tint, radius }) => ({
        at,
        colour: mix(scale(tint, 1 / Math.max(...tint, 1)), [1, 1, 1], 0.15),
        size: radius,
      })),
    );
  }

  /** Drops what was baked for a planet. @param {number} id */
  forget(id) {
    for (const level of Object.keys(SIDES)) this.drop(`${id} ${level}`);
    if (this.baking?.id === id) this.baking.stale = true;
  }

  /** @param {number} id */
  remove(id) {
    this.forget(id);
    this.fill(this.planets.filter((planet) => planet.id !== id));
  }

  /** @param {string} key */
  drop(key) {
    this.baked.get(key)?.tiles.dispose();
    this.baked.delete(key);
  }

  /** @param {Planet} planet @param {"full" | "reduced"} level */
  async bake({ id }, level) {
    const baking = (this.baking = { id, stale: false });
    /** @type {import("../core/api.js").World | null | undefined} */
    const world = await call("POST", `planets/${id}/bake`, SIDES[level]).catch((error) => this.explain(id, error));
    // Null means that another page's bake stopped this one, which can be asked for again.
    if (world !== null && !baking.stale) this.baked.set(`${id} ${level}`, world ? new Ground(new Shape(world)) : null);
    if (this.baked.size > MOST_BAKED) this.drop([...this.baked.keys()][0]);
    this.baking = null;
    redraw();
  }

  /** A bake that failed is no news if its planet has been removed. @param {number} id @param {Error} error */
  async explain(id, error) {
    if ((await readPlanet(id).catch(() => undefined)) === null) this.gone(id);
    else toast(error);
  }

  /**
   * The ground of a planet at a level, with its patches chosen, once it is baked and its first tiles are here.
   * @param {Camera} camera @param {Planet} planet @param {"full" | "reduced"} level @param {boolean} mayBake
   */
  ground(camera, planet, level, mayBake) {
    const key = `${planet.id} ${level}`;
    if (this.baked.get(key)?.tiles.gone) this.drop(key);
    const ground = this.baked.get(key);
    if (ground === undefined && mayBake && !this.baking) this.bake(planet, level);
    this.wanting ||= ground === undefined;
    if (!ground) return null;
    this.baked.delete(key);
    this.baked.set(key, ground);
    ground.shape = new Shape(ground.world, planet.at, planet.radius);
    ground.choose(camera, ground.tiles.layer("map") ?? ground.world.layers[0]);
    this.wanting ||= ground.tiles.wanting;
    return ground.patches.length > 0 && ground.patches.every((patch) => patch.colours) ? ground : null;
  }

  /** @param {Camera} camera @param {boolean} resting Planets that a flight only passes are not worth a bake. */
  draw(camera, resting) {
    this.dots.draw(camera, { span: [SPHERE, REACH] });
    this.counts = { full: 0, reduced: 0, sphere: 0, dot: 0, hidden: 0 };
    this.wanting = false;
    const shaped = [];
    for (const planet of this.planets) {
      const far = distance(planet.at, camera.eye);
      const level = levelOf(planet, far);
      this.counts[level]++;
      if (level !== "dot" && level !== "hidden" && far > planet.radius && camera.sees(planet.at, 1.2 * planet.radius))
        shaped.push({ planet, far, level });
    }
    // Bakes are asked for from near to far, and the drawing goes from far to near. A level stands in until the next is ready.
    const grounds = shaped
      .sort((a, b) => a.far - b.far)
      .map(({ planet, level }, rank) => {
        const reduced =
          level === "sphere" || rank >= MOST_BAKED / 2 ? null : this.ground(camera, planet, "reduced", resting);
        return (level === "full" && rank < 3 && this.ground(camera, planet, "full", resting)) || reduced;
      });
    for (const [rank, { planet }] of [...shaped.entries()].reverse()) {
      const [ground, tint] = [grounds[rank], scale(planet.tint, 1 / 255)];
      if (ground) {
        const [, , depth] = camera.project(planet.at);
        camera.depths = [Math.max(depth - 1.3 * planet.radius, 0.01), Math.abs(depth) + 1.3 * planet.radius];
        gl.clear(gl.DEPTH_BUFFER_BIT);
        ground.draw(camera, { words: ["SCENIC"], uniforms: { sun: camera.sun(), unlit: 0.3 } });
        drawBall(camera, planet.at, planet.radius, ground.world.air);
      } else {
        drawBall(camera, planet.at, planet.radius, scale(tint, 0.8), tint);
      }
    }
  }
}
