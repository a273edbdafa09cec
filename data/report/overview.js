// The top and the foot of the page: the verdict, the few numbers that matter, and the notes.
import { facts, html } from "./dom.js";
import { capitalized } from "./show.js";

/** @import { Result } from "./unpack.js" */
/** @import { Column } from "./table.js" */

const SUBJECTS = new Map([
  ["eval", "Loads, delays and blocking"],
  ["size", "Capacity plan"],
  ["tune", "Tuned routing"],
  ["whatif", "Failures, growth and changes"],
  ["simulate", "Simulation against the model"],
  ["erlang b", "Trunk group (Erlang B)"],
  ["erlang c", "Waiting calls (Erlang C)"],
  ["erlang engset", "Trunk group with few sources (Engset)"],
  ["erlang multirate", "Trunk group with calls of several widths"],
  ["erlang table", "Erlang B table"],
  ["queue", "Queue"],
  ["queue network", "Network of queues"],
  ["traffic", "Busy-hour traffic"],
  ["estimate", "Estimated traffic"],
  ["convert", "Network"],
  ["batch", "Study"],
]);

/** The summary's keys that lead, in this order; the first others fill what room is left. */
const LEADING_KEYS = [
  ["cost", "budget", "gap", "saving"],
  ["failing", "headroom", "exhausted_year", "min_availability"],
  ["busy_hour_erlangs", "busy_hour_start", "servers", "rostered", "service_level", "blocking"],
  ["max_utilization_before", "changes"],
  ["max_utilization", "max_blocking", "worst_delay_s", "mean_delay_s", "mean_blocking"],
  ["utilization", "mean_time_s", "mean_wait_s", "probability", "unrouted", "overloaded", "missed"],
].flat();

/** Where none is no news. */
const ONLY_IF_ANY = ["gap", "saving", "unrouted", "overloaded", "missed", "blocking"];
const MOST_LEADING = 5;

/** @param {Result} result */
export function pageTitle(result) {
  const { command } = result;
  const model = result.tables.get("summary").column("model").text(0);
  const general = [SUBJECTS.get(command) ?? command, model].filter(Boolean).join(": ");
  const subject = SUBJECTS.get(`${command} ${model}`) ?? general;
  const name = result.exhibits.get("network").column("name").text(0) || result.input;
  return { subject, name };
}

/** @param {Column[]} columns */
function chooseLeading(columns) {
  const worthy = columns.filter(
    (column) => !(ONLY_IF_ANY.includes(column.key) && column.number(0) === 0),
  );
  const named = LEADING_KEYS.flatMap((key) => worthy.filter((column) => column.key === key));
  const others = worthy.filter((column) => column.isNumeric && !named.includes(column));
  // One unbounded figure says it all.
  const unbounded = named.filter((column) => column.number(0) === Number.POSITIVE_INFINITY);
  const news = named.filter((column) => !unbounded.includes(column, 1));
  return [...news, ...others.slice(0, Math.max(0, 3 - named.length))].slice(0, MOST_LEADING);
}

/** @param {Result} result */
function keyNumbers(result) {
  const summary = result.tables.get("summary");
  const propagation = summary.column("worst_propagation_s");
  const known = summary.columns.filter(
    (column) => column.label !== null && column.has(0) && column !== propagation,
  );
  /** @param {Column} column */
  const figureOf = (column) =>
    column.key === "worst_delay_s" && propagation.number(0) > 0
      ? html(
          "span",
          {},
          column.text(0),
          html("small", {}, ` ${propagation.text(0)} of propagation`),
        )
      : column.text(0);
  const leading = chooseLeading(known);
  /** @param {Column[]} some */
  const list = (some) =>
    facts(some.map((column) => [capitalized(column.heading), figureOf(column)]));
  const tiles = list(leading);
  tiles.className = "tiles";
  return [tiles, list(known.filter((column) => !leading.includes(column)))];
}

/**
 * @param {string} id
 * @param {string[]} lines
 */
export function noteSection(id, lines) {
  const items = lines.map((line) => html("li", {}, line));
  return (
    lines.length > 0 &&
    html("section", { id, class: "notes" }, html("h2", {}, capitalized(id)), html("ul", {}, items))
  );
}

/** @param {Result} result */
export function overview(result) {
  const { subject, name } = pageTitle(result);
  const [, first, rest] = /^(.*?(?<!\b[A-Z][a-z]?)\.)(?: (.*))?$/s.exec(result.verdict ?? "") ?? [];
  return html(
    "header",
    {},
    html("p", { class: "kicker" }, name ? subject : "netdim"),
    html("h1", {}, name || subject),
    html(
      "div",
      { id: "verdict", class: result.ok ? "good" : "bad" },
      html(
        "span",
        { class: "sign", role: "img", "aria-label": result.ok ? "All is well" : "Needs attention" },
        result.ok ? "✓" : "!",
      ),
      html("p", {}, html("strong", {}, first ?? result.verdict), rest && ` ${rest}`),
    ),
    keyNumbers(result),
  );
}

/** @param {Result} result */
export function colophon(result) {
  const command = html("code", {}, `netdim ${result.question ?? result.command}`);
  return html("footer", {}, `Made by netdim ${result.version}, from `, command);
}
