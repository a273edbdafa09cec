#!/usr/bin/env python3
"""How well `netdim estimate` recovers a known matrix, beside gravity and plain tomogravity.

Each NETWORK has a matrix of packet flows between routers. Its loads and totals get normal noise,
and each method's matrix is put through every single link failure. Prints a Markdown table of means
over the seeds.
"""

import argparse
import json
import math
import os
import random
import statistics
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any

Pair = tuple[str, str]
Arc = tuple[str, str, str]  # link, from, to
Matrix = dict[Pair, float]
Counter = tuple[dict[Pair, float], float]  # the share of each pair that it sees, and its reading


def netdim(*words: object) -> Any:
    command = [os.environ.get("NETDIM", "netdim"), *map(str, words), "--format", "json"]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode > 1:
        raise SystemExit(run.stderr)
    return json.loads(run.stdout)


def write_table(path: Path, header: str, rows: list[tuple[object, ...]]) -> Path:
    lines = [",".join(f'"{cell}"' for cell in row) for row in rows]
    path.write_text("\n".join([header, *lines, ""]))
    return path


def matrix_of(flows: list[Any]) -> Matrix:
    matrix: Matrix = defaultdict(float)
    for flow in flows:
        matrix[flow["from"], flow["to"]] += flow["rate_bps"]
    return matrix


def routing_of(network: Path) -> dict[Arc, dict[Pair, float]]:
    shares: dict[Arc, dict[Pair, float]] = defaultdict(lambda: defaultdict(float))
    for flow in netdim("eval", network, "--uniform", "1k", "--paths", "--max-paths", 9999)["flows"]:
        for path in flow["paths"]:
            for arc in zip(path["links"], path["nodes"], path["nodes"][1:], strict=False):
                shares[arc][flow["from"], flow["to"]] += path["share"]
    return shares


def worst_loads(network: Path, matrix: Matrix) -> list[float]:
    rows: list[tuple[object, ...]] = [(*pair, rate) for pair, rate in matrix.items()]
    flows = write_table(network.with_name("flows.csv"), "from,to,rate (b/s)", rows)
    links = netdim("whatif", network, "--demands", flows, "--fail-each", "link")["links"]
    return [link["worst_load_bps"] for link in sorted(links, key=lambda x: (x["id"], x["from"]))]


def gravity(sent: dict[str, float], received: dict[str, float]) -> Matrix:
    products = {(a, b): sent[a] * received[b] for a in sent for b in received if a != b}
    scale = sum(sent.values()) / sum(products.values())
    return {pair: product * scale for pair, product in products.items()}


def tomogravity(prior: Matrix, counters: list[Counter], noise: float) -> Matrix:
    """Least squares from gravity with square-root weights, then negative flows set to 0."""
    rates = dict(prior)
    typical = sum(rate * rate for rate in prior.values()) / sum(prior.values())
    prices = [0.0] * len(counters)
    for _ in range(200):
        for at, (shares, reading) in enumerate(counters):
            slack = (noise * reading) ** 2 / typical + 1e-9
            gap = reading - sum(share * rates[pair] for pair, share in shares.items())
            weight = sum(share * share * prior[pair] for pair, share in shares.items())
            step = (gap - slack * prices[at]) / (weight + slack)
            prices[at] += step
            for pair, share in shares.items():
                rates[pair] += step * share * prior[pair]
    return {pair: max(rate, 0) for pair, rate in rates.items()}


class Trial:
    """One network, and its true matrix."""

    def __init__(self, path: str, folder: Path) -> None:
        self.network = folder / "network.json"
        self.truth = matrix_of(netdim("eval", path, "--save", self.network)["flows"])
        content = json.loads(self.network.read_text())
        content.pop("flows")
        self.network.write_text(json.dumps(content))
        self.routing = routing_of(self.network)
        self.pairs = sorted({pair for shares in self.routing.values() for pair in shares})
        self.worst = worst_loads(self.network, self.truth)

    def read(self, shares: dict[Pair, float], noise: float, dice: random.Random) -> Counter:
        load = sum(share * self.truth.get(pair, 0) for pair, share in shares.items())
        return shares, load * max(dice.gauss(1, noise), 0)

    def errors(self, matrix: Matrix) -> list[float]:
        """Of the worst load in any failure, of each link's worst load, and of single flows."""
        worst = worst_loads(self.network, matrix)
        return [
            abs(max(worst) / max(self.worst) - 1),
            sum(abs(a - b) for a, b in zip(worst, self.worst, strict=True)) / sum(self.worst),
            sum(abs(matrix.get(pair, 0) - self.truth.get(pair, 0)) for pair in self.pairs)
            / sum(self.truth.values()),
        ]

    def covered(self, flows: list[Any]) -> float:
        """The share of the traffic whose flow is within two deviations of its estimate."""
        return sum(
            rate
            for flow in flows
            for rate in [self.truth.get((flow["from"], flow["to"]), 0.0)]
            if abs(flow["rate_bps"] - rate) <= 2 * flow["deviation_bps"]
        ) / sum(self.truth.values())

    def run(self, seed: int, options: argparse.Namespace) -> dict[str, list[float]]:
        dice = random.Random(seed)
        arcs = {
            arc: self.read(shares, options.noise, dice)
            for arc, shares in self.routing.items()
            if dice.random() >= options.unmeasured
        }
        nodes = sorted({pair[0] for pair in self.pairs})
        sent, received = (
            {
                node: self.read({p: 1 for p in self.pairs if p[end] == node}, options.noise, dice)
                for node in nodes
            }
            for end in (0, 1)
        )
        loads = write_table(
            self.network.with_name("loads.csv"),
            "id,from,to,load (b/s)",
            [(*arc, counter[1]) for arc, counter in arcs.items()],
        )
        totals = write_table(
            self.network.with_name("totals.csv"),
            "node,sent (b/s),received (b/s)",
            [(node, sent[node][1], received[node][1]) for node in nodes],
        )
        prior = gravity({n: sent[n][1] for n in nodes}, {n: received[n][1] for n in nodes})
        counters = [*arcs.values(), *sent.values(), *received.values()]
        figures = {
            "gravity": [*self.errors(prior), math.nan],
            "tomogravity": [*self.errors(tomogravity(prior, counters, options.noise)), math.nan],
        }
        ways: dict[str, list[object]] = {"netdim": ["--totals", totals], "netdim, no totals": []}
        for name, more in ways.items():
            flows = netdim("estimate", self.network, "--loads", loads, *more)["flows"]
            figures[name] = [*self.errors(matrix_of(flows)), self.covered(flows)]
        return figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="NETDIM names the program.")
    parser.add_argument("networks", nargs="+", metavar="NETWORK")
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--noise", type=float, default=0.02, help="of each reading, as a share")
    parser.add_argument("--unmeasured", type=float, default=0, help="the share of directions")
    options = parser.parse_args()
    print("| network | method | worst load | each link's worst | flows | within 2 deviations |")
    print("|---|---|---|---|---|---|")
    for path in options.networks:
        with tempfile.TemporaryDirectory() as folder:
            trial = Trial(path, Path(folder))
            runs = [trial.run(seed, options) for seed in range(options.seeds)]
        for method in runs[0]:
            means = map(statistics.fmean, zip(*(run[method] for run in runs), strict=True))
            cells = ["" if math.isnan(mean) else f"{mean:.1%}" for mean in means]
            print("|", " | ".join([Path(path).stem, method, *cells]), "|", flush=True)


if __name__ == "__main__":
    main()
