//! Projected maps, with their graticules and coasts.

use super::{Features, arc, assert_near, global, steps};
use crate::support::Folder;

const MATRIX: &str = "1,2,3,2,1\n2,5,3,4,1\n1,2,2,3,2\n1,1,2,1,1\n";

/// A low over the Atlantic, on a grid from 0 to 360.
fn low() -> Folder {
    global(&steps(0.0, 5.0, 72), |at| arc([-2.0, 50.0], at))
}

/// What a group of an SVG holds.
fn group<'a>(svg: &'a str, name: &str) -> &'a str {
    let after = svg
        .split_once(&format!("label=\"{name}\""))
        .map_or("", |it| it.1);
    after.split("</g>").next().unwrap()
}

fn texts(svg: &str) -> Vec<String> {
    let ends = svg.split("</text>").filter_map(|it| it.split_once("<text"));
    ends.map(|it| it.1.split_once('>').unwrap().1.trim().to_owned())
        .collect()
}

fn drawn(folder: &Folder, line: &str) -> String {
    folder.run(&format!("{line} -o a.svg"));
    folder.text("a.svg")
}

#[test]
fn every_named_projection_draws_on_every_device_with_a_named_graticule() {
    let folder = low();
    for family in epure::globe::Family::ALL {
        let line = format!("contour a.nc --interval 30 --projection {family} --width 89");
        let names = texts(&drawn(&folder, &format!("{line} -o a.hpgl -o a.tek")));
        for points in [["°E", "°W"], ["°N", "°S"]] {
            let named = names
                .iter()
                .filter(|name| points.iter().any(|it| name.ends_with(it)));
            assert!(named.count() >= 2, "{family}: {names:?}");
        }
    }
}

#[test]
fn the_summary_tells_the_parameters_that_were_chosen() {
    let folder = low();
    let row = |flags: &str| {
        let printed = folder.run(&format!("contour a.nc -o a.svg --projection {flags}"));
        let row = printed
            .stdout
            .lines()
            .find_map(|it| it.strip_prefix("Projection"));
        row.unwrap().trim().to_owned()
    };
    assert_eq!(row("robinson"), "robinson, central meridian 180");
    assert_eq!(
        row("Equal_Earth:-150"),
        "equal-earth, central meridian -150"
    );
    assert_eq!(
        row("orthographic:10,-35"),
        "orthographic, from over 10, -35"
    );
    let cone = "lambert, central meridian 10, standard parallels 40 and 60";
    assert_eq!(row("lambert --window -20,40,35,65"), cone);
}

#[test]
fn a_low_on_the_seam_of_its_grid_is_one_ring_with_a_spot_height() {
    let line = "contour a.nc --levels 20 --projection orthographic:0,50 --spot-heights --no-labels";
    let svg = drawn(&low(), line);
    let rings = group(&svg, "Contours").to_uppercase();
    let path = rings
        .split_once(" D=\"")
        .unwrap()
        .1
        .split('"')
        .next()
        .unwrap();
    assert_eq!(
        ['M', 'Z'].map(|it| path.matches(it).count()),
        [1, 1],
        "{path}"
    );
    assert_eq!(texts(group(&svg, "Notes")), ["1.286"]);
    assert_eq!(group(&svg, "Edge of data"), "");
}

#[test]
fn a_grid_of_cell_centres_leaves_no_hole_at_the_pole() {
    let rows = steps(-85.0, 10.0, 18).into_iter().flat_map(|y| {
        let row = move |x| format!("{x},{y},{}\n", arc([0.0, 70.0], [x, y]));
        steps(5.0, 10.0, 36).into_iter().map(row)
    });
    let folder = Folder::new().with("a.csv", format!("lon,lat,v\n{}", String::from_iter(rows)));
    let has_hole = |flags: &str| {
        let svg = drawn(&folder, &format!("contour a.csv --projection {flags}"));
        svg.contains("Edge of data")
    };
    assert!(!has_hole("north-polar") && !has_hole("south-polar") && !has_hole("robinson"));
    assert!(has_hole("north-polar:0,20 --window 0,360,0,85"));
}

#[test]
fn a_scale_bar_says_where_it_is_true() {
    let svg = drawn(
        &low(),
        "contour a.nc --projection mercator --window -20,20,50,68 --scale-bar",
    );
    let names = texts(group(&svg, "Scale bar"));
    assert!(names[1].ends_with("km at 60°N"), "{names:?}");
}

#[test]
fn a_scale_bar_shows_the_ground_where_the_data_is_in_a_system_that_stretches_it() {
    let folder = Folder::new().with("a.csv", MATRIX);
    let line = "contour a.csv --crs EPSG:3857 --extent 0,4e6,7.4e6,9.4e6 --scale-bar";
    let names = texts(group(&drawn(&folder, line), "Scale bar"));
    assert_eq!(names, ["0", "500 km at 60°N"]);
}

#[test]
fn levels_suit_the_values_in_sight_unless_they_are_listed() {
    let folder = low();
    let highest = |flags: &str| {
        let line = format!("contour a.nc --fill --projection north-polar:0,70 {flags}");
        let names = texts(group(&drawn(&folder, &line), "Colour bar"));
        names
            .iter()
            .filter_map(|it| it.parse().ok())
            .fold(0.0, f64::max)
    };
    assert!((55.0..=65.0).contains(&highest("")), "{}", highest(""));
    assert_eq!(highest("--levels 20,40,170"), 170.0);
}

#[test]
fn a_system_in_grads_is_not_taken_for_degrees() {
    let world = Features::of(&low(), "contour a.nc --fill --levels 50 --to-crs EPSG:4807");
    let [west, east] = world.range(0);
    assert_near(east - west, 400.0, 1e-6);
    assert_near(world.area(), 80_000.0, 1.0);
}

#[test]
fn a_system_whose_map_cuts_the_data_is_warned_of_and_one_that_misses_it_refused() {
    let folder = low();
    let cut = folder.run("contour a.nc --projection EPSG:32633 -o a.svg");
    assert!(
        cut.stderr.contains("beyond the map of EPSG:32633"),
        "{}",
        cut.stderr
    );
    let missed = "contour a.nc --window 115,150,-40,-10 --to-crs EPSG:32618 -o a.csv";
    assert!(folder.refusal(1, missed).contains("none of the data"));
}

#[test]
fn coasts_get_finer_as_the_map_comes_closer() {
    let folder = low();
    let size = |flags: &str| {
        let line = format!("contour a.nc --coastlines --borders --window -12,30,35,62 {flags}");
        let svg = drawn(&folder, &line);
        ["Coastlines", "Borders"].map(|name| group(&svg, name).len())
    };
    let [small, large] = ["--width 50", "--width 180"].map(size);
    assert!(
        (0..2).all(|it| small[it] > 300 && large[it] > 4 * small[it]),
        "{small:?} {large:?}"
    );
    let ocean = drawn(&folder, "contour a.nc --coastlines --window 200,220,35,50");
    assert!(!ocean.contains("Coastlines"));
}

#[test]
fn coasts_are_drawn_in_the_system_of_projected_data_and_warn_when_close_up() {
    let folder = Folder::new().with("a.csv", MATRIX);
    let line = "contour a.csv --crs EPSG:32631 --coastlines -o a.svg --extent";
    let strait = folder.run(&format!("{line} 360000,420000,5620000,5680000"));
    assert!(
        strait.stderr.contains("60 km across, and too close up"),
        "{}",
        strait.stderr
    );
    assert!(group(&folder.text("a.svg"), "Coastlines").contains("<path"));
    let sea = folder.run(&format!("{line} 100000,900000,5500000,6400000"));
    assert!(!sea.stderr.contains("close up"), "{}", sea.stderr);
}

#[test]
fn zones_and_chains_are_projected_too() {
    for border in ["edges", "pixels"] {
        let line = format!("trace a.nc --threshold 30 --border {border} --projection mollweide:0");
        let names = texts(&drawn(&low(), &line));
        assert!(names.contains(&"60°S".to_owned()), "{names:?}");
    }
}

#[test]
fn what_cannot_be_projected_is_refused_with_its_cause() {
    let folder = low().with("a.csv", MATRIX);
    for (status, line, cause) in [
        (1, "a.csv --projection robinson", "--crs EPSG:4326"),
        (1, "a.csv --coastlines", "--coastlines needs to know where"),
        (
            1,
            "a.nc --window 0,40,-80,-60 --projection orthographic:20,80",
            "none of the data",
        ),
        (
            2,
            "a.nc --projection robinsen",
            "none of robinson, equal-earth",
        ),
        (2, "a.nc --projection robinson:0,30", "takes no latitude"),
        (2, "a.nc --projection lambert:0,95", "from -85 to 85"),
        (2, "a.nc --projection mercator:nan", "from -360 to 360"),
        (2, "a.nc --projection EPSG:99999", "EPSG:99999"),
        (2, "a.nc --projection albers --yscale log", "--yscale"),
    ] {
        let message = folder.refusal(status, &format!("contour {line} -o a.svg"));
        assert!(message.contains(cause), "{line}: {message}");
    }
}
