//! Plotters, the papers that they take, and the pens in them.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use epure_pen::kurbo::{Point, Size};
use epure_pen::{Color, Device, Feature};

use crate::Error;

/// Pens 1 to 8: the order that HP-GL/2 lays down, in shades of real ink, and then brown.
pub(crate) const CAROUSEL: [Color; 8] = [
    Color::BLACK,
    Color::rgb(204, 0, 0),
    Color::rgb(0, 140, 0),
    Color::rgb(224, 168, 0),
    Color::rgb(0, 60, 200),
    Color::rgb(176, 0, 176),
    Color::rgb(0, 150, 170),
    Color::rgb(130, 80, 30),
];

/// The width of a standard fibre-tip pen, in millimetres.
pub(crate) const NIB: f64 = 0.3;

/// A kind of plotter. It parses from `7475a`, `7470a`, `7550a` or `large`, in any letter case and
/// with or without `hp`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Model {
    /// The HP 7475A: six pens; A4, A3, Letter and Tabloid.
    #[default]
    Hp7475A,
    /// The HP 7470A: two pens; A4 and Letter.
    Hp7470A,
    /// The HP 7550A: eight pens and a sheet feeder; A4, A3, Letter and Tabloid.
    Hp7550A,
    /// A drafting plotter with its origin in the middle of the sheet: eight pens; A4 to A0.
    Large,
}

/// A sheet that a model takes.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Paper {
    name: &'static str,
    /// The sheet's long and short side, in millimetres.
    sheet: [f64; 2],
    /// The extent of the hard-clip area, in plotter units.
    reach: [i32; 2],
    /// The default scaling points, as x and y of P1 and P2.
    corners: Option<[i32; 4]>,
}

const fn paper(
    name: &'static str,
    sheet: [f64; 2],
    reach: [i32; 2],
    corners: Option<[i32; 4]>,
) -> Paper {
    Paper {
        name,
        sheet,
        reach,
        corners,
    }
}

const A4: [f64; 2] = [297.0, 210.0];
const A3: [f64; 2] = [420.0, 297.0];
const LETTER: [f64; 2] = [279.4, 215.9];
const TABLOID: [f64; 2] = [431.8, 279.4];

const HP7475A: &[Paper] = &[
    paper("A4", A4, [11040, 7721], Some([603, 521, 10603, 7721])),
    paper(
        "Letter",
        LETTER,
        [10365, 7962],
        Some([250, 596, 10250, 7796]),
    ),
    paper("A3", A3, [16158, 11040], Some([170, 602, 15370, 10602])),
    paper(
        "Tabloid",
        TABLOID,
        [16640, 10365],
        Some([522, 259, 15722, 10259]),
    ),
];
const HP7470A: &[Paper] = &[
    paper("A4", A4, [10900, 7650], Some([250, 279, 10250, 7479])),
    paper(
        "Letter",
        LETTER,
        [10300, 7650],
        Some([250, 279, 10250, 7479]),
    ),
];
// Letter and Tabloid keep the margins that the 7550A leaves on A4 and A3.
const HP7550A: &[Paper] = &[
    paper("A4", A4, [10870, 7600], None),
    paper("Letter", LETTER, [10160, 7830], None),
    paper("A3", A3, [15970, 10870], None),
    paper("Tabloid", TABLOID, [16440, 10160], None),
];
// The smaller sheets keep the margins of A1.
const LARGE: &[Paper] = &[
    paper("A4", A4, [9720, 7200], None),
    paper("A3", A3, [14640, 10680], None),
    paper("A2", [594.0, 420.0], [21600, 15600], None),
    paper("A1", [841.0, 594.0], [31480, 22560], None),
    paper("A0", [1189.0, 841.0], [45400, 32440], None),
];

impl Model {
    /// Smallest first.
    fn papers(self) -> &'static [Paper] {
        match self {
            Self::Hp7475A => HP7475A,
            Self::Hp7470A => HP7470A,
            Self::Hp7550A => HP7550A,
            Self::Large => LARGE,
        }
    }

    pub(crate) fn paper_names(self) -> String {
        let names: Vec<_> = self.papers().iter().map(|paper| paper.name).collect();
        names.join(", ")
    }

    pub(crate) fn stalls(self) -> usize {
        match self {
            Self::Hp7470A => 2,
            Self::Hp7475A => 6,
            Self::Hp7550A | Self::Large => 8,
        }
    }

    /// What `VS` takes, in centimetres a second.
    pub(crate) fn speeds(self) -> RangeInclusive<f64> {
        match self {
            Self::Hp7470A | Self::Hp7475A => 0.38..=38.1,
            Self::Hp7550A => 1.0..=80.0,
            Self::Large => 1.0..=60.0,
        }
    }

    /// Whether it has the instructions and requests that came with the 7550A.
    pub(crate) fn is_late(self) -> bool {
        matches!(self, Self::Hp7550A | Self::Large)
    }

    /// The answer to `OI`.
    pub(crate) fn identity(self) -> &'static str {
        match self {
            Self::Hp7475A => "7475A",
            Self::Hp7470A => "7470A",
            Self::Hp7550A => "7550A",
            Self::Large => "7585B",
        }
    }
}

impl fmt::Display for Model {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Large => formatter.write_str("large-format plotter"),
            _ => write!(formatter, "HP {}", self.identity()),
        }
    }
}

impl FromStr for Model {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let plain = name.to_ascii_lowercase();
        match plain
            .strip_prefix("hp")
            .unwrap_or(&plain)
            .trim_start_matches([' ', '-'])
        {
            "7475a" | "7475" => Ok(Self::Hp7475A),
            "7470a" | "7470" => Ok(Self::Hp7470A),
            "7550a" | "7550" => Ok(Self::Hp7550A),
            "large" => Ok(Self::Large),
            _ => Err(Error::UnknownModel(name.to_owned())),
        }
    }
}

/// A plotter as it is set up: model, paper and pens. The default is a 7475A with A4.
#[derive(Clone, Debug, PartialEq)]
pub struct Profile {
    model: Model,
    paper: Paper,
    /// The part of the paper's reach that is used, in plotter units.
    area: [i32; 2],
    pens: Vec<Color>,
    nib: f64,
    speeds: Vec<f64>,
}

impl Default for Profile {
    fn default() -> Self {
        Self::new(Model::default())
    }
}

impl Profile {
    /// A plotter with A4 paper, or A1 if it is [large](Model::Large). As far as it holds them, its
    /// pens are black, red, green, yellow, blue, magenta, cyan and brown, all 0.3 mm wide.
    pub fn new(model: Model) -> Self {
        let paper = model.papers()[if model == Model::Large { 3 } else { 0 }];
        Self {
            model,
            paper,
            area: paper.reach,
            pens: CAROUSEL[..model.stalls()].to_vec(),
            nib: NIB,
            speeds: Vec::new(),
        }
    }

    /// Changes the paper.
    ///
    /// The size of a sheet that the plotter takes, either way up, gives all that it can reach of
    /// that sheet, in landscape. Any other size is the area to draw on, on the smallest sheet where
    /// it fits.
    ///
    /// # Errors
    ///
    /// [`Error::Paper`] if it fits on none.
    pub fn with_page(self, page: Size) -> Result<Self, Error> {
        let papers = self.model.papers().iter();
        let is_sheet = |paper: &&Paper| {
            (paper.sheet[0] - page.max_side()).abs() < 1.0
                && (paper.sheet[1] - page.min_side()).abs() < 1.0
        };
        if let Some(&paper) = papers.clone().find(is_sheet) {
            return Ok(Self {
                paper,
                area: paper.reach,
                ..self
            });
        }
        let area = [page.width, page.height].map(|side| (side / self.unit()).round() as i32);
        let fits = |paper: &Paper| (0..2).all(|axis| (1..=paper.reach[axis]).contains(&area[axis]));
        match papers.copied().find(fits) {
            Some(paper) => Ok(Self {
                paper,
                area,
                ..self
            }),
            None => Err(Error::Paper {
                model: self.model,
                width: page.width,
                height: page.height,
            }),
        }
    }

    /// Tells the colours of the pens, from the first stall on.
    ///
    /// # Errors
    ///
    /// [`Error::Pens`] if there are none, or more than the plotter holds.
    pub fn with_pens(self, pens: &[Color]) -> Result<Self, Error> {
        if !(1..=self.model.stalls()).contains(&pens.len()) {
            return Err(Error::Pens {
                model: self.model,
                count: pens.len(),
            });
        }
        Ok(Self {
            pens: pens.to_vec(),
            ..self
        })
    }

    /// Tells how wide the pens draw, in millimetres, which decides how closely fills are hatched.
    #[must_use]
    pub fn with_nib(self, width: f64) -> Self {
        Self {
            nib: width.max(self.unit()),
            ..self
        }
    }

    /// Sets how fast the pens draw, in centimetres a second: one speed for all, or one for each
    /// from the first stall on. Pens beyond the list keep the plotter's own speed.
    ///
    /// # Errors
    ///
    /// [`Error::Speed`] if one is outside the plotter's range, and [`Error::Pens`] if there are
    /// more than it holds pens.
    pub fn with_pen_speeds(self, speeds: &[f64]) -> Result<Self, Error> {
        let (model, count) = (self.model, speeds.len());
        if count > model.stalls() {
            return Err(Error::Pens { model, count });
        }
        if let Some(&speed) = speeds.iter().find(|it| !model.speeds().contains(it)) {
            return Err(Error::Speed { model, speed });
        }
        let speeds = match *speeds {
            [speed] => vec![speed; model.stalls()],
            _ => speeds.to_vec(),
        };
        Ok(Self { speeds, ..self })
    }

    /// The speeds that were set, from the first stall on.
    pub fn pen_speeds(&self) -> &[f64] {
        &self.speeds
    }

    /// Where the plotter's own origin lies on its [`page`](Self::page), in millimetres.
    pub fn origin(&self) -> Point {
        let [left, bottom, ..] = self.limits();
        Point::new(
            f64::from(-left) * self.unit(),
            f64::from(-bottom) * self.unit(),
        )
    }

    /// The kind of plotter.
    pub fn model(&self) -> Model {
        self.model
    }

    /// The name of the sheet to load, such as `A4`.
    pub fn paper(&self) -> &'static str {
        self.paper.name
    }

    /// The colours of the pens, from the first stall on.
    pub fn pens(&self) -> &[Color] {
        &self.pens
    }

    /// Millimetres to a plotter unit.
    pub fn unit(&self) -> f64 {
        if self.model == Model::Hp7475A {
            0.02488
        } else {
            0.025
        }
    }

    /// The area to draw on, in millimetres.
    pub fn page(&self) -> Size {
        Size::new(self.area[0].into(), self.area[1].into()) * self.unit()
    }

    /// The lower left and upper right corner of the area, in plotter units.
    pub(crate) fn limits(&self) -> [i32; 4] {
        let [width, height] = self.area;
        let [x, y] = if self.model == Model::Large {
            [-width / 2, -height / 2]
        } else {
            [0, 0]
        };
        [x, y, x + width, y + height]
    }

    /// P1 and P2 after `IN`. Where the model's own are not known, they are the area's corners.
    pub(crate) fn scaling_points(&self) -> [i32; 4] {
        self.paper.corners.unwrap_or_else(|| self.limits())
    }

    /// The instruction that tells the plotter its paper, if it has one.
    pub(crate) fn paper_switch(&self) -> Option<&'static str> {
        let small = self.paper.sheet[0] < A3[0];
        (self.model == Model::Hp7475A).then_some(if small { "PS4" } else { "PS0" })
    }

    pub(crate) fn device(&self) -> Device {
        let device = Device::new(self.page(), self.unit())
            .with_inks(&self.pens)
            .with_nib(self.nib);
        match self.model {
            Model::Hp7550A | Model::Large => device.with_features(&[Feature::Pages]),
            Model::Hp7475A | Model::Hp7470A => device,
        }
    }
}
