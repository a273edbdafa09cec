// What the links are coloured by. Each grade has a width as well as a colour, from blue to orange,
// so the map reads in grey and without telling red from green.
import { bundleText } from "./forwarding.js";
import { show } from "./show.js";

/** @import { Link, Network } from "./network.js" */
/** @import { Table } from "./table.js" */
/** @import { Reading, View } from "./views.js" */
/** @typedef {{style: string, label: string}} Grade */

/**
 * @typedef {object} Measure
 * @property {string} name
 * @property {string} worst A heading for the links with the highest figures.
 * @property {Grade[]} grades
 * @property {(link: Link) => number} figure Higher is worse; NaN is unknown.
 * @property {(link: Link) => Grade | undefined} grade
 * @property {(link: Link, digits?: number) => string} text
 */

const HEAT = ["heat-1", "heat-2", "heat-3", "heat-4", "heat-5"];
const BULK = ["bulk-1", "bulk-2", "bulk-3", "bulk-4"];
const TOLERANCE = 1 + 1e-7;

/**
 * @param {{name: string, worst: string, kind: string, figure: (link: Link) => number}} of
 * @param {number[]} limits
 * @param {string[]} styles One more than the limits.
 * @returns {Measure}
 */
function graded({ name, worst, kind, figure }, limits, styles) {
  const labels = limits.map((limit) => `≤ ${show(kind, limit)}`);
  labels.push(`> ${show(kind, limits[limits.length - 1])}`);
  const grades = labels.map((label, at) => ({ label, style: styles[at] }));
  return {
    name,
    worst,
    grades,
    figure,
    grade(link) {
      const value = figure(link);
      const passed = limits.filter((limit) => value > limit * TOLERANCE).length;
      return Number.isNaN(value) ? undefined : grades[passed];
    },
    text: (link, digits) => show(kind, figure(link), digits),
  };
}

/**
 * Graded against the largest figure, by round numbers.
 * @param {Network} network
 * @param {Parameters<typeof graded>[0]} of
 */
function byBulk(network, of) {
  const most = network.links.reduce((high, link) => Math.max(high, of.figure(link) || 0), 0) || 1;
  const limits = [0.1, 0.3, 0.6].map((share) => Number((share * most).toPrecision(1)));
  return graded(of, limits, BULK);
}

/**
 * @param {Network} network
 * @param {Table} plan
 * @param {string} key
 * @returns {Measure}
 */
function byChange(network, plan, key) {
  const [before, after] = [plan.column(`installed_${key}`), plan.column(key)];
  const rows = new Map(
    plan.map((row) => [network.linksById.get(plan.column("id").text(row)), row]),
  );
  const grades = [
    { style: "heat-2", label: "smaller" },
    { style: "same", label: "as installed" },
    { style: "heat-4", label: "larger" },
  ];
  /** @param {Link} link */
  const figure = (link) => {
    const row = rows.get(link);
    if (row === undefined || before.isEmpty) return Number.NaN;
    return after.number(row) - (before.number(row) || 0);
  };
  return {
    name: key === "trunks" ? "Change in trunks" : "Change in capacity",
    worst: "Largest additions",
    grades,
    figure,
    grade: (link) => grades[1 + Math.sign(figure(link))],
    text: (link, digits) => (figure(link) > 0 ? "+" : "") + show(after.kind, figure(link), digits),
  };
}

/**
 * @param {Network} network
 * @returns {Measure}
 */
function byCapacity(network) {
  /** @param {Link} link */
  const figure = (link) => link.capacity;
  const measure = byBulk(network, {
    name: "Capacity",
    worst: "Largest links",
    kind: "rate",
    figure,
  });
  return { ...measure, text: (link, digits) => bundleText(link) || measure.text(link, digits) };
}

/**
 * One figure, or that from the link's first node and then the way back. Leaving a LAN is free.
 * @param {Link} link
 */
export function metricsOf({ from, to, isOneWay, weights }) {
  if (isOneWay || to.isLan) return [weights[0]];
  return from.isLan || weights[0] === weights[1] ? [weights[1]] : weights;
}

/**
 * @param {Network} network
 * @returns {Measure}
 */
function byMetric(network) {
  const tells = network.links.some(({ weights }) => weights.some((weight) => weight !== 1));
  /** @param {Link} link */
  const figure = (link) => (tells ? Math.max(...metricsOf(link)) : Number.NaN);
  const measure = byBulk(network, {
    name: "Metric",
    worst: "Highest metrics",
    kind: "number",
    figure,
  });
  /** @type {Measure["text"]} */
  const text = (link, digits) =>
    metricsOf(link)
      .map((metric) => show("number", metric, digits))
      .join(" / ");
  return { ...measure, text };
}

/**
 * Those that have something to show, the most telling first.
 * @param {Network} network
 * @param {View} view
 * @param {Table} plan
 */
export function measuresOf(network, view, plan) {
  /** @type {(key: Exclude<keyof Reading, "status" | "worstIn">) => (link: Link) => number} */
  const read = (key) => (link) => view.readings[link.index][key];
  const busiest = "Busiest links";
  const measures = [
    graded(
      { name: "Utilization", worst: busiest, kind: "utilization", figure: read("utilization") },
      [0.4, 0.7, 0.9, 1],
      HEAT,
    ),
    graded(
      { name: "Blocking", worst: "Most blocking", kind: "probability", figure: read("blocking") },
      [0.001, 0.01, 0.03, 0.1],
      HEAT,
    ),
    byChange(network, plan, "capacity_bps"),
    byChange(network, plan, "trunks"),
    byBulk(network, { name: "Load", worst: busiest, kind: "rate", figure: read("load") }),
    byBulk(network, {
      name: "Calls offered",
      worst: busiest,
      kind: "load",
      figure: read("offered"),
    }),
    byCapacity(network),
    byBulk(network, {
      name: "Trunks",
      worst: "Largest groups",
      kind: "count",
      figure: (link) => link.trunks,
    }),
    byMetric(network),
  ];
  return measures.filter(({ figure }) => network.links.some((link) => !Number.isNaN(figure(link))));
}

/**
 * @param {Link[]} links
 * @param {Measure | undefined} measure
 */
export function worstFirst(links, measure) {
  const ranked = links.map((link) => ({ link, figure: measure?.figure(link) ?? Number.NaN }));
  const unknown = ranked.filter(({ figure }) => Number.isNaN(figure));
  const known = ranked.filter(({ figure }) => !Number.isNaN(figure));
  return [...known.sort((a, b) => b.figure - a.figure || 0), ...unknown].map(({ link }) => link);
}
