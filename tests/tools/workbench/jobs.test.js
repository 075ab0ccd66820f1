// Starting, watching and ending jobs.

import assert from "node:assert/strict";
import { readFile, readdir } from "node:fs/promises";
import { isDeepStrictEqual } from "node:util";
import { button, cells, complaint, fact, field, fileLink, plot, start, tiles } from "./harness.js";

const { url, api, finishedJob, pageTest } = await start();

const state = (page, name) => page.locator(`#job-status .badge.${name}`).waitFor();
const openJob = (page) => api(`/v1/jobs/${/#jobs\/([\w-]+)/.exec(page.url())[1]}`);

async function addParameter(page, name, values) {
  await field(page, "Add a parameter").selectOption(name);
  await button(page, "Add").click();
  await page.keyboard.type(values);
}

pageTest("a sweep is built in the form, which explains a bad value", "/#jobs", async (page) => {
  await page.getByText("New sweep").click();
  await button(page, "Remove iterations").click();
  await addParameter(page, "interpolation", "hold, cubic");
  await field(page, "address_bits").fill("5..6");
  await field(page, "samples").fill("100");
  await field(page, "tolerance_log2").fill("-23");
  await button(page, "Start sweep").click();
  assert.match(await complaint(page, "interpolation"), /"cubic", but must be/);
  await field(page, "interpolation").fill("hold, linear");
  await button(page, "Start sweep").click();
  await state(page, "succeeded");
  assert.deepEqual((await openJob(page)).request.grid, {
    preset: "mlt-2k",
    address_bits: { from: 5, to: 6 },
    interpolation_factor: [2, 4, 8, 16, 32],
    interpolation: ["hold", "linear"],
  });
  assert.match(await (await plot(page)).textContent(), /Mean iterations against interpolation factor/);
  // A factor of 32 needs more than 5 address bits.
  assert.equal(await page.locator("#rows tbody tr").count(), 18);
  assert.equal(await page.locator("#rows td", { hasText: "yes" }).count(), 0, "samples prove nothing");
  await page.locator("#rows td", { hasText: "unproven" }).first().waitFor();
  await page.getByText("Impossible combinations: 2").waitFor();
});

pageTest("a search ends in a Pareto front", "/#jobs", async (page) => {
  await page.getByText("New search").click();
  await field(page, "format").fill("bf16");
  await field(page, "target").selectOption("max_ulp");
  await field(page, "minimize").selectOption("storage_bits");
  await button(page, "Start search").click();
  await state(page, "succeeded");
  const job = await openJob(page);
  assert.deepEqual(job.request.target, { max_ulp: 2 });
  const { results } = await api(`/v1/jobs/${job.id}/results`);
  await page.locator("#job-plot a").nth(results.length - 1).waitFor();
  assert.match(await (await plot(page)).textContent(), /Multiplier bits against storage bits[^]*Pareto front/);
});

pageTest("a search takes a number of bits, and its front can be of area", "/#jobs", async (page) => {
  await page.getByText("New search").click();
  await field(page, "target").selectOption("bits");
  await field(page, "bits").fill("8");
  await button(page, "Start search").click();
  await state(page, "succeeded");
  assert.deepEqual((await openJob(page)).request.target, { bits: 8 });
  for (const column of ["area", "dsp_blocks", "latency"]) await button(page, column).waitFor();
  assert.ok((await page.locator("#rows tbody tr").count()) <= 2);
  assert.equal(await page.locator("#job-picture").isVisible(), false, "so short a front needs no plot");
  assert.equal(await button(page, "faithful").count(), 0, "the search did not ask for that");
  assert.equal(await page.locator("#job-title").textContent(), "Search for 1/√x in f16: good to 8 bits");
  await page.getByText("the first has the least area").waitFor();
});

pageTest("a search that finds nothing links to its nearest design", "/#jobs", async (page) => {
  await page.getByText("New search").click();
  await field(page, "iterations").fill("0");
  await addParameter(page, "address_bits", "2");
  await button(page, "Start search").click();
  await page.getByText("found no design that meets the target").waitFor();
  assert.equal(await page.locator("#job-status .badge.unreached").textContent(), "target not reached");
  await page.getByRole("link", { name: "The nearest design" }).click();
  await tiles(page);
  assert.notEqual(await fact(page, "Results that are 1 ULP or more off"), "0");
});

pageTest("a long job shows progress and rows so far, and is cancelled and deleted", "/#jobs", async (page) => {
  await page.getByText("New sweep").click();
  await addParameter(page, "word_bits", "10..23");
  await addParameter(page, "guard_bits", "0..8");
  await field(page, "iterations").fill("1..8");
  await button(page, "Start sweep").click();
  await page.locator("#job-status").getByText(/running [1-9][\d,]* of 15,120 designs, about .* left/).waitFor();
  assert.ok(await page.getByRole("progressbar").evaluate((bar) => bar.position > 0));
  assert.match(await (await plot(page)).textContent(), /designs? so far/);
  assert.match(await fileLink(page, "results.csv").textContent(), /only the rows so far/);
  await button(page, "Cancel").click();
  await state(page, "cancelled");
  const { id, progress } = await openJob(page);
  await page.locator("#rows tbody tr").nth(Math.min(progress.completed, 200) - 1).waitFor();
  await page.locator("#job-list .cancelled").waitFor();
  await fileLink(page, "results.csv").getByText("from before the job was stopped").waitFor();

  page.once("dialog", (dialog) => dialog.accept());
  await button(page, "Delete").click();
  await page.locator("#job-list .cancelled").waitFor({ state: "detached" });
  assert.ok(!(await api("/v1/jobs")).jobs.some((job) => job.id === id));
});

pageTest("one click runs every sweep in examples/paper", "/#jobs", async (page) => {
  await button(page, "Run the paper’s study").click();
  await page.getByRole("heading", { name: "The paper: Table 3" }).waitFor();
  const [folder, { jobs }] = [new URL("../../../examples/paper/", import.meta.url), await api("/v1/jobs")];
  for (const name of (await readdir(folder)).filter((name) => name.endsWith(".json"))) {
    const body = JSON.parse(await readFile(new URL(name, folder)));
    assert.equal(jobs.filter(({ request }) => isDeepStrictEqual(request, body)).length, 1, name);
  }

  // The printed figures are the paper's, and ours are those that docs/paper.md states.
  const study = async (title) => {
    const rows = page.locator(`#study:not([hidden]) h3:text-is("${title}") + div tr`);
    await rows.first().waitFor();
    return cells(rows);
  };
  const iterations = await study("Mean number of iterations");
  assert.deepEqual(iterations["Interpolation factor"], ["2", "4", "8", "16", "32", "64"]);
  assert.deepEqual(iterations["MLT A: as printed"], ["1.0", "1.235", "1.614", "1.810", "1.904", "1.954"]);
  assert.deepEqual(iterations["MLT A: ours with no interpolation"], ["1.000", "1.123", "1.520", "1.755", "1.878", "1.939"]);
  assert.deepEqual(iterations["MLT B: ours with linear interpolation"], [...Array(5).fill("1.000"), "1.007"]);

  await page.getByRole("link", { name: "Figure 4", exact: true }).click();
  await page.locator("#job-plot").getByText("Mean absolute error after one iteration against interpolation factor").waitFor();
  const afterOne = await study("Mean error after one iteration, in the paper’s ULP");
  assert.deepEqual(afterOne["ALT 4K×25: ours with no interpolation"].slice(0, 2), ["0.375", "2.570"]);
  await page.getByRole("link", { name: "Figure 7", exact: true }).click();
  const final = await study("Mean final error, in the paper’s ULP");
  assert.equal(final["MLT 2K×23: ours with no interpolation"].at(-1), "0.172");
  for (const link of await page.locator("#job-list a[href*='study=']").all()) {
    const title = await link.textContent();
    await link.click();
    await page.getByRole("heading", { name: `The paper: ${title}` }).waitFor();
    assert.doesNotMatch(await page.locator("#study:not([hidden])").innerText(), /NaN|undefined|—/, title);
  }
});

pageTest("a job that someone else deletes is no longer shown, whether it ran or had ended", null, async (page) => {
  const endless = { grid: { preset: "mlt-2k", word_bits: { from: 10, to: 23 } }, inputs: { samples: 100_000_000 } };
  for (const { id } of [await finishedJob("/v1/sweeps", { grid: { preset: "f16-faithful" } }), await api("/v1/sweeps", endless)]) {
    await page.goto(`${url}/#jobs/${id}`);
    await page.locator("#job-status .badge").waitFor();
    await fetch(`${url}/v1/jobs/${id}`, { method: "DELETE" });
    await page.getByText("This job has been deleted.").waitFor();
    assert.equal(await page.locator("#job :is(.badge, progress, table, button):visible").count(), 0);
  }
});
