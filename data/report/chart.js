// Draws plots. Series differ in their shape as well as in their colour.
import { html, svg } from "./dom.js";
import { capitalized, shortened, show } from "./show.js";

/** @import { Axis } from "./axis.js" */

/**
 * @typedef {object} Mark
 * @property {number} x
 * @property {number} y
 * @property {string} [name] In place of x, in the tooltip.
 * @property {string} [note] Written beside it.
 * @property {[number, number]} [interval] Of y.
 * @property {boolean} [isStressed]
 */

/** @typedef {{name: string, shape: "line" | "dashes" | "bars" | "dots", marks: Mark[]}} Series */
/** @typedef {{x: Axis, y: Axis, series: Series[], level?: {y: number, name: string}}} Chart */
/** @typedef {{x: (value: number) => number, y: (value: number) => number}} Frame */

const [WIDTH, HEIGHT, TOP, RIGHT, BOTTOM] = [540, 300, 26, 22, 42];
const MOST_DOTS_ON_A_LINE = 45;
const LONGEST_NAME = 38;

/**
 * @param {string} title
 * @param {string} caption
 * @param {Element} picture
 * @param {{name: string, style: string}[]} keys
 */
function plotFigure(title, caption, picture, keys) {
  const items = keys.map(({ name, style }) =>
    html("li", {}, html("span", { class: `key ${style}` }), name),
  );
  return html(
    "figure",
    {},
    html("figcaption", {}, html("h3", {}, title), caption && html("p", {}, caption)),
    picture,
    keys.length > 1 && html("ul", { class: "legend" }, items),
  );
}

/**
 * @param {Chart} chart
 * @param {Frame} frame
 * @param {number} left
 */
function axesOf({ x, y }, frame, left) {
  const [right, bottom] = [WIDTH - RIGHT, HEIGHT - BOTTOM];
  return [
    ...y.ticks.flatMap(({ value, text }) => [
      svg("path", { class: "rule", d: `M${left},${frame.y(value)}H${right}` }),
      svg("text", { class: "end", x: left - 7, y: frame.y(value) + 4 }, text),
    ]),
    ...x.ticks.flatMap(({ value, text }) => [
      svg("path", { class: "base", d: `M${frame.x(value)},${bottom}v4` }),
      svg("text", { class: "middle", x: frame.x(value), y: bottom + 18 }, text),
    ]),
    svg("path", { class: "base", d: `M${left},${bottom}H${right}` }),
    svg(
      "text",
      { class: "middle label", x: (left + right) / 2, y: HEIGHT - 5 },
      capitalized(x.label),
    ),
    svg("text", { class: "label", x: 0, y: 12 }, capitalized(y.label)),
  ];
}

/**
 * @param {Chart} chart
 * @param {Frame} frame
 * @param {Series} series
 * @param {Mark} mark
 */
function markOf(chart, frame, { shape, marks }, mark) {
  const [x, y] = [frame.x(mark.x), frame.y(mark.y)];
  const tip = `${mark.name ?? show(chart.x.kind, mark.x)}: ${show(chart.y.kind, mark.y)}`;
  const [title, style] = [svg("title", {}, tip), mark.isStressed ? "mark stressed" : "mark"];
  if (shape === "bars") {
    const width = Math.min(48, 0.8 * (frame.x(1) - frame.x(0)));
    const height = HEIGHT - BOTTOM - y;
    return [svg("rect", { class: style, x: x - width / 2, y, width, height }, title)];
  }
  const isDotted = shape === "dots" || (shape === "line" && marks.length <= MOST_DOTS_ON_A_LINE);
  const [low, high] = (mark.interval ?? []).map(frame.y);
  return [
    mark.interval && svg("path", { class: "interval", d: `M${x},${low}V${high}` }),
    (isDotted || mark.isStressed) &&
      svg("circle", { class: style, cx: x, cy: y, r: mark.isStressed ? 6 : 3 }, title),
  ];
}

/**
 * Beside the mark, on the side that the line leaves free.
 * @param {Frame} frame
 * @param {Mark[]} marks
 * @param {Mark} mark
 */
function noteOf(frame, marks, mark) {
  const [x, y] = [frame.x(mark.x), frame.y(mark.y)];
  const isRising =
    marks[marks.length - 1].y > marks[0].y === marks[marks.length - 1].x > marks[0].x;
  const isLeft = x > WIDTH - 170 || (isRising && x > 220);
  const place = {
    x: x + (isLeft ? -10 : 10),
    y: isRising && !isLeft ? y + 20 : Math.max(y - 10, TOP + 4),
  };
  return svg("text", { class: isLeft ? "note end" : "note", ...place }, mark.note);
}

/**
 * @param {Chart} chart
 * @param {Frame} frame
 * @param {Series} series
 */
function seriesOf(chart, frame, series) {
  const marks = series.marks.filter(({ x, y }) => Number.isFinite(frame.x(x) + frame.y(y)));
  const points = marks.map(({ x, y }) => `${frame.x(x)},${frame.y(y)}`).join(" ");
  const isJoined = series.shape === "line" || series.shape === "dashes";
  return svg(
    "g",
    { class: `series ${series.shape}` },
    isJoined && svg("polyline", { points }),
    marks.flatMap((mark) => markOf(chart, frame, series, mark)),
    marks.filter(({ note }) => note).map((mark) => noteOf(frame, marks, mark)),
  );
}

/**
 * @param {string} title
 * @param {string} caption
 * @param {Chart} chart
 */
export function xyPlot(title, caption, chart) {
  const left = 12 + 6.5 * Math.max(...chart.y.ticks.map(({ text }) => text.length));
  /** @type {Frame} */
  const frame = {
    x: (value) => left + 10 + (WIDTH - RIGHT - left - 20) * chart.x.place(value),
    y: (value) => HEIGHT - BOTTOM - (HEIGHT - BOTTOM - TOP) * chart.y.place(value),
  };
  const level =
    chart.level && Math.abs(chart.y.place(chart.level.y) - 0.5) < 0.501 ? chart.level : undefined;
  const picture = svg(
    "svg",
    { class: "chart", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": title },
    axesOf(chart, frame, left),
    level && [
      svg("path", { class: "level", d: `M${left},${frame.y(level.y)}H${WIDTH - RIGHT}` }),
      svg(
        "text",
        {
          class: "level",
          x: left + 4,
          y: frame.y(level.y) + (frame.y(level.y) < TOP + 14 ? 14 : -5),
        },
        level.name,
      ),
    ],
    chart.series.map((series) => seriesOf(chart, frame, series)),
  );
  const keys = chart.series.map(({ name, shape }) => ({ name, style: shape }));
  return plotFigure(title, caption, picture, keys);
}

/**
 * Level bars, each against a second figure where there is one.
 * @param {string} title
 * @param {string} caption
 * @param {{kind: string, name: string, against?: {name: string, style: "before" | "target"}}} of
 * @param {{name: string, value: number, other?: number}[]} items
 */
export function barPlot(title, caption, { kind, name, against }, items) {
  const all = items.flatMap(({ value, other }) => [value, other ?? 0]).filter(Number.isFinite);
  const most = Math.max(...all) || 1;
  /** @type {(value: number, style: string) => HTMLElement} */
  const bar = (value, style) => {
    const element = html("span", { class: style });
    element.style.width = `${100 * Math.min(1, value / most)}%`;
    return element;
  };
  const rows = items.map(({ name: label, value, other = Number.NaN }) => {
    const hasOther = against !== undefined && !Number.isNaN(other);
    const isOver = against?.style === "target" && value > other * (1 + 1e-7);
    const before = hasOther && against.style === "before" && `${show(kind, other)} → `;
    return html(
      "tr",
      {},
      html("th", { scope: "row", title: label }, shortened(label, LONGEST_NAME)),
      html(
        "td",
        { class: "track" },
        html(
          "div",
          { class: "rail" },
          hasOther && bar(other, against.style),
          bar(value, isOver ? "over" : "value"),
        ),
      ),
      html(
        "td",
        { class: "number" },
        before && html("span", { class: "minor" }, before),
        show(kind, value),
      ),
    );
  });
  const hasOthers = against && items.some(({ other }) => !Number.isNaN(other ?? Number.NaN));
  const keys = hasOthers ? [{ name, style: "bars" }, against] : [];
  return plotFigure(
    title,
    caption,
    html("table", { class: "levels" }, html("tbody", {}, rows)),
    keys,
  );
}
