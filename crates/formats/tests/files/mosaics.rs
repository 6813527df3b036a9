//! Several files, or a folder, as one raster.

use std::fs;
use std::path::PathBuf;

use epure_formats::epure_iso::{Levels, Placement, Samples};
use epure_formats::raster::{Encoding, Options, Raster, Rows};
use epure_formats::{Crs, Error, ErrorKind, Input};
use proptest::prelude::*;
use tempfile::TempDir;

use crate::support::*;

pub struct Folder(pub TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn add(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    }

    pub fn tiff(&self, name: &str, raster: &Raster) -> PathBuf {
        let mut bytes = Vec::new();
        raster.write_to(Encoding::GeoTiff, &mut bytes).unwrap();
        self.add(name, bytes)
    }

    pub fn read(&self) -> Result<Raster, Error> {
        Raster::read(&Input::open(self.0.path())?, &Options::new())
    }
}

/// An ESRI grid of one cell size, with its lower left corner at (x, y).
pub fn esri([x, y, cell]: [f64; 3], rows: &str) -> String {
    let (count, first) = (rows.lines().count(), rows.lines().next().unwrap());
    let columns = first.split(' ').count();
    format!(
        "ncols {columns}\nnrows {count}\nxllcorner {x}\nyllcorner {y}\ncellsize {cell}\nnodata_value -9\n{rows}\n"
    )
}

fn of_grids(grids: &[([f64; 3], &str)]) -> Result<Raster, Error> {
    let folder = Folder::new();
    for (name, (place, rows)) in ('a'..).zip(grids) {
        folder.add(&format!("{name}.asc"), esri(*place, rows));
    }
    folder.read()
}

pub fn streamed(mut rows: Rows) -> Vec<f64> {
    let (mut all, nodata) = (Vec::new(), rows.header().nodata());
    while let Some(batch) = rows.next_batch().unwrap() {
        let known = |at| {
            batch
                .get(at)
                .filter(|z| z.is_finite() && Some(*z) != nodata)
        };
        all.extend((0..batch.len()).map(|at| known(at).unwrap_or(GAP)));
    }
    all
}

const SIDE: usize = 12;

/// The samples of `all` from one column and row to another, in one of several ways to save them.
fn tile(folder: &Folder, all: &[i16], [left, right, top, bottom]: [usize; 4], way: u8) -> PathBuf {
    let name = format!("{left}-{right}-{top}-{bottom}-{way}");
    let [x, y] = [left as f64 * 10.0, top as f64 * -10.0];
    let row = |row: usize| all[row * SIDE..][left..right].iter().copied();
    if way == 0 {
        let words = |at| Vec::from_iter(row(at).map(|z| if z == 0 { -9 } else { z }.to_string()));
        let rows = Vec::from_iter((top..bottom).map(|at| words(at).join(" "))).join("\n");
        let corner = [x - 5.0, 5.0 - 10.0 * bottom as f64, 10.0];
        return folder.add(&(name + ".asc"), esri(corner, &rows));
    }
    let (mut rows, mut first, mut step) = (Vec::from_iter(top..bottom), y, -10.0);
    if way == 1 {
        rows.reverse();
        (first, step) = (-10.0 * (bottom - 1) as f64, 10.0);
    }
    let values = rows.into_iter().flat_map(row);
    let (code, bytes, nodata): (_, Vec<u8>, _) = match way {
        2 => (
            [32, 3],
            values
                .flat_map(|z| if z == 0 { -1e30 } else { f32::from(z) }.to_le_bytes())
                .collect(),
            "-1e30",
        ),
        _ => ([16, 2], values.flat_map(i16::to_le_bytes).collect(), "0"),
    };
    let [a, b] = [x - 5.0, first - step / 2.0];
    let matrix = [
        [10.0, 0.0, 0.0, a],
        [0.0, step, 0.0, b],
        [0.0; 4],
        [0.0, 0.0, 0.0, 1.0],
    ];
    let tiff = crate::samples::Tiff::new(right - left, bottom - top, code[0]).tag(339, &[code[1]]);
    let tiff = tiff.reals(34264, matrix.as_flattened()).text(42113, nodata);
    folder.add(&(name + ".tif"), tiff.blocks(&[bytes]))
}

/// Tiles that cover the raster, each grown over its neighbours, in any order.
fn cuttings() -> impl Strategy<Value = Vec<([usize; 4], u8)>> {
    let cuts = || proptest::collection::btree_set(1..SIDE, 1..4);
    let growth = proptest::collection::vec((0..3_usize, 0..8_u8), 16);
    let tiles = (cuts(), cuts(), growth, any::<bool>()).prop_map(|(x, y, growth, is_mixed)| {
        let [x, y] = [x, y].map(|cuts| [vec![0], Vec::from_iter(cuts), vec![SIDE]].concat());
        let blocks = y
            .windows(2)
            .flat_map(|y| x.windows(2).map(|x| [x[0], x[1], y[0], y[1]]));
        let grown = blocks
            .zip(growth)
            .map(|([left, right, top, bottom], (by, way))| {
                let block = [left.saturating_sub(by), right, top, SIDE.min(bottom + by)];
                // One tile keeps the rows running southward.
                (block, if is_mixed && left + top > 0 { way } else { 3 })
            });
        Vec::from_iter(grown)
    });
    tiles.prop_shuffle()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, ..seeded() })]

    #[test]
    fn any_cutting_into_tiles_gives_the_samples_and_the_lines_of_the_whole(
        all in proptest::collection::vec(0..40_i16, SIDE * SIDE),
        tiles in cuttings(),
        (left, top) in (0..SIDE - 2, 0..SIDE - 2),
    ) {
        let (folder, options) = (Folder::new(), Options::new());
        let whole = Input::open(tile(&folder, &all, [0, SIDE, 0, SIDE], 9)).unwrap();
        let whole = Raster::read(&whole, &options).unwrap();
        let paths = tiles.iter().map(|&(block, way)| tile(&folder, &all, block, way));
        let input = Input::open_all(paths).unwrap();
        let joined = Raster::read(&input, &options).unwrap();
        prop_assert_eq!(values(&joined), values(&whole));
        prop_assert_eq!(joined.header().warnings(), [""; 0]);
        let lines = |it: &Raster| it.grid().contours(&Levels::interval(7.5)).unwrap();
        prop_assert_eq!(lines(&joined), lines(&whole));
        let rows = || Rows::open(&input, &options).unwrap();
        prop_assert_eq!(streamed(rows()), values(&whole));

        let (columns, down) = (left..left + 3, top..top + 2);
        let window = rows().cropped(columns.clone(), down.clone()).unwrap();
        let all = values(&whole);
        let expected = down.flat_map(|row| all[row * SIDE..][columns.clone()].to_vec());
        prop_assert_eq!(streamed(window), Vec::from_iter(expected));
    }
}

#[test]
fn a_later_tile_wins_except_where_it_has_no_data_and_a_missing_tile_is_a_gap() {
    let (low, high) = ([0.0, 0.0, 1.0], [0.0, 1.0, 1.0]);
    let joined = of_grids(&[(low, "1 2\n3 4"), (high, "5 6 7\n-9 9 8")]).unwrap();
    assert_eq!(
        values(&joined),
        [5.0, 6.0, 7.0, 1.0, 9.0, 8.0, 3.0, 4.0, GAP]
    );
    assert_eq!(ends(&joined), [[0.5, 2.5], [2.5, 0.5]]);
    assert_eq!(joined.header().tiles(), Some(2));
    let [note] = joined.header().notes() else {
        panic!("{:?}", joined.header().notes());
    };
    assert_eq!(note.kind(), "overlap-differs");
    assert_says(note, &["1 sample,", "up to 7", "b.asc"]);
}

#[test]
fn tiles_of_other_lattices_are_refused_by_name() {
    for (place, reason) in [
        ([2.0, 0.0, 2.0], "cells are 1 x 1 and 2 x 2"),
        ([2.5, 0.0, 1.0], "shifted by 0.5 of a column"),
        ([9e6, 0.0, 1.0], "the limit is 4000000"),
    ] {
        let error = of_grids(&[([0.0, 0.0, 1.0], "1 2\n3 4"), (place, "1 2\n3 4")]);
        assert_says(error.unwrap_err(), &["a.asc and ", "b.asc", reason]);
    }
}

#[test]
fn a_rounded_cell_size_does_not_add_up_over_many_cells() {
    let tiles = [10.0, 20.0].map(|x| ([x, 40.0, 0.000_833_33], "1 2\n3 4"));
    let joined = of_grids(&tiles).unwrap();
    assert_eq!(joined.header().columns(), 12_002);
    assert!((ends(&joined)[1][0] - 20.00125).abs() < 1e-7);
}

#[test]
fn tiles_of_other_systems_are_refused_unless_one_is_given() {
    let folder = Folder::new();
    for (name, x, code) in [("a.tif", 0.0, 32633), ("b.tif", 2.0, 32634)] {
        let raster = Raster::new(
            vec![1.0; 4],
            2,
            2,
            Placement::regular([x, 0.0], [1.0, -1.0]),
        );
        folder.tiff(name, &raster.unwrap().with_crs(Crs::from_epsg(code)));
    }
    let error = folder.read().unwrap_err();
    assert_says(
        error,
        &["a.tif", "b.tif", "EPSG:32633 and EPSG:32634", "`crs`"],
    );
    let options = Options::new().with_crs(Crs::from_epsg(32633));
    assert!(Raster::read(&Input::open(folder.0.path()).unwrap(), &options).is_ok());
}

#[cfg(feature = "epsg")]
#[test]
fn tiles_whose_heights_are_in_other_systems_are_refused() {
    let folder = Folder::new();
    let add = |name: &str, x: f64, code: &str| {
        let raster = Raster::new(
            vec![1.0; 4],
            2,
            2,
            Placement::regular([x, 0.0], [1.0, -1.0]),
        );
        folder.tiff(
            name,
            &raster
                .unwrap()
                .with_crs(Crs::from_definition(code).unwrap()),
        );
    };
    add("a.tif", 0.0, "EPSG:26918");
    add("b.tif", 2.0, "EPSG:26918+5703");
    assert!(folder.read().is_ok());
    add("c.tif", 4.0, "EPSG:26918+6360");
    assert_says(folder.read().unwrap_err(), &["b.tif", "c.tif", "+6360"]);
}

#[test]
fn srtm_tiles_share_their_edges_even_across_the_antimeridian() {
    for names in [
        ["N10E005.hgt", "N10E006.hgt"],
        ["N10E179.hgt", "N10W180.hgt"],
    ] {
        let folder = Folder::new();
        for (name, first) in names.into_iter().zip([0, 2]) {
            let heights = (0..9_i16).flat_map(|at| (first + at % 3).to_be_bytes());
            folder.add(name, Vec::from_iter(heights));
        }
        let joined = folder.read().unwrap();
        assert!(matches!(joined.samples(), Samples::I16(_)));
        assert_eq!(values(&joined), [0.0, 1.0, 2.0, 3.0, 4.0].repeat(3));
        assert_eq!(ends(&joined)[1][0] - ends(&joined)[0][0], 2.0);
        assert!(joined.header().notes().is_empty());
    }
}

#[test]
fn a_folder_gives_its_data_and_not_what_comes_with_that() {
    let folder = Folder::new();
    assert_says(folder.read().unwrap_err(), &["holds no file"]);
    folder.add("a.asc", esri([0.0, 0.0, 1.0], "1 2\n3 4"));
    let packed = crate::samples::gzip(esri([2.0, 0.0, 1.0], "5\n6").as_bytes());
    folder.add("b.ASC.gz", packed);
    for other in [
        "._a.asc",
        "a.asc.aux.xml",
        "README.txt",
        "index.shp",
        "a.png",
        "old/c.asc",
    ] {
        folder.add(other, "?");
    }
    assert_eq!(
        values(&folder.read().unwrap()),
        [1.0, 2.0, 5.0, 3.0, 4.0, 6.0]
    );
    folder.add("a.laz", "?");
    let error = folder.read().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Ambiguous);
    assert_says(error, &["2 like a.asc and 1 like a.laz"]);
}

#[test]
fn a_tile_that_is_unplaced_or_cut_short_is_named() {
    let whole = esri([2.0, 0.0, 1.0], "10 20\n30 40");
    let unplaced = crate::samples::reals("2, 2", &[1.0; 4]);
    for bytes in [&unplaced[..], &whole.as_bytes()[..whole.len() - 4]] {
        let folder = Folder::new();
        folder.add("a.asc", esri([0.0, 0.0, 1.0], "1 2\n3 4"));
        let path = folder.add("b.asc", bytes);
        assert_eq!(folder.read().unwrap_err().file(), path.to_str().unwrap());
    }
}

#[test]
fn a_vast_and_empty_mosaic_is_refused_but_for_a_window() {
    let folder = Folder::new();
    folder.add("a.asc", esri([0.0, 0.0, 1.0], "1 2\n3 4"));
    folder.add("b.asc", esri([3e6, 3e6, 1.0], "5 6\n7 8"));
    let rows = || Rows::open(&Input::open(folder.0.path()).unwrap(), &Options::new()).unwrap();
    assert_eq!(rows().next_batch().unwrap_err().kind(), ErrorKind::Limit);
    let corner = rows().cropped(3_000_000..3_000_002, 0..2).unwrap();
    assert_eq!(streamed(corner), [5.0, 6.0, 7.0, 8.0]);
}
