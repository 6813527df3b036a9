//! Formats that are known but not read, each with a way to convert it.

use super::{Format, Input};
use crate::{Error, text};

const TO_GEOTIFF: &str = "convert it with `gdal_translate FILE out.tif`";
const TO_VECTOR: &str = "convert points with `ogr2ogr -lco GEOMETRY=AS_XYZ out.csv FILE`, \
                         and lines or polygons with `ogr2ogr out.geojson FILE`";
const TO_POINTS: &str = "convert its points with `ogr2ogr -lco GEOMETRY=AS_XYZ out.csv FILE`";
const BY_DATA_FILE: &str = "convert the file of data beside it with `gdal_translate FILE out.tif`";
const TO_ESRI: &str = "export it as an ESRI or Surfer grid, or as rows of x, y and z";
const TO_PNG: &str = "convert it with `magick FILE out.png`";
pub(super) const TO_TABLE: &str = "save it as .xlsx or CSV";
pub(super) const UNPACK: &str = "unpack it first";

/// Binary formats: where their mark lies, the mark, the name, the way out.
const MARKED: &[(usize, &[u8], &str, &str)] = &[
    (
        0,
        b"AutoCAD Binary DXF",
        "a binary DXF drawing",
        "save it as ASCII DXF",
    ),
    (0, b"AC10", "an AutoCAD drawing", "save it as DXF"),
    (
        0,
        b"LASF",
        "a LAS or LAZ point cloud that is cut short, or of an unknown version",
        "copy it again, or convert it with `pdal translate FILE out.csv`",
    ),
    (
        0,
        b"ASTM-E57",
        "an E57 point cloud",
        "convert it with `pdal translate FILE out.csv`",
    ),
    (
        0,
        b"\xd0\xcf\x11\xe0",
        "an old or encrypted Office file, such as .xls",
        TO_TABLE,
    ),
    (0, b"PAR1", "a Parquet table", "save it as CSV"),
    (
        0,
        b"MATLAB ",
        "a MATLAB file",
        "save the array with `writematrix(z, 'out.csv')`",
    ),
    (0, b"EHFA_HEADER_TAG", "an Erdas Imagine raster", TO_GEOTIFF),
    (0, b"\0\0\0\x0cjP  ", "a JPEG 2000 image", TO_GEOTIFF),
    (0, b"\xff\x4f\xff\x51", "a JPEG 2000 image", TO_GEOTIFF),
    (0, b"GRIB", "a GRIB file", TO_GEOTIFF),
    (0, b"\x0e\x03\x13\x01", "an HDF4 file", TO_GEOTIFF),
    (0, b"SIMPLE  =", "a FITS image", TO_GEOTIFF),
    (0, b"NITF0", "a NITF image", TO_GEOTIFF),
    (0, b"RUU CROSS SYSTEM", "a PCRaster map", TO_GEOTIFF),
    (0, b"PCIDSK", "a PCI Geomatics raster", TO_GEOTIFF),
    (0, b"binterr1", "a Binary Terrain grid", TO_GEOTIFF),
    (0, b"TERRAGENTERRAIN", "a Terragen terrain", TO_GEOTIFF),
    (0, b"HF2\0", "an HF2 heightfield", TO_GEOTIFF),
    (0, b"HEAD74", "an Erdas LAN raster", TO_GEOTIFF),
    (0, b"HGPC1", "a Vertical Mapper grid", TO_GEOTIFF),
    (0, b"SIGDEM", "a SIGDEM grid", TO_GEOTIFF),
    (0, b"LBLSIZE", "a VICAR image", TO_GEOTIFF),
    (0, b"PDS_VERSION_ID", "a PDS image", TO_GEOTIFF),
    (0, b"Object = IsisCube", "an ISIS cube", TO_GEOTIFF),
    (0, b"UHL1", "a DTED tile", TO_GEOTIFF),
    (
        128,
        b"DICM",
        "a DICOM image",
        "convert it with `dcm2pnm +on2 FILE out.png`",
    ),
    (0, b"GIF8", "a GIF image", TO_PNG),
    (8, b"WEBPVP8", "a WebP image", TO_PNG),
    (4, b"ftyp", "a HEIF or AVIF image, or a video", TO_PNG),
    (
        0,
        b"%PDF-",
        "a PDF document",
        "render the page with `pdftoppm -png FILE out`",
    ),
    (0, b"glTF", "a glTF model", "export it as PLY, OBJ or STL"),
    (0, b"BZh91AY", "packed with bzip2", UNPACK),
    (0, b"\xfd7zXZ\0", "packed with xz", UNPACK),
    (0, b"\x28\xb5\x2f\xfd", "packed with zstd", UNPACK),
    (0, b"7z\xbc\xaf", "a 7-Zip archive", UNPACK),
    (257, b"ustar", "a tar archive", UNPACK),
];

/// Rasters in text, and headers of binary ones: how some lines start, in lower case; the name; the
/// way out.
const TEXT_RASTERS: &[(&[&str], &str, &str)] = &[
    (
        &["<vrtdataset"],
        "a GDAL virtual raster without the folder of its sources",
        "name its own file, or convert it with `gdal_translate FILE out.tif`",
    ),
    (&["<mrf_meta"], "a Meta Raster Format file", TO_GEOTIFF),
    (
        &["north:", "south:", "east:"],
        "a GRASS ASCII grid",
        TO_GEOTIFF,
    ),
    (
        &["#points", "#rows", "#grid"],
        "a Geosoft GXF grid",
        TO_GEOTIFF,
    ),
    (
        &["begin_of_head", "end_of_head"],
        "an ISG geoid grid",
        TO_GEOTIFF,
    ),
    (&["/* xpm */"], "an XPM image", TO_GEOTIFF),
    (&["pds_version_id"], "a PDS image", TO_GEOTIFF),
    (&["object = isiscube"], "an ISIS cube", TO_GEOTIFF),
    (&["datasetheader begin"], "an ER Mapper raster", TO_GEOTIFF),
    (&["[ilwis]", "[map]"], "an ILWIS raster", TO_GEOTIFF),
    (
        &["[general]", "[georeference]"],
        "a raster of R's",
        TO_GEOTIFF,
    ),
    (
        &["nrows", "ncols", "nbits"],
        "the header of an ESRI binary raster",
        BY_DATA_FILE,
    ),
    (
        &["nrows", "ncols", "byteorder"],
        "the header of an ESRI binary raster",
        BY_DATA_FILE,
    ),
    (
        &["file format : idrisi"],
        "the header of an Idrisi raster",
        BY_DATA_FILE,
    ),
    (
        &["cellcount_x", "cellcount_y"],
        "the header of a SAGA grid",
        BY_DATA_FILE,
    ),
    (&["fsasci", "fsnrow"], "a CPS-3 grid", TO_ESRI),
    (
        &["netcdf ", "dimensions:", "variables:"],
        "NetCDF written out as CDL",
        "convert it with `ncgen -b FILE`",
    ),
];

pub(super) fn refusal(input: &Input, what: &str, remedy: &str) -> Error {
    input
        .unsupported(format_args!("this is {what}, which cannot be read"))
        .with_remedy(remedy)
}

/// The error for a file of features where a raster is needed.
pub(crate) fn without_samples(input: &Input) -> Error {
    let (what, remedy) = match input.format() {
        Format::Shapefile => ("a shapefile", TO_POINTS),
        Format::Dxf => ("a DXF drawing", TO_POINTS),
        _ => (
            "a GeoPackage or SQLite database",
            "convert a raster with `gdal_translate FILE out.tif`, and points with `ogr2ogr`",
        ),
    };
    let cause = format!("this is {what}, which holds features and no raster");
    input.unsupported(cause).with_remedy(remedy)
}

pub(super) fn marked(input: &Input, head: &[u8], is_text: bool) -> Option<Error> {
    // A table may start with any word, so in what reads as text only a PDF's mark counts.
    let is_there = |at: usize, mark: &[u8]| {
        head.get(at..).is_some_and(|rest| rest.starts_with(mark)) && (!is_text || mark == b"%PDF-")
    };
    let (_, _, what, remedy) = MARKED.iter().find(|(at, mark, ..)| is_there(*at, mark))?;
    Some(refusal(input, what, remedy))
}

/// The error for binary content without a known mark.
pub(super) fn binary(input: &Input, extension: &str) -> Error {
    const RAW: [&str; 12] = [
        "bil", "bsq", "bip", "flt", "adf", "dem", "img", "sdat", "rst", "grd", "gtx", "byn",
    ];
    let beside = |extension: &&str| input.sidecar(extension).is_some();
    if extension == "bmp" {
        return refusal(input, "a BMP image", TO_PNG);
    }
    if extension == "dbf" {
        let remedy = "name the .shp file beside it, or save it as CSV";
        return refusal(input, "a dBase table", remedy);
    }
    if let Some(header) = ["ers", "mpr"]
        .into_iter()
        .find(beside)
        .or((extension == "gri").then_some("grd"))
    {
        let remedy =
            format!("convert the .{header} file beside it with `gdal_translate FILE out.tif`");
        return refusal(input, "a binary raster", &remedy);
    }
    if RAW.contains(&extension) || beside(&"hdr") {
        return refusal(input, "a binary raster", TO_GEOTIFF);
    }
    input
        .unsupported("the content is binary, and of no known format")
        .with_remedy("convert it to GeoTIFF, NetCDF, .npy, PNG or CSV")
}

/// The error for a raster in text that would otherwise pass for a table or an ESRI grid.
pub(super) fn text_raster(input: &Input, head: &str) -> Option<Error> {
    let lower = head.to_ascii_lowercase();
    let lines = || text::lines(&lower).map(|(_, line)| line.trim());
    let has_all = |starts: &[&str]| {
        starts
            .iter()
            .all(|s| lines().any(|line| line.starts_with(s)))
    };
    let (what, remedy) = if is_usgs_dem(head.as_bytes()) {
        ("a USGS or CDED DEM", TO_GEOTIFF)
    } else if lines()
        .find(|line| !line.is_empty() && !line.starts_with('!'))
        .is_some_and(is_zmap_grid)
    {
        ("a ZMap grid", TO_GEOTIFF)
    } else if is_irap(lines()) {
        ("an Irap classic grid", TO_ESRI)
    } else if lines().next() == Some("envi") {
        ("the header of an ENVI raster", BY_DATA_FILE)
    } else {
        let (_, what, remedy) = TEXT_RASTERS.iter().find(|(starts, ..)| has_all(starts))?;
        (*what, *remedy)
    };
    Some(refusal(input, what, remedy))
}

/// Its first record has fixed columns: after 150 of them, the codes of its pattern and its system.
fn is_usgs_dem(head: &[u8]) -> bool {
    let Some(record) = head.get(..864) else {
        return false;
    };
    let field = |at: usize| record[at..at + 6].trim_ascii();
    matches!(field(150), b"1" | b"4")
        && matches!(field(156), b"0" | b"1" | b"2" | b"3" | b"-9999")
        // The number of its corners.
        && field(540) == b"4"
        && !record.contains(&b'\n')
}

fn is_zmap_grid(line: &str) -> bool {
    line.starts_with('@')
        && line
            .split(',')
            .nth(1)
            .is_some_and(|kind| kind.trim() == "grid")
}

/// It opens with -996, and its fourth line is seven zeros.
fn is_irap<'a>(mut lines: impl Iterator<Item = &'a str>) -> bool {
    lines.next().is_some_and(|line| line.starts_with("-996"))
        && lines
            .nth(2)
            .is_some_and(|line| line.split_whitespace().eq(["0"; 7]))
}

/// The error for text that is neither a table nor a raster.
pub(super) fn other_text(input: &Input, head: &str) -> Option<Error> {
    let start = head.trim_start();
    let lower = head.to_ascii_lowercase();
    let lines = || text::lines(&lower).map(|(_, line)| line.trim());
    let starts = |word: &str| lines().any(|line| line.starts_with(word));
    let (what, remedy) = if starts("<!doctype html") || starts("<html") {
        ("a web page", "download the data that it links to")
    } else if start.starts_with("<?xml") && head.contains("pds.nasa.gov/pds4") {
        ("the label of a PDS4 product", TO_GEOTIFF)
    } else if start.starts_with("<?xml") || start.starts_with("<svg") {
        ("XML, such as KML, GPX or SVG", TO_VECTOR)
    } else if start.starts_with("version https://git-lfs") {
        ("a Git LFS pointer", "fetch the data with `git lfs pull`")
    } else {
        return None;
    };
    Some(refusal(input, what, remedy))
}
