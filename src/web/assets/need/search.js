// The searches for a need. Each is one request, so it leaves no job behind, and the service stops it when the page leaves.

/** @import { DesignReport, Job } from "../types.js" */
import { Problem, get, post, withQuery } from "../api.js";
import { scalar } from "../field.js";
import { FORMATS, join, only, without } from "../link.js";
import { OUTAGE } from "../outage.js";
import { split } from "../target.js";

/** What a search has found, or else why it has found nothing. @typedef {{ unit?: DesignReport, problem?: Problem }} Outcome */

/** In place of a method: the search chooses among them. */
export const ANY_METHOD = "";

/**
 * The cost that the search for `need` makes least.
 * @param {URLSearchParams} need
 */
export function objective(need) {
  return need.get("minimize") ?? (need.has("device") ? "resources" : "area");
}

/**
 * Finds the best unit of one method. It throws only if the service does not answer, or `signal` is aborted.
 * @param {URLSearchParams} need
 * @param {string} method
 * @param {AbortSignal} signal
 * @returns {Promise<Outcome>}
 */
export async function search(need, method, signal) {
  try {
    return { unit: await get(withQuery("v1/design", join(need, method && `method=${method}`)), signal) };
  } catch (error) {
    if (!(error instanceof Problem) || error.message === OUTAGE) throw error;
    return { problem: error };
  }
}

/**
 * Starts a job that finds the whole Pareto front of `need`, with no time limit.
 * @param {URLSearchParams} need
 * @returns {Promise<Job>}
 */
export function startJob(need) {
  const { kind, amount } = split(need.get("target") ?? "");
  const settings = [...without(need, [...FORMATS, "target"])].map(([name, value]) => [name, value === "true" || scalar(value)]);
  return post("v1/searches", {
    design: Object.fromEntries(only(need, FORMATS)),
    target: kind === "bits" || kind === "max_ulp" ? { [kind]: scalar(amount) } : kind,
    ...Object.fromEntries(settings),
    minimize: objective(need),
  });
}
