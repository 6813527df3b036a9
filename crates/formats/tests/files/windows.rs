//! Reading only some columns and rows.

use epure_formats::Input;
use epure_formats::raster::{Options, Pixels, Raster, Rows};
use proptest::prelude::*;

use crate::mosaics::{esri, streamed};
use crate::samples::{Tiff, reals, zlib};
use crate::support::*;

const SIZE: [usize; 2] = [21, 13];

/// Blocks of this size, whose pixels have two channels: the first counts, but for a multiple of 256.
fn blocks([columns, rows]: [usize; 2]) -> Vec<Vec<u8>> {
    let across = SIZE[0].div_ceil(columns);
    let block = |index: usize| {
        let [left, top] = [index % across * columns, index / across * rows];
        let pixel = |at: usize| {
            [
                ((top + at / columns) * SIZE[0] + left + at % columns) as u8,
                7,
            ]
        };
        (0..columns * rows).flat_map(pixel).collect()
    };
    (0..across * SIZE[1].div_ceil(rows)).map(block).collect()
}

fn files() -> Vec<Vec<u8>> {
    let tiff = Tiff::new(SIZE[0], SIZE[1], 8).tag(277, &[2]);
    // A cell size that no sum of binary fractions meets.
    let placed = tiff.clone().placed().reals(33550, &[0.1, 0.3, 0.0]);
    let (strips, tiles) = (
        placed.clone().tag(278, &[5]),
        placed.tag(322, &[8]).tag(323, &[4]),
    );
    let packed = |size| Vec::from_iter(blocks(size).iter().map(|it| zlib(it)));
    let scale = r#"<Item name="SCALE" sample="0" role="scale">0.5</Item>"#;
    let counts = Vec::from_iter((0..SIZE[0] * SIZE[1]).map(|it| it as f64));
    let row = |row: &[f64]| Vec::from_iter(row.iter().map(f64::to_string)).join(" ");
    let text = Vec::from_iter(counts.chunks(SIZE[0]).map(row)).join("\n");
    vec![
        tiff.blocks(&blocks(SIZE)),
        strips.clone().blocks(&blocks([SIZE[0], 5])),
        strips.tag(259, &[8]).blocks(&packed([SIZE[0], 5])),
        tiles.clone().text(42112, scale).blocks(&blocks([8, 4])),
        tiles.tag(259, &[8]).blocks(&packed([8, 4])),
        reals("13, 21", &counts),
        esri([3.0, 4.0, 0.1], &text).into(),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, ..seeded() })]

    #[test]
    fn a_window_has_the_samples_and_the_positions_of_the_whole(
        ends in proptest::collection::btree_set(0..=SIZE[0], 4),
        has_gap: bool,
        (top, height) in (0..SIZE[1] - 1, 2..SIZE[1]),
    ) {
        let ends = Vec::from_iter(ends);
        let is_kept = |it: &usize| !has_gap || !(ends[1]..ends[2]).contains(it);
        let columns = Vec::from_iter((ends[0]..ends[3]).filter(is_kept));
        let rows = top..SIZE[1].min(top + height);
        for bytes in files() {
            let input = Input::from_bytes("a", bytes).unwrap();
            let open = || Rows::open(&input, &Options::new()).unwrap();
            let cropped = || open().cropped(columns.clone(), rows.clone()).unwrap();
            let (whole, part) = (open().into_raster().unwrap(), cropped().into_raster().unwrap());
            let sample = |it: &Raster, i, j| (it.grid().value(i, j), it.grid().position(i, j));
            for (j, row) in rows.clone().enumerate() {
                for (i, &column) in columns.iter().enumerate() {
                    prop_assert_eq!(sample(&part, i, j), sample(&whole, column, row));
                }
            }
            prop_assert_eq!(streamed(cropped()), values(&part));
            prop_assert_eq!(part.header().uncropped(), whole.header());
        }
    }
}

#[test]
fn tiles_outside_the_window_are_not_unpacked() {
    let mut tiles = Vec::from_iter(blocks([8, 4]).iter().map(|it| zlib(it)));
    for (_, tile) in tiles.iter_mut().enumerate().filter(|it| it.0 != 4) {
        tile.fill(0xff);
    }
    let tiff = Tiff::new(SIZE[0], SIZE[1], 8).tag(277, &[2]).tag(259, &[8]);
    let input = Input::from_bytes("a.tif", tiff.tag(322, &[8]).tag(323, &[4]).blocks(&tiles));
    let open = || Rows::open(input.as_ref().unwrap(), &Options::new()).unwrap();
    assert!(open().into_raster().is_err());
    assert_eq!(
        streamed(open().cropped(8..10, 5..6).unwrap()),
        [113.0, 114.0]
    );
    assert!(open().cropped(20..22, 0..2).is_err() && open().cropped([3, 2], 0..2).is_err());
}

#[test]
fn a_window_on_a_large_picture_has_its_colours_whole_or_streamed() {
    let (columns, rows) = (2100, 2000);
    let pixel = |at: usize| [at as u8, (at / columns) as u8, 9, (at % 7 * 40) as u8];
    let row = |row: usize| Vec::from_iter((row * columns..(row + 1) * columns).flat_map(pixel));
    // Only the rows that are looked at need be there.
    let strips = (0..rows).map(|it| {
        if (990..1010).contains(&it) {
            row(it)
        } else {
            Vec::new()
        }
    });
    let tiff = Tiff::new(columns, rows, 8)
        .tag(262, &[2])
        .tag(277, &[4])
        .tag(338, &[2]);
    let input = Input::from_bytes("a.tif", tiff.tag(278, &[1]).blocks(&Vec::from_iter(strips)));
    let options = Options::new().with_pixels(Pixels::Colors);
    let open = || Rows::open(input.as_ref().unwrap(), &options).unwrap();
    assert!(open().is_incremental() && open().header().has_color_values());
    let colour = |at: usize| match pixel(at) {
        [.., 0] => GAP,
        [r, g, b, _] => f64::from(u32::from_be_bytes([0, r, g, b])),
    };
    let expected = (995..999).flat_map(|row| (30..50).map(move |it| colour(row * columns + it)));
    let (window, expected) = (
        || open().cropped(30..50, 995..999).unwrap(),
        Vec::from_iter(expected),
    );
    assert_eq!(streamed(window()), expected);
    assert_eq!(values(&window().into_raster().unwrap()), expected);
}
