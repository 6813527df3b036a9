//! The terminal as a state machine.

mod address;
mod event;
mod screen;

use std::collections::BTreeMap;

use epure_pen::{Error, Pen};

use crate::codes::{
    Address, BEL, BS, CAN, CR, DEL, ENQ, ESC, ETB, ETX, FF, FS, GS, HT, LF, LINE_STYLES, RS, SUB,
    TOP_RIGHT, US, VT,
};
use address::Registers;
pub use event::{Crosshair, Event, Status};
use screen::Screen;

/// The most pages that a [`Reader`] draws.
pub const MAX_PAGES: usize = 10_000;

/// Width and height of a character cell for `ESC 8`, `9`, `:` and `;`.
const CELLS: [Address; 4] = [[56, 88], [51, 82], [34, 53], [31, 48]];
/// Where text goes on once it has run off the bottom.
const SECOND_MARGIN: u16 = 2048;
/// Lines of text lie below this.
const TEXT_TOP: u16 = 3080;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Mode {
    #[default]
    Alpha,
    /// The next address is a dark move unless `lit`.
    Graph {
        lit: bool,
    },
    Point,
    /// An intensity comes before each address.
    SpecialPoint {
        intensity: Option<u8>,
    },
    Incremental {
        lit: bool,
    },
}

/// How far into an escape sequence the stream is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Escape {
    #[default]
    None,
    Begun,
    /// `ESC [`, with the digits so far.
    Ansi(u16),
    /// `ESC ]`, up to a control character.
    Title,
}

/// A Tektronix 4014 that draws on a [`Pen`].
///
/// It has the graph, alpha, point, special point and incremental modes, the four character sizes,
/// the line styles, and page erase. The screen is scaled to fill the pen's page. The pen must take
/// text and line styles, and further pages if the stream has them; the adapter of `epure-render`
/// supplies the first two. However the stream is cut into chunks, the pen gets the same calls.
#[derive(Clone, Debug)]
pub struct Reader {
    mode: Mode,
    escape: Escape,
    registers: Registers,
    beam: Address,
    cell: Address,
    margin: u16,
    /// While set, text is not shown: it is the host's echo of a reply.
    bypass: bool,
    screen: Screen,
    events: Vec<Event>,
    skipped: BTreeMap<String, usize>,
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
            mode: Mode::Alpha,
            escape: Escape::None,
            registers: Registers::default(),
            beam: [0, TEXT_TOP - CELLS[0][1]],
            cell: CELLS[0],
            margin: 0,
            bypass: false,
            screen: Screen::default(),
            events: Vec::new(),
            skipped: BTreeMap::new(),
        }
    }

    /// Takes the next bytes of the stream, and returns what the host asked for in them.
    ///
    /// The last line or text is held back, since it may go on; see [`flush`](Self::flush).
    ///
    /// # Errors
    ///
    /// Those of the pen, and [`Error::Limit`] after [`MAX_PAGES`]. No byte is an error in itself.
    pub fn feed(&mut self, bytes: &[u8], pen: &mut dyn Pen) -> Result<Vec<Event>, Error> {
        for byte in bytes {
            // The eighth bit is parity.
            self.step(byte & 0x7f, pen)?;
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
        self.screen.flush(pen)
    }

    /// The escape sequences that were not understood, each with the number of times it came.
    pub fn skipped(&self) -> impl Iterator<Item = (&str, usize)> {
        self.skipped
            .iter()
            .map(|(name, &count)| (name.as_str(), count))
    }

    fn skip(&mut self, name: String) {
        *self.skipped.entry(name).or_default() += 1;
    }

    fn step(&mut self, byte: u8, pen: &mut dyn Pen) -> Result<(), Error> {
        match (std::mem::take(&mut self.escape), byte) {
            (_, ESC) | (Escape::Begun, 0 | LF | CR | DEL) => self.escape = Escape::Begun,
            (Escape::Begun, _) => self.escaped(byte, pen)?,
            (Escape::Title, BEL) => {}
            (_, ..b' ') => self.control(byte, pen)?,
            (Escape::Title, _) => self.escape = Escape::Title,
            (Escape::Ansi(number), b'0'..=b'9') => {
                self.escape = Escape::Ansi(
                    number
                        .saturating_mul(10)
                        .saturating_add((byte - b'0').into()),
                );
            }
            (Escape::Ansi(number), ..b'@') => self.escape = Escape::Ansi(number),
            // xterm's switch to and from its Tektronix window.
            (Escape::Ansi(38), b'h' | b'l') => {}
            (Escape::Ansi(_), _) => self.skip(format!("ESC [ {}", byte.escape_ascii())),
            (Escape::None, _) => self.data(byte, pen)?,
        }
        Ok(())
    }

    fn enter(&mut self, mode: Mode, pen: &mut dyn Pen) -> Result<(), Error> {
        self.mode = mode;
        self.registers.restart();
        self.screen.flush(pen)
    }

    fn control(&mut self, byte: u8, pen: &mut dyn Pen) -> Result<(), Error> {
        if matches!(byte, BEL..=VT | CR | FS..=US) {
            self.bypass = false;
        }
        let [x, y] = self.beam;
        let [width, height] = self.cell;
        match (byte, self.mode) {
            (GS, _) => self.enter(Mode::Graph { lit: false }, pen)?,
            (FS, _) => self.enter(Mode::Point, pen)?,
            (RS, _) => self.enter(Mode::Incremental { lit: false }, pen)?,
            (US, _) => self.enter(Mode::Alpha, pen)?,
            (CR, _) => {
                self.enter(Mode::Alpha, pen)?;
                self.beam[0] = self.margin;
            }
            (BEL, Mode::Graph { lit: false }) => self.mode = Mode::Graph { lit: true },
            (BEL, _) => self.events.push(Event::Bell),
            (BS, Mode::Alpha) => self.beam[0] = x.saturating_sub(width),
            (HT, Mode::Alpha) => self.advance(),
            (LF, Mode::Alpha) => self.line_feed(),
            (VT, Mode::Alpha) => self.beam[1] = (y + height).min(TOP_RIGHT[1]),
            _ => {}
        }
        Ok(())
    }

    fn escaped(&mut self, byte: u8, pen: &mut dyn Pen) -> Result<(), Error> {
        match byte {
            FF => {
                self.enter(Mode::Alpha, pen)?;
                self.screen.erase(pen)?;
                (self.beam, self.margin, self.bypass) = ([0, TEXT_TOP - self.cell[1]], 0, false);
                self.events.push(Event::Erase);
            }
            ENQ => {
                let (alpha, second_margin) = (self.mode == Mode::Alpha, self.margin != 0);
                self.events.push(Event::Status(Status {
                    beam: self.beam,
                    alpha,
                    second_margin,
                }));
                self.bypass = true;
            }
            SUB => {
                self.enter(Mode::Alpha, pen)?;
                self.events.push(Event::Crosshair(Crosshair));
                self.bypass = true;
            }
            ETB => {
                self.screen.flush(pen)?;
                self.events.push(Event::HardCopy);
                self.bypass = false;
            }
            CAN => self.bypass = true,
            FS => self.enter(Mode::SpecialPoint { intensity: None }, pen)?,
            BEL..=VT | GS..=US => self.control(byte, pen)?,
            b'8'..=b';' => self.cell = CELLS[usize::from(byte - b'8')],
            b'`'..=b'w' => {
                self.screen.flush(pen)?;
                // Normal, defocused and write-through come in groups of eight; the spare ones are solid.
                self.screen.dash = LINE_STYLES
                    .get(usize::from(byte & 7))
                    .cloned()
                    .unwrap_or_default();
                self.screen.defocused = matches!(byte, b'h'..=b'o');
            }
            // It stands for DEL on links that drop that.
            b'?' => self.data(DEL, pen)?,
            b'[' => self.escape = Escape::Ansi(0),
            b']' => self.escape = Escape::Title,
            ETX => {}
            _ => self.skip(format!("ESC {}", byte.escape_ascii())),
        }
        Ok(())
    }

    fn data(&mut self, byte: u8, pen: &mut dyn Pen) -> Result<(), Error> {
        match self.mode {
            Mode::Alpha if self.bypass || byte == DEL => {}
            Mode::Alpha => {
                self.screen.letter(byte.into(), self.beam, self.cell, pen)?;
                self.advance();
            }
            Mode::Incremental { lit } => self.increment(byte, lit, pen)?,
            Mode::SpecialPoint { intensity: None } => {
                self.mode = Mode::SpecialPoint {
                    intensity: Some(byte),
                }
            }
            _ => {
                if let Some(address) = self.registers.push(byte) {
                    self.go(address, pen)?;
                }
            }
        }
        Ok(())
    }

    fn go(&mut self, to: Address, pen: &mut dyn Pen) -> Result<(), Error> {
        let from = std::mem::replace(&mut self.beam, to);
        match self.mode {
            Mode::Graph { lit: true } => self.screen.vector(from, to, pen),
            Mode::Graph { lit: false } => {
                self.mode = Mode::Graph { lit: true };
                Ok(())
            }
            Mode::SpecialPoint {
                intensity: Some(code),
            } => {
                self.mode = Mode::SpecialPoint { intensity: None };
                // There are 56 steps, and the last eight codes repeat the brightest of them.
                let step = if code & 0x3f < 56 {
                    code & 0x3f
                } else {
                    (code & 0x3f) - 8
                };
                let focus = std::mem::replace(&mut self.screen.defocused, code < 0x40);
                self.screen.dot(to, f64::from(step + 1) / 56.0, pen)?;
                self.screen.defocused = focus;
                Ok(())
            }
            _ => self.screen.dot(to, 1.0, pen),
        }
    }

    fn increment(&mut self, byte: u8, lit: bool, pen: &mut dyn Pen) -> Result<(), Error> {
        match byte {
            b' ' | b'P' => self.mode = Mode::Incremental { lit: byte == b'P' },
            b'A'..=b'J' => {
                // The four low bits are east, west, north and south.
                let bit = |place: u8| i16::from(byte >> place & 1);
                let from = self.beam;
                self.beam = [
                    from[0].saturating_add_signed(bit(0) - bit(1)).min(4095),
                    from[1].saturating_add_signed(bit(2) - bit(3)).min(4095),
                ];
                if lit {
                    self.screen.vector(from, self.beam, pen)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn advance(&mut self) {
        self.beam[0] += self.cell[0];
        if self.beam[0] > TOP_RIGHT[0] {
            self.beam[0] = self.margin;
            self.line_feed();
        }
    }

    /// A tube cannot scroll: below the last line, text starts again at the top of the other half.
    fn line_feed(&mut self) {
        if let Some(y) = self.beam[1].checked_sub(self.cell[1]) {
            self.beam[1] = y;
        } else {
            self.margin = SECOND_MARGIN - self.margin;
            self.beam = [
                self.beam[0] % SECOND_MARGIN + self.margin,
                TEXT_TOP - self.cell[1],
            ];
        }
    }
}
