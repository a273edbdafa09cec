// The network and its states, from the exhibits of lib/eval/report/exhibit.c.
import { tunnelsOf } from "./forwarding.js";

/** @import { Span, Tables } from "./table.js" */
/**
 * A node, or a group of them. `row` is its number in the exhibits, and `index` that on the map.
 * @typedef {object} Site
 * @property {number} row
 * @property {number} index
 * @property {string} id
 * @property {number} lat
 * @property {number} lon
 * @property {boolean} isGroup
 * @property {boolean} isLan
 * @property {boolean} hasTransit
 * @property {boolean} isOut Of service, in every scenario.
 * @property {number} availability
 * @property {Link[]} links
 * @property {{site: Site, share: number}[]} members Of a group.
 * @property {Site[]} groups That it is a member of.
 */

/**
 * @typedef {object} Link
 * @property {number} index Its arcs are twice this, forwards, and one more, backwards.
 * @property {string} id
 * @property {Site} from
 * @property {Site} to
 * @property {boolean} isOneWay
 * @property {number} capacity
 * @property {number} trunks
 * @property {number} propagation
 * @property {[forwards: number, backwards: number]} weights
 * @property {number} members
 * @property {number} leastMembers
 * @property {{count: number, capacity: number}[]} kinds Of members, if it is a bundle.
 * @property {boolean} isOut Of service, in every scenario.
 * @property {number} availability
 */

/**
 * @typedef {object} Flow
 * @property {string} id
 * @property {Site} from
 * @property {Site} to
 * @property {"load" | "rate"} kind Of the amount: erlangs of calls, or b/s of packets.
 * @property {number} amount
 * @property {string} status
 * @property {number} blocking
 * @property {string} className
 * @property {string} via Its waypoints.
 * @property {boolean} takesTunnels
 * @property {Span} routes
 */

export const STANDINGS = ["ok", "missed", "overloaded", "unrouted"];

/**
 * Where a link runs, unless its name says so.
 * @param {Link} link
 */
export function untoldEnds({ id, from, to, isOneWay }) {
  const isTold = id.includes(from.id) && id.includes(to.id);
  return isTold ? "" : `${from.id} ${isOneWay ? "→" : "–"} ${to.id}`;
}

export class Network {
  /** @param {Tables} exhibits */
  constructor(exhibits) {
    const [nodes, links] = [exhibits.get("nodes"), exhibits.get("links")];
    this.exhibits = exhibits;
    const groups = exhibits.get("node_groups");
    const groupRows = new Set(groups.map((row) => groups.column("node").number(row)));
    /** @type {Site[]} */
    this.nodes = nodes.map((index) => ({
      row: index,
      index: -1,
      isGroup: groupRows.has(index),
      id: nodes.column("id").text(index),
      lat: nodes.column("lat").number(index),
      lon: nodes.column("lon").number(index),
      isLan: nodes.column("lan").number(index) === 1,
      hasTransit: nodes.column("transit").number(index) === 1,
      isOut: nodes.column("down").number(index) === 1,
      availability: nodes.column("availability").number(index),
      links: [],
      members: [],
      groups: [],
    }));
    this.sites = this.nodes.filter(({ isGroup }) => !isGroup);
    for (const [index, site] of this.sites.entries()) site.index = index;
    /** @type {Link[]} */
    this.links = links.map((index) => ({
      index,
      id: links.column("id").text(index),
      from: this.nodes[links.column("from").number(index)],
      to: this.nodes[links.column("to").number(index)],
      isOneWay: links.column("one_way").number(index) === 1,
      capacity: links.column("capacity_bps").number(index),
      trunks: links.column("trunks").number(index),
      propagation: links.column("propagation_s").number(index),
      weights: [links.column("weight").number(index), links.column("reverse_weight").number(index)],
      members: links.column("members").number(index),
      leastMembers: links.column("min_members").number(index),
      kinds: [],
      isOut: links.column("down").number(index) === 1,
      availability: links.column("availability").number(index),
    }));
    for (const link of this.links) {
      link.from.links.push(link);
      link.to.links.push(link);
    }
    this.linksById = new Map(this.links.map((link) => [link.id, link]));
    this.groups = [...groupRows].map((row) => this.nodes[row]);
    this.tunnels = tunnelsOf(this);
    this.#readMembers();
  }

  #readMembers() {
    const [members, kinds] = [
      this.exhibits.get("group_members"),
      this.exhibits.get("member_kinds"),
    ];
    for (let row = 0; row < members.rows; row++) {
      const group = this.groups[members.parents.number(row)];
      const site = this.nodes[members.column("node").number(row)];
      group.members.push({ site, share: members.column("share").number(row) });
      site.groups.push(group);
    }
    for (let row = 0; row < kinds.rows; row++) {
      const [link, count, capacity] = ["link", "count", "capacity_bps"].map((key) =>
        kinds.column(key).number(row),
      );
      this.links[link].kinds.push({ count, capacity });
    }
  }

  /** @param {number} arc */
  ends(arc) {
    const link = this.links[arc >> 1];
    const [tail, head] = arc & 1 ? [link.to, link.from] : [link.from, link.to];
    return { link, tail, head };
  }
}

/** The loads and routes of the network in one scenario. */
export class State {
  /**
   * @param {Network} network
   * @param {number} row
   */
  constructor(network, row) {
    const { exhibits } = network;
    const states = exhibits.get("states");
    this.network = network;
    this.row = row;
    this.name = states.column("name").text(row);
    this.factor = states.column("factor").number(row);
    this.firstFlow = exhibits.get("flows").rowsOf(states.column("matrix").number(row)).first;
    this.firstRoute = exhibits.get("routes").rowsOf(row).first;
    /** @param {string} name */
    const rowsIn = (name) => exhibits.get(name).rowsOf(row);
    this.arcs = rowsIn("arcs");
    this.groups = rowsIn("groups");
    this.trips = rowsIn("trips");
    /** @param {string} key */
    const ofFlows = (key) => exhibits.get("flows").column(key);
    /** @param {string} key */
    const ofTrips = (key) => exhibits.get("trips").column(key);
    this.ids = ofFlows("id");
    this.sources = ofFlows("from");
    this.targets = ofFlows("to");
    this.calls = ofFlows("call");
    this.amounts = ofFlows("amount");
    this.classes = ofFlows("class");
    this.waypoints = ofFlows("via");
    this.steerings = ofFlows("steered");
    this.standings = ofTrips("standing");
    this.blockings = ofTrips("blocking");
    this.grownAmounts = ofTrips("amount");
    this.firstRoutes = ofTrips("first_route");
    this.routeCounts = ofTrips("route_count");
  }

  /** 0 where the page holds no routes. */
  get flowCount() {
    return this.trips.count;
  }

  /**
   * @param {"load_bps" | "utilization" | "standing"} key
   * @param {number} arc
   */
  ofArc(key, arc) {
    const column = this.network.exhibits.get("arcs").column(key);
    return this.arcs.count > 0 ? column.number(this.arcs.first + arc) : Number.NaN;
  }

  /**
   * @param {"offered_erlangs" | "blocking"} key
   * @param {Link} link
   */
  ofGroup(key, link) {
    const column = this.network.exhibits.get("groups").column(key);
    return this.groups.count > 0 ? column.number(this.groups.first + link.index) : Number.NaN;
  }

  /** @param {number} index */
  source(index) {
    return this.network.nodes[this.sources.number(this.firstFlow + index)];
  }

  /** @param {number} index */
  target(index) {
    return this.network.nodes[this.targets.number(this.firstFlow + index)];
  }

  /** @param {number} index */
  flowId(index) {
    const given = this.ids.text(this.firstFlow + index);
    return given || `${this.source(index).id}-to-${this.target(index).id}`;
  }

  /** @param {number} index */
  amount(index) {
    const grown = this.grownAmounts.number(this.trips.first + index);
    return Number.isNaN(grown) ? this.factor * this.amounts.number(this.firstFlow + index) : grown;
  }

  /** @param {number} index */
  standing(index) {
    return this.standings.number(this.trips.first + index);
  }

  /**
   * @param {number} index
   * @returns {Span} Rows of the exhibit of routes.
   */
  routes(index) {
    const trip = this.trips.first + index;
    const first = this.firstRoute + this.firstRoutes.number(trip);
    return { first, count: this.routeCounts.number(trip) };
  }

  /**
   * @param {number} index
   * @returns {Flow}
   */
  flow(index) {
    const row = this.firstFlow + index;
    const isOut = this.source(index).isOut || this.target(index).isOut;
    return {
      id: this.flowId(index),
      from: this.source(index),
      to: this.target(index),
      kind: this.calls.number(row) ? "load" : "rate",
      amount: this.amount(index),
      status: isOut ? "down" : STANDINGS[this.standing(index)],
      blocking: this.blockings.number(this.trips.first + index),
      className: this.classes.text(row),
      via: this.waypoints.text(row),
      takesTunnels: !this.calls.number(row) && !this.steerings.number(row),
      routes: this.routes(index),
    };
  }

  /**
   * The indices of the flows that pass a test.
   * @param {(index: number) => boolean} test
   * @param {number} most
   */
  findFlows(test, most = Number.POSITIVE_INFINITY) {
    const found = [];
    for (let index = 0; index < this.flowCount && found.length < most; index++) {
      if (test(index)) found.push(index);
    }
    return found;
  }
}
