// A target as the query string spells it: `faithful`, `correct`, `12bits` or `2.5ulp`.

/** What each kind of target asks for, and if it takes a number: the first one to show, and those allowed. */
export const KINDS = {
  faithful: {
    label: "Faithful",
    meaning: "Each result is one of the two numbers next to the true value.",
    amount: "",
    allowed: "",
  },
  correct: {
    label: "Correctly rounded",
    meaning: "Each result is the number nearest to the true value.",
    amount: "",
    allowed: "",
  },
  bits: {
    label: "A number of good bits",
    meaning: "With N good bits, each result is faithful or has a relative error of at most 2^−N.",
    amount: "12",
    allowed: "a number from 1 to 64, with at most two decimals",
  },
  max_ulp: {
    label: "A number of ULP",
    meaning: "No result is off by more than that many ULP. One ULP is the value of the result’s last bit.",
    amount: "2",
    allowed: "a number above 0",
  },
};

/** @typedef {keyof typeof KINDS} Kind */

/**
 * @param {string} target
 * @returns {{ kind: Kind, amount: string }}
 */
export function split(target) {
  const text = target.toLowerCase().replace(/ |ulp$/g, "");
  if (text === "faithful" || text === "correct") return { kind: text, amount: "" };
  return text.endsWith("bits") ? { kind: "bits", amount: text.slice(0, -4) } : { kind: "max_ulp", amount: text };
}

/**
 * @param {Kind} kind
 * @param {string} amount
 */
export function spell(kind, amount) {
  return { faithful: kind, correct: kind, bits: `${amount}bits`, max_ulp: `${amount}ulp` }[kind];
}

/** @param {string} target */
export function inWords(target) {
  const { kind, amount } = split(target);
  if (kind === "bits") return `Good to ${amount} bits`;
  return kind === "max_ulp" ? `Within ${amount} ULP` : KINDS[kind].label;
}
