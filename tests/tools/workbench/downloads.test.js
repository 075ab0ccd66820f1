// Downloads and their curl commands, from a service that needs a token.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { button, complaint, copied, download, field, plot, start, tiles } from "./harness.js";

const TOKEN = "a-token-for-these-tests";
const SMALL = "format=f16&address_bits=5&word_bits=8&interpolation_factor=2&iterations=1";
const { url, folder, api, finishedJob, pageTest } = await start({ token: TOKEN });

async function signIn(page, token = TOKEN) {
  await field(page, "Token").fill(token);
  await Promise.all([page.waitForEvent("load"), page.keyboard.press("Enter")]);
}

function run(command) {
  assert.ok(command.includes("$RSQRT_TOKEN") && !command.includes(TOKEN), command);
  const env = { PATH: process.env.PATH, RSQRT_TOKEN: TOKEN };
  return execFileSync("sh", ["-c", command], { cwd: folder, env, stdio: "pipe" });
}

pageTest("the page asks for the token, refuses a wrong one and can forget it", `/?${SMALL}`, async (page) => {
  await signIn(page, "wrong");
  await page.getByText("The service refused that token.").waitFor();
  await signIn(page);
  assert.equal((await tiles(page)).ROM[0], "16 × 8");
  await plot(page);
  assert.equal(page.url(), `${url}/?${SMALL}`);
  assert.ok(!(await page.content()).includes(TOKEN));
  await button(page, "Forget token").click();
  await field(page, "Token").waitFor();
});

pageTest("every file is one click, and its curl command saves the same bytes", `/?${SMALL}`, async (page) => {
  await signIn(page);
  const { parameters } = (await api("/openapi.json")).paths["/v1/files/{name}"].get;
  const ofEveryFunction = parameters.find(({ name }) => name === "name").schema.enum;
  const names = ofEveryFunction.filter((name) => !/^(sqrt|reciprocal)_unit/.test(name));
  assert.ok(names.includes("rom.mif"));
  for (const name of [...names, "accuracy.svg", "unit.svg"]) {
    const expected = await api(`/v1/${names.includes(name) ? "files/" : ""}${name}?${SMALL}`);
    assert.deepEqual(await download(page, name), expected, name);
    run(await copied(page, `Copy the curl command for ${name}`));
    assert.deepEqual(await readFile(join(folder, name)), expected, name);
  }
});

pageTest("settings reach the files that they apply to, or are explained", "/?preset=mlt-2k", async (page) => {
  await signIn(page);
  await field(page, "byte_order").selectOption("big");
  await field(page, "module_name").fill("my_root");
  assert.equal((await download(page, "my_root_rom.bin")).subarray(0, 6).toString("hex"), "7fffff7ff800");
  const bundle = "/v1/files/bundle.zip?preset=mlt-2k&module_name=my_root&file_prefix=my_root&byte_order=big";
  assert.deepEqual(await download(page, "my_root_bundle.zip"), await api(bundle));
  await field(page, "flags").selectOption("true");
  await field(page, "latency").fill("9");
  assert.match(String(await download(page, "my_root.v")), /Latency: 9 clocks[^]*module my_root\b[^]*output wire divide_by_zero/);
  assert.match(String(await download(page, "my_root.py")), /^def my_root_bits/m);
  await field(page, "file_prefix").fill("own");
  await field(page, "module_name").fill("other");
  await field(page, "rom").selectOption("file");
  assert.match(String(await download(page, "own.v")), /module other\b[^]*"own_rom\.mem"/);
  assert.match(await copied(page, "Copy the curl command for rom.mem"), /^curl -fo own_rom\.mem /);
  await field(page, "module_name").fill("it's");
  assert.match(await complaint(page, "module_name"), /it.?'s/);
});

pageTest("a command is copied even without the clipboard API", `/?${SMALL}`, async (page) => {
  await signIn(page);
  await tiles(page);
  await page.evaluate(() => (navigator.clipboard.writeText = undefined));
  assert.match(await copied(page, "Copy the curl command for rom.coe"), /^curl -fo rom\.coe .*iterations=1'$/);
});

pageTest("a job's files and its own curl command work too", "/#jobs", async (page) => {
  await signIn(page);
  await page.getByText("New sweep").click();
  await field(page, "samples").fill("10");
  const { request } = JSON.parse(run(await copied(page, "Copy as curl")));
  assert.deepEqual(request.grid.address_bits, { from: 10, to: 12 });
  const { id } = await finishedJob("/v1/sweeps", request);
  await page.goto(`${url}/#jobs/${id}?y=mean_ulp`);
  await plot(page);
  assert.deepEqual(await download(page, "results.csv"), await api(`/v1/jobs/${id}/results.csv`));
  assert.deepEqual(await download(page, "results.svg"), await api(`/v1/jobs/${id}/results.svg?y=mean_ulp`));
});
