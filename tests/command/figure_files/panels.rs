//! Panels in rows, their letters and their keys.

use super::{drawn, field, files, groups, panel, words};

fn two(top: &str, [one, other]: [&str; 2]) -> String {
    format!(
        "version = 1\n{top}\n{}{}",
        panel("title = 'One'", &[one]),
        panel("title = 'Other'", &[other])
    )
}

const FIELDS: [&str; 2] = [
    "contour = 'slope.npy'",
    "contour = 'slope.npy'; z-offset = 20",
];

#[test]
fn panels_are_lettered_under_the_title_of_the_figure() {
    let titles = |top| {
        Vec::from_iter(
            groups(&drawn(files(), &two(top, FIELDS)).0, "Title")
                .into_iter()
                .flat_map(words),
        )
    };
    assert_eq!(titles("title = 'Both'"), ["a", "One", "b", "Other", "Both"]);
    assert_eq!(titles("letters = false"), ["One", "Other"]);
}

#[test]
fn a_shared_key_is_one_bar_for_levels_that_cover_every_panel() {
    assert_eq!(
        groups(&drawn(files(), &two("fill = true", FIELDS)).0, "Colour bar").len(),
        2
    );
    for chosen in [
        "",
        "interval = 7",
        "count = 30",
        "log = true\nz-offset = 1",
        "levels = [10, 30, 40]",
    ] {
        let folder = files().with(
            "f.toml",
            two(&format!("fill = true\nshared-key = true\n{chosen}"), FIELDS),
        );
        let summary = folder.summary("figure f.toml -o f.svg");
        let [one, other] = [0, 1].map(|it| {
            summary["panels"][it]["layers"][0]["levels"]
                .as_array()
                .unwrap()
        });
        assert_eq!(one, other, "{chosen}");
        assert!(
            one[0].as_f64() <= Some(10.0) && one.last().unwrap().as_f64() >= Some(40.0),
            "{chosen}"
        );
        assert_eq!(
            groups(&folder.text("f.svg"), "Colour bar").len(),
            1,
            "{chosen}"
        );
    }
}

#[test]
fn with_a_shared_key_what_one_panel_chooses_holds_for_all() {
    let top = "fill = true\nshared-key = true";
    let choosy = "contour = 'slope.npy'; interval = 8; colormap = 'magma'";
    let (one_chooses, _) = drawn(files(), &two(top, [choosy, FIELDS[1]]));
    let (all_choose, _) = drawn(
        files(),
        &two(&format!("{top}\ninterval = 8\ncolormap = 'magma'"), FIELDS),
    );
    assert!(one_chooses == all_choose);

    let folder = files().with(
        "f.toml",
        two(top, [choosy, "contour = 'slope.npy'; count = 4"]),
    );
    let message = folder.refusal(1, "figure f.toml -o f.svg");
    assert!(
        message.contains("line 14: `count` differs from the choice of line 8"),
        "{message}"
    );
}

#[test]
fn one_key_for_two_units_is_warned_of() {
    let folder = files().with(
        "rain.csv",
        field("Rain (mm)", [0, 20, 0, 20], 5, |x, y| x + y),
    );
    let figure = two(
        "fill = true\nshared-key = true",
        ["contour = 'warmth.csv'", "contour = 'rain.csv'"],
    );
    assert!(
        drawn(folder, &figure)
            .1
            .contains("values in °C and values in mm")
    );
}

#[test]
fn every_device_draws_panels_of_several_layers() {
    let layers = [
        "contour = 'warmth.csv'; fill = true",
        "contour = 'warmth.csv'; z-scale = 2",
        "overlay = 'site.geojson'; crs = 'EPSG:4326'",
        "text = '$x^2$'; at = [0, 45]",
    ];
    let figure = format!(
        "version = 1\nshared-key = true\ndpi = 30\n{}{}",
        panel("projection = 'albers'; coastlines = true", &layers),
        panel("", &layers)
    );
    let folder = files().with("f.toml", figure);
    folder.run("figure f.toml -o f.pdf -o f.png -o f.hpgl -o f.tek");
    for format in ["pdf", "png", "hpgl", "tek"] {
        assert!(
            folder.bytes(&format!("f.{format}")).len() > 3000,
            "{format}"
        );
    }
}

#[test]
fn panels_at_a_true_scale_get_the_page_that_they_need() {
    let folder = files().with("f.toml", two("map-scale = 50", FIELDS));
    let message = folder.refusal(1, "figure f.toml --page a4 -o f.svg");
    let page = message
        .split("--page ")
        .nth(1)
        .unwrap()
        .split(',')
        .next()
        .unwrap();
    folder.run(&format!("figure f.toml --page {page} -o f.svg"));
    folder.run("figure f.toml -o f.svg");
    assert_eq!(
        words(&folder.text("f.svg"))
            .iter()
            .filter(|it| it.ends_with("scale 1:50"))
            .count(),
        2
    );
}

#[test]
fn images_share_one_range_of_colours() {
    let images = [
        "image = 'slope.npy'; colormap = 'magma'",
        "image = 'slope.npy'; colormap = 'magma'; z-offset = 20",
    ];
    let (svg, _) = drawn(files(), &two("shared-key = true", images));
    let [bar] = groups(&svg, "Colour bar")[..] else {
        panic!("one bar");
    };
    let ticks = Vec::from_iter(words(bar).iter().filter_map(|it| it.parse::<u32>().ok()));
    assert!(ticks[0] == 0 && ticks[ticks.len() - 1] > 40, "{ticks:?}");
}

fn levels_of_both(folder: crate::support::Folder, figure: String) -> Vec<f64> {
    let summary = folder
        .with("f.toml", figure)
        .summary("figure f.toml -o f.svg");
    let [one, other] = [0, 1].map(|it| &summary["panels"][it]["layers"][0]["levels"]);
    assert_eq!(one, other);
    serde_json::from_value(one.clone()).unwrap()
}

#[test]
fn directions_share_the_levels_of_the_whole_turn_even_if_one_panel_has_few() {
    let layers = [
        "contour = 'slope.npy'; z-scale = 30",
        "contour = 'slope.npy'",
    ];
    let levels = levels_of_both(
        files(),
        two("shared-key = true\nfill = true\nperiod = 360", layers),
    );
    assert!(levels[levels.len() - 1] - levels[0] >= 300.0);
}

#[test]
fn densities_share_no_level_at_zero() {
    let clouds = ["contour = 'points.csv'; columns = ['x', 'y']"; 2];
    assert!(levels_of_both(files(), two("shared-key = true\ndensity = true", clouds))[0] > 0.0);
}

#[test]
fn a_panel_whose_samples_are_all_missing_keeps_its_axes() {
    let empty = files().with("void.npy", crate::support::doubles(&[f64::NAN; 144]));
    let (svg, _) = drawn(empty, &two("", [FIELDS[0], "contour = 'void.npy'"]));
    let axes = groups(&svg, "Axes");
    assert_eq!(words(axes[0]), words(axes[1]));
}

#[test]
fn a_second_size_of_text_gets_a_warning() {
    let sized = [6, 9].map(|it| format!("{}; text-size = {it}", FIELDS[0]));
    let (_, warnings) = drawn(files(), &two("", [&sized[0], &sized[1]]));
    assert!(
        warnings.contains("line 12: `text-size` has no effect here"),
        "{warnings}"
    );
}

#[test]
fn rows_suit_a_narrow_width_and_the_shape_of_a_given_page() {
    let in_first_row = |top: &str| {
        let panels = panel("", &["contour = 'slope.npy'; fill = true"]).repeat(3);
        let (svg, _) = drawn(files(), &format!("version = 1\n{top}\n{panels}"));
        let tops = ["a", "b", "c"].map(|it| super::layers::places(&svg, it)[0][1]);
        tops.iter().filter(|&&it| it == tops[0]).count()
    };
    assert_eq!(
        ["", "width = 89", "page = '180x400'"].map(in_first_row),
        [3, 1, 1]
    );
}
