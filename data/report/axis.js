// The scale and the ticks of a plot's axis.
import { figures, shortened, show, unitFor } from "./show.js";

/**
 * @typedef {object} Axis
 * @property {string} label
 * @property {string} kind
 * @property {{value: number, text: string}[]} ticks
 * @property {(value: number) => number} place From 0 to 1.
 */

/**
 * @param {number} span
 * @param {boolean} isWhole
 */
function roundStep(span, isWhole) {
  const power = 10 ** Math.floor(Math.log10(span / 6));
  const step = power * ([1, 2, 5].find((each) => span / (each * power) <= 6) ?? 10);
  return isWhole ? Math.max(1, step) : step;
}

/** @param {number[]} values */
function rangeOf(values) {
  const known = values.filter(Number.isFinite);
  return [known.reduce((a, b) => Math.min(a, b)), known.reduce((a, b) => Math.max(a, b))];
}

/**
 * @param {string} label
 * @param {string} kind
 * @param {number[]} values At least one is finite. Add 0 to have the axis start there.
 * @param {"round" | "tight"} ends Whether they move out to the next tick.
 * @returns {Axis}
 */
export function linearAxis(label, kind, values, ends = "round") {
  const [least, most] = rangeOf(values);
  const [symbol, size] = unitFor(kind, Math.max(Math.abs(least), Math.abs(most)));
  const span = most - least || Math.abs(most) || size;
  const step = size * roundStep(span / size, kind === "count");
  const isTight = ends === "tight" && most > least;
  const low = isTight ? least : step * Math.floor(least / step + 1e-9);
  const high = isTight ? most : Math.max(step * Math.ceil(most / step - 1e-9), low + step);
  const ticks = [];
  for (let count = Math.ceil(low / step - 1e-9); count <= high / step + 1e-9; count++) {
    const text = count === 0 ? "0" : figures((count * step) / size, 6) + symbol;
    ticks.push({ value: count * step, text });
  }
  return { label, kind, ticks, place: (value) => (value - low) / (high - low) };
}

/**
 * @param {string} label
 * @param {string} kind
 * @param {number[]} values All over 0.
 * @returns {Axis}
 */
export function logAxis(label, kind, values) {
  const [least, most] = rangeOf(values).map(Math.log10);
  const [low, high] = [Math.floor(least + 1e-9), Math.ceil(most - 1e-9)];
  const ticks = [];
  for (let power = high; power >= low; power -= Math.ceil((high - low + 1) / 7)) {
    ticks.push({ value: 10 ** power, text: show(kind, Number(`1e${power}`)) });
  }
  return { label, kind, ticks, place: (value) => (Math.log10(value) - low) / (high - low) };
}

/**
 * Logarithmic where the values span much, and else from 0.
 * @param {string} label
 * @param {string} kind
 * @param {number[]} values
 */
export function fittingAxis(label, kind, values) {
  const [least, most] = rangeOf(values);
  return least > 0 && most > 50 * least
    ? logAxis(label, kind, values)
    : linearAxis(label, kind, [0, ...values]);
}

/**
 * For names at 0, 1, 2 and so on.
 * @param {string} label
 * @param {string[]} names
 * @returns {Axis}
 */
export function namedAxis(label, names) {
  const longest = names.reduce((most, name) => Math.max(most, name.length), 1);
  const stride = Math.ceil((names.length * (Math.min(longest, 20) + 3)) / 66);
  const all = names.map((name, value) => ({
    value,
    text: shortened(name, 20),
  }));
  const ticks = all.filter(({ value }) => value % stride === 0);
  return { label, kind: "count", ticks, place: (value) => (value + 0.5) / names.length };
}
