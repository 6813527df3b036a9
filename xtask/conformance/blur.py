"""The blur is SciPy's, and heights that are coded as colours are read from what Pillow and GDAL write."""

import csv
import json
from pathlib import Path

from harness import JACKSBORO, case, epure, peer, run


def vertices(name, *arguments):
    epure("contour", name, *arguments, "-o", "lines.csv")
    with Path("lines.csv").open() as file:
        rows = [[float(row[key]) for key in ("level", "x", "y")] for row in csv.DictReader(file)]
    assert rows
    return peer("numpy").unique(peer("numpy").round(rows, 5), axis=0)


def assert_same_lines(ours, theirs):
    assert ours.shape == theirs.shape, (ours.shape, theirs.shape)
    distances, _ = peer("scipy.spatial").KDTree(theirs).query(ours)
    assert distances.max() < 2e-5
    return f"{len(ours)} vertices"


KINDS = {"narrow": 0.4, "usual": 3, "wider than the grid": 30, "with gaps": 2.2, "round the Earth": 2.5, "streamed": 1}


@case("lines are those of SciPy's gaussian_filter", each=KINDS)
def _(kind):
    numpy, ndimage = peer("numpy"), peer("scipy.ndimage")
    random, sigma = numpy.random.default_rng(3), KINDS[kind]
    values = random.normal(size=(2060, 2060) if kind == "streamed" else (50, 72))
    modes, flags = "reflect", []
    if kind == "round the Earth":
        modes, flags = ["reflect", "wrap"], ["--extent", "0,355,-49,49", "--crs", "EPSG:4326"]
    expected = ndimage.gaussian_filter(values, sigma, mode=modes)
    if kind == "with gaps":
        is_there = random.random(values.shape) > 0.1
        sums, weights = (ndimage.gaussian_filter(it, sigma) for it in (values * is_there, 1.0 * is_there))
        values[~is_there] = numpy.nan
        expected = numpy.where(is_there, sums / weights, numpy.nan)
    numpy.save("raw.npy", values)
    numpy.save("scipy.npy", expected)
    flags += ["--levels", numpy.nanquantile(expected, 0.999 if kind == "streamed" else 0.6) + 1e-7]
    return assert_same_lines(vertices("raw.npy", "--blur", sigma, *flags), vertices("scipy.npy", *flags))


@case("heights from colours, with transparent gaps", each=["terrarium", "mapbox"])
def _(coding):
    numpy, image = peer("numpy"), peer("PIL.Image")
    heights = numpy.array(image.open(JACKSBORO))[:150, :200] - 500.5
    code = ((heights + 32768) * 256 if coding == "terrarium" else (heights + 10000) * 10).astype("uint32")
    pixels = numpy.dstack([code >> 16, code >> 8, code, code | 255]).astype("uint8")
    pixels[40:60, 50:90], heights[40:60, 50:90] = 0, numpy.nan
    numpy.save("heights.npy", heights)
    image.fromarray(pixels).save("tile.png")
    run("gdal_translate", "tile.png", "rgb.tif", "-co", "COMPRESS=DEFLATE", "-co", "TILED=YES")
    run("gdal_translate", "tile.png", "bands.tif", "-co", "PHOTOMETRIC=MINISBLACK", "-co", "INTERLEAVE=BAND")
    expected = vertices("heights.npy", "--interval", 100)
    for name in ["tile.png", "rgb.tif", "bands.tif"]:
        assert_same_lines(vertices(name, "--interval", 100, "--rgb-heights", coding), expected)
    for name in ["tile.png", "rgb.tif"]:
        assert f"--rgb-heights {coding}" in epure("contour", name).stderr

    image.fromarray(pixels[..., :3]).save("lossy.jpg")
    run("gdal_translate", "lossy.jpg", "lossy.tif", "-co", "COMPRESS=JPEG")
    for name in ["lossy.jpg", "lossy.tif"]:
        assert "JPEG changes colours" in epure("contour", name, "--rgb-heights", coding).stderr

    for name, west in [("west.tif", 0), ("east.tif", 100)]:
        corners = ["-a_ullr", west - 0.5, 0.5, west + 99.5, -149.5]
        run("gdal_translate", "tile.png", name, "-srcwin", west, 0, 100, 150, *corners)
    run("gdalbuildvrt", "both.vrt", "west.tif", "east.tif")
    whole = json.loads(epure("contour", "heights.npy", "--interval", 100, "--json").stdout)
    for names in [["west.tif", "east.tif"], ["both.vrt"]]:
        tiled = json.loads(epure("contour", *names, "--interval", 100, "--rgb-heights", coding, "--json").stdout)
        assert all(tiled[key] == whole[key] for key in ("min", "max", "lines", "vertices")), names
    return f"{len(expected)} vertices"
