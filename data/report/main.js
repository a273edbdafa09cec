// Builds the page. The script only presents: every figure that it shows is in the result.
import { html } from "./dom.js";
import { Explorer } from "./explorer.js";
import { Grid, tableTitle } from "./grid.js";
import { networkPlots } from "./network_plots.js";
import { colophon, noteSection, overview, pageTitle } from "./overview.js";
import { simplePlots } from "./plots.js";
import { counted, setCurrency } from "./show.js";
import { unpack } from "./unpack.js";

/** @import { Chooser } from "./grid.js" */
/** @import { Table } from "./table.js" */
/** @import { Result } from "./unpack.js" */

/** @param {string} id */
function takeText(id) {
  const holder = document.getElementById(id);
  holder?.remove();
  return holder?.textContent ?? "";
}

/**
 * A detail is folded away, and built when it is opened.
 * @param {Table} table
 * @param {() => HTMLElement} build
 */
function folded(table, build) {
  const summary = html("summary", {}, `${tableTitle(table)} (${counted(table.rows, "row")})`);
  const details = html("details", { class: "folded" }, summary);
  details.addEventListener("toggle", () => details.append(build()), { once: true });
  return details;
}

/**
 * @param {Result} result
 * @param {Chooser} chooser
 */
function tableSections({ tables, exhibits }, chooser) {
  const filled = tables.all.filter(({ role, rows }) => rows > 0 && /table|detail/.test(role));
  /** @param {Table} table */
  const build = (table) => {
    // A table that has a form for people, as the loads of `erlang table` do, is shown in that.
    const readable = table.name === "loads" ? exhibits.get("loads") : table;
    return new Grid(readable.rows > 0 ? readable : table, tables, chooser).element;
  };
  const bill = filled.filter(({ name }) => name === "materials");
  const others = filled.filter(({ name, isOfSummary }) => name !== "materials" && !isOfSummary);
  return {
    leading: filled.filter(({ isOfSummary }) => isOfSummary).map(build),
    bill: bill.map(build),
    open: others.filter(({ role }) => role === "table").map(build),
    details: others
      .filter(({ role }) => role === "detail")
      .map((table) => folded(table, () => build(table))),
  };
}

/** @param {HTMLElement[]} sections */
function contents(sections) {
  const links = sections.map((section) => {
    const name = section.querySelector("h2")?.textContent;
    return html("a", { href: `#${section.id}` }, name);
  });
  return sections.length > 3 && html("nav", { "aria-label": "Contents" }, links);
}

/** @param {Result} result */
function present(result) {
  setCurrency(result.currency);
  const land = takeText("land");
  const explorer = result.exhibits.get("nodes").rows > 0 ? new Explorer(result, land) : undefined;
  const plots = (
    explorer ? networkPlots(result.tables, result.command) : simplePlots(result)
  ).filter(Boolean);
  const { leading, bill, open, details } = tableSections(
    result,
    explorer?.chooser ?? (() => undefined),
  );
  const before = [
    ...leading,
    noteSection("warnings", result.warnings),
    explorer?.element,
    ...bill,
    plots.length > 0 &&
      html("section", { id: "plots" }, html("h2", {}, "Plots"), html("div", {}, plots)),
    ...open,
  ];
  const assumptions = noteSection("assumptions", result.assumptions);
  const sections = [...before, assumptions].filter((section) => section instanceof HTMLElement);
  const { subject, name } = pageTitle(result);
  if (name) document.title = `${name}: ${subject.toLowerCase()}`;
  const main = html("main", {}, before, details, assumptions);
  document.body.prepend(
    html("div", { id: "report" }, overview(result), contents(sections), main, colophon(result)),
  );
  takeText("plain");
  explorer?.map.start();
}

// If this fails, as it would in an old browser, the text report stays in view.
try {
  document.body.classList.add("is-loading");
  present(await unpack(takeText("packed")));
} finally {
  document.body.classList.remove("is-loading");
}
