// Each command has a page, with the figures of its text report and the plot that it calls for.
import assert from "node:assert/strict";
import { test } from "node:test";
import { cells, example, file, netdim, open, openWithoutScripts, terms } from "./harness.js";

const [backbone, offices] = [example("backbone.json"), example("offices.json")];
const stations = file("stations.json", {
  stations: [
    { id: "cpu", arrival_rate: 2, service_rate: 10, next: { disk: 0.5 } },
    { id: "disk", service_rate: 3 },
  ],
});
const study = file("study.json", {
  jobs: [
    {
      name: "t{load}",
      run: ["erlang", "b", "--load", "{load}", "--blocking", "1%"],
      for: { load: [6, 18] },
    },
  ],
});
const impossible = file("far.json", {
  links: [{ from: "A", to: "B", delay: "9 ms" }],
  flows: [{ from: "A", to: "B", rate: "1M", max_delay: "5 ms" }],
});

const CASES = [
  [["eval", backbone], "Delay against target"],
  [["eval", offices, "--summary"]],
  [["eval", backbone, "--paths", "--table", "paths"]],
  [["size", offices], "Trunks, before and after"],
  [["size", offices, "--tradeoff", "max-blocking=0.1%,1%,5%"], "Cost against target"],
  [["size", backbone, "--growth", "30%", "--years", "2", "--keep-installed"], "Spending by year"],
  [["size", impossible]],
  [["tune", backbone, "--max-changes", "2"]],
  [["whatif", backbone, "--growth", "20%", "--years", "3"], "Highest utilization by year"],
  [["whatif", offices, "--scale", "1,1.5,2"], "Worst blocking by scale"],
  [["simulate", offices, "--precision", "50%"], "Blocking of flows: model against simulation"],
  [["convert", backbone, "--save", "copy.json"]],
  ["erlang b --load 20 --blocking 1%".split(" "), "Blocking against trunks"],
  ["erlang b --load 2e6 --servers 2001000".split(" "), "Blocking against trunks"],
  [
    "erlang c --load 20 --hold 3min --service-level 80% --within 20s".split(" "),
    "Service level against agents",
  ],
  ["erlang engset --sources 40 --load 8 --blocking 1%".split(" "), "Blocking against trunks"],
  ["erlang multirate --servers 30 --class 10:1 --class 2:4".split(" "), "Classes: blocking"],
  [["erlang", "table"]],
  [
    "queue M/M/2 --arrival-rate 3/h --service-rate 2/h".split(" "),
    "Mean time against arrival rate",
  ],
  ["queue M/M/1 --arrival-rate 3 --service-rate 2".split(" ")],
  ["queue birth-death --births 3,2,1 --deaths 2,2,4".split(" "), "How many are in the system"],
  [["queue", "network", stations], "Stations: utilization"],
  [["traffic", example("calls.csv"), "--blocking", "1%"], "Traffic through the day"],
  [["batch", study], "Jobs: servers"],
];

const squeezed = (text) => text.replace(/\s+/g, " ").toLowerCase();

for (const [words, plot] of CASES) {
  test(words.map((word) => word.replace(/^\/.*\//, "")).join(" "), async () => {
    const page = await open(...words);
    const text = squeezed(netdim(...words));
    assert.ok(text.startsWith(squeezed(await page.textContent("#verdict p"))), text);
    for (const [name, value] of Object.entries(await terms("header"))) {
      // The text gives the propagation a line of its own.
      const shown = `${name} ${value}`.replace(/ (\S+ \S+) of propagation$/, " its propagation $1");
      if (name !== "Found finished") assert.ok(text.includes(squeezed(shown)), shown);
    }
    const plots = await page.locator("figure h3").allTextContents();
    assert.ok(!plot || plots.includes(plot), plots.join("; "));
    const markup = await page.innerHTML("#report");
    assert.doesNotMatch(markup, /NaN|undefined|Infinity|\[object/);
  });
}

test("a tuning's map shows after and before", async () => {
  const page = await open("tune", backbone, "--max-changes", "2");
  const views = await page.locator("#view option").allTextContents();
  assert.deepEqual(views, ["After tuning", "Before tuning"]);
  assert.doesNotMatch(await page.textContent("#panel"), /82\.8%/);
  await page.selectOption("#view", "Before tuning");
  assert.match(await page.textContent("#panel"), /82\.8%/);
});

test("the curve of trunks has the values of the Erlang B recursion", async () => {
  const page = await open("erlang", "b", "--load", "20", "--blocking", "1%");
  const wanted = [];
  for (let trunks = 1, blocking = 1; trunks <= 40; trunks++) {
    blocking = (20 * blocking) / (trunks + 20 * blocking);
    if (trunks >= 20) wanted.push(`${trunks}: ${Number((100 * blocking).toPrecision(4))}%`);
  }
  assert.deepEqual(await page.locator(".mark title").allTextContents(), wanted);
  assert.equal(await page.textContent(".note"), "30 trunks: 0.8457%");
});

// 30 E at 1% take 42 trunks, and 10 E take 18.
test("a plan has its bill of materials, and each link before and after", async () => {
  const network = file("plan.json", {
    links: [
      { from: "A", to: "B", trunks: 24, trunk_step: 24, cost_per_trunk: 2 },
      { from: "C", to: "D", trunks: 30, cost_per_trunk: 5 },
    ],
    flows: [
      { from: "A", to: "B", erlangs: 30 },
      { from: "C", to: "D", erlangs: 10 },
    ],
  });
  const page = await open("size", network, "--max-blocking", "1%");
  assert.deepEqual(await cells("#table-materials"), [
    ["span of 24 trunks", "2", "96"],
    ["trunk", "18", "90"],
  ]);
  assert.equal(await page.textContent("tfoot td"), "186");
  assert.deepEqual(await cells("figure:first-child"), [
    ["A-B", "", "24 → 48"],
    ["C-D", "", "30 → 18"],
  ]);
  await page.selectOption("#measure", "Change in trunks");
  assert.deepEqual(await cells("#panel"), [
    ["A-B", "+24"],
    ["C-D", "-12"],
  ]);
});

test("without scripts, the page is the text report", async () => {
  const page = await openWithoutScripts("eval", offices);
  assert.equal((await page.innerText("body")).trim(), netdim("eval", offices).trim());
  await page.close();
});
