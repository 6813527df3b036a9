//! A k-d tree that finds the nearest end of a stroke not yet drawn.
//!
//! Not `rstar`: that takes 3 times as long on 200,000 strokes, and breaks ties in another order.

/// Entries to a leaf, at most.
const LEAF: usize = 32;

/// A place where the pen may enter a stroke. Single precision is ample to choose an order.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub at: [f32; 2],
    pub stroke: u32,
}

/// A box, small enough that those of two children share a cache line.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(align(16))]
struct Bounds {
    low: [f32; 2],
    high: [f32; 2],
}

impl Bounds {
    /// Inside out, so that it is infinitely far from everywhere and adds nothing to a union.
    const EMPTY: Self = Self {
        low: [f32::INFINITY; 2],
        high: [f32::NEG_INFINITY; 2],
    };

    fn of(entries: &[Entry]) -> Self {
        let point = |&Entry { at, .. }| Self { low: at, high: at };
        entries.iter().map(point).fold(Self::EMPTY, Self::union)
    }

    #[inline]
    fn union(self, other: Self) -> Self {
        Self {
            low: [
                least(self.low[0], other.low[0]),
                least(self.low[1], other.low[1]),
            ],
            high: [
                most(self.high[0], other.high[0]),
                most(self.high[1], other.high[1]),
            ],
        }
    }

    /// Never more than that of an entry on its edge.
    #[inline]
    fn distance_squared(self, [x, y]: [f32; 2]) -> f32 {
        let dx = most(most(self.low[0] - x, x - self.high[0]), 0.0);
        let dy = most(most(self.low[1] - y, y - self.high[1]), 0.0);
        dx * dx + dy * dy
    }
}

// One instruction each, where `min` and `max` also have to mind NaN.
fn least(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

fn most(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// A complete binary tree in an array: node `n` has children `2n` and `2n + 1`.
///
/// Entries of drawn strokes are removed when a search meets them, and the bounds above them
/// shrink, so searches stay short as the page empties.
#[derive(Debug)]
pub(super) struct Nearest {
    entries: Vec<Entry>,
    bounds: Vec<Bounds>,
    /// Where each leaf's remaining entries lie.
    leaves: Vec<[u32; 2]>,
    /// A bit for each stroke.
    drawn: Vec<u64>,
}

struct Search {
    from: [f32; 2],
    distance_squared: f32,
    stroke: Option<u32>,
}

impl Nearest {
    /// There must be fewer than 2^32 `entries`, of strokes numbered below `strokes`.
    pub(super) fn new(entries: Vec<Entry>, strokes: usize) -> Self {
        let leaves = entries.len().div_ceil(LEAF).next_power_of_two();
        let mut tree = Self {
            bounds: vec![Bounds::EMPTY; 2 * leaves],
            leaves: vec![[0; 2]; leaves],
            drawn: vec![0; strokes.div_ceil(64)],
            entries,
        };
        tree.build(1, 0, tree.entries.len());
        tree
    }

    fn build(&mut self, node: usize, start: usize, end: usize) {
        let entries = &mut self.entries[start..end];
        let bounds = Bounds::of(entries);
        self.bounds[node] = bounds;
        if let Some(leaf) = node.checked_sub(self.leaves.len()) {
            self.leaves[leaf] = [start as u32, end as u32];
            return;
        }
        let [width, height] = [0, 1].map(|axis| bounds.high[axis] - bounds.low[axis]);
        let axis = usize::from(height > width);
        let half = entries.len() / 2;
        entries.select_nth_unstable_by(half, |a, b| a.at[axis].total_cmp(&b.at[axis]));
        self.build(2 * node, start, start + half);
        self.build(2 * node + 1, start + half, end);
    }

    /// Takes the stroke, not yet drawn, with the entry nearest to `from`.
    pub(super) fn take(&mut self, from: [f32; 2]) -> Option<usize> {
        let mut search = Search {
            from,
            distance_squared: f32::INFINITY,
            stroke: None,
        };
        self.visit(1, &mut search);
        let stroke = search.stroke? as usize;
        self.drawn[stroke / 64] |= 1 << (stroke % 64);
        Some(stroke)
    }

    /// Returns whether the node's bounds shrank.
    fn visit(&mut self, node: usize, search: &mut Search) -> bool {
        if node >= self.leaves.len() {
            return self.scan(node, search);
        }
        let [left, right] = [2 * node, 2 * node + 1];
        let to_left = self.bounds[left].distance_squared(search.from);
        let to_right = self.bounds[right].distance_squared(search.from);
        // Which is nearer cannot be foreseen, so it must not be a branch.
        let nearer = left + usize::from(to_right < to_left);
        let mut shrank = false;
        if least(to_left, to_right) < search.distance_squared {
            shrank = self.visit(nearer, search);
        }
        if most(to_left, to_right) < search.distance_squared {
            shrank |= self.visit(nearer ^ 1, search);
        }
        shrank && self.shrink(node, self.bounds[left].union(self.bounds[right]))
    }

    fn scan(&mut self, node: usize, search: &mut Search) -> bool {
        let [start, end] = &mut self.leaves[node - self.bounds.len() / 2];
        let entries = &mut self.entries[*start as usize..*end as usize];
        // All the distances first, so that their loads from memory overlap.
        let mut distances = [0.0; LEAF];
        for (distance, entry) in distances.iter_mut().zip(&*entries) {
            let (dx, dy) = (entry.at[0] - search.from[0], entry.at[1] - search.from[1]);
            *distance = dx * dx + dy * dy;
        }
        let mut count = entries.len();
        for (index, &distance) in distances[..count].iter().enumerate().rev() {
            if distance >= search.distance_squared {
                continue;
            }
            let stroke = entries[index].stroke;
            if self.drawn[stroke as usize / 64] >> (stroke % 64) & 1 == 1 {
                count -= 1;
                entries[index] = entries[count];
            } else {
                (search.distance_squared, search.stroke) = (distance, Some(stroke));
            }
        }
        if count == entries.len() {
            return false;
        }
        *end = *start + count as u32;
        let bounds = Bounds::of(&entries[..count]);
        self.shrink(node, bounds)
    }

    fn shrink(&mut self, node: usize, bounds: Bounds) -> bool {
        std::mem::replace(&mut self.bounds[node], bounds) != bounds
    }
}
