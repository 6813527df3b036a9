//! Which columns of a file lie side by side, and which of them a blur reads and gives.

use epure_formats::raster::Header;

use super::reach;
use crate::Options;
use crate::wrap::columns_in_order;

#[derive(Debug, Clone)]
pub(crate) struct Layout {
    /// The file's columns that are read, ascending.
    pub read: Vec<usize>,
    /// Places among those, in the order in which they lie on the ground.
    pub(super) order: Vec<usize>,
    /// Whether the last of them lies beside the first.
    pub(super) is_round: bool,
    /// For each column that is given, its place in that order. One that repeats another has none.
    pub(super) given: Vec<Option<usize>>,
}

impl Layout {
    pub fn of_all(header: &Header, options: &Options) -> Self {
        Self::of(header, options, &Vec::from_iter(0..header.columns()))
    }

    /// For a blur that gives these `wanted` columns of a file as a blur of all would.
    pub fn of(header: &Header, options: &Options, wanted: &[usize]) -> Self {
        let plain = || (Vec::from_iter(0..header.columns()), false);
        let (all, is_round) = columns_in_order(header, options).unwrap_or_else(plain);
        let mut is_read = vec![false; header.columns()];
        wanted.iter().for_each(|&it| is_read[it] = true);
        let is_wanted = Vec::from_iter(all.iter().map(|&it| is_read[it]));
        let (count, reach) = (all.len(), options.sigma().map_or(0, reach));
        // Eastward and westward; round the Earth twice, to pass the seam.
        for is_westward in [false, true] {
            let mut left = 0;
            for step in 0..count * (1 + usize::from(is_round)) {
                let place = [step % count, count - 1 - step % count][usize::from(is_westward)];
                is_read[all[place]] |= left > 0;
                left = if is_wanted[place] {
                    reach
                } else {
                    usize::saturating_sub(left, 1)
                };
            }
        }
        let read = Vec::from_iter((0..is_read.len()).filter(|&it| is_read[it]));
        let (mut order, mut places) = (Vec::new(), vec![None; is_read.len()]);
        for column in all.into_iter().filter(|&it| is_read[it]) {
            places[column] = Some(order.len());
            order.push(read.partition_point(|&it| it < column));
        }
        Self {
            given: wanted.iter().map(|&it| places[it]).collect(),
            read,
            order,
            is_round,
        }
    }

    /// Whether all that is read is given, and lies as it comes.
    pub(super) fn is_plain(&self) -> bool {
        let all = 0..self.read.len();
        self.order.iter().copied().eq(all.clone()) && self.given.iter().copied().eq(all.map(Some))
    }
}
