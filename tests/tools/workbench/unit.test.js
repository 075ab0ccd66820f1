// What is shown of any unit: its options, its drawing, and typed inputs.

import assert from "node:assert/strict";
import { cells, complaint, field, plot, start, tiles } from "./harness.js";

const { url, api, pageTest } = await start();

pageTest("each option shows the value that the service takes by default", null, async (page) => {
  for (const query of ["preset=f16-faithful", "preset=f16-faithful&pipeline=shared"]) {
    await page.goto(`${url}/?${query}`);
    await tiles(page);
    const read = (controls) => controls.map((it) => [it.name, it.value || (it.placeholder ?? it.selectedOptions[0].text)]);
    const shown = await page.locator("#options :is(input, select)").evaluateAll(read);
    const { latency, byte_order, file_prefix, dsp_limit, device, rom_style, timescale, ...rtl } = Object.fromEntries(shown);
    assert.deepEqual([latency, file_prefix, dsp_limit], ["the pipeline’s own", "none", "none"]);
    assert.deepEqual([device, rom_style, timescale], ["none", "the tool’s choice", "none"]);
    const spelt = `preset=f16-faithful&${new URLSearchParams(rtl)}`;
    assert.deepEqual(await api(`/v1/files/rsqrt.v?${spelt}`), await api(`/v1/files/rsqrt.v?${query}`));
    const bytes = "/v1/files/rom.bin?preset=mlt-b";
    assert.deepEqual(await api(`${bytes}&byte_order=${byte_order}`), await api(bytes));
  }
});

pageTest("the link holds the options, and the cost and the drawing follow them", "/?preset=f32-min-logic", async (page) => {
  assert.equal((await tiles(page)).Latency[0], "7 clocks");
  assert.match(await (await plot(page, "#drawing")).textContent(), /7 stages; 2 DSP[^]*256 words of 49 bits[^]*7 × 12 bits/);
  await field(page, "latency").fill("12");
  await field(page, "interface").selectOption("axis");
  assert.equal(page.url(), `${url}/?preset=f32-min-logic&latency=12&interface=axis`);
  await page.reload();
  assert.equal((await tiles(page)).Latency[0], "12 clocks");
  assert.match(await (await plot(page, "#drawing")).textContent(), /12 stages/);
  await field(page, "preset").selectOption("f16-faithful");
  assert.equal(page.url(), `${url}/?preset=f16-faithful&latency=12&interface=axis`);
  await field(page, "latency").fill("");
  await tiles(page);

  await field(page, "pipeline").selectOption("none");
  assert.match(await complaint(page, "interface"), /pipeline=none/);
  assert.deepEqual([(await tiles(page)).Faithful[0], (await tiles(page)).Latency[0]], ["yes", "—"]);
  await field(page, "interface").selectOption("valid");
  assert.deepEqual((await tiles(page)).Latency, ["0 clocks", "no registers"]);
  assert.equal(page.url(), `${url}/?preset=f16-faithful&pipeline=none`);
});

async function steps(page) {
  await page.locator("#steps table").waitFor();
  return cells(page.locator("#steps tr"));
}

pageTest("typed inputs show their results and each step, and follow the design", "/?preset=mlt-b", async (page) => {
  await field(page, "Inputs").fill("4, 0x40000000 0");
  const shown = await steps(page);
  assert.deepEqual(shown["Input bits"], ["0x40800000", "0x40000000", "0x00000000"]);
  assert.deepEqual(shown["Output bits"], ["0x3F000000", "0x3F3504F3", "0x7F800000"]);
  assert.deepEqual([shown.Exponent, shown["1/√x"][0]], [["2", "1", "—"], "0.5"]);
  const [{ trace }] = (await api("/v1/evaluate?preset=mlt-b&trace=true", [2])).results;
  assert.deepEqual([shown.Seed[1], shown["Iteration 1"][1], shown["Iteration 2"][1]], [trace.seed, ...trace.iterates]);
  await field(page, "iterations").fill("1");
  assert.equal((await steps(page))["Iteration 2"], undefined);

  await field(page, "Inputs").fill("4 two 0.25");
  assert.match(await complaint(page, "Inputs"), /^"two" is not an input/);
  assert.deepEqual((await steps(page))["1/√x"], ["0.5", "—", "2"]);
  await page.reload();
  assert.deepEqual((await steps(page))["1/√x"], ["0.5", "—", "2"]);
  await field(page, "Inputs").fill("1 ".repeat(17));
  assert.match(await complaint(page, "Inputs"), /at most 16/);
  assert.equal(await page.locator("#steps table").count(), 0);
});

pageTest("an option that follows another says so", "/?preset=f16-faithful", async (page) => {
  const notices = () => page.locator("#options .field:has(.notice:not(:empty))").evaluateAll((all) =>
    all.map((it) => `${it.querySelector("label").textContent}: ${it.querySelector(".notice").textContent}`));
  await tiles(page);
  assert.deepEqual(await notices(), []);
  await field(page, "pipeline").selectOption("shared");
  assert.deepEqual(await notices(), ["interface: This changed to ready, to go with the new pipeline."]);
  await field(page, "device").selectOption("xilinx7");
  assert.deepEqual(await notices(), ["dsp: This changed to 25x18, to go with the new device."]);
});
