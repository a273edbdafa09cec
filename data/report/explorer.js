// The map with its controls and its panel: what is chosen, and what follows from that.
import { choice, fill, html } from "./dom.js";
import { flowPanel, hopFigure } from "./flow_panel.js";
import { placementsIn } from "./forwarding.js";
import { groupPanel, tunnelPanel } from "./forwarding_panels.js";
import { isLocated } from "./geography.js";
import { NetworkMap } from "./map.js";
import { measuresOf, worstFirst } from "./measures.js";
import { Network } from "./network.js";
import { legendOf, paintingOf } from "./painting.js";
import { linkPanel, searchPanel, sitePanel, wholePanel } from "./panels.js";
import { pathsOf } from "./routes.js";
import { counted } from "./show.js";
import { viewChoices } from "./views.js";

/** @import { Child } from "./dom.js" */
/** @import { Tunnel } from "./forwarding.js" */
/** @import { Chooser } from "./grid.js" */
/** @import { Measure } from "./measures.js" */
/** @import { Highlight } from "./painting.js" */
/** @import { Chosen } from "./panels.js" */
/** @import { Result } from "./unpack.js" */

/** @typedef {Highlight & {kind: string, title: string, body: Child[]}} Focus What is chosen. */

const MOST_PATHS = 12;
const LINK_TABLES = /^(links|trunks|plan|orders|modules|capacity_gains|trunk_gains)$/;
const HELP =
  "Click a link or a node. Drag to move, and scroll to zoom once you have clicked. " +
  "Keys on the map: arrows, + and −, 0 to fit, N and P for the next and previous link, Esc.";

export class Explorer {
  /** @type {Chosen} */
  chosen = null;
  /** @type {Measure[]} */
  measures = [];
  /** @type {Measure | undefined} */
  measure;
  /** The measure that the reader asked for, which outlasts a view that lacks it. */
  wantedMeasure = "";

  /**
   * @param {Result} result
   * @param {string} land
   */
  constructor(result, land) {
    this.tables = result.tables;
    this.network = new Network(result.exhibits);
    this.views = viewChoices(this.network, result.tables, result.command);
    this.scenarios = new Set(this.views.filter((view) => view.isScenario).map(({ name }) => name));
    this.view = this.views[0].open();
    this.map = new NetworkMap(this.network, land, this.choose);
    this.map.element.addEventListener("keydown", (event) =>
      this.#stepThroughLinks(event.key.toLowerCase()),
    );
    const options = this.views.map(({ name }) => html("option", {}, name));
    this.viewList = html("select", { id: "view", change: () => this.#openView() }, options);
    this.measureList = html("select", { id: "measure", change: () => this.#takeMeasure() });
    this.finder = this.#makeFinder();
    this.panel = html("aside", { id: "panel", tabindex: -1, "aria-label": "Details" });
    this.legend = html("ul", { class: "legend" });
    this.element = this.#section();
    this.element.addEventListener("keydown", ({ key }) => key === "Escape" && this.choose(null));
    this.#openView();
  }

  #makeFinder() {
    const finder = html("input", {
      id: "find",
      type: "search",
      placeholder: "Find a node, link or flow",
      "aria-label": "Find a node, link or flow",
      input: () => this.#update(),
    });
    finder.addEventListener("keydown", (event) => {
      const found = [...this.panel.querySelectorAll("td button")];
      const best = found.find((name) => name.textContent === finder.value.trim()) ?? found[0];
      if (event.key !== "Enter" || !(best instanceof HTMLElement)) return;
      event.preventDefault();
      best.click();
    });
    return finder;
  }

  #section() {
    const { camera } = this.map;
    /** @type {(sign: string, label: string, click: () => void) => HTMLElement} */
    const button = (sign, label, click) =>
      html("button", { type: "button", "aria-label": label, title: label, click }, sign);
    const zooms = html(
      "div",
      { class: "zooms control" },
      button("+", "Zoom in", () => camera.zoomIn()),
      button("−", "Zoom out", () => camera.zoomOut()),
      button("Fit", "Fit the whole network", () => camera.showAll()),
    );
    const picture = html("div", { class: "picture" }, this.map.element, zooms);
    return html(
      "section",
      { id: "map" },
      html(
        "div",
        { class: "bar" },
        html("h2", {}, "Map"),
        this.views.length > 1 && html("label", { class: "control" }, "Show", this.viewList),
        html("label", { class: "control" }, "Colour by", this.measureList),
        html("span", { class: "control" }, this.finder),
      ),
      html("div", { class: "explorer" }, html("div", {}, picture, this.legend), this.panel),
      html("p", { class: "caption" }, this.#placing(), html("span", { class: "control" }, HELP)),
    );
  }

  #placing() {
    const loose = this.network.sites.filter((site) => !isLocated(site)).length;
    if (!this.map.isGeographic) return "The layout is computed, and has no scale. ";
    return (
      loose > 0 && `Grey nodes (${loose}) have no coordinates, and stand amid their neighbours. `
    );
  }

  /** @param {Chosen} chosen */
  choose = (chosen) => {
    const hadFocus = this.panel.contains(document.activeElement);
    const wasSearching = document.activeElement === this.finder;
    this.finder.value = "";
    if (chosen && "scenario" in chosen) {
      const index = this.views.findIndex(
        (view) => view.isScenario && view.name === chosen.scenario,
      );
      if (index >= 0) this.viewList.selectedIndex = index;
      this.#openView();
    } else {
      this.chosen = chosen;
      this.#update();
    }
    this.map.revealLit();
    if (hadFocus || (wasSearching && chosen)) this.panel.focus({ preventScroll: true });
  };

  /** @type {Chooser} */
  chooser = (table, column, row) => {
    const name = column.kind === "text" ? column.text(row) : "";
    const scenario = table.column("worst_scenario").text(row);
    const link = this.network.linksById.get(name);
    /** @type {(chosen: Chosen, inScenario?: string) => () => void} */
    const showing = (chosen, inScenario) => () => {
      if (inScenario) this.choose({ scenario: inScenario });
      this.choose(chosen);
      this.element.scrollIntoView({ block: "start" });
      this.panel.focus({ preventScroll: true });
    };
    if (table.name === "scenarios" && column.key === "name") {
      return this.scenarios.has(name) ? showing(null, name) : undefined;
    }
    if (column.key !== "id") return undefined;
    if (table.name === "flows" || table.parent === "flows")
      return showing({ flow: name }, scenario);
    const tunnel = table.name === "tunnels" && this.network.tunnels[row];
    if (tunnel) return showing({ tunnel }, scenario);
    return link && LINK_TABLES.test(table.name) ? showing({ link }, scenario) : undefined;
  };

  /** @param {string} key */
  #stepThroughLinks(key) {
    if (key !== "n" && key !== "p") return;
    const ranked = worstFirst(this.network.links, this.measure);
    const now = this.chosen && "link" in this.chosen ? ranked.indexOf(this.chosen.link) : -1;
    const link = ranked.at(key === "n" ? (now + 1) % ranked.length : Math.max(now, 0) - 1);
    if (link) this.choose({ link });
  }

  #openView() {
    this.view = this.views[this.viewList.selectedIndex].open();
    this.measures = measuresOf(this.network, this.view, this.tables.get("plan"));
    const kept = this.measures.find(({ name }) => name === this.wantedMeasure);
    this.measure = kept ?? this.measures[0];
    const options = this.measures.map((each) =>
      html("option", { selected: each === this.measure }, each.name),
    );
    fill(this.measureList, options);
    this.measureList.disabled = options.length < 2;
    this.#update();
  }

  #takeMeasure() {
    this.measure = this.measures[this.measureList.selectedIndex];
    this.wantedMeasure = this.measure.name;
    this.#update();
  }

  /**
   * @param {string} id
   * @returns {Focus}
   */
  #focusOnFlow(id) {
    const { state } = this.view;
    const [index] = state?.findFlows((each) => state.flowId(each) === id, 1) ?? [];
    if (!state || index === undefined) {
      const absent = state?.flowCount ? html("p", {}, "This scenario has no such flow.") : null;
      return { kind: "Flow", title: id, body: [absent] };
    }
    const flow = state.flow(index);
    const found = pathsOf(this.network, flow, MOST_PATHS);
    return {
      kind: "Flow",
      title: id,
      body: flowPanel(this, flow, found),
      links: new Map(found.hops.map((hop) => [hop.link, hopFigure(flow, hop, 3)])),
      sites: [flow.from, flow.to, ...found.hops.flatMap((hop) => [hop.tail, hop.head])].filter(
        (site) => !site.isGroup,
      ),
    };
  }

  /**
   * @param {Tunnel} tunnel
   * @returns {Focus}
   */
  #focusOnTunnel(tunnel) {
    const placement = placementsIn(this.view.state).at(tunnel.index);
    const hops = placement?.hops ?? [];
    return {
      kind: "Tunnel",
      title: tunnel.id,
      body: tunnelPanel(this, tunnel, placement),
      links: new Map(hops.map(({ link }) => [link, undefined])),
      sites: [tunnel.from, tunnel.to, ...hops.map(({ head }) => head)],
    };
  }

  /** @returns {Focus} */
  #focus() {
    const { chosen } = this;
    const query = this.finder.value.trim();
    if (query) return { kind: "Search", title: query, body: searchPanel(this, query) };
    if (chosen && "flow" in chosen) return this.#focusOnFlow(chosen.flow);
    if (chosen && "tunnel" in chosen) return this.#focusOnTunnel(chosen.tunnel);
    if (chosen && "site" in chosen && chosen.site.isGroup) {
      const { id, members } = chosen.site;
      const sites = members.map(({ site }) => site);
      return { kind: "Group", title: id, body: groupPanel(this, chosen.site), sites };
    }
    if (chosen && "link" in chosen) {
      const { link } = chosen;
      const [links, sites] = [new Map([[link, undefined]]), [link.from, link.to]];
      return { kind: "Link", title: link.id, body: linkPanel(this, link), links, sites };
    }
    if (chosen && "site" in chosen) {
      const { site } = chosen;
      const links = new Map(site.links.map((link) => [link, undefined]));
      const sites = [site, ...site.links.flatMap(({ from, to }) => [from, to])];
      return {
        kind: site.isLan ? "LAN" : "Node",
        title: site.id,
        body: sitePanel(this, site),
        links,
        sites,
      };
    }
    const { name, isScenario } = this.views[this.viewList.selectedIndex];
    const { sites, links } = this.network;
    const lans = sites.filter(({ isLan }) => isLan).length;
    const size = [
      counted(sites.length - lans, "node"),
      lans > 0 && counted(lans, "LAN"),
      counted(links.length, "link"),
    ]
      .filter(Boolean)
      .join(", ");
    const title = this.views.length > 1 ? name : size;
    return { kind: isScenario ? "Scenario" : "Network", title, body: wholePanel(this) };
  }

  /** Says whose loads and routes are shown, or why there are none. */
  #caveat() {
    const { name, isScenario } = this.views[this.viewList.selectedIndex];
    const { state, isOfState } = this.view;
    if (isScenario && !state?.flowCount) {
      const what = state ? "routes" : "loads and routes";
      return `The page has no room for the ${what} of “${name}”. Run that scenario by itself.`;
    }
    const count = this.tables.get("summary").column("scenarios").number(0);
    if (count > 1 && !isScenario && this.views.length === 1) {
      const all = counted(count, "scenario");
      return `The map has nothing down. The figures at the top are the worst of ${all}.`;
    }
    if (!this.chosen || !state) return "";
    if (!isOfState) return state.name ? `Flows as in “${state.name}”.` : "Flows as in the model.";
    return isScenario && this.views.length > 1 ? `In “${name}”.` : "";
  }

  #update() {
    const focus = this.#focus();
    const painting = paintingOf(this, focus);
    this.map.paint(painting);
    fill(this.legend, legendOf(this, painting));
    const back = (this.chosen || this.finder.value) && choice("Clear", () => this.choose(null));
    const caveat = this.#caveat();
    fill(
      this.panel,
      html("p", { class: "kicker" }, focus.kind, back && html("span", { class: "control" }, back)),
      html("h3", { "aria-live": "polite" }, focus.title),
      caveat && html("p", { class: "minor" }, caveat),
      focus.body,
    );
    this.panel.scrollTop = 0;
  }
}
