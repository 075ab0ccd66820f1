// A design's verdict, cost and details.

/** @import { Accuracy, DesignReport } from "../types.js" */
import { byId, el } from "../dom.js";
import { count, decimal, ulp, verdict } from "../format.js";

/** A figure, a line about it and, for a verdict, its class. @typedef {[string, string, string?]} Figure */

/**
 * Shows what is known so far, and nothing else.
 * @param {"pending" | "done"} state
 * @param {DesignReport} [report]
 * @param {Accuracy} [accuracy]
 */
export function showReport(state, report, accuracy) {
  const blank = state === "pending" ? "…" : "—";
  const tiles = Object.entries(headlines(report, accuracy)).map(([name, figure]) => {
    const [value, note, kind = ""] = figure ?? [blank, ""];
    const parts = [el("h2", {}, name), el("strong", {}, value), el("small", {}, note)];
    return el("div", { className: `card tile ${kind}` }, ...parts);
  });
  byId("verdict").replaceChildren(...tiles);
  byId("verdict").ariaBusy = state === "pending" ? "true" : null;
  const facts = Object.entries(details(report, accuracy));
  byId("facts").replaceChildren(...facts.flatMap(([name, text]) => [el("dt", {}, name), el("dd", {}, text ?? blank)]));
}

/**
 * @param {DesignReport} [report]
 * @param {Accuracy} [accuracy]
 * @returns {Record<string, Figure | undefined>}
 */
function headlines(report, accuracy) {
  const bound = accuracy?.bound_ulp;
  return {
    Faithful: accuracy && claim(accuracy.faithful, accuracy.not_faithful, accuracy),
    "Correctly rounded": accuracy && claim(accuracy.correctly_rounded, accuracy.not_correctly_rounded, accuracy),
    "Worst error": accuracy && [
      `${ulp(accuracy.max_ulp)} ULP`,
      bound === undefined ? `at ${accuracy.worst_input}` : `sampled; the bound is ${ulp(bound)}`,
    ],
    ROM: report && [`${report.rom.depth} × ${report.rom.width}`, `${count(report.cost.storage_bits)} bits of storage`],
    Multipliers: report && [String(report.cost.multipliers.length), `${count(report.cost.multiplier_bits)} multiplier bits`],
  };
}

/**
 * @param {boolean} proven
 * @param {number} misses
 * @param {Accuracy} accuracy
 * @returns {Figure}
 */
function claim(proven, misses, { method, inputs }) {
  const [answer, isWhole] = [verdict(proven, misses), method === "exhaustive"];
  const notes = {
    yes: isWhole ? `all ${count(inputs)} inputs` : "proven by the bound",
    no: `${count(misses)} ${isWhole ? "input" : "sample"}${misses === 1 ? " misses" : "s miss"}`,
    unproven: "no sample misses",
  };
  return [answer, notes[answer], answer];
}

/**
 * @param {DesignReport} [report]
 * @param {Accuracy} [accuracy]
 */
function details(report, accuracy) {
  const list = (/** @type {string[]} */ items) => items.join(", ") || "none";
  const { rom, cost } = report ?? {};
  return {
    "Inputs tried": accuracy && `${count(accuracy.inputs)} in ${accuracy.range} (${accuracy.method})`,
    "Inputs that saturate": accuracy && count(accuracy.saturated),
    "Good bits where not faithful": accuracy && (accuracy.accurate_bits?.toFixed(2) ?? "all are faithful"),
    "Mean error": accuracy && `${decimal(accuracy.mean_ulp)} ULP`,
    "Seed accuracy": accuracy && `${accuracy.seed_accuracy_bits.toFixed(2)} bits`,
    Monotonic: accuracy && verdict(accuracy.monotonic && accuracy.method === "exhaustive", Number(!accuracy.monotonic)),
    "ROM bits": cost && count(cost.rom_bits),
    "Trimmed bits": rom && list(rom.trim.map(({ from, bits }) => `${bits} from address ${from}`)),
    "End words": rom && list(rom.end_words),
    Multipliers: cost && list(cost.multipliers.map(([a, b], at) => `${a}×${b} (${cost.multiplier_names[at]})`)),
  };
}
