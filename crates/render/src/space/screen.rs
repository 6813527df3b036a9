//! Cuts from a line the parts that triangles hide.
//!
//! A triangle hides the points whose images lie within its own and that are behind its plane. Each
//! of those four conditions is linear along a line, so what it hides is one stretch. Triangles are
//! found in a tree of boxes around their images.

use super::vector::{Place, corners, dot, length, minus, normal, turn};

/// A point this near to a plane lies on it, in the camera's unit. It is well above rounding and
/// far below sight.
const ON_PLANE: f64 = 1e-9;

/// Images are taken as this much larger, so that no line is seen through the edge between two.
const ON_EDGE: f64 = 1e-12;

/// The boxes or triangles in one box.
const BRANCHES: usize = 4;

#[derive(Debug, Clone, Copy)]
struct Bounds {
    low: [f64; 2],
    /// With the nearest depth.
    high: Place,
}

impl Bounds {
    fn of([a, b, c]: [Place; 3]) -> Self {
        let (low, high) = (
            |k: usize| a[k].min(b[k]).min(c[k]),
            |k: usize| a[k].max(b[k]).max(c[k]),
        );
        Self {
            low: [low(0) - ON_EDGE, low(1) - ON_EDGE],
            high: [high(0) + ON_EDGE, high(1) + ON_EDGE, high(2)],
        }
    }

    fn union(self, other: Self) -> Self {
        let (low, high) = (
            |k: usize| self.low[k].min(other.low[k]),
            |k: usize| self.high[k].max(other.high[k]),
        );
        Self {
            low: [low(0), low(1)],
            high: [high(0), high(1), high(2)],
        }
    }

    fn meets(&self, other: &Self) -> bool {
        (self.low[0] <= other.high[0])
            & (self.low[1] <= other.high[1])
            & (other.low[0] <= self.high[0])
            & (other.low[1] <= self.high[1])
    }
}

#[derive(Debug, Clone)]
pub(super) struct Screen {
    pub places: Vec<Place>,
    /// Those whose images have an area, anticlockwise, and neighbours together.
    triangles: Vec<[u32; 3]>,
    /// The boxes of the triangles, then those of each few of these, and so on up to one.
    tiers: Vec<Vec<Bounds>>,
}

impl Screen {
    /// The images of `places` lie within 2 of the origin.
    pub fn new(places: Vec<Place>, triangles: &[[u32; 3]]) -> Self {
        let keyed = triangles.iter().filter_map(|&[a, b, c]| {
            let [p, q, r] = corners(&places, [a, b, c]);
            let (area, key) = (
                turn(p, q, r),
                z_order([0, 1].map(|k| (p[k] + q[k] + r[k]) / 3.0)),
            );
            (area != 0.0).then_some((key, if area > 0.0 { [a, b, c] } else { [a, c, b] }))
        });
        let mut keyed = Vec::from_iter(keyed);
        keyed.sort_unstable_by_key(|it| it.0);
        let triangles = Vec::from_iter(keyed.into_iter().map(|it| it.1));
        let mut tiers = vec![Vec::from_iter(
            triangles.iter().map(|&it| Bounds::of(corners(&places, it))),
        )];
        while let Some(last) = tiers.last().filter(|tier| tier.len() > 1) {
            let groups = last.chunks(BRANCHES);
            tiers.push(
                groups
                    .filter_map(|it| it.iter().copied().reduce(Bounds::union))
                    .collect(),
            );
        }
        Self {
            places,
            triangles,
            tiers,
        }
    }

    /// Visits the triangles in the `wanted` boxes, until `visit` says that it is done.
    fn search(
        &self,
        tier: usize,
        group: usize,
        wanted: &impl Fn(&Bounds) -> bool,
        visit: &mut impl FnMut([Place; 3]) -> bool,
    ) -> bool {
        let boxes = &self.tiers[tier];
        (BRANCHES * group..boxes.len().min(BRANCHES * (group + 1))).any(|index| {
            wanted(&boxes[index])
                && match tier {
                    0 => visit(corners(&self.places, self.triangles[index])),
                    _ => self.search(tier - 1, index, wanted, visit),
                }
        })
    }

    /// Sets `seen` to the stretches of a line that nothing hides, as shares of its length.
    pub fn cut(&self, [from, to]: [Place; 2], seen: &mut Vec<[f64; 2]>) {
        let (own, farthest, way) = (
            Bounds::of([from, to, to]),
            from[2].min(to[2]),
            minus(to, from),
        );
        let is_astride = |it: &Bounds| {
            let [x, y] = [0, 1].map(|k| it.low[k] + it.high[k] - 2.0 * from[k]);
            let reach =
                way[0].abs() * (it.high[1] - it.low[1]) + way[1].abs() * (it.high[0] - it.low[0]);
            (way[0] * y - way[1] * x).abs() <= reach
        };
        let wanted = |it: &Bounds| (it.meets(&own) & (it.high[2] > farthest)) && is_astride(it);
        seen.clear();
        seen.push([0.0, 1.0]);
        self.search(self.tiers.len() - 1, 0, &wanted, &mut |triangle| {
            if let Some(stretch) = hidden_by(triangle, [from, to]) {
                subtract(seen, stretch);
            }
            seen.is_empty()
        });
        let span = way[0].hypot(way[1]);
        seen.retain(|[start, end]| (end - start) * span > 100.0 * ON_PLANE);
    }

    /// Whether some triangle lies at the image of `place`, and nearer than it.
    pub fn covers(&self, place: Place) -> bool {
        let own = Bounds::of([place; 3]);
        let wanted = |it: &Bounds| it.meets(&own) & (it.high[2] > place[2]);
        self.search(self.tiers.len() - 1, 0, &wanted, &mut |it| {
            hidden_by(it, [place; 2]).is_some()
        })
    }
}

/// The stretch of a line that an anticlockwise triangle hides.
fn hidden_by(triangle @ [a, b, c]: [Place; 3], [from, to]: [Place; 2]) -> Option<[f64; 2]> {
    let [mut start, mut end] = [0.0_f64, 1.0_f64];
    // Keeps the part on which a linear function, with these values at the ends, is positive.
    let mut keep = |first: f64, last: f64| {
        match (first > 0.0, last > 0.0) {
            (false, false) => return None,
            (false, true) => start = start.max(first / (first - last)),
            (true, false) => end = end.min(first / (first - last)),
            (true, true) => {}
        }
        Some(())
    };
    for [p, q] in [[a, b], [b, c], [c, a]] {
        let slack = ON_EDGE * ((q[0] - p[0]).abs() + (q[1] - p[1]).abs());
        keep(turn(p, q, from) + slack, turn(p, q, to) + slack)?;
    }
    let toward = normal(triangle);
    let slack = ON_PLANE * length(toward);
    keep(
        dot(toward, minus(a, from)) - slack,
        dot(toward, minus(a, to)) - slack,
    )?;
    (start < end).then_some([start, end])
}

fn subtract(seen: &mut Vec<[f64; 2]>, [start, end]: [f64; 2]) {
    let first = seen.partition_point(|it| it[1] <= start);
    let after = seen.partition_point(|it| it[0] < end);
    if first < after {
        let rests = [[seen[first][0], start], [end, seen[after - 1][1]]];
        seen.splice(first..after, rests.into_iter().filter(|it| it[0] < it[1]));
    }
}

/// A number that is mostly near for points that are near.
fn z_order(point: [f64; 2]) -> u32 {
    let spread = |value: f64| {
        let masks = [
            (8, 0x00ff_00ff),
            (4, 0x0f0f_0f0f),
            (2, 0x3333_3333),
            (1, 0x5555_5555),
        ];
        let whole = u32::from(((value + 2.0) * 16_384.0) as u16);
        masks
            .into_iter()
            .fold(whole, |bits, (shift, mask)| (bits | bits << shift) & mask)
    };
    spread(point[0]) | spread(point[1]) << 1
}
