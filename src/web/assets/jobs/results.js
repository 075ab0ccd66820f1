// A job's results: the plot with its axes, the table and the downloads.

/** @import { Catalog, Job, Row } from "../types.js" */
import { get, withQuery } from "../api.js";
import { byId } from "../dom.js";
import { Downloads } from "../download.js";
import { Field } from "../field.js";
import { Plot } from "../plot.js";
import { Latest } from "../task.js";
import { rowLink } from "./summary.js";
import { Table } from "./table.js";

/** The table loads no more rows than this. The CSV has them all. */
const MOST_ROWS = 5000;
/** While a job runs, loading its results takes at most 1 / DUTY of the time. */
const DUTY = 5;

const FILES = [
  { name: "results.csv", purpose: "every row" },
  { name: "results.svg", purpose: "the plot" },
];

export class Results {
  /** @type {Job | undefined} */
  #job;
  #view = new URLSearchParams();
  /** The time before which a running job's results are not loaded again. */
  #notBefore = 0;
  #latest = new Latest();
  #linkTo = (/** @type {string} */ query) => (this.#job ? rowLink(this.#job, query) : `?${query}`);
  #plot = Object.assign(new Plot(byId("job-plot")), { linkTo: this.#linkTo });
  #table = new Table((sort) => this.#remember("sort", sort), this.#linkTo);
  #downloads = new Downloads(FILES, (name) => this.#path(name));
  #axes;

  /** @param {Catalog} catalog */
  constructor(catalog) {
    this.#axes = ["y", "x"].map((name) => {
      const choices = catalog.setting("/v1/jobs/{id}/results.svg", name).schema.enum;
      const field = new Field(name, { label: name === "y" ? "Plot" : "against", choices });
      field.control.onchange = () => {
        for (const axis of this.#axes) this.#remember(axis.name, axis.value);
        this.#plot.expire();
        this.#draw();
      };
      byId("axes").append(field.element);
      return field;
    });
    this.#plot.onshow = (svg) => this.#axes.forEach((axis) => (axis.value = svg.dataset[axis.name] ?? ""));
    byId("job-files").append(this.#downloads.element);
  }

  /** @param {URLSearchParams} view The axes and the order of the rows. */
  reset(view) {
    this.#view = view;
    this.#job = undefined;
    this.#notBefore = 0;
    this.#latest.stop();
    this.#plot.clear();
    this.#table.reset(view.get("sort") ?? "");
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
      const { rows, isWhole } = await this.#load(signal);
      byId("results").hidden = rows.length === 0;
      this.#table.show(rows, isWhole);
      if (rows.length) await this.#draw();
    } finally {
      if (!signal.aborted) this.#notBefore = started + DUTY * (performance.now() - started);
    }
  }

  /** @param {AbortSignal} signal */
  async #load(signal) {
    /** @type {Row[]} */
    const rows = [];
    let cursor = "0";
    while (cursor !== null && rows.length < MOST_ROWS) {
      const page = await get(this.#path("results", { limit: "1000", cursor }), signal);
      rows.push(...page.results);
      cursor = page.next;
    }
    return { rows, isWhole: cursor === null };
  }

  #draw() {
    this.#downloads.refresh(true);
    return this.#plot.show(this.#path("results.svg"));
  }

  /**
   * @param {string} name
   * @param {Record<string, string>} [more]
   */
  #path(name, more = {}) {
    const axes = [...this.#view].filter(([key, value]) => name.endsWith(".svg") && ["x", "y"].includes(key) && value);
    const query = new URLSearchParams([...axes, ...Object.entries(more)]);
    if (this.#job?.state !== "succeeded") query.set("partial", "true");
    return withQuery(`v1/jobs/${this.#job?.id}/${name}`, query);
  }

  /**
   * Keeps a choice in the URL, so that Back from a design returns to the same view.
   * @param {string} name
   * @param {string} value
   */
  #remember(name, value) {
    this.#view.set(name, value);
    history.replaceState(null, "", `#jobs/${this.#job?.id}?${this.#view}`);
  }
}
