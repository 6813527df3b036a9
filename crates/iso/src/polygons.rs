//! Polygons with holes.

use std::ops::Range;

use crate::Point;
use crate::paths::{self, Path, Paths, signed_area, span};
use crate::rect;

/// Polygons with holes in one flat buffer: traced, or [made](Self::new) from your own rings.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Polygons {
    pub(crate) rings: Paths,
    /// Where each polygon's rings end. Its exterior comes first.
    pub(crate) ends: Vec<usize>,
}

impl Polygons {
    /// The number of polygons.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there is no polygon.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// One polygon, or `None` past the end.
    pub fn get(&self, index: usize) -> Option<Polygon<'_>> {
        self.some(index..self.len()).next()
    }

    /// The polygons, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Polygon<'_>> + DoubleEndedIterator + Clone {
        self.some(0..self.len())
    }

    /// The vertices of all rings, one ring after another.
    pub fn points(&self) -> &[[f64; 2]] {
        &self.rings.points
    }

    /// Where each ring starts among the [`points`](Self::points), and then where the last ends.
    pub fn ring_offsets(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        paths::offsets(&self.rings.ends)
    }

    /// Where each polygon starts among the rings, and then where the last ends. With
    /// [`ring_offsets`](Self::ring_offsets), this is GeoArrow's layout.
    ///
    /// ```
    /// # use epure_iso::{Grid, Levels};
    /// let pit = Grid::new(&[4, 4, 4, 4, 0, 4, 4, 4, 4], 3, 3)?.contours(&Levels::list([2.0]))?;
    /// let with_hole = pit.above(0);
    /// assert!(with_hole.offsets().eq([0, 2]));
    /// assert_eq!(with_hole.ring_offsets().last(), Some(with_hole.points().len()));
    /// # Ok::<(), epure_iso::Error>(())
    /// ```
    pub fn offsets(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        paths::offsets(&self.ends)
    }

    /// The lowest and the highest corner of the box around all polygons.
    pub fn bounds(&self) -> Option<[[f64; 2]; 2]> {
        rect::bounds(self.points().iter().copied())
    }

    /// The area that the polygons cover.
    pub fn area(&self) -> f64 {
        self.iter().fold(0.0, |sum, polygon| sum + polygon.area())
    }

    pub(crate) fn some(
        &self,
        range: Range<usize>,
    ) -> impl ExactSizeIterator<Item = Polygon<'_>> + DoubleEndedIterator + Clone {
        range.map(|index| {
            let Range { start, end } = span(&self.ends, index);
            Polygon {
                paths: &self.rings,
                start,
                end,
            }
        })
    }

    /// Adds a closed ring to the polygon in hand: its exterior first, then its holes.
    pub(crate) fn push_ring(&mut self, points: &[Point]) {
        self.rings.push(Path::straight(points));
    }

    /// Ends the polygon in hand, unless it has no ring.
    pub(crate) fn end_polygon(&mut self) {
        if self.rings.len() > self.ends.last().copied().unwrap_or(0) {
            self.ends.push(self.rings.len());
        }
    }
}

/// One polygon: an anticlockwise exterior and any number of clockwise holes.
#[derive(Clone, Copy)]
pub struct Polygon<'a> {
    paths: &'a Paths,
    start: usize,
    end: usize,
}

impl<'a> Polygon<'a> {
    /// The outer ring.
    pub fn exterior(&self) -> Ring<'a> {
        Ring {
            path: self.paths.get(self.start),
        }
    }

    /// The inner rings.
    pub fn holes(&self) -> impl ExactSizeIterator<Item = Ring<'a>> + Clone + use<'a> {
        self.rings().skip(1)
    }

    /// The exterior, then the holes.
    pub fn rings(&self) -> impl ExactSizeIterator<Item = Ring<'a>> + Clone + use<'a> {
        let paths = self.paths;
        (self.start..self.end).map(move |index| Ring {
            path: paths.get(index),
        })
    }

    /// The area within the exterior, less that of the holes.
    pub fn area(&self) -> f64 {
        self.rings().map(|ring| signed_area(ring.points())).sum()
    }
}

impl std::fmt::Debug for Polygon<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list()
            .entries(self.rings().map(|ring| ring.points()))
            .finish()
    }
}

/// One ring of a [`Polygon`], which lies on its left.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Ring<'a> {
    pub(crate) path: Path<'a>,
}

impl<'a> Ring<'a> {
    /// The vertices, with the first repeated at the end.
    pub fn points(&self) -> &'a [[f64; 2]] {
        self.path.points
    }

    /// For a smoothed ring, the cubic Béziers that its [`points`](Self::points) sample: each
    /// as its start, two control points and end.
    pub fn cubics(&self) -> Option<impl Iterator<Item = [[f64; 2]; 4]> + Clone + use<'a>> {
        self.path.cubics()
    }
}
