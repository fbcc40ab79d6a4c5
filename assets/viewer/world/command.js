// "Bake this view": the command that writes the samples in the middle of the view.

import { call, request } from "../core/api.js";
import { download, figure, make, toast } from "../core/dom.js";

/** @param {import("./scene.js").Scene} scene */
export async function offerCommand({ closeUps, ground, layerNames }) {
  const { id, size, cellM } = (closeUps.focus ?? ground.tiles).world;
  /** @type {{line: string, recipe: string | null}} */
  const { line, recipe } = await call("POST", `worlds/${id}/command`, layerNames);
  const part = closeUps.focus ? "the close-up in the middle of the view" : "all that is shown";
  const about = `This writes ${part}: ${size.join(" × ")} cells of ${figure(cellM[1])} m.`;
  const copy = async () => {
    await navigator.clipboard.writeText(line);
    toast("Copied the command");
  };
  const save = async (/** @type {string} */ name) =>
    download(name, await (await request("GET", `worlds/${id}/recipe`)).blob());
  const dialog = make(
    "dialog",
    { id: "command", className: "glass", ariaLabel: "Bake this view", onclose: () => dialog.remove() },
    make("h2", {}, "Bake this view"),
    make("p", {}, recipe ? `${about} Save its recipe, and run it in that folder.` : about),
    make("code", {}, line),
    make(
      "div",
      {},
      ...(recipe ? [make("button", { className: "main", onclick: () => save(recipe) }, `Save ${recipe}`)] : []),
      make("button", { className: "main", onclick: copy }, "Copy command"),
      make("button", { onclick: () => dialog.close() }, "Close"),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
}
