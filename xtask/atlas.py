"""Packs Natural Earth's coastlines and borders for crates/globe/src/atlas.

Usage: python3 xtask/atlas.py FOLDER, where FOLDER holds countries-110m.json and countries-50m.json of the npm package
world-atlas 2.0.2 (Natural Earth 4.1.0 as TopoJSON).

A file is a run of lines: the number of points, and then each point as its difference from the one before, in
1/256 degree. Every number is a varint, and the differences are zigzagged. Longitudes do not jump at 180.
"""

import json
import sys
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, groupby, pairwise
from pathlib import Path
from typing import Any

PER_DEGREE = 256
ATLAS = Path(__file__).parent.parent / "crates/globe/src/atlas"

Point = tuple[int, int]


def arc_numbers(nested: Any) -> Iterator[int]:
    if isinstance(nested, int):
        yield nested if nested >= 0 else ~nested
    else:
        for part in nested:
            yield from arc_numbers(part)


def points_of(topology: Any, number: int) -> list[Point]:
    (scale_x, scale_y), (west, south) = topology["transform"]["scale"], topology["transform"]["translate"]
    xs, ys = map(accumulate, zip(*topology["arcs"][number], strict=True))
    return [
        (round((west + x * scale_x) * PER_DEGREE), round((south + y * scale_y) * PER_DEGREE))
        for x, y in zip(xs, ys, strict=True)
    ]


def is_artificial(a: Point, b: Point) -> bool:
    """Whether a side only closes a polygon, along the antimeridian or round the South Pole."""
    return all(abs(x) == 180 * PER_DEGREE for x, _ in (a, b)) or min(a[1], b[1]) < -89 * PER_DEGREE


def lines_of(points: list[Point]) -> Iterator[list[Point]]:
    turn = 360 * PER_DEGREE
    for skipped, run in groupby(pairwise(points), lambda side: is_artificial(*side)):
        sides = list(run)
        line = [sides[0][0]]
        for _, (x, y) in sides:
            point = (x - turn * round((x - line[-1][0]) / turn), y)
            if point != line[-1]:
                line.append(point)
        if not skipped and len(line) > 1:
            yield line


def varint(number: int) -> bytes:
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + varint(number >> 7)


def packed(lines: list[list[Point]]) -> bytes:
    out, last = bytearray(), (0, 0)
    for line in lines:
        out += varint(len(line))
        for point in line:
            for step in (point[0] - last[0], point[1] - last[1]):
                out += varint(2 * step if step >= 0 else -2 * step - 1)
            last = point
    return bytes(out)


def main(folder: Path) -> None:
    for scale in ("110m", "50m"):
        topology = json.loads((folder / f"countries-{scale}.json").read_text())
        countries = topology["objects"]["countries"]["geometries"]
        uses = Counter(number for country in countries for number in arc_numbers(country["arcs"]))
        # An arc that two countries share is a border, and any other is a coast.
        for name, is_shared in (("coastlines", False), ("borders", True)):
            arcs = [number for number in sorted(uses) if (uses[number] > 1) == is_shared]
            lines = [line for number in arcs for line in lines_of(points_of(topology, number))]
            (ATLAS / f"{name}-{scale}.bin").write_bytes(packed(lines))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
