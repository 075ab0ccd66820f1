// The design's form. Its query holds a preset and what the user has set; other fields show what follows.

/** @import { Problem } from "../api.js" */
/** @import { Catalog, Design, Parameter } from "../types.js" */
import { choices, hints } from "../catalog.js";
import { button, byId, el } from "../dom.js";
import { Field, blame } from "../field.js";
import { USUAL_FUNCTION, functionOf } from "../function.js";
import { DEMANDS, join, linkedNeed, only } from "../link.js";
import { listed } from "../wording.js";
import { stepByArrows } from "./step.js";

/** The errors that a search for a design with the same formats would avoid. */
const MISFITS = ["impossible_design", "invalid_parameter", "missing_parameter"];

export class DesignForm {
  #query = new URLSearchParams();
  /** The last design that was valid. @type {Design} */
  #design = {};
  /** The field that the user is typing in. Its text is not overwritten, even if it is empty. @type {Field | null} */
  #typingIn = null;
  #hasNewFormat = false;
  #catalog;
  #onchange;
  #find;
  #preset;
  #fields;
  #range;

  /**
   * @param {Catalog} catalog
   * @param {(query: URLSearchParams, isFreshStart: boolean) => void} onchange
   * @param {(need: URLSearchParams) => void} find
   */
  constructor(catalog, onchange, find) {
    this.#find = find;
    this.#catalog = catalog;
    this.#onchange = onchange;
    this.#preset = new Field("preset", { choices: catalog.presets.map(({ name }) => name), blank: "none" });
    this.#preset.control.onchange = () => this.#startFrom(this.#preset.value);
    byId("preset").append(this.#preset.element);
    this.#fields = catalog.parameters.map((parameter) => this.#addField(parameter));
    const { description } = catalog.setting("/v1/accuracy", "range");
    this.#range = new Field("range", { description, blank: "every input" });
    this.#range.control.oninput = () => this.#set("range", this.#range.value);
    this.#range.control.onfocus = () => (byId("hint").textContent = description);
    byId("parameters").append(this.#range.element);
    byId("parameters").toggleAttribute("open", matchMedia("(min-width: 56rem)").matches);
    byId("design-form").onsubmit = (event) => event.preventDefault();
  }

  /** @param {Parameter} parameter */
  #addField(parameter) {
    const { name, description, domain } = parameter;
    const field = new Field(name, { description, choices: choices(parameter), hints: hints(parameter) });
    const { control } = field;
    control.oninput = () => {
      this.#typingIn = field;
      this.#set(name, field.value);
    };
    control.onfocus = () => (byId("hint").textContent = description);
    control.onblur = () => {
      this.#typingIn = null;
      this.#fill();
    };
    if ("min" in domain) stepByArrows(field, domain);
    const undo = () => {
      this.#typingIn = null;
      this.#set(name, "");
      control.focus();
    };
    const reset = button("×", undo, { className: "icon", ariaLabel: `Reset ${name}`, title: "Reset" });
    control.after(reset);
    byId("parameters").append(field.element);
    return { parameter, field, reset };
  }

  /** @param {URLSearchParams} query */
  load(query) {
    this.#query = new URLSearchParams(query);
    const preset = this.#catalog.presets.find(({ name }) => name === query.get("preset")?.trim().toLowerCase());
    this.#design = preset?.design ?? {};
    this.#preset.value = preset?.name ?? query.get("preset") ?? "";
    this.#range.value = query.get("range") ?? "";
    byId("dropped").textContent = "";
    byId("purpose").textContent = preset?.purpose ?? "";
    [this.#typingIn, this.#hasNewFormat] = [null, false];
    this.#fill();
  }

  /** @param {Design} design The query, resolved by the service. */
  accept(design) {
    this.#design = design;
    this.#showProblem();
    this.#fill();
    if (this.#hasNewFormat) this.#offerSearch("The other parameters were not chosen for this format and function.");
  }

  /** @param {Problem} problem */
  reject(problem) {
    const { parameter, message, code = "" } = problem;
    if (!this.#showProblem(problem)) {
      byId("design-problem").append(message, " ");
      if (parameter && this.#query.has(parameter)) {
        byId("design-problem").append(button("Remove it", () => this.#set(parameter, "")));
      }
    }
    if (MISFITS.includes(code)) this.#offerSearch("These parameters make no unit. Mend them, or:", parameter);
  }

  /**
   * @param {string} reason
   * @param {string} [culprit] A parameter that the search had better not keep.
   */
  #offerSearch(reason, culprit) {
    const kept = only(this.#query, ["output_format", "range"].filter((name) => name !== culprit));
    const need = join(kept, only(linkedNeed(), DEMANDS));
    if (this.#query.has("function")) need.set("function", functionOf(this.#query));
    need.set("format", this.#format());
    const isFaithful = (need.get("target") ?? "faithful") === "faithful";
    const text = isFaithful ? `Find a faithful ${this.#format()} unit` : `Find a unit in ${this.#format()} for your need`;
    const find = button(text, () => this.#find(need), { className: "primary" });
    byId("way-on").append(el("p", {}, reason), find);
  }

  /**
   * @param {Problem} [problem]
   * @returns {boolean} Whether a field has it.
   */
  #showProblem(problem) {
    byId("design-problem").textContent = byId("way-on").textContent = "";
    return blame([this.#preset, this.#range, ...this.#fields.map(({ field }) => field)], problem);
  }

  #format() {
    return this.#query.get("format") ?? String(this.#design.format ?? "f32");
  }

  /** The method that the query asks for, by either parameter. Null if it has neither. */
  #askedMethod() {
    const normalize = this.#query.get("normalize");
    return this.#query.get("method") ?? (normalize && (normalize === "false" ? "direct" : "newton"));
  }

  #usualMethod() {
    return functionOf(this.#query) === USUAL_FUNCTION ? "newton" : "polynomial";
  }

  /**
   * A method that the service doesn't know lacks nothing, so that a slip in a URL hides no field.
   * @param {string} method
   * @param {Parameter} parameter
   */
  #lacks(method, { methods }) {
    return !methods.includes(method) && this.#catalog.parameters.some((other) => other.methods.includes(method));
  }

  #fill() {
    const isQuadratic = (this.#query.get("interpolation") ?? this.#design.interpolation) === "quadratic";
    const method = this.#askedMethod() ?? String(this.#design.method ?? this.#usualMethod());
    for (const { parameter, field, reset } of this.#fields) {
      const given = this.#query.get(field.name);
      const value = given ?? String(this.#design[field.name] ?? parameter.default ?? "");
      if (field !== this.#typingIn && field.value !== value) field.value = value;
      field.control.setAttribute("placeholder", given === null ? value || this.#implied(parameter) : "");
      const isIdle = (parameter.quadratic_only && !isQuadratic) || this.#lacks(method, parameter);
      field.element.hidden = isIdle && given === null;
      reset.hidden = given === null;
    }
    const set = this.#fields.filter(({ reset }) => !reset.hidden).length;
    byId("set-count").textContent = set ? `${set} set` : "";
  }

  /**
   * The value of a parameter when neither the query nor the service's answer has it.
   * @param {Parameter} parameter
   */
  #implied({ name, required }) {
    if (name === "output_format") return this.#format();
    if (name === "input_range") return "every input";
    return required ? "" : name === "core_bits" ? "the format’s" : "automatic";
  }

  /**
   * @param {string} name
   * @param {string} value Empty to leave it to the preset or the default.
   */
  #set(name, value) {
    if (value) this.#query.set(name, value);
    else this.#query.delete(name);
    this.#hasNewFormat ||= (name.endsWith("format") || name === "function") && !this.#query.has("target");
    const before = [...this.#query.keys()];
    // These two say the same thing, so the one that was set last replaces the other.
    const synonym = { method: "normalize", normalize: "method" }[name];
    if (synonym) this.#query.delete(synonym);
    for (const { parameter } of this.#fields) {
      if (parameter.quadratic_only && name === "interpolation" && value !== "quadratic") this.#query.delete(parameter.name);
      if (synonym && this.#lacks(this.#askedMethod() ?? this.#usualMethod(), parameter)) this.#query.delete(parameter.name);
    }
    const dropped = before.filter((other) => other !== name && !this.#query.has(other));
    const notice = `The new ${name} has no use for ${listed(dropped)}, which the page has removed.`;
    byId("dropped").textContent = dropped.length ? notice : "";
    this.#fill();
    this.#onchange(new URLSearchParams(this.#query), false);
  }

  /** @param {string} preset Empty to spell out the present design instead. */
  #startFrom(preset) {
    const notable = this.#fields.filter(({ parameter, field }) => {
      return !field.element.hidden && field.value && field.value !== String(parameter.default);
    });
    const query = new URLSearchParams(preset ? { preset } : notable.map(({ field }) => [field.name, field.value]));
    if (!preset && this.#range.value) query.set("range", this.#range.value);
    this.load(query);
    this.#onchange(query, true);
  }
}
