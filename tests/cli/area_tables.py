"""Holds loads in random networks of areas to routing tables that are filled router by router."""

import itertools
import json
import math
import random
import subprocess
import sys
from pathlib import Path

Arc = tuple[int, int, int, int]  # tail, head, weight, area
Table = dict[tuple[int, int], float]
NODES = range(12)
AREAS = {0: [0, 1, 2, 3, 4], 1: [0, 1, 5, 6, 7, 8], 2: [2, 3, 9, 10, 11]}


def distances(arcs: list[Arc], area: int) -> Table:
    table: Table = dict.fromkeys(itertools.product(NODES, NODES), math.inf)
    table.update({(node, node): 0 for node in AREAS[area]})
    for tail, head, weight, _ in (arc for arc in arcs if arc[3] == area):
        table[tail, head] = min(table[tail, head], weight)
    for via, tail, head in itertools.product(NODES, repeat=3):
        table[tail, head] = min(table[tail, head], table[tail, via] + table[via, head])
    return table


def route(
    tables: list[Table], node: int, end: int, is_isis: bool
) -> tuple[float, list[tuple[int, int]]]:
    """The cost, and the areas and routers for which the router heads."""
    ways = [(tables[area][node, end], area, end) for area in AREAS if area > 0 or not is_isis]
    if all(math.isinf(way[0]) for way in ways):
        ways = []
        for area, border in itertools.product([0] if node in AREAS[0] else [1, 2], AREAS[0]):
            if area == 0:
                onward = 0 if border == end else min(tables[at][border, end] for at in (1, 2))
            else:
                onward = 0 if is_isis else route(tables, border, end, is_isis)[0]
            ways.append((tables[area][node, border] + onward, area, border))
    best = min(way[0] for way in ways)
    return best, [way[1:] for way in ways if way[0] == best]


def expected_loads(arcs: list[Arc], is_isis: bool) -> list[float]:
    tables = [distances(arcs, area) for area in AREAS]
    loads = [0.0] * len(arcs)
    packets = [(node, end, 1e6) for node, end in itertools.permutations(NODES, 2)]
    while packets:
        node, end, rate = packets.pop()
        hops = {
            at
            for area, goal in route(tables, node, end, is_isis)[1]
            for at, arc in enumerate(arcs)
            if (arc[0], arc[3]) == (node, area)
            and arc[2] + tables[area][arc[1], goal] == tables[area][node, goal]
        }
        for at in hops:
            loads[at] += rate / len(hops)
            if arcs[at][1] != end:
                packets.append((arcs[at][1], end, rate / len(hops)))
    return loads


def check(seed: int) -> None:
    draw = random.Random(seed)
    is_isis = seed % 2 == 1
    arcs: list[Arc] = []
    links: list[dict[str, object]] = []
    for area, members in AREAS.items():
        pairs = list(itertools.pairwise(draw.sample(members, len(members))))
        for tail, head in pairs + draw.sample(list(itertools.combinations(members, 2)), 3):
            there, back = draw.randint(1, 4), draw.randint(1, 4)
            arcs += [(tail, head, there, area), (head, tail, back, area)]
            scope = {"level": "1" if area else "2"} if is_isis else {"area": str(area)}
            ends = {"id": f"l{len(links)}", "from": f"n{tail}", "to": f"n{head}"}
            links.append({**ends, "weight": there, "reverse_weight": back, **scope})
    Path("net.json").write_text(json.dumps({"netdim": 1, "links": links}))
    command = [sys.argv[1], "eval", "net.json", "--uniform", "1M", "--format", "json"]
    rows = json.loads(subprocess.check_output(command))["links"]
    found = {(row["id"], row["from"]): row["load_bps"] for row in rows}
    for at, load in enumerate(expected_loads(arcs, is_isis)):
        if not math.isclose(found[f"l{at // 2}", f"n{arcs[at][0]}"], load):
            sys.exit(f"seed {seed}: the arc {arcs[at]} should carry {load}")


for number in range(20):
    check(number)
