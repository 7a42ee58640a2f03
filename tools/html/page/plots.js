// Plots of a joint along its length, and a curve's comb drawn flat.
import { figure, html, svg } from "./dom.js";
import { addScaled, dot, toothTip, vectorAt } from "./vector.js";

const PLOT = { width: 460, height: 74, left: 52, right: 8, top: 7, bottom: 17 };
/** A peak under this share of its plot is rounding, and reads as zero. */
const PLOT_ROUNDING = 1e-5;
const COMB = { width: 460, height: 220, margin: 10 };

/**
 * @param {number[][]} points
 * @returns {string} a path that lifts the pen wherever a point is missing
 */
function pathThrough(points) {
  const known = (/** @type {number} */ i) => i >= 0 && points[i].every(Number.isFinite);
  return points
    .map(([x, y], i) =>
      known(i) ? `${known(i - 1) ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}` : "",
    )
    .join("");
}

/**
 * @param {string} title
 * @param {string} unit
 * @param {number[]} along
 * @param {number[]} values
 * @param {number[]} limits the tolerance at each station
 * @returns {HTMLElement}
 */
function plot(title, unit, along, values, limits) {
  const { width, height, left, right, top, bottom } = PLOT;
  const largest = (/** @type {number[]} */ list) =>
    list.reduce((most, value) => (value > most ? value : most), 0);
  const [length, peak] = [largest(along) || 1, largest(values)];
  const ceiling = Math.max(peak, 1.25 * largest(limits)) || 1;
  const x = (/** @type {number} */ s) => left + ((width - left - right) * s) / length;
  const y = (/** @type {number} */ value) =>
    height - bottom - ((height - bottom - top) * value) / ceiling;
  const line = (/** @type {number[]} */ list) =>
    pathThrough(list.map((value, i) => [x(along[i]), y(value)]));
  const label = (
    /** @type {number} */ at,
    /** @type {number} */ level,
    /** @type {string} */ anchor,
    /** @type {string} */ text,
  ) => svg("text", { x: at, y: level, "text-anchor": anchor }, text);
  const worst = values.indexOf(peak);
  const over = values.some((value, i) => value > limits[i]);
  const drawing = svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": `${title} along the joint` },
    svg("path", { class: "axis", d: `M${left} ${top}V${y(0)}H${x(length)}` }),
    svg("path", { class: "limit", d: line(limits) }),
    svg("path", { class: over ? "trace over" : "trace", d: line(values) }),
    label(left - 5, top + 4, "end", figure(ceiling)),
    label(left - 5, y(0) + 3, "end", "0"),
    label(x(length / 2), height - 3, "middle", figure(length / 2)),
    label(x(length), height - 3, "end", figure(length, " mm")),
  );
  if (over && worst >= 0)
    drawing.append(svg("circle", { class: "peak", cx: x(along[worst]), cy: y(peak), r: 3 }));
  const tolerance = limits.every((limit) => limit === limits[0])
    ? `tolerance ${figure(limits[0], unit)}`
    : "tolerance";
  return html(
    "figure",
    { class: "plot" },
    html(
      "figcaption",
      {},
      html("b", {}, title),
      ` up to ${figure(worst < 0 ? null : peak > PLOT_ROUNDING * ceiling ? peak : 0, unit)}`,
      html("span", { class: "key" }, tolerance),
    ),
    drawing,
  );
}

/**
 * @param {Float32Array} stations
 * @param {import("./types").Report["tolerances"]} tolerances
 * @returns {HTMLElement[]}
 */
export function jointPlots(stations, tolerances) {
  const [along, gap, angle, jump, allowed] = [0, 1, 2, 3, 4].map((column) => [
    ...stations.filter((_, i) => i % 5 === column),
  ]);
  return [
    plot(
      "Gap",
      " mm",
      along,
      gap,
      along.map(() => tolerances.gap),
    ),
    plot(
      "Angle",
      "°",
      along,
      angle,
      along.map(() => tolerances.angle),
    ),
    plot("Curvature jump", "/mm", along, jump, allowed),
  ];
}

/**
 * @param {import("./types").Report} report
 * @param {import("./types").Geometry} geometry
 * @param {number} index of the comb
 * @returns {HTMLElement}
 */
export function combFigure(report, geometry, index) {
  const comb = report.combs[index];
  const { points, curvatures } = geometry.teeth[index];
  const flat = (/** @type {import("./types").Vec3} */ point) => [
    dot(point, comb.plane[0]),
    -dot(point, comb.plane[1]),
  ];
  const roots = Array.from({ length: comb.teeth }, (_, i) => flat(vectorAt(points, i)));
  const tips = roots.map((_, i) => flat(toothTip(comb, geometry.teeth[index], i)));
  const all = [...roots, ...tips].filter((point) => point.every(Number.isFinite));
  const [low, high] = [Math.min, Math.max].map((pick) =>
    [0, 1].map((d) => all.reduce((end, point) => pick(end, point[d]), all[0]?.[d] ?? 0)),
  );
  const sides = [COMB.width, COMB.height];
  const zoom = Math.min(
    ...sides.map((side, d) => (side - 2 * COMB.margin) / (high[d] - low[d] || 1e-9)),
  );
  const fit = (/** @type {number[]} */ point) =>
    point.map((value, d) => sides[d] / 2 + zoom * (value - (low[d] + high[d]) / 2));
  const knots = comb.knots.map(({ point, grade }) => {
    const [cx, cy] = fit(flat(addScaled(point, -1, report.parts[comb.part].origin)));
    return svg(
      "circle",
      { class: "knot", cx, cy, r: 3.5, fill: report.grades[grade].colour },
      svg("title", {}, report.grades[grade].label),
    );
  });
  const sharpest = roots.reduce(
    (most, _, i) => Math.max(most, Math.hypot(...vectorAt(curvatures, i)) || 0),
    0,
  );
  const drawing = svg(
    "svg",
    { viewBox: `0 0 ${sides.join(" ")}`, role: "img", "aria-label": "Curvature comb" },
    svg("path", {
      class: "teeth",
      d: roots.map((root, i) => pathThrough([fit(root), fit(tips[i])])).join(""),
    }),
    svg("path", { class: "trace", d: pathThrough(tips.map(fit)) }),
    svg("path", { class: "spine", d: pathThrough(roots.map(fit)) }),
    ...knots,
  );
  const radius = sharpest > 0 ? `smallest radius ${figure(1 / sharpest, " mm")}` : "straight";
  return html(
    "figure",
    { class: "plot" },
    html("figcaption", {}, html("b", {}, "Curvature comb"), ` ${radius}; dots are knots`),
    drawing,
  );
}
