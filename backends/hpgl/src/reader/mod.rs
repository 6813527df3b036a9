//! The plotter as a state machine: escapes are taken out, instructions cut, and each is obeyed.

mod charset;
mod escape;
mod event;
mod fault;
mod fill;
mod frame;
mod interface;
mod label;
mod lettering;
mod lexer;
mod names;
mod pager;
mod pcl;
mod plotter;
mod polygon;
mod shapes;
mod style;
mod survey;

use epure_pen::kurbo::Point;
use epure_pen::{Color, Error, Pen};

use crate::{Handling, Profile};
use escape::{Escapes, Passed};
pub use event::{Answer, Event};
use lexer::Lexer;
use plotter::Plotter;

/// The most pages that a [`Reader`] draws.
pub const MAX_PAGES: usize = 10_000;

/// The most hatch lines that a [`Reader`] asks for on one page.
pub const MAX_HATCH_LINES: usize = 1_000_000;

/// The most points that a [`Reader`] draws on one page, counting the chords of arcs and each use of
/// a polygon.
pub const MAX_POINTS: usize = 5_000_000;

/// The most points in one polygon.
pub const MAX_POLYGON_POINTS: usize = 1_000_000;

/// Millimetres to a plotter unit, as the language defines it.
const STANDARD_UNIT: f64 = 0.025;

/// A plotter that draws on a [`Pen`].
///
/// It obeys the 7475A's instructions, polygon mode, and most of HP-GL/2, also within PCL. It draws
/// at true size, with the lower left corner of the plotter's reach at the origin of the page, and
/// does not clip to any paper. It uses the whole of the pen trait, so wrap the pen in the adapter
/// of `epure-render`. However the stream is cut into chunks, the pen gets the same calls.
#[derive(Clone, Debug)]
pub struct Reader {
    escapes: Escapes,
    lexer: Lexer,
    plotter: Plotter,
}

impl Default for Reader {
    fn default() -> Self {
        Self::new()
    }
}

impl Reader {
    /// A reader for files of unknown origin: a 7475A with A4 paper, but with the standard
    /// 40 units to the millimetre.
    pub fn new() -> Self {
        Self::of(Plotter::new(Profile::default(), STANDARD_UNIT))
    }

    /// A reader with the unit, origin, scaling points, pens and answers of one plotter.
    pub fn emulating(profile: Profile) -> Self {
        let unit = profile.unit();
        Self::of(Plotter::new(profile, unit))
    }

    /// Draws with these pens only, whatever colours the plot asks for. If it names more pens, they
    /// are used in turn. An empty list changes nothing.
    #[must_use]
    pub fn with_pens(mut self, pens: &[Color]) -> Self {
        self.plotter.pens.load(pens);
        self
    }

    /// Takes the plot to be scaled as by `SC` with these parameters, wherever it sets no scaling of
    /// its own. See [`lost_scaling`](Self::lost_scaling).
    #[must_use]
    pub fn with_scaling(mut self, ranges: [f64; 4]) -> Self {
        self.plotter.frame.assume_scale(ranges);
        self
    }

    fn of(plotter: Plotter) -> Self {
        Self {
            escapes: Escapes::default(),
            lexer: Lexer::default(),
            plotter,
        }
    }

    /// Takes the next bytes of the stream, and returns what the host asked for in them.
    ///
    /// The last line is held back, since it may go on; see [`flush`](Self::flush).
    ///
    /// # Errors
    ///
    /// Those of the pen, and [`Error::Limit`] past [`MAX_PAGES`], [`MAX_POINTS`],
    /// [`MAX_POLYGON_POINTS`] or [`MAX_HATCH_LINES`]. No byte is an error in itself.
    pub fn feed(&mut self, bytes: &[u8], pen: &mut dyn Pen) -> Result<Vec<Event>, Error> {
        for &byte in bytes {
            // Most of any plot is digits, which nothing else has to see.
            let is_plain_digit =
                byte.is_ascii_digit() && self.escapes.is_idle() && self.plotter.interface.is_idle();
            if !(is_plain_digit && self.lexer.push_digit(byte)) {
                self.push(byte, pen)?;
            }
        }
        Ok(std::mem::take(&mut self.plotter.interface.events))
    }

    fn push(&mut self, raw: u8, pen: &mut dyn Pen) -> Result<(), Error> {
        let byte = match self.escapes.is_in_pcl() {
            true => raw,
            false => self.lexer.strip(raw),
        };
        match self.escapes.push(byte) {
            Passed::Nothing => {}
            Passed::Plain if self.plotter.interface.intercept(byte) => {}
            Passed::Plain => {
                self.lexer.push(raw);
                self.obey(pen)?;
            }
            Passed::Held(bytes) => {
                for byte in bytes {
                    self.push(byte, pen)?;
                }
            }
            Passed::DeviceControl(control) => {
                self.plotter.interface.control(&control);
                if control.letter == b'K' {
                    self.lexer.abandon();
                }
                if control.is_broken {
                    self.push(raw, pen)?;
                }
            }
            Passed::Enter(picture_frame) => {
                self.finish(pen)?;
                self.plotter.enter_from_pcl(picture_frame);
            }
            Passed::Eject => {
                self.finish(pen)?;
                self.plotter.pager.eject(pen)?;
            }
            Passed::Skipped(name) => self.plotter.skip(name),
        }
        Ok(())
    }

    fn obey(&mut self, pen: &mut dyn Pen) -> Result<(), Error> {
        while let Some(token) = self.lexer.pop() {
            self.plotter.obey(token, pen)?;
        }
        Ok(())
    }

    /// Draws the line that is held back. An emulator calls it whenever the host falls silent.
    ///
    /// # Errors
    ///
    /// As for [`feed`](Self::feed).
    pub fn flush(&mut self, pen: &mut dyn Pen) -> Result<(), Error> {
        self.lexer.settle();
        self.obey(pen)?;
        self.plotter.end_line(pen)
    }

    /// Ends the stream: obeys a last instruction that has no terminator, draws what is held back
    /// and lifts the window. It does not finish the pen.
    ///
    /// # Errors
    ///
    /// As for [`feed`](Self::feed).
    pub fn finish(&mut self, pen: &mut dyn Pen) -> Result<(), Error> {
        self.lexer.end();
        self.flush(pen)?;
        self.plotter.pager.unclip(pen)
    }

    /// Whether the current plot has left any mark, even one that is still held back.
    pub fn is_marked(&self) -> bool {
        self.plotter.is_marked()
    }

    /// How many pages of the current plot were marked and then put out: by `PG`, `AF`, `AH`, `FR`
    /// or `NR`, or by PCL.
    pub fn pages_ended(&self) -> usize {
        self.plotter.pager.pages_ended()
    }

    /// Begins another plot, to be drawn on a fresh pen.
    ///
    /// The pages, marks and polygon of the last one are forgotten, with all that was reported of
    /// it, and the limits count anew. The plotter keeps its scaling, pen, position, lettering and
    /// handshakes, and any instruction that is half read. So one reader serves any number of plots
    /// in bounded memory, also after an [`Error::Limit`].
    pub fn next_plot(&mut self) {
        self.plotter.next_plot();
    }

    /// Enters the point of the page that the operator picked after [`Event::Digitize`].
    pub fn digitize(&mut self, point: Point) {
        self.plotter.picked = self.plotter.frame.to_page().inverse() * point;
        self.plotter.flags.point_picked = true;
    }

    /// The angle, in radians anticlockwise, by which `RO` had turned the plot on the paper when the
    /// first mark was made. Turned back by that, it stands as its author saw it.
    pub fn rotation(&self) -> f64 {
        f64::from(self.plotter.first_turns.unwrap_or(0)) * std::f64::consts::FRAC_PI_2
    }

    /// The speeds and forces that the plot asked for.
    pub fn handling(&self) -> &Handling {
        &self.plotter.handling
    }

    /// If the plot seems to have lost its `SC`, the parameters of one that makes it readable: the
    /// least and greatest x, then y. Read it again [`with_scaling`](Self::with_scaling).
    ///
    /// The sign is that it huddles near the origin, with many of its labels on top of one another.
    pub fn lost_scaling(&self) -> Option<[f64; 4]> {
        self.plotter.survey.lost_scaling()
    }

    /// The instructions that were not understood, each with the number of times it came. Damaged
    /// ones are named with their fault, as in `PD with too few numbers`.
    pub fn skipped(&self) -> impl Iterator<Item = (&str, usize)> {
        self.plotter
            .skipped
            .iter()
            .map(|(name, &count)| (name.as_str(), count))
    }
}
