"""Contours on triangles against matplotlib and shapely; gridding against SciPy and GDAL."""

import json
from pathlib import Path

import numpy as np
from harness import JACKSBORO, case, corpus, epure, peer, run

SURVEYS = [path for path in corpus("points/*.csv") if "_triangles" not in path.name]


def table(path):
    return np.loadtxt(path, delimiter=",", skiprows=1, usecols=(0, 1, 2))


def save(name, rows, header="x,y,z"):
    np.savetxt(name, rows, fmt="%.17g", delimiter=",", header=header, comments="")


def features(*arguments):
    """The properties and the shapely geometry of each feature that `epure contour` gives."""
    shape = peer("shapely.geometry").shape
    epure("contour", *arguments, "-o", "out.geojson")
    found = json.loads(Path("out.geojson").read_text())["features"]
    return [(each["properties"], shape(each["geometry"])) for each in found]


def signed_area(ring):
    x, y = (ring - ring[0]).T
    return (x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2


def jacksboro_survey(count):
    run("gdal_translate", "-q", "-of", "XYZ", JACKSBORO, "all.xyz")
    return np.random.default_rng(1).permutation(np.loadtxt("all.xyz"))[:count]


def compare_with_matplotlib(points, triangles=None):
    tri, engine = peer("matplotlib.tri"), peer("matplotlib._tri")
    spatial = peer("scipy.spatial")
    if triangles is None:
        points = points[np.sort(np.unique(points[:, :2], axis=0, return_index=True)[1])]
        triangles = spatial.Delaunay(points[:, :2] - points[:, :2].mean(axis=0)).simplices
    save("nodes.csv", points)
    save("triangles.csv", triangles, "i,j,k")
    mesh = tri.Triangulation(points[:, 0], points[:, 1], triangles)
    theirs = engine.TriContourGenerator(mesh.get_cpp_triangulation(), points[:, 2].copy())
    # No level is a height of the data: on ties, matplotlib keeps lines and rings without area.
    low, high = points[:, 2].min(), points[:, 2].max()
    levels = [float(v) for v in low + (high - low) * (np.arange(8) + np.pi / 6) / 8]
    flags = ["nodes.csv", "--triangles", "triangles.csv", "--levels", ",".join(map(repr, levels))]
    lines, bands = features(*flags), features(*flags, "--fill")
    extent, worst = np.ptp(points[:, :2], axis=0).max(), 0
    for level in levels:
        ours = [np.array(line.coords) for about, line in lines if about["level"] == level]
        expected = theirs.create_contour(level)[0]
        assert len(ours) == len(expected), f"{len(ours)} lines at {level}, not {len(expected)}"
        # Each piece as one point in four dimensions, so that its direction counts too.
        a, b = (np.vstack([np.hstack([p[:-1], p[1:]]) for p in each]) for each in (ours, expected))
        for these, those in ((a, b), (b, a)):
            worst = max(worst, spatial.KDTree(those).query(these)[0].max() / extent)
    assert all(band.is_valid for _, band in bands), "a band is not valid"
    for floor, top in zip([None, *levels], [*levels, None]):
        ours = sum(band.area for about, band in bands if about["min"] == floor)
        bounds = low - 1 if floor is None else floor, high + 1 if top is None else top
        (vertices,), (codes,) = theirs.create_filled_contour(*bounds)
        expected = sum(map(signed_area, np.split(vertices, np.flatnonzero(codes == 1)[1:])))
        worst = max(worst, abs(ours / expected - 1))
    assert worst < 1e-9, worst
    return f"{len(lines)} lines, {len(bands)} polygons, within {worst:.0e}"


@case("lines and band areas are matplotlib's: 3,000 points of Jacksboro")
def _():
    return compare_with_matplotlib(jacksboro_survey(3000))


@case("lines and band areas are matplotlib's", each=SURVEYS)
def _(path):
    given = path.with_name(path.name.replace("_nodes", "_triangles"))
    return compare_with_matplotlib(table(path), table(given).astype(int) if given != path else None)


@case("bands on our own triangles tile the hull", each=SURVEYS)
def _(path):
    shapely = peer("shapely")
    bands = [band for _, band in features(path, "--columns", "1,2,3", "--fill", "--count", 6)]
    assert all(shapely.is_valid(bands)), "a band is not valid"
    hull = shapely.multipoints(table(path)[:, :2]).convex_hull
    assert abs(shapely.area(bands).sum() / hull.area - 1) < 1e-9
    return f"{len(bands)} polygons"


@case("the 30 holes stay empty", each=corpus("points/apes_mesh_nodes.csv"))
def _(path):
    shapely = peer("shapely")
    given = path.with_name("apes_mesh_triangles.csv")
    water = shapely.coverage_union_all(shapely.polygons(table(path)[table(given).astype(int), :2]))
    flags = [path, "--triangles", given, "--interval", 0.5]
    bands = [band for _, band in features(*flags, "--fill")]
    assert len(water.interiors) == 30 and all(shapely.is_valid(bands))
    assert abs(shapely.area(bands).sum() / water.area - 1) < 1e-9
    drawn = shapely.STRtree(bands + [line for _, line in features(*flags)])
    islands = [shapely.Polygon(ring).buffer(-1e-9) for ring in water.interiors]
    assert drawn.query(islands, "intersects").size == 0, "something lies on an island"
    return f"{len(bands)} polygons"


@case("slices are closed, and add up to the volume", each=corpus("clouds/*.stl"))
def _(path):
    record = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    corners = np.fromfile(path, record, offset=84)["corners"].astype(float)
    volume, heights = np.linalg.det(corners).sum() / 6, np.unique(corners[..., 2])
    # Between heights of vertices the area is a quadratic, which two Gauss points integrate.
    middles, halves = (heights[1:] + heights[:-1]) / 2, np.diff(heights) / 2
    gauss = np.r_[middles - halves / np.sqrt(3), middles + halves / np.sqrt(3)]
    weights = dict(zip(gauss.tolist(), np.r_[halves, halves]))
    levels = sorted({*weights, *heights.tolist()})
    lines = features(path, "--levels", ",".join(map(repr, levels)))
    assert all(about["closed"] and line.is_closed for about, line in lines), "a slice is open"
    slabs = (weights.get(a["level"], 0) * signed_area(np.array(line.coords)) for a, line in lines)
    error = abs(sum(slabs) / volume - 1)
    assert error < 1e-6, error
    return f"{len(lines)} rings at {len(levels)} levels, volume within {error:.0e}"


def franke(x, y):
    x, y = 9 * x, 9 * y
    return (
        0.75 * np.exp(-((x - 2) ** 2 + (y - 2) ** 2) / 4)
        + 0.75 * np.exp(-((x + 1) ** 2) / 49 - (y + 1) / 10)
        + 0.5 * np.exp(-((x - 7) ** 2 + (y - 3) ** 2) / 4)
        - 0.2 * np.exp(-((x - 4) ** 2) - (y - 7) ** 2)
    )


def grid_franke(count, seed, ours, theirs):
    """Our grid, SciPy's and the truth."""
    xy = np.random.default_rng(seed).random((count, 2))
    z, nodes = franke(*xy.T), tuple(np.meshgrid(*[np.linspace(0, 1, 100)] * 2))
    save("in.csv", np.c_[xy, z])
    flags = ["--method", ours, "--extent", "0,1,0,1", "--size", "100x100"]
    epure("grid", "in.csv", *flags, "-o", "out.npy")
    grids = np.load("out.npy"), peer("scipy.interpolate").griddata(xy, z, nodes, theirs)
    assert np.array_equal(*np.isnan(grids)), "other nodes are missing"
    return *grids, franke(*nodes)


@case("Akima errs no more than SciPy's cubic on Franke's function, points", each=[100, 1000])
def _(count):
    ratios = []
    for seed in range(10):
        ours, theirs, truth = grid_franke(count, seed, "akima", "cubic")
        ratios.append(np.sqrt(np.nanmean((ours - truth) ** 2) / np.nanmean((theirs - truth) ** 2)))
    assert max(ratios) <= 1, ratios
    return f"RMS error {min(ratios):.2f} to {max(ratios):.2f} of SciPy's, over 10 samples"


@case("the linear grid is SciPy's")
def _():
    ours, theirs, _ = grid_franke(1000, 0, "linear", "linear")
    assert np.nanmax(np.abs(ours - theirs)) < 1e-12


@case("GDAL finds the grid's values in their places", each=["tif", "asc"])
def _(extension):
    points = np.array([[0, 0, 0], [40, 0, 40], [0, 20, 200], [7, 3, 37]]) + [500000, 5000000, 0]
    save("in.csv", points)
    epure("grid", "in.csv", "--cell", 2.5, "--crs", "EPSG:32618", "-o", f"out.{extension}")
    about = json.loads(run("gdalinfo", "-json", f"out.{extension}").stdout)
    assert "18N" in about["coordinateSystem"]["wkt"]
    run("gdal_translate", "-q", "-of", "XYZ", f"out.{extension}", "out.xyz")
    x, y, z = (np.loadtxt("out.xyz") - [500000, 5000000, 0]).T
    nodata = float(about["bands"][0]["noDataValue"])
    assert np.allclose(z, np.where(x + 2 * y <= 40, x + 10 * y, nodata), equal_nan=True)
