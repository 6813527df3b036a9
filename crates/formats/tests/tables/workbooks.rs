use epure_formats::Error;
use epure_formats::note::Mention;
use epure_formats::table::{Options, Table};

use crate::remedy::assert_offers;
use crate::{assert_mentions, damage, matrices, points, read, read_with, samples};

/// Three sheets. "Notes" has only text. "Survey" has the clean points from cell C4, under a title
/// and a header, with a date beside them, one number stored as the text 1.234,5, and a row with an error.
/// "Matrix" has the clean matrix with its axes.
const BOOK: &[u8] = include_bytes!("survey.xlsx");

#[test]
fn the_first_sheet_with_a_table_is_read_and_named() {
    let points = read(BOOK).unwrap().points().unwrap();
    assert_eq!(points.xyz(), points::XYZ);
    assert_mentions(&points.warnings()[0], &["\"Survey\""]);
    assert_offers(points.notes()[0].remedy(), &[Mention::Option("sheet")]);
    assert_mentions(&points.warnings()[1], &["1 row of 5", "line 8"]);
}

#[test]
fn a_sheet_is_chosen_by_name_or_number() {
    for sheet in ["matrix", "3"] {
        let table = read_with(BOOK, &Options::new().with_sheet(sheet)).unwrap();
        assert_eq!(
            table.samples(&Default::default()).unwrap(),
            samples(matrices::WITH_AXES).unwrap()
        );
    }
    let error = read_with(BOOK, &Options::new().with_sheet("4")).unwrap_err();
    assert_mentions(error, &["Notes, Survey, Matrix"]);
}

#[test]
fn a_workbook_cut_at_any_byte_gives_a_result_or_an_error() {
    (0..BOOK.len()).for_each(|length| damage::exercise(&BOOK[..length]));
}

/// "Profiles" and "Matrix" have date cells from 4 December 2023 to 1 January 2024, in a column and
/// in a row. "Commas" and "Doubt" store numbers as text. "Formulas" has elevations that were never
/// computed.
const TYPED: &[u8] = include_bytes!("typed.xlsx");

fn typed(sheet: &str) -> Result<Table, Error> {
    read_with(TYPED, &Options::new().with_sheet(sheet))
}

#[test]
fn date_cells_are_an_axis() {
    for sheet in ["Profiles", "Matrix"] {
        let raster = typed(sheet).unwrap().raster(&Default::default()).unwrap();
        assert_eq!(
            matrices::bounds(&raster),
            [[19_695.0, 0.0], [19_723.0, 5.0]]
        );
        assert_eq!(raster.grid().position(1, 0), Some([19_709.5, 0.0]));
    }
}

#[test]
fn numbers_stored_as_text_show_each_other_the_decimal_mark() {
    let points = typed("Commas").unwrap().points().unwrap();
    assert_eq!(
        points.xyz(),
        [
            [1.125, 2.25, 31.175],
            [4.5, 1.25, 2.0],
            [1000.5, 3.0, 1234.0]
        ]
    );
    assert_mentions(typed("Doubt").unwrap_err(), &["line 2", "1,125"]);
}

#[test]
fn formulas_without_values_are_an_error() {
    assert_mentions(
        typed("Formulas").unwrap().points().unwrap_err(),
        &["Elevation", "formulas"],
    );
}
