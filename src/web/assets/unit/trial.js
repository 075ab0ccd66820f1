// A few inputs that the user types, with their results and each step between.

/** @import { Result } from "../types.js" */
import { Problem, post, withQuery } from "../api.js";
import { byId, table } from "../dom.js";
import { Field } from "../field.js";
import { ulp } from "../format.js";
import { FORMULAS, functionOf } from "../function.js";
import { join, linkedState, remember, without } from "../link.js";
import { whenBack } from "../outage.js";
import { Latest, TYPING_PAUSE, attempt, pause } from "../task.js";

const MOST_INPUTS = 16;

export class Trial {
  #latest = new Latest();
  #field = new Field("inputs", { label: "Inputs", blank: "2, 0.25, 0x10" });
  /** @type {URLSearchParams | null} */
  #design = null;

  constructor() {
    this.#field.control.oninput = () => {
      remember({ inputs: this.#field.value });
      this.offer(this.#design);
    };
    byId("steps").before(this.#field.element);
  }

  /** Shows the inputs that the link holds. */
  load() {
    this.#field.value = linkedState().get("inputs") ?? "";
  }

  /** @param {URLSearchParams | null} design A valid one, if there is one. */
  offer(design) {
    this.#design = design;
    const signal = this.#latest.next();
    const inputs = this.#field.value.split(/[\s,;]+/).filter(Boolean);
    byId("steps").replaceChildren();
    this.#field.complain(inputs.length > MOST_INPUTS ? `Give at most ${MOST_INPUTS} here; /v1/evaluate takes more.` : "");
    if (!design || !inputs.length || inputs.length > MOST_INPUTS) return;
    const load = async () => {
      await pause(TYPING_PAUSE, signal);
      const path = withQuery("v1/evaluate", join(without(design, ["range"]), "trace=true"));
      const answers = await Promise.all(inputs.map((input) => evaluate(path, input, signal)));
      const results = answers.map((answer) => (typeof answer === "string" ? undefined : answer));
      if (results.some(Boolean)) byId("steps").replaceChildren(table(["x", ...inputs], steps(results, design)));
      this.#field.complain(answers.filter((answer) => typeof answer === "string").join("\n"));
    };
    attempt(load, (problem) => {
      this.#field.complain(problem.message);
      whenBack(problem, () => this.offer(design), signal);
    });
  }
}

/**
 * Each input has a request of its own, because one bad input fails a whole batch.
 * @param {string} path
 * @param {string} input
 * @param {AbortSignal} signal
 * @returns {Promise<Result | string>} Its result, or what is wrong with it.
 */
async function evaluate(path, input, signal) {
  try {
    return (await post(path, { inputs: [input] }, signal)).results[0];
  } catch (error) {
    if (!(error instanceof Problem && error.parameter === "inputs[0]")) throw error;
    // The service starts with the place in the batch, and may end with advice about its own parameters.
    return `${error.message.replace(/^inputs\[0\]: |; [^;"]*\binput=[^"]*$/g, "")}.`;
  }
}

/**
 * A row for each step, and in it a cell for each input. Zero, NaN and the like skip the steps.
 * @param {(Result | undefined)[]} results A bad input has none.
 * @param {URLSearchParams} design
 */
function steps(results, design) {
  const iterations = Math.max(...results.map((result) => result?.trace?.iterates.length ?? 0));
  const terms = Math.max(...results.map((result) => result?.trace?.sums?.length ?? 0));
  /** @typedef {[string, (result: Result) => string | number | null | undefined]} Step */
  /** @type {Step[]} */
  const normalising = [
    ["Exponent", ({ trace }) => trace?.exponent],
    ["Fraction", ({ trace }) => trace?.fraction],
  ];
  /** @type {(_: unknown, at: number) => Step} */
  const iteration = (_, at) => [`Iteration ${at + 1}`, ({ trace }) => trace?.iterates[at]];
  /** @type {(_: unknown, at: number) => Step} */
  const sum = (_, at) => [`Sum ${at}`, ({ trace }) => trace?.sums?.[at]];
  /** @type {Step[]} */
  const ofRecurrence = [
    ["Operand", ({ trace }) => trace?.steps?.operand],
    ["Last remainder", ({ trace }) => trace?.steps?.remainders.at(-1)],
    ["y", ({ trace }) => trace?.steps?.y],
  ];
  /** @type {Step[]} */
  const ofTable = [
    ...(design.get("normalize") === "false" ? [] : normalising),
    ["ROM address", ({ trace }) => trace?.rom_address],
    ["Words", ({ trace }) => trace?.words.join(" ")],
    ...Array.from({ length: terms }, sum).reverse(),
    [terms ? "y" : "Seed", ({ trace }) => trace?.seed],
    ...Array.from({ length: iterations }, iteration),
  ];
  /** @type {Step[]} */
  const rows = [
    ["Input bits", ({ input }) => input],
    ...(design.has("steps") ? ofRecurrence : ofTable),
    ["Rounded", ({ trace }) => trace?.significand],
    ["Output bits", ({ output }) => output],
    [FORMULAS[functionOf(design)], ({ value }) => value],
    ["Error in ULP", ({ ulp_error }) => (ulp_error === null ? null : (ulp_error < 0 ? "-" : "") + ulp(Math.abs(ulp_error)))],
  ];
  return rows.map(([name, read]) => [name, ...results.map((result) => String((result && read(result)) ?? "—"))]);
}
