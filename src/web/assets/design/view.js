// The design view: the URL holds a design, and everything on show follows from it.

/** @import { Catalog } from "../types.js" */
import { get, withQuery } from "../api.js";
import { byId } from "../dom.js";
import { Plot } from "../plot.js";
import { Latest, attempt, pause } from "../task.js";
import { Files } from "./files.js";
import { DesignForm } from "./form.js";
import { showReport } from "./report.js";

/** The paper's own recommendation. */
const FIRST_DESIGN = "preset=mlt-b";
/** The milliseconds to wait for another keystroke. */
const TYPING_PAUSE = 150;

export class DesignView {
  #latest = new Latest();
  #plot = new Plot(byId("design-plot"));
  #form;
  #files;

  /** @param {Catalog} catalog */
  constructor(catalog) {
    this.#files = new Files(catalog);
    this.#form = new DesignForm(catalog, (query, isFreshStart) => {
      history[isFreshStart ? "pushState" : "replaceState"](null, "", `?${query}`);
      this.#update(query, TYPING_PAUSE);
    });
  }

  show() {
    const query = new URLSearchParams(location.search || FIRST_DESIGN);
    this.#form.load(query);
    this.#update(query, 0);
  }

  hide() {
    this.#latest.stop();
    this.#plot.expire();
  }

  /**
   * The last design's figures go at once, so that they are never taken for this one's.
   * @param {URLSearchParams} query
   * @param {number} delay
   */
  #update(query, delay) {
    const signal = this.#latest.next();
    showReport("pending");
    this.#plot.expire();
    this.#files.offer(null);
    const load = async () => {
      await pause(delay, signal);
      const design = new URLSearchParams([...query].filter(([name]) => name !== "range"));
      const report = await get(withQuery("v1/design", design), signal);
      this.#form.accept(report.design);
      this.#files.offer(query);
      showReport("pending", report);
      this.#plot.show(withQuery("v1/accuracy.svg", query));
      showReport("done", report, await get(withQuery("v1/accuracy", query), signal));
    };
    attempt(load, (problem) => {
      this.#form.reject(problem);
      this.#plot.clear();
      showReport("done");
    });
  }
}
