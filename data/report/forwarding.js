// Groups, bundles and tunnels, from the exhibits of lib/eval/report/exhibit_forwarding.c.
import { show } from "./show.js";

/** @import { Flow, Link, Network, Site, State } from "./network.js" */
/** @typedef {{index: number, id: string, from: Site, to: Site, priority: number}} Tunnel */
/** @typedef {{members: number, capacity: number, trunks: number}} Remains Of a bundle. */

/**
 * As planners write it: "4 × 100G", or "2 × 100G + 10G".
 * @param {Link} link
 */
export function bundleText({ members, kinds }) {
  if (members < 2 || kinds.length === 0) return "";
  const parts = kinds.map(({ count, capacity }) => {
    const rate = show("rate", capacity).replace(/ ([kMGT])b\/s$/, "$1");
    return count > 1 ? `${count} × ${rate}` : rate;
  });
  return parts.join(" + ");
}

/**
 * The bundles that are up in a state, but short of members.
 * @param {State} state
 * @returns {Map<Link, Remains>}
 */
export function remainsIn({ network, row }) {
  const table = network.exhibits.get("members_left");
  const { first, count } = table.rowsOf(row);
  const remains = new Map();
  for (let at = first; at < first + count; at++) {
    const [link, members, capacity, trunks] = ["link", "members", "capacity_bps", "trunks"].map(
      (key) => table.column(key).number(at),
    );
    remains.set(network.links[link], { members, capacity, trunks });
  }
  return remains;
}

/**
 * @param {Network} network
 * @returns {Tunnel[]}
 */
export function tunnelsOf({ exhibits, nodes }) {
  const table = exhibits.get("tunnels");
  return table.map((index) => ({
    index,
    id: table.column("id").text(index),
    from: nodes[table.column("from").number(index)],
    to: nodes[table.column("to").number(index)],
    priority: table.column("priority").number(index),
  }));
}

/**
 * Where each tunnel lies in a state; none if the page has no room for its routes.
 * @param {State | undefined} state
 */
export function placementsIn(state) {
  if (!state) return [];
  const { network } = state;
  const [table, hops] = [network.exhibits.get("placements"), network.exhibits.get("tunnel_hops")];
  const [bandwidths, loads, downs] = ["bandwidth_bps", "load_bps", "down"].map((key) =>
    table.column(key),
  );
  const arcs = hops.column("arc");
  const { first, count } = table.rowsOf(state.row);
  return network.tunnels.slice(0, count).map((tunnel) => {
    const row = first + tunnel.index;
    const span = hops.rowsOf(row);
    const unplaced = downs.number(row) ? "down" : "unplaced";
    return {
      tunnel,
      status: span.count > 0 ? "placed" : unplaced,
      bandwidth: bandwidths.number(row),
      load: loads.number(row),
      hops: Array.from({ length: span.count }, (_, at) =>
        network.ends(arcs.number(span.first + at)),
      ),
    };
  });
}

/** @typedef {ReturnType<typeof placementsIn>[number]} Placement */

/**
 * @param {Flow} flow
 * @param {Placement} placement
 */
export function ridesOn(flow, { tunnel, status }) {
  return (
    flow.takesTunnels && status === "placed" && tunnel.from === flow.from && tunnel.to === flow.to
  );
}
