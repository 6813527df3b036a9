"""Smoothed and simplified contours, judged by shapely."""

import json
from pathlib import Path

from harness import JACKSBORO, case, corpus, epure, peer

# D stands for a tolerance of about one sample spacing.
WAYS = ["--smooth spline", "--smooth surface", "--simplify D", "--simplify D --smooth spline"]


def contours(*arguments):
    """The features of a run as shapely geometries, and their properties."""
    shapely, numpy = peer("shapely"), peer("numpy")
    epure("contour", *arguments, "-o", "out.geojson")
    features = json.loads(Path("out.geojson").read_text())["features"]

    def shape(geometry):
        if geometry["type"] == "LineString":
            return shapely.linestrings(geometry["coordinates"])
        shell, *holes = map(numpy.array, geometry["coordinates"])
        return shapely.Polygon(shell, holes)

    shapes = numpy.array([shape(feature["geometry"]) for feature in features])
    return shapes, [feature["properties"] for feature in features]


def meetings(lines):
    """Every point at which edges of the lines meet, other than at the joints of one line."""
    shapely, numpy = peer("shapely"), peer("numpy")
    # Noding cuts lines wherever they meet, so the meetings are where more than two pieces end.
    pieces = shapely.get_parts(shapely.unary_union(lines))
    ends = numpy.vstack([shapely.get_coordinates(shapely.get_point(pieces, k)) for k in (0, -1)])
    points, counts = numpy.unique(ends, axis=0, return_counts=True)
    return set(map(tuple, points[counts > 2]))


def check(source, tolerance, way):
    shapely = peer("shapely")
    flags = way.replace("D", str(tolerance)).split()
    chords, _ = contours(*source)
    lines, properties = contours(*source, *flags)
    assert shapely.get_num_coordinates(lines).sum() != shapely.get_num_coordinates(chords).sum()

    levels = [line["level"] for line in properties]
    shapely.prepare(lines)
    pairs = shapely.STRtree(lines).query(lines, predicate="intersects").T
    assert all(levels[a] == levels[b] for a, b in pairs), "two levels meet"
    if "surface" in way:
        vertices = set(map(tuple, shapely.get_coordinates(lines)))
        assert meetings(lines) <= vertices, "lines cross"
    else:
        assert len(lines) == len(chords)
        assert meetings(lines) == meetings(chords), "lines cross, or touch anew"

    area = shapely.area(contours(*source, "--fill")[0]).sum()
    polygons, properties = contours(*source, *flags, "--fill")
    for low in {polygon["min"] for polygon in properties}:
        band = shapely.MultiPolygon([p for p, tag in zip(polygons, properties) if tag["min"] == low])
        assert band.is_valid, shapely.is_valid_reason(band)
    assert abs(shapely.area(polygons).sum() / area - 1) < 1e-9, "the area changed"
    union = shapely.coverage_union_all(polygons)
    assert union.geom_type == "Polygon" and not union.interiors, "the bands do not tile"
    return f"{len(lines)} lines, {len(polygons)} polygons"


@case("Jacksboro: no crossing, valid bands, same area", each=WAYS)
def _(way):
    return check((JACKSBORO, "--interval", 100), 0.001, way)


for survey in corpus("points/davis_topo.csv"):

    @case("Davis: no crossing, valid bands, same area", each=WAYS)
    def _(way, survey=survey):
        return check((survey, "--interval", 5), 0.3, way)


@case("simplified lines stay within the tolerance")
def _():
    shapely = peer("shapely")
    chords, _ = contours(JACKSBORO, "--interval", 200)
    lines, _ = contours(JACKSBORO, "--interval", 200, "--simplify", 0.002)
    points, owners = shapely.get_coordinates(chords, return_index=True)
    assert shapely.distance(shapely.points(points), lines[owners]).max() <= 0.002
    alone = shapely.get_num_coordinates(shapely.simplify(chords, 0.002)).sum()
    return f"{len(points)} vertices become {shapely.get_num_coordinates(lines).sum()}; GEOS, line by line, {alone}"
