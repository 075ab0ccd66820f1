// Up and Down step through a number's values. A number input would hide text that is not a number.

/** @import { Field } from "../field.js" */
/** @import { NumberDomain } from "../types.js" */

/**
 * @param {Field} field
 * @param {NumberDomain} domain
 */
export function stepByArrows(field, domain) {
  field.control.inputMode = "numeric";
  field.control.onkeydown = (event) => {
    if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
    event.preventDefault();
    field.value = String(step(Number(field.value), domain, event.key === "ArrowUp" ? 1 : -1));
    field.control.dispatchEvent(new Event("input"));
  };
}

/**
 * The next value up or down.
 * @param {number} value
 * @param {NumberDomain} domain
 * @param {1 | -1} direction
 */
function step(value, { type, min, max }, direction) {
  const next = type === "integer" ? Math.round(value) + direction : 2 ** (Math.round(Math.log2(value)) + direction);
  return Math.min(Math.max(next || min, min), max);
}
