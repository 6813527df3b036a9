//! The long parts of a job.

use std::cell::RefCell;
use std::fmt;

use epure_dataset::Step;

use super::Run;

/// What a job is busy with. It prints as a word in lower case.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Reading the input, or sampling a formula.
    Reading,
    /// A first pass over a streamed raster, for the range of its values.
    Surveying,
    /// Blurring the samples.
    Blurring,
    /// Joining points into a mesh.
    Triangulating,
    /// Finding the values at the nodes of a new grid.
    Interpolating,
    /// Finding lines, zones, surfaces or a hull. A stream reads and writes as it does so.
    Tracing,
    /// Smoothing, thinning or cleaning lines.
    Smoothing,
    /// Writing geometry, meshes or grids.
    Writing,
    /// Drawing a figure.
    Drawing,
    /// Sending a drawing to a device.
    Sending,
}

impl fmt::Display for Stage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Reading => "reading",
            Self::Surveying => "surveying",
            Self::Blurring => "blurring",
            Self::Triangulating => "triangulating",
            Self::Interpolating => "interpolating",
            Self::Tracing => "tracing",
            Self::Smoothing => "smoothing",
            Self::Writing => "writing",
            Self::Drawing => "drawing",
            Self::Sending => "sending",
        })
    }
}

impl Run<'_> {
    /// Begins a stage, which lasts until the next. If it has a measure, tell `observer.progress`.
    pub fn stage(&mut self, stage: Stage) {
        self.observer.stage(stage);
    }

    /// Has `read` tell the observer of its steps.
    pub fn watching<T>(&mut self, read: impl FnOnce(&dyn Fn(Step)) -> T) -> T {
        let observer = RefCell::new(&mut *self.observer);
        read(&|step| {
            let mut observer = observer.borrow_mut();
            match step {
                Step::Blurring { done, total } => {
                    if done == 0 {
                        observer.stage(Stage::Blurring);
                    }
                    observer.progress(done, total);
                }
                Step::Triangulating => observer.stage(Stage::Triangulating),
                _ => {}
            }
        })
    }
}
