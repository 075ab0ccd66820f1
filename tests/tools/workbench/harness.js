// Starts the service and a browser for one file of tests.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { after, test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { chromium } from "playwright-core";

const PATIENCE = 30_000;

/** Starts nginx before the service at `url`, and gives the service's address through it. */
async function behindNginx(folder, url) {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  const nginx = spawn("../proxy/nginx.sh", [folder, port, url], { stdio: "inherit" });
  after(() => nginx.kill());
  while (nginx.exitCode === null && !existsSync(join(folder, "nginx.pid"))) await setTimeout(10);
  return `http://localhost:${port}/rsqrt`;
}

export async function start({ token, proxied } = {}) {
  const folder = await mkdtemp(join(tmpdir(), "workbench-"));
  const service = spawn(process.env.RSQRT_BIN, ["serve", "--listen=127.0.0.1:0", "--log-level=warn"], {
    cwd: folder,
    env: { RSQRT_TOKEN: token, RSQRT_ALLOW_HOST: proxied && "localhost" },
    stdio: ["ignore", "pipe", "inherit"],
  });
  process.on("exit", () => service.kill());
  const exited = once(service, "exit");
  const [line] = await Promise.race([once(createInterface(service.stdout), "line"), exited]);
  assert.match(String(line), /^listening on /);
  const own = line.split(" ").at(-1);
  const url = proxied ? await behindNginx(folder, own) : own;
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: ["--disable-gpu"] });
  after(async () => {
    await browser.close();
    service.kill();
    await exited;
    await rm(folder, { recursive: true });
  });

  /** A request that goes around the page, for what it should show. */
  async function api(path, body) {
    const headers = token ? { Authorization: `Bearer ${token}` } : {};
    const answer = await fetch(url + path, { headers, method: body ? "POST" : "GET", body: JSON.stringify(body) });
    assert.ok(answer.ok, `${path} answered ${answer.status}`);
    return answer.headers.get("content-type") === "application/json" ? answer.json() : Buffer.from(await answer.arrayBuffer());
  }

  async function finishedJob(path, body) {
    const job = await api(`/v1/jobs/${(await api(path, body)).id}?wait=60`);
    assert.equal(job.state, "succeeded");
    return job;
  }

  /** A test of a fresh page, which fails on any script error, breach of the policy or outside request. */
  function pageTest(name, path, body, options = {}) {
    test(name, { timeout: 2 * PATIENCE }, async (t) => {
      const permissions = ["clipboard-read", "clipboard-write"];
      const context = await browser.newContext({ viewport: { width: 1280, height: 900 }, permissions, ...options });
      t.after(() => context.close());
      context.setDefaultTimeout(PATIENCE);
      const [page, faults] = [await context.newPage(), []];
      page.on("pageerror", (error) => faults.push(error.message));
      page.on("console", (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()));
      page.on("request", (request) => {
        const isOurs = request.url().startsWith("data:") || request.url().replace(/^blob:/, "").startsWith(`${url}/`);
        if (!isOurs) faults.push(`a request for ${request.url()}`);
      });
      if (path) await page.goto(url + path);
      await body(page, faults);
      assert.deepEqual(faults, []);
    });
  }

  return { url, folder, api, finishedJob, pageTest };
}

/** The visible control with this label. */
export function field(page, label) {
  return page.getByLabel(label, { exact: true }).filter({ visible: true });
}

export function button(page, name) {
  return page.getByRole("button", { name, exact: true });
}

/** What is said beside an invalid field, once it is. */
export async function complaint(page, label) {
  const control = field(page, label).and(page.locator("[aria-invalid=true]"));
  return page.locator(`#${await control.getAttribute("aria-describedby")}`).innerText();
}

/** Each headline figure with its note, once all are known. */
export async function tiles(page) {
  await page.locator("#unit:not([hidden]) #verdict:not([aria-busy]) .tile").first().waitFor();
  const read = (all) => all.map((tile) => [...tile.children].slice(0, 3).map((part) => part.textContent));
  return Object.fromEntries((await page.locator(".tile").evaluateAll(read)).map(([name, ...rest]) => [name, rest]));
}

/** The plot of a design's error or of a job's rows, or another, once it is up to date. */
export async function plot(page, figure = ":is(#design-plot, #job-plot)") {
  const svg = page.locator(`${figure}:not([aria-busy]) svg`).filter({ visible: true });
  await svg.waitFor();
  return svg;
}

/** The text of the figure under Details that has this name. */
export function fact(page, name) {
  return page.locator(`#facts dt:text-is("${name}") + dd`).textContent();
}

/** The cells of each row of a table, by the row's first cell. */
export async function cells(rows) {
  const texts = await rows.evaluateAll((all) => all.map((row) => [...row.cells].map((cell) => cell.textContent)));
  return Object.fromEntries(texts.map(([name, ...rest]) => [name, rest]));
}

/** The table of methods, once every search has ended. */
export async function methods(page) {
  await page.locator("#answer:not([hidden]):has(#searching[hidden])").waitFor();
  return cells(page.locator("#methods tr"));
}

/** Fills in the need's form, by the labels of its fields, and submits it. */
export async function find(page, fields) {
  await field(page, "Function").waitFor();
  for (const [label, value] of Object.entries(fields)) {
    if (!(await field(page, label).count())) await page.getByText("Limits", { exact: true }).click();
    const control = field(page, label);
    await ((await control.evaluate((it) => it.tagName)) === "SELECT" ? control.selectOption(value) : control.fill(value));
  }
  await button(page, "Find the smallest unit").click();
}

/** The headings of the tiles of one colour: `yes` is green, and `no` red. */
export function coloured(page, kind) {
  return page.locator(`.tile.${kind} h2`).allTextContents();
}

export function fileLink(page, name) {
  return page.locator(`div:not([inert]) > .downloads a[download="${name}"]`);
}

/** The bytes that one click on a file saves. */
export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), fileLink(page, name).click()]);
  assert.equal(file.suggestedFilename(), name);
  return readFile(await file.path());
}

/** What a click on a button puts on the clipboard. */
export async function copied(page, name) {
  await button(page, name).click();
  await page.getByText("Copied", { exact: true }).filter({ visible: true }).waitFor();
  return page.evaluate(() => navigator.clipboard.readText());
}
