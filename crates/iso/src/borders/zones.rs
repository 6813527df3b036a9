//! Zones as polygons.

use std::ops::Range;

use crate::paths::Paths;
use crate::rect;
use crate::smooth::{Linework, Redraw, Source};
use crate::{Polygon, Polygons};

/// The zones of a raster, in the row order of their first pixels.
///
/// They do not overlap, and neighbours share bit-identical vertices.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Zones {
    pub(super) polygons: Polygons,
    pub(super) records: Vec<Record>,
    /// The frame of the raster.
    pub(super) rim: Paths,
    /// The size of a pixel.
    pub(super) pixel: f64,
}

/// What is known of a zone besides its shape.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Record {
    pub value: f64,
    pub pixels: usize,
    pub parent: Option<usize>,
    pub polygons: Range<usize>,
}

impl Zones {
    /// The number of zones.
    pub fn len(&self) -> usize {
        self.records.len()
    }

    /// Whether there is no zone.
    pub fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    /// One zone, or `None` past the end.
    pub fn get(&self, index: usize) -> Option<Zone<'_>> {
        self.records.get(index).map(|record| self.zone(record))
    }

    /// The zones, in order. Each comes after its parent.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Zone<'_>> + DoubleEndedIterator + Clone {
        self.records.iter().map(|record| self.zone(record))
    }

    /// The polygons of all zones, one zone after another.
    pub fn polygons(&self) -> &Polygons {
        &self.polygons
    }

    /// The lowest and the highest corner of the box around the whole raster.
    pub fn bounds(&self) -> Option<[[f64; 2]; 2]> {
        rect::bounds(self.rim.points.iter().copied())
    }

    fn zone<'a>(&'a self, record: &'a Record) -> Zone<'a> {
        Zone {
            polygons: &self.polygons,
            record,
        }
    }
}

impl Linework for Zones {}

impl Redraw for Zones {
    fn source(&self) -> Source<'_> {
        Source {
            paths: &self.polygons.rings,
            rim: Some(&self.rim),
            pixel: Some(self.pixel),
            may_cross: false,
        }
    }

    fn with_paths(&self, rings: Paths) -> Self {
        Self {
            polygons: Polygons {
                rings,
                ends: self.polygons.ends.clone(),
            },
            records: self.records.clone(),
            rim: self.rim.clone(),
            pixel: self.pixel,
        }
    }
}

/// One zone: connected pixels of one value, as a valid multipolygon by the OGC's rules.
#[derive(Clone, Copy)]
pub struct Zone<'a> {
    polygons: &'a Polygons,
    record: &'a Record,
}

impl<'a> Zone<'a> {
    /// The value of its pixels, which is 1 in a mask.
    pub fn value(&self) -> f64 {
        self.record.value
    }

    /// The number of its pixels.
    pub fn pixels(&self) -> usize {
        self.record.pixels
    }

    /// The zone with the innermost hole in which its first pixel lies, as an index into the zones.
    ///
    /// A gap between polygons that meet at corners is not a hole.
    pub fn parent(&self) -> Option<usize> {
        self.record.parent
    }

    /// Its polygons: one, or several where its pixels meet only at corners.
    pub fn polygons(&self) -> impl ExactSizeIterator<Item = Polygon<'a>> + Clone + use<'a> {
        self.polygons.some(self.record.polygons.clone())
    }

    /// The area that it covers.
    pub fn area(&self) -> f64 {
        self.polygons().map(|polygon| polygon.area()).sum()
    }
}

impl std::fmt::Debug for Zone<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Zone")
            .field("value", &self.value())
            .field("pixels", &self.pixels())
            .field("parent", &self.parent())
            .field("polygons", &self.polygons().collect::<Vec<_>>())
            .finish()
    }
}
