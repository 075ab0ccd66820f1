// The list of jobs, kept up to date while it is shown.

/** @import { Catalog, Job } from "../types.js" */
import { get, withQuery } from "../api.js";
import { byId, el } from "../dom.js";
import { Field, filledIn } from "../field.js";
import { fragment } from "../link.js";
import { Latest, poll } from "../task.js";
import { studies } from "./paper.js";
import { badge, progressText, title } from "./summary.js";

const [PAGE, MOST_JOBS] = [50, 1000];

export class JobList {
  /** The id of the job that is open. */
  current = "";
  #catalog;
  #latest = new Latest();
  #limit = PAGE;
  #filters;
  /** Entries are reused, so that a link keeps the focus. @type {Map<string, HTMLElement>} */
  #entries = new Map();

  /** @param {Catalog} catalog */
  constructor(catalog) {
    this.#catalog = catalog;
    const choice = (/** @type {string} */ name) =>
      new Field(name, { choices: catalog.setting("/v1/jobs", name).schema.enum, blank: "any" });
    this.#filters = [new Field("name", { label: "name has", blank: "any text" }), choice("state"), choice("kind")];
    byId("job-filter").append(...this.#filters.map((field) => field.element));
    byId("job-filter").oninput = () => this.watch();
    byId("older-jobs").onclick = () => {
      this.#limit += PAGE;
      this.watch();
    };
  }

  watch() {
    const signal = this.#latest.next();
    const query = filledIn(this.#filters);
    byId("no-jobs").textContent = query.size ? "No job passes the filter." : "None yet.";
    if (query.has("name")) query.set("name", `*${query.get("name")}*`);
    query.set("limit", String(this.#limit));
    const refresh = async () => {
      /** @type {{ jobs: Job[], next: string | null }} */
      const { jobs, next } = await get(withQuery("v1/jobs", query), signal);
      this.#show(jobs);
      byId("older-jobs").hidden = next === null || this.#limit >= MOST_JOBS;
      return jobs.every((job) => job.done) ? 5000 : 1000;
    };
    byId("list-problem").textContent = "";
    poll(refresh, byId("list-problem"), signal);
  }

  /** Drops the entries, because their states and their links would be out of date by the next `watch`. */
  stop() {
    this.#latest.stop();
    this.#entries.clear();
    byId("job-list").replaceChildren();
  }

  /** @param {Job[]} jobs */
  #show(jobs) {
    const list = byId("job-list");
    const old = this.#entries;
    this.#entries = new Map(jobs.map((job) => [job.id, this.#update(old.get(job.id) ?? this.#entry(job), job)]));
    for (const [id, entry] of old) if (!this.#entries.has(id)) entry.remove();
    [...this.#entries.values()].forEach((entry, at) => {
      if (list.children[at] !== entry) list.insertBefore(entry, list.children[at] ?? null);
    });
    byId("no-jobs").hidden = jobs.length > 0;
  }

  /** @param {Job} job */
  #entry(job) {
    const known = studies(this.#catalog, job);
    const views = known.length ? known : [{ title: title(this.#catalog, job), name: "", y: "" }];
    const links = views.map(({ title, name, y }) => el("a", { href: fragment(`jobs/${job.id}`, { study: name, y }) }, title));
    return el("li", {}, el("div", { className: "links" }, ...links), el("small"));
  }

  /**
   * @param {HTMLElement} entry
   * @param {Job} job
   */
  #update(entry, job) {
    const time = new Date(job.created_at).toLocaleString([], { dateStyle: "short", timeStyle: "short" });
    entry.ariaCurrent = job.id === this.current ? "true" : null;
    entry.lastElementChild?.replaceChildren(badge(job), ` ${progressText(job)}${job.done ? ` · ${time}` : ""}`);
    return entry;
  }
}
