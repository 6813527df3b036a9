//! The estimate on a lattice of its own, in a plane where the kernel is round with a deviation of 1.

/// The kernel ends this many deviations out, at four millionths of its peak.
const REACH: f64 = 5.0;

/// The cells to a deviation: the finer where that takes no more than the lesser number of nodes.
const FINENESS: [f64; 2] = [8.0, 3.0];
const NODES: [f64; 2] = [1400.0, 2048.0];

#[derive(Debug, Clone)]
pub(super) struct Field {
    axes: [Axis; 2],
    /// Row after row, the share of all points in a unit of area.
    values: Vec<f32>,
    /// The points that lie too far out to be on the lattice.
    pub left_out: usize,
}

#[derive(Debug, Clone, Copy)]
struct Axis {
    start: f64,
    /// Cells to a unit.
    fineness: f64,
    nodes: usize,
}

impl Axis {
    /// For points between these ends, with their mean at 0. Few can lie far from that, so if there
    /// is no room for all, it is kept in the middle.
    fn new([low, high]: [f64; 2]) -> Self {
        let (low, high) = (low - REACH, high + REACH);
        let fineness = (NODES[0] / (high - low)).clamp(FINENESS[1], FINENESS[0]);
        let length = (high - low).min(NODES[1] / fineness);
        Self {
            start: (-length / 2.0).min(high - length).max(low),
            fineness,
            nodes: (length * fineness) as usize + 2,
        }
    }

    /// Half the kernel. Binning has already spread each point by a sixth of a cell squared.
    fn kernel(self) -> Vec<f32> {
        let variance = self.fineness.powi(2) - 1.0 / 6.0;
        let height = self.fineness / (std::f64::consts::TAU * variance).sqrt();
        let weight =
            |cells: u32| (height * (-0.5 * f64::from(cells * cells) / variance).exp()) as f32;
        (0..=(REACH * self.fineness) as u32).map(weight).collect()
    }

    fn place(self, value: f64) -> f64 {
        (value - self.start) * self.fineness
    }
}

impl Field {
    pub fn new(points: impl ExactSizeIterator<Item = [f64; 2]> + Clone) -> Self {
        let widened = |ends: [[f64; 2]; 2], point: [f64; 2]| {
            // Quicker than `min` and `max`, which have to heed NaN.
            let widened = |[low, high]: [f64; 2], it: f64| {
                [
                    if it < low { it } else { low },
                    if it > high { it } else { high },
                ]
            };
            [widened(ends[0], point[0]), widened(ends[1], point[1])]
        };
        let axes @ [x, y] = points.clone().fold([[0.0; 2]; 2], widened).map(Axis::new);
        let (mut bins, count) = (vec![0.0; x.nodes * y.nodes], points.len());
        let [columns, rows] = axes.map(|it| 0.0..(it.nodes - 1) as f64);
        let mut left_out = 0;
        for point in points {
            let (across, up) = (x.place(point[0]), y.place(point[1]));
            if !(columns.contains(&across) && rows.contains(&up)) {
                left_out += 1;
                continue;
            }
            let (column, row) = (across as u32, up as u32);
            let (right, above) = (across - f64::from(column), up - f64::from(row));
            let first = row as usize * x.nodes + column as usize;
            for (first, share) in [(first, 1.0 - above), (first + x.nodes, above)] {
                bins[first] += share * (1.0 - right);
                bins[first + 1] += share * right;
            }
        }
        let shares = Vec::from_iter(bins.into_iter().map(|it: f64| (it / count as f64) as f32));
        let values = blurred(&shares, x.nodes, [x.kernel(), y.kernel()]);
        Self {
            axes,
            values,
            left_out,
        }
    }

    /// The value at any point, by Catmull and Rom's cubics.
    pub fn at(&self, point: [f64; 2]) -> f64 {
        let taps = |axis: usize| {
            let place = self.axes[axis].place(point[axis]);
            let t = place - place as usize as f64;
            let weights = [
                t * (t * (2.0 - t) - 1.0),
                t * t * (3.0 * t - 5.0) + 2.0,
                t * (t * (4.0 - 3.0 * t) + 1.0),
                t * t * (t - 1.0),
            ];
            let is_within = place >= 1.0 && place < (self.axes[axis].nodes - 2) as f64;
            is_within.then(|| (place as usize - 1, weights))
        };
        let Some(((column, across), (row, up))) = taps(0).zip(taps(1)) else {
            return 0.0;
        };
        let along = |row: usize| {
            let values = &self.values[row * self.axes[0].nodes + column..][..4];
            (0..4)
                .map(|it| across[it] * f64::from(values[it]))
                .sum::<f64>()
        };
        ((0..4).map(|it| up[it] * along(row + it)).sum::<f64>() / 4.0).max(0.0)
    }

    /// The first and the last point of each row at which the value reaches a share of the peak.
    pub fn rim(&self, share: f32) -> impl Iterator<Item = [f64; 2]> {
        let ([x, y], peak) = (self.axes, self.values.iter().copied().fold(0.0, f32::max));
        let reaches = move |&value: &f32| value >= share * peak;
        let rows = self.values.chunks(x.nodes).enumerate();
        rows.flat_map(move |(row, values)| {
            let ends = [
                values.iter().position(reaches),
                values.iter().rposition(reaches),
            ];
            let value = |axis: Axis, node: usize| axis.start + node as f64 / axis.fineness;
            ends.into_iter()
                .flatten()
                .map(move |column| [value(x, column), value(y, row)])
        })
    }

    /// For each share of the whole, the value above which it lies.
    pub fn levels(&self, shares: &[f64]) -> Vec<f64> {
        let mut values = Vec::from_iter(self.values.iter().copied().filter(|&it| it > 0.0));
        values.sort_unstable_by_key(|it| std::cmp::Reverse(it.to_bits()));
        let (cell, mut sum) = (1.0 / (self.axes[0].fineness * self.axes[1].fineness), 0.0);
        // A line through a node has half of that node's cell within it.
        let within = Vec::from_iter(values.iter().map(|&value| {
            sum += f64::from(value) * cell;
            sum - 0.5 * f64::from(value) * cell
        }));
        let level = |&share: &f64| {
            let next = within
                .partition_point(|&it| it < share)
                .clamp(1, within.len() - 1);
            let past = (share - within[next - 1])
                / (within[next] - within[next - 1]).max(f64::MIN_POSITIVE);
            let [high, low] = [next - 1, next].map(|it| f64::from(values[it]));
            high + (low - high) * past.clamp(0.0, 1.0)
        };
        shares.iter().map(level).collect()
    }
}

/// Spreads each row along itself, and then over its neighbours. Empty stretches cost nothing.
fn blurred(values: &[f32], width: usize, [across, up]: [Vec<f32>; 2]) -> Vec<f32> {
    let add = |to: &mut [f32], from: &[f32], weight: f32| {
        (to.iter_mut().zip(from)).for_each(|(to, from)| *to += weight * from);
    };
    let (mut result, reach) = (vec![0.0; values.len()], across.len() - 1);
    let mut spread = vec![0.0; width + 2 * reach];
    for (index, row) in values.chunks(width).enumerate() {
        let is_filled = |&value: &f32| value > 0.0;
        let Some((first, last)) = row
            .iter()
            .position(is_filled)
            .zip(row.iter().rposition(is_filled))
        else {
            continue;
        };
        spread.fill(0.0);
        for shift in 0..=2 * reach {
            add(
                &mut spread[first + shift..],
                &row[first..=last],
                across[shift.abs_diff(reach)],
            );
        }
        let (from, to) = (first.saturating_sub(reach), width.min(last + reach + 1));
        let near = result
            .chunks_mut(width)
            .enumerate()
            .skip((index + 1).saturating_sub(up.len()));
        for (other, target) in near.take_while(|(other, _)| *other < index + up.len()) {
            add(
                &mut target[from..to],
                &spread[from + reach..],
                up[other.abs_diff(index)],
            );
        }
    }
    result
}
