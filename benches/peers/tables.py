"""NumPy's reader of plain tables."""

import numpy


def load(path):
    return lambda: len(numpy.loadtxt(path, delimiter=",", skiprows=1))
