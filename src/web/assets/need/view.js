// The need's view. The fragment holds the need, and the query string the design that was taken.

/** @import { Catalog } from "../types.js" */
/** @import { UnitView } from "../unit/view.js" */
/** @import { Outcome } from "./search.js" */
import { choices } from "../catalog.js";
import { byId } from "../dom.js";
import { duration } from "../format.js";
import { FORMULAS, functionOf } from "../function.js";
import {
  FORMATS, OPTIONS, amended, fragment, go, join, link, linkedDesign, linkedNeed, linkedOptions, linkedState, only, ownOptions,
  record, withOptions, without,
} from "../link.js";
import { whenBack } from "../outage.js";
import { HARDWARE } from "../settings.js";
import { inWords } from "../target.js";
import { Latest, attempt } from "../task.js";
import { uncapitalised } from "../wording.js";
import { advice, withoutPreamble } from "./advice.js";
import { LABELS, NeedForm, USUAL } from "./form.js";
import { MethodTable } from "./methods.js";
import { ANY_METHOD, search, startJob } from "./search.js";

export class NeedView {
  #latest = new Latest();
  #table = new MethodTable(
    (query) => this.#linkTo(query),
    (query) => this.#take(query, "pushState"),
  );
  #form;
  #unit;
  #methods;
  #need = new URLSearchParams();
  /** The searches for that need that have ended, by method. @type {Map<string, Outcome>} */
  #outcomes = new Map();
  /** @type {"running" | "stopped" | "done"} */
  #state = "done";

  /**
   * @param {Catalog} catalog
   * @param {UnitView} unit
   */
  constructor(catalog, unit) {
    this.#unit = unit;
    this.#methods = catalog.parameters.filter(({ name }) => name === "method").flatMap((it) => choices(it) ?? []);
    this.#form = new NeedForm(catalog, (need) => this.find(need, only(need, ["device"])));
    byId("stop-search").onclick = () => {
      this.#latest.stop();
      this.#advise("stopped");
    };
    const asJob = async () => (location.hash = fragment(`jobs/${(await startJob(this.#need)).id}`));
    byId("search-as-job").onclick = () => attempt(asJob, byId("search-problem"));
  }

  /**
   * Searches for a need, under the user's own options of the RTL.
   * @param {URLSearchParams} wanted What it leaves out is as usual.
   * @param {URLSearchParams} [device] Holds the device, or nothing for no device.
   */
  find(wanted, device = only(linkedOptions(), ["device"])) {
    this.#outcomes.clear();
    go(linkToSearch(wanted, join(without(ownOptions(), ["device"]), device)));
  }

  show() {
    const hasNeed = linkedNeed().has("target");
    if (hasNeed && linkedState().has("edited")) {
      // A design that was edited under Parameters is no answer to the need.
      record(linkToSearch(linkedNeed(), ownOptions()));
    } else if (hasNeed && !linkedDesign().size) {
      // A link that someone has typed may have its options in the need alone.
      record(linkToSearch(linkedNeed(), withOptions(ownOptions(), only(linkedNeed(), HARDWARE))));
    }
    const need = completed(hasNeed ? linkedNeed() : join(only(linkedDesign(), [...FORMATS, "range"]), linkedNeed()));
    if (String(need) !== String(this.#need)) this.#outcomes.clear();
    this.#need = need;
    this.#form.load(join(without(need, ["device"]), only(linkedOptions(), ["device"])));
    this.#unit.options.load();
    [byId("welcome").hidden, byId("answer").hidden] = [hasNeed, !hasNeed];
    if (!hasNeed) return;
    const { format, output_format = format, target, range } = Object.fromEntries(need);
    const formula = FORMULAS[functionOf(need)] ?? functionOf(need);
    const accuracy = uncapitalised(inWords(target));
    const inputs = range ? `, for inputs in ${range}` : "";
    byId("answer-title").textContent = `${formula} from ${format} to ${output_format}${inputs}: ${accuracy}`;
    this.#showUnit();
    this.#search();
  }

  hide() {
    this.#latest.stop();
    this.#unit.hide();
    byId("welcome").hidden = byId("answer").hidden = true;
    byId("search-problem").textContent = "";
  }

  /** Finds the best unit of all, and then the best of each other method. */
  async #search() {
    const [signal, started] = [this.#latest.next(), performance.now()];
    const tick = () => {
      const subject = this.#outcomes.has(ANY_METHOD) ? "Trying the other methods" : "Searching";
      byId("search-progress").textContent = `${subject}: ${duration((performance.now() - started) / 1000)}`;
    };
    const run = async () => {
      for (const method of [ANY_METHOD, ...this.#methods]) {
        tick();
        this.#advise("running");
        const outcome = this.#outcomes.get(method) ?? (await search(this.#need, method, signal));
        this.#outcomes.set(method, outcome);
        if (method === ANY_METHOD && !this.#accept(outcome)) return;
      }
      this.#advise("done");
    };
    const clock = setInterval(tick, 1000);
    await attempt(run, (problem) => {
      this.#advise("stopped");
      byId("advice").textContent = "";
      byId("search-problem").textContent = problem.message;
      whenBack(problem, () => this.#search(), signal);
    });
    clearInterval(clock);
  }

  /**
   * Shows the unit that the search with no method has found, or else the nearest one.
   * @param {Outcome} outcome
   * @returns {boolean} False if the need itself is at fault, so that no method can meet it.
   */
  #accept({ unit, problem }) {
    if (problem && !problem.nearest && [400, 422].includes(problem.status)) {
      [byId("welcome").hidden, byId("answer").hidden] = [false, true];
      const refusal = { parameter: problem.parameter, message: withoutPreamble(problem.message) };
      if (problem.parameter === "device" || !this.#unit.options.explain(problem)) this.#form.reject(refusal);
      return false;
    }
    if (unit) this.#outcomes.set(String(unit.design.method), { unit });
    const query = (unit ?? problem?.nearest)?.query;
    if (query && !linkedDesign().size) this.#take(query, "replaceState");
    return true;
  }

  /**
   * @param {string} query
   * @param {"pushState" | "replaceState"} how
   */
  #take(query, how) {
    record(this.#linkTo(query), how);
    this.#unit.options.load();
    this.#showUnit();
    this.#advise();
    byId("answer").scrollIntoView({ block: "nearest" });
  }

  /** @param {string} query Of a unit that was found. It has the options that the search chose. */
  #linkTo(query) {
    const found = new URLSearchParams(query);
    // A limit of blocks that no product fits into comes back as multipliers=logic, which takes no limit.
    const own = without(ownOptions(), found.has("multipliers") ? ["dsp_limit"] : []);
    const chosen = [...only(found, OPTIONS)].filter(([name, value]) => own.get(name) !== value).map(([name]) => name);
    return link(join(found, only(this.#need, ["range"])), amended({ chosen: String(chosen) }), own);
  }

  #showUnit() {
    if (!linkedDesign().size) return;
    const onreject = (/** @type {Error} */ { message }) => (byId("search-problem").textContent = message);
    this.#unit.show({ design: linkedDesign(), asked: this.#need, labels: LABELS, onaccept: () => this.#advise(), onreject });
  }

  /** @param {"running" | "stopped" | "done"} [state] */
  #advise(state = this.#state) {
    this.#state = state;
    if (state !== "running" && document.activeElement === byId("stop-search")) byId("answer-title").focus();
    byId("searching").hidden = state !== "running";
    const design = String(without(linkedDesign(), ["range"]));
    const isShown = (/** @type {string} */ method) => {
      const { unit } = this.#outcomes.get(method) ?? {};
      return unit && String(without(new URLSearchParams(unit.query), OPTIONS)) === design;
    };
    const [shown = ""] = this.#methods.filter(isShown);
    const pending = state === "running" ? "…" : "Not searched.";
    this.#table.show(this.#need, this.#methods.map((method) => [method, this.#outcomes.get(method)]), shown, pending);
    byId("advice").textContent = advice(this.#need, this.#outcomes, shown, state).filter(Boolean).join(" ");
    byId("answer").classList.toggle("unreached", Boolean(this.#outcomes.get(ANY_METHOD)?.problem));
  }
}

/** @param {URLSearchParams} need */
function completed(need) {
  return new URLSearchParams({ ...USUAL, ...Object.fromEntries(need) });
}

/**
 * The link that searches for a need, and has no design yet.
 * @param {URLSearchParams} wanted
 * @param {URLSearchParams} options They replace any that `wanted` has.
 */
function linkToSearch(wanted, options) {
  const need = join(without(completed(wanted), HARDWARE), only(options, HARDWARE));
  return link("", fragment("need", {}, join(need, only(linkedState(), ["inputs"]))), options);
}
