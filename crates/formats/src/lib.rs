//! Reads rasters, tables and meshes as people save them; writes geometry for GIS and CAD.
//!
//! An [`Input`] recognises its format by content. [`read`] then gives a grid or scattered points,
//! whichever it holds, and a [`vector::Writer`] writes their contours.
//!
//! ```
//! use epure_formats::raster::{Options, Raster};
//! use epure_formats::vector::{Encoding, Layer, Writer};
//! use epure_formats::{Input, output::Output};
//! use epure_iso::Levels;
//!
//! # let folder = tempfile::tempdir()?;
//! # let (from, to) = (folder.path().join("hill.csv"), folder.path().join("hill.geojson"));
//! # std::fs::write(&from, "0,1,1,0\n1,25,30,1\n0,1,1,0\n")?;
//! let raster = Raster::read(&Input::open(from)?, &Options::new())?;
//! let contours = raster.grid().contours(&Levels::interval(10.0))?;
//!
//! let mut output = Output::create(to)?;
//! let layer = Layer::contours().for_raster(raster.header());
//! let mut writer = Writer::create(&mut output, Encoding::GeoJson, &layer)?;
//! writer.lines(contours.lines())?;
//! writer.finish()?;
//! output.commit()?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `geotiff` (default) | Reading TIFF, GeoTIFF and virtual rasters |
//! | `images` (default) | Reading PNG and JPEG, also inside TIFF |
//! | `netcdf` | Reading NetCDF, classic and version 4 |
//! | `lidar` | Reading LAS and LAZ |
//! | `landxml` | Reading LandXML |
//! | `rayon` | Threads, for LAZ |
//! | `xlsx` | Reading Excel workbooks |
//! | `epsg` | What coordinate systems mean, from `epure-globe`. `geotiff` and `netcdf` imply it |
//! | `geopackage` | Reading and writing GeoPackage. It implies `epsg`, and compiles SQLite |
//! | `flatgeobuf`, `shapefile` | Writing that format. Each implies `epsg` |
//! | `hull3d` | Writing hulls |

pub mod delivery;
#[cfg(feature = "hull3d")]
pub mod hull;
pub mod limits;
pub mod note;
pub mod output;
pub mod raster;
pub mod surface;
pub mod table;
pub mod vector;
pub mod volume;

// Without NetCDF, only the calendar of tables is used.
#[cfg_attr(not(feature = "netcdf"), allow(dead_code))]
mod calendar;
#[cfg_attr(not(feature = "netcdf"), allow(dead_code))]
mod clock;
mod crs;
mod date;
mod digits;
mod error;
mod input;
mod label;
mod meaning;
mod read;
mod rows;
mod scaling;
mod text;

// The crates whose types are handed out, so that a user need not match their versions.
#[cfg(feature = "epsg")]
pub use epure_globe;
#[cfg(feature = "hull3d")]
pub use epure_hull3d;
pub use epure_iso;
pub use serde_json;

pub use clock::Clock;
pub use crs::Crs;
pub use error::{Error, ErrorKind};
pub use input::{Format, Input, Kind, unpacked};
pub use label::Label;
pub use meaning::{Cut, Meaning, Measure};
pub use read::{files_behind, read};
pub use scaling::Scaling;
