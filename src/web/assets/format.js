// Numbers as people read them.

/** @param {number} value */
export function count(value) {
  return value.toLocaleString("en-US");
}

/**
 * @param {number} number
 * @param {string} thing
 */
export function several(number, thing) {
  return `${count(number)} ${thing}${number === 1 ? "" : "s"}`;
}

/** @param {number} value */
export function decimal(value) {
  if (value >= 1e9) return value.toExponential(3);
  const digits = value >= 1000 ? 0 : value >= 10 ? 2 : 4;
  return value.toLocaleString("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

/**
 * An error in ULP. One that is below a limit is never rounded up to it.
 * @param {number} value
 */
export function ulp(value) {
  const limit = [0.5, 1].find((limit) => value < limit && value > limit - 0.0001);
  return decimal(limit ? limit - 0.0001 : value);
}

/**
 * A share from 0 to 1. It is rounded up, so that it reads as 0% only if it is.
 * @param {number} share
 */
export function percent(share) {
  return `${Math.ceil(share * 1e4) / 100}%`;
}

/**
 * The share of the inputs in range that saturate. An older row has only the count.
 * @param {{ saturated_share?: number, saturated: number, inputs: number }} accuracy
 */
export function saturatedShare({ saturated_share, saturated, inputs }) {
  return saturated_share ?? saturated / inputs;
}

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/**
 * Samples can refute a claim, but not prove it.
 * @param {boolean} proven
 * @param {number} misses
 * @returns {"yes" | "no" | "unproven"}
 */
export function verdict(proven, misses) {
  return proven ? "yes" : misses > 0 ? "no" : "unproven";
}
