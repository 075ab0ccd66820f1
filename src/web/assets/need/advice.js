// The outcome of a search, in words, and what to try next.

/** @import { Problem } from "../api.js" */
/** @import { Cost } from "../types.js" */
/** @import { Outcome } from "./search.js" */
import { count, ulp } from "../format.js";
import { FORMULAS, functionOf } from "../function.js";
import { chosenOptions, linkedOptions, ownOptions } from "../link.js";
import { HARDWARE, LIMITED_FIGURES, LIMITS } from "../settings.js";
import { listed, sentence, uncapitalised, withLabels } from "../wording.js";
import { LABELS } from "./form.js";
import { ANY_METHOD, objective } from "./search.js";

/** @type {Record<string, string>} */
const METHOD_NAMES = {
  newton: "Table with Newton-Raphson",
  direct: "Direct table",
  polynomial: "Polynomial",
  recurrence: "Digit recurrence",
};

/**
 * For each objective: what the best unit does, and the figure that says so.
 * @type {Record<string, [string, (cost: Cost) => number | undefined]>}
 */
const OBJECTIVES = {
  area: ["has the least area", (cost) => cost.area],
  dsp_blocks: ["is best by the fewest DSP blocks first, and then by the least area", (cost) => cost.dsp_blocks],
  resources: ["takes the least of the device", (cost) => cost.resources?.share ?? cost.resources?.gate_equivalents],
  storage_bits: ["stores the fewest bits", (cost) => cost.storage_bits],
  multiplier_bits: ["has the smallest multipliers", (cost) => cost.multiplier_bits],
};

/** @param {string} method */
export function methodName(method) {
  return METHOD_NAMES[method] ?? method;
}

/** @param {string} method */
function theMethod(method) {
  return `the ${uncapitalised(methodName(method))}`;
}

/**
 * Why a search has no unit for `need`.
 * @param {URLSearchParams} need
 * @param {Problem} problem
 */
export function whyNone(need, { code, parameter, message, nearest }) {
  if (nearest && parameter === "target") {
    if (nearest.accuracy.correctly_rounded) return "Rounding alone costs up to half an ULP.";
    return `No design that was tried is proven accurate enough. The nearest is off by up to ${ulp(nearest.accuracy.max_ulp)} ULP.`;
  }
  if (nearest && parameter === "monotonic") return "No design that was tried is proven monotonic.";
  if (nearest) {
    const reasons = Object.entries(LIMITED_FIGURES).map(([name, figure]) => {
      const limit = Number(need.get(name) ?? Infinity);
      const found = figure.split(".").reduce((within, field) => within?.[field], Object(nearest.cost)) ?? 0;
      return found > limit ? `Your limit is ${name}=${limit}, and the nearest unit has ${count(found)}.` : "";
    });
    return withLabels(reasons.filter(Boolean).join(" "), LABELS);
  }
  if (code === "exceeds_capacity" && parameter === "target") return "The search takes longer than one request may.";
  if (code === "impossible_design" && parameter === "function") return `It does not compute ${FORMULAS[functionOf(need)]}.`;
  // Such a message starts with a parameter that the page set, and ends with advice for a script.
  const reason = code === "impossible_design" ? message.replace(/^.*?, but |;.*/g, "") : withoutPreamble(message);
  return sentence(withLabels(reason, LABELS).replace(/method=(\w+)/g, (_, method) => theMethod(method)));
}

/** @param {string} message */
export function withoutPreamble(message) {
  return message.replace(/^no design was found for \S+: /, "");
}

/**
 * @param {URLSearchParams} need
 * @param {Map<string, Outcome>} outcomes By method, as far as they are known.
 * @param {string} shown The method whose unit is on show, or empty if that is no method's best.
 * @param {"running" | "stopped" | "done"} state
 * @returns {string[]} Sentences.
 */
export function advice(need, outcomes, shown, state) {
  const own = ownOptions();
  if (HARDWARE.some((name) => !chosenOptions().includes(name) && own.get(name) !== need.get(name))) {
    return ["The options of the RTL have changed since this search. Search again for the best unit under them."];
  }
  const { unit, problem } = outcomes.get(ANY_METHOD) ?? {};
  const set = chosenOptions().map((name) => `${name}=${linkedOptions().get(name)}`);
  const options = set.length ? `For the unit below, the search set ${listed(set)} under “Options of the RTL”.` : "";
  if (problem) return [...failure(need, problem, outcomes, shown), options];
  if (!unit) return state === "stopped" ? ["The search was stopped before it had a unit. An input range makes it shorter."] : [];
  const best = String(unit.design.method);
  const [virtue, read] = OBJECTIVES[objective(need)];
  const size = (/** @type {string} */ method) => read(outcomes.get(method)?.unit?.cost ?? unit.cost) ?? 0;
  const least = [...outcomes.keys()].reduce((a, b) => (size(b) < size(a) ? b : a), best);
  const among = state === "done" ? "Of these units" : "Of the units found so far";
  const standing = [`${among}, ${theMethod(least)} ${virtue}.`];
  if (least !== best) standing.push(`A search with no method does not offer that unit, and gives ${theMethod(best)}.`);
  if (shown && shown !== least) standing.push(`The unit below is ${theMethod(shown)}.`);
  if (!shown && state === "done") standing.push("The unit below comes from the link, and is none of these.");
  return [...standing, options];
}

/**
 * @param {URLSearchParams} need
 * @param {Problem} problem Of the search with no method.
 * @param {Map<string, Outcome>} outcomes
 * @param {string} shown
 */
function failure(need, problem, outcomes, shown) {
  const [other] = [...outcomes].find(([, { unit }]) => unit) ?? [];
  if (other) {
    return ["Only a search for one method finds a unit.", shown ? "It is below." : `Click ${theMethod(other)} to take it.`];
  }
  const reason = `No unit was found. ${whyNone(need, problem)}`;
  if (problem.code === "exceeds_capacity") return [reason, "Give an input range, or run the search as a job."];
  if (!problem.nearest) return [reason];
  const clocks = need.get("max_latency");
  const limits = LIMITS.some((name) => need.has(name)) ? "Raise a limit, or ask" : "Ask";
  return [
    reason,
    `${limits} for less accuracy${need.has("range") ? "" : ", or give the range that your inputs have"}.`,
    Number(clocks) ? `The option latency=${clocks} fits any unit into that many clocks, at a lower clock rate.` : "",
    "The nearest unit is below.",
  ];
}
