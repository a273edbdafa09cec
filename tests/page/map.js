// Where things are on the map, how they look, and how it moves.
import assert from "node:assert/strict";
import { test } from "node:test";
import { cells, distance, example, file, find, open, places } from "./harness.js";

function ring(count, name = "N") {
  return Array.from({ length: count }, (_, at) => ({
    from: name + at,
    to: name + ((at + 1) % count),
    capacity: "1T",
  }));
}

test("north is up, east is right, and a link may cross the date line", async () => {
  const network = file("pacific.json", {
    nodes: [
      { id: "Tokyo", lat: 35.7, lon: 139.7 },
      { id: "Sydney", lat: -33.9, lon: 151.2 },
      { id: "Seattle", lat: 47.6, lon: -122.3 },
      { id: "hub" },
    ],
    links: ["Tokyo", "Sydney", "Seattle"].map((from) => ({ from, to: "hub" })),
  });
  const page = await open("convert", network, "--save", "copy.json");
  const { Tokyo, Sydney, Seattle, hub } = await places();
  assert.ok(Tokyo.x < Sydney.x && Sydney.x < hub.x && hub.x < Seattle.x);
  assert.ok(Seattle.y < Tokyo.y && Tokyo.y < hub.y && hub.y < Sydney.y);
  const isLand = (x, y) =>
    page.$eval("#land-shape", (land, point) => land.isPointInFill(new DOMPoint(...point)), [x, y]);
  assert.deepEqual([await isLand(135, 26), await isLand(-150, 0)], [true, false]);
});

test("a computed layout opens a ring out, and keeps separate parts apart", async () => {
  await open(
    "eval",
    file("rings.json", { links: [...ring(12), ...ring(3, "M")] }),
    "--uniform",
    "1M",
  );
  const at = await places();
  for (let node = 0; node < 12; node++) {
    const [here, next, opposite] = [0, 1, 6].map((step) => at[`N${(node + step) % 12}`]);
    assert.ok(distance(here, opposite) > 2 * distance(here, next), `N${node}`);
    assert.ok(distance(here, at.M0) > 40, `N${node}`);
  }
});

test("parallel links lie apart, and a click takes the one under it", async () => {
  const links = [
    ["p1", "A", "B"],
    ["p2", "B", "A"],
    ["p3", "A", "B"],
  ].map(([id, from, to]) => ({ id, from, to }));
  const page = await open("eval", file("parallel.json", { links }), "--uniform", "1M");
  const at = await places();
  for (const name of ["p1", "p2", "p3", "A"]) {
    await page.mouse.click(at[name].x, at[name].y);
    assert.equal(await page.textContent("#panel h3"), name);
  }
});

test("the map pans and zooms, by mouse and by keyboard", async () => {
  const page = await open("eval", example("backbone.json"));
  const start = await places();
  const zoomOf = (at) => distance(at.Denver, at.Miami) / distance(start.Denver, start.Miami);
  await page.mouse.move(start.Denver.x, start.Denver.y);
  await page.mouse.down();
  await page.mouse.move(start.Denver.x + 50, start.Denver.y + 30, { steps: 3 });
  await page.mouse.up();
  const dragged = await places();
  assert.ok(distance(dragged.Miami, { x: start.Miami.x + 50, y: start.Miami.y + 30 }) < 1);
  assert.equal(await page.locator(".lit").count(), 0, "a drag is no click");
  await page.mouse.wheel(0, -100);
  let zoomed = await places();
  for (let frames = 0; zoomOf(zoomed) < 1.01 && frames < 100; frames++) zoomed = await places();
  assert.ok(zoomOf(zoomed) > 1.2 && distance(zoomed.Denver, dragged.Denver) < 1);
  await page.keyboard.press("0");
  assert.deepEqual(await places(), start);
  await page.keyboard.press("ArrowRight");
  assert.ok((await places()).Denver.x < start.Denver.x - 20);
  await page.keyboard.press("+");
  assert.ok(Math.abs(zoomOf(await places()) - 1.5) < 0.01);
});

test("a fuller link is wider, whatever its colour, and none is green", async () => {
  const loads = [40, 70, 90, 100, 101];
  const network = file("grades.json", {
    links: loads.map((load) => ({ id: `L${load}`, from: "hub", to: `N${load}`, capacity: "100M" })),
    flows: loads.map((load) => ({ from: `N${load}`, to: "hub", rate: `${load}M` })),
  });
  const page = await open("eval", network);
  let lastWidth = 0;
  for (const load of loads) {
    const [width, colour] = await page.$eval(`[data-link=L${load}] path + path`, (line) => {
      const { strokeWidth, stroke } = getComputedStyle(line);
      return [Number(strokeWidth.match(/[\d.]+/)), stroke.match(/\d+/g).map(Number)];
    });
    assert.ok(width >= lastWidth + 1, `${load}%`);
    assert.ok(colour[1] < Math.max(colour[0], colour[2]), `${load}%`);
    lastWidth = width;
  }
  assert.deepEqual(await page.locator(".tag.alarm").allTextContents(), ["! 101%"]);
});

// On a ring of 2k + 1 nodes, each direction of a link carries k (k + 1) / 2 of the flows.
test("751 nodes and their 563,250 flows are all there", async () => {
  const page = await open("eval", file("large.json", { links: ring(751) }), "--uniform", "1M");
  assert.equal(await page.locator("[data-node]").count(), 751);
  assert.match(await page.textContent("#table-flows .count"), /of 563,250$/);
  await find("N749-N750");
  assert.equal(await page.textContent("#panel h4"), "Routed over it: 141,000 flows");
  await find("N750-to-N1");
  assert.deepEqual(
    (await cells(".path")).map(([to]) => to),
    ["N0", "N1"],
  );
});

test("what is out of service is down on the map, in every view", async () => {
  const network = file("service.json", {
    links: ["AB", "BC", "AC", "CD"].map(([from, to]) => ({
      id: from + to,
      from,
      to,
      capacity: "1G",
    })),
    flows: [{ from: "A", to: "B", rate: "8M" }],
  });
  for (const command of [["eval"], ["whatif", "--fail-each", "link"]]) {
    const page = await open(
      command[0],
      network,
      ...command.slice(1),
      "--down",
      "AB",
      "--down",
      "D",
    );
    const downLinks = await page.$$eval("[data-link]", (all) =>
      all
        .filter((link) => link.querySelector("title")?.textContent.endsWith(", down"))
        .map((link) => link.dataset.link),
    );
    assert.deepEqual(downLinks.sort(), ["AB", "CD"]);
  }
});
