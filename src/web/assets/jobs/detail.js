// One job: follows its progress, and cancels or deletes it.

/** @import { Catalog, Job } from "../types.js" */
import { Problem, get, post, request } from "../api.js";
import { byId, el } from "../dom.js";
import { fragment } from "../link.js";
import { Latest, attempt, poll } from "../task.js";
import { Results } from "./results.js";
import { showStudy } from "./study.js";
import { badge, findings, progressText, title } from "./summary.js";

/** The milliseconds between two checks that a finished job has not been deleted. */
const IDLE_PAUSE = 5000;

export class JobDetail {
  #catalog;
  #latest = new Latest();
  #results;
  #path = "";
  #onchange;

  /**
   * @param {Catalog} catalog
   * @param {() => void} onchange Called when the job has ended or is gone.
   */
  constructor(catalog, onchange) {
    this.#catalog = catalog;
    this.#onchange = onchange;
    this.#results = new Results(catalog);
    const remove = async () => {
      if (!confirm("Delete this job and its results?")) return;
      await request(this.#path, { method: "DELETE" });
      location.replace(fragment("jobs"));
    };
    byId("delete-job").onclick = () => attempt(remove, byId("job-problem"));
    byId("cancel-job").onclick = () => attempt(() => post(`${this.#path}/cancel`), byId("job-problem"));
  }

  /**
   * @param {string} id
   * @param {URLSearchParams} view The axes, the filter and the order of the rows.
   */
  watch(id, view) {
    const signal = this.#latest.next();
    this.#path = `v1/jobs/${id}`;
    this.#clear(view);
    byId("job-title").textContent = "Job";
    byId("job-title").focus();

    const [line, bar, notes] = [el("p"), el("progress", { ariaLabel: "Progress" }), el("div")];
    let [isFirst, isComplete] = [true, false];
    const refresh = async () => {
      /** @type {Job} */
      const job = await get(`${this.#path}?wait=${isFirst ? 0 : 1}`, signal).catch((error) => {
        if (isFirst || error.status !== 404) throw error;
        this.#clear(view);
        this.#onchange();
        throw new Problem("This job has been deleted.", error.status);
      });
      if (isComplete) return IDLE_PAUSE;
      if (isFirst) byId("job-status").append(line, bar, requestBox(job), notes);
      if (isFirst || job.done) notes.replaceChildren(...findings(job));
      if (!isFirst && job.done) this.#onchange();
      isFirst = false;
      line.replaceChildren(badge(job), ` ${progressText(job)}`);
      Object.assign(bar, { max: job.progress.total || 1, value: job.progress.completed, hidden: job.done });
      this.#showHeading(job, view.get("study"));
      const shown = this.#results.update(job, signal);
      if (!job.done) {
        shown.catch(() => {}); // The next round asks again.
        return 0;
      }
      await Promise.all([shown, showStudy(this.#catalog, job, view.get("study"), signal)]);
      isComplete = true;
      return IDLE_PAUSE;
    };
    poll(refresh, byId("job-problem"), signal);
  }

  /** @param {URLSearchParams} view */
  #clear(view) {
    this.#results.reset(view);
    for (const part of ["job-status", "job-problem"]) byId(part).textContent = "";
    byId("cancel-job").hidden = byId("delete-job").hidden = byId("study").hidden = true;
  }

  stop() {
    this.#latest.stop();
    this.#results.reset(new URLSearchParams());
  }

  /**
   * @param {Job} job
   * @param {string | null} study The table or figure of the paper that the link names.
   */
  #showHeading(job, study) {
    byId("job-title").textContent = title(this.#catalog, job, study);
    if (job.done && document.activeElement === byId("cancel-job")) byId("job-title").focus();
    byId("cancel-job").hidden = job.done;
    byId("delete-job").hidden = false;
  }
}

/** @param {Job} job */
function requestBox({ request, build }) {
  const lines = Object.entries(request).map(([name, value]) => `  "${name}": ${JSON.stringify(value)}`);
  const body = el("div", { className: "command" }, el("code", {}, `{\n${lines.join(",\n")}\n}`));
  return el("details", {}, el("summary", {}, "Request"), body, el("p", { className: "note" }, `Build ${build} computed it.`));
}
