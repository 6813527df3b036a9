//! NumPy's `.npy` and `.npz`.

use epure_formats::note::Mention;
use epure_formats::raster::Options;
use epure_formats::table::{self, Layout, Samples};
use epure_formats::{ErrorKind, Input};

use crate::remedy::assert_offers;
use crate::samples::{npy, reals, zip};
use crate::support::*;

const SIX: [f64; 6] = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0];

#[test]
fn every_order_and_type_gives_the_same_matrix() {
    let halves = [0x3c00, 0x4000, 0x4200, 0x4400, 0x4500, 0x4600].map(u16::to_le_bytes);
    for bytes in [
        reals("2, 3", &SIX),
        reals("1, 2L, 3L", &SIX),
        npy(
            ">i2",
            false,
            "2, 3",
            &[1, 2, 3, 4, 5, 6].map(i16::to_be_bytes).concat(),
        ),
        npy(
            "<i8",
            true,
            "2, 3",
            &[1, 4, 2, 5, 3, 6].map(i64::to_le_bytes).concat(),
        ),
        npy("<f2", false, "2, 3", &halves.concat()),
        zip(&[("arr_0.npy", reals("2, 3", &SIX))]),
    ] {
        let raster = read("a", bytes);
        assert_eq!(
            (values(&raster), ends(&raster)),
            (SIX.to_vec(), [[0.0, 0.0], [2.0, 1.0]])
        );
        assert!(!raster.header().is_y_down() && !raster.header().is_georeferenced());
    }
}

#[test]
fn both_orders_stream() {
    let data = Vec::from_iter((0..1000 * 1100).map(|index| (index % 251) as u8));
    assert_streams("a.npy", &npy("|u1", false, "1100, 1000", &data));
    assert_streams("a.npy", &npy("|u1", true, "1100, 1000", &data));
}

#[test]
fn a_stack_has_bands_and_says_so() {
    let stack = npy("|u1", false, "2, 2, 2", &[1, 2, 3, 4, 5, 6, 7, 8]);
    let first = read("a.npy", &stack);
    let note = &first.header().notes()[0];
    assert_eq!((note.kind(), note.file()), ("first-band", ""));
    assert_eq!(note.fact("bands"), Some(&2.into()));
    assert_offers(note.remedy(), &[Mention::Option("band")]);
    assert_eq!(first.header().warnings(), [note.to_string()]);
    assert_says(note, &["2 bands"]);
    let second = try_read("a.npy", &stack, &Options::new().with_band(1)).unwrap();
    assert_eq!(values(&second), [5.0, 6.0, 7.0, 8.0]);
}

#[test]
fn an_extent_places_the_first_and_last_samples() {
    let options = Options::new()
        .with_extent([-3.0, 3.0], [10.0, 20.0])
        .with_flip_y(true);
    let raster = try_read("a.npy", reals("2, 3", &SIX), &options).unwrap();
    assert_eq!(ends(&raster), [[-3.0, 20.0], [3.0, 10.0]]);
}

#[test]
fn an_archive_places_its_grid_by_the_arrays_beside_it() {
    let (x, y) = (reals("3,", &[1.0, 2.0, 8.0]), reals("2,", &[40.0, 50.0]));
    let turned = reals("3, 2", &[1.0, 4.0, 2.0, 5.0, 3.0, 6.0]);
    for z in [reals("2, 3", &SIX), turned] {
        let raster = read(
            "a.npz",
            zip(&[
                ("lon.npy", x.clone()),
                ("lat.npy", y.clone()),
                ("depth.npy", z),
            ]),
        );
        assert_eq!(
            (values(&raster), ends(&raster)),
            (SIX.to_vec(), [[1.0, 40.0], [8.0, 50.0]])
        );
        assert!(raster.header().is_geographic());
    }
}

#[test]
fn two_grids_in_an_archive_need_a_choice() {
    let archive = zip(&[
        ("u.npy", reals("2, 3", &SIX)),
        ("v.npy", reals("3, 2", &SIX)),
    ]);
    let error = refusal("a.npz", &archive);
    assert_eq!(error.kind(), ErrorKind::Ambiguous);
    assert_offers(error.remedy(), &[Mention::Option("variable")]);
    assert_eq!(
        error.spell(&|mention| format!("{}=", mention.option().unwrap())),
        "a.npz: it holds 2 grids; choose among u, v with variable="
    );
    assert_eq!(
        try_read("a.npz", archive, &Options::new().with_variable("v"))
            .unwrap()
            .header()
            .rows(),
        3
    );
}

#[test]
fn three_columns_are_points_unless_a_grid_is_asked_for() {
    let points = [
        [0.0, 0.0, 1.0],
        [4.0, 1.0, 2.0],
        [1.0, 5.0, 3.0],
        [7.0, 7.0, 4.0],
    ];
    let column = |axis: usize| reals("4,", &points.map(|point| point[axis]));
    let vectors = zip(&[
        ("x.npy", column(0)),
        ("y.npy", column(1)),
        ("depth.npy", column(2)),
    ]);
    let matrix = reals("4, 3", points.as_flattened());
    let samples = |bytes: &[u8], options| {
        epure_formats::read(
            &Input::from_bytes("a", bytes).unwrap(),
            &Options::new(),
            &options,
        )
        .unwrap()
    };
    for bytes in [&matrix, &vectors] {
        assert!(
            matches!(samples(bytes, table::Options::new()), Samples::Points(found) if found.xyz() == points)
        );
    }
    assert!(matches!(
        samples(&matrix, table::Options::new().with_layout(Layout::Grid)),
        Samples::Grid(_)
    ));
}

#[test]
fn other_arrays_get_a_way_out() {
    assert_says(
        refusal("a.npy", npy("<c16", false, "1, 1", &[0; 16])),
        &["<c16", "abs(array)"],
    );
    assert_says(
        refusal("a.npy", npy("|O", false, "1, 1", &[0; 16])),
        &["astype(float)"],
    );
    assert_says(refusal("a.npy", reals("6,", &SIX)), &["shape [6]"]);
}

#[test]
fn a_changed_byte_in_an_archive_is_noticed() {
    let mut archive = zip(&[("z.npy", reals("2, 3", &SIX))]);
    archive[120] ^= 1;
    assert_says(refusal("a.npz", archive), &["damaged"]);
}

#[test]
fn a_band_past_the_last_is_refused_with_both_ways_of_counting() {
    let stack = npy("|u1", false, "2, 2, 2", &[1, 2, 3, 4, 5, 6, 7, 8]);
    let error = try_read("a.npy", stack, &Options::new().with_band(2)).unwrap_err();
    assert_offers(error.remedy(), &[Mention::Option("band")]);
    assert_says(error, &["from 1 to 2 (`with_band` takes one less)"]);
}

#[test]
fn a_selection_is_refused_also_where_an_array_holds_points() {
    let bytes = npy("|u1", false, "4, 3", &[0, 0, 1, 5, 1, 2, 2, 7, 3, 9, 4, 4]);
    let input = Input::from_bytes("a.npy", bytes).unwrap();
    let options = Options::new().with_selection("z=1".parse().unwrap());
    let error = epure_formats::read(&input, &options, &table::Options::new()).unwrap_err();
    assert_says(error, &["no named dimensions"]);
}
