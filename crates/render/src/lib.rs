//! Contour maps and hull drawings on any pen, and stand-ins for what a device lacks.
//!
//! A [`map::Map`] holds layers on one pair of axes, and a [`Figure`] holds several such [`Panel`]s.
//! Each lays itself out from the text as the pen measures it, and draws through the [`adapter`], so
//! the same code serves a PDF, a pen plotter and a storage tube.
//!
//! ```
//! # #[cfg(feature = "iso")] {
//! use epure_iso::{Grid, Levels};
//! use epure_pen::{Device, Pen, Recorder, kurbo::Size};
//! use epure_render::Figure;
//! use epure_render::map::{ContourLayer, Map};
//!
//! let heights = [1.0, 2.0, 1.0, 2.0, 9.0, 3.0, 1.0, 4.0, 2.0];
//! let contours = Grid::new(&heights[..], 3, 3)?.contours(&Levels::default())?;
//! let lines = ContourLayer::new(&contours);
//! let figure = Figure::new()
//!     .with_panel(Map::new().with_title("Lines").with_layer(lines.clone()))
//!     .with_panel(Map::new().with_title("Bands").with_layer(lines.with_fill(true)));
//!
//! // Any back end will do in place of the recorder.
//! let mut pen = Recorder::new(Device::new(Size::new(180.0, 90.0), 0.025));
//! figure.draw(&mut pen)?;
//! pen.finish()?;
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//!
//! - `iso` (default): [`map`], which draws the results of `epure-iso`.
//! - `hull3d` (default): [`hull`], which draws those of `epure-hull3d`.
//!   With `iso` it also gives [`space`], for surfaces with their hidden lines removed.
//! - `globe`: projected maps, coasts and borders, from `epure-globe`.
//! - `rayon`: lays out a map's lines, bands and labels on several threads, with the same result.

// The helpers that maps share with other drawings are only partly used without maps.
#![cfg_attr(not(feature = "iso"), allow(dead_code))]

pub mod adapter;
#[cfg(feature = "hull3d")]
pub mod hull;
#[cfg(feature = "iso")]
pub mod map;
#[cfg(all(feature = "hull3d", feature = "iso"))]
pub mod space;

#[cfg(feature = "hull3d")]
mod camera;
mod colormap;
mod error;
mod figure;
mod line_choice;
mod math;
mod numbers;
mod obstacles;
mod page;
mod parallel;
mod rich;
mod sketch;
#[cfg(feature = "hull3d")]
mod space_axes;
#[cfg(feature = "hull3d")]
mod space_page;
mod text;
mod theme;
mod ticks;

#[cfg(feature = "hull3d")]
pub use epure_hull3d;
#[cfg(feature = "iso")]
pub use epure_iso;
pub use epure_pen;
pub use kurbo;

pub use colormap::{Colormap, Filling};
pub use error::Error;
pub use figure::{Figure, Panel};
pub use rich::Text;
