"""Hulls against Qhull, and the mesh readers against NumPy."""

import json
from collections import Counter
from fractions import Fraction
from pathlib import Path

from harness import ROOT, case, corpus, epure, example, peer, run

PARTICLES = ROOT / "crates/epure/data/particles.csv"


def hull_of(path, *flags):
    epure("hull", path, *flags, "-o", "hull.json")
    return json.loads(Path("hull.json").read_text())


def stl_corners(path):
    numpy = peer("numpy")
    record = numpy.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    return numpy.fromfile(path, record, offset=84)["corners"].astype(float)


def read_cloud(path):
    """The points of a corpus file, in Epure's numbering, without Epure."""
    numpy = peer("numpy")
    if path.suffix == ".csv":
        return numpy.loadtxt(path, delimiter=",", skiprows=1, usecols=(0, 1, 2))
    if path.suffix == ".stl":
        corners = stl_corners(path).reshape(-1, 3) + 0.0
        return numpy.array(list(dict.fromkeys(map(tuple, corners))))
    lines = path.read_text().splitlines()
    count = next(int(line.split()[2]) for line in lines if line.startswith("element vertex"))
    return numpy.loadtxt(lines[lines.index("end_header") + 1 :][:count], usecols=(0, 1, 2))


def against_qhull(hull, points):
    """Checks the measures, and returns Qhull's hull and the greater relative difference."""
    theirs = peer("scipy.spatial").ConvexHull(points)
    error = max(abs(hull["volume"] / theirs.volume - 1), abs(hull["area"] / theirs.area - 1))
    assert error < 1e-9, f"volume or area differs by {error:.1e}"
    assert len(hull["vertices"]) - len(hull["edges"]) + len(hull["faces"]) == 2
    assert sorted(hull["vertices"] + hull["interior"]) == list(range(1, len(points) + 1))
    return theirs, error


def check_supports(hull, points):
    """Each form rises along every edge, in exact fractions. Returns how many are null."""
    exact = {number: [Fraction(value) for value in points[number - 1]] for number in hull["vertices"]}
    for vertex, form in hull["support"].items():
        for neighbour in hull["neighbours"][vertex] if form else ():
            steps = zip(form, exact[neighbour], exact[int(vertex)], strict=True)
            assert sum(Fraction(a) * (to - start) for a, to, start in steps) > 0, f"at {vertex}"
    return sum(form is None for form in hull["support"].values())


@case("volume, area and vertices are Qhull's", each=corpus("clouds/*"))
def _(path):
    points = read_cloud(path)
    hull = hull_of(path, *(["--columns", "1,2,3"] if path.suffix == ".csv" else []))
    theirs, error = against_qhull(hull, points)
    # Qhull drops a vertex that stands out by less than its tolerance, and may keep any of
    # several equal points; so compare positions, and excuse only those on its surface.
    ours = {tuple(points[number - 1]) for number in hull["vertices"]}
    differing = ours ^ set(map(tuple, points[theirs.vertices]))
    for position in differing:
        height = (theirs.equations[:, :3] @ position + theirs.equations[:, 3]).max()
        assert abs(height) < 1e-12 * abs(points).max(), f"{position} is {height} off the surface"
    assert not differing or path.name != "bunny.ply", "the bunny is in general position"
    nulls = check_supports(hull, points)
    return f"{len(ours)} vertices, {len(differing)} differ by rounding, {nulls} without support, measures within {error:.0e}"


@case("the values read are NumPy's", each=corpus("clouds/*.ply", "clouds/*.stl"))
def _(path):
    numpy = peer("numpy")
    points = read_cloud(path)
    epure("hull", path, "-o", "read.json", "-o", "read.obj")
    numpy.save("points.npy", points)
    epure("hull", "points.npy", "-o", "given.json", "-o", "given.obj")
    assert Path("read.json").read_bytes() == Path("given.json").read_bytes()
    assert Path("read.obj").read_bytes() == Path("given.obj").read_bytes()

    # The hull shows only its vertices; an example prints all that the reader found.
    read = json.loads(run(example("surface"), path).stdout)
    assert numpy.array_equal(read["vertices"], points)
    if path.suffix == ".stl":
        corners = [it for it in stl_corners(path) if len(set(map(tuple, it))) == 3]
        assert numpy.array_equal(points[read["triangles"]], corners)
    else:
        lines = path.read_text().split("end_header\n")[1].splitlines()[len(points) :]
        assert numpy.array_equal(read["triangles"], numpy.loadtxt(lines, int, usecols=(1, 2, 3)))
    return f"{len(points)} vertices, {len(read['triangles'])} triangles"


def random_cloud(kind):
    numpy = peer("numpy")
    random = numpy.random.default_rng(1979)
    normal = random.normal(size=(200_000, 3))
    sphere = normal / numpy.linalg.norm(normal, axis=1, keepdims=True)
    return {
        "cube": random.random((200_000, 3)),
        "ball": sphere * random.random((200_000, 1)) ** (1 / 3),
        "sphere": sphere[:5000],
        "correlated": normal @ [[1, 0.9, 0.5], [0, 0.1, 0.3], [0, 0, 0.01]],
        "heavy tails": random.standard_t(2, (50_000, 3)),
        "survey": random.random((50_000, 3)) * [900, 700, 40] + [512_000, 5_412_000, 300],
        "twenty points": normal[:20],
    }[kind]


@case(
    "faces and views are Qhull's",
    each=["cube", "ball", "sphere", "correlated", "heavy tails", "survey", "twenty points"],
)
def _(kind):
    numpy = peer("numpy")
    points = random_cloud(kind)
    numpy.save("points.npy", points)
    hull = hull_of("points.npy", "--from", "3,-2,1")
    # Subtracting a point is exact for the survey, and spares Qhull the large offset.
    theirs, error = against_qhull(hull, points - points[0] if kind == "survey" else points)
    assert hull["vertices"] == sorted(theirs.vertices + 1)
    assert sorted(map(sorted, hull["faces"])) == sorted(map(sorted, (theirs.simplices + 1).tolist()))
    assert check_supports(hull, points) == 0

    pictures = [[[0, 1, 0], [0, 0, 1]], [[0, 1, 0], [-1, 0, 0]], [[2, 3, 0], [-3, 2, 13]]]
    for view, axes in zip(hull["views"], pictures, strict=True):
        outline = peer("scipy.spatial").ConvexHull(theirs.points @ numpy.transpose(axes)).vertices + 1
        assert view["outline"] == numpy.roll(outline, -outline.argmin()).tolist()
        away = numpy.sort(theirs.simplices[theirs.equations[:, :3] @ numpy.cross(*axes) < 0] + 1)
        sides = Counter(side for a, b, c in away.tolist() for side in [(a, b), (a, c), (b, c)])
        assert view["hidden"] == sorted(list(side) for side, count in sides.items() if count == 2)
    return f"{len(hull['vertices'])} vertices, measures within {error:.0e}"


@case("the STL is closed and has the hull's volume")
def _():
    numpy = peer("numpy")
    epure("hull", PARTICLES, "-o", "hull.stl")
    corners = stl_corners("hull.stl")
    sides = {(tuple(it[i]), tuple(it[i - 1])) for it in corners for i in range(3)}
    assert len(sides) == 72 and sides == {(b, a) for a, b in sides}
    assert abs(numpy.linalg.det(corners).sum() / 6 - 1.434117708) < 1e-6


@case("the épure's numbers are text in the PDF, and hp2xx and tek2plot read it")
def _():
    epure("hull", PARTICLES, "-o", "e.pdf", "-o", "e.hpgl", "-o", "e.tek")
    run("qpdf", "--check", "e.pdf")
    words = Counter(run("pdftotext", "-raw", "e.pdf", "-").stdout.split())
    assert all(words[str(number)] >= 2 for number in range(1, 16)), words
    assert "ignored: 0" in run("hp2xx", "-t", "-N", "-m", "hpgl", "-f", "-", "e.hpgl").stderr
    tek = run("tek2plot", "-T", "meta", "-O", "e.tek")
    assert not tek.stderr and "\nfdotted\n" in tek.stdout
