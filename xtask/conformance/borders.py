"""Traced borders, against OpenCV, shapely and GDAL."""

import json
from pathlib import Path

from harness import JACKSBORO, ROOT, case, corpus, epure, peer, run

IMAGES = corpus("images/*.png") or [ROOT / "crates/epure/data/horse.png"]


def features(*arguments):
    epure("trace", *arguments, "-o", "out.geojson")
    return json.loads(Path("out.geojson").read_text())["features"]


def shapes(found):
    return [peer("shapely.geometry").shape(feature["geometry"]) for feature in found]


def thresholded(path):
    """The mask that OpenCV makes of an image, by Otsu's threshold."""
    cv2 = peer("cv2")
    grey = cv2.imread(str(path), cv2.IMREAD_GRAYSCALE)
    return cv2.threshold(grey, 0, 1, cv2.THRESH_BINARY | cv2.THRESH_OTSU)[1]


def canonical(pixels):
    """A closed walk, whatever its direction and its start."""
    walk = [(int(x), int(y)) for x, y in pixels]
    first = min(walk)
    turns = (way[k:] + way[:k] for way in (walk, walk[::-1]) for k in range(len(way)) if way[k] == first)
    return tuple(min(turns))


def tree(walks, parents):
    """Each border as the list of itself and all that enclose it."""
    lineage = lambda k: () if k < 0 else (walks[k], *lineage(parents[k]))
    return sorted(map(lineage, range(len(walks))))


def compare_chains(path, mask):
    cv2 = peer("cv2")
    contours, hierarchy = cv2.findContours(mask, cv2.RETR_TREE, cv2.CHAIN_APPROX_NONE)
    theirs = tree([canonical(contour[:, 0]) for contour in contours], hierarchy[0, :, 3])

    found = features(path, "--border", "pixels")
    geometries = [feature["geometry"] for feature in found]
    walks = [[g["coordinates"]] if g["type"] == "Point" else g["coordinates"][:-1] for g in geometries]
    parents = json.loads(epure("trace", path, "--border", "pixels", "--json").stdout)["parents"]
    ours = tree(list(map(canonical, walks)), [(parent or 0) - 1 for parent in parents])
    assert ours == theirs, "the chains or their nesting differ"
    holes = sum(feature["properties"]["hole"] for feature in found)
    assert holes == sum(len(lineage) % 2 == 0 for lineage in theirs)
    return f"{len(ours)} borders, {holes} of them holes"


@case("chains and nesting are OpenCV's", each=IMAGES)
def _(path):
    return compare_chains(path, thresholded(path))


@case("chains and nesting are OpenCV's: noise")
def _():
    mask = (peer("numpy").random.default_rng(7).random((150, 200)) < 0.5).astype("uint8")
    peer("cv2").imwrite("noise.png", mask * 255)
    return compare_chains("noise.png", mask)


@case("valid polygons, with the areas of OpenCV's components", each=IMAGES)
def _(path):
    cv2 = peer("cv2")
    for connectivity in (4, 8):
        found = features(path, "--connectivity", connectivity)
        zones = shapes(found)
        assert all(zone.is_valid for zone in zones)
        areas = [zone.area for zone in zones]
        assert areas == [feature["properties"]["pixels"] for feature in found]
        statistics = cv2.connectedComponentsWithStats(thresholded(path), connectivity=connectivity)[2]
        assert sorted(areas) == sorted(statistics[1:, cv2.CC_STAT_AREA])
    return f"{len(zones)} zones"


@case("smoothed outlines are valid, apart, and keep their area", each=IMAGES)
def _(path):
    shapely = peer("shapely")
    zones = shapes(features(path, "--smooth", "spline"))
    whole = shapely.MultiPolygon(zones)
    assert whole.is_valid, shapely.is_valid_reason(whole)
    change = whole.area / thresholded(path).sum() - 1
    assert abs(change) < 0.01
    return f"area {change:+.2%}"


def land_cover():
    """A georeferenced raster of a few classes."""
    run("gdal_translate", "-ot", "Byte", "-scale", 200, 1100, 0, 7, "-srcwin", 0, 0, 200, 200, JACKSBORO, "cover.tif")
    return "cover.tif"


@case("classes are gdal_polygonize's")
def _():
    shapely = peer("shapely")
    found = features(land_cover(), "--classes", "--connectivity", 4)
    run("gdal_polygonize.py", "cover.tif", "-f", "GeoJSON", "gdal.geojson")
    expected = json.loads(Path("gdal.geojson").read_text())["features"]
    assert len(found) == len(expected)
    theirs = shapely.STRtree(shapes(expected))
    for feature, zone in zip(found, shapes(found)):
        (match,) = theirs.query(zone.representative_point(), predicate="within")
        assert feature["properties"]["value"] == expected[match]["properties"]["DN"]
        assert shapely.hausdorff_distance(zone, theirs.geometries[match]) < 1e-9
    return f"{len(found)} zones"


@case("classes tile the image", each=["--border edges", "--simplify 0.003", "--smooth spline"])
def _(flags):
    shapely = peer("shapely")
    zones = shapes(features(land_cover(), "--classes", *flags.split()))
    assert all(zone.is_valid for zone in zones)
    union = shapely.coverage_union_all(zones)
    assert union.equals(union.envelope)
    assert abs(shapely.area(zones).sum() / union.area - 1) < 1e-9
