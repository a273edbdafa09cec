// Groups of nodes and waypoints on the page.
import assert from "node:assert/strict";
import { test } from "node:test";
import { file, find, open, places, terms } from "./harness.js";

test("a group is off the map, and its flows have their paths", async () => {
  const network = file("groups.json", {
    groups: [{ id: "peers", nodes: ["X", "Y"] }],
    links: ["AX", "AY"].map(([from, to]) => ({ id: from + to, from, to, capacity: "100M" })),
    flows: [
      { id: "out", from: "A", to: "peers", rate: "8M" },
      { id: "in", from: "peers", to: "A", rate: "20M", via: ["Y"] },
    ],
  });
  // The new node comes after the group, so its row is not its number on the map.
  const link = ["--add-link", "id=NA,from=N,to=A,capacity=100M"];
  const flow = ["--add-flow", "id=new,from=N,to=X,rate=1M"];
  const page = await open("whatif", network, ...link, ...flow);
  assert.deepEqual(Object.keys(await places()).sort(), ["A", "AX", "AY", "N", "NA", "X", "Y"]);
  const hopsOf = async (name) => {
    await find(name);
    const tables = page.locator("#panel table");
    return tables.evaluateAll((all) => all.map((table) => table.tBodies[0].rows.length).sort());
  };
  assert.deepEqual(await hopsOf("out"), [1, 1]);
  assert.equal((await terms("#panel")).To, "peers (a group)");
  assert.deepEqual(await hopsOf("in"), [1, 3]);
  assert.deepEqual(await hopsOf("new"), [2]);
});
