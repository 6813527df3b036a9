"""Slices of NetCDF files have the values and coordinates that netCDF4 gives, and cftime's dates."""

import functools
import json
import os
import sys
import warnings

from harness import EPURE, ROOT, case, corpus, epure, peer, run


@functools.cache
def slicer():
    """The example of `epure-formats` that prints a slice, built with the features of the tests."""
    env = {key: value for key, value in os.environ.items() if not key.startswith(("CARGO_PKG_", "CARGO_MANIFEST_"))}
    run("cargo", "build", "--quiet", "--workspace", "--example", "slice", cwd=ROOT, env=env, timeout=3600)
    return EPURE.parents[1] / "debug/examples/slice"


def ours(path, variable, *choices):
    return json.loads(run(slicer(), path, variable, *choices).stdout)


def agrees(path, name, cuts, x, y):
    """Cuts each dimension in `cuts` at that index, by its value. `x` and `y` name the coordinates."""
    np = peer("numpy")
    # netCDF4 warns of each _FillValue that does not fit its variable's type.
    with peer("netCDF4").Dataset(path) as file, warnings.catch_warnings(action="ignore"):
        variable = file[name]

        def plane(source):
            """The values with a row for each y, and 1 for the length of a side that they lack."""
            values = np.ma.filled(source[tuple(cuts.get(d, slice(None)) for d in source.dimensions)].astype(float), np.nan)
            kept = [d for d in source.dimensions if d not in cuts]
            missing = [d for d in sides if d not in kept]
            values = values.reshape(values.shape + (1,) * len(missing))
            return values.transpose([(kept + missing).index(d) for d in sides])

        sides = file[x].dimensions[-2:] if file[x].ndim > 1 else (y, x)
        at = {d: float(file[d][index]) if d in file.variables else index for d, index in cuts.items()}
        found = ours(path, name, *(f"{d}={value!r}" for d, value in at.items()))
        assert found["sources"] == [x, y, name] and found["slice"] == at and not found["warnings"], found["warnings"]
        expected = plane(variable)
        # netCDF4 unpacks in the precision of the scale.
        is_single = np.asarray(getattr(variable, "scale_factor", 1.0)).dtype == "f4"
        slack = (1e-6 if is_single else 1e-14) * np.nanmax(np.abs(expected), initial=0) * hasattr(variable, "scale_factor")
        np.testing.assert_allclose(np.array(found["z"], float), expected, rtol=0, atol=slack, strict=True)
        for key, source in [("x", x), ("y", y)]:
            np.testing.assert_array_equal(found[key], np.broadcast_to(plane(file[source]), expected.shape))


def slices_agree(path, name, x, y, vertical=None):
    """The first, an inner and the last slice, and sections along x and y if there are levels."""
    with peer("netCDF4").Dataset(path) as file:
        lengths = dict(zip(file[name].dimensions, file[name].shape, strict=True))
    planes = [(x, y)] + ([(x, vertical), (y, vertical)] if vertical else [])
    for plane in planes:
        for place in (lambda n: 0, lambda n: n // 2, lambda n: n - 1):
            agrees(path, name, {d: place(n) for d, n in lengths.items() if d not in plane}, *plane)
    return 3 * len(planes)


# The variables, and the names of x, y and any further vertical axis.
FIELDS = {
    "A1B_north_america.nc": ("air_temperature", "longitude latitude"),
    "Pstorm.cdf": ("p", "lon lat"),
    "Tstorm.cdf": ("t", "lon lat"),
    "colorado_elev.nc": ("z", "x y"),
    "eraint.nc": ("z u v", "longitude latitude level"),
    "hgt.nc": ("HGT", "lon lat"),
    "mxclim.nc": ("U V T OMEGA", "lat lev"),
}


# ORCA's grid folds where it crosses 180 degrees, and is refused.
@case("as netCDF4", each=[path for path in corpus("fields/*.nc", "fields/*.cdf") if "orca2" not in path.name])
def _(path):
    names, axes = FIELDS[path.name]
    return f"{sum(slices_agree(path, name, *axes.split()) for name in names.split())} slices"


def create(version, **lengths):
    file = peer("netCDF4").Dataset("made.nc", "w", format=version)
    for name, length in lengths.items():
        file.createDimension(name, length)
    return file


def add(file, name, kind, dimensions, values, fill_value=None, storage=None, **attributes):
    variable = file.createVariable(name, kind, dimensions.split(), fill_value=fill_value, **(storage or {}))
    variable.setncatts(attributes)
    variable[:] = values


STORAGE = {
    "NETCDF3_CLASSIC": {},
    "NETCDF3_64BIT_DATA": {},
    "NETCDF4 zlib": dict(compression="zlib", chunksizes=(2, 2, 3, 4)),
    "NETCDF4 zstd": dict(compression="zstd", fletcher32=True),
}


@case("packed, masked and turned, as netCDF4", each=STORAGE)
def _(name):
    np = peer("numpy")
    field = np.ma.masked_greater(np.random.default_rng(3).uniform(250, 300, (3, 4, 5, 6)), 295)
    with create(name.split()[0], time=None, p=4, j=5, i=6) as file:
        add(file, "time", "f8", "time", [0, 6, 12], units="hours since 1996-01-06")
        add(file, "p", "i4", "p", [1000, 850, 500, 200], units="hPa")
        add(file, "j", "f4", "j", np.linspace(60.1, 40.3, 5), units="degrees_north")
        add(file, "i", "f4", "i", np.linspace(-10.7, 20.2, 6), units="degrees_east")
        add(file, "packed", "i2", "time p j i", field, -32000, STORAGE[name], scale_factor=0.01, add_offset=273.15)
        add(file, "turned", "f4", "time i p j", field.transpose(0, 3, 1, 2), None, STORAGE[name])
        add(file, "ranged", "f8", "time j i p", field.data.transpose(0, 2, 3, 1), valid_range=[255.0, 290.0])
    return f"{sum(slices_agree('made.nc', name, 'i', 'j', 'p') for name in ['packed', 'turned', 'ranged'])} slices"


@case("what was not written is missing, as in netCDF4")
def _():
    kinds = "i1 u1 i2 u2 i4 u4 i8 u8 f4 f8".split()
    with create("NETCDF4", y=3, x=2) as file:
        add(file, "y", "f8", "y", [0, 2, 4])
        add(file, "x", "f8", "x", [0, 2])
        for kind in kinds:
            file.createVariable(kind, kind, ["y", "x"])[:2] = [[1, 2], [3, 4]]
    for kind in kinds:
        assert ours("made.nc", kind)["z"] == [[1, 2], [3, 4], [None, None]], kind


@case("two-dimensional coordinates, as netCDF4")
def _():
    np = peer("numpy")
    row, column = np.mgrid[0:4, 0:5]
    with create("NETCDF4", member=2, j=4, i=5) as file:
        add(file, "j", "i4", "j", range(4))
        add(file, "i", "i4", "i", range(5))
        add(file, "nav_lon", "f4", "j i", column + row / 3)
        add(file, "nav_lat", "f4", "j i", 50 + row - column / 7)
        add(file, "t", "f4", "j i member", np.arange(40).reshape(4, 5, 2))
    agrees("made.nc", "t", {"member": 1}, "nav_lon", "nav_lat")


@case("stations with names and times, as netCDF4")
def _():
    np = peer("numpy")
    lon, lat, t = np.random.default_rng(4).uniform(0, 50, (3, 9))
    with create("NETCDF4", station=9, time=2, model=2) as file:
        file.featureType = "timeSeries"
        add(file, "model", str, "model", np.array(["cold", "warm"], object))
        add(file, "time", "i8", "time", [0, 1], units="days since 2020-02-28")
        add(file, "lon", "f8", "station", lon)
        add(file, "lat", "f8", "station", lat)
        add(file, "t", "f8", "station time model", t[:, None, None] + [[0, 1], [2, 3]])
    found = ours("made.nc", "t", "2020-02-29", "model=warm")
    np.testing.assert_array_equal([found[key] for key in "xyz"], [lon, lat, t + 3])


CALENDARS = "standard gregorian proleptic_gregorian julian noleap 365_day all_leap 366_day 360_day".split()
CLOCKS = {
    "days since 0001-01-01": 730_000,
    "hours since 1-1-1 00:00:0.0": 17_500_000,
    "days since 1582-10-01 12:00": 30,
    "minutes since 1900-02-28T06:30:00Z": 5000,
    "seconds since 1970-01-01 00:00:00 -06:00": 4e9,
    "milliseconds since 2000-02-28": 2e8,
}


@case("dates as cftime", each=CALENDARS)
def _(calendar):
    np, cftime = peer("numpy"), peer("cftime")
    clocks = CLOCKS | ({"months since 1960-01-01": 700} if calendar == "360_day" else {})
    for units, most in clocks.items():
        times = np.round(np.linspace(0, most, 9))
        with create("NETCDF3_CLASSIC", time=None, y=2, x=2) as file:
            add(file, "time", "f8", "time", times, units=units, calendar=calendar)
            add(file, "v", "f4", "time y x", np.zeros((9, 2, 2)))
        for step, date in enumerate(cftime.num2date(times, units, calendar)):
            text = date.isoformat().removesuffix(":00").removesuffix("T00:00")
            assert ours("made.nc", "v", text)["cuts"] == [f"time {text} ({step + 1} of 9)"], (units, text)
    return f"{9 * len(clocks)} dates"


# A child's peak counts its parent's memory at the fork, so a small interpreter starts it.
PEAK = """import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, capture_output=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"""

LARGE = {
    "classic, with records": ("NETCDF3_64BIT_OFFSET", None, {}),
    "contiguous": ("NETCDF4", 13, {}),
    "chunked and compressed": ("NETCDF4", None, dict(compression="zlib", complevel=1, chunksizes=(1, 5, 361, 720))),
}


@case("a slice of 1 GB takes under 100 MB", each=LARGE)
def _(name):
    np = peer("numpy")
    version, steps, storage = LARGE[name]
    lat, lon = np.linspace(-90, 90, 721), np.arange(1440) / 4
    with create(version, time=steps, level=20, lat=721, lon=1440) as file:
        # Only the last step is written, which keeps this quick: the rest is a hole in the file.
        file.set_fill_off()
        add(file, "level", "f4", "level", np.arange(20) * 50, units="hPa")
        add(file, "lat", "f8", "lat", lat)
        add(file, "lon", "f8", "lon", lon)
        variable = file.createVariable("t", "f4", ["time", "level", "lat", "lon"], **storage)
        variable[12] = np.add.outer(np.arange(20), np.add.outer(lat, lon)).astype("f4")
        assert variable.size * 4 > 1e9
    peaks = []
    for cut, most in [("level=500", 459.75), ("lat=45", 423.75), ("lon=90", 199)]:
        command = ["contour", "made.nc", "--time", 13, "--select", cut, "-o", "lines.geojson"]
        assert json.loads(epure(*command, "--json").stdout)["max"] == most
        peaks.append(int(run(sys.executable, "-c", PEAK, EPURE, *command).stdout) / (1e6 if sys.platform == "darwin" else 1e3))
    assert max(peaks) < 100, peaks
    return "map {:.0f} MB, sections {:.0f} and {:.0f} MB".format(*peaks)
