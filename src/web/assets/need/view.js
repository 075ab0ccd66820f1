// The need's view. The fragment holds the need and its search, and the query string the design that was taken.

/** @import { Catalog, Job, Row } from "../types.js" */
/** @import { UnitView } from "../unit/view.js" */
import { post } from "../api.js";
import { byId, isPlain } from "../dom.js";
import { duration } from "../format.js";
import { FORMULAS, USUAL_FUNCTION, functionOf } from "../function.js";
import { progressText } from "../jobs/summary.js";
import { OPTIONS, go, join, link, linkedDesign, only, without } from "../link.js";
import { inWords } from "../target.js";
import { Latest, attempt, poll } from "../task.js";
import { advice } from "./advice.js";
import { NeedForm, USUAL } from "./form.js";
import { Front } from "./front.js";
import { ownOptions, rowsOf, searchAt, startSearch } from "./search.js";

export class NeedView {
  #latest = new Latest();
  #front = new Front(
    (query) => this.#linkTo(query),
    (query) => this.#take(query, "pushState"),
  );
  #form;
  #unit;
  #need = new URLSearchParams();
  /** The search that is shown, once it has ended. @type {{ job: Job, rows: Row[] } | undefined} */
  #outcome;
  /** The path of the last search that was shown, unless it was seen to end. */
  #running = "";
  /** The link to the last answer, for the way back from another view. */
  #answer = "";

  /**
   * @param {Catalog} catalog
   * @param {UnitView} unit
   */
  constructor(catalog, unit) {
    this.#unit = unit;
    this.#form = new NeedForm(catalog, (need) => this.find(need));
    byId("stop-search").onclick = () => attempt(() => this.#stop(), byId("search-problem"));
    byId("need-tab").onclick = (event) => {
      if (!this.#answer || !isPlain(event)) return;
      event.preventDefault();
      if (byId("need-tab").ariaCurrent) return;
      const { search, hash } = new URL(this.#answer);
      go(link(without(new URLSearchParams(search), OPTIONS), hash));
    };
  }

  /** @param {URLSearchParams} wanted What it leaves out is as usual. */
  async find(wanted) {
    if (byId("find").ariaBusy) return;
    const need = completed(wanted);
    this.#stop().catch(() => {}); // It may have ended meanwhile.
    go(link("", `#need?${need}`, ownOptions(this.#need)));
    const signal = this.#latest.next();
    const start = async () => {
      const { id } = await startSearch(need);
      signal.throwIfAborted();
      history.replaceState(null, "", link("", `#need?${need}&job=${id}`));
      this.show();
      byId("answer").scrollIntoView({ block: "nearest" });
    };
    byId("find").ariaBusy = "true";
    await attempt(start, (problem) => this.#unit.options.explain(problem) || this.#form.reject(problem));
    byId("find").ariaBusy = null;
  }

  show() {
    const given = new URLSearchParams(/^#need\?(.*)/.exec(location.hash)?.[1] ?? "");
    const id = /^[\w-]+$/.exec(given.get("job") ?? "")?.[0];
    this.#need = completed(given.size ? given : only(linkedDesign(), ["function", "format", "output_format", "range"]));
    this.#form.load(this.#need);
    this.#unit.options.load();
    [byId("welcome").hidden, byId("answer").hidden] = [Boolean(id), !id];
    if (!id) return;
    const { format, output_format = format, target, range } = Object.fromEntries(this.#need);
    const inputs = range ? `, for inputs in ${range}` : "";
    const name = functionOf(this.#need);
    const formula = name === USUAL_FUNCTION ? "" : ` ${FORMULAS[name] ?? name}`;
    byId("answer-title").textContent = `${inWords(target)}${formula}, from ${format} to ${output_format}${inputs}`;
    this.#showUnit();
    this.#watch(`v1/jobs/${id}`);
  }

  hide() {
    this.#latest.stop();
    this.#front.hide();
    this.#unit.hide();
    this.#outcome = undefined;
    byId("welcome").hidden = byId("answer").hidden = byId("searching").hidden = true;
    byId("advice").textContent = byId("search-problem").textContent = "";
    byId("answer").classList.remove("unreached");
  }

  async #stop() {
    if (this.#running) await post(`${this.#running}/cancel`);
  }

  /** @param {string} path */
  #watch(path) {
    const signal = this.#latest.next();
    const started = performance.now();
    let wait = 0;
    const refresh = async () => {
      const job = await searchAt(`${path}?wait=${wait}`, signal);
      if (!job) {
        byId("searching").hidden = true;
        byId("advice").textContent = "The service no longer has this search. Search again for the alternatives.";
        return null;
      }
      [wait, this.#running] = [1, job.done ? "" : path];
      if (job.done && document.activeElement === byId("stop-search")) byId("answer-title").focus();
      byId("searching").hidden = job.done;
      showProgress(job, (performance.now() - started) / 1000);
      if (!job.done) return 0;
      this.#outcome = { job, rows: await rowsOf(job, signal) };
      this.#front.show(job, this.#outcome.rows);
      const best = this.#outcome.rows[0] ?? job.nearest;
      if (best && !linkedDesign().size) this.#take(best.query, "replaceState");
      else this.#advise();
      return null;
    };
    poll(refresh, byId("search-problem"), signal);
  }

  /**
   * @param {string} query
   * @param {"pushState" | "replaceState"} how
   */
  #take(query, how) {
    history[how](null, "", this.#linkTo(query));
    this.#unit.options.load();
    this.#showUnit();
    this.#advise();
    byId("answer").scrollIntoView({ block: "nearest" });
  }

  /** @param {string} query */
  #linkTo(query) {
    return link(join(query, only(this.#need, ["range"])), location.hash, ownOptions(this.#need));
  }

  #showUnit() {
    this.#answer = location.href;
    if (!linkedDesign().size) return;
    const onreject = (/** @type {Error} */ { message }) => (byId("search-problem").textContent = message);
    this.#unit.show({ design: linkedDesign(), asked: this.#need, onaccept: () => this.#advise(), onreject });
  }

  #advise() {
    if (!this.#outcome) return;
    const [{ job, rows }, query] = [this.#outcome, String(without(linkedDesign(), ["range"]))];
    const chosen = rows.find((row) => String(without(new URLSearchParams(row.query), OPTIONS)) === query);
    this.#front.mark(chosen?.query ?? query);
    byId("advice").textContent = advice(this.#need, job, rows, chosen).filter(Boolean).join(" ");
    byId("answer").classList.toggle("unreached", rows.length === 0);
  }
}

/** @param {URLSearchParams} need */
function completed(need) {
  return new URLSearchParams({ ...USUAL, ...Object.fromEntries(need) });
}

/**
 * One step can take most of a search's time, so the elapsed time shows that the search is still running.
 * @param {Job} job
 * @param {number} seconds
 */
function showProgress(job, seconds) {
  const { completed, total } = job.progress;
  byId("search-progress").textContent = `Searching for ${duration(seconds)}: ${progressText(job)}`;
  if (completed) Object.assign(byId("search-bar"), { max: total, value: completed });
  else byId("search-bar").removeAttribute("value");
}
