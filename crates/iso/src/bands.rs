//! The areas between levels.

use crate::paths::{self, span};
use crate::{Polygon, Polygons};

/// Bands from the lowest to the highest, in one flat buffer. Empty bands are left out.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Bands {
    pub(crate) polygons: Polygons,
    /// Where each band's polygons end.
    pub(crate) ends: Vec<usize>,
    pub(crate) tags: Vec<Tag>,
}

/// What is known of a band besides its polygons.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Tag {
    pub index: usize,
    pub min: Option<f64>,
    pub max: Option<f64>,
}

impl Bands {
    /// The number of bands.
    pub fn len(&self) -> usize {
        self.tags.len()
    }

    /// Whether there is no band.
    pub fn is_empty(&self) -> bool {
        self.tags.is_empty()
    }

    /// One band, or `None` past the end.
    pub fn get(&self, position: usize) -> Option<Band<'_>> {
        (position < self.len()).then_some(Band {
            bands: self,
            position,
        })
    }

    /// The bands, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Band<'_>> + DoubleEndedIterator + Clone {
        (0..self.len()).map(|position| Band {
            bands: self,
            position,
        })
    }

    /// The polygons of all bands, one band after another.
    pub fn polygons(&self) -> &Polygons {
        &self.polygons
    }

    /// Where each band starts among the [`polygons`](Self::polygons), and then where the last ends.
    pub fn offsets(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        paths::offsets(&self.ends)
    }

    /// The same without the band that is open below, if there is one.
    #[must_use]
    pub fn above_lowest_level(&self) -> Self {
        let mut kept = Self::default();
        for (position, tag) in self.tags.iter().enumerate().filter(|it| it.1.min.is_some()) {
            let Polygons { rings, ends } = &mut kept.polygons;
            for polygon in span(&self.ends, position) {
                span(&self.polygons.ends, polygon)
                    .for_each(|it| rings.push(self.polygons.rings.get(it)));
                ends.push(rings.ends.len());
            }
            kept.end_band(kept.polygons.len(), tag.index, [tag.min, tag.max]);
        }
        kept
    }

    /// Makes a band of the polygons from the last band's up to number `end`, unless there are none.
    pub(crate) fn end_band(&mut self, end: usize, index: usize, [min, max]: [Option<f64>; 2]) {
        if end > self.ends.last().copied().unwrap_or(0) {
            self.ends.push(end);
            self.tags.push(Tag { index, min, max });
        }
    }
}

/// One band of [`Bands`]: a valid multipolygon by the OGC's rules.
#[derive(Clone, Copy)]
pub struct Band<'a> {
    bands: &'a Bands,
    position: usize,
}

impl<'a> Band<'a> {
    /// The band's number, with empty bands counted: how many levels lie below it.
    pub fn index(&self) -> usize {
        self.bands.tags[self.position].index
    }

    /// The lower bound, or `None` if the band is open-ended.
    pub fn min(&self) -> Option<f64> {
        self.bands.tags[self.position].min
    }

    /// The upper bound, or `None` if the band is open-ended.
    pub fn max(&self) -> Option<f64> {
        self.bands.tags[self.position].max
    }

    /// The polygons, which meet at single points at most.
    pub fn polygons(&self) -> impl ExactSizeIterator<Item = Polygon<'a>> + Clone + use<'a> {
        self.bands
            .polygons
            .some(span(&self.bands.ends, self.position))
    }

    /// The area that the band covers.
    pub fn area(&self) -> f64 {
        self.polygons().map(|polygon| polygon.area()).sum()
    }
}

impl std::fmt::Debug for Band<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Band")
            .field("min", &self.min())
            .field("max", &self.max())
            .field("polygons", &self.polygons().collect::<Vec<_>>())
            .finish()
    }
}
