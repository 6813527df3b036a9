//! The flags for colours, the key and lines, and which values count as heights.

use epure::dataset::{Dataset, Heights, Options};
use epure::formats::Input;

use crate::support::{Folder, scattered};

/// A hollow in values of this name, from 0 to about 100.
fn bowl(header: &str) -> String {
    let height = |u: f64, v: f64| 200.0 * ((u - 0.5).powi(2) + (v - 0.5).powi(2));
    scattered(header, 200, |u, v| [9.0 * u, 9.0 * v, height(u, v)])
}

fn heights(name: &str, text: &str, options: &Options) -> Option<Heights> {
    let input = Input::from_bytes(name, text).unwrap();
    Dataset::read(&input, options).unwrap().heights()
}

#[test]
fn names_and_units_tell_heights_from_other_values() {
    let of = |header: &str| heights("a.csv", &bowl(header), &Options::new());
    for header in [
        "x,y,elevation",
        "x,y,Geländehöhe",
        "x,y,elev_ft",
        "x,y,topo",
        "x,y,Surface Altitude (m)",
        "x,y,topographic height above mean sea level",
        "x,y,z (m)",
        "x,y,head (m a.s.l.)",
        "x,y,高程",
        "lon,lat,z",
        "longitude,latitude,Band1",
        "easting,northing,z",
    ] {
        assert_eq!(of(header), Some(Heights::Upward), "{header}");
    }
    for header in ["x,y,depth", "lon,lat,Wassertiefe", "x,y,bathymetry (m)"] {
        assert_eq!(of(header), Some(Heights::Downward), "{header}");
    }
    for header in [
        "x,y,z",
        "x,y,mises",
        "lon,lat,t",
        "lon,lat,temperature",
        "lon,lat,z (K)",
        "lon,lat,geopotential height",
        "lon,lat,wave_height_m",
        "lon,lat,snow depth",
        "lon,lat,aerosol_optical_depth",
        "lon,lat,elevation (deg)",
        "lon,lat,elevation change (m)",
        "lon,lat,noise level",
    ] {
        assert_eq!(of(header), None, "{header}");
    }
}

#[test]
fn a_gis_grid_holds_heights_and_depths_below_zero_count_upward() {
    let (rows, options) = ("1 2 3\n2 3 9\n", Options::new());
    let grid = format!("ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 30\n{rows}");
    assert_eq!(heights("a.asc", &grid, &options), Some(Heights::Upward));
    let soundings = "x,y,depth\n0,0,-5\n9,1,-70\n4,8,2\n";
    assert_eq!(heights("a.csv", soundings, &options), Some(Heights::Upward));
    let (shore, turned) = (
        "x,y,elev\n0,0,-5\n9,1,70\n4,8,2\n",
        options.with_z_scale(-1.0),
    );
    assert_eq!(heights("a.csv", shore, &turned), Some(Heights::Downward));
}

#[test]
fn only_heights_get_terrain_colours_and_ticks_unasked() {
    let folder = Folder::new()
        .with("pit.csv", bowl("x,y,elevation"))
        .with("fit.csv", bowl("x,y,chi2"));
    let draw = |line: &str| {
        folder.run(&format!("contour {line} --levels 10,30 --fill -o a.svg"));
        folder.text("a.svg")
    };
    let (pit, fit) = (draw("pit.csv"), draw("fit.csv"));
    assert!(pit.contains("Depression ticks") && !fit.contains("Depression ticks"));
    assert!(pit == draw("pit.csv --colormap land") && fit == draw("fit.csv --colormap viridis"));
    assert!(draw("fit.csv --depression-ticks").contains("Depression ticks"));
}

#[test]
fn names_go_with_the_levels_as_they_were_listed() {
    let folder = Folder::new().with("a.csv", bowl("x,y,z"));
    folder.run(r"contour a.csv --fill --levels 10,30 --level-names '-in,$2\,\sigma$' -o a.svg");
    folder.run(r"contour a.csv --fill --levels 30,10 --level-names '$2\,\sigma$,-in' -o b.svg");
    assert!(folder.text("a.svg").contains("-in") && folder.text("a.svg").contains('σ'));
    assert_eq!(folder.text("a.svg"), folder.text("b.svg"));
    folder.run("contour a.csv --levels 10,30 --level-names '$5,$10' -o c.svg");
    assert!(folder.text("c.svg").contains("$10"));
}

#[test]
fn miscounts_and_senseless_values_are_refused_with_the_way_out() {
    let folder = Folder::new().with("a.csv", bowl("x,y,z"));
    for (flags, words) in [
        (
            "--level-names a,b,c",
            "--level-names has 3 names for 2 levels",
        ),
        ("--fill --colormap none,hatch", "2 entries for 3 bands"),
        ("--colormap none,hatch,dots", "--fill"),
        ("--color-range 5,1", "lower value first"),
        ("--color-range 1,5 --color-center 7", "within --color-range"),
        ("--line-width 0.1", "from 0.25"),
        ("--line-color red", "hexadecimal"),
    ] {
        let message = folder.refusal(2, &format!("contour a.csv --levels 10,30 {flags} -o a.svg"));
        assert!(message.contains(words), "{message}");
    }
    let run = folder
        .run("contour a.csv --levels 10,30,50 --fill --colormap ff0000,00ff00,0000ff -o a.svg");
    assert!(run.stderr.contains("3 colours were blended for 4 bands"));
}

#[test]
fn a_range_that_misses_all_the_levels_is_warned_of() {
    let folder = Folder::new().with("a.csv", bowl("x,y,z"));
    let said = |range: &str| {
        let line = format!("contour a.csv --levels 10,30 --fill --color-range {range} -o a.svg");
        folder.run(&line).stderr
    };
    assert!(said("273,303").contains("outside --color-range"));
    assert_eq!(said("20,303"), "");
}

#[test]
fn one_pattern_serves_all_classes() {
    let folder = Folder::new().with("zones.csv", "1,1,2,2\n1,3,3,2\n1,3,3,2\n");
    folder.run("trace zones.csv --classes --colormap hatch -o a.svg");
    folder.run("trace zones.csv --classes --colormap hatch,hatch,hatch -o b.svg");
    assert_eq!(folder.text("a.svg"), folder.text("b.svg"));
}

#[test]
fn every_figure_takes_the_width_and_colour_of_its_lines_and_can_lose_its_key() {
    let folder = Folder::new()
        .with("a.csv", bowl("x,y,z"))
        .with("zones.csv", "1,1,2,2\n1,3,3,2\n1,3,3,2\n1,1,2,2\n");
    for (job, key) in [
        ("contour a.csv --fill", "Colour bar"),
        ("contour a.csv", "interval"),
        ("trace zones.csv --classes", "Legend"),
        ("trace zones.csv --classes --border pixels", "Legend"),
        ("curve 'y=a*x' --param a=1,2", "Legend"),
        ("hull a.csv", "hidden edge"),
    ] {
        folder.run(&format!("{job} -o a.svg"));
        folder.run(&format!(
            "{job} --line-width 1.417323 --line-color a1b2c3 --no-key -o b.svg"
        ));
        let styled = folder.text("b.svg");
        assert!(
            folder.text("a.svg").contains(key) && !styled.contains(key),
            "{job}"
        );
        assert!(
            styled.contains("#a1b2c3") && styled.contains(r#"stroke-width="0.5""#),
            "{job}"
        );
    }
}
