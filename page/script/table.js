// The table of groups, which can be sorted and chosen from.

import { cssOf } from "./colours.js";
import { append, byId } from "./dom.js";
import { cellText, columnsOf, headingOf } from "./measures.js";
import { formatValue } from "./numbers.js";

// Rows that are listed at a time. Thousands would make every change of the page slow.
const BATCH = 200;

export class GroupTable {
  /**
   * @param {import("./view.js").View} view
   * @param {(label: number) => void} choose Hears of a choice of a row, with 0 for none.
   */
  constructor(view, choose) {
    this.view = view;
    this.choose = choose;
    this.columns = columnsOf(view.scene.data);
    this.sortedBy = this.columns.findIndex(({ name }) => name === "points");
    this.descending = true;
    this.limit = BATCH;
    /** @type {Map<number, HTMLElement>} By label. */
    this.rows = new Map();
    const table = /** @type {HTMLTableElement} */ (byId("table"));
    this.body = table.tBodies[0];
    const line = append(table.createTHead(), "tr");
    this.headings = this.columns.map((column, index) => {
      const heading = append(line, "th");
      append(heading, "button", headingOf(column));
      heading.addEventListener("click", () => this.sortBy(index));
      return heading;
    });
    byId("more").addEventListener("click", () => {
      this.limit += BATCH;
      this.refill();
    });
  }

  /** @param {number} index Of a column. Asking for the same again reverses the order. */
  sortBy(index) {
    this.descending = index === this.sortedBy ? !this.descending : index > 0;
    this.sortedBy = index;
    this.refill();
    byId("scroller").scrollTop = 0;
  }

  sortedLabels() {
    const { values } = this.columns[this.sortedBy];
    const sign = this.descending ? -1 : 1;
    const compare = (/** @type {number} */ a, /** @type {number} */ b) =>
      sign * (Number(values[a - 1] > values[b - 1]) - Number(values[a - 1] < values[b - 1]));
    return this.view.scene.ranked.map((group) => group.label)
      .filter((label) => this.view.isReported(label)).sort(compare);
  }

  /** The selected group is listed even if it comes after the limit. */
  refill() {
    const labels = this.sortedLabels();
    const listed = labels.filter((label, i) => i < this.limit || label === this.view.selected);
    this.body.textContent = "";
    this.rows = new Map(listed.map((label) => [label, this.addRow(label)]));
    this.headings.forEach((heading) => heading.removeAttribute("aria-sort"));
    this.headings[this.sortedBy].setAttribute("aria-sort",
      this.descending ? "descending" : "ascending");
    byId("more").hidden = listed.length === labels.length;
    byId("more").textContent = `List more: ${formatValue(labels.length - listed.length)} are left`;
    this.markSelected();
  }

  /** @param {number} label */
  addRow(label) {
    const row = append(this.body, "tr");
    const cells = this.columns.map((column) => append(row, "td", cellText(column, label)));
    const swatch = append(cells[0], "span");
    swatch.className = "swatch";
    swatch.style.background = cssOf(this.view.scene.groups[label].colour);
    cells[0].prepend(swatch);
    row.addEventListener("click", () => this.choose(label === this.view.selected ? 0 : label));
    row.addEventListener("keydown", (event) => this.type(event, row));
    return row;
  }

  /**
   * @param {KeyboardEvent} event
   * @param {HTMLElement} row
   */
  type(event, row) {
    const target = new Map([
      ["ArrowUp", row.previousElementSibling], ["ArrowDown", row.nextElementSibling],
      ["Enter", row], [" ", row]]).get(event.key);
    if (target instanceof HTMLElement) {
      event.preventDefault();
      target.focus();
      target.click();
    }
  }

  /** The Tab key stops at one row only: the selected one, or else the first. */
  markSelected() {
    const stop = this.rows.get(this.view.selected) || this.body.firstElementChild;
    this.rows.forEach((row, label) => {
      row.setAttribute("aria-current", String(label === this.view.selected));
      row.tabIndex = row === stop ? 0 : -1;
    });
  }

  showSelected() {
    if (this.view.selected > 0 && !this.rows.has(this.view.selected)) {
      this.refill();
    }
    this.markSelected();
    const row = this.rows.get(this.view.selected);
    if (row) {
      row.scrollIntoView({ block: "nearest" });
    }
  }

  /** @param {number} label Of the group that the pointer is on in the view, or 0. */
  markPointed(label) {
    this.rows.forEach((row, own) => row.classList.toggle("pointed", own === label));
  }
}
