//! The names of the graph's vertices, of the areas beside its edges and of their origins.

use std::ops::{Index, IndexMut};

/// A vertex of the graph. They are numbered as they are met.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Vertex(pub u32);

/// A value for each vertex.
#[derive(Debug, Default)]
pub(super) struct PerVertex<T>(pub Vec<T>);

impl<T> Index<Vertex> for PerVertex<T> {
    type Output = T;

    #[inline]
    fn index(&self, vertex: Vertex) -> &T {
        &self.0[vertex.0 as usize]
    }
}

impl<T> IndexMut<Vertex> for PerVertex<T> {
    #[inline]
    fn index_mut(&mut self, vertex: Vertex) -> &mut T {
        &mut self.0[vertex.0 as usize]
    }
}

/// What lies on one side of an edge: a band, or the outside, which is lower than any band.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Region(u32);

impl Region {
    pub const OUTSIDE: Self = Self(0);

    /// Band `k` lies below level `k`.
    pub fn band(k: usize) -> Self {
        Self(k as u32 + 1)
    }

    pub fn as_band(self) -> Option<usize> {
        (self.0 as usize).checked_sub(1)
    }
}

/// The traced line that an edge came from, if any.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Origin(u32);

impl Origin {
    pub const NO_LINE: Self = Self(0);

    pub fn line(index: usize) -> Self {
        Self(index as u32 + 1)
    }

    /// A number that differs from that of every other origin, for [`Ends::owners`].
    ///
    /// [`Ends::owners`]: crate::topology::walks::Ends::owners
    pub fn owner(self) -> u32 {
        self.0
    }
}
