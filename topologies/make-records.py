"""Writes topologies/records-*.csv: two exports, which overlap, of a week's made-up calls."""

import math
import random
from datetime import datetime, timedelta
from pathlib import Path

SEED = 1
FIRST_DAY = datetime(2026, 3, 2)
DAYS = 5
MEAN_HOLD_S = 600
# Each office's area code, peak load in erlangs, and peak hour in UTC. 555-01xx is for fiction.
OFFICES = [(212, 7.0, 14.5), (303, 4.0, 17.5), (206, 6.0, 20.5)]
OTHER_AREAS = [305, 404, 617, 713]
SHARE_BETWEEN_OFFICES = 0.1


def main() -> None:
    """Poisson arrivals at the peak rate, thinned to the time of day."""
    chance = random.Random(SEED)
    calls = []
    for area, erlangs, peak_hour in OFFICES:
        others = [other for other, _, _ in OFFICES if other != area]
        second = 0.0
        while (second := second + chance.expovariate(erlangs / MEAN_HOLD_S)) < DAYS * 86400:
            if chance.random() < math.exp(-((second / 3600 % 24 - peak_hour) ** 2) / 2.5):
                start = FIRST_DAY + timedelta(seconds=int(second))
                hold_s = math.ceil(chance.expovariate(1 / MEAN_HOLD_S))
                is_between = chance.random() < SHARE_BETWEEN_OFFICES
                far = chance.choice(others if is_between else OTHER_AREAS)
                ends = [f"+1{code}55501{chance.randrange(100):02}" for code in (area, far)]
                calls.append(f"{start.isoformat()}Z,{hold_s},{ends[0]},{ends[1]}\n")
    calls.sort()
    middle = len(calls) // 2
    for number, rows in enumerate((calls[: middle + 40], calls[middle:]), 1):
        path = Path(__file__).with_name(f"records-{number}.csv")
        path.write_text("start,duration,caller,called\n" + "".join(rows))


main()
