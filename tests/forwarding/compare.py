"""Holds netdim to the slow router, and to itself, on seeded networks.

usage: compare.py CHECK FIRST_SEED COUNT
"""

import json
import math
import os
import random
import subprocess
import sys
from collections import defaultdict
from fractions import Fraction
from typing import Any

from networks import random_network
from slow_router import Item, Outcome, Router, UndecidedError, failure_named

PACKET_BITS = 8000
# A call makes a sweep evaluate each scenario in full. This one is on an island of its own.
ISLAND = {"id": "island", "from": "Y", "to": "Z", "capacity": 0, "trunks": 50}
CALL = {"id": "call", "from": "Y", "to": "Z", "erlangs": 1}


def run(*arguments: str, may_refuse: bool = False) -> Any:
    command = [os.environ["NETDIM"], *arguments, "--format", "json"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode in (0, 1, 2 if may_refuse else 0), (arguments, done.stderr)
    return json.loads(done.stdout) if done.returncode < 2 else None


def write(network: Item, name: str = "net.json") -> str:
    with open(name, "w", encoding="utf-8") as file:
        json.dump(network, file)
    return name


def with_call(network: Item) -> Item:
    return network | {"links": [*network["links"], ISLAND], "flows": [*network["flows"], CALL]}


def same(got: Any, want: Any, *where: Any) -> None:
    if isinstance(want, dict):
        for key, value in want.items():
            same(got[key], value, *where, key)
    elif isinstance(want, (float, int, Fraction)) and got is not None:
        assert math.isclose(got, want, rel_tol=1e-9, abs_tol=1e-15), (*where, got, float(want))
    else:
        assert got == want, (*where, got, want)


def by_keys(rows: list[Item], *keys: str) -> Item:
    return {" ".join(row[key] for key in keys): row for row in rows}


def pick_down(network: Item, dice: random.Random) -> list[str]:
    items = [f"link {link['id']}" for link in network["links"]]
    items += [f"node {node['id']}" for node in network["nodes"]]
    return dice.sample(items, dice.choice([0, 0, 1, 2]))


def down_options(names: list[str]) -> list[str]:
    return [word for name in names for word in ("--down", name.replace(" ", ":"))]


def sweep_options(network: Item, down: list[str]) -> list[str]:
    has_bundles = any("members" in link for link in network["links"])
    return ["--fail-each", "link,node,srlg" + ",member" * has_bundles, *down_options(down)]


def queue_loads(router: Router, outcome: Outcome) -> dict[tuple[str, str], Fraction]:
    loads: dict[tuple[str, str], Fraction] = defaultdict(Fraction)
    for arc, load in outcome.loads.items():
        loads[router.queue(arc)] += load
    return loads


def expected_totals(router: Router, outcome: Outcome) -> Item:
    """The mean delay, which is Kleinrock's, depends on the load of every link."""
    used = [
        load / router.capacity[link] for (link, _), load in queue_loads(router, outcome).items()
    ]
    totals = {
        "unrouted_bps": outcome.unrouted,
        "failed_node_bps": outcome.of_failed_nodes,
        "max_utilization": max(used, default=0),
    }
    if "tunnels" in router.network:
        totals["unplaced_tunnels"] = outcome.unplaced_tunnels
    has_one_class = not any("priority" in flow for flow in router.network["flows"])
    if has_one_class and 0 < max(used, default=0) < 1:
        totals["mean_delay_s"] = sum(u / (1 - u) for u in used) * PACKET_BITS / outcome.routed
    return totals


def check_loads(network: Item, dice: random.Random) -> None:
    for down in [pick_down(network, dice), list[str]()]:
        router = Router(network, failure_named(network, down))
        try:
            outcome = router.route(network["flows"])
        except UndecidedError:
            continue
        loads = {(arc.link, arc.tail): load for arc, load in outcome.loads.items()}
        for row in run("eval", write(network), *down_options(down))["links"]:
            same(row["load_bps"], loads.pop((row["id"], row["from"]), 0), down, row["id"])
        assert not any(loads.values()), loads


def hold_sweep(network: Item, down: list[str], sweeps: list[Item]) -> None:
    worst: dict[tuple[str, str], Fraction] = defaultdict(Fraction)
    is_decided = True
    scenarios = [by_keys(sweep["scenarios"], "name") for sweep in sweeps]
    for name, scenario in scenarios[0].items():
        router = Router(network, failure_named(network, down + scenario["failures"]))
        flows = [f | {"rate": f["rate"] * Fraction(scenario["scale"])} for f in network["flows"]]
        try:
            outcome = router.route(flows)
        except UndecidedError:
            is_decided = False
            continue
        for way, rows in enumerate(scenarios):
            same(rows[name], expected_totals(router, outcome), down, name, way)
        for queue, load in queue_loads(router, outcome).items():
            worst[queue] = max(worst[queue], load / router.capacity[queue[0]])
    for row in (row for sweep in sweeps for row in sweep["links"] if is_decided):
        want = max(worst[row["id"], row["from"]], worst[row["id"], ""])
        same(row["worst_utilization"] or 0, want, down, row["id"])


def check_failures(network: Item, dice: random.Random) -> None:
    down = pick_down(network, dice)
    options = [*sweep_options(network, down), "--scale", dice.choice(["1", "1", "1,2.5"])]
    quick = run("whatif", write(network), *options)
    full = run("whatif", write(with_call(network), "full.json"), *options)
    hold_sweep(network, down, [quick, full])
    scenarios = by_keys(full["scenarios"], "name")
    for row in quick["scenarios"]:
        of_packets = {key: value for key, value in row.items() if "blocking" not in key}
        same(scenarios[row["name"]], of_packets, down, row["name"])
    for table in "flows", "tunnels":
        same(by_keys(full.get(table, []), "id"), by_keys(quick.get(table, []), "id"), down, table)


def check_availability(network: Item, dice: random.Random) -> None:
    """So few items can fail that every state is examined."""
    for item in dice.sample(network["links"], 3) + dice.sample(network["nodes"], 1):
        item["availability"] = dice.choice([0.9, 0.99])
    quick = run("whatif", write(network), "--availability")
    full = by_keys(
        run("whatif", write(with_call(network), "full.json"), "--availability")["flows"], "id"
    )
    for row in quick["flows"]:
        same(row["availability"], full[row["id"]]["availability"], row["id"])


def check_commands(network: Item, dice: random.Random) -> None:
    """Whatever is saved gives the same results, and a plan holds through the failures it is for."""
    down = down_options(pick_down(network, dice))
    options = sweep_options(network, [])
    before = run("whatif", write(network), *options, *down, "--save", "saved.json")
    run("convert", "saved.json", "--save", "converted.json")
    after = run("whatif", "converted.json", *options)
    for table in "summary", "scenarios", "links", "flows":
        assert before[table] == after[table], (down, table)
    for name in "out.csv", "out.graphml":
        run("convert", "saved.json", "--save", name, may_refuse=True)
    run("simulate", "saved.json", "--time-limit", "0.02s", may_refuse=True)
    kind = dice.choice(options[1].replace(",srlg", "").split(","))
    size = ["--max-utilization", "80%", "--survive", kind, "--time-limit", "0.2s"]
    plan = run("size", "saved.json", *size, "--save", "plan.json", may_refuse=True)
    if plan is not None and plan["ok"]:
        swept = run("whatif", "plan.json", "--fail-each", kind, may_refuse=True)
        assert swept is None or swept["summary"]["max_utilization"] <= 0.8 + 1e-6, (down, kind)


CHECKS = {
    "loads": check_loads,
    "failures": check_failures,
    "availability": check_availability,
    "commands": check_commands,
}


def main(check: str, first: str, count: str) -> None:
    for seed in range(int(first), int(first) + int(count)):
        try:
            CHECKS[check](random_network(seed), random.Random(seed))
        except AssertionError as error:
            sys.exit(f"seed {seed}, in net.json: {error}")


if __name__ == "__main__":
    main(*sys.argv[1:])
