// Names and figures on the map. They are placed in turn, each only where it covers nothing.
import { svg } from "./dom.js";
import { shortened } from "./show.js";

/** @import { Point } from "./layout.js" */
/** @typedef {{x: number, y: number, width: number, height: number}} Box Around its centre. */

const [LINE_HEIGHT, LONGEST_LABEL] = [15, 28];
const RULER = document.createElement("canvas").getContext("2d");

/**
 * @param {string} text
 * @param {number} size
 */
function textWidth(text, size) {
  if (!RULER) return 0.6 * size * text.length;
  RULER.font = `600 ${size}px system-ui, sans-serif`;
  return RULER.measureText(text).width;
}

export class Labeller {
  /** @type {Box[]} */
  taken = [];
  /** @type {SVGElement[]} */
  elements = [];

  /** @param {{width: number, height: number}} frame */
  constructor(frame) {
    this.frame = frame;
  }

  /**
   * @param {Point} place
   * @param {number} size
   */
  reserve({ x, y }, size) {
    this.taken.push({ x, y, width: size, height: size });
  }

  /** @param {Box} box */
  #isFree({ x, y, width, height }) {
    const isInside =
      Math.abs(2 * x - this.frame.width) + width <= this.frame.width &&
      Math.abs(2 * y - this.frame.height) + height <= this.frame.height;
    /** @param {Box} other */
    const covers = (other) =>
      2 * Math.abs(other.x - x) < other.width + width &&
      2 * Math.abs(other.y - y) < other.height + height;
    return isInside && !this.taken.some(covers);
  }

  /**
   * Beside a node, on the side that is farthest from its links.
   * @param {string} name
   * @param {Point} place
   * @param {number[]} angles Of the links that leave it.
   * @param {string} style
   */
  name(name, place, angles, style) {
    const text = shortened(name, LONGEST_LABEL);
    const [width, height] = [textWidth(text, 12) + 2, LINE_HEIGHT];
    const sides = [0, 4, 6, 2, 7, 5, 1, 3].map((eighth) => {
      const angle = (eighth * Math.PI) / 4;
      const [across, down] = [Math.round(Math.cos(angle)), Math.round(Math.sin(angle))];
      const gap = across && down ? 5 : 9;
      const [x, y] = [place.x + across * (gap + width / 2), place.y + down * (gap + height / 2)];
      // A name above or below its node is in the way of links to both sides.
      const crowding = Math.max(0, ...angles.map((other) => Math.cos(other - angle)));
      return { x, y, width, height, crowding: crowding + (across ? 0 : 0.2) };
    });
    const box = sides.sort((a, b) => a.crowding - b.crowding).find((side) => this.#isFree(side));
    if (!box) return false;
    this.taken.push(box);
    this.elements.push(svg("text", { class: `name ${style}`, x: box.x, y: box.y }, text));
    return true;
  }

  /**
   * On a link, at the first of the places that is free.
   * @param {string} text
   * @param {Point[]} places
   * @param {string} style
   */
  tag(text, places, style) {
    const [width, height] = [textWidth(text, 10.5) + 9, LINE_HEIGHT + 1];
    const boxes = places.map((place) => ({ ...place, width, height }));
    const box = boxes.find((each) => this.#isFree(each));
    if (!box) return false;
    this.taken.push(box);
    const { x, y } = box;
    const plate = svg("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: 4 });
    this.elements.push(svg("g", { class: `tag ${style}` }, plate, svg("text", { x, y }, text)));
    return true;
  }
}
