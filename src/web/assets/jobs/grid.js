// An editor for a grid: some parameters, each with a value, a list or a range.

/** @import { Catalog } from "../types.js" */
import { choices, hints } from "../catalog.js";
import { button, el } from "../dom.js";
import { Field, scalar } from "../field.js";

/** @param {string} text Such as `3`, `2, 4, 8` or `10..12`. */
function axis(text) {
  const range = /^(\d+)\s*\.\.\s*(\d+)$/.exec(text);
  if (range) return { from: Number(range[1]), to: Number(range[2]) };
  const values = text.split(/[\s,]+/).filter(Boolean).map(scalar);
  return values.length === 1 ? values[0] : values;
}

export class GridEditor {
  /** A field for every parameter. The fields of parameters that are not in the grid are hidden. */
  fields;

  /**
   * @param {Catalog} catalog
   * @param {string} path The grid's name in the request.
   * @param {Record<string, string>} start
   */
  constructor(catalog, path, start) {
    const adder = el("select", { ariaLabel: "Add a parameter" }, new Option("Add a parameter…", ""));
    const rows = catalog.parameters.map((parameter) => {
      const { name, description, domain } = parameter;
      const blank = "min" in domain ? `${domain.min}..${domain.max}` : (choices(parameter) ?? hints(parameter))?.join(", ");
      const field = new Field(`${path}.${name}`, { label: name, description, blank, value: start[name] });
      const option = new Option(name);
      const remove = () => {
        field.value = "";
        field.element.hidden = true;
        field.element.dispatchEvent(new Event("input", { bubbles: true }));
        adder.focus();
      };
      field.element.hidden = !(name in start);
      field.control.after(button("×", remove, { className: "icon", ariaLabel: `Remove ${name}`, title: "Remove" }));
      adder.append(option);
      return { field, option };
    });
    // A button, since arrow keys in a closed list would otherwise add each parameter that they pass.
    const add = button("Add", () => {
      const field = rows.find(({ option }) => option.selected)?.field;
      if (field) field.element.hidden = false;
      adder.value = "";
      (field?.control ?? adder).focus();
    });
    this.fields = rows.map(({ field }) => field);
    const help = el("p", { className: "note" }, "Give a value, a list (2, 4, 8) or a range (10..12).");
    const adding = el("div", { className: "row" }, adder, add);
    this.element = el("div", {}, ...this.fields.map((field) => field.element), adding, help);
  }

  value() {
    const given = this.fields.filter((field) => field.value);
    return Object.fromEntries(given.map((field) => [field.name.split(".")[1], axis(field.value)]));
  }
}
