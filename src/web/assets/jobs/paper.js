// The paper's study: its sweeps, and the plot that goes with each.

/** @import { Catalog, Job } from "../types.js" */
import { post } from "../api.js";

/** The axes of the figures that don't use the plot's defaults. @type {Record<string, string>} */
const AXES = {
  "figure-3": "y=diverged_fraction",
  "figure-4": "y=mean_error_1",
  "figure-6": "y=diverged_fraction",
  "figure-7": "y=mean_ulp",
  "claim-single": "y=max_ulp",
  "claim-double": "y=max_ulp",
};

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
 */
export function studies({ paper }, job) {
  const request = canonical(job.request);
  const names = Object.keys(paper).filter((name) => canonical(paper[name]) === request);
  return names.map((name) => ({
    title: name.replace("-tolerance-24", ", tolerance 2⁻²⁴").replace("-", " ").replace(/^./, (c) => c.toUpperCase()),
    axes: AXES[name] ?? "",
  }));
}
