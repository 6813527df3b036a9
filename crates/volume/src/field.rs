//! A volume at one level. The little work that depends on the samples' type is behind [`Samples`].

use fearless_simd::Level;

use crate::cases::Corner;
use crate::placement::Placement;
use crate::rank::{Bits, Ranker, first, ones};
use crate::vector::Point;
use crate::{Saddle, Sample};

#[derive(Clone, Copy)]
pub(crate) struct Field<'a> {
    pub size: [usize; 3],
    pub placement: &'a Placement,
    pub level: f64,
    /// The part of an edge, at each end, on which no vertex lies.
    pub margin: f64,
    /// Whether the high side is that of the lower values.
    pub is_flipped: bool,
    pub saddle: Saddle,
}

impl Field<'_> {
    #[inline(always)]
    pub fn index(&self, [i, j, k]: [usize; 3]) -> usize {
        i + self.size[0] * (j + self.size[1] * k)
    }

    /// How far along an edge between these values the level lies.
    #[inline(always)]
    pub fn fraction(&self, from: f64, to: f64) -> f64 {
        let mut part = (self.level - from) / (to - from);
        if (to - from).is_infinite() {
            part = (self.level / 2.0 - from / 2.0) / (to / 2.0 - from / 2.0);
        }
        // Unlike `clamp`, this lets no NaN through.
        let (least, most) = (self.margin, 1.0 - self.margin);
        let part = if part > least { part } else { least };
        if part < most { part } else { most }
    }

    /// Whether triangles that face the low side on the lattice face the higher values in space.
    pub fn is_reversed(&self) -> bool {
        self.is_flipped != self.placement.is_mirrored()
    }
}

pub(crate) trait Samples: Sync {
    fn rank(&self, layer: usize, bits: &mut Bits);

    /// A sample's side and value.
    fn corner(&self, at: [usize; 3]) -> (Corner, f64);

    /// Adds the vertex of each crossed edge along `axis` that starts in `layer`, and notes in
    /// `starts` the number of the first in each row. `bits` are of that layer and of the edges' ends.
    fn cross(
        &self,
        axis: usize,
        layer: usize,
        bits: [&Bits; 2],
        starts: &mut [u32],
        vertices: &mut Vec<Point>,
    );
}

pub(crate) struct Typed<'a, T> {
    pub values: &'a [T],
    pub ranker: Ranker<T>,
    pub field: Field<'a>,
}

impl<T: Sample> Typed<'_, T> {
    #[inline(always)]
    fn cross_along<const AXIS: usize>(
        &self,
        k: usize,
        [near, far]: [&Bits; 2],
        starts: &mut [u32],
        vertices: &mut Vec<Point>,
    ) {
        let field = self.field;
        let [columns, rows, _] = field.size;
        let [xs, ys, zs] = &field.placement.axes;
        let count = columns - usize::from(AXIS == 0);
        for j in 0..rows - usize::from(AXIS == 1) {
            starts[j] = vertices.len() as u32;
            let (j_far, k_far) = (j + usize::from(AXIS == 1), k + usize::from(AXIS == 2));
            let from = &self.values[field.index([0, j, k])..][..count];
            let to = &self.values[field.index([columns - count, j_far, k_far])..][..count];
            let (here, there) = (near.high(j), far.high(j_far));
            let (y, z, rise) = (ys[j], zs[k], [0.0, ys[j_far] - ys[j], zs[k_far] - zs[k]]);
            for word in 0..here.len() - 1 {
                let crossed = match AXIS {
                    0 => {
                        (here[word] ^ (here[word] >> 1 | here[word + 1] << 63)) & first(count, word)
                    }
                    _ => here[word] ^ there[word],
                };
                for i in ones(crossed).map(|place| 64 * word + place) {
                    let part = field.fraction(from[i].widen(), to[i].widen());
                    let mut point = [xs[i], y, z];
                    point[AXIS] += part
                        * if AXIS == 0 {
                            xs[i + 1] - xs[i]
                        } else {
                            rise[AXIS]
                        };
                    vertices.push(point);
                }
            }
        }
    }
}

impl<T: Sample> Samples for Typed<'_, T> {
    fn rank(&self, layer: usize, bits: &mut Bits) {
        let [columns, rows, _] = self.field.size;
        let values = &self.values[layer * columns * rows..][..columns * rows];
        self.ranker.rank(Level::new(), values, columns, bits);
    }

    fn corner(&self, at: [usize; 3]) -> (Corner, f64) {
        let value = self.values[self.field.index(at)];
        (self.ranker.corner(value), value.widen())
    }

    fn cross(
        &self,
        axis: usize,
        layer: usize,
        bits: [&Bits; 2],
        starts: &mut [u32],
        vertices: &mut Vec<Point>,
    ) {
        match axis {
            0 => self.cross_along::<0>(layer, bits, starts, vertices),
            1 => self.cross_along::<1>(layer, bits, starts, vertices),
            _ => self.cross_along::<2>(layer, bits, starts, vertices),
        }
    }
}
