// A design's verdict, cost and details.

/** @import { Accuracy, DesignReport } from "../types.js" */
import { byId, el } from "../dom.js";
import { count, decimal, percent, saturatedShare, several, ulp, verdict } from "../format.js";
import { linkedOptions } from "../link.js";
import { countsResources, inFull, measure } from "../resources.js";
import { KINDS, inWords, split } from "../target.js";

/** A figure, a line about it, and whether it is what was asked. @typedef {[string, string, string?]} Figure */
/** An accuracy report, and whether it proves the target. @typedef {Accuracy & { isMet: boolean, warnings: string[] }} Proof */

/** @type {Record<string, string>} */
const MEANINGS = {
  [KINDS.faithful.label]: KINDS.faithful.meaning,
  [KINDS.correct.label]: KINDS.correct.meaning,
  "Worst error": "One ULP is the value of the result’s last bit.",
};

/**
 * Shows what is known so far, and nothing else.
 * @param {"pending" | "done"} state
 * @param {URLSearchParams} asked Any target, limits and range.
 * @param {DesignReport} [report]
 * @param {Proof} [proof]
 */
export function showReport(state, asked, report, proof) {
  const blank = state === "pending" ? "…" : "—";
  const prices = costs(asked, report);
  const isWithinLimits = Object.values(prices).every((figure) => figure?.[2] !== "no");
  const rows = [verdicts(asked, isWithinLimits, proof), prices].map((figures) => {
    const tiles = Object.entries(figures).map(([name, figure]) => {
      const [value, note, kind = ""] = figure ?? [blank, ""];
      const parts = [el("h2", {}, name), el("strong", {}, value), el("small", {}, note)];
      const meaning = name in MEANINGS && value !== "no" ? [el("p", { className: "note" }, MEANINGS[name])] : [];
      return el("div", { className: `card tile ${kind}` }, ...parts, ...meaning);
    });
    return el("div", { className: "tiles" }, ...tiles);
  });
  byId("verdict").replaceChildren(...rows);
  byId("verdict").ariaBusy = state === "pending" ? "true" : null;
  const facts = Object.entries(details(report, proof));
  byId("facts").replaceChildren(...facts.flatMap(([name, text]) => [el("dt", {}, name), el("dd", {}, text ?? blank)]));
}

/**
 * The verdict on the target, and the stronger of faithful and correctly rounded if that is proven. A verdict that
 * nobody asked for is never shown as a miss. A verdict is green only if it was asked for and the limits hold too.
 * With no target, every verdict is green.
 * @param {URLSearchParams} asked
 * @param {boolean} isWithinLimits
 * @param {Proof} [proof]
 */
function verdicts(asked, isWithinLimits, proof) {
  const target = asked.get("target");
  const wanted = target && inWords(target);
  if (!proof) return { ...(wanted ? { [wanted]: undefined } : {}), "Worst error": undefined };
  /** @type {Record<string, Figure>} */
  const claims = {
    [KINDS.correct.label]: claim(proof.correctly_rounded, proof.not_correctly_rounded, proof),
    [KINDS.faithful.label]: claim(proof.faithful, proof.not_faithful, proof),
  };
  const strongest = Object.keys(claims).find((name) => claims[name][0] === "yes");
  /** @type {Record<string, Figure>} */
  const figures = {};
  if (target && wanted) figures[wanted] = claims[wanted] ?? numericClaim(target, proof);
  if (strongest && wanted !== KINDS.correct.label) figures[strongest] = claims[strongest];
  const share = saturatedShare(proof);
  const scope = (asked.has("range") ? ` in ${proof.range}` : "") + (share ? `; ${percent(share)} saturate` : "");
  for (const [name, figure] of Object.entries(figures)) {
    if (figure[0] !== "yes" || (isWithinLimits && (!target || name === wanted))) figure[2] ??= figure[0];
    if (figure[0] === "yes") figure[1] += scope;
  }
  const bound = proof.bound_ulp === undefined ? "" : `; the bound is ${ulp(proof.bound_ulp)}`;
  const place = isWhole(proof) ? `at ${proof.worst_input}, of all ${count(proof.inputs)} inputs` : "of the samples";
  figures["Worst error"] = [`${ulp(proof.max_ulp)} ULP`, place + scope + (isWhole(proof) ? "" : bound)];
  return figures;
}

/**
 * @param {URLSearchParams} asked
 * @param {DesignReport} [report]
 * @returns {Record<string, Figure | undefined>}
 */
function costs(asked, report) {
  const { area = 0, dsp_blocks = 0, latency = 0, interval = 1 } = report?.cost ?? {};
  /** @type {(limit: string, value: number, text: string, note: string) => Figure} */
  const limited = (limit, value, text, note) =>
    value > Number(asked.get(limit) ?? Infinity) ? [text, `over your limit of ${asked.get(limit)}`, "no"] : [text, note];
  const pace = interval > 1 ? `a result every ${interval} clocks` : "a result every clock";
  const isTooSlow = interval > Number(asked.get("max_interval") ?? Infinity);
  /** @type {Figure | undefined} */
  const clocks = isTooSlow
    ? [several(latency, "clock"), `${pace}, over your limit of ${asked.get("max_interval")}`, "no"]
    : report && limited("max_latency", latency, several(latency, "clock"), latency ? pace : "no registers");
  if (linkedOptions().has("device") || countsResources(asked)) {
    const resources = report?.cost.resources;
    /** @type {(name: "luts" | "flip_flops" | "dsp_blocks" | "block_rams", note: string) => Figure | undefined} */
    const taken = (name, note) => resources && limited(`max_${name}`, resources[name], count(resources[name]), note);
    const all = { Resources: report && /** @type {Figure} */ ([measure(report.cost), "estimated, all together"]) };
    const flipFlops = { "Flip-flops": taken("flip_flops", "estimated") };
    if (linkedOptions().get("device") === "asic") return { ...all, ...flipFlops, Latency: clocks };
    const blocks = { "DSP blocks": taken("dsp_blocks", ""), "Block RAMs": taken("block_rams", "") };
    return { ...all, LUTs: taken("luts", "estimated"), ...flipFlops, ...blocks, Latency: clocks };
  }
  if (report?.design.steps) {
    const Steps = /** @type {Figure} */ ([String(report.design.steps), "one for each bit, with no ROM and no multiplier"]);
    return { Area: [`${count(area)} LUT4s`, "estimated, without the registers"], Latency: clocks, Steps };
  }
  return {
    Area: report && [`${count(area)} LUT4s`, "estimated, with the ROM and the multipliers all in LUTs"],
    "DSP blocks": report && limited("max_dsp_blocks", dsp_blocks, count(dsp_blocks), dsp_blocks ? "if they take the multipliers instead" : "the unit is all in LUTs"),
    Latency: clocks,
    ROM: report && [`${report.rom.depth} × ${report.rom.width}`, `${count(report.cost.storage_bits)} bits of storage`],
  };
}

/**
 * @param {string} target A number of bits or of ULP.
 * @param {Proof} proof
 * @returns {Figure}
 */
function numericClaim(target, proof) {
  const [{ kind, amount }, bits] = [split(target), proof.accurate_bits ?? Infinity];
  const plainBits = Math.floor(proof.relative_bits ?? Infinity);
  if (proof.isMet && kind === "bits" && plainBits < Number(amount)) {
    return ["yes", `as faithful results pass, though the worst has ${several(plainBits, "bit")}`, "unproven"];
  }
  if (proof.isMet) return claim(true, 0, proof);
  const isRefuted = isWhole(proof) || (kind === "bits" ? bits < Number(amount) : proof.max_ulp > Number(amount));
  if (!isRefuted) return claim(false, 0, proof);
  return ["no", kind === "bits" ? `the worst result has ${Math.floor(bits)}` : "see the worst error"];
}

/** @param {Accuracy} accuracy */
function order(accuracy) {
  if (!accuracy.monotonic) return "some results step against the function";
  return isWhole(accuracy) ? "monotonic" : "monotonic in the samples, which is no proof";
}

/** @param {Accuracy} accuracy */
function isWhole({ method }) {
  return method === "exhaustive";
}

/**
 * @param {boolean} proven
 * @param {number} misses
 * @param {Accuracy} accuracy
 * @returns {Figure}
 */
function claim(proven, misses, accuracy) {
  const notes = {
    yes: isWhole(accuracy) ? `all ${count(accuracy.inputs)} inputs` : "proven by the bound",
    no: `${several(misses, isWhole(accuracy) ? "input" : "sample")} ${misses === 1 ? "misses" : "miss"}`,
    unproven: "no sample misses",
  };
  const answer = verdict(proven, misses);
  return [answer, notes[answer]];
}

/**
 * @param {DesignReport} [report]
 * @param {Accuracy} [accuracy]
 */
function details(report, accuracy) {
  const list = (/** @type {string[]} */ items) => items.join(", ") || "none";
  const { rom, cost } = report ?? {};
  const seed = { "Seed accuracy": accuracy && `${accuracy.seed_accuracy_bits.toFixed(2)} bits` };
  const ofTable = {
    "ROM bits": cost && count(cost.rom_bits),
    "Trimmed bits": rom && list(rom.trim.map(({ from, bits }) => `${bits} from address ${from}`)),
    "End words": rom && list(rom.end_words),
    "Multiplier bits": cost && count(cost.multiplier_bits),
    Multipliers: cost && list(cost.multipliers.map(([a, b], at) => `${a}×${b} (${cost.multiplier_names[at]})`)),
  };
  return {
    "Inputs tried": accuracy && `${count(accuracy.inputs)} in ${accuracy.range} (${accuracy.method})`,
    "Inputs that saturate": accuracy && `${count(accuracy.saturated)} (${percent(saturatedShare(accuracy))})`,
    "Results that are 1 ULP or more off": accuracy && count(accuracy.not_faithful),
    "Results that are not correctly rounded": accuracy && count(accuracy.not_correctly_rounded),
    "Good bits of the worst result": accuracy?.relative_bits?.toFixed(2),
    "Good bits where not faithful": accuracy && (accuracy.accurate_bits?.toFixed(2) ?? "all are faithful"),
    "Mean error": accuracy && `${decimal(accuracy.mean_ulp)} ULP`,
    ...(report?.design.steps ? {} : seed),
    "Order of the results": accuracy && order(accuracy),
    "Estimated resources": cost?.resources && inFull(cost.resources),
    ...(report?.design.steps ? {} : ofTable),
  };
}
