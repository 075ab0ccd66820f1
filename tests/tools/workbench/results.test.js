// A job's table and plot.

import assert from "node:assert/strict";
import { button, field, plot, start, tiles } from "./harness.js";

const { url, api, finishedJob, pageTest } = await start();
const grid = { format: "f16", address_bits: [6, 8], word_bits: 12, interpolation_factor: [2, 4, 8], iterations: 0 };
const { id } = await finishedJob("/v1/sweeps", { grid });
const { results } = await api(`/v1/jobs/${id}/results`);
const PAGE = `/#jobs/${id}`;

async function column(page, name) {
  const at = await button(page, name).evaluate((sort) => sort.parentElement.cellIndex);
  const cells = await page.locator(`#rows tbody td:nth-child(${at + 1})`).allTextContents();
  return cells.map((text) => Number(text.replaceAll(",", "")));
}

async function assertOpens(page, row) {
  await page.waitForURL(`${url}/?${row.query}`);
  assert.equal((await tiles(page)).ROM[1], `${row.cost.storage_bits.toLocaleString("en-US")} bits of storage`);
}

pageTest("the table sorts by number, both ways, and a row opens its design", PAGE, async (page) => {
  const rising = results.toSorted((a, b) => a.cost.storage_bits - b.cost.storage_bits);
  const bits = rising.map((row) => row.cost.storage_bits);
  await button(page, "storage_bits").click();
  assert.deepEqual(await column(page, "storage_bits"), bits);
  await button(page, "storage_bits").click();
  assert.deepEqual(await column(page, "storage_bits"), bits.toReversed());
  await page.locator("#rows tbody td:last-child").first().click();
  await assertOpens(page, rising.at(-1));
  await page.goBack();
  assert.equal(await page.locator("th[aria-sort=descending]").textContent(), "storage_bits");
});

pageTest("a point opens its design", PAGE, async (page) => {
  await (await plot(page)).locator(`[data-query="${results[4].query}"]`).click();
  await assertOpens(page, results[4]);
});

pageTest("the keyboard reaches every point, and opens one", PAGE, async (page) => {
  await plot(page);
  await field(page, "against").focus();
  await page.keyboard.press("Tab");
  const reached = [];
  while (reached.length < results.length) {
    reached.push(await page.evaluate(() => document.activeElement.getAttribute("href")));
    await page.keyboard.press("ArrowRight");
  }
  assert.deepEqual(reached.toSorted(), results.map((row) => `?${row.query}`).sort());
  await page.keyboard.press("Enter");
  await assertOpens(page, results.find((row) => reached[0] === `?${row.query}`));
});

pageTest("the axes can be changed, and one that was not measured is explained", PAGE, async (page) => {
  await plot(page);
  await field(page, "Plot").selectOption("mean_iterations");
  await page.locator("#job-plot").getByText("only a sweep with convergence").waitFor();
  await field(page, "Plot").selectOption("mean_ulp");
  await field(page, "against").selectOption("storage_bits");
  await page.reload();
  assert.match(await (await plot(page)).textContent(), /mean_ulp against storage_bits/);
});

pageTest("a large job says how much of it is shown", null, async (page) => {
  const many = { address_bits: { from: 1, to: 4 }, word_bits: { from: 2, to: 17 }, guard_bits: { from: 0, to: 8 } };
  const body = { grid: { format: "bf16", iterations: { from: 0, to: 8 }, ...many }, inputs: { samples: 1 } };
  await page.goto(`${url}/#jobs/${(await finishedJob("/v1/sweeps", body)).id}`);
  assert.match(await (await plot(page)).textContent(), /1000 of the 5184 designs/);
  await button(page, "Show more").click();
  assert.match(await page.locator("#rows-note").textContent(), /400 of 5,000 rows.*first 5,000 rows; the CSV has all/);
});

pageTest("a job that does not exist is reported", "/#jobs/nothing", async (page) => {
  await page.locator("#job-problem", { hasText: "nothing" }).waitFor();
});
