"""Rasters are read with the values and positions that GDAL, NumPy, netCDF4 and Pillow give."""

import functools
import gzip
import json
import zipfile
from pathlib import Path

from harness import JACKSBORO, case, corpus, example, peer, run

# Unless told otherwise, GDAL rounds the numbers of an ESRI grid to single precision.
DOUBLES = ["--config", "AAIGRID_DATATYPE", "Float64"]

converter = functools.cache(lambda: example("convert"))


def ours(path, *choice):
    """The description, and the values with the lowest y first. `choice`: band from 0, variable."""
    description = json.loads(run(converter(), path, "ours.npy", *choice).stdout)
    return description, peer("numpy").load("ours.npy")


def assert_equal(found, expected, tolerance=0):
    peer("numpy").testing.assert_allclose(found, expected, rtol=tolerance, atol=0, strict=False)
    assert found.shape == expected.shape, f"the shape is {found.shape}, not {expected.shape}"


def gdal_values(path, info, band):
    np = peer("numpy")
    run("gdal_translate", "-q", *DOUBLES, "-of", "ENVI", "-ot", "Float64", "-b", band + 1, path, "gdal.raw")
    values = np.fromfile("gdal.raw").reshape(info["size"][::-1])
    details = info["bands"][band]
    if "noDataValue" in details:
        nodata = float(details["noDataValue"])
        values[np.isclose(values, nodata, rtol=1e-6 if "Float" in details["type"] else 0, atol=0)] = np.nan
    return values * details.get("scale", 1) + details.get("offset", 0)


def agrees_with_gdal(path, band=None, slack=0):
    """`slack` is how far a value may lie from GDAL's, where decoders are free to differ."""
    np = peer("numpy")
    description, values = ours(path, *([] if band is None else [band]))
    info = json.loads(run("gdalinfo", "-json", *DOUBLES, path).stdout)
    expected = gdal_values(path, info, band or 0)
    assert description["georeferenced"] == ("geoTransform" in info)
    if "geoTransform" in info:
        x, a, b, y, c, d = info["geoTransform"]
        ends = [(i, j) for i in (0.5, info["size"][0] - 0.5) for j in (0.5, info["size"][1] - 0.5)]
        corners = sorted([x + a * i + b * j, y + c * i + d * j] for i, j in ends)
        np.testing.assert_allclose(sorted(description["corners"]), corners, rtol=1e-13, atol=1e-7 * abs(a))
        expected = expected[::-1] if d < 0 else expected
    if slack:
        assert np.abs(values - expected).max() <= slack, np.abs(values - expected).max()
    else:
        assert_equal(values, expected, 1e-14)
    code = info.get("stac", {}).get("proj:epsg")
    assert code is None or description["epsg"] == code, f"{description['epsg']} is not EPSG:{code}"
    return f"{values.size} values, {np.isnan(values).sum()} missing"


RASTERS = ["formats/*.tif", "formats/*.asc", "formats/*.grd", "grids/*.tif", "grids/*.asc"]
RASTERS += ["grids/*.grd", "grids/*.hgt", "grids/*.nc", "grids/*.png", "formats/*.xyz"]


@case("as GDAL", each=[JACKSBORO, *corpus(*RASTERS)])
def _(path):
    return agrees_with_gdal(path)


@case("as GDAL, and its luma as Pillow", each=corpus("images/*.png"))
def _(path):
    np = peer("numpy")
    assert_equal(ours(path)[1], np.asarray(peer("PIL.Image").open(path).convert("L")))
    return agrees_with_gdal(path, band=0)


@case("as NumPy", each=corpus("grids/*.npy", "grids/*.npz"))
def _(path):
    description, values = ours(path)
    loaded = peer("numpy").load(path)
    if path.suffix == ".npz":
        assert description["corners"][3] == [float(loaded["longitude"][-1]), float(loaded["latitude"][-1])]
        loaded = loaded["topo"]
    assert_equal(values, loaded)


@case("a matrix and a lattice as NumPy", each=corpus("grids/volcano.csv", "grids/topobathy_xyz.csv"))
def _(path):
    np = peer("numpy")
    table = np.genfromtxt(path, delimiter=",")
    table = table[~np.isnan(table).all(axis=1)]
    if table.shape[1] == 3:
        table = table[np.lexsort(table.T[:2]), 2].reshape(len(set(table[:, 1])), -1)
    assert_equal(ours(path)[1], table)


BYTES = "-ot Byte -scale"
COLOURS = "-ot Byte -b 1 -b 1 -b 1 -scale_1 236 1076 -scale_2 236 1076 255 0 -scale_3 0 2000"
TRANSLATIONS = {
    "LZW tiles, predictor 2": "-co COMPRESS=LZW -co PREDICTOR=2 -co TILED=YES -co BLOCKXSIZE=48 -co BLOCKYSIZE=32",
    "LZW in one strip": "-ot Float64 -co COMPRESS=LZW -co BLOCKYSIZE=344",
    "Deflate, predictor 3": "-ot Float32 -scale 0 7 0 1 -co COMPRESS=DEFLATE -co PREDICTOR=3",
    "Deflate, predictor 3, doubles": "-ot Float64 -scale 0 7 0 1 -co COMPRESS=DEFLATE -co PREDICTOR=3",
    "ZSTD": "-ot Int32 -co COMPRESS=ZSTD -co PREDICTOR=2",
    "PackBits": f"{BYTES} -co COMPRESS=PACKBITS",
    "big-endian BigTIFF": "-ot UInt32 -co BIGTIFF=YES -co ENDIANNESS=BIG -co COMPRESS=LZW -co PREDICTOR=2",
    "cloud-optimised, with overviews": "-of COG -co BLOCKSIZE=128",
    "64-bit integers": "-ot Int64",
    "half precision": "-ot Float32 -scale 0 7 0 1 -co NBITS=16",
    "12 bits": "-ot UInt16 -co NBITS=12",
    "1 bit": "-ot Byte -scale 236 1076 0 1 -co NBITS=1",
    "Group 4 fax": "-ot Byte -scale 236 1076 0 1 -co NBITS=1 -co COMPRESS=CCITTFAX4",
    "sparse": "-srcwin -300 -300 800 700 -a_nodata -9999 -co TILED=YES -co SPARSE_OK=TRUE -co COMPRESS=DEFLATE",
    "scale and offset": "-a_scale 0.3048 -a_offset -12.5 -a_nodata 500",
    "scale and offset beside a vertical system": "-a_scale 0.01 -a_offset 100 -a_srs EPSG:32616+5703",
    "nodata of few digits": "-ot Float32 -scale 0 7 0 1 -a_nodata 71.42857",
    "PixelIsPoint": "-mo AREA_OR_POINT=Point -a_srs EPSG:32616",
    "south up": "-a_ullr 0 10 403 354",
    "a world file": "-co PROFILE=BASELINE -co TFW=YES --config GDAL_PAM_ENABLED NO",
    "no position": "-co PROFILE=BASELINE --config GDAL_PAM_ENABLED NO",
}


@case("TIFF as GDAL", each=TRANSLATIONS)
def _(name):
    run("gdal_translate", "-q", *TRANSLATIONS[name].split(), JACKSBORO, "made.tif")
    return agrees_with_gdal("made.tif")


@case("each band of a TIFF as GDAL", each=["PIXEL", "BAND"])
def _(interleave):
    packing = f"-co INTERLEAVE={interleave} -co COMPRESS=LZW -co PREDICTOR=2"
    for tiled in ("NO", "YES"):
        run("gdal_translate", "-q", *f"{COLOURS} {packing} -co TILED={tiled}".split(), JACKSBORO, "made.tif")
        for band in range(3):
            agrees_with_gdal("made.tif", band)
        luma = peer("numpy").asarray(peer("PIL.Image").open("made.tif").convert("L"))
        assert abs(ours("made.tif")[1][::-1] - luma).max() <= 1


@case("a palette TIFF gives its classes")
def _():
    run("gdal_translate", "-q", *COLOURS.split(), JACKSBORO, "colours.tif")
    peer("PIL.Image").open("colours.tif").quantize(12).save("made.tif")
    Path("made.tfw").write_text("30\n0\n0\n-30\n500015\n4000015\n")
    return agrees_with_gdal("made.tif")


OTHERS = {
    "made.asc": "-of AAIGrid -ot Float32 -scale 0 7 0 1 -a_nodata 100",
    "oblong.asc": "-of AAIGrid -a_ullr 0 100 900 0",
    "made.png": "-ot UInt16 -a_nodata 500",
    "world.png": f"{BYTES} -co WORLDFILE=YES --config GDAL_PAM_ENABLED NO",
    "made.pgm": "-of PNM -ot UInt16 -co MAXVAL=1100 --config GDAL_PAM_ENABLED NO",
    "classic.nc": "-of netCDF -a_scale 0.5 -a_offset 3 -a_nodata 500",
    "deflated.nc": "-of netCDF -ot Float32 -co FORMAT=NC4 -co COMPRESS=DEFLATE -a_srs EPSG:32616",
    "ascii.grd": "-of GSAG -a_nodata 500",
    "six.grd": "-of GSBG -ot Float32 -a_nodata 500",
    "scaled.grd": "-of GS7BG -ot Float64 -a_scale 0.01 -a_offset 100",
    "scaled.asc": "-of AAIGrid -a_scale 0.1 -a_nodata 500",
    "seven.grd": "-of GS7BG -ot Float64 -a_nodata 500",
}


@case("written by GDAL", each=OTHERS)
def _(name):
    run("gdal_translate", "-q", *OTHERS[name].split(), JACKSBORO, name)
    return agrees_with_gdal(name)


FOREIGN = {"USGSDEM": "USGS", "ZMap": "ZMap", "ERS": "ER Mapper", "RRASTER": "of R", "ISIS3": "ISIS", "BT": "Binary Terrain"}


@case("named, with a conversion that works", each=FOREIGN)
def _(driver):
    name = {"ERS": "made.ers", "RRASTER": "made.grd"}.get(driver, "made.dem")
    run("gdal_translate", "-q", "-of", driver, "-ot", "Float32", "-outsize", 30, 30, JACKSBORO, name)
    refusal = run(converter(), name, check=False).stderr
    assert FOREIGN[driver] in refusal, refusal
    run(*refusal.split("`")[1].replace("FILE", name).split())
    return agrees_with_gdal("out.tif")


JPEGS = {
    "grey.jpg": BYTES,
    "progressive.jpg": f"{BYTES} -co PROGRESSIVE=ON",
    "colour.jpg": COLOURS,
    "grey.tif": f"{BYTES} -co COMPRESS=JPEG",
    "rgb.tif": f"{COLOURS} -co COMPRESS=JPEG",
    "ycbcr.tif": f"{COLOURS} -co COMPRESS=JPEG -co PHOTOMETRIC=YCBCR -co TILED=YES",
}


@case("JPEG within rounding of GDAL", each=JPEGS)
def _(name):
    run("gdal_translate", "-q", *JPEGS[name].split(), JACKSBORO, name)
    return agrees_with_gdal(name, band=0, slack=4)


@case("JPEG is turned as its Exif says")
def _():
    np, image, operations = peer("numpy"), peer("PIL.Image"), peer("PIL.ImageOps")
    for orientation in range(1, 9):
        exif = image.Exif()
        exif[0x112] = orientation
        ramp = np.add.outer(np.arange(16) * 9, np.arange(24) * 4).astype("u1")
        image.fromarray(ramp).save("photo.jpg", exif=exif)
        upright = np.asarray(operations.exif_transpose(image.open("photo.jpg")))
        assert np.abs(ours("photo.jpg")[1] - upright).max() <= 1, f"orientation {orientation}"


@case("packed or misnamed")
def _():
    run("gdal_translate", "-q", "-of", "AAIGrid", JACKSBORO, "plain.asc")
    text = Path("plain.asc").read_bytes()
    Path("packed.asc.gz").write_bytes(gzip.compress(text))
    Path("named.csv").write_bytes(text)
    Path("tiff.png").write_bytes(JACKSBORO.read_bytes())
    with zipfile.ZipFile("download.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write("plain.asc")
    for name in ["packed.asc.gz", "named.csv", "tiff.png", "download.zip"]:
        assert_equal(ours(name)[1], ours("plain.asc")[1])


@case("every type and order of NumPy")
def _():
    np = peer("numpy")
    stack = np.random.default_rng(1).integers(0, 100, (3, 7, 6))
    for kind in ["?", "u1", "i1", ">u2", "<i2", ">i4", "<u4", ">i8", "<u8", "<f2", ">f4", "<f8", ">f8"]:
        for order in "CF":
            np.save("matrix.npy", stack[0].astype(kind, order=order))
            assert_equal(ours("matrix.npy")[1], stack[0].astype(kind))
            np.save("stack.npy", stack.astype(kind, order=order))
            assert_equal(ours("stack.npy", 2)[1], stack[2].astype(kind))
            np.save("channels.npy", stack.transpose(1, 2, 0).astype(kind, order=order))
            assert_equal(ours("channels.npy", 1)[1], stack[1].astype(kind))


@case("an .npz with its coordinates")
def _():
    np = peer("numpy")
    x, y = np.array([1.0, 2, 4, 8]), np.array([10.0, 20, 50])
    z = np.add.outer(y, x)
    meshes = dict(zip("XY", np.meshgrid(x, y)))
    for save in (np.savez, np.savez_compressed):
        for arrays in (dict(x=x, y=y, z=z), dict(x=x, y=y, z=z.T), dict(meshes, heat=z, note="text")):
            save("saved.npz", **arrays)
            description, values = ours("saved.npz")
            assert_equal(values, z)
            assert description["corners"] == [[1, 10], [8, 10], [1, 50], [8, 50]]


@case("a packed time step as netCDF4", each=["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF4"])
def _(version):
    np, netcdf = peer("numpy"), peer("netCDF4")
    field = np.ma.masked_greater(np.random.default_rng(2).uniform(250, 300, (3, 4, 5)), 295)
    with netcdf.Dataset("made.nc", "w", format=version) as file:
        for name, size in [("time", None), ("lat", 4), ("lon", 5)]:
            file.createDimension(name, size)
        file.createVariable("lat", "f4", ["lat"])[:] = [60, 55, 45, 40]
        file.createVariable("lon", "f4", ["lon"])[:] = [340, 350, 0, 10, 20]
        packed = file.createVariable("t2m", "i2", ["time", "lat", "lon"], fill_value=-32000)
        packed.scale_factor, packed.add_offset = 0.01, 273.15
        packed[:] = field
        file.createVariable("turned", "f4", ["time", "lon", "lat"])[:] = field.transpose(0, 2, 1)
    with netcdf.Dataset("made.nc") as file:
        description, values = ours("made.nc", 2, "t2m")
        assert_equal(values, file["t2m"][2].filled(np.nan)[::-1], 1e-14)
        assert_equal(ours("made.nc", 1, "turned")[1], file["turned"][1].filled(np.nan).T[::-1])
    assert description["geographic"] and description["corners"][3] == [380, 40]
    refusal = run(converter(), "made.nc", check=False).stderr
    assert "t2m, turned with `variable`" in refusal, refusal


@case("a curvilinear grid in a NetCDF group")
def _():
    np, netcdf = peer("numpy"), peer("netCDF4")
    row, column = np.mgrid[0:4, 0:5]
    with netcdf.Dataset("made.nc", "w") as file:
        file.createDimension("eta", 4)
        file.createDimension("xi", 5)
        group = file.createGroup("ocean")
        for name, units, values in [("lon_rho", "degrees_east", column + row / 4), ("lat_rho", "degrees_north", row + 50)]:
            group.createVariable(name, "f8", ["eta", "xi"])[:] = values
            group[name].units = units
        group.createVariable("h", "f8", ["eta", "xi"])[:] = row * column
        group["h"].coordinates = "lon_rho lat_rho"
    description, values = ours("made.nc")
    assert_equal(values, row * column)
    assert description["corners"] == [[0, 50], [4, 50], [0.75, 53], [4.75, 53]]


@case("a NetCDF file cut anywhere is refused or whole", each=["NC", "NC4"])
def _(version):
    run("gdal_translate", "-q", "-of", "netCDF", "-co", f"FORMAT={version}", "-outsize", 9, 7, JACKSBORO, "made.nc")
    whole = Path("made.nc").read_bytes()
    expected = run(converter(), "made.nc").stdout
    for length in range(1, len(whole), len(whole) // 150):
        Path("cut.nc").write_bytes(whole[:length])
        done = run(converter(), "cut.nc", check=False)
        refused = done.returncode == 1 and done.stderr.startswith("cut.nc")
        assert refused or done.stdout == expected, f"at {length} bytes: {done.stdout}{done.stderr}"


@case("written grids are read by GDAL", each=[JACKSBORO, *corpus("formats/geomatrix.tif", "grids/st_helens_dsbb*")])
def _(path):
    description, values = ours(path)
    rotated = description["corners"][0][1] != description["corners"][1][1]
    for name in ["written.tif"] if rotated else ["written.tif", "written.asc"]:
        run(converter(), path, name)
        assert run("gdalinfo", "-checksum", name).stderr == ""
        agrees_with_gdal(name)
        again, values_again = ours(name)
        assert_equal(values_again, values)
        peer("numpy").testing.assert_allclose(sorted(again["corners"]), sorted(description["corners"]), rtol=1e-12)
        assert name.endswith(".asc") or again["epsg"] == description["epsg"]
