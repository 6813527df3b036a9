//! What the numbers in a file mean: a grid, points, a mesh or an overhanging surface, with its
//! axes, coordinate system and window.
//!
//! `epure-formats` says what a file holds. A [`Dataset`] decides the rest, in the same way for
//! every kind of job, and tells in its notes what it had to choose.
//!
//! ```
//! use epure_formats::Input;
//! use epure_iso::{Levels, triangles};
//! use epure_dataset::{Data, Dataset, Options};
//!
//! let table = "east,north,depth\n0,0,1\n10,1,2\n3,9,6\n0,0,3\n";
//! let dataset = Dataset::read(&Input::from_bytes("pond.csv", table)?, &Options::new())?;
//! assert_eq!(dataset.axes().names()[2], Some("depth"));
//! assert!(dataset.notes().iter().any(|note| note.kind() == "points-merged"));
//!
//! let Data::Mesh(mesh) = dataset.data() else {
//!     panic!("scattered points are triangulated");
//! };
//! assert_eq!(triangles::contours(mesh, &Levels::list([4.0]))?.lines().len(), 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//!
//! `geotiff` and `images` (both default), `landxml`, `lidar`, `netcdf` and `xlsx` add those
//! readers. `rayon` (default) adds threads.

mod axes;
mod blur;
mod boundary;
mod charting;
mod cloud;
mod dataset;
mod delivered;
mod density;
mod error;
mod extent;
mod heights;
mod labels;
mod lattice;
mod log_mesh;
mod logarithms;
mod mesh_messages;
mod meshing;
mod options;
mod proportions;
mod read;
mod reading;
mod relief;
mod shapes;
mod shown;
mod stream;
mod tracing;
mod unused;
mod values;
mod vertical;
mod volume;
mod window;
mod wrap;

pub use axes::Axes;
pub use blur::{MAX_BLUR, MAX_BLURRED_CLASSES, blur};
pub use charting::Charting;
pub use cloud::Cloud;
pub use dataset::{Data, Dataset};
pub use density::Density;
pub use error::{Error, ErrorKind};
pub use extent::Extent;
pub use heights::Heights;
pub use lattice::{Lattice, Spacing};
pub use logarithms::LogPlane;
pub use options::{Form, Options};
pub use proportions::Proportions;
pub use reading::Step;
pub use relief::{Hillshade, Relief};
pub use shapes::uncertain_datum;
pub use stream::{Opened, Stream};
pub use values::{Period, Survey};
pub use volume::Volume;
pub use {epure_formats, epure_iso, epure_mesh, epure_volume, geo};
