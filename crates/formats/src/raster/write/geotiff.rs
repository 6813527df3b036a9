//! Writes uncompressed, little-endian GeoTIFF. The directory comes first, so that no seeking is
//! needed and a pipe will do.

use std::io::{self, Write};

use epure_iso::Samples;

use super::frame::{Frame, write_rows};
use crate::Crs;
use crate::raster::number::with_values;
use crate::raster::{Header, Raster};

const STRIP_BYTES: usize = 1 << 16;

/// A tag's type, the number of its values, and their bytes.
struct Field(u16, usize, Vec<u8>);

fn shorts(values: &[u16]) -> Field {
    Field(
        3,
        values.len(),
        values
            .iter()
            .flat_map(|value| value.to_le_bytes())
            .collect(),
    )
}

/// Unsigned numbers of `word` bytes.
fn longs(values: &[u64], word: usize) -> Field {
    let bytes = values
        .iter()
        .flat_map(|value| value.to_le_bytes().into_iter().take(word));
    Field(
        if word == 8 { 16 } else { 4 },
        values.len(),
        bytes.collect(),
    )
}

fn doubles(values: &[f64]) -> Field {
    Field(
        12,
        values.len(),
        values
            .iter()
            .flat_map(|value| value.to_le_bytes())
            .collect(),
    )
}

fn ascii(text: &str) -> Field {
    Field(2, text.len() + 1, [text.as_bytes(), b"\0"].concat())
}

pub(super) fn write(raster: &Raster, frame: &Frame, sink: &mut dyn Write) -> io::Result<()> {
    let Header { columns, rows, .. } = raster.header;
    let bytes = with_values!(&raster.samples, values => size_of_val(&values[..])) as u64;
    let word = if bytes > 4_000_000_000 { 8 } else { 4 };
    // The directory's length does not depend on where the strips start.
    let length = start(raster, frame, word, 0).len();
    sink.write_all(&start(raster, frame, word, length as u64))?;
    write_rows(rows, frame.reversed, sink, |row, bytes| {
        with_values!(&raster.samples, values => {
            let values = &values[row * columns..][..columns];
            bytes.extend(values.iter().flat_map(|value| value.to_le_bytes()));
        });
    })
}

/// All of the file before the first strip, which is at `data`.
fn start(raster: &Raster, frame: &Frame, word: usize, data: u64) -> Vec<u8> {
    let Header { columns, rows, .. } = raster.header;
    let size = with_values!(&raster.samples, values => size_of_val(&values[0]));
    let format = match raster.samples {
        Samples::U8(_) | Samples::U16(_) | Samples::U32(_) => 1,
        Samples::F32(_) | Samples::F64(_) => 3,
        _ => 2,
    };
    let strip_rows = (STRIP_BYTES / (columns * size)).clamp(1, rows);
    let bytes_of = |rows: usize| rows as u64 * (columns * size) as u64;
    let firsts = (0..rows).step_by(strip_rows);
    let offsets = Vec::from_iter(firsts.clone().map(|first| data + bytes_of(first)));
    let lengths = Vec::from_iter(firsts.map(|first| bytes_of(strip_rows.min(rows - first))));
    let mut fields = vec![
        (256, longs(&[columns as u64], 4)),
        (257, longs(&[rows as u64], 4)),
        (258, shorts(&[8 * size as u16])),
        (259, shorts(&[1])), // no compression
        (262, shorts(&[1])), // black is zero
        (273, longs(&offsets, word)),
        (277, shorts(&[1])), // one band
        (278, longs(&[strip_rows as u64], 4)),
        (279, longs(&lengths, word)),
        (339, shorts(&[format])),
    ];
    fields.extend(position(frame));
    fields.extend(system(&raster.header));
    let nodata = raster.grid().nodata().map(|value| format!("{value:?}"));
    let nodata = nodata.or_else(|| (format == 3).then(|| "nan".into()));
    fields.extend(nodata.map(|text| (42113, ascii(text.strip_suffix(".0").unwrap_or(&text)))));
    directory(&fields, word)
}

fn position(frame: &Frame) -> Vec<(u16, Field)> {
    let ([a, c], [b, d]) = (frame.column_step, frame.row_step);
    let [x, y] = [
        frame.origin[0] - (a + b) / 2.0,
        frame.origin[1] - (c + d) / 2.0,
    ];
    if frame.is_upright() {
        return vec![
            (33550, doubles(&[a, -d, 0.0])),
            (33922, doubles(&[0.0, 0.0, 0.0, x, y, 0.0])),
        ];
    }
    let matrix = [
        [a, b, 0.0, x],
        [c, d, 0.0, y],
        [0.0; 4],
        [0.0, 0.0, 0.0, 1.0],
    ];
    vec![(34264, doubles(matrix.as_flattened()))]
}

/// The GeoTIFF keys. A system without a code goes in a citation, where GDAL and ArcGIS look.
fn system(header: &Header) -> Vec<(u16, Field)> {
    let Some(crs) = header.crs() else {
        return Vec::new();
    };
    if let Some(keys) = coded(crs) {
        return vec![(34735, shorts(&keys))];
    }
    let wkt = crs.to_prj().or(crs.wkt().map(str::to_owned));
    let citation = wkt.map(|wkt| format!("ESRI PE String = {}|", wkt.replace(['|', '\0'], " ")));
    match citation.and_then(|text| Some((u16::try_from(text.len()).ok()?, text))) {
        Some((length, text)) => vec![
            (
                34735,
                shorts(&key_directory(32767, [3073, 34737, length, 0])),
            ),
            (34737, ascii(&text)),
        ],
        None => Vec::new(),
    }
}

fn coded(crs: &Crs) -> Option<Vec<u16>> {
    #[cfg(feature = "epsg")]
    if let Ok(system) = crs.system() {
        return system.to_geotiff_keys();
    }
    let is_compound = crs.wkt().is_some_and(|wkt| wkt.starts_with("COMP"));
    let code = crs.epsg().filter(|&code| code < 32767 && !is_compound)? as u16;
    let (model, key) = if crs.is_geographic() {
        (2, 2048)
    } else {
        (1, 3072)
    };
    Some(key_directory(model, [key, 0, 1, code]))
}

fn key_directory(model: u16, system: [u16; 4]) -> Vec<u16> {
    let pixel_is_area = [1025, 0, 1, 1];
    [[1, 1, 0, 3], [1024, 0, 1, model], pixel_is_area, system].concat()
}

/// The file's header, its one directory, and the values too long to lie in that.
fn directory(fields: &[(u16, Field)], word: usize) -> Vec<u8> {
    let (signature, count_size): (&[u8], _) = match word {
        8 => (b"II+\0\x08\0\0\0\x10\0\0\0\0\0\0\0", 8),
        _ => (b"II*\0\x08\0\0\0", 2),
    };
    let mut bytes = signature.to_vec();
    let push = |bytes: &mut Vec<u8>, value: usize, size: usize| {
        bytes.extend(&(value as u64).to_le_bytes()[..size])
    };
    push(&mut bytes, fields.len(), count_size);
    let end = bytes.len() + fields.len() * (4 + 2 * word) + word;
    let mut long_values = Vec::new();
    for (tag, Field(kind, count, value)) in fields {
        bytes.extend([tag.to_le_bytes(), kind.to_le_bytes()].as_flattened());
        push(&mut bytes, *count, word);
        if value.len() <= word {
            bytes.extend(value.iter().chain(&[0; 8]).take(word));
        } else {
            push(&mut bytes, end + long_values.len(), word);
            long_values.extend(value);
            long_values.resize(long_values.len().next_multiple_of(2), 0);
        }
    }
    push(&mut bytes, 0, word);
    [bytes, long_values].concat()
}

#[cfg(all(test, feature = "geotiff"))]
mod tests {
    use epure_iso::Placement;

    use super::*;
    use crate::Input;
    use crate::raster::Options;

    #[test]
    fn the_directory_of_a_bigtiff_reads_back() {
        let placement = Placement::regular([10.0, 20.0], [2.0, -2.0]);
        let raster = Raster::new(vec![1_u8, 2, 3, 4], 2, 2, placement).unwrap();
        let frame = Frame::north_first(&raster, &raster.grid()).unwrap();
        let length = start(&raster, &frame, 8, 0).len() as u64;
        let bytes = [start(&raster, &frame, 8, length), vec![1, 2, 3, 4]].concat();
        let input = Input::from_bytes("big.tif", bytes).unwrap();
        assert_eq!(Raster::read(&input, &Options::new()).unwrap(), raster);
    }
}
