// A table or figure of the paper as a table of our results, under the paper's labels and in its units. Any figures
// that the paper prints stand beside ours.

/** @import { Catalog, Design, Job, Row } from "../types.js" */
import { get } from "../api.js";
import { byId, el, table } from "../dom.js";
import { count } from "../format.js";
import { studies } from "./paper.js";

/** The paper's ULP is an absolute error. Its results are in (½,1], where our ULP is half as large. */
const [PAPER_ULP, OUR_ULPS_IN_ONE] = [2 ** -23, 2];

/** @typedef {{ title: string, write: (row: Row) => string }} Quantity */
/** @typedef {[Quantity, Record<string, string[]>?]} Section A quantity, and what the paper prints of it for each of its tables. */

/** @type {(title: string, read: (row: Row) => number | null | undefined, digits: number) => Quantity} */
const quantity = (title, read, digits) => ({ title, write: (row) => read(row)?.toFixed(digits) ?? "—" });
/** @type {(row: Row, iterations: number, kind: "mean" | "max") => number} */
const errorAfter = (row, iterations, kind) => Number(row.convergence?.errors[iterations - 1][kind]);

const ITERATIONS = quantity("Mean number of iterations", (row) => row.convergence?.mean_iterations, 3);
const DIVERGENCE = quantity("Inputs that diverge, in %", (row) => Number(row.convergence?.diverged_fraction) * 100, 2);
const WORST = quantity("Worst final error, in the paper’s ULP", (row) => row.accuracy.max_ulp / OUR_ULPS_IN_ONE, 2);
const MEAN = quantity("Mean final error, in the paper’s ULP", (row) => row.accuracy.mean_ulp / OUR_ULPS_IN_ONE, 3);
const MEAN_AFTER_ONE = quantity(
  "Mean error after one iteration, in the paper’s ULP",
  (row) => errorAfter(row, 1, "mean") / PAPER_ULP,
  3,
);
const [WORST_AFTER_ONE, WORST_AFTER_TWO] = ["one iteration", "two iterations"].map((text, at) =>
  quantity(`Worst error after ${text}, in the paper’s ULP`, (row) => errorAfter(row, at + 1, "max") / PAPER_ULP, 2),
);
const BITS = quantity(
  "Correct bits of the worst input",
  (row) => {
    const iterations = Number(row.design.iterations);
    return iterations ? -Math.log2(errorAfter(row, iterations, "max")) : row.accuracy.seed_accuracy_bits;
  },
  1,
);

const ACCEPTABLE = Array(6).fill("acceptable");
const [ALT, ALT_4K] = ["ALT of 25 bits", "ALT 4K×25"];
const figures = (/** @type {string} */ text) => text.split(" ");

/** The printed figures are those of Samavi and Jahangir's tables 1 to 3. @type {Record<string, Section[]>} */
const SECTIONS = {
  "table-1": [
    [ITERATIONS, { [ALT]: figures("1.006 1.009 1.001 1.0 1.0 1.0") }],
    [WORST, { [ALT]: ACCEPTABLE }],
    [DIVERGENCE, { [ALT]: figures("0.23 0.31 0.02 none none none") }],
  ],
  "table-2": [
    [ITERATIONS, { [ALT_4K]: figures("1.20 1.60 1.80 1.90 1.95 2.16") }],
    [WORST_AFTER_ONE, { [ALT_4K]: ["acceptable", ...Array(5).fill("unacceptable")] }],
    [WORST_AFTER_TWO, { [ALT_4K]: ACCEPTABLE }],
    [DIVERGENCE, { [ALT_4K]: figures("0.12 0.09 0.07 0.08 0.04 0.06") }],
  ],
  "table-3": [
    [
      ITERATIONS,
      { "MLT A": figures("1.0 1.235 1.614 1.810 1.904 1.954"), "MLT B": figures("1.216 1.614 1.807 1.902 1.954 1.997") },
    ],
    [WORST, { "MLT A": ACCEPTABLE, "MLT B": ACCEPTABLE }],
    [DIVERGENCE, { "MLT B": figures("0.03 0.32 0.12 0.1 0.09 0.05") }],
  ],
  "figure-2": [[BITS], [WORST]],
  "figure-3": [[DIVERGENCE]],
  "figure-4": [[MEAN_AFTER_ONE]],
  "figure-5": [[ITERATIONS]],
  "figure-6": [[DIVERGENCE]],
  "figure-7": [[MEAN]],
  "figure-8": [[ITERATIONS]],
  "claim-single": [[WORST]],
  "claim-double": [[WORST]],
};

/**
 * The parameter that a study's columns vary, its heading, and the paper's name for the table of a design.
 * @param {string} study
 * @returns {[string, string, (design: Design) => string]}
 */
function layout(study) {
  if (study === "table-1") return ["address_bits", "Address bits", () => ALT];
  if (study === "figure-2") return ["iterations", "Iterations", () => "MLT 64×6"];
  if (study.startsWith("claim")) {
    const rounding = (/** @type {Design} */ it) => (it.word_rounding === "nearest" ? "rounded" : "truncated");
    const place = (/** @type {Design} */ it) => (it.sampling === "left" ? "left edge" : "midpoint");
    return ["address_bits", "Address bits", (it) => `Words from the ${place(it)}, ${rounding(it)}`];
  }
  /** @type {(design: Design) => string} */
  const bySize = (it) => `${it.table === "auxiliary" ? "ALT" : "MLT"} ${2 ** (Number(it.address_bits) - 10)}K×${it.word_bits}`;
  const byLetter = (/** @type {Design} */ it) => (it.address_bits === 12 ? "MLT A" : "MLT B");
  return ["interpolation_factor", "Interpolation factor", study === "table-3" ? byLetter : bySize];
}

/**
 * @param {string} study
 * @param {Section} section
 * @param {Row[]} rows
 */
function pivot(study, [{ title, write }, printed = {}], rows) {
  const [across, heading, labelOf] = layout(study);
  const columns = [...new Set(rows.map((row) => row.design[across]))];
  /** @param {Design} design */
  const ours = ({ interpolation }) =>
    across === "interpolation_factor" ? `ours with ${interpolation === "hold" ? "no" : "linear"} interpolation` : "ours";
  const lines = [...new Set(rows.map((row) => labelOf(row.design)))].flatMap((label) => {
    const own = rows.filter((row) => labelOf(row.design) === label);
    const measured = [...new Set(own.map((row) => ours(row.design)))].map((kind) => {
      return [`${label}: ${kind}`, ...own.filter((row) => ours(row.design) === kind).map(write)];
    });
    return [...(label in printed ? [[`${label}: as printed`, ...printed[label]]] : []), ...measured];
  });
  return [el("h3", {}, title), table([heading, ...columns.map(String)], lines)];
}

/**
 * Shows the card if `job` is one of the paper's sweeps and has all its rows.
 * @param {Catalog} catalog
 * @param {Job} job
 * @param {string | null} wanted The one study to show, where several share the job.
 * @param {AbortSignal} signal
 */
export async function showStudy(catalog, job, wanted, signal) {
  const names = studies(catalog, job, wanted).map(({ name }) => name.replace("-tolerance-24", ""));
  if (!names.length || job.state !== "succeeded") return;
  const { results } = await get(`v1/jobs/${job.id}/results`, signal);
  const tables = names.flatMap((name) => SECTIONS[name].flatMap((section) => pivot(name, section, results)));
  const { method, inputs } = results[0].accuracy;
  const note =
    "MLT is the paper’s main look-up table, and ALT is its auxiliary table. The paper calls an error below its ULP acceptable. " +
    "That ULP is two of ours. Outside this card, ULP means ours. " +
    `Our figures are from ${count(inputs)} ${method === "sampled" ? "samples" : "inputs"}.`;
  byId("study").replaceChildren(el("h2", {}, "Beside the paper"), el("p", { className: "note" }, note), ...tables);
  byId("study").hidden = false;
}
