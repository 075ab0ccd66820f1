// The ROM file's view: identifies a file, checks it against a design, and converts it.

/** @import { Catalog } from "../types.js" */
import { Problem, post, request, withQuery } from "../api.js";
import { byId, el } from "../dom.js";
import { saveAs } from "../download.js";
import { Field, blame, filledIn } from "../field.js";
import { OPTIONS, fragment, join, linkedDesign, only, without } from "../link.js";
import { whenBack } from "../outage.js";
import { countsResources } from "../resources.js";
import { HARDWARE, TIMING } from "../settings.js";
import { Latest, TYPING_PAUSE, attempt, pause } from "../task.js";
import { findings } from "./findings.js";

/** The service takes no larger file. */
const MOST_MIB = 256;
/** The options for reading, and what each is when it is not given. */
const READING = {
  from: "by content",
  width: "the file’s",
  byte_order: "little",
  fill: "none",
  offset: "0",
  name: "the only table",
};

export class RomView {
  #latest = new Latest();
  /** A copy of the file, as a browser refuses to send a file that has changed on disk. @type {File | undefined} */
  #file;
  /** How the last check read the file, unless that check failed or was stopped. @type {Promise<string | void>} */
  #understood = Promise.resolve();
  #design = new Field("design", { label: "Design", blank: "none: identify it" });
  #reading;
  #writing;

  /** @param {Catalog} catalog */
  constructor(catalog) {
    /** @type {(name: string, blank?: string, label?: string) => Field} */
    const setting = (name, blank, label) => {
      const { description, schema } = catalog.setting("/v1/convert", name);
      const choices = schema.enum?.filter((choice) => choice !== blank && !choice.startsWith("rom."));
      return new Field(name, { label, description, blank, choices });
    };
    this.#reading = Object.entries(READING).map(([name, blank]) => setting(name, blank));
    this.#writing = [setting("to", undefined, "Convert to"), setting("to_byte_order", "as it is read", "Byte order")];
    byId("reading").append(...this.#reading.map((field) => field.element));
    byId("design-note").before(this.#design.element);
    byId("convert-form").prepend(...this.#writing.map((field) => field.element));
    this.#writing[0].value = "mif";
    byId("rom-form").oninput = (event) => event.target === byId("rom-file") || this.#check(TYPING_PAUSE);
    byId("rom-form").onsubmit = (event) => event.preventDefault();
    byId("use-design").onclick = () => {
      this.#design.value = location.search.slice(1);
      this.#check(0);
    };
    byId("stop-check").onclick = () => this.#clear("Stopped.");
    byId("convert-form").onsubmit = (event) => {
      event.preventDefault();
      this.#convert();
    };
    this.#acceptFiles();
  }

  show() {
    byId("use-design").hidden = !linkedDesign().size;
  }

  /** Keeps the file and its findings, in case the user returns to this view. */
  hide() {}

  /** Accepts a file from the picker, or one that is dropped on any view. */
  #acceptFiles() {
    const picker = /** @type {HTMLInputElement} */ (byId("rom-file"));
    picker.onchange = async () => {
      await this.#open([...(picker.files ?? [])]);
      picker.value = ""; // So that the same file can be chosen again.
    };
    const hasFiles = (/** @type {DragEvent} */ event) => event.dataTransfer?.types.includes("Files");
    addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
    addEventListener("drop", (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      location.hash = fragment("rom");
      this.#open([...(event.dataTransfer?.files ?? [])]);
    });
  }

  /** @param {File[]} files */
  async #open([file, ...others]) {
    if (!file) return;
    const signal = this.#clear("");
    if (this.#file && file.name !== this.#file.name) for (const field of this.#reading) field.value = "";
    this.#file = undefined;
    byId("rom-name").textContent = file.name;
    byId("convert-form").inert = true;
    const read = async () => {
      if (others.length) throw new Problem("Drop one file at a time.", 0);
      if (file.size > MOST_MIB * 2 ** 20) throw new Problem(`The file is larger than ${MOST_MIB} MiB.`, 0);
      const bytes = await file.arrayBuffer();
      signal.throwIfAborted();
      this.#file = new File([bytes], file.name);
      byId("convert-form").inert = false;
      this.#check(0);
    };
    await attempt(read, byId("rom-problem"));
  }

  /**
   * Stops what is under way.
   * @param {string} text To stand in place of the findings.
   */
  #clear(text) {
    byId("findings").textContent = text;
    byId("rom-problem").textContent = byId("converted").textContent = "";
    byId("checking").hidden = true;
    this.#understood = Promise.resolve();
    blame([...this.#reading, ...this.#writing]);
    return this.#latest.next();
  }

  /** @param {number} delay */
  async #check(delay) {
    if (!this.#file) return;
    const signal = this.#clear("");
    const query = checkQuery(this.#design.value, this.#file.name, filledIn(this.#reading));
    const check = async () => {
      await pause(delay, signal);
      byId("checking").hidden = false;
      const report = await post(withQuery("v1/check", query), this.#file, signal);
      byId("findings").replaceChildren(...findings(report));
      return report.reading;
    };
    const checked = check();
    this.#understood = checked.catch(() => {});
    await attempt(() => checked, (problem) => {
      whenBack(problem, () => this.#check(0), signal);
      if (!blame(this.#reading, problem)) byId("rom-problem").textContent = problem.message;
      else byId("findings").textContent = "The file can’t be read yet: see the option that is marked.";
    });
    if (!signal.aborted) byId("checking").hidden = true;
  }

  async #convert() {
    const [file, fields, notes] = [this.#file, [...this.#reading, ...this.#writing], byId("converted")];
    if (!file) return;
    blame(fields);
    const convert = async () => {
      // A check can learn how to read a file from the formula of its words, and a conversion cannot.
      const reading = new URLSearchParams((await this.#understood) ?? filledIn(this.#reading));
      const answer = await request(withQuery("v1/convert", join(reading, filledIn(this.#writing))), { method: "POST", body: file });
      const name = `${file.name.replace(/(\.lattice)?\.[^.]*$/, "") || "rom"}.${this.#writing[0].value}`;
      saveAs(name, await answer.blob());
      const [depth, width, warning] = ["Depth", "Width", "Warning"].map((part) => answer.headers.get(`Rom-${part}`));
      const order = reading.has("byte_order") ? `, read as ${reading.get("byte_order")}-endian` : "";
      const saved = el("p", {}, `Saved ${name}: ${depth} words of ${width} bits${order}.`);
      notes.replaceChildren(saved, el("p", { className: "warning" }, warning ?? ""));
    };
    notes.textContent = "";
    await attempt(convert, (problem) => {
      if (!blame(fields, problem)) notes.replaceChildren(el("p", { className: "problem" }, problem.message));
    });
  }
}

/**
 * The query of a check. Of the options in `design`, it keeps only timing for a target, and `byte_order` for bin or ihex.
 * @param {string} design A preset's name, a query, a whole link, or nothing.
 * @param {string} name The file's.
 * @param {URLSearchParams} reading
 */
function checkQuery(design, name, reading) {
  const text = design.replace(/^.*?\?|#.*/g, "");
  const given = new URLSearchParams(text && !text.includes("=") ? { preset: text } : text);
  const isBytes = /\.(bin|ihex)$/i.test(name) && !reading.has("byte_order");
  const counted = given.has("device") || countsResources(given) ? HARDWARE : TIMING;
  const options = [...(given.has("target") ? counted : []), ...(isBytes ? ["byte_order"] : [])];
  return join(without(given, OPTIONS), only(given, options), reading);
}
