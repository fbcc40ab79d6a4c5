// The three tabs, and the ways from one to another.

import { call } from "./core/api.js";
import { download, element } from "./core/dom.js";
import { listen } from "./core/gestures.js";
import { canvas, drawNow, setPainter } from "./core/stage.js";
import { Editor } from "./editor/editor.js";
import { icon } from "./editor/icons.js";
import { GalaxyView } from "./galaxy/view.js";
import { WorldView } from "./world/view.js";

/** The tab that a reload comes back to. */
const LAST_TAB = "landkiln-tab";

/** @type {[import("./editor/editor.js").Start, import("./editor/draft/types.js").Catalogue]} */
const [start, catalogue] = await Promise.all([call("GET", "start"), call("GET", "drafts/catalogue")]);

const world = new WorldView("scenic");
const editor = new Editor(start, catalogue, (draft, tint, planet) => {
  open("galaxy");
  return planet ? galaxy.revisit(planet.id) : galaxy.offer(draft, tint);
});
const galaxy = new GalaxyView((planet) => {
  editor.openPlanet(planet?.id ?? null);
  open("editor");
});

const TABS = { world, editor, galaxy };
/** @type {keyof typeof TABS} */
let current = start.galaxy ? "galaxy" : start.world ? "world" : "editor";
const last = sessionStorage.getItem(LAST_TAB);
if (last === "editor" || last === "galaxy") current = last;
const view = () => (current === "editor" ? editor.view : TABS[current]);

/** @param {keyof typeof TABS} name */
function open(name) {
  TABS[current].leave();
  element(`tab-${current}`).ariaCurrent = null;
  current = name;
  sessionStorage.setItem(LAST_TAB, name);
  element(`tab-${name}`).ariaCurrent = "page";
  TABS[name].enter();
  setPainter(() => view().paint());
}

for (const name of /** @type {(keyof typeof TABS)[]} */ (Object.keys(TABS)))
  element(`tab-${name}`).onclick = () => open(name);
element("picture").prepend(icon("camera"));
element("picture").onclick = () => {
  drawNow();
  canvas.toBlob((picture) => picture && download(`landkiln-${current}.png`, picture));
};
if (start.title) document.title = `${start.title} · Landkiln`;
if (start.world) {
  const { size, cellM, seed, globe } = start.world;
  const km = (size[0] * cellM[0]) / (globe ? Math.PI : 1) / 1000;
  element("tab-world").hidden = false;
  element("about").textContent =
    `${start.title} · ${size.join(" × ")} · ${km.toLocaleString("en", { maximumSignificantDigits: 3 })} km across · seed ${seed}`;
  world.show(start.world);
}
element("tabs").hidden = false;
listen(view);
open(current);
