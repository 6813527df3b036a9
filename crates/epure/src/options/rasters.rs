//! The options for what lies under the lines, and for the density of points.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::Subject;
use super::rules::{positive, require};
use super::values::Value;
use crate::Task::{self, Contour, Curve, Trace};
use crate::{Fact, Format};

const OF_MESHES: &[&str] = &["triangles", "breaklines", "max_edge", "diagonals"];

options! {
    underlay: Underlay, "Relief and images";

    /// Shade the relief, as lit from the north-west.
    with_hillshade(hillshade: switch bool) for &[Contour, Trace], shows_in(Format::DRAWINGS);

    /// Multiply the slopes that `hillshade` shades, or the heights in a view `from` some direction
    /// [default: 1 for heights, unless they would hardly show].
    with_exaggeration(exaggeration: one f64, "K", positive) for &[Contour, Trace, Task::Isosurface],
        about_in(&[
            (Trace, "Multiply the slopes that `hillshade` shades [default: 1 for heights, unless they would hardly show]"),
            (Task::Isosurface, "Multiply the heights in the drawing [default: 1, unless they would hardly show]"),
        ]),
        shows_in(Format::DRAWINGS), idle_without("hillshade"), or_with("from");

    /// Draw a raster or a picture under the lines [default: the input itself].
    with_image(image: text Image, "FILE") for &[Contour, Trace, Curve], shows_in(Format::DRAWINGS),
        implies("true"),
        about_in(&[(Curve, "Draw a raster or a picture under the curves")]);
}

options! {
    density: Density, "Density";

    /// Take the density of a table's x and y for the values, by a Gaussian kernel with Scott's
    /// bandwidth.
    with_density(density: switch bool) for &[Contour, Task::Grid],
        only_for(Subject::Data), excludes(OF_MESHES);

    /// The levels that enclose these percentages of the `density`, which is implied.
    with_enclosing(enclosing: list f64, "P,..", is_percentage) for &[Contour],
        only_for(Subject::Data),
        excludes(&[
            "levels", "interval", "count", "log", "offset", "z_scale", "z_offset", "period",
            "triangles", "breaklines", "max_edge", "diagonals",
        ]);
}

impl Density {
    pub fn is_asked(&self) -> bool {
        self.density || !self.enclosing.is_empty()
    }
}

fn is_percentage(percent: &f64) -> Result<(), String> {
    require(
        (0.1..=99.99).contains(percent),
        "give percentages from 0.1 to 99.99, such as 50,90",
    )
}

/// What lies under the lines. `true` converts into the input, and a path into that file.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Image {
    /// Nothing.
    None,
    /// The job's own data.
    Input,
    /// Another raster or picture.
    File(PathBuf),
}

impl Image {
    pub(crate) fn path(&self) -> Option<&PathBuf> {
        match self {
            Self::File(path) => Some(path),
            _ => None,
        }
    }
}

impl From<bool> for Image {
    fn from(is_shown: bool) -> Self {
        if is_shown { Self::Input } else { Self::None }
    }
}

macro_rules! from_paths {
    ($($type:ty),*) => {$(
        impl From<$type> for Image {
            fn from(path: $type) -> Self {
                Self::File(path.into())
            }
        }
    )*};
}

from_paths!(&str, String, &Path, PathBuf);

impl Value for Image {
    fn parse(text: &str) -> Result<Self, String> {
        Self::parse_native(text.as_ref())
    }

    fn parse_native(text: &OsStr) -> Result<Self, String> {
        match text.to_str().map(str::parse::<bool>) {
            Some(Ok(is_shown)) => Ok(is_shown.into()),
            _ => PathBuf::parse_native(text).map(Self::File),
        }
    }

    fn data(&self) -> Fact {
        self.path()
            .map_or((*self == Self::Input).into(), Value::data)
    }
}
