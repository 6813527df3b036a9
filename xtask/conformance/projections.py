"""Projections, codes and well-known text, against pyproj."""

import functools
import warnings
from collections import Counter

from harness import case, example, peer, run

CENTIMETRE = 0.01
WGS_84, SPHERE = "+datum=WGS84", "+R=6371229"
PROJECTIONS = [
    "robin +lon_0=150",
    "eqearth +lon_0=-90",
    "moll +lon_0=11",
    "merc +lon_0=180 +lat_ts=20",
    "ortho +lat_0=35 +lon_0=-100",
    "ortho +lat_0=90",
    "ortho +lat_0=0 +lon_0=20",
    "stere +lat_0=90 +lon_0=-45",
    "stere +lat_0=-90 +lat_ts=-71",
    "lcc +lat_0=40 +lat_1=33 +lat_2=45 +lon_0=-97",
    "lcc +lat_0=-30 +lat_1=-30 +k_0=0.9996 +lon_0=135 +x_0=1000 +units=us-ft",
    "aea +lat_0=23 +lat_1=29.5 +lat_2=45.5 +lon_0=-96",
    "aea +lat_1=-18 +lat_2=-36 +lon_0=132",
    "stere +lat_0=40 +lon_0=10 +k=0.99",
    "laea +lat_0=52 +lon_0=10",
    "laea +lat_0=-90",
    "aeqd +lat_0=40 +lon_0=10",
    "aeqd +lat_0=90",
    "eqdc +lat_1=20 +lat_2=60 +lon_0=10",
    "gnom +lat_0=60 +lon_0=10",
    "geos +h=35786023 +lon_0=-75 +sweep=x",
    "geos +h=35785831",
    "nsper +h=3000000 +lat_0=41 +lon_0=-74",
    "webmerc",
    "eqc +lat_ts=30 +lon_0=180",
    "cea +lat_ts=30",
    "mill",
    "sinu +lon_0=30",
    "poly +lat_0=20 +lon_0=-54",
    "tmerc +lat_0=49 +lon_0=-2 +k=0.9996",
    "cass +lat_0=10 +lon_0=-61",
    "sterea +lat_0=52 +lon_0=5 +k=0.9999",
    "omerc +lat_0=4 +lonc=115 +alpha=53.3 +gamma=53.1 +k=0.99984",
    "omerc +lat_0=57 +lonc=-133 +alpha=323 +no_uoff",
    "somerc +lat_0=47 +lon_0=7.4",
    "krovak +ellps=bessel",
    "ob_tran +o_proj=longlat +o_lat_p=39.25 +o_lon_p=0 +lon_0=18",
    "ob_tran +o_proj=longlat +o_lat_p=-10 +o_lon_p=30 +lon_0=-100",
]


@functools.cache
def program():
    return example("transform", "epure-globe")


def ask(lines):
    """The fields of each answer, or None for an error."""
    answers = run(program(), input="".join(f"{line}\n" for line in lines)).stdout.splitlines()
    assert len(answers) == len(lines)
    return [None if answer.startswith("error: ") else answer.split("\t") for answer in answers]


def question(source, target, points):
    return f"{source}\t{target}\t{' '.join(map(repr, points.ravel().tolist()))}"


def points_of(answer):
    return peer("numpy").array(answer[1].split(), float).reshape(-1, 2)


def theirs(transformer, points, direction="FORWARD"):
    numpy = peer("numpy")
    found = numpy.column_stack(transformer.transform(*points.T, direction=direction))
    return numpy.where(numpy.isfinite(found), found, numpy.nan)


def on_ground(a, b):
    """The metres between longitudes and latitudes."""
    numpy = peer("numpy")
    across = ((a[:, 0] - b[:, 0] + 180) % 360 - 180) * numpy.cos(numpy.radians(a[:, 1]))
    return numpy.hypot(across, a[:, 1] - b[:, 1]) * 111_320


def whole_globe():
    """Every fifth degree, the last steps to the poles, and places at random."""
    numpy = peer("numpy")
    near = 90 - numpy.array([1, 0.5, 0.1, 0.01])
    lattice = numpy.meshgrid(numpy.arange(-180, 181, 5.0), [*range(-90, 91, 5), *near, *-near])
    scattered = numpy.random.default_rng(1).uniform([-180, -90], [180, 90], (2_000, 2))
    return numpy.vstack([numpy.column_stack([axis.ravel() for axis in lattice]), scattered])


def compare(text, places):
    """The number of places that were compared, and the worst miss in metres."""
    numpy, pyproj = peer("numpy"), peer("pyproj")
    crs = pyproj.CRS(text)
    transformer = pyproj.Transformer.from_crs(crs.source_crs, crs, always_xy=True)
    expected = theirs(transformer, places)
    returned = theirs(transformer, expected, "INVERSE")
    forward, back = map(points_of, ask([question("", text, places), question(text, "", expected)]))
    is_shown = ~numpy.isnan(expected[:, 0])
    assert numpy.isnan(forward[~is_shown]).all(), "a hidden place is shown"

    miss = on_ground(forward, expected) if crs.is_geographic else numpy.hypot(*(forward - expected).T)
    # Where PROJ's own inverse does not lead back, its series or its iteration has given out.
    is_inside = on_ground(returned, places) < CENTIMETRE
    back_miss = numpy.where(is_inside, on_ground(back, places), 0)
    miss = numpy.where(is_shown & (numpy.abs(expected).max(axis=1) < 1e9), numpy.maximum(miss, back_miss), 0)
    # At a pole itself rounding costs both sides half their digits. There PROJ's iteration for Mollweide
    # also stops 112 m short, and it gives a number for Mercator.
    is_pole = numpy.abs((expected if crs.is_geographic else places)[:, 1]) > 90 - 1e-5
    assert "=moll" in text or "merc " in text or (miss[is_pole] < 3).all()
    # They do so too on the equator of a sphere's transverse Mercator.
    is_pole |= (numpy.abs(places[:, 1]) < 0.01) & (miss < 3) & ("=tmerc" in text and SPHERE in text)
    is_right = is_pole | (miss <= CENTIMETRE)
    assert is_right.all(), f"{text}: {miss[~is_right][:5]} m at {places[~is_right][:5].tolist()}"
    return (is_shown & ~is_pole).sum(), miss[~is_pole].max()


@case("within 1 cm", each=PROJECTIONS)
def _(projection):
    datums = [""] if "+ellps" in projection else [WGS_84, SPHERE]
    counts, misses = zip(*(compare(f"+proj={projection} {datum}", whole_globe()) for datum in datums), strict=True)
    return f"{sum(counts)} places, {max(misses) * 1000:.2g} mm at most"


@functools.cache
def listed():
    """Every geographic and projected system of EPSG and ESRI, with five places in its area of use."""
    numpy, pyproj = peer("numpy"), peer("pyproj")
    found = {}
    for authority in ("EPSG", "ESRI"):
        kinds = ["PROJECTED_CRS", "GEOGRAPHIC_2D_CRS"]
        for info in pyproj.database.query_crs_info(authority, kinds, allow_deprecated=True):
            if info.area_of_use and int(info.code) < 1_000_000:
                west, south, east, north = info.area_of_use.bounds
                size = (east - west + 360 * (east < west), north - south)
                shares = numpy.array([[0.5, 0.5], [0.03, 0.03], [0.03, 0.97], [0.97, 0.03], [0.97, 0.97]])
                found[f"{authority}:{info.code}"] = (west, south) + shares * size
    return found


@functools.cache
def system(text):
    return peer("pyproj").CRS(text)


@functools.cache
def projected(code, text=None):
    """Where PROJ puts the places of a code on its own datum, by the code or a text, and the metres in its unit."""
    numpy, pyproj = peer("numpy"), peer("pyproj")
    crs = system(text or code)
    base, meridian = crs.geodetic_crs, crs.prime_meridian
    offset = numpy.degrees(meridian.longitude * meridian.unit_conversion_factor)
    own = (listed()[code] - (offset, 0)) / numpy.degrees(base.axis_info[0].unit_conversion_factor)
    unit = crs.axis_info[0].unit_conversion_factor
    if crs.is_geographic:
        return own, unit * 6_378_137
    if base.axis_info[0].direction == "north":
        own = own[:, ::-1]
    points = theirs(pyproj.Transformer.from_crs(base, crs), own)
    first, second = crs.axis_info[:2]
    is_swapped = (first.direction, second.direction) == ("north", "east") or first.name == "Northing"
    return points[:, ::-1] if is_swapped else points, unit


def miss_of(code, points):
    """The most metres between these points and PROJ's for the places of a code."""
    numpy = peer("numpy")
    expected, unit = projected(code)
    return (numpy.hypot(*(points - expected).T)[~numpy.isnan(expected[:, 0])] * unit).max(initial=0)


def agrees(code, points):
    return miss_of(code, points) <= CENTIMETRE


def answers_to(texts):
    """Our points for the places of each code, in the system of its text. Those refused are left out."""
    answers = ask([question("", text, listed()[code]) for code, text in texts.items()])
    return {code: points_of(answer) for code, answer in zip(texts, answers, strict=True) if answer}


@functools.cache
def supported():
    return answers_to({code: code for code in listed()})


@functools.cache
def varied():
    """A code of each method, unit, order of axes and prime meridian, and every twentieth besides."""
    kinds = {}
    for code in supported():
        crs = system(code)
        axes = tuple((axis.direction, axis.unit_name) for axis in crs.axis_info)
        kinds[crs.is_projected and crs.coordinate_operation.method_name, axes, crs.prime_meridian.name] = code
    return sorted({*kinds.values(), *list(supported())[::20]})


@case("every code is within 1 cm, or an error")
def _():
    misses = {code: miss_of(code, points) for code, points in supported().items()}
    wrong = [code for code, miss in misses.items() if not miss <= CENTIMETRE]
    assert not wrong, f"{len(wrong)} differ: {wrong[:40]}"
    assert len(misses) > 5500, len(misses)
    return f"{len(misses)} of {len(listed())} agree, to {max(misses.values()) * 1000:.2g} mm"


@case("points of every kind of system come back")
def _():
    back = ask([question(code, "", projected(code)[0]) for code in varied()])
    for code, answer in zip(varied(), back, strict=True):
        is_lost = ~(on_ground(points_of(answer), listed()[code]) < CENTIMETRE)
        if is_lost.any():
            inverse = peer("pyproj").Transformer.from_crs(system(code), system(code).geodetic_crs, always_xy=True)
            misses = on_ground(theirs(inverse, projected(code)[0]), listed()[code])
            assert not (misses[is_lost] < CENTIMETRE).any(), f"only PROJ finds the way back in {code}"
    return f"{len(back)} systems"


def spelt(code, dialect):
    """PROJ's text of a code without the code, or None where PROJ would not read it back as the same."""
    pyproj = peer("pyproj")
    whole = system(code).to_json_dict()
    del whole["id"]
    crs = pyproj.CRS.from_json_dict(whole)
    try:
        with warnings.catch_warnings(action="ignore"):
            return crs.to_proj4() if dialect == "PROJ" else crs.to_wkt(dialect)
    except pyproj.exceptions.CRSError:
        return None


@case("systems are read without their codes", each=["WKT1_GDAL", "WKT1_ESRI", "WKT2_2019", "PROJ"])
def _(dialect):
    is_kept = (lambda code: system(code).is_projected) if dialect == "PROJ" else bool
    texts = {code: text for code in varied() if is_kept(code) and (text := spelt(code, dialect))}
    answers = answers_to(texts)
    wrong = [code for code, points in answers.items() if not agrees(code, points)]
    # Some dialects cannot say some systems, and then PROJ misreads its own text too.
    wrong = [code for code in wrong if agrees(code, projected(code, texts[code])[0])]
    assert not wrong, f"{len(wrong)} differ: {wrong[:40]}"
    refused = texts.keys() - answers.keys()
    assert len(refused) < 5, refused
    return f"{len(answers)} agree, {len(refused)} are refused"


@case("PROJ reads our text as the system that it is", each=["WKT", "WKT 2", ".prj"])
def _(kind):
    column = ["WKT", "WKT 2", ".prj"].index(kind) + 1
    texts = {code: answer[column] for code, answer in zip(varied(), ask(varied()), strict=True) if answer[column]}
    differ = [code for code, text in texts.items() if not system(text).equals(system(code), ignore_axis_order=True)]
    # The rest name a method or an axis in another way, and must give the same points.
    wrong = [code for code in differ if not agrees(code, projected(code, texts[code])[0])]
    assert not wrong and len(differ) < len(texts) / 5, wrong or differ
    return f"{len(texts) - len(differ)} are equal, {len(differ)} give the same points"


@case("a change of datum is within its stated uncertainty of PROJ's")
def _():
    pyproj = peer("pyproj")
    codes = [code for code in supported() if code.startswith("EPSG") and system(code).is_geographic]
    codes = [code for code in codes if not system(code).is_deprecated]
    # PROJ takes a tenth of a second to choose each shift.
    codes = codes[::8]
    codes += [f"EPSG:{code}" for code in (26711, 26718, 26705, 23030, 27700, 28992, 2056, 21781, 31467, 27572, 5514)]
    answers = ask([question(code, "EPSG:4326", projected(code)[0][:1]) for code in codes])
    counts, wrong = Counter(), []
    for code, answer in zip(codes, answers, strict=True):
        transformer = pyproj.Transformer.from_crs(code, 4326, always_xy=True)
        (miss,) = on_ground(points_of(answer), theirs(transformer, projected(code)[0][:1]))
        if miss > 3 and "Ballpark" in transformer.get_last_used_operation().description:
            continue
        # What passes for WGS 84 has no uncertainty of its own.
        if not miss <= max(float(answer[0]), 3):
            wrong.append((code, round(float(miss), 1), answer[0]))
        counts[miss < 0.05] += 1
    assert not wrong, wrong
    return f"{counts[True]} of {counts.total()} within 5 cm"
