// Runs netdim, and opens its report in Chromium, offline. NETDIM and CHROMIUM name the programs.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, afterEach } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const top = fileURLToPath(new URL("../..", import.meta.url));
const program = resolve(top, process.env.NETDIM ?? "build/netdim");
const folder = mkdtempSync(join(tmpdir(), "netdim-page-"));
const executablePath =
  process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
const browser = await chromium.launch({ executablePath });
const viewport = { width: 1240, height: 1100 };
const context = await browser.newContext({ viewport, offline: true });
const page = await context.newPage();
let faults = [];
let reports = 0;

page.on("pageerror", (error) => faults.push(error.stack));
page.on("console", (message) => faults.push(message.text()));
page.on("dialog", (dialog) => faults.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
page.on("request", (request) => request.isNavigationRequest() || faults.push(request.url()));

afterEach(async () => {
  await page.emulateMedia({ media: null });
  await page.setViewportSize(viewport);
  const found = faults;
  faults = [];
  assert.deepEqual(found, []);
});

after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

export function example(name) {
  return join(top, "topologies", name);
}

export function file(name, content) {
  const text = typeof content === "string" ? content : JSON.stringify({ netdim: 1, ...content });
  writeFileSync(join(folder, name), text);
  return name;
}

export function netdim(...words) {
  const run = spawnSync(program, words, { cwd: folder, encoding: "utf8" });
  assert.ok(run.status === 0 || run.status === 1, `${words.join(" ")}: ${run.error ?? run.stderr}`);
  return run.stdout;
}

function written(words) {
  const path = join(folder, `report-${reports++}.html`);
  netdim(...words, "-o", path);
  return pathToFileURL(path).href;
}

export async function open(...words) {
  await page.goto(written(words));
  await page.waitForSelector("body:not(.is-loading)", { state: "attached" });
  assert.equal(await page.locator("#report").count(), 1, faults.join("\n"));
  return page;
}

export async function openWithoutScripts(...words) {
  const plain = await browser.newPage({ javaScriptEnabled: false });
  await plain.goto(written(words));
  return plain;
}

/** The text of each cell, row by row. */
export function cells(selector) {
  return page.$$eval(`${selector} tbody tr`, (rows) =>
    rows.map((row) => [...row.cells].map((cell) => cell.textContent)),
  );
}

/** A list of terms, as an object. */
export async function terms(selector) {
  const pairs = await page.$$eval(`${selector} dt`, (names) =>
    names.map((name) => [name.textContent, name.nextElementSibling.textContent]),
  );
  return Object.fromEntries(pairs);
}

export async function find(name) {
  await page.fill("#find", name);
  await page.keyboard.press("Enter");
  assert.equal(await page.textContent("#panel h3"), name);
}

/** Where each node is on the screen, and the middle of each link, once the map is drawn. */
export function places() {
  return page.evaluate(async () => {
    await new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)));
    const { left, top: above } = document.querySelector(".picture svg").getBoundingClientRect();
    const found = {};
    for (const shape of document.querySelectorAll("[data-node]")) {
      const { x, y, width, height } = shape.getBBox();
      found[shape.dataset.node] = { x: left + x + width / 2, y: above + y + height / 2 };
    }
    for (const { dataset, firstChild: line } of document.querySelectorAll("[data-link]")) {
      const { x, y } = line.getPointAtLength(line.getTotalLength() / 2);
      found[dataset.link] = { x: left + x, y: above + y };
    }
    return found;
  });
}

export function distance(one, other) {
  return Math.hypot(one.x - other.x, one.y - other.y);
}
