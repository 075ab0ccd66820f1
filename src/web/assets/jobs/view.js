// The jobs view: ways to start a job, the list of jobs, and the one that the URL names.

/** @import { Catalog, Job } from "../types.js" */
import { byId } from "../dom.js";
import { fragment } from "../link.js";
import { attempt } from "../task.js";
import { JobDetail } from "./detail.js";
import { setUpForms } from "./forms.js";
import { JobList } from "./list.js";
import { runPaper } from "./paper.js";

export class JobsView {
  #list;
  #detail;

  /** @param {Catalog} catalog */
  constructor(catalog) {
    this.#list = new JobList(catalog);
    this.#detail = new JobDetail(catalog, () => this.#list.watch());
    const open = (/** @type {Job} */ job) => (location.hash = fragment(`jobs/${job.id}`));
    setUpForms(catalog, open);
    const paper = byId("run-paper");
    paper.onclick = async () => {
      if (paper.ariaBusy) return;
      paper.ariaBusy = "true";
      await attempt(async () => open(await runPaper(catalog)), byId("paper-problem"));
      paper.ariaBusy = null;
    };
  }

  show() {
    const [, id = "", query = ""] = /^#jobs\/([\w-]+)\??(.*)/.exec(location.hash) ?? [];
    byId("no-job").hidden = Boolean(id);
    byId("job").hidden = !id;
    this.#list.current = id;
    this.#list.watch();
    if (id) this.#detail.watch(id, new URLSearchParams(query));
    else this.#detail.stop();
  }

  hide() {
    // The list stays while the user goes from one job to another.
    if (!location.hash.startsWith("#jobs")) this.#list.stop();
    this.#detail.stop();
  }
}
