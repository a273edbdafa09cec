#!/usr/bin/env python3
"""make-land.py land-50m.json > land.txt

Thins Natural Earth's land at 1:50 million (public domain), from the TopoJSON of the world-atlas
package. It has no borders. A line of land.txt is a coast: steps in longitude and latitude, in
fiftieths of a degree, from 0, 0. A step s is the number 2s, or -2s - 1 if s is negative, in base 32
with the lowest digit first. A digit d is the character 63 + d, plus 32 if another follows.
"""

import json
import math
import sys
from typing import Any

STEPS_PER_DEGREE = 50
TOLERANCE_DEGREES = 0.035
LEAST_ISLAND_DEGREES = 0.35
SOUTHERN_LIMIT_DEGREES = -60

Point = tuple[float, float]


def ring_points(topology: dict[str, Any], ring: list[int]) -> list[Point]:
    """Longitudes go on past 180, so that no coast jumps across the map."""
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
    points: list[Point] = []
    for index in ring:
        x = y = 0
        arc = []
        for dx, dy in topology["arcs"][index if index >= 0 else ~index]:
            x, y = x + dx, y + dy
            arc.append((x * scale[0] + shift[0], y * scale[1] + shift[1]))
        for lon, lat in arc if index >= 0 else reversed(arc):
            turns = round((points[-1][0] - lon) / 360) if points else 0
            points.append((lon + 360 * turns, lat))
    return points


def thinned(points: list[Point]) -> list[Point]:
    """Douglas and Peucker's method; coarser in the far north, where few networks are."""
    (x0, y0), (x1, y1) = points[0], points[-1]
    length = math.hypot(x1 - x0, y1 - y0)

    def offset(at: int) -> float:
        x, y = points[at]
        if length == 0:
            return math.hypot(x - x0, y - y0)
        return abs((x - x0) * (y1 - y0) - (y - y0) * (x1 - x0)) / length

    farthest = max(range(len(points)), key=offset)
    if offset(farthest) <= TOLERANCE_DEGREES * (4 if points[farthest][1] > 67 else 1):
        return [points[0], points[-1]]
    return thinned(points[: farthest + 1])[:-1] + thinned(points[farthest:])


def encoded(step: int) -> str:
    rest = 2 * step if step >= 0 else -2 * step - 1
    text = ""
    while rest >= 32:
        text, rest = text + chr(63 + 32 + rest % 32), rest // 32
    return text + chr(63 + rest)


def coast_line(points: list[Point]) -> str:
    text, last = "", (0, 0)
    for lon, lat in points[:-1]:
        here = (round(lon * STEPS_PER_DEGREE), round(lat * STEPS_PER_DEGREE))
        text, last = text + encoded(here[0] - last[0]) + encoded(here[1] - last[1]), here
    return text


def is_worth_drawing(points: list[Point]) -> bool:
    lons, lats = [lon for lon, _ in points], [lat for _, lat in points]
    extent = max(max(lons) - min(lons), max(lats) - min(lats))
    return len(points) > 3 and extent >= LEAST_ISLAND_DEGREES and max(lats) > SOUTHERN_LIMIT_DEGREES


def main() -> None:
    with open(sys.argv[1], encoding="utf-8") as file:
        topology = json.load(file)
    for geometry in topology["objects"]["land"]["geometries"]:
        for polygon in geometry["arcs"]:
            for ring in polygon:
                points = thinned(ring_points(topology, ring))
                if is_worth_drawing(points):
                    print(coast_line(points))


if __name__ == "__main__":
    main()
