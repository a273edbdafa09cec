// Sorting, filtering and leafing through tables, and the page on paper and on a phone.
import assert from "node:assert/strict";
import { test } from "node:test";
import { cells, example, file, open } from "./harness.js";

// Flow fN has 2^N kb/s, so that its text does not sort as its value does.
const ids = Array.from({ length: 30 }, (_, at) => `f${at}`);
const network = file("rates.json", {
  links: ["B", "C"].map((to) => ({ from: "A", to, capacity: "1T" })),
  flows: ids.map((id, at) => ({ id, from: "A", to: at % 2 ? "B" : "C", rate: 1000 * 2 ** at })),
});
const shown = async () => (await cells("#table-flows")).map(([id]) => id);

test("columns sort by value, and names as a person would", async () => {
  const page = await open("eval", network);
  const heading = (key) => page.locator(`#table-flows th[title=${key}]`);
  await heading("rate_bps").getByRole("button").click();
  assert.deepEqual(await shown(), ids.toReversed().slice(0, 12));
  await page.keyboard.press("Enter");
  assert.deepEqual(await shown(), ids.slice(0, 12));
  assert.equal(await heading("rate_bps").getAttribute("aria-sort"), "ascending");
  await heading("id").getByRole("button").click();
  for (const first of [12, 24, 24]) {
    await page.locator("#table-flows >> text=Next").press("Enter");
    assert.deepEqual(await shown(), ids.slice(first, first + 12));
  }
});

test("a filter takes words and comparisons, and says what it cannot take", async () => {
  const page = await open("eval", network);
  const filtered = async (text) => {
    await page.fill("#table-flows [type=search]", text);
    return (await shown()).sort();
  };
  assert.deepEqual(await filtered("F2 b"), ["f21", "f23", "f25", "f27", "f29"]);
  assert.deepEqual(await filtered("rate > 1 Mb/s rate<8.192M"), ["f10", "f11", "f12"]);
  assert.deepEqual(await filtered("rate < 5k c"), ["f0", "f2"]);
  assert.deepEqual(await filtered("rate > 5"), []);
  assert.match(await page.textContent("#table-flows .count"), /Give “rate” in .*Mb\/s/);
  assert.deepEqual(await filtered("speed > 5M"), []);
  assert.match(await page.textContent("#table-flows .count"), /No column .* “speed”/);
});

test("on paper, tables are whole and there are no controls", async () => {
  const page = await open("eval", network);
  await page.emulateMedia({ media: "print" });
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  assert.equal((await shown()).length, 30);
  assert.equal(await page.locator("input:visible, select:visible, nav:visible").count(), 0);
  await page.evaluate(() => dispatchEvent(new Event("afterprint")));
  assert.equal((await shown()).length, 12);
});

test("nothing runs off the side of A4 paper or of a phone", async () => {
  const page = await open(
    "whatif",
    example("backbone.json"),
    "--fail-each",
    "link",
    "--set",
    "Dallas-Houston.capacity=10G",
  );
  for (const [media, width] of [
    ["print", 688],
    ["screen", 360],
  ]) {
    await page.emulateMedia({ media });
    await page.setViewportSize({ width, height: 900 });
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width, media);
  }
});
