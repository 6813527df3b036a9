//! Compares each sample once with the level, in its own type, and keeps two bits of it.
//!
//! *High* is the side of the level that holds no ties: under [`Ties::Above`] it is the lower
//! values. So the rest of the crate always has ties on the low side.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x64};

use crate::cases::Corner;
use crate::{Sample, Ties};

/// One layer of samples, as rows of bits.
pub(crate) struct Bits {
    /// The words of a row. The last is spare, so that every other has a next.
    stride: usize,
    high: Vec<u64>,
    /// Ties and missing samples.
    odd: Vec<u64>,
}

impl Bits {
    pub fn new(columns: usize, rows: usize) -> Self {
        let stride = columns.div_ceil(64) + 1;
        Self {
            stride,
            high: vec![0; stride * rows],
            odd: vec![0; stride * rows],
        }
    }

    #[inline(always)]
    pub fn high(&self, row: usize) -> &[u64] {
        &self.high[row * self.stride..][..self.stride]
    }

    /// About how many edges within the layer are crossed.
    pub fn changes(&self) -> usize {
        let pairs = self.high.iter().zip(&self.high[self.stride..]);
        let count = |(word, next): (&u64, &u64)| {
            (word ^ word >> 1).count_ones() + (word ^ next).count_ones()
        };
        pairs.map(|pair| count(pair) as usize).sum()
    }

    #[inline(always)]
    pub fn odd(&self, row: usize) -> &[u64] {
        &self.odd[row * self.stride..][..self.stride]
    }
}

/// The bits of word `word` that stand for the first `count` places of a row.
#[inline(always)]
pub(crate) fn first(count: usize, word: usize) -> u64 {
    match count.saturating_sub(64 * word) {
        64.. => u64::MAX,
        left => (1 << left) - 1,
    }
}

/// The places of the ones, from the lowest.
#[inline(always)]
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        place
    })
}

#[derive(Clone, Copy)]
pub(crate) struct Ranker<T> {
    floor: T,
    can_tie: bool,
    /// `floor` where there is no nodata value.
    nodata: T,
    has_nodata: bool,
    is_flipped: bool,
}

impl<T: Sample> Ranker<T> {
    /// `None` if every value of the type is above the level.
    pub fn new(level: f64, ties: Ties, nodata: Option<T>) -> Option<Self> {
        let (floor, can_tie) = T::floor(level)?;
        Some(Self {
            floor,
            can_tie,
            nodata: nodata.unwrap_or(floor),
            has_nodata: nodata.is_some(),
            is_flipped: ties == Ties::Above,
        })
    }

    #[inline(always)]
    fn is_missing(self, value: T) -> bool {
        let is_finite = (value >= T::FINITE[0]) & (value <= T::FINITE[1]);
        !is_finite | (self.has_nodata & (value == self.nodata))
    }

    #[inline(always)]
    fn is_tie(self, value: T) -> bool {
        self.can_tie & (value == self.floor)
    }

    pub fn corner(self, value: T) -> Corner {
        if self.is_missing(value) {
            Corner::Missing
        } else if self.is_tie(value) {
            Corner::Tie
        } else if (value > self.floor) != self.is_flipped {
            Corner::High
        } else {
            Corner::Low
        }
    }

    pub fn rank(self, level: Level, layer: &[T], columns: usize, bits: &mut Bits) {
        dispatch!(level, simd => self.rank_rows(simd, layer, columns, bits));
    }

    #[inline(always)]
    fn rank_rows<S: Simd>(self, simd: S, layer: &[T], columns: usize, bits: &mut Bits) {
        let high = bits.high.chunks_exact_mut(bits.stride);
        let odd = bits.odd.chunks_exact_mut(bits.stride);
        for ((row, high), odd) in layer.chunks_exact(columns).zip(high).zip(odd) {
            let (blocks, rest) = row.as_chunks();
            for ((block, high), odd) in blocks.iter().zip(&mut *high).zip(&mut *odd) {
                [*high, *odd] = self.rank_block(simd, block);
            }
            if let [any, ..] = *rest {
                let (mut block, word) = ([any; 64], blocks.len());
                block[..rest.len()].copy_from_slice(rest);
                let [last_high, last_odd] = self.rank_block(simd, &block);
                high[word] = last_high & first(columns, word);
                odd[word] = last_odd & first(columns, word);
            }
        }
    }

    #[inline(always)]
    fn rank_block<S: Simd>(self, simd: S, block: &[T; 64]) -> [u64; 2] {
        let (mut above, mut odd) = ([0_u8; 64], [0_u8; 64]);
        for lane in 0..64 {
            let value = block[lane];
            above[lane] = u8::from(value > self.floor);
            odd[lane] = u8::from(self.is_tie(value) | self.is_missing(value));
        }
        let above = u8x64::from_slice(simd, &above).simd_eq(1).to_bitmask();
        let odd = u8x64::from_slice(simd, &odd).simd_eq(1).to_bitmask();
        let high = if self.is_flipped { !above } else { above };
        [high & !odd, odd]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_set_of_vector_instructions_ranks_as_one_comparison_does() {
        let kinds = [0.0, 1.0, 2.0, f32::NAN, -9.0, f32::INFINITY, 1.5];
        let row: Vec<f32> = (0..150).map(|i| kinds[i * i % 11 % 7]).collect();
        let levels = [
            Some(Level::new()),
            #[cfg(target_arch = "x86_64")]
            Level::new().as_avx2().map(Level::Avx2),
            #[cfg(target_arch = "x86_64")]
            Level::new().as_sse4_2().map(Level::Sse4_2),
            Some(Level::baseline()),
        ];
        for level in levels.into_iter().flatten() {
            for ties in [Ties::Below, Ties::Above] {
                let ranker = Ranker::new(1.0, ties, Some(-9.0)).unwrap();
                let mut bits = Bits::new(row.len(), 1);
                ranker.rank(level, &row, row.len(), &mut bits);
                for (i, &value) in row.iter().enumerate() {
                    let bit = |words: &[u64]| words[i / 64] >> (i % 64) & 1 == 1;
                    let corner = ranker.corner(value);
                    let is_odd = matches!(corner, Corner::Tie | Corner::Missing);
                    assert_eq!(bit(bits.high(0)), corner == Corner::High);
                    assert_eq!(bit(bits.odd(0)), is_odd);
                }
            }
        }
    }
}
