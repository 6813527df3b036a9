//! A k-d tree that finds the nearest end of a stroke not yet drawn.

/// Entries to a leaf, at most.
const LEAF: usize = 24;

/// A place where the pen may enter a stroke. Single precision is ample to choose an order.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub at: [f32; 2],
    pub stroke: u32,
}

#[derive(Clone, Copy, Debug)]
struct Bounds {
    low: [f32; 2],
    high: [f32; 2],
}

impl Bounds {
    /// Infinitely far from everywhere.
    const EMPTY: Self = Self {
        low: [f32::INFINITY; 2],
        high: [f32::NEG_INFINITY; 2],
    };

    fn of(entries: &[Entry]) -> Self {
        entries.iter().fold(Self::EMPTY, |bounds, entry| {
            bounds.union(Self {
                low: entry.at,
                high: entry.at,
            })
        })
    }

    fn union(self, other: Self) -> Self {
        Self {
            low: [self.low[0].min(other.low[0]), self.low[1].min(other.low[1])],
            high: [
                self.high[0].max(other.high[0]),
                self.high[1].max(other.high[1]),
            ],
        }
    }

    fn distance_squared(&self, [x, y]: [f32; 2]) -> f32 {
        let dx = (self.low[0] - x).max(x - self.high[0]).max(0.0);
        let dy = (self.low[1] - y).max(y - self.high[1]).max(0.0);
        dx * dx + dy * dy
    }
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
    leaves: Vec<(usize, usize)>,
}

struct Search<'a> {
    from: [f32; 2],
    drawn: &'a [bool],
    distance_squared: f32,
    stroke: Option<u32>,
}

impl Nearest {
    pub(super) fn new(entries: Vec<Entry>) -> Self {
        let leaves = entries.len().div_ceil(LEAF).next_power_of_two();
        let mut tree = Self {
            bounds: vec![Bounds::EMPTY; 2 * leaves],
            leaves: vec![(0, 0); leaves],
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
            self.leaves[leaf] = (start, end);
            return;
        }
        let axis = usize::from(bounds.high[1] - bounds.low[1] > bounds.high[0] - bounds.low[0]);
        let half = entries.len() / 2;
        entries.select_nth_unstable_by(half, |a, b| a.at[axis].total_cmp(&b.at[axis]));
        self.build(2 * node, start, start + half);
        self.build(2 * node + 1, start + half, end);
    }

    /// The stroke, not yet drawn, with the entry nearest to `from`.
    pub(super) fn stroke(&mut self, from: [f32; 2], drawn: &[bool]) -> Option<u32> {
        let mut search = Search {
            from,
            drawn,
            distance_squared: f32::INFINITY,
            stroke: None,
        };
        self.visit(1, &mut search);
        search.stroke
    }

    /// Returns whether the node lost entries.
    fn visit(&mut self, node: usize, search: &mut Search<'_>) -> bool {
        if node >= self.leaves.len() {
            return self.scan(node, search);
        }
        let [left, right] = [2 * node, 2 * node + 1]
            .map(|child| (self.bounds[child].distance_squared(search.from), child));
        let mut shrank = false;
        for (distance_squared, child) in if left.0 <= right.0 {
            [left, right]
        } else {
            [right, left]
        } {
            if distance_squared < search.distance_squared {
                shrank |= self.visit(child, search);
            }
        }
        if shrank {
            self.bounds[node] = self.bounds[2 * node].union(self.bounds[2 * node + 1]);
        }
        shrank
    }

    fn scan(&mut self, node: usize, search: &mut Search<'_>) -> bool {
        let leaf = node - self.leaves.len();
        let (start, end) = self.leaves[leaf];
        let mut kept = start;
        for index in start..end {
            let entry = self.entries[index];
            if search.drawn[entry.stroke as usize] {
                continue;
            }
            self.entries[kept] = entry;
            kept += 1;
            let (dx, dy) = (entry.at[0] - search.from[0], entry.at[1] - search.from[1]);
            if dx * dx + dy * dy < search.distance_squared {
                search.distance_squared = dx * dx + dy * dy;
                search.stroke = Some(entry.stroke);
            }
        }
        if kept < end {
            self.leaves[leaf].1 = kept;
            self.bounds[node] = Bounds::of(&self.entries[start..kept]);
        }
        kept < end
    }
}
