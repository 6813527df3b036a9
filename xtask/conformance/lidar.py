"""Lidar gives laspy's points, features GDAL's, and LandXML its own faces."""

import json
import math
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from harness import case, corpus, epure, peer, run

VERSIONS = {0: "1.1", 1: "1.1", 2: "1.2", 3: "1.2", 4: "1.3", 5: "1.3"}
VALUES = {"alaska_airports.shp": "ELEV", "meuse_points.shp": "elev", "m3_rockbed_breaklines.dxf": None}


def mesh(*arguments: Any) -> tuple[Any, Any]:
    """The corners and the triangles that `contour` makes. Of points at one position it keeps the lowest."""
    np = peer("numpy")
    epure("contour", *arguments, "--duplicates", "min", "-o", "mesh.obj")
    rows = [line.split() for line in Path("mesh.obj").read_text().splitlines()]
    corners, faces = ([row[1:] for row in rows if row[:1] == [kind]] for kind in "vf")
    return np.array(corners, float), np.array(faces, int) - 1


def lowest(points: Any) -> Any:
    np = peer("numpy")
    points = np.unique(points, axis=0)
    return points[np.r_[True, (points[1:, :2] != points[:-1, :2]).any(axis=1)]]


def assert_same_points(path: Path | str) -> str:
    np, cloud = peer("numpy"), peer("laspy").read(path)
    classes, is_sound = np.array(cloud.classification), np.array(cloud.withheld) == 0
    for flags, chosen in [([], classes == 2), (["--class", "all"], ~np.isin(classes, [7, 18]))]:
        theirs = lowest(cloud.xyz[chosen & is_sound])
        assert np.array_equal(lowest(mesh(path, *flags)[0]), theirs), flags
    return f"{len(theirs)} points"


@case("points are laspy's", each=corpus("lidar/*.la?"))
def _(path: Path) -> str:
    return assert_same_points(path)


@case("points are laspy's in each format", each=[f"{number}.{kind}" for number in range(11) for kind in ("las", "laz")])
def _(name: str) -> str:
    np, laspy, number = peer("numpy"), peer("laspy"), int(name.split(".")[0])
    peer("lazrs")
    header = laspy.LasHeader(version=VERSIONS.get(number, "1.4"), point_format=number)
    header.scales, header.offsets = [0.001, 0.01, 0.00025], [500_000.5, 5e6, -10]
    header.add_extra_dim(laspy.ExtraBytesParams("echo", "f4"))
    cloud, random, count = laspy.LasData(header), np.random.default_rng(number), 60_000 if number in (1, 6) else 900
    cloud.x, cloud.y, cloud.z = (start + 300 * random.random(count) for start in (5e5, 5e6, 0))
    cloud.classification = random.choice([1, 2, 7, 18, 31] + [64] * (number > 5), count)
    cloud.withheld, cloud.synthetic = random.random((2, count)) < 0.1
    if number not in (0, 2):
        steps = random.choice([0, 1, 1, 1, 2, 9, 10, 499, 600, -1, -9, -10, -40], count)
        cloud.gps_time = 1e5 * (1 + np.arange(count) // 50 % 5) + 1e-6 * np.repeat(steps, 5)[:count].cumsum()
    if number > 5:
        cloud.scanner_channel = random.integers(0, 4, count)
    cloud.write(name)
    return assert_same_points(name)


@case("a window has the triangles of the whole cloud", each=corpus("lidar/*.la?"))
def _(path: Path) -> str:
    np, cloud = peer("numpy"), peer("laspy").read(path)
    ground = cloud.xyz[np.array(cloud.classification) == 2]
    np.savetxt("all.csv", ground, "%.17g", ",", header="x,y,z", comments="")
    window = ",".join(str(it) for axis in (0, 1) for it in np.quantile(ground[:, axis], [0.1, 0.2]))
    ours, whole = (np.unique(mesh(it, "--window", window)[0].round(5), axis=0) for it in (path, "all.csv"))
    assert ours.shape == whole.shape and np.allclose(ours, whole, rtol=0, atol=1e-4)
    return f"{len(ours)} corners"


@case("the system is pyproj's", each=corpus("lidar/*.la?"))
def _(path: Path) -> None:
    theirs = peer("laspy").read(path).header.parse_crs()
    epure("grid", path, "--size", "4x4", "-o", "grid.asc")
    ours, middle = peer("pyproj").CRS(Path("grid.prj").read_text()), (600_000, 900_000)
    moved = peer("pyproj").Transformer.from_crs(ours.to_2d(), theirs.to_2d(), always_xy=True).transform(*middle)
    assert math.dist(moved, middle) < 0.01, moved


@case("features give GDAL's vertices", each=corpus(*(f"vectors/{name}" for name in VALUES)))
def _(path: Path) -> str:
    np, column = peer("numpy"), VALUES[path.name]
    text = run("ogr2ogr", "-f", "GeoJSON", "-lco", "SIGNIFICANT_FIGURES=17", "/vsistdout/", path).stdout
    theirs = []
    for feature in json.loads(text)["features"]:
        own = feature["geometry"]["coordinates"]
        theirs += [[*own, feature["properties"][column]]] if column else own
    ours = mesh(path)[0]
    distances = peer("scipy.spatial").KDTree(ours).query(lowest(np.array(theirs)))[0]
    assert distances.max() < 1e-6, distances.max()
    return f"{len(distances)} vertices"


@case("a LandXML surface has its own faces", each=corpus("vectors/*.xml"))
def _(path: Path) -> str:
    root = ElementTree.parse(path)
    points = {it.get("id"): [float(word) for word in str(it.text).split()] for it in root.iterfind(".//{*}P")}
    places = {name: (east, north, height) for name, (north, east, height) in points.items()}
    theirs = {frozenset(places[name] for name in str(it.text).split()) for it in root.iterfind(".//{*}F")}
    corners, faces = mesh(path)
    assert {frozenset(map(tuple, corners[face].tolist())) for face in faces} == theirs
    assert len(faces) == 3244
    return f"{len(faces)} faces"
