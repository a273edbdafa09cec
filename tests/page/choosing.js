// Choosing a flow, a link or a scenario. The delays are L / (C - f) plus propagation.
import assert from "node:assert/strict";
import { test } from "node:test";
import { cells, file, find, open, terms } from "./harness.js";

const link = (id, delay) => ({ id, from: id[0], to: id[1], capacity: "10M", delay });
const diamond = file("diamond.json", {
  links: [
    link("AB", "1 ms"),
    link("BD", "2 ms"),
    link("AC", "3 ms"),
    link("CD", "4 ms"),
    link("DE", 0),
  ],
  flows: [
    { id: "split", from: "A", to: "E", rate: "4M" },
    { id: "local", from: "B", to: "D", rate: "4M" },
    {
      id: "back",
      from: "D",
      to: "A",
      rate: "1M",
      paths: [
        { nodes: ["D", "B", "A"], share: 0.25 },
        { nodes: ["D", "C", "A"], share: 0.75 },
      ],
    },
  ],
});

const linksOf = (page, style) =>
  page.$$eval(`.picture .link.${style}`, (lines) => lines.map((line) => line.dataset.link).sort());

test("a flow shows its paths, the slowest first, with the delay of each hop", async () => {
  const page = await open("eval", diamond);
  await page.click("#table-flows >> text=split");
  assert.deepEqual(await page.locator(".path summary").allTextContents(), [
    "Path 1 50% of the traffic10.33 ms",
    "Path 2 50% of the traffic7.333 ms",
  ]);
  assert.deepEqual(await cells(".path"), [
    ["C", "1 ms", "4 ms"],
    ["D", "1 ms", "5 ms"],
    ["E", "1.3 ms", "1.333 ms"],
    ["B", "1 ms", "2 ms"],
    ["D", "2 ms", "4 ms"],
    ["E", "1.3 ms", "1.333 ms"],
  ]);
  await find("local");
  assert.deepEqual(await linksOf(page, "lit"), ["BD"]);
});

test("a link shows each direction, and how much of each flow it carries", async () => {
  await open("eval", diamond);
  await find("BD");
  const known = await terms("#panel");
  assert.equal(known["Towards D"], "6 Mb/s (60%)");
  assert.equal(known["Towards B"], "250 kb/s (2.5%)");
  assert.deepEqual(await cells("#panel"), [
    ["local", "4 Mb/s"],
    ["split", "2 Mb/s"],
    ["back", "250 kb/s"],
  ]);
});

test("a scenario shows what is down, where the traffic goes, and what is cut off", async () => {
  const page = await open("whatif", diamond, "--fail-each", "link,node");
  await find("BD");
  assert.equal((await terms("#panel")).Utilization, "80%");
  await page.locator("#table-scenarios .choice", { hasText: /^link BD$/ }).click();
  assert.deepEqual(await linksOf(page, "down"), ["BD"]);
  await find("AC");
  assert.equal((await terms("#panel"))["Towards C"], "8 Mb/s (80%)");
  await page.keyboard.press("Escape");
  await page.selectOption("#view", "link DE");
  assert.deepEqual((await cells("#panel")).slice(0, 2), [
    ["DE", "link"],
    ["split", "4 Mb/s"],
  ]);
  await page.selectOption("#view", "node C");
  assert.deepEqual(await linksOf(page, "down"), ["AC", "CD"]);
});

test("the flows of a later year have grown", async () => {
  const page = await open("whatif", diamond, "--growth", "10%", "--years", "2");
  await page.selectOption("#view", "year 2");
  await find("DE");
  assert.deepEqual(await cells("#panel"), [["split", "4.84 Mb/s"]]);
});

test("a flow with its own growth is shown at it", async () => {
  const flow = (id, more) => ({ id, from: "A", to: "B", rate: "1M", ...more });
  const network = file("own-growth.json", {
    links: [link("AB", 0)],
    flows: [flow("own", { growth: "100%" }), flow("usual")],
  });
  const page = await open("whatif", network, "--growth", "10%", "--years", "2");
  await page.selectOption("#view", "year 2");
  await find("AB");
  assert.deepEqual(await cells("#panel"), [
    ["own", "4 Mb/s"],
    ["usual", "1.21 Mb/s"],
  ]);
});

test("each matrix has its own flows", async () => {
  const flow = (rate) => ({ id: "f", from: "A", to: "B", rate });
  const network = file("matrices.json", {
    links: [link("AB", 0)],
    flows: [flow("1M")],
    matrices: [{ name: "night", flows: [{ ...flow("2M"), id: "backup" }, flow("3M")] }],
  });
  const page = await open("whatif", network);
  await page.selectOption("#view", "night");
  await find("AB");
  assert.deepEqual(await cells("#panel"), [
    ["f", "3 Mb/s"],
    ["backup", "2 Mb/s"],
  ]);
});

// One erlang on one trunk loses half of its calls.
test("a call shows its first choice and its overflow", async () => {
  const group = (id, trunks) => ({ id, from: id[0], to: id[1], trunks });
  const network = file("overflow.json", {
    links: [group("AB", 1), group("AC", 50), group("CB", 50)],
    flows: [
      { id: "calls", from: "A", to: "B", erlangs: 1, overflow: [{ nodes: ["A", "C", "B"] }] },
    ],
  });
  const page = await open("eval", network);
  await find("calls");
  const [first, second] = await page.locator(".path summary").allTextContents();
  assert.equal(first, "Path 1 tried by 100% of calls50%");
  assert.match(second, /^Overflow path 2 tried by 50% of calls/);
  await find("CB");
  assert.deepEqual(await cells("#panel"), [["calls", "0.5 E"]]);
});

test("a flow with a billion paths lists a few, and lights them all", async () => {
  const links = Array.from({ length: 60 }, (_, at) => ({
    id: `L${at}`,
    from: `N${at >> 1}`,
    to: `N${(at >> 1) + 1}`,
    capacity: "10M",
    delay: at % 2 ? "2 ms" : "1 ms",
  }));
  const flows = [{ id: "far", from: "N0", to: "N30", rate: "4M" }];
  const page = await open("eval", file("ladder.json", { links, flows }));
  await find("far");
  assert.equal(await page.locator(".total").first().textContent(), "90 ms");
  assert.match(await page.textContent("#panel"), /12 of 1,073,741,824 paths/);
  assert.equal((await linksOf(page, "lit")).length, 60);
});

test("a flow can be reached and chosen by keyboard alone", async () => {
  const page = await open("eval", diamond);
  const focused = () =>
    page.evaluate(() => document.activeElement.id || document.activeElement.textContent);
  const tabTo = async (name) => {
    for (let presses = 0; (await focused()) !== name; presses++) {
      assert.ok(presses < 40, `Tab does not reach ${name}`);
      await page.keyboard.press("Tab");
    }
  };
  await tabTo("find");
  await page.keyboard.press("Tab");
  await page.keyboard.press("n");
  assert.equal(await page.textContent("#panel h3"), "BD");
  await tabTo("split");
  await page.keyboard.press("Enter");
  assert.equal(await page.textContent("#panel h3"), "split");
  assert.equal(await focused(), "panel");
  await page.keyboard.press("Escape");
  assert.deepEqual(await linksOf(page, "lit"), []);
});

test("a plan for failures says that its map has nothing down", async () => {
  const ring = file("ring.json", {
    links: [link("AB", 0), link("BC", 0), link("AC", 0)],
    flows: [{ from: "A", to: "B", rate: "4M" }],
  });
  const sized = ["size", ring, "--max-utilization", "50%"];
  let page = await open(...sized, "--survive", "link");
  assert.match(await page.textContent("#panel"), /nothing down.*worst of 4 scenarios/);
  page = await open(...sized);
  assert.doesNotMatch(await page.textContent("#panel"), /nothing down/);
});
