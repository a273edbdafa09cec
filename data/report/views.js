// What the map can show: each scenario, the worst of them all, or what was simulated.
import { remainsIn } from "./forwarding.js";
import { STANDINGS, State } from "./network.js";

/** @import { Remains } from "./forwarding.js" */
/** @import { Link, Network, Site } from "./network.js" */
/** @import { Table, Tables } from "./table.js" */

/**
 * @typedef {object} Reading A link's figures, in its worse direction.
 * @property {number} utilization
 * @property {number} load
 * @property {number} blocking
 * @property {number} offered
 * @property {string} status
 * @property {string} worstIn The scenario of these figures, if it is not that of the view.
 */

/**
 * @typedef {object} View
 * @property {Reading[]} readings By link.
 * @property {State | undefined} state The routes.
 * @property {boolean} isOfState Whether the readings are those of the state too.
 * @property {Set<Link>} downLinks
 * @property {Set<Site>} downSites
 * @property {Map<Link, Remains>} remains Of the bundles that have lost members.
 */

/** @typedef {{name: string, isScenario: boolean, open: () => View}} ViewChoice */

/** @returns {Reading} */
function noReading() {
  const [utilization, load, blocking, offered] = Array(4).fill(Number.NaN);
  return { utilization, load, blocking, offered, status: "", worstIn: "" };
}

/**
 * @param {number} one
 * @param {number} other
 */
function largerKnown(one, other) {
  return Number.isNaN(one) || other > one ? other : one;
}

/**
 * @param {State} state
 * @param {Link} link
 * @returns {Reading}
 */
function readingIn(state, link) {
  /** @param {Parameters<State["ofArc"]>[0]} key */
  const worse = (key) =>
    largerKnown(state.ofArc(key, 2 * link.index), state.ofArc(key, 2 * link.index + 1));
  return {
    utilization: worse("utilization"),
    load: worse("load_bps"),
    blocking: state.ofGroup("blocking", link),
    offered: state.ofGroup("offered_erlangs", link),
    status: STANDINGS[worse("standing")] ?? "",
    worstIn: "",
  };
}

/**
 * @param {Network} network
 * @param {number} row Of the states and of the outages alike; either may lack it.
 * @returns {View}
 */
function stateView(network, row) {
  const { exhibits, links, nodes } = network;
  const state = row < exhibits.get("states").rows ? new State(network, row) : undefined;
  /** @param {Table} table */
  const down = (table) => {
    const { first, count } = table.rowsOf(row);
    return Array.from({ length: count }, (_, at) => table.column("index").number(first + at));
  };
  const downSites = new Set(down(exhibits.get("down_nodes")).map((index) => nodes[index]));
  const downLinks = new Set(down(exhibits.get("down_links")).map((index) => links[index]));
  for (const link of [...downSites].flatMap((site) => site.links)) downLinks.add(link);
  for (const site of nodes.filter(({ isOut }) => isOut)) downSites.add(site);
  for (const link of links.filter(({ isOut }) => isOut)) downLinks.add(link);
  const readings = links.map((link) =>
    state && !downLinks.has(link) ? readingIn(state, link) : noReading(),
  );
  const remains = state ? remainsIn(state) : new Map();
  return { readings, state, isOfState: true, downLinks, downSites, remains };
}

/**
 * The first state's routes, under figures from the result's own tables.
 * @param {Network} network
 * @param {Tables} tables
 * @param {string} prefix Of the keys of the figures.
 * @returns {View}
 */
function tableView(network, tables, prefix) {
  const readings = network.links.map(noReading);
  /**
   * @param {Table} table
   * @param {"utilization" | "blocking"} figure
   */
  const read = (table, figure) => {
    for (let row = 0; row < table.rows; row++) {
      const link = network.linksById.get(table.column("id").text(row));
      const value = table.column(prefix + figure).number(row);
      const reading = link ? readings[link.index] : noReading();
      reading.load = largerKnown(reading.load, table.column(`${prefix}load_bps`).number(row));
      if (Number.isNaN(value) || value <= reading[figure]) continue;
      reading[figure] = value;
      reading.status = table.column("status").text(row) || reading.status;
      reading.worstIn = table.column("worst_scenario").text(row);
    }
  };
  read(tables.get("trunks"), "blocking");
  read(tables.get("links"), "utilization");
  const { state } = stateView(network, 0);
  const downLinks = new Set(network.links.filter(({ isOut }) => isOut));
  const downSites = new Set(network.sites.filter(({ isOut }) => isOut));
  return { readings, state, isOfState: false, downLinks, downSites, remains: new Map() };
}

/**
 * The first is the one that the page opens with.
 * @param {Network} network
 * @param {Tables} tables
 * @param {string} command
 * @returns {ViewChoice[]}
 */
export function viewChoices(network, tables, command) {
  const outages = network.exhibits.get("outages");
  const scenarios = outages.map((row) => ({
    name: outages.column("name").text(row),
    isScenario: true,
    open: () => stateView(network, row),
  }));
  /** @type {(name: string, prefix: string) => ViewChoice[]} */
  const fromTables = (name, prefix) => {
    const view = tableView(network, tables, prefix);
    const isKnown = view.readings.some((each) => each.utilization >= 0 || each.blocking >= 0);
    return isKnown ? [{ name, isScenario: false, open: () => view }] : [];
  };
  if (scenarios.length > 1)
    return [...fromTables("Worst of all scenarios", "worst_"), ...scenarios];
  if (scenarios.length === 1) return scenarios;
  const model = { name: "Model", isScenario: false, open: () => stateView(network, 0) };
  return command === "simulate" ? [...fromTables("Simulated", ""), model] : [model];
}
