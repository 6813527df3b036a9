//! Recognising a format by its content.

use super::{Format, Input};
use crate::{Error, text};

const SIGNATURES: [(&[u8], Format); 13] = [
    (b"II*\0", Format::GeoTiff),
    (b"MM\0*", Format::GeoTiff),
    (b"II+\0", Format::GeoTiff),
    (b"MM\0+", Format::GeoTiff),
    (b"\x93NUMPY", Format::Npy),
    (b"\x89PNG", Format::Png),
    (b"\xff\xd8\xff", Format::Jpeg),
    (b"CDF\x01", Format::NetCdf),
    (b"CDF\x02", Format::NetCdf),
    (b"CDF\x05", Format::NetCdf),
    (b"\x89HDF", Format::NetCdf),
    (b"DSBB", Format::Surfer),
    (b"DSRB", Format::Surfer),
];

const TO_GEOTIFF: &str = "convert it with `gdal_translate FILE out.tif`";
const TO_VECTOR: &str = "convert points with `ogr2ogr -lco GEOMETRY=AS_XYZ out.csv FILE`, \
                         and lines or polygons with `ogr2ogr out.geojson FILE`";
const TO_PNG: &str = "convert it with `magick FILE out.png`";
const TO_TABLE: &str = "save it as .xlsx or CSV";
const UNPACK: &str = "unpack it first";

/// Formats that are known but not read: where their mark lies, the mark, the name, the way out.
const FOREIGN: [(usize, &[u8], &str, &str); 27] = [
    (
        0,
        b"SQLite format 3",
        "a GeoPackage or SQLite database",
        "convert a raster with `gdal_translate FILE out.tif`, and features with `ogr2ogr`",
    ),
    (0, b"\0\0\x27\x0a", "a shapefile", TO_VECTOR),
    (0, b"fgb\x03", "FlatGeobuf", TO_VECTOR),
    (
        0,
        b"AC10",
        "an AutoCAD drawing",
        "save it as DXF, and convert that with `ogr2ogr`",
    ),
    (
        0,
        b"LASF",
        "a LAS or LAZ point cloud",
        "convert it with `pdal translate FILE out.csv`",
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

pub(super) fn recognise(input: &Input) -> Result<Format, Error> {
    let head = input.head()?;
    if head.is_empty() {
        return Err(input.invalid("the file is empty"));
    }
    if let Some((_, format)) = SIGNATURES.iter().find(|(mark, _)| head.starts_with(mark)) {
        return Ok(*format);
    }
    // The 80 free bytes of a binary STL may say anything, "solid" included.
    if is_binary_stl(&head, input.size()) {
        return Ok(Format::Stl);
    }
    if head.starts_with(b"PK\x03\x04") {
        return archive(input);
    }
    if head.starts_with(b"ply\n") || head.starts_with(b"ply\r") {
        return Ok(Format::Ply);
    }
    if is_netpbm(&head) {
        return Ok(Format::Netpbm);
    }
    let extension = input.extension();
    if extension == "hgt" && !is_mostly_digits(&head) {
        return Ok(Format::Hgt);
    }
    // A table may start with any word, so in what reads as text only a PDF's mark counts.
    let is_text = text::is_text(&head);
    let marked = |at: usize, mark: &[u8]| {
        head.get(at..).is_some_and(|rest| rest.starts_with(mark)) && (!is_text || mark == b"%PDF-")
    };
    if let Some((_, _, what, remedy)) = FOREIGN.iter().find(|(at, mark, ..)| marked(*at, mark)) {
        return Err(foreign(input, what, remedy));
    }
    let srtm_sized = [1201, 3601].map(|n| 2 * n * n).contains(&input.size());
    if srtm_sized && !is_mostly_digits(&head) {
        return Ok(Format::Hgt);
    }
    if is_text {
        return text_format(input, &text::decode(&head), &extension);
    }
    match extension.as_str() {
        "stl" => Ok(Format::Stl),
        "bmp" => Err(foreign(input, "a BMP image", TO_PNG)),
        "bil" | "bsq" | "bip" | "flt" | "adf" | "dem" | "img" | "sdat" | "rst" | "grd" => {
            Err(foreign(input, "a binary raster", TO_GEOTIFF))
        }
        _ => Err(input
            .unsupported("the content is binary, and of no known format")
            .with_remedy("convert it to GeoTIFF, NetCDF, .npy, PNG or CSV")),
    }
}

fn foreign(input: &Input, what: &str, remedy: &str) -> Error {
    input
        .unsupported(format_args!("this is {what}, which cannot be read"))
        .with_remedy(remedy)
}

fn is_mostly_digits(head: &[u8]) -> bool {
    head.iter().filter(|byte| byte.is_ascii_digit()).count() * 4 > head.len() && text::is_text(head)
}

fn is_binary_stl(head: &[u8], size: u64) -> bool {
    let count = head.get(80..).and_then(|rest| rest.first_chunk());
    count.is_some_and(|count| 84 + 50 * u64::from(u32::from_le_bytes(*count)) == size)
}

/// A survey's first point may be called P1 too, but then decimals or a P2 follow.
fn is_netpbm(head: &[u8]) -> bool {
    let [b'P', b'1'..=b'6', rest @ ..] = head else {
        return false;
    };
    let mut lines = rest.split(|&byte| byte == b'\n' || byte == b'\r');
    let first = lines.next().unwrap_or_default();
    let whole = |byte: &u8| byte.is_ascii_digit() || byte.is_ascii_whitespace();
    let comment = first.trim_ascii().starts_with(b"#");
    let plain = comment || first.iter().all(whole) && first.first().is_none_or(|b| *b <= b' ');
    let next = lines.find(|line| !line.is_empty()).unwrap_or_default();
    let next_point = next.starts_with(b"P") && next.get(1).is_some_and(u8::is_ascii_digit);
    let binary_on_one_line = rest.starts_with(b" ") && head[1] >= b'4' && !text::is_text(head);
    (plain && !next_point) || binary_on_one_line
}

/// Tells zip archives apart by the names of their files.
fn archive(input: &Input) -> Result<Format, Error> {
    let members = super::zip::members(input)?;
    let holds = |end: &str| members.iter().any(|member| member.name.ends_with(end));
    if holds("xl/workbook.xml") {
        Ok(Format::Xlsx)
    } else if holds(".npy") {
        Ok(Format::Npz)
    } else if holds("xl/workbook.bin") {
        Err(foreign(input, "a binary Excel workbook", TO_TABLE))
    } else if holds("content.xml") {
        Err(foreign(input, "an OpenDocument file", TO_TABLE))
    } else {
        Err(foreign(input, "a zip archive of several files", UNPACK))
    }
}

fn text_format(input: &Input, head: &str, extension: &str) -> Result<Format, Error> {
    let start = head.trim_start_matches(|c: char| c.is_whitespace() || c == '\x1e');
    let lines = || text::lines(head).map(|(_, line)| line.trim());
    let starts = |word: &str| {
        let opening = |line: &str| line.get(..word.len()).map(|s| s.eq_ignore_ascii_case(word));
        lines().any(|line| opening(line.trim_start_matches('"')) == Some(true))
    };
    if start.starts_with("DSAA") {
        Ok(Format::Surfer)
    } else if starts("ncols") && (head.to_ascii_lowercase().contains("nrows") || extension == "asc")
    {
        Ok(Format::EsriAscii)
    } else if start.starts_with('{') || (start.starts_with(['[', '/']) && head.contains("\"type\""))
    {
        Ok(Format::GeoJson)
    } else if lines().next() == Some("ply") {
        Ok(Format::Ply)
    } else if starts("solid") && (starts("facet") || extension == "stl") {
        Ok(Format::Stl)
    } else if is_obj(head, extension) {
        Ok(Format::Obj)
    } else if start.starts_with("<VRTDataset") {
        Err(foreign(input, "a GDAL virtual raster", TO_GEOTIFF))
    } else if starts("north:") && starts("south:") && starts("east:") {
        Err(foreign(input, "a GRASS ASCII grid", TO_GEOTIFF))
    } else if lines().next() == Some("ENVI") {
        Err(foreign(input, "the header of an ENVI raster", TO_GEOTIFF))
    } else if starts("<!doctype html") || starts("<html") {
        Err(foreign(
            input,
            "a web page",
            "download the data that it links to",
        ))
    } else if start.starts_with("<?xml") || start.starts_with("<svg") {
        Err(foreign(input, "XML, such as KML, GPX or SVG", TO_VECTOR))
    } else if start.starts_with("version https://git-lfs") {
        Err(foreign(
            input,
            "a Git LFS pointer",
            "fetch the data with `git lfs pull`",
        ))
    } else if lines().take(4).any(|line| line == "SECTION") {
        Err(foreign(input, "a DXF drawing", TO_VECTOR))
    } else {
        Ok(Format::Text)
    }
}

/// An OBJ file may open with any number of comments, so its extension counts too.
fn is_obj(head: &str, extension: &str) -> bool {
    let lines = || text::lines(head).map(|(_, line)| line.trim());
    match (lines().filter(is_obj_vertex).count(), extension) {
        (3.., _) | (1.., "obj") => true,
        (_, "obj") => !lines().any(|line| line.starts_with(char::is_numeric)),
        _ => false,
    }
}

fn is_obj_vertex(line: &&str) -> bool {
    let mut words = line.split_whitespace();
    words.next() == Some("v") && words.filter(|word| text::number(word).is_some()).count() >= 3
}
