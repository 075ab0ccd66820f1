// What holds for the whole page: keyboard, narrow windows, colours, and users' text.

import assert from "node:assert/strict";
import { button, complaint, field, methods, plot, start, tiles } from "./harness.js";

const { url, finishedJob, pageTest } = await start();
const SMALL = "format=f16&address_bits=5&word_bits=8&iterations=1";
const MARKUP = "<img src=x id=injected>";
const grid = { format: "f16", address_bits: [6, 8], word_bits: 12, interpolation_factor: [2, 4], iterations: 0 };
const job = await finishedJob("/v1/sweeps", { grid });

async function tabTo(page, target) {
  await target.waitFor();
  for (let presses = 0; presses < 80; presses++) {
    await page.keyboard.press("Tab");
    if (await target.evaluate((element) => element.matches(":focus-visible"))) return;
  }
  assert.fail(`Tab never reaches ${target}`);
}

/** The WCAG luminance of an element's colour. */
async function luminance(locator, property) {
  const colour = await locator.first().evaluate((element, name) => getComputedStyle(element)[name], property);
  const linear = (level) => (level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4);
  const [red, green, blue] = colour.match(/\d+/g).map((byte) => linear(byte / 255));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

pageTest("the keyboard alone edits a design, saves a file and starts a job", `/?${SMALL}`, async (page) => {
  await tabTo(page, field(page, "address_bits"));
  await page.keyboard.press("ArrowUp");
  await tabTo(page, field(page, "interpolation_factor"));
  for (const key of ["ArrowUp", "ArrowUp", "ArrowUp", "ArrowDown"]) await page.keyboard.press(key);
  assert.equal((await tiles(page)).ROM[0], "16 × 8");
  await tabTo(page, page.getByRole("link", { name: /^rsqrt\.v / }));
  await Promise.all([page.waitForEvent("download"), page.keyboard.press("Enter")]);

  await page.reload();
  await tiles(page);
  for (const target of [page.getByRole("link", { name: "Jobs" }), page.getByText("New sweep")]) {
    await tabTo(page, target);
    await page.keyboard.press("Enter");
  }
  await tabTo(page, field(page, "samples"));
  await page.keyboard.type("10\n");
  await plot(page);
  await tabTo(page, button(page, "max_ulp"));
  await page.keyboard.press("Enter");
  assert.equal(await page.locator("th[aria-sort=ascending]").textContent(), "max_ulp");
});

const narrow = async (page) => {
  await page.goto(url);
  await field(page, "Input format").fill("f16");
  await field(page, "Input format").press("Enter");
  await methods(page);
  await field(page, "Inputs").fill("1 2 3 4 5 6");
  await page.locator("#steps table").waitFor();
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
  await page.getByRole("link", { name: "ROM file" }).click();
  await page.getByText("How to read it").click();
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
  for (const [path, summary] of [[`/?${SMALL}`, "Parameters"], [`/#jobs/${job.id}`, "New sweep"]]) {
    await page.goto(url + path);
    await page.locator("summary", { hasText: summary }).click();
    assert.equal(await (await plot(page)).getAttribute("width"), "320");
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
  }
  await page.setViewportSize({ width: 700, height: 600 });
  await page.waitForFunction(() => document.querySelector("#job-plot svg").getAttribute("width") > 600);
};
pageTest("320 pixels are wide enough, and the plot follows the window", null, narrow, {
  viewport: { width: 320, height: 600 },
});

for (const colorScheme of ["light", "dark"]) {
  const assertReadable = (ground, inks) => {
    assert.equal(ground > 0.5, colorScheme === "light");
    for (const ink of inks) assert.ok((Math.max(ink, ground) + 0.05) / (Math.min(ink, ground) + 0.05) >= 4.5);
  };
  const assertPlotReadable = async (svg) => {
    const inks = await Promise.all((await svg.locator("text").all()).map((text) => luminance(text, "fill")));
    assertReadable(await luminance(svg.locator("rect"), "fill"), inks);
  };
  const body = async (page) => {
    await tiles(page);
    const inks = (...texts) => Promise.all(texts.map((selector) => luminance(page.locator(selector), "color")));
    const ground = await luminance(page.locator(".card"), "backgroundColor");
    assertReadable(ground, await inks("body", ".note", "#files a", ".yes strong", ".problem"));
    assertReadable((await inks("#bundle b"))[0], [await luminance(page.locator("#bundle a"), "backgroundColor")]);
    await assertPlotReadable(await plot(page));
    await assertPlotReadable(await plot(page, "#drawing"));
    await page.goto(`${url}/v1/accuracy.svg?${SMALL}`);
    await assertPlotReadable(page.locator("svg"));
  };
  pageTest(`the page, and a plot on its own, are readable in ${colorScheme}`, `/?${SMALL}`, body, { colorScheme });
}

pageTest("markup in a user's text stays text", null, async (page) => {
  const text = encodeURIComponent(MARKUP);
  for (const path of [`/?preset=${text}`, `/?${SMALL}&${text}=1`, `/#jobs/${job.id}?x=${text}`]) {
    await page.goto(url + path);
    await page.getByRole("alert").getByText(MARKUP).waitFor();
    assert.equal(await page.locator("#injected").count(), 0);
  }
  await page.goto(`${url}/#need?format=${text}&target=faithful`);
  assert.ok((await complaint(page, "Input format")).includes(MARKUP));
  await page.goto(`${url}/?${SMALL}#design?inputs=${text}`);
  assert.ok((await complaint(page, "Inputs")).includes('"<img"'));
  assert.equal(await page.locator("#injected").count(), 0);
  await page.locator("#rom-file").setInputFiles({ name: MARKUP, mimeType: "text/plain", buffer: Buffer.from(MARKUP) });
  await page.getByRole("link", { name: "ROM file" }).click();
  await page.getByRole("heading", { name: MARKUP }).waitFor();
  await page.getByRole("link", { name: "Jobs" }).click();
  await page.getByText("New sweep").click();
  await field(page, "samples").fill(MARKUP);
  await button(page, "Start sweep").click();
  assert.ok((await complaint(page, "samples")).includes(MARKUP));
  await button(page, "Copy as curl").click();
  await page.locator("code", { hasText: MARKUP }).waitFor();
  assert.equal(await page.locator("#injected").count(), 0);
});

pageTest("the policy stops inline script and style, and these tests would notice", "/#jobs", async (page, faults) => {
  await page.evaluate(() => {
    document.body.append(Object.assign(document.createElement("script"), { text: "window.ran = true" }));
    document.body.append(Object.assign(document.createElement("style"), { textContent: "h1 { display: none }" }));
  });
  assert.equal(await page.evaluate(() => window.ran), undefined);
  assert.ok(await page.locator("h1").isVisible());
  assert.equal(faults.splice(0).length, 2);
});

pageTest("the API's page shows every operation", "/#jobs", async (page) => {
  const { paths } = await (await fetch(`${url}/openapi.json`)).json();
  const expected = Object.entries(paths).flatMap(([path, methods]) => Object.keys(methods).map(() => path));
  await page.getByRole("link", { name: "API" }).click();
  const shown = page.locator(".opblock-summary-path");
  await shown.nth(expected.length - 1).waitFor();
  assert.deepEqual((await shown.evaluateAll((all) => all.map((path) => path.dataset.path))).sort(), expected.sort());
});
