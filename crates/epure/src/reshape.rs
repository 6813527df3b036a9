//! Thinning and splines, for contours and zones alike.

use epure_formats::note::grouped;
use epure_iso::smooth::{Linework, Simplify, Spline};
use epure_iso::{Contours, Warp};

use crate::job::Run;
use crate::options::Smooth;
use crate::{Options, Stage};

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
        if self.options.reshapes() {
            self.stage(Stage::Smoothing);
        }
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

    /// As [`reshape`](Self::reshape), where a length along x means nothing along y. Splines are
    /// then fitted as if both ranges were about equally long, or they would overshoot along the
    /// shorter. A tolerance is in the data's units, so thinned lines are left to those.
    pub fn reshape_unlike(&mut self, contours: Contours) -> Result<Contours, epure_iso::Error> {
        let smoothing = &self.options.smoothing;
        let is_free = smoothing.smooth == Some(Smooth::Spline) && smoothing.simplify.is_none();
        let sides = contours
            .bounds()
            .map(|[low, high]| [0, 1].map(|k| high[k] - low[k]));
        let Some(sides) = sides.filter(|[x, y]| is_free && (x / y).is_normal()) else {
            return self.reshape(contours);
        };
        // Powers of two bring each vertex back exactly.
        let [x, y] = sides.map(|side| (side / sides[0].min(sides[1])).log2().round().exp2());
        let squared = Warp::new(|it: [f64; 2]| [it[0] / x, it[1] / y]).contours(&contours)?;
        Warp::new(|it: [f64; 2]| [it[0] * x, it[1] * y]).contours(&self.reshape(squared)?)
    }
}
