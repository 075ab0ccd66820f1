// Fixed point, direct tables and ranges. The expected figures are those of a separate model.

import assert from "node:assert/strict";
import { complaint, field, plot, start, tiles } from "./harness.js";

const { url, pageTest } = await start();
const CORE = "core_bits=5&address_bits=5&word_bits=8&iterations=0&odd_exponent=table&sampling=left";

pageTest("any format can be typed, and a range narrows the verdict and the plot", `/?${CORE}`, async (page) => {
  await field(page, "format").fill("q4.10");
  assert.match(await complaint(page, "format"), /s4\.10 if the 4 counts the sign/);
  await field(page, "format").fill("s4.10");
  await field(page, "output_format").fill("u5.3");
  const shown = await tiles(page);
  assert.deepEqual([shown.Faithful, shown["Worst error"][0]], [["yes", "all 8,191 inputs; 0.02% saturate"], "0.7246 ULP"]);
  assert.match(await (await plot(page)).textContent(), /across every positive input/);

  await field(page, "range").fill("[0.25,4)");
  assert.deepEqual((await tiles(page)).Faithful, ["yes", "all 3,840 inputs in [0.25,4)"]);
  await page.reload();
  assert.match(await (await plot(page)).textContent(), /across \[0\.25,4\)/);
  await field(page, "range").fill("[8,9)");
  assert.match(await complaint(page, "range"), /holds an input/);
});

pageTest("a direct table drops the parameters that it doesn't have", `/?format=u8.0&${CORE}`, async (page) => {
  await field(page, "normalize").selectOption("false");
  assert.equal((await tiles(page)).ROM[0], "32 × 8");
  assert.equal(page.url(), `${url}/?format=u8.0&address_bits=5&sampling=left&normalize=false`);
  assert.equal(await field(page, "iterations").count(), 0);
});
