//! A k-d tree that finds the nearest end of a stroke not yet drawn.
//!
//! Not `rstar`: that takes 3 times as long on 200,000 strokes, and breaks ties in another order.

use kurbo::Rect;

/// Entries to a leaf, at most.
const LEAF: usize = 32;

/// A place where the pen may enter a stroke. Single precision is ample to choose an order.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub at: [f32; 2],
    pub stroke: u32,
}

/// Inside out, so that it is infinitely far from everywhere and adds nothing to a union.
const EMPTY: Rect = Rect::new(
    f64::INFINITY,
    f64::INFINITY,
    f64::NEG_INFINITY,
    f64::NEG_INFINITY,
);

fn bounds_of(entries: &[Entry]) -> Rect {
    let (mut low, mut high) = ([f32::INFINITY; 2], [f32::NEG_INFINITY; 2]);
    for Entry { at, .. } in entries {
        low = [0, 1].map(|axis| least(low[axis], at[axis]));
        high = [0, 1].map(|axis| most(high[axis], at[axis]));
    }
    Rect::new(low[0].into(), low[1].into(), high[0].into(), high[1].into())
}

/// In single precision, so that a box is never farther than an entry on its edge.
fn distance_squared(bounds: Rect, [x, y]: [f32; 2]) -> f32 {
    let dx = most(most(bounds.x0 as f32 - x, x - bounds.x1 as f32), 0.0);
    let dy = most(most(bounds.y0 as f32 - y, y - bounds.y1 as f32), 0.0);
    dx * dx + dy * dy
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
    bounds: Vec<Rect>,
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
            bounds: vec![EMPTY; 2 * leaves],
            leaves: vec![(0, 0); leaves],
            entries,
        };
        tree.build(1, 0, tree.entries.len());
        tree
    }

    fn build(&mut self, node: usize, start: usize, end: usize) {
        let entries = &mut self.entries[start..end];
        let bounds = bounds_of(entries);
        self.bounds[node] = bounds;
        if let Some(leaf) = node.checked_sub(self.leaves.len()) {
            self.leaves[leaf] = (start, end);
            return;
        }
        let axis = usize::from(bounds.height() as f32 > bounds.width() as f32);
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

    /// Returns whether the node's bounds shrank.
    fn visit(&mut self, node: usize, search: &mut Search<'_>) -> bool {
        if node >= self.leaves.len() {
            return self.scan(node, search);
        }
        let [left, right] = [2 * node, 2 * node + 1];
        let gaps = [left, right].map(|child| distance_squared(self.bounds[child], search.from));
        let nearer = usize::from(gaps[1] < gaps[0]);
        let mut shrank = false;
        for side in [nearer, 1 - nearer] {
            if gaps[side] < search.distance_squared {
                shrank |= self.visit(left + side, search);
            }
        }
        shrank && self.shrink(node, self.bounds[left].union(self.bounds[right]))
    }

    fn scan(&mut self, node: usize, search: &mut Search<'_>) -> bool {
        let leaf = node - self.leaves.len();
        let (start, old_end) = self.leaves[leaf];
        let mut end = old_end;
        for index in (start..old_end).rev() {
            let entry = self.entries[index];
            let (dx, dy) = (entry.at[0] - search.from[0], entry.at[1] - search.from[1]);
            if dx * dx + dy * dy >= search.distance_squared {
                continue;
            }
            if search.drawn[entry.stroke as usize] {
                end -= 1;
                self.entries[index] = self.entries[end];
            } else {
                search.distance_squared = dx * dx + dy * dy;
                search.stroke = Some(entry.stroke);
            }
        }
        self.leaves[leaf].1 = end;
        end < old_end && self.shrink(node, bounds_of(&self.entries[start..end]))
    }

    fn shrink(&mut self, node: usize, bounds: Rect) -> bool {
        std::mem::replace(&mut self.bounds[node], bounds) != bounds
    }
}
