"""GDAL finds the input's coordinate system in each kind of output that can hold one."""

from pathlib import Path

from harness import case, epure, peer, run

OUTPUTS = ["out.gpkg", "out.geojson", "out.tif", "out.asc"]
# GeoJSON would otherwise get true longitudes in place of rotated ones.
KEEP = ["--longitudes", "keep"]
SYSTEMS = [
    "EPSG:32618",
    "EPSG:4269",
    "EPSG:3857",
    "EPSG:3035",
    "EPSG:2263",
    "EPSG:3413",
    "EPSG:27572",
    "EPSG:2046",
    "EPSG:5514",
    "EPSG:27200",
    "EPSG:4979",
    "EPSG:8857",
    "EPSG:7415",
    "EPSG:32618+5703",
    "ESRI:54030",
    "ESRI:54012",
    "ESRI:102003",
    "+proj=laea +lat_0=47 +lon_0=12 +datum=WGS84",
    "+proj=utm +zone=17 +datum=NAD83 +units=us-ft",
    "+proj=lcc +lat_0=40 +lat_1=33 +lat_2=45 +lon_0=-97 +R=6371229 +units=km",
    "+proj=tmerc +lon_0=9 +x_0=3500000 +ellps=bessel +towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7",
    "+proj=longlat +R=6371229",
    "+proj=geos +h=35786023 +lon_0=-75 +sweep=x +ellps=GRS80",
    "+proj=ob_tran +o_proj=longlat +o_lat_p=39.25 +lon_0=18 +R=6371229",
]
# Systems without a code, which GDAL writes to GeoTIFF key by key, or else as a citation or beside it.
KEYED = [
    "tmerc +lat_0=10 +lon_0=20 +k=0.999 +x_0=1000 +y_0=2000 +datum=NAD83 +units=us-ft",
    "tmerc +axis=wsu +lon_0=24 +datum=WGS84",
    "utm +zone=33 +south +ellps=intl +towgs84=-87,-98,-121",
    "utm +zone=31 +a=6378000 +rf=300 +to_meter=2.5",
    "lcc +lat_0=40 +lat_1=33 +lat_2=45 +lon_0=-97 +x_0=5000 +R=6371229",
    "lcc +lat_0=46.8 +lat_1=46.8 +k_0=0.9998 +x_0=600000 +ellps=clrk80ign +pm=paris",
    "aea +lat_0=23 +lat_1=29.5 +lat_2=45.5 +lon_0=-90 +datum=NAD27",
    "eqdc +lat_0=23 +lat_1=29.5 +lat_2=45.5 +lon_0=-90",
    "merc +lon_0=100 +lat_ts=20",
    "merc +lon_0=100 +k=0.99",
    "stere +lat_0=90 +lat_ts=60 +lon_0=-105",
    "stere +lat_0=-90 +k=0.97 +lon_0=10",
    "stere +lat_0=40 +lon_0=10",
    "sterea +lat_0=52 +lon_0=5 +k=0.9999 +ellps=bessel",
    "omerc +lat_0=4 +lonc=115 +alpha=53.3 +gamma=53.1 +k=0.99984",
    "omerc +lat_0=57 +lonc=-133 +alpha=323 +no_uoff",
    "somerc +lat_0=47 +lon_0=7.4 +x_0=100",
    "laea +lat_0=47 +lon_0=12",
    "aeqd +lat_0=47 +lon_0=12",
    "ortho +lat_0=47 +lon_0=12",
    "gnom +lat_0=47 +lon_0=12",
    "cass +lat_0=47 +lon_0=12",
    "poly +lat_0=47 +lon_0=12",
    "eqc +lat_ts=30 +lon_0=12",
    "cea +lat_ts=30 +lon_0=12",
    "mill +lon_0=12",
    "sinu +lon_0=12 +R=6371007.181",
    "robin +lon_0=12",
    "moll +lon_0=12",
    "eqearth +lon_0=12",
    "longlat +ellps=krass",
]
MAPPINGS = [text for text in KEYED if text.split()[0] in "lcc aea merc stere laea aeqd ortho cea sinu tmerc longlat"]
MAPPINGS = [text for text in MAPPINGS if not any(word in text for word in ("+axis", "us-ft", "k_0"))]
MAPPINGS += ["tmerc +lat_0=49 +lon_0=-2 +k=0.9996 +x_0=400000 +ellps=airy", "geos +h=35786023 +sweep=x +ellps=GRS80"]
MAPPINGS += ["ob_tran +o_proj=longlat +o_lat_p=39.25 +o_lon_p=10 +lon_0=18 +R=6371229"]
GRID = "ncols 3\nnrows 3\nxllcorner 10\nyllcorner 20\ncellsize 1\n1 2 3\n4 9 6\n7 8 9\n"
KEYWORDS = {
    "UTM": "Projection UTM\nZone 18\nDatum WGS84\nSpheroid WGS84\nUnits METERS\nZunits NO\nParameters\n",
    "south": "Projection UTM\nZone 56\nDatum WGS84\nUnits METERS\nYshift 10000000.0\nParameters\n",
    "degrees": "Projection GEOGRAPHIC\nDatum NAD83\nUnits DD\nParameters\n",
    "State Plane": "Projection STATEPLANE\nFipszone 3200\nDatum NAD83\nUnits METERS\nParameters\n",
    "Albers": "Projection ALBERS\nDatum NAD83\nUnits METERS\nParameters\n29 30 0 /* 1st\n45 30 0\n-96 0 0.0\n23 0 0.0\n0\n0\n",
    "transverse": "Projection TRANSVERSE\nDatum NAD27\nUnits METERS\nParameters\n0.9996\n-90 0 0\n10 0 0\n520000\n-4480\n",
}


def found(name):
    return peer("pyproj").CRS(run("gdalsrsinfo", "--single-line", "-o", "wkt2_2019", name).stdout)


def assert_same(ours, expected, name):
    """Points mean the same in both, and so do heights. Names may differ."""
    numpy, pyproj = peer("numpy"), peer("pyproj")
    kinds = [(len(crs.axis_info), crs.is_bound) for crs in (ours, expected)]
    assert kinds[0] == kinds[1], f"{name}: {ours.to_wkt()}"
    if not ours.equals(expected, ignore_axis_order=True):
        assert expected.to_json_dict().get("id") is None, f"{name}: {ours.to_wkt()}"
        points = numpy.array([[10.0, 12.0], [20.0, 23.0]]) * (1 if expected.is_geographic else 100)
        moved = pyproj.Transformer.from_crs(ours, expected, always_xy=True).transform(*points)
        assert numpy.allclose(moved, points, rtol=0, atol=1e-4), f"{name}: {ours.to_wkt()}"
        assert abs(ours.ellipsoid.semi_minor_metre - expected.ellipsoid.semi_minor_metre) < 1e-3, name


@case("--crs", each=SYSTEMS)
def _(system):
    Path("in.csv").write_text("x,y,z\n10,20,1\n14,20,2\n10,24,3\n14,24,5\n")
    expected, lacking = found(system), []
    for name in OUTPUTS:
        job = ["grid", "--cell", 1] if name.endswith(("tif", "asc")) else ["contour", *KEEP]
        done = epure(*job, "in.csv", "--crs", system, "-o", name)
        if "cannot hold" in done.stderr:
            assert name == "out.asc" and not Path("out.prj").exists()
            lacking.append(name)
        else:
            is_flat = name == "out.asc" and system == "EPSG:4979"
            assert_same(found(name), expected.to_2d() if is_flat else expected, name)
    return f"a warning for {lacking}" if lacking else ""


def passes_on(name, expected):
    for output in ("out.gpkg", "out.geojson"):
        epure("contour", name, *KEEP, "-o", output)
        assert_same(found(output), expected, output)


@case("GeoTIFF's keys", each=KEYED)
def _(projection):
    Path("in.asc").write_text(GRID)
    run("gdal_translate", "-a_srs", f"+proj={projection}", "in.asc", "in.tif")
    passes_on("in.tif", found("in.tif"))


@case("a .prj file of ESRI's", each=KEYED)
def _(projection):
    Path("in.asc").write_text(GRID)
    run("gdal_translate", "-a_srs", f"+proj={projection}", "in.asc", "placed.asc")
    passes_on("placed.asc", found("placed.asc"))


@case("a .prj file of ARC/INFO's", each=KEYWORDS)
def _(kind):
    Path("in.asc").write_text(GRID)
    Path("in.prj").write_text(KEYWORDS[kind])
    passes_on("in.asc", found("in.asc"))


@case("a grid mapping", each=MAPPINGS)
def _(projection):
    netcdf, crs = peer("netCDF4"), peer("pyproj").CRS(f"+proj={projection}")
    with netcdf.Dataset("in.nc", "w") as file:
        for name in "xy":
            file.createDimension(name, 2)
            axis = file.createVariable(name, "f8", name)
            axis[:], axis.units = [10, 20], "degrees" if crs.is_geographic else "m"
        values = file.createVariable("z", "f8", ("y", "x"))
        values[:], values.grid_mapping = [[1, 2], [3, 5]], "crs"
        file.createVariable("crs", "i4").setncatts({key: it for key, it in crs.to_cf().items() if key != "crs_wkt"})
    passes_on("in.nc", crs)
