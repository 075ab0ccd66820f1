// The paper's study: its sweeps, and the plot that goes with each.

/** @import { Catalog, Job } from "../types.js" */
import { post } from "../api.js";
import { capitalised } from "../wording.js";

/** The y axis of the figures that don't use the plot's default. @type {Record<string, string>} */
const AXES = {
  "figure-3": "diverged_fraction",
  "figure-4": "mean_error_1",
  "figure-6": "diverged_fraction",
  "figure-7": "mean_ulp",
  "claim-single": "max_ulp",
  "claim-double": "max_ulp",
};
/** @type {Record<string, string>} */
const TITLES = { "claim-single": "The claim for single precision", "claim-double": "The claim for double precision" };

/**
 * JSON with sorted keys, as a job does not keep the order of its request's keys.
 * @param {unknown} body
 */
function canonical(body) {
  return JSON.stringify(body, (_, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value,
  );
}

/**
 * Submits each different sweep once, backwards, as the list puts the newest first.
 * @param {Catalog} catalog
 * @returns {Promise<Job>} The job of table 3, which holds the paper's conclusion.
 */
export async function runPaper({ paper }) {
  const jobs = new Map();
  for (const text of [...new Set(Object.values(paper).map(canonical))].reverse()) {
    jobs.set(text, await post("v1/sweeps", JSON.parse(text)));
  }
  return jobs.get(canonical(paper["table-3"]));
}

/**
 * The tables and figures that a job's results give. Some figures plot the same sweep.
 * @param {Catalog} catalog
 * @param {Job} job
 * @param {string | null} [wanted] If the job gives the one with this name, the others are left out.
 */
export function studies({ paper }, job, wanted) {
  const request = canonical(job.request);
  const names = Object.keys(paper).filter((name) => canonical(paper[name]) === request);
  return (wanted && names.includes(wanted) ? [wanted] : names).map((name) => ({
    name,
    title: TITLES[name] ?? capitalised(name.replace("-tolerance-24", ", tolerance 2⁻²⁴").replace("-", " ")),
    y: AXES[name] ?? "",
  }));
}
