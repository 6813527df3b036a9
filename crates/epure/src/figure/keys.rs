//! Options as the keys of a figure file: their names, and where each belongs.

use crate::options::{Arity, Declaration, declarations};
use crate::{Mention, Task};

/// The innermost part of a figure in which an option makes sense.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Figure,
    Panel,
    Layer,
}

/// What the layers of one frame cannot disagree on.
const OF_PANELS: [&str; 16] = [
    "title",
    "xlabel",
    "ylabel",
    "projection",
    "coastlines",
    "borders",
    "map_scale",
    "scale_bar",
    "aspect",
    "text_size",
    "bare",
    "xscale",
    "yscale",
    "reverse_x",
    "reverse_y",
    "no_reverse_y",
];

/// Where an option belongs, if a figure has a place for it. One that says where the output goes
/// has none, since a figure file may come from anybody.
pub(super) fn place(option: &Declaration) -> Option<Place> {
    let is_for_maps = [Task::Contour, Task::Trace, Task::Curve].map(|it| it.takes(option.name()));
    match option.name() {
        _ if !is_for_maps.contains(&true) => None,
        _ if ["Output", "Serial line"].contains(&option.heading()) => None,
        name if OF_PANELS.contains(&name) => Some(Place::Panel),
        name if Task::Figure.takes(name) => Some(Place::Figure),
        _ => Some(Place::Layer),
    }
}

/// All that a figure has a place for.
pub(super) fn options() -> impl Iterator<Item = &'static Declaration> {
    declarations().filter(|option| place(option).is_some())
}

pub(super) fn key(option: &str) -> String {
    match option {
        // `as` is a keyword in Rust and in Python.
        "layout" => "as".into(),
        _ => option.replace('_', "-"),
    }
}

/// How messages about a figure file write an option or a job: as its key.
///
/// ```
/// use epure::{Mention, figure};
///
/// assert_eq!(figure::spelling(&Mention::Option("z_scale")), "`z-scale`");
/// assert_eq!(figure::spelling(&Mention::setting("aspect", "free")), "`aspect = \"free\"`");
/// ```
pub fn spelling(mention: &Mention) -> String {
    match mention {
        Mention::Option(name) => format!("`{}`", key(name)),
        Mention::Setting(name, value) => {
            let is_switch = Declaration::named(name).is_some_and(|it| it.arity() == Arity::Switch);
            match value.trim_matches(['\'', '"']) {
                value if is_switch || value.parse::<f64>().is_ok() => {
                    format!("`{} = {value}`", key(name))
                }
                value => format!("`{} = {value:?}`", key(name)),
            }
        }
        Mention::Job(name @ ("contour" | "trace" | "curve")) => format!("a `{name}` layer"),
        other => other.to_string(),
    }
}

/// The one of some `known` keys that is most like `unknown`.
pub(super) fn nearest(unknown: &str, known: impl Iterator<Item = String>) -> Option<String> {
    // Longer text is no slip of the finger, and would only be slow to compare.
    let typed: String = unknown.to_lowercase().chars().take(40).collect();
    let typed = typed
        .replace(['_', ' '], "-")
        .replace("colour", "color")
        .replace("centre", "center");
    let likeness = |key: &String| {
        strsim::normalized_damerau_levenshtein(&typed, key) + strsim::jaro_winkler(&typed, key)
    };
    known.max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
}
