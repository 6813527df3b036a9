//! Several layers on one panel.

use std::collections::BTreeSet;

use epure::globe::{System, Transform};

use super::{drawn, field, files, groups, one_panel, words};

/// Where the dots of a group lie on the page.
pub(super) fn places(svg: &str, text: &str) -> Vec<[f64; 2]> {
    let elements = svg
        .split("<text")
        .filter(|it| words(&format!("<text{it}")) == [text]);
    let number = |element: &str, name: &str| {
        let (_, rest) = element.split_once(&format!(" {name}=\"")).unwrap();
        rest.split('"').next().unwrap().parse().unwrap()
    };
    elements
        .map(|it| ["x", "y"].map(|name| number(it, name)))
        .collect()
}

#[test]
fn lines_over_bands_get_an_entry_in_the_legend_and_the_bands_lose_their_own() {
    let layers = [
        "contour = 'grid.npy'; fill = true; zlabel = 'Swell'",
        "contour = 'slope.npy'; interval = 5; zlabel = 'Depth'",
    ];
    let (svg, warnings) = drawn(files(), &one_panel("", &layers));
    assert_eq!(warnings, "");
    assert_eq!(words(groups(&svg, "Legend")[0]), ["Depth, interval 5"]);
    assert!(words(groups(&svg, "Colour bar")[0]).contains(&"Swell".into()));
    assert!(
        words(groups(&svg, "Labels")[0])
            .iter()
            .all(|it| it.parse::<u32>().is_ok_and(|it| it % 5 == 0))
    );
    assert_eq!(groups(&svg, "Contours").len(), 1);

    let with_lines = format!("{}; no-lines = false", layers[0]);
    let (svg, _) = drawn(files(), &one_panel("", &[&with_lines, layers[1]]));
    assert_eq!(groups(&svg, "Contours").len(), 2);
}

#[test]
fn two_fields_of_lines_differ_in_colour_and_keep_their_own_labels_and_colour_maps() {
    let (svg, _) = drawn(
        files(),
        &one_panel(
            "",
            &[
                "contour = 'grid.npy'; no-labels = true",
                "contour = 'slope.npy'; interval = 4",
            ],
        ),
    );
    let lines = groups(&svg, "Contours");
    assert!(!lines[0].contains("#0072b2") && lines[1].contains("#0072b2"));
    assert!(
        words(groups(&svg, "Labels")[0])
            .iter()
            .all(|it| !it.contains('.'))
    );

    let (svg, _) = drawn(
        files(),
        &one_panel(
            "",
            &[
                "contour = 'grid.npy'; fill = true; colormap = 'magma'",
                "contour = 'slope.npy'",
            ],
        ),
    );
    assert_eq!(groups(&svg, "Colour bar").len(), 1);
}

#[test]
fn over_bands_lines_are_black_and_coasts_are_grey() {
    let layers = [
        "contour = 'warmth.csv'; fill = true",
        "contour = 'warmth.csv'; count = 4",
    ];
    let (svg, _) = drawn(files(), &one_panel("coastlines = true", &layers));
    let colors = |group: &str| {
        let strokes = groups(&svg, group)[0].split("stroke=\"#").skip(1);
        BTreeSet::from_iter(strokes.map(|it| &it[..6]))
    };
    assert_eq!(colors("Contours"), ["000000"].into());
    assert_eq!(colors("Coastlines"), ["707070", "cdcdcd"].into());
}

#[test]
fn a_curve_is_sought_in_the_frame_of_other_data_or_in_its_own_window() {
    for projection in ["", "projection = 'albers'"] {
        let layers = ["contour = 'warmth.csv'", "curve = 'y = 50 + x / 10'"];
        let (svg, warnings) = drawn(files(), &one_panel(projection, &layers));
        assert!(
            warnings.is_empty() && groups(&svg, "Curves").len() == 1,
            "{warnings}"
        );
    }
    let [window, extent] = ["window", "extent"].map(|key| {
        drawn(
            files(),
            &one_panel(&format!("{key} = [20, 40, 20, 40]"), &["curve = 'y = x'"]),
        )
    });
    assert!(window == extent && window.1.is_empty());
}

#[test]
fn stipple_is_an_entry_in_the_legend_and_no_colour_bar() {
    for (name, entry) in [("p < 0.05", "p &lt; 0.05"), ("Slope", "Slope &lt; 9")] {
        let stipple = format!(
            "contour = 'slope.npy'; levels = 9; fill = true; colormap = ['dots', 'none']; zlabel = '{name}'"
        );
        let (svg, _) = drawn(
            files(),
            &one_panel("", &["contour = 'grid.npy'; fill = true", &stipple]),
        );
        assert_eq!(groups(&svg, "Colour bar").len(), 1);
        assert_eq!(words(groups(&svg, "Legend")[0]), [entry]);
    }
}

#[test]
fn text_in_any_system_lands_on_the_same_place_of_any_map() {
    let utm = Transform::new(&System::wgs84(), &System::from_epsg(32630).unwrap()).unwrap();
    let (x, y) = utm.point((-4.0, 47.0).into()).unwrap().x_y();
    let in_utm = format!("at = [{x}, {y}]; crs = 'EPSG:32630'");
    for projection in ["", "projection = 'lambert'", "projection = 'EPSG:3857'"] {
        let [plain, others @ ..] = [
            "at = [-4, 47]",
            "at = [356, 47]; crs = 'EPSG:4326'",
            &in_utm,
        ]
        .map(|at| {
            let text = format!("text = 'Brest'; {at}");
            places(
                &drawn(
                    files(),
                    &one_panel(projection, &["contour = 'warmth.csv'", &text]),
                )
                .0,
                "Brest",
            )[0]
        });
        for other in others {
            assert!(
                (0..2).all(|k| (other[k] - plain[k]).abs() < 0.02),
                "{projection}: {other:?} {plain:?}"
            );
        }
    }
}

#[test]
fn a_field_of_the_whole_earth_is_cut_to_the_frame_and_gets_levels_for_what_shows() {
    let from_greenwich = field("p", [0, 350, -80, 80], 10, |x, y| {
        y + 100.0 * x.to_radians().sin()
    });
    let folder = files().with("world.csv", from_greenwich);
    let (svg, warnings) = drawn(
        folder,
        &one_panel(
            "",
            &[
                "contour = 'warmth.csv'; fill = true",
                "contour = 'world.csv'",
            ],
        ),
    );
    assert_eq!(warnings, "");
    let labels = Vec::from_iter(
        words(groups(&svg, "Labels")[0])
            .iter()
            .map(|it| it.replace('−', "-").parse::<f64>().unwrap()),
    );
    assert!(
        labels.iter().all(|it| (-20.0..=110.0).contains(it)),
        "{labels:?}"
    );
    // Values under 30 lie only west of Greenwich, where the file has them beyond 330.
    assert!(
        labels.iter().any(|&it| it < 30.0) && labels.len() > 5,
        "{labels:?}"
    );
    assert!(
        words(groups(&svg, "Axes")[0])
            .iter()
            .any(|it| it.ends_with("°W"))
    );
}

#[test]
fn an_inner_key_takes_the_place_of_the_outer_one_and_of_its_rivals() {
    let layers = [
        "contour = 'slope.npy'",
        "contour = 'slope.npy'; levels = [7]",
        "contour = 'slope.npy'; interval = false; count = 3",
    ];
    let folder = files().with("f.toml", one_panel("interval = 16", &layers));
    let summary = folder.summary("figure f.toml -o f.svg");
    let levels = |layer: usize| summary["panels"][0]["layers"][layer]["levels"].to_string();
    assert_eq!([levels(0), levels(1)], ["[0.0,16.0,32.0]", "[7.0]"]);
    assert!(levels(2).contains("10.0,20.0"), "{}", levels(2));
}

#[test]
fn a_default_is_warned_of_only_if_no_layer_has_use_for_it() {
    let layers = ["contour = 'grid.npy'", "contour = 'points.csv'"];
    assert_eq!(drawn(files(), &one_panel("show = 'points'", &layers)).1, "");
    let (_, warnings) = drawn(
        files(),
        &one_panel(
            "threshold = 3\ntheme = 'phosphor'\nno-lines = true",
            &layers,
        ),
    );
    let mut lines = Vec::from_iter(warnings.lines());
    lines.sort_unstable();
    assert_eq!(lines.len(), 3, "{warnings}");
    assert!(
        warnings.contains("f.toml, line 2: `threshold` has no effect on any layer"),
        "{warnings}"
    );
    assert!(
        warnings.contains("line 4: `no-lines` has no effect without `fill`"),
        "{warnings}"
    );
    assert!(
        warnings.contains("`theme` has no effect without an output in"),
        "{warnings}"
    );
}

#[test]
fn what_misses_the_frame_is_warned_of() {
    let layers = [
        "contour = 'grid.npy'",
        "contour = 'slope.npy'; extent = [100, 200, 100, 200]",
        "text = 'Far'; at = [50, 5]",
    ];
    let (svg, warnings) = drawn(files(), &one_panel("", &layers));
    assert!(
        warnings.contains("slope.npy: none of it lies within the frame"),
        "{warnings}"
    );
    assert!(
        warnings.contains("\"Far\" is left out") && !svg.contains("Far"),
        "{warnings}"
    );
}

#[test]
fn an_overlay_or_an_image_can_have_a_panel_to_itself() {
    let site = "overlay = 'site.geojson'; label = 'name'; fill = true; colormap = 'ffcc00'; zlabel = 'Grazing'";
    let (svg, warnings) = drawn(files(), &one_panel("", &[site]));
    assert_eq!(warnings, "");
    assert!(
        ["Paddock", "Grazing"]
            .iter()
            .all(|it| words(&svg).contains(&(*it).into()))
            && svg.contains("#ffcc00")
    );
    let (svg, _) = drawn(
        files(),
        &one_panel(
            "",
            &["image = 'grid.npy'; colormap = 'magma'; zlabel = 'Swell'"],
        ),
    );
    assert!(
        svg.contains("<image") && words(groups(&svg, "Colour bar")[0]).contains(&"Swell".into())
    );
}

#[test]
fn layers_are_drawn_in_their_order_whichever_sets_the_frame() {
    let layers = [
        "overlay = 'site.geojson'",
        "contour = 'grid.npy'",
        "image = 'slope.npy'",
    ];
    let (svg, _) = drawn(files(), &one_panel("", &layers));
    let order = ["label=\"site\"", "label=\"Contours\"", "<image"].map(|it| svg.find(it).unwrap());
    assert!(order.is_sorted(), "{order:?}");
    assert!(words(groups(&svg, "Axes")[0]).contains(&"10".into()));
}

#[test]
fn lines_that_later_paint_hides_have_no_labels() {
    let bands = "contour = 'grid.npy'; fill = true";
    for above in [bands, "image = 'grid.npy'"] {
        let (svg, _) = drawn(files(), &one_panel("", &["contour = 'slope.npy'", above]));
        assert!(groups(&svg, "Labels").is_empty(), "{above}");
    }
    let hatched = format!("{bands}; levels = 0; colormap = ['none', 'hatch']");
    let (svg, _) = drawn(
        files(),
        &one_panel("", &["contour = 'slope.npy'", &hatched]),
    );
    assert!(!groups(&svg, "Labels").is_empty());
}

#[test]
fn curves_of_two_layers_differ_in_colour() {
    let (svg, _) = drawn(
        files(),
        &one_panel("", &["curve = 'y = x'", "curve = 'y = -x'"]),
    );
    assert!(svg.contains("#1d4e89") && svg.contains("#d55e00"));
}

#[test]
fn the_legend_has_the_colour_that_lines_take_on_a_dark_image() {
    let layers = [
        "image = 'slope.npy'",
        "contour = 'grid.npy'",
        "contour = 'slope.npy'",
    ];
    let (svg, _) = drawn(files(), &one_panel("", &layers));
    let stroke = |name| {
        let (_, rest) = groups(&svg, name)[0].split_once("stroke=\"").unwrap();
        rest.split('"').next().unwrap()
    };
    assert_eq!(stroke("Legend"), stroke("Contours"));
    assert_ne!(stroke("Legend"), "#000000");
}
