//! The plotter's state, and what each instruction does to it.

use std::collections::BTreeMap;

use epure_pen::kurbo::{BezPath, Point, Rect, Size};
use epure_pen::{Color, Error, FillRule, Pen};

use super::event::{Event, Flags};
use super::fault::Fault;
use super::fill::FillStyle;
use super::frame::Frame;
use super::interface::Interface;
use super::lettering::Lettering;
use super::lexer::Token;
use super::names::Mnemonic;
use super::pager::Pager;
use super::polygon::Polygon;
use super::style::{LineStyle, Pens};
use super::survey::Survey;
use crate::handling::{PerPen, Touch};
use crate::{Handling, Profile};

/// What `DF` puts back.
#[derive(Clone, Debug, Default)]
pub(super) struct Settings {
    pub relative: bool,
    pub line: LineStyle,
    pub fill: FillStyle,
    pub lettering: Lettering,
    /// Whether an arc's tolerance is a distance rather than an angle.
    pub tolerance_is_distance: bool,
    /// Lengths of ticks on either side, as percentages of P2 - P1; 0.5 if absent.
    pub ticks: Option<[f64; 2]>,
    pub symbol: Option<u8>,
    pub speeds: PerPen,
    pub forces: PerPen,
}

#[derive(Clone, Debug)]
pub(super) struct Plotter {
    pub profile: Profile,
    pub frame: Frame,
    pub pens: Pens,
    pub settings: Settings,
    /// Where the pen is, in plotter units, and whether it is down.
    pub at: Point,
    pub down: bool,
    /// Where a carriage return in a label goes back to.
    pub line_start: Point,
    /// The line that is being drawn.
    pub line: BezPath,
    pub polygon: Polygon,
    /// What PCL has set, in millimetres.
    picture_frame: Option<Size>,
    /// Whether the stream has shown itself to be HP-GL/2.
    pub second_edition: bool,
    /// Whether white hides what lies under it.
    pub opaque_white: bool,
    pub pager: Pager,
    /// How the axes were turned when the first mark was made.
    pub first_turns: Option<u8>,
    pub handling: Handling,
    pub survey: Survey,
    pub flags: Flags,
    pub picked: Point,
    pub interface: Interface,
    pub skipped: BTreeMap<String, usize>,
}

impl Plotter {
    pub(super) fn new(profile: Profile, unit: f64) -> Self {
        Self {
            frame: Frame::new(&profile, unit),
            pens: Pens::new(profile.pens()),
            settings: Settings::default(),
            at: Point::ZERO,
            down: false,
            line_start: Point::ZERO,
            line: BezPath::new(),
            polygon: Polygon::default(),
            picture_frame: None,
            second_edition: false,
            opaque_white: false,
            pager: Pager::default(),
            first_turns: None,
            handling: Handling::default(),
            survey: Survey::default(),
            flags: Flags {
                initialised: true,
                ..Flags::default()
            },
            picked: Point::ZERO,
            interface: Interface::new(profile.model()),
            skipped: BTreeMap::new(),
            profile,
        }
    }

    /// Forgets all that was drawn and counted, and keeps every setting.
    pub(super) fn next_plot(&mut self) {
        (self.line, self.polygon, self.pager) = Default::default();
        (self.handling, self.survey) = Default::default();
        self.survey.visit(self.at, false);
        self.first_turns = None;
        self.skipped.clear();
    }

    pub(super) fn is_marked(&self) -> bool {
        let has_ink = self.pens.color().is_some_and(|color| self.shows(color));
        self.pager.is_used() || has_ink && !self.line.elements().is_empty()
    }

    pub(super) fn skip(&mut self, name: &str) {
        *self.skipped.entry(name.to_owned()).or_default() += 1;
    }

    /// HP-GL/2 begins within PCL.
    pub(super) fn enter_from_pcl(&mut self, picture_frame: Option<Size>) {
        self.second_edition = true;
        if std::mem::replace(&mut self.picture_frame, picture_frame) != picture_frame {
            self.frame.load(&self.profile);
            if let Some(size) = picture_frame.map(|size| size / self.frame.unit) {
                self.frame.set_plot_size(size.width, Some(size.height));
            }
        }
    }

    /// Counts an instruction that stops short of the numbers it needs: the sign of a damaged file.
    fn skip_short(&mut self, mnemonic: Mnemonic, parameters: &[f64]) -> Result<(), Error> {
        if !parameters.is_empty() {
            let name = String::from_utf8_lossy(&mnemonic);
            self.skip(&format!("{name} with too few numbers"));
        }
        Ok(())
    }

    pub(super) fn obey(&mut self, token: Token, pen: &mut dyn Pen) -> Result<(), Error> {
        match token {
            Token::Move {
                by,
                pen_up,
                absolute,
            } => {
                self.second_edition = true;
                self.lower(!pen_up, pen)?;
                self.plot(by, !absolute, pen)
            }
            Token::Label {
                mnemonic,
                text,
                terminator,
            } => {
                self.end_line(pen)?;
                self.label(mnemonic, text, terminator, pen)
            }
            Token::Instruction(mnemonic, parameters) => {
                let from = self.at;
                self.execute(mnemonic, &parameters, pen)?;
                self.check(mnemonic, &parameters, from);
                Ok(())
            }
            Token::Damaged(mnemonic, mut parameters) => {
                let name = String::from_utf8_lossy(&mnemonic);
                self.skip(&format!("{name} with a broken number"));
                self.fail(Fault::BadParameter);
                // A line can do without one point. Elsewhere all that follows depends on the
                // number, and the guess is better than none.
                let is_absolute = !self.settings.relative;
                if mnemonic == *b"PA" && self.down || mnemonic == *b"PD" && is_absolute {
                    parameters.clear();
                }
                self.execute(mnemonic, &parameters, pen)
            }
            Token::Skipped(name) => {
                self.skip(&name);
                Ok(())
            }
        }
    }

    /// Instructions that move the pen, and so may continue its line.
    fn execute(
        &mut self,
        mnemonic: Mnemonic,
        parameters: &[f64],
        pen: &mut dyn Pen,
    ) -> Result<(), Error> {
        let relative = mnemonic[1] == b'R' || mnemonic[0] == b'R';
        match (&mnemonic, parameters) {
            (b"PU" | b"PD", _) => self.lower(mnemonic[1] == b'D', pen)?,
            (b"PA" | b"PR", _) => self.settings.relative = relative,
            (b"AA" | b"AR", &[x, y, sweep, ref tolerance @ ..]) => {
                return self.arc(
                    self.position([x, y], relative),
                    sweep,
                    tolerance.first().copied(),
                    pen,
                );
            }
            (b"AT" | b"RT", &[x0, y0, x1, y1, ref tolerance @ ..]) => {
                let [through, to] =
                    [[x0, y0], [x1, y1]].map(|point| self.position(point, relative));
                return self.arc_through(through, to, tolerance.first().copied(), pen);
            }
            (b"BZ" | b"BR", &[x0, y0, x1, y1, x2, y2]) => {
                return self.curve(
                    [[x0, y0], [x1, y1], [x2, y2]].map(|point| self.position(point, relative)),
                    pen,
                );
            }
            (b"AA" | b"AR" | b"AT" | b"RT" | b"BZ" | b"BR", _) => {
                return self.skip_short(mnemonic, parameters);
            }
            _ => {
                self.end_line(pen)?;
                return self.draw_figure(mnemonic, parameters, pen);
            }
        }
        match *parameters {
            [x, y, ..] => self.plot([x, y], self.settings.relative, pen),
            _ => self.skip_short(mnemonic, parameters),
        }
    }

    /// Instructions that draw something of their own.
    fn draw_figure(
        &mut self,
        mnemonic: Mnemonic,
        parameters: &[f64],
        pen: &mut dyn Pen,
    ) -> Result<(), Error> {
        let relative = mnemonic[1] == b'R';
        match (&mnemonic, parameters) {
            (b"CI", &[radius, ref tolerance @ ..]) => {
                self.circle(radius, tolerance.first().copied(), pen)
            }
            (b"EA" | b"ER" | b"RA" | b"RR", &[x, y, ..]) => self.shape(
                self.rectangle(self.position([x, y], relative)),
                mnemonic[0] == b'E',
                pen,
            ),
            (b"EW" | b"WG", &[radius, start, sweep, ref tolerance @ ..]) => self.shape(
                self.wedge(radius, start, sweep, tolerance.first().copied()),
                mnemonic[0] == b'E',
                pen,
            ),
            (b"CI" | b"EA" | b"ER" | b"RA" | b"RR" | b"EW" | b"WG", _) => {
                self.skip_short(mnemonic, parameters)
            }
            (b"EP", _) => self.stroke(self.polygon.edges().clone(), pen),
            (b"FP", [1.0]) => self.fill(FillRule::NonZero, pen),
            (b"FP", _) => self.fill(FillRule::EvenOdd, pen),
            (b"XT" | b"YT", _) => self.tick(mnemonic[0] == b'X', pen),
            (b"UC", _) => self.user_character(parameters, pen),
            (b"PB", _) => self.letter(&self.settings.lettering.stored.clone(), pen),
            (b"PG" | b"AF" | b"AH" | b"FR" | b"NR", _) => self.pager.eject(pen),
            _ => {
                if !self.set(mnemonic, parameters) && !self.set_lettering(mnemonic, parameters) {
                    self.fail(Fault::UnknownInstruction);
                    self.skip(&String::from_utf8_lossy(&mnemonic));
                }
                Ok(())
            }
        }
    }

    /// Instructions that draw nothing. Returns whether this is one of them.
    fn set(&mut self, mnemonic: Mnemonic, parameters: &[f64]) -> bool {
        self.second_edition |= matches!(&mnemonic, b"BP" | b"NP" | b"PC" | b"PW" | b"WU" | b"SD");
        let first = parameters.first().copied();
        match &mnemonic {
            b"IN" | b"BP" => self.initialise(),
            b"DF" => self.set_defaults(),
            b"PS" => self.set_paper(parameters),
            b"RO" => {
                let on_page = self.frame.to_page() * self.at;
                self.frame.rotate(first.unwrap_or(0.0));
                self.at = self.frame.to_page().inverse() * on_page;
            }
            b"IP" => self.frame.set_points(parameters),
            b"IR" => self.frame.set_relative_points(parameters),
            b"SC" => self.frame.set_scale(parameters),
            b"IW" => self.frame.window = self.window(parameters),
            b"SP" => self.pens.selected = first.unwrap_or(0.0) as u8,
            b"PC" => self.pens.set_color(parameters),
            b"CR" => self.pens.set_color_range(parameters),
            b"PW" => self.pens.set_width(parameters),
            b"WU" => self.pens.relative_widths = first == Some(1.0),
            b"TR" => self.opaque_white = first == Some(0.0),
            b"LT" => self.settings.line.set_type(parameters),
            b"UL" => self.settings.line.define_type(parameters),
            b"LA" => self.settings.line.set_attributes(parameters),
            b"FT" => self.settings.fill.set(parameters, &self.frame),
            b"RF" => self.settings.fill.define_pattern(parameters),
            b"VS" => self.settings.speeds.set(parameters),
            b"FS" => self.settings.forces.set(parameters),
            b"CT" => self.settings.tolerance_is_distance = first == Some(1.0),
            b"TL" => {
                self.settings.ticks =
                    first.map(|out| [out, parameters.get(1).copied().unwrap_or(0.0)])
            }
            b"SM" => {
                self.settings.symbol = first.map(|byte| byte as u8).filter(u8::is_ascii_graphic)
            }
            b"PM" => self.polygon_mode(first.unwrap_or(0.0)),
            b"DP" => self.interface.events.push(Event::Digitize),
            [b'O', letter] => match self.output(*letter) {
                Some(event) => self.interface.reply(event),
                None => return false,
            },
            // Acceleration, cutter, media and the like leave no mark, but matter to a plotter.
            b"AP" | b"AS" | b"CV" | b"EC" | b"MT" | b"QL" | b"ST" | b"VA" | b"VN" => {
                let name = String::from_utf8_lossy(&mnemonic);
                self.handling.lost.insert(name.into_owned());
            }
            b"CO" | b"DC" | b"GM" | b"IM" | b"MG" | b"NP" | b"PP" | b"PT" => {}
            _ => return false,
        }
        self.flags.points_changed |= matches!(&mnemonic, b"IP" | b"IR");
        true
    }

    fn initialise(&mut self) {
        self.frame.rotate(0.0);
        self.frame.set_points(&[]);
        self.pens.initialise();
        (self.at, self.line_start, self.down) = (Point::ZERO, Point::ZERO, false);
        self.flags = Flags {
            initialised: true,
            ..Flags::default()
        };
        self.set_defaults();
    }

    fn set_defaults(&mut self) {
        self.settings = Settings::default();
        self.frame.set_scale(&[]);
        self.frame.window = None;
        (self.polygon, self.opaque_white) = (Polygon::default(), false);
    }

    /// `PS` is a paper switch on the 7475A, and the size of the plot in HP-GL/2.
    fn set_paper(&mut self, parameters: &[f64]) {
        match *parameters {
            [length, ref width @ ..] if length > 127.0 => {
                self.frame.set_plot_size(length, width.first().copied())
            }
            [switch] => {
                let imperial = matches!(self.profile.paper(), "Letter" | "Tabloid");
                let sheet = match (switch < 4.0, imperial) {
                    (true, false) => Size::new(420.0, 297.0),
                    (true, true) => Size::new(431.8, 279.4),
                    (false, false) => Size::new(297.0, 210.0),
                    (false, true) => Size::new(279.4, 215.9),
                };
                let switched = self.profile.clone().with_page(sheet).ok();
                if let Some(profile) = switched.filter(|profile| profile.paper_switch().is_some()) {
                    self.frame.load(&profile);
                }
            }
            _ => {}
        }
    }

    fn window(&self, parameters: &[f64]) -> Option<Rect> {
        let &[x0, y0, x1, y1] = parameters.first_chunk()?;
        // Only HP-GL/2 takes the corners in user units.
        Some(if self.second_edition {
            Rect::from_points(self.frame.absolute(x0, y0), self.frame.absolute(x1, y1))
        } else {
            Rect::new(x0, y0, x1, y1).abs()
        })
    }

    pub(super) fn position(&self, [x, y]: [f64; 2], relative: bool) -> Point {
        if relative {
            self.frame.relative(self.at, (x, y).into())
        } else {
            self.frame.absolute(x, y)
        }
    }

    /// Makes the pen ready for a shape of so many `points`.
    pub(super) fn prepare(&mut self, points: usize, pen: &mut dyn Pen) -> Result<(), Error> {
        let window = self
            .frame
            .window
            .map(|window| self.frame.to_page().transform_rect_bbox(window));
        self.first_turns.get_or_insert(self.frame.quarter_turns);
        let (number, color) = (self.pens.selected, self.pens.color());
        let touch = Touch {
            speed: self.settings.speeds.of(number),
            force: self.settings.forces.of(number),
        };
        self.handling
            .note_mark(number, color.unwrap_or(Color::WHITE), touch);
        self.pager.prepare(points, window, pen)
    }
}
