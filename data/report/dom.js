// Making elements. A string only ever becomes a text node, so no name can turn into markup.

/** @typedef {Record<string, string | number | boolean | undefined | (() => void)>} Attributes */
/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @param {Element} element
 * @param {(Child | Child[])[]} children
 */
export function fill(element, ...children) {
  element.replaceChildren();
  for (const child of children.flat()) {
    if (child) element.append(child);
  }
}

/**
 * @param {Element} element
 * @param {Attributes} attributes A function listens for the event of that name; false is left out.
 */
export function assign(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value === false || value === undefined) element.removeAttribute(name);
    else element.setAttribute(name, value === true ? "" : String(value));
  }
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} children
 */
export function html(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  assign(element, attributes);
  fill(element, ...children);
  return element;
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  assign(element, attributes);
  fill(element, ...children);
  return element;
}

/**
 * A name that can be chosen, by mouse or by keyboard.
 * @param {string} name
 * @param {() => void} choose
 */
export function choice(name, choose) {
  return html("button", { type: "button", class: "choice", click: choose }, name);
}

/**
 * @param {[string, Child][]} pairs Those without a value are left out.
 */
export function facts(pairs) {
  const known = pairs.filter(([, value]) => value);
  return html(
    "dl",
    { class: "facts" },
    known.map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value))),
  );
}

/** @param {number} share Drawn up to 1. */
export function meter(share) {
  const bar = html("span");
  bar.style.width = `${100 * Math.min(1, Math.max(0, share || 0))}%`;
  return html("span", { class: "meter", "aria-hidden": "true" }, bar);
}
