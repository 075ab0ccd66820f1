// A design's verdict, cost and details.

/** @import { Accuracy, DesignReport } from "../types.js" */
import { byId, el } from "../dom.js";
import { count, decimal, percent, saturatedShare, several, ulp, verdict } from "../format.js";
import { linkedOptions } from "../link.js";
import { countsResources, inFull, measure } from "../resources.js";
import { inWords, split } from "../target.js";

/** A figure, a line about it, and whether it is what was asked. @typedef {[string, string, string?]} Figure */
/** An accuracy report, and whether it proves the target. @typedef {Accuracy & { isMet: boolean, warnings: string[] }} Proof */

/** @type {Record<string, string>} */
const MEANINGS = {
  Faithful: "Is each result one of the two numbers next to the true value?",
  "Correctly rounded": "Is each result the number nearest to the true value?",
  "Worst error": "One ULP is one step of the output’s last bit. Faithful is under 1.",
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
      const meaning = name in MEANINGS ? [el("p", { className: "note" }, MEANINGS[name])] : [];
      return el("div", { className: `card tile ${kind}` }, ...parts, ...meaning);
    });
    return el("div", { className: "tiles" }, ...tiles);
  });
  byId("verdict").replaceChildren(...rows);
  byId("verdict").ariaBusy = state === "pending" ? "true" : null;
  const warnings = new Set([...(report?.warnings ?? []), ...(proof?.warnings ?? [])]);
  byId("warnings").replaceChildren(...[...warnings].map((text) => el("p", {}, sentence(text))));
  const facts = Object.entries(details(report, proof));
  byId("facts").replaceChildren(...facts.flatMap(([name, text]) => [el("dt", {}, name), el("dd", {}, text ?? blank)]));
}

/**
 * A name such as `f16` or `module_name` keeps its small letter.
 * @param {string} text
 */
function sentence(text) {
  return `${/^[a-z]+ /.test(text) ? text[0].toUpperCase() + text.slice(1) : text}.`;
}

/**
 * Only the target's verdict can be red, and it is green only if the limits hold too.
 * With no target, every "yes" is green.
 * @param {URLSearchParams} asked
 * @param {boolean} isWithinLimits
 * @param {Proof} [proof]
 */
function verdicts(asked, isWithinLimits, proof) {
  const target = asked.get("target");
  const [bound, wanted] = [proof?.bound_ulp, target && inWords(target)];
  /** @type {Record<string, Figure | undefined>} */
  const figures = {};
  if (target && wanted && split(target).amount) figures[wanted] = proof && numericClaim(target, proof);
  figures.Faithful = proof && claim(proof.faithful, proof.not_faithful, proof);
  figures["Correctly rounded"] = proof && claim(proof.correctly_rounded, proof.not_correctly_rounded, proof);
  for (const [name, figure] of Object.entries(figures)) {
    const isColoured = figure?.[0] === "yes" ? isWithinLimits && (!target || name === wanted) : name === wanted;
    if (figure && isColoured) figure[2] ??= figure[0];
    if (figure?.[0] === "yes" && asked.has("range")) figure[1] += ` in ${proof?.range}`;
    if (figure?.[0] === "yes" && proof && saturatedShare(proof)) figure[1] += `; ${percent(saturatedShare(proof))} saturate`;
  }
  figures["Worst error"] = proof && [
    `${ulp(proof.max_ulp)} ULP`,
    bound === undefined ? `at ${proof.worst_input}` : `sampled; the bound is ${ulp(bound)}`,
  ];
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
    "Good bits of the worst result": accuracy?.relative_bits?.toFixed(2),
    "Good bits where not faithful": accuracy && (accuracy.accurate_bits?.toFixed(2) ?? "all are faithful"),
    "Mean error": accuracy && `${decimal(accuracy.mean_ulp)} ULP`,
    ...(report?.design.steps ? {} : seed),
    Monotonic: accuracy && verdict(accuracy.monotonic && isWhole(accuracy), Number(!accuracy.monotonic)),
    "Estimated resources": cost?.resources && inFull(cost.resources),
    ...(report?.design.steps ? {} : ofTable),
  };
}
