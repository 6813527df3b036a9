"""Shaded relief against gdaldem, densities against SciPy, and images in four renderers."""

import base64
import io
import json
import math
import re
from pathlib import Path

from _pages import RENDERERS, check_files, render
from harness import JACKSBORO, case, corpus, epure, peer, run

# The opacity of black in full shadow, and of white in full light, over bands.
SHADOW, LIGHT = 0.72, 0.36
LEVEL = math.sqrt(0.5)


def drawn_relief(path):
    """The light that the command draws, on gdaldem's scale. At this width a pixel is a cell."""
    numpy = peer("numpy")
    epure("contour", path, "--fill", "--hillshade", "--count", 2, "--width", 85, "-o", "a.svg")
    (picture,) = re.findall(r"image/png;base64,([^\"]*)", Path("a.svg").read_text())
    veil = numpy.asarray(peer("PIL.Image").open(io.BytesIO(base64.b64decode(picture))), float)
    grey, opacity = veil[..., 0], veil[..., 1] / 255
    shadow = 1.5 - numpy.sqrt(numpy.maximum(2.25 - 2 * opacity / SHADOW, 0))
    light = numpy.where(grey == 0, LEVEL * (1 - shadow), LEVEL + (1 - LEVEL) * opacity / LIGHT)
    return 1 + 254 * light


def relabelled(name, corners, system):
    run("gdal_translate", "-q", "-a_ullr", *corners, "-a_srs", system, JACKSBORO, name)
    return name


def agrees_with_gdaldem(ours, theirs, *flags):
    numpy = peer("numpy")
    run("gdaldem", "hillshade", "-q", *flags, theirs, "shade.tif")
    expected = numpy.asarray(peer("PIL.Image").open("shade.tif"), float)
    worst = abs(drawn_relief(ours) - expected)[1:-1, 1:-1].max()
    assert worst <= 2, f"{worst:.2f} grey levels off"
    return f"within {worst:.2f} grey levels"


@case("relief is gdaldem's, in metres")
def _():
    path = relabelled("utm.tif", [500000, 4010320, 512090, 4000000], "EPSG:32617")
    return agrees_with_gdaldem(path, path)


@case("relief is gdaldem's, with heights in metres on a map in feet")
def _():
    path = relabelled("feet.tif", [2000000, 634400, 2040300, 600000], "EPSG:2274")
    run("gdal_edit.py", "-units", "m", path)
    return agrees_with_gdaldem(path, path, "-s", 0.3048)


@case("relief is gdaldem's, in degrees")
def _():
    # gdaldem has one scale for both axes, so it is given the cells' true sizes.
    info = json.loads(run("gdalinfo", "-json", JACKSBORO).stdout)["cornerCoordinates"]
    (west, north), (east, south) = info["upperLeft"], info["lowerRight"]
    geod, middle = peer("pyproj").Geod(ellps="WGS84"), (north + south) / 2
    width, height = geod.inv(west, middle, east, middle)[2], geod.inv(west, south, west, north)[2]
    return agrees_with_gdaldem(JACKSBORO, relabelled("m.tif", [0, height, width, 0], "EPSG:32617"))


def cloud(name):
    numpy = peer("numpy")
    if isinstance(name, Path):
        return numpy.loadtxt(name, delimiter=",", skiprows=1)
    random = numpy.random.default_rng(20)
    return {
        "five points": lambda: random.normal(size=(5, 2)),
        "two clusters": lambda: random.normal(size=(900, 2)) + random.choice([0, 5], (900, 1)),
        "correlated": lambda: random.multivariate_normal([5e6, 0], [[1, 0.995], [0.995, 1]], 500),
        "heavy tails": lambda: random.standard_t(2, (600, 2)),
        "whole numbers": lambda: random.poisson([3, 40], (800, 2)).astype(float),
    }[name]()


CLOUDS = [
    *["five points", "two clusters", "correlated", "heavy tails", "whole numbers"],
    *corpus("fields/faithful.csv"),
]


def estimate(name):
    points = cloud(name)
    peer("numpy").savetxt("points.csv", points, delimiter=",", header="x,y", comments="")
    return peer("scipy.stats").gaussian_kde(points.T)


@case("density is SciPy's", each=CLOUDS)
def _(name):
    numpy, kernel = peer("numpy"), estimate(name)
    epure("grid", "points.csv", "--density", "--size", "211x199", "-o", "density.tif")
    run("gdal_translate", "-q", "-of", "XYZ", "density.tif", "density.xyz")
    x, y, ours = numpy.loadtxt("density.xyz").T
    theirs = kernel([x, y])
    worst = abs(ours - theirs).max() / theirs.max()
    assert worst < 0.01, f"{worst:.2%} of the peak off"
    return f"within {worst:.2%} of the peak"


@case("lines enclose their shares of SciPy's density", each=CLOUDS)
def _(name):
    shapely, kernel = peer("shapely"), estimate(name)
    flags = ["--enclosing", "25,50,95", "--fill", "-o", "bands.geojson", "--json"]
    percents = json.loads(epure("contour", "points.csv", *flags).stdout)["enclosing"]
    features = json.loads(Path("bands.geojson").read_text())["features"]
    x, y = kernel.resample(200_000, seed=20)
    shares = {}
    for feature in features:
        band = peer("shapely.geometry").shape(feature["geometry"])
        if (lower := feature["properties"]["min"]) is not None:
            shares[lower] = shares.get(lower, 0) + 100 * shapely.contains_xy(band, x, y).mean()
    within = [sum(shares[it] for it in shares if it >= level) for level in sorted(shares)]
    worst = max(abs(found - percent) for found, percent in zip(within, percents, strict=True))
    assert worst < 0.75, f"{within} for {percents}"
    return f"within {worst:.2f} points"


FIGURES = {
    "relief over bands": ["--fill", "--hillshade"],
    "projected relief": ["--hillshade", "--projection", "orthographic:-84,50"],
    "large cells": ["--image", "--window", "-84.25,-84.24,36.6,36.61"],
}


@case("images look alike in every renderer", each=FIGURES)
def _(name):
    image = peer("PIL.Image")
    flags = [*FIGURES[name], "--levels", 1000, "--page", "101.6x101.6", "--dpi", 300]
    if "projected" in name:
        flags += ["--window", "-84.4,-84.1,36.45,36.7"]
    epure("contour", JACKSBORO, *flags, "-o", "a.pdf", "-o", "a.svg", "-o", "own.png")
    check_files("a")

    def coarse(picture):
        """Means over a millimetre, since each renderer has its own way with fine lines."""
        return peer("numpy").asarray(picture.crop((0, 0, 1200, 1200)).reduce(12), float)[20:75, 25:75]

    own, means = coarse(image.open("own.png").convert("L")), {}
    for renderer in [*RENDERERS, "Ghostscript"]:
        difference = abs(coarse(image.fromarray(render(renderer, "a", 300))) - own)
        means[renderer] = round(float(peer("numpy").median(difference)), 1)
    assert max(means.values()) <= 3, f"median grey levels off: {means}"
    return f"median grey levels off: {means}"


@case("an image of over 10 MB opens in librsvg, without seams")
def _():
    numpy = peer("numpy")
    noise = numpy.random.default_rng(20).integers(0, 200, (2400, 2400, 3), dtype="u1")
    peer("PIL.Image").fromarray(noise).save("noise.ppm")
    Path("ramp.csv").write_text("0,1,2,3\n" * 4)
    flags = ["--levels", 1, "--bare", "--page", "200x200"]
    epure("contour", "ramp.csv", "--image", "noise.ppm", *flags, "-o", "a.svg")
    assert Path("a.svg").read_text().count("<image") > 1
    run("xmllint", "--noout", "a.svg")
    rows = render("librsvg", "a", 100)[50:-50, 50:-50].mean(axis=1)
    assert numpy.ptp(rows) < 15, f"rows from {rows.min()} to {rows.max()}"
