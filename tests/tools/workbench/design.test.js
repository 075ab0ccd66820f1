// Choosing a design, and reading its figures. The expected ones are those of a separate model.

import assert from "node:assert/strict";
import { button, coloured, complaint, fact, field, plot, start, tiles } from "./harness.js";

const { url, api, pageTest } = await start();
const SMALL = "format=f16&address_bits=5&word_bits=8&iterations=1";

pageTest("one click shows the paper's design, its verdict, cost and envelope", "/", async (page) => {
  await page.getByRole("link", { name: "Parameters" }).click();
  const shown = await tiles(page);
  assert.deepEqual(shown.Faithful, ["yes", "all 16,777,216 inputs"]);
  assert.equal(shown["Correctly rounded"], undefined, "nobody asked for it");
  assert.deepEqual([await coloured(page, "yes"), await coloured(page, "no")], [["Faithful"], []]);
  assert.equal(shown["Worst error"][0], "0.5778 ULP");
  assert.deepEqual(shown.ROM, ["1024 × 20", "20,532 bits of storage"]);
  assert.match(await (await plot(page)).textContent(), /Every input.* to 0\.5778\d* ULP[^]*seed[^]*result/);
  const { presets } = await api("/v1/presets");
  const options = await field(page, "preset").locator("option").allTextContents();
  assert.deepEqual(options, ["none", ...presets.map(({ name }) => name)]);
});

pageTest("the URL holds the design, through a reload and Back", "/?preset=mlt-b", async (page) => {
  await field(page, "iterations").fill("1");
  assert.equal((await tiles(page)).Faithful, undefined);
  assert.equal(await fact(page, "Results that are 1 ULP or more off"), "274,132");
  assert.equal(page.url(), `${url}/?preset=mlt-b&iterations=1`);
  await page.reload();
  assert.equal((await tiles(page))["Worst error"][0], "1.9581 ULP");
  await field(page, "preset").selectOption("alt-4k");
  assert.equal((await tiles(page)).ROM[0], "4096 × 25");
  assert.equal(page.url(), `${url}/?preset=alt-4k`);
  await page.goBack();
  await page.getByText("1.9581 ULP", { exact: true }).waitFor();
  await button(page, "Reset iterations").click();
  assert.equal((await tiles(page))["Worst error"][0], "0.5778 ULP");
  assert.equal(await field(page, "iterations").inputValue(), "2");
});

pageTest("leaving a preset keeps its design", "/?preset=riscv-vfrsqrt7", async (page) => {
  await field(page, "preset").selectOption("none");
  const [spelt, named] = [new URL(page.url()).search, "?preset=riscv-vfrsqrt7"];
  assert.doesNotMatch(spelt, /preset/);
  assert.deepEqual(await api(`/v1/design${spelt}`), await api(`/v1/design${named}`));
});

pageTest("an invalid value is explained beside its field, and no figure is left", `/?${SMALL}`, async (page) => {
  await plot(page);
  await field(page, "interpolation_factor").fill("3");
  assert.match(await complaint(page, "interpolation_factor"), /is "3", but must be a power of two/);
  assert.deepEqual(new Set(Object.values(await tiles(page)).map(([figure]) => figure)), new Set(["—"]));
  assert.equal(await page.locator("#design-plot svg").count(), 0);
  assert.equal(await page.locator("#unit div:not([inert]) > .downloads").count(), 0);

  await field(page, "interpolation_factor").fill("2");
  await field(page, "table").selectOption("auxiliary");
  await field(page, "sampling").selectOption("left");
  assert.match(await complaint(page, "sampling"), /must be midpoint or tuned/);
  await button(page, "Reset sampling").click();
  assert.equal((await tiles(page)).ROM[0], "16 × 8");
  assert.equal(await page.locator("[aria-invalid]").count(), 0);
});

pageTest("an unknown parameter in the URL can be removed", `/?${SMALL}&wordbits=3`, async (page) => {
  await page.getByText("did you mean word_bits?").waitFor();
  await button(page, "Remove it").click();
  assert.equal((await tiles(page)).ROM[0], "32 × 8");
});

pageTest("quadratic fields come and go with that interpolation", `/?${SMALL}&interpolation_factor=4`, async (page) => {
  await field(page, "interpolation").selectOption("quadratic");
  await field(page, "slope_bits").fill("5");
  await field(page, "interpolation").selectOption("linear");
  assert.equal((await tiles(page)).ROM[0], "8 × 8");
  assert.equal(await field(page, "slope_bits").count(), 0);
  await page.getByText("The new interpolation has no use for slope_bits").waitFor();
});

pageTest("f64 is judged by its bound", "/?format=f64&address_bits=7&word_bits=9&iterations=3", async (page) => {
  const { bound_ulp } = await api(`/v1/accuracy${new URL(page.url()).search}`);
  const shown = await tiles(page);
  assert.deepEqual(shown.Faithful, ["yes", "proven by the bound"]);
  assert.equal(shown["Worst error"][1], `of the samples; the bound is ${bound_ulp.toFixed(4)}`);
  assert.match(await (await plot(page)).textContent(), /Sampled inputs/);
});

pageTest("a slow answer for the design before is dropped", `/?${SMALL}`, async (page) => {
  await tiles(page);
  const isSlow = (request) => /accuracy\?.*iterations=0/.test(request.url());
  await page.route(/accuracy\?.*iterations=0/, () => {});
  await Promise.all([page.waitForRequest(isSlow), field(page, "iterations").fill("0")]);
  assert.equal(await page.locator(".tile strong").first().textContent(), "…");
  await Promise.all([page.waitForEvent("requestfailed", isSlow), field(page, "iterations").fill("2")]);
  assert.equal((await tiles(page)).Faithful[0], "yes");
});

pageTest("a service that does not answer is reported, until it is back", `/?${SMALL}`, async (page) => {
  await tiles(page);
  await page.route("**/v1/**", (route) => route.abort());
  await field(page, "iterations").fill("2");
  await page.getByText("The service does not answer").waitFor();
  assert.equal((await tiles(page))["Worst error"][0], "—");
  await page.unroute("**/v1/**");
  await page.getByText("The service does not answer").waitFor({ state: "detached" });
  await plot(page);
  assert.equal((await tiles(page)).Faithful[0], "yes");
});

pageTest("a format that the parameters don't suit has a way on", "/?preset=mlt-b&pipeline=fast", async (page) => {
  await field(page, "format").fill("f16");
  assert.match(await complaint(page, "address_bits"), /must be 1 to 10 for format=f16/);
  await button(page, "Find a faithful f16 unit").click();
  assert.deepEqual((await tiles(page)).Faithful, ["yes", "all 2,048 inputs"]);
  assert.match(page.url(), /\?format=f16&.*&pipeline=fast#need/);
  await page.getByRole("link", { name: "Parameters" }).click();
  assert.equal(await field(page, "format").inputValue(), "f16");
  assert.equal((await tiles(page)).Faithful[0], "yes");
});

pageTest("a new format that leaves a poor unit, or no input in the range, has one too", null, async (page) => {
  await page.goto(`${url}/?${SMALL}&range=[1,16)`);
  await field(page, "format").fill("f32");
  assert.equal((await tiles(page)).Faithful, undefined);
  await button(page, "Find a faithful f32 unit").waitFor();
  await field(page, "format").fill("u0.8");
  await complaint(page, "range");
  await button(page, "Find a faithful u0.8 unit").click();
  assert.match(await complaint(page, "Output format"), /“Output format” = u5\.8/);
  await field(page, "Output format").fill("u5.8");
  await button(page, "Find the smallest unit").click();
  assert.deepEqual((await tiles(page)).Faithful, ["yes", "all 255 inputs"]);
});

pageTest("a link may hold a target, which is then the verdict in colour", null, async (page) => {
  const need = "format=u8.8&target=6bits&range=[1,4)";
  await page.goto(`${url}/?${need}`);
  const { cost } = await api(`/v1/design?${need}`);
  assert.equal((await tiles(page)).Area[0], `${cost.area} LUT4s`);
  assert.deepEqual([await coloured(page, "yes"), await coloured(page, "no")], [["Good to 6 bits"], []]);
});

pageTest("a long proof says so, and is stopped and tried again", null, async (page) => {
  await page.route(/accuracy\?/, () => {}, { times: 1 });
  await page.goto(`${url}/?${SMALL}`);
  await page.getByRole("progressbar", { name: "Building and proving the unit" }).waitFor();
  await Promise.all([page.waitForEvent("requestfailed"), button(page, "Stop").click()]);
  assert.equal((await tiles(page))["Worst error"][0], "—");
  await button(page, "Try again").click();
  assert.match((await tiles(page))["Worst error"][0], /^\d\.\d+ ULP$/);
  assert.equal(await page.getByRole("progressbar").count(), 0);
});
