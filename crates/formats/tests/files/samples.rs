//! Builds small files byte by byte, so that no reader is tested against our own writer alone.

use std::io::Write;

use flate2::Compression;

pub const ESRI: &str = "ncols 3\nnrows 2\nxllcorner 600000\nyllcorner 100.5\ncellsize 30\n\
                        NODATA_value -9999\n0 10.5 20\n-5 -9999 1500\n";

pub const SURFER: &str = "DSAA\n3 2\n10 30\n5 6\n1 6\n1 2 3\n\n4 1.70141e+38\n6\n";

pub const BOUNDARY: &str = r#"{"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": {"name": "Étang"}, "geometry":
{"type": "Polygon", "coordinates": [[[0, 0], [4.5, 0], [0, 3], [0, 0]]]}}]}"#;

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[cfg(any(feature = "geotiff", feature = "images"))]
pub fn zlib(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn crc(bytes: &[u8]) -> u32 {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    crc.sum()
}

pub fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

pub fn doubles(values: &[f64]) -> Vec<u8> {
    values
        .iter()
        .flat_map(|value| value.to_le_bytes())
        .collect()
}

fn longs(values: &[usize]) -> Vec<u8> {
    values
        .iter()
        .flat_map(|&value| (value as u32).to_le_bytes())
        .collect()
}

pub fn npy(kind: &str, fortran: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if fortran { "True" } else { "False" };
    let header = format!("{{'descr': '{kind}', 'fortran_order': {order}, 'shape': ({shape}), }}\n");
    [
        b"\x93NUMPY\x01\0",
        &[header.len() as u8, 0][..],
        header.as_bytes(),
        data,
    ]
    .concat()
}

pub fn reals(shape: &str, values: &[f64]) -> Vec<u8> {
    npy("<f8", false, shape, &doubles(values))
}

/// An archive whose files are stored as they are.
pub fn zip(files: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let (mut bytes, mut directory) = (Vec::new(), Vec::new());
    for (name, data) in files {
        let sizes = longs(&[crc(data) as usize, data.len(), data.len(), name.len()]);
        let offset = longs(&[bytes.len()]);
        directory.extend(
            [
                b"PK\x01\x02",
                &[0; 12][..],
                &sizes,
                &[0; 10],
                &offset,
                name.as_bytes(),
            ]
            .concat(),
        );
        bytes.extend([b"PK\x03\x04", &[0; 10][..], &sizes, name.as_bytes(), data].concat());
    }
    let place = longs(&[files.len() * 0x1_0001, directory.len(), bytes.len()]);
    [
        &bytes[..],
        &directory,
        b"PK\x05\x06\0\0\0\0",
        &place,
        &[0; 2],
    ]
    .concat()
}

pub fn surfer_6() -> Vec<u8> {
    let values = [1.0, 2.0, 3.0, 4.0, 1.70141e38, 6.0].map(f32::to_le_bytes);
    [
        b"DSBB\x03\0\x02\0",
        &doubles(&[10.0, 30.0, 5.0, 6.0, 1.0, 6.0])[..],
        values.as_flattened(),
    ]
    .concat()
}

pub fn surfer_7() -> Vec<u8> {
    let grid = doubles(&[10.0, 5.0, 10.0, 1.0, 1.0, 6.0, 0.0, -1.0]);
    let data = doubles(&[1.0, 2.0, 3.0, 4.0, -1.0, 6.0]);
    [
        b"DSRB",
        &longs(&[4, 2])[..],
        b"GRID",
        &longs(&[72, 2, 3]),
        &grid,
        b"DATA",
        &longs(&[48]),
        &data,
    ]
    .concat()
}

/// A 3 x 3 tile with a void in the middle.
pub fn hgt() -> Vec<u8> {
    [1, 2, 300, 4, i16::MIN, 6, -7, 8, 9]
        .map(i16::to_be_bytes)
        .concat()
}

/// A PNG of `[bits, colour type]`, with further `chunks` and unfiltered `rows`.
#[cfg(feature = "images")]
pub fn png(size: [u32; 2], kind: [u8; 2], chunks: &[(&str, &[u8])], rows: &[&[u8]]) -> Vec<u8> {
    let header = [&size.map(u32::to_be_bytes).concat()[..], &kind, &[0; 3]].concat();
    let data = zlib(
        &rows
            .iter()
            .flat_map(|row| [&[0], *row].concat())
            .collect::<Vec<_>>(),
    );
    let mut bytes = b"\x89PNG\r\n\x1a\n".to_vec();
    for (name, body) in [
        &[("IHDR", &header[..])],
        chunks,
        &[("IDAT", &data), ("IEND", &[])],
    ]
    .concat()
    {
        let named = [name.as_bytes(), body].concat();
        bytes.extend(
            [
                &(body.len() as u32).to_be_bytes()[..],
                &named,
                &crc(&named).to_be_bytes(),
            ]
            .concat(),
        );
    }
    bytes
}

/// A classic NetCDF file: `short z(y, x)` with a scale and a fill value, and `double x(x), y(y)`.
#[cfg(feature = "netcdf")]
pub fn netcdf(columns: u32, rows: u32) -> Vec<u8> {
    let ints = |values: &[u32]| Vec::from_iter(values.iter().flat_map(|value| value.to_be_bytes()));
    let name = |text: &str| {
        let padding = vec![0; text.len().next_multiple_of(4) - text.len()];
        [&ints(&[text.len() as u32])[..], text.as_bytes(), &padding].concat()
    };
    let header = |data: u32| {
        let axis = |text, dimension, size, at| {
            [name(text), ints(&[1, dimension, 0, 0, 6, size, at])].concat()
        };
        [
            [b"CDF\x01".to_vec(), ints(&[0, 10, 2])].concat(),
            [
                name("y"),
                ints(&[rows]),
                name("x"),
                ints(&[columns, 0, 0, 11, 3]),
            ]
            .concat(),
            [axis("x", 1, 24, data), axis("y", 0, 16, data + 24)].concat(),
            [name("z"), ints(&[2, 0, 1, 12, 2])].concat(),
            [name("scale_factor"), ints(&[5, 1, 0.5_f32.to_bits()])].concat(),
            [
                name("_FillValue"),
                ints(&[3, 1, 99 << 16, 3, 12, data + 40]),
            ]
            .concat(),
        ]
        .concat()
    };
    let axes = [0.0, 1.0, 5.0, 20.0, 10.0].map(f64::to_be_bytes).concat();
    [
        header(header(0).len() as u32),
        axes,
        [2, 4, 6, 8, 99, 13].map(i16::to_be_bytes).concat(),
    ]
    .concat()
}

/// A little-endian TIFF, with its blocks before its directory.
#[cfg(feature = "geotiff")]
#[derive(Clone, Default)]
pub struct Tiff(std::collections::BTreeMap<u16, (u16, usize, Vec<u8>)>);

#[cfg(feature = "geotiff")]
impl Tiff {
    pub fn new(columns: usize, rows: usize, bits: usize) -> Self {
        Self::default()
            .tag(256, &[columns])
            .tag(257, &[rows])
            .tag(258, &[bits])
    }

    pub fn tag(mut self, tag: u16, values: &[usize]) -> Self {
        self.0.insert(tag, (4, values.len(), longs(values)));
        self
    }

    pub fn reals(mut self, tag: u16, values: &[f64]) -> Self {
        self.0.insert(tag, (12, values.len(), doubles(values)));
        self
    }

    pub fn text(mut self, tag: u16, text: &str) -> Self {
        self.0
            .insert(tag, (2, text.len() + 1, [text.as_bytes(), b"\0"].concat()));
        self
    }

    /// Pixels of 10 x 20, with the raster's (0, 0) at (1000, 5000).
    pub fn placed(self) -> Self {
        self.reals(33550, &[10.0, 20.0, 0.0])
            .reals(33922, &[0.0, 0.0, 0.0, 1000.0, 5000.0, 0.0])
    }

    pub fn blocks(self, blocks: &[impl AsRef<[u8]>]) -> Vec<u8> {
        let (mut bytes, mut offsets, mut lengths) = (b"II*\0....".to_vec(), Vec::new(), Vec::new());
        for block in blocks {
            offsets.push(bytes.len());
            lengths.push(block.as_ref().len());
            bytes.extend(block.as_ref());
        }
        let tags = if self.0.contains_key(&322) {
            [324, 325]
        } else {
            [273, 279]
        };
        let fields = self.tag(tags[0], &offsets).tag(tags[1], &lengths).0;
        let mut directory = (fields.len() as u16).to_le_bytes().to_vec();
        for (tag, (kind, count, mut value)) in fields {
            if value.len() > 4 {
                let offset = longs(&[bytes.len()]);
                bytes.extend(std::mem::replace(&mut value, offset));
            }
            value.resize(4, 0);
            directory.extend(
                [
                    &tag.to_le_bytes()[..],
                    &kind.to_le_bytes(),
                    &longs(&[count]),
                    &value,
                ]
                .concat(),
            );
        }
        let offset = longs(&[bytes.len()]);
        bytes[4..8].copy_from_slice(&offset);
        [bytes, directory, vec![0; 4]].concat()
    }
}
