//! The Gaussian, down the columns and then along the row, a few rows of the result at a time.

/// The kernel reaches this many standard deviations, as SciPy's does.
const TRUNCATE: f64 = 4.0;

/// So many sums stay in registers while the weights go by.
const LANES: usize = 16;

/// So many columns of the rows within reach stay in the cache, from one row of sums to the next.
const STRIP: usize = 512;

/// The cells that a blur reaches on each side.
pub(crate) fn reach(sigma: f64) -> usize {
    (TRUNCATE * sigma + 0.5) as usize
}

/// One row of samples.
#[derive(Debug)]
pub(super) struct Row {
    /// With 0 for a missing one.
    values: Vec<f64>,
    /// 1 for each sample and 0 for each gap, if there is a gap.
    present: Option<Vec<f64>>,
}

impl Row {
    /// NaN marks a missing value.
    pub fn new(mut values: Vec<f64>) -> Self {
        let has_gap = values.iter().fold(false, |any, it| any | it.is_nan());
        let take = |value: &mut f64| {
            let is_present = !value.is_nan();
            *value = if is_present { *value } else { 0.0 };
            f64::from(is_present)
        };
        let present = has_gap.then(|| values.iter_mut().map(take).collect());
        Self { values, present }
    }
}

#[derive(Debug)]
pub(super) struct Kernel {
    /// From the centre outward.
    weights: Vec<f64>,
    /// The column that each place of a row stands for, from `reach` before it to as far after.
    padded: Vec<usize>,
    ones: Vec<f64>,
    /// The sum of the weights where nothing is missing, rounded as it is where something is.
    full: f64,
}

impl Kernel {
    /// A row `is_round` if its last column lies beside its first.
    pub fn new(sigma: f64, columns: usize, is_round: bool) -> Self {
        let reach = reach(sigma);
        let bell = |cells: usize| match cells {
            0 => 1.0,
            _ => (-0.5 * (cells as f64 / sigma).powi(2)).exp(),
        };
        let total = 2.0 * (0..=reach).map(bell).sum::<f64>() - 1.0;
        let places = -(reach as isize)..(columns + reach) as isize;
        let column = |place: isize| match is_round {
            true => place.rem_euclid(columns as isize) as usize,
            false => reflected(place, columns),
        };
        let mut kernel = Self {
            weights: (0..=reach).map(|it| bell(it) / total).collect(),
            padded: places.map(column).collect(),
            ones: vec![1.0; columns],
            full: 1.0,
        };
        for _pass in 0..2 {
            [kernel.full] = kernel.block(&vec![&[kernel.full][..]; 2 * reach + 1], 0);
        }
        kernel
    }

    pub fn reach(&self) -> usize {
        self.weights.len() - 1
    }

    /// All of `rows` but the `reach` at either end, blurred, with NaN where they have gaps. Each
    /// depends on those within its reach alone, so it is the same however a raster is cut into
    /// batches or shared among threads.
    pub fn blurred(&self, rows: &[&Row]) -> Vec<Vec<f64>> {
        let mut all = self.sums(&Vec::from_iter(rows.iter().map(|it| &it.values[..])));
        let present = rows.iter().map(|it| it.present.as_ref());
        let present = Vec::from_iter(present.map(|it| &it.unwrap_or(&self.ones)[..]));
        let has_gap = rows.iter().any(|it| it.present.is_some());
        let weights = has_gap.then(|| self.sums(&present));
        // A plain must keep its height exactly, or a level there would trace the rounding.
        let rounding = (4 * self.reach() + 8) as f64 * f64::EPSILON;
        let settled = |mean: f64, own: f64| match (mean - own).abs() <= rounding * own.abs() {
            true => own,
            false => mean,
        };
        for (index, sums) in all.iter_mut().enumerate() {
            let pairs = sums.iter_mut().zip(&rows[index + self.reach()].values);
            let Some(weights) = &weights else {
                pairs.for_each(|(sum, &own)| *sum = settled(*sum / self.full, own));
                continue;
            };
            let weights = weights[index].iter().zip(present[index + self.reach()]);
            for ((sum, &own), (weight, &present)) in pairs.zip(weights) {
                let mean = settled(*sum / weight, own);
                *sum = if present > 0.0 { mean } else { f64::NAN };
            }
        }
        all
    }

    fn sums(&self, rows: &[&[f64]]) -> Vec<Vec<f64>> {
        let (columns, reach) = (self.ones.len(), self.reach());
        let mut all = vec![vec![0.0; columns]; rows.len() - 2 * reach];
        for start in (0..columns).step_by(STRIP) {
            for (sums, near) in all.iter_mut().zip(rows.windows(2 * reach + 1)) {
                self.weigh(near, start, &mut sums[start..columns.min(start + STRIP)]);
            }
        }
        let mut padded = Vec::with_capacity(self.padded.len());
        for sums in &mut all {
            padded.clear();
            padded.extend(self.padded[..reach].iter().map(|&it| sums[it]));
            padded.extend_from_slice(sums);
            padded.extend(self.padded[reach + columns..].iter().map(|&it| sums[it]));
            self.weigh(&Vec::from_iter(padded.windows(columns)), 0, sums);
        }
        all
    }

    /// The weighted `sums` of `lines` from `start` on. There is a line for each weight on either side.
    fn weigh(&self, lines: &[&[f64]], start: usize, sums: &mut [f64]) {
        let (blocks, rest) = sums.as_chunks_mut::<LANES>();
        let end = start + blocks.len() * LANES;
        for (index, block) in blocks.iter_mut().enumerate() {
            *block = self.block(lines, start + index * LANES);
        }
        for (index, sum) in rest.iter_mut().enumerate() {
            [*sum] = self.block(lines, end + index);
        }
    }

    #[inline]
    fn block<const N: usize>(&self, lines: &[&[f64]], start: usize) -> [f64; N] {
        let (before, after) = lines.split_at(self.reach());
        let mut sums = [0.0; N];
        for (sum, own) in sums.iter_mut().zip(&after[0][start..start + N]) {
            *sum = own * self.weights[0];
        }
        for ((a, b), weight) in before.iter().rev().zip(&after[1..]).zip(&self.weights[1..]) {
            let (a, b) = (&a[start..start + N], &b[start..start + N]);
            for lane in 0..N {
                sums[lane] += (a[lane] + b[lane]) * weight;
            }
        }
        sums
    }
}

/// The index that `place` stands for where `count` samples are mirrored at their outer edges.
pub(super) fn reflected(place: isize, count: usize) -> usize {
    let place = place.rem_euclid(2 * count as isize) as usize;
    place.min(2 * count - 1 - place)
}
