//! The kinds of layer: which options each takes, and how it becomes marks on a map.

use epure_render::map::Map;

use super::Kind;
use super::backdrops::Backdrop;
use super::keys::{self, Place};
use super::lettering::{Lettering, text_layer};
use crate::contour::ContourMarks;
use crate::job::Run;
use crate::options::{Declaration, Subject};
use crate::plate::{Marks, Plate};
use crate::underlay::Target;
use crate::{Error, Note, Options, Source, Task, contour, curve, trace};

/// The options of an overlay, and those that describe its values and so are never defaults.
const OF_OVERLAYS: [&[&str]; 2] = [
    &[
        "overlay",
        "label",
        "legend",
        "line_color",
        "line_width",
        "no_key",
        "window",
    ],
    &[
        "fill", "colormap", "zlabel", "crs", "columns", "decimal", "sheet",
    ],
];

/// The same for an image.
const OF_IMAGES: [&[&str]; 2] = [
    &[
        "image",
        "hillshade",
        "exaggeration",
        "overlay",
        "label",
        "legend",
        "no_key",
        "window",
        "extent",
        "crs",
        "nodata",
        "flip_y",
    ],
    &[
        "colormap",
        "color_range",
        "zlabel",
        "blur",
        "rgb_heights",
        "band",
        "time",
        "select",
        "variable",
        "z_scale",
        "z_offset",
        "columns",
        "layout",
        "decimal",
        "sheet",
    ],
];

/// The same for text.
const OF_TEXT: [&[&str]; 2] = [&[], &["line_color", "text_size", "crs"]];

/// A layer that has been read and brought onto its map.
pub(super) enum Marked {
    Contours(Box<ContourMarks>),
    Other(Box<dyn Marks>),
    Text(Lettering),
}

impl Kind {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Contour(_) => "contour",
            Self::Trace(_) => "trace",
            Self::Curve(_) => "curve",
            Self::Overlay(_) => "overlay",
            Self::Image(_) => "image",
            Self::Text(..) => "text",
        }
    }

    /// The job that draws the same by itself.
    pub fn task(&self) -> Option<Task> {
        match self {
            Self::Contour(_) => Some(Task::Contour),
            Self::Trace(_) => Some(Task::Trace),
            Self::Curve(_) => Some(Task::Curve),
            _ => None,
        }
    }

    pub fn source(&self) -> Option<&Source> {
        match self {
            Self::Contour(source) | Self::Trace(source) | Self::Curve(source) => Some(source),
            _ => None,
        }
    }

    /// The first layer with the highest claim sets the frame. Text has none.
    pub fn claim_to_frame(&self) -> u8 {
        match self {
            Self::Text(..) => 0,
            Self::Overlay(_) => 1,
            Self::Image(_) => 2,
            _ => 3,
        }
    }

    /// Whether it may hide the coasts, which must then be drawn after it.
    pub fn paints(&self, options: &Options) -> bool {
        matches!(self, Self::Trace(_) | Self::Image(_)) || options.levels.fill
    }

    /// Whether an option means anything to it.
    pub fn takes(&self, option: &Declaration) -> bool {
        match (self.task(), self.options()) {
            (Some(Task::Curve), _) if option.name() == "window" => true,
            (Some(task), _) => task.takes(option.name()),
            (_, lists) => lists.iter().any(|it| it.contains(&option.name())),
        }
    }

    /// Whether it takes an outer default for an option.
    pub fn inherits(&self, option: &Declaration) -> bool {
        match self {
            Self::Contour(source) => self.takes(option) && option.suits(source.subject()),
            Self::Trace(_) | Self::Curve(_) => self.takes(option),
            Self::Text(..) => false,
            _ => {
                keys::place(option) != Some(Place::Layer)
                    || self.options()[0].contains(&option.name())
            }
        }
    }

    fn options(&self) -> [&'static [&'static str]; 2] {
        match self {
            Self::Overlay(_) => OF_OVERLAYS,
            Self::Image(_) => OF_IMAGES,
            _ => OF_TEXT,
        }
    }

    /// Makes its file one that its option names, as it is in a figure file.
    pub fn name_file_in(&self, options: &mut Options) {
        match self {
            Self::Overlay(Some(path)) => options.overlays.overlay.insert(0, path.clone()),
            Self::Image(Some(path)) => options.underlay.image = Some(path.clone().into()),
            _ => {}
        }
    }

    /// Checks its options, and gives a note for each that has no effect.
    pub fn check(&self, options: &Options) -> Result<Vec<Note>, Error> {
        let task = self.task().unwrap_or(Task::Contour);
        match self.source() {
            Some(source) => Run::check(task, source, options),
            None => options.check(task, Some(Subject::Data)),
        }
    }

    /// Reads its data, and brings it onto the map of the layer that has set the `frame`, if any has.
    pub fn mark(self, run: &mut Run<'_>, frame: Option<&Marked>) -> Result<Marked, Error> {
        let marks = match self {
            Self::Contour(source) => {
                let source = run.or_stand_in(source);
                return Ok(Marked::Contours(Box::new(contour::marks(run, source)?)));
            }
            Self::Trace(source) => {
                let source = run.or_stand_in(source);
                trace::marks(run, source)?
            }
            Self::Curve(source) => curve::marks(run, &source)?,
            Self::Overlay(_) => Some(Box::new(Backdrop::overlay(run)?) as _),
            Self::Image(_) => {
                let target = match frame {
                    Some(Marked::Contours(marks)) => Some(Target::of(marks.dataset())?),
                    _ => (frame.and_then(|it| it.plate()?.extent()))
                        .map(|it| Target::plot(it, run.options)),
                };
                Some(Box::new(Backdrop::image(run, target)?) as _)
            }
            Self::Text(text, at) => return Ok(Marked::Text(text_layer(run, &text, at)?)),
        };
        let nothing = || Error::options("the layer has nothing to draw");
        marks.map(Marked::Other).ok_or_else(nothing)
    }
}

impl Marked {
    fn marks(&self) -> Result<&dyn Marks, &Lettering> {
        match self {
            Self::Contours(marks) => Ok(&**marks),
            Self::Other(marks) => Ok(&**marks),
            Self::Text(text) => Err(text),
        }
    }

    pub fn plate(&self) -> Option<&Plate> {
        self.marks().ok().map(Marks::plate)
    }

    pub fn map(&self, options: &Options) -> Result<Map<'_>, Error> {
        match self.marks() {
            Ok(marks) => marks.map(options),
            Err(text) => Ok(Map::new().with_layer(text.layer.clone())),
        }
    }
}
