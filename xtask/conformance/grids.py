"""Lines on grids are contourpy's, and bands are valid by GEOS and have contourpy's areas."""

import functools
import json
from pathlib import Path

from harness import JACKSBORO, case, corpus, epure, example, peer, run

PATTERNS = ["tif", "asc", "grd", "hgt", "nc", "png", "npy", "csv"]
GRIDS = [JACKSBORO, *corpus(*(f"grids/*.{extension}" for extension in PATTERNS))]

converter = functools.cache(lambda: example("convert"))


def load(path):
    """The samples as Epure reads them, which the suite `formats` checks. Also saved as `z.npy`."""
    run(converter(), path, "z.npy")
    return peer("numpy").load("z.npy").astype(float)


def features(source, levels, *flags):
    listed = ",".join(map(repr, map(float, levels)))
    epure("contour", source, "--levels", listed, *flags, "-o", "out.geojson")
    return json.loads(Path("out.geojson").read_text())["features"]


def sample_levels(z, count):
    """Levels that equal samples, spread over the distinct values, and the next value after each."""
    np = peer("numpy")
    count = count if z.size < 200_000 else 2
    values = np.unique(z[np.isfinite(z)])
    picks = np.linspace(0, len(values) - 2, count + 2).astype(int)[1:-1]
    return values[np.unique(picks)], values[np.unique(picks) + 1]


def generator(z):
    options = {"line_type": "Separate", "fill_type": "OuterOffset", "corner_mask": True}
    return peer("contourpy").contour_generator(z=peer("numpy").ma.masked_invalid(z), **options)


def segments(lines):
    np = peer("numpy")
    rows = [np.hstack([line[:-1], line[1:]]) for line in map(np.asarray, lines)]
    return np.vstack([np.empty((0, 4)), *rows])


@case("lines are contourpy's", each=GRIDS)
def _(path):
    np, spatial = peer("numpy"), peer("scipy.spatial")
    z = load(path)
    # An odd fraction of the way to the next value equals neither a sample nor a mean of four.
    at, after = sample_levels(z, 6)
    levels = at + (after - at) / np.pi
    found, theirs = features("z.npy", levels), generator(z)
    worst, total = 0.0, 0
    for level in levels:
        ours = [f["geometry"]["coordinates"] for f in found if f["properties"]["level"] == level]
        expected = theirs.lines(level)
        assert sorted(map(len, ours)) == sorted(map(len, expected)), f"lines differ at {level}"
        if expected:
            distances, nearest = spatial.cKDTree(segments(ours)).query(segments(expected))
            assert len(set(nearest)) == len(nearest), f"directed segments differ at {level}"
            worst, total = max(worst, distances.max()), total + len(ours)
    assert total > 0 and worst < 1e-9, f"off by {worst} of a cell"
    return f"{total} lines, within {worst:.0e} of a cell"


def valid_bands(found):
    """Each band by its lower bound, as a multipolygon that has been checked."""
    shapely, parts = peer("shapely"), {}
    for feature in found:
        shell, *holes = feature["geometry"]["coordinates"]
        parts.setdefault(feature["properties"]["min"], []).append(shapely.Polygon(shell, holes))
    bands = {low: shapely.MultiPolygon(polygons) for low, polygons in parts.items()}
    for low, band in bands.items():
        assert band.is_valid, f"above {low}: {shapely.is_valid_reason(band)}"
        assert shapely.is_ccw(shapely.get_exterior_ring(parts[low])).all()
    return bands


def contourpy_area(theirs, low, high):
    """Of `(low, high]`. The shoelace formula needs no valid polygon."""
    np, area = peer("numpy"), 0.0
    for points, offsets in zip(*theirs.filled(low, high)):
        x, y = (points - points[0]).T
        terms = x[:-1] * y[1:] - x[1:] * y[:-1]
        area += np.delete(terms, offsets[1:-1] - 1).sum() / 2
    return area


def bands_agree(z, levels):
    np = peer("numpy")
    bands, theirs = valid_bands(features("z.npy", levels, "--fill")), generator(z)
    worst = 0.0
    for low, high in zip([None, *levels], [*levels, np.inf]):
        expected = contourpy_area(theirs, -np.inf if low is None else low, high)
        area = bands[low].area if low in bands else 0.0
        worst = max(worst, abs(area - expected) / max(expected, 1))
    assert bands and worst < 1e-9, f"an area is off by {worst}"
    return f"{sum(len(band.geoms) for band in bands.values())} polygons, areas within {worst:.0e}"


@case("bands at ties are valid, with contourpy's areas", each=GRIDS)
def _(path):
    z = load(path)
    return bands_agree(z, sample_levels(z, 5)[0])


@case("bands of small integers with gaps are valid, with contourpy's areas")
def _():
    np = peer("numpy")
    random = np.random.default_rng(15)
    z = np.where(random.random((160, 160)) < 0.06, np.nan, random.integers(0, 5, (160, 160)))
    np.save("z.npy", z)
    return bands_agree(z, [1, 2, 3])


@case("bands are valid in the file's own coordinates", each=[JACKSBORO, *corpus("grids/*nodata.tif")])
def _(path):
    epure("contour", path, "--interval", 20, "--fill", "-o", "out.geojson")
    bands = valid_bands(json.loads(Path("out.geojson").read_text())["features"])
    assert len(bands) > 10
    return f"{sum(len(band.geoms) for band in bands.values())} polygons"


@case("bands are valid where they collapse in large coordinates")
def _():
    np = peer("numpy")
    random, shape = np.random.default_rng(14), (80, 80)
    miss = random.choice([-1, 1], shape) * 10 ** random.uniform(-12, -7, shape)
    whole = random.integers(0, 5, shape)
    kinds = random.choice(4, shape, p=[0.4, 0.45, 0.1, 0.05])
    np.save("z.npy", np.choose(kinds, [whole, whole + miss, 1 / miss, np.nan]))
    extent = "500000,500079,5000000,5000079"
    bands = valid_bands(features("z.npy", [1, 2, 3], "--fill", "--extent", extent))
    area, domain = sum(band.area for band in bands.values()), contourpy_area(generator(np.load("z.npy")), -np.inf, np.inf)
    assert abs(area / domain - 1) < 1e-9, f"the bands cover {area} of {domain}"
    return f"{sum(len(band.geoms) for band in bands.values())} polygons"
