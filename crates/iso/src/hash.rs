//! Hash maps with a quick hasher, for keys that are indices or coordinates.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hasher};

use crate::Point;

pub(crate) type Map<K, V> = HashMap<K, V, BuildHasherDefault<Folded>>;
pub(crate) type Set<K> = HashSet<K, BuildHasherDefault<Folded>>;

/// Equal exactly where the points are.
#[inline]
pub(crate) fn key([x, y]: Point) -> (u64, u64) {
    ((x + 0.0).to_bits(), (y + 0.0).to_bits())
}

/// Folds both halves of a product, because round coordinates differ only in their high bits.
#[derive(Debug, Default, Clone, Copy)]
pub(crate) struct Folded(u64);

impl Folded {
    #[inline]
    fn mix(word: u64) -> u64 {
        let product = u128::from(word) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    }
}

impl Hasher for Folded {
    #[inline]
    fn finish(&self) -> u64 {
        Self::mix(self.0)
    }

    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            self.write_u64(
                chunk
                    .iter()
                    .fold(0, |word, &byte| word << 8 | u64::from(byte)),
            );
        }
    }

    #[inline]
    fn write_u32(&mut self, word: u32) {
        self.write_u64(word.into());
    }

    #[inline]
    fn write_u64(&mut self, word: u64) {
        self.0 = Self::mix(self.0 ^ word);
    }
}
