//! Recognising a format by its content.

use super::foreign::{self, TO_TABLE, UNPACK, refusal};
use super::{Format, Input};
use crate::{Error, text};

const SIGNATURES: [(&[u8], Format); 16] = [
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
    (b"\0\0\x27\x0a", Format::Shapefile),
    (b"SQLite format 3\0", Format::GeoPackage),
    (b"fgb\x03fgb", Format::FlatGeobuf),
];

pub(super) fn recognise(input: &Input) -> Result<Format, Error> {
    let head = input.head()?;
    if head.is_empty() {
        return Err(input.invalid("the file is empty"));
    }
    if is_half_of_scan(input) {
        return Ok(Format::Nifti);
    }
    if let Some((_, format)) = SIGNATURES.iter().find(|(mark, _)| head.starts_with(mark)) {
        return Ok(*format);
    }
    // A table's first point may be called LASF too, but no version follows that.
    if head.starts_with(b"LASF") && matches!(head.get(24..), Some([1, 0..=5, ..])) {
        return Ok(Format::Las);
    }
    if is_nifti(&head) {
        return Ok(Format::Nifti);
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
    let is_text = text::is_text(&head);
    if let Some(error) = foreign::marked(input, &head, is_text) {
        return Err(error);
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
        _ => Err(foreign::binary(input, &extension)),
    }
}

fn is_mostly_digits(head: &[u8]) -> bool {
    head.iter().filter(|byte| byte.is_ascii_digit()).count() * 4 > head.len() && text::is_text(head)
}

/// Whether this is the header or the samples of a NIfTI or Analyze pair. Samples have no mark.
fn is_half_of_scan(input: &Input) -> bool {
    let is_header = |input: &Input| {
        let lengths = [348_u32, 540].map(|it| [it.to_le_bytes(), it.to_be_bytes()]);
        let head = input.head().unwrap_or_default();
        lengths.as_flattened().iter().any(|it| head.starts_with(it))
    };
    match input.extension().as_str() {
        "hdr" => is_header(input),
        "img" => matches!(input.partner("hdr"), Ok(Some(header)) if is_header(&header)),
        _ => false,
    }
}

/// Each version starts with the length of its header, in either byte order.
fn is_nifti(head: &[u8]) -> bool {
    [(348_u32, 344), (540, 4)]
        .into_iter()
        .any(|(length, mark)| {
            (head.starts_with(&length.to_le_bytes()) || head.starts_with(&length.to_be_bytes()))
                && matches!(
                    head.get(mark..),
                    Some([b'n', b'+' | b'i', b'1' | b'2', 0, ..])
                )
        })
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
    } else if members.iter().any(|it| it.stem("shp").is_some()) {
        Ok(Format::Shapefile)
    } else if holds("xl/workbook.bin") {
        Err(refusal(input, "a binary Excel workbook", TO_TABLE))
    } else if holds("content.xml") {
        Err(refusal(input, "an OpenDocument file", TO_TABLE))
    } else {
        Err(refusal(input, "a zip archive of several files", UNPACK))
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
    } else if is_landxml(start) {
        Ok(Format::LandXml)
    } else if is_dxf(head) {
        Ok(Format::Dxf)
    } else if is_vrt(start) && input.path().is_some_and(|path| path.is_file()) {
        Ok(Format::Vrt)
    } else if let Some(error) = foreign::text_raster(input, head) {
        Err(error)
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
    } else {
        foreign::other_text(input, head).map_or(Ok(Format::Text), Err)
    }
}

/// Its root may have the prefix of any namespace.
fn is_landxml(start: &str) -> bool {
    let is_root = |tag: &str| {
        let name = tag.split(|c: char| c.is_whitespace() || c == '>').next();
        name.and_then(|it| it.trim_end_matches('/').rsplit(':').next()) == Some("LandXML")
    };
    start.starts_with('<') && start.split('<').any(is_root)
}

/// A drawing opens with a section, perhaps after comments.
fn is_dxf(head: &str) -> bool {
    let mut lines = text::lines(head.trim_start()).map(|(_, line)| line.trim());
    let mut groups = std::iter::from_fn(|| lines.next().zip(lines.next()));
    groups.find(|&(code, _)| code != "999") == Some(("0", "SECTION"))
}

/// Its root may follow a declaration and comments.
pub(super) fn is_vrt(head: &str) -> bool {
    let mut tags = head.trim_start().split('<').skip(1);
    let root = tags.find(|tag| !tag.starts_with(['?', '!']));
    head.trim_start().starts_with('<') && root.is_some_and(|tag| tag.starts_with("VRTDataset"))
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
