// The table of a job's rows. Each row opens its design, and each heading asks for another order.

/** @import { JobRequest, Row } from "../types.js" */
import { button, byId, el, isPlain } from "../dom.js";
import { count, decimal, percent, saturatedShare, ulp, verdict } from "../format.js";

/** @typedef {string | number | boolean | null | undefined} Value */
/**
 * @typedef {object} Column
 * @property {string} name
 * @property {(row: Row) => Value} read
 * @property {(value: number) => string} [write]
 * @property {string} [sortsBy] The column of the CSV, if that has another name.
 */

/** @param {number} value */
const scientific = (value) => value.toExponential(2);

/** @type {Column[]} */
const MEASURES = [
  { name: "storage_bits", read: (row) => row.cost.storage_bits, write: count },
  { name: "multiplier_bits", read: (row) => row.cost.multiplier_bits, write: count },
  { name: "area", read: (row) => row.cost.area, write: count },
  { name: "dsp_blocks", read: (row) => row.cost.dsp_blocks, write: count },
  { name: "luts", read: (row) => row.cost.resources?.luts, write: count },
  { name: "flip_flops", read: (row) => row.cost.resources?.flip_flops, write: count },
  { name: "block_rams", read: (row) => row.cost.resources?.block_rams, write: count },
  { name: "gate_equivalents", read: (row) => row.cost.resources?.gate_equivalents, write: count },
  { name: "latency", read: (row) => row.cost.latency, write: count },
  { name: "max_ulp", read: (row) => row.accuracy.max_ulp, write: ulp },
  { name: "mean_ulp", read: (row) => row.accuracy.mean_ulp, write: decimal },
  { name: "faithful", read: ({ accuracy }) => verdict(accuracy.faithful, accuracy.not_faithful) },
  { name: "range", read: (row) => (isNarrow(row) ? row.accuracy.range : undefined), sortsBy: "range_from" },
  { name: "saturated_share", read: ({ accuracy }) => saturatedShare(accuracy) || undefined, write: percent },
  { name: "mean_iterations", read: (row) => row.convergence?.mean_iterations, write: decimal },
  { name: "diverged_fraction", read: (row) => row.convergence?.diverged_fraction, write: decimal },
  { name: "mean_error_1", read: (row) => row.convergence?.errors[0]?.mean, write: scientific },
  { name: "max_relative_error", read: (row) => row.summary?.max_relative_error, write: scientific },
  { name: "mean_relative_error", read: (row) => row.summary?.mean_relative_error, write: scientific },
  { name: "p99_relative_error", read: (row) => row.summary?.p99_relative_error, write: scientific },
  { name: "bias", read: (row) => row.summary?.bias, write: scientific },
];
/** These are shown only for a job that names its device. */
const OF_DEVICE = ["luts", "flip_flops", "block_rams", "gate_equivalents"];

/**
 * Whether a row was judged on only some inputs. From a float to a float, [1,4) stands for them all, except in 1/x.
 * @param {Row} row
 */
function isNarrow({ design, accuracy: { range } }) {
  const isFloat = (/** @type {unknown} */ format) => !/^[us]/.test(String(format));
  const repeats = isFloat(design.format) && isFloat(design.output_format ?? design.format) && design.function !== "reciprocal";
  return range !== "(0,inf)" && !(repeats && range === "[1,4)");
}

export class Table {
  /** @type {Column[]} */
  #columns = [];
  /** The names of the columns. One that has been shown stays, although the rows of another order may not need it. */
  #names = new Set();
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
  }

  reset() {
    this.#names.clear();
    this.#columns = [];
    this.#head.replaceChildren();
  }

  /**
   * @param {Row[]} rows
   * @param {JobRequest} request
   * @param {string} sort The order that the rows are in.
   */
  show(rows, request, sort) {
    this.#sort = sort;
    if (rows.length) this.#chooseColumns(rows, request);
    const [first] = sort.split(",");
    this.#columns.forEach(({ name, sortsBy = name }, at) => {
      this.#head.cells[at + 1].ariaSort = first === sortsBy ? "ascending" : first === `-${sortsBy}` ? "descending" : null;
    });
    this.#body.replaceChildren(...rows.map((row) => this.#line(row)));
  }

  /**
   * @param {Row[]} rows
   * @param {JobRequest} request
   */
  #chooseColumns(rows, { grid = {}, device, target }) {
    const keep = (/** @type {string} */ name, /** @type {boolean} */ isNeeded) =>
      (isNeeded ? this.#names.add(name) : this.#names).has(name);
    const varies = (/** @type {string} */ name) =>
      typeof grid[name] === "object" || rows.some((row) => row.design[name] !== rows[0].design[name]);
    const names = [...new Set(rows.flatMap((row) => Object.keys(row.design)))];
    const parameters = names.filter((name) => keep(name, varies(name))).map(parameterColumn);
    // A search for a number of bits or of ULP did not ask whether its rows are faithful.
    const isNumeric = target && target !== "faithful" && target !== "correct";
    const unasked = [...(device ? [] : OF_DEVICE), ...(isNumeric ? ["faithful"] : [])];
    const measures = MEASURES.filter(({ name, read }) =>
      keep(name, !unasked.includes(name) && rows.some((row) => read(row) !== undefined)),
    );
    // A few parameters label a row. Many would push its figures out of sight.
    const columns = parameters.length > 4 ? [...measures, ...parameters] : [...parameters, ...measures];
    // New headings would lose the keyboard focus.
    if (String(columns.map(({ name }) => name)) === String(this.#columns.map(({ name }) => name))) return;
    this.#columns = columns;
    this.#head.replaceChildren(el("th", { scope: "col" }, "design"), ...columns.map((it) => this.#heading(it)));
  }

  /** @param {Column} column */
  #heading({ name, sortsBy = name }) {
    const turn = () => this.#onsort((this.#sort = this.#sort === sortsBy ? `-${sortsBy}` : sortsBy));
    const sort = button("", turn, { ariaLabel: name });
    sort.append(...name.split(/(?<=_)/).flatMap((part) => [part, el("wbr")]));
    return el("th", { scope: "col" }, sort);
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
      if (event.target !== link && isPlain(event) && getSelection()?.isCollapsed) link.click();
    };
    return line;
  }
}

/**
 * The column of a design's parameter. The CSV's `method` is that of the accuracy, so the design's has another name.
 * @param {string} name
 * @returns {Column}
 */
function parameterColumn(name) {
  return { name: name === "method" ? "design_method" : name, read: (row) => row.design[name] };
}
