//! TIFF that is packed with LERC. The conformance suite has files that GDAL packs.

use epure_formats::raster::Options;
use lerc::bitmask::BitMask;
use lerc::{DataType, Image, Precision, SampleData};

use crate::samples::{Tiff, zlib};
use crate::support::*;

/// 2 x 2 pixels, of which the second may be masked.
fn blob(data_type: DataType, data: SampleData, depth: u32, is_masked: bool) -> Vec<u8> {
    let mut mask = BitMask::all_valid(4);
    if is_masked {
        mask.set_invalid(1);
    }
    let image = Image {
        width: 2,
        height: 2,
        depth,
        bands: 1,
        data_type,
        valid_masks: vec![mask],
        data,
        no_data_value: None,
    };
    lerc::encode(&image, Precision::Lossless).unwrap()
}

fn tiff(bits: usize, kind: usize) -> Tiff {
    Tiff::new(2, 2, bits)
        .placed()
        .tag(259, &[34887])
        .tag(339, &[kind])
}

fn heights() -> Vec<u8> {
    blob(
        DataType::Float,
        SampleData::F32(vec![1.5, 0.0, -3.0, 4.0]),
        1,
        true,
    )
}

#[test]
fn masked_samples_are_missing_however_the_block_is_wrapped() {
    for (wrapping, block) in [(0, heights()), (1, zlib(&heights()))] {
        let bytes = tiff(32, 3).tag(50674, &[4, wrapping]).blocks(&[block]);
        assert_eq!(values(&read("a.tif", bytes)), [1.5, GAP, -3.0, 4.0]);
    }
    let block = blob(DataType::Short, SampleData::I16(vec![1, 2, -3, 4]), 1, true);
    let bytes = tiff(16, 2).text(42113, "-99").blocks(&[block]);
    assert_eq!(values(&read("a.tif", bytes)), [1.0, GAP, -3.0, 4.0]);
}

#[test]
fn a_band_is_taken_from_pixels_of_several() {
    let block = blob(
        DataType::UShort,
        SampleData::U16((1..=8).collect()),
        2,
        false,
    );
    let bytes = tiff(16, 1).tag(277, &[2]).blocks(&[block]);
    let second = try_read("a.tif", bytes, &Options::new().with_band(1));
    assert_eq!(values(&second.unwrap()), [2.0, 4.0, 6.0, 8.0]);
}

#[test]
fn a_block_that_is_spoiled_cut_short_or_of_another_shape_is_an_error() {
    let block = heights();
    for at in 1..block.len() {
        let mut spoiled = block.clone();
        spoiled[at] ^= 0x55;
        for block in [&spoiled[..], &block[..at]] {
            assert_says(
                refusal("a.tif", tiff(32, 3).blocks(&[block])),
                &["a.tif", "damaged"],
            );
        }
    }
    for other in [
        tiff(32, 2),
        tiff(32, 3).tag(256, &[3]),
        tiff(32, 3).tag(257, &[3]),
    ] {
        assert_says(refusal("a.tif", other.blocks(&[&block])), &["damaged"]);
    }
}
