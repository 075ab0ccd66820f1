// A sortable table of a job's rows. Each opens its design.

/** @import { Row } from "../types.js" */
import { button, byId, el, isPlain } from "../dom.js";
import { count, decimal, percent, saturatedShare, ulp, verdict } from "../format.js";

/** The rows that are added to the page at a time. */
const PAGE = 200;

/** @typedef {string | number | boolean | null | undefined} Value */
/** @typedef {{ name: string, read: (row: Row) => Value, write?: (value: number) => string }} Column */

/** @type {Column[]} */
const MEASURES = [
  { name: "storage_bits", read: (row) => row.cost.storage_bits, write: count },
  { name: "multiplier_bits", read: (row) => row.cost.multiplier_bits, write: count },
  { name: "area", read: (row) => row.cost.area, write: count },
  { name: "dsp_blocks", read: (row) => row.cost.dsp_blocks, write: count },
  { name: "latency", read: (row) => row.cost.latency, write: count },
  { name: "max_ulp", read: (row) => row.accuracy.max_ulp, write: ulp },
  { name: "faithful", read: ({ accuracy }) => verdict(accuracy.faithful, accuracy.not_faithful) },
  { name: "range", read: (row) => (isNarrow(row) ? row.accuracy.range : undefined) },
  { name: "saturated_share", read: ({ accuracy }) => saturatedShare(accuracy) || undefined, write: percent },
  { name: "mean_iterations", read: (row) => row.convergence?.mean_iterations, write: decimal },
  { name: "diverged_fraction", read: (row) => row.convergence?.diverged_fraction, write: decimal },
];

/**
 * Whether a row was judged on only some inputs. From a float to a float, [1,4) stands for them all.
 * @param {Row} row
 */
function isNarrow({ design, accuracy: { range } }) {
  const isFloat = (/** @type {unknown} */ format) => !/^[us]/.test(String(format));
  return range !== (isFloat(design.format) && isFloat(design.output_format ?? design.format) ? "[1,4)" : "(0,inf)");
}

export class Table {
  /** @type {Row[]} */
  #rows = [];
  /** @type {Column[]} */
  #columns = [];
  #isWhole = true;
  #shown = PAGE;
  /** A column's name, after a minus sign if it descends. */
  #sort = "";
  #onsort;
  #linkTo;
  #head = el("tr");
  #body = el("tbody");

  /**
   * @param {(sort: string) => void} onsort
   * @param {(query: string) => string} linkTo
   */
  constructor(onsort, linkTo) {
    this.#onsort = onsort;
    this.#linkTo = linkTo;
    byId("rows").append(el("thead", {}, this.#head), this.#body);
    byId("more-rows").onclick = () => {
      this.#shown += PAGE;
      this.#fill();
    };
  }

  /** @param {string} sort */
  reset(sort) {
    this.#sort = sort;
    this.#shown = PAGE;
  }

  /**
   * @param {Row[]} rows
   * @param {boolean} isWhole Whether the job has no more.
   */
  show(rows, isWhole) {
    const names = [...new Set(rows.flatMap((row) => Object.keys(row.design)))];
    const varying = names.filter((name) => rows.some((row) => row.design[name] !== rows[0].design[name]));
    const parameters = varying.map((name) => ({ name, read: (/** @type {Row} */ row) => row.design[name] }));
    const measures = MEASURES.filter(({ read }) => rows.some((row) => read(row) !== undefined));
    // A few parameters label a row. Many would push its figures out of sight.
    this.#columns = parameters.length > 4 ? [...measures, ...parameters] : [...parameters, ...measures];
    this.#rows = rows;
    this.#isWhole = isWhole;
    const heading = (/** @type {Column} */ { name }) => {
      const sort = button("", () => this.#sortBy(name), { ariaLabel: name });
      sort.append(...name.split(/(?<=_)/).flatMap((part) => [part, el("wbr")]));
      return el("th", { scope: "col" }, sort);
    };
    this.#head.replaceChildren(el("th", { scope: "col" }, "design"), ...this.#columns.map(heading));
    this.#fill();
  }

  /** @param {string} name */
  #sortBy(name) {
    this.#sort = this.#sort === name ? `-${name}` : name;
    this.#onsort(this.#sort);
    this.#fill();
  }

  #fill() {
    const sign = this.#sort.startsWith("-") ? -1 : 1;
    const key = this.#columns.find(({ name }) => name === this.#sort.replace(/^-/, ""));
    this.#columns.forEach((column, at) => {
      this.#head.cells[at + 1].ariaSort = column !== key ? null : sign > 0 ? "ascending" : "descending";
    });
    const rows = key ? this.#rows.toSorted((a, b) => compare(key.read(a), key.read(b), sign)) : this.#rows;
    this.#body.replaceChildren(...rows.slice(0, this.#shown).map((row) => this.#line(row)));
    const some = rows.length > this.#shown ? `Showing ${count(this.#shown)} of ${count(rows.length)} rows. ` : "";
    const limit = this.#isWhole ? "" : `The table sorts only the job’s first ${count(rows.length)} rows; the CSV has all.`;
    byId("rows-note").textContent = some + limit;
    byId("more-rows").hidden = !some;
  }

  /** @param {Row} row */
  #line(row) {
    const link = el("a", { href: this.#linkTo(row.query) }, "open");
    const cells = this.#columns.map(({ read, write }) => {
      const value = read(row) ?? "—";
      const text = write && typeof value === "number" ? write(value) : String(value);
      return el("td", { className: text === "yes" ? text : "" }, text);
    });
    const line = el("tr", {}, el("td", {}, link), ...cells);
    line.onclick = (event) => {
      if (event.target !== link && isPlain(event) && getSelection()?.isCollapsed) location.assign(link.href);
    };
    return line;
  }
}

/**
 * A row without a value goes last in either direction.
 * @param {Value} a
 * @param {Value} b
 * @param {number} sign
 */
function compare(a, b, sign) {
  if (a == null || b == null) return Number(a == null) - Number(b == null);
  return sign * (Number(a > b) - Number(a < b));
}
