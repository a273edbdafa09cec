"""Holds `netdim size` against brute force and against duplex twins, on seeded small networks.

usage: size_prices.py CHECK COUNT
"""

import itertools
import json
import math
import os
import random
import subprocess
import sys
from typing import Any

Item = dict[str, Any]
PAIRS = list(itertools.combinations("ABCD", 2))


def size(links: list[Item], flows: list[Item], *options: str) -> Any:
    with open("net.json", "w", encoding="utf-8") as file:
        json.dump({"netdim": 1, "links": links, "flows": flows}, file)
    command = [os.environ["NETDIM"], "size", "net.json", "--format", "json", *options]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, (command, done.stderr, links, flows)
    return json.loads(done.stdout)


def modules(dice: random.Random) -> list[Item]:
    small = {"capacity": 10e6, "cost": dice.randint(1, 6)}
    return [small, {"capacity": 40e6, "cost": dice.randint(7, 14)}]


def packets(dice: random.Random, count: int) -> list[Item]:
    ends = [dice.sample("ABCD", 2) for _ in range(count)]
    return [{"from": a, "to": b, "rate": dice.randint(3, 35) * 1e6} for a, b in ends]


def link_cost(link: Item, load: float) -> Any:
    if load == 0:
        return 0
    if "modules" not in link:
        return link["cost_per_mbps"] * load / 1e6
    small, large = link["modules"]
    return link.get("setup_cost", 0) + min(
        n * large["cost"] + math.ceil(max(0, load - n * 40e6) / 10e6) * small["cost"]
        for n in range(5)
    )


def least_cost(links: list[Item], flows: list[Item]) -> Any:
    def paths(flow: Item) -> list[tuple[str, ...]]:
        others = set("ABCD") - {flow["from"], flow["to"]}
        vias = [via for n in range(3) for via in itertools.permutations(others, n)]
        return [(flow["from"], *via, flow["to"]) for via in vias]

    def cost(routing: tuple[tuple[str, ...], ...]) -> Any:
        loads = dict.fromkeys(itertools.permutations("ABCD", 2), 0)
        for flow, path in zip(flows, routing, strict=True):
            for hop in itertools.pairwise(path):
                loads[hop] += flow["rate"]
        return sum(map(link_cost, links, (max(loads[a, b], loads[b, a]) for a, b in PAIRS)))

    return min(map(cost, itertools.product(*map(paths, flows))))


def check_routes(dice: random.Random) -> None:
    links: list[Item] = [{"from": a, "to": b, "modules": modules(dice)} for a, b in PAIRS]
    for link in dice.sample(links, dice.randint(1, 3)):
        price = 10.0 ** dice.randint(9, 30)
        kind = dice.randrange(4)
        if kind == 0:
            link["setup_cost"] = price
        elif kind == 1:
            del link["modules"]
            link["cost_per_mbps"] = price
        else:
            for module in link["modules"][kind - 2 :]:
                module["cost"] = price
    flows = packets(dice, 3)
    options = "--max-utilization 100% --routing optimal --single-path"
    got = size(links, flows, *options.split())["summary"]
    least = least_cost(links, flows)
    assert got["lower_bound"] <= least * (1 + 1e-6), (got, least, links, flows)
    assert math.isclose(got["cost"], least, rel_tol=1e-6), (got, least, links, flows)


def check_kept(dice: random.Random) -> None:
    """A link that is too dear to add to is as good as fixed."""
    links: list[Item] = [{"from": a, "to": b} for a, b in itertools.pairwise("ABCD")]
    kind = dice.randrange(3)
    price = 10.0 ** dice.randint(9, 30)
    ends = (("A", "D"), ("A", "C"), ("B", "D"))
    if kind == 0:
        flows = [{"from": a, "to": b, "erlangs": dice.randint(3, 9)} for a, b in ends]
        for link in links:
            link["cost_per_trunk"] = dice.randint(1, 9)
        links[1].update(trunks=42, cost_per_trunk=price)
        options = ("--max-blocking", "1%", "--keep-installed")
    else:
        flows = [{"from": a, "to": b, "rate": dice.randint(3, 30) * 1e6} for a, b in ends]
        for link in links:
            link["modules"] = modules(dice)
        links[1].update(capacity=100e6, modules=[{"capacity": 10e6, "cost": price}])
        if kind == 2:
            del links[1]["modules"]
            links[1]["cost_per_mbps"] = price
        options = ("--max-delay", "1.5ms", "--keep-installed")
    got = size(links, flows, *options)["summary"]
    links[1]["fixed"] = True
    want = size(links, flows, *options)["summary"]
    assert got["lower_bound"] <= want["cost"] * (1 + 1e-6), (got, want, links, flows)
    assert math.isclose(got["cost"], want["cost"], rel_tol=1e-6), (got, want, links, flows)


def halves_of(links: list[Item]) -> list[Item]:
    turned = [{**link, "from": link["to"], "to": link["from"]} for link in links]
    return [
        {**link, "id": f"{way}{at}", "mode": "one-way", "circuit": f"c{at}"}
        for way, side in (("out", links), ("back", turned))
        for at, link in enumerate(side)
    ]


def assert_alike(result: Item, key: str) -> None:
    sizes = {row["id"]: row[key] for row in result["plan"]}
    assert all(sizes[f"out{at}"] == sizes[f"back{at}"] for at in range(len(sizes) // 2)), sizes


def check_circuits(dice: random.Random) -> None:
    """A circuit costs twice the duplex link that has the prices of one half."""
    ring = itertools.pairwise("ABCDA")
    is_modular = dice.random() < 0.6

    def prices() -> Item:
        return {"modules": modules(dice)} if is_modular else {"cost_per_mbps": dice.randint(1, 5)}

    links: list[Item] = [
        {"from": a, "to": b, "setup_cost": dice.randint(0, 3)} | prices() for a, b in ring
    ]
    flows = packets(dice, 4)
    for options in (
        "--max-delay 2ms",
        "--mean-delay 1ms --survive link",
        "--max-utilization 80% --routing optimal --single-path",
        "--max-utilization 80% --growth 50% --years 2",
        "--max-percentile-delay 5ms",
    ):
        got = size(halves_of(links), flows, *options.split())
        want = size(links, flows, *options.split())["summary"]
        assert_alike(got, "capacity_bps")
        cost = got["summary"]["cost"]
        assert math.isclose(cost, 2 * want["cost"], rel_tol=1e-4), (options, cost, want)
    assert_alike(size(halves_of(links), flows, "--budget", "2000"), "capacity_bps")
    calls = [{"from": f["from"], "to": f["to"], "erlangs": f["rate"] / 1e6} for f in flows]
    for survive in ((), ("--survive", "link")):
        assert_alike(size(halves_of(links), calls, "--max-blocking", "1%", *survive), "trunks")


for seed in range(int(sys.argv[2])):
    globals()["check_" + sys.argv[1]](random.Random(seed))
