//! One drawing trait for page languages, pen plotters and storage tubes.
//!
//! A back end implements [`Pen`]: it describes its [`Device`], strokes paths and finishes. All
//! else is optional and declared as a [`Feature`]; the adapter in `epure-render` supplies whatever
//! a device lacks. Lengths are millimetres, from the bottom left of the page, with y up.
//!
//! ```
//! use epure_pen::kurbo::{BezPath, Size};
//! use epure_pen::{Color, Device, Pen, Recorder, Stroke};
//!
//! fn underline(pen: &mut dyn Pen) -> Result<(), epure_pen::Error> {
//!     let mut path = BezPath::new();
//!     path.move_to((10.0, 10.0));
//!     path.line_to((pen.device().page().width - 10.0, 10.0));
//!     pen.stroke(path.elements(), &Stroke::new(Color::BLACK, 0.3))?;
//!     pen.finish()
//! }
//!
//! let mut pen = Recorder::new(Device::new(Size::new(210.0, 297.0), 0.025));
//! underline(&mut pen)?;
//! assert_eq!(pen.calls().len(), 1);
//! # Ok::<(), epure_pen::Error>(())
//! ```
//!
//! # Features
//!
//! - `font`: outline fonts for the SVG, PDF and PNG back ends: a built-in one, or your own.
//! - `subset`: cuts a font down to the characters used, for embedding.
//! - `conformance`: test drawings that every back end must pass.

pub mod backend;
mod color;
#[cfg(feature = "conformance")]
pub mod conformance;
mod device;
mod error;
#[cfg(feature = "font")]
pub mod font;
mod image;
mod pen;
mod recorder;
mod style;

pub use color::Color;
pub use device::{Device, Feature};
pub use error::Error;
pub use image::Image;
pub use kurbo;
pub use pen::Pen;
pub use recorder::{Call, Recorder};
pub use style::{Cap, Dash, Fill, FillRule, Hatch, Join, Stroke, TextMetrics, TextStyle};
