//! Gives each sheet its own vertices where sheets touch at ties, so that no edge has more than two
//! triangles, and the triangles round a vertex make one fan.
//!
//! Side `3t + c` runs from corner `c` of triangle `t` to its next corner.

use crate::cell::EXTRA;
use crate::placement::Placement;
use crate::vector::{Point, cross, dot, length, minus};

const NONE: usize = usize::MAX;

fn next(side: usize) -> usize {
    side - side % 3 + (side + 1) % 3
}

fn previous(side: usize) -> usize {
    next(next(side))
}

/// Replaces the extra corners of `triangles`, which are all that have any, by new `vertices`.
pub(crate) fn part(
    triangles: &mut [[u32; 3]],
    extras: &[Point],
    vertices: &mut Vec<Point>,
    placement: &Placement,
) {
    let corners = triangles.as_flattened_mut();
    let point = |corner: u32| match corner.checked_sub(EXTRA) {
        Some(extra) => extras[extra as usize],
        None => vertices[corner as usize],
    };
    let twins = Twins::new(corners, &point, placement.has_mirrored_axes());
    for side in 0..corners.len() {
        if let Some(extra) = corners[side].checked_sub(EXTRA) {
            for side in twins.fan(side) {
                corners[side] = vertices.len() as u32;
            }
            vertices.push(extras[extra as usize]);
        }
    }
}

/// For each side, the one that runs back along it in the same sheet.
struct Twins(Vec<usize>);

impl Twins {
    fn new(corners: &[u32], point: &dyn Fn(u32) -> Point, is_mirrored: bool) -> Self {
        let ends = |side: usize| [corners[side], corners[next(side)]];
        let keyed = |side| {
            let [a, b] = ends(side);
            (a.max(b) >= EXTRA).then_some((u64::from(a.max(b)) << 32 | u64::from(a.min(b)), side))
        };
        let mut sides: Vec<_> = (0..corners.len()).filter_map(keyed).collect();
        sides.sort_unstable();
        let (mut twins, mut crowded) = (Self(vec![NONE; corners.len()]), Vec::new());
        for edge in sides.chunk_by(|a, b| a.0 == b.0) {
            match *edge {
                [_] => {}
                [(_, a), (_, b)] if ends(a) != ends(b) => twins.join(a, b),
                _ => {
                    let mut round: Vec<_> = edge.iter().map(|&(_, side)| side).collect();
                    let along = ends(round[0]);
                    let angle = angle_about(along.map(point), point(corners[previous(round[0])]));
                    let turn = |side| angle(point(corners[previous(side)]));
                    round.sort_by(|&a, &b| turn(a).total_cmp(&turn(b)));
                    if is_mirrored {
                        round.reverse();
                    }
                    crowded.push(twins.join_across_high(&round, |side| ends(side) == along));
                }
            }
        }
        crowded.iter_mut().for_each(|it| twins.keep_apart(it));
        twins
    }

    fn join(&mut self, a: usize, b: usize) {
        for (side, twin) in [(a, b), (b, a)] {
            if side != NONE {
                self.0[side] = twin;
            }
        }
    }

    /// Pairs the sides `round` an edge that have a high wedge between them, since the edge itself
    /// is low. Returns each sheet's forward and backward side; at a rim it lacks one.
    fn join_across_high(
        &mut self,
        round: &[usize],
        is_forward: impl Fn(usize) -> bool,
    ) -> Vec<[usize; 2]> {
        for (at, &back) in round.iter().enumerate() {
            let side = round[(at + 1) % round.len()];
            if is_forward(side) && !is_forward(back) {
                self.join(side, back);
            }
        }
        let sheet = |&side: &usize| match (is_forward(side), self.0[side]) {
            (true, back) => Some([side, back]),
            (false, forward) => (forward == NONE).then_some([NONE, side]),
        };
        round.iter().filter_map(sheet).collect()
    }

    /// Where two sheets along an edge are one fan at both its ends, they would share the edge
    /// again. Pairing them the other way parts both fans, and joins none.
    fn keep_apart(&mut self, sheets: &mut [[usize; 2]]) {
        let starts = |sheet: [usize; 2]| match sheet {
            [NONE, NONE] => None,
            [NONE, back] => Some([next(back), back]),
            [forward, _] => Some([forward, next(forward)]),
        };
        for (a, b) in (0..sheets.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            if let (Some(one), Some(other)) = (starts(sheets[a]), starts(sheets[b]))
                && (0..2).all(|end| self.fan(one[end]).contains(&other[end]))
            {
                (sheets[a][1], sheets[b][1]) = (sheets[b][1], sheets[a][1]);
                self.join(sheets[a][0], sheets[a][1]);
                self.join(sheets[b][0], sheets[b][1]);
            }
        }
    }

    /// The sides that start at the same vertex as `first`, in the same sheet.
    fn fan(&self, first: usize) -> Vec<usize> {
        let mut fan = Vec::with_capacity(8);
        let mut side = first;
        while side != NONE {
            fan.push(side);
            side = self.0[previous(side)];
            if side == first {
                return fan;
            }
        }
        side = first;
        while self.0[side] != NONE {
            side = next(self.0[side]);
            fan.push(side);
        }
        fan
    }
}

/// Measures how far a point is turned about an edge, anticlockwise from `zero`, from 0 to 4.
/// It is no true angle, since the system's `atan2` differs from one machine to another.
fn angle_about([from, to]: [Point; 2], zero: Point) -> impl Fn(Point) -> f64 {
    let unit = |vector: Point| vector.map(|part| part / length(vector));
    let along = unit(minus(to, from));
    let up = unit(cross(along, minus(zero, from)));
    let right = cross(up, along);
    move |point| {
        let [x, y] = [right, up].map(|axis| dot(axis, minus(point, from)));
        let run = x / (x.abs() + y.abs());
        if y >= 0.0 { 1.0 - run } else { 3.0 + run }
    }
}
