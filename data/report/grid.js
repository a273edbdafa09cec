// One table on the page, to sort, filter and leaf through.
import { assign, choice, fill, html, meter } from "./dom.js";
import { filtered, sortedRows } from "./rows.js";
import { capitalized, counted, figures, show, statusMark } from "./show.js";
import { Column } from "./table.js";

/** @import { Table, Tables } from "./table.js" */
/** @typedef {(table: Table, column: Column, row: number) => (() => void) | undefined} Chooser */

const [SHORT_PAGE, WHOLE_UP_TO, LONG_PAGE, MOST_PRINTED] = [12, 25, 100, 100];
const TITLES = new Map([
  ["materials", "Bill of materials"],
  ["plan", "Plan, link by link"],
  ["tradeoff", "Cost against target"],
  ["profile", "Daily profile"],
]);

/** @param {Table} table */
export function tableTitle(table) {
  return TITLES.get(table.name) ?? capitalized(table.name.replaceAll("_", " "));
}

/**
 * A child's rows are named by their parents' first column.
 * @param {Table} table
 * @param {Tables} tables
 */
function ownAndParentColumns(table, tables) {
  const [name] = table.parent === null ? [] : tables.get(table.parent).columns;
  if (!name) return table.columns;
  const values = table.map((row) => name.number(table.parents.number(row)));
  return [new Column(name, values, () => name.texts), ...table.columns];
}

export class Grid {
  /** @type {{column: Column, direction: 1 | -1} | undefined} */
  sorting;
  first = 0;
  advice = "";

  /**
   * @param {Table} table
   * @param {Tables} tables
   * @param {Chooser} chooser What a cell shows on the map, if anything.
   */
  constructor(table, tables, chooser) {
    this.table = table;
    this.chooser = chooser;
    this.known = ownAndParentColumns(table, tables).filter((column) => !column.isEmpty);
    this.labelled = this.known.filter((column) => column.label !== null);
    this.columns = this.labelled.length > 0 ? this.labelled : this.known;
    this.pageSize = table.rows <= WHOLE_UP_TO ? WHOLE_UP_TO : SHORT_PAGE;
    /** @type {Uint32Array} */
    this.ordered = Uint32Array.from(table.order);
    this.rows = this.ordered;

    const title = tableTitle(table);
    this.filter = html("input", {
      type: "search",
      "aria-label": `Filter: ${title}`,
      placeholder: this.#filterHint(),
      input: () => this.#select(),
    });
    this.head = html("thead");
    this.body = html("tbody");
    this.count = html("span", { class: "count", role: "status" });
    this.back = html("button", { type: "button", click: () => this.#leaf(-1) }, "Previous");
    this.forth = html("button", { type: "button", click: () => this.#leaf(1) }, "Next");
    this.element = this.#section(title);
    this.#drawHead();
    this.#drawRows();
    addEventListener("beforeprint", () => this.#drawRows(0, MOST_PRINTED));
    addEventListener("afterprint", () => this.#drawRows());
  }

  #filterHint() {
    const share = this.columns.find(({ key }) => key === "utilization" || key === "blocking");
    if (!share || share.heading !== share.key) return "Filter";
    return `Filter: a name, or ${share.key} > ${share.key === "blocking" ? 1 : 70}%`;
  }

  /** @param {string} title */
  #section(title) {
    const hasMore = this.columns.length < this.known.length;
    const all = html("input", { type: "checkbox" });
    assign(all, { change: () => this.#showAll(all.checked) });
    const longer = html("button", { type: "button" }, `${LONG_PAGE} a page`);
    assign(longer, { "aria-pressed": "false", click: () => this.#toggleLength(longer) });
    return html(
      "section",
      { id: `table-${this.table.name}`, class: "grid" },
      html(
        "div",
        { class: "bar" },
        html("h2", {}, title),
        hasMore && html("label", { class: "control" }, all, "All columns"),
        this.table.rows > 3 && html("span", { class: "control" }, this.filter),
      ),
      html(
        "div",
        { class: "scroller", tabindex: 0, role: "group", "aria-label": title },
        html("table", {}, this.head, this.body, this.#total()),
      ),
      html(
        "div",
        { class: "bar pager" },
        this.count,
        this.table.rows > WHOLE_UP_TO &&
          html("span", { class: "control" }, this.back, this.forth, longer),
      ),
    );
  }

  #total() {
    if (this.table.name !== "materials" || this.table.rows < 2) return null;
    const cost = this.table.column("cost");
    const sum = this.table.map((row) => cost.number(row)).reduce((a, b) => a + b);
    const name = html("th", { scope: "row", colspan: this.columns.length - 1 }, "Whole plan");
    return html(
      "tfoot",
      {},
      html("tr", {}, name, html("td", { class: "number" }, show("cost", sum))),
    );
  }

  /** @param {boolean} isAll */
  #showAll(isAll) {
    this.columns = isAll ? this.known : this.labelled;
    this.#drawHead();
    this.#select();
  }

  /** @param {HTMLElement} button */
  #toggleLength(button) {
    this.pageSize = this.pageSize === LONG_PAGE ? SHORT_PAGE : LONG_PAGE;
    assign(button, { "aria-pressed": String(this.pageSize === LONG_PAGE) });
    this.first = 0;
    this.#drawRows();
  }

  /** @param {1 | -1} direction */
  #leaf(direction) {
    const first = this.first + direction * this.pageSize;
    if (first >= 0 && first < this.rows.length) this.first = first;
    this.#drawRows();
  }

  /** @param {Column} column */
  #sortBy(column) {
    const isRising =
      this.sorting?.column === column ? this.sorting.direction < 0 : !column.isNumeric;
    this.sorting = { column, direction: isRising ? 1 : -1 };
    this.ordered = sortedRows(this.ordered, column, this.sorting.direction);
    this.#markSorting();
    this.#select();
  }

  #select() {
    try {
      this.rows = filtered(this.ordered, this.columns, this.filter.value);
      this.advice = "";
    } catch (fault) {
      if (!(fault instanceof RangeError)) throw fault;
      this.rows = new Uint32Array();
      this.advice = fault.message;
    }
    this.first = 0;
    this.#drawRows();
  }

  #drawHead() {
    const cells = this.columns.map((column) =>
      html(
        "th",
        { scope: "col", class: column.isNumeric && "number", title: column.key },
        html(
          "button",
          { type: "button", click: () => this.#sortBy(column) },
          column.label === null ? column.key : capitalized(column.label),
        ),
      ),
    );
    fill(this.head, html("tr", {}, cells));
    this.#markSorting();
  }

  #markSorting() {
    const word = this.sorting?.direction === 1 ? "ascending" : "descending";
    for (const [at, cell] of this.head.querySelectorAll("th").entries()) {
      assign(cell, { "aria-sort": this.columns[at] === this.sorting?.column && word });
    }
  }

  /**
   * @param {Column} column
   * @param {number} row
   */
  #cell(column, row) {
    const text = column.text(row);
    const kind = column.isNumeric ? "number" : text.length > 60 && "prose";
    if (text === "") return html("td", { class: `${kind || ""} absent` }, "–");
    if (/(^|_)(status|verdict)$/.test(column.key) && column.kind === "text") {
      return html("td", {}, statusMark(text));
    }
    const choose = this.chooser(this.table, column, row);
    const hasMeter = column.kind === "utilization" && /^(worst_)?utilization$/.test(column.key);
    return html(
      "td",
      { class: kind },
      choose ? choice(text, choose) : text,
      hasMeter && meter(column.number(row)),
    );
  }

  #drawRows(first = this.first, most = this.pageSize) {
    const page = [...this.rows.subarray(first, first + most)];
    const cells = page.map((row) => this.columns.map((column) => this.#cell(column, row)));
    fill(
      this.body,
      cells.map((line) => html("tr", {}, line)),
    );
    this.count.textContent = this.advice || this.#describe(first, page.length);
    // Not `disabled`, which would drop the keyboard's focus on the last page.
    assign(this.back, { "aria-disabled": String(first === 0) });
    assign(this.forth, { "aria-disabled": String(first + most >= this.rows.length) });
  }

  /**
   * @param {number} first
   * @param {number} count
   */
  #describe(first, count) {
    const [matching, all] = [this.rows.length, this.table.rows];
    const rows = matching < all ? `${figures(matching)} of ${counted(all, "row")} match` : "";
    if (count === matching) return rows;
    const page = `Rows ${figures(first + 1)} to ${figures(first + count)} of ${figures(matching)}`;
    return rows ? `${page}; ${rows}` : page;
  }
}
