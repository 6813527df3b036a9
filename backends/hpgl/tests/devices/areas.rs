//! Polygons and the patterns that fill them.

use epure_pen::{Call, Color};

use crate::{lines, points, read};

/// The corners of each ring of the one area that is filled.
fn rings(plot: &str) -> Vec<Vec<[i32; 2]>> {
    let [Call::Fill(path, _)] = &read(format!("{plot}FP;"))[..] else {
        panic!("{plot}")
    };
    Vec::from_iter(
        path.subpaths()
            .map(|ring| points(&ring.iter().copied().collect())),
    )
}

#[test]
fn an_edge_that_is_made_with_the_pen_up_bounds_the_fill_and_is_not_drawn() {
    let square = [[[0, 0], [9, 0], [9, 9], [0, 9], [0, 0]]];
    let plot = "PM0;PD9,0;PU9,9;PD0,9;PU0,0;PM2;";
    assert_eq!(rings(plot), square);
    assert_eq!(rings("PM0;PU9,0,9,9,0,9,0,0;PM2;"), square);
    assert_eq!(rings("PM0;PU9,0;PD9,9,0,9;PM2;"), square);
    let Call::Stroke(edges, _) = &read(format!("{plot}EP;"))[0] else {
        panic!()
    };
    assert_eq!(edges.segments().count(), 2);
    assert_eq!(lines("PM0;PD9,0;PU9,9;PD0,9;PM2;EP;"), square);
}

#[test]
fn rings_that_close_themselves_need_no_pm1() {
    let ring = |x: i32| format!("PU{x},0;PD{},0,{x},5,{x},0;", x + 5);
    let found = rings(&format!("PM0;{}PM2;", [10, 20, 30].map(ring).concat()));
    assert_eq!(
        found,
        [10, 20, 30].map(|x| [[x, 0], [x + 5, 0], [x, 5], [x, 0]])
    );
}

#[test]
fn a_raster_pattern_is_a_shade_of_its_own_coverage() {
    let color = |setup: &str| match &read(format!("{setup}RA9,9;"))[..] {
        [Call::Fill(_, fill)] => Some(fill.color()),
        _ => None,
    };
    let grey = |share| Some(Color::WHITE.mix(Color::BLACK, share));
    assert_eq!(color("RF1,2,2,0,0,0,0;FT11,1;"), None);
    assert_eq!(color("RF2,2,2,1,1,1,1;FT11,2;"), grey(1.0));
    assert_eq!(color("FT11,3;RF3,2,2,1;"), grey(0.25));
    assert_eq!(
        color(&format!("RF1,64,64{};FT11;", ",1,1,1,0".repeat(1024))),
        grey(0.75)
    );
    assert_eq!(color("RF1,2,2,1;RF1;FT11,1;"), grey(1.0));
    assert_eq!(color("RF1,1,1,2;FT11,1;"), color("SP2;"));
    assert_eq!(color("RF1,1,1,1;SP3;FT11,1,1;"), color("SP3;"));
}

#[test]
fn a_printers_hatching_is_hatching() {
    let angle = |call: &Call| match call {
        Call::Hatch(_, hatch) => hatch.angle().to_degrees().round(),
        _ => panic!("{call:?}"),
    };
    let angles = Vec::from_iter(read("FT21,2;RA99,99;FT21,6;RA99,99;").iter().map(angle));
    assert_eq!(angles, [90.0, 45.0, 135.0]);
}
