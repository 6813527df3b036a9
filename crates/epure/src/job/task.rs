//! The kinds of job.

use crate::options::{Declaration, declarations};
use crate::output::Content;

/// What a [`Job`](crate::Job) does.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Task {
    /// [`Job::contour`](crate::Job::contour).
    Contour,
    /// [`Job::grid`](crate::Job::grid).
    Grid,
    /// [`Job::trace`](crate::Job::trace).
    Trace,
    /// [`Job::curve`](crate::Job::curve).
    Curve,
    /// [`Job::hull`](crate::Job::hull).
    Hull,
    /// [`Job::replay`](crate::Job::replay).
    Replay,
    /// [`draw`](crate::draw).
    Draw,
    /// [`Job::send`](crate::Job::send).
    Send,
    /// [`Job::capture`](crate::Job::capture).
    Capture,
    /// [`Job::terminal`](crate::Job::terminal).
    Terminal,
    /// [`Job::figure`](crate::Job::figure). Its options are those of the page and the device.
    Figure,
    /// [`Job::isosurface`](crate::Job::isosurface).
    Isosurface,
}

impl Task {
    /// Its name in messages, such as `contour`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Contour => "contour",
            Self::Grid => "grid",
            Self::Trace => "trace",
            Self::Curve => "curve",
            Self::Hull => "hull",
            Self::Replay => "replay",
            Self::Draw => "draw",
            Self::Send => "send",
            Self::Capture => "capture",
            Self::Terminal => "terminal",
            Self::Figure => "figure",
            Self::Isosurface => "isosurface",
        }
    }

    /// The options that it takes, those of one heading together.
    pub fn options(self) -> impl Iterator<Item = &'static Declaration> {
        declarations().filter(move |option| match self {
            Self::Figure => option.tasks.contains(&Self::Draw) || option.name() == "width",
            _ => option.tasks.contains(&self),
        })
    }

    pub(crate) fn takes(self, option: &str) -> bool {
        self.options().any(|known| known.name() == option)
    }

    /// What its outputs can hold.
    pub(crate) fn contents(self) -> &'static [Content] {
        match self {
            Self::Contour => &[Content::Drawing, Content::Geometry, Content::Mesh],
            Self::Trace | Self::Curve => &[Content::Drawing, Content::Geometry],
            Self::Grid => &[Content::Grid],
            Self::Hull => &[Content::Drawing, Content::Hull, Content::Mesh],
            Self::Replay | Self::Draw | Self::Capture | Self::Terminal => &[Content::Drawing],
            Self::Figure => &[Content::Drawing],
            Self::Isosurface => &[Content::Drawing, Content::Mesh],
            Self::Send => &[],
        }
    }
}
