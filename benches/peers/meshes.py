"""matplotlib and SciPy on scattered points. Only geometry is timed: nothing is drawn."""

import numpy as np


def _lines(triangulation, z, count):
    from matplotlib._tri import TriContourGenerator

    generator = TriContourGenerator(triangulation.get_cpp_triangulation(), z)
    levels = (2 * np.arange(int(count)) + 1) / int(count) - 1
    return sum(len(generator.create_contour(level)[0]) for level in levels)


def triangulate_and_contour(path, levels):
    from matplotlib.tri import Triangulation

    x, y, z = np.load(path).T.copy()
    return lambda: _lines(Triangulation(x, y), z, levels)


def contour(path, levels):
    """With the triangles, their neighbours and their boundary already found."""
    from matplotlib.tri import Triangulation

    x, y, z = np.load(path).T.copy()
    triangulation = Triangulation(x, y)
    _lines(triangulation, z, 1)
    return lambda: _lines(triangulation, z, levels)


def grid(path, side, method):
    from scipy.interpolate import griddata

    points = np.load(path)
    nodes = tuple(np.meshgrid(*[np.linspace(0, 1, int(side))] * 2))
    return lambda: int(np.isfinite(griddata(points[:, :2], points[:, 2], nodes, method)).sum())
