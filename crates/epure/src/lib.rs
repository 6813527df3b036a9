//! Contour maps, raster borders, implicit curves and convex hulls, from a file to a figure or to
//! geometry for GIS and CAD.
//!
//! A [`Job`] does all that the `epure` command does, and gives the same bytes: [`Options`] in,
//! files or bytes out, and [`Note`]s on whatever it had to choose.
//!
//! ```
//! # #[cfg(feature = "full")] {
//! use epure::{Format, Job, Options, Source};
//!
//! let stations = "x,y,depth\n0,0,1\n90,10,2\n40,35,9\n30,80,4\n0,0,3\n";
//! let report = Job::contour(Source::bytes("pond.csv", stations)) // or a path
//!     .with_options(Options::new().with_interval(2.0).with_fill(true))
//!     .with_output(Format::Svg) // or a path, such as "pond.pdf"
//!     .run()?;
//! assert!(report.bytes(Format::Svg).is_some_and(|svg| svg.starts_with(b"<")));
//! assert!(report.notes().iter().any(|note| note.kind() == "points-merged"));
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! To add to a map, take it from a [`Contouring`], and then [`draw`] it. Every other crate of Epure
//! is a module of this one.
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `cli` (default) | `full`, `window`, and the command |
//! | `full` | `jobs`, with every format and with threads |
//! | `jobs` | [`Job`] and all else that is not a module, with the crates that those need |
//! | `dataset`, `formats`, `formula`, `hull3d`, `iso`, `link`, `mesh`, `pen`, `render`, `terminal`, `volume` | That crate |
//! | `svg`, `pdf`, `png`, `hpgl`, `tek4014` | That back end |
//! | `geotiff`, `images`, `landxml`, `lidar`, `netcdf`, `xlsx`, `geopackage`, `flatgeobuf`, `shapefile` | That format of data |
//! | `fonts` | `jobs`, with installed fonts found by name |
//! | `window` | `terminal`, with its window |
//! | `rayon`, `ndarray`, `serde` | That feature of each crate that has it |

#[cfg(feature = "dataset")]
pub use epure_dataset as dataset;
#[cfg(feature = "formats")]
pub use epure_formats as formats;
#[cfg(feature = "formula")]
pub use epure_formula as formula;
#[cfg(feature = "globe")]
pub use epure_globe as globe;
#[cfg(feature = "hpgl")]
pub use epure_hpgl as hpgl;
#[cfg(feature = "hull3d")]
pub use epure_hull3d as hull3d;
#[cfg(feature = "iso")]
pub use epure_iso as iso;
#[cfg(feature = "link")]
pub use epure_link as link;
#[cfg(feature = "mesh")]
pub use epure_mesh as mesh;
#[cfg(feature = "pdf")]
pub use epure_pdf as pdf;
#[cfg(feature = "pen")]
pub use epure_pen as pen;
#[cfg(feature = "png")]
pub use epure_png as png;
#[cfg(feature = "render")]
pub use epure_render as render;
#[cfg(feature = "svg")]
pub use epure_svg as svg;
#[cfg(feature = "tek4014")]
pub use epure_tek4014 as tek4014;
#[cfg(feature = "terminal")]
pub use epure_terminal as terminal;
#[cfg(feature = "volume")]
pub use epure_volume as volume;

#[cfg(feature = "jobs")]
mod axes;
#[cfg(feature = "jobs")]
mod capture;
#[cfg(feature = "jobs")]
mod cartography;
#[cfg(feature = "jobs")]
mod clean;
#[cfg(feature = "jobs")]
mod colors;
#[cfg(feature = "jobs")]
mod contour;
#[cfg(feature = "jobs")]
mod curve;
#[cfg(feature = "jobs")]
mod density;
#[cfg(feature = "jobs")]
mod error;
#[cfg(feature = "jobs")]
mod export;
#[cfg(feature = "jobs")]
pub mod figure;
#[cfg(feature = "jobs")]
mod font;
#[cfg(feature = "jobs")]
mod grid;
#[cfg(feature = "jobs")]
mod hull;
#[cfg(feature = "jobs")]
mod isosurface;
#[cfg(feature = "jobs")]
mod job;
#[cfg(feature = "jobs")]
mod map;
#[cfg(feature = "jobs")]
pub mod options;
#[cfg(feature = "jobs")]
mod output;
#[cfg(feature = "jobs")]
mod overlay;
#[cfg(feature = "jobs")]
mod parallel;
#[cfg(feature = "jobs")]
mod plate;
#[cfg(feature = "jobs")]
mod replay;
#[cfg(feature = "jobs")]
mod reshape;
#[cfg(feature = "jobs")]
mod send;
#[cfg(feature = "jobs")]
mod texts;
#[cfg(feature = "jobs")]
mod trace;
#[cfg(feature = "jobs")]
mod tube;
#[cfg(feature = "jobs")]
mod underlay;
#[cfg(feature = "jobs")]
mod view;

#[cfg(feature = "jobs")]
pub use {
    contour::Contouring,
    epure_dataset::ErrorKind,
    epure_formats::note::{Fact, Mention, Note, Phrase},
    error::Error,
    font::find_font,
    job::{Job, Observer, Report, Source, Stage, Summary, Task, draw},
    map::{FIGURE_LIMIT, base_map},
    options::Options,
    output::{Format, Target, open_pen},
};
