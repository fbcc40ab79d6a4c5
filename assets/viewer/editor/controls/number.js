// A number, to be set by slider, by steps or by typing.

import { make } from "../../core/dom.js";
import { iconButton } from "../icons.js";
import { textBox } from "./row.js";
import { stopsOf } from "./stops.js";

/** @import { State } from "../draft/types.js" */
/** @import { Maker } from "./row.js" */

/**
 * @typedef {object} Scale
 * @property {(state: State) => number[]} range What it accepts.
 * @property {(state: State) => number[]} [span] The part of that which the slider offers.
 * @property {(state: State) => number | undefined} [start] Where the slider stands while the key has no value.
 * @property {number} [usual]
 * @property {boolean} [whole]
 * @property {boolean} [optional] Whether it may be left empty.
 * @property {string} unit
 */

/** How long a slider must rest before its value is tried. */
const REST_MS = 250;
/** Up to this, steps are of one even where the slider's are longer. */
const MAX_COUNTED = 100;

/** Undefined unless `text` is plainly a number. @param {string} text */
export function numberIn(text) {
  const plain = text.replace(/[−–]/g, "-");
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain) ? Number(plain) : undefined;
}

/** 2000000 as "2M". @type {(value: number) => string} */
const short = (value) =>
  Math.abs(value) < 100_000 ? String(value) : value.toLocaleString("en", { notation: "compact" });

/** @param {Scale} scale @returns {Maker} */
export const number = (scale) => (link) => {
  const { usual, whole = false, optional, unit } = scale;
  /** @type {number | undefined} */
  let value;
  let [range, stops, start] = [[0, 0], [0], 0];
  /** While the slider is held. @type {{timer: number} | null} */
  let drag = null;

  const withUnit = (/** @type {number} */ amount) => (unit && unit !== "°" ? `${amount} ${unit}` : `${amount}${unit}`);
  const typed = (/** @type {string} */ text) => {
    if (text === "" && optional) return link.commit(undefined);
    const found = numberIn(text) ?? NaN;
    if (found >= range[0] && found <= range[1] && (!whole || Number.isInteger(found))) return link.commit(found);
    const wanted = `${whole ? "a whole number" : "a number"} from ${range[0]} to ${withUnit(range[1])}`;
    const hint = text.includes(",") ? ", with no comma" : "";
    link.refuse(`${link.label} must be ${wanted}${hint}.${value === undefined ? "" : ` It stays ${withUnit(value)}.`}`);
  };
  const { box, show } = textBox(
    "input",
    { role: "spinbutton", inputMode: "decimal", ariaLabel: link.name, placeholder: optional ? "Auto" : "" },
    typed,
  );
  const slider = make("input", { type: "range", min: "0", ariaLabel: link.name });
  const ends = [make("small"), make("small")];

  const display = (/** @type {number | undefined} */ shown) => {
    value = shown;
    show(shown === undefined ? "" : String(shown));
    const distances = stops.map((stop) => Math.abs(stop - (shown ?? start)));
    slider.valueAsNumber = distances.indexOf(Math.min(...distances));
    slider.ariaValueText = shown === undefined ? "Auto" : withUnit(shown);
    slider.classList.toggle("unset", shown === undefined);
    slider.style.setProperty("--filled", `${(100 * slider.valueAsNumber) / Math.max(stops.length - 1, 1)}%`);
  };
  const step = (/** @type {1 | -1} */ way) => {
    const from = value ?? start;
    const next = way > 0 ? stops.find((stop) => stop > from) : stops.findLast((stop) => stop < from);
    if (next === undefined) return;
    display(whole && from < MAX_COUNTED ? from + way : next);
    link.commit(value);
  };
  box.onkeydown = (event) => {
    const way = /** @type {const} */ ({ ArrowUp: 1, ArrowDown: -1 })[event.key];
    if (way) event.preventDefault();
    if (way) step(way);
  };
  slider.oninput = () => {
    display(stops[slider.valueAsNumber]);
    const held = (drag ??= { timer: 0 });
    clearTimeout(held.timer);
    held.timer = setTimeout(() => link.commit(value, held), REST_MS);
  };
  // A slider that is let go where it began has no change event.
  slider.onchange = slider.onpointerup = () => {
    const held = drag;
    drag = null;
    clearTimeout(held?.timer);
    if (held) link.commit(value, held);
  };

  const [less, more] = [
    iconButton("less", `Less: ${link.label}`, () => step(-1)),
    iconButton("more", `More: ${link.label}`, () => step(1)),
  ];
  less.tabIndex = more.tabIndex = -1;
  return {
    beside: [make("span", { className: "stepper" }, less, box, make("small", {}, unit), more)],
    below: [make("div", { className: "slider" }, ends[0], slider, ends[1])],
    show(shown, state) {
      if (drag) return;
      range = scale.range(state);
      const [least, most] = scale.span?.(state) ?? range;
      stops = stopsOf([Math.max(least, range[0]), Math.min(most, range[1])], usual, whole);
      start = scale.start?.(state) ?? stops[stops.length >> 1];
      slider.max = String(stops.length - 1);
      [ends[0].textContent, ends[1].textContent] = [stops[0], stops[stops.length - 1]].map(short);
      Object.assign(box, { ariaValueMin: range[0], ariaValueMax: range[1], ariaValueNow: shown ?? null });
      display(shown);
    },
  };
};

/** The least and the most of something. @param {Scale} scale @returns {Maker} */
export const pair = (scale) => (link) => {
  let values = scale.usual === undefined ? [0, 0] : [scale.usual, scale.usual];
  const words = ["From", "To"];
  const halves = words.map((word, index) =>
    number({ ...scale, optional: false })({
      ...link,
      name: `${link.name}, ${word.toLowerCase()}`,
      commit: (value, gesture) => link.commit((values = values.with(index, Number(value))), gesture),
    }),
  );
  return {
    below: halves.flatMap(({ beside = [], below = [] }, index) => [
      make("div", { className: "line half" }, make("span", {}, words[index]), ...beside),
      ...below,
    ]),
    show(shown, state) {
      values = shown ?? values;
      halves.forEach((half, index) => half.show(shown?.[index], state));
    },
  };
};
