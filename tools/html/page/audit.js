// The page of one audit: ties the legend, the table, the details and the view together.
import { byId, coordinates, descriptions, figure, find, grouped, html, swatch } from "./dom.js";
import { combFigure, jointPlots } from "./plots.js";
import { Table } from "./table.js";
import { openView } from "./toolbar.js";
import { unpackReport } from "./unpack.js";

/** @typedef {import("./types").Report} Report */

/** Below these, in millimetres, degrees and 1/mm, a measure is rounding and reads as zero. */
const ROUNDING = { gap: 1e-7, angle: 1e-5, curvature: 1e-9, length: 0 };
/** A printed record lists every defect, and other rows only up to this many in all. */
const PRINTED_ROWS = 40;

/**
 * @param {import("./types").Item} item
 * @param {keyof ROUNDING} measure
 * @param {string} unit
 * @returns {string}
 */
function measured(item, measure, unit = "") {
  const value = item[measure];
  return figure(value !== null && value < ROUNDING[measure] ? 0 : value, unit);
}

/**
 * @param {Report} report
 * @returns {import("./table.js").Column<number>[]}
 */
function itemColumns({ items, grades }) {
  /** @type {(title: string, measure: keyof ROUNDING, style: string) => import("./table.js").Column<number>} */
  const number = (title, measure, style) => ({
    title,
    style,
    key: (i) => items[i][measure],
    cell: (i) => [measured(items[i], measure)],
  });
  return [
    {
      title: "Verdict",
      style: "whole",
      key: (i) => i,
      cell: (i) => [swatch(grades[items[i].grade]), grades[items[i].grade].label],
    },
    { title: "Where", key: (i) => items[i].title, cell: (i) => [items[i].title] },
    number("Gap mm", "gap", "number"),
    number("Angle °", "angle", "number"),
    number("Curv. 1/mm", "curvature", "number wide"),
  ];
}

/**
 * @param {Report} report
 * @param {import("./types").Geometry} geometry
 * @param {number} index
 * @returns {HTMLElement[]}
 */
function details(report, geometry, index) {
  const item = report.items[index];
  if (!item)
    return [
      html(
        "p",
        { class: "hint" },
        "Pick a row, or a line in the view, to see it along its length.",
      ),
    ];
  const grade = report.grades[item.grade];
  /** @type {[string, string][]} */
  const facts = [
    ["Part", report.parts[item.part].name],
    ["Length", item.length ? measured(item, "length", " mm") : ""],
    [item.gap === null ? "At" : "Worst at", coordinates(item.point)],
  ];
  return [
    html("h2", {}, swatch(grade), `${grade.label}: ${item.title}`),
    html("p", { class: "hint" }, `${grade.meaning} ${item.note}`),
    html("dl", { class: "facts" }, ...descriptions(facts.filter(([, value]) => value))),
    ...(item.stations ? jointPlots(geometry.stations[index], report.tolerances) : []),
    ...(item.comb >= 0 ? [combFigure(report, geometry, item.comb)] : []),
  ];
}

/**
 * @param {Report} report
 * @returns {(item: import("./types").Item) => boolean} whether the legend lets an item through
 */
function buildLegend({ items, grades }) {
  const box = (/** @type {boolean} */ checked) =>
    Object.assign(html("input", { type: "checkbox" }), { checked });
  const count = (/** @type {number} */ total) =>
    html("span", { class: "count" }, total ? grouped(total) : "");
  const [boxes, quiet] = [grades.map(() => box(true)), box(false)];
  grades.forEach((grade, g) => {
    const own = items.filter((item) => item.grade === g);
    if (!own.length) return;
    const total = own.filter((item) => !item.quiet).length;
    byId("legend").append(
      html(
        "label",
        { title: grade.meaning, class: total ? "" : "quiet" },
        boxes[g],
        swatch(grade),
        grade.label,
        count(total),
      ),
    );
  });
  const quietCount = items.filter((item) => item.quiet).length;
  quiet.id = "smooth-knots";
  if (quietCount)
    byId("legend").append(html("label", {}, quiet, "Smooth knots", count(quietCount)));
  return (item) => boxes[item.grade].checked && (quiet.checked || !item.quiet);
}

/** @param {Report} report */
function fillRecord(report) {
  byId("file").textContent = report.file;
  byId("summary").textContent = report.summary;
  byId("verdict").textContent = report.verdict;
  byId("verdict").classList.add(report.status);
  byId("record").append(...descriptions(report.record));
  byId("notes").append(...report.notes.map((note) => html("li", {}, note)));
  byId("notes").hidden = !report.notes.length;
}

async function showAudit() {
  const { report, geometry } = await unpackReport();
  const { items, grades, parts } = report;
  fillRecord(report);
  const passes = buildLegend(report);
  const search = find("search", HTMLInputElement);

  const choose = (/** @type {number} */ index) => {
    table.pick(index < 0 ? null : index);
    viewer?.choose(index);
    byId("details").replaceChildren(...details(report, geometry, index));
  };
  const table = new Table(byId("findings"), itemColumns(report), (index) => {
    choose(index);
    viewer?.flyToChosen();
  });
  const viewer = openView(report, geometry, choose);
  const filter = () => {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const shown = [...items.keys()].filter((i) => {
      const text =
        `${grades[items[i].grade].label} ${items[i].kind} ${items[i].title} ${parts[items[i].part].name}`.toLowerCase();
      return passes(items[i]) && words.every((word) => text.includes(word));
    });
    table.setRows(shown);
    viewer?.show(shown);
  };
  byId("legend").addEventListener("input", filter);
  search.addEventListener("input", filter);
  addEventListener("keydown", (event) => event.key === "Escape" && choose(-1));
  addEventListener("beforeprint", () =>
    table.showFirst(
      Math.max(PRINTED_ROWS, table.rows.filter((i) => grades[items[i].grade].defect).length),
    ),
  );
  filter();
  choose(-1);
  viewer?.draw();
  document.body.classList.add("ready");
}

showAudit().catch((error) => {
  byId("verdict").textContent = `This browser cannot show the report: ${error}`;
  throw error;
});
