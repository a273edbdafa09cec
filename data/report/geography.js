// Places on the earth, in Mercator's projection: x is the longitude, and y has the same scale.
import { svg } from "./dom.js";

/** @import { Point } from "./layout.js" */
/** @import { Network, Site } from "./network.js" */

const RADIAN = 180 / Math.PI;
const KM_PER_DEGREE = 6371 / RADIAN;
const STEPS_PER_DEGREE = 50; // of land.txt, which make-land.py describes

/** @param {number} latitude */
function mercator(latitude) {
  return -RADIAN * Math.asinh(Math.tan(Math.max(-85, Math.min(85, latitude)) / RADIAN));
}

/**
 * The length of one unit of the projection.
 * @param {number} y
 */
export function kilometresAt(y) {
  return KM_PER_DEGREE / Math.cosh(y / RADIAN);
}

/** @param {Site} site */
export function isLocated(site) {
  return !Number.isNaN(site.lat) && !Number.isNaN(site.lon);
}

/**
 * The longitude at which the map starts: the one that the fewest links cross, after a wide gap.
 * @param {Network} network
 */
function westEdge({ sites, links }) {
  const longitudes = sites.filter(isLocated).map((site) => site.lon);
  longitudes.sort((a, b) => a - b);
  const gaps = longitudes.map((lon, at) => ({
    lon,
    width: lon - (longitudes[at - 1] ?? longitudes[longitudes.length - 1] - 360),
  }));
  /** @param {number} edge */
  const length = (edge) =>
    links.reduce((sum, { from, to }) => {
      return sum + (Math.abs(eastOf(edge, from.lon) - eastOf(edge, to.lon)) || 0);
    }, 0);
  const widest = gaps.sort((a, b) => b.width - a.width).slice(0, 3);
  return widest.reduce((best, gap) => (length(gap.lon) < length(best.lon) - 1 ? gap : best)).lon;
}

/**
 * @param {number} edge
 * @param {number} longitude
 */
function eastOf(edge, longitude) {
  return longitude < edge ? longitude + 360 : longitude;
}

/**
 * A node without coordinates stands amid its neighbours.
 * @param {Network} network
 * @returns {Point[]}
 */
export function geographicLayout(network) {
  const edge = westEdge(network);
  const points = network.sites.map(({ lat, lon }) => ({ x: eastOf(edge, lon), y: mercator(lat) }));
  /** @param {Site[]} sites */
  const middle = (sites) => ({
    x: sites.reduce((sum, site) => sum + points[site.index].x, 0) / sites.length,
    y: sites.reduce((sum, site) => sum + points[site.index].y, 0) / sites.length,
  });
  const loose = network.sites.filter((site) => !isLocated(site));
  const centre = middle(network.sites.filter(isLocated));
  for (const site of loose) points[site.index] = centre;
  for (let round = 0; round < 100; round++) {
    for (const site of loose.filter(({ links }) => links.length > 0)) {
      points[site.index] = middle(site.links.map(({ from, to }) => (from === site ? to : from)));
    }
  }
  return points;
}

/** @param {string} line */
function coastline(line) {
  const steps = [];
  let [value, weight] = [0, 1];
  for (let at = 0; at < line.length; at++) {
    const digit = line.charCodeAt(at) - 63;
    value += (digit % 32) * weight;
    weight *= 32;
    if (digit < 32) {
      steps.push(value % 2 ? -(value + 1) / 2 : value / 2);
      [value, weight] = [0, 1];
    }
  }
  const corners = [];
  for (let [at, lon, lat] = [0, 0, 0]; at < steps.length; at += 2) {
    lon += steps[at];
    lat += steps[at + 1];
    corners.push(`${lon / STEPS_PER_DEGREE},${mercator(lat / STEPS_PER_DEGREE).toFixed(2)}`);
  }
  return `M${corners.join(" ")}z`;
}

/**
 * The land, and again a turn to the east and to the west.
 * @param {string} text
 */
export function landShapes(text) {
  return [
    svg("path", { id: "land-shape", d: text.trim().split("\n").map(coastline).join("") }),
    ...[-360, 360].map((x) => svg("use", { href: "#land-shape", x })),
  ];
}
