//! Cutting straight lines: where they lie on one another, and where they pass through labels.

use foldhash::HashMap;
use kurbo::{BezPath, Line, ParamCurve, Point, Vec2};

use crate::obstacles::Obstacles;
use crate::sketch::add_polyline;

/// From what share to what share of a line's length.
type Stretch = [f64; 2];

/// Lines that cross at a greater sine than this do not lie on one another, however short they are.
const PARALLEL: f64 = 0.05;

/// The lines drawn so far, indexed by squares.
///
/// On a symmetric hull, hidden edges fall exactly behind seen ones; on one with rounded
/// coordinates, very nearly.
pub(super) struct DrawnLines {
    squares: HashMap<[i32; 2], Vec<Line>>,
    side: f64,
    tolerance: f64,
}

impl DrawnLines {
    /// For about `count` lines in a picture `size` across, which count as one within `tolerance`.
    pub fn new(size: f64, count: usize, tolerance: f64) -> Self {
        let side = (3.0 * size / (count as f64 + 1.0).sqrt()).max(8.0 * tolerance);
        Self {
            squares: HashMap::default(),
            side,
            tolerance,
        }
    }

    pub fn insert(&mut self, line: Line) {
        let aside = (line.p1 - line.p0).normalize().turn_90() * self.tolerance;
        let mut squares: Vec<_> = self
            .squares_along(line + aside)
            .chain(self.squares_along(line - aside))
            .collect();
        squares.sort_unstable();
        squares.dedup();
        for square in squares {
            self.squares.entry(square).or_default().push(line);
        }
    }

    /// Adds to `parts`, and takes note of, what of `line` lies on no earlier line.
    pub fn add_uncovered(&mut self, line: Line, parts: &mut Vec<Line>) {
        let mut covered = Vec::new();
        let near = self
            .squares_along(line)
            .filter_map(|square| self.squares.get(&square));
        for stretch in near.flatten().filter_map(|&other| self.cover(line, other)) {
            if stretch == [0.0, 1.0] {
                return;
            }
            covered.push(stretch);
        }
        let is_cut = !covered.is_empty();
        for part in remainder(line, covered) {
            if part.length() > if is_cut { self.tolerance } else { 0.0 } {
                self.insert(part);
                parts.push(part);
            }
        }
    }

    fn squares_along(&self, line: Line) -> impl Iterator<Item = [i32; 2]> + use<> {
        let side = self.side;
        let steps = (2.0 * line.length() / side) as u32 + 1;
        let points = (0..=steps).map(move |step| line.eval(f64::from(step) / f64::from(steps)));
        let mut last = None;
        points
            .map(move |at| [at.x, at.y].map(|value| (value / side).floor() as i32))
            .filter(move |&square| last.replace(square) != Some(square))
    }

    /// The stretch of `line` along which `other` runs.
    fn cover(&self, line: Line, other: Line) -> Option<Stretch> {
        let (along, other_along) = (line.p1 - line.p0, other.p1 - other.p0);
        let (length_squared, other_squared) = (along.hypot2(), other_along.hypot2());
        if along.cross(other_along).powi(2) >= PARALLEL * PARALLEL * length_squared * other_squared
        {
            return None;
        }
        let share = |point: Point| ((point - line.p0).dot(along) / length_squared).clamp(0.0, 1.0);
        let (a, b) = (share(other.p0), share(other.p1));
        let is_close = |share: f64| {
            other_along.cross(line.eval(share) - other.p0).powi(2)
                < self.tolerance * self.tolerance * other_squared
        };
        (a != b && is_close(a) && is_close(b)).then_some([a.min(b), a.max(b)])
    }
}

/// What is left of a line without some stretches.
fn remainder(line: Line, mut stretches: Vec<Stretch>) -> Vec<Line> {
    stretches.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let at = |share: f64| {
        if share == 1.0 {
            line.p1
        } else {
            line.eval(share)
        }
    };
    let mut parts = Vec::new();
    let mut reached = 0.0;
    for [from, to] in stretches.into_iter().chain([[1.0, 1.0]]) {
        if from > reached {
            parts.push(Line::new(at(reached), at(from)));
        }
        reached = to.max(reached);
    }
    parts
}

/// The lines as a path, without what passes through the `gaps`. Lines that follow on are joined
/// if they are `solid`; a broken line starts its pattern afresh from each vertex.
pub(super) fn path_around(lines: &[Line], gaps: &Obstacles, solid: bool) -> BezPath {
    let mut path = BezPath::new();
    let mut end = None;
    for &line in lines {
        let near = gaps.near((line.p0, line.p1).into());
        for part in remainder(line, near.filter_map(|gap| gap.stretch_of(line)).collect()) {
            if solid && end == Some(part.p0) {
                path.line_to(part.p1);
            } else {
                add_polyline(&mut path, [part.p0, part.p1]);
            }
            end = Some(part.p1);
        }
    }
    path
}

/// The sides of an anticlockwise convex polygon, moved outward and joined by short bevels.
pub(super) fn widened(sides: &[Line], by: f64) -> Vec<Line> {
    let outward = |side: &Line| -> Vec2 { (side.p0 - side.p1).normalize().turn_90() * by };
    let moved: Vec<Line> = sides.iter().map(|side| *side + outward(side)).collect();
    let pairs = moved.iter().zip(moved.iter().cycle().skip(1));
    pairs
        .flat_map(|(side, next)| [*side, Line::new(side.p1, next.p0)])
        .collect()
}
