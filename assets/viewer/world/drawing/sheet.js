// The SVG over the canvas on which figures are drawn. It takes no events, so the canvas gets them all.

import { figure as inFigures } from "../../core/dom.js";
import { canvas } from "../../core/stage.js";
import { band, ring } from "./figure.js";

/** @typedef {import("./figure.js").Drawn & Partial<import("./figure.js").Figure>} Shown */
/** @typedef {import("./drape.js").Drape} Drape */
/** @typedef {{role: string, place: number[], chosen?: boolean}} Mark */

/** @type {Record<string, string>} */
const COLOURS = {
  ridge: "#ff9f5a",
  peak: "#ff9f5a",
  land: "#b6f07a",
  sea: "#6ea8ff",
  river: "#5fd4ff",
  lake: "#5fd4ff",
  road: "#ffe066",
  pad: "#f4f0e6",
  town: "#ff7a8a",
  mask: "#f08cff",
  stamp: "#c7a8ff",
};
const OTHER_COLOUR = "#c3cde0";
/** From a place to its label, in pixels. A point's goes below, clear of that of any ground it stands on. */
const [LABEL_ABOVE, LABEL_BELOW] = [-13, 21];

/** @type {(tag: string, attributes: Record<string, string | number>, ...children: (Node | string)[]) => SVGElement} */
function svg(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

const sheet = svg("svg", { id: "figures", "aria-hidden": "true" });
canvas.after(sheet);

/** @type {(pixels: number[][], closed: boolean) => string} */
const path = (pixels, closed) =>
  `M${pixels.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}${closed ? "Z" : ""}`;

/** The pixels of a figure's line or edge. @type {(figure: Shown, drape: Drape) => number[][]} */
export function outlineOf({ form, points, radiusM = 0 }, drape) {
  if (!points.some((place) => drape.faces(place)) && drape.shape.world.globe) return [];
  return drape.line(form === "circle" ? ring(points[0], radiusM) : points, form !== "line");
}

/** One figure. With `marks` it is the one being worked on. @type {(figure: Shown, outline: number[][], drape: Drape, marks?: Mark[]) => SVGElement} */
export function drawFigure(figure, outline, drape, marks) {
  const { id = "", form, kind, points, label = "", muted, widthM, radiusM } = figure;
  const colour = figure.colour ?? (Object.hasOwn(COLOURS, kind) ? COLOURS[kind] : OTHER_COLOUR);
  const classes = [form, marks ? "selected" : "", muted ? "muted" : ""];
  const group = svg("g", { "data-id": id, class: classes.join(" "), color: colour });
  if (outline.length === 0) return group;
  if (marks && form === "line" && widthM) {
    const pieces = band(points, widthM).map((corners) => path(drape.line(corners, true), true));
    group.append(svg("path", { class: "band", d: pieces.join("") }));
  }
  const middle = form === "line" ? outline[outline.length >> 1] : drape.pixel(centreOf(points));
  const d = path(outline, form !== "line");
  if (form !== "point") group.append(svg("path", { class: "casing", d }), svg("path", { class: "edge", d }));
  else if (drape.faces(points[0])) group.append(svg("circle", { class: "pin", cx: middle[0], cy: middle[1], r: 6 }));
  // A figure with a handle for its size has its label there.
  if (label && drape.faces(centreOf(points)) && !marks?.some(({ role }) => role === "size"))
    group.append(svg("text", { x: middle[0], y: middle[1] + (form === "point" ? LABEL_BELOW : LABEL_ABOVE) }, label));
  for (const { role, place, chosen } of marks ?? []) {
    const [x, y] = drape.pixel(place);
    const r = role === "add" ? 4.5 : 6;
    group.append(svg("circle", { class: `handle${chosen ? " chosen" : ""}`, "data-role": role, cx: x, cy: y, r }));
    const size = form === "circle" ? `radius ${inFigures(radiusM ?? 0)} m` : `${inFigures(widthM ?? 0)} m wide`;
    if (role === "size") group.append(svg("text", { x, y: y + LABEL_ABOVE }, label ? `${label}, ${size}` : size));
  }
  return group;
}

/** @type {(points: number[][]) => number[]} */
export const centreOf = (points) => [0, 1].map((axis) => points.reduce((sum, at) => sum + at[axis], 0) / points.length);

/** Replaces all that is drawn. @param {SVGElement[]} groups */
export function showOnSheet(groups) {
  sheet.replaceChildren(...groups);
  if (groups.length === 0) return;
  const { left, top, width, height } = canvas.getBoundingClientRect();
  Object.assign(sheet.style, { left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${height}px` });
}
