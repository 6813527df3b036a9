//! What the writer hands to the encoder of a format.

use std::fmt::Display;
use std::io;

use super::layer::{FieldType, GeometryType, Layer, Value};
use crate::{Error, ErrorKind};

pub(super) type Point = [f64; 2];

/// A checked feature. Every shape is parts of paths; only a multipolygon has several parts.
#[derive(Clone, Copy)]
pub(super) struct Feature<'a> {
    /// Counted from 1.
    pub(super) number: u64,
    pub(super) shape: GeometryType,
    pub(super) parts: &'a [&'a [&'a [Point]]],
    pub(super) values: &'a [Value<'a>],
    /// The third coordinate of all its vertices. Polygons have none.
    pub(super) z: Option<f64>,
}

impl<'a> Feature<'a> {
    pub(super) fn paths(&self) -> impl Iterator<Item = &'a [Point]> + use<'a> {
        self.parts.iter().copied().flatten().copied()
    }

    /// Least x, greatest x, least y, greatest y.
    #[cfg(any(feature = "flatgeobuf", feature = "geopackage"))]
    pub(super) fn envelope(&self) -> [f64; 4] {
        let (mut low, mut high) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
        for path in self.paths() {
            for point in path {
                // Unlike `min` and `max`, which mind NaN, these are one instruction for both axes.
                low = [0, 1].map(|k| if point[k] < low[k] { point[k] } else { low[k] });
                high = [0, 1].map(|k| {
                    if point[k] > high[k] {
                        point[k]
                    } else {
                        high[k]
                    }
                });
            }
        }
        [low[0], high[0], low[1], high[1]]
    }

    /// Its values, each null or of its property's type, for a format whose columns hold one type.
    #[cfg_attr(
        not(any(feature = "flatgeobuf", feature = "shapefile")),
        allow(dead_code)
    )]
    pub(super) fn typed_values(self, layer: &Layer) -> impl Iterator<Item = io::Result<Value<'a>>> {
        let values = self.values.iter().zip(&layer.fields);
        values.map(
            move |(&value, (name, field_type))| match (value, field_type) {
                (Value::Real(real), _) if !real.is_finite() => Ok(Value::Null),
                (Value::Integer(whole), FieldType::Real) => Ok(Value::Real(whole as f64)),
                (Value::Null, _)
                | (Value::Real(_), FieldType::Real)
                | (Value::Integer(_), FieldType::Integer)
                | (Value::Boolean(_), FieldType::Boolean)
                | (Value::Text(_), FieldType::Text) => Ok(value),
                _ => {
                    let cause = format!("the {name} of feature {} is of another type", self.number);
                    Err(refusal(
                        ErrorKind::Invalid,
                        cause,
                        "give each property one type",
                    ))
                }
            },
        )
    }
}

/// What a format cannot hold, as an error that the writer passes on under the file's name.
pub(super) fn refusal(kind: ErrorKind, cause: impl Display, remedy: &str) -> io::Error {
    io::Error::other(Error::new(kind, "", cause).with_remedy(remedy))
}

/// One file format. It appends to `out`, which the writer empties from time to time.
pub(super) trait Encoder: Send {
    fn feature(&mut self, feature: Feature<'_>, out: &mut Vec<u8>) -> io::Result<()>;

    /// Writes the end of the file, after all that was appended.
    fn finish(self: Box<Self>, sink: &mut dyn io::Write) -> io::Result<()>;
}
