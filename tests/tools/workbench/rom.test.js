// Identifying, checking and converting a ROM file.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { button, complaint, field, start, tiles } from "./harness.js";

const { api, pageTest } = await start();

// floor(2^12/sqrt(1 + i/64)), in exact integers, with the first word saturated.
const WORDS = Array.from({ length: 64 }, (_, i) => {
  let word = 4095;
  while (word * word * (64 + i) > 2 ** 30) word--;
  return word;
});
const DESIGN = "address_bits=6&word_bits=12&sampling=left&word_rounding=truncate&odd_exponent=scale&iterations=2";
const listed = (words) => Buffer.from(words.map((word) => `${word.toString(16)}\n`).join(""));

const conclusion = (page) => page.locator("#findings h3").textContent();

async function choose(page, name, buffer) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.getByText("Drop a ROM file here").click()]);
  await chooser.setFiles({ name, buffer, mimeType: "text/plain" });
}

async function drop(page, texts) {
  await page.locator("nav [aria-current]").waitFor();
  const dataTransfer = await page.evaluateHandle((all) => {
    const transfer = new DataTransfer();
    for (const text of all) transfer.items.add(new File([text], "seed.mem"));
    return transfer;
  }, texts);
  await page.dispatchEvent("h1", "drop", { dataTransfer });
}

async function convert(page, to) {
  await field(page, "Convert to").selectOption(to);
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, "Convert and save").click()]);
  return [file.suggestedFilename(), await readFile(await file.path())];
}

pageTest("a file that is dropped on any view is identified, and its design opens", "/", async (page) => {
  await drop(page, ["1", "2"]);
  await page.getByText("Drop one file at a time.").waitFor();
  await drop(page, [String(listed(WORDS))]);
  assert.equal(await conclusion(page), "A known table");
  await page.getByText("Read as mem: 64 words of 12 bits.").waitFor();
  await page.getByRole("link", { name: "Open the design" }).click();
  assert.equal((await tiles(page)).ROM[0], "64 × 12");
  await page.goBack();
  assert.equal(await conclusion(page), "A known table");
});

pageTest("a file is checked against the open design, a preset or a link", `/?${DESIGN}#rom`, async (page) => {
  await button(page, "Check against the open design").click();
  await choose(page, "seed.mem", listed(WORDS));
  assert.equal(await conclusion(page), "It matches the design");
  await choose(page, "seed.mem", listed(WORDS.with(9, 0x800)));
  await page.getByText("It does not match the design").waitFor();
  const cells = await page.locator("#findings tbody :is(th, td)").allTextContents();
  assert.deepEqual(cells.map(Number), [9, 10, WORDS[9], 0x800]);
  await choose(page, "seed.txt", Buffer.from(`// seeds\n${WORDS.with(9, 2048).join("\n")}\n`));
  await page.getByText("They are shown in decimal.").waitFor();
  assert.deepEqual(await page.locator("#findings tbody :is(th, td)").allTextContents(), ["9", "11", String(WORDS[9]), "2048"]);

  await choose(page, "rom.mif", await api("/v1/files/rom.mif?preset=mlt-b"));
  for (const design of ["mlt-b", "http://example.org/?preset=mlt-b&pipeline=fast#need?format=f32"]) {
    await field(page, "Design").fill(design);
    assert.equal(await conclusion(page), "It matches the design");
  }
  const found = "format=f16&target=correct&max_dsp_blocks=1&pipeline=shared&byte_order=big";
  await choose(page, "rom.bin", await api(`/v1/files/rom.bin?${found}`));
  await field(page, "Design").fill(found);
  assert.equal(await conclusion(page), "It matches the design");
  await field(page, "Design").fill("mlt-z");
  await page.locator("#rom-problem", { hasText: "mlt-z" }).waitFor();
});

pageTest("a file that needs an option asks for it, and is converted", "/#rom", async (page) => {
  const words = [0x123, 0xfff, 0x001, 0xabc];
  await choose(page, "odd.words.bin", Buffer.from(words.flatMap((word) => [word & 255, word >> 8])));
  assert.match(await complaint(page, "width"), /width/);
  await field(page, "width").fill("12");
  assert.equal(await conclusion(page), "This table is not known");
  const [name, text] = await convert(page, "dec");
  assert.deepEqual([name, String(text)], ["odd.words.dec", `${words.join("\n")}\n`]);
  await field(page, "Byte order").selectOption("big");
  assert.equal((await convert(page, "bin"))[1].toString("hex"), "01230fff00010abc");
  await choose(page, "another.mem", listed(WORDS));
  await page.getByText("64 words of 12 bits").waitFor();
  assert.equal(await field(page, "width").inputValue(), "");
});

pageTest("a broken file is refused with its line", "/#rom", async (page) => {
  await choose(page, "cut.mif", Buffer.from("DEPTH=2;\nWIDTH=4;\nCONTENT BEGIN\n0:1;\n1:FF;\nEND;\n"));
  await page.locator("#rom-problem", { hasText: /line 5.*too wide/ }).waitFor();
});

pageTest("a big-endian file converts as the check has read it", "/#rom", async (page) => {
  await choose(page, "seed.bin", Buffer.from(WORDS.flatMap((word) => [word >> 8, word & 255])));
  await page.getByText("byte_order=big").waitFor();
  assert.equal(String((await convert(page, "dec"))[1]), `${WORDS.join("\n")}\n`);
  await page.getByText("read as big-endian").waitFor();
});

pageTest("a flawless table that no design generates is named by its formula", "/#rom", async (page) => {
  await choose(page, "cube.mem", listed(Array.from({ length: 32 }, (_, i) => Math.floor(4095 * (1 + i / 32) ** -1.5))));
  assert.equal(await conclusion(page), "A known table");
  await page.getByText("floor((2^12 - 1) / x^(3/2))").waitFor();
  assert.equal(await page.locator("#findings table").count(), 0);
});
