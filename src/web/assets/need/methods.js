// The best unit of each method, side by side. A click takes one.

/** @import { Cost } from "../types.js" */
/** @import { Outcome } from "./search.js" */
import { byId, el, isPlain, table } from "../dom.js";
import { count } from "../format.js";
import { countsResources, measure } from "../resources.js";
import { methodName, whyNone } from "./advice.js";

/** @typedef {Record<string, (cost: Cost) => string>} Columns */

/** @type {(read: (cost: Cost) => number | undefined) => (cost: Cost) => string} */
const counted = (read) => (cost) => count(read(cost) ?? 0);
const FLIP_FLOPS = { "Flip-flops": counted((cost) => cost.resources?.flip_flops) };
const CLOCKS = { Latency: counted((cost) => cost.latency), "Clocks per result": counted((cost) => cost.interval) };

/**
 * The columns that suit a need, and a note on how they are counted.
 * @param {URLSearchParams} need
 * @returns {[Columns, string]}
 */
function columnsFor(need) {
  if (need.get("device") === "asic") {
    const note = "The counts are estimates. Gates are two-input NAND equivalents, with the flip-flops and the ROM.";
    return [{ "All together": measure, ...FLIP_FLOPS, ...CLOCKS }, note];
  }
  if (need.has("device") || countsResources(need)) {
    const blocks = {
      "DSP blocks": counted((cost) => cost.resources?.dsp_blocks),
      "Block RAMs": counted((cost) => cost.resources?.block_rams),
    };
    const area = need.get("minimize") === "area" ? { "Area in LUT4s": counted((cost) => cost.area) } : {};
    const note =
      "The counts are estimates. “All together” is the mean share that the next four columns take of a typical part. " +
      "It ranks the units, and does not say that one fits your part.";
    const luts = { LUTs: counted((cost) => cost.resources?.luts) };
    return [/** @type {Columns} */ ({ ...area, "All together": measure, ...luts, ...FLIP_FLOPS, ...blocks, ...CLOCKS }), note];
  }
  const parts = { "DSP blocks": counted((cost) => cost.dsp_blocks), "ROM bits": counted((cost) => cost.rom_bits) };
  const note =
    "Area is an estimate with the ROM and the multipliers all in LUTs, and without the flip-flops. Choose a device to count each " +
    "resource. Unless “Most DSP blocks” is 0, the search keeps the products whole for DSP blocks, although that adds area.";
  return [{ "Area in LUT4s": counted((cost) => cost.area), ...FLIP_FLOPS, ...parts, ...CLOCKS }, note];
}

export class MethodTable {
  #linkTo;

  /**
   * @param {(query: string) => string} linkTo A unit's link.
   * @param {(query: string) => void} onchoose
   */
  constructor(linkTo, onchoose) {
    this.#linkTo = linkTo;
    byId("methods").onclick = (event) => {
      const link = event.target instanceof Element ? event.target.closest("tr")?.querySelector("a") : null;
      if (!link || !isPlain(event) || !getSelection()?.isCollapsed) return;
      event.preventDefault();
      onchoose(link.dataset.query ?? "");
    };
  }

  /**
   * @param {URLSearchParams} need
   * @param {[method: string, outcome: Outcome | undefined][]} outcomes
   * @param {string} shown The method whose unit is on show.
   * @param {string} pending What to say of a method that has no outcome.
   */
  show(need, outcomes, shown, pending) {
    const [columns, note] = columnsFor(need);
    const focused = document.activeElement?.closest("#methods a")?.textContent;
    const rows = outcomes.map(([method, { unit, problem } = {}]) => {
      if (!unit) return [methodName(method), problem ? whyNone(need, problem) : pending];
      const link = el("a", { href: this.#linkTo(unit.query), ariaCurrent: method === shown ? "true" : null }, methodName(method));
      link.dataset.query = unit.query;
      return [link, ...Object.values(columns).map((read) => read(unit.cost))];
    });
    byId("methods").replaceChildren(table(["Method", ...Object.keys(columns)], rows));
    for (const cell of byId("methods").querySelectorAll("td")) {
      if (cell.matches(":only-of-type")) cell.colSpan = Object.keys(columns).length;
    }
    [...byId("methods").querySelectorAll("a")].find((link) => link.textContent === focused)?.focus();
    const isPlainTable = outcomes.some(([method, outcome]) => method === "newton" && outcome?.unit?.design.iterations === 0);
    byId("methods-note").textContent = `${note}${isPlainTable ? " The table with Newton-Raphson needs no iteration here." : ""}`;
  }
}
