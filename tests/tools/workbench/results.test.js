// A job's table and plot.

import assert from "node:assert/strict";
import { button, complaint, field, plot, start, tiles } from "./harness.js";

const { url, api, finishedJob, pageTest } = await start();
const grid = { format: "f16", address_bits: [6, 8], word_bits: 12, interpolation_factor: [2, 4, 8], iterations: 0 };
const { id } = await finishedJob("/v1/sweeps", { grid });
const { results } = await api(`/v1/jobs/${id}/results`);
const PAGE = `/#jobs/${id}`;

const loaded = (page) => page.locator("#rows:not([aria-busy])").waitFor();

async function column(page, name) {
  await loaded(page);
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
  assert.match(await (await plot(page)).textContent(), /Mean error in ULP against storage bits/);
});

pageTest("a large job is sorted and filtered whole, and says how much of it is shown", null, async (page) => {
  const many = { address_bits: { from: 1, to: 4 }, word_bits: { from: 2, to: 17 }, guard_bits: { from: 0, to: 8 } };
  const body = { grid: { format: "bf16", iterations: { from: 0, to: 8 }, ...many }, inputs: { samples: 1 } };
  await page.goto(`${url}/#jobs/${(await finishedJob("/v1/sweeps", body)).id}`);
  assert.match(await (await plot(page)).textContent(), /1000 of the 5184 designs/);
  await button(page, "Show more").click();
  await page.getByText("Showing 400 of 5,184 rows.").waitFor();

  // These are the job's last rows.
  await field(page, "where").fill("address_bits=4, word_bits>=15");
  await page.keyboard.press("Enter");
  await page.getByText("Showing 200 of 243 rows.").waitFor();
  await page.locator("#job-plot").getByText("243 designs. Only the designs with").waitFor();
  await button(page, "word_bits").click();
  await button(page, "word_bits").click();
  await loaded(page);
  await button(page, "Show more").click();
  assert.deepEqual(await column(page, "word_bits"), [17, 16, 15].flatMap((bits) => Array(81).fill(bits)));
  const csv = await page.locator("#job-files a").first().getAttribute("href");
  assert.equal(new URL(csv, url).search, "?where=address_bits%3D4%2C+word_bits%3E%3D15&sort=-word_bits");
});

pageTest("a bad filter is explained beside its field, also after a reload", PAGE, async (page) => {
  await field(page, "pareto").fill("storage_bits, max_upl");
  await button(page, "Filter").click();
  assert.match(await complaint(page, "pareto"), /did you mean max_ulp/);
  await page.reload();
  assert.match(await complaint(page, "pareto"), /did you mean max_ulp/);
  await field(page, "pareto").fill("");
  await field(page, "where").fill("max_ulp<0");
  await button(page, "Filter").click();
  await page.getByText("No row passes the filter.").waitFor();
});

pageTest("a named job is found in the list, and its rows keep its device and its values' errors", null, async (page) => {
  const body = { name: "<b>norm</b> 7", device: "ice40", designs: [results[0].query], inputs: { values: [0.3, 7] } };
  const [row] = (await api(`/v1/jobs/${(await finishedJob("/v1/sweeps", body)).id}/results`)).results;
  await page.goto(url + PAGE);
  await field(page, "name has").fill("norm");
  await page.locator("#job-list li").nth(1).waitFor({ state: "detached" });
  await page.getByRole("link", { name: body.name }).click();
  assert.deepEqual(await column(page, "luts"), [row.cost.resources.luts]);
  assert.deepEqual(await column(page, "bias"), [Number(row.summary.bias.toExponential(2))]);
  assert.equal(await page.locator("#job-files a").first().getAttribute("download"), "_b_norm__b__7.csv");
  assert.equal(await page.getByRole("link", { name: "open" }).getAttribute("href"), `?${row.query}&device=ice40`);
});

pageTest("a filter that is given in an outage applies once the service is back", PAGE, async (page) => {
  await plot(page);
  await page.route("**/v1/**", (route) => route.abort());
  await field(page, "where").fill("max_ulp<0");
  await button(page, "Filter").click();
  await page.locator("#job-problem", { hasText: "The service does not answer" }).waitFor();
  await page.unroute("**/v1/**");
  await page.getByText("No row passes the filter.").waitFor();
});

pageTest("a job that does not exist is reported", "/#jobs/nothing", async (page) => {
  await page.locator("#job-problem", { hasText: "nothing" }).waitFor();
});
