// The workbench and the API's reference, below a path prefix of nginx.

import assert from "node:assert/strict";
import { button, download, field, start } from "./harness.js";

const { api, pageTest } = await start({ proxied: true });

pageTest("a file downloads and a sweep runs", "/?preset=mlt-b", async (page) => {
  assert.deepEqual(await download(page, "rom.mif"), await api("/v1/files/rom.mif?preset=mlt-b"));
  await page.getByRole("link", { name: "Jobs", exact: true }).click();
  await page.getByText("New sweep").click();
  await field(page, "samples").fill("100");
  await button(page, "Start sweep").click();
  await page.locator("#job-status .badge.succeeded").waitFor();
});

for (const path of ["/docs", "/docs/"]) {
  pageTest(`${path} loads the document, and tries a request out`, path, async (page) => {
    await page.getByText("The named designs").click();
    await button(page, "Try it out").click();
    const [answer] = await Promise.all([page.waitForResponse(/v1\/presets/), button(page, "Execute").click()]);
    assert.deepEqual(await answer.json(), await api("/v1/presets"));
  });
}
