// Beside the map: a flow's paths, hop by hop.
import { choice, facts, html, meter } from "./dom.js";
import { placementsIn, ridesOn } from "./forwarding.js";
import { counted, figures, show, statusMark } from "./show.js";

/** @import { Context } from "./panels.js" */
/** @import { Flow } from "./network.js" */
/** @import { Hop, Path, pathsOf } from "./routes.js" */

/**
 * @param {Flow} flow
 * @param {Hop} hop
 */
export function hopFigure(flow, hop, digits = 4) {
  return flow.kind === "load"
    ? show("probability", hop.blocking, digits)
    : show("time", hop.delay, digits);
}

/**
 * @param {Context} context
 * @param {Flow} flow
 * @param {Path} path
 */
function hopTable(context, flow, path) {
  const isCall = flow.kind === "load";
  const values = path.hops.map((hop) => (isCall ? hop.blocking : hop.delay));
  const most = Math.max(...values.filter(Number.isFinite));
  const headings = isCall ? ["to", "blocking"] : ["to", "queue and sending", "delay"];
  const rows = path.hops.map((hop, at) => {
    const name = choice(hop.head.id, () => context.choose({ link: hop.link }));
    name.title = `Link ${hop.link.id}`;
    const queueing = show("time", Math.max(0, hop.delay - hop.link.propagation), 2);
    return html(
      "tr",
      {},
      html("td", {}, name),
      !isCall && html("td", { class: "number minor" }, queueing || "–"),
      html("td", { class: "number" }, hopFigure(flow, hop) || "–", meter(values[at] / most)),
    );
  });
  const head = headings.map((text, at) => html("th", { class: at > 0 && "number" }, text));
  return html("table", {}, html("thead", {}, html("tr", {}, head)), html("tbody", {}, rows));
}

/**
 * @param {Context} context
 * @param {Flow} flow
 * @param {Path} path
 * @param {number} index
 */
function pathSection(context, flow, path, index) {
  const delay = path.hops.reduce((sum, hop) => sum + hop.delay, 0);
  const total = flow.kind === "load" ? show("probability", path.blocking) : show("time", delay);
  const share = show("probability", path.share);
  const name = `${path.isOverflow ? "Overflow path" : "Path"} ${index + 1}`;
  const ends = [
    flow.from.isGroup && `enters at ${path.hops[0]?.tail.id}`,
    flow.to.isGroup && `leaves at ${path.hops.at(-1)?.head.id}`,
  ]
    .filter(Boolean)
    .join(", ");
  const propagation = path.hops.reduce((sum, hop) => sum + hop.link.propagation, 0);
  const isUnbounded = flow.kind === "rate" && delay === Number.POSITIVE_INFINITY;
  const part = flow.kind === "load" ? `tried by ${share} of calls` : `${share} of the traffic`;
  return html(
    "details",
    { class: "path", open: index < 2 },
    html(
      "summary",
      {},
      html("b", {}, name),
      html("span", { class: "minor" }, share && ` ${part}`),
      html("b", { class: "total" }, total),
    ),
    ends && path.hops.length > 0 && html("p", { class: "minor" }, `It ${ends}.`),
    isUnbounded &&
      propagation > 0 &&
      html("p", { class: "minor" }, `Propagation alone takes ${show("time", propagation)}.`),
    hopTable(context, flow, path),
  );
}

/**
 * @param {Context} context
 * @param {Flow} flow
 * @param {ReturnType<typeof pathsOf>} found
 */
export function flowPanel(context, flow, { paths, count }) {
  const rest = count - paths.length;
  /** @param {Flow["from"]} site */
  const end = (site) =>
    choice(site.isGroup ? `${site.id} (a group)` : site.id, () => context.choose({ site }));
  const tunnels = placementsIn(context.view.state)
    .filter((placement) => ridesOn(flow, placement))
    .flatMap(({ tunnel }, at) => [
      at > 0 && ", ",
      choice(tunnel.id, () => context.choose({ tunnel })),
    ]);
  return [
    facts([
      ["From", end(flow.from)],
      ["To", end(flow.to)],
      ["Via", flow.via],
      ["Rides on", tunnels.length > 0 && html("span", {}, tunnels)],
      ["Class", flow.className],
      ["Traffic", show(flow.kind, flow.amount)],
      ["Blocking", show("probability", flow.blocking)],
      ["Status", count > 0 || flow.status !== "ok" ? statusMark(flow.status) : null],
    ]),
    count === 0 && html("p", {}, "It has no path."),
    ...paths.map((path, index) => pathSection(context, flow, path, index)),
    rest > 0 &&
      html(
        "p",
        { class: "minor" },
        `${figures(paths.length)} of ${counted(count, "path")}, with the slowest. The map has all.`,
      ),
  ];
}
