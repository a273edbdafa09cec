"""Seeded small networks that mix the ways in which routers forward."""

import random
from itertools import pairwise

from slow_router import Failure, Item, Router

MEGA = 10**6
FEATURES = ("reverse", "transit", "lans", "bundles", "groups", "via", "tunnels", "classes")


class Maker:
    """Each network has about two thirds of the features, so that none hides another's faults."""

    def __init__(self, seed: int, features: tuple[str, ...]) -> None:
        self.dice = random.Random(seed)
        self.features = {name for name in FEATURES if self.dice.random() < 0.65} & set(features)
        self.routers = [f"R{number}" for number in range(self.dice.randint(4, 7))]
        self.least_mbps = self.dice.choice([20, 60, 400, 400])
        self.network: Item = {"netdim": 1, "nodes": [], "links": [], "flows": []}

    def rolls(self, chance: float, feature: str = "") -> bool:
        return self.dice.random() < chance and (not feature or feature in self.features)

    def add_link(self, start: str, end: str, *modes: str) -> None:
        links, dice = self.network["links"], self.dice
        link: Item = {"id": f"k{len(links)}", "from": start, "to": end, "mode": dice.choice(modes)}
        link["capacity"] = self.least_mbps * MEGA + 12 * dice.randint(0, 5 * MEGA)
        link["weight"] = dice.choice([1, 1, 1, 2, 2, 3])
        if link["mode"] != "one-way" and self.rolls(0.4, "reverse"):
            link["reverse_weight"] = dice.randint(1, 4)
        if self.rolls(0.4, "bundles"):
            link["members"] = dice.randint(2, 4)
            link["min_members"] = dice.randint(1, link["members"])
        if self.rolls(0.3, "tunnels"):
            link["reservable"] = dice.choice([0.125, 0.5, 0.75])
        if self.rolls(0.3):
            link["srlg"] = dice.sample(["duct", "bridge", "card"], dice.randint(1, 2))
        links.append(link)
        if link["mode"] == "one-way" and self.rolls(0.6):
            link["circuit"] = f"c{len(links)}"
            back = {"id": f"k{len(links)}", "from": end, "to": start, "weight": dice.randint(1, 3)}
            links.append(link | back)

    def add_topology(self) -> None:
        dice, routers = self.dice, self.routers
        for name in routers:
            stub = {"transit": False} if self.rolls(0.2, "transit") else {}
            self.network["nodes"].append({"id": name} | stub)
        pairs = [(name, dice.choice(routers[:at])) for at, name in enumerate(routers) if at > 0]
        for ends in pairs + [dice.sample(routers, 2) for _ in routers]:
            self.add_link(ends[0], ends[1], *["duplex"] * 4, "one-way", "shared")
        for lan in (name for name in ("L0", "L1") if self.rolls(0.7, "lans")):
            self.network["nodes"].append({"id": lan, "lan": True})
            for router in dice.sample(routers, dice.randint(2, 4)):
                ends = dice.sample([router, lan], 2)
                self.add_link(ends[0], ends[1], "duplex", "duplex", "shared")

    def shares(self, count: int) -> list[float]:
        """Eighths, which a double holds exactly."""
        cuts = sorted(self.dice.sample(range(1, 8), count - 1))
        return [(end - start) / 8 for start, end in pairwise([0, *cuts, 8])]

    def add_groups(self) -> list[str]:
        names = [name for name in ("peers", "caches") if self.rolls(0.8, "groups")]
        for name in names:
            group: Item = {
                "id": name,
                "nodes": self.dice.sample(self.routers, self.dice.randint(1, 3)),
            }
            if self.rolls(0.5):
                group["shares"] = self.shares(len(group["nodes"]))
            self.network.setdefault("groups", []).append(group)
        return names

    def steer(self, flow: Item) -> None:
        ends = flow["from"], flow["to"]
        if self.rolls(0.25, "via"):
            others = [name for name in self.routers if name not in ends]
            flow["via"] = self.dice.sample(others, self.dice.randint(1, 2))
        elif self.rolls(0.2) and set(ends) <= set(self.routers):
            paths = list(Router(self.network, Failure()).simple_paths(*ends, frozenset(ends[:1])))
            chosen = self.dice.sample(paths, min(len(paths), self.dice.randint(1, 3)))
            standby = len(chosen) > 1 and self.rolls(0.4)
            for path, share in zip(
                chosen, [*self.shares(max(1, len(chosen) - standby)), 0], strict=False
            ):
                listed = {"links": [arc.link for arc in path], "share": share}
                flow.setdefault("paths", []).append(listed)

    def add_flow(self, groups: list[str]) -> None:
        dice, flows = self.dice, self.network["flows"]
        start, end = dice.sample(self.routers, 2)
        start, end = (
            dice.choice(groups) if groups and self.rolls(0.25) else n for n in (start, end)
        )
        if start == end:
            return
        flow = {
            "id": f"f{len(flows)}",
            "from": start,
            "to": end,
            "rate": dice.randint(1, 20) * MEGA,
        }
        if self.rolls(0.4, "classes"):
            flow |= {"priority": dice.randint(1, 2), "packet_size": dice.choice([200, 1500])}
        if self.rolls(0.3):
            flow["max_delay"] = dice.choice([5e-5, 3e-4, 2e-3])
        self.steer(flow)
        flows.append(flow)

    def add_tunnel(self) -> None:
        flow = self.dice.choice(self.network["flows"][:4])
        if {flow["from"], flow["to"]} <= set(self.routers):
            tunnels = self.network.setdefault("tunnels", [])
            tunnel = {"id": f"t{len(tunnels)}", "from": flow["from"], "to": flow["to"]}
            tunnel["priority"] = self.dice.randint(1, 3)
            if self.rolls(0.5):
                tunnel["bandwidth"] = self.dice.randint(1, self.least_mbps) * MEGA
            tunnels.append(tunnel)


def random_network(seed: int, features: tuple[str, ...] = FEATURES) -> Item:
    maker = Maker(seed, features)
    maker.add_topology()
    groups = maker.add_groups()
    for _ in range(12):
        maker.add_flow(groups)
    for _ in range(5 if "tunnels" in maker.features else 0):
        maker.add_tunnel()
    if maker.rolls(0.4):
        maker.network["targets"] = {"max_delay": 2e-4, "max_utilization": 0.3}
        maker.network["targets"] |= {"failure_max_delay": 1e-3, "failure_max_utilization": 0.6}
    return maker.network
