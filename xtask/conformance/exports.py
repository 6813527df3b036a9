"""GDAL and ezdxf read the geometry files, and find in each what the GeoJSON holds."""

import contextlib
import csv
import json
import sqlite3
from pathlib import Path

from harness import JACKSBORO, ROOT, case, epure, peer, run

WINDOW = ["--window", "-84.3,-84.15,36.47,36.6"]
JOBS = {
    "lines": ["contour", JACKSBORO, "--interval", 100, *WINDOW],
    "bands": ["contour", JACKSBORO, "--levels", "300,500,700", "--fill", *WINDOW],
    "zones": ["trace", JACKSBORO, "--threshold", 800],
    "pixel chains": ["trace", JACKSBORO, "--threshold", 800, "--border", "pixels"],
    "curves": ["curve", "x^2 + y^2 = a", "--param", "a=0:2:1", "--extent", "-2,2,-2,2"],
}


def export(job, name):
    """Writes `name`, and returns the features of the GeoJSON from the same run."""
    epure(*job, "-o", name, "-o", "ours.geojson")
    features = json.loads(Path("ours.geojson").read_text())["features"]
    assert features
    return features


def gdal(program, *arguments):
    done = run(program, *arguments)
    assert done.stderr == "", done.stderr
    return done.stdout


def as_gdal_reads(name, *options):
    digits = ["-lco", "SIGNIFICANT_FIGURES=17"]
    return json.loads(gdal("ogr2ogr", "-f", "GeoJSON", *digits, *options, "/vsistdout/", name))["features"]


def parts(geometry):
    """Any geometry as polygons of rings of points."""
    nested = geometry["coordinates"]
    for _ in range(["MultiPolygon", "Polygon", "LineString", "Point"].index(geometry["type"])):
        nested = [nested]
    return nested


def paths(feature):
    return [path for part in parts(feature["geometry"]) for path in part]


def assert_close(found, expected):
    """GDAL shortens numbers that end in a run of zeros or nines."""
    peer("numpy").testing.assert_allclose(found, expected, rtol=1e-13, atol=1e-15)


@case("GeoPackage and GeoJSON, by GDAL", each=JOBS)
def _(job):
    features = export(JOBS[job], "ours.gpkg")
    for name in ["ours.gpkg", "ours.geojson"]:
        assert f"Feature Count: {len(features)}\n" in gdal("ogrinfo", "-al", "-so", name)
        for found, expected in zip(as_gdal_reads(name), features, strict=True):
            assert found["properties"] == expected["properties"]
            assert found["geometry"]["type"] == expected["geometry"]["type"]
            for pair in zip(paths(found), paths(expected), strict=True):
                assert_close(*pair)
    return f"{len(features)} features"


SYSTEMS = {
    "EPSG:4326": 'ID["EPSG",4326]]\n',
    "EPSG:32616": 'ID["EPSG",32616]]\n',
    "EPSG:2274": "Tennessee",  # ESRI's text carries no code, and is passed on as it is
    "+proj=tmerc +lon_0=-84.25 +datum=WGS84": "-84.25",
}


@case("the coordinate system reaches GDAL", each=SYSTEMS)
def _(system):
    run("gdal_translate", "-q", "-of", "AAIGrid", "-a_srs", system, JACKSBORO, "dem.asc")
    export(["contour", "dem.asc", "--interval", 400], "ours.gpkg")
    for name in ["ours.gpkg", "ours.geojson"]:
        assert SYSTEMS[system] in gdal("ogrinfo", "-al", "-so", name), name


@case("the GeoPackage index finds what a scan finds, also after an edit")
def _():
    features = export(JOBS["lines"], "ours.gpkg")
    window = ["-spat", -84.3, 36.5, -84.2, 36.55]
    count = len(as_gdal_reads("ours.geojson", *window))
    assert 0 < len(as_gdal_reads("ours.gpkg", *window)) == count < len(features)
    gdal("ogr2ogr", "-append", "-nln", "contours", "ours.gpkg", "ours.geojson")
    assert len(as_gdal_reads("ours.gpkg", *window)) == 2 * count
    with contextlib.closing(sqlite3.connect("ours.gpkg")) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        assert database.execute("PRAGMA foreign_key_check").fetchall() == []
        assert database.execute("SELECT count(*) FROM rtree_contours_geom").fetchone() == (2 * len(features),)


@case("DXF, by GDAL and ezdxf", each=JOBS)
def _(job):
    features = export(JOBS[job], "ours.dxf")
    expected = [(feature["properties"], path) for feature in features for path in paths(feature)]
    for found, (properties, path) in zip(as_gdal_reads("ours.dxf"), expected, strict=True):
        heights = [properties.get(name) for name in ("level", "min", "max")]
        z = next((height for height in heights if height is not None), 0)
        points = [[*point, 0][:3] for point in paths(found)[0]]
        assert_close(points, [[x, y, z] for x, y in path])
    drawing = peer("ezdxf").readfile("ours.dxf")
    audit = drawing.audit()
    assert not audit.has_errors and not audit.has_fixes
    assert len(drawing.modelspace()) == len(expected)
    return f"{len(expected)} entities"


@case("DXF parts major from minor contours")
def _():
    epure(*JOBS["lines"], "-o", "ours.dxf")
    levels = {}
    for line in peer("ezdxf").readfile("ours.dxf").modelspace():
        levels.setdefault(line.dxf.layer, set()).add(line.dxf.elevation.z)
    assert levels == {"CONTOURS_MAJOR": {500, 1000}, "CONTOURS_MINOR": {300, 400, 600, 700, 800, 900}}, levels


@case("an image is upright in DXF")
def _():
    features = export(["trace", ROOT / "crates/epure/data/horse.png"], "ours.dxf")
    first = next(iter(peer("ezdxf").readfile("ours.dxf").modelspace())).vertices[0].dxf.location
    x, y = paths(features[0])[0][0]
    assert (first.x, first.y) == (x, 327 - y)


@case("CSV has a row for each vertex", each=JOBS)
def _(job):
    expected = [
        {"feature": number, "part": part, "ring": ring, **feature["properties"], "x": x, "y": y}
        for number, feature in enumerate(export(JOBS[job], "ours.csv"), 1)
        for part, rings in enumerate(parts(feature["geometry"]), 1)
        for ring, points in enumerate(rings, 1)
        for x, y in points
    ]
    with open("ours.csv", newline="") as file:
        rows = [{name: json.loads(text or "null") for name, text in row.items()} for row in csv.DictReader(file)]
    assert rows == expected
    info = gdal("ogrinfo", "-al", "-so", "-oo", "X_POSSIBLE_NAMES=x", "-oo", "Y_POSSIBLE_NAMES=y", "ours.csv")
    assert f"Feature Count: {len(rows)}\n" in info
    return f"{len(rows)} rows"


@case("a gridded survey, by GDAL", each=["plane.tif", "plane.asc"])
def _(name):
    points = [(0, 0), (100, 0), (0, 80), (30, 20), (60, 10)]
    Path("survey.csv").write_text("x,y,z\n" + "".join(f"{x},{y},{x + 2 * y}\n" for x, y in points))
    epure("grid", "survey.csv", "--method", "linear", "--cell", 10, "--crs", "EPSG:32616", "-o", name)
    info = json.loads(gdal("gdalinfo", "-json", name))
    assert info["geoTransform"] == [-5, 10, 0, 85, 0, -10]
    assert "UTM zone 16N" in info["coordinateSystem"]["wkt"]
    inside, outside = (gdal("gdallocationinfo", "-valonly", "-geoloc", name, *at).strip() for at in [(20, 30), (90, 70)])
    assert abs(float(inside) - 80) < 1e-9
    assert str(float(outside)) == str(float(info["bands"][0]["noDataValue"]))
