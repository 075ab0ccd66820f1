// A need as a search job: starting it, and following it to its rows.

/** @import { Job, Row } from "../types.js" */
import { get, post } from "../api.js";
import { scalar } from "../field.js";
import { join, linkedOptions, only, without } from "../link.js";
import { countsResources } from "../resources.js";
import { HARDWARE, LIMITS, PLACING, STEPPING, TIMING } from "../settings.js";
import { split } from "../target.js";

/**
 * The options in the URL that are the user's own. A search for a device's resources places the products and the ROM. Under a
 * limit of DSP blocks, any search says which products are in logic. Any search also spreads a recurrence over clocks, and
 * with `max_interval` it says whether a unit is serial.
 * @param {URLSearchParams} need
 */
export function ownOptions(need) {
  const options = without(linkedOptions(), STEPPING);
  if (allowsSerial(need) && options.get("pipeline") === "shared") options.delete("pipeline");
  if (need.get("minimize") === "resources" && options.has("device")) return without(options, PLACING);
  return without(options, need.has("max_dsp_blocks") ? PLACING.filter((name) => name !== "rom_style") : []);
}

/**
 * The names of the options that the search for `need` depends on.
 * @param {URLSearchParams} need
 */
export function countedOptions(need) {
  return countsResources(need) || allowsSerial(need) ? HARDWARE : [...TIMING, "rom"];
}

/** @param {URLSearchParams} need */
function allowsSerial(need) {
  return Number(need.get("max_interval")) > 1;
}

/**
 * Starts a search. It counts the cost with the RTL options in the URL.
 * @param {URLSearchParams} need
 * @returns {Promise<Job>}
 */
export function startSearch(need) {
  const { kind, amount } = split(need.get("target") ?? "");
  const settings = join(only(need, ["minimize", "saturation", "outside", ...LIMITS]), only(ownOptions(need), countedOptions(need)));
  return post("v1/searches", {
    design: Object.fromEntries(only(need, ["function", "format", "output_format"])),
    target: kind === "bits" || kind === "max_ulp" ? { [kind]: scalar(amount) } : kind,
    range: need.get("range") ?? undefined,
    monotonic: need.get("monotonic") === "true" || undefined,
    ...Object.fromEntries([...settings].map(([name, value]) => [name, value === "true" || scalar(value)])),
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
