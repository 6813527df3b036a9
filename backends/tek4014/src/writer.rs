//! The back end: strokes to vector addresses.

use std::io::Write;

use epure_pen::backend::Nesting;
use epure_pen::kurbo::{PathEl, Point, Size};
use epure_pen::{Color, Device, Error, Feature, Pen, Stroke};

use crate::codes::{Address, BEAM, ESC, ETX, FF, GS, LINE_STYLES, TOP_RIGHT, UNIT, US};

const ENTER_XTERM: &[u8] = b"\x1b[?38h";
/// xterm shows a little less of the screen than the tube does.
const XTERM_TOP: u16 = 3071;
/// Where the cursor is left: the first line of text.
const HOME: Address = [0, 2992];

/// A kind of terminal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Model {
    /// A 4014 with enhanced graphics: 12-bit addresses and line styles.
    #[default]
    Tek4014,
    /// A 4010 or 4012: 10-bit addresses and solid lines.
    Tek4010,
}

/// How a [`TekPen`] writes. The default is a 4014, with addresses shortened where that is safe.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    model: Model,
    full_addresses: bool,
    xterm: bool,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Changes the terminal.
    #[must_use]
    pub fn with_model(self, model: Model) -> Self {
        Self { model, ..self }
    }

    /// Sends every byte of every address, which gives a real tube time to draw at high baud rates.
    #[must_use]
    pub fn with_full_addresses(self, full_addresses: bool) -> Self {
        Self {
            full_addresses,
            ..self
        }
    }

    /// Switches an xterm to its Tektronix window first and back at the end, and keeps to the part
    /// of the screen that it shows.
    #[must_use]
    pub fn with_xterm(self, xterm: bool) -> Self {
        Self { xterm, ..self }
    }

    /// 12-bit addresses to one of the model's own.
    fn step(self) -> u16 {
        if self.model == Model::Tek4010 { 4 } else { 1 }
    }

    fn top_right(self) -> Address {
        let [right, top] = TOP_RIGHT;
        [right, if self.xterm { XTERM_TOP } else { top }].map(|limit| limit - limit % self.step())
    }
}

/// A pen that writes a Tektronix vector stream.
///
/// Each page begins by erasing the screen. A real tube takes a second over that, and the pause is
/// up to whoever sends the bytes. The stream ends in text mode with solid lines.
///
/// It draws straight lines within its page; the adapter of `epure-render` does the rest.
#[derive(Debug)]
pub struct TekPen<W> {
    out: W,
    options: Options,
    device: Device,
    nesting: Nesting,
    /// Bytes not yet written.
    pending: Vec<u8>,
    /// Where the beam is, while in graph mode.
    beam: Option<Address>,
    /// The index of the line style in force, once one has been set.
    style: Option<usize>,
}

impl<W: Write> TekPen<W> {
    /// A pen that writes to `out`.
    pub fn new(out: W, options: Options) -> Self {
        let [width, height] = options.top_right().map(|limit| f64::from(limit) * UNIT);
        let features: &[Feature] = match options.model {
            Model::Tek4014 => &[Feature::Pages, Feature::LineStyles],
            Model::Tek4010 => &[Feature::Pages],
        };
        let device = Device::new(Size::new(width, height), UNIT * f64::from(options.step()))
            .with_inks(&[Color::BLACK])
            .with_nib(BEAM)
            .with_features(features);
        let switch = if options.xterm { ENTER_XTERM } else { &[] };
        Self {
            out,
            options,
            device,
            nesting: Nesting::default(),
            pending: [switch, &[ESC, FF]].concat(),
            beam: None,
            style: None,
        }
    }

    /// Gives back the output.
    pub fn into_inner(self) -> W {
        self.out
    }

    /// Positions are rounded, not steps, so errors do not add up.
    fn address(&self, point: Point) -> Result<Address, Error> {
        let step = f64::from(self.options.step());
        let [x, y] = [point.x, point.y].map(|length| (length / (UNIT * step)).round() * step);
        let [right, top] = self.options.top_right().map(f64::from);
        if (0.0..=right).contains(&x) && (0.0..=top).contains(&y) {
            return Ok([x as u16, y as u16]);
        }
        Err(Error::invalid(format!(
            "{point:.1} is off the screen; the adapter of epure-render clips to the page"
        )))
    }

    fn set_style(&mut self, style: usize) {
        if self.options.model == Model::Tek4014 && self.style.replace(style) != Some(style) {
            self.pending.extend([ESC, b'`' + style as u8]);
        }
    }

    /// Draws a line without repeated points; one point is a dot.
    fn draw(&mut self, line: &[Address], style: usize) {
        if self.beam != Some(line[0]) || self.style.is_some_and(|old| old != style) {
            self.move_to(line[0]);
        }
        self.set_style(style);
        for &address in &line[usize::from(line.len() > 1)..] {
            self.send(address);
        }
    }

    fn move_to(&mut self, address: Address) {
        self.pending.push(GS);
        self.beam = None;
        self.send(address);
    }

    /// Sends an address, leaving out the bytes that the terminal is sure to remember.
    fn send(&mut self, address: Address) {
        let new @ [high_y, extra, low_y, high_x, low_x] = bytes(address);
        let old = self
            .beam
            .replace(address)
            .filter(|_| !self.options.full_addresses)
            .map(bytes);
        let changed = |index: usize| old.is_none_or(|old| old[index] != new[index]);
        // Without the extra byte some terminals keep its bits and others clear them, so it is left
        // out only where both come to the same.
        let with_extra = self.options.model == Model::Tek4014 && (changed(1) || extra != 0x60);
        let parts = [
            (high_y, changed(0)),
            (extra, with_extra),
            (low_y, with_extra || changed(2) || changed(3)),
            (high_x, changed(3)),
            (low_x, true),
        ];
        self.pending
            .extend(parts.iter().filter(|part| part.1).map(|part| part.0));
    }

    fn write_pending(&mut self) -> Result<(), Error> {
        let written = self.out.write_all(&self.pending);
        self.pending.clear();
        Ok(written?)
    }
}

/// High y, extra, low y, high x and low x.
fn bytes([x, y]: Address) -> [u8; 5] {
    [
        0x20 | y >> 7,
        0x60 | (y & 3) << 2 | x & 3,
        0x60 | y >> 2 & 0x1f,
        0x20 | x >> 7,
        0x40 | x >> 2 & 0x1f,
    ]
    .map(|byte| byte as u8)
}

impl<W: Write> Pen for TekPen<W> {
    fn device(&self) -> &Device {
        &self.device
    }

    fn stroke(&mut self, path: &[PathEl], style: &Stroke) -> Result<(), Error> {
        self.nesting.check_drawing()?;
        self.device.check_stroke(path, style)?;
        let style = LINE_STYLES.iter().position(|dash| dash == style.dash());
        let style = style.ok_or(Error::Unsupported(Feature::Dashes))?;
        let mut line = Vec::new();
        for subpath in path.chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
            line.clear();
            for element in subpath {
                line.push(match element.end_point() {
                    Some(point) => self.address(point)?,
                    None => line[0],
                });
            }
            if line.len() > 1 {
                line.dedup();
                self.draw(&line, style);
            }
        }
        self.write_pending()
    }

    fn new_page(&mut self) -> Result<(), Error> {
        self.nesting.check_page_end()?;
        // Some readers stay in graph mode across an erase, and terminals differ on the line style.
        self.pending.extend([US, ESC, FF]);
        (self.beam, self.style) = (None, None);
        self.write_pending()
    }

    fn finish(&mut self) -> Result<(), Error> {
        self.nesting.finish()?;
        self.move_to(HOME);
        self.set_style(0);
        self.pending.push(US);
        if self.options.xterm {
            self.pending.extend([ESC, ETX]);
        }
        self.write_pending()?;
        Ok(self.out.flush()?)
    }
}
