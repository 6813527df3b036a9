//! A mistake names its line, and nothing is written.

use super::{files, one_panel};

#[track_caller]
fn refusal(figure: impl AsRef<[u8]>) -> String {
    files()
        .with("f.toml", figure)
        .refusal(1, "figure f.toml -o f.svg -o f.pdf")
}

#[test]
fn a_mistake_in_a_layer_names_its_line_and_what_is_wrong() {
    for (keys, words) in [
        (
            "intervall = 2",
            "there is no key `intervall`; the nearest is `interval`",
        ),
        ("line_colour = '000000'", "the nearest is `line-color`"),
        ("z_scale = 2", "the nearest is `z-scale`"),
        (
            "interval = 0",
            "invalid value for `interval`: it must be more than 0",
        ),
        ("interval = nan", "not a finite number"),
        ("interval = 99999999999999999999", "too large"),
        ("interval = { every = 2 }", "this is a table"),
        ("window = [1, 2]", "invalid value for `window`"),
        ("line-color = ff0000", "go in quotes"),
        ("zlabel = \"$\\Omega$\"", "single quotes"),
        ("zlabel = \"$\\beta$\"", "single quotes"),
        ("zlabel = \"$\\nu$\"", "single quotes"),
        ("zlabel = '$\\Omgea$'", "\\Omgea"),
        ("zlabel = “Depth”", "straight quotes"),
        ("contour = 'slope.npy'", "duplicate key"),
        (
            "trace = 'slope.npy'",
            "cannot be both `contour` and `trace`",
        ),
        ("at = [1, 1]", "only for a layer of `text`"),
        ("width = 100", "`width` belongs at the top of the file"),
        ("shared-key = true", "belongs at the top of the file"),
        ("port = '/dev/null'", "not for the file"),
        ("to-crs = 'EPSG:4326'", "no use in a figure"),
        ("size = [5, 5]", "`size` is for a formula"),
        ("level-names = ['one']", "`level-names` has 1 name"),
        (
            "projection = 'robinson'",
            "`projection` needs to know where on the Earth",
        ),
    ] {
        let message = refusal(one_panel("", &[&format!("contour = 'grid.npy'; {keys}")]));
        assert!(
            message.starts_with("error: f.toml, line 7: ") && message.contains(words),
            "{keys}: {message}"
        );
        assert!(!message.contains("--"), "{message}");
    }
}

#[test]
fn a_mistake_in_the_structure_names_its_line() {
    let layer = "[[panel.layer]]\ncontour = 'grid.npy'\n";
    for (text, words) in [
        (
            format!("[[panel]]\n{layer}"),
            "line 1: the file does not say which version",
        ),
        (
            "version = 2\nnovelty = true".into(),
            "line 1: version 2 is newer than this program",
        ),
        ("version = '1'".into(), "line 1: `version` must be 1"),
        ("version = 1".into(), "f.toml: the figure has no panel"),
        (
            "version = 1\ncontour = 'grid.npy'".into(),
            "line 2: `contour` belongs to a layer",
        ),
        (
            "version = 1\n[[layer]]\ncontour = 'grid.npy'".into(),
            "line 2: `layer` belongs to a panel",
        ),
        (
            format!("version = 1\n[[panels]]\n{layer}"),
            "line 2: there is no key `panels`; the nearest is `panel`",
        ),
        (
            "version = 1\npanel = 3".into(),
            "line 2: each panel begins with a line `[[panel]]`",
        ),
        (
            format!("version = 1\npanels-per-row = 0\n[[panel]]\n{layer}"),
            "line 2: `panels-per-row` must be",
        ),
        (
            format!("version = 1\n[[panel]]\n{layer}[[panel]]"),
            "line 5: the panel has no layer with data",
        ),
        (
            one_panel("", &["fill = true"]),
            "line 5: this layer does not say what it shows",
        ),
        (
            one_panel("", &["contour = 'grid.npy'", "text = 'Here'"]),
            "line 8: `text` needs its place",
        ),
        (
            one_panel("", &["contour = 'grid.npy'", "text = 'Here'; at = [1]"]),
            "line 9: `at` takes two numbers",
        ),
        (
            one_panel("", &["contour = 'grid.npy'", "contour = 'absent.npy'"]),
            "line 8: absent.npy",
        ),
        (
            one_panel("", &["contour = 'grid.npy'", "overlay = 'absent.shp'"]),
            "line 8: absent.shp",
        ),
        (one_panel("", &["curve = 'x = ('"]), "line 6: "),
        (
            one_panel("levels = 1\ninterval = 1", &["contour = 'grid.npy'"]),
            "line 2: `levels` cannot be used with `interval`",
        ),
        (
            one_panel(
                "",
                &[
                    "contour = 'grid.npy'; title = 'a'",
                    "contour = 'grid.npy'; title = 'b'",
                ],
            ),
            "line 10: `title` holds for the whole panel, which has another value on line 7",
        ),
    ] {
        let message = refusal(&text);
        assert!(message.contains(words), "{text}: {message}");
    }
}

#[test]
fn what_is_no_figure_file_or_too_large_a_one_is_refused() {
    let panels = "[[panel]]\n[[panel.layer]]\ncontour = 'grid.npy'\n".repeat(101);
    let layers = one_panel("", &["contour = 'grid.npy'"; 101]);
    for (bytes, words) in [
        (files().bytes("grid.npy"), "not text"),
        (
            b"version = 1\ntitle = 'Temp\xe9rature'".to_vec(),
            "line 2 is not UTF-8",
        ),
        (vec![b'#'; 1 << 21], "over 1 MB"),
        (
            format!("version = 1\nlevels = {}", "[".repeat(100_000)).into(),
            "line 2",
        ),
        (
            format!("version = 1\n{panels}").into(),
            "line 302: a figure can have 100 panels at most",
        ),
        (layers.into(), "100 layers at most"),
    ] {
        let message = refusal(bytes);
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn no_output_replaces_the_figure_or_its_data() {
    let folder = files().with(
        "f.svg",
        one_panel("", &["contour = 'grid.npy'", "image = 'under.png'"]),
    );
    folder.run("contour grid.npy --dpi 20 -o under.png");
    for output in ["f.svg", "under.png"] {
        assert!(
            folder
                .refusal(2, &format!("figure f.svg -o {output}"))
                .contains("also an input")
        );
    }
}

#[test]
fn a_view_shares_its_figure_with_nothing() {
    let layers = ["contour = 'grid.npy'; from = [9, 9]", "curve = 'y = x'"];
    let message = refusal(super::one_panel("", &layers));
    assert!(message.contains("line 7: `from` is only for"), "{message}");
    let figure = super::one_panel("threshold = 2", &layers[..1]);
    assert!(
        super::drawn(super::files(), &figure)
            .1
            .contains("`threshold` has no effect")
    );
    let message = refusal(super::one_panel("sections = 2", &layers[..1]));
    assert!(message.contains("`sections` has no use"), "{message}");
}
