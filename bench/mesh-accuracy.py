#!/usr/bin/env python3
"""usage: bench/mesh-accuracy.py NETDIM [TIME_LIMIT]

Holds eval against simulate on seeded meshes whose links overflow onto each other, and prints the
table of docs/call-accuracy.md. TIME_LIMIT is for each simulation of light blocking.
"""

import itertools
import json
import math
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

# Nodes, overflow paths of each pair, reserve, and the mean blocking to aim at.
MESHES = [
    (3, 1, 0, 1e-4),
    (4, 2, 0, 1e-1),
    (4, 2, 2, 1e-3),
    (6, 4, 0, 1e-4),
    (6, 4, 0, 1e-2),
    (8, 6, 2, 1e-4),
    (10, 8, 0, 1e-3),
    (10, 3, 1, 1e-2),
    (15, 2, 0, 1e-4),
    (15, 13, 0, 1e-3),
    (15, 13, 2, 1e-3),
    (15, 4, 0, 1e-1),
]


def mesh(nodes: int, paths: int, reserve: int) -> dict[str, Any]:
    chance = random.Random(f"{nodes} {paths} {reserve}")
    names = [f"n{number}" for number in range(nodes)]
    links, flows = [], []
    for start, end in itertools.combinations(names, 2):
        erlangs = chance.uniform(5, 30)
        trunks = round(erlangs + chance.uniform(1, 2) * math.sqrt(erlangs))
        vias = chance.sample([name for name in names if name not in (start, end)], paths)
        overflow = [{"nodes": [start, via, end]} for via in vias]
        links.append({"from": start, "to": end, "trunks": trunks, "reserve": reserve})
        flows.append({"from": start, "to": end, "erlangs": erlangs, "overflow": overflow})
    return {"netdim": 1, "links": links, "flows": flows}


def answer(*arguments: object) -> Any:
    command = [sys.argv[1], *map(str, arguments), "--format", "json"]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=False).stdout)


def scale_for(network: Path, blocking: float) -> tuple[float, Any]:
    """A load at which eval finds from 1 to 3 times that blocking, and its answer there."""
    low, high = 0.5, 1.5
    while True:
        scale = (low + high) / 2
        result = answer("eval", network, "--scale", scale)
        found = result["summary"]["mean_blocking"]
        if blocking <= found <= 3 * blocking or high - low < 1e-3:
            return scale, result
        low, high = (scale, high) if found < blocking else (low, scale)


def compare(network: Path, blocking: float, limit: str) -> str:
    scale, result = scale_for(network, blocking)
    run = answer("simulate", network, "--scale", scale, "--seed", 1, "--precision", "2%",
                 "--time-limit", limit if blocking < 1e-2 else "2s", "--threads", 1)  # fmt: skip
    pairs = list(zip(result["flows"], run["flows"], strict=True))
    erlangs = sum(flow["offered_erlangs"] for flow, _ in pairs)
    mean = sum(flow["offered_erlangs"] * true["blocking"] for flow, true in pairs) / erlangs
    counted = [(flow, true) for flow, true in pairs if true["blocking"] >= 1e-4]
    ratios = sorted(flow["blocking"] / true["blocking"] for flow, true in counted) or [math.nan]
    noise = max((true["blocking_high"] / true["blocking"] for _, true in counted), default=math.nan)
    warns = any("onto each other" in warning for warning in result["warnings"])
    return (
        f"{100 * mean:.2g}% | {result['summary']['mean_blocking'] / mean:.2f} "
        f"| {ratios[0]:.2f} to {ratios[-1]:.2f} "
        f"| {sum(1 / 1.5 <= ratio <= 1.5 for ratio in ratios)} of {len(counted)} "
        f"| {noise:.2f} | {'yes' if warns else ''}"
    )


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    limit = sys.argv[2] if len(sys.argv) > 2 else "15s"
    print(
        "| nodes | paths | reserve | mean blocking | ratio | by flow | within 1.5 | noise | warns |"
    )
    print("|---|---|---|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        network = Path(folder) / "mesh.json"
        for nodes, paths, reserve, blocking in MESHES:
            network.write_text(json.dumps(mesh(nodes, paths, reserve)))
            row = compare(network, blocking, limit)
            print(f"| {nodes} | {paths} | {reserve} | {row} |", flush=True)


if __name__ == "__main__":
    main()
