"""Writes a made-up operator's capture, inventory and counters into the current folder, and the
matrix from which the counters come. They have the slips that real ones have."""

import csv
import itertools
import math
import random
from collections import Counter
from typing import NamedTuple

import openpyxl

SEED = 1
NOISE = 0.02
BUSY_HOUR_BPS = 400e9
SIZES = {"lon1": 9, "lon2": 7, "lon3": 5, "bir1": 4, "man1": 6,
         "lee1": 3, "bri1": 3, "car1": 1.5, "gla1": 2.5, "edi1": 2}  # fmt: skip
# Ends, metric, km, duct, and ports of 100 Gb/s.
CIRCUITS = [
    ("lon1", "bir1", 20, 190, "M1-south", 2),
    ("lon2", "lee1", 35, 320, "M1-south", 1),
    ("lon3", "bri1", 20, 195, "", 1),
    ("bir1", "man1", 15, 140, "M6", 1),
    ("bir1", "man1", 15, 165, "", 1),
    ("bir1", "bri1", 16, 145, "", 1),
    ("bri1", "car1", 8, 70, "", 1),
    ("car1", "bir1", 21, 185, "", 1),
    ("man1", "lee1", 9, 75, "", 1),
    ("man1", "gla1", 36, 345, "M6", 1),
    ("lee1", "edi1", 33, 330, "", 1),
    ("gla1", "edi1", 8, 80, "", 1),
]
LAN, LAN_METRIC = ["lon1", "lon2", "lon3"], 2
UNPOLLED = ("gla1", "edi1")  # neither end of this link is in the monitoring system
HALVED = ("lee1", "man1")  # the first's port towards the second counts half of what it sends


class Port(NamedTuple):
    router: str
    members: tuple[str, ...]
    address: str

    def name(self, is_short: bool) -> str:
        if len(self.members) > 1:
            return "BE1" if is_short else "Bundle-Ether1"
        return ("Hu" if is_short else "HundredGigE") + self.members[0]


class Hop(NamedTuple):
    near: Port
    far: Port
    metric: int


def lay_out() -> tuple[list[Hop], list[Port]]:
    """A hop for each circuit, and the ports on the LAN."""
    used: Counter[str] = Counter()

    def port(router: str, count: int, address: str) -> Port:
        used[router] += count
        slots = range(used[router] - count, used[router])
        return Port(router, tuple(f"0/0/0/{slot}" for slot in slots), address)

    hops = [
        Hop(port(a, count, f"10.1.{at}.0"), port(z, count, f"10.1.{at}.1"), metric)
        for at, (a, z, metric, _, _, count) in enumerate(CIRCUITS)
    ]
    return hops, [port(router, 1, f"10.2.0.{at + 1}") for at, router in enumerate(LAN)]


LINKS, LAN_PORTS = lay_out()
HOPS = LINKS + [Hop(far, near, metric) for near, far, metric in LINKS]
LAN_HOPS = [Hop(near, far, LAN_METRIC) for near, far in itertools.permutations(LAN_PORTS, 2)]


def forward(matrix: dict[tuple[str, str], float]) -> dict[tuple[Port, str], float]:
    """What each port takes in and sends out, with equal splits over equal-cost next hops."""
    loads = {(hop.near, way): 0.0 for hop in HOPS + LAN_HOPS for way in ("in", "out")}
    for end in SIZES:
        cost = {router: 0 if router == end else math.inf for router in SIZES}
        for _, (near, far, metric) in itertools.product(SIZES, HOPS + LAN_HOPS):
            cost[near.router] = min(cost[near.router], metric + cost[far.router])
        held = {router: matrix.get((router, end), 0) for router in SIZES}
        for router in sorted(SIZES, key=lambda router: -cost[router]):
            ways = [
                hop
                for hop in HOPS + LAN_HOPS
                if hop.near.router == router and hop.metric + cost[hop.far.router] == cost[router]
            ]
            for near, far, _ in ways:
                part = held[router] / len(ways)
                held[far.router] += part
                loads[near, "out"] += part
                loads[far, "in"] += part
    return loads


def capture_lines() -> list[str]:
    """As IOS XR shows it. The Scottish routers do not run traffic engineering."""
    lines = ["IS-IS CORE (Level-2) Link State Database"]
    lines += ["LSPID                 LSP Seq Num  LSP Checksum  LSP Holdtime/Rcvd  ATT/P/OL"]
    for at, router in enumerate(SIZES, 1):
        lines += [
            f"{router}.00-00          {'*' if at == 1 else ' '} 0x{at + 700:08x}   "
            f"0x{at * 4999:04x}        1012 /1200         0/0/0",
            "  Area Address:   49.0001",
            f"  Router ID:      10.0.0.{at}",
            f"  Hostname:       {router}",
            f"  Metric: 0          IP-Extended 10.0.0.{at}/32",
        ]
        for near, far, metric in (hop for hop in HOPS if hop.near.router == router):
            lines += [f"  Metric: {metric:<10} IS-Extended {far.router}.00"]
            lines += [f"    Interface IP Address: {near.address}"]
            lines += [f"    Neighbor IP Address: {far.address}"]
            if not {router, far.router} & {"gla1", "edi1"}:
                lines += [f"    Physical BW: {len(near.members) * 100000000} kbits/sec"]
        for port in (port for port in LAN_PORTS if port.router == router):
            lines += [f"  Metric: {LAN_METRIC:<10} IS-Extended {LAN[0]}.01"]
            lines += [f"    Interface IP Address: {port.address}"]
    lines += [f"{LAN[0]}.01-00            0x00000031   0x5c1e        944  /1200         0/0/0"]
    lines += [f"  Metric: 0          IS-Extended {router}.00" for router in LAN]
    return [
        *lines,
        "",
        f" Total Level-2 LSP count: {len(SIZES) + 1}     Local Level-2 LSP count: 1",
    ]


def write_capture() -> None:
    prompt = "RP/0/RP0/CPU0:lon1#"
    lines = [prompt + "show isis database verbose", "Tue Mar  3 09:12:40.118 GMT", ""]
    lines += [*capture_lines(), prompt + "exit"]
    with open("isis.log", "w", encoding="ascii") as log:
        for at, line in enumerate(lines, 1):
            pager = " --More-- " + "\b" * 10 + " " * 10 + "\b" * 10 if at % 48 == 0 else ""
            print(pager + line, file=log)


def write_inventory() -> None:
    """A row for each pair of ports, with names in capitals, and a circuit that has been ceased."""
    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    sheet.title = "Circuits"
    sheet.append(["A-end device", "A-end port", "A-end IP", "Z-end device", "Z-end port",
                  "A-end LAG", "Z-end LAG", "Speed", "Length (km)", "Duct"])  # fmt: skip
    for (a, z, _), (_, _, _, km, duct, count) in zip(LINKS, CIRCUITS, strict=True):
        lag = a.name(False) if count > 1 else None
        for near, far in zip(a.members, z.members, strict=True):
            sheet.append([a.router.upper(), "HundredGigE" + near, a.address + "/31",
                          z.router.upper(), "HundredGigE" + far, lag, lag,
                          "100G", km, duct])  # fmt: skip
    for at, port in enumerate(LAN_PORTS, 1):
        sheet.append([port.router.upper(), port.name(False), port.address + "/29", "LON-SW1",
                      f"Ethernet{at}/1", None, None, "100G", 1, None])  # fmt: skip
    sheet.append(["BRI1", "TenGigE0/0/1/0", "10.1.99.0/31", "EXE1", "TenGigE0/0/1/0", None, None,
                  "10G", 130, None])  # fmt: skip
    book.save("inventory.xlsx")


def write_counters(loads: dict[tuple[Port, str], float], chance: random.Random) -> None:
    """A day by the hour, at its peak at 20:00 and 21:00. A bundle's members are polled too."""
    series = []
    for port in sorted({port for port, _ in loads}):
        ends = {(hop.near.router, hop.far.router) for hop in HOPS if hop.near == port}
        if ends & {UNPOLLED, UNPOLLED[::-1]}:
            continue
        rates = [loads[port, "in"], loads[port, "out"] / (2 if HALVED in ends else 1)]
        series.append((port.router, port.name(True), rates))
        for member in port.members if len(port.members) > 1 else ():
            series.append((port.router, "Hu" + member, [r / len(port.members) for r in rates]))
    series.append(("lon1", "Mg0/RP0/CPU0/0", [2e5, 9e5]))
    with open("counters.csv", "w", encoding="ascii") as table:
        print("time,device,interface,in (Mb/s),out (Mb/s)", file=table)
        for hour, (router, name, rates) in itertools.product(range(24), series):
            level = 0.65 + 0.35 * math.cos((hour - 20.5) * math.pi / 12) / math.cos(math.pi / 24)
            cells = ",".join(f"{r * level * chance.gauss(1, NOISE) / 1e6:.1f}" for r in rates)
            print(f"2026-03-02 {hour:02}:00,{router}.example.net,{name},{cells}", file=table)


def main() -> None:
    """The matrix is a gravity model in which each flow is off by a random factor."""
    chance = random.Random(SEED)
    weights = {
        (a, z): SIZES[a] * SIZES[z] * chance.lognormvariate(0, 0.5)
        for a, z in itertools.permutations(SIZES, 2)
    }
    total = sum(weights.values())
    matrix = {pair: round(BUSY_HOUR_BPS * weight / total, -6) for pair, weight in weights.items()}
    with open("true-flows.csv", "w", encoding="ascii") as table:
        rows = csv.writer(table, lineterminator="\n")
        rows.writerow(["from", "to", "rate (Mb/s)"])
        rows.writerows([*pair, round(bps / 1e6)] for pair, bps in matrix.items())
    write_capture()
    write_inventory()
    write_counters(forward(matrix), chance)


if __name__ == "__main__":
    main()
