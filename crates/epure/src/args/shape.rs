//! The flags that smooth and thin lines.

use clap::{Args, ValueEnum};
use epure_iso::smooth::{Linework, Simplify, Spline};

use super::values;
use crate::summary::{Summary, grouped};

#[derive(Debug, Clone, Args)]
#[command(next_help_heading = "Smoothing")]
pub struct ShapeArgs {
    /// Smooth the lines; they still never cross
    #[arg(long, value_name = "HOW")]
    pub smooth: Option<Smooth>,

    /// The pieces into which smoothing cuts each span, or each side of a cell or triangle
    #[arg(long, value_name = "N", default_value_t = 5, requires = "smooth")]
    #[arg(value_parser = clap::builder::RangedU64ValueParser::<usize>::new().range(1..=100))]
    pub subdivide: usize,

    /// Thin all lines together, moving none by more than D, in the units of x and y
    #[arg(long, value_name = "D", value_parser = values::positive, allow_hyphen_values = true)]
    pub simplify: Option<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Smooth {
    /// Cubic splines through each line's own points
    Spline,
    /// Contour a smooth surface through the samples
    Surface,
}

impl ShapeArgs {
    /// Thins `lines`, and then puts splines through what is left, as far as the flags ask.
    pub fn reshape<T: Linework>(
        &self,
        mut lines: T,
        summary: &mut Summary,
    ) -> Result<T, epure_iso::Error> {
        let mut spline = Spline::new().with_subdivisions(self.subdivide);
        if let Some(tolerance) = self.simplify {
            lines = Simplify::new(tolerance).apply(&lines)?;
            spline = spline.with_max_offset(tolerance);
        }
        if self.smooth != Some(Smooth::Spline) {
            return Ok(lines);
        }
        let smoothed = spline.apply(&lines)?;
        let (spans, tightened) = (smoothed.spans(), smoothed.tightened());
        let text = format!("{} spans, {} tightened", grouped(spans), grouped(tightened));
        summary
            .row("Splines", text)
            .field("spans", spans)
            .field("tightened", tightened);
        Ok(smoothed.into_inner())
    }
}
