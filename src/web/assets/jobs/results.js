// A job's results: the plot with its axes, the table with its filter, and the downloads. The service picks and orders
// the rows.

/** @import { Catalog, Job, Row } from "../types.js" */
import { Problem, get, withQuery } from "../api.js";
import { byId, el } from "../dom.js";
import { Downloads } from "../download.js";
import { Field, blame } from "../field.js";
import { count } from "../format.js";
import { remember } from "../link.js";
import { whenBack } from "../outage.js";
import { Plot } from "../plot.js";
import { AXIS_LABELS } from "../settings.js";
import { Latest, attempt } from "../task.js";
import { rowLink } from "./summary.js";
import { Table } from "./table.js";

/** The rows that are added to the table at a time, and the most that one request gives. */
const [PAGE, LARGEST_PAGE] = [200, 1000];
/** While a job runs, loading its results takes at most 1 / DUTY of the time. */
const DUTY = 5;

/** A search with at most this many rows has no plot, as its table says as much. */
const FEW_ROWS = 2;

/** The settings that filter the rows, each with an example. */
const FILTERS = { where: "max_ulp<1, dsp_blocks<=2", pareto: "area, max_ulp" };

export class Results {
  /** @type {Job | undefined} */
  #job;
  /** The axes, the filter and the order of the rows. */
  #view = new URLSearchParams();
  /** @type {Row[]} */
  #rows = [];
  /** The cursor of the rows after those. @type {string | null} */
  #next = null;
  /** The time before which a running job's results are not loaded again. */
  #notBefore = 0;
  #latest = new Latest();
  #linkTo = (/** @type {string} */ query) => (this.#job ? rowLink(this.#job, query) : `?${query}`);
  #plot = Object.assign(new Plot(byId("job-plot")), { linkTo: this.#linkTo });
  #table = new Table((sort) => this.#change({ sort }, false), this.#linkTo);
  #downloads = new Downloads(
    [
      { name: "results.csv", purpose: () => this.#rowsInWords() },
      { name: "results.svg", purpose: () => "the plot" },
    ],
    (name) => this.#path(name),
    (name) => this.#fileName(name),
  );
  #axes;
  #filters;

  /** @param {Catalog} catalog */
  constructor(catalog) {
    const setting = (/** @type {string} */ name) => catalog.setting("/v1/jobs/{id}/results.svg", name);
    const valuesOf = (/** @type {Field[]} */ fields) => Object.fromEntries(fields.map((it) => [it.name, it.value]));
    this.#axes = ["y", "x"].map((name) => {
      const field = new Field(name, { label: name === "y" ? "Plot" : "against", choices: Object.entries(AXIS_LABELS) });
      field.control.onchange = () => {
        this.#remember(valuesOf(this.#axes));
        this.#plot.expire();
        this.#draw();
      };
      byId("axes").append(field.element);
      return field;
    });
    this.#plot.onshow = (svg) => this.#axes.forEach((axis) => (axis.value = svg.dataset[axis.name] ?? ""));
    this.#filters = Object.entries(FILTERS).map(
      ([name, example]) => new Field(name, { blank: `such as ${example}`, description: setting(name).description }),
    );
    byId("row-filter").append(...this.#filters.map((field) => field.element), el("button", {}, "Filter"));
    byId("row-filter").onsubmit = (event) => {
      event.preventDefault();
      this.#change(valuesOf(this.#filters), true);
    };
    byId("more-rows").onclick = () =>
      attempt(() => this.#load(this.#rows, this.#rows.length + PAGE, this.#latest.next()), byId("job-problem"));
    byId("job-files").append(this.#downloads.element);
  }

  /** @param {URLSearchParams} view The axes, the filter and the order of the rows. */
  reset(view) {
    this.#view = view;
    this.#job = undefined;
    this.#rows = [];
    this.#notBefore = 0;
    this.#latest.stop();
    this.#plot.clear();
    this.#table.reset();
    blame(this.#filters);
    for (const field of this.#filters) field.value = view.get(field.name) ?? "";
    byId("results").hidden = true;
  }

  /**
   * @param {Job} job
   * @param {AbortSignal} watching
   */
  async update(job, watching) {
    // Replacing the rows would lose the keyboard focus.
    const isInUse = document.querySelector(":is(#job-plot, #rows) :focus-visible");
    if (!job.done && (isInUse || performance.now() < this.#notBefore)) return;
    const [started, signal] = [performance.now(), AbortSignal.any([watching, this.#latest.next()])];
    this.#notBefore = Infinity;
    this.#job = job;
    try {
      if (await this.#load([], Math.max(this.#rows.length, PAGE), signal)) await this.#draw();
    } finally {
      if (this.#job === job) this.#notBefore = started + DUTY * (performance.now() - started);
    }
  }

  /**
   * Shows the first rows of another filter or order.
   * @param {Record<string, string>} settings
   * @param {boolean} changesPlot
   */
  #change(settings, changesPlot) {
    this.#remember(settings);
    const signal = this.#latest.next();
    const show = async () => {
      const isShown = await this.#load([], PAGE, signal);
      this.#downloads.refresh(isShown);
      if (isShown && changesPlot) await this.#draw();
    };
    byId("job-problem").textContent = "";
    attempt(show, (problem) => {
      byId("job-problem").textContent = problem.message;
      whenBack(problem, () => this.#change(settings, changesPlot), signal);
    });
  }

  /**
   * Loads the rows that follow `earlier`, and shows them all.
   * @param {Row[]} earlier
   * @param {number} wanted The number of rows to show.
   * @param {AbortSignal} signal
   * @returns {Promise<boolean>} Whether there is something to plot.
   */
  async #load(earlier, wanted, signal) {
    let [rows, next, total] = [earlier, earlier.length ? this.#next : "0", earlier.length];
    byId("rows").ariaBusy = "true";
    try {
      while (next !== null && rows.length < wanted) {
        const limit = String(Math.min(wanted - rows.length, LARGEST_PAGE));
        const page = await get(this.#path("results", { limit, cursor: next }), signal);
        [rows, next, total] = [[...rows, ...page.results], page.next, page.total];
      }
    } catch (error) {
      if (!(error instanceof Problem && blame(this.#filters, error))) throw error;
      byId("results").hidden = false;
      return false;
    } finally {
      if (!signal.aborted) byId("rows").ariaBusy = null;
    }
    [this.#rows, this.#next] = [rows, next];
    return this.#showRows(total);
  }

  /** @param {number} total The number of rows that pass the filter. */
  #showRows(total) {
    blame(this.#filters);
    byId("results").hidden = total === 0 && !this.#isFiltered();
    byId("job-picture").hidden = this.#job?.kind === "search" && total <= FEW_ROWS;
    this.#table.show(this.#rows, this.#job?.request ?? {}, this.#view.get("sort") ?? "");
    const some = this.#next === null ? "" : `Showing ${count(this.#rows.length)} of ${count(total)} rows.`;
    byId("rows-note").textContent = total === 0 ? "No row passes the filter." : some;
    byId("more-rows").hidden = !some;
    return !byId("results").hidden;
  }

  #isFiltered() {
    return this.#filters.some(({ name }) => this.#view.has(name));
  }

  /** Which rows the CSV holds. */
  #rowsInWords() {
    const filter = this.#isFiltered() ? " that the filter keeps" : "";
    if (this.#job?.state === "succeeded") return `every row${filter}`;
    return `only the rows${filter} ${this.#job?.done ? "from before the job was stopped" : "so far"}`;
  }

  #draw() {
    this.#downloads.refresh(true);
    return byId("job-picture").hidden ? this.#plot.clear() : this.#plot.show(this.#path("results.svg"));
  }

  /**
   * @param {string} name
   * @param {Record<string, string>} [more]
   */
  #path(name, more = {}) {
    const taken = [...Object.keys(FILTERS), ...(name.endsWith(".svg") ? ["x", "y"] : ["sort"])];
    const settings = [...this.#view].filter(([key, value]) => taken.includes(key) && value);
    const query = new URLSearchParams([...settings, ...Object.entries(more)]);
    if (this.#job?.state !== "succeeded") query.set("partial", "true");
    return withQuery(`v1/jobs/${this.#job?.id}/${name}`, query);
  }

  /**
   * The name that the service gives a download.
   * @param {string} name
   */
  #fileName(name) {
    return name.replace("results", this.#job?.name?.replace(/^[-.]|[^\p{L}\p{N}.-]/gu, "_") ?? "results");
  }

  /**
   * Keeps some choices in the URL, so that Back from a design returns to the same view.
   * @param {Record<string, string>} settings
   */
  #remember(settings) {
    for (const [name, value] of Object.entries(settings)) {
      if (value) this.#view.set(name, value);
      else this.#view.delete(name);
    }
    remember(settings);
  }
}
