//! Sweeps a slab of cells, one layer at a time, while its samples are in the cache.
//!
//! Vertices are numbered as they are met: the edges of a layer along x, those along y, those up to
//! the next layer, and so on. So a row of cells finds its vertices by counting, and a slab's last
//! layer has the numbers that follow on from its own, with which the next slab begins.

use std::ops::Range;

use crate::cases::{PLAIN, Plain};
use crate::cell::{Cells, Loose};
use crate::field::{Field, Samples};
use crate::rank::{Bits, first, ones};
use crate::vector::Point;
use crate::{Error, MAX_VERTICES, memory};

pub(crate) struct Slab {
    /// Before the transform. Those of edges that end on a tie or in a gap are of no use.
    pub vertices: Vec<Point>,
    pub triangles: Vec<[u32; 3]>,
    pub loose: Loose,
    /// Whether a crossed cell has a tie or a gap.
    pub has_odd: bool,
    /// Whether the surface meets the frame in a cell that has neither.
    pub is_open: bool,
}

struct Layer {
    bits: Bits,
    /// The first vertex of each row, on edges along x and along y.
    starts: [Vec<u32>; 2],
}

struct Sweep<'a> {
    field: &'a Field<'a>,
    table: &'a [Plain; 256],
    cells: Cells<'a>,
    triangles: Vec<[u32; 3]>,
    /// The faces on the frame that are crossed.
    reached: u8,
}

pub(crate) fn sweep(
    field: &Field,
    samples: &dyn Samples,
    layers: Range<usize>,
) -> Result<Slab, Error> {
    let [columns, rows, depth] = field.size;
    let [mut below, mut above] = [(); 2].map(|()| Layer {
        bits: Bits::new(columns, rows),
        starts: [vec![0; rows], vec![0; rows]],
    });
    let room = estimate(samples, &layers, &mut above.bits);
    let mut sweep = Sweep {
        field,
        table: &PLAIN,
        cells: Cells::new(field, samples),
        triangles: memory::with_room(2 * room),
        reached: 0,
    };
    let (mut vertices, mut rising, mut own) = (memory::with_room(room), vec![0; rows], 0);
    for k in layers.start..=layers.end {
        samples.rank(k, &mut above.bits);
        if k > layers.start {
            samples.cross(
                2,
                k - 1,
                [&below.bits, &above.bits],
                &mut rising,
                &mut vertices,
            );
        }
        own = vertices.len();
        for (axis, starts) in above.starts.iter_mut().enumerate() {
            samples.cross(axis, k, [&above.bits; 2], starts, &mut vertices);
        }
        if vertices.len() > MAX_VERTICES {
            return Err(Error::TooLarge);
        }
        if k > layers.start {
            (0..rows - 1).for_each(|j| sweep.row(j, k - 1, [&below, &above], &rising));
        }
        std::mem::swap(&mut below, &mut above);
    }
    if layers.end < depth - 1 {
        vertices.truncate(own);
    }
    Ok(Slab {
        vertices,
        triangles: sweep.triangles,
        loose: sweep.cells.loose,
        has_odd: sweep.cells.has_odd,
        is_open: sweep.reached != 0,
    })
}

/// Rather more vertices than a slab is likely to have, judged from a few of its layers.
fn estimate(samples: &dyn Samples, layers: &Range<usize>, bits: &mut Bits) -> usize {
    let step = layers.len().min(29);
    let changes = layers.clone().skip(step / 2).step_by(step).map(|k| {
        samples.rank(k, bits);
        bits.changes()
    });
    (changes.sum::<usize>() * step * 5 / 2).min(MAX_VERTICES)
}

impl Sweep<'_> {
    fn row(&mut self, j: usize, k: usize, [below, above]: [&Layer; 2], rising: &[u32]) {
        let [columns, rows, depth] = self.field.size;
        let (near, far) = (&below.bits, &above.bits);
        let high = [near.high(j), near.high(j + 1), far.high(j), far.high(j + 1)];
        let odd = [near.odd(j), near.odd(j + 1), far.odd(j), far.odd(j + 1)];
        let ([a, e], [c, f]) = (&below.starts, &above.starts);
        // The next vertex on each of the eight lines of edges round this row of cells.
        let mut next = [
            a[j],
            a[j + 1],
            c[j],
            c[j + 1],
            e[j],
            f[j],
            rising[j],
            rising[j + 1],
        ];
        let frame = ends(j, rows) << 2 | ends(k, depth) << 4;
        for word in 0..high[0].len() - 1 {
            let wide = |line: &[u64]| u128::from(line[word]) | u128::from(line[word + 1]) << 64;
            let [a, b, c, d] = [wide(high[0]), wide(high[1]), wide(high[2]), wide(high[3])];
            let (any, all) = (a | b | c | d, a & b & c & d);
            let crossed = ((any | any >> 1) & !(all & all >> 1)) as u64 & first(columns - 1, word);
            if crossed == 0 {
                continue;
            }
            let odd = odd.iter().fold(0, |any, line| any | wide(line));
            let odd = (odd | odd >> 1) as u64;
            for place in ones(crossed) {
                let pair = |line: u128| (line >> (place & 63)) as usize & 3;
                let case = &self.table[pair(a) | pair(b) << 2 | pair(c) << 4 | pair(d) << 6];
                let mut numbers = [0; 16];
                numbers[..8].copy_from_slice(&next);
                for (next, crossed) in next.iter_mut().zip(case.crossed) {
                    *next += crossed;
                }
                numbers[8..12].copy_from_slice(&next[4..]);
                let i = 64 * word + place;
                if case.count > 0 && odd >> place & 1 == 0 {
                    // To write all four and take some back is quicker than to branch.
                    let end = self.triangles.len() + usize::from(case.count);
                    let number = |edge: u8| numbers[usize::from(edge & 15)];
                    let corners = |&[a, b, c]: &[u8; 3]| [number(a), number(b), number(c)];
                    self.triangles.extend(case.triangles.iter().map(corners));
                    self.triangles.truncate(end);
                } else if !self.cells.add([i, j, k], &numbers, &mut self.triangles) {
                    continue;
                }
                self.reached |= case.faces & (frame | ends(i, columns));
            }
        }
    }
}

/// Two bits: whether a cell is the first, and whether it is the last, between `count` samples.
#[inline(always)]
fn ends(cell: usize, count: usize) -> u8 {
    u8::from(cell == 0) | u8::from(cell == count - 2) << 1
}
