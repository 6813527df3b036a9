//! A hull is stored as its vertices, and built again when it is read, so that no stored data can
//! give an invalid one.

use std::borrow::Cow;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error as _};

use crate::error::check_count;
use crate::hull::Hull;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Hull")]
struct Stored<'a> {
    point_count: usize,
    vertices: Cow<'a, [usize]>,
    positions: Cow<'a, [[f64; 3]]>,
}

/// Writes `point_count`, `vertices` and `positions`, from which all the rest follows.
impl Serialize for Hull {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored = Stored {
            point_count: self.point_count(),
            vertices: self.vertices().into(),
            positions: self.positions().into(),
        };
        stored.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Hull {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Stored {
            point_count,
            vertices,
            positions,
        } = Stored::deserialize(deserializer)?;
        check_count(point_count).map_err(D::Error::custom)?;
        if !vertices.is_sorted_by(|a, b| a < b) || vertices.last() >= Some(&point_count) {
            return Err(D::Error::custom(
                "the vertices must ascend, and be less than point_count",
            ));
        }
        let hull = Hull::new(&positions).map_err(D::Error::custom)?;
        if positions.len() != vertices.len() || hull.vertices().len() != vertices.len() {
            return Err(D::Error::custom(
                "each vertex needs one position, at a corner of the hull",
            ));
        }
        Ok(hull.renumbered(vertices.into_owned(), point_count))
    }
}
