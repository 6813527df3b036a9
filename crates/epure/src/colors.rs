//! Applies the options for lines and the key to whatever draws them.

use epure_formats::phrase;
use epure_pen::Color;
use epure_render::Colormap;
use epure_render::hull::Epure;
use epure_render::map::{ContourLayer, CurveLayer, ZoneLayer};
use epure_render::space::View;

use crate::job::Run;
use crate::map::POINT;
use crate::{Error, Mention, Options};

/// Okabe and Ito's colours, which most kinds of colour blindness can tell apart, less their yellow.
pub(crate) const DISTINCT: [Color; 7] = [
    Color::rgb(0x00, 0x72, 0xb2),
    Color::rgb(0xd5, 0x5e, 0x00),
    Color::rgb(0x00, 0x9e, 0x73),
    Color::rgb(0xcc, 0x79, 0xa7),
    Color::rgb(0xe6, 0x9f, 0x00),
    Color::rgb(0x56, 0xb4, 0xe9),
    Color::BLACK,
];

impl Options {
    /// The colour map that is named, unless there is no such one.
    pub(crate) fn chosen_colormap(&self) -> Option<Colormap> {
        self.figure.colormap.as_deref()?.parse().ok()
    }

    /// Whether an image that is a layer by itself is to have colours, and so a colour bar.
    pub(crate) fn chooses_colors(&self) -> bool {
        self.figure.colormap.is_some() || self.colors.color_range.is_some()
    }
}

/// What has lines and a key.
pub(crate) trait Lined {
    /// The same with the width and colour of its lines, and its key, as the options have them.
    fn lined(self, options: &Options) -> Self;
}

macro_rules! lined {
    ($($type:ty),*) => {$(
        impl Lined for $type {
            fn lined(mut self, options: &Options) -> Self {
                let asked = &options.colors;
                if let Some(points) = asked.line_width {
                    self = self.with_line_width(points * POINT);
                }
                if let Some(color) = asked.line_color {
                    self = self.with_line_color(color);
                }
                self.with_key(!asked.no_key)
            }
        }
    )*};
}

lined!(
    ContourLayer<'_>,
    CurveLayer<'_>,
    ZoneLayer<'_>,
    Epure<'_>,
    View<'_>
);

impl Run<'_> {
    /// Notes what has no effect on a map that has no key, or only `has_key` unless told not to.
    pub(crate) fn note_unused_key(&mut self, has_key: bool) {
        if self.options.colors.no_key {
            self.note_unused(&["zlabel"], phrase![" with ", Mention::Option("no_key")]);
        }
        if !has_key && self.options.overlays.overlay.is_empty() {
            self.note_unused(&["no_key"], " where there is no key");
        }
    }

    /// Notes that the colour map has no effect, if lines alone are drawn and have their own colour.
    pub(crate) fn note_unused_colors_of_lines(&mut self) {
        if self.options.colors.line_color.is_some() {
            let reason = phrase![" on lines with ", Mention::Option("line_color")];
            self.note_unused(&["colormap", "color_range", "color_center"], reason);
        }
    }
}

/// The error for a list of fillings with so many `entries`, and another number of `areas`.
pub(crate) fn miscounted_fillings(areas: usize, entries: usize) -> Error {
    let colormap = Mention::Option("colormap");
    match areas {
        0 => Error::options(phrase![
            "none, hatch and dots in ",
            colormap,
            " are for areas, and only lines are drawn"
        ])
        .with_remedy(phrase!["list only colours, or for contours add ", Mention::Option("fill")]),
        _ => Error::options(phrase![
            colormap,
            format!(" has {entries} entries for {areas} bands or classes, and none, hatch and dots cannot be blended")
        ])
        .with_remedy(format!("give {areas}; contours have a band below the first level and one above the last")),
    }
}

/// The error for so many `names`, and another number of `levels`.
pub(crate) fn miscounted_names(levels: usize, names: usize) -> Error {
    let [level_names, listed] = ["level_names", "levels"].map(Mention::Option);
    let count = format!(
        " has {} for {}",
        counted(names, "name"),
        counted(levels, "level")
    );
    Error::options(phrase![level_names, count]).with_remedy(phrase![
        "list the levels with ",
        listed,
        ", and give one name for each"
    ])
}

fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}
