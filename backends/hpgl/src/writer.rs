//! The back end: strokes to `PU` and `PD`.

use std::io::Write;

use epure_pen::backend::Nesting;
use epure_pen::kurbo::{PathEl, Point};
use epure_pen::{Device, Error, Feature, Pen, Stroke};

use crate::Profile;

/// Points to a `PD`. At 14 bytes each at most, two instructions fit the 7470A's 255-byte buffer.
const POINTS_PER_INSTRUCTION: usize = 8;

/// A position in plotter units.
type Position = [i32; 2];

/// A pen that writes HP-GL for one plotter.
///
/// It needs only `IN`, `SP`, `PU` and `PD`, with `PS` on the 7475A and `PG` between pages on
/// plotters that feed paper. Each instruction has a line of its own. A colour goes to the nearest
/// pen, and a page is held until it ends so that each pen is fetched once.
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
            begun: false,
            used: Vec::new(),
            down: 0.0,
            up: 0.0,
            profile,
        }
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
        for (pen, buffer) in self.buffers.iter_mut().enumerate() {
            let mut buffer = std::mem::take(buffer);
            let Some([first, last]) = buffer.ends else {
                continue;
            };
            buffer.end_list();
            writeln!(self.out, "SP{};", pen + 1)?;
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
