// How each link looks in a view, and the legend that explains it.
import { html, svg } from "./dom.js";
import { bundleText } from "./forwarding.js";
import { placeShape, siteShape, siteStyles } from "./map.js";
import { worstFirst } from "./measures.js";
import { untoldEnds } from "./network.js";

/** @import { Painting } from "./map.js" */
/** @import { Grade } from "./measures.js" */
/** @import { Link, Site } from "./network.js" */
/** @import { Context } from "./panels.js" */

/**
 * @typedef {object} Highlight
 * @property {Map<Link, string | undefined>} [links] Each with a tag in place of its own.
 * @property {Site[]} [sites]
 */

const SITE_LABELS = new Map([
  ["lan", "LAN"],
  ["no-transit", "no transit"],
  ["member", "in a group"],
]);
const DOWN = { style: "down", label: "down" };
const UNBUILT = { style: "unbuilt", label: "not built" };
const UNKNOWN = { style: "unknown", label: "no figure" };

/**
 * @param {Context} context
 * @param {Link} link
 */
function gradeOf({ view, measure }, link) {
  if (view.downLinks.has(link)) return DOWN;
  const sizes = [link.capacity, link.trunks].filter((size) => !Number.isNaN(size));
  const isUnbuilt = sizes.length > 0 && sizes.every((size) => size === 0);
  return isUnbuilt ? UNBUILT : (measure?.grade(link) ?? UNKNOWN);
}

/**
 * @param {Context} context
 * @param {Link} link
 * @param {string | undefined} givenTag
 */
function lookOf(context, link, givenTag) {
  const { view, measure } = context;
  const { style } = gradeOf(context, link);
  if (style === DOWN.style) {
    return { link, style, title: `${link.id}, down`, tag: "✕ down", tagStyle: "down" };
  }
  const { status } = view.readings[link.index];
  const fails = status === "missed" || status === "overloaded";
  const remains = view.remains.get(link);
  const left = remains && `${remains.members} of ${link.members} up`;
  const bundle = measure?.name !== "Capacity" && bundleText(link);
  const title = [link.id, untoldEnds(link), bundle, left, measure?.text(link), fails && status]
    .filter(Boolean)
    .join(", ");
  const figure = style === UNBUILT.style || style === "same" ? "" : (measure?.text(link, 3) ?? "");
  const isAlarm = fails && givenTag === undefined && measure?.name === "Utilization";
  const tag = isAlarm ? `! ${figure}` : (givenTag ?? figure);
  if (left) {
    return {
      link,
      style,
      title,
      tag: [left, tag].filter(Boolean).join(" · "),
      tagStyle: isAlarm ? "alarm" : "down",
    };
  }
  return { link, style, title, tag, tagStyle: isAlarm ? "alarm" : "" };
}

/**
 * @param {Context} context
 * @param {Highlight} highlight
 * @returns {Painting}
 */
export function paintingOf(context, { links, sites }) {
  const { downLinks, downSites } = context.view;
  const up = context.network.links.filter((link) => !downLinks.has(link));
  const ranked = [...downLinks, ...worstFirst(up, context.measure)];
  return {
    links: ranked.map((link) => lookOf(context, link, links?.get(link))),
    downSites,
    litLinks: new Set(links?.keys()),
    litSites: new Set(sites),
  };
}

/** @param {Grade} grade */
function legendItem({ style, label }) {
  const line = svg("g", { class: `link ${style}` }, svg("path", { d: "M4,7H22" }));
  return html("li", {}, svg("svg", { width: 26, height: 14, "aria-hidden": "true" }, line), label);
}

/** @param {Site[]} sites */
function siteLegend(sites) {
  const used = new Set(sites.flatMap(siteStyles));
  return [...SITE_LABELS]
    .filter(([style]) => used.has(style))
    .map(([style, label]) => {
      const shape = siteShape([style]);
      placeShape(shape, { x: 7, y: 7 }, 5);
      return html(
        "li",
        {},
        svg("svg", { width: 14, height: 14, "aria-hidden": "true" }, shape),
        label,
      );
    });
}

/**
 * @param {Context} context
 * @param {Painting} painting
 */
export function legendOf({ measure, network }, { links }) {
  if (!measure) return siteLegend(network.sites);
  /** @param {Grade} grade */
  const isUsed = (grade) => links.some(({ style }) => style === grade.style);
  const hasAlarm = links.some(({ tagStyle }) => tagStyle === "alarm");
  return [
    html("li", {}, html("b", {}, measure.name)),
    ...[...measure.grades, ...[DOWN, UNBUILT, UNKNOWN].filter(isUsed)].map(legendItem),
    hasAlarm && html("li", {}, html("span", { class: "alarm" }, "!"), "over its limit"),
    ...siteLegend(network.sites),
  ];
}
