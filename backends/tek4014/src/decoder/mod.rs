//! The terminal as a state machine.

mod address;
mod event;

use std::collections::BTreeMap;

use epure_pen::kurbo::{Point, Rect};

use crate::codes::{
    Address, BEL, BS, CAN, CELLS, CR, DEL, ENQ, ESC, ETB, ETX, FF, FS, GS, HT, LF, LINE_STYLES, RS,
    SUB, TOP_RIGHT, UNIT, US, VT,
};
use crate::mark::{BRIGHTEST, Beam, Mark, Shape};
use crate::painter::point;
use address::Registers;
pub use event::{Crosshair, Event, Status};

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

/// What a byte has the terminal do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// Write on the screen.
    Draw(Mark),
    /// Anything else.
    Ask(Event),
}

/// What a byte means only to a [`Reader`](crate::Reader).
#[derive(Clone, Copy, Debug)]
pub(crate) enum Signal {
    /// The mode or the beam is set, so no line or word goes on.
    Break,
    /// An xterm is to switch to its Tektronix window, or back.
    ToTube,
    ToText,
}

/// A Tektronix 4014 for a live screen: each byte acts at once, and a stream may go on for ever.
///
/// Like the real terminal it has one screen, so it passes over xterm's switches and shows all text.
/// Positions are in millimetres from the bottom left of [`SCREEN`](crate::SCREEN).
///
/// ```
/// use epure_tek4014::{Action, Decoder};
///
/// let mut terminal = Decoder::new();
/// let actions = Vec::from_iter(b"\x1bpA\x1b\x1a".iter().filter_map(|&byte| terminal.push(byte)));
/// assert!(matches!(actions[0], Action::Draw(mark) if !mark.is_stored()));
///
/// terminal.move_crosshair((20.0, 40.0).into());
/// assert_eq!(terminal.press(b'k'), b"k#$&(\r");
/// ```
#[derive(Clone, Debug)]
pub struct Decoder {
    mode: Mode,
    escape: Escape,
    registers: Registers,
    beam: Address,
    /// Indices of `CELLS` and `LINE_STYLES`.
    size: u8,
    style: u8,
    focus: Beam,
    margin: u16,
    /// While set, text is not shown: it is the host's echo of a reply.
    bypass: bool,
    crosshair: Address,
    shows_crosshair: bool,
    signal: Option<Signal>,
    skipped: BTreeMap<String, usize>,
}

impl Default for Decoder {
    fn default() -> Self {
        Self::new()
    }
}

impl Decoder {
    /// A terminal that has just been switched on, with its crosshair set to the middle.
    pub fn new() -> Self {
        Self {
            mode: Mode::Alpha,
            escape: Escape::None,
            registers: Registers::default(),
            beam: [0, TEXT_TOP - CELLS[0][1]],
            size: 0,
            style: 0,
            focus: Beam::Focused,
            margin: 0,
            bypass: false,
            crosshair: TOP_RIGHT.map(|limit| limit.div_ceil(2)),
            shows_crosshair: false,
            signal: None,
            skipped: BTreeMap::new(),
        }
    }

    /// Takes the next byte from the host.
    pub fn push(&mut self, byte: u8) -> Option<Action> {
        // The eighth bit is parity.
        let byte = byte & 0x7f;
        match (std::mem::take(&mut self.escape), byte) {
            (_, ESC) | (Escape::Begun, 0 | LF | CR | DEL) => self.escape = Escape::Begun,
            (Escape::Begun, _) => return self.escaped(byte),
            (Escape::Title, BEL) => {}
            (_, ..b' ') => return self.control(byte),
            (Escape::Title, _) => self.escape = Escape::Title,
            (Escape::Ansi(number), b'0'..=b'9') => {
                let digit = (byte - b'0').into();
                self.escape = Escape::Ansi(number.saturating_mul(10).saturating_add(digit));
            }
            (Escape::Ansi(number), ..b'@') => self.escape = Escape::Ansi(number),
            (Escape::Ansi(38), b'h') => self.signal = Some(Signal::ToTube),
            (Escape::Ansi(38), b'l') => self.signal = Some(Signal::ToText),
            (Escape::Ansi(_), _) => self.skip(format!("ESC [ {}", byte.escape_ascii())),
            (Escape::None, _) => return self.data(byte).map(Action::Draw),
        }
        None
    }

    /// The bytes to send for a key: the key itself, and the position if that ends graphic input.
    pub fn press(&mut self, key: u8) -> Vec<u8> {
        match std::mem::take(&mut self.shows_crosshair) {
            true => event::report(Some(key), self.crosshair),
            false => vec![key],
        }
    }

    /// Acts as the PAGE key does: alpha mode, with the cursor at home. The caller erases.
    pub fn page(&mut self) {
        self.enter(Mode::Alpha);
        (self.beam, self.margin) = ([0, TEXT_TOP - self.cell()[1]], 0);
        (self.bypass, self.shows_crosshair) = (false, false);
    }

    /// Acts as the RESET key does: also the largest characters, and solid lines that are stored.
    pub fn reset(&mut self) {
        *self = Self {
            crosshair: self.crosshair,
            skipped: std::mem::take(&mut self.skipped),
            ..Self::new()
        };
    }

    /// The cell of the next character, while the terminal shows its cursor there.
    pub fn cursor(&self) -> Option<Rect> {
        let size = point(self.cell()).to_vec2().to_size();
        let cell = Rect::from_origin_size(point(self.beam), size).scale_from_origin(UNIT);
        (self.mode == Mode::Alpha && !self.shows_crosshair).then_some(cell)
    }

    /// Where the crosshair is, while the host waits for graphic input.
    pub fn crosshair(&self) -> Option<Point> {
        let place = (point(self.crosshair).to_vec2() * UNIT).to_point();
        self.shows_crosshair.then_some(place)
    }

    /// Turns the thumbwheels, whether or not the crosshair shows. It stops at the screen's edge.
    pub fn move_crosshair(&mut self, to: Point) {
        self.crosshair = event::nearest_address((to.to_vec2() / UNIT).to_point());
    }

    /// The escape sequences that were not understood, each with the number of times it came.
    pub fn skipped(&self) -> impl Iterator<Item = (&str, usize)> {
        self.skipped
            .iter()
            .map(|(name, &count)| (name.as_str(), count))
    }

    pub(crate) fn take_signal(&mut self) -> Option<Signal> {
        self.signal.take()
    }

    pub(crate) fn lower_crosshair(&mut self) {
        self.shows_crosshair = false;
    }

    fn cell(&self) -> Address {
        CELLS[usize::from(self.size)]
    }

    fn skip(&mut self, name: String) {
        *self.skipped.entry(name).or_default() += 1;
    }

    fn enter(&mut self, mode: Mode) {
        (self.mode, self.signal) = (mode, Some(Signal::Break));
        self.registers.restart();
    }

    fn control(&mut self, byte: u8) -> Option<Action> {
        if matches!(byte, BEL..=VT | CR | FS..=US) {
            self.bypass = false;
        }
        let [x, y] = self.beam;
        let [width, height] = self.cell();
        match (byte, self.mode) {
            (GS, _) => self.enter(Mode::Graph { lit: false }),
            (FS, _) => self.enter(Mode::Point),
            (RS, _) => self.enter(Mode::Incremental { lit: false }),
            (US, _) => self.enter(Mode::Alpha),
            (CR, _) => {
                self.enter(Mode::Alpha);
                self.beam[0] = self.margin;
            }
            (BEL, Mode::Graph { lit: false }) => self.mode = Mode::Graph { lit: true },
            (BEL, _) => return Some(Action::Ask(Event::Bell)),
            (BS, Mode::Alpha) => self.beam[0] = x.saturating_sub(width),
            (HT, Mode::Alpha) => self.advance(),
            (LF, Mode::Alpha) => self.line_feed(),
            (VT, Mode::Alpha) => self.beam[1] = (y + height).min(TOP_RIGHT[1]),
            _ => {}
        }
        None
    }

    fn escaped(&mut self, byte: u8) -> Option<Action> {
        match byte {
            FF | ENQ | SUB | ETB => return Some(Action::Ask(self.request(byte))),
            CAN => self.bypass = true,
            FS => self.enter(Mode::SpecialPoint { intensity: None }),
            BEL..=VT | GS..=US => return self.control(byte),
            b'8'..=b';' => self.size = byte - b'8',
            b'`'..=b'w' => {
                // Each beam has a group of eight styles; the spare ones are solid.
                let is_spare = usize::from(byte & 7) >= LINE_STYLES.len();
                self.style = if is_spare { 0 } else { byte & 7 };
                self.focus = match byte {
                    ..b'h' => Beam::Focused,
                    b'h'..b'p' => Beam::Defocused,
                    _ => Beam::WriteThrough,
                };
                self.signal = Some(Signal::Break);
            }
            // It stands for DEL on links that drop that.
            b'?' => return self.data(DEL).map(Action::Draw),
            b'[' => self.escape = Escape::Ansi(0),
            b']' => self.escape = Escape::Title,
            ETX => self.signal = Some(Signal::ToText),
            _ => self.skip(format!("ESC {}", byte.escape_ascii())),
        }
        None
    }

    fn request(&mut self, byte: u8) -> Event {
        self.bypass = matches!(byte, ENQ | SUB);
        match byte {
            FF => {
                self.page();
                Event::Erase
            }
            ENQ if std::mem::take(&mut self.shows_crosshair) => {
                Event::Status(Status::of_crosshair(self.crosshair))
            }
            ENQ => {
                let (is_alpha, at_second_margin) = (self.mode == Mode::Alpha, self.margin != 0);
                Event::Status(Status::of_beam(self.beam, is_alpha, at_second_margin))
            }
            SUB => {
                (self.mode, self.shows_crosshair) = (Mode::Alpha, true);
                Event::Crosshair(Crosshair)
            }
            _ => Event::HardCopy,
        }
    }

    fn mark(&self, at: Address, shape: Shape) -> Mark {
        let beam = self.focus;
        Mark { at, shape, beam }
    }

    fn vector_from(&self, from: Address) -> Mark {
        let (to, style) = (self.beam, self.style);
        self.mark(from, Shape::Vector { to, style })
    }

    fn data(&mut self, code: u8) -> Option<Mark> {
        match self.mode {
            Mode::Alpha if self.bypass || code == DEL => None,
            Mode::Alpha => {
                let (at, size) = (self.beam, self.size);
                self.advance();
                Some(self.mark(at, Shape::Letter { code, size }))
            }
            Mode::Incremental { lit } => self.increment(code, lit),
            Mode::SpecialPoint { intensity: None } => {
                let intensity = Some(code);
                self.mode = Mode::SpecialPoint { intensity };
                None
            }
            _ => self.registers.push(code).and_then(|to| self.go(to)),
        }
    }

    fn go(&mut self, to: Address) -> Option<Mark> {
        let from = std::mem::replace(&mut self.beam, to);
        let dot = |brightness| Shape::Dot { brightness };
        match self.mode {
            Mode::Graph { lit } => {
                self.mode = Mode::Graph { lit: true };
                lit.then(|| self.vector_from(from))
            }
            Mode::SpecialPoint {
                intensity: Some(code),
            } => {
                self.mode = Mode::SpecialPoint { intensity: None };
                // The last eight codes repeat the brightest steps.
                let step = code & 0x3f;
                let shape = dot(if step < BRIGHTEST { step + 1 } else { step - 7 });
                let beam = match self.focus {
                    Beam::WriteThrough => Beam::WriteThrough,
                    _ if code < 0x40 => Beam::Defocused,
                    _ => Beam::Focused,
                };
                Some(Mark {
                    at: to,
                    shape,
                    beam,
                })
            }
            _ => Some(self.mark(to, dot(BRIGHTEST))),
        }
    }

    fn increment(&mut self, byte: u8, lit: bool) -> Option<Mark> {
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
                return lit.then(|| self.vector_from(from));
            }
            _ => {}
        }
        None
    }

    fn advance(&mut self) {
        self.beam[0] += self.cell()[0];
        if self.beam[0] > TOP_RIGHT[0] {
            self.beam[0] = self.margin;
            self.line_feed();
        }
    }

    /// A tube cannot scroll: below the last line, text starts again at the top of the other half.
    fn line_feed(&mut self) {
        if let Some(y) = self.beam[1].checked_sub(self.cell()[1]) {
            self.beam[1] = y;
        } else {
            self.margin = SECOND_MARGIN - self.margin;
            self.beam = [
                self.beam[0] % SECOND_MARGIN + self.margin,
                TEXT_TOP - self.cell()[1],
            ];
        }
    }
}
