//! Telling formats apart by content.

use epure_formats::{ErrorKind, Format, Input};

use crate::samples::{self, ESRI, zip};
use crate::support::*;

fn format(name: &str, bytes: impl AsRef<[u8]>) -> Format {
    Input::from_bytes(name, bytes.as_ref()).unwrap().format()
}

#[test]
fn content_outweighs_the_extension() {
    assert_eq!(format("a.csv", ESRI), Format::EsriAscii);
    assert_eq!(format("a.asc", "1 2 3\n4 5 6\n"), Format::Text);
    assert_eq!(format("a.grd", b"CDF\x01\0\0\0\0"), Format::NetCdf);
    assert_eq!(format("a.tif", b"\x89PNG\r\n"), Format::Png);
    assert_eq!(format("a.txt", samples::BOUNDARY), Format::GeoJson);
    assert_eq!(format("a.txt", "v 0 0 0\nv 1 0 0\nv 0 1 0\n"), Format::Obj);
    assert_eq!(
        format(
            "a.bin",
            [&b"solid"[..], &[0; 75], &[1, 0, 0, 0], &[0; 50]].concat()
        ),
        Format::Stl
    );
    assert_eq!(
        format("a.zip", zip(&[("xl/workbook.xml", vec![]), ("b", vec![])])),
        Format::Xlsx
    );
}

#[test]
fn a_table_is_not_taken_for_what_its_first_word_resembles() {
    for text in [
        "P1 100 200 30\nP2 110 200 31\n",
        "P5,100.5,200,30\n",
        "P1 100.5 200.1 3.2\n",
        "north: 12 stations\nx,y,z\n",
        "GRIB station list\n1,2,3\n",
        "AC101,5,6,7\n",
        "LASF1 5 6 7\n",
        "PAR1,5,6,7\n",
        "MATLAB export\n1 2 3\n",
        "solid,liquid,gas\n1,2,3\n",
    ] {
        assert_eq!(format("a.txt", text), Format::Text, "{text}");
    }
}

#[test]
fn a_foreign_format_is_named_with_a_way_to_convert_it() {
    for (bytes, parts) in [
        (&b"LASF\0\0\0\0"[..], ["LAS", "pdal translate"]),
        (b"\0\0\x27\x0a\0\0", ["shapefile", "ogr2ogr"]),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\0", [".xls", ".xlsx or CSV"]),
        (b"EHFA_HEADER_TAG\0", ["Erdas", "gdal_translate"]),
        (
            b"<VRTDataset rasterXSize=\"2\">",
            ["virtual", "gdal_translate"],
        ),
        (
            b"north: 4\nsouth: 0\neast: 4\n",
            ["GRASS", "gdal_translate"],
        ),
        (b"<!DOCTYPE html>\n<html>", ["web page", "download"]),
        (
            b"version https://git-lfs.github.com/spec/v1\n",
            ["LFS", "git lfs pull"],
        ),
        (b"\x01\x02\0\x03\0\0\0\x04\x7f\0\0", ["binary", "convert"]),
    ] {
        let error = refusal("a.tif", bytes);
        assert_eq!(error.kind(), ErrorKind::Unsupported);
        assert_says(error, &parts);
    }
}

#[test]
fn any_stream_can_be_freed_of_gzip() {
    for text in ["", "PU", "IN;PD1,1;"] {
        for bytes in [text.into(), samples::gzip(text.as_bytes())] {
            let stream = epure_formats::unpacked(&bytes[..]).unwrap();
            assert_eq!(std::io::read_to_string(stream).unwrap(), text);
        }
    }
}

#[test]
fn an_absent_or_empty_file_says_so() {
    let folder = tempfile::tempdir().unwrap();
    let error = Input::open(folder.path().join("absent.tif")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Io(std::io::ErrorKind::NotFound));
    assert_says(error, &["absent.tif", "check the name"]);
    assert_says(refusal("a.tif", ""), &["a.tif: the file is empty"]);
}

#[test]
fn no_control_character_reaches_a_message() {
    let message = refusal("a\x1b[2J\n.asc", ESRI.replace("1500", "x\u{9b}y")).to_string();
    assert!(!message.contains(char::is_control), "{message:?}");
}

#[test]
fn a_foreign_raster_in_text_is_not_taken_for_a_table() {
    let usgs = format!(
        "{:150}{:>6}{:>6}{:378}{:>6}{:478}",
        "a.dem", 1, 1, "", 4, ""
    );
    for (text, name) in [
        (&*usgs, "USGS"),
        ("!\n@GRID FILE, GRID, 4\n20, -9999, , 7, 1\n", "ZMap"),
        ("#POINTS\n2\n#ROWS\n2\n#GRID\n1 2\n3 4\n", "GXF"),
        (
            "-996 2 1 1\n0 1 0 1\n2 0 0 0\n0 0 0 0 0 0 0\n1 2 3 4\n",
            "Irap",
        ),
        ("BYTEORDER I\nNROWS 2\nNCOLS 2\nNBITS 16\n", "ESRI binary"),
        ("netcdf a {\ndimensions:\nvariables:\n}", "ncgen"),
    ] {
        let error = refusal("a.dat", text);
        assert_eq!(error.kind(), ErrorKind::Unsupported);
        assert_says(error, &[name]);
    }
}
