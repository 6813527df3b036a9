//! Lines that leave a round domain at one edge and come back at the other.

use std::collections::BTreeSet;

use crate::{Line, Lines, Point};

/// Places on the seam that differ by less than this share of the way round are one.
const SLACK: f64 = 1e-9;

/// The least and the greatest x of a domain, which are the same place.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Seam(pub [f64; 2]);

impl Seam {
    /// The edge on which a point lies, if any.
    pub fn edge_of(self, [x, _]: Point) -> Option<usize> {
        (self.0.iter()).position(|edge| (x - edge).abs() <= self.slack())
    }

    /// Whether a line may be only a piece of one.
    pub fn cuts(self, line: Line<'_>) -> bool {
        !line.is_closed()
            && ends(line)
                .into_iter()
                .any(|end| self.edge_of(end).is_some())
    }

    /// The lines that it cuts, each as the indices of its pieces and all its points in one plane.
    /// One of which a piece may be missing is left out.
    pub fn joined(self, lines: &Lines) -> Vec<(Vec<usize>, Vec<Point>)> {
        let pieces = Vec::from_iter((0..lines.len()).filter(|&it| self.cuts(lines.line(it))));
        let comes_back = |&piece: &usize| self.edge_of(ends(lines.line(piece))[0]).is_some();
        let (mut later, first): (Vec<usize>, Vec<usize>) = pieces.into_iter().partition(comes_back);
        let start = |piece: usize| ends(lines.line(piece))[0];
        later.sort_by(|&a, &b| start(a)[1].total_cmp(&start(b)[1]));
        let mut waiting = BTreeSet::from_iter(0..later.len());
        let next = |piece: usize, waiting: &mut BTreeSet<usize>| {
            let (line, [_, end]) = (lines.line(piece), ends(lines.line(piece)));
            let [low, high] = [-self.slack(), self.slack()]
                .map(|by| later.partition_point(|&it| start(it)[1] < end[1] + by));
            let other = self.edge_of(end).map(|edge| 1 - edge);
            let place = *waiting.range(low..high).find(|&&place| {
                lines.line(later[place]).level() == line.level()
                    && other.is_some_and(|it| self.edge_of(start(later[place])) == Some(it))
            })?;
            waiting.take(&place).map(|it| later[it])
        };
        let (mut all, mut first) = (Vec::new(), first.into_iter());
        // What is left after the lines with a start of their own are rings, or lacks a piece.
        while let Some(head) = first
            .next()
            .or_else(|| waiting.pop_first().map(|it| later[it]))
        {
            let chain = std::iter::successors(Some(head), |&it| next(it, &mut waiting));
            let chain = Vec::from_iter(chain);
            if let Some(points) = self.whole(chain.iter().map(|&it| lines.line(it))) {
                all.push((chain, points));
            }
        }
        all
    }

    /// The points of some pieces that follow each other, unless they leave an end loose.
    fn whole<'a>(self, pieces: impl Iterator<Item = Line<'a>>) -> Option<Vec<Point>> {
        let (mut points, mut shift) = (Vec::<Point>::new(), 0.0);
        for piece in pieces {
            shift = points.pop().map_or(0.0, |it| it[0] - ends(piece)[0][0]);
            points.extend(piece.points().iter().map(|&[x, y]| [x + shift, y]));
        }
        let (first, last) = (points[0], points.last_mut()?);
        let is_near = |a: f64, b: f64| (a - b).abs() <= 2.0 * self.slack();
        match [first, [last[0] - shift, last[1]]].map(|end| self.edge_of(end)) {
            [None, None] => {}
            [Some(from), Some(to)] if from != to && is_near(first[1], last[1]) => {
                // A ring that goes all the way round stays open, as it has no inside.
                if is_near(first[0], last[0]) {
                    *last = first;
                }
            }
            _ => return None,
        }
        Some(points)
    }

    fn slack(self) -> f64 {
        SLACK * (self.0[1] - self.0[0]).abs()
    }
}

fn ends(line: Line<'_>) -> [Point; 2] {
    let points = line.points();
    [points.first(), points.last()].map(|it| it.copied().unwrap_or([f64::NAN; 2]))
}
