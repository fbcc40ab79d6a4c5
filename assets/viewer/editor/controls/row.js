// One key's row: its name, its control, its help, and why the last change to it was refused.

import { make } from "../../core/dom.js";
import { same } from "../draft/patch.js";
import { iconButton } from "../icons.js";
import { plain } from "../words.js";

/** @import { State } from "../draft/types.js" */

/**
 * @typedef {object} Field How a row is tied to the draft.
 * @property {string} key As `--set` takes it.
 * @property {string} label
 * @property {string} help
 * @property {(state: State) => any} read
 * @property {(value: any, gesture?: unknown) => Promise<string | null>} write Undefined resets it.
 * @property {(state: State) => string | null} [reset] The tip of its reset button, if that would change anything.
 *
 * @typedef {object} Link What a control is given.
 * @property {string} label
 * @property {string} name For a screen reader.
 * @property {(value: unknown, gesture?: unknown) => Promise<void>} commit
 * @property {(cause: string) => void} refuse Says why, and puts the old value back.
 *
 * @typedef {object} Control
 * @property {HTMLElement[]} [beside] What stands on the line of its name.
 * @property {HTMLElement[]} [below]
 * @property {(value: any, state: State) => void} show
 *
 * @typedef {(link: Link) => Control} Maker
 */

/** @param {Field} field @param {Maker} maker @returns {import("../parts.js").Part} */
export function row({ key, label, help, read, write, reset }, maker) {
  /** @type {State} */
  let latest;
  /** While changes are on their way, the control is ahead of the state. */
  let pending = 0;
  const fault = make("p", { className: "fault", role: "alert" });
  const show = () => pending === 0 && control.show(read(latest), latest);
  const refuse = (/** @type {string} */ cause) => {
    fault.textContent = cause;
    if (cause) fault.scrollIntoView({ block: "nearest" });
    show();
  };
  /** @type {Link["commit"]} */
  const commit = async (value, gesture) => {
    if (pending === 0 && value !== undefined && same(value, read(latest))) return refuse("");
    pending++;
    const refusal = await write(value, gesture).finally(() => pending--);
    refuse(refusal ? plain(refusal) : "");
  };
  const control = maker({ label, name: `${label} (${key})`, commit, refuse });
  const back = iconButton("reset", "", () => commit(undefined));
  back.classList.add("reset");
  const node = make(
    "div",
    { className: "key" },
    make("div", { className: "line" }, make("span", { title: key }, label), back, ...(control.beside ?? [])),
    ...(control.below ?? []),
    fault,
    make("small", {}, help.replaceAll("`", "")),
  );
  node.dataset.key = key;
  return {
    node,
    update(state) {
      if (latest && !same(read(latest), read(state))) fault.textContent = "";
      latest = state;
      const tip = reset?.(state);
      Object.assign(back, { hidden: !tip, title: tip, ariaLabel: tip });
      show();
    },
  };
}

/**
 * A box that is not overwritten while something is being typed in it.
 * @template {"input" | "textarea"} Tag
 * @param {Tag} tag @param {Record<string, unknown>} properties @param {(text: string) => void} entered
 */
export function textBox(tag, properties, entered) {
  const box = make(tag, { autocomplete: "off", spellcheck: false, ...properties });
  box.oninput = () => (box.dataset.typing = "");
  box.onchange = box.onblur = () => {
    if (!("typing" in box.dataset)) return;
    delete box.dataset.typing;
    entered(box.value.trim());
  };
  /** @param {string} text */
  const show = (text) => {
    if (!("typing" in box.dataset)) box.value = text;
  };
  return { box, show };
}
