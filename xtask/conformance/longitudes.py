"""Global fields, stations and ocean grids give valid, tiling bands, and reprojected ones are ogr2ogr's."""

import json
from pathlib import Path

from harness import JACKSBORO, case, corpus, epure, peer, run


def shapes(name):
    shape = peer("shapely.geometry").shape
    return [shape(feature["geometry"]) for feature in json.loads(Path(name).read_text())["features"]]


def tiled(name):
    """The area that the polygons of a file cover, which must be valid and must not overlap."""
    shapely = peer("shapely")
    polygons = shapes(name)
    for polygon in polygons:
        assert polygon.is_valid, shapely.is_valid_reason(polygon)
    union = shapely.union_all(polygons)
    assert abs(sum(polygon.area for polygon in polygons) / union.area - 1) < 1e-9, "polygons overlap"
    return union


def vectors(x, y):
    np = peer("numpy")
    x, y = np.radians(x), np.radians(y)
    return np.stack([np.cos(y) * np.cos(x), np.cos(y) * np.sin(x), np.sin(y)], axis=-1)


def write_stations(count):
    np = peer("numpy")
    random = np.random.default_rng(count)
    x, y = random.uniform(0, 360, count), np.degrees(np.arcsin(random.uniform(-1, 1, count)))
    z = np.sin(3 * vectors(x, y) @ random.normal(size=3))
    np.savetxt("a.csv", np.c_[x, y, z], delimiter=",", header="lon,lat,p", comments="")
    return x, y, z


@case("lines through stations are those on Qhull's triangles of the sphere", each=[50, 2000])
def _(count):
    np, spatial = peer("numpy"), peer("scipy.spatial")
    x, y, z = write_stations(count)
    epure("contour", "a.csv", "--levels", "0.3", "-o", "a.geojson")
    found = vectors(*np.vstack([line.coords for line in shapes("a.geojson")]).T)
    hull = spatial.ConvexHull(vectors(x, y))
    # A direction leaves the hull through the face whose plane it meets first.
    faces = hull.simplices[np.argmax(found @ (hull.equations[:, :3] / -hull.equations[:, 3:]).T, axis=1)]
    weights = np.linalg.solve(hull.points[faces].transpose(0, 2, 1), found[..., None])[..., 0]
    worst = np.abs((weights * z[faces]).sum(axis=1) / weights.sum(axis=1) - 0.3).max()
    # Within a piece of a large triangle, values are even in latitude and not along the chord.
    assert worst < 0.5 / count**0.5, worst
    return f"within {worst:.1e} of the level, in a range of 2"


@case("bands of stations tile the world", each=["", "--smooth surface", "--longitudes 360", "--period 1"])
def _(flags):
    write_stations(300)
    epure("contour", "a.csv", "--fill", *flags.split(), "-o", "a.geojson")
    assert abs(tiled("a.geojson").area - 64_800) < 1e-6


@case("bands tile the world", each=corpus("fields/hgt.nc", "fields/eraint.nc"))
def _(path):
    for flags in ([], ["--longitudes", "360"], ["--smooth", "spline"], ["--window", "-33,327,-90,90"]):
        epure("contour", path, "--fill", *flags, "-o", "a.geojson")
        world = tiled("a.geojson")
        assert abs(world.area - 64_800) < 1e-6 and world.bounds[2] - world.bounds[0] == 360, flags


@case("the ocean has no slit, and covers the pole", each=corpus("fields/orca2_votemper.nc"))
def _(path):
    shapely = peer("shapely")
    epure("contour", path, "--variable", "votemper", "--fill", "-o", "a.geojson")
    for south, north in [(86, 90), (-60, -58)]:
        assert tiled("a.geojson").covers(shapely.box(-180, south, 180, north))
    epure("contour", path, "--variable", "votemper", "--fill", "--to-crs", "EPSG:3413", "-o", "b.geojson")
    assert tiled("b.geojson").covers(shapely.Point(0, 0).buffer(400_000))


@case("reprojected geometry is ogr2ogr's", each=["EPSG:32616", "EPSG:3857", "EPSG:5070", "EPSG:2274"])
def _(system):
    np, shapely, spatial = peer("numpy"), peer("shapely"), peer("scipy.spatial")
    for job in (["contour", "--count", "4"], ["contour", "--count", "4", "--fill"], ["trace"]):
        epure(*job, JACKSBORO, "-o", "own.gpkg")
        epure(*job, JACKSBORO, "--to-crs", system, "-o", "ours.geojson")
        Path("theirs.geojson").unlink(missing_ok=True)
        run("ogr2ogr", "-t_srs", system, "theirs.geojson", "own.gpkg")
        ours, theirs = shapes("ours.geojson"), shapes("theirs.geojson")
        assert len(ours) == len(theirs), job
        tree = spatial.KDTree(shapely.get_coordinates(ours))
        worst = np.max(tree.query(shapely.get_coordinates(theirs))[0])
        assert worst < 0.01, (job, worst)
        if ours[0].area > 0:
            tiled("ours.geojson")
    return f"within {worst:.1e} units"
