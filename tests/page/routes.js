// The page's paths and users on a route that comes to a link twice.
import assert from "node:assert/strict";
import { test } from "node:test";
import { pathsOf, usersOf } from "../../data/report/routes.js";

/** The rows of an exhibit, all of one route. */
function exhibit(count, columns) {
  return {
    rowsOf: () => ({ first: 0, count }),
    column: (key) => ({
      has: () => key in columns,
      number: (row) => columns[key]?.[row] ?? Number.NaN,
    }),
  };
}

test("a route is followed by its places, from its own entry", () => {
  const sites = [..."ABC"].map((id, index) => ({ id, index }));
  const links = [0, 1].map((index) => ({ index, ends: [sites[index], sites[index + 1]] }));
  // Half of a flow from C enters at A, goes to the waypoint C, and comes back to B.
  const exhibits = new Map([
    ["routes", exhibit(1, { share: [0.5], entry: [0] })],
    ["hops", exhibit(3, { arc: [0, 2, 3], delay_s: [1, 2, 3] })],
    ["places", exhibit(3, { tail: [0, 1, 5], head: [1, 5, 6] })],
  ]);
  const ends = (arc) => {
    const link = links[arc >> 1];
    return { link, tail: link.ends[arc & 1], head: link.ends[1 - (arc & 1)] };
  };
  const network = { exhibits, ends };
  const routes = { first: 0, count: 1 };
  const found = pathsOf(network, { from: sites[2], routes }, 5);
  assert.equal(found.count, 1);
  assert.equal(found.paths[0].hops.map((hop) => hop.head.id).join(""), "BCB");
  const flows = { flowCount: 1, routes: () => routes, source: () => sites[2], amount: () => 8 };
  const state = { network, firstRoute: 0, ...flows };
  assert.deepEqual(usersOf(state, links[0]), [{ index: 0, amount: 4 }]);
  assert.deepEqual(usersOf(state, links[1]), [{ index: 0, amount: 8 }]);
});
