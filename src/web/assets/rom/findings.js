// What a check says of a ROM file, in words.

/** @import { Check, Differences } from "../types.js" */
import { el, table } from "../dom.js";
import { count, several, ulp } from "../format.js";
import { linkToDesign } from "../link.js";

/** @param {Check} check */
export function findings(check) {
  const { format, depth, width, warnings, diagnosis, formula, accuracy, misfit } = check;
  const [heading, kind] = conclusion(check);
  const parts = [
    el("h3", { className: kind }, heading),
    el("p", {}, `Read as ${format}: ${several(depth, "word")} of ${several(width, "bit")}.`),
    ...warnings.map(({ line, message }) => el("p", { className: "warning" }, line ? `Line ${line}: ${message}` : message)),
    ...(formula || misfit ? [el("p", {}, formula?.message ?? misfit ?? "")] : []),
  ];
  if (accuracy) {
    const inputs = `${accuracy.method === "sampled" ? "samples of " : ""}x in ${accuracy.range}`;
    const error = `With the file’s words, the unit is off by up to ${ulp(accuracy.max_ulp)} ULP for ${inputs}.`;
    parts.push(el("p", {}, `${error}${accuracy.faithful ? " It is proven faithful there." : ""}`));
  }
  if (diagnosis) {
    const causes = diagnosis.causes.map(({ message }) => el("li", {}, message));
    const link = el("a", { href: linkToDesign(diagnosis.query) }, "Open the design that has these words");
    parts.push(el("div", {}, el("ul", {}, ...causes)), el("p", {}, link));
  }
  return [...parts, ...differences(diagnosis ?? check, check.radix)];
}

/**
 * The conclusion of a check. Only a check against a design can be shown as a failure.
 * @param {Check} check
 * @returns {[string, string]}
 */
function conclusion({ query, matches, mismatch_count, diagnosis, formula }) {
  if (query !== null) return matches ? ["It matches the design", "yes"] : ["It does not match the design", "no"];
  if (!diagnosis && !formula) return ["This table is not known", ""];
  const table = formula?.max_lsb ? "A table near a known formula" : "A known table";
  if (mismatch_count) return [`${table}, with some wrong words`, "unproven"];
  return [table, matches ? "yes" : ""];
}

/**
 * @param {Differences} differences
 * @param {number} [radix] The words are shown in the file's own radix, so that they can be found and mended there.
 */
function differences({ mismatch_count, mismatches }, radix = 16) {
  if (!mismatches.length) return [];
  const some = mismatch_count > mismatches.length ? `; the first ${mismatches.length}` : "";
  /** @param {string | null} word */
  const spell = (word) => (word === null ? "none" : radix === 16 ? word : BigInt(word).toString(radix));
  const hasLines = mismatches.some(({ line }) => line);
  const rows = mismatches.map(({ address, line, expected, found }) => {
    return [count(address), ...(hasLines ? [String(line ?? "—")] : []), spell(expected), spell(found)];
  });
  const headings = ["Address", ...(hasLines ? ["Line"] : []), "Expected", "Found"];
  const name = { 2: "binary", 8: "octal", 10: "decimal" }[radix] ?? "hexadecimal";
  return [el("p", {}, `Words that differ: ${count(mismatch_count)}${some}. They are shown in ${name}.`), table(headings, rows)];
}
