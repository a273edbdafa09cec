// Places for nodes without coordinates: distances on the page follow the numbers of hops. This is
// stress minimization by stochastic gradient descent, with a fixed seed.

/** @import { Network, Site } from "./network.js" */
/** @typedef {{x: number, y: number}} Point */

/** Beyond this, only some nodes keep their distance from all the others. */
const MOST_PAIRS = 150000;
const ROUNDS = 30;
const PAGE_ASPECT = 1.5;

/** Park and Miller's generator. */
function seededRandom() {
  let state = 20261;
  return () => {
    state = (state * 16807) % 2147483647;
    return state / 2147483647;
  };
}

/**
 * A part that is cut off lies just beyond the farthest node.
 * @param {Site[]} sites
 * @param {Site} source
 */
function hopCounts(sites, source) {
  const hops = new Int32Array(sites.length).fill(-1);
  const queue = [source];
  hops[source.index] = 0;
  for (const site of queue) {
    for (const link of site.links) {
      const next = link.from === site ? link.to : link.from;
      if (hops[next.index] < 0) hops[queue[queue.push(next) - 1].index] = hops[site.index] + 1;
    }
  }
  const beyond = Math.max(hops[queue[queue.length - 1].index] + 1, Math.sqrt(sites.length) / 2);
  return hops.map((count) => (count < 0 ? beyond : count));
}

/**
 * @param {Network} network
 * @param {() => number} random
 * @returns {Int32Array} Two nodes and their hops, for each pair, shuffled.
 */
function pairsToKeep({ sites, links }, random) {
  const stride = Math.ceil(sites.length ** 2 / 2 / MOST_PAIRS);
  const pairs = links.flatMap((link) => [link.from.index, link.to.index, 1]);
  for (let one = 0; one < sites.length; one++) {
    const isPivot = one % (2 * stride - 1) === 0;
    const hops = isPivot ? hopCounts(sites, sites[one]) : [];
    for (let other = stride === 1 ? one + 1 : 0; other < hops.length; other++) {
      if (hops[other] > 1) pairs.push(one, other, hops[other]);
    }
  }
  const packed = Int32Array.from(pairs);
  for (let at = packed.length - 3; at > 0; at -= 3) {
    const swap = 3 * Math.floor(random() * (at / 3 + 1));
    for (let part = 0; part < 3; part++) {
      const kept = packed[at + part];
      packed[at + part] = packed[swap + part];
      packed[swap + part] = kept;
    }
  }
  return packed;
}

/**
 * @param {Point[]} points
 * @param {Int32Array} pairs
 * @param {number} step
 */
function relax(points, pairs, step) {
  for (let at = 0; at < pairs.length; at += 3) {
    const one = points[pairs[at]];
    const other = points[pairs[at + 1]];
    const hops = pairs[at + 2];
    const dx = one.x - other.x;
    const dy = one.y - other.y;
    const distance = Math.sqrt(dx * dx + dy * dy) || 1e-9;
    const pull = (Math.min(1, step / (hops * hops)) * (distance - hops)) / (2 * distance);
    one.x -= pull * dx;
    one.y -= pull * dy;
    other.x += pull * dx;
    other.y += pull * dy;
  }
}

/**
 * Turns the longest axis level and stretches it a little, as the page is wide.
 * @param {Point[]} points
 */
function levelled(points) {
  /** @param {(point: Point) => number} of */
  const mean = (of) => points.reduce((sum, point) => sum + of(point), 0) / points.length;
  const [x0, y0] = [mean(({ x }) => x), mean(({ y }) => y)];
  const skew = mean(({ x, y }) => 2 * (x - x0) * (y - y0));
  const excess = mean(({ x, y }) => (x - x0) ** 2 - (y - y0) ** 2);
  const angle = Math.atan2(skew, excess) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const spread = mean(({ x, y }) => (x - x0) ** 2 + (y - y0) ** 2);
  const difference = Math.hypot(skew, excess);
  const aspect = Math.sqrt((spread + difference) / (spread - difference));
  const stretch = aspect < PAGE_ASPECT ? PAGE_ASPECT / aspect : 1;
  return points.map(({ x, y }) => ({ x: stretch * (x * cos + y * sin), y: y * cos - x * sin }));
}

/**
 * @param {Network} network
 * @returns {Point[]}
 */
export function computedLayout(network) {
  const random = seededRandom();
  const points = network.sites.map(() => ({ x: random(), y: random() }));
  const pairs = pairsToKeep(network, random);
  const widest = pairs.reduce((most, hops, at) => (at % 3 === 2 ? Math.max(most, hops) : most), 2);
  const [first, last] = [widest ** 2, 0.03];
  for (let round = 0; round < ROUNDS; round++) {
    relax(points, pairs, first * (last / first) ** (round / (ROUNDS - 1)));
  }
  return levelled(points);
}
