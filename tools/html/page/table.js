// A table to sort and pick from. It draws a page of rows at a time, however many there are.
import { grouped, html } from "./dom.js";

const PAGE = 100;

/**
 * @template Row
 * @typedef {object} Column
 * @property {string} title
 * @property {string} [style] classes of its cells; numbers sort from the largest
 * @property {(row: Row) => string | number | null} key
 * @property {(row: Row) => (Node | string)[]} cell
 */

/**
 * @param {string | number | null} a
 * @param {string | number | null} b
 * @returns {number}
 */
function compareKeys(a, b) {
  if (typeof a === "string" && typeof b === "string")
    return a.localeCompare(b, "en", { numeric: true });
  return Number(a) - Number(b);
}

/** @template Row */
export class Table {
  /**
   * @param {HTMLElement} holder
   * @param {Column<Row>[]} columns
   * @param {((row: Row) => void) | null} onPick
   */
  constructor(holder, columns, onPick) {
    this.columns = columns;
    this.onPick = onPick;
    /** @type {Row[]} */
    this.rows = [];
    /** @type {Row | null} */
    this.picked = null;
    this.order = { column: -1, sign: 1 };
    this.shown = PAGE;
    this.heads = columns.map((column, index) => {
      const button = html("button", { type: "button" }, column.title);
      button.addEventListener("click", () => this.sortBy(index));
      return html("th", { scope: "col", class: column.style ?? "" }, button);
    });
    this.body = html("tbody");
    this.more = html("button", { type: "button", class: "more" });
    this.more.addEventListener("click", () => this.showFirst(this.shown * 4));
    this.empty = html("p", { class: "hint" }, "Nothing to list.");
    const head = html("thead", {}, html("tr", {}, ...this.heads));
    this.holder = holder;
    holder.replaceChildren(html("table", {}, head, this.body), this.more, this.empty);
  }

  /** @param {Row[]} rows */
  setRows(rows) {
    this.rows = [...rows];
    const { column, sign } = this.order;
    if (column >= 0) {
      const { key } = this.columns[column];
      // What was not measured goes last either way.
      this.rows.sort(
        (a, b) =>
          Number(key(a) === null) - Number(key(b) === null) || sign * compareKeys(key(a), key(b)),
      );
    }
    this.showFirst(PAGE);
  }

  /** @param {number} column */
  sortBy(column) {
    const first = this.columns[column].style?.includes("number") ? -1 : 1;
    this.order = { column, sign: this.order.column === column ? -this.order.sign : first };
    for (const head of this.heads) head.removeAttribute("aria-sort");
    this.heads[column].setAttribute("aria-sort", this.order.sign > 0 ? "ascending" : "descending");
    this.setRows(this.rows);
  }

  /** @param {number} count */
  showFirst(count) {
    this.shown = count;
    const lines = document.createDocumentFragment();
    for (const row of this.rows.slice(0, count)) lines.append(this.line(row));
    this.body.replaceChildren(lines);
    this.more.hidden = count >= this.rows.length;
    this.more.textContent = `Show more (${grouped(Math.max(0, this.rows.length - count))} not shown)`;
    this.empty.hidden = this.rows.length > 0;
  }

  /**
   * @param {Row} row
   * @returns {HTMLElement}
   */
  line(row) {
    const cells = this.columns.map((column) =>
      html("td", { class: column.style ?? "" }, ...column.cell(row)),
    );
    const line = html("tr", row === this.picked ? { "aria-current": "true" } : {}, ...cells);
    const { onPick } = this;
    if (!onPick) return line;
    line.tabIndex = 0;
    line.addEventListener("click", () => onPick(row));
    line.addEventListener("keydown", (event) => {
      const target = {
        ArrowDown: line.nextElementSibling,
        ArrowUp: line.previousElementSibling,
        Enter: line,
        " ": line,
      }[event.key];
      if (!(target instanceof HTMLElement)) return;
      event.preventDefault();
      target.focus();
      target.click();
    });
    return line;
  }

  /**
   * Marks a row, and scrolls the table, but never the page, to it.
   * @param {Row | null} row
   */
  pick(row) {
    this.picked = row;
    const place = row === null ? -1 : this.rows.indexOf(row);
    if (place >= this.shown) this.showFirst(place + PAGE);
    this.body.querySelector("[aria-current]")?.removeAttribute("aria-current");
    const line = this.body.rows[place];
    if (!line) return;
    line.setAttribute("aria-current", "true");
    const top = line.getBoundingClientRect().top - this.holder.getBoundingClientRect().top;
    if (top < line.offsetHeight || top > this.holder.clientHeight - line.offsetHeight) {
      this.holder.scrollTop += top - this.holder.clientHeight / 2;
    }
  }
}
