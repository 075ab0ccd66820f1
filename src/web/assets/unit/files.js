// A design's downloads.

/** @import { Problem } from "../api.js" */
/** @import { Catalog } from "../types.js" */
import { withQuery } from "../api.js";
import { byId } from "../dom.js";
import { Downloads } from "../download.js";
import { USUAL_FUNCTION, unitName } from "../function.js";
import { OPTIONS, linkedDesign, linkedOptions, only, withOptions, without } from "../link.js";
import { RTL_OPTIONS, UNIT_NAMES } from "../settings.js";

const RTL = ["bundle.zip", "rsqrt.v", "rsqrt.vhd"];
const MODELS = ["rsqrt.h", "rsqrt.py"];
const PICTURES = ["accuracy.svg", "unit.svg"];

/** The options that shape each file, beside `file_prefix`. @type {Record<string, string[]>} */
const OPTIONS_OF = Object.fromEntries([
  ...[...RTL, "unit.svg"].map((name) => [name, name === "bundle.zip" ? OPTIONS : RTL_OPTIONS]),
  ...MODELS.map((name) => [name, ["module_name"]]),
  ...["rom.bin", "rom.ihex"].map((name) => [name, ["byte_order"]]),
]);
/** The files that state the range. */
const JUDGED = [...RTL, ...MODELS, "accuracy.svg"];

/** @type {Record<string, string>} */
const PURPOSES = {
  "bundle.zip": "RTL, test benches, models and any ROM",
  "rsqrt.v": "Verilog",
  "rsqrt.vhd": "VHDL",
  "rsqrt.h": "C and C++ model",
  "rsqrt.py": "Python model",
  "rom.bin": "raw binary",
  "rom.hex": "Quartus HEX",
  "rom.ihex": "Intel HEX, by byte",
  "rom.mif": "Intel/Altera",
  "rom.mem": "$readmemh",
  "rom.memb": "$readmemb",
  "rom.coe": "Xilinx",
  "rom.lattice.mem": "Lattice",
  "rom.mi": "Gowin",
  "rom.dec": "decimal",
  "rom.even.mem": "even addresses",
  "rom.odd.mem": "odd addresses",
  "accuracy.svg": "the plot",
  "unit.svg": "the drawing",
};

/**
 * @param {string} name
 * @param {URLSearchParams} design With its range.
 */
export function pathOf(name, design) {
  const inputs = JUDGED.includes(name) ? design : without(design, ["range"]);
  const query = withOptions(inputs, only(linkedOptions(), ["file_prefix", ...(OPTIONS_OF[name] ?? [])]));
  return withQuery(PICTURES.includes(name) ? `v1/${name}` : `v1/files/${name}`, query);
}

/**
 * The name under `file_prefix`, or else that of the design's function. The RTL loads a ROM by it.
 * @param {string} usual
 */
function nameOf(usual) {
  const given = linkedOptions().get("file_prefix");
  const prefix = given && given !== UNIT_NAMES[USUAL_FUNCTION] ? given : unitName(linkedDesign());
  if (prefix === UNIT_NAMES[USUAL_FUNCTION]) return usual;
  return usual.startsWith("rsqrt") ? prefix + usual.slice("rsqrt".length) : `${prefix}_${usual}`;
}

export class Files {
  #design = new URLSearchParams();
  #hasRom = true;
  #lists;

  /**
   * @param {Catalog} catalog
   * @param {(problem: Problem) => boolean} explain Returns whether it has shown the problem.
   */
  constructor(catalog, explain) {
    // The service also takes each name as a unit of another function has it.
    const isAlias = (/** @type {string} */ name) =>
      Object.entries(UNIT_NAMES).some(([key, prefix]) => key !== USUAL_FUNCTION && name.startsWith(prefix));
    const served = (catalog.setting("/v1/files/{name}", "name").schema.enum ?? []).filter((name) => !isAlias(name));
    const names = new Set([...RTL, ...MODELS, ...served, ...PICTURES]);
    const files = [...names].map((name) => ({ name, purpose: () => PURPOSES[name] ?? "" }));
    this.#lists = Object.entries({ bundle: files.slice(0, 1), files: files.slice(1) }).map(([id, some]) => {
      const list = new Downloads(some, (name) => pathOf(name, this.#design), nameOf);
      list.explain = explain;
      byId(id).append(list.element);
      return list;
    });
  }

  /**
   * @param {URLSearchParams | null} design A valid one, if there is one.
   * @param {boolean} [hasRom] By default as it was, so that the list holds still while a design is awaited.
   */
  offer(design, hasRom = this.#hasRom) {
    this.#hasRom = hasRom;
    this.#design = design ?? new URLSearchParams();
    for (const list of this.#lists) list.refresh(design !== null, (name) => hasRom || !name.startsWith("rom."));
  }
}
