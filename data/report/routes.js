// A flow's paths, and a link's users. A route is a graph of hops, listed from its sources on, in
// which each place splits its traffic equally; so nothing here has to list every path. A place is
// a number: that of a node, unless the route may come to a node twice or end at one of several.

/** @import { Flow, Link, Network, Site, State } from "./network.js" */
/** @typedef {{link: Link, tail: Site, head: Site, to: number, delay: number, blocking: number}} Hop */
/** @typedef {{hops: Hop[], share: number, isOverflow: boolean, blocking: number}} Path */
/**
 * What lies ahead of a place. A link into a LAN is one of its `ways` for each router across it.
 * @typedef {{hops: (Hop & {ways: number})[], ways: number, paths: number, worst: number}} Onward
 */

/**
 * For the hops of a route, by row: the link, its nodes, and the places `from` and `to`.
 * @param {Network} network
 * @param {number} route
 */
function endsIn(network, route) {
  const [hops, places] = [network.exhibits.get("hops"), network.exhibits.get("places")];
  const [arcs, tails, heads] = [hops.column("arc"), places.column("tail"), places.column("head")];
  const { first, count } = places.rowsOf(route);
  const shift = first - hops.rowsOf(route).first;
  return (/** @type {number} */ row) => {
    const { link, tail, head } = network.ends(arcs.number(row));
    return count === 0
      ? { link, tail, head, from: tail.row, to: head.row }
      : { link, tail, head, from: tails.number(row + shift), to: heads.number(row + shift) };
  };
}

/**
 * @param {import("./table.js").Column} entries Of routes.
 * @param {number} route
 * @param {Site} source Of the flow.
 */
function entryOf(entries, route, source) {
  return entries.has(route) ? entries.number(route) : source.row;
}

/**
 * @param {Network} network
 * @param {number} route
 * @returns {Map<number, Onward>}
 */
function onwardOf(network, route) {
  const table = network.exhibits.get("hops");
  const delays = table.column("delay_s");
  const { first, count } = table.rowsOf(route);
  /** @type {Map<number, Onward>} */
  const onward = new Map();
  const endsOf = endsIn(network, route);
  for (let row = first + count - 1; row >= first; row--) {
    const blocking = table.column("blocking").number(row);
    const hop = { ...endsOf(row), delay: delays.number(row), blocking, ways: 1 };
    const ahead = onward.get(hop.to) ?? { paths: 1, worst: 0 };
    const here = onward.get(hop.from) ?? { hops: [], ways: 0, paths: 0, worst: -1 };
    here.ways++;
    const twin = here.hops.find((other) => other.link === hop.link);
    if (twin) {
      twin.ways++;
      continue;
    }
    const worst = (hop.delay || 0) + ahead.worst;
    // The slowest way on stands first.
    if (worst >= here.worst) here.hops.unshift(hop);
    else here.hops.push(hop);
    here.paths += ahead.paths;
    here.worst = Math.max(here.worst, worst);
    onward.set(hop.from, here);
  }
  return onward;
}

/**
 * @param {Map<number, Onward>} onward
 * @param {number} place
 * @param {Path} path So far.
 * @returns {Generator<Path>}
 */
function* pathsFrom(onward, place, path) {
  const here = onward.get(place);
  if (!here) yield path;
  for (const hop of here?.hops ?? []) {
    const share = (path.share * hop.ways) / (here?.ways ?? 1);
    yield* pathsFrom(onward, hop.to, { ...path, hops: [...path.hops, hop], share });
  }
}

/**
 * @param {Map<number, Onward>} onward
 * @param {number} entry
 */
function hopsFrom(onward, entry) {
  const reached = new Set([entry]);
  const hops = [];
  for (const place of reached) {
    for (const hop of onward.get(place)?.hops ?? []) {
      hops.push(hop);
      reached.add(hop.to);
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
    const entry = entryOf(routes.column("entry"), route, flow.from);
    const start = {
      hops: [],
      share: routes.column("share").number(route),
      isOverflow: routes.column("overflow").number(route) === 1,
      blocking: routes.column("blocking").number(route),
    };
    const room = found.paths.length + most;
    for (const path of pathsFrom(onward, entry, start)) {
      if (found.paths.push(path) === room) break;
    }
    found.count += onward.get(entry)?.paths ?? 1;
    found.hops.push(...hopsFrom(onward, entry));
  }
  return found;
}

/**
 * For each place of a route, how often its traffic goes on to cross the link, on average.
 * @param {Network} network
 * @param {number} route
 * @param {Link} link
 * @returns {Map<number, {sum: number, ways: number}> | null} Null if none does.
 */
function crossing(network, route, link) {
  const table = network.exhibits.get("hops");
  const arcs = table.column("arc");
  const { first, count } = table.rowsOf(route);
  let row = first;
  while (row < first + count && arcs.number(row) >> 1 !== link.index) row++;
  if (row === first + count) return null;
  const shares = new Map();
  const endsOf = endsIn(network, route);
  for (row = first + count - 1; row >= first; row--) {
    const hop = endsOf(row);
    const ahead = shares.get(hop.to) ?? { sum: 0, ways: 1 };
    const here = shares.get(hop.from) ?? { sum: 0, ways: 0 };
    here.sum += Number(hop.link === link) + ahead.sum / ahead.ways;
    here.ways++;
    shares.set(hop.from, here);
  }
  return shares;
}

/**
 * The flows that are routed over a link, and how much of each, before any loss; the most first.
 * @param {State} state
 * @param {Link} link
 */
export function usersOf(state, link) {
  const routes = state.network.exhibits.get("routes");
  const [routeShares, entries] = [routes.column("share"), routes.column("entry")];
  /** @type {ReturnType<typeof crossing>[]} */
  const crossings = [];
  const users = [];
  for (let index = 0; index < state.flowCount; index++) {
    const { first, count } = state.routes(index);
    let share = 0;
    for (let route = first; route < first + count; route++) {
      const known = route - state.firstRoute;
      if (crossings[known] === undefined) crossings[known] = crossing(state.network, route, link);
      const here = crossings[known]?.get(entryOf(entries, route, state.source(index)));
      if (here?.sum) share += (routeShares.number(route) * here.sum) / here.ways;
    }
    if (share !== 0) users.push({ index, amount: share * state.amount(index) });
  }
  return users.sort((a, b) => b.amount - a.amount || 0);
}
