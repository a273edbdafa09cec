// Panning and zooming, by pointer and by keyboard.

/** @import { Point } from "./layout.js" */

const [MARGIN_X, MARGIN_Y] = [76, 36];
const [KEY_STEP, ZOOM_STEP, LEAST_DRAG] = [60, 1.5, 4];

/** @param {Point[]} points */
function bounds(points) {
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  /** @type {(values: number[]) => [number, number]} */
  const range = (values) => [
    values.reduce((a, b) => Math.min(a, b)),
    values.reduce((a, b) => Math.max(a, b)),
  ];
  const [[left, right], [top, bottom]] = [range(xs), range(ys)];
  const centre = { x: (left + right) / 2, y: (top + bottom) / 2 };
  return { centre, width: right - left, height: bottom - top };
}

export class Camera {
  centre = { x: 0, y: 0 };
  scale = 1;
  wholeScale = 1;
  width = 800;
  height = 540;
  /** Whether the last press of the pointer moved the map, and so is no click. */
  hasDragged = false;
  /** @type {Map<number, Point>} */
  pointers = new Map();

  /**
   * @param {SVGSVGElement} frame
   * @param {Point[]} points All that there is to see.
   * @param {() => void} moved
   */
  constructor(frame, points, moved) {
    this.frame = frame;
    this.points = points;
    this.moved = moved;
    frame.addEventListener("wheel", (event) => this.#onWheel(event), { passive: false });
    frame.addEventListener("keydown", (event) => this.#onKey(event));
    frame.addEventListener("pointerdown", (event) => this.#onPress(event));
    frame.addEventListener("pointermove", (event) => this.#onMove(event));
    frame.addEventListener("dblclick", (event) => this.zoom(2, this.#placeOf(event)));
    for (const type of /** @type {const} */ (["pointerup", "pointercancel", "pointerleave"])) {
      frame.addEventListener(type, (event) => this.pointers.delete(event.pointerId));
    }
  }

  /**
   * @param {Point} point
   * @returns {Point}
   */
  project({ x, y }) {
    return {
      x: this.width / 2 + (x - this.centre.x) * this.scale,
      y: this.height / 2 + (y - this.centre.y) * this.scale,
    };
  }

  /** @param {Point} place On the screen. */
  sees({ x, y }) {
    return x >= 0 && y >= 0 && x <= this.width && y <= this.height;
  }

  /** @param {Point[]} points */
  #scaleFor(points) {
    const { width, height } = bounds(points);
    const room = [this.width - 2 * MARGIN_X, this.height - 2 * MARGIN_Y];
    const scale = Math.min(Math.max(room[0], 50) / width, Math.max(room[1], 50) / height);
    return Number.isFinite(scale) ? scale : 100;
  }

  showAll() {
    this.centre = bounds(this.points).centre;
    this.scale = this.wholeScale = this.#scaleFor(this.points);
    this.moved();
  }

  /**
   * Moves only if the points are out of sight, or too close together to tell apart.
   * @param {Point[]} points
   */
  reveal(points) {
    const fitting = points.length > 1 ? this.#scaleFor(points) : this.scale;
    const isTiny = fitting > 12 * this.scale;
    if (!isTiny && points.every((point) => this.sees(this.project(point)))) return;
    this.centre = bounds(points).centre;
    this.scale = isTiny
      ? Math.min(fitting / 4, 50 * this.wholeScale)
      : Math.min(fitting, this.scale);
    this.moved();
  }

  /**
   * @param {number} dx
   * @param {number} dy
   */
  pan(dx, dy) {
    this.centre = { x: this.centre.x - dx / this.scale, y: this.centre.y - dy / this.scale };
    this.moved();
  }

  /**
   * @param {number} factor
   * @param {Point} fixed The place on the screen that stays.
   */
  zoom(factor, fixed = { x: this.width / 2, y: this.height / 2 }) {
    const scale = Math.max(
      this.wholeScale / 4,
      Math.min(this.wholeScale * 1e4, this.scale * factor),
    );
    const shift = 1 - scale / this.scale;
    this.scale = scale;
    this.pan((fixed.x - this.width / 2) * shift, (fixed.y - this.height / 2) * shift);
  }

  zoomIn() {
    this.zoom(ZOOM_STEP);
  }

  zoomOut() {
    this.zoom(1 / ZOOM_STEP);
  }

  /** @param {MouseEvent} event */
  #placeOf(event) {
    const { left, top } = this.frame.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  }

  /** @param {WheelEvent} event */
  #onWheel(event) {
    // Else the map would catch a reader who only scrolls past it.
    if (!event.ctrlKey && document.activeElement !== this.frame) return;
    event.preventDefault();
    this.zoom(Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) / 150), this.#placeOf(event));
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const action = new Map([
      ["ArrowLeft", () => this.pan(KEY_STEP, 0)],
      ["ArrowRight", () => this.pan(-KEY_STEP, 0)],
      ["ArrowUp", () => this.pan(0, KEY_STEP)],
      ["ArrowDown", () => this.pan(0, -KEY_STEP)],
      ["+", () => this.zoomIn()],
      ["=", () => this.zoomIn()],
      ["-", () => this.zoomOut()],
      ["0", () => this.showAll()],
    ]).get(event.key);
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }

  /** @param {PointerEvent} event */
  #onPress(event) {
    if (event.button !== 0) return;
    this.pointers.set(event.pointerId, this.#placeOf(event));
    this.hasDragged = false;
  }

  /** @param {PointerEvent} event */
  #onMove(event) {
    const [from, to] = [this.pointers.get(event.pointerId), this.#placeOf(event)];
    if (!from || (!this.hasDragged && Math.hypot(to.x - from.x, to.y - from.y) < LEAST_DRAG))
      return;
    this.hasDragged = true;
    this.frame.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, to);
    const other = [...this.pointers.values()].find((place) => place !== to);
    /** @type {(a: Point, b: Point) => number} */
    const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y) || 1;
    if (other) this.zoom(apart(to, other) / apart(from, other), other);
    else this.pan(to.x - from.x, to.y - from.y);
  }
}
