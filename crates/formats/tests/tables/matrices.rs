use epure_formats::raster::{self, Raster};
use epure_formats::table::{Layout, Options, Samples};

use crate::{assert_mentions, kinds, read, read_with, resaved, samples};

pub const CLEAN: &str = "1,-2.25,3,4\n5,1.5,7,0\n9,8,2.5,6\n";
pub const WITH_AXES: &str = ",10,20,40,80\n0.5,1,-2.25,3,4\n1.5,5,1.5,7,0\n2,9,8,2.5,6\n";
const VALUES: [f64; 12] = [1.0, -2.25, 3.0, 4.0, 5.0, 1.5, 7.0, 0.0, 9.0, 8.0, 2.5, 6.0];

#[track_caller]
pub fn grid(text: impl AsRef<[u8]>) -> Raster {
    match samples(&text) {
        Ok(Samples::Grid(raster)) => raster,
        other => panic!(
            "{other:?} from:\n{}",
            String::from_utf8_lossy(text.as_ref())
        ),
    }
}

/// The samples that are not missing, row after row.
pub fn values(raster: &Raster) -> Vec<f64> {
    let grid = raster.grid();
    let nodes =
        (0..grid.rows()).flat_map(|row| (0..grid.columns()).map(move |column| (column, row)));
    nodes
        .filter_map(|(column, row)| grid.value(column, row))
        .collect()
}

pub fn bounds(raster: &Raster) -> [[f64; 2]; 2] {
    raster.grid().bounds()
}

#[test]
fn every_way_of_saving_gives_the_clean_matrix() {
    for (clean, corners) in [
        (CLEAN, [[0.0, 0.0], [3.0, 2.0]]),
        (WITH_AXES, [[10.0, 0.5], [80.0, 2.0]]),
    ] {
        for (way, bytes) in resaved(clean) {
            let raster = grid(bytes);
            assert_eq!(
                (&values(&raster)[..], bounds(&raster)),
                (&VALUES[..], corners),
                "{way}"
            );
            assert_eq!(raster.header().warnings(), [""; 0], "{way}");
        }
    }
}

#[test]
fn the_corner_between_the_axes_may_hold_a_label() {
    for corner in ["y\\x", "NaN", "\"\"", "lat/lon"] {
        assert_eq!(
            grid(format!("{corner}{WITH_AXES}")),
            grid(WITH_AXES),
            "{corner}"
        );
    }
}

#[test]
fn a_number_in_the_corner_makes_axes_only_where_they_stand_out() {
    let marked = grid("0,10,20,30\n1,5,9,2\n2,4,4,4\n3,7,1,0\n");
    assert_eq!(bounds(&marked), [[10.0, 1.0], [30.0, 3.0]]);
    assert_mentions(&marked.header().warnings()[0], &["first row for x"]);
    let plane = grid("0,1,2,3\n1,2,3,4\n2,3,4,5\n3,4,5,6\n");
    assert_eq!(values(&plane).len(), 16);
}

#[test]
fn a_damaged_axis_is_never_taken_for_values() {
    assert_mentions(
        samples(WITH_AXES.replace("20", "NA")).unwrap_err(),
        &["x along the top"],
    );
    assert_mentions(
        samples(format!("y/x{WITH_AXES}7,1,1,1,1\n3,1,1,1,1\n")).unwrap_err(),
        &["y down the side"],
    );
}

#[test]
fn made_up_names_and_row_labels_are_no_values() {
    let rows = CLEAN
        .lines()
        .enumerate()
        .map(|(n, row)| format!("\"{}\",{row}\n", n + 1));
    let from_r = format!(
        "\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n{}",
        rows.collect::<String>()
    );
    assert_eq!(grid(from_r), grid(CLEAN));
}

#[test]
fn missing_cells_are_gaps_even_in_whole_rows_and_columns() {
    let raster = grid("NA,NA,NA,NA,NA\n,1,,3,NaN\n4,5,6,7,nan\n");
    assert_eq!(values(&raster), [1.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
    assert_eq!(bounds(&raster), [[0.0, 0.0], [4.0, 2.0]]);
}

#[test]
fn words_and_ragged_rows_are_errors_with_their_line() {
    assert_mentions(
        samples(CLEAN.replace('7', "7?!")).unwrap_err(),
        &["line 2", "\"7?!\" in column 3"],
    );
    assert_mentions(
        samples(CLEAN.replace(",0", "")).unwrap_err(),
        &["line 2", "3 fields, not 4"],
    );
    assert_mentions(
        samples(CLEAN.replace(",0", ",0,1")).unwrap_err(),
        &["line 2", "5 fields, not 4"],
    );
}

#[test]
fn a_narrow_matrix_is_read_on_request() {
    let table = read_with("1,2,3\n4,5,6\n", &Options::new().with_layout(Layout::Grid)).unwrap();
    let raster = table
        .raster(&raster::Options::new().with_extent([0.0, 8.0], [1.0, 2.0]))
        .unwrap();
    assert_eq!(
        (values(&raster).len(), bounds(&raster)),
        (6, [[0.0, 1.0], [8.0, 2.0]])
    );
}

#[test]
fn two_unnamed_columns_are_a_matrix_with_a_warning() {
    let raster = grid("10,0\n0,2\n");
    assert_eq!(values(&raster), [10.0, 0.0, 0.0, 2.0]);
    assert_mentions(&raster.header().warnings()[0], &["2 unnamed columns"]);
}

const LATTICE: &str = "lon,lat,t\n3,20,6\n1,10,1\n1.5,20,5\n3,10,3\n1,20,4\n1.5,10,NA\n";

#[test]
fn points_that_fill_a_lattice_in_any_order_are_a_grid() {
    let raster = grid(LATTICE);
    assert_eq!(values(&raster), [1.0, 3.0, 4.0, 5.0, 6.0]);
    assert_eq!(bounds(&raster), [[1.0, 10.0], [3.0, 20.0]]);
    assert!(raster.header().is_geographic());
    assert_eq!(raster.header().names()[2], Some("t"));
}

#[test]
fn a_lattice_with_a_node_lacking_or_repeated_is_points() {
    for text in [
        LATTICE.replace("1,20,4\n", ""),
        LATTICE.replace("1,20,4", "1,10,4"),
    ] {
        assert!(matches!(samples(&text), Ok(Samples::Points(_))));
        assert_mentions(
            read(&text)
                .unwrap()
                .raster(&raster::Options::new())
                .unwrap_err(),
            &["lattice"],
        );
    }
    let table = read_with(LATTICE, &Options::new().with_layout(Layout::Points)).unwrap();
    assert!(matches!(
        table.samples(&raster::Options::new()),
        Ok(Samples::Points(_))
    ));
}

#[test]
fn a_header_that_only_numbers_the_columns_is_no_row_of_values() {
    let heights = "101,104,109,111\n102,106,110,113\n104,107,112,114\n";
    for (header, rows) in [
        ("0,1,2,3", CLEAN.replace('\n', ".5\n").replace("9,", "9.5,")),
        ("0,1,2,3", heights.into()),
        ("1,2,3,4", heights.into()),
    ] {
        let raster = grid(format!("{header}\n{rows}"));
        assert_eq!(values(&raster), values(&grid(&rows)), "{rows}");
        assert_eq!(kinds(raster.header().notes()), ["numbered-header"]);
    }
    let points = crate::points::points(crate::points::CLEAN.replace("x,y,z", "0,1,2"));
    assert_eq!(points.xyz(), crate::points::XYZ);
}

#[test]
fn a_first_row_that_counts_as_the_surface_does_is_kept() {
    for text in [
        "0,1,2,3\n10,11,12,13\n20,21,22,23\n",
        "0,1,2,3\n0,0.9,1.8,2.7\n0,0.6,1.2,1.8\n",
        "1,2,3,4\n5,1,7,0\n9,8,2,6\n",
    ] {
        let raster = grid(text);
        assert_eq!(
            (values(&raster).len(), raster.header().notes()),
            (12, &[][..]),
            "{text}"
        );
    }
}

#[test]
fn axes_that_stand_apart_from_a_slope_are_found_behind_a_zero() {
    for (text, corners) in [
        (
            "0,100,200,300\n50,12,13,14\n100,13,14,15\n150,14,15,16\n",
            [[100.0, 50.0], [300.0, 150.0]],
        ),
        (
            "0,1,2,5\n10,812,813,814\n20,813,814,815\n50,814,815,816\n",
            [[1.0, 10.0], [5.0, 50.0]],
        ),
    ] {
        let raster = grid(text);
        assert_eq!(
            (bounds(&raster), kinds(raster.header().notes())),
            (corners, vec!["guessed-axes"])
        );
    }
}

/// The nodes of a lattice of 9 by 9 that pass a test, counted from its centre.
fn lattice_where(header: &str, keep: fn(i32, i32) -> bool) -> String {
    let nodes = (0..81)
        .map(|k| (k % 9 - 4, k / 9 - 4))
        .filter(|&(x, y)| keep(x, y));
    nodes.fold(header.to_owned(), |text, (x, y)| {
        format!("{text}{x},{y},{}\n", x * y)
    })
}

#[test]
fn gaps_in_a_lattice_are_bridged_with_a_warning_or_kept_on_request() {
    let lake: fn(i32, i32) -> bool = |x, y| x * x + y * y > 2;
    for (header, keep, nodes) in [
        ("x,y,z\n", lake, 72),
        ("", lake, 72),
        ("x,y,z\n", |x, y| x < 0 || y < 0, 56),
    ] {
        let text = lattice_where(header, keep);
        let points = crate::points::points(&text);
        let note = points.notes().last().unwrap();
        assert_eq!(note.kind(), "bridged-gaps");
        crate::remedy::assert_offers(
            note.remedy(),
            &[epure_formats::note::Mention::setting("layout", "grid")],
        );
        let table = read_with(&text, &Options::new().with_layout(Layout::Grid)).unwrap();
        let raster = table.raster(&raster::Options::new()).unwrap();
        assert_eq!(
            (values(&raster).len(), bounds(&raster)),
            (nodes, [[-4.0; 2], [4.0; 2]])
        );
    }
}

#[test]
fn a_round_outline_or_a_staggered_lattice_has_no_gaps() {
    for keep in [|x, y| x * x + y * y <= 17, |x, y| (x + y) % 2 == 0] {
        assert_eq!(
            crate::points::points(lattice_where("x,y,z\n", keep)).notes(),
            []
        );
    }
}

#[test]
fn scattered_points_are_not_told_to_ask_for_the_grid_that_they_asked_for() {
    let table = read_with(
        crate::points::CLEAN,
        &Options::new().with_layout(Layout::Grid),
    )
    .unwrap();
    let error = table.raster(&raster::Options::new()).unwrap_err();
    assert!(
        error
            .remedy()
            .unwrap()
            .mentions()
            .all(|mention| mention.option().is_none())
    );
}
