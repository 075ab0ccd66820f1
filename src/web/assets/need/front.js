// The alternatives: a search's Pareto front as a plot and as a table. A click selects a design.

/** @import { Job, Row } from "../types.js" */
import { byId, el, isPlain, table } from "../dom.js";
import { count } from "../format.js";
import { Plot } from "../plot.js";
import { measure } from "../resources.js";
import { defaults } from "../unit/options.js";

export class Front {
  #plot = new Plot(byId("front-plot"));
  #chosen = "";
  #linkTo;

  /**
   * @param {(query: string) => string} linkTo A row's link.
   * @param {(query: string) => void} onchoose
   */
  constructor(linkTo, onchoose) {
    this.#linkTo = linkTo;
    this.#plot.onshow = () => this.mark(this.#chosen);
    byId("front").onclick = (event) => {
      const link = event.target instanceof Element ? event.target.closest("a") : null;
      if (!link || !isPlain(event)) return;
      event.preventDefault();
      onchoose(queryOf(link));
    };
  }

  /**
   * @param {Job} job
   * @param {Row[]} rows
   */
  show(job, rows) {
    if (rows.length < 2) return this.hide();
    const isByResources = job.request.minimize === "resources";
    const lines = rows.map(({ query, cost }) => {
      const size = el("span", {}, isByResources ? measure(cost) : `${count(cost.area ?? 0)} LUT4s`);
      size.dataset.query = query;
      return [el("a", {}, size), ...[cost.dsp_blocks, cost.latency, cost.storage_bits].map((it) => count(it ?? 0))];
    });
    const headings = [isByResources ? "Resources" : "Area", "DSP blocks", "Clocks", "Storage bits"];
    byId("front-rows").replaceChildren(table(headings, lines));
    const { pipeline, device, dsp, latency } = { ...defaults(), ...job.request };
    const timing = `${latency ? `latency=${latency}` : `pipeline=${pipeline}`} and ${device ? `device=${device}` : `dsp=${dsp}`}`;
    const isMixed = pipeline !== "shared" && rows.some(({ cost }) => Number(cost.interval) > 1);
    byId("front-note").textContent = `Counted with ${timing}${isMixed ? ", or with pipeline=shared where that is smaller" : ""}.`;
    byId("front").hidden = false;
    this.#plot.show(`v1/jobs/${job.id}/results.svg?partial=true`);
  }

  hide() {
    byId("front").hidden = true;
    this.#plot.clear();
  }

  /** @param {string} query Of the row that is on show. */
  mark(query) {
    this.#chosen = query;
    for (const link of byId("front").querySelectorAll("a")) {
      link.ariaCurrent = queryOf(link) === query ? "true" : null;
      link.setAttribute("href", this.#linkTo(queryOf(link)));
    }
  }
}

/** @param {Element} link */
function queryOf(link) {
  return link.querySelector("[data-query]")?.getAttribute("data-query") ?? "";
}
