// What each tool draws.

/**
 * @typedef {object} Tool
 * @property {string} tip
 * @property {import("../../world/drawing/figure.js").Figure["form"] | "ground"} form Ground is a circle or an outline.
 * @property {number} [across] How wide it is at first on a map of 4 km, in metres.
 * @property {number} [rise] How far it stands above its ground at first, for each metre across.
 * @property {boolean} [rare] Whether it is left out of the palette.
 */

/** @type {Record<string, Tool>} */
export const TOOLS = {
  ridge: { tip: "A range of mountains along a line", form: "line", across: 1600, rise: 0.4 },
  peak: { tip: "One mountain", form: "circle", across: 1200, rise: 0.35 },
  river: { tip: "A river along a line, from its higher end", form: "line", across: 200 },
  lake: { tip: "A lake", form: "ground", across: 600 },
  sea: { tip: "Sink the land, for a bay or a strait", form: "ground", across: 1000 },
  land: { tip: "Raise land out of the sea", form: "ground", across: 1000 },
  road: { tip: "A road, which finds its own way between your points", form: "line" },
  pad: { tip: "Level, bare ground to build on", form: "ground", across: 300 },
  town: { tip: "A town or a village", form: "point" },
  paint: { tip: "Cover an area with a material", form: "ground", across: 400 },
  volcano: { tip: "A volcano", form: "circle", across: 2500, rare: true },
  mask: { tip: "A mask", form: "ground", across: 600, rare: true },
};
