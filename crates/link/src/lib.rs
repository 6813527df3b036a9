//! Serial ports for pen plotters and terminals, with their handshakes and pacing.
//!
//! A [`Message`] is bytes, with the places at which they may be cut. A [`Sender`] passes it over a
//! [`Line`], which is a [`Port`] or a transport of your own, no faster than the device can take it.
//! On Unix, a `Pty` runs a program for a terminal.
//!
//! ```
//! use std::ops::ControlFlow;
//! use std::time::Duration;
//!
//! use epure_link::{Handshake, Line, Message, Sender};
//!
//! /// A plotter that always has 255 bytes free. For a real one: `Port::open("/dev/ttyUSB0", 9600)?`.
//! #[derive(Default)]
//! struct Plotter {
//!     got: Vec<u8>,
//!     reply: Vec<u8>,
//! }
//!
//! impl Line for Plotter {
//!     fn baud(&self) -> u32 {
//!         9600
//!     }
//!
//!     fn read_within(&mut self, buffer: &mut [u8], _: Duration) -> std::io::Result<usize> {
//!         let reply = std::mem::take(&mut self.reply);
//!         buffer[..reply.len()].copy_from_slice(&reply);
//!         Ok(reply.len())
//!     }
//!
//!     fn write_within(&mut self, bytes: &[u8], _: Duration) -> std::io::Result<usize> {
//!         match bytes {
//!             b"\x1b.B" => self.reply.extend(b"255\r"),
//!             _ => self.got.extend(bytes),
//!         }
//!         Ok(bytes.len())
//!     }
//! }
//!
//! let mut message = Message::new().with_abort(*b"\x1b.K;PU;SP0;");
//! for instruction in ["IN;", "SP1;", "PD900,900;", "PU;", "SP0;"] {
//!     message.push(instruction.as_bytes());
//! }
//! let mut plotter = Plotter::default();
//! Sender::new(Handshake::Poll).send(&message, &mut plotter, |_| ControlFlow::Continue(()))?;
//! assert_eq!(plotter.got, b"IN;SP1;PD900,900;PU;SP0;");
//! # Ok::<(), epure_link::Error>(())
//! ```

mod error;
mod handshake;
mod line;
mod message;
mod poll;
mod port;
#[cfg(unix)]
mod pty;
mod sender;

pub use error::Error;
pub use handshake::Handshake;
pub use line::Line;
pub use message::Message;
pub use port::Port;
#[cfg(unix)]
pub use pty::Pty;
pub use sender::{Progress, Sender};
