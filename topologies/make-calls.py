"""Prints topologies/calls.csv: three working days of made-up calls from three offices."""

import math
import random
from datetime import datetime, timedelta

SEED = 1
FIRST_DAY = datetime(2026, 3, 2)
DAYS = 3
MEAN_HOLD_S = 300
PEAK_ERLANGS = {"Chicago": 6.0, "Detroit": 3.0, "Madison": 1.5}
PEAK_HOUR = {"Chicago": 10.5, "Detroit": 9.5, "Madison": 11.0}


def share_of_peak(office: str, hour: float) -> float:
    """A morning peak, and a lower one four hours later."""
    late = hour - PEAK_HOUR[office]
    return min(1, math.exp(-(late**2) / 2.5) + 0.7 * math.exp(-((late - 4) ** 2) / 3))


def main() -> None:
    """Poisson arrivals at the peak rate, thinned to the time of day."""
    chance = random.Random(SEED)
    calls = []
    for office, erlangs in PEAK_ERLANGS.items():
        second = 0.0
        while (second := second + chance.expovariate(erlangs / MEAN_HOLD_S)) < DAYS * 86400:
            if chance.random() < share_of_peak(office, second / 3600 % 24):
                hold_s = math.ceil(chance.expovariate(1 / MEAN_HOLD_S))
                calls.append((FIRST_DAY + timedelta(seconds=int(second)), hold_s, office))
    print("start,duration,office")
    for start, hold_s, office in sorted(calls):
        print(f"{start},{hold_s},{office}")


main()
