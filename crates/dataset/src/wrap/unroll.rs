//! Lays triangles of the sphere out in the plane of longitude and latitude.
//!
//! Arcs of great circles are curves in that plane, and a pole is a whole edge of it. So triangles
//! are split, on the sphere, until straight sides will do. Each split is made in both triangles of
//! a side, which leaves no cracks.

use std::collections::HashMap;

use super::sphere::{Sphere, place, turn, vector};
use super::{SAME, TURN, east_of, eastward};
use crate::values::between;

/// The most degrees of longitude that a side may span at a pole. Its straight image then strays
/// from it by a hundredth of its length.
const WIDEST_AT_POLE: f64 = 5.0;

/// Likewise at the equator, where sides hardly bend.
const WIDEST: f64 = 10.0;

/// A side that spans this many degrees of longitude runs over a pole.
const OVER_POLE: f64 = 179.9;

/// A triangle that is thinner than this many degrees may be inside out.
const THIN: f64 = 1e-9;

/// Each round halves what is too wide, or passes a sliver's split to its neighbour.
const MOST_ROUNDS: usize = 100;

type Side = [u32; 2];

/// A side, and the longitude at which to split it.
type Cut = (Side, f64);

/// The points and the anticlockwise triangles in the plane. The sphere's points keep their numbers.
pub(super) fn unrolled(sphere: &Sphere, period: Option<f64>) -> (Vec<[f64; 3]>, Vec<[u32; 3]>) {
    let west = sphere.west;
    let tidied = |&[x, y, z]: &[f64; 3]| {
        let is_on_seam = eastward(west, x).abs() < SAME;
        let x = if is_on_seam { west } else { east_of(west, x) };
        let is_pole = y.abs() > 90.0 - SAME;
        [x, if is_pole { 90_f64.copysign(y) } else { y }, z]
    };
    let mut peel = Peel {
        points: sphere.points.iter().map(tidied).collect(),
        triangles: sphere.triangles.clone(),
        poles: [None; 2],
        west,
        period,
    };
    peel.split_over_poles();
    peel.split_round_poles();
    peel.split_while(Peel::wide_sides);
    peel.split_while(Peel::sides_across_seam);
    peel.split_while(Peel::side_of_sliver);
    peel.laid_out()
}

struct Peel {
    points: Vec<[f64; 3]>,
    triangles: Vec<[u32; 3]>,
    /// The points that have been added at the south pole and at the north.
    poles: [Option<u32>; 2],
    west: f64,
    period: Option<f64>,
}

fn sides([a, b, c]: [u32; 3]) -> [Side; 3] {
    [[a, b], [b, c], [c, a]]
}

fn sorted([a, b]: Side) -> Side {
    [a.min(b), a.max(b)]
}

impl Peel {
    fn point(&self, index: u32) -> [f64; 3] {
        self.points[index as usize]
    }

    fn is_pole(&self, index: u32) -> bool {
        self.point(index)[1].abs() == 90.0
    }

    /// The degrees that a side goes east. One that ends at a pole follows a meridian.
    fn way(&self, [a, b]: Side) -> f64 {
        match self.is_pole(a) || self.is_pole(b) {
            true => 0.0,
            false => eastward(self.point(a)[0], self.point(b)[0]),
        }
    }

    fn add(&mut self, point: [f64; 3]) -> u32 {
        self.points.push(point);
        self.points.len() as u32 - 1
    }

    fn pole(&mut self, is_north: bool, z: f64) -> u32 {
        let latitude = if is_north { 90.0 } else { -90.0 };
        let known = self.poles[usize::from(is_north)];
        let pole = known.unwrap_or_else(|| self.add([self.west, latitude, z]));
        *self.poles[usize::from(is_north)].insert(pole)
    }

    fn split_over_poles(&mut self) {
        let all = self.triangles.iter().flat_map(|&it| sides(it));
        let over = Vec::from_iter(all.filter(|&it| self.way(it).abs() > OVER_POLE));
        let mut cuts = HashMap::new();
        for side in over {
            let [a, b] = side.map(|it| self.point(it));
            let latitude = 90_f64.copysign(a[1] + b[1]);
            let share = (latitude - a[1]) / (2.0 * latitude - a[1] - b[1]);
            let z = between([a[2], b[2]], share, self.period);
            cuts.insert(sorted(side), self.pole(latitude > 0.0, z));
        }
        self.split(&cuts);
    }

    fn split_round_poles(&mut self) {
        for index in 0..self.triangles.len() {
            let triangle = self.triangles[index];
            let winding: f64 = sides(triangle).map(|it| self.way(it)).iter().sum();
            if winding.abs() < 270.0 {
                continue;
            }
            let axis = [0.0, 0.0, winding.signum()];
            let weight = |side: Side| {
                let [a, b] = side.map(|it| vector(&self.point(it)));
                turn([a, b, axis]).abs().max(f64::MIN_POSITIVE)
            };
            let [of_c, of_a, of_b] = sides(triangle).map(weight);
            let [a, b, c] = triangle.map(|it| self.point(it)[2]);
            let z = between([a, b], of_b / (of_a + of_b), self.period);
            let z = between([z, c], of_c / (of_a + of_b + of_c), self.period);
            let pole = self.pole(winding > 0.0, z);
            let [first, rest @ ..] = sides(triangle).map(|[a, b]| [a, b, pole]);
            self.triangles[index] = first;
            self.triangles.extend(rest);
        }
    }

    /// Splits each side that `rule` names at the longitude that it gives, until it names none.
    fn split_while(&mut self, rule: fn(&Self, [u32; 3], &mut Vec<Cut>)) {
        for _ in 0..MOST_ROUNDS {
            let mut wanted = Vec::new();
            for &triangle in &self.triangles {
                rule(self, triangle, &mut wanted);
            }
            if wanted.is_empty() {
                return;
            }
            let mut cuts = HashMap::new();
            for (side, longitude) in wanted {
                let side = sorted(side);
                (cuts.entry(side)).or_insert_with(|| self.add(self.crossing(side, longitude)));
            }
            self.split(&cuts);
        }
    }

    fn wide_sides(&self, triangle: [u32; 3], wanted: &mut Vec<Cut>) {
        for side in sides(triangle) {
            let (way, [a, b]) = (self.way(side), side.map(|it| self.point(it)));
            let bend = || way.abs() * a[1].abs().max(b[1].abs()).to_radians().sin();
            if way.abs() > WIDEST_AT_POLE && (way.abs() > WIDEST || bend() > WIDEST_AT_POLE) {
                let middle = a[0] + way / 2.0;
                let is_on_seam = eastward(self.west, middle).abs() < SAME;
                wanted.push((side, if is_on_seam { self.west } else { middle }));
            }
        }
    }

    fn sides_across_seam(&self, triangle: [u32; 3], wanted: &mut Vec<Cut>) {
        for side in sides(triangle) {
            let [a, b] = side.map(|it| self.point(it)[0]);
            if (a - b).abs() > 180.0 && a.min(b) > self.west && self.way(side) != 0.0 {
                wanted.push((side, self.west));
            }
        }
    }

    /// A corner may lie between the opposite arc and its chord, which turns the triangle over. Cut
    /// along that corner's meridian, it makes two that cannot turn.
    fn side_of_sliver(&self, triangle: [u32; 3], wanted: &mut Vec<Cut>) {
        if triangle.iter().any(|&it| self.is_pole(it)) {
            return;
        }
        let corners = self.in_plane(triangle);
        let mut order = [0, 1, 2];
        order.sort_by(|&a, &b| corners[a][0].total_cmp(&corners[b][0]));
        let [left, middle, right] = order.map(|it| corners[it][0]);
        if area(corners) < THIN * (right - left) && (middle - left).min(right - middle) > THIN {
            let longitude = self.point(triangle[order[1]])[0];
            wanted.push(([triangle[order[0]], triangle[order[2]]], longitude));
        }
    }

    /// Where the arc of a side meets a meridian.
    fn crossing(&self, side: Side, longitude: f64) -> [f64; 3] {
        let ends = side.map(|it| self.point(it));
        let [a, b] = ends.map(|[x, y, z]| vector(&[eastward(longitude, x), y, z]));
        let share = a[1] / (a[1] - b[1]);
        let [_, latitude] = place([0, 1, 2].map(|k| a[k] + share * (b[k] - a[k])));
        let z = between(ends.map(|it| it[2]), share, self.period);
        [east_of(self.west, longitude), latitude, z]
    }

    /// Splits each triangle at the points that lie on its sides, the widest side first.
    fn split(&mut self, cuts: &HashMap<Side, u32>) {
        let mut is_end = vec![false; self.points.len()];
        for &end in cuts.keys().flatten() {
            is_end[end as usize] = true;
        }
        let mut index = 0;
        while let Some(&triangle) = self.triangles.get(index) {
            let cut = |k: usize| {
                let side = sides(triangle)[k];
                let may_be_cut = side.iter().all(|&it| is_end[it as usize]);
                let point = may_be_cut.then(|| cuts.get(&sorted(side)))??;
                Some((self.way(side).abs(), k, *point))
            };
            match (0..3).filter_map(cut).max_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((_, k, point)) => {
                    let [a, b, c] = [0, 1, 2].map(|it| triangle[(k + it) % 3]);
                    self.triangles[index] = [a, point, c];
                    self.triangles.push([point, b, c]);
                }
                None => index += 1,
            }
        }
    }

    /// The corners of a triangle that does not cross the seam, on the side of it where it lies.
    fn in_plane(&self, triangle: [u32; 3]) -> [[f64; 2]; 3] {
        let is_east = |&it: &u32| !self.is_pole(it) && self.point(it)[0] > self.west + 180.0;
        let is_east = triangle.iter().any(is_east);
        triangle.map(|it| match self.point(it) {
            [x, y, _] if is_east && x == self.west => [x + TURN, y],
            [x, y, _] => [x, y],
        })
    }

    fn laid_out(self) -> (Vec<[f64; 3]>, Vec<[u32; 3]>) {
        let (mut points, mut triangles) = (self.points.clone(), Vec::new());
        let (mut is_placed, mut copies) = (vec![false; points.len()], HashMap::new());
        // A point of the seam has two places, and a pole has many.
        let mut placed = |(index, [x, y]): (u32, [f64; 2])| {
            let own = &mut points[index as usize];
            if !std::mem::replace(&mut is_placed[index as usize], true) || own[0] == x {
                own[0] = x;
                return index;
            }
            *copies.entry((index, x.to_bits())).or_insert_with(|| {
                points.push([x, y, self.point(index)[2]]);
                points.len() as u32 - 1
            })
        };
        for mut triangle in self.triangles.iter().copied() {
            let poles = triangle.iter().filter(|&&it| self.is_pole(it)).count();
            let first = triangle.iter().position(|&it| self.is_pole(it));
            triangle.rotate_left(first.unwrap_or(0));
            let ([i, j, k], [a, b, c]) = (triangle, self.in_plane(triangle));
            let (over_b, over_c) = ((i, [b[0], a[1]]), (i, [c[0], a[1]]));
            let parts = match poles {
                0 => &[[(i, a), (j, b), (k, c)]][..],
                1 => &[[over_b, (j, b), (k, c)], [over_b, (k, c), over_c]],
                _ => &[],
            };
            let parts = parts.iter().filter(|it| area(it.map(|it| it.1)) > 0.0);
            triangles.extend(parts.map(|part| part.map(&mut placed)));
        }
        (points, triangles)
    }
}

/// Twice the area, which is negative if the corners run clockwise.
fn area([a, b, c]: [[f64; 2]; 3]) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}
