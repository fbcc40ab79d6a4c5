// The buttons that save a draft: into its file, as a download, or into the galaxy.

import { call } from "../core/api.js";
import { download, element, make } from "../core/dom.js";
import { same, toDraft } from "./draft/patch.js";
import { plain } from "./words.js";

/** @import { Draft, Planet } from "../core/api.js" */
/** @import { State } from "./draft/types.js" */
/** @typedef {(draft: Draft, tint: number[], planet: Planet | null) => void} ToGalaxy */

/** What the recipe is called on the page. @type {(state: State) => string} */
export const nameOf = ({ planet, file, base }) => planet?.name ?? file?.split(/[\\/]/).at(-1) ?? String(Object.values(base)[0]);

/** @param {State} state */
function fileNameOf(state) {
  const name = state.planet?.name ?? `${nameOf(state).replace(/\.toml$/i, "")}-${state.values.seed}`;
  const words = name.toLowerCase().match(/[\p{L}\p{N}]+/gu);
  return `${words?.join("-") ?? "planet"}.toml`;
}

/** Shows what came of a save, until the next change. @param {boolean} failed @param {(Node | string)[]} parts */
function tell(failed, ...parts) {
  element("saved").className = failed ? "fault" : "hint";
  element("saved").replaceChildren(...parts);
}

/** @param {string} file @param {State} state */
function tellCommand(file, { flags }) {
  const quoted = /^[\p{L}\p{N}_./\\-]+$/u.test(file) ? file : `'${file.replaceAll("'", "'\\''")}'`;
  tell(false, "Saved. Bake it with ", make("code", {}, `landkiln generate ${quoted}${flags}`));
}

/** @param {import("./editor.js").Desk} desk @param {ToGalaxy} toGalaxy */
export function saving({ store, view, attempt }, toGalaxy) {
  element("save-recipe").onclick = async () => {
    const state = await store.settled();
    const { text, refused } = await call("POST", "drafts/recipe", toDraft(state, state));
    if (refused) return tell(true, plain(refused));
    download(fileNameOf(state), new Blob([text], { type: "application/toml" }));
    tellCommand(fileNameOf(state), state);
  };
  element("save-file").onclick = async () => {
    const { refused, stale } = await store.writeFile();
    const onclick = () => attempt(store.reread()).then(() => tell(false));
    const reread = make("button", { onclick }, "Load it, and keep my changes on top");
    if (refused) tell(true, `${refused}. `, ...(stale ? [reread] : []));
    else if (store.state?.file) tellCommand(store.state.file, store.state);
  };
  element("to-galaxy").onclick = async () => {
    const [state, tint] = await Promise.all([store.settled(), view.meanColour()]);
    if (state.planet) await store.writePlanet(tint);
    toGalaxy(toDraft(state, state), tint, state.planet ?? null);
  };
  /** @type {unknown} */
  let told;
  store.subscribe(({ base, values, lists, file, model, planet }) => {
    if (!same(told, [base, values, lists])) tell(false);
    told = [base, values, lists];
    element("save-file").hidden = !file;
    Object.assign(element("to-galaxy"), { hidden: model !== "planet", textContent: planet ? "Save planet" : "Add to galaxy" });
    element("save-recipe").textContent = file ? "Download" : "Save recipe";
    element("save-recipe").classList.toggle("main", !file && !planet);
  });
}
