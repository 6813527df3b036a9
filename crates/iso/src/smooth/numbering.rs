//! Gives equal points one number.

use crate::{Point, hash, memory};

/// The sieve has this many slots for each point, or up to twice as many.
const SLOTS: usize = 8;

/// For each point, the index of the first that equals it.
///
/// Most points of traced lines are like no other. A sieve of bits, small enough for the cache,
/// shows that for nine in ten of them, and only the rest go into a table.
pub(super) fn first_equals(points: &[Point]) -> Vec<u32> {
    let mask = (SLOTS * points.len()).next_power_of_two().min(1 << 31) - 1;
    let mut ids = memory::with_capacity(points.len());
    ids.extend(
        points
            .iter()
            .map(|&point| (hash::of(point) as usize & mask) as u32),
    );
    // For 64 slots each: which were hit, and which were hit again.
    let mut sieve: Vec<[u64; 2]> = memory::zeroed(mask / 64 + 1);
    for &slot in &ids {
        let ([once, again], bit) = (&mut sieve[slot as usize / 64], 1 << (slot % 64));
        *again |= *once & bit;
        *once |= bit;
    }
    let (mut suspects, mut count) = (vec![0; points.len() + 1], 0);
    for (index, id) in (0..).zip(&mut ids) {
        suspects[count] = index;
        count += (sieve[*id as usize / 64][1] >> (*id % 64) & 1) as usize;
        *id = index;
    }

    // A table of bare indices is a sixth the size of a map, which would hold each point again.
    const VACANT: u32 = u32::MAX;
    let mask = (2 * count + 1).next_power_of_two() - 1;
    let mut table = vec![VACANT; mask + 1];
    for &index in &suspects[..count] {
        let point = points[index as usize];
        // The low bits are those that the suspects share.
        let mut slot = hash::of(point).rotate_left(32) as usize & mask;
        while table[slot] != VACANT && points[table[slot] as usize] != point {
            slot = (slot + 1) & mask;
        }
        table[slot] = table[slot].min(index);
        ids[index as usize] = table[slot];
    }
    ids
}
