// A labelled control, with a place beside it for what is wrong with its value.

import { el } from "./dom.js";
import { withLabels } from "./wording.js";

let made = 0;

export class Field {
  /**
   * @param {string} name
   * @param {object} options
   * @param {string} [options.label]
   * @param {string} [options.description]
   * @param {(string | [value: string, text: string])[]} [options.choices] With these it is a list.
   * @param {string[]} [options.hints] Values to offer, where others can be typed.
   * @param {string} [options.blank] What no value means.
   * @param {string} [options.value]
   */
  constructor(name, { label = name, description = "", choices, hints, blank, value }) {
    const id = `field-${made++}`;
    const options = (choices ?? []).map((it) => (typeof it === "string" ? new Option(it) : new Option(it[1], it[0])));
    if (blank) options.unshift(new Option(blank, ""));
    this.name = name;
    this.label = label;
    this.control = choices
      ? el("select", { id, name }, ...options)
      : el("input", { id, name, placeholder: blank ?? "", autocomplete: "off", spellcheck: false });
    this.problem = el("p", { id: `${id}-problem`, className: "problem", role: "alert" });
    /** Says why the value has changed, if the user did not change it. */
    this.notice = el("p", { className: "notice", role: "status" });
    this.control.setAttribute("aria-describedby", this.problem.id);
    this.control.title = description;
    const caption = el("label", { htmlFor: id, title: description }, label);
    this.element = el("div", { className: "field" }, caption, this.control, this.problem, this.notice);
    if (hints) {
      this.element.append(el("datalist", { id: `${id}-hints` }, ...hints.map((hint) => new Option(hint))));
      this.control.setAttribute("list", `${id}-hints`);
    }
    if (value) this.value = value;
  }

  get value() {
    return this.control.value.trim();
  }

  /** A list shows even a value that is not among its choices, as a URL may hold one. */
  set value(value) {
    this.control.querySelector(".stray")?.remove();
    this.control.value = value;
    if (this.control instanceof HTMLSelectElement && this.control.value !== value) {
      this.control.append(el("option", { className: "stray", value, selected: true }, value));
    }
  }

  /** @param {string} message Empty if all is well. */
  complain(message) {
    this.problem.textContent = message;
    this.control.ariaInvalid = message ? "true" : null;
    if (message) this.element.closest("details")?.toggleAttribute("open", true);
  }
}

/**
 * Shows a problem beside the field that it names, in the labels of the `fields`, and clears the others.
 * @param {Field[]} fields
 * @param {{ parameter?: string, message: string }} [problem]
 * @returns {boolean} Whether one of them has it.
 */
export function blame(fields, problem) {
  const culprit = fields.find(({ name }) => name === problem?.parameter);
  for (const field of fields) field.complain(field === culprit ? withLabels(problem?.message ?? "", fields) : "");
  return Boolean(culprit);
}

/**
 * The fields that have a value, by name.
 * @param {Field[]} fields
 */
export function filledIn(fields) {
  return new URLSearchParams(fields.filter(({ value }) => value).map(({ name, value }) => [name, value]));
}

/**
 * Converts text to a number if it is one. Other text is sent unchanged, so that the service reports the error.
 * @param {string} text
 */
export function scalar(text) {
  return text && Number.isFinite(Number(text)) ? Number(text) : text;
}
