//! What is too small to keep.

use super::patches;
use crate::paths::signed_area;
use crate::smooth::vector::{length, sub};
use crate::{Contours, Line, Lines};

/// Drops specks: closed lines under an area, and any lines under a length. A
/// [`Tracer`](crate::borders::Tracer::with_sieve) drops zones and holes by the same measures.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Sieve {
    pub(crate) min_area: f64,
    pub(crate) min_length: f64,
}

/// Neither measure is ever NaN.
impl Eq for Sieve {}

impl Sieve {
    /// A sieve that keeps everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the least area that a closed line must enclose.
    #[must_use]
    pub fn with_min_area(self, area: f64) -> Self {
        let min_area = area.max(0.0);
        Self { min_area, ..self }
    }

    /// Sets the least length of a line.
    #[must_use]
    pub fn with_min_length(self, length: f64) -> Self {
        let min_length = length.max(0.0);
        Self { min_length, ..self }
    }

    /// Whether a line is a speck.
    pub fn drops(&self, line: Line<'_>) -> bool {
        let mut sides = line.points().array_windows();
        let add = |sum: f64, &[from, to]: &[_; 2]| {
            Some(sum + length(sub(to, from))).filter(|&sum| sum < self.min_length)
        };
        (line.is_closed() && signed_area(line.points()).abs() < self.min_area)
            || (self.min_length > 0.0 && sides.try_fold(0.0, add).is_some())
    }

    /// All the lines that are no specks.
    pub fn lines(&self, lines: &Lines) -> Lines {
        lines.only(|index| !self.drops(lines.line(index)))
    }

    /// Contours in which the ground within each speck has joined the band around it.
    ///
    /// The bands still tile the domain, so a short line stays if they need it: where it holds a
    /// longer line, or has more than the square of the least length on both sides, as across a
    /// neck of the domain.
    pub fn contours(&self, contours: &Contours) -> Contours {
        patches::sift(self, contours, f64::INFINITY)
    }
}
