// The plots of a network: cost against target, growth, before and after, model against simulation.
import { fittingAxis, linearAxis, logAxis, namedAxis } from "./axis.js";
import { barPlot, xyPlot } from "./chart.js";
import { highestRows } from "./plots.js";
import { capitalized, counted, show } from "./show.js";

/** @import { Series } from "./chart.js" */
/** @import { Column, Table, Tables } from "./table.js" */

const MOST_DOTS = 1500;

/** @param {Table} table */
function tradeoffPlot(table) {
  const target = table.columns.find(({ key, label }) => key.startsWith("target") && label !== null);
  const [costs, bounds] = [table.column("cost"), table.column("lower_bound")];
  if (!target || costs.isEmpty) return null;
  /** @param {Column} column */
  const marksOf = (column) =>
    table.map((row) => ({ x: target.number(row), y: column.number(row) }));
  /** @type {Series[]} */
  const series = [{ name: "cost of the plan", shape: "line", marks: marksOf(costs) }];
  if (!bounds.isEmpty)
    series.push({ name: "lower bound", shape: "dashes", marks: marksOf(bounds) });
  const marks = series.flatMap((each) => each.marks);
  const targets = marks.map(({ x }) => x);
  const isWide = Math.max(...targets) >= 20 * Math.min(...targets) && Math.min(...targets) > 0;
  return xyPlot("Cost against target", "What a tighter target costs, and a looser one saves.", {
    x: (isWide ? logAxis : linearAxis)(`target: ${target.heading}`, target.kind, targets),
    y: linearAxis(
      "cost",
      "number",
      marks.map(({ y }) => y),
    ),
    series,
  });
}

/** @param {Table} years */
function spendingPlot(years) {
  if (years.column("cost").isEmpty) return null;
  /** @param {string} key */
  const marksOf = (key) =>
    years.map((row) => ({
      x: row,
      y: years.column(key).number(row),
      name: `year ${years.column("year").text(row)}`,
    }));
  const total = marksOf("cumulative_cost");
  return xyPlot("Spending by year", "", {
    x: namedAxis(
      "year",
      years.map((row) => years.column("year").text(row)),
    ),
    y: linearAxis("cost", "number", [0, ...total.map(({ y }) => y)]),
    series: [
      { name: "that year's orders", shape: "bars", marks: marksOf("cost") },
      { name: "all so far", shape: "line", marks: total },
    ],
  });
}

/**
 * @param {Table} plan
 * @param {string} key
 * @param {string} noun
 */
function changePlot(plan, key, noun) {
  const [before, after] = [plan.column(`installed_${key}`), plan.column(key)];
  /** @param {number} row */
  const change = (row) => Math.abs(after.number(row) - (before.number(row) || 0)) || Number.NaN;
  const { rows, caption } = highestRows(plan, change, before.isEmpty ? "link" : "changed link");
  if (rows.length === 0) return null;
  const items = rows.map((row) => ({
    name: plan.column("id").text(row),
    value: after.number(row),
    other: before.number(row),
  }));
  const title = before.isEmpty ? `${noun} in the plan` : `${noun}, before and after`;
  return barPlot(
    title,
    caption,
    { kind: after.kind, name: "planned", against: { name: "installed", style: "before" } },
    items,
  );
}

/**
 * The figure at each year, scale or matrix: with nothing down, and under the worst failure.
 * @param {Table} scenarios
 * @param {Column} along
 * @param {Column} figure
 * @param {number} target
 */
function sweepPlot(scenarios, along, figure, target) {
  /** @type {Map<number, {name: string, intact: number, worst: number}>} */
  const steps = new Map();
  const failures = scenarios.column("failures");
  for (let row = 0; row < scenarios.rows; row++) {
    const step = steps.get(along.number(row)) ?? {
      name: along.text(row),
      intact: Number.NaN,
      worst: Number.NaN,
    };
    const part = failures.has(row) ? "worst" : "intact";
    if (!(figure.number(row) <= step[part]) && figure.has(row)) step[part] = figure.number(row);
    steps.set(along.number(row), step);
  }
  if (steps.size < 2) return null;
  const sorted = [...steps].sort(([a, one], [b, other]) =>
    along.isNumeric ? a - b : one.name.localeCompare(other.name, "en", { numeric: true }),
  );
  /** @param {"intact" | "worst"} part */
  const marksOf = (part) =>
    sorted.map(([value, step], at) => ({
      x: along.isNumeric ? value : at,
      y: step[part],
      name: step.name,
    }));
  /** @type {Series[]} */
  const series = [{ name: "nothing down", shape: "line", marks: marksOf("intact") }];
  if (!failures.isEmpty)
    series.push({ name: "worst failure", shape: "dashes", marks: marksOf("worst") });
  const known = series.flatMap(({ marks }) => marks.map(({ y }) => y)).filter(Number.isFinite);
  if (known.length === 0) return null;
  // A target far above would flatten the lines.
  const levels = known.some((value) => value > target / 2) ? [target, ...known] : known;
  const name = figure.kind === "utilization" ? "highest utilization" : "worst blocking";
  const places = sorted.map(([value]) => value);
  return xyPlot(`${capitalized(name)} by ${along.key}`, "", {
    x: along.isNumeric
      ? linearAxis(along.key, along.kind, places, "tight")
      : namedAxis(
          along.key,
          sorted.map(([, step]) => step.name),
        ),
    y:
      figure.kind === "utilization"
        ? linearAxis(name, figure.kind, [0, ...levels])
        : fittingAxis(name, figure.kind, levels),
    series,
    level: {
      y: target,
      name: figure.kind === "utilization" ? "full" : `target ${show(figure.kind, target)}`,
    },
  });
}

/**
 * The value that every row has, or NaN.
 * @param {Table} table
 * @param {string} key
 */
function commonValue(table, key) {
  const { values } = table.column(key);
  return values.length === 1 ? values[0] : Number.NaN;
}

/** @param {Tables} tables */
function scenarioPlots(tables) {
  const scenarios = tables.get("scenarios");
  const targets = {
    max_utilization: 1,
    max_blocking: commonValue(tables.get("flows"), "target_blocking"),
  };
  return Object.entries(targets).flatMap(([key, target]) => {
    const [figure, before] = [scenarios.column(key), scenarios.column(`before_${key}`)];
    if (scenarios.rows < 2 || figure.isEmpty) return [];
    const { rows, caption } = highestRows(scenarios, (row) => figure.number(row), "scenario");
    const items = rows.map((row) => ({
      name: scenarios.column("name").text(row),
      value: figure.number(row),
      other: before.number(row),
    }));
    const title = key === "max_blocking" ? "Worst blocking" : "Highest utilization";
    return [
      ...["year", "scale", "matrix"].map((along) =>
        sweepPlot(scenarios, scenarios.column(along), figure, target),
      ),
      barPlot(
        `${title} by scenario`,
        caption,
        {
          kind: figure.kind,
          name: "after the changes",
          against: { name: "before", style: "before" },
        },
        items,
      ),
    ];
  });
}

/**
 * @param {Table} flows
 * @param {Column} figure
 * @param {Column} target
 * @param {string} noun
 */
function targetPlot(flows, figure, target, noun) {
  if (figure.isEmpty) return null;
  const hasTargets = !target.isEmpty;
  /** @param {number} row */
  const strain = (row) => figure.number(row) / (hasTargets ? target.number(row) : 1);
  const { rows, caption } = highestRows(flows, strain, "flow");
  if (rows.length < 2 || !rows.some((row) => Number.isFinite(figure.number(row)))) return null;
  const items = rows.map((row) => ({
    name: flows.column("id").text(row),
    value: figure.number(row),
    other: target.number(row),
  }));
  const title = hasTargets ? `${noun} against target` : `${noun} by flow`;
  return barPlot(
    title,
    caption,
    { kind: figure.kind, name: noun.toLowerCase(), against: { name: "target", style: "target" } },
    items,
  );
}

/**
 * @param {Table} table
 * @param {string} stem
 * @param {string} unit As keys end.
 * @param {string} noun
 */
function agreementPlot(table, stem, unit, noun) {
  const [model, simulated] = [table.column(`model_${stem}${unit}`), table.column(stem + unit)];
  if (model.isEmpty) return null;
  const [low, high] = [table.column(`${stem}_low${unit}`), table.column(`${stem}_high${unit}`)];
  const known = table
    .map((row) => row)
    .filter((row) => Number.isFinite(model.number(row) + simulated.number(row)));
  const stride = Math.ceil(known.length / MOST_DOTS);
  const rows = known.filter((_, at) => at % stride === 0);
  const values = rows.flatMap((row) =>
    [model, simulated, high].map((column) => column.number(row)),
  );
  const most = values.filter(Number.isFinite).reduce((a, b) => Math.max(a, b), 0);
  if (most === 0) return null;
  const marks = rows.map((row) => ({
    x: model.number(row),
    y: simulated.number(row),
    name: `${table.column("id").text(row)}, model ${model.text(row)}`,
    interval:
      low.has(row) && Number.isFinite(high.number(row))
        ? /** @type {[number, number]} */ ([Math.max(0, low.number(row)), high.number(row)])
        : undefined,
  }));
  const sample = stride > 1 ? ` Shown: ${counted(rows.length, "row")}, one in ${stride}.` : "";
  return xyPlot(`${noun}: model against simulation`, `Upright lines are 95% intervals.${sample}`, {
    x: linearAxis("model", model.kind, [0, most]),
    y: linearAxis("simulated", model.kind, [0, most]),
    series: [
      { name: "agreement", shape: "dashes", marks: [0, most].map((end) => ({ x: end, y: end })) },
      { name: table.name, shape: "dots", marks },
    ],
  });
}

/**
 * @param {Tables} tables
 * @param {string} command
 */
export function networkPlots(tables, command) {
  const [flows, plan] = [tables.get("flows"), tables.get("plan")];
  if (command === "simulate") {
    return [
      agreementPlot(flows, "blocking", "", "Blocking of flows"),
      agreementPlot(flows, "delay", "_s", "Delay of flows"),
      agreementPlot(flows, "loss", "", "Loss of flows"),
      agreementPlot(tables.get("trunks"), "blocking", "", "Blocking of trunk groups"),
      agreementPlot(tables.get("links"), "mean_wait", "_s", "Wait at links"),
    ];
  }
  return [
    tradeoffPlot(tables.get("tradeoff")),
    spendingPlot(tables.get("years")),
    changePlot(plan, "capacity_bps", "Capacity"),
    changePlot(plan, "trunks", "Trunks"),
    ...scenarioPlots(tables),
    targetPlot(flows, flows.column("worst_delay_s"), flows.column("target_delay_s"), "Delay"),
    targetPlot(
      flows,
      flows.column("worst_blocking", "blocking"),
      flows.column("target_blocking"),
      "Blocking",
    ),
  ];
}
