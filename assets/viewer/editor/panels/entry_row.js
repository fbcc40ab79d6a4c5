// One entry in a list: its switch, its name, buttons that move and remove it, and its form when it is open.

import { make, title } from "../../core/dom.js";
import { find, inUse, isBuiltIn, setKeys } from "../draft/entries.js";
import { same } from "../draft/patch.js";
import { icon, iconButton } from "../icons.js";
import { group } from "../parts.js";
import { blamed, labelOf, plain } from "../words.js";
import { entryForm } from "./entry_form.js";

/** @import { Entry, Ref, State } from "../draft/types.js" */
/** @import { Desk } from "../editor.js" */
/** How to move an entry a step up (-1) or down (1), if it can go that way. @typedef {(state: State, way: number) => (() => unknown) | null} Mover */

/** A few words on an entry. @param {Ref} ref @param {Entry} entry */
function summary({ list, name }, entry) {
  if (list === "stage") return entry.label || (name.startsWith(entry.kind) ? "" : title(entry.kind ?? "no kind"));
  if (list !== "mask") return entry.mask?.length ? `on ${entry.mask}` : "";
  const keys = Object.keys(entry).filter((key) => !/^(name|enabled|softness|radius_m|blend_m|wavelength_m|sha256)$/.test(key));
  return keys.map((key) => labelOf(key).label.toLowerCase()).join(", ");
}

/** @param {Desk} desk @param {Ref} ref @param {Mover} [mover] @returns {import("../parts.js").Part} */
export function entryRow(desk, ref, mover) {
  const { store, focus, catalogue, attempt, view } = desk;
  const { list, name } = ref;
  const power = make("input", { type: "checkbox", role: "switch", ariaLabel: `Use ${name}`, title: "On or off" });
  power.onchange = () => {
    const on = power.checked;
    const keys = { enabled: on ? undefined : false };
    attempt(store.edit((doc, state) => (!on && inUse(doc.lists, ref)) || setKeys(doc, state, ref, keys)));
  };
  const [mark, about] = [make("span", { className: "mark" }), make("small")];
  const opener = make("button", { className: "opener" }, mark, make("bdi", {}, name), about);
  opener.onclick = () => {
    focus.select(focus.is(ref) ? null : ref);
    if (focus.is(ref)) view.overlay.reveal(`${list}:${name}`);
  };
  const eye = iconButton("eye", `Show ${name} on the land`, () => focus.set({ mask: focus.mask === name ? null : name }));
  const moves = [iconButton("up", `Move ${name} up`, () => {}), iconButton("down", `Move ${name} down`, () => {})];
  const bin = iconButton("close", `Remove ${name}`, () => desk.remove(ref));
  const fault = make("p", { className: "fault" });
  const body = group(make("div"), () => (focus.is(ref) ? [["form", () => entryForm(desk, ref)]] : []));
  const buttons = make("span", { className: "actions" }, ...(mover ? moves : []), bin);
  const line = make("div", { className: "line" }, opener, buttons, ...(list === "mask" ? [eye] : []), power);
  const node = make("li", { className: "entry" }, line, fault, body.node);
  node.dataset.entry = `${list}:${name}`;
  return {
    node,
    update(state) {
      const entry = find(state.lists, ref);
      const builtIn = isBuiltIn(ref, entry, catalogue);
      power.checked = entry?.enabled !== false;
      node.classList.toggle("off", !power.checked);
      node.classList.toggle("open", focus.is(ref));
      node.classList.toggle("built-in", builtIn);
      opener.ariaExpanded = String(focus.is(ref));
      about.textContent = builtIn || !entry ? "built in" : summary(ref, entry);
      mark.replaceChildren(list === "material" ? make("i") : icon((list === "stage" && !builtIn && entry?.kind) || list));
      mark.style.setProperty("--colour", typeof entry?.colour === "string" ? entry.colour : "transparent");
      Object.assign(eye, { ariaPressed: String(focus.mask === name), disabled: !power.checked });
      bin.hidden = builtIn || Boolean(find(state.inherited, ref));
      for (const [index, button] of moves.entries()) {
        const move = mover?.(state, 2 * index - 1) ?? null;
        Object.assign(button, { onclick: move, disabled: !move });
      }
      const cause = state.fault ?? focus.failure;
      const isBlamed = cause && same(blamed(cause), { list, name });
      fault.textContent = isBlamed ? plain(cause.slice(cause.indexOf("`: ") + 1).replace(/^: /, "")) : "";
      body.update(state);
    },
  };
}
