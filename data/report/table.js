// The result's tables, kept by column: half a million rows as objects would take seconds.
import { show } from "./show.js";

/** @typedef {{key: string, label: string | null, kind: string}} ColumnHead */
/** @typedef {{name: string, role: string, parent: string | null, rows: number, isOfSummary?: boolean}} TableHead */
/** @typedef {{first: number, count: number}} Span */

export class Column {
  /** @type {string[] | undefined} */
  #texts;

  /**
   * @param {ColumnHead} head
   * @param {ArrayLike<number>} values One value stands for every row.
   * @param {() => string[]} readTexts What the values of a text column count, from 1.
   */
  constructor(head, values, readTexts = () => []) {
    this.key = head.key;
    this.label = head.label;
    this.kind = head.kind;
    this.values = values;
    this.stride = values.length === 1 ? 0 : 1;
    this.readTexts = readTexts;
  }

  get texts() {
    this.#texts ??= this.readTexts();
    return this.#texts;
  }

  get heading() {
    return this.label ?? this.key;
  }

  get isNumeric() {
    return this.kind !== "text" && this.kind !== "flag";
  }

  get isEmpty() {
    for (let row = 0; row < this.values.length; row++) {
      if (this.has(row)) return false;
    }
    return true;
  }

  /** @param {number} row */
  number(row) {
    return this.values[row * this.stride];
  }

  /** @param {number} row */
  has(row) {
    return this.kind === "text" ? this.text(row) !== "" : !Number.isNaN(this.number(row));
  }

  /**
   * The cell for people; empty if it is absent.
   * @param {number} row
   */
  text(row) {
    const value = this.number(row);
    if (this.kind !== "text") return show(this.kind, value);
    return value > 0 ? this.texts[value - 1] : "";
  }
}

const ABSENT = new Column({ key: "", label: null, kind: "number" }, [Number.NaN]);

export class Table {
  /** @type {Column[]} */
  columns = [];
  /** @type {ArrayLike<number>} The rows, worst first. */
  order = [];
  /** The row of the parent table that each row belongs to; it never falls. */
  parents = ABSENT;

  /** @param {TableHead} head */
  constructor(head) {
    this.name = head.name;
    this.role = head.role;
    this.parent = head.parent;
    this.rows = head.rows;
    this.isOfSummary = head.isOfSummary === true;
  }

  /**
   * The first of these that has a value, or a column that has none.
   * @param {string[]} keys
   */
  column(...keys) {
    const named = keys.flatMap((key) => this.columns.filter((column) => column.key === key));
    return (named.length > 1 ? named.find((column) => !column.isEmpty) : named[0]) ?? ABSENT;
  }

  /**
   * @template Item
   * @param {(row: number) => Item} make
   */
  map(make) {
    return Array.from({ length: this.rows }, (_, row) => make(row));
  }

  /**
   * @param {number} parentRow
   * @returns {Span}
   */
  rowsOf(parentRow) {
    const first = this.#firstOf(parentRow);
    return { first, count: this.#firstOf(parentRow + 1) - first };
  }

  /** @param {number} parentRow */
  #firstOf(parentRow) {
    let [low, high] = [0, this.rows];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.parents.number(middle) < parentRow) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

export class Tables {
  /** @type {Table[]} */
  all = [];

  /**
   * One that is missing has no rows.
   * @param {string} name
   */
  get(name) {
    const found = this.all.find((table) => table.name === name);
    return found ?? new Table({ name, role: "", parent: null, rows: 0 });
  }
}
