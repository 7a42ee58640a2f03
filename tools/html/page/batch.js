// The page of a batch: its files, its rules, and the findings of the picked file.
import { byId, descriptions, find, grouped, html } from "./dom.js";
import { Table } from "./table.js";

/** @typedef {import("./types").FileResult} FileResult */
/** @typedef {import("./types").RuleTotal} RuleTotal */

const STATUSES = ["error", "fail", "pass"];
const SEVERITIES = ["error", "warning", "info", "accepted"];
/** @type {Record<string, string>} */
const SEVERITY_STYLES = { error: "fail", warning: "warning" };

/**
 * @param {string} severity
 * @returns {HTMLElement[]}
 */
function severityBadge(severity) {
  return [html("span", { class: `badge ${SEVERITY_STYLES[severity] ?? "mild"}` }, severity)];
}

/** @type {import("./table.js").Column<FileResult>[]} */
const FILE_COLUMNS = [
  {
    title: "Status",
    style: "whole",
    key: (row) => STATUSES.indexOf(row.status),
    cell: (row) => [html("span", { class: `badge ${row.status}` }, row.status)],
  },
  { title: "File", key: (row) => row.file, cell: (row) => [row.file] },
  {
    title: "Errors",
    style: "number",
    key: (row) => row.errors,
    cell: (row) => [grouped(row.errors)],
  },
  {
    title: "Warnings",
    style: "number wide",
    key: (row) => row.warnings,
    cell: (row) => [grouped(row.warnings)],
  },
];

/** @type {import("./table.js").Column<RuleTotal>[]} */
const RULE_COLUMNS = [
  {
    title: "Severity",
    style: "whole",
    key: (row) => SEVERITIES.indexOf(row.severity),
    cell: (row) => severityBadge(row.severity),
  },
  {
    title: "Rule",
    key: (row) => row.rule,
    cell: (row) => [row.rule, html("p", { class: "hint" }, row.meaning)],
  },
  { title: "Files", style: "number", key: (row) => row.files, cell: (row) => [grouped(row.files)] },
  {
    title: "Findings",
    style: "number wide",
    key: (row) => row.findings,
    cell: (row) => [grouped(row.findings)],
  },
  { title: "Worst", style: "number wide", key: (row) => row.worst, cell: (row) => [row.worst] },
];

/** @type {import("./table.js").Column<import("./types").Finding>[]} */
const FINDING_COLUMNS = [
  {
    title: "Severity",
    style: "whole",
    key: (row) => SEVERITIES.indexOf(row.severity),
    cell: (row) => severityBadge(row.severity),
  },
  { title: "Rule", style: "whole", key: (row) => row.rule, cell: (row) => [row.rule] },
  { title: "Size", key: (row) => row.value, cell: (row) => [row.size] },
  { title: "Where", key: (row) => row.where, cell: (row) => [row.where] },
];

/**
 * @param {FileResult} file
 * @returns {string}
 */
function noteOn(file) {
  const unlisted = file.total - file.findings.length;
  const rest = unlisted
    ? `${grouped(unlisted)} milder findings are not listed; --all lists them. `
    : "";
  return file.error ?? `${rest}To see this file in 3D: knotwise audit FILE -o report.html`;
}

/** @param {FileResult[]} files */
function showTally(files) {
  byId("title").textContent = `${grouped(files.length)} ${files.length === 1 ? "file" : "files"}`;
  for (const status of [...STATUSES].reverse()) {
    const count = files.filter((file) => file.status === status).length;
    if (count)
      byId("tally").append(
        html("p", { class: `verdict ${status}` }, `${grouped(count)} ${status}`),
      );
  }
}

function showBatch() {
  const lines = (byId("batch-lines").textContent ?? "")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  /** @type {import("./types").BatchTotals} */
  const { rules, record } = lines.pop();
  /** @type {FileResult[]} */
  const files = lines;
  files.sort(
    (a, b) =>
      STATUSES.indexOf(a.status) - STATUSES.indexOf(b.status) ||
      b.errors - a.errors ||
      b.warnings - a.warnings,
  );
  showTally(files);
  byId("record").append(...descriptions(record));

  const search = find("search", HTMLInputElement);
  const findingTable = new Table(byId("findings"), FINDING_COLUMNS, null);
  const ofPickedRule = (/** @type {import("./types").Finding} */ finding) =>
    !ruleTable.picked || finding.rule === ruleTable.picked.rule;
  const pickFile = (/** @type {FileResult | undefined} */ file) => {
    fileTable.pick(file ?? null);
    byId("findings-title").textContent = file ? `Findings in ${file.file}` : "Findings";
    byId("file-note").textContent = file ? noteOn(file) : "";
    findingTable.setRows(file?.findings.filter(ofPickedRule) ?? []);
  };
  const filter = () => {
    const words = search.value.toLowerCase().split(/\s+/);
    const matches = (/** @type {FileResult} */ file) =>
      words.every((word) => `${file.status} ${file.file}`.toLowerCase().includes(word));
    fileTable.setRows(
      files.filter(
        (file) => matches(file) && (!ruleTable.picked || file.findings.some(ofPickedRule)),
      ),
    );
    pickFile(fileTable.rows[0]);
  };
  const pickRule = (/** @type {RuleTotal | null} */ rule) => {
    ruleTable.pick(rule);
    find("all-rules", HTMLButtonElement).disabled = !rule;
    byId("files-title").textContent = rule ? `Files with ${rule.rule}` : "Files, worst first";
    filter();
  };
  const fileTable = new Table(byId("files"), FILE_COLUMNS, pickFile);
  const ruleTable = new Table(byId("rules"), RULE_COLUMNS, pickRule);
  ruleTable.setRows(rules);
  search.addEventListener("input", filter);
  byId("all-rules").addEventListener("click", () => pickRule(null));
  addEventListener("beforeprint", () =>
    fileTable.showFirst(
      Math.max(fileTable.shown, fileTable.rows.filter((file) => file.status !== "pass").length),
    ),
  );
  filter();
  document.body.classList.add("ready");
}

showBatch();
