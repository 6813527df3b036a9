//! Writes Tektronix 4014 and 4010 vector streams, and reads them onto any pen.
//!
//! [`TekPen`] is the back end. [`Reader`] is a terminal without a screen: it is fed bytes in any
//! chunks, draws on a pen, and hands back what the host asks of it as [`Event`]s. A live screen
//! uses the [`Decoder`] beneath it, which also has the cursor, the crosshair and write-through.
//!
//! ```
//! use epure_pen::kurbo::{Line, Shape};
//! use epure_pen::{Call, Color, Pen, Recorder, Stroke};
//! use epure_tek4014::{Options, Reader, TekPen};
//!
//! let mut tube = TekPen::new(Vec::new(), Options::new());
//! let mut copy = Recorder::new(tube.device().clone());
//! let line = Line::new((10.0, 10.0), (40.0, 50.0)).to_path(0.0);
//! tube.stroke(line.elements(), &Stroke::new(Color::BLACK, 0.3))?;
//! tube.finish()?;
//!
//! let mut reader = Reader::new();
//! reader.feed(&tube.into_inner(), &mut copy)?;
//! reader.flush(&mut copy)?;
//! assert!(matches!(copy.calls(), [Call::Stroke(path, _)] if *path == line));
//! # Ok::<(), epure_pen::Error>(())
//! ```

mod codes;
mod decoder;
mod mark;
mod painter;
mod reader;
mod writer;

pub use epure_pen::{self, kurbo};

pub use codes::SCREEN;
pub use decoder::{Action, Crosshair, Decoder, Event, Status};
pub use mark::Mark;
pub use reader::{MAX_PAGES, Reader};
pub use writer::{Model, Options, TekPen};
