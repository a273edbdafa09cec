"""Writes the same calls twice: in zoned.csv each on its site's clock, and in plain.csv all on the
clock of the first row, without a zone. The C library works out summer time.

usage: zoned_calls.py SEED
"""

import calendar
import os
import random
import sys
import time

DAY_S = 86400
ZONES = [
    "GMT0BST,M3.5.0/1,M10.5.0",
    "CET-1CEST,M3.5.0,M10.5.0/3",
    "EET-2EEST,M3.5.0/3,M10.5.0/4",
    "EST5EDT,M3.2.0,M11.1.0",
    "CST6CDT,M3.2.0,M11.1.0",
    "PST8PDT,M3.2.0,M11.1.0",
    "JST-9",
    "AEST-10AEDT,M10.1.0,M4.1.0/3",
]


def shown(moment: int, zone: str, suffix: str) -> str:
    os.environ["TZ"] = zone
    time.tzset()
    return time.strftime("%Y-%m-%d %H:%M:%S" + suffix, time.localtime(moment))


def main(seed: int) -> None:
    draw = random.Random(seed)
    sites = draw.sample(ZONES, draw.randint(1, 4))
    # From a Tuesday some weeks before the changes of March or of October, to one well after them.
    first_s = calendar.timegm((2026, *draw.choice([(2, 17), (9, 15)]), 0, 0, 0))
    calls = [
        (first_s + day * DAY_S + draw.randrange(DAY_S), site, draw.randint(60, 3000))
        for day in range(70)
        if day % 7 < 3
        for site in sites
        for _ in range(2)
    ]
    draw.shuffle(calls)
    if draw.random() < 0.5:
        calls.sort(reverse=draw.random() < 0.5)
    with open("zoned.csv", "w") as zoned, open("plain.csv", "w") as plain:
        print("start,duration", file=zoned)
        print("start,duration", file=plain)
        for moment, site, length_s in calls:
            print(shown(moment, site, "%z"), length_s, sep=",", file=zoned)
            print(shown(moment, calls[0][1], ""), length_s, sep=",", file=plain)


if __name__ == "__main__":
    main(int(sys.argv[1]))
