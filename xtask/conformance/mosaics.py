"""Tiles, virtual rasters, windows and LERC give the lines of what GDAL makes of them."""

import json
from pathlib import Path

from harness import JACKSBORO, case, epure, peer, run

LEVELS = ["--interval", 100, "--offset", 0.25]


def translate(source, target, *flags):
    run("gdal_translate", "-q", *flags, source, target)
    return target


def vertices(*arguments):
    """The level, x and y of every vertex, in an order that does not depend on the lines'."""
    numpy = peer("numpy")
    epure("contour", *arguments, *LEVELS, "-o", "lines.csv")
    table = numpy.genfromtxt("lines.csv", delimiter=",", names=True)
    rows = numpy.unique(numpy.column_stack([table[name] for name in ("level", "x", "y")]), axis=0)
    assert len(rows) > 100
    return rows


def same(ours, theirs, tolerance=1e-7):
    tree = peer("scipy.spatial").KDTree
    worst = max(tree(a).query(b)[0].max() for a, b in [(ours, theirs), (theirs, ours)])
    assert worst <= tolerance, f"{worst} apart"
    return f"{len(ours)} vertices, within {worst:.1e}"


def tiles(extension, *flags):
    """Three of Jacksboro's four quarters, which overlap."""
    blocks = [[0, 0, 210, 180], [200, 0, 203, 170], [0, 170, 200, 174]]
    return [
        translate(JACKSBORO, f"{index}.{extension}", "-srcwin", *block, *flags)
        for index, block in enumerate(blocks)
    ]


FORMATS = {
    "tif": [],
    "asc": ["-ot", "Float32"],
    "nc": [],
    "png": ["-ot", "UInt16", "-a_nodata", "none"],
    "grd": ["-of", "GS7BG", "-a_nodata", "none"],
    "xyz": [],
}


@case("tiles, and their virtual raster, are gdalbuildvrt's mosaic", each=FORMATS)
def _(extension):
    names = tiles(extension, *FORMATS[extension])
    run("gdalbuildvrt", "-q", "-vrtnodata", 9999, "all.vrt", *names)
    theirs = vertices(translate("all.vrt", "all.tif"))
    same(vertices("all.vrt"), theirs)
    return same(vertices(*names), theirs)


@case("a later tile covers an earlier one as in GDAL, but not with nodata")
def _():
    patch = ["-srcwin", 100, 100, 90, 90, "-scale", 400, 800, 0, 900, "-ot", "UInt16"]
    base = translate(JACKSBORO, "base.tif", "-ot", "UInt16", "-a_nodata", 0)
    names = [base, translate(JACKSBORO, "patch.tif", *patch, "-a_nodata", 0)]
    run("gdalbuildvrt", "-q", "all.vrt", *names)
    assert "overlap" in epure("contour", *names).stderr
    return same(vertices(*names), vertices(translate("all.vrt", "all.tif")))


EDITS = {
    "window": "-srcwin -20 30 300 400 -a_nodata -1",
    "scale": "-scale 0 1000 50 800",
    "unscaled": "-a_scale 0.5 -a_offset 100",
    "bytes": "-ot Byte -scale 300 900 0 255",
    "bands": "-b 1 -b 1 -scale_1 0 1 0 2 -scale_2 0 1 0 1",
}


@case("gdal_translate's virtual raster, within another, is its GeoTIFF", each=EDITS)
def _(edit):
    inner = translate(JACKSBORO, "inner.vrt", *EDITS[edit].split())
    theirs = vertices(translate(inner, "a.tif"))
    run("gdalbuildvrt", "-q", "outer.vrt", inner)
    same(vertices("outer.vrt"), theirs)
    return same(vertices(inner), theirs)


@case("a virtual raster that warps or resamples is refused")
def _():
    run("gdalwarp", "-q", "-t_srs", "EPSG:32617", JACKSBORO, "warped.vrt")
    for name in ["warped.vrt", translate(JACKSBORO, "half.vrt", "-outsize", "50%", "50%")]:
        done = epure("contour", name, check=False)
        assert done.returncode == 1 and "gdal_translate" in done.stderr, done.stderr


LARGE = {
    "tiles.tif": "-co TILED=YES -co COMPRESS=DEFLATE",
    "strips.tif": "-co COMPRESS=LZW -co PREDICTOR=2 -co BLOCKYSIZE=64",
    "classic.nc": "",
    "chunks.nc": "-co FORMAT=NC4 -co COMPRESS=DEFLATE",
}


@case("a window on a large raster is gdal_translate's", each=LARGE)
def _(name):
    place = ["-a_srs", "EPSG:32617", "-a_ullr", 500000, 4021000, 521000, 4000000]
    translate(JACKSBORO, name, "-outsize", 2100, 2100, "-r", "cubic", *place, *LARGE[name].split())
    theirs = vertices(translate(name, "part.tif", "-projwin", 507000, 4012000, 512000, 4009000))
    return same(vertices(name, "--window", "507000,512000,4009000,4012000"), theirs)


@case("a window on a NetCDF-4 globe of 3.7e9 samples, across its seam too")
def _():
    numpy = peer("numpy")
    with peer("netCDF4").Dataset("globe.nc", "w") as file:
        for name, half, units in [("lat", 90, "degrees_north"), ("lon", 180, "degrees_east")]:
            file.createDimension(name, 480 * half)
            axis = file.createVariable(name, "f8", (name,))
            axis[:], axis.units = (numpy.arange(480 * half) + 0.5) / 240 - half, units
        z = file.createVariable("z", "i2", ("lat", "lon"), zlib=True, chunksizes=(240, 240))
        for first, height in [(45600, 1), (86160, 2), (0, 3)]:
            z[32400:32640, first : first + 240] = height
    for window, expected in [("10,11,45,46", [240, 1, 1]), ("179,181,45,46", [480, 2, 3])]:
        summary = json.loads(epure("contour", "globe.nc", "--window", window, "--json").stdout)
        assert [summary[key] for key in ("columns", "min", "max")] == expected, summary


LERC = {
    "Byte": "-ot Byte -scale",
    "Int16, Deflate": "-co COMPRESS=LERC_DEFLATE -co TILED=YES",
    "UInt16, Zstandard": "-ot UInt16 -co COMPRESS=LERC_ZSTD",
    "Int32, big-endian": "-ot Int32 -co ENDIANNESS=BIG",
    "UInt32, bands apart": "-ot UInt32 -b 1 -b 1 -co INTERLEAVE=BAND",
    "Float32, lossy": "-ot Float32 -co MAX_Z_ERROR=2.5 -co TILED=YES",
    "Float64, two bands": "-ot Float64 -b 1 -b 1 -scale_1 0 1 0 1.1 -scale_2 0 1 0 2",
    "Float32, NaN": "-ot Float32 -a_nodata nan -srcwin -30 -30 300 300",
    "RGBA": "-ot Byte -scale -b 1 -b 1 -b 1 -b mask -srcwin -30 -30 300 300 -co PHOTOMETRIC=RGB"
    " -co ALPHA=YES",
}


@case("LERC is unpacked as GDAL unpacks it", each=LERC)
def _(kind):
    flags = LERC[kind].split()
    packing = [] if "COMPRESS" in LERC[kind] else ["-co", "COMPRESS=LERC"]
    translate(JACKSBORO, "lerc.tif", *flags, *packing)
    assert b"Lerc2" in Path("lerc.tif").read_bytes() or not packing
    return same(vertices("lerc.tif"), vertices(translate("lerc.tif", "plain.tif")), 0)
