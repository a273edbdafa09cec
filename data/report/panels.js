// Beside the map: the scenario as a whole, a link, a node, or what a search found.
import { choice, facts, fill, html, meter } from "./dom.js";
import { bundleText, placementsIn } from "./forwarding.js";
import { metricsOf, worstFirst } from "./measures.js";
import { STANDINGS, untoldEnds } from "./network.js";
import { usersOf } from "./routes.js";
import { counted, figures, show, statusMark } from "./show.js";

/** @import { Child } from "./dom.js" */
/** @import { Placement, Tunnel } from "./forwarding.js" */
/** @import { Measure } from "./measures.js" */
/** @import { Link, Network, Site, State } from "./network.js" */
/** @import { View } from "./views.js" */
/** @typedef {{link: Link} | {site: Site} | {tunnel: Tunnel} | {flow: string} | {scenario: string} | null} Chosen */
/** @typedef {{name: string, chosen: Chosen, text: string, share?: number, detail?: string}} Entry */

/**
 * @typedef {object} Context
 * @property {Network} network
 * @property {View} view
 * @property {Measure | undefined} measure
 * @property {(chosen: Chosen) => void} choose
 */

const [FIRST_ENTRIES, MORE_ENTRIES, MOST_FOUND] = [8, 50, 200];

/**
 * A list of names to choose from, which grows when asked.
 * @template Item
 * @param {Context} context
 * @param {string} heading
 * @param {Item[]} items
 * @param {(item: Item) => Entry} entryOf
 */
export function entries(context, heading, items, entryOf, atFirst = FIRST_ENTRIES) {
  if (items.length === 0) return null;
  const body = html("tbody");
  const more = html("button", {
    type: "button",
    class: "control",
    click: () => extend(MORE_ENTRIES)[0].querySelector("button")?.focus(),
  });
  /** @param {number} count */
  const extend = (count) => {
    const rows = items.slice(body.rows.length, body.rows.length + count).map((item) => {
      const { name, chosen, text, share, detail } = entryOf(item);
      const figure = html("td", { class: "number" }, text, share !== undefined && meter(share));
      return html(
        "tr",
        {},
        html(
          "td",
          {},
          choice(name, () => context.choose(chosen)),
          detail && html("small", { class: "minor" }, ` ${detail}`),
        ),
        figure,
      );
    });
    body.append(...rows);
    fill(more, `${figures(items.length - body.rows.length)} more`);
    more.hidden = body.rows.length === items.length;
    return rows;
  };
  extend(atFirst);
  return html("div", { class: "entries" }, html("h4", {}, heading), html("table", {}, body), more);
}

/**
 * @param {Context} context
 * @param {string} heading
 * @param {Link[]} links
 */
function linkEntries(context, heading, links, atFirst = FIRST_ENTRIES) {
  const { measure, view } = context;
  const ranked = worstFirst(links, measure);
  const highest = ranked.map((link) => measure?.figure(link)).find(Number.isFinite) ?? 0;
  const whole = measure?.name === "Utilization" ? Math.max(1, highest) : highest;
  /** @param {Link} link */
  const entryOf = (link) => ({
    name: link.id,
    chosen: { link },
    detail: untoldEnds(link),
    text: view.downLinks.has(link) ? "down" : (measure?.text(link) ?? ""),
    share: measure && measure.figure(link) / whole,
  });
  return entries(context, heading, ranked, entryOf, atFirst);
}

/**
 * @param {Context} context
 * @param {string} heading
 * @param {State} state
 * @param {{index: number, amount: number}[]} flows The largest first.
 */
export function flowEntries(context, heading, state, flows) {
  // Calls and packets have no common scale.
  const largest = new Map();
  return entries(context, heading, flows, ({ index, amount }) => {
    const { id, kind } = state.flow(index);
    if (!largest.has(kind)) largest.set(kind, amount);
    const share = amount / largest.get(kind);
    return { name: id, chosen: { flow: id }, text: show(kind, amount), share };
  });
}

/**
 * @param {State} state
 * @param {(index: number) => boolean} test
 */
export function largestFlows(state, test, most = Number.POSITIVE_INFINITY) {
  const flows = state
    .findFlows(test, most)
    .map((index) => ({ index, amount: state.amount(index) }));
  return flows.sort((a, b) => b.amount - a.amount);
}

/**
 * @param {Context} context
 * @param {string} heading
 * @param {Placement[]} placements
 */
function tunnelEntries(context, heading, placements) {
  const largestFirst = [...placements].sort((a, b) => b.bandwidth - a.bandwidth);
  return entries(context, heading, largestFirst, ({ tunnel, bandwidth }) => ({
    name: tunnel.id,
    chosen: { tunnel },
    text: show("rate", bandwidth),
  }));
}

/**
 * @param {Context} context
 * @param {Site[]} groups
 */
function groupEntries(context, groups) {
  return entries(context, "Groups", groups, (site) => ({
    name: site.id,
    chosen: { site },
    text: counted(site.members.length, "member"),
  }));
}

/**
 * A link that is down with its node is left to that.
 * @param {View} view
 * @returns {Entry[]}
 */
function whatIsDown({ downSites, downLinks, remains }) {
  const links = [...downLinks].filter(({ from, to }) => !downSites.has(from) && !downSites.has(to));
  /** @type {(link: Link, text: string) => Entry} */
  const ofLink = (link, text) => ({
    name: link.id,
    chosen: { link },
    detail: untoldEnds(link),
    text,
  });
  return [
    ...[...downSites].map((site) => ({
      name: site.id,
      chosen: { site },
      text: site.isOut ? "node, out of service" : "node",
    })),
    ...links.map((link) => ofLink(link, link.isOut ? "link, out of service" : "link")),
    ...[...remains]
      .filter(([link]) => !downLinks.has(link))
      .map(([link, { members }]) =>
        ofLink(link, `${link.members - members} of ${link.members} members`),
      ),
  ];
}

/**
 * @param {Context} context
 * @returns {Child[]}
 */
export function wholePanel(context) {
  const { network, view, measure } = context;
  const state = view.isOfState ? view.state : undefined;
  const unrouted = STANDINGS.indexOf("unrouted");
  const cutOff = state ? largestFlows(state, (index) => state.standing(index) === unrouted) : [];
  const up = network.links.filter((link) => !view.downLinks.has(link));
  const unplaced = placementsIn(state).filter(({ status }) => status === "unplaced");
  const down = whatIsDown(view);
  return [
    entries(context, "Down", down, (entry) => entry),
    tunnelEntries(context, `Unplaced: ${counted(unplaced.length, "tunnel")}`, unplaced),
    state && flowEntries(context, `Cut off: ${counted(cutOff.length, "flow")}`, state, cutOff),
    linkEntries(
      context,
      measure?.worst ?? "Links",
      up,
      down.length > 0 ? FIRST_ENTRIES : 2 * FIRST_ENTRIES,
    ),
    groupEntries(context, network.groups),
  ];
}

/**
 * @param {State} state
 * @param {Link} link
 * @returns {[string, Child][]}
 */
function directions(state, link) {
  return (link.isOneWay ? [0] : [0, 1]).map((back) => {
    const arc = 2 * link.index + back;
    const load = show("rate", state.ofArc("load_bps", arc));
    const utilization = show("utilization", state.ofArc("utilization", arc));
    const text = load && utilization ? `${load} (${utilization})` : load;
    return [`Towards ${state.network.ends(arc).head.id}`, text];
  });
}

/**
 * @param {Link} link
 * @returns {[string, Child][]}
 */
function metricFacts(link) {
  const [forwards, backwards] = metricsOf(link).map((metric) => show("number", metric, 7));
  if (backwards === undefined) return [["Metric", forwards]];
  return [
    [`Metric to ${link.to.id}`, forwards],
    [`Metric to ${link.from.id}`, backwards],
  ];
}

/**
 * @param {Context} context
 * @param {Link} link
 * @returns {Child[]}
 */
export function linkPanel(context, link) {
  const { view, choose } = context;
  const { state } = view;
  const reading = view.readings[link.index];
  const isDown = view.downLinks.has(link);
  const remains = isDown ? undefined : view.remains.get(link);
  const status = isDown ? "down" : reading.status;
  const users = state ? usersOf(state, link) : [];
  /** @type {[string, Child][]} */
  const loads =
    view.isOfState && state && !isDown
      ? directions(state, link)
      : [["Utilization", show("utilization", reading.utilization)]];
  const known = facts([
    ["From", choice(link.from.id, () => choose({ site: link.from }))],
    ["To", choice(link.to.id, () => choose({ site: link.to }))],
    ["Capacity", show("rate", remains?.capacity ?? link.capacity)],
    ["Members", link.members > 1 && (bundleText(link) || show("count", link.members))],
    ["Members up", remains && `${remains.members} of ${link.members}`],
    ["Members needed", link.leastMembers > 1 && show("count", link.leastMembers)],
    ...metricFacts(link),
    ["Availability", link.availability < 1 && show("availability", link.availability)],
    ["Propagation", link.propagation > 0 && show("time", link.propagation)],
    ...loads,
    ["Trunks", show("count", remains?.trunks ?? link.trunks)],
    ["Calls offered", show("load", reading.offered)],
    ["Blocking", show("probability", reading.blocking)],
    ["Status", status && statusMark(status)],
    [
      "Worst in",
      reading.worstIn && choice(reading.worstIn, () => choose({ scenario: reading.worstIn })),
    ],
  ]);
  if (!state || state.flowCount === 0) return [known];
  const heading = `Routed over it: ${counted(users.length, "flow")}`;
  const tunnels = placementsIn(state).filter(({ hops }) => hops.some((hop) => hop.link === link));
  return [
    known,
    flowEntries(context, heading, state, users) ?? html("p", {}, "No flow uses it."),
    tunnelEntries(context, `Placed on it: ${counted(tunnels.length, "tunnel")}`, tunnels),
  ];
}

/**
 * @param {Context} context
 * @param {Site} site
 * @returns {Child[]}
 */
export function flowsAt(context, site) {
  const { state } = context.view;
  /** @type {(heading: string, end: "source" | "target") => Child} */
  const flows = (heading, end) => {
    const found = state ? largestFlows(state, (index) => state[end](index) === site) : [];
    return state && flowEntries(context, heading, state, found);
  };
  return [flows("Flows from it", "source"), flows("Flows to it", "target")];
}

/**
 * @param {Context} context
 * @param {Site} site
 * @returns {Child[]}
 */
export function sitePanel(context, site) {
  const headed = placementsIn(context.view.state).filter(({ tunnel }) => tunnel.from === site);
  return [
    facts([
      ["Status", context.view.downSites.has(site) && statusMark("down")],
      ["Transit", !site.hasTransit && "none: only its own traffic"],
      ["Availability", site.availability < 1 && show("availability", site.availability)],
    ]),
    linkEntries(context, counted(site.links.length, "link"), site.links),
    groupEntries(context, site.groups),
    tunnelEntries(context, "Tunnels from it", headed),
    ...flowsAt(context, site),
  ];
}

/**
 * Whatever has each word of the query in its name; a flow also in the names of its ends.
 * @param {Context} context
 * @param {string} query
 * @returns {Child[]}
 */
export function searchPanel(context, query) {
  const { network, view } = context;
  const { state } = view;
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  /** @param {string} name */
  const matches = (name) => words.every((word) => name.toLowerCase().includes(word));
  /** @type {(state: State, index: number) => string} */
  const names = (of, index) => `${of.flowId(index)} ${of.source(index).id} ${of.target(index).id}`;
  const flows = state
    ? largestFlows(state, (index) => matches(names(state, index)), MOST_FOUND)
    : [];
  const found = [
    entries(
      context,
      "Nodes",
      network.sites.filter(({ id }) => matches(id)),
      (site) => ({
        name: site.id,
        chosen: { site },
        text: counted(site.links.length, "link"),
      }),
    ),
    groupEntries(
      context,
      network.groups.filter(({ id }) => matches(id)),
    ),
    tunnelEntries(
      context,
      "Tunnels",
      placementsIn(state).filter(({ tunnel }) => matches(tunnel.id)),
    ),
    linkEntries(
      context,
      "Links",
      network.links.filter(({ id }) => matches(id)),
    ),
    state &&
      flowEntries(
        context,
        flows.length < MOST_FOUND ? "Flows" : `The first ${MOST_FOUND} flows`,
        state,
        flows,
      ),
  ];
  return found.some(Boolean) ? found : [html("p", {}, "No node, link or flow has such a name.")];
}
