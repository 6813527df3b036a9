//! Writes HP-GL for pen plotters, and reads HP-GL and HP-GL/2 onto any pen.
//!
//! [`HpglPen`] is the back end, and a [`Profile`] tells it the plotter. [`Reader`] is a plotter
//! without paper: it is fed bytes in any chunks, draws on a pen, and hands back what the host asks
//! of it as [`Event`]s.
//!
//! ```
//! use epure_hpgl::{HpglPen, Model, Profile, Reader};
//! use epure_pen::kurbo::{Line, Shape};
//! use epure_pen::{Call, Color, Pen, Recorder, Stroke};
//!
//! let mut pen = HpglPen::new(Vec::new(), Profile::new(Model::Hp7470A));
//! let line = Line::new((10.0, 10.0), (40.0, 50.0)).to_path(0.0);
//! pen.stroke(line.elements(), &Stroke::new(Color::BLACK, 0.3))?;
//! pen.finish()?;
//!
//! assert_eq!(pen.pen_down_distance(), 50.0);
//! let mut copy = Recorder::new(pen.device().clone());
//! let plot = pen.into_inner();
//! assert_eq!(plot, b"IN;\nSP1;\nPU400,400;\nPD1600,2000;\nPU;\nSP0;\n");
//!
//! let mut reader = Reader::new();
//! reader.feed(&plot, &mut copy)?;
//! reader.finish(&mut copy)?;
//! assert!(matches!(copy.calls(), [Call::Stroke(path, _)] if *path == line));
//! # Ok::<(), epure_pen::Error>(())
//! ```

mod error;
mod handling;
mod profile;
mod reader;
mod writer;

pub use epure_pen::{self, kurbo};

pub use error::Error;
pub use handling::Handling;
pub use profile::{Model, Profile};
pub use reader::{
    Answer, Event, MAX_HATCH_LINES, MAX_PAGES, MAX_POINTS, MAX_POLYGON_POINTS, Reader,
};
pub use writer::HpglPen;
