//! Coordinate systems, map projections and transforms between them, with no system library.
//!
//! A [`Transform`] takes points from one [`System`] to another. A [`Chart`] takes lines and polygons
//! onto the map of a [`Projection`], and cuts them at its edge. The [`Atlas`] has coasts and borders.
//!
//! Angles are degrees, x is the longitude or easting, and y the latitude or northing.
//!
//! ```
//! use epure_globe::{System, Transform};
//!
//! let utm: System = "EPSG:32618".parse()?;
//! let transform = Transform::new(&System::wgs84(), &utm)?;
//! let point = transform.point((-75.0, 0.0).into()).unwrap();
//! assert_eq!(point.x.round(), 500_000.0);
//! # Ok::<(), epure_globe::Error>(())
//! ```

mod atlas;
mod chart;
mod error;
mod projection;
mod sphere;
mod system;
mod transform;

// The crate whose types are handed out, so that a user need not match its version.
pub use geo_types;

pub use atlas::Atlas;
pub use chart::{Border, Chart};
pub use error::Error;
pub use projection::{Family, Projection};
pub use system::{System, well_known_text};
pub use transform::Transform;
