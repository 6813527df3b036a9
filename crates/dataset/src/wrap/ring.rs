//! The columns of a grid as a ring round the Earth, and new grids that are cut from it.

use epure_iso::Samples;

use super::{TURN, turned};
use crate::values::{as_sample, between, with_values};

/// A column this close to a meridian, as a share of a cell, lies on it. Single precision is that
/// far off in a grid of 15 seconds.
const NEAR: f64 = 0.02;

/// A seam that is no wider than this many of the cells beside it has lost no column.
const WIDEST_SEAM: f64 = 1.5;

/// The degrees that a rounded cell size, such as 0.008333, loses on the way round.
const DRIFT: f64 = 0.05;

/// A gap this many times as wide as any other is no cell, but the rest of the world.
const OUTSIDE: f64 = 3.0;

/// What a column of a new grid holds.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Source {
    Column(usize),
    /// A share of the way from one column to another.
    Between([usize; 2], f64),
    Nothing,
}

/// One turn of columns, which repeats for ever both ways.
#[derive(Debug, Clone)]
pub(super) struct Ring {
    /// Ascending. Unless the ring is closed, the last two hold nothing and mark its gap.
    columns: Vec<(f64, Source)>,
    /// The number of columns in the file.
    stride: usize,
    /// Where a closed ring is best cut open.
    pub seam: Option<f64>,
    /// Whether the file's order puts the rest of the world in the middle of the grid.
    pub is_split: bool,
    /// A column that is left out because it repeats another, and that other.
    pub repeat: Option<[usize; 2]>,
    near: f64,
}

impl Ring {
    /// `None` unless the longitudes `x` rise or fall throughout.
    pub fn of(x: &[f64]) -> Option<Self> {
        let mut all = Vec::from_iter(x.iter().copied().zip(0..));
        if x.first() > x.last() {
            all.reverse();
        }
        let is_usable = all.is_sorted_by(|a, b| a.0 < b.0) && x.iter().all(|it| it.abs() < 1e4);
        let ([(first, _), (second, _), ..], true) = (&all[..], is_usable) else {
            return None;
        };
        let near = NEAR * (second - first).min(1.0);
        // Between the ends, or where they overlap, a round meridian is the one that was meant.
        let end = all[all.len() - 1].0 - TURN;
        let round = ((first + end) / TURN).round() * 180.0 + 0.0;
        let is_meant = (first.min(end) - near..=first.max(end) + near).contains(&round);
        let west = if is_meant { round } else { *first };
        let start = match end >= *first - near {
            true => all.partition_point(|it| it.0 < west - near),
            false => 0,
        };
        let (lead, own) = *all.get(start)?;
        let stop = all.partition_point(|it| it.0 < lead + TURN - near);
        let repeat = all.get(stop).filter(|it| it.0 < lead + TURN + near);
        let turn = all[start..stop].iter();
        let mut ring = Self {
            columns: turn.map(|&(x, it)| (x, Source::Column(it))).collect(),
            stride: x.len(),
            seam: None,
            is_split: false,
            repeat: repeat.map(|it| [it.1, own]),
            near,
        };
        ring.is_split = ring.start_after_gap();
        if !ring.is_split && ring.is_closed() {
            ring.seam = Some(west);
        } else if ring.columns.len() < x.len() || ring.columns.len() < 2 {
            return None;
        } else {
            ring.mark_gap();
        }
        Some(ring)
    }

    /// The width of each cell, and last that of the seam.
    fn steps(&self) -> Vec<f64> {
        let indices = 0..self.columns.len() as isize;
        Vec::from_iter(indices.map(|it| self.column(it + 1).0 - self.column(it).0))
    }

    fn is_closed(&self) -> bool {
        let [first, ref inner @ .., last, seam] = self.steps()[..] else {
            return false;
        };
        let widest = inner.iter().copied().fold(0.0, f64::max);
        seam <= (WIDEST_SEAM * first.max(last)).max(widest).min(120.0) + DRIFT
    }

    /// Joins the two ends of a region that was sorted apart, as into -180..-170 and 170..179.
    fn start_after_gap(&mut self) -> bool {
        let steps = self.steps();
        let mut order = Vec::from_iter(0..steps.len());
        order.sort_by(|&a, &b| steps[b].total_cmp(&steps[a]));
        let [widest, next, _, ..] = order[..] else {
            return false;
        };
        let is_outside = steps[widest] > (OUTSIDE * steps[next]).max(30.0);
        if widest + 1 == steps.len() || !is_outside {
            return false;
        }
        let mut first = widest as isize + 1;
        if self.column(first).0 > 180.0 {
            first -= steps.len() as isize;
        }
        self.columns = Vec::from_iter((first..).take(steps.len()).map(|it| self.column(it)));
        true
    }

    fn mark_gap(&mut self) {
        let (steps, [west, east]) = (self.steps(), self.range());
        let step = steps[0].min(steps[steps.len() - 1] / 3.0);
        let marks = [east + step, west + TURN - step];
        self.columns.extend(marks.map(|x| (x, Source::Nothing)));
    }

    /// The file's columns, from west to east.
    pub fn own_columns(&self) -> Vec<usize> {
        let own = |it: &(f64, Source)| match it.1 {
            Source::Column(column) => Some(column),
            _ => None,
        };
        self.columns.iter().filter_map(own).collect()
    }

    /// The longitudes of the first and the last column.
    pub fn range(&self) -> [f64; 2] {
        let is_own = |it: &&(f64, Source)| it.1 != Source::Nothing;
        let last = self.columns.iter().rfind(is_own);
        [self.columns[0].0, last.map_or(f64::NAN, |it| it.0)]
    }

    fn column(&self, index: isize) -> (f64, Source) {
        let count = self.columns.len() as isize;
        let (x, source) = self.columns[index.rem_euclid(count) as usize];
        (turned(x, index.div_euclid(count) as f64), source)
    }

    /// The first column that is not west of a longitude.
    fn index(&self, longitude: f64) -> isize {
        let turns = ((longitude - self.columns[0].0) / TURN).floor();
        let within = longitude - turns * TURN - self.near;
        turns as isize * self.columns.len() as isize
            + self.columns.partition_point(|it| it.0 < within) as isize
    }

    fn columns_of(&self, columns: impl IntoIterator<Item = (f64, Source)>) -> Columns {
        let (x, sources) = columns.into_iter().unzip();
        let stride = self.stride;
        Columns { x, sources, stride }
    }

    /// Each column once, from `west` on.
    pub fn once_from(&self, west: f64) -> Columns {
        let all = (self.index(west)..).take(self.columns.len());
        self.columns_of(all.map(|it| self.column(it))).trimmed()
    }

    /// The columns from `west` to `east`, and `margin` more on each side.
    pub fn around(&self, [west, east]: [f64; 2], margin: isize) -> Columns {
        let all = self.index(west) - margin..=self.index(east) + margin;
        self.columns_of(all.map(|it| self.column(it))).trimmed()
    }

    /// One whole turn, with the same column at `west` and at the other end.
    pub fn cut_at(&self, west: f64) -> Columns {
        let first = self.index(west);
        let [(before, a), (after, b)] = [first - 1, first].map(|it| self.column(it));
        let is_on_column = after <= west + self.near;
        let edge = match (a, b) {
            _ if is_on_column => b,
            (Source::Column(a), Source::Column(b)) => {
                Source::Between([a, b], (west - before) / (after - before))
            }
            _ => Source::Nothing,
        };
        let inner = (first..).take(self.columns.len());
        let inner = inner.skip(is_on_column.into()).map(|it| self.column(it));
        let all = [(west, edge)].into_iter().chain(inner);
        self.columns_of(all.chain([(west + TURN, edge)])).trimmed()
    }
}

/// The columns of a new grid, and where in the old one each is found.
#[derive(Debug, Clone)]
pub(super) struct Columns {
    /// Ascending.
    pub x: Vec<f64>,
    sources: Vec<Source>,
    stride: usize,
}

impl Columns {
    /// Without the empty columns at its ends.
    fn trimmed(mut self) -> Self {
        let is_held = |it: &Source| *it != Source::Nothing;
        let ends = [
            self.sources.iter().position(is_held),
            self.sources.iter().rposition(is_held),
        ];
        if let [Some(first), Some(last)] = ends {
            self.x = self.x[first..=last].to_vec();
            self.sources = self.sources[first..=last].to_vec();
        }
        self
    }

    /// Keeps a `range` of them, and gives the old columns that they come from, in ascending order.
    /// The old grid is taken to have no others from now on.
    pub fn keep(&mut self, range: std::ops::Range<usize>) -> Vec<usize> {
        (self.x, self.sources) = (self.x[range.clone()].to_vec(), self.sources[range].to_vec());
        let mut places = Vec::from_iter(self.sources.iter_mut().flat_map(|source| match source {
            Source::Column(column) => std::slice::from_mut(column),
            Source::Between(ends, _) => &mut ends[..],
            Source::Nothing => &mut [],
        }));
        let mut old = Vec::from_iter(places.iter().map(|it| **it));
        old.sort_unstable();
        old.dedup();
        for place in &mut places {
            **place = old.partition_point(|it| it < place);
        }
        self.stride = old.len();
        old
    }

    pub fn is_edge_interpolated(&self) -> bool {
        matches!(self.sources[0], Source::Between(..))
    }

    /// Whether the old columns are all here in their order, and whatever is new comes after them.
    pub fn keeps_order(&self) -> bool {
        let mut own = self.sources.iter().take(self.stride - 1).enumerate();
        own.all(|(index, &source)| source == Source::Column(index))
    }

    /// The new rows for some whole old ones. They keep their number type, unless they are integers
    /// and a new value may be none.
    pub fn of_rows(
        &self,
        samples: &Samples<'_>,
        nodata: Option<f64>,
        period: Option<f64>,
    ) -> Samples<'static> {
        let is_copy = |source: &Source| matches!(source, Source::Column(_));
        if self.sources.iter().all(is_copy) {
            return with_values!(samples, all => self.gather(&all[..], |z| z, |row, _| row[0]).into());
        }
        let nodata = as_sample(samples, nodata);
        let known = |z: f64| if Some(z) == nodata { f64::NAN } else { z };
        let blend = |ends: [f64; 2], share| between(ends.map(known), share, period);
        match samples {
            Samples::I32(_) | Samples::U32(_) | Samples::F64(_) => {
                with_values!(samples, all => self.blended(&all[..], |z| z, blend).into())
            }
            _ => with_values!(samples, all => self.blended(&all[..], |z| z as f32, blend).into()),
        }
    }

    fn blended<T: Copy + Into<f64>, U>(
        &self,
        all: &[T],
        narrow: impl Fn(f64) -> U,
        blend: impl Fn([f64; 2], f64) -> f64,
    ) -> Vec<U> {
        let other = |row: &[T], source| match source {
            Source::Between(ends, share) => narrow(blend(ends.map(|it| row[it].into()), share)),
            _ => narrow(f64::NAN),
        };
        self.gather(all, |z| narrow(z.into()), other)
    }

    fn gather<T: Copy, U>(
        &self,
        all: &[T],
        copy: impl Fn(T) -> U,
        other: impl Fn(&[T], Source) -> U,
    ) -> Vec<U> {
        let mut values = Vec::with_capacity(all.len() / self.stride * self.sources.len());
        for row in all.chunks_exact(self.stride) {
            values.extend(self.sources.iter().map(|&source| match source {
                Source::Column(column) => copy(row[column]),
                _ => other(row, source),
            }));
        }
        values
    }
}
