//! Thinning and splines, for contours and zones alike.

use epure_formats::note::grouped;
use epure_iso::smooth::{Linework, Simplify, Spline};

use crate::Options;
use crate::job::Run;
use crate::options::Smooth;

impl Options {
    /// The pieces into which smoothing cuts each span or side.
    pub(crate) fn subdivisions(&self) -> usize {
        self.smoothing.subdivide.unwrap_or(5)
    }

    /// Whether lines are smoothed or thinned, which needs all of them at once.
    pub(crate) fn reshapes(&self) -> bool {
        self.smoothing.smooth.is_some() || self.smoothing.simplify.is_some()
    }
}

impl Run<'_> {
    /// Thins `lines`, and then puts splines through what is left, as far as the options ask.
    pub fn reshape<T: Linework>(&mut self, mut lines: T) -> Result<T, epure_iso::Error> {
        let mut spline = Spline::new().with_subdivisions(self.options.subdivisions());
        if let Some(tolerance) = self.options.smoothing.simplify {
            lines = Simplify::new(tolerance).apply(&lines)?;
            spline = spline.with_max_offset(tolerance);
        }
        if self.options.smoothing.smooth != Some(Smooth::Spline) {
            return Ok(lines);
        }
        let smoothed = spline.apply(&lines)?;
        let (spans, tightened) = (smoothed.spans(), smoothed.tightened());
        let text = format!("{} spans, {} tightened", grouped(spans), grouped(tightened));
        self.summary
            .add_row("Splines", text)
            .set_field("spans", spans)
            .set_field("tightened", tightened);
        Ok(smoothed.into_inner())
    }
}
