//! Plots that were damaged on their way.

use epure_hpgl::Reader;
use proptest::prelude::*;

use crate::{lines, read, read_with, recorder, seeded, skipped};

const LEVEL: [[[i32; 2]; 3]; 1] = [[[0, 1000], [1000, 1000], [3000, 1000]]];

#[test]
fn a_point_with_a_broken_number_is_dropped() {
    for point in [
        "2000,10\n00",
        "20\r\n00,1000",
        "2000..5,1000",
        "2000,1000..0",
        "20.0.0,1000",
        "2000,1!\n 000",
    ] {
        let plot = format!("PU0,1000;PD;PA1000,1000;PA{point};PA3000,1000;");
        assert_eq!(lines(&plot), LEVEL, "{point}");
        assert_eq!(skipped(&plot), "PA with a broken number 1");
        let list = format!("PU0,1000;PD1000,1000,{point},3000,1000;");
        assert_eq!(lines(list), LEVEL, "{point}");
    }
}

#[test]
fn a_line_break_between_whole_numbers_still_parts_them() {
    for list in [
        "1,2\n3,4\n5,6",
        "1,2,\n3,\n4,5,6\n",
        "1\n2\n3\n4\n5\n6",
        "1 2 3\n4 5 6",
        "1,2 3,4\r\n5,6",
    ] {
        let plot = format!("PD{list};");
        assert_eq!(lines(&plot), [[[0, 0], [1, 2], [3, 4], [5, 6]]], "{list}");
        assert_eq!(skipped(&plot), "");
    }
    assert_eq!(lines("PD-\n5,7\n-1,2;"), [[[0, 0], [-5, 7], [-1, 2]]]);
}

#[test]
fn a_broken_number_that_all_else_depends_on_is_mended() {
    assert_eq!(lines("PU;PA286..04,5;PD;PA9,9;"), [[[286, 5], [9, 9]]]);
    assert_eq!(lines("PD;PR1\n0,0,0,5;"), [[[0, 0], [10, 0], [10, 5]]]);
    assert_eq!(read("SC0,1\n00,0,100;PD9,9;"), read("SC0,100,0,100;PD9,9;"));
}

#[test]
fn a_list_of_any_length_keeps_its_pairs() {
    let points = Vec::from_iter((0..40_000).map(|x| [x, 70_000 - x]));
    let list = |between| {
        String::from_iter(
            points
                .iter()
                .map(|[x, y]| format!("{x}{between}{y}{between}")),
        )
    };
    let wrapped = Vec::from_iter(list(',').as_bytes().chunks(71)).join(&b'\n');
    for list in [wrapped, list('\n').into_bytes()] {
        let mut drawn = lines([b"PD\n", &list[..]].concat()).concat();
        drawn.dedup();
        assert!(drawn[1..] == points);
    }
}

#[test]
fn a_pair_that_ends_its_line_shows_when_the_host_falls_silent() {
    for plot in ["PD9,9\n", "PD1,1\n9,9\r\n", "DT\nLBone\n"] {
        let (mut reader, mut pen) = (Reader::new(), recorder());
        reader.feed(plot.as_bytes(), &mut pen).unwrap();
        reader.flush(&mut pen).unwrap();
        assert_eq!(pen.calls(), read(plot));
    }
}

#[test]
fn a_stray_letter_before_a_name_is_passed_over() {
    let plot = [
        "SP 2",
        "LT1,1",
        "PU;PA 8, 7",
        "PDPA 9, 9",
        "LT",
        "LBRef\x03",
        "SP",
    ];
    let clean = read(plot.join("\r\n"));
    for stray in ["?$T", "U", "_?%"] {
        let noisy = plot.map(|line| format!("{stray}{line};\r\n")).concat();
        assert_eq!(read(noisy), clean, "{stray}");
    }
    assert_eq!(skipped("TSP1;TLT;"), "a stray T 2");
    assert_eq!(read("DFSP2PDP\nA9,9"), read("SP2;PD9,9;"));
}

#[test]
fn a_lost_scaling_is_found_from_labels_that_overlap() {
    let lost_scaling = |plot: &str| {
        let (mut reader, mut pen) = (Reader::new(), recorder());
        reader.feed(plot.as_bytes(), &mut pen).unwrap();
        reader.finish(&mut pen).unwrap();
        reader.lost_scaling()
    };
    let labels = |step: i32| {
        let label = |row| format!("PU0,{};LBlevel {row}\x03", step * row);
        String::from_iter((1..10).map(label))
    };
    let plot = format!("IN;PU-12,0;PD500,0,500,400;{}", labels(40));
    let ranges = lost_scaling(&plot).unwrap();
    assert_eq!(ranges, [-12.0, 500.0, 0.0, 400.0]);
    assert_eq!(
        read_with(Reader::new().with_scaling(ranges), plot.as_bytes(), 9).unwrap(),
        read(plot.replace("IN;", "SC-12,500,0,400;"))
    );
    // What is drawn after a label, as a symbol is, lies where the letters have taken the pen.
    let symbol = "PU9,9;LB0123456789\x03UC99,4,8;PR;PD1,1;";
    assert_eq!(lost_scaling(&format!("{plot}{symbol}")), Some(ranges));
    // A label at the edge needs room for its letters.
    let [_, right, ..] = lost_scaling(&format!("{plot}PU490,5;LBten chars.\x03")).unwrap();
    assert_eq!(right, 554.0);

    for sound in [
        plot.replace("IN;", "SC0,10000,0,7200;"),
        plot.replace("IN;", "SI.2,.3;"),
        plot.replace("PD500,0", "PD9000,0"),
        format!("PD500,2000;{}", labels(200)),
        format!(
            "PD500,400;{}",
            "PU9,9;LBbold\x03PU10,9;LBbold\x03".repeat(3)
        ),
    ] {
        assert_eq!(lost_scaling(&sound), None, "{sound}");
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_file_that_was_wrapped_at_a_fixed_column_gains_no_false_point(
        points in prop::collection::vec([-9999..9999_i32, 100..9999], 40..200),
        width in 60..133_usize,
    ) {
        let plot = String::from_iter(points.iter().map(|[x, y]| format!("PA{x},{y};PD;")));
        let wrapped = Vec::from_iter(plot.as_bytes().chunks(width)).join(&b"\r\n"[..]);
        let drawn = lines(wrapped).concat();
        prop_assert!(drawn.iter().all(|point| points.contains(point)));
        prop_assert!(drawn.len() + 1 >= points.len());
    }
}
