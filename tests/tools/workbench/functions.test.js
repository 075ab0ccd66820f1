// sqrt and 1/x.

import assert from "node:assert/strict";
import { button, complaint, download, field, fileLink, start, tiles } from "./harness.js";

const { api, pageTest } = await start();

pageTest("a need for 1/x gives its unit, under its own names", "/", async (page) => {
  await field(page, "Function").selectOption("1/x");
  await field(page, "Input format").fill("f16");
  await button(page, "Find the smallest unit").click();
  assert.equal((await tiles(page)).Faithful[0], "yes");
  assert.equal(await page.locator("#answer-title").textContent(), "1/x from f16 to f16: faithful");
  const query = new URL(page.url()).search;
  assert.deepEqual(await download(page, "reciprocal_unit.v"), await api(`/v1/files/rsqrt.v${query}`));
  assert.deepEqual(await download(page, "reciprocal_unit_rom.mem"), await api(`/v1/files/rom.mem${query}`));
  assert.equal(await fileLink(page, "reciprocal_unit_rom.mem").count(), 1);
  assert.equal(await field(page, "module_name").getAttribute("placeholder"), "reciprocal_unit");

  await field(page, "Inputs").fill("-4");
  assert.deepEqual(await page.locator("#steps tr", { hasText: "1/x" }).locator("td").last().textContent(), "-0.25");
  await page.reload();
  await tiles(page);
  assert.equal(await field(page, "Function").inputValue(), "reciprocal");
});

pageTest("a preset refuses another function, and offers a search for it", "/?preset=f16-faithful", async (page) => {
  await field(page, "function").selectOption("sqrt");
  assert.match(await complaint(page, "function"), /only 1\/sqrt/);
  await button(page, "Find a faithful f16 unit").click();
  await fileLink(page, "sqrt_unit.v").waitFor();
  assert.equal((await tiles(page)).Faithful[0], "yes");
});
