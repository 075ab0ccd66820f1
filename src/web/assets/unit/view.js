// One design's unit: its verdict, cost, plot, drawing and files. The need's view and the design's share it.

/** @import { Catalog, DesignReport } from "../types.js" */
/** @import { Proof } from "./report.js" */
import { Problem, get, withQuery } from "../api.js";
import { byId, el } from "../dom.js";
import { join, linkedOptions, only } from "../link.js";
import { OUTAGE, whenBack } from "../outage.js";
import { RTL_OPTIONS } from "../settings.js";
import { Plot } from "../plot.js";
import { spell, split } from "../target.js";
import { Latest, TYPING_PAUSE, attempt, pause } from "../task.js";
import { sentence, withLabels } from "../wording.js";
import { Files, pathOf } from "./files.js";
import { Options } from "./options.js";
import { showReport } from "./report.js";
import { Trial } from "./trial.js";

/** The milliseconds after which work is shown to be under way. */
const PATIENCE = 700;

/**
 * @typedef {object} Subject
 * @property {URLSearchParams} design With its range, and its target if it has one.
 * @property {URLSearchParams} asked The target, the limits and the range that it is judged by.
 * @property {(report: DesignReport) => void} onaccept
 * @property {(problem: Problem) => void} onreject
 * @property {{ name: string, label: string }[]} [labels] What the view calls the parameters that a warning may name.
 */

export class UnitView {
  #latest = new Latest();
  #plot = new Plot(byId("design-plot"));
  #drawing = new Plot(byId("drawing"), "fixed");
  #trial = new Trial();
  #files;
  /** @type {Subject | undefined} */
  #subject;
  /**
   * The accuracy proof of the design that is shown. It is kept when an option changes, unless there is a target.
   * @type {Proof | undefined}
   */
  #proof;

  /** @param {Catalog} catalog */
  constructor(catalog) {
    this.options = new Options(catalog, () => this.#update(TYPING_PAUSE));
    this.#files = new Files(catalog, (problem) => this.options.explain(problem));
    byId("resume-proof").onclick = () => this.#update(0);
  }

  /**
   * @param {Subject} subject
   * @param {number} [delay] In milliseconds.
   */
  show(subject, delay = 0) {
    [this.#subject, this.#proof] = [subject, undefined];
    byId("unit").hidden = false;
    this.#trial.load();
    this.#update(delay);
  }

  hide() {
    this.#subject = undefined;
    byId("unit").hidden = true;
    this.#expire();
  }

  /** Clears the old figures at once, so that they are never mistaken for the new ones. */
  #expire() {
    this.#latest.stop();
    this.#files.offer(null);
    this.#drawing.expire();
    byId("proving").hidden = byId("stopped").hidden = true;
    byId("unit-problem").textContent = "";
    if (this.#proof && this.#subject) return;
    this.#plot.expire();
    this.#trial.offer(null);
  }

  /** @param {number} delay */
  async #update(delay) {
    if (!this.#subject) return;
    const { design, asked, onaccept, onreject, labels = [] } = this.#subject;
    // What a target finds depends on the range and the options.
    const isFound = design.has("target");
    if (isFound) this.#proof = undefined;
    this.#expire();
    const signal = this.#latest.next();
    /** @type {DesignReport | undefined} */
    let report;
    /** @type {(state: "pending" | "done", report?: DesignReport, proof?: Proof) => void} */
    const show = (state, report, proof) => {
      showReport(state, asked, report, proof);
      const warnings = new Set([...(report?.warnings ?? []), ...(proof?.warnings ?? [])]);
      byId("warnings").replaceChildren(...[...warnings].map((text) => el("p", {}, sentence(withLabels(text, labels)))));
    };
    const end = () => {
      if (!report) this.#drawing.clear();
      if (!this.#proof) this.#plot.clear();
      show("done", report, this.#proof);
    };
    const load = async () => {
      show("pending", undefined, this.#proof);
      await pause(delay, signal);
      const query = join(design, only(linkedOptions(), RTL_OPTIONS));
      report = /** @type {DesignReport} */ (await get(withQuery("v1/design", query), signal));
      const pinned = join(report.query, only(design, ["range"]));
      onaccept(report);
      this.#files.offer(isFound ? pinned : design, report.rom.depth > 0);
      this.#drawing.show(pathOf("unit.svg", pinned));
      if (this.#proof) return end();
      show("pending", report);
      this.#trial.offer(pinned);
      this.#plot.show(pathOf("accuracy.svg", pinned));
      this.#proof = await prove(pinned, asked, signal);
      end();
    };
    byId("stop-proof").onclick = () => {
      this.#latest.stop();
      end();
      [byId("proving").hidden, byId("stopped").hidden] = [true, false];
      byId("resume-proof").focus();
    };
    const timer = setTimeout(() => signal.aborted || (byId("proving").hidden = false), delay + PATIENCE);
    await attempt(load, (problem) => {
      whenBack(problem, () => this.#update(0), signal);
      if (problem.message === OUTAGE) byId("unit-problem").textContent = OUTAGE;
      else if (this.options.explain(problem)) byId("unit-problem").textContent = `Options of the RTL: ${problem.message}`;
      else onreject(problem);
      end();
    });
    clearTimeout(timer);
    if (!signal.aborted) byId("proving").hidden = true;
  }
}

/**
 * Asks the service whether the design meets the target. A miss is an error that still carries the report.
 * @param {URLSearchParams} design
 * @param {URLSearchParams} asked
 * @param {AbortSignal} signal
 * @returns {Promise<Proof>}
 */
async function prove(design, asked, signal) {
  const { kind, amount } = split(asked.get("target") ?? "");
  const requirement = join(new URLSearchParams({ require: spell(kind, amount) }), only(asked, ["saturation"]));
  const query = asked.has("target") ? join(design, requirement) : design;
  try {
    return { ...(await get(withQuery("v1/accuracy", query), signal)), isMet: true };
  } catch (error) {
    if (!(error instanceof Problem && error.code === "requirement_not_met")) throw error;
    return { .../** @type {Proof} */ (error.report), isMet: false };
  }
}
