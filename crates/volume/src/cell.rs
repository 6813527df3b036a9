//! The cells that the plain table does not settle: ambiguous ones, and those with ties or gaps.

use std::collections::HashMap;

use foldhash::fast::RandomState;

use crate::Saddle;
use crate::cases::{self, Case, Corner, Disc, Fill, Node};
use crate::field::{Field, Samples};
use crate::vector::{Point, mean};

/// Marks a triangle's corner as a place among the extra vertices.
pub(crate) const EXTRA: u32 = 1 << 31;

/// A vertex that lies on no edge of the lattice. Each cell that uses it makes it anew.
pub(crate) struct Extra {
    /// The samples that it lies between or on; or, for the apex of a cone, its cell and disc.
    pub identity: [usize; 2],
    /// Before the transform.
    pub point: Point,
}

/// Triangles with an extra vertex.
#[derive(Default)]
pub(crate) struct Loose {
    pub extras: Vec<Extra>,
    pub triangles: Vec<[u32; 3]>,
}

pub(crate) struct Cells<'a> {
    field: &'a Field<'a>,
    samples: &'a dyn Samples,
    known: HashMap<Case, Vec<Disc>, RandomState>,
    pub loose: Loose,
    /// Whether a cell had a tie or a gap.
    pub has_odd: bool,
}

impl<'a> Cells<'a> {
    pub fn new(field: &'a Field<'a>, samples: &'a dyn Samples) -> Self {
        Self {
            field,
            samples,
            known: HashMap::default(),
            loose: Loose::default(),
            has_odd: false,
        }
    }

    /// Adds the triangles of the cell `at`, whose edges have the vertices `numbers`. Says whether
    /// it has neither tie nor gap.
    #[inline(never)]
    pub fn add(&mut self, at: [usize; 3], numbers: &[u32; 16], plain: &mut Vec<[u32; 3]>) -> bool {
        let cell = Cell::new(self.field, self.samples, at);
        let is_regular = (cell.corners.iter()).all(|it| matches!(it, Corner::Low | Corner::High));
        self.has_odd |= !is_regular;
        if cell.is_dropped() {
            return false;
        }
        let (case, loose) = (cell.case(), &mut self.loose);
        let discs = self.known.entry(case).or_insert_with(|| case.discs());
        for (place, &Disc { ref ring, fill }) in discs.iter().enumerate() {
            if matches!(fill, Fill::Flat(face) if !cell.has_neighbour(self.samples, face)) {
                continue;
            }
            let mut add = |identity, point| {
                loose.extras.push(Extra { identity, point });
                EXTRA | (loose.extras.len() - 1) as u32
            };
            // A cone is the fan of its apex and its ring, once round.
            let mut fan = Vec::with_capacity(ring.len() + 2);
            if fill == Fill::Cone {
                let points: Vec<_> = ring.iter().map(|&node| cell.point(node)).collect();
                fan.push(add(
                    [self.field.index(at), usize::MAX - place],
                    mean(&points),
                ));
            }
            fan.extend(ring.iter().map(|&node| match cases::edge(node) {
                Some(edge) => numbers[edge],
                None => add(
                    node.map(|it| self.field.index(cell.sample(it))),
                    cell.point(node),
                ),
            }));
            if fill == Fill::Cone {
                fan.push(fan[1]);
            }
            for triangle in fan[1..].windows(2).map(|pair| [fan[0], pair[0], pair[1]]) {
                if triangle.iter().all(|&it| it < EXTRA) {
                    plain.push(triangle);
                } else {
                    loose.triangles.push(triangle);
                }
            }
        }
        is_regular
    }
}

struct Cell<'a> {
    field: &'a Field<'a>,
    at: [usize; 3],
    corners: [Corner; 8],
    values: [f64; 8],
}

impl<'a> Cell<'a> {
    fn new(field: &'a Field<'a>, samples: &dyn Samples, at: [usize; 3]) -> Self {
        let mut cell = Self {
            field,
            at,
            corners: [Corner::Low; 8],
            values: [0.0; 8],
        };
        for it in 0..8 {
            (cell.corners[it], cell.values[it]) = samples.corner(cell.sample(it as u8));
        }
        cell
    }

    fn sample(&self, corner: u8) -> [usize; 3] {
        [0, 1, 2].map(|k| self.at[k] + usize::from(corner >> k & 1))
    }

    fn is_dropped(&self) -> bool {
        self.corners
            .iter()
            .filter(|&&it| it == Corner::Missing)
            .count()
            > 1
    }

    /// Whether the domain goes on beyond a face.
    fn has_neighbour(&self, samples: &dyn Samples, face: usize) -> bool {
        let (axis, mut at) = (face / 2, self.at);
        at[axis] = (at[axis] + face % 2 * 2).wrapping_sub(1);
        at[axis] < self.field.size[axis] - 1 && !Self::new(self.field, samples, at).is_dropped()
    }

    fn case(&self) -> Case {
        let mut case = Case {
            corners: self.corners,
            joined: 0,
        };
        for face in 0..6 {
            case.joined |= u8::from(case.diagonals(face).is_some_and(|it| self.joins(it))) << face;
        }
        case
    }

    /// Whether the saddle of a face is high. The order of a diagonal's corners has no effect on
    /// the rounding, so both cells agree.
    fn joins(&self, [high, low]: [[u8; 2]; 2]) -> bool {
        let distance = |it: u8| (self.values[usize::from(it)] / 4.0 - self.field.level / 4.0).abs();
        let ([a, b], [c, d]) = (high.map(distance), low.map(distance));
        let is_pinched = low
            .iter()
            .all(|&it| self.corners[usize::from(it)] == Corner::Tie);
        is_pinched
            || match self.field.saddle {
                Saddle::Mean => a + b > c + d,
                Saddle::Bilinear if (a * b).is_normal() => a * b > c * d,
                Saddle::Bilinear => a.sqrt() * b.sqrt() > c.sqrt() * d.sqrt(),
            }
    }

    fn point(&self, node: Node) -> Point {
        let [from, to] = node.map(|it| self.field.placement.sample(self.sample(it)));
        let [first, second] = node.map(|it| self.values[usize::from(it)]);
        let part = self.field.fraction(first, second);
        [0, 1, 2].map(|k| from[k] + part * (to[k] - from[k]))
    }
}
