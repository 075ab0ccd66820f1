// A verdict shows what it leaves out: a range, saturation, or the output's last place.

import assert from "node:assert/strict";
import { button, coloured, complaint, download, field, plot, start, tiles } from "./harness.js";

const { url, finishedJob, pageTest } = await start();

const warnings = (page) => page.locator("#warnings").innerText();

pageTest("the share that saturates stands beside the verdict, for the range", null, async (page) => {
  // 1/sqrt(x) is above the largest u1.7 for the first 4 of the 255 positive inputs.
  await page.goto(`${url}/?format=u4.4&output_format=u1.7&target=faithful`);
  assert.deepEqual((await tiles(page)).Faithful, ["yes", "all 255 inputs; 1.57% saturate"]);
  assert.match(await warnings(page), /4 of 255 inputs.*output_format=u3\.7/);
  await page.goto(`${url}/?format=u4.4&output_format=u1.7&target=faithful&range=[1,4)`);
  assert.deepEqual((await tiles(page)).Faithful, ["yes", "all 48 inputs in [1,4)"]);
  assert.equal(await warnings(page), "");
  for (const name of ["rsqrt.v", "rsqrt.vhd", "rsqrt.h", "rsqrt.py"]) {
    assert.match(String(await download(page, name)), /only for x in \[1,4\)/, name);
  }
});

pageTest("more bits than the output has are not shown green", "/?format=f16&target=20bits", async (page) => {
  assert.match((await tiles(page))["Good to 20 bits"][1], /the worst has 10 bits/);
  assert.deepEqual(await coloured(page, "yes"), []);
  assert.match(await warnings(page), /f16 has only 11 significant bits/);
});

pageTest("a need whose inputs all saturate is refused at its output format", "/", async (page) => {
  await field(page, "Input format").fill("s1.7");
  await button(page, "Find the smallest unit").click();
  assert.match(await complaint(page, "Output format"), /“Output format” = s5\.7/);
  await page.getByText("Limits", { exact: true }).click();
  await field(page, "Saturated results").selectOption("allow");
  await button(page, "Find the smallest unit").click();
  assert.match((await tiles(page)).Faithful[1], /100% saturate/);
});

pageTest("a job shows its range, and its rows and points open with it", null, async (page) => {
  const design = { format: "f16", iterations: 0 };
  const { id } = await finishedJob("/v1/searches", { design, target: "faithful", range: "[3,4)" });
  await page.goto(`${url}/#jobs/${id}`);
  const point = (await plot(page)).locator("a").first();
  assert.equal(new URLSearchParams(await point.getAttribute("href")).get("range"), "[3,4)");
  assert.match(await page.locator("#job-title").innerText(), /for x in \[3,4\)/);
  assert.match(await page.locator("#rows tbody tr").first().innerText(), /yes\s+\[3,4\)/);
  await page.getByRole("link", { name: "open" }).first().click();
  assert.deepEqual((await tiles(page)).Faithful, ["yes", "all 512 inputs in [3,4)"]);
});
