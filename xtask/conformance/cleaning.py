"""Sifted, rounded and tiled bands and zones, judged by shapely."""

import json
from pathlib import Path
from typing import Any

from harness import JACKSBORO, case, corpus, epure, peer

# Jacksboro's cells are 1/1200 of a degree wide.
WAYS = [
    "--precision 3",
    "--precision 4",
    "--precision 7 --smooth spline --subdivide 2",
    "--min-area 1e-5",
    "--min-length 0.02 --simplify 0.001 --precision 4",
    "--tile 100",
    "--tile 37 --min-area 1e-5 --smooth spline --precision 5",
    "--tile 64 --to-crs EPSG:32616",
    "--tile 64 --to-crs EPSG:32616 --precision 0",
]


def shapes(*arguments: object) -> Any:
    shapely = peer("shapely")
    epure(*arguments, "-o", "out.geojson")
    features = json.loads(Path("out.geojson").read_text())["features"]
    return shapely.from_geojson([json.dumps(feature["geometry"]) for feature in features])


def check_coverage(polygons: Any, plain: Any, tolerance: float) -> str:
    """The polygons are a valid coverage of the domain that the `plain` ones cover."""
    shapely = peer("shapely")
    assert shapely.is_valid(polygons).all(), set(shapely.is_valid_reason(polygons))
    assert shapely.coverage_is_valid(polygons), "the polygons overlap, or their edges do not match"
    union, domain = shapely.coverage_union_all(polygons), shapely.coverage_union_all(plain)
    holes = [shapely.get_num_interior_rings(shapely.get_parts(it)).sum() for it in (union, domain)]
    assert holes[0] <= holes[1], "there is a gap"
    assert shapely.symmetric_difference(union, domain).area <= tolerance * domain.length
    return f"{len(plain)} polygons become {len(polygons)}"


def step(flags: list[str]) -> float:
    return 10.0 ** -int(flags[flags.index("--precision") + 1]) if "--precision" in flags else 1e-6


@case("Jacksboro: the bands are a valid coverage", each=WAYS)
def _(way: str) -> str:
    flags, run = way.split(), ("contour", JACKSBORO, "--interval", 100, "--fill")
    system = ["--to-crs", "EPSG:32616"] if "--to-crs" in flags else []
    return check_coverage(shapes(*run, *flags), shapes(*run, *system), step(flags))


@case("rounded lines do not cross", each=[3, 4])
def _(decimals: int) -> str:
    shapely = peer("shapely")
    lines = shapes("contour", JACKSBORO, "--interval", 100, "--precision", decimals)
    assert shapely.is_simple(lines).all()
    # Noding adds a vertex wherever two edges cross.
    noded = set(map(tuple, shapely.get_coordinates(shapely.unary_union(lines))))
    assert noded == set(map(tuple, shapely.get_coordinates(lines)))
    return f"{len(lines)} lines"


@case("sifted and rounded classes are a valid coverage")
def _() -> str:
    numpy, shapely = peer("numpy"), peer("shapely")
    field = peer("scipy.ndimage").gaussian_filter(numpy.random.default_rng(1).normal(size=(150, 150)), 1.5)
    numpy.save("classes.npy", numpy.digitize(field, [-0.15, 0, 0.15]).astype("u1"))
    run = ("trace", "classes.npy", "--classes", "--min-area", 12)
    plain = shapes(*run)
    assert shapely.area(plain).min() >= 12
    return check_coverage(shapes(*run, "--smooth", "spline", "--precision", 1), plain, 0.1)


@case("a streamed raster with gaps: the tiles are a valid coverage")
def _() -> str:
    numpy = peer("numpy")
    y, x = numpy.mgrid[:2060, :2070]
    heights = numpy.sin(x / 170) * numpy.cos(y / 230) + 0.004 * numpy.sin(x * y / 50)
    heights[(x % 400 < 9) & (y % 300 < 14)] = numpy.nan
    numpy.save("large.npy", heights.astype("f4"))
    run = ("contour", "large.npy", "--interval", 0.7, "--fill", "--min-area", 30)
    return check_coverage(shapes(*run, "--tile", 300, "--simplify", 0.2, "--precision", 1), shapes(*run), 0.1)


for survey in corpus("grids/luxembourg_elev_nodata.tif", "points/davis_topo.csv"):

    @case(f"{survey.name}: the rounded bands are a valid coverage")
    def _(survey: Path = survey) -> str:
        run, decimals = ("contour", survey, "--fill"), 2 if survey.suffix == ".tif" else 1
        return check_coverage(shapes(*run, "--precision", decimals), shapes(*run), 10.0**-decimals)
