"""contourpy at its fastest: the serial algorithm, all levels in one call, combined arrays."""

import contourpy
import numpy as np


def _load(path, levels):
    return np.load(path), [float(level) for level in levels.split(",")]


def lines(path, levels):
    z, levels = _load(path, levels)

    def work():
        generator = contourpy.contour_generator(z=z, name="serial", line_type="ChunkCombinedOffset")
        found = generator.multi_lines(levels)
        return sum(len(offsets) - 1 for _, (offsets,) in found if offsets is not None)

    return work


def bands(path, levels):
    z, levels = _load(path, levels)

    def work():
        kind = "ChunkCombinedOffsetOffset"
        generator = contourpy.contour_generator(z=z, name="serial", fill_type=kind)
        found = generator.multi_filled([-np.inf, *levels, np.inf])
        return sum(len(outers) - 1 for _, _, (outers,) in found if outers is not None)

    return work
