// Building the page. Text only ever goes in as text nodes, so a name from a file cannot be markup.

/** @typedef {Record<string, string | number>} Attributes */

/**
 * @template {Element} T
 * @param {T} node
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 * @returns {T}
 */
function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.append(...children);
  return node;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 * @returns {SVGElement}
 */
export function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function find(id, type) {
  const node = document.getElementById(id);
  if (!(node instanceof type)) throw new Error(`the page has no ${id}`);
  return node;
}

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function byId(id) {
  return find(id, HTMLElement);
}

/**
 * @param {[string, string][]} pairs
 * @returns {HTMLElement[]} the children of a description list
 */
export function descriptions(pairs) {
  return pairs.map(([term, value]) => html("div", {}, html("dt", {}, term), html("dd", {}, value)));
}

/**
 * @param {import("./types").Grade} grade
 * @returns {HTMLElement} a short stroke as the view draws it
 */
export function swatch(grade) {
  const node = html("span", { class: "swatch" });
  node.style.background = grade.colour;
  node.style.height = `${Math.ceil(grade.width) + 1}px`;
  return node;
}

/**
 * @param {number | null | undefined} value
 * @param {string} unit
 * @returns {string} three digits; a dash for what was not measured
 */
export function figure(value, unit = "") {
  if (value === null || value === undefined || Number.isNaN(value)) return "–";
  const size = Math.abs(value);
  if (size === 0) return `0${unit}`;
  if (size < 1e-4 || size >= 1e7) return value.toExponential(1) + unit;
  return (size >= 1000 ? Math.round(value) : Number(value.toPrecision(3))) + unit;
}

/**
 * @param {number[]} point
 * @returns {string}
 */
export function coordinates(point) {
  return `(${point.map((value) => Number(value.toFixed(2))).join(", ")})`;
}

/**
 * @param {number} count
 * @returns {string}
 */
export function grouped(count) {
  return count.toLocaleString("en-US");
}
