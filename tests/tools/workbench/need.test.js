// From a need to a unit.

import assert from "node:assert/strict";
import { button, coloured, complaint, download, fact, field, find, methods, plot, start, tiles } from "./harness.js";

const { url, api, pageTest } = await start();

const advice = (page) => page.locator("#advice:not(:empty)").textContent();
const needOf = (page) => Object.fromEntries(new URLSearchParams(new URL(page.url()).hash.replace(/^.*?\?/, "")));
const isSearch = (request) => /v1\/design\?.*target=/.test(request.url());
const SLOW = { "Input format": "f32", "Output format": "u16.16", Accuracy: "correct" };

async function assertShows(page, { query, cost }) {
  await page.waitForURL((address) => address.search === `?${query}`);
  const shown = await tiles(page);
  const figures = [`${cost.area.toLocaleString("en-US")} LUT4s`, String(cost.dsp_blocks), `${cost.latency} clocks`];
  assert.deepEqual([shown.Area[0], shown["DSP blocks"][0], shown.Latency[0]], figures);
}

pageTest("the page opens on the need, and one click gives a proven unit", "/", async (page) => {
  await find(page, {});
  assert.deepEqual((await tiles(page)).Faithful, ["yes", "all 16,777,216 inputs"]);
  const best = await api("/v1/design?format=f32&target=faithful");
  await assertShows(page, best);
  assert.deepEqual([await coloured(page, "yes"), await coloured(page, "no")], [["Faithful"], []]);
  assert.equal((await tiles(page))["Correctly rounded"], undefined);
  assert.match(await (await plot(page)).textContent(), /1\/sqrt\(x\) from f32 to f32 by a polynomial\.\s+Every input/);
  assert.deepEqual(await download(page, "bundle.zip"), await api(`/v1/files/bundle.zip?${best.query}`));
  assert.match(await page.locator("#verdict").textContent(), /two numbers next to the true value[^]*One ULP is the value/);

  const table = await methods(page);
  assert.equal(await advice(page), "Of these units, the polynomial has the least area.");
  for (const [name, method] of [["Table with Newton-Raphson", "newton"], ["Polynomial", "polynomial"], ["Digit recurrence", "recurrence"]]) {
    const { cost } = await api(`/v1/design?format=f32&target=faithful&method=${method}`);
    const figures = [cost.area, cost.resources.flip_flops, cost.dsp_blocks, cost.rom_bits, cost.latency, cost.interval];
    assert.deepEqual(table[name], figures.map((figure) => figure.toLocaleString("en-US")), name);
  }
  assert.match(table["Direct table"][0], /^A direct table from f32 to f32 has a word for every input/);
  assert.deepEqual((await api("/v1/jobs")).jobs, [], "a search leaves no job");
});

pageTest("a click takes the unit of another method, and the link keeps it", "/", async (page) => {
  await find(page, { "Input format": "f16" });
  const [first, other] = await Promise.all(["", "&method=newton"].map((it) => api(`/v1/design?format=f16&target=faithful${it}`)));
  await methods(page);
  await page.getByRole("link", { name: "Table with Newton-Raphson" }).click();
  await assertShows(page, other);
  assert.match(await advice(page), /The unit below is the table with Newton-Raphson/);
  await page.reload();
  await assertShows(page, other);
  assert.equal(url + (await page.locator("#methods [aria-current]").getAttribute("href")), page.url());
  await page.goBack();
  await assertShows(page, first);
  for (const tab of ["Jobs", "Find a unit"]) await page.getByRole("link", { name: tab, exact: true }).click();
  await assertShows(page, first);
  assert.equal(await field(page, "Input format").inputValue(), "f16");
});

pageTest("every part of the need reaches the search, and the job that lists more units", "/?pipeline=fast&dsp=16x16", async (page) => {
  const formats = { "Input format": "s4.10", "Output format": "u5.11", "Input range": "[0.25,4)", "Longest latency": "20" };
  const asked = page.waitForRequest(isSearch);
  await find(page, { ...formats, Accuracy: "bits", "How many": "9", "What to save": "dsp_blocks" });
  assert.deepEqual((await tiles(page))["Good to 9 bits"], ["yes", "all 3,840 inputs in [0.25,4)"]);
  const design = { format: "s4.10", output_format: "u5.11" };
  const settings = { range: "[0.25,4)", minimize: "dsp_blocks", pipeline: "fast", dsp: "16x16" };
  const query = Object.fromEntries(new URL((await asked).url()).searchParams);
  assert.deepEqual(query, { ...design, ...settings, target: "9bits", max_latency: "20" });
  await field(page, "latency").fill("21");
  assert.deepEqual((await tiles(page)).Latency, ["21 clocks", "over your limit of 20"]);
  assert.deepEqual([await coloured(page, "yes"), await coloured(page, "no")], [[], ["Latency"]]);
  assert.match(await advice(page), /^The options of the RTL have changed/);

  await button(page, "List more units as a job").click();
  await page.locator("#job-status .badge.succeeded").waitFor();
  const [job] = (await api("/v1/jobs")).jobs;
  assert.deepEqual(job.request, { design, ...settings, target: { bits: 9 }, max_latency: 20 });
});

pageTest("a search for a device shows its resources, and keeps their limits", "/?flags=true", async (page) => {
  await find(page, { "Input format": "f16", Device: "AMD 7 series", "Most block RAMs": "0" });
  await page.waitForURL(/rom_style=logic/);
  const [shown, table] = [await tiles(page), await methods(page)];
  const { cost, design } = await api("/v1/design?format=f16&target=faithful&device=xilinx7&flags=true&max_block_rams=0");
  assert.deepEqual([shown.LUTs[0], shown["Block RAMs"][0]], [String(cost.resources.luts), "0"]);
  assert.deepEqual([design.method, ...table.Polynomial.slice(1, 3)], ["polynomial", shown.LUTs[0], String(cost.resources.flip_flops)]);
  assert.match(shown.Resources[0], /% of XC7A100T$/);
  assert.match(await advice(page), /^Of these units, the polynomial takes the least of the device.*the search set .*rom_style=logic/);
  assert.equal(await field(page, "dsp").inputValue(), "25x18");
  await field(page, "rom_style").selectOption("block");
  assert.deepEqual((await tiles(page))["Block RAMs"], ["1", "over your limit of 0"]);

  // That option is now the user's own, so the next search keeps it.
  await find(page, { "Most block RAMs": "" });
  await methods(page);
  assert.deepEqual([needOf(page).rom_style, await field(page, "rom_style").inputValue()], ["block", "block"]);
});

pageTest("a need that can't be met has nothing green, and says why", "/", async (page) => {
  await find(page, { "Input format": "bf16", Accuracy: "max_ulp", "How many": "0.1" });
  assert.match(await advice(page), /^No unit was found\. Rounding alone.*The nearest unit is below/);
  assert.equal((await tiles(page))["Correctly rounded"][0], "yes");
  assert.deepEqual([await coloured(page, "yes"), await coloured(page, "no")], [[], ["Within 0.1 ULP"]]);

  await find(page, { Accuracy: "faithful", "Longest latency": "1" });
  assert.match(await advice(page), /Your limit is “Longest latency” = 1, and the nearest unit has 2.*Raise a limit.*The option latency=1/);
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
  await find(page, { "How many": "6", "Most DSP blocks": "few" });
  assert.match(await complaint(page, "Most DSP blocks"), /^“Most DSP blocks” is "few", but must be a whole number/);
  await find(page, { "Most DSP blocks": "" });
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

const isIdle = async () => /^rsqrt_heavy_requests 0$/m.test(String(await api("/metrics")));

for (const [way, leave] of Object.entries({
  Stop: (page) => button(page, "Stop").click(),
  Back: (page) => page.goBack(),
  "another view": (page) => page.getByRole("link", { name: "Jobs", exact: true }).click(),
})) {
  pageTest(`a long search shows its time, and ${way} ends it in the service`, "/", async (page) => {
    await find(page, SLOW);
    await page.getByRole("progressbar", { name: /Searching: (?![01] s)\d+ s/ }).waitFor();
    assert.equal(await isIdle(), false);
    await Promise.all([page.waitForEvent("requestfailed", isSearch), leave(page)]);
    if (way === "Stop") assert.match(await advice(page), /^The search was stopped/);
    while (!(await isIdle())) await page.waitForTimeout(50);
  });
}

pageTest("a colleague who opens the link and searches for another need does not stop the search", "/", async (page) => {
  await find(page, { Device: "ecp5", Accuracy: "correct" });
  const colleague = await page.context().newPage();
  await colleague.goto(page.url());
  await find(colleague, { "Input format": "bf16" });
  assert.equal((await tiles(colleague))["Correctly rounded"][0], "yes");
  assert.deepEqual((await tiles(page))["Correctly rounded"], ["yes", "all 16,777,216 inputs"]);
});

pageTest("the link holds the need and the typed inputs in every view, through a reload", "/", async (page) => {
  await find(page, { "Input format": "f16", Accuracy: "bits", "How many": "8", "Most DSP blocks": "1" });
  await methods(page);
  await field(page, "Inputs").fill("2, 4");
  await page.waitForURL(/inputs=/);
  const [need, found] = [needOf(page), new URL(page.url()).search];
  for (const tab of ["ROM file", "Jobs", "Parameters"]) {
    await page.getByRole("link", { name: tab, exact: true }).click();
    await page.reload();
    await page.locator("nav [aria-current]", { hasText: tab }).waitFor();
    assert.deepEqual(needOf(page), need, tab);
  }
  assert.equal((await tiles(page))["Good to 8 bits"][0], "yes");
  assert.equal(await field(page, "Inputs").inputValue(), "2, 4");

  await field(page, "preset").selectOption("f32-faithful");
  assert.deepEqual((await tiles(page))["DSP blocks"][1], "over your limit of 1");
  await page.reload();
  await tiles(page);
  await page.getByRole("link", { name: "Find a unit" }).click();
  await page.waitForURL(({ search }) => search === found);
  const values = await Promise.all(["Accuracy", "How many", "Most DSP blocks"].map((label) => field(page, label).inputValue()));
  assert.deepEqual(values, ["bits", "8", "1"]);
});

pageTest("the need and the user's own options outlast a visit to a job's row, the study and the presets", "/", async (page) => {
  await find(page, { "Input format": "bf16", Device: "ice40" });
  await methods(page);
  await field(page, "module_name").fill("mine");
  const back = async () => {
    await page.getByRole("link", { name: "Find a unit" }).click();
    await methods(page);
    const values = await Promise.all(["Input format", "Device", "module_name"].map((label) => field(page, label).inputValue()));
    assert.deepEqual([...values, needOf(page).rom_style], ["bf16", "ice40", "mine", undefined]);
  };
  for (const name of ["its study", "the paper’s presets"]) {
    await page.getByRole("link", { name }).click();
    await back();
  }
  await button(page, "List more units as a job").click();
  await page.getByRole("link", { name: "open" }).first().click();
  await tiles(page);
  await back();
});

pageTest("a link with only a need finds its unit, and so does one from an earlier release", null, async (page) => {
  for (const more of ["&pipeline=none", "&minimize=area&job=gone"]) {
    await page.goto("about:blank");
    await page.goto(`${url}/#need?format=bf16&target=faithful${more}`);
    assert.equal((await tiles(page)).Latency[0] === "0 clocks", more.includes("pipeline"));
  }
});

pageTest("a search that meets an outage goes on once the service is back", "/", async (page) => {
  await field(page, "Function").waitFor();
  await page.route("**/v1/**", (route) => route.fulfill({ status: 502, body: "<html>Bad Gateway</html>" }));
  await find(page, { "Input format": "bf16" });
  await page.getByText("The service does not answer").waitFor();
  await page.unroute("**/v1/**");
  assert.equal((await tiles(page)).Faithful[0], "yes");
  assert.equal(await page.getByText("The service does not answer").count(), 0);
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
  const best = await api(`/v1/design?format=u1.12&target=faithful&range=[1,2)&outside=any&monotonic=true&max_dsp_blocks=0`);
  assert.match(best.query, /method=polynomial&input_range=.*products=truncated.*multipliers=logic$/);
  assert.equal(await fact(page, "Order of the results"), "monotonic");
  assert.deepEqual(await download(page, "rsqrt.v"), await api(`/v1/files/rsqrt.v?${best.query}&range=[1,2)`));

  await find(page, { "Most DSP blocks": "" });
  await page.waitForURL(({ search, hash }) => search.includes("format=") && !hash.includes("max_dsp_blocks"));
  assert.doesNotMatch(page.url(), /multipliers|truncated/);
});
