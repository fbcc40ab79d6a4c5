// Line drawings for buttons, each 24 units square.

const SVG = "http://www.w3.org/2000/svg";

/** @type {Record<string, string>} */
const PATHS = {
  ridge: "M2 19 7 9l3 5 4-9 4 8 2-2 2 8z",
  peak: "M3 20 12 4l9 16zM8.5 10.5l3.5 2.5 3.5-2.5",
  volcano: "M3 20 9 9h6l6 11zM12 6V3M8.5 6 7 4M15.5 6 17 4",
  river: "M6 3c8 3-5 9 3 12 3 1 3 4 2 6M12 3c7 4-3 8 3 10 4 2 4 5 3 8",
  lake: "M4 12c0-5 5-7 9-6s8 1 7 6-5 7-9 6-7-1-7-6zM9 12.5q1.5-2 3 0t3 0",
  sea: "M3 7q2.25-3 4.5 0T12 7t4.5 0T21 7M3 12.5q2.25-3 4.5 0t4.5 0 4.5 0 4.5 0M3 18q2.25-3 4.5 0t4.5 0 4.5 0 4.5 0",
  land: "M5 15c2-10 6-10 8-5 3-3 5 1 6 5zM2 19.5q2.5-2.5 5 0t5 0 5 0 5 0",
  road: "M9 3 4 21M15 3l5 18M12 4v3M12 10.5v3M12 17v4",
  pad: "M2 19l5-8h10l5 8M7 7h10M7 5.5v3M17 5.5v3",
  town: "M3 20v-8l4.5-4 4.5 4v8zM12 20h9V8l-4-4-4 4v2M7.5 20v-4",
  paint: "M20 4 11 13M10 13c-5 0-2 5-6 7 6 1 9-2 8-5z",
  mask: "M12 4a8 8 0 1 0 0 16 8 8 0 0 0 0-16v16M12 9l6-2M12 13l8-2.5M12 17l7.5-2.5",
  scatter: "M7 4l3 6H4zM17 7l3 6h-6zM10 14l3 6H7z",
  stage: "M12 4l9 5-9 5-9-5zM3 14l9 5 9-5",
  undo: "M9 5 4 10l5 5M4 10h10a5 5 0 0 1 0 10h-3",
  redo: "M15 5l5 5-5 5M20 10H10a5 5 0 0 0 0 10h3",
  reset: "M4 4v5h5M4.5 9A8 8 0 1 1 4 13",
  up: "M6 15l6-6 6 6",
  down: "M6 9l6 6 6-6",
  less: "M6 12h12",
  more: "M6 12h12M12 6v12",
  close: "M6 6l12 12M18 6 6 18",
  eye: "M2 12c5-9 15-9 20 0-5 9-15 9-20 0zM12 9a3 3 0 1 0 0 6 3 3 0 0 0 0-6",
  camera: "M3 8h4l2-3h6l2 3h4v11H3zM12 10a3 3 0 1 0 0 6 3 3 0 0 0 0-6",
  dice: "M7 4h10a3 3 0 0 1 3 3v10a3 3 0 0 1-3 3H7a3 3 0 0 1-3-3V7a3 3 0 0 1 3-3M8.5 8.5h.5M12 12h.5M15.5 15.5h.5",
};

/** @param {string} name One that has no drawing gets that of a stage. */
export function icon(name) {
  const [drawing, path] = ["svg", "path"].map((tag) => document.createElementNS(SVG, tag));
  drawing.setAttribute("viewBox", "0 0 24 24");
  drawing.classList.add("icon");
  drawing.ariaHidden = "true";
  drawing.setAttribute("data-icon", name);
  path.setAttribute("d", PATHS[name] ?? PATHS.stage);
  drawing.append(path);
  return drawing;
}

/** A button that shows only a drawing. @param {string} name @param {string} title @param {() => unknown} onclick */
export function iconButton(name, title, onclick) {
  const button = Object.assign(document.createElement("button"), { type: "button", title, ariaLabel: title, onclick });
  button.className = "quiet";
  button.append(icon(name));
  return button;
}
