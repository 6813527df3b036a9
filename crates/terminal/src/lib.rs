//! The screen of a Tektronix 4014 storage tube, to embed or in a window.
//!
//! A [`Screen`] takes the host's bytes and the user's keys, and gives pixels, replies and [`Page`]s.
//! It reads no clock and starts no thread, and its memory is bounded however long the stream is.
//!
//! ```
//! use std::time::Instant;
//!
//! use epure_terminal::{Event, Screen};
//!
//! let mut screen = Screen::new();
//! let events = screen.feed(b"\x1d8k?_&h#D\x1f\x1b\x05"); // a vector, and "where is the beam?"
//! assert!(matches!(&events[..], [Event::Reply(bytes)] if bytes == b"4#$&(\r"));
//!
//! screen.resize(640, 480);
//! screen.render(Instant::now());
//! assert_eq!(screen.pixels().len(), 640 * 480);
//! assert!(!screen.erase().is_blank());
//! ```
//!
//! A [`Connection`] reads and writes the host without blocking. With the feature `window`, a
//! `Window` puts the two together.

mod connection;
mod page;
mod screen;
mod tube;
#[cfg(feature = "window")]
mod window;

pub use epure_pen::{self, kurbo};

pub use connection::Connection;
pub use page::{MAX_MARKS, Page};
pub use screen::{Event, MAX_SIDE, Screen};
#[cfg(feature = "window")]
pub use window::{Attendant, Window, WindowError};
