// A job in words: what it does, and how far it is.

/** @import { Catalog, Job } from "../types.js" */
import { el } from "../dom.js";
import { count, duration, several, ulp } from "../format.js";
import { FORMULAS, USUAL_FUNCTION } from "../function.js";
import { linkToDesign, ownOptions, withOptions, without } from "../link.js";
import { LABELS } from "../need/form.js";
import { AXIS_LABELS, HARDWARE, RTL_OPTIONS } from "../settings.js";
import { inWords } from "../target.js";
import { listed, uncapitalised, withLabels } from "../wording.js";
import { studies } from "./paper.js";

/**
 * @param {Catalog} catalog
 * @param {Job} job
 * @param {string | null} [study] The one table or figure of the paper to name, where several share the job.
 */
export function title(catalog, job, study) {
  const range = rangeOf(job);
  return (job.name ?? subject(catalog, job, study)) + (range ? `, for x in ${range}` : "");
}

/**
 * The range of inputs that the job's rows were measured on, if it has one.
 * @param {Job} job
 */
function rangeOf({ request }) {
  return request.range ?? request.inputs?.range;
}

/**
 * The link to one of a job's designs, with the job's range and its options of the RTL. Of the user's own options, those
 * stay that change no cost.
 * @param {Job} job
 * @param {string} query
 */
export function rowLink(job, query) {
  const options = Object.entries(job.request).filter(([name]) => RTL_OPTIONS.includes(name));
  const ofJob = new URLSearchParams(options.map(([name, value]) => [name, String(value)]));
  const [more, range] = [withOptions(ofJob, without(ownOptions(), HARDWARE)), rangeOf(job)];
  if (range) more.set("range", range);
  return linkToDesign(query, more);
}

/**
 * @param {Catalog} catalog
 * @param {Job} job
 * @param {string | null} [study]
 */
function subject(catalog, job, study) {
  const { grid, designs, design, target } = job.request;
  const known = studies(catalog, job, study).map((it) => it.title);
  if (known.length) return `The paper: ${known.join(" and ")}`;
  if (grid) {
    const swept = Object.keys(grid).filter((name) => typeof grid[name] === "object");
    return `Sweep of ${listed(swept.map((name) => name.replaceAll("_", " "))) || "one design"}`;
  }
  if (designs) return "Sweep of listed designs";
  if (!target) return "A job that can't be read";
  const goal = typeof target !== "object" ? String(target) : "bits" in target ? `${target.bits}bits` : `${target.max_ulp}ulp`;
  const format = typeof design?.format === "string" ? ` in ${design.format}` : "";
  const formula = FORMULAS[String(design?.function ?? USUAL_FUNCTION)] ?? "a unit";
  return `Search for ${formula}${format}: ${uncapitalised(inWords(goal))}`;
}

/** @param {Job} job */
export function badge({ state, reachable }) {
  if (reachable === false) return el("span", { className: "badge unreached" }, "target not reached");
  return el("span", { className: `badge ${state}` }, state);
}

/** @param {Job} job */
export function progressText({ kind, state, progress: { completed, total, seconds_left } }) {
  const done = state === "succeeded" ? "" : `${count(completed)} of `;
  const left = seconds_left === null ? "" : `, about ${duration(seconds_left)} left`;
  return `${done}${several(total, kind === "sweep" ? "design" : "step")}${left}`;
}

/**
 * The service's findings about a job as a whole.
 * @param {Job} job
 */
export function findings(job) {
  const { request, error, impossible, reachable, nearest, obstacle, tries_every_design, warnings = [] } = job;
  const notes = warnings.map((text) => /** @type {HTMLElement} */ (el("p", { className: "warning" }, text)));
  if (error) notes.push(el("p", { className: "problem" }, error.detail));
  const why = obstacle ? `: ${withLabels(obstacle.replace(/has [\w.]+ (?=\d)/g, "has "), LABELS)}` : "";
  if (reachable === false) notes.push(el("p", {}, `The search found no design that meets the target${why}.`));
  if (reachable) {
    const cost = request.minimize ?? (request.device ? "resources" : "storage_bits");
    const caution = cost.endsWith("_bits") ? " That may be a large unit: for the smallest, minimize area." : "";
    const inputs = request.range ? ` for x in ${request.range}` : "";
    const best = `the first has the least ${AXIS_LABELS[cost] ?? cost}`;
    notes.push(el("p", {}, `Every row is proven to meet the target${inputs}, and ${best}.${caution}`));
  }
  if (nearest) {
    const link = el("a", { href: rowLink(job, nearest.query) }, "The nearest design that it saw");
    notes.push(el("p", {}, link, ` is off by up to ${ulp(nearest.accuracy.max_ulp)} ULP.`));
  }
  if (tries_every_design === false) {
    notes.push(el("p", { className: "note" }, "This search does not try every design, so a cheaper one may exist."));
  }
  if (impossible?.count) {
    const reasons = impossible.reasons.map((entry) => el("li", {}, `${count(entry.count)} × ${entry.reason}`));
    const summary = el("summary", {}, `Impossible combinations: ${count(impossible.count)}`);
    notes.push(el("details", {}, summary, el("ul", {}, ...reasons)));
  }
  return notes;
}
