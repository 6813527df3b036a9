//! Hash maps with a quick hasher, for keys that are indices or coordinates.
//!
//! Their order differs between platforms and versions of the hasher, so no result may depend on it.

use std::collections::{HashMap, HashSet};
use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use crate::Point;

pub(crate) type Map<K, V> = HashMap<K, V, FixedState>;
pub(crate) type Set<K> = HashSet<K, FixedState>;

/// Equal exactly where the points are: adding zero makes both zeros alike.
#[inline]
pub(crate) fn key([x, y]: Point) -> (u64, u64) {
    ((x + 0.0).to_bits(), (y + 0.0).to_bits())
}

/// The hash of a point's [`key`].
#[inline]
pub(crate) fn of(point: Point) -> u64 {
    FixedState::default().hash_one(key(point))
}
