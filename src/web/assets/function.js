// The function that a unit computes.

import { UNIT_NAMES } from "./settings.js";

/** The function of a query that names none. */
export const USUAL_FUNCTION = "rsqrt";

/** @type {Record<string, string>} */
export const FORMULAS = { rsqrt: "1/√x", sqrt: "√x", reciprocal: "1/x" };

/** @param {URLSearchParams} query A need or a design. */
export function functionOf(query) {
  return query.get("function")?.trim().toLowerCase() ?? USUAL_FUNCTION;
}

/**
 * The default name of the module. The names of the files start with it too.
 * @param {URLSearchParams} query
 */
export function unitName(query) {
  return UNIT_NAMES[functionOf(query)] ?? UNIT_NAMES[USUAL_FUNCTION];
}
