//! A static tree of boxes, split at medians so that it adapts to clustered data.

use std::ops::Range;

use crate::bits::ones;
use crate::rect::Rect;

/// A box, and the number by which its owner knows it.
type Item = (Rect, u32);

/// A binary tree in an array: the root is node 1, and node `n` has children `2n` and `2n + 1`.
///
/// A leaf holds up to `LEAF` items. Single items suit many searches, and several a tree that is
/// used once.
#[derive(Debug)]
pub(crate) struct BoxTree<const LEAF: usize = 1> {
    nodes: Vec<Node>,
    items: Vec<Item>,
}

#[derive(Debug, Clone)]
struct Node {
    bounds: Rect,
    /// The items beneath it.
    items: Range<u32>,
}

impl<const LEAF: usize> BoxTree<LEAF> {
    pub fn new(items: impl IntoIterator<Item = Item>) -> Self {
        let items: Vec<Item> = items.into_iter().collect();
        let (mut centres, mut sides) = (Rect::EMPTY, [0.0; 2]);
        for (rect, _) in &items {
            centres = centres.union(Rect::at(rect.centre()));
            sides = [0, 1].map(|k| sides[k] + (rect.high[k] - rect.low[k]));
        }
        // Distances are counted in mean boxes, since x and y may be in unrelated units.
        let aspect = Some(sides[0] / sides[1]).filter(|aspect| aspect.is_normal());
        let vacant = Node {
            bounds: Rect::EMPTY,
            items: 0..0,
        };
        let mut tree = Self {
            nodes: vec![vacant; 2 * items.len().div_ceil(LEAF).next_power_of_two()],
            items,
        };
        tree.build(1, 0..tree.items.len(), centres, aspect.unwrap_or(1.0));
        tree
    }

    /// Halves `range` across the longer side of `cell`, which holds the centres of its items.
    fn build(&mut self, node: usize, range: Range<usize>, cell: Rect, aspect: f64) -> Rect {
        let items = &mut self.items[range.clone()];
        let bounds = if items.len() <= LEAF {
            let rects = items.iter().map(|item| item.0);
            rects.fold(Rect::EMPTY, Rect::union)
        } else {
            let Rect { low, high } = cell;
            let axis = usize::from((high[1] - low[1]) * aspect > high[0] - low[0]);
            let half = items.len() / 2;
            let place = |(rect, _): &Item| rect.low[axis] + rect.high[axis];
            items.select_nth_unstable_by(half, |a, b| place(a).total_cmp(&place(b)));
            let (mut first, mut second) = (cell, cell);
            first.high[axis] = items[half].0.centre()[axis];
            second.low[axis] = first.high[axis];
            let middle = range.start + half;
            let first = self.build(2 * node, range.start..middle, first, aspect);
            first.union(self.build(2 * node + 1, middle..range.end, second, aspect))
        };
        self.nodes[node] = Node {
            bounds,
            items: range.start as u32..range.end as u32,
        };
        bounds
    }

    #[inline]
    fn items(&self, node: usize) -> &[Item] {
        let Range { start, end } = self.nodes[node].items;
        &self.items[start as usize..end as usize]
    }

    /// Visits the items whose boxes meet `rect`.
    pub fn meeting(&self, rect: &Rect, visit: &mut impl FnMut(u32)) {
        self.meeting_within(1, rect, visit);
    }

    fn meeting_within(&self, node: usize, rect: &Rect, visit: &mut impl FnMut(u32)) {
        if !self.nodes[node].bounds.meets(rect) {
            return;
        }
        if self.items(node).len() <= LEAF {
            return visit_met(&(*rect, 0), self.items(node), &mut |_, item| visit(item));
        }
        self.meeting_within(2 * node, rect, visit);
        self.meeting_within(2 * node + 1, rect, visit);
    }

    /// Visits each pair of items whose boxes meet, once.
    pub fn pairs(&self, visit: &mut impl FnMut(u32, u32)) {
        self.pairs_within(1, visit);
    }

    fn pairs_within(&self, node: usize, visit: &mut impl FnMut(u32, u32)) {
        let items = self.items(node);
        if items.len() <= LEAF {
            for (at, item) in items.iter().enumerate() {
                visit_met(item, &items[..at], visit);
            }
        } else {
            self.pairs_within(2 * node, visit);
            self.pairs_within(2 * node + 1, visit);
            self.pairs_between(2 * node, 2 * node + 1, visit);
        }
    }

    fn pairs_between(&self, a: usize, b: usize, visit: &mut impl FnMut(u32, u32)) {
        let (first, second) = (&self.nodes[a], &self.nodes[b]);
        if !first.bounds.meets(&second.bounds) {
            return;
        }
        let (larger, other) = if first.items.len() >= second.items.len() {
            (a, b)
        } else {
            (b, a)
        };
        if self.nodes[larger].items.len() <= LEAF {
            // Which boxes meet is as good as random, so all are compared before any is visited.
            let (these, those, mut met) = (self.items(a), self.items(b), 0);
            const { assert!(LEAF * LEAF <= u64::BITS as usize) };
            for (row, (rect, _)) in these.iter().enumerate() {
                for (column, (other, _)) in those.iter().enumerate() {
                    met |= u64::from(rect.meets(other)) << (LEAF * row + column);
                }
            }
            ones(met).for_each(|bit| visit(these[bit / LEAF].1, those[bit % LEAF].1));
        } else {
            self.pairs_between(2 * larger, other, visit);
            self.pairs_between(2 * larger + 1, other, visit);
        }
    }
}

#[inline]
fn visit_met((rect, item): &Item, others: &[Item], visit: &mut impl FnMut(u32, u32)) {
    for (_, other) in others.iter().filter(|other| other.0.meets(rect)) {
        visit(*item, *other);
    }
}

impl BoxTree {
    /// A tree in which each box is known by its index.
    pub fn of(rects: impl IntoIterator<Item = Rect>) -> Self {
        Self::new(rects.into_iter().zip(0..))
    }

    /// The size of an array with an entry for each node.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The leaf of each item of a tree made by [`of`](Self::of).
    pub fn leaves(&self) -> Vec<u32> {
        let mut leaves = vec![0; self.items.len()];
        for node in 1..self.nodes.len() {
            if let [(_, item)] = *self.items(node) {
                leaves[item as usize] = node as u32;
            }
        }
        leaves
    }

    /// The items, in an order that keeps neighbours together.
    pub fn order(&self) -> impl Iterator<Item = usize> {
        self.items.iter().map(|&(_, item)| item as usize)
    }

    /// The nodes from `node` up to the root.
    pub fn ancestry(node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| (node > 1).then_some(node / 2))
    }

    /// As [`search`](Self::search), but level by level and without a branch that depends on a box.
    /// It gives up if `queue` has no room for the nodes that it visits.
    pub fn gather(
        &self,
        enter: impl Fn(usize, &Rect) -> bool,
        queue: &mut [u32],
    ) -> Option<impl Iterator<Item = usize>> {
        *queue.first_mut()? = 1;
        let (mut next, mut end, mut found) = (0, usize::from(!self.items.is_empty()), 0);
        while next < end {
            let node = queue[next];
            let Node { bounds, items } = &self.nodes[node as usize];
            let (entered, is_leaf) = (enter(node as usize, bounds), items.end - items.start == 1);
            *queue.get_mut(end..)?.first_chunk_mut()? = [2 * node, 2 * node + 1];
            // What is found takes the place of nodes that are done with.
            queue[found] = items.start;
            found += usize::from(entered & is_leaf);
            end += 2 * usize::from(entered & !is_leaf);
            next += 1;
        }
        Some(
            queue[..found]
                .iter()
                .map(|&item| self.items[item as usize].1 as usize),
        )
    }

    /// The items all of whose nodes pass `enter`, which is given a node and its box.
    pub fn search(&self, enter: impl Fn(usize, &Rect) -> bool) -> impl Iterator<Item = usize> {
        let mut node = usize::from(!self.items.is_empty());
        std::iter::from_fn(move || {
            while node > 0 {
                let Node { bounds, items } = &self.nodes[node];
                let entered = enter(node, bounds);
                if entered && items.end - items.start > 1 {
                    node *= 2;
                    continue;
                }
                // Climb out of right children, then go to the sibling.
                node >>= node.trailing_ones();
                node += usize::from(node > 0);
                if entered {
                    return Some(self.items[items.start as usize].1 as usize);
                }
            }
            None
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn rects() -> impl Strategy<Value = Vec<Rect>> {
        let rect = (0..20, 0..20, 0..4, 0..4).prop_map(|(x, y, width, height)| Rect {
            low: [x, y].map(f64::from),
            high: [x + width, y + height].map(f64::from),
        });
        prop::collection::vec(rect, 0..70)
    }

    proptest! {
        #[test]
        fn pairs_and_searches_find_exactly_the_boxes_that_meet(rects in rects()) {
            let (single, mut expected) = (BoxTree::of(rects.clone()), Vec::new());
            let leafy = BoxTree::<8>::new(rects.iter().copied().zip(0..));
            for (a, rect) in rects.iter().enumerate() {
                let met: Vec<_> = (0..rects.len()).filter(|&b| rect.meets(&rects[b])).collect();
                let mut found: Vec<_> = single.search(|_, other| other.meets(rect)).collect();
                found.sort_unstable();
                prop_assert_eq!(&found, &met);
                let (meets, mut queue) = (|_, other: &Rect| other.meets(rect), [0; 300]);
                found = single.gather(meets, &mut queue).unwrap().collect();
                found.sort_unstable();
                prop_assert_eq!(&found, &met);
                found.clear();
                leafy.meeting(rect, &mut |b| found.push(b as usize));
                found.sort_unstable();
                prop_assert_eq!(&found, &met);
                expected.extend(met.iter().filter(|&&b| a < b).map(|&b| [a as u32, b as u32]));
            }
            let mut pairs = Vec::new();
            leafy.pairs(&mut |a, b| pairs.push([a.min(b), a.max(b)]));
            pairs.sort_unstable();
            prop_assert_eq!(pairs, expected);
        }
    }
}
