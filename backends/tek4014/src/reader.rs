//! Draws what a stream stores on a pen, and leaves out what an xterm shows in its other window.

use epure_pen::{Error, Pen};

use crate::codes::{ESC, FF, FS, GS, RS};
use crate::decoder::{Action, Decoder, Event, Signal};
use crate::mark::Mark;
use crate::painter::Painter;

/// The most pages that a [`Reader`] draws.
pub const MAX_PAGES: usize = 10_000;

/// More characters than this before any graphics are taken to be meant for the tube.
const MOST_HELD: usize = 1 << 20;

/// Which of an xterm's two windows the bytes are for.
#[derive(Clone, Debug)]
enum Window {
    /// Only text has come, which is no part of the plot if a switch to the tube follows.
    Unknown(Vec<Mark>),
    Tube,
    /// The host has switched away, and left the tube in this state.
    Text(Box<Decoder>),
}

/// A Tektronix 4014 that draws on a [`Pen`].
///
/// It has the graph, alpha, point, special point and incremental modes, the four character sizes,
/// the line styles, and page erase. The screen is scaled to fill the pen's page. The pen must take
/// text and line styles, and further pages if the stream has them; the adapter of `epure-render`
/// supplies the first two. However the stream is cut into chunks, the pen gets the same calls.
///
/// Only what the tube stores is drawn. That leaves out write-through, and the text of an xterm's
/// session before `ESC [?38h` and after `ESC ETX` or `ESC [?38l`. A [`Decoder`] gives those too.
#[derive(Clone, Debug)]
pub struct Reader {
    decoder: Decoder,
    window: Window,
    painter: Painter,
    events: Vec<Event>,
    previous: u8,
}

impl Default for Reader {
    fn default() -> Self {
        Self::new()
    }
}

impl Reader {
    /// A terminal that has just been switched on.
    pub fn new() -> Self {
        Self {
            decoder: Decoder::new(),
            window: Window::Unknown(Vec::new()),
            painter: Painter::default(),
            events: Vec::new(),
            previous: 0,
        }
    }

    /// Takes the next bytes of the stream, and returns what the host asked for in them.
    ///
    /// The last line or text is held back, since it may go on, and so is all text before the first
    /// graphics; see [`flush`](Self::flush).
    ///
    /// # Errors
    ///
    /// Those of the pen, and [`Error::Limit`] after [`MAX_PAGES`]. No byte is an error in itself.
    pub fn feed(&mut self, bytes: &[u8], pen: &mut dyn Pen) -> Result<Vec<Event>, Error> {
        for &byte in bytes {
            let is_escaped = std::mem::replace(&mut self.previous, byte) == ESC;
            // With the eighth bit set, these may be parts of a shell's UTF-8.
            let is_graphics = matches!(byte, FS | GS | RS) || (is_escaped && byte == FF);
            if is_graphics && self.turn_to_tube(pen)? && is_escaped {
                self.decoder.push(ESC);
            }
            self.step(byte, pen)?;
        }
        Ok(std::mem::take(&mut self.events))
    }

    /// Draws what is held back. Call it at the end of the stream, or whenever the host falls
    /// silent. It does not finish the pen.
    ///
    /// # Errors
    ///
    /// As for [`feed`](Self::feed).
    pub fn flush(&mut self, pen: &mut dyn Pen) -> Result<(), Error> {
        if let Window::Unknown(held) = &mut self.window {
            held.drain(..)
                .try_for_each(|mark| self.painter.add(mark, pen))?;
        }
        self.painter.flush(pen)
    }

    /// The escape sequences that were not understood, each with the number of times it came.
    pub fn skipped(&self) -> impl Iterator<Item = (&str, usize)> {
        match &self.window {
            Window::Text(tube) => tube.skipped(),
            _ => self.decoder.skipped(),
        }
    }

    /// Tells whether the host had switched away.
    fn turn_to_tube(&mut self, pen: &mut dyn Pen) -> Result<bool, Error> {
        if let Window::Unknown(_) = self.window {
            self.flush(pen)?;
        }
        let Window::Text(tube) = std::mem::replace(&mut self.window, Window::Tube) else {
            return Ok(false);
        };
        self.decoder = *tube;
        Ok(true)
    }

    fn step(&mut self, byte: u8, pen: &mut dyn Pen) -> Result<(), Error> {
        let action = self.decoder.push(byte);
        match (self.decoder.take_signal(), &self.window) {
            (Some(Signal::ToTube), Window::Unknown(_)) => {
                (self.decoder, self.window) = (Decoder::new(), Window::Tube);
            }
            (Some(Signal::ToTube), _) => drop(self.turn_to_tube(pen)?),
            (None, _) | (_, Window::Text(_)) => {}
            (Some(Signal::ToText), _) => {
                self.flush(pen)?;
                self.window = Window::Text(Box::new(self.decoder.clone()));
            }
            (Some(Signal::Break), _) => {
                // No key is seen here, so a host that goes on must have had its answer.
                self.decoder.lower_crosshair();
                self.painter.flush(pen)?;
            }
        }
        match (action, &mut self.window) {
            (None, _) | (_, Window::Text(_)) => {}
            (Some(Action::Draw(mark)), _) if !mark.is_stored() => {}
            (Some(Action::Draw(mark)), Window::Tube) => self.painter.add(mark, pen)?,
            (Some(Action::Draw(mark)), Window::Unknown(held)) => {
                held.push(mark);
                if held.len() == MOST_HELD {
                    self.turn_to_tube(pen)?;
                }
            }
            (Some(Action::Ask(event)), _) => {
                if event != Event::Bell {
                    self.turn_to_tube(pen)?;
                }
                match event {
                    Event::Erase => self.painter.erase(pen)?,
                    Event::HardCopy | Event::Crosshair(_) => self.painter.flush(pen)?,
                    Event::Bell | Event::Status(_) => {}
                }
                self.events.push(event);
            }
        }
        Ok(())
    }
}
