//! The back end: strokes to `PU` and `PD`.

use std::io::Write;

use epure_pen::backend::Nesting;
use epure_pen::kurbo::{PathEl, Point};
use epure_pen::{Device, Error, Feature, Pen, Stroke};

use crate::handling::Touch;
use crate::{Handling, Profile};

/// Points to a `PD`. At 14 bytes each at most, two instructions fit the 7470A's 255-byte buffer.
const POINTS_PER_INSTRUCTION: usize = 8;

/// A position in plotter units.
type Position = [i32; 2];

/// A pen that writes HP-GL for one plotter.
///
/// It needs only `IN`, `SP`, `PU` and `PD`, with `PS` on the 7475A and `PG` between pages on
/// plotters that feed paper; and `VS` and `FS` if speeds or forces are asked for. Each instruction
/// has a line of its own. A colour goes to the nearest pen, and a page is held until it ends so
/// that each pen is fetched once.
///
/// It draws straight, solid lines within its page; the adapter of `epure-render` does the rest.
#[derive(Debug)]
pub struct HpglPen<W> {
    out: W,
    profile: Profile,
    device: Device,
    nesting: Nesting,
    /// What each pen has to draw on this page.
    buffers: Vec<PenBuffer>,
    /// How each pen is to draw.
    touches: Vec<Touch>,
    /// What the plotter was last told.
    touch: Touch,
    begun: bool,
    used: Vec<usize>,
    down: f64,
    up: f64,
}

/// The instructions for one pen.
#[derive(Clone, Debug, Default)]
struct PenBuffer {
    text: Vec<u8>,
    /// Points in the `PD` that is being written.
    listed: usize,
    /// Where the pen first comes down, and where it is now.
    ends: Option<[Position; 2]>,
    down: f64,
    up: f64,
}

impl<W: Write> HpglPen<W> {
    /// A pen that writes to `out`, for the plotter that `profile` describes.
    pub fn new(out: W, profile: Profile) -> Self {
        Self {
            out,
            device: profile.device(),
            nesting: Nesting::default(),
            buffers: vec![PenBuffer::default(); profile.pens().len()],
            touches: Vec::from_iter((0..profile.pens().len()).map(|pen| Touch {
                speed: profile.pen_speeds().get(pen).copied(),
                force: None,
            })),
            touch: Touch::default(),
            begun: false,
            used: Vec::new(),
            down: 0.0,
            up: 0.0,
            profile,
        }
    }

    /// Draws with the speeds and forces of a plot that was read, each on the pen that gets its
    /// colour. Speeds that the profile sets come first.
    ///
    /// Returns what the plot asks for and will not get, such as `FS` on a 7475A.
    pub fn adopt(&mut self, handling: &Handling) -> Vec<String> {
        let (model, mut lost) = (self.profile.model(), handling.lost.clone());
        let mut asked = vec![None; self.touches.len()];
        for &(color, touch) in handling.pens.values() {
            let pen = self.device.ink_for(color).unwrap_or(0);
            asked[pen].get_or_insert(touch).merge(touch, &mut lost);
        }
        let (slowest, fastest) = model.speeds().into_inner();
        let has_speeds = !self.profile.pen_speeds().is_empty();
        for (own, asked) in self.touches.iter_mut().zip(asked) {
            let Touch { speed, force } = asked.unwrap_or_default();
            if speed > Some(fastest) {
                lost.insert(format!("VS over {fastest} cm/s"));
            }
            if !has_speeds {
                own.speed = speed.map(|speed| speed.clamp(slowest, fastest));
            }
            if model.is_late() {
                own.force = force.map(|force| force.clamp(1.0, 8.0));
            } else if force.is_some() {
                lost.retain(|name| !name.starts_with("FS"));
                lost.insert("FS".to_owned());
            }
        }
        lost.retain(|name| !(has_speeds && name.starts_with("VS")));
        lost.into_iter().collect()
    }

    /// The plotter.
    pub fn profile(&self) -> &Profile {
        &self.profile
    }

    /// Millimetres drawn, on the pages that have ended.
    pub fn pen_down_distance(&self) -> f64 {
        self.down * self.profile.unit()
    }

    /// Millimetres travelled with the pen up, on the pages that have ended. Each page starts at
    /// its lower left corner; trips to the pen stalls are not counted.
    pub fn pen_up_distance(&self) -> f64 {
        self.up * self.profile.unit()
    }

    /// Which of the profile's [pens](Profile::pens) drew on the pages that have ended, in order.
    pub fn pens_used(&self) -> &[usize] {
        &self.used
    }

    /// Gives back the output.
    pub fn into_inner(self) -> W {
        self.out
    }

    /// Positions are rounded, not steps, so errors do not add up.
    fn position(&self, point: Point) -> Result<Position, Error> {
        let [left, bottom, right, top] = self.profile.limits();
        let units = |length: f64| (length / self.profile.unit()).round() as i32;
        let [x, y] = [
            units(point.x).saturating_add(left),
            units(point.y).saturating_add(bottom),
        ];
        if (left..=right).contains(&x) && (bottom..=top).contains(&y) {
            return Ok([x, y]);
        }
        Err(Error::invalid(format!(
            "{point:.1} is beyond the plotter's reach; the adapter of epure-render clips to the page"
        )))
    }

    /// Sets the speed and force of the pen that has just been fetched. The early models have one
    /// speed for all pens, and the later ones a whole number for each.
    fn write_touch(&mut self, pen: usize) -> Result<(), Error> {
        let last = std::mem::replace(&mut self.touch, self.touches[pen]);
        let Touch { speed, force } = self.touch;
        if self.profile.model().is_late() {
            for (name, value) in [("VS", speed), ("FS", force)] {
                if let Some(value) = value {
                    writeln!(self.out, "{name}{},{};", value.round(), pen + 1)?;
                }
            }
        } else if speed != last.speed {
            let speed = speed.map(|speed| ((speed * 100.0).round() / 100.0).to_string());
            writeln!(self.out, "VS{};", speed.unwrap_or_default())?;
        }
        Ok(())
    }

    fn write_page(&mut self) -> Result<(), Error> {
        if std::mem::replace(&mut self.begun, true) {
            self.out.write_all(b"PG;\n")?;
        } else {
            self.out.write_all(b"IN;\n")?;
            if let Some(switch) = self.profile.paper_switch() {
                writeln!(self.out, "{switch};")?;
            }
        }
        let mut at = self.position(Point::ZERO)?;
        for pen in 0..self.buffers.len() {
            let mut buffer = std::mem::take(&mut self.buffers[pen]);
            let Some([first, last]) = buffer.ends else {
                continue;
            };
            buffer.end_list();
            writeln!(self.out, "SP{};", pen + 1)?;
            self.write_touch(pen)?;
            self.out.write_all(&buffer.text)?;
            self.out.write_all(b"PU;\n")?;
            self.down += buffer.down;
            self.up += distance(at, first) + buffer.up;
            at = last;
            if let Err(place) = self.used.binary_search(&pen) {
                self.used.insert(place, pen);
            }
        }
        Ok(self.out.write_all(b"SP0;\n")?)
    }
}

impl<W: Write> Pen for HpglPen<W> {
    fn device(&self) -> &Device {
        &self.device
    }

    fn stroke(&mut self, path: &[PathEl], style: &Stroke) -> Result<(), Error> {
        self.nesting.check_drawing()?;
        self.device.check_stroke(path, style)?;
        let pen = self.device.ink_for(style.color()).unwrap_or(0);
        let mut line = Vec::new();
        for subpath in path.chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
            line.clear();
            for element in subpath {
                line.push(match element.end_point() {
                    Some(point) => self.position(point)?,
                    None => line[0],
                });
            }
            if line.len() > 1 {
                line.dedup();
                self.buffers[pen].draw(&line);
            }
        }
        Ok(())
    }

    fn new_page(&mut self) -> Result<(), Error> {
        self.device.require(Feature::Pages)?;
        self.nesting.check_page_end()?;
        self.write_page()
    }

    fn finish(&mut self) -> Result<(), Error> {
        self.nesting.finish()?;
        self.write_page()?;
        Ok(self.out.flush()?)
    }
}

impl PenBuffer {
    /// Draws a line without repeated points; one point is a dot.
    fn draw(&mut self, line: &[Position]) {
        let (start, end) = (line[0], line[line.len() - 1]);
        let at = self.ends.map(|[_, at]| at);
        if at != Some(start) {
            self.end_list();
            self.write(b"PU", start);
            self.text.extend(if line.len() == 1 {
                &b";\nPD;\n"[..]
            } else {
                b";\n"
            });
            self.up += at.map_or(0.0, |at| distance(at, start));
        }
        for pair in line.windows(2) {
            self.write(if self.listed == 0 { b"PD" } else { b"," }, pair[1]);
            self.down += distance(pair[0], pair[1]);
            self.listed += 1;
            if self.listed == POINTS_PER_INSTRUCTION {
                self.end_list();
            }
        }
        self.ends.get_or_insert([start; 2])[1] = end;
    }

    fn write(&mut self, lead: &[u8], [x, y]: Position) {
        let mut digits = itoa::Buffer::new();
        self.text.extend(lead);
        self.text.extend(digits.format(x).as_bytes());
        self.text.push(b',');
        self.text.extend(digits.format(y).as_bytes());
    }

    fn end_list(&mut self) {
        if std::mem::take(&mut self.listed) > 0 {
            self.text.extend(b";\n");
        }
    }
}

fn distance(from: Position, to: Position) -> f64 {
    let (dx, dy) = (f64::from(to[0] - from[0]), f64::from(to[1] - from[1]));
    (dx * dx + dy * dy).sqrt()
}
