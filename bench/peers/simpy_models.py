"""The simulator's two benchmark models in SimPy.

usage: simpy_models.py calls|packets COUNT

Prints the answer, and the calls or packets simulated in a second.
"""

import random
import sys
import time
from collections.abc import Generator

import simpy

Process = Generator[simpy.Event, None, None]


def blocking_on_two_groups(count: int) -> float:
    """Of 20 E over two groups of 24 trunks, the second with 6 E more."""
    world = simpy.Environment()
    busy = [0, 0]
    offered = lost = 0

    def hold(route: list[int]) -> Process:
        yield world.timeout(random.expovariate(1))
        for link in route:
            busy[link] -= 1

    def arrive() -> Process:
        nonlocal offered, lost
        for _ in range(count):
            yield world.timeout(random.expovariate(26))
            route = [0, 1] if random.random() < 20 / 26 else [1]
            fits = all(busy[link] < 24 for link in route)
            offered += len(route) == 2
            lost += len(route) == 2 and not fits
            if fits:
                for link in route:
                    busy[link] += 1
                world.process(hold(route))

    world.process(arrive())
    world.run()
    return lost / offered


def delay_on_two_links(count: int) -> float:
    """Of 800 packets a second over two links that each send 1000."""
    world = simpy.Environment()
    links = [simpy.Resource(world), simpy.Resource(world)]
    total_s = 0.0

    def travel(sending_s: float) -> Process:
        nonlocal total_s
        born = world.now
        for link in links:
            with link.request() as turn:
                yield turn
                yield world.timeout(sending_s)
        total_s += world.now - born

    def arrive() -> Process:
        for _ in range(count):
            yield world.timeout(random.expovariate(800))
            world.process(travel(random.expovariate(1000)))

    world.process(arrive())
    world.run()
    return total_s / count


def main(kind: str, count: int) -> None:
    model = blocking_on_two_groups if kind == "calls" else delay_on_two_links
    random.seed(1)
    started = time.perf_counter()
    answer = model(count)
    print(answer, count / (time.perf_counter() - started))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
