// What the page shows of LANs, groups, bundles, waypoints, tunnels, classes and availability.
import assert from "node:assert/strict";
import { test } from "node:test";
import { cells, file, find, open, terms } from "./harness.js";

const link = (id, more) => ({
  id,
  from: id[0],
  to: id[1],
  capacity: "100G",
  delay: "2ms",
  ...more,
});
const flow = (id, from, to, rate, more) => ({ id, from, to, rate, ...more });

const CORE = file("core.json", {
  nodes: [
    { id: "L", lan: true },
    { id: "S", transit: false },
  ],
  groups: [{ id: "peers", nodes: ["C", "D"] }],
  classes: [{ id: "voice", max_delay: "5ms" }],
  links: [
    link("AB", { capacity: "4x100G", min_members: 2, availability: "99.9%" }),
    link("BC", { weight: 1, reverse_weight: 7 }),
    link("AE", { weight: 2 }),
    link("ED", { weight: 2 }),
    link("CD"),
    link("AS"),
    link("SC"),
    link("BL"),
    link("EL"),
    link("FL"),
  ],
  tunnels: [
    { id: "gold", from: "A", to: "C", bandwidth: "40G" },
    { id: "huge", from: "E", to: "C", bandwidth: "500G" },
  ],
  flows: [
    flow("out", "A", "peers", "30G"),
    flow("rider", "A", "C", "20G", { class: "voice" }),
    flow("steered", "F", "C", "10G", { via: ["D"] }),
  ],
});

test("LANs, nodes without transit and members of groups have marks of their own", async () => {
  const page = await open("eval", CORE);
  const marked = (style) =>
    page.$$eval(`.picture .${style}`, (all) => all.map(({ dataset }) => dataset.node).sort());
  assert.deepEqual(await marked("lan"), ["L"]);
  assert.deepEqual(await marked("no-transit"), ["S"]);
  assert.deepEqual(await marked("member"), ["C", "D"]);
  assert.match(await page.textContent("#map .legend"), /LANno transitin a group$/);
  assert.equal(await page.textContent("#panel h3"), "7 nodes, 1 LAN, 10 links");
  await find("peers");
  assert.deepEqual(await marked("site.lit"), ["C", "D"]);
});

test("a link has its members, and a metric for each direction", async () => {
  const page = await open("eval", CORE);
  await find("AB");
  const bundle = await terms("#panel");
  assert.deepEqual(
    [bundle.Members, bundle["Members needed"], bundle.Availability],
    ["4 × 100G", "2", "99.9%"],
  );
  await find("BC");
  const uneven = await terms("#panel");
  assert.deepEqual([uneven["Metric to C"], uneven["Metric to B"]], ["1", "7"]);
  await page.selectOption("#measure", "Metric");
  assert.match(await page.textContent(".labels"), /1 \/ 7/);
});

test("a lost member and a link out of service are both shown as down", async () => {
  const page = await open("whatif", CORE, "--fail-each", "member", "--down", "CD");
  assert.equal(await page.locator('[data-link="CD"].down').count(), 1);
  await page.selectOption("#view", "member AB");
  assert.match(await page.textContent("#panel"), /CD.*out of service.*AB.*1 of 4 members/);
  assert.match(await page.textContent(".labels"), /3 of 4 up/);
  await find("AB");
  assert.equal((await terms("#panel")).Capacity, "300 Gb/s");
});

test("a flow tells of its exit, its waypoints and its tunnel", async () => {
  const page = await open("whatif", CORE, "--fail", "node:C");
  await page.selectOption("#view", "base");
  await find("out");
  assert.match(await page.textContent("#panel"), /It leaves at C\./);
  await find("steered");
  assert.equal((await terms("#panel")).Via, "D");
  await find("rider");
  assert.equal((await terms("#panel"))["Rides on"], "gold");
  await page.selectOption("#view", "node C");
  await find("out");
  assert.match(await page.textContent("#panel"), /It leaves at D\./);
});

test("a tunnel is lit along its path, and one without room is listed", async () => {
  const page = await open("eval", CORE);
  assert.match(await page.textContent("#panel"), /Unplaced: 1 tunnelhuge/);
  await page.click('#table-tunnels button:text-is("gold")');
  const lit = await page.$$eval(".link.lit", (all) =>
    all.map(({ dataset }) => dataset.link).sort(),
  );
  assert.deepEqual(lit, ["AB", "BC"]);
  assert.equal((await terms("#panel")).Load, "20 Gb/s");
});

test("classes lead, and an unbounded delay has its propagation", async () => {
  const page = await open("eval", CORE, "--scale", "3");
  assert.equal(await page.getAttribute("main > section", "id"), "table-classes");
  assert.deepEqual((await cells("#table-classes"))[0].slice(0, 4), [
    "voice",
    "overloaded",
    "1",
    "1",
  ]);
  // The longest way over BC is F, L, B, C, D and back to C.
  assert.equal((await terms(".tiles"))["Worst delay"], "unbounded 10 ms of propagation");
  await find("rider");
  assert.match(await page.textContent("#panel"), /Propagation alone takes 4 ms\./);
});

test("availability keeps its nines, and a cost its currency", async () => {
  const pair = file("pair.json", {
    currency: "€",
    links: [link("AB", { availability: "99.995%", modules: [{ capacity: "10G", cost: 1200 }] })],
    flows: [flow("f", "A", "B", "1G")],
  });
  await open("whatif", pair, "--availability");
  assert.equal((await terms(".tiles"))["Least availability"], "99.995%");
  await open("size", pair, "--max-utilization", "80%");
  assert.equal((await terms(".tiles")).Cost, "€1,200");
});
