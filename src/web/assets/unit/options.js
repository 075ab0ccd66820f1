// The options of the RTL and of the files. The link holds those that are not at their default.

/** @import { Problem } from "../api.js" */
/** @import { Catalog } from "../types.js" */
import { byId } from "../dom.js";
import { Field, blame } from "../field.js";
import { unitName } from "../function.js";
import { OPTIONS, amended, chosenOptions, link, linkedDesign, linkedOptions, record } from "../link.js";
import { DEVICE_DEFAULTS, RTL_DEFAULTS } from "../settings.js";

/** What it means to leave out an option that has no default value. @type {Record<string, string>} */
const BLANKS = { device: "none", rom_style: "the tool’s choice", latency: "the pipeline’s own" };

/**
 * @param {URLSearchParams} options Those that are set.
 * @returns {Record<string, string>}
 */
function defaults(options) {
  const pipeline = options.get("normalizer") === "serial" ? "shared" : RTL_DEFAULTS.pipeline;
  const handshake = (options.get("pipeline") ?? pipeline) === "shared" ? "ready" : RTL_DEFAULTS.interface;
  const reset = options.get("interface") === "axis" ? "sync_n" : RTL_DEFAULTS.reset;
  const own = { pipeline, interface: handshake, reset, byte_order: "little", module_name: unitName(linkedDesign()) };
  return { ...RTL_DEFAULTS, ...DEVICE_DEFAULTS[options.get("device") ?? ""], ...own };
}

export class Options {
  #fields;
  /** The value that each option had at the last `load`, set or not. @type {Map<string, string>} */
  #values = new Map();

  /**
   * @param {Catalog} catalog
   * @param {() => void} onchange Called once the link has the change.
   */
  constructor(catalog, onchange) {
    this.#fields = OPTIONS.map((name) => {
      const { description, schema } = catalog.setting("/v1/files/{name}", name);
      const choices = schema.type === "boolean" ? ["false", "true"] : schema.enum;
      const field = new Field(name, { description, choices, blank: BLANKS[name] });
      field.control.onfocus = () => (byId("option-hint").textContent = description);
      field.control.oninput = () => {
        const options = linkedOptions();
        const isPrefixTied = name === "module_name" && options.get("file_prefix") === options.get(name);
        if (field.value && field.value !== defaults(options)[name]) options.set(name, field.value);
        else options.delete(name);
        // The files take the module's name until the user gives them another, so that two units never share one.
        if (isPrefixTied && options.has(name)) options.set("file_prefix", field.value);
        else if (isPrefixTied) options.delete("file_prefix");
        const chosen = String(chosenOptions().filter((other) => other !== name));
        record(link(linkedDesign(), amended({ chosen }), options));
        for (const { notice } of this.#fields) notice.textContent = "";
        this.load(field);
        onchange();
      };
      // The need's form has a field of its own for the device.
      if (name === "device") field.element.dataset.views = "design";
      return field;
    });
    byId("option-hint").before(...this.#fields.map((field) => field.element));
    byId("options").toggleAttribute("open", matchMedia("(min-width: 56rem)").matches);
  }

  /**
   * Shows the options in the link. Each one that changes gets a notice, unless the user has just changed it.
   * @param {Field} [edited] The one that the user has changed. Its text is left alone.
   */
  load(edited) {
    const options = linkedOptions();
    for (const field of this.#fields) {
      const usual = defaults(options)[field.name] ?? "";
      const [isList, blank] = [field.control instanceof HTMLSelectElement, usual || (BLANKS[field.name] ?? "none")];
      const [value, before] = [options.get(field.name) ?? blank, this.#values.get(field.name)];
      this.#values.set(field.name, value);
      if (!isList) field.control.setAttribute("placeholder", blank);
      if (field === edited) continue;
      field.value = options.get(field.name) ?? (isList ? usual : "");
      const cause = chosenOptions().includes(field.name) ? "as the search chose" : "to go with the unit that is shown";
      const reason = edited ? `to go with the new ${edited.name}` : cause;
      if (before !== undefined && before !== value) field.notice.textContent = `This changed to ${value}, ${reason}.`;
    }
    byId("option-count").textContent = options.size ? `${options.size} set` : "";
    blame(this.#fields);
  }

  /**
   * @param {Problem} problem
   * @returns {boolean} Whether it is an option's.
   */
  explain(problem) {
    return blame(this.#fields, problem);
  }
}
