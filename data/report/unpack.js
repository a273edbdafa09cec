// Reads the result that lib/report/packed.c wrote. That file gives the format.
import { Column, Table, Tables } from "./table.js";

/**
 * @typedef {object} Result
 * @property {string} version
 * @property {string} command
 * @property {string | null} question The command line.
 * @property {string | null} input The name of its file.
 * @property {string | null} verdict
 * @property {string} currency Of its costs; may be empty.
 * @property {string[]} assumptions
 * @property {string[]} warnings
 * @property {boolean} ok
 * @property {Tables} tables With the summary.
 * @property {Tables} exhibits What only the page shows.
 */

const PACKINGS = [Float64Array, Uint8Array, Uint16Array, Uint32Array, Float32Array, Float64Array];
const NEWLINE = 10;

class Reader {
  at = 0;

  /** @param {ArrayBuffer} buffer */
  constructor(buffer) {
    this.bytes = new Uint8Array(buffer);
  }

  /** Moves past a line of JSON, which is parsed only when it is called for. */
  line() {
    const line = this.bytes.subarray(this.at, this.bytes.indexOf(NEWLINE, this.at));
    this.at += line.length + 1;
    return () => JSON.parse(new TextDecoder().decode(line));
  }

  /** @param {number} rows */
  array(rows) {
    const packing = this.bytes[this.at++];
    const first = this.at;
    this.at += (packing === 0 ? 1 : rows) * PACKINGS[packing].BYTES_PER_ELEMENT;
    return new PACKINGS[packing](this.bytes.buffer.slice(first, this.at));
  }

  table() {
    const head = this.line()();
    const table = new Table(head);
    if (table.parent !== null) {
      table.parents = new Column({ key: "", label: null, kind: "count" }, this.array(table.rows));
    }
    if (table.role !== "exhibit") table.order = this.array(table.rows);
    for (let count = 0; count < head.columnCount; count++) {
      const column = this.line()();
      const values = this.array(table.rows);
      table.columns.push(
        new Column(column, values, column.kind === "text" ? this.line() : undefined),
      );
    }
    return table;
  }
}

/** @param {string} base64 */
function inflate(base64) {
  const letters = atob(base64);
  const bytes = new Uint8Array(letters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = letters.charCodeAt(at);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).arrayBuffer();
}

/**
 * @param {string} base64
 * @returns {Promise<Result>}
 */
export async function unpack(base64) {
  const reader = new Reader(await inflate(base64));
  /** @type {Result} */
  const result = { ...reader.line()(), tables: new Tables(), exhibits: new Tables() };
  while (reader.at < reader.bytes.length) {
    const table = reader.table();
    (table.role === "exhibit" ? result.exhibits : result.tables).all.push(table);
  }
  return result;
}
