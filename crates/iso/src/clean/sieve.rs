//! What is too small to keep.

use super::patches;
use super::seam::Seam;
use crate::paths::signed_area;
use crate::smooth::vector::{length, sub};
use crate::{Contours, Line, Lines, Point};

/// Drops specks: closed lines under an area, and any lines under a length. A
/// [`Tracer`](crate::borders::Tracer::with_sieve) drops zones and holes by the same measures.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Sieve {
    pub(crate) min_area: f64,
    pub(crate) min_length: f64,
    pub(super) seam: Option<Seam>,
}

/// None of its numbers is ever NaN.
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

    /// Says that the domain goes all the way round, so that its edges at these two x are one
    /// place. A line that crosses there is measured whole, or kept if a piece of it is missing.
    /// Zones are not joined.
    #[must_use]
    pub fn with_seam(self, edges: [f64; 2]) -> Self {
        let seam = (edges[1] - edges[0]).is_normal().then_some(Seam(edges));
        Self { seam, ..self }
    }

    /// Whether a line is a speck. One that ends on the seam is none by itself.
    pub fn drops(&self, line: Line<'_>) -> bool {
        !self.seam.is_some_and(|seam| seam.cuts(line))
            && self.is_small(line.points(), line.is_closed())
    }

    /// Whether each of the `lines` is a speck, or a piece of one.
    pub(super) fn specks(&self, lines: &Lines) -> Vec<bool> {
        let mut specks = Vec::from_iter(lines.iter().map(|line| self.drops(line)));
        for (pieces, points) in self.seam.iter().flat_map(|seam| seam.joined(lines)) {
            let is_small = self.is_small(&points, points.first() == points.last());
            pieces.into_iter().for_each(|it| specks[it] = is_small);
        }
        specks
    }

    fn is_small(&self, points: &[Point], is_closed: bool) -> bool {
        let mut sides = points.array_windows();
        let add = |sum: f64, &[from, to]: &[_; 2]| {
            Some(sum + length(sub(to, from))).filter(|&sum| sum < self.min_length)
        };
        (is_closed && signed_area(points).abs() < self.min_area)
            || (self.min_length > 0.0 && sides.try_fold(0.0, add).is_some())
    }

    /// All the lines that are no specks.
    pub fn lines(&self, lines: &Lines) -> Lines {
        let specks = self.specks(lines);
        lines.only(|index| !specks[index])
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
