//! Which triangles share an edge.
//!
//! Side `3t + k` of a mesh runs from corner `k` of triangle `t` to the next corner. Its twin is the
//! same edge run backwards, in the triangle across it.

/// The twin of a side that no triangle lies across.
pub(crate) const NONE: u32 = u32::MAX;

#[inline]
pub(crate) fn next(side: usize) -> usize {
    if side % 3 == 2 { side - 2 } else { side + 1 }
}

#[inline]
pub(crate) fn previous(side: usize) -> usize {
    if side.is_multiple_of(3) {
        side + 2
    } else {
        side - 1
    }
}

#[inline]
pub(crate) fn ends(triangles: &[[u32; 3]], side: usize) -> [u32; 2] {
    let corners = triangles.as_flattened();
    [corners[side], corners[next(side)]]
}

#[inline]
pub(crate) fn twin(twins: &[u32], side: usize) -> Option<usize> {
    twins
        .get(side)
        .filter(|&&twin| twin != NONE)
        .map(|&twin| twin as usize)
}

/// A side among those that leave or reach one point.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Spoke {
    /// Twice the edge's higher point, plus one if the side starts there.
    key: u32,
    pub side: u32,
}

impl Spoke {
    pub fn is_descending(self) -> bool {
        self.key & 1 == 1
    }
}

/// Calls `visit` with the sides on each edge, those that ascend in point number first.
pub(crate) fn for_each_edge(
    triangles: &[[u32; 3]],
    points: usize,
    mut visit: impl FnMut(&[Spoke]),
) {
    let mut cursors = vec![0u32; points + 1];
    for &[a, b, c] in triangles {
        for low in [a.min(b), b.min(c), c.min(a)] {
            cursors[low as usize + 1] += 1;
        }
    }
    accumulate(&mut cursors);
    let mut spokes = vec![Spoke::default(); 3 * triangles.len()];
    for (first, &[a, b, c]) in (0..).step_by(3).zip(triangles) {
        for (side, from, to) in [(first, a, b), (first + 1, b, c), (first + 2, c, a)] {
            let cursor = &mut cursors[from.min(to) as usize];
            spokes[*cursor as usize] = Spoke {
                key: from.max(to) << 1 | u32::from(from > to),
                side,
            };
            *cursor += 1;
        }
    }
    let mut start = 0;
    for &end in &cursors[..points] {
        let fan = &mut spokes[start..end as usize];
        fan.sort_unstable_by_key(|spoke| u64::from(spoke.key) << 32 | u64::from(spoke.side));
        fan.chunk_by(|a, b| a.key >> 1 == b.key >> 1)
            .for_each(&mut visit);
        start = end as usize;
    }
}

/// The points among `0..points` that are listed, once each and in order.
pub(crate) fn distinct(listed: impl Iterator<Item = u32>, points: usize) -> Vec<u32> {
    let mut is_listed = vec![false; points];
    listed.for_each(|point| is_listed[point as usize] = true);
    (0..points as u32)
        .filter(|&point| is_listed[point as usize])
        .collect()
}

/// Turns counts into running totals.
pub(crate) fn accumulate(counts: &mut [u32]) {
    let mut total = 0;
    for count in counts {
        total += *count;
        *count = total;
    }
}

/// Pairs each side with one that runs the other way. Also gives a side that runs the same way as
/// another, if there is one: in a plane, their triangles overlap.
pub(crate) fn pair_sides(triangles: &[[u32; 3]], points: usize) -> (Vec<u32>, Option<usize>) {
    let mut twins = vec![NONE; 3 * triangles.len()];
    let mut repeated = None;
    for_each_edge(triangles, points, |sides| {
        let ascending = sides
            .iter()
            .take_while(|spoke| !spoke.is_descending())
            .count();
        let (up, down) = sides.split_at(ascending);
        for (a, b) in up.iter().zip(down) {
            twins[a.side as usize] = b.side;
            twins[b.side as usize] = a.side;
        }
        if up.len() > 1 || down.len() > 1 {
            repeated.get_or_insert(sides[0].side as usize);
        }
    });
    (twins, repeated)
}

/// The same triangles in order of their lowest point, each starting there. Where points are
/// numbered along a curve, neighbouring triangles then lie close in memory.
pub(crate) fn in_point_order(triangles: &[[u32; 3]], points: usize) -> Vec<[u32; 3]> {
    let mut cursors = vec![0u32; points + 1];
    for &[a, b, c] in triangles {
        cursors[a.min(b).min(c) as usize + 1] += 1;
    }
    accumulate(&mut cursors);
    let mut sorted = vec![[0; 3]; triangles.len()];
    for &triangle in triangles {
        let triangle = lowest_first(triangle);
        let cursor = &mut cursors[triangle[0] as usize];
        sorted[*cursor as usize] = triangle;
        *cursor += 1;
    }
    sorted
}

#[inline]
pub(crate) fn lowest_first([a, b, c]: [u32; 3]) -> [u32; 3] {
    if a < b && a < c {
        [a, b, c]
    } else if b < c {
        [b, c, a]
    } else {
        [c, a, b]
    }
}
