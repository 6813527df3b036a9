"""The Jacksboro map as a matplotlib user would draw it: `figures.py GRID.npy OUTPUT`."""

import sys

import matplotlib
import numpy as np

matplotlib.use("agg")
import matplotlib.pyplot as plt  # noqa: E402

z = np.load(sys.argv[1])
x = -84.41375 + (np.arange(z.shape[1]) + 0.5) / 1200
y = 36.7329167 - (np.arange(z.shape[0]) + 0.5) / 1200
levels = np.arange(200, 1101, 50)

figure, axes = plt.subplots(figsize=(180 / 25.4, 160 / 25.4), layout="constrained")
figure.colorbar(axes.contourf(x, y, z, levels))
axes.clabel(axes.contour(x, y, z, levels, colors="k", linewidths=0.3))
axes.set_aspect(1 / np.cos(np.radians(y.mean())))
figure.savefig(sys.argv[2])
