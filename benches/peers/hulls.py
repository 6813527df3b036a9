"""Qhull, through SciPy."""

import numpy
from scipy.spatial import ConvexHull


def volume(path):
    points = numpy.load(path)
    return lambda: float(ConvexHull(points).volume)
