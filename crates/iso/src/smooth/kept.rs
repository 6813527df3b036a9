//! Finds the vertices that thinning has kept so far.

use std::ops::Range;

use super::network::Arc;
use crate::Point;
use crate::bits::ones;
use crate::box_tree::BoxTree;
use crate::paths::span;
use crate::rect::Rect;

/// How many consecutive vertices share a leaf of the tree: a bit each in a `u32`.
const GROUP: usize = 32;

pub(super) struct KeptVertices<'a> {
    points: &'a [Point],
    /// The first vertex of each group, and a bit for each of its vertices that is kept.
    groups: Vec<(u32, u32)>,
    /// The vertices that were kept at first, close together, and where each group's end.
    first_kept: (Vec<Point>, Vec<usize>),
    tree: BoxTree,
    /// The node of each group.
    leaves: Vec<u32>,
    /// For each node of the tree, whether a vertex beneath it is kept.
    awake: Vec<bool>,
}

impl<'a> KeptVertices<'a> {
    pub fn new(points: &'a [Point], kept: &[bool], arcs: &[Arc]) -> Self {
        let ranges = arcs.iter().flat_map(|Arc { spans, .. }| {
            let starts = (spans.start..=spans.end).step_by(GROUP);
            starts.map(|start| start..(start + GROUP).min(spans.end + 1))
        });
        let around = |range: Range<usize>| Rect::around(&points[range], 0.0);
        let tree = BoxTree::of(ranges.clone().map(around));
        let group = |range: Range<usize>| {
            let flags = kept[range.clone()].iter();
            let bits = flags.rfold(0, |bits, &is_kept| bits << 1 | u32::from(is_kept));
            (range.start as u32, bits)
        };
        let mut vertices = Self {
            points,
            groups: ranges.map(group).collect(),
            first_kept: Default::default(),
            awake: vec![false; tree.node_count()],
            leaves: tree.leaves(),
            tree,
        };
        for group in 0..vertices.groups.len() {
            if vertices.groups[group].1 != 0 {
                vertices.wake(group);
            }
            let own = vertices.of(group);
            let (points, ends) = &mut vertices.first_kept;
            points.extend(own);
            ends.push(points.len());
        }
        vertices
    }

    pub fn keep(&mut self, point: usize) {
        let group = self
            .groups
            .partition_point(|group| group.0 as usize <= point)
            - 1;
        let (first, bits) = &mut self.groups[group];
        *bits |= 1 << (point - *first as usize);
        self.wake(group);
    }

    fn wake(&mut self, group: usize) {
        for node in BoxTree::ancestry(self.leaves[group] as usize) {
            if std::mem::replace(&mut self.awake[node], true) {
                break;
            }
        }
    }

    /// The kept vertices of the groups whose boxes are of interest.
    pub fn near(&self, is_of_interest: impl Fn(&Rect) -> bool) -> impl Iterator<Item = Point> {
        let enter = move |node: usize, rect: &Rect| self.awake[node] && is_of_interest(rect);
        self.tree.search(enter).flat_map(|group| self.of(group))
    }

    /// Those kept at first that lie in a box, or `None` if there is no room for all near it.
    pub fn first_within<'b>(&self, bounds: &Rect, room: &'b mut Room) -> Option<&'b [Point]> {
        let enter = |node: usize, rect: &Rect| self.awake[node] & rect.meets(bounds);
        let ((points, ends), mut count) = (&self.first_kept, 0);
        for group in self.tree.gather(enter, &mut room.nodes)? {
            let own = &points[span(ends, group)];
            room.points
                .get_mut(count..count + own.len())?
                .copy_from_slice(own);
            count += own.len();
        }
        let mut len = 0;
        for first in (0..count).step_by(u64::BITS as usize) {
            for at in bounds.holding(&room.points[first..count]) {
                room.points[len] = room.points[first + at];
                len += 1;
            }
        }
        Some(&room.points[..len])
    }

    #[inline]
    fn of(&self, group: usize) -> impl Iterator<Item = Point> + use<'a> {
        let ((first, bits), points) = (self.groups[group], self.points);
        ones(bits.into()).map(move |bit| points[first as usize + bit])
    }
}

/// Space for [`KeptVertices::first_within`], which also bounds its work.
pub(super) struct Room {
    nodes: [u32; 512],
    points: [Point; 256],
}

impl Default for Room {
    fn default() -> Self {
        Self {
            nodes: [0; _],
            points: [[0.0; 2]; _],
        }
    }
}
