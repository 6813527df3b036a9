//! The part of the kernel that reads values and positions: saddles, and sites as coordinates.

use std::ops::Range;

use super::sheet::{self, KIND, KIND_BITS, OFFSETS, Site, TIE};
use super::starts::Border;
use super::{Kernel, Strip};
use crate::draft::crossing;
use crate::grid::samples::widen;
use crate::grid::with_slice;
use crate::rim::RimEdge;
use crate::{Point, Saddle, Sample};

/// Some sites of one level, and where their coordinates go.
#[derive(Debug)]
pub(in crate::grid) struct Job<'a> {
    pub level: usize,
    /// The index of the first site in its strip.
    pub start: usize,
    pub out: &'a mut [Point],
    /// The number by which the caller knows the first point.
    pub number: usize,
}

/// Turns an index in a sheet into a column and a row, by multiplying instead of dividing.
#[derive(Debug, Clone, Copy)]
struct Divider {
    stride: usize,
    factor: u64,
    shift: u32,
}

impl Divider {
    fn new(stride: usize) -> Self {
        let shift = Site::BITS - KIND_BITS + stride.next_power_of_two().ilog2();
        Self {
            stride,
            factor: (1_u64 << shift).div_ceil(stride as u64),
            shift,
        }
    }

    #[inline]
    fn split(self, index: usize) -> (usize, usize) {
        let row = ((index as u64 * self.factor) >> self.shift) as usize;
        (index - row * self.stride - 1, row)
    }
}

/// What locating a site needs to know of its kind.
#[derive(Debug, Clone, Copy)]
struct Edge {
    /// The columns and rows from the site's sample to the end that is truly low, and high.
    ends: [[isize; 2]; 2],
    /// The same in the samples' indices.
    offsets: [isize; 2],
    /// Added to the rise. A tie has none, and this makes its fraction 0 without a branch.
    rise: f64,
    /// How far from a half the fraction may be, for the point not to be delicate.
    safe: f64,
}

impl Kernel<'_> {
    /// Decides the saddles of one level in the strip that starts at `first_row`.
    pub(super) fn saddles(
        &self,
        stride: usize,
        first_row: usize,
        level: f64,
    ) -> impl Fn(usize, isize, isize) -> bool {
        let (divider, rows) = (Divider::new(stride), self.rows);
        let (origin, widening) = (
            rows.start_of(first_row),
            rows.stride as isize - stride as isize,
        );
        move |low, across, step| {
            let (column, row) = divider.split(low);
            let low = origin + row * rows.stride + column;
            let [across, step] = [across, step]
                .map(|offset| offset + isize::from(offset.abs() > 1) * offset.signum() * widening);
            let corners =
                [across, step, 0, across + step].map(|offset| low.wrapping_add_signed(offset));
            let z = with_slice!(&rows.samples, values => corners.map(|index| widen(values[index])));
            joins_highs(self.saddle, z, level)
        }
    }

    pub(super) fn rim_edge(&self, border: &Border, stride: usize, first_row: usize) -> RimEdge {
        let mut ends = border
            .ends
            .map(|index| (index % stride - 1, first_row + index / stride));
        if self.lattice.mirrored {
            ends.reverse();
        }
        RimEdge {
            ends: ends.map(|(column, row)| self.lattice.point(column, row)),
            z: ends.map(|(column, row)| self.rows.value(column, row).unwrap_or_default()),
            covered: border.furrow,
        }
    }

    /// Does the jobs of one strip, and returns the numbers of the points that are delicate.
    pub fn locate(&self, strip: &Strip, jobs: &mut [Job<'_>]) -> Vec<usize> {
        let (first, lattice) = (strip.cells.start, self.lattice);
        let mut delicate = with_slice!(&self.rows.samples, values => {
            let values = &values[self.rows.start_of(first)..];
            if let Some(xs) = &self.xs {
                let ys: Vec<f64> = (first..=strip.cells.end).map(|row| lattice.point(0, row)[1]).collect();
                let (xs, ys) = (&xs[..], &ys[..]);
                self.interpolate(values, strip, jobs, |column, row| [xs[column], ys[row]])
            } else {
                self.interpolate(values, strip, jobs, |column, row| lattice.point(column, first + row))
            }
        });
        if strip.has_ties {
            self.find_ties_at_cliffs(strip, jobs, &mut delicate);
        }
        delicate
    }

    fn edges(&self) -> [Edge; KIND as usize + 1] {
        std::array::from_fn(|kind| {
            let far = OFFSETS[kind.min(TIE as usize)];
            let ends = if self.is_flipped() {
                [far, [0; 2]]
            } else {
                [[0; 2], far]
            };
            let offsets = ends.map(|[columns, rows]| rows * self.rows.stride as isize + columns);
            let (rise, safe) = if kind < TIE as usize {
                (0.0, 0.5 - self.lattice.margin)
            } else {
                (f64::MIN_POSITIVE, 1.0)
            };
            Edge {
                ends,
                offsets,
                rise,
                safe,
            }
        })
    }

    /// The rise along an edge beyond which the next level would be too near.
    fn cliff(&self, level: usize) -> f64 {
        self.scale.gap(level) / self.lattice.margin
    }

    fn interpolate<T: Sample>(
        &self,
        values: &[T],
        strip: &Strip,
        jobs: &mut [Job<'_>],
        point: impl Fn(usize, usize) -> Point,
    ) -> Vec<usize> {
        let (edges, stride) = (self.edges(), self.rows.stride);
        let divider = Divider::new(sheet::stride(self.rows.columns));
        let mut delicate = Vec::new();
        let (mut current, mut level, mut cliff) = (usize::MAX, 0.0, 0.0);
        for job in jobs {
            if job.level != current {
                (current, level, cliff) = (
                    job.level,
                    self.scale.values[job.level],
                    self.cliff(job.level),
                );
            }
            for (at, (&site, out)) in strip.sites[job.start..]
                .iter()
                .zip(&mut *job.out)
                .enumerate()
            {
                let (column, row) = divider.split((site >> KIND_BITS) as usize);
                let edge = &edges[(site & KIND) as usize];
                let z = |end: usize| {
                    widen(values[(row * stride + column).wrapping_add_signed(edge.offsets[end])])
                };
                let place = |[columns, rows]: [isize; 2]| {
                    point(
                        column.wrapping_add_signed(columns),
                        row.wrapping_add_signed(rows),
                    )
                };
                let (z_low, z_high, low, high) =
                    (z(0), z(1), place(edge.ends[0]), place(edge.ends[1]));
                let rise = z_high - z_low + edge.rise;
                let t = (level - z_low) / rise;
                if (t - 0.5).abs() < edge.safe && rise < cliff {
                    *out = [
                        low[0] + t * (high[0] - low[0]),
                        low[1] + t * (high[1] - low[1]),
                    ];
                } else {
                    *out = if site & KIND == TIE {
                        low
                    } else {
                        crossing(low, z_low, high, z_high, level)
                    };
                    delicate.push(job.number + at);
                }
            }
        }
        delicate
    }

    /// A tie is delicate where another level passes its sample within rounding.
    fn find_ties_at_cliffs(&self, strip: &Strip, jobs: &[Job<'_>], delicate: &mut Vec<usize>) {
        let Range { start: first, end } = strip.cells;
        let [min, max] = self
            .rows
            .range(first.saturating_sub(1)..end + 2)
            .unwrap_or_default();
        if strip
            .sections
            .iter()
            .all(|section| max - min < self.cliff(section.level))
        {
            return;
        }
        let divider = Divider::new(sheet::stride(self.rows.columns));
        for job in jobs {
            let (level, cliff) = (self.scale.values[job.level], self.cliff(job.level));
            let is_at_cliff = |site: Site| {
                let (column, row) = divider.split((site >> KIND_BITS) as usize);
                let neighbour = |&[columns, rows]: &[isize; 2]| {
                    self.rows.value(
                        column.wrapping_add_signed(columns),
                        (first + row).wrapping_add_signed(rows),
                    )
                };
                OFFSETS
                    .iter()
                    .filter_map(neighbour)
                    .any(|z| (z - level).abs() >= cliff)
            };
            let sites = (job.number..).zip(&strip.sites[job.start..][..job.out.len()]);
            delicate.extend(
                sites
                    .filter(|&(_, &site)| site & KIND == TIE && is_at_cliff(site))
                    .map(|(number, _)| number),
            );
        }
    }
}

/// Whether the first two corners, which are opposite and do not equal the level, outweigh the
/// other two. Each pair is treated alike, so that mirroring a cell cannot change the answer.
#[inline]
fn joins_highs(saddle: Saddle, z: [f64; 4], level: f64) -> bool {
    let mut away = z.map(|z| (z - level).abs());
    if away[0] + away[1] + away[2] + away[3] == f64::INFINITY {
        away = z.map(|z| (z / 8.0 - level / 8.0).abs());
    }
    match saddle {
        Saddle::Mean => away[0] + away[1] > away[2] + away[3],
        Saddle::Bilinear => {
            // A power of two keeps the products in range without rounding anything.
            let largest = away.into_iter().fold(f64::MIN_POSITIVE, f64::max);
            let [a, b, c, d] =
                away.map(|away| away / f64::from_bits(largest.to_bits() >> 52 << 52));
            a * b > c * d || away[2].min(away[3]) == 0.0
        }
    }
}
