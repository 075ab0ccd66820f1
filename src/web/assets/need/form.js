// The need's form: a function, two formats, an accuracy, a device, a rate, and limits.

/** @import { Kind } from "../target.js" */
/** @import { Catalog } from "../types.js" */
import { hints } from "../catalog.js";
import { byId } from "../dom.js";
import { Field, filledIn } from "../field.js";
import { FORMULAS, USUAL_FUNCTION } from "../function.js";
import { KINDS, spell, split } from "../target.js";
import { withLabels } from "../wording.js";

/** The need that the page opens on. */
export const USUAL = { format: "f32", target: "faithful" };

/** What the form calls each parameter of a need. */
const LABEL_OF = {
  function: "Function",
  format: "Input format",
  output_format: "Output format",
  target: "Accuracy",
  device: "Device",
  max_interval: "Clocks per result",
  minimize: "What to save",
  range: "Input range",
  outside: "Inputs out of range",
  saturation: "Saturated results",
  monotonic: "Monotonic results",
  max_dsp_blocks: "Most DSP blocks",
  max_luts: "Most LUTs",
  max_flip_flops: "Most flip-flops",
  max_block_rams: "Most block RAMs",
  max_latency: "Longest latency",
};
export const LABELS = Object.entries(LABEL_OF).map(([name, label]) => ({ name, label }));

/** @type {[string, string][]} */
const SAVINGS = [["area", "Logic"], ["dsp_blocks", "DSP blocks"], ["resources", "All resources of the device"]];
/** @type {Record<string, string>} */
const DEVICES = {
  ice40: "Lattice iCE40 UltraPlus",
  ecp5: "Lattice ECP5",
  gowin: "Gowin GW2A",
  xilinx7: "AMD 7 series",
  ultrascale: "AMD UltraScale",
  cyclone5: "Altera Cyclone V",
  asic: "ASIC standard cells",
};

/**
 * @param {keyof typeof LABEL_OF} name
 * @param {ConstructorParameters<typeof Field>[1]} options
 */
function field(name, options) {
  return new Field(name, { label: LABEL_OF[name], ...options });
}

export class NeedForm {
  #function = field("function", {
    choices: Object.entries(FORMULAS).map(([name, formula]) => [name === USUAL_FUNCTION ? "" : name, formula]),
  });
  #formats;
  #kind = field("target", { choices: Object.entries(KINDS).map(([kind, { label }]) => [kind, label]) });
  #amount = new Field("target", { label: "How many" });
  #device;
  #rate = field("max_interval", { blank: "usually 1" });
  #limits = [
    field("range", { blank: "all; or [0.25,16)" }),
    field("outside", { choices: [["any", "may get any result"]], blank: "are computed" }),
    field("saturation", { choices: ["refuse", "allow"], blank: "allow, unless all are" }),
    field("monotonic", { choices: [["true", "required"]], blank: "not required" }),
    field("max_dsp_blocks", { blank: "no limit" }),
    field("max_luts", { blank: "no limit" }),
    field("max_flip_flops", { blank: "no limit" }),
    field("max_block_rams", { blank: "no limit" }),
    field("max_latency", { blank: "no limit; or clocks" }),
    field("minimize", { choices: SAVINGS, blank: "The device, or else logic" }),
  ];

  /**
   * @param {Catalog} catalog
   * @param {(need: URLSearchParams) => void} onsubmit
   */
  constructor(catalog, onsubmit) {
    const format = catalog.parameters.find(({ name }) => name === "format");
    const names = format && hints(format);
    this.#formats = [field("format", { hints: names, blank: USUAL.format }), field("output_format", { hints: names })];
    const devices = catalog.setting("/v1/design", "device").schema.enum ?? [];
    this.#device = field("device", { choices: devices.map((name) => [name, DEVICES[name] ?? name]), blank: "Not chosen" });
    byId("format-note").before(this.#function.element, ...this.#formats.map((it) => it.element));
    byId("accuracy-note").before(this.#kind.element, this.#amount.element);
    byId("rate-note").before(this.#device.element, this.#rate.element);
    byId("limits").append(...this.#limits.map((it) => it.element));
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
    byId("need-problem").textContent = "";
    for (const field of [...this.#plainFields(), this.#kind, this.#amount]) field.complain("");
  }

  /** @param {{ parameter?: string, message: string }} problem */
  reject({ parameter, message }) {
    const accuracy = this.#amount.element.hidden ? this.#kind : this.#amount;
    const culprit = [...this.#plainFields(), accuracy].find(({ name }) => name === parameter);
    // The service spells the amount with its unit, and lists the other kinds of accuracy too.
    const isAmount = culprit === this.#amount && message.startsWith("target is");
    const text = isAmount ? `"${this.#amount.value}" is not ${KINDS[this.#chosen()].allowed}.` : withLabels(message, LABELS);
    if (culprit) culprit.complain(text);
    else byId("need-problem").textContent = text;
  }

  /** The fields that each hold one parameter of the need. */
  #plainFields() {
    return [this.#function, ...this.#formats, this.#device, this.#rate, ...this.#limits];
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
