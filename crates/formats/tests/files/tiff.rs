//! TIFF and GeoTIFF.

use epure_formats::note::Mention;
use epure_formats::raster::{Options, Pixels, Raster};
use epure_formats::{Crs, ErrorKind, Input};
use proptest::prelude::*;

use crate::remedy::assert_offers;
use crate::samples::{Tiff, zlib};
use crate::support::*;

fn keys(pairs: &[[usize; 2]]) -> Vec<usize> {
    let entries = pairs.iter().flat_map(|&[key, value]| [key, 0, 1, value]);
    [1, 1, 0, pairs.len()].into_iter().chain(entries).collect()
}

fn four(tiff: Tiff) -> Raster {
    read("a.tif", tiff.blocks(&[[1, 2, 3, 4]]))
}

#[test]
fn samples_sit_at_pixel_centres_or_at_the_tie_point() {
    let tiff = Tiff::new(2, 2, 8).placed();
    let area = four(tiff.clone().tag(34735, &keys(&[[1024, 1], [3072, 32618]])));
    assert_eq!(ends(&area), [[1005.0, 4990.0], [1015.0, 4970.0]]);
    assert_eq!(area.header().crs(), Some(&Crs::from_epsg(32618)));
    let point = four(tiff.tag(34735, &keys(&[[1024, 2], [1025, 2], [2048, 4326]])));
    assert_eq!(ends(&point), [[1000.0, 5000.0], [1010.0, 4980.0]]);
    assert!(point.header().is_geographic() && !point.header().is_y_down());
}

#[test]
fn a_matrix_rotates_the_grid() {
    let matrix = [
        [3.0, 4.0, 0.0, 100.0],
        [4.0, -3.0, 0.0, 200.0],
        [0.0; 4],
        [0.0, 0.0, 0.0, 1.0],
    ];
    let raster = four(Tiff::new(2, 2, 8).reals(34264, matrix.as_flattened()));
    assert_eq!(ends(&raster), [[103.5, 200.5], [110.5, 201.5]]);
}

#[test]
fn a_plain_tiff_is_an_image() {
    let raster = four(Tiff::new(2, 2, 8));
    assert_eq!(ends(&raster), [[0.0, 0.0], [1.0, 1.0]]);
    assert!(raster.header().is_y_down());
}

#[test]
fn a_system_defined_by_its_parts_is_named_or_warned_of() {
    let with = |projection| {
        four(Tiff::new(2, 2, 8).placed().tag(
            34735,
            &keys(&[[1024, 1], [2048, 4269], [3072, 32767], [3074, projection]]),
        ))
    };
    assert_eq!(with(16017).header().crs().unwrap().epsg(), Some(26917));
    let unnamed = with(32767);
    assert_says(&unnamed.header().warnings()[0], &["no EPSG code"]);
    assert_offers(
        unnamed.header().notes()[0].remedy(),
        &[Mention::Option("crs")],
    );
}

#[test]
fn keys_give_a_system_without_a_code_and_may_overrule_a_unit() {
    let system = |tiff: Tiff| four(tiff).header().crs().unwrap().system().unwrap();
    let tiff = || Tiff::new(2, 2, 8).placed();
    let feet = keys(&[[1024, 1], [3072, 32617], [3076, 9003]]);
    let expected = "+proj=utm +zone=17 +datum=WGS84 +units=us-ft";
    assert_eq!(system(tiff().tag(34735, &feet)), expected.parse().unwrap());

    let mut own = keys(&[[1024, 1], [2050, 6326], [3072, 32767], [3075, 10]]);
    own[3] += 2;
    own.extend([3088, 34736, 1, 1, 3089, 34736, 1, 0]);
    let tiff = tiff().tag(34735, &own).reals(34736, &[47.0, 12.0]);
    assert_eq!(
        system(tiff),
        "+proj=laea +lat_0=47 +lon_0=12".parse().unwrap()
    );
}

#[test]
fn a_code_that_cannot_be_transformed_is_kept_unless_its_unit_is_overruled() {
    let with = |unit| {
        four(
            Tiff::new(2, 2, 8)
                .placed()
                .tag(34735, &keys(&[[1024, 1], [3072, 27200], [3076, unit]])),
        )
    };
    assert_eq!(with(9001).header().crs().unwrap().epsg(), Some(27200));
    assert_says(
        &with(9002).header().warnings()[0],
        &["New Zealand Map Grid"],
    );
}

#[test]
fn every_compression_unpacks() {
    let zstd = [0x28, 0xb5, 0x2f, 0xfd, 0x20, 4, 0x21, 0, 0, 7, 7, 7, 9];
    let packbits = [0xfe, 7, 0x80, 0, 9];
    let deflate = zlib(&[7, 7, 7, 9]);
    let lzw = [0x80, 0x01, 0xe0, 0x40, 0x98, 0x08];
    for (code, block) in [
        (5, &lzw[..]),
        (8, &deflate),
        (32773, &packbits),
        (50000, &zstd),
    ] {
        let raster = read(
            "a.tif",
            Tiff::new(2, 2, 8).tag(259, &[code]).blocks(&[block]),
        );
        assert_eq!(values(&raster), [7.0, 7.0, 7.0, 9.0], "compression {code}");
    }
    let error = refusal(
        "a.tif",
        Tiff::new(2, 2, 8).tag(259, &[34887]).blocks(&[lzw]),
    );
    assert_eq!(error.kind(), ErrorKind::Unsupported);
    assert_says(error, &["LERC", "gdal_translate"]);
}

#[test]
fn a_scan_in_fax_coding_unpacks_in_either_bit_order() {
    // A change of colour one pixel before the edge, then the same row again, then the end mark.
    let block = [0b0101_1100, 0b0000_0000, 0b0100_0000, 0b0000_0100];
    for (order, block) in [(1, block), (2, block.map(u8::reverse_bits))] {
        let tiff = Tiff::new(3, 2, 1)
            .tag(259, &[4])
            .tag(262, &[0])
            .tag(266, &[order]);
        assert_eq!(
            values(&read("a.tif", tiff.blocks(&[block]))),
            [0.0, 0.0, 1.0, 0.0, 0.0, 1.0]
        );
    }
}

#[test]
fn a_wrong_checksum_is_noticed() {
    let mut block = zlib(&[1, 2, 3, 4]);
    *block.last_mut().unwrap() ^= 1;
    let error = refusal("a.tif", Tiff::new(2, 2, 8).tag(259, &[8]).blocks(&[block]));
    assert_says(error, &["a.tif, byte 8", "damaged"]);
}

#[test]
fn both_predictors_are_undone() {
    let deflated = |bits, format, predictor| {
        Tiff::new(2, 1, bits)
            .tag(259, &[8])
            .tag(339, &[format])
            .tag(317, &[predictor])
    };
    let integers = deflated(16, 2, 2).blocks(&[zlib(&[300, -301].map(i16::to_le_bytes).concat())]);
    assert_eq!(values(&read("a.tif", integers)), [300.0, -1.0]);
    // 1.0 and 2.0 are 3f800000 and 40000000; by significance, 3f 40 80 00 00 00 00 00.
    let floats = deflated(32, 3, 3).blocks(&[zlib(&[0x3f, 0x01, 0x40, 0x80, 0, 0, 0, 0])]);
    assert_eq!(values(&read("a.tif", floats)), [1.0, 2.0]);
}

#[test]
fn a_sparse_block_is_nodata_and_scale_and_offset_apply() {
    let items = r#"<GDALMetadata><Item name="OFFSET" sample="0" role="offset">100</Item>
        <Item name="SCALE" sample="0" role="scale">0.5</Item>
        <Item name="UNITTYPE" sample="0" role="unittype">ft</Item></GDALMetadata>"#;
    let tiff = Tiff::new(2, 2, 8)
        .tag(278, &[1])
        .text(42113, "255")
        .text(42112, items);
    let raster = read("a.tif", tiff.blocks(&[&[][..], &[3, 255]]));
    assert_eq!(values(&raster), [GAP, GAP, 101.5, GAP]);
    assert_eq!(raster.header().units()[2], Some("ft"));
}

#[test]
fn the_palette_of_a_map_only_colours_its_classes() {
    let map = Tiff::new(2, 1, 1)
        .tag(262, &[3])
        .tag(320, &[0xffff, 0, 0, 0, 0, 0xffff]);
    let seen = |tiff: Tiff, pixels| {
        values(
            &try_read(
                "a.tif",
                tiff.blocks(&[[0x40]]),
                &Options::new().with_pixels(pixels),
            )
            .unwrap(),
        )
    };
    assert_eq!(seen(map.clone().placed(), Pixels::Brightness), [0.0, 1.0]);
    assert_eq!(
        seen(map.clone().placed(), Pixels::Colors),
        [f64::from(0xff_0000), 255.0]
    );
    let classes = read("a.tif", map.clone().placed().blocks(&[[0x40]]));
    assert_eq!(classes.header().class_color(1.0), Some([0, 0, 255]));
    assert_eq!(seen(map, Pixels::Brightness), [76.0, 29.0]);
}

#[test]
fn alpha_marks_where_a_warped_grid_has_no_data() {
    let tiff = Tiff::new(2, 1, 16).placed().tag(277, &[2]).tag(338, &[2]);
    let bytes = tiff.blocks(&[[700, 255, 0, 0].map(u16::to_le_bytes).concat()]);
    assert_eq!(values(&read("a.tif", bytes)), [700.0, GAP]);
}

#[test]
fn one_huge_strip_and_tiles_both_stream() {
    let data = Vec::from_iter((0..1000 * 1100).map(|index| (index % 251) as u8));
    assert_streams(
        "a.tif",
        &Tiff::new(1000, 1100, 8)
            .tag(259, &[8])
            .blocks(&[zlib(&data)]),
    );
    let tiles = Tiff::new(1000, 1100, 8).tag(322, &[512]).tag(323, &[96]);
    assert_streams(
        "a.tif",
        &tiles.blocks(&Vec::from_iter((0..24).map(|at| &data[at..][..512 * 96]))),
    );
}

fn sample(column: usize, row: usize, channel: usize) -> u16 {
    (column + 16 * row + 256 * channel) as u16
}

/// A TIFF of [`sample`]s, in tiles of a `width` or else in strips.
fn laid_out(
    [columns, rows, channels]: [usize; 3],
    width: Option<usize>,
    height: usize,
    planar: bool,
) -> Vec<u8> {
    let (step, across) = (if planar { 1 } else { channels }, width.unwrap_or(columns));
    let block = |left: usize, top: usize, first: usize| {
        let bottom = width.map_or(rows.min(top + height), |_| top + height);
        let pixels = (top..bottom).flat_map(|row| (left..left + across).map(move |c| (c, row)));
        let samples = pixels.flat_map(|(c, r)| (first..first + step).map(move |k| sample(c, r, k)));
        Vec::from_iter(samples.flat_map(u16::to_le_bytes))
    };
    let mut blocks = Vec::new();
    for first in (0..channels).step_by(step) {
        for top in (0..rows).step_by(height) {
            blocks.extend(
                (0..columns)
                    .step_by(across)
                    .map(|left| block(left, top, first)),
            );
        }
    }
    let tiff = Tiff::new(columns, rows, 16)
        .tag(277, &[channels])
        .tag(284, &[1 + usize::from(planar)]);
    match width {
        Some(width) => tiff.tag(322, &[width]).tag(323, &[height]).blocks(&blocks),
        None => tiff.tag(278, &[height]).blocks(&blocks),
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_layout_of_blocks_gives_the_same_band(
        size in [1..9_usize, 1..9_usize, 1..4_usize],
        width in prop::option::of(1..6_usize),
        (height, band, planar) in (1..6_usize, 0..3_usize, any::<bool>()),
    ) {
        let ([columns, rows, _], band) = (size, band % size[2]);
        let bytes = laid_out(size, width, height, planar);
        let raster = try_read("a.tif", bytes, &Options::new().with_band(band)).unwrap();
        let expected = (0..columns * rows).map(|at| sample(at % columns, at / columns, band));
        prop_assert_eq!(values(&raster), Vec::from_iter(expected.map(f64::from)));
    }
}

/// A file of 2 x 3 bytes in strips of one row, followed by a mask of bits in one strip.
fn with_inner_mask(tiff: Tiff) -> Vec<u8> {
    let mut bytes = tiff.tag(278, &[1]).blocks(&[[1, 2], [3, 4], [5, 6]]);
    let (link, strip) = (bytes.len() - 4, bytes.len() as u32);
    bytes[link..].copy_from_slice(&(strip + 3).to_le_bytes());
    bytes.extend([0b1000_0000, 0b1100_0000, 0b0100_0000]);
    let tags = [
        (254, 4),
        (256, 2),
        (257, 3),
        (262, 4),
        (273, strip),
        (279, 3),
    ];
    bytes.extend([tags.len() as u8, 0]);
    for (tag, value) in tags {
        bytes.extend([tag | 4 << 16, 1, value].map(u32::to_le_bytes).concat());
    }
    bytes.extend([0; 4]);
    bytes
}

#[test]
fn masked_pixels_are_missing() {
    let tiff = Tiff::new(2, 3, 8).placed();
    let raster = read("a.tif", with_inner_mask(tiff.clone()));
    assert_eq!(values(&raster), [1.0, GAP, 3.0, 4.0, GAP, 6.0]);
    let raster = read("a.tif", with_inner_mask(tiff.text(42113, "4")));
    assert_eq!(values(&raster), [1.0, GAP, 3.0, GAP, GAP, 6.0]);
}

/// Reads the first of these files, with the others beside it.
fn read_among(files: &[(&str, &[u8])]) -> Result<Raster, epure_formats::Error> {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    Raster::read(
        &Input::open(folder.path().join(files[0].0))?,
        &Options::new(),
    )
}

#[test]
fn a_mask_may_lie_beside_the_file() {
    let image = Tiff::new(2, 2, 8).blocks(&[[1, 2, 3, 4]]);
    let masked = |columns, rows| {
        let mask = Tiff::new(columns, rows, 8).blocks(&[[255, 0, 255, 255]]);
        read_among(&[("a.tif", &image), ("a.tif.msk", &mask)])
    };
    assert_eq!(values(&masked(2, 2).unwrap()), [1.0, GAP, 3.0, 4.0]);
    assert_says(masked(4, 1).unwrap_err(), &["a.tif.msk", "size"]);
}

#[test]
fn a_scale_may_lie_beside_the_file() {
    let xml = br#"<PAMDataset><PAMRasterBand band="1"><NoDataValue>2</NoDataValue>
        <Offset>5</Offset><Scale>0.5</Scale></PAMRasterBand></PAMDataset>"#;
    let files = [
        ("a.tif", Tiff::new(2, 2, 8).blocks(&[[1, 2, 3, 4]])),
        ("a.pgm", b"P2 2 2 255 1 2 3 4 ".to_vec()),
    ];
    for (name, bytes) in files {
        let raster = read_among(&[(name, &bytes), (&format!("{name}.aux.xml"), xml)]);
        assert_eq!(values(&raster.unwrap()), [5.5, GAP, 6.5, 7.0]);
    }
}

#[test]
fn a_position_that_is_overridden_is_warned_of() {
    let image = Tiff::new(2, 2, 8).placed().blocks(&[[1, 2, 3, 4]]);
    let warnings = |x: u32| {
        let xml = format!("<GeoTransform>{x}, 10, 0, 5000, 0, -20</GeoTransform>");
        let raster = read_among(&[("a.tif", &image), ("a.tif.aux.xml", xml.as_bytes())]);
        raster.unwrap().header().warnings().concat()
    };
    assert_eq!(warnings(1000), "");
    assert_says(warnings(7), &[".aux.xml", "overrides"]);
}

#[test]
fn complex_numbers_get_a_conversion_that_helps() {
    let file = Tiff::new(1, 1, 64).tag(339, &[6]).blocks(&[[0; 8]]);
    assert_says(refusal("a.tif", file), &["complex", "AMPLITUDE"]);
}
