// The need's form: a function, two formats, an accuracy, what to save, and limits.

/** @import { Problem } from "../api.js" */
/** @import { Kind } from "../target.js" */
/** @import { Catalog } from "../types.js" */
import { hints } from "../catalog.js";
import { byId } from "../dom.js";
import { Field, blame, filledIn } from "../field.js";
import { FORMULAS, USUAL_FUNCTION } from "../function.js";
import { KINDS, spell, split } from "../target.js";

/** The need that the page opens on. */
export const USUAL = { format: "f32", target: "faithful", minimize: "area" };

/** @type {[string, string][]} */
const SAVINGS = [["area", "Logic"], ["dsp_blocks", "DSP blocks"], ["resources", "All resources of the device"]];

export class NeedForm {
  #function = new Field("function", {
    label: "Function",
    choices: Object.entries(FORMULAS).map(([name, formula]) => [name === USUAL_FUNCTION ? "" : name, formula]),
  });
  #formats;
  #kind = new Field("kind", { label: "Accuracy", choices: Object.entries(KINDS).map(([kind, { label }]) => [kind, label]) });
  #amount = new Field("target", { label: "How many" });
  #minimize = new Field("minimize", { label: "What to save", choices: SAVINGS });
  #limits = [
    new Field("range", { label: "Input range", blank: "all; or [0.25,16)" }),
    new Field("outside", { label: "Inputs out of range", choices: [["any", "may get any result"]], blank: "are computed" }),
    new Field("saturation", { label: "Saturated results", choices: ["refuse", "allow"], blank: "allow, unless all are" }),
    new Field("monotonic", { label: "Monotonic results", choices: [["true", "required"]], blank: "not required" }),
    new Field("max_dsp_blocks", { label: "Most DSP blocks", blank: "no limit" }),
    new Field("max_luts", { label: "Most LUTs", blank: "no limit" }),
    new Field("max_flip_flops", { label: "Most flip-flops", blank: "no limit" }),
    new Field("max_block_rams", { label: "Most block RAMs", blank: "no limit" }),
    new Field("max_latency", { label: "Most clocks", blank: "no limit" }),
    new Field("max_interval", { label: "Clocks between inputs", blank: "1; more is smaller" }),
  ];

  /**
   * @param {Catalog} catalog
   * @param {(need: URLSearchParams) => void} onsubmit
   */
  constructor(catalog, onsubmit) {
    const format = catalog.parameters.find(({ name }) => name === "format");
    const names = format && hints(format);
    this.#formats = [
      new Field("format", { label: "Input format", hints: names, blank: USUAL.format }),
      new Field("output_format", { label: "Output format", hints: names }),
    ];
    byId("format-note").before(this.#function.element, ...this.#formats.map((field) => field.element));
    byId("accuracy-note").before(this.#kind.element, this.#amount.element);
    byId("accuracy-note").after(this.#minimize.element);
    byId("limits").append(...this.#limits.map((field) => field.element));
    this.#kind.control.oninput = () => (this.#amount.value = KINDS[this.#chosen()].amount);
    byId("need-form").oninput = () => this.#describe();
    byId("need-form").onsubmit = (event) => {
      event.preventDefault();
      const need = filledIn(this.#plainFields());
      need.set("target", spell(this.#chosen(), this.#amount.value));
      onsubmit(need);
    };
  }

  /** @param {URLSearchParams} need */
  load(need) {
    for (const field of this.#plainFields()) field.value = need.get(field.name) ?? "";
    if (need.get("function") === USUAL_FUNCTION) this.#function.value = "";
    ({ kind: this.#kind.value, amount: this.#amount.value } = split(need.get("target") ?? ""));
    if (this.#limits.some(({ value }) => value)) byId("limits").toggleAttribute("open", true);
    this.#describe();
    this.#showProblem();
  }

  /** @param {Problem} problem Its parameter is a path in a search's body. */
  reject({ parameter, message }) {
    const problem = { parameter: parameter?.replace(/^design\.|(?<=^target)\..*/, ""), message };
    if (!this.#showProblem(problem)) byId("need-problem").textContent = message;
  }

  /** @param {{ parameter?: string, message: string }} [problem] */
  #showProblem(problem) {
    byId("need-problem").textContent = "";
    const amount = this.#amount.element.hidden ? [] : [this.#amount];
    this.#amount.complain("");
    return blame([...this.#plainFields(), ...amount], problem);
  }

  /** The fields that each hold one parameter of the need. */
  #plainFields() {
    return [this.#function, ...this.#formats, this.#minimize, ...this.#limits];
  }

  #chosen() {
    return /** @type {Kind} */ (this.#kind.value);
  }

  #describe() {
    const [{ meaning, amount }, [input, output]] = [KINDS[this.#chosen()], this.#formats];
    byId("accuracy-note").textContent = meaning;
    this.#amount.element.hidden = !amount;
    output.control.setAttribute("placeholder", `${input.value || USUAL.format}, like the input`);
  }
}
