"""Files of features give GDAL's geometry, attributes and system, and drawings ezdxf's curves."""

import functools
import json
import math
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from harness import JACKSBORO, case, corpus, epure, example, peer, run

Json = dict[str, Any]

RING = [[0, 0, 1], [90, 0, 2], [90, 80, 3], [0, 80, 4], [0, 0, 1]]
HOLE = [[10, 10, 5], [10, 60, 6], [60, 60, 7], [60, 10, 8], [10, 10, 5]]
ISLAND = [[20, 20, 0.5], [40, 20, 0.5], [30, 40, 0.5], [20, 20, 0.5]]
GEOMETRIES = {
    "points": [("Point", [1.5, 2.25, -3]), None, ("Point", [7, 8, 9])],
    "multipoints": [("MultiPoint", RING[:3]), ("MultiPoint", HOLE[:1])],
    "lines": [("LineString", RING[:3]), ("MultiLineString", [HOLE[:2], ISLAND]), None],
    "polygons": [("Polygon", [RING, HOLE]), None, ("MultiPolygon", [[RING, HOLE], [ISLAND]])],
}
TARGETS = {
    "a.shp": ["-lco", "ENCODING=UTF-8"],
    "dos.shp": ["-lco", "ENCODING=CP850"],
    "flat.shp": ["-dim", "XY"],
    "measured.shp": ["-dim", "XYZM"],
    "only_measured.shp": ["-dim", "XYM"],
    "a.gpkg": [],
    "measured.gpkg": ["-dim", "XYZM"],
    "a.fgb": ["-lco", "SPATIAL_INDEX=NO", "-where", "OGR_GEOMETRY IS NOT NULL"],
    "a.geojson": [],
    "a.geojsonl": [],
    "a.csv": ["-lco", "GEOMETRY=AS_WKT", "-lco", "CREATE_CSVT=YES"],
    "measured.csv": ["-lco", "GEOMETRY=AS_WKT", "-lco", "CREATE_CSVT=YES", "-lco", "SEPARATOR=SEMICOLON", "-dim", "XYM"],
}
CURVES = [
    "CIRCULARSTRING (0 0,10 10,20 0,25 -5,30 0)",
    "CIRCULARSTRING (0 0,20 0,0 0)",
    "COMPOUNDCURVE ((0 0,10 0),CIRCULARSTRING (10 0,3 9,10 20))",
    "CURVEPOLYGON (CIRCULARSTRING (0 0,20 20,40 0,20 -20,0 0),(15 -5,25 -5,20 5,15 -5))",
    "MULTICURVE ((0 0,5 5),CIRCULARSTRING (0 0,1 9,2 0))",
    "MULTISURFACE (CURVEPOLYGON (CIRCULARSTRING (0 0,8 0,0 0)),((20 0,30 0,30 9,20 0)))",
    "GEOMETRYCOLLECTION (POINT (1 2),GEOMETRYCOLLECTION (LINESTRING (0 0,4 4)),POLYGON ((5 5,9 5,9 9,5 5)))",
]


@functools.cache
def lister() -> Path:
    return Path(example("features"))


def ours(name: Path | str) -> Json:
    return dict(json.loads(run(lister(), name).stdout))


def gdals(path: Path | str, *options: str) -> list[Json]:
    text = run("ogr2ogr", "-f", "GeoJSON", "-lco", "SIGNIFICANT_FIGURES=17", "/vsistdout/", path, *options).stdout
    return list(json.loads(text)["features"])


def parts(geometry: Json | None) -> Iterator[tuple[str, Any]]:
    if geometry is None:
        return
    kind = {"Point": "points", "LineString": "lines", "Polygon": "polygons"}.get(geometry["type"].removeprefix("Multi"))
    if kind is None:
        for member in geometry["geometries"]:
            yield from parts(member)
    else:
        members = geometry["coordinates"] if geometry["type"].startswith("Multi") else [geometry["coordinates"]]
        yield from ((kind, member) for member in members)


def assert_close(own: Any, other: Any) -> None:
    """Nested lists of positions, of which ours have None for no height."""
    if other and not isinstance(other[0], list):
        own = [it for it in own if it is not None]
        assert len(own) == len(other) and math.dist(own, other) <= 1e-14 * (1 + math.hypot(*other)), (own, other)
        return
    for pair in zip(own, other, strict=True):
        assert_close(*pair)


def assert_same(listing: Json, theirs: list[Json], unread: tuple[str, ...] = ()) -> str:
    assert len(listing["features"]) == len(theirs), (len(listing["features"]), len(theirs))
    for own, other in zip(listing["features"], theirs, strict=True):
        for kind in ("points", "lines", "polygons"):
            assert_close(own[kind], [member for its, member in parts(other["geometry"]) if its == kind])
        stated = {key: value for key, value in other["properties"].items() if value not in (None, "") and key not in unread}
        attributes = {key: value for key, value in (own["attributes"] or {}).items() if key != "fid" or "fid" in stated}
        assert attributes.keys() == stated.keys(), (attributes, stated)
        for key, value in stated.items():
            assert attributes[key] == value or math.isclose(attributes[key], value, rel_tol=1e-14), (key, attributes[key], value)
    return f"{len(theirs)} features"


def assert_system(listing: Json, path: Path | str, *layer: str) -> None:
    """Both take the first vertex to the same place on their own datum."""
    pyproj = peer("pyproj")
    summary = run("ogrinfo", "-so", "-al", path, *layer).stdout
    wkt = summary.split("Layer SRS WKT:\n")[1].split("\nData axis")[0]
    if wkt.startswith("(unknown)"):
        assert listing["system"] is None
        return
    first = listing["features"][0]
    x, y, _ = (first["points"] or (first["lines"] or first["polygons"][0])[0])[0]
    own, other = pyproj.CRS(listing["system"]), pyproj.CRS(wkt)
    places = [pyproj.Transformer.from_crs(it, it.geodetic_crs, always_xy=True).transform(x, y) for it in (own, other)]
    assert math.dist(*places) < 1e-9, places
    assert math.isclose(own.ellipsoid.semi_minor_metre, other.ellipsoid.semi_minor_metre)


def write_source(kind: str) -> None:
    def feature(number: int, geometry: tuple[str, Any] | None) -> Json:
        name = ["Étang, \"vieux\"", "Søndre Å", None][number]
        properties = {"name": name, "count": number - 1, "depth": 1.25 * number, "seen": f"2024-02-2{number}"}
        shape = geometry and {"type": geometry[0], "coordinates": geometry[1]}
        return {"type": "Feature", "properties": properties, "geometry": shape}

    features = [feature(*it) for it in enumerate(GEOMETRIES[kind])]
    Path("source.json").write_text(json.dumps({"type": "FeatureCollection", "features": features}))


@case("features are GDAL's", each=corpus("vectors/*.shp", "vectors/*.gpkg", "vectors/*.dxf"))
def _(path: Path) -> str:
    layers = [line.split(": ")[1].split(" (")[0] for line in run("ogrinfo", "-q", path).stdout.splitlines()]
    counts = []
    for layer in layers:
        listing = ours(f"{path}:{layer}" if len(layers) > 1 else path)
        counts.append(assert_same(listing, gdals(path, layer), unread=("SubClasses",)))
        assert_system(listing, path, layer)
    return ", ".join(counts)


@case("what ogr2ogr writes reads as GDAL reads it", each=list(GEOMETRIES))
def _(kind: str) -> str:
    write_source(kind)
    for name, options in TARGETS.items():
        system = "EPSG:4326" if name.endswith("geojsonl") else "EPSG:25832"
        run("ogr2ogr", "-s_srs", "EPSG:25832", "-t_srs", system, *options, name, "source.json")
        listing = ours(name)
        # GDAL types dates with slashes in a table, and Epure keeps cells as they are typed.
        for feature in listing["features"]:
            feature["attributes"]["seen"] = feature["attributes"]["seen"].replace("/", "-")
        assert_same(listing, gdals(name), unread=("WKT",))
        if not name.endswith("geojsonl"):
            assert_system(listing, name)
    with zipfile.ZipFile("a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for extension in ("shp", "shx", "dbf", "prj", "cpg"):
            archive.write(f"dos.{extension}", f"folder/dos.{extension.upper()}")
    assert ours("a.zip") == ours("dos.shp")
    return f"{len(TARGETS) + 1} files"


@case("curves and collections are GDAL's", each=["curves.csv", "curves.gpkg"])
def _(name: str) -> str:
    shapely = peer("shapely")
    Path("curves.csv").write_text("id,WKT\n" + "".join(f'{number},"{text}"\n' for number, text in enumerate(CURVES)))
    run("ogr2ogr", "curves.gpkg", "curves.csv")
    theirs = gdals(name, "--config", "OGR_ARC_STEPSIZE", "0.2")
    worst = 0.0
    for own, other in zip(ours(name)["features"], theirs, strict=True):
        worst = max(worst, shapely.hausdorff_distance(outline(own), shapely.geometry.shape(other["geometry"])))
    assert worst < 0.004, worst
    return f"within {worst:.4f}"


@case("what Epure writes reads as GDAL reads it", each=["geojson", "gpkg", "dxf"])
def _(extension: str) -> str:
    for name, options in ((f"lines.{extension}", []), (f"bands.{extension}", ["--fill"])):
        epure("contour", JACKSBORO, "--levels", "900,1000", *options, "-o", name)
        listing = ours(name)
        for feature in listing["features"]:
            truths = {"true": True, "false": False}
            feature["attributes"] = {key: truths.get(value, value) for key, value in feature["attributes"].items()}
        theirs = gdals(name)
        for feature in theirs if extension == "dxf" else []:
            feature["properties"].pop("EntityHandle", None)
        detail = assert_same(listing, theirs)
    return detail


def outline(feature: Json) -> Any:
    shapely = peer("shapely")
    paths = feature["lines"] + [ring for polygon in feature["polygons"] for ring in polygon]
    points = [shapely.Point(it[:2]) for it in feature["points"]]
    return shapely.GeometryCollection(points + [shapely.LineString([it[:2] for it in path]) for path in paths])


def drawing(version: str) -> Any:
    """One of each entity that is read, also in tilted and mirrored planes and in nested blocks."""
    document = peer("ezdxf").new(version)
    inner, outer = document.blocks.new("inner", base_point=(1, 2, 0)), document.blocks.new("outer")
    inner.add_arc((3, 2), 4, 300, 40)
    inner.add_line((0, 0, 1), (5, 1, 2))
    outer.add_blockref("inner", (10, 0), dxfattribs={"rotation": 30, "xscale": 2, "yscale": 2, "zscale": 2})
    model = document.modelspace()
    for normal in ((0, 0, 1), (0, 0, -1), (1, 2, 3)):
        plane = {"extrusion": normal}
        model.add_circle((5, 6, 7), 8, dxfattribs=plane)
        model.add_arc((5, 6, 7), 8, 200, 10, dxfattribs=plane)
        bulging = [(0, 0, 0.5), (10, 0, 0), (10, 10, -2), (3, 12, 1)]
        model.add_polyline2d(bulging, format="xyb", close=True, dxfattribs={**plane, "elevation": (0, 0, 4)})
        model.add_blockref("outer", (7, 8, 9), dxfattribs={**plane, "rotation": 100, "xscale": -1})
        if version != "R12":
            model.add_lwpolyline(bulging, format="xyb", close=True, dxfattribs={**plane, "elevation": 4})
            model.add_ellipse((1, 2, 3), (6, -3, 0), 0.4, 5, 2, dxfattribs=plane)
    model.add_polyline3d([(0, 0, 1), (4, 0, 2), (4, 5, 3)], close=True)
    model.add_3dface([(0, 0, 1), (4, 0, 2), (4, 5, 3)])
    model.add_solid([(0, 0), (4, 0), (0, 3), (4, 3)])
    model.add_blockref("inner", (50, 0), dxfattribs={"rotation": 20}).grid((2, 3), (9, 12))
    if version != "R12":
        controls = [(0, 0, 0), (5, 9, 1), (10, -4, 2), (15, 6, 3), (20, 0, 1)]
        model.add_open_spline(controls)
        model.add_rational_spline(controls, [1, 3, 0.5, 2, 1], degree=2)
        model.add_spline(controls)
    return document


@case("entities are ezdxf's", each=["R12", "R2000", "R2018"])
def _(version: str) -> str:
    numpy, paths, disassemble = peer("numpy"), peer("ezdxf.path"), peer("ezdxf.disassemble")
    document = drawing(version)
    document.saveas("a.dxf")

    def farthest(lines: list[Any], others: list[Any]) -> float:
        """From any vertex of some lines in space to the nearest side of the others."""
        starts = numpy.concatenate([line[:-1] for line in others])
        ways = numpy.concatenate([line[1:] for line in others]) - starts
        offsets = numpy.concatenate(lines)[:, None] - starts
        shares = ((offsets * ways).sum(2) / (ways * ways).sum(1).clip(1e-30)).clip(0, 1)
        return float(numpy.linalg.norm(offsets - shares[..., None] * ways, axis=2).min(1).max())

    worst = 0.0
    for own, entity in zip(ours("a.dxf")["features"], document.modelspace(), strict=True):
        pieces = disassemble.recursive_decompose([entity])
        flat = [it.flattening(1e-3) if it.dxftype() == "SPLINE" else paths.make_path(it).flattening(1e-3) for it in pieces]
        theirs = [numpy.array(list(it)) for it in flat]
        lines = [numpy.nan_to_num(numpy.array(it, float)) for it in own["lines"] + [it[0] for it in own["polygons"]]]
        apart = max(farthest(lines, theirs), farthest(theirs, lines))
        assert apart < 0.05, (entity.dxftype(), apart)
        worst = max(worst, apart)
    return f"within {worst:.3f}"


@case("lettering is ezdxf's", each=["R2000", "R2018"])
def _(version: str) -> None:
    ezdxf = peer("ezdxf")
    document = ezdxf.new(version)
    document.encoding = "cp1251"
    model = document.modelspace()
    model.add_text("Река 5%%d ő", dxfattribs={"insert": (1, 2), "layer": "Вода"})
    model.add_mtext("{\\fArial|b1;Old}\\P\\H2x;mill " + "race " * 60 + "end", dxfattribs={"insert": (3, 4)})
    document.saveas("a.dxf")
    texts = [it["attributes"]["Text"] for it in ours("a.dxf")["features"]]
    assert texts == [it.plain_text() for it in model], texts
    assert len(ours("a.dxf:вода")["features"]) == 1
