//! Reading only some columns and rows.

use epure_formats::Input;
use epure_formats::raster::{Options, Raster, Rows};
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
