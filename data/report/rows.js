// Which rows of a table are shown, and in what order.
import { unitsOf } from "./show.js";

/** @import { Column } from "./table.js" */
/** @typedef {(row: number) => boolean} RowTest */

const NATURAL_ORDER = new Intl.Collator("en", { numeric: true });
const COMPARISON = /(\w+)\s*([<>])\s*([\d.,]+(?:e-?\d+)?)(\s?[%/a-zµ]+(?=\s|$))?/gi;

/** @param {string} symbol */
function plainSymbol(symbol) {
  return symbol
    .trim()
    .toLowerCase()
    .replace("µ", "u")
    .replace(/^([tgmk])(bps|b\/s)$/, "$1");
}

/**
 * Such as `utilization > 70%`. A number needs its unit, since a guess could be off by a thousand.
 * @param {Column[]} columns
 * @param {RegExpExecArray} comparison
 * @returns {RowTest}
 */
function comparing(columns, [, name, sign, digits, symbol = ""]) {
  const numeric = columns.filter((column) => column.isNumeric);
  const column =
    numeric.find(({ heading }) => heading === name) ??
    numeric.find(({ heading }) => heading.toLowerCase().includes(name));
  if (!column) throw new RangeError(`No column of numbers is named “${name}”.`);
  const units = unitsOf(column.kind);
  const number = Number(digits.replaceAll(",", ""));
  const unit = units.find(([known]) => plainSymbol(known) === plainSymbol(symbol));
  if (!unit && number !== 0) {
    const known = [...new Set(units.map(([each]) => each.trim()))].join(", ");
    throw new RangeError(`Give “${column.heading}” ${known ? `in ${known}` : "without a unit"}.`);
  }
  // So that a value which is shown as 70% is neither over nor under it.
  const limit = number * (unit?.[1] ?? 1) * (sign === ">" ? 1 + 1e-7 : 1 - 1e-7);
  return (row) => (sign === ">" ? column.number(row) > limit : column.number(row) < limit);
}

/**
 * @param {Column[]} columns
 * @param {string} word
 * @returns {RowTest}
 */
function containing(columns, word) {
  const searched = columns.filter((column) => column.kind === "text");
  const hits = searched.map(({ texts }) => texts.map((text) => text.toLowerCase().includes(word)));
  const numeric = /^[\d.,]+$/.test(word) ? columns.filter((column) => column.isNumeric) : [];
  return (row) =>
    searched.some((column, at) => hits[at][column.number(row) - 1]) ||
    numeric.some((column) => column.number(row) === Number(word.replaceAll(",", "")));
}

/**
 * The rows that have every word of the filter, and meet each of its comparisons.
 * @param {Uint32Array} rows
 * @param {Column[]} columns
 * @param {string} filter
 * @throws {RangeError} With advice, for a comparison that cannot be made.
 */
export function filtered(rows, columns, filter) {
  const text = filter.toLowerCase();
  const words = text.replace(COMPARISON, " ").split(/\s+/).filter(Boolean);
  const tests = [
    ...[...text.matchAll(COMPARISON)].map((comparison) => comparing(columns, comparison)),
    ...words.map((word) => containing(columns, word)),
  ];
  return tests.length === 0 ? rows : rows.filter((row) => tests.every((test) => test(row)));
}

/**
 * @param {Column} column
 * @returns {(row: number) => number} NaN for an empty cell.
 */
function sortKey(column) {
  if (column.kind !== "text") return (row) => column.number(row);
  const { texts } = column;
  const places = new Float64Array(texts.length + 1).fill(Number.NaN);
  const sorted = [...texts.keys()].sort((a, b) => NATURAL_ORDER.compare(texts[a], texts[b]));
  for (const [place, text] of sorted.entries()) places[text + 1] = place;
  return (row) => places[column.number(row)];
}

/**
 * Empty cells go last, whichever the direction.
 * @param {Uint32Array} rows
 * @param {Column} column
 * @param {1 | -1} direction
 */
export function sortedRows(rows, column, direction) {
  const key = sortKey(column);
  return rows.slice().sort((a, b) => {
    const [first, second] = [key(a), key(b)];
    if (first === second) return 0;
    return (
      Number(Number.isNaN(first)) - Number(Number.isNaN(second)) ||
      direction * (first - second) ||
      0
    );
  });
}
