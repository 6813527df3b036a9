//! Points, breaklines and triangles as surveyors deliver them: lidar, LandXML, and GIS and CAD files.
//!
//! ```
//! use epure_formats::Input;
//! use epure_formats::delivery::{Delivery, Options};
//!
//! let kerb = r#"{"type": "LineString", "coordinates": [[0, 0, 5], [8, 2, 4.5]]}"#;
//! let delivery = Delivery::read(&Input::from_bytes("kerb.geojson", kerb)?, &Options::new())?;
//! assert_eq!(delivery.points().xyz(), [[0.0, 0.0, 5.0], [8.0, 2.0, 4.5]]);
//! assert_eq!(delivery.breaklines().len(), 1);
//! # Ok::<(), epure_formats::Error>(())
//! ```

mod classes;
mod faces;
mod features;
#[cfg(feature = "landxml")]
mod landxml;
#[cfg(feature = "lidar")]
mod lidar;
mod options;
mod parts;
#[cfg(any(feature = "landxml", feature = "lidar"))]
mod units;
mod values;

pub use classes::{Class, Classes};
pub use options::{Need, Options};

use std::collections::HashSet;

use crate::meaning::Hint;
use crate::table::Points;
use crate::{Crs, Meaning};

type Vertex = [f64; 3];

/// The samples of a surface or a cloud, from one file or from several parts.
#[derive(Debug, Clone, PartialEq)]
pub struct Delivery {
    points: Points,
    breaklines: Vec<Vec<Vertex>>,
    triangles: Vec<[u32; 3]>,
    boundary: Vec<Vec<Vec<[f64; 2]>>>,
    classes: Option<Classes>,
}

impl Delivery {
    /// The points, with their system, their units and all notes. They include the vertices of the
    /// breaklines and the corners of the triangles.
    pub fn points(&self) -> &Points {
        &self.points
    }

    /// Gives up the points.
    pub fn into_points(self) -> Points {
        self.points
    }

    /// Lines that lie on the surface. A height is NaN where the points around are to give it.
    pub fn breaklines(&self) -> &[Vec<[f64; 3]>] {
        &self.breaklines
    }

    /// The file's own triangles, as places among the points. With these there are no breaklines.
    pub fn triangles(&self) -> Option<&[[u32; 3]]> {
        Some(&self.triangles[..]).filter(|it| !it.is_empty())
    }

    /// The polygons to which the file confines its surface, each a shell and its holes.
    pub fn boundary(&self) -> &[Vec<Vec<[f64; 2]>>] {
        &self.boundary
    }

    /// Which points of a lidar cloud were chosen.
    pub fn classes(&self) -> Option<&Classes> {
        self.classes.as_ref()
    }

    /// Places on the ground, of which nothing more is known yet.
    fn new(xyz: Vec<Vertex>, crs: Option<Crs>) -> Self {
        Self::of_points(Points {
            xyz,
            skipped: Vec::new(),
            names: None,
            column_names: Default::default(),
            units: Default::default(),
            meaning: Meaning {
                on_the_ground: Hint(true),
                ..Meaning::default()
            },
            crs,
            geographic: false,
            planar: false,
            notes: Default::default(),
        })
    }

    fn of_points(points: Points) -> Self {
        Self {
            points,
            breaklines: Vec::new(),
            triangles: Vec::new(),
            boundary: Vec::new(),
            classes: None,
        }
    }

    /// Says that the values are heights, and gives the units of x and y and of the heights.
    #[cfg(any(feature = "landxml", feature = "lidar"))]
    fn with_heights_in(mut self, [across, up]: [Option<&str>; 2]) -> Self {
        self.points.column_names[2] = Some("Elevation".into());
        // A system has its own.
        let across = across.filter(|_| self.points.crs.is_none());
        self.points.units = [across, across, up].map(|it| it.map(str::to_owned));
        self
    }

    /// Adds breaklines, and those of their vertices that are not yet among the points.
    fn add_lines(&mut self, lines: Vec<Vec<Vertex>>) {
        if lines.is_empty() {
            return;
        }
        let xyz = &mut self.points.xyz;
        let mut seen = HashSet::<_>::from_iter(xyz.iter().map(|&it| bits(it)));
        let vertices = lines.iter().flatten();
        xyz.extend(vertices.filter(|it| !it[2].is_nan() && seen.insert(bits(**it))));
        (self.breaklines).extend(lines.into_iter().filter(|it| it.len() > 1));
    }
}

/// A key that is the same for equal vertices.
fn bits(vertex: Vertex) -> [u64; 3] {
    vertex.map(|it| (it + 0.0).to_bits())
}
