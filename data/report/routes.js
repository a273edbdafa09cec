// A flow's paths, and a link's users. A route is a graph of hops, listed from its sources on, in
// which each node splits its traffic equally; so nothing here has to list every path.

/** @import { Flow, Link, Network, Site, State } from "./network.js" */
/** @typedef {{link: Link, tail: Site, head: Site, delay: number, blocking: number}} Hop */
/** @typedef {{hops: Hop[], share: number, isOverflow: boolean, blocking: number}} Path */
/** @typedef {{hops: Hop[], paths: number, worst: number}} Onward What lies ahead of a node. */

/**
 * @param {Network} network
 * @param {number} route
 * @returns {Map<Site, Onward>}
 */
function onwardOf(network, route) {
  const table = network.exhibits.get("hops");
  const [arcs, delays] = [table.column("arc"), table.column("delay_s")];
  const { first, count } = table.rowsOf(route);
  /** @type {Map<Site, Onward>} */
  const onward = new Map();
  for (let row = first + count - 1; row >= first; row--) {
    const blocking = table.column("blocking").number(row);
    const hop = { ...network.ends(arcs.number(row)), delay: delays.number(row), blocking };
    const ahead = onward.get(hop.head) ?? { paths: 1, worst: 0 };
    const here = onward.get(hop.tail) ?? { hops: [], paths: 0, worst: -1 };
    const worst = (hop.delay || 0) + ahead.worst;
    // The slowest way on stands first.
    if (worst >= here.worst) here.hops.unshift(hop);
    else here.hops.push(hop);
    here.paths += ahead.paths;
    here.worst = Math.max(here.worst, worst);
    onward.set(hop.tail, here);
  }
  return onward;
}

/**
 * @param {Map<Site, Onward>} onward
 * @param {Site} site
 * @param {Path} path So far.
 * @returns {Generator<Path>}
 */
function* pathsFrom(onward, site, path) {
  const hops = onward.get(site)?.hops;
  if (!hops) yield path;
  for (const hop of hops ?? []) {
    const share = path.share / (hops?.length ?? 1);
    yield* pathsFrom(onward, hop.head, { ...path, hops: [...path.hops, hop], share });
  }
}

/**
 * @param {Map<Site, Onward>} onward
 * @param {Site} source
 */
function hopsFrom(onward, source) {
  const reached = new Set([source]);
  const hops = [];
  for (const site of reached) {
    for (const hop of onward.get(site)?.hops ?? []) {
      hops.push(hop);
      reached.add(hop.head);
    }
  }
  return hops;
}

/**
 * Up to `most` paths of each route, its slowest first; how many there are; and every hop of any.
 * @param {Network} network
 * @param {Flow} flow
 * @param {number} most
 */
export function pathsOf(network, flow, most) {
  const routes = network.exhibits.get("routes");
  /** @type {{paths: Path[], count: number, hops: Hop[]}} */
  const found = { paths: [], count: 0, hops: [] };
  for (let route = flow.routes.first; route < flow.routes.first + flow.routes.count; route++) {
    const onward = onwardOf(network, route);
    const start = {
      hops: [],
      share: routes.column("share").number(route),
      isOverflow: routes.column("overflow").number(route) === 1,
      blocking: routes.column("blocking").number(route),
    };
    const room = found.paths.length + most;
    for (const path of pathsFrom(onward, flow.from, start)) {
      if (found.paths.push(path) === room) break;
    }
    found.count += onward.get(flow.from)?.paths ?? 1;
    found.hops.push(...hopsFrom(onward, flow.from));
  }
  return found;
}

/**
 * For each node of a route, the share of its traffic that goes on to cross the link.
 * @param {Network} network
 * @param {number} route
 * @param {Link} link
 * @returns {Map<Site, {sum: number, ways: number}> | null} Null if none does.
 */
function crossing(network, route, link) {
  const table = network.exhibits.get("hops");
  const arcs = table.column("arc");
  const { first, count } = table.rowsOf(route);
  let row = first;
  while (row < first + count && arcs.number(row) >> 1 !== link.index) row++;
  if (row === first + count) return null;
  const shares = new Map();
  for (row = first + count - 1; row >= first; row--) {
    const hop = network.ends(arcs.number(row));
    const ahead = shares.get(hop.head) ?? { sum: 0, ways: 1 };
    const here = shares.get(hop.tail) ?? { sum: 0, ways: 0 };
    here.sum += hop.link === link ? 1 : ahead.sum / ahead.ways;
    here.ways++;
    shares.set(hop.tail, here);
  }
  return shares;
}

/**
 * The flows that are routed over a link, and how much of each, before any loss; the most first.
 * @param {State} state
 * @param {Link} link
 */
export function usersOf(state, link) {
  const routeShares = state.network.exhibits.get("routes").column("share");
  /** @type {ReturnType<typeof crossing>[]} */
  const crossings = [];
  const users = [];
  for (let index = 0; index < state.flowCount; index++) {
    const { first, count } = state.routes(index);
    let share = 0;
    for (let route = first; route < first + count; route++) {
      const known = route - state.firstRoute;
      if (crossings[known] === undefined) crossings[known] = crossing(state.network, route, link);
      const here = crossings[known]?.get(state.source(index));
      if (here?.sum) share += (routeShares.number(route) * here.sum) / here.ways;
    }
    if (share !== 0) users.push({ index, amount: share * state.amount(index) });
  }
  return users.sort((a, b) => b.amount - a.amount || 0);
}
