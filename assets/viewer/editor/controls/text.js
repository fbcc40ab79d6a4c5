// Controls that are typed in.

import { make } from "../../core/dom.js";
import { iconButton } from "../icons.js";
import { numberIn } from "./number.js";
import { textBox } from "./row.js";

/** @import { Maker } from "./row.js" */

/** @type {(text: string) => string[]} */
const linesOf = (text) => text.split("\n").flatMap((line) => line.trim() || []);

/**
 * @param {"input" | "textarea"} tag
 * @param {string} placeholder
 * @param {(value: any) => string} write
 * @param {(text: string) => unknown} read Gives null if the text is not of the form of the placeholder.
 * @returns {Maker}
 */
const typed = (tag, placeholder, write, read) => (link) => {
  const { box, show } = textBox(tag, { placeholder, ariaLabel: link.name }, (text) => {
    const value = read(text);
    if (value === null) link.refuse(`${link.label} must be written as: ${placeholder}.`);
    else link.commit(value);
  });
  return {
    [tag === "input" ? "beside" : "below"]: [box],
    show: (value) => show(value === undefined ? "" : write(value)),
  };
};

/** @param {string} line */
function pairIn(line) {
  const numbers = line.split(/\s*[,;\s]\s*/).map(numberIn);
  return numbers.length === 2 && !numbers.includes(undefined) ? numbers : null;
}

/** @param {string} text @param {(line: string) => unknown} read */
function eachLine(text, read) {
  const items = linesOf(text).map(read);
  return items.includes(null) ? null : items.length > 0 ? items : undefined;
}

/** @param {string} text */
function numbersIn(text) {
  const named = eachLine(text, (line) => {
    const [name, amount = ""] = line.split(/\s*=\s*/);
    return numberIn(amount) === undefined ? null : [name, numberIn(amount)];
  });
  return named && Object.fromEntries(/** @type {[string, number][]} */ (named));
}

/** @type {(pairs: unknown[][], between: string) => string} */
const joined = (pairs, between) => pairs.map((both) => both.join(between)).join("\n");

export const text = typed("input", "", String, String);
export const code = typed("textarea", "", String, (typed) => typed || undefined);
export const lines = typed("textarea", "One on each line", (all) => all.join("\n"), linesOf);
export const place = typed(
  "input",
  "east, north",
  (at) => at.join(", "),
  (typed) => (typed ? pairIn(typed) : undefined),
);
export const pairs = typed(
  "textarea",
  "Two numbers on each line",
  (all) => joined(all, ", "),
  (typed) => eachLine(typed, pairIn),
);
export const numbers = typed(
  "textarea",
  "name = 2.5, one on each line",
  (all) => joined(Object.entries(all), " = "),
  numbersIn,
);

/** The name of a file, which only the recipe can give. @type {Maker} */
export function fileName() {
  const name = make("code", { title: "To use another file, change the recipe itself" });
  return { beside: [name], show: (value) => void (name.textContent = value) };
}

/**
 * Text with two buttons that step it, for what a slider cannot hold. The server checks it.
 * @param {string} id @param {(text: string, way: number) => string} stepped @param {(commit: (value: string) => void) => HTMLElement[]} [extras]
 * @returns {Maker}
 */
export const counter = (id, stepped, extras) => (link) => {
  const { box, show } = textBox("input", { id, ariaLabel: link.name }, link.commit);
  const [less, more] = [-1, 1].map((way) =>
    iconButton(way < 0 ? "less" : "more", `${way < 0 ? "Less" : "More"}: ${link.label}`, () =>
      link.commit((box.value = stepped(box.value, way))),
    ),
  );
  return { beside: [...(extras?.(link.commit) ?? []), make("span", { className: "stepper" }, less, box, more)], show };
};
