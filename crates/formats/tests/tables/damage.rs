use epure_formats::raster;
use epure_formats::table::{Layout, Options};
use proptest::prelude::*;

use crate::{assert_mentions, matrices, points, read, read_with, resaved, triangles};

/// Takes a table in every form. Any error must name the file and be safe to print.
pub fn exercise(bytes: &[u8]) {
    for options in [
        Options::new(),
        Options::new().with_layout(Layout::Grid).with_names("1"),
    ] {
        let errors = match read_with(bytes, &options) {
            Err(error) => vec![Some(error)],
            Ok(table) => vec![
                table.samples(&raster::Options::new()).err(),
                table.cloud().err(),
                table.nodes().err(),
                table.triangles(5, None).err(),
                table.elements(&points::XYZ, None).err(),
            ],
        };
        for message in errors.iter().flatten().map(ToString::to_string) {
            assert!(
                message.starts_with("t.csv") && !message.contains(char::is_control),
                "{message}"
            );
        }
    }
}

#[test]
fn a_table_cut_at_any_byte_gives_a_result_or_an_error() {
    let all_ways = resaved(points::CLEAN).into_iter().map(|(_, bytes)| bytes);
    let others = [matrices::CLEAN, matrices::WITH_AXES, triangles::CLEAN].map(Vec::from);
    for bytes in all_ways.filter(|bytes| bytes.len() < 200).chain(others) {
        (0..bytes.len()).for_each(|length| exercise(&bytes[..length]));
    }
}

#[test]
fn short_rows_under_wide_ones_are_not_padded_without_end() {
    let wide = format!("{}1\n", "1,".repeat(2000));
    let text = wide.repeat(2) + &"1\n".repeat(2000);
    assert_mentions(read(text).unwrap_err(), &["far fewer"]);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn any_jumble_of_table_characters_gives_a_result_or_an_error(text in "([0-3]|[0-3],|[xyz],|NA|[-.;\"# é\t\r\n\n\n]){0,60}") {
        exercise(text.as_bytes());
    }

    #[test]
    fn any_jumble_of_units_angles_and_dates_gives_a_result_or_an_error(
        text in "(lat,lon,z\n|date,d,t\n)?((([0-3]{1,2}|2023|20231204|[-/:.°'\" ]|[NSEWOmdé年]|Dec|1e999){0,5},){2,4}[0-3]?\n){1,6}"
    ) {
        exercise(text.as_bytes());
    }
}
