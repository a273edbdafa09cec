// Draws the network. Everything is placed anew in pixels, so that lines and text keep their size.
import { Camera } from "./camera.js";
import { assign, fill, svg } from "./dom.js";
import { geographicLayout, isLocated, kilometresAt, landShapes } from "./geography.js";
import { Labeller } from "./labels.js";
import { computedLayout } from "./layout.js";
import { show } from "./show.js";

/** @import { Point } from "./layout.js" */
/** @import { Link, Network, Site } from "./network.js" */

/**
 * @typedef {object} Painting
 * @property {{link: Link, style: string, tag: string, tagStyle: string, title: string}[]} links
 *   All of them, those that matter most first.
 * @property {Set<Site>} downSites
 * @property {Set<Link>} litLinks
 * @property {Set<Site>} litSites If there are any, all that is not lit is dimmed.
 */

const [LANE_WIDTH, WIDEST_BUNDLE] = [13, 90];
const [MOST_NAMES, MOST_TAGS, FEW_TAGS, FEW_LETTERS] = [60, 45, 6, 180];
/** Closer than this, in pixels a degree, the coast is too coarse to be true. */
const MOST_LAND_SCALE = 450;

/**
 * Numbers the items that share a key, from 0.
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item) => string} keyOf
 */
function placesAmongEquals(items, keyOf) {
  /** @type {Map<string, {count: number}>} */
  const groups = new Map();
  return items.map((item) => {
    const group = groups.get(keyOf(item)) ?? { count: 0 };
    groups.set(keyOf(item), group);
    return { place: group.count++, group };
  });
}

/**
 * How far each link bows aside, so that parallel links lie apart.
 * @param {Link[]} links
 */
function bowsOf(links) {
  const lanes = placesAmongEquals(links, ({ from, to }) => [from.index, to.index].sort().join());
  return lanes.map(({ place, group }, index) => {
    const side = links[index].from.index < links[index].to.index ? 1 : -1;
    const width = Math.min(LANE_WIDTH, WIDEST_BUNDLE / group.count);
    return side * width * (place - (group.count - 1) / 2);
  });
}

/**
 * Nodes at one place stand in a ring around it.
 * @param {Point[]} points
 */
function nudgesOf(points) {
  const spots = placesAmongEquals(points, ({ x, y }) => `${x.toFixed(4)},${y.toFixed(4)}`);
  return spots.map(({ place, group }) => {
    const [radius, angle] = [group.count > 1 ? 6 + 2 * group.count : 0, place / group.count];
    return { x: radius * Math.cos(2 * Math.PI * angle), y: radius * Math.sin(2 * Math.PI * angle) };
  });
}

/**
 * How many of the first can be named without hiding a crowded map.
 * @param {Site[]} sites
 */
function fewNames(sites) {
  let letters = 0;
  return sites.filter(({ id }) => {
    letters += id.length + 2;
    return letters <= FEW_LETTERS;
  }).length;
}

/** @param {Site} site */
export function siteStyles({ isLan, hasTransit, groups }) {
  return [isLan && "lan", !hasTransit && "no-transit", groups.length > 0 && "member"].filter(
    (style) => style !== false,
  );
}

/** @param {string[]} styles */
export function siteShape(styles) {
  return svg(styles.includes("lan") ? "rect" : "circle", { class: ["site", ...styles].join(" ") });
}

/**
 * @param {Element} shape
 * @param {Point} centre
 * @param {number} radius
 */
export function placeShape(shape, { x, y }, radius) {
  const numbers =
    shape.tagName === "rect"
      ? { x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius }
      : { cx: x, cy: y, r: radius };
  for (const [name, number] of Object.entries(numbers)) shape.setAttribute(name, number.toFixed(1));
}

export class NetworkMap {
  /** @type {Painting} */
  painting = { links: [], downSites: new Set(), litLinks: new Set(), litSites: new Set() };
  /** @type {Point[]} On the screen. */
  places = [];
  isDue = false;

  /**
   * @param {Network} network
   * @param {string} land
   * @param {(chosen: {link: Link} | {site: Site} | null) => void} choose
   */
  constructor(network, land, choose) {
    const { sites, links } = network;
    this.network = network;
    this.isGeographic = 2 * sites.filter(isLocated).length > sites.length;
    this.points = this.isGeographic ? geographicLayout(network) : computedLayout(network);
    this.bows = bowsOf(links);
    this.nudges = nudgesOf(this.points);
    this.byImportance = [...sites].sort((a, b) => b.links.length - a.links.length);

    this.lines = links.map(({ id }) =>
      svg("g", { "data-link": id }, svg("path", { class: "halo" }), svg("path"), svg("title")),
    );
    this.dots = sites.map((site) => {
      const shape = siteShape(siteStyles(site));
      assign(shape, { "data-node": site.id });
      fill(shape, svg("title", {}, site.id));
      return shape;
    });
    this.land = svg("g", { class: "land" }, this.isGeographic && landShapes(land));
    this.lineLayer = svg("g");
    this.labelLayer = svg("g", { class: "labels" });
    const layers = [this.land, this.lineLayer, svg("g", {}, this.dots), this.labelLayer];
    this.element = svg("svg", { tabindex: 0, role: "application", "aria-label": "Map" }, layers);
    this.element.addEventListener("click", (event) => {
      if (!this.camera.hasDragged) choose(this.#hit(event.target));
    });
    this.camera = new Camera(this.element, this.points, () => this.#drawSoon());
  }

  /** Call it once the map is on the page. */
  start() {
    this.#resize();
    new ResizeObserver(() => this.#resize()).observe(this.element.parentElement ?? this.element);
  }

  #resize() {
    const { width, height } = this.element.getBoundingClientRect();
    const { camera } = this;
    const isSame = this.places.length > 0 && width === camera.width && height === camera.height;
    // On paper the picture is scaled as it stands.
    if (isSame || width === 0 || (this.places.length > 0 && matchMedia("print").matches)) return;
    [camera.width, camera.height] = [width, height];
    assign(this.element, { viewBox: `0 0 ${width} ${height}` });
    camera.showAll();
    this.#draw();
  }

  /** @param {EventTarget | null} target */
  #hit(target) {
    const site = this.network.sites.find(({ index }) => this.dots[index] === target);
    const line = target instanceof Element ? target.parentNode : null;
    const link = this.network.links.find(({ index }) => this.lines[index] === line);
    return site ? { site } : link ? { link } : null;
  }

  /** @param {Painting} painting */
  paint(painting) {
    this.painting = painting;
    const { links, downSites, litLinks, litSites } = painting;
    for (const { link, style, title } of links) {
      const line = this.lines[link.index];
      assign(line, { class: `link ${style}${litLinks.has(link) ? " lit" : ""}` });
      line.children[2].textContent = title;
    }
    const fromBelow = links.map(({ link }) => link).reverse();
    fromBelow.sort((a, b) => Number(litLinks.has(a)) - Number(litLinks.has(b)));
    fill(
      this.lineLayer,
      fromBelow.map(({ index }) => this.lines[index]),
    );
    for (const site of this.network.sites) {
      const { classList } = this.dots[site.index];
      classList.toggle("lit", litSites.has(site));
      classList.toggle("down", downSites.has(site));
      classList.toggle("loose", this.isGeographic && !isLocated(site));
    }
    this.element.classList.toggle("has-lit", litSites.size > 0);
    if (this.places.length > 0) this.#draw();
  }

  revealLit() {
    const lit = [...this.painting.litSites].map(({ index }) => this.points[index]);
    if (lit.length > 0) this.camera.reveal(lit);
  }

  #drawSoon() {
    if (!this.isDue) requestAnimationFrame(() => this.isDue && this.#draw());
    this.isDue = true;
  }

  /**
   * @param {Link} link
   * @param {number} part From 0 to 1.
   * @returns {Point}
   */
  #along(link, part, bow = 4 * part * (1 - part) * this.bows[link.index]) {
    const [from, to] = [this.places[link.from.index], this.places[link.to.index]];
    const [dx, dy] = [to.x - from.x, to.y - from.y];
    const aside = bow / (Math.hypot(dx, dy) || 1);
    return { x: from.x + part * dx - aside * dy, y: from.y + part * dy + aside * dx };
  }

  /** @param {Link} link */
  #outline(link) {
    /** @param {Point} point */
    const at = ({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`;
    const [from, to] = [this.places[link.from.index], this.places[link.to.index]];
    const curve = `M${at(from)}Q${at(this.#along(link, 0.5, 2 * this.bows[link.index]))} ${at(to)}`;
    const length = Math.hypot(to.x - from.x, to.y - from.y);
    if (!link.isOneWay || length < 50) return curve;
    // Half an arrowhead, on the side that is away from the link back.
    const back = 0.7 - 9 / length;
    const barb =
      4 * back * (1 - back) * this.bows[link.index] + (this.bows[link.index] < 0 ? -5 : 5);
    return `${curve}M${at(this.#along(link, 0.7))}L${at(this.#along(link, back, barb))}`;
  }

  #draw() {
    const { camera, network } = this;
    this.isDue = false;
    this.places = this.points.map((point, index) => {
      const { x, y } = camera.project(point);
      return { x: x + this.nudges[index].x, y: y + this.nudges[index].y };
    });
    const seen = this.byImportance.filter(({ index }) => camera.sees(this.places[index]));
    const crowd = seen.reduce((ends, site) => ends + site.links.length, 0) / 2;
    const weight = Math.max(0.5, Math.min(1, (50 / crowd) ** 0.3));
    this.element.style.setProperty("--weight", weight.toFixed(2));
    for (const link of network.links) {
      const [halo, line] = this.lines[link.index].children;
      const outline = this.#outline(link);
      halo.setAttribute("d", outline);
      line.setAttribute("d", outline);
    }
    for (const [index, place] of this.places.entries()) {
      placeShape(this.dots[index], place, 5 * weight ** 1.3);
    }
    const origin = camera.project({ x: 0, y: 0 });
    assign(this.land, { transform: `translate(${origin.x} ${origin.y}) scale(${camera.scale})` });
    this.element.classList.toggle("has-land", this.isGeographic && camera.scale < MOST_LAND_SCALE);
    fill(this.labelLayer, this.#labels(seen), this.isGeographic && this.#scaleBar());
  }

  /** @param {Site[]} seen */
  #labels(seen) {
    const { links, litLinks, litSites, downSites } = this.painting;
    const labeller = new Labeller(this.camera);
    const isCrowded = seen.length > MOST_NAMES;
    const isFocused = litSites.size > 0;
    const named = seen.filter((site) => litSites.has(site) || downSites.has(site));
    for (const site of isCrowded ? named : seen) labeller.reserve(this.places[site.index], 10);
    const tagged = links.filter(({ link, tag }) => tag && (!isFocused || litLinks.has(link)));
    const alarms = tagged.filter(({ tagStyle }) => tagStyle !== "");
    const others = seen.filter((site) => !named.includes(site));
    this.#placeNames(labeller, named, MOST_NAMES, "lit");
    this.#placeTags(labeller, alarms.slice(0, isCrowded ? FEW_TAGS : MOST_TAGS));
    this.#placeNames(labeller, others, isCrowded ? fewNames(others) : MOST_NAMES, "");
    const plain = tagged.filter(({ link, tagStyle }) => !tagStyle && this.#isSeen(link));
    const few = isCrowded && alarms.length > 0 ? 0 : FEW_TAGS;
    this.#placeTags(labeller, plain.slice(0, plain.length > MOST_TAGS ? few : MOST_TAGS));
    return labeller.elements;
  }

  /** @param {Link} link */
  #isSeen(link) {
    return this.camera.sees(this.#along(link, 0.5));
  }

  /**
   * @param {Labeller} labeller
   * @param {Site[]} sites
   * @param {number} most
   * @param {string} style
   */
  #placeNames(labeller, sites, most, style) {
    for (const site of sites.slice(0, most)) {
      const here = this.places[site.index];
      const angles = site.links.map(({ from, to }) => {
        const there = this.places[(from === site ? to : from).index];
        return Math.atan2(there.y - here.y, there.x - here.x);
      });
      labeller.name(site.id, here, angles, style);
    }
  }

  /**
   * @param {Labeller} labeller
   * @param {Painting["links"]} links
   */
  #placeTags(labeller, links) {
    for (const { link, tag, tagStyle } of links) {
      const places = [0.5, 0.36, 0.64].map((part) => this.#along(link, part));
      labeller.tag(tag, places, tagStyle);
    }
  }

  #scaleBar() {
    const { centre, scale, height } = this.camera;
    const perPixel = kilometresAt(centre.y) / scale;
    const power = 10 ** Math.floor(Math.log10(120 * perPixel));
    const length = power * ([5, 2].find((step) => step * power <= 120 * perPixel) ?? 1);
    return svg(
      "g",
      { class: "scale", transform: `translate(14 ${height - 14})` },
      svg("path", { d: `M0,-4v4h${length / perPixel}v-4` }),
      svg("text", { x: 4, y: -6 }, show("length", length)),
    );
  }
}
