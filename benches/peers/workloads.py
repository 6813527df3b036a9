"""The standard grids. `workloads.py NAME FILE` saves one as float64 and prints its shape."""

import os
import sys
from pathlib import Path

import numpy as np

JACKSBORO = Path(__file__).resolve().parents[2] / "crates/epure/data/jacksboro.tif"


def jacksboro():
    from PIL import Image

    return np.asarray(Image.open(JACKSBORO)).astype(np.int16)


def terrain(side=2048):
    heights = jacksboro()
    return np.pad(heights, [(0, side - length) for length in heights.shape], mode="reflect")


def srtm():
    tile = Path(os.environ["EPURE_CORPUS"]) / "grids/N44W072.hgt"
    return np.fromfile(tile, ">i2").reshape(1201, 1201)


def smooth():
    y, x = np.mgrid[-3:3:2000j, -3:3:2000j]
    waves = np.sin(1.3 * x) * np.cos(0.9 * y) + 0.5 * np.sin(0.7 * x + 1.9 * y)
    return waves + 2 * np.exp(-((x - 1) ** 2 + (y + 0.5) ** 2))


def noise():
    return np.random.default_rng(1973).random((1000, 1000))


if __name__ == "__main__":
    grid = np.ascontiguousarray(globals()[sys.argv[1]](), "<f8")
    np.save(sys.argv[2], grid)
    print(*grid.shape)
