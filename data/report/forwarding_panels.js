// Beside the map: a group of nodes, or a tunnel.
import { choice, facts, html } from "./dom.js";
import { ridesOn } from "./forwarding.js";
import { entries, flowEntries, flowsAt, largestFlows } from "./panels.js";
import { counted, show, statusMark } from "./show.js";

/** @import { Child } from "./dom.js" */
/** @import { Placement, Tunnel } from "./forwarding.js" */
/** @import { Site } from "./network.js" */
/** @import { Context } from "./panels.js" */

/**
 * @param {Context} context
 * @param {Site} group
 * @returns {Child[]}
 */
export function groupPanel(context, group) {
  const heading = counted(group.members.length, "member");
  return [
    html("p", { class: "minor" }, "Traffic to it goes to the nearest member that is up."),
    entries(context, heading, group.members, ({ site, share }) => ({
      name: site.id,
      chosen: { site },
      text: context.view.downSites.has(site)
        ? "down"
        : share >= 0
          ? `sends ${show("probability", share)}`
          : "",
    })),
    ...flowsAt(context, group),
  ];
}

/**
 * @param {Context} context
 * @param {Tunnel} tunnel
 * @param {Placement | undefined} placement
 * @returns {Child[]}
 */
export function tunnelPanel(context, tunnel, placement) {
  const { state } = context.view;
  /** @param {Site} site */
  const end = (site) => choice(site.id, () => context.choose({ site }));
  const known = facts([
    ["From", end(tunnel.from)],
    ["To", end(tunnel.to)],
    ["Priority", show("count", tunnel.priority)],
    ["Bandwidth", placement && show("rate", placement.bandwidth)],
    ["Load", placement?.status === "placed" && show("rate", placement.load)],
    ["Status", placement && statusMark(placement.status)],
  ]);
  if (!state || !placement) return [known];
  const riders = largestFlows(
    state,
    (index) => state.source(index) === tunnel.from && ridesOn(state.flow(index), placement),
  );
  return [
    known,
    placement.status === "unplaced" && html("p", {}, "No path has room for it."),
    entries(context, "Path", placement.hops, ({ link, head }) => ({
      name: link.id,
      chosen: { link },
      text: `to ${head.id}`,
    })),
    flowEntries(context, "Flows between its ends", state, riders),
  ];
}
