// The few keys that matter most, in plain words.

/** @import { State } from "./draft/types.js" */
/** @typedef {(state: State) => boolean} When */

/** @type {When} */
const grown = ({ flags }) => !flags.includes("--from");
/** @type {(...outlines: string[]) => When} */
const outlined =
  (...outlines) =>
  ({ flags, values }) =>
    !flags && outlines.includes(values["coast.outline"] ?? "ising");
/** @type {When} */
const lattice = ({ model }) => model !== "landscape";

/** A key, its name, its help, and when it counts if that is not whenever the recipe has it. @type {[string, string, string, When?][]} */
const ESSENTIALS = [
  ["planet.variant", "Kind of planet", "Its colours. Settings that you have not changed follow it.", lattice],
  ["world.extent_m", "Width of the map", "The ground from one side to the other.", grown],
  ["ising.land_fraction", "Land fraction", "How much of the map is land, and not sea.", outlined("ising", "mainland")],
  ["plates.land_fraction", "Land fraction", "How much of the map is land, and not sea.", outlined("plates")],
  ["planet.ocean", "Ocean", "How much of the globe is sea, and not land.", grown],
  ["stream_power.peak_m", "Peak height", "About how high the highest mountains stand.", grown],
  ["mountains.peak_m", "Peak height", "About how high the highest mountains stand.", grown],
  ["stream_power.ranges", "Mountain cover", "How much of the land is mountains and hills, and not plains.", grown],
  ["mountains.ranges", "Mountain cover", "How wide the belts of mountains are.", grown],
  ["coast.roughness", "Ragged coast", "More gives more bays, capes and islets.", (state) => grown(state) && state.values["coast.outline"] !== "none"],
  ["climate.wetness", "Rainfall", "Less gives desert, and more gives forest and larger rivers."],
  ["planet.life", "Plants", "How much of the land that suits them is green."],
  ["craters.density", "Craters", "How crowded they are."],
  ["lakes.basins", "Lakes", "How many basins are sunk into the valleys.", grown],
  ["towns.count", "Towns", "How many are placed for you. You can draw more."],
  ["lattice.water", "Water level", "Higher floods more of the land."],
  ["noise.frequency", "Hills across", "More gives more and smaller hills.", lattice],
];

/** Other words that someone may look for a table by. @type {Record<string, string>} */
export const ALSO_CALLED = {
  stream_power: "mountains hills terrain erosion",
  ising: "islands coast outline",
  droplets: "erosion",
  gray_scott: "vegetation",
  trees: "forest woods",
  towns: "villages cities",
  climate: "weather snow",
  shade: "sun light shadow",
};

/** Those that count for this recipe. @param {State} state */
export const essentialsOf = (state) =>
  ESSENTIALS.filter(([key, , , when]) => key in state.values && (when?.(state) ?? true)).map(([key, label, help]) => ({
    key,
    label,
    help,
  }));
