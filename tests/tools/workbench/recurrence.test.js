// Units with no table.

import assert from "node:assert/strict";
import { button, download, field, fileLink, start, tiles } from "./harness.js";

const { api, pageTest } = await start();

pageTest("more clocks between inputs give a serial unit, and no table", "/", async (page) => {
  await field(page, "Input format").fill("f16");
  await field(page, "Accuracy").selectOption("Correctly rounded");
  await field(page, "Clocks per result").fill("40");
  await button(page, "Find the smallest unit").click();
  const shown = await tiles(page);
  assert.deepEqual([shown["Correctly rounded"][0], shown.Steps[0], shown.ROM], ["yes", "12", undefined]);
  assert.match(shown.Latency[1], /a result every \d+ clocks/);
  assert.match(await page.locator("#advice").textContent(), /recurrence has the least area.*the search set pipeline=shared and normalizer=serial/);
  await page.getByText("This changed to shared, as the search chose.").waitFor();
  await page.getByText("This changed to ready, to go with the unit that is shown.").waitFor();
  const query = new URL(page.url()).search;
  assert.match(query, /pipeline=shared&normalizer=serial/);
  assert.deepEqual(await download(page, "rsqrt.v"), await api(`/v1/files/rsqrt.v${query}`));
  assert.equal(await fileLink(page, "rom.mem").isVisible(), false);
  assert.doesNotMatch(await page.locator("#facts").textContent(), /ROM|Seed/);

  await field(page, "Inputs").fill("2");
  await page.locator("#steps tr", { hasText: "Last remainder" }).waitFor();

  // The serial form was the search's choice, so the next search is free of it.
  await field(page, "Clocks per result").fill("");
  await button(page, "Find the smallest unit").click();
  await fileLink(page, "rom.mem").waitFor();
  assert.equal((await tiles(page)).Latency[1], "a result every clock");
});
