//! Straightens the border of points that were set out in rows.
//!
//! Rounding or slight noise puts some points of an outer row just inside the hull. Delaunay's
//! triangulation then joins points far apart in that row by slivers, along which a line runs
//! astray. Scattered points have thin triangles on their hull too, but those are all that is known
//! of the surface there, so slivers go only where the border is too straight to be so by chance.

use crate::Mesh;
use crate::adjacency::{next, previous};
use crate::geometry::{distance2, dot, minus, orient};

/// A point is in line with a row if it is off by less than this share of the way to the next row,
/// and to the next point.
const IN_LINE: f64 = 0.1;

/// Off by less than this share, it is in line but for rounding, however the row is spaced.
const ROUNDING: f64 = 3e-3;

/// Otherwise, neighbouring points of a row are about equally far apart: by no more than this ratio.
const EVEN: f64 = 1.25;

/// A scattered point is in line about one time in a hundred, so this many together are no accident.
const SURE_ROW: usize = 5;

/// A row that was set out is at least this share of the border. A piece of a ship's track or of a
/// scanner's sweep, which happens to lie there, is far less.
const LONG_ROW: f64 = 0.05;

/// The smallest lattice, of 3 x 3, has half its border in line; this leaves room for noise.
const MOSTLY: f64 = 0.45;

/// A side that passes over a point of its row is at least this much longer than most.
const LONG_SIDE: f64 = 1.5;

/// The slivers behind one side of the border.
#[derive(Debug)]
struct Pocket {
    side: usize,
    triangles: Vec<usize>,
    /// The sides that are on the border without them, in order.
    floor: Vec<usize>,
}

/// A side of the border as it would be without slivers.
#[derive(Debug, Clone, Copy)]
struct Step {
    side: usize,
    pocket: usize,
    /// Whether its first point is in line with the points before and after.
    is_in_line: bool,
    /// Whether the border turns there by over 30°.
    is_corner: bool,
}

impl Mesh {
    /// Drops the slivers along the straight rows of a triangulation's border.
    pub(crate) fn straighten_border(&mut self) {
        let pockets = self.pockets();
        if pockets.iter().all(|pocket| pocket.triangles.is_empty()) {
            return;
        }
        let steps = self.steps(&pockets);
        let span = |steps: &[Step]| steps.iter().map(|step| self.length(step.side)).sum::<f64>();
        let mut in_line = steps.clone();
        in_line.retain(|step| step.is_in_line);
        // The sides of a small lattice are too short to tell one by one.
        let is_lattice = in_line.len() >= 4
            && 2 * in_line.len() >= steps.len()
            && span(&in_line) >= MOSTLY * span(&steps);
        let mut is_sliver = vec![false; self.triangles.len()];
        let shortest = LONG_ROW * span(&steps);
        let is_row = |row: &&[Step]| match is_lattice {
            true => row.len() > SURE_ROW || (row.len() > 1 && row[0].is_corner),
            false => row.len() > SURE_ROW && span(row) >= shortest,
        };
        for row in steps.chunk_by(|_, step| step.is_in_line).filter(is_row) {
            let mut lengths = Vec::from_iter(row.iter().map(|step| self.length(step.side)));
            let middle = (lengths.len() - 1) / 2;
            let usual = *lengths.select_nth_unstable_by(middle, f64::total_cmp).1;
            let behind = row.chunk_by(|a, b| a.pocket == b.pocket);
            let behind = behind.map(|steps| &pockets[steps[0].pocket]);
            for pocket in behind.filter(|pocket| self.is_along_row(pocket, usual, is_lattice)) {
                pocket.triangles.iter().for_each(|&it| is_sliver[it] = true);
            }
        }
        // The triangles on the floors remain, so this cannot fail.
        let _ = self.retain(|_, triangle| !is_sliver[triangle]);
    }

    /// Whether a pocket's side passes over points of a row that are `usual` apart, close to them all.
    /// Only in a lattice can noise be told from where the points really are.
    fn is_along_row(&self, pocket: &Pocket, usual: f64, is_lattice: bool) -> bool {
        let [a, b] = self.ends(pocket.side).map(|end| self.point(end));
        let length = self.length(pocket.side);
        let depth = |&side: &usize| orient(a, b, self.point(self.ends(side)[0])) / length;
        let share = if is_lattice && length >= LONG_SIDE * usual {
            IN_LINE
        } else {
            ROUNDING
        };
        pocket.floor.iter().all(|it| depth(it) <= share * usual)
    }

    /// One for each side of the border, in order.
    fn pockets(&self) -> Vec<Pocket> {
        let mut is_exposed = vec![false; self.points.len()];
        self.rim()
            .for_each(|side| is_exposed[self.ends(side)[0] as usize] = true);
        let first = self.rim().next();
        let following =
            |&side: &usize| Some(self.next_on_rim(side)).filter(|&it| Some(it) != first);
        let sides = std::iter::successors(first, following);
        sides
            .map(|side| self.pocket(side, &mut is_exposed))
            .collect()
    }

    fn pocket(&self, side: usize, is_exposed: &mut [bool]) -> Pocket {
        let (mut triangles, mut floor, mut open) = (Vec::new(), Vec::new(), vec![side]);
        while let Some(side) = open.pop() {
            // To take a triangle whose third corner is on the border would pinch the mesh there.
            let apex = self.apex(side) as usize;
            if is_exposed[apex] || self.is_crease(self.ends(side)) || !self.is_sliver(side) {
                floor.push(side);
                continue;
            }
            is_exposed[apex] = true;
            triangles.push(side / 3);
            open.extend(
                [next(side), previous(side)]
                    .into_iter()
                    .filter_map(|it| self.twin(it)),
            );
        }
        Pocket {
            side,
            triangles,
            floor,
        }
    }

    /// Whether the inner point that `side` faces is far nearer to it than its own neighbours are.
    fn is_sliver(&self, side: usize) -> bool {
        let [a, b] = self.ends(side).map(|end| self.point(end));
        let (apex, first) = (self.point(self.apex(side)), previous(side));
        let around = |&spoke: &usize| self.twin(previous(spoke)).filter(|&it| it != first);
        let neighbours = std::iter::successors(Some(first), around).map(|it| self.ends(it)[1]);
        let depths = neighbours.map(|neighbour| orient(a, b, self.point(neighbour)));
        dot(minus(a, apex), minus(b, apex)) < 0.0
            && orient(a, b, apex) <= IN_LINE * depths.fold(0.0, f64::max)
    }

    /// The floors of all the pockets, from a corner on.
    fn steps(&self, pockets: &[Pocket]) -> Vec<Step> {
        let floors = pockets.iter().enumerate();
        let floors = floors.flat_map(|(index, it)| it.floor.iter().map(move |&side| (side, index)));
        let floors = Vec::from_iter(floors);
        let before = floors.iter().cycle().skip(floors.len() - 1);
        let mut steps = Vec::from_iter(floors.iter().zip(before).map(|(this, before)| Step {
            side: this.0,
            pocket: this.1,
            is_in_line: self.is_in_line([before.0, this.0]),
            is_corner: self.is_corner([before.0, this.0]),
        }));
        let corner = steps.iter().position(|step| !step.is_in_line);
        steps.rotate_left(corner.unwrap_or(0));
        steps
    }

    /// Whether the point between two sides is in line, judged by the triangles behind them.
    fn is_in_line(&self, sides: [usize; 2]) -> bool {
        let [[a, b], [_, c]] = sides.map(|side| self.ends(side).map(|end| self.point(end)));
        let behind = sides.map(|side| self.corners(side / 3));
        let behind = behind.map(|[a, b, c]| orient(a, b, c));
        let [before, after] = sides.map(|side| self.length(side));
        let cell = ((behind[0] + behind[1]) / 2.0).min(2.0 * before * after);
        let is_even = before.max(after) <= EVEN * before.min(after);
        let share = if is_even { IN_LINE } else { ROUNDING };
        dot(minus(a, b), minus(c, b)) < 0.0 && orient(a, b, c).abs() <= share * cell
    }

    fn is_corner(&self, sides: [usize; 2]) -> bool {
        let [[a, b], [_, c]] = sides.map(|side| self.ends(side).map(|end| self.point(end)));
        orient(a, b, c).abs() > 0.5 * self.length(sides[0]) * self.length(sides[1])
    }

    fn length(&self, side: usize) -> f64 {
        let [a, b] = self.ends(side).map(|end| self.point(end));
        distance2(a, b).sqrt()
    }
}
