//! Choosing a time, a level or a section.

use epure_formats::note::Mention;
use epure_formats::raster::{Options, Raster};
use proptest::prelude::*;

use super::writer::{NetCdf, digits, four_dimensions};
use super::{choosing, kinds, slice, try_slice};
use crate::remedy::assert_offers;
use crate::samples::{ESRI, npy};
use crate::support::*;

fn cuts(raster: &Raster) -> String {
    let cuts = raster.header().meaning().slice().iter();
    Vec::from_iter(cuts.map(ToString::to_string)).join(", ")
}

#[test]
fn a_step_counts_along_time_and_a_band_through_all_layers() {
    let second = slice(&four_dimensions(), "2");
    assert_eq!(values(&second)[0], 1000.0);
    assert_eq!(
        cuts(&second),
        "time 2020-01-02 (2 of 4), level 850 hPa (1 of 3)"
    );
    let offer = [Mention::setting("select", "level=500")];
    assert_offers(second.header().notes()[0].remedy(), &offer);
    let band = try_read(
        "a.nc",
        four_dimensions().bytes(),
        &Options::new().with_band(1),
    )
    .unwrap();
    assert_eq!(values(&band)[0], 100.0);
    assert!(band.header().notes().is_empty());
}

#[test]
fn dimensions_left_unchosen_are_named_unless_they_have_one_place() {
    let first = slice(&four_dimensions(), "");
    assert_says(
        &first.header().warnings()[0],
        &["time (4), level (3)", "`time`", "`select`"],
    );
    let single = NetCdf::new("time=1 y=2 x=2").field("v time y x", digits);
    assert!(slice(&single, "").header().notes().is_empty());
}

#[test]
fn the_nearest_number_or_date_is_taken() {
    for (words, first) in [
        ("2020-01-03 level=300", 2200.0),
        ("time=2020-01-02T13:00 LEVEL=500hPa", 2100.0),
        ("2020-01-02T23:00-12:00 level=1000", 2000.0),
        ("time=3 level=850", 3000.0),
    ] {
        let raster = slice(&four_dimensions(), words);
        assert_eq!(values(&raster)[0], first, "{words}");
        assert!(raster.header().notes().is_empty(), "{words}");
    }
}

#[test]
fn a_day_finds_the_mean_that_is_stamped_at_its_noon() {
    let file = NetCdf::new("t=3 y=2 x=2")
        .axis("t", [12.0, 36.0, 60.0], "hours since 2000-01-01")
        .field("v t y x", digits);
    assert_eq!(values(&slice(&file, "2000-01-02"))[0], 100.0);
    assert!(slice(&file, "2000-01-01").header().notes().is_empty());
}

#[test]
fn a_value_far_outside_its_axis_is_warned_of() {
    for words in ["1 level=85000", "1996-01-06 level=850"] {
        let raster = slice(&four_dimensions(), words);
        assert_eq!(kinds(raster.header().notes()), ["outside-axis"]);
    }
}

#[test]
fn what_cannot_be_chosen_is_refused_with_what_can() {
    for (words, said) in [
        ("depth=5", "time (4), level (3), lat (3), lon (4)"),
        ("5", "from 1 to 4"),
        ("level=high", "runs from 850 to 250"),
        ("level=2020-01-01", "does not hold dates"),
        ("2020-02-30", "standard calendar has no"),
        ("2 time=1", "chosen twice"),
        ("1 level=850 lat=30", "two must remain"),
    ] {
        assert_says(try_slice(&four_dimensions(), words).unwrap_err(), &[said]);
    }
}

#[test]
fn any_two_dimensions_may_remain() {
    for (words, sources, last, differ) in [
        ("1 lat=40", ["lon", "level"], 213.0, true),
        ("1 lon=-90", ["lat", "level"], 223.0, true),
        ("level=500 lat=50", ["lon", "time"], 3123.0, true),
        ("lat=30 lon=450", ["time", "level"], 3201.0, true),
        ("1 level=850", ["lon", "lat"], 23.0, false),
    ] {
        let raster = slice(&four_dimensions(), words);
        let meaning = raster.header().meaning();
        assert_eq!(meaning.sources()[..2], sources.map(Some));
        assert_eq!(values(&raster).pop(), Some(last), "{words}");
        assert_eq!(
            [meaning.units_differ(), !meaning.may_be_a_map()],
            [differ; 2]
        );
        assert!(raster.header().notes().is_empty(), "{words}");
    }
}

#[test]
fn each_calendar_has_its_own_dates() {
    for (calendar, date) in [
        ("standard", "1600-01-02"),
        ("proleptic_gregorian", "1599-12-24"),
        ("julian", "1599-12-23"),
        ("noleap", "1600-01-17"),
        ("366_day", "1599-10-09"),
        ("360_day", "1601-06-07"),
    ] {
        let file = NetCdf::new("time=3 y=2 x=2")
            .axis("time", [36_515, 36_516, 36_517], "days since 1500-1-1")
            .with("calendar", calendar)
            .field("v time y x", digits);
        assert_eq!(cuts(&slice(&file, date)), format!("time {date} (2 of 3)"));
    }
}

#[test]
fn labels_and_bare_indices_choose_too() {
    let file = NetCdf::new("model=2 run=3 y=2 x=2 letters=4")
        .var("name model letters", "CESMMPI\0")
        .field("v model run y x", digits);
    for words in ["model=MPI run=2", "name=mpi run=2", "model=1 run=2"] {
        assert_eq!(values(&slice(&file, words))[0], 1200.0, "{words}");
    }
    assert_says(try_slice(&file, "model=GISS").unwrap_err(), &["CESM, MPI"]);
}

#[test]
fn time_is_found_in_text_in_another_variable_or_in_a_scalar() {
    let file = || NetCdf::new("Time=2 z=2 y=2 x=2 letters=19").field("v Time z y x", digits);
    let written = file().var(
        "Times Time letters",
        "2000-01-24_12:00:002000-01-24_18:00:00",
    );
    let counted = (file().var("valid Time", [12, 18])).with("units", "hours since 2000-01-24");
    for file in [written, counted] {
        assert_eq!(values(&slice(&file, "2000-01-24T17:00"))[0], 1000.0);
    }
    assert_says(
        try_slice(&file(), "2000-01-24").unwrap_err(),
        &["which dates"],
    );
    let scalar = NetCdf::new("z=2 y=2 x=2")
        .var("time", [0])
        .with("units", "days since 2000-01-24")
        .field("v z y x", digits);
    assert_says(try_slice(&scalar, "2").unwrap_err(), &["1 step"]);
}

#[test]
fn without_a_time_axis_a_step_is_a_band() {
    let levels = NetCdf::new("z=2 y=2 x=2").field("v z y x", digits).bytes();
    let stack = npy("|u1", false, "2, 2, 2", &[0, 0, 0, 0, 100, 0, 0, 0]);
    for bytes in [levels, stack] {
        assert_eq!(
            values(&try_read("a", &bytes, &choosing("2")).unwrap())[0],
            100.0
        );
        assert_says(
            try_read("a", &bytes, &choosing("2020-01-01")).unwrap_err(),
            &["no time axis"],
        );
    }
    let error = try_read("a", ESRI, &choosing("z=1")).unwrap_err();
    assert_says(error, &["no named dimensions"]);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_order_and_names_of_dimensions_change_nothing(
        order in Just([0, 1, 2, 3]).prop_shuffle(),
        (words, sizes) in prop::sample::select(vec![
            ("2 b=5", [4, 3]), ("2 c=1", [4, 2]), ("2 d=1", [3, 2]), ("b=5 c=1", [4, 2]),
        ]),
    ) {
        let file = |order: [usize; 4]| {
            let names = order.map(|k| ["a", "b", "c", "d"][k]).join(" ");
            let sorted = |at: &[f64]| [0, 1, 2, 3].map(|k| at[order.iter().position(|&o| o == k).unwrap()]);
            NetCdf::new("a=2 b=2 c=3 d=4")
                .axis("a", [0, 1], "days since 2000-1-1")
                .axis("b", [0, 5], "m").with("positive", "down")
                .axis("c", [0, 1, 2], "m").with("axis", "Y")
                .axis("d", [0, 1, 2, 3], "m").with("standard_name", "projection_x_coordinate")
                .field(&format!("v {names}"), |at| digits(&sorted(at)))
        };
        let [usual, other] = [[0, 1, 2, 3], order].map(|order| slice(&file(order), words));
        prop_assert_eq!([other.header().columns(), other.header().rows()], sizes);
        prop_assert_eq!(other.grid(), usual.grid());
    }
}
