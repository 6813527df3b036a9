//! A static tree of boxes.

use crate::Point;

/// The lowest and the highest corner.
pub(super) type Rect = [Point; 2];

const LEAF: usize = 8;

pub(super) struct Tree {
    items: Vec<(Rect, u32)>,
    /// Node 1 is the root, and node `n` has the children `2 * n` and `2 * n + 1`.
    nodes: Vec<Rect>,
}

pub(super) fn union([a, b]: Rect, [c, d]: Rect) -> Rect {
    [
        [a[0].min(c[0]), a[1].min(c[1])],
        [b[0].max(d[0]), b[1].max(d[1])],
    ]
}

fn meet([a, b]: &Rect, [c, d]: &Rect) -> bool {
    (a[0] <= d[0]) & (c[0] <= b[0]) & (a[1] <= d[1]) & (c[1] <= b[1])
}

impl Tree {
    pub fn new(mut items: Vec<(Rect, u32)>) -> Self {
        let mut nodes = vec![Rect::default(); 2 * items.len().div_ceil(LEAF).next_power_of_two()];
        build(&mut nodes, 1, &mut items, 0);
        Self { items, nodes }
    }

    /// Visits each pair of items whose boxes meet, once.
    pub fn pairs(&self, visit: &mut impl FnMut(u32, u32)) {
        self.within(1, &self.items, visit);
    }

    fn within(&self, node: usize, items: &[(Rect, u32)], visit: &mut impl FnMut(u32, u32)) {
        if items.len() <= LEAF {
            for at in 1..items.len() {
                all_pairs(&items[..at], &items[at..=at], visit);
            }
            return;
        }
        let (first, second) = items.split_at(items.len() / 2);
        self.within(2 * node, first, visit);
        self.within(2 * node + 1, second, visit);
        self.between((2 * node, first), (2 * node + 1, second), visit);
    }

    fn between(
        &self,
        a: (usize, &[(Rect, u32)]),
        b: (usize, &[(Rect, u32)]),
        visit: &mut impl FnMut(u32, u32),
    ) {
        if !meet(&self.nodes[a.0], &self.nodes[b.0]) {
            return;
        }
        let ((node, items), other) = if a.1.len() >= b.1.len() {
            (a, b)
        } else {
            (b, a)
        };
        if items.len() <= LEAF {
            return all_pairs(items, other.1, visit);
        }
        let (first, second) = items.split_at(items.len() / 2);
        self.between((2 * node, first), other, visit);
        self.between((2 * node + 1, second), other, visit);
    }
}

fn all_pairs(these: &[(Rect, u32)], those: &[(Rect, u32)], visit: &mut impl FnMut(u32, u32)) {
    for (rect, a) in those {
        these
            .iter()
            .filter(|(other, _)| meet(rect, other))
            .for_each(|&(_, b)| visit(*a, b));
    }
}

/// Axes take turns, since x and y may be in units that cannot be compared.
fn build(nodes: &mut [Rect], node: usize, items: &mut [(Rect, u32)], axis: usize) {
    if items.len() <= LEAF {
        nodes[node] = items
            .iter()
            .map(|item| item.0)
            .reduce(union)
            .unwrap_or_default();
        return;
    }
    let middle = items.len() / 2;
    let centre = |([low, high], _): &(Rect, u32)| low[axis] + high[axis];
    items.select_nth_unstable_by(middle, |a, b| centre(a).total_cmp(&centre(b)));
    let (first, second) = items.split_at_mut(middle);
    build(nodes, 2 * node, first, 1 - axis);
    build(nodes, 2 * node + 1, second, 1 - axis);
    nodes[node] = union(nodes[2 * node], nodes[2 * node + 1]);
}
