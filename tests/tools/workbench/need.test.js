// From a need to a unit.

import assert from "node:assert/strict";
import { button, coloured, complaint, download, field, plot, start, tiles } from "./harness.js";

const { url, api, pageTest } = await start();

const jobOf = (page) => `/v1/jobs/${/job=([\w-]+)/.exec(page.url())[1]}`;
const rowsOf = async (page) => (await api(`${jobOf(page)}/results`)).results;
const advice = (page) => page.locator("#advice:not(:empty)").textContent();

async function find(page, fields) {
  for (const [label, value] of Object.entries(fields)) {
    if (!(await field(page, label).count()) && /^Most|range/.test(label)) await page.getByText("Limits").click();
    const control = field(page, label);
    await ((await control.evaluate((it) => it.tagName)) === "SELECT" ? control.selectOption(value) : control.fill(value));
  }
  await button(page, "Find the smallest unit").click();
}

async function assertShows(page, { query, cost }) {
  await page.waitForURL((address) => address.search === `?${query}`);
  const shown = await tiles(page);
  const figures = [`${cost.area.toLocaleString("en-US")} LUT4s`, String(cost.dsp_blocks), `${cost.latency} clocks`];
  assert.deepEqual([shown.Area[0], shown["DSP blocks"][0], shown.Latency[0]], figures);
}

pageTest("the page opens on the need, and one click gives a proven unit", "/", async (page) => {
  await find(page, {});
  assert.deepEqual((await tiles(page)).Faithful, ["yes", "all 16,777,216 inputs"]);
  const [best] = await rowsOf(page);
  await assertShows(page, best);
  assert.deepEqual([await coloured(page, "yes"), await coloured(page, "no")], [["Faithful"], []]);
  assert.match(await advice(page), /^This has the least logic/);
  assert.match(await (await plot(page)).textContent(), /Every input/);
  assert.deepEqual(await download(page, "bundle.zip"), await api(`/v1/files/bundle.zip?${best.query}`));
  assert.match(await page.locator("#verdict").textContent(), /two numbers next to the true value[^]*One ULP is one step/);
});

pageTest("a click takes an alternative, and the link keeps it", "/", async (page) => {
  await find(page, { "Input format": "f16" });
  const front = await plot(page, "#front-plot");
  const rows = await rowsOf(page);
  const [first, last] = [rows[0], rows.at(-1)];
  await front.locator(`[data-query="${last.query}"]`).click();
  await assertShows(page, last);
  assert.match(await advice(page), new RegExp(`fewest DSP blocks.*saves ${last.cost.area - first.cost.area} LUT4s`));
  await page.reload();
  await assertShows(page, last);
  assert.equal(url + (await page.locator("#front-plot [aria-current]").getAttribute("href")), page.url());
  await page.goBack();
  await assertShows(page, first);
  for (const tab of ["Jobs", "Find a unit"]) await page.getByRole("link", { name: tab }).click();
  await assertShows(page, first);
  assert.equal(await field(page, "Input format").inputValue(), "f16");
});

pageTest("every part of the need reaches the search", "/?pipeline=fast&dsp=16x16", async (page) => {
  const formats = { "Input format": "s4.10", "Output format": "u5.11", "Input range": "[0.25,4)", "Most clocks": "20" };
  await find(page, { ...formats, Accuracy: "bits", "How many": "9", "What to save": "dsp_blocks" });
  assert.deepEqual((await tiles(page))["Good to 9 bits"], ["yes", "all 3,840 inputs in [0.25,4)"]);
  assert.deepEqual((await api(jobOf(page))).request, {
    design: { format: "s4.10", output_format: "u5.11" },
    target: { bits: 9 },
    range: "[0.25,4)",
    minimize: "dsp_blocks",
    max_latency: 20,
    pipeline: "fast",
    dsp: "16x16",
  });
  await field(page, "latency").fill("21");
  assert.deepEqual((await tiles(page)).Latency, ["21 clocks", "over your limit of 20"]);
  assert.deepEqual([await coloured(page, "yes"), await coloured(page, "no")], [[], ["Latency"]]);
  assert.match(await advice(page), /^The options that count blocks and clocks have changed/);
});

pageTest("a search for a device shows its resources, and keeps their limits", "/?flags=true", async (page) => {
  await find(page, { "Input format": "f16", "What to save": "resources", "Most block RAMs": "0" });
  await tiles(page);
  await find(page, { device: "xilinx7" });
  await page.waitForURL(/rom_style=logic/);
  const [[best], shown] = [await rowsOf(page), await tiles(page)];
  const { resources } = (await api(`/v1/design?${best.query}&device=xilinx7&flags=true`)).cost;
  assert.deepEqual(resources, best.cost.resources);
  assert.deepEqual([shown.LUTs[0], shown["Block RAMs"][0]], [String(resources.luts), "0"]);
  assert.match(shown.Resources[0], /% of XC7A100T$/);
  assert.match(await advice(page), /^This takes the least of the device/);
  assert.equal(await field(page, "dsp").inputValue(), "25x18");
  await field(page, "rom_style").selectOption("block");
  assert.deepEqual((await tiles(page))["Block RAMs"], ["1", "over your limit of 0"]);
});

pageTest("a need that can't be met has nothing green, and says why", "/", async (page) => {
  await find(page, { "Input format": "bf16", Accuracy: "max_ulp", "How many": "0.1" });
  assert.match(await advice(page), /^No unit was found: rounding alone.*The nearest one is below/);
  assert.equal((await tiles(page)).Faithful[0], "yes");
  assert.deepEqual([await coloured(page, "yes"), await coloured(page, "no")], [[], ["Within 0.1 ULP"]]);

  await find(page, { Accuracy: "faithful", "Most clocks": "1" });
  assert.match(await advice(page), /max_latency is 1.*Raise a limit.*The option latency=1/);
  await tiles(page);
  assert.deepEqual([await coloured(page, "yes"), await coloured(page, "no")], [[], ["Latency"]]);
  await find(page, { latency: "1" });
  assert.equal((await tiles(page)).Latency[0], "1 clock");
  assert.deepEqual(await coloured(page, "yes"), ["Faithful"]);
});

pageTest("formats that can't work are explained, and an output that is too narrow gets a warning", "/", async (page) => {
  await find(page, { "Input format": "q8.8" });
  assert.match(await complaint(page, "Input format"), /s8\.8/);
  await find(page, { "Input format": "u-40.50", "Output format": "f16" });
  assert.match(await complaint(page, "Output format"), /every result overflows/);
  await find(page, { "Input format": "bf16", Accuracy: "bits", "How many": "many" });
  assert.match(await complaint(page, "How many"), /"many"/);
  await find(page, { "How many": "6" });
  assert.equal((await tiles(page))["Good to 6 bits"][0], "yes");
  assert.match(await page.locator("#warnings").textContent(), /too large for f16, so the result is infinite/);
});

pageTest("an output that is too narrow at either end is pointed out", "/", async (page) => {
  await find(page, { "Input format": "u8.0" });
  await page.locator("#warnings", { hasText: "may need more fraction bits" }).waitFor();
  // 1/sqrt(k/16) is above 127/64 for k up to 4.
  await find(page, { "Input format": "u4.4", "Output format": "u1.6" });
  await page.locator("#warnings", { hasText: /^4 of 255 inputs.*saturate: for x below about 2\.54e-1/ }).waitFor();
  await find(page, { "Input range": "[0.125,8)" });
  await page.locator("#warnings", { hasText: /^3 of 126 inputs.*in \[0\.125,8\) saturate/ }).waitFor();
});

pageTest("a long search shows progress, and is stopped", "/", async (page) => {
  await find(page, { "Input format": "f32", "Output format": "u16.16", Accuracy: "correct" });
  await page.getByRole("progressbar", { name: /Searching for (?!1 s)\d+ s: \d+ of \d+ steps/ }).waitFor();
  await button(page, "Stop").click();
  assert.match(await advice(page), /^The search was stopped/);
  assert.equal((await api(jobOf(page))).state, "cancelled");
});

pageTest("a new need stops the search before it", "/", async (page) => {
  await find(page, { "Output format": "u16.16", Accuracy: "correct" });
  await button(page, "Stop").waitFor();
  const first = jobOf(page);
  for (const tab of ["Jobs", "Find a unit", "Find a unit"]) await page.getByRole("link", { name: tab }).click();
  await button(page, "Stop").waitFor();
  await find(page, { "Input format": "bf16", "Output format": "" });
  assert.equal((await tiles(page))["Correctly rounded"][0], "yes");
  assert.equal((await api(`${first}?wait=10`)).state, "cancelled");
});

pageTest("a link outlives its search", "/", async (page) => {
  await find(page, { "Input format": "bf16" });
  await tiles(page);
  const [best] = await rowsOf(page);
  await fetch(url + jobOf(page), { method: "DELETE" });
  await page.reload();
  await assertShows(page, best);
  assert.match(await advice(page), /no longer has this search/);
});

pageTest("the paper's presets and its study are one click away", "/", async (page) => {
  await page.getByRole("link", { name: "the paper’s presets" }).click();
  assert.equal(await field(page, "preset").inputValue(), "mlt-b");
  await page.goBack();
  await page.getByRole("link", { name: "its study" }).click();
  await button(page, "Run the paper’s study").waitFor();
});

pageTest("a need with no DSP block gets its products in logic, until the limit is lifted", "/", async (page) => {
  const limits = { "Input range": "[1,2)", "Inputs out of range": "any", "Monotonic results": "true" };
  await find(page, { "Input format": "u1.12", ...limits, "Most DSP blocks": "0" });
  assert.equal((await tiles(page))["DSP blocks"][0], "0");
  const [best] = await rowsOf(page);
  assert.match(best.query, /method=polynomial&input_range=.*products=truncated.*multipliers=logic$/);
  assert.ok(best.accuracy.monotonic);
  assert.match(await advice(page), /^No other unit/);
  assert.deepEqual(await download(page, "rsqrt.v"), await api(`/v1/files/rsqrt.v?${best.query}&range=[1,2)`));

  await find(page, { "Most DSP blocks": "" });
  await page.waitForURL(({ search, hash }) => search.includes("format=") && !hash.includes("max_dsp_blocks"));
  assert.doesNotMatch(page.url(), /multipliers|truncated/);
});
