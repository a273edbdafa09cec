// Numbers and words for people. The units and digits are those of lib/base/text/show.c.
import { html } from "./dom.js";

/** @typedef {[symbol: string, size: number, from: number]} Unit */

/** @type {Record<string, Unit[]>} */
const UNITS = {
  rate: [
    [" Tb/s", 1e12, 0.99995e12],
    [" Gb/s", 1e9, 0.99995e9],
    [" Mb/s", 1e6, 0.99995e6],
    [" kb/s", 1e3, 0.99995e3],
    [" b/s", 1, 0],
  ],
  time: [
    [" h", 3600, 7200],
    [" min", 60, 600],
    [" s", 1, 0.99995],
    [" ms", 1e-3, 0.99995e-3],
    [" µs", 1e-6, 1e-300],
    [" s", 1, 0],
  ],
  frequency: [
    ["/s", 1, 0.1],
    ["/min", 1 / 60, 1 / 60],
    ["/h", 1 / 3600, 1e-300],
    ["/s", 1, 0],
  ],
  size: [[" B", 1, 0]],
  length: [[" km", 1, 0]],
  load: [[" E", 1, 0]],
  probability: [["%", 0.01, 0]],
  utilization: [["%", 0.01, 0]],
  availability: [["%", 0.01, 0]],
};

const GROUPED = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });

/** A probability whose digits would only be clutter. */
export const NEGLIGIBLE = 1e-6;

/**
 * @param {string} kind
 * @returns {Unit[]}
 */
export function unitsOf(kind) {
  return UNITS[kind] ?? [["", 1, 0]];
}

/**
 * @param {string} kind
 * @param {number} value
 */
export function unitFor(kind, value) {
  const units = unitsOf(kind);
  return units.find(([, , from]) => Math.abs(value) >= from) ?? units[0];
}

/**
 * @param {number} number
 * @param {number} digits
 */
export function figures(number, digits = 4) {
  const size = Math.abs(number);
  if (size >= 999.95 && size < 1e15) return GROUPED.format(number);
  return String(Number(number.toPrecision(size >= 100 ? Math.max(digits, 3) : digits)));
}

/**
 * With three digits of what it lacks, and rounded down, since it may be a bound.
 * @param {number} share
 */
function withNines(share) {
  const steps = 10 ** Math.min(10, Math.max(2, -Math.floor(Math.log10(1 - share))));
  return `${Math.floor(share * 100 * steps + 1e-3) / steps}%`;
}

let currency = "";

/** @param {string} name Of every cost on the page. */
export function setCurrency(name) {
  currency = name;
}

/**
 * A sign goes before the number, and letters after it.
 * @param {number} cost
 * @param {number} digits
 */
function money(cost, digits) {
  const isSign = currency.endsWith("$") || currency.charCodeAt(0) > 127;
  if (!isSign) return `${figures(cost, digits)} ${currency}`.trim();
  return `${cost < 0 ? "-" : ""}${currency}${figures(Math.abs(cost), digits)}`;
}

/**
 * @param {string} kind
 * @param {number} value
 * @param {number} digits
 * @returns {string} Empty for what is unknown.
 */
export function show(kind, value, digits = 4) {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "" : "unbounded";
  if (kind === "flag") return value ? "yes" : "no";
  if (kind === "probability" && value > 0 && value < NEGLIGIBLE) return "<0.0001%";
  if (kind === "availability" && value > 0.5 && value < 1) return withNines(value);
  if (kind === "cost") return money(value, digits);
  const [symbol, size] = unitFor(kind, value);
  return figures(value / size, digits) + symbol;
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${figures(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {string} text */
export function capitalized(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/**
 * Cut in the middle, as long names tend to differ at their ends.
 * @param {string} name
 * @param {number} most Letters.
 */
export function shortened(name, most) {
  const letters = [...name];
  if (letters.length <= most) return name;
  const head = Math.floor(most / 4);
  return `${letters.slice(0, head).join("")}…${letters.slice(head + 1 - most).join("")}`;
}

const TONES = Object.entries({
  good: ["ok", "met", "optimal", "feasible", "placed"],
  warn: ["missed", "unprotected", "unplaced"],
  bad: ["overloaded", "unrouted", "unstable", "infeasible", "down"],
});

/**
 * A status in its word, with a sign and a colour to find it by.
 * @param {string} word
 */
export function statusMark(word) {
  const tone = TONES.find(([, words]) => words.includes(word))?.[0] ?? "plain";
  return html("span", { class: `status ${tone}` }, word);
}
