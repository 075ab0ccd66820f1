// A need as a search job: starting it, and following it to its rows.

/** @import { Job, Row } from "../types.js" */
import { get, post } from "../api.js";
import { scalar } from "../field.js";
import { join, linkedOptions, only, without } from "../link.js";
import { CHOSEN, LIMITS, TIMING } from "../settings.js";
import { split } from "../target.js";

/**
 * The options in the URL that are the user's own. Under a limit of DSP blocks, the search says which products are in logic.
 * @param {URLSearchParams} need
 */
export function ownOptions(need) {
  return without(linkedOptions(), need.has("max_dsp_blocks") ? CHOSEN : []);
}

/**
 * Starts a search. It counts DSP blocks and latency with the RTL options in the URL.
 * @param {URLSearchParams} need
 * @returns {Promise<Job>}
 */
export function startSearch(need) {
  const { kind, amount } = split(need.get("target") ?? "");
  const settings = join(only(need, ["minimize", "saturation", "outside", ...LIMITS]), only(ownOptions(need), TIMING));
  return post("v1/searches", {
    design: Object.fromEntries(only(need, ["format", "output_format"])),
    target: kind === "bits" || kind === "max_ulp" ? { [kind]: scalar(amount) } : kind,
    range: need.get("range") ?? undefined,
    monotonic: need.get("monotonic") === "true" || undefined,
    ...Object.fromEntries([...settings].map(([name, value]) => [name, scalar(value)])),
  });
}

/**
 * The search job at `path`. Null if it was deleted, or belongs to another service.
 * @param {string} path
 * @param {AbortSignal} signal
 * @returns {Promise<Job | null>}
 */
export function searchAt(path, signal) {
  return get(path, signal).catch((error) => (error.status === 404 ? null : Promise.reject(error)));
}

/**
 * The rows of a search, best first. A search that was stopped has the rows that it had found.
 * @param {Job} job
 * @param {AbortSignal} signal
 * @returns {Promise<Row[]>}
 */
export async function rowsOf(job, signal) {
  return (await get(`v1/jobs/${job.id}/results?partial=true&limit=1000`, signal)).results;
}
