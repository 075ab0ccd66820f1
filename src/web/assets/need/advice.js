// What a search came to, in words, and what to try next.

/** @import { Job, Row } from "../types.js" */
import { count, several } from "../format.js";
import { LIMITS } from "../link.js";

/**
 * @param {URLSearchParams} need
 * @param {Job} job It has ended.
 * @param {Row[]} rows
 * @param {Row} [chosen]
 * @returns {string[]} Sentences.
 */
export function advice(need, job, rows, chosen) {
  if (job.error) return [`The search failed: ${job.error.detail}`];
  if (job.reachable === false) {
    const limits = LIMITS.some((name) => need.has(name)) ? "Raise a limit, or ask" : "Ask";
    return [
      `No unit was found: ${job.obstacle}.`,
      `${limits} for less accuracy${need.has("range") ? "" : ", or give the range that your inputs have"}.`,
      job.nearest ? "The nearest one is below." : "",
    ];
  }
  const stopped = job.state === "cancelled" ? "The search was stopped" : "";
  if (!chosen) return [stopped && `${stopped} before it had a unit. An input range makes it shorter.`];
  const [{ saturated }, isCoarse] = [chosen.accuracy, !need.has("range") && vanishes(chosen)];
  return [
    stopped && `${stopped}, so a smaller unit may exist.`,
    standing(chosen, rows),
    saturated ? `For ${several(saturated, "input")} the true value is too large for the output, which saturates.` : "",
    isCoarse ? "Results for the largest inputs are down to the output’s last bit, so it may need more fraction bits." : "",
  ];
}

/**
 * How a row compares with the two ends of its front.
 * @param {Row} chosen
 * @param {Row[]} rows
 */
function standing(chosen, rows) {
  const figures = (/** @type {Row} */ { cost }) => ({ area: cost.area ?? 0, blocks: cost.dsp_blocks ?? 0 });
  const [own, front] = [figures(chosen), rows.map(figures).sort((a, b) => a.area - b.area)];
  const [smallest, leanest] = [front[0], front[front.length - 1]];
  if (rows.length === 1) return "No other unit that was found has less logic or fewer DSP blocks.";
  const [blocks, logic] = [own.blocks - leanest.blocks, own.area - smallest.area];
  const saving = `Another saves ${several(blocks, "DSP block")} for ${count(leanest.area - own.area)} more LUT4s.`;
  const spending = `Another saves ${count(logic)} LUT4s with ${several(smallest.blocks - own.blocks, "more DSP block")}.`;
  if (!logic) return `This has the least logic of those found. ${saving}`;
  return blocks ? `${saving} ${spending}` : `This has the fewest DSP blocks of those found. ${spending}`;
}

/**
 * Whether 1/sqrt of the largest fixed-point input is about one ULP of a fixed-point output, or less.
 * @param {Row} row
 */
function vanishes({ design: { format, output_format = format } }) {
  const [input, output] = [format, output_format].map((name) => /^([us])(-?\d+)\.(-?\d+)$/.exec(String(name)));
  return Boolean(input && output && Number(input[2]) - Number(input[1] === "s") >= 2 * Number(output[3]));
}
