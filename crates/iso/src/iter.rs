//! `for` loops over the collections.

use std::iter::FusedIterator;
use std::ops::Range;

use crate::borders::{Chain, Chains, Zone, Zones};
use crate::{Band, Bands, Line, Lines, Polygon, Polygons};

/// What a `for` loop makes of a reference to [`Lines`], [`Polygons`], [`Bands`], [`Zones`] or
/// [`Chains`].
///
/// ```
/// # use epure_iso::{Grid, Levels};
/// let contours = Grid::new(&[0, 0, 4, 4], 2, 2)?.contours(&Levels::list([1.0, 3.0]))?;
/// for line in contours.lines() {
///     assert_eq!(line.points()[0][1], line.level() / 4.0);
/// }
/// # Ok::<(), epure_iso::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Iter<'a, C> {
    collection: &'a C,
    left: Range<usize>,
}

macro_rules! iterable {
    ($($collection:ident => $item:ident),*) => {$(
        impl<'a> IntoIterator for &'a $collection {
            type Item = $item<'a>;
            type IntoIter = Iter<'a, $collection>;

            fn into_iter(self) -> Self::IntoIter {
                Iter { collection: self, left: 0..self.len() }
            }
        }

        impl<'a> Iterator for Iter<'a, $collection> {
            type Item = $item<'a>;

            #[inline]
            fn next(&mut self) -> Option<Self::Item> {
                self.nth(0)
            }

            #[inline]
            fn nth(&mut self, n: usize) -> Option<Self::Item> {
                self.collection.get(self.left.nth(n)?)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.left.size_hint()
            }
        }

        impl DoubleEndedIterator for Iter<'_, $collection> {
            #[inline]
            fn next_back(&mut self) -> Option<Self::Item> {
                self.collection.get(self.left.next_back()?)
            }
        }

        impl ExactSizeIterator for Iter<'_, $collection> {}
        impl FusedIterator for Iter<'_, $collection> {}
    )*};
}

iterable!(Lines => Line, Polygons => Polygon, Bands => Band, Zones => Zone, Chains => Chain);
