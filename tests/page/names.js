// Whatever a user's file calls things, the page shows as text.
import assert from "node:assert/strict";
import { test } from "node:test";
import { cells, file, find, open, openWithoutScripts } from "./harness.js";

const NAMES = [
  "</script><script>alert(1)</script>",
  '"><img src=x onerror=alert(2)>',
  "<!-- &amp; </pre></title><b>",
  "__proto__",
  "@data@ /* @script@ */",
  "Zürich 東京 \\",
];
const network = file("<i>net&amp;.json", {
  name: NAMES[0],
  links: NAMES.slice(1).map((name, at) => ({
    id: name,
    from: NAMES[at],
    to: name,
    capacity: "1M",
  })),
  flows: [{ id: NAMES[0], from: NAMES[0], to: NAMES.at(-1), rate: "2M" }],
});

test("names stay text in the title, the map, the panel and the tables", async () => {
  const page = await open("whatif", network, "--fail-each", "link");
  assert.equal(await page.textContent("h1"), NAMES[0]);
  assert.ok((await page.title()).startsWith(NAMES[0]));
  assert.match(await page.textContent("footer"), /<i>net&amp;\.json/);
  assert.deepEqual(await page.locator("[data-node] title").allTextContents(), NAMES);
  const links = new Set((await cells("#table-links")).map(([id]) => id));
  assert.deepEqual(links, new Set(NAMES.slice(1)));
  await page.locator("#table-flows .choice").click();
  await page.selectOption("#view", "base");
  assert.deepEqual(
    (await cells(".path")).map(([to]) => to),
    NAMES.slice(1),
  );
  await page.selectOption("#view", `link ${NAMES[1]}`);
  await find("__proto__");
  assert.equal(await page.locator("img, i, script").count(), 1);
});

test("names stay text where scripts do not run", async () => {
  const page = await openWithoutScripts("eval", network);
  const text = await page.innerText("body");
  for (const name of NAMES) assert.ok(text.includes(name), name);
  assert.equal(await page.title(), "netdim eval <i>net&amp;.json");
  assert.equal(await page.locator("img, i, b, script").count(), 1);
  await page.close();
});
