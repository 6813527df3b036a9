//! Dates are an axis, in days since 1970-01-01.

use epure_formats::ErrorKind;

use crate::matrices::{bounds, grid, values};
use crate::points::{XYZ, points, table};
use crate::{assert_mentions, kinds, samples};

/// 4 and 18 December 2023, and 1 January 2024, in many spellings.
const SPELLINGS: [[&str; 3]; 9] = [
    ["2023-12-04", "2023-12-18", "2024-01-01"],
    [
        "2023-12-04T02:00:00+02:00",
        "2023-12-18 00:00",
        "2024-01-01T00:00Z",
    ],
    ["20231204", "20231218", "20240101"],
    ["202312040000", "202312180000", "202401010000"],
    ["2023/12/4", "2023/12/18", "2024/1/1"],
    ["04.12.2023", "18.12.2023", "01.01.2024"],
    ["12/4/2023", "12/18/2023", "1/1/2024"],
    ["4 Dec 2023", "18 Dec 2023", "1 Jan 2024"],
    [
        "\"December 4, 2023\"",
        "\"December 18, 2023\"",
        "\"January 1, 2024\"",
    ],
];
const DAYS: [f64; 2] = [19_695.0, 19_723.0];
const UNIT: Option<&str> = Some("days since 1970-01-01");

fn profiles(header: &str, dates: [&str; 3]) -> String {
    let rows = dates.map(|date| format!("{date},0,9\n{date},5,7.5\n"));
    format!("{header}\n{}", rows.concat())
}

#[test]
fn a_column_of_dates_is_an_axis() {
    for dates in SPELLINGS {
        for header in ["date,depth,temp", "sampled,depth,temp", ""] {
            let raster = grid(profiles(header, dates));
            assert_eq!(
                bounds(&raster),
                [[DAYS[0], 0.0], [DAYS[1], 5.0]],
                "{dates:?}"
            );
            let header = raster.header();
            assert_eq!(header.units()[0], UNIT);
            assert!(header.meaning().units_differ() && !header.meaning().may_be_a_map());
        }
    }
}

#[test]
fn dates_may_run_along_the_top_or_down_the_side_of_a_matrix() {
    for [a, b, c] in SPELLINGS {
        for corner in ["depth", ""] {
            let along = grid(format!("{corner},{a},{b},{c}\n0,1,5,2\n5,4,3,6\n"));
            assert_eq!(bounds(&along), [[DAYS[0], 0.0], [DAYS[1], 5.0]], "{a}");
            assert_eq!((values(&along).len(), along.header().units()[0]), (6, UNIT));
            let down = grid(format!("{corner},0,5,9\n{a},1,5,2\n{b},4,3,6\n{c},7,9,8\n"));
            assert_eq!(bounds(&down), [[0.0, DAYS[0]], [9.0, DAYS[1]]], "{a}");
            assert_eq!((values(&down).len(), down.header().units()[1]), (9, UNIT));
        }
    }
}

#[test]
fn the_column_that_repeats_for_each_date_is_y() {
    let rows = (0..12).map(|k| format!("{},{},2024-01-0{}\n", 20 - k, k % 4, 1 + k / 4));
    let raster = grid(format!("temp,depth,date\n{}", String::from_iter(rows)));
    assert_eq!(raster.header().names(), ["date", "depth", "temp"].map(Some));
}

#[test]
fn a_time_of_day_in_the_next_column_belongs_to_the_date() {
    let raster = grid(profiles(
        "date,time,depth,temp",
        ["2023-12-04,06:00", "2023-12-04,12:00", "2023-12-04,6:00 PM"],
    ));
    assert_eq!(bounds(&raster), [[19_695.25, 0.0], [19_695.75, 5.0]]);
}

#[test]
fn a_day_and_month_that_could_be_swapped_are_an_error() {
    for (dates, cause) in [
        (
            ["01/02/2024", "01/03/2024", "01/04/2024"],
            "01/02/2024 in column date could be swapped",
        ),
        (
            ["13/02/2024", "02/14/2024", "15/02/2024"],
            "has the day first",
        ),
    ] {
        let error = samples(profiles("date,depth,temp", dates)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Ambiguous);
        assert_mentions(error, &[cause, "2023-12-25"]);
    }
    assert_mentions(
        samples("depth,1/2/2024,1/3/2024\n0,1,2\n5,3,4\n").unwrap_err(),
        &["swapped"],
    );
}

#[test]
fn a_year_of_two_digits_gets_a_note() {
    let raster = grid(profiles(
        "date,depth,temp",
        ["12/4/23", "12/18/23", "1/1/24"],
    ));
    assert_eq!(bounds(&raster)[0][0], DAYS[0]);
    assert!(kinds(raster.header().notes()).contains(&"guessed-century"));
}

#[test]
fn dates_that_are_not_needed_change_nothing() {
    for header in ["day,x,y,z", "day,a,b,c"] {
        assert_eq!(
            points(table(header, |n, [x, y, z]| format!(
                "0{n}/01/2024,{x},{y},{z}"
            )))
            .xyz(),
            XYZ
        );
    }
}

#[test]
fn a_date_among_numbers_is_no_value() {
    let points = points(crate::points::CLEAN.to_owned() + "8,8,2024-05-03\n");
    assert_eq!(
        (points.xyz(), kinds(points.notes())),
        (&XYZ[..], vec!["skipped-rows"])
    );
}

#[test]
fn large_numbers_that_are_not_all_dates_stay_numbers() {
    let text = profiles("a,b,c", ["20231204", "20231218", "20231260"]);
    assert_eq!(bounds(&grid(text))[0][0], 20_231_204.0);
}

#[test]
fn profiles_of_several_quantities_ask_which_is_z() {
    let text = profiles("date,depth,temp,salinity", SPELLINGS[0])
        .replace("9\n", "9,30\n")
        .replace("5\n", "5,31\n");
    assert_mentions(
        samples(text).unwrap_err(),
        &["any of temp and salinity", "date,depth,temp"],
    );
}
