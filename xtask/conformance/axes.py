"""Lines on logarithmic axes are contourpy's and matplotlib's, and the dates of ticks are cftime's."""

import json
import re
import xml.etree.ElementTree as ElementTree
from pathlib import Path

from harness import case, epure, peer

LOG = ("--xscale", "log", "--yscale", "log")
MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()
LEVELS = [-0.6, -0.1, 0.3, 0.8]


def waves(u, v):
    np = peer("numpy")
    return np.sin(1.3 * u + 0.2) * np.cos(1.7 * v) + 0.1 * u


def shapes(*arguments):
    """The features of a run on logarithmic axes, each as its properties and its geometry."""
    epure("contour", *arguments, *LOG, "--levels", ",".join(map(str, LEVELS)), "-o", "out.geojson")
    features = json.loads(Path("out.geojson").read_text())["features"]
    return [(it["properties"], peer("shapely.geometry").shape(it["geometry"])) for it in features]


def farthest(features, theirs):
    """The greatest distance, in decades, between our lines and those that `theirs` gives for a level."""
    np, shapely = peer("numpy"), peer("shapely")
    distances = []
    for level in LEVELS:
        ours = shapely.GeometryCollection([line for fields, line in features if fields["level"] == level])
        distances.append(shapely.transform(ours, np.log10).hausdorff_distance(shapely.MultiLineString(theirs(level))))
    return np.max(distances)


def stations(seed):
    """Logarithms of x and y with one range, so that rescaling leaves their triangles alone."""
    np = peer("numpy")
    u, v = (4 * (it - it.min()) / np.ptp(it) - 2 for it in np.random.default_rng(seed).random((2, 150)))
    np.savetxt("points.csv", np.c_[10**u, 10**v, waves(u, v)], delimiter=",", header="x,y,z", comments="")
    return u, v


@case("on a grid, lines are contourpy's in the logarithm")
def _():
    np = peer("numpy")
    u, v = np.sort(np.random.default_rng(1).uniform(-4, 3, (2, 40)))
    z = waves(*np.meshgrid(u, v))
    np.savez("grid.npz", x=10**u, y=10**v, z=z)
    distance = farthest(shapes("grid.npz"), peer("contourpy").contour_generator(u, v, z).lines)
    assert distance < 1e-12, distance
    return f"within {distance:.0e} decades"


@case("on scattered points, lines are matplotlib's in the logarithm")
def _():
    u, v = stations(2)
    lines = peer("matplotlib.pyplot").tricontour(u, v, waves(u, v), levels=LEVELS).allsegs
    distance = farthest(shapes("points.csv"), lambda level: lines[LEVELS.index(level)])
    assert distance < 1e-12, distance
    return f"within {distance:.0e} decades"


@case("bands from logarithmic axes are valid, and tile", each=["", "--smooth spline", "--smooth surface", "--simplify 0.05"])
def _(flags):
    shapely = peer("shapely")
    for seed in range(12):
        stations(seed)
        bands = [band for _, band in shapes("points.csv", "--fill", *flags.split())]
        assert all(band.is_valid for band in bands), (seed, [shapely.is_valid_reason(it) for it in bands])
        area = sum(band.area for band in bands)
        assert abs(shapely.union_all(bands).area - area) < 1e-9 * area, seed


def ticks(path):
    """The x of the frame's sides, and of each tick below it; and the two rows of text there."""
    group = next(it for it in ElementTree.parse(path).iter() if "Axes" in it.attrib.values())
    parser = peer("svgelements").Path
    frame, marks = [parser(it.get("d")) for it in group.iter() if it.get("d")][:2]
    places = [it.start.x for it in marks if it.start is not None and it.start.x == it.end.x and it.start.y < it.end.y]
    texts = [
        (float(it.get("y")), float(it.get("x")), "".join(it.itertext()))
        for it in group.iter()
        if it.tag.endswith("text") and it.get("x")
    ]
    below = sorted({y for y, _, text in texts if text not in ("0", "1") and not re.fullmatch(r"\d\.\d", text)})
    names, contexts = ([(x, text) for y, x, text in texts if [y] == below[row : row + 1]] for row in (0, 1))
    return frame.bbox()[::2], places[: len(names)], names, contexts


@case("ticks stand at cftime's dates", each=["standard", "proleptic_gregorian", "julian", "noleap", "all_leap", "360_day"])
def _(calendar):
    np, cftime = peer("numpy"), peer("cftime")
    count = 0
    for units, start, span in [
        ("seconds since 2016-02-28 23:59:00", 10, 100),
        ("minutes since 1999-12-30 12:00", 7, 2500),
        ("hours since 1800-01-01", 1928520, 1392),
        ("days since 1582-09-01", 3, 70),
        ("days since 1899-01-01", 200, 420),
        ("days since 1500-06-01", 0, 160_000),
    ]:
        with peer("netCDF4").Dataset("a.nc", "w") as file:
            for name, values in [("time", [start, start + span]), ("height", [0, 1])]:
                file.createDimension(name, 2)
                file.createVariable(name, "f8", [name])[:] = values
            file["time"].setncatts({"units": units, "calendar": calendar})
            file.createVariable("v", "f8", ["height", "time"])[:] = [[0, 1], [2, 3]]
        epure("contour", "a.nc", "--width", 250, "-o", "a.svg")
        (left, right), places, names, contexts = ticks("a.svg")
        date, numbers = {"month": 1, "day": 1}, []
        for place, (_, name) in zip(places, names, strict=True):
            words = " ".join([name] + [text for x, text in contexts if 0 < place - x < 10]).split()
            for word in words:
                if word in MONTHS:
                    date["month"] = MONTHS.index(word) + 1
                elif ":" in word:
                    date.update(zip(["hour", "minute", "second"], map(int, word.split(":")), strict=False))
                else:
                    date["year" if len(word) == 4 else "day"] = int(word)
            numbers.append(cftime.date2num(cftime.datetime(**date, calendar=calendar), units))
        shares = (np.array(numbers) - start) / span
        assert len(numbers) >= 3, (units, names)
        # SVG holds hundredths of a millimetre.
        np.testing.assert_allclose(left + shares * (right - left), places, rtol=0, atol=0.02, err_msg=units)
        count += len(numbers)
    return f"{count} ticks"
