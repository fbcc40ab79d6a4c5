// The names beside the nearest planets, and which planet is at a place on the canvas.

import { element, make } from "../core/dom.js";
import { distance } from "../core/math.js";
import { REACH } from "./bodies.js";

/** @typedef {import("../core/api.js").Planet} Planet */
/** @typedef {{planet: Planet, x: number, y: number, far: number, pixels: number}} Spot */

const MOST_LABELS = 12;
/** How far a mouse and a finger may miss a planet's centre, in CSS pixels. */
const AIM = { fine: 7, coarse: 20 };

/** Where each planet in view is on the canvas, nearest first. @type {(camera: import("../core/camera.js").Camera, planets: Planet[]) => Spot[]} */
export function spotsOf(camera, planets) {
  const spots = planets
    .filter((planet) => camera.sees(planet.at, planet.radius))
    .map((planet) => {
      const [[x, y, depth], far] = [camera.project(planet.at), distance(planet.at, camera.eye)];
      return { planet, x, y, far, pixels: (planet.radius * camera.focal) / Math.sqrt(depth ** 2 - planet.radius ** 2) };
    });
  return spots.filter((spot) => spot.far < REACH && spot.pixels > 0).sort((a, b) => a.far - b.far);
}

/** The planet under a place, or else the one that it misses least. @type {(spots: Spot[], at: number[]) => Planet | undefined} */
export function planetAt(spots, [x, y]) {
  const miss = (/** @type {Spot} */ spot) => Math.hypot(spot.x - x, spot.y - y);
  const aim = matchMedia("(pointer: coarse)").matches ? AIM.coarse : AIM.fine;
  const near = spots.filter((spot) => miss(spot) < Math.max(spot.pixels, aim));
  return (near.find((spot) => miss(spot) < spot.pixels) ?? near.sort((a, b) => miss(a) - miss(b))[0])?.planet;
}

/** Names the nearest planets that are not hidden and do not crowd one another, and any in `chosen`. @type {(spots: Spot[], chosen: (number | undefined)[]) => void} */
export function showLabels(spots, chosen) {
  const shown = spots.filter((spot) => chosen.includes(spot.planet.id));
  for (const spot of spots.slice(0, 10 * MOST_LABELS)) {
    const crowded = shown.some((other) => Math.abs(other.x - spot.x) < 130 && Math.abs(other.y - spot.y) < 34);
    const covered = spots
      .slice(0, 5)
      .some((other) => other !== spot && Math.hypot(other.x - spot.x, other.y - spot.y) < other.pixels + 45);
    if (shown.length < MOST_LABELS && !crowded && !covered) shown.push(spot);
  }
  const labels = shown
    .filter((spot) => spot.pixels < 120)
    .map(({ planet, x, y, pixels }) => {
      const label = make("span", { dir: "auto", className: chosen.includes(planet.id) ? "chosen" : "" }, planet.name);
      label.style.translate = `calc(${Math.round(x)}px - 50%) ${Math.round(y + 1.1 * pixels + 5)}px`;
      return label;
    });
  element("labels").replaceChildren(...labels);
}
