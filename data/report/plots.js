// The plots of one group or queue, of a day's traffic, and of a study's jobs.
import { fittingAxis, linearAxis, namedAxis } from "./axis.js";
import { barPlot, xyPlot } from "./chart.js";
import { capitalized, counted, figures, NEGLIGIBLE, show } from "./show.js";

/** @import { Column, Table, Tables } from "./table.js" */
/** @import { Result } from "./unpack.js" */

export const MOST_BARS = 12;
const MOST_STATES = 150;

/** The figures worth a bar for each row, by table: the first two that have values. */
const BARRED = {
  classes: ["blocking", "mean_time_s", "mean_wait_s"],
  stations: ["utilization", "mean_time_s"],
  schemes: ["blocking", "throughput_per_s"],
  groups: ["busy_hour_erlangs", "servers"],
  rows: ["servers", "load_erlangs"],
  jobs: ["cost", "max_utilization", "servers", "max_blocking", "blocking"],
};

/**
 * The rows with the highest figures, and the words that say so.
 * @param {Table} table
 * @param {(row: number) => number} figure
 * @param {string} noun
 */
export function highestRows(table, figure, noun) {
  /** @type {number[]} */
  const rows = [];
  let count = 0;
  for (let row = 0; row < table.rows; row++) {
    const value = figure(row);
    if (Number.isNaN(value)) continue;
    count++;
    if (rows.length === MOST_BARS && value <= figure(rows[MOST_BARS - 1])) continue;
    rows.splice(rows.findLastIndex((other) => figure(other) >= value) + 1, 0, row);
    rows.length = Math.min(rows.length, MOST_BARS);
  }
  const caption = count > rows.length ? `The top ${rows.length} of ${counted(count, noun)}.` : "";
  return { rows, caption };
}

/** @param {Table} curve */
function curvePlot(curve) {
  const [along, figure] = [curve.column("along"), curve.column("figure")];
  const target = curve.column("target").number(0);
  const floor = figure.kind === "probability" ? NEGLIGIBLE : 0;
  const all = curve.map((row) => {
    const isStressed = curve.column("answer").number(row) === 1;
    const place = along.kind === "count" ? `${along.text(row)} ${along.heading}` : along.text(row);
    const note = isStressed ? `${place}: ${figure.text(row)}` : undefined;
    return { x: along.number(row), y: figure.number(row), isStressed, note };
  });
  const marks = all.filter(({ y }) => Number.isFinite(y) && (y >= floor || y === 0));
  if (marks.length < 2) return null;
  const levels = [...marks.map(({ y }) => y), ...(target > 0 ? [target] : [])];
  const places = marks.map(({ x }) => x);
  const isLinear = figure.heading === "service level";
  return xyPlot(`${capitalized(figure.heading)} against ${along.heading}`, "", {
    x: linearAxis(along.heading, along.kind, places, "tight"),
    y: isLinear
      ? linearAxis(figure.heading, figure.kind, [0, 1])
      : fittingAxis(figure.heading, figure.kind, levels),
    series: [{ name: figure.heading, shape: "line", marks }],
    level: { y: target, name: `target ${show(figure.kind, target)}` },
  });
}

/** @param {Tables} tables */
function profilePlot(tables) {
  const profile = tables.get("profile");
  const [starts, loads] = [profile.column("start"), profile.column("load_erlangs")];
  if (loads.isEmpty) return null;
  const summary = tables.get("summary");
  const busy = summary.column("busy_hour_erlangs");
  const names = profile.map((row) => starts.text(row));
  const first = names.indexOf(summary.column("busy_hour_start").text(0));
  const marks = profile.map((row) => ({
    x: row,
    y: loads.number(row),
    name: names[row],
    isStressed: first >= 0 && (row - first + profile.rows) % profile.rows < 4,
  }));
  const x = namedAxis("time of day", names);
  x.ticks = marks
    .filter(({ name }) => /^(00|03|06|09|12|15|18|21):00$/.test(name))
    .map(({ x: value, name }) => ({ value, text: name }));
  return xyPlot(
    "Traffic through the day",
    "The mean of each quarter-hour. The busy hour is dark.",
    {
      x,
      y: linearAxis("load", "load", [0, ...marks.map(({ y }) => y)]),
      series: [{ name: "load", shape: "bars", marks }],
      level: { y: busy.number(0), name: `busy hour ${busy.text(0)}` },
    },
  );
}

/**
 * @param {string} title
 * @param {Table} table
 * @param {Column} names
 * @param {Column} figure
 */
function rowBars(title, table, names, figure) {
  if (table.rows < 2 || figure.isEmpty) return null;
  const marks = table.map((row) => ({ x: row, y: figure.number(row), name: names.text(row) }));
  return xyPlot(title, "", {
    x: namedAxis(
      names.heading,
      marks.map(({ name }) => name),
    ),
    y: linearAxis(figure.heading, figure.kind, [0, ...marks.map(({ y }) => y)]),
    series: [{ name: figure.heading, shape: "bars", marks }],
  });
}

/** @param {Table} states */
function statePlot(states) {
  const [counts, shares] = [states.column("count"), states.column("probability")];
  const all = states.map((row) => ({ x: counts.number(row), y: shares.number(row) }));
  const highest = all.reduce((most, { y }) => Math.max(most, y), 0);
  const marks = all.filter(({ y }) => y > highest / 1e4);
  if (marks.length < 2) return null;
  const ends = [marks[0].x - 0.5, marks[marks.length - 1].x + 0.5];
  return xyPlot("How many are in the system", "", {
    x: linearAxis(counts.heading, "count", ends, "tight"),
    y: linearAxis("share of the time", "probability", [0, highest]),
    series: [{ name: "", shape: marks.length > MOST_STATES ? "line" : "bars", marks }],
  });
}

/**
 * @param {Table} table
 * @param {string[]} keys
 */
function barredRows(table, keys) {
  const known = keys.map((key) => table.column(key)).filter((column) => !column.isEmpty);
  const names = table.columns.find((column) => column.kind === "text" && !column.isEmpty);
  return known.slice(0, table.rows > 1 ? 2 : 0).map((figure) => {
    const { rows, caption } = highestRows(table, (row) => figure.number(row), "row");
    const items = rows
      .sort((a, b) => (caption ? 0 : a - b))
      .map((row) => ({ name: names?.text(row) || figures(row + 1), value: figure.number(row) }));
    const title = `${capitalized(table.name)}: ${figure.heading}`;
    return barPlot(title, caption, { kind: figure.kind, name: figure.heading }, items);
  });
}

/** @param {Result} result */
export function simplePlots({ tables, exhibits }) {
  const days = tables.get("days");
  return [
    profilePlot(tables),
    curvePlot(exhibits.get("curve")),
    rowBars("Each day's own peak hour", days, days.column("date"), days.column("peak_erlangs")),
    statePlot(tables.get("states")),
    ...Object.entries(BARRED).flatMap(([name, keys]) => barredRows(tables.get(name), keys)),
  ];
}
