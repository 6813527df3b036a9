//! A static tree of boxes, split at medians so that it adapts to clustered data.

use crate::Point;

/// A box with its sides along the axes.
#[derive(Debug, Clone, Copy)]
pub(super) struct Rect {
    pub low: Point,
    pub high: Point,
}

impl Rect {
    pub const EMPTY: Self = Self {
        low: [f64::INFINITY; 2],
        high: [f64::NEG_INFINITY; 2],
    };

    /// The box around `points`, grown by `margin` on every side.
    #[inline]
    pub fn around(points: &[Point], margin: f64) -> Self {
        let corners = points.iter().map(|&point| Self {
            low: point,
            high: point,
        });
        let Self { low, high } = corners.fold(Self::EMPTY, Self::union);
        Self {
            low: [low[0] - margin, low[1] - margin],
            high: [high[0] + margin, high[1] + margin],
        }
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        // Plain comparisons, which are single instructions; `f64::min` also looks for NaN.
        let min = |a: f64, b: f64| if b < a { b } else { a };
        let max = |a: f64, b: f64| if b > a { b } else { a };
        Self {
            low: [
                min(self.low[0], other.low[0]),
                min(self.low[1], other.low[1]),
            ],
            high: [
                max(self.high[0], other.high[0]),
                max(self.high[1], other.high[1]),
            ],
        }
    }

    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        (self.low[0] <= other.high[0])
            & (other.low[0] <= self.high[0])
            & (self.low[1] <= other.high[1])
            & (other.low[1] <= self.high[1])
    }

    #[inline]
    pub fn contains(&self, point: Point) -> bool {
        self.meets(&Self {
            low: point,
            high: point,
        })
    }

    #[inline]
    pub fn centre(&self) -> Point {
        [
            (self.low[0] + self.high[0]) / 2.0,
            (self.low[1] + self.high[1]) / 2.0,
        ]
    }
}

const BRANCH: u32 = u32::MAX;

/// A binary tree in an array: the root is node 1, and node `n` has children `2n` and `2n + 1`.
#[derive(Debug)]
pub(super) struct BoxTree {
    boxes: Vec<Rect>,
    /// The item at each leaf, and [`BRANCH`] elsewhere.
    items: Vec<u32>,
    /// The leaf of each item.
    leaves: Vec<u32>,
}

impl BoxTree {
    pub fn new(rects: &[Rect]) -> Self {
        let nodes = 2 * rects.len().next_power_of_two();
        let mut tree = Self {
            boxes: vec![Rect::EMPTY; nodes],
            items: vec![BRANCH; nodes],
            leaves: vec![0; rects.len()],
        };
        let mut centres: Vec<_> = rects.iter().map(Rect::centre).zip(0..).collect();
        tree.build(1, &mut centres, rects);
        tree
    }

    fn build(&mut self, node: usize, centres: &mut [(Point, u32)], rects: &[Rect]) {
        match *centres {
            [] => {}
            [(_, item)] => {
                self.boxes[node] = rects[item as usize];
                self.items[node] = item;
                self.leaves[item as usize] = node as u32;
            }
            _ => {
                let spread = centres.iter().map(|&(low, _)| Rect { low, high: low });
                let Rect { low, high } = spread.fold(Rect::EMPTY, Rect::union);
                let axis = usize::from(high[1] - low[1] > high[0] - low[0]);
                let half = centres.len() / 2;
                centres.select_nth_unstable_by(half, |a, b| a.0[axis].total_cmp(&b.0[axis]));
                let (first, second) = centres.split_at_mut(half);
                self.build(2 * node, first, rects);
                self.build(2 * node + 1, second, rects);
                self.boxes[node] = self.boxes[2 * node].union(self.boxes[2 * node + 1]);
            }
        }
    }

    /// The size of an array with an entry for each node.
    pub fn nodes(&self) -> usize {
        self.boxes.len()
    }

    pub fn bounds(&self, item: usize) -> &Rect {
        &self.boxes[self.leaves[item] as usize]
    }

    /// The nodes from an item's leaf up to the root.
    pub fn ancestry(&self, item: usize) -> impl Iterator<Item = usize> + use<> {
        std::iter::successors(Some(self.leaves[item] as usize), |&node| {
            (node > 1).then_some(node / 2)
        })
    }

    /// The items all of whose nodes pass `enter`, which is given a node and its box.
    pub fn search(&self, enter: impl Fn(usize, &Rect) -> bool) -> impl Iterator<Item = usize> {
        let mut node = usize::from(!self.leaves.is_empty());
        std::iter::from_fn(move || {
            while node > 0 {
                let (entered, item) = (enter(node, &self.boxes[node]), self.items[node]);
                if entered && item == BRANCH {
                    node *= 2;
                    continue;
                }
                // Climb out of right children, then go to the sibling.
                node >>= node.trailing_ones();
                node += usize::from(node > 0);
                if entered {
                    return Some(item as usize);
                }
            }
            None
        })
    }
}
