// The forms that start a sweep and a search. A field's name is its path in the request.

/** @import { Catalog, Job } from "../types.js" */
import { post } from "../api.js";
import { CommandBox, curl } from "../curl.js";
import { button, byId, el } from "../dom.js";
import { Field, blame, scalar } from "../field.js";
import { KINDS } from "../target.js";
import { attempt } from "../task.js";
import { withLabels } from "../wording.js";
import { GridEditor } from "./grid.js";

/** @typedef {{ parts: (Field | GridEditor)[], body: () => unknown }} JobForm */

/**
 * @param {Catalog} catalog
 * @param {(job: Job) => void} onstart
 */
export function setUpForms(catalog, onstart) {
  setUp("sweep", "v1/sweeps", sweepForm(catalog), onstart);
  setUp("search", "v1/searches", searchForm(catalog), onstart);
}

/**
 * @param {Catalog} catalog
 * @returns {JobForm}
 */
function sweepForm(catalog) {
  const choices = catalog.presets.map(({ name }) => name);
  const preset = new Field("grid.preset", { label: "preset", choices, blank: "none", value: "mlt-2k" });
  const start = { address_bits: "10..12", interpolation_factor: "2, 4, 8, 16, 32", iterations: "1" };
  const grid = new GridEditor(catalog, "grid", start);
  const samples = new Field("inputs.samples", { label: "samples", blank: "every input" });
  const range = new Field("inputs.range", { label: "range", hints: ["[1,2)", "[2,4)"], blank: "every input" });
  const tolerance = new Field("convergence.tolerance_log2", {
    label: "tolerance_log2",
    description: "Count the iterations until the error is within 2 to this power.",
    blank: "none; or -23",
  });
  const device = new Field("device", { choices: catalog.setting("/v1/design", "device").schema.enum, blank: "none" });
  const name = nameField();
  const body = () => ({
    name: name.value || undefined,
    device: device.value || undefined,
    grid: { preset: preset.value || undefined, ...grid.value() },
    inputs: { samples: samples.value ? scalar(samples.value) : undefined, range: range.value || undefined },
    convergence: tolerance.value ? { tolerance_log2: scalar(tolerance.value) } : undefined,
  });
  return { parts: [preset, grid, samples, range, tolerance, device, name], body };
}

/**
 * @param {Catalog} catalog
 * @returns {JobForm}
 */
function searchForm(catalog) {
  const grid = new GridEditor(catalog, "design", { format: "f16", iterations: "0..1" });
  const target = new Field("target", { choices: ["faithful", "correct", "max_ulp", "bits"] });
  const limits = /** @type {const} */ (["max_ulp", "bits"]).map(
    (label) => new Field(`target.${label}`, { label, value: KINDS[label].amount, description: KINDS[label].meaning }),
  );
  const range = new Field("range", { blank: "every input" });
  const choices = catalog.setting("/v1/design", "minimize").schema.enum;
  const minimize = new Field("minimize", { choices, value: "area" });
  const chosen = () => limits.find(({ name }) => name === `target.${target.value}`);
  const showChosen = () => limits.forEach((limit) => (limit.element.hidden = limit !== chosen()));
  showChosen();
  target.control.onchange = showChosen;
  const name = nameField();
  const body = () => ({
    name: name.value || undefined,
    design: grid.value(),
    target: chosen() ? { [target.value]: scalar(chosen()?.value ?? "") } : target.value,
    range: range.value || undefined,
    minimize: minimize.value,
  });
  return { parts: [grid, target, ...limits, range, minimize, name], body };
}

function nameField() {
  return new Field("name", { blank: "none", description: "A name to find the job by. Its downloads get it too." });
}

/**
 * @param {string} kind
 * @param {string} path
 * @param {JobForm} form
 * @param {(job: Job) => void} onstart
 */
function setUp(kind, path, { parts, body }, onstart) {
  const fields = parts.flatMap((part) => (part instanceof Field ? [part] : part.fields));
  const [form, box] = [byId(`${kind}-form`), new CommandBox()];
  const problemBox = el("p", { className: "problem", role: "alert" });
  const submit = el("button", { className: "primary" }, `Start ${kind}`);
  const copy = button("Copy as curl", () => box.copy(curl(path, { body: body() })));
  const actions = el("div", { className: "row" }, submit, copy);
  form.append(...parts.map((part) => part.element), problemBox, actions, box.element);
  form.oninput = () => box.show("");
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (submit.ariaBusy) return;
    submit.ariaBusy = "true";
    problemBox.textContent = "";
    blame(fields);
    const start = async () => onstart(await post(path, body()));
    await attempt(start, ({ parameter, message }) => {
      const field = fields.find(({ name }) => name === parameter);
      if (!field) return void (problemBox.textContent = withLabels(message, fields));
      field.element.hidden = false;
      field.complain(withLabels(message, fields));
      field.control.focus();
    });
    submit.ariaBusy = null;
  };
}
