"""GDAL reads FlatGeobuf and shapefiles, and finds in each what the GeoJSON of the same run holds."""

import json
import sqlite3
from pathlib import Path

from harness import JACKSBORO, case, epure, peer, run

JOBS = {
    "lines": ["contour", JACKSBORO, "--interval", 33.3],
    "lines with z": ["contour", JACKSBORO, "--interval", 100, "--with-z"],
    "tiny levels": ["contour", JACKSBORO, "--z-scale", 1.1e-40, "--count", 3],
    "bands": ["contour", JACKSBORO, "--levels", "300,500,700", "--fill", "--to-crs", "EPSG:32616"],
    "zones": ["trace", JACKSBORO, "--threshold", 800],
    "curves": ["curve", "x² + y^2 = a", "y = a", "--param", "a=0.1,2"],
    "nothing": ["contour", JACKSBORO, "--levels", 5000],
}


def gdal(program, *arguments):
    done = run(program, *arguments)
    assert done.stderr == "", done.stderr
    return done.stdout


def as_gdal_reads(name, *options):
    """Each feature's shape and values, by way of a GeoPackage, which keeps every bit."""
    Path("copy.gpkg").unlink(missing_ok=True)
    gdal("ogr2ogr", "copy.gpkg", name, "-nln", "copy", "-nlt", "GEOMETRY", "-dim", "XYZ", *options)
    database = sqlite3.connect("copy.gpkg")
    rows = database.execute("SELECT * FROM copy").fetchall()
    database.close()
    shapely = peer("shapely")

    def shape(blob):
        start = 8 + [0, 32, 48, 48, 64][blob[3] >> 1 & 7]
        return shapely.from_wkb(blob[start:]).normalize().wkb

    return sorted(((shape(blob), *values) for _, blob, *values in rows), key=repr)


@case("counts, shapes, attributes and z, by GDAL", each=JOBS)
def _(job):
    names = ["ours.fgb", "ours.shp", "ours.gpkg"]
    epure(*JOBS[job], "-o", "ours.geojson", *(word for name in names for word in ("-o", name)))
    features = json.loads(Path("ours.geojson").read_text())["features"]
    expected = as_gdal_reads("ours.geojson")
    for name in names:
        about = gdal("ogrinfo", "-al", "-so", name)
        assert not features or f"Feature Count: {len(features)}\n" in about, about
        assert ("Geometry: 3D Line String" in about) == ("--with-z" in JOBS[job]), about
        assert as_gdal_reads(name) == expected, name
    if "--with-z" in JOBS[job]:
        shapely = peer("shapely")
        for shape, level, *_ in expected:
            assert {z for _, _, z in shapely.from_wkb(shape).coords} == {level}
    return f"{len(features)} features"


@case("GDAL finds by FlatGeobuf's index what it finds by GeoPackage's")
def _():
    numpy = peer("numpy")
    # Streamed, and in more than one batch of the index.
    noise = numpy.random.default_rng(1).random((2100, 2100), dtype="float32")
    numpy.save("noise.npy", noise)
    epure("contour", "noise.npy", "--levels", 0.96, "-o", "ours.fgb", "-o", "ours.gpkg")
    counts = []
    for box in [(0, 0, 60, 60), (1000.3, 0, 1003.7, 2100), (1900, 2050, 3000, 3000), (-9, -9, -5, -5)]:
        found = as_gdal_reads("ours.fgb", "-spat", *box)
        assert found == as_gdal_reads("ours.gpkg", "-spat", *box), box
        counts.append(len(found))
    assert all(counts[:3])
    return f"{counts} features"


# One or more for each projection that has a name at ESRI, and for each kind of unit and datum.
CODES = [4326, 4269, 4807, 32616, 26918, 25832, 2263, 2222, 27700, 28992, 2056, 2154, 3035, 3857, 3395, 3413, 3031]
CODES += [5070, 6933, 8857, 27572, 31467, 2193, 3068, 3375, 5880, 32661, 5514, 7415]


@case("the system, by GDAL", each=["fgb", "shp"])
def _(extension):
    pyproj = peer("pyproj")
    Path("hill.csv").write_text("0,0,0\n0,9,0\n0,0,0\n")
    for system in [*(f"EPSG:{code}" for code in CODES), "ESRI:54009", "+proj=tmerc +lon_0=-84.25 +datum=WGS84"]:
        epure("contour", "hill.csv", "--as", "grid", "--crs", system, "-o", f"ours.{extension}")
        found = pyproj.CRS(gdal("gdalsrsinfo", "-o", "wkt2", f"ours.{extension}"))
        expected = pyproj.CRS(system)
        assert system.startswith("+") or found.to_authority(min_confidence=20) == tuple(system.split(":")), system
        assert found.is_compound == expected.is_compound, system
        if expected.is_projected:
            # The parameters by themselves, without the code that stands for them.
            text = Path("ours.prj").read_text() if extension == "shp" else found.to_wkt()
            west, south, east, north = expected.area_of_use.bounds if expected.area_of_use else (-85, 30, -84, 31)
            place = (0.7 * west + 0.3 * east, 0.6 * south + 0.4 * north)
            ours, theirs = (pyproj.Proj(crs.to_2d())(*place) for crs in (pyproj.CRS(text), expected))
            peer("numpy").testing.assert_allclose(ours, theirs, atol=1e-3, err_msg=system)
    return f"{len(CODES) + 2} systems"
