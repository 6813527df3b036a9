//! The places beside points and lines for a label whose gap has some `half` size, the best first.

use kurbo::{Point, Rect, Vec2};

use crate::map::track::Track;
use crate::obstacles::Footprint;
use crate::text::ACROSS;

fn level(centre: Point, half: Vec2) -> Footprint {
    Footprint {
        centre,
        along: ACROSS,
        half,
    }
}

/// Round a marker that has this `reach`: to the right, as maps have it, and then wherever.
pub(super) fn around(at: Point, reach: f64, half: Vec2) -> impl Iterator<Item = Footprint> {
    const SIDES: [(f64, f64); 14] = [
        (1.0, 0.4),
        (1.0, 0.0),
        (1.0, -0.5),
        (-1.0, 0.4),
        (-1.0, 0.0),
        (-1.0, -0.5),
        (0.0, 1.0),
        (0.0, -1.0),
        (0.6, 1.0),
        (-0.6, 1.0),
        (0.6, -1.0),
        (-0.6, -1.0),
        (1.0, 0.8),
        (1.0, -0.8),
    ];
    let away = half + Vec2::splat(reach + 0.02);
    (SIDES.into_iter()).map(move |(x, y)| level(at + (x * away.x, y * away.y), half))
}

/// For text that a drawing starts at a point, which may have a marker of its own.
pub(super) fn from(at: Point, half: Vec2) -> impl Iterator<Item = Footprint> {
    let own = level(at + (half.x, 0.6 * half.y), half);
    [own].into_iter().chain(around(at, 0.8 * half.y, half))
}

/// Along the straightest stretches near the middle of some lines, or else level beside one.
pub(super) fn beside(tracks: &[Track], width: f64, half: Vec2, frame: Rect) -> Vec<Footprint> {
    /// No more places than this are tried on a line, and no more of a feature's lines.
    const STEPS: f64 = 48.0;
    const RUNS: usize = 8;
    let stretches = |track: &Track| {
        let within = track.within(frame).into_iter();
        Vec::from_iter(within.map(|stretch| Run::new(track.stretch(stretch).collect())))
    };
    let mut runs = Vec::from_iter(tracks.iter().flat_map(stretches));
    runs.sort_by(|a, b| b.length().total_cmp(&a.length()));
    let mut found = Vec::new();
    for run in runs.iter().take(RUNS) {
        let spare = run.length() - 2.0 * half.x;
        let steps = (spare / half.y).clamp(0.0, STEPS) as i32 / 2;
        for step in (-steps..=steps).filter(|_| spare >= -half.x) {
            let off_centre = f64::from(step) / f64::from(steps.max(1));
            let middle = (run.length() + off_centre * spare) / 2.0;
            let cost = 0.3 * off_centre.abs() + 1.0 - run.length() / runs[0].length();
            let sides = run.sides(middle, width, half).into_iter().flatten();
            found.extend(sides.map(|(own, place)| (cost + own, place)));
        }
    }
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    let middles = (runs.first().into_iter())
        .flat_map(|run| [0.5, 0.25, 0.75].map(|share| run.at(share * run.length()).0));
    let level = middles.flat_map(|at| around(at, width, half));
    found.into_iter().map(|it| it.1).chain(level).collect()
}

/// A line, with the distance to each vertex.
struct Run {
    points: Vec<Point>,
    distances: Vec<f64>,
}

impl Run {
    fn new(points: Vec<Point>) -> Self {
        let mut distances = vec![0.0];
        for [a, b] in points.array_windows() {
            distances.push(distances[distances.len() - 1] + a.distance(*b));
        }
        Self { points, distances }
    }

    fn length(&self) -> f64 {
        self.distances[self.distances.len() - 1]
    }

    /// The point at a distance, and the index of the vertex after it.
    fn at(&self, distance: f64) -> (Point, usize) {
        let after = self.distances.partition_point(|&it| it <= distance);
        let after = after.clamp(1, self.points.len() - 1);
        let [from, to] = [self.distances[after - 1], self.distances[after]];
        let share = ((distance - from) / (to - from).max(1e-12)).clamp(0.0, 1.0);
        (
            self.points[after - 1].lerp(self.points[after], share),
            after,
        )
    }

    /// The places above and below it at some distance, with their costs, unless it bends too much.
    fn sides(&self, middle: f64, width: f64, half: Vec2) -> Option<[(f64, Footprint); 2]> {
        let [(from, first), (to, last)] = [-half.x, half.x].map(|it| self.at(middle + it));
        let way = Some(to - from)
            .filter(|it| it.length() > 0.9 * half.x)?
            .normalize();
        let along = if way.x < 0.0 { -way } else { way };
        let sways = self.points[first..last]
            .iter()
            .map(|&it| along.cross(it - from));
        let [low, high] = sways.fold([0.0_f64; 2], |[a, b], it| [a.min(it), b.max(it)]);
        let bend = (high - low) / (2.0 * half.y);
        let place = |sway: f64, side: f64| Footprint {
            centre: from.midpoint(to) + along.turn_90() * (sway + side * (half.y + width)),
            along,
            half,
        };
        let cost = bend + 0.3 * (1.0 - along.x);
        (bend < 1.2).then(|| [(cost, place(high, 1.0)), (cost + 0.15, place(low, -1.0))])
    }
}
