//! The results as plain nested lists, whatever their layout in memory.
//!
//! They cannot be read back, because bands rest on invariants that outside data might break.

use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::{Band, Bands, Contours, Line, Lines, Polygon, Polygons, Ring};

/// Implements `Serialize` as a sequence.
macro_rules! sequence {
    ($($(#[$doc:meta])* $type:ty: $items:ident;)*) => {$(
        $(#[$doc])*
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_seq(self.$items())
            }
        }
    )*};
}

sequence! {
    /// A list of lines.
    Lines: iter;
    /// A list of bands.
    Bands: iter;
    /// A list of polygons.
    Polygons: iter;
    /// A list of rings, the exterior first.
    Polygon<'_>: rings;
    /// A list of points.
    Ring<'_>: points;
}

/// The fields `level`, `closed`, `depression` and `points`.
impl Serialize for Line<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Line", 4)?;
        fields.serialize_field("level", &self.level())?;
        fields.serialize_field("closed", &self.is_closed())?;
        fields.serialize_field("depression", &self.is_depression())?;
        fields.serialize_field("points", self.points())?;
        fields.end()
    }
}

/// The fields `min`, `max` and `polygons`.
impl Serialize for Band<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Band", 3)?;
        fields.serialize_field("min", &self.min())?;
        fields.serialize_field("max", &self.max())?;
        fields.serialize_field("polygons", &self.polygons().collect::<Vec<_>>())?;
        fields.end()
    }
}

/// The fields `levels`, `lines` and `domain`.
impl Serialize for Contours {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Contours", 3)?;
        fields.serialize_field("levels", self.levels())?;
        fields.serialize_field("lines", self.lines())?;
        fields.serialize_field("domain", &self.domain())?;
        fields.end()
    }
}
