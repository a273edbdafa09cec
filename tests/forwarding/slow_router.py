"""A plain, slow router for the tests, which shares nothing with lib/route.

It reads a native network whose quantities are whole numbers, lists every path that traffic takes,
and counts in exact fractions.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from operator import itemgetter
from typing import Any, NamedTuple

Item = dict[str, Any]


class Arc(NamedTuple):
    link: str
    tail: str
    head: str


Path = tuple[Arc, ...]
Spread = list[tuple[Fraction, Path]]  # paths with their shares; empty if there is no way


class UndecidedError(Exception):
    """The rules leave a tunnel more than one path."""


@dataclass(frozen=True)
class Failure:
    links: frozenset[str] = frozenset()
    nodes: frozenset[str] = frozenset()
    member_of: frozenset[str] = frozenset()


@dataclass
class Outcome:
    loads: dict[Arc, Fraction] = field(default_factory=lambda: defaultdict(Fraction))
    routed: Fraction = Fraction()
    unrouted: Fraction = Fraction()
    of_failed_nodes: Fraction = Fraction()
    unplaced_tunnels: int = 0


def with_circuit(network: Item, link: Item) -> frozenset[str]:
    circuit = link.get("circuit", object())
    return frozenset(k["id"] for k in network["links"] if k is link or k.get("circuit") == circuit)


def failure_named(network: Item, names: list[str]) -> Failure:
    """From names such as "link AB", "node X", "srlg duct" and "member AB"."""
    struck: dict[str, set[str]] = defaultdict(set)
    for kind, name in (text.split() for text in names):
        for link in network["links"]:
            if link["id"] == name and kind in ("link", "member"):
                struck[kind] |= with_circuit(network, link)
            elif kind == "srlg" and name in link.get("srlg", []):
                struck["link"] |= with_circuit(network, link)
        struck["node"] |= {name} if kind == "node" else set()
    return Failure(*(frozenset(struck[kind]) for kind in ("link", "node", "member")))


class Router:
    def __init__(self, network: Item, failure: Failure) -> None:
        self.network = network
        self.down = failure.nodes
        self.links = {link["id"]: link for link in network["links"]}
        self.groups = {group["id"]: group for group in network.get("groups", [])}
        self.lans = {node["id"] for node in network["nodes"] if node.get("lan")}
        self.stubs = {node["id"] for node in network["nodes"] if not node.get("transit", True)}
        self.capacity: dict[str, Fraction] = {}
        self.weights: dict[Arc, int] = {}
        for link in network["links"]:
            self.add_link(link, failure)
        self.hops = list(self.list_hops())
        self.known_distances: dict[frozenset[str], dict[str, int]] = {}

    def add_link(self, link: Item, failure: Failure) -> None:
        members = link.get("members", 1)
        left = members - (link["id"] in failure.member_of)
        ends = link["from"], link["to"]
        if link["id"] in failure.links or left < link.get("min_members", 1):
            return
        if self.down & set(ends) or link["capacity"] == 0:
            return
        self.capacity[link["id"]] = Fraction(link["capacity"] * left, members)
        weight = link.get("weight", 1)
        self.weights[Arc(link["id"], *ends)] = weight
        if link.get("mode") != "one-way":
            self.weights[Arc(link["id"], *ends[::-1])] = link.get("reverse_weight", weight)

    def list_hops(self) -> Iterator[Path]:
        """From a router to the next: one arc, or two across a LAN."""
        for arc in self.weights:
            if arc.head in self.lans:
                onward = (out for out in self.weights if out.tail == arc.head)
                yield from ((arc, out) for out in onward if out.head != arc.tail)
            elif arc.tail not in self.lans:
                yield (arc,)

    def cost(self, path: Path) -> int:
        return sum(self.weights[arc] for arc in path if arc.tail not in self.lans)

    def may_enter(self, node: str, ends: frozenset[str]) -> bool:
        return node in ends or node not in self.stubs

    def distances(self, ends: frozenset[str]) -> dict[str, int]:
        """Bellman and Ford's method."""
        if ends not in self.known_distances:
            found = dict.fromkeys(ends - self.down, 0)
            before: dict[str, int] = {}
            while found != before:
                before = dict(found)
                for hop in self.hops:
                    if hop[-1].head in found and self.may_enter(hop[-1].head, ends):
                        over = self.weights[hop[0]] + found[hop[-1].head]
                        found[hop[0].tail] = min(over, found.get(hop[0].tail, over))
            self.known_distances[ends] = found
        return self.known_distances[ends]

    def forward(self, node: str, ends: frozenset[str]) -> Spread:
        distances = self.distances(ends)
        if node not in distances:
            return []
        if node in ends:
            return [(Fraction(1), ())]
        hops = [
            hop
            for hop in self.hops
            if hop[0].tail == node
            and self.may_enter(hop[-1].head, ends)
            and distances.get(hop[-1].head) == distances[node] - self.weights[hop[0]]
        ]
        return [
            (share / len(hops), hop + rest)
            for hop in hops
            for share, rest in self.forward(hop[-1].head, ends)
        ]

    def through(self, entry: str, waypoints: list[str], ends: frozenset[str]) -> Spread:
        spread: Spread = [(Fraction(1), ())]
        stops = [frozenset([node]) for node in (entry, *waypoints)]
        for (start,), stop in pairwise([*stops, ends]):
            leg = self.forward(start, stop)
            spread = [(a * b, one + other) for a, one in spread for b, other in leg]
        return spread or self.forward(entry, ends)

    def surviving_paths(self, flow: Item) -> Spread:
        alive: Spread = []
        for listed in flow.get("paths", []):
            node, arcs = flow["from"], []
            for link in (self.links[name] for name in listed["links"]):
                head = link["to"] if link["from"] == node else link["from"]
                arcs.append(Arc(link["id"], node, head))
                node = head
            if all(arc in self.weights for arc in arcs):
                alive.append((Fraction(listed["share"]), tuple(arcs)))
        total = sum(share for share, _ in alive)
        return [(share / total if total else Fraction(1, len(alive)), p) for share, p in alive]

    def queue(self, arc: Arc) -> tuple[str, str]:
        """The two directions of a shared link have one."""
        return arc.link, "" if self.links[arc.link].get("mode") == "shared" else arc.tail

    def simple_paths(self, node: str, end: str, seen: frozenset[str]) -> Iterator[Path]:
        if node == end:
            yield ()
            return
        for arc in self.weights:
            is_open = arc.head not in seen and self.may_enter(arc.head, frozenset([end]))
            if arc.tail == node and is_open:
                rests = self.simple_paths(arc.head, end, seen | {arc.head})
                yield from ((arc, *rest) for rest in rests)

    def rides_tunnels(self, flow: Item) -> bool:
        return not flow.get("via") and not flow.get("paths")

    def place_tunnels(self, flows: list[Item]) -> dict[tuple[str, str], list[Path]]:
        tunnels = self.network.get("tunnels", [])
        room = {
            self.queue(arc): self.capacity[arc.link]
            * Fraction(self.links[arc.link].get("reservable", 1))
            for arc in self.weights
        }
        placed: dict[tuple[str, str], list[Path]] = defaultdict(list)
        for tunnel in sorted(tunnels, key=itemgetter("priority")):
            ends = tunnel["from"], tunnel["to"]
            riders = [f for f in flows if (f["from"], f["to"]) == ends and self.rides_tunnels(f)]
            alike = sum((other["from"], other["to"]) == ends for other in tunnels)
            wanted = tunnel.get("bandwidth", Fraction(sum(f["rate"] for f in riders), alike))
            ranked = sorted(
                ((self.cost(path), sum(arc.tail not in self.lans for arc in path), -least), path)
                for path in self.simple_paths(*ends, frozenset(ends[:1]))
                if (least := min(room[self.queue(arc)] for arc in path)) >= wanted
            )
            if len(ranked) > 1 and ranked[0][0] == ranked[1][0]:
                raise UndecidedError
            for _, path in ranked[:1]:
                placed[ends].append(path)
                for arc in path:
                    room[self.queue(arc)] -= wanted
        return placed

    def live_members(self, end: str) -> dict[str, Fraction]:
        """With the part of a flow from `end` that enters at each."""
        group = self.groups.get(end, {"nodes": [end]})
        shares = group.get("shares", [1] * len(group["nodes"]))
        live = {
            n: Fraction(s)
            for n, s in zip(group["nodes"], shares, strict=True)
            if n not in self.down
        }
        total = sum(live.values())
        return {n: s / total if total else Fraction(1, len(live)) for n, s in live.items()}

    def route(self, flows: list[Item]) -> Outcome:
        placed = self.place_tunnels(flows)
        outcome = Outcome()
        wanted = [
            t for t in self.network.get("tunnels", []) if not self.down & {t["from"], t["to"]}
        ]
        outcome.unplaced_tunnels = len(wanted) - sum(map(len, placed.values()))
        for flow in flows:
            if self.down & {flow["from"], flow["to"]}:
                outcome.of_failed_nodes += flow["rate"]
                continue
            entries = self.live_members(flow["from"])
            ends = frozenset(self.live_members(flow["to"]))
            outcome.unrouted += 0 if entries else flow["rate"]
            tunnels = placed.get((flow["from"], flow["to"]), []) * self.rides_tunnels(flow)
            for entry, part in entries.items():
                spread = (
                    self.surviving_paths(flow)
                    or [(Fraction(1, len(tunnels)), path) for path in tunnels]
                    or self.through(entry, flow.get("via", []), ends)
                )
                amount = flow["rate"] * part
                outcome.routed += amount if spread else 0
                outcome.unrouted += 0 if spread else amount
                for share, path in spread:
                    for arc in path:
                        outcome.loads[arc] += amount * share
        return outcome
