"""Places tunnels by pyNTM's method: for each, a NetworkX graph of the links that have room, and
all its shortest paths. pyNTM draws lots among those of fewest hops; this takes the widest.

    networkx_tunnels.py FILE

writes a seeded network to FILE, and prints the CPU seconds of placement, the tunnels left
unplaced, and the sum of the weights of the others' paths, each times the tunnel's number.
"""

import json
import random
import sys
import time

import networkx

NODES, TUNNELS, CAPACITY = 200, 5000, 100e9

Arc = tuple[str, str]
Tunnel = tuple[str, str, float]


def generate() -> tuple[dict[Arc, int], list[Tunnel]]:
    """Each node links to three earlier ones. The busiest links fill, so tunnels must detour."""
    draw = random.Random(1)
    links = {
        (f"n{other}", f"n{node}"): draw.randint(1000, 10000)
        for node in range(1, NODES)
        for other in draw.sample(range(node), min(node, 3))
    }
    ends = [draw.sample(range(NODES), 2) for _ in range(TUNNELS)]
    return links, [(f"n{head}", f"n{tail}", draw.randint(1, 80) * 1e8) for head, tail in ends]


def save(path: str, links: dict[Arc, int], tunnels: list[Tunnel]) -> None:
    network = {
        "netdim": 1,
        "links": [
            {"from": a, "to": b, "weight": weight, "capacity": CAPACITY}
            for (a, b), weight in links.items()
        ],
        "flows": [{"from": a, "to": b, "rate": rate} for a, b, rate in tunnels],
        "tunnels": [{"from": a, "to": b, "bandwidth": rate} for a, b, rate in tunnels],
    }
    with open(path, "w", encoding="utf-8") as file:
        json.dump(network, file)


def place(links: dict[Arc, int], tunnels: list[Tunnel]) -> tuple[int, int]:
    weights = links | {(b, a): weight for (a, b), weight in links.items()}
    room = dict.fromkeys(weights, CAPACITY)
    unplaced = checksum = 0
    for number, (head, tail, bandwidth) in enumerate(tunnels, 1):
        graph = networkx.MultiDiGraph()
        graph.add_nodes_from([head, tail])
        graph.add_weighted_edges_from(
            (*arc, weight) for arc, weight in weights.items() if room[arc] >= bandwidth
        )
        try:
            found = list(networkx.all_shortest_paths(graph, head, tail, weight="weight"))
        except networkx.NetworkXNoPath:
            unplaced += 1
            continue
        paths = [list(networkx.utils.pairwise(nodes)) for nodes in found]
        for arc in min(paths, key=lambda arcs: (len(arcs), -min(room[arc] for arc in arcs))):
            room[arc] -= bandwidth
            checksum += number * weights[arc]
    return unplaced, checksum


def main() -> None:
    links, tunnels = generate()
    save(sys.argv[1], links, tunnels)
    started = time.process_time()
    unplaced, checksum = place(links, tunnels)
    print(f"{time.process_time() - started:.3g}", unplaced, checksum)


if __name__ == "__main__":
    main()
