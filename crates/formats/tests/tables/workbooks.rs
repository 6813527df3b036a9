use epure_formats::note::Mention;
use epure_formats::table::Options;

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
