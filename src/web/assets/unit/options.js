// The options of the RTL and of the files. The link holds those that are not at their default.

/** @import { Problem } from "../api.js" */
/** @import { Catalog } from "../types.js" */
import { byId } from "../dom.js";
import { Field, blame } from "../field.js";
import { unitName } from "../function.js";
import { OPTIONS, link, linkedDesign, linkedOptions } from "../link.js";
import { DEVICE_DEFAULTS, RTL_DEFAULTS } from "../settings.js";

/** What it means to leave out an option that has no default value. @type {Record<string, string>} */
const BLANKS = { device: "none", rom_style: "the tool’s choice", latency: "the pipeline’s own" };

/**
 * @param {URLSearchParams} [options] Those that are set.
 * @returns {Record<string, string>}
 */
export function defaults(options = new URLSearchParams()) {
  const pipeline = options.get("normalizer") === "serial" ? "shared" : RTL_DEFAULTS.pipeline;
  const handshake = (options.get("pipeline") ?? pipeline) === "shared" ? "ready" : RTL_DEFAULTS.interface;
  const reset = options.get("interface") === "axis" ? "sync_n" : RTL_DEFAULTS.reset;
  const own = { pipeline, interface: handshake, reset, byte_order: "little", module_name: unitName(linkedDesign()) };
  return { ...RTL_DEFAULTS, ...DEVICE_DEFAULTS[options.get("device") ?? ""], ...own };
}

export class Options {
  #fields;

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
        history.replaceState(null, "", link(linkedDesign(), location.hash, options));
        this.load(field);
        onchange();
      };
      return field;
    });
    byId("option-hint").before(...this.#fields.map((field) => field.element));
    byId("options").toggleAttribute("open", matchMedia("(min-width: 56rem)").matches);
  }

  /** @param {Field} [typingIn] Its text is left alone. */
  load(typingIn) {
    const options = linkedOptions();
    for (const field of this.#fields) {
      const usual = defaults(options)[field.name] ?? "";
      const isList = field.control instanceof HTMLSelectElement;
      if (!isList) field.control.setAttribute("placeholder", usual || (BLANKS[field.name] ?? "none"));
      if (field !== typingIn) field.value = options.get(field.name) ?? (isList ? usual : "");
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
