"""Writes the lidar cloud of the survey benchmark."""

import math
from collections.abc import Callable

import laspy
import numpy as np


def save_cloud(path: str, number: str) -> Callable[[], None]:
    """Ground at four points to the square metre, in the order of a mirror that swings across three strips."""
    count = int(number)
    random, side = np.random.default_rng(22), math.sqrt(count / 4)
    header = laspy.LasHeader(version="1.2", point_format=1)
    header.scales, header.offsets = [0.01] * 3, [500_000, 5_000_000, 0]
    with laspy.open(path, mode="w", header=header) as writer:
        for first in range(0, count, 1_000_000):
            index = np.arange(first, min(first + 1_000_000, count))
            strip, along = np.divmod(3 * index / count, 1)
            swing = np.abs(index / (2 * side / 3) % 2 - 1)
            x = side * (strip + 1.1 * swing) / 3.1 + random.normal(0, 0.1, index.size)
            y = side * np.where(strip == 1, 1 - along, along) + random.normal(0, 0.1, index.size)
            z = 200 + 30 * np.sin(x / 310) * np.cos(y / 270) + 4 * np.sin(x / 41 + y / 67) + np.sin(y / 13 - x / 29)
            points = laspy.ScaleAwarePointRecord.zeros(index.size, header=header)
            points.x, points.y, points.z = 500_000 + x, 5_000_000 + y, z + random.normal(0, 0.03, index.size)
            points.classification[:], points.gps_time = 2, index * 1e-5
            points.intensity = random.integers(0, 256, index.size)
            writer.write_points(points)
    return lambda: None
