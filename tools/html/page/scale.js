// The scale of a curvature map.
import { figure, html } from "./dom.js";

/**
 * @typedef {object} Scale
 * @property {number[]} ends as the shader takes them
 * @property {string[]} ramp
 * @property {string} title
 * @property {string[]} labels from the low end to the high
 */

/**
 * @param {import("./types").Report} report
 * @param {import("./types").Shading} shading
 * @returns {Scale}
 */
export function scaleOf({ scales, ramps }, { style, range }) {
  if (style === "radius") {
    const [low, high] = scales.radius.map((radius) => radius / range);
    const labels = [`≤ ${figure(low)}`, figure(Math.sqrt(low * high)), `≥ ${figure(high)}`];
    return { ends: [low, high], ramp: ramps.sequential, title: "Smallest radius, mm", labels };
  }
  const gaussian = style === "gaussian";
  const end = gaussian ? scales.gaussian * range * range : scales.mean * range;
  const half = end / (gaussian ? 4 : 2);
  return {
    ends: [end, end],
    ramp: ramps.diverging,
    title: gaussian
      ? "Gaussian curvature, 1/mm² (saddle to dome)"
      : "Mean curvature, 1/mm (hollow to bulging, as seen)",
    labels: [-end, -half, 0, half, end].map((value) => figure(value)),
  };
}

/**
 * @param {Scale} scale
 * @returns {HTMLElement[]}
 */
export function scaleBar({ ramp, title, labels }) {
  const bar = html("div", { class: "ramp" });
  bar.style.background = `linear-gradient(to right, ${ramp.join(", ")})`;
  return [
    html("div", {}, title),
    bar,
    html("div", { class: "ticks" }, ...labels.map((label) => html("span", {}, label))),
  ];
}
