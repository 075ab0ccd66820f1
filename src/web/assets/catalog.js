// What the service offers. The page's forms are built from it, and keep no list of their own.

/** @import { Catalog, Parameter, Setting } from "./types.js" */
import { get } from "./api.js";

/** @returns {Promise<Catalog>} */
export async function loadCatalog() {
  const paths = ["v1/presets", "v1/parameters", "openapi.json", "assets/paper.json"];
  const [{ presets }, { parameters }, openapi, paper] = await Promise.all(paths.map((path) => get(path)));
  /** @type {Catalog["setting"]} */
  const setting = (path, name) =>
    Object.values(openapi.paths[path])[0].parameters.find((/** @type {Setting} */ entry) => entry.name === name);
  return { presets, parameters, setting, paper };
}

/**
 * The values of a parameter that is not a number or a format.
 * @param {Parameter} parameter
 */
export function choices({ domain }) {
  if (domain.type === "flag") return ["false", "true"];
  return domain.type === "choice" && !domain.pattern ? domain.values : undefined;
}

/**
 * For a format: one name of each kind, beside the standard ones.
 * @param {Parameter} parameter
 */
export function hints({ domain }) {
  return domain.type === "choice" && domain.pattern ? [...domain.values, "e7m16", "u16.16", "s4.10"] : undefined;
}
