//! The types of options' values, as a person writes them and as serde holds them.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use epure_dataset::{Extent, Period};
use epure_formats::delivery::Class;
use epure_formats::raster::{Selection, Time};
use epure_formats::{Crs, Input};
use epure_formula::{Formula, Parameter};
use epure_hull3d::Viewpoint;
use epure_pen::Color;
use epure_pen::kurbo::Size;
use epure_render::Text;

use super::{Choice, Counts, Named};
use crate::Fact;

pub(super) trait Value: Sized {
    const CHOICES: &[Choice] = &[];
    const IS_SIGNED: bool = false;
    /// What stands between its numbers in text, if as data it is a list of them.
    const JOINER: Option<&str> = None;

    fn parse(text: &str) -> Result<Self, String>;

    /// Its form as data, which written as text parses to the same value.
    fn data(&self) -> Fact;

    /// Only the name of a file need not be Unicode.
    fn parse_native(text: &OsStr) -> Result<Self, String> {
        Self::parse(text.to_str().ok_or("it is not valid Unicode")?)
    }
}

impl<T: Named> Value for T {
    const CHOICES: &[Choice] = T::NAMES;

    fn parse(text: &str) -> Result<Self, String> {
        Self::named(text).ok_or_else(|| {
            let names = Vec::from_iter(T::NAMES.iter().map(Choice::name));
            format!("{text:?} is none of {}", names.join(", "))
        })
    }

    fn data(&self) -> Fact {
        self.name().into()
    }
}

impl Value for bool {
    fn parse(text: &str) -> Result<Self, String> {
        text.parse().map_err(|_| "give true or false".into())
    }

    fn data(&self) -> Fact {
        (*self).into()
    }
}

impl Value for f64 {
    const IS_SIGNED: bool = true;

    /// Infinite or NaN too, and also with a typographer's minus.
    fn parse(text: &str) -> Result<Self, String> {
        let number = text.trim().replace('\u{2212}', "-").parse();
        number.map_err(|_| format!("{text:?} is not a number"))
    }

    fn data(&self) -> Fact {
        match self.is_finite() {
            true => (*self).into(),
            false => self.to_string().into(),
        }
    }
}

macro_rules! counts {
    ($($type:ty),*) => {$(
        impl Value for $type {
            fn parse(text: &str) -> Result<Self, String> {
                let complaint = |_| format!("{text:?} is not a whole number, or is out of range");
                text.trim().parse().map_err(complaint)
            }

            fn data(&self) -> Fact {
                (*self).into()
            }
        }
    )*};
}

counts!(u32, u64, usize);

impl Value for Class {
    fn parse(text: &str) -> Result<Self, String> {
        (text.parse()).map_err(|error: epure_formats::Error| error.to_string())
    }

    fn data(&self) -> Fact {
        match *self {
            Self::Number(number) => number.into(),
            other => other.to_string().into(),
        }
    }
}

impl Value for String {
    fn parse(text: &str) -> Result<Self, String> {
        Ok(text.to_owned())
    }

    fn data(&self) -> Fact {
        self.as_str().into()
    }
}

impl Value for PathBuf {
    fn parse(text: &str) -> Result<Self, String> {
        Self::parse_native(text.as_ref())
    }

    fn parse_native(text: &OsStr) -> Result<Self, String> {
        super::rules::require(!text.is_empty(), "give the name of a file")?;
        Ok(text.into())
    }

    fn data(&self) -> Fact {
        self.to_string_lossy().into()
    }
}

/// The items of a list. A comma within mathematics, as in `$2\,\sigma$`, parts none.
pub(super) fn items(list: &str) -> Vec<&str> {
    let is_open = |text: &str| text.replace("\\$", "").matches('$').count() % 2 == 1;
    let is_literal = |text: &str| Text::parse(text).is_ok_and(|it| it.is_literal());
    let (mut items, mut rest) = (Vec::new(), Some(list));
    while let Some(text) = rest {
        let mut ends = text.match_indices(',').map(|it| it.0).chain([text.len()]);
        let mut end = ends.next().unwrap_or_default();
        if is_open(&text[..end]) && !text[..end].ends_with('$') {
            let closed = ends.take(64).find(|&end| !is_open(&text[..end]));
            end = closed.filter(|&it| !is_literal(&text[..it])).unwrap_or(end);
        }
        items.push(&text[..end]);
        rest = text.get(end + 1..);
    }
    items
}

fn numbers(text: &str) -> Result<Vec<f64>, String> {
    text.split(',').map(f64::parse).collect()
}

/// A number, or a formula for one such as `2pi`.
fn constant(text: &str) -> Result<f64, String> {
    f64::parse(text).or_else(|complaint| {
        let formula = Formula::parse(text).ok();
        let formula = formula.filter(|it| it.variables() == [false; 2] && !it.is_equation());
        formula.map(|it| it.value(0.0, 0.0)).ok_or(complaint)
    })
}

impl Value for Extent {
    const IS_SIGNED: bool = true;
    const JOINER: Option<&str> = Some(",");

    fn parse(text: &str) -> Result<Self, String> {
        match numbers(text)?[..] {
            [x0, x1, y0, y1] => Ok(Self::new([x0, x1], [y0, y1])),
            [x0, x1, y0, y1, z0, z1] => Ok(Self::new([x0, x1], [y0, y1]).with_z([z0, z1])),
            _ => Err("give four numbers, X0,X1,Y0,Y1, or for a volume six".into()),
        }
    }

    fn data(&self) -> Fact {
        let ranges = [Some(self.x()), Some(self.y()), self.z()];
        Vec::from_iter(ranges.into_iter().flatten().flatten()).into()
    }
}

/// A range.
impl Value for [f64; 2] {
    const IS_SIGNED: bool = true;
    const JOINER: Option<&str> = Some(",");

    fn parse(text: &str) -> Result<Self, String> {
        let ends = text
            .split(',')
            .map(constant)
            .collect::<Result<Vec<_>, _>>()?;
        Self::try_from(ends).map_err(|_| "give two numbers, as in -5,20".into())
    }

    fn data(&self) -> Fact {
        self.as_slice().into()
    }
}

impl Value for Viewpoint {
    const IS_SIGNED: bool = true;
    const JOINER: Option<&str> = Some(",");

    fn parse(text: &str) -> Result<Self, String> {
        let viewpoint = match numbers(text)?[..] {
            [x, y, z] => Self::new([x, y, z]),
            [azimuth, altitude] => Self::from_angles(azimuth, altitude),
            _ => return Err("give a direction X,Y,Z, or two angles AZIMUTH,ALTITUDE".into()),
        };
        viewpoint.map_err(|error| error.to_string())
    }

    fn data(&self) -> Fact {
        self.direction().as_slice().into()
    }
}

fn sides(text: &str) -> Option<(&str, &str)> {
    text.split_once(['x', 'X', '×'])
}

impl Value for Counts {
    const JOINER: Option<&str> = Some("x");

    fn parse(text: &str) -> Result<Self, String> {
        let counts = text.split(['x', 'X', '×']).map(|it| it.trim().parse().ok());
        match Vec::from_iter(counts)[..] {
            [Some(columns), Some(rows)] => Ok([columns, rows].into()),
            [Some(columns), Some(rows), Some(layers)] => Ok([columns, rows, layers].into()),
            _ => {
                Err("give the columns and rows, as in 200x150, and for a volume the layers".into())
            }
        }
    }

    fn data(&self) -> Fact {
        Vec::from_iter(self.plane.into_iter().chain(self.layers)).into()
    }
}

const PAPERS: [(&str, Size); 8] = [
    ("a0", Size::new(841.0, 1189.0)),
    ("a1", Size::new(594.0, 841.0)),
    ("a2", Size::new(420.0, 594.0)),
    ("a3", Size::new(297.0, 420.0)),
    ("a4", Size::new(210.0, 297.0)),
    ("a5", Size::new(148.0, 210.0)),
    ("letter", Size::new(215.9, 279.4)),
    ("tabloid", Size::new(279.4, 431.8)),
];

/// A page.
impl Value for Size {
    const JOINER: Option<&str> = Some("x");

    /// A paper's name, which `-landscape` may follow, or `WxH` in millimetres.
    fn parse(text: &str) -> Result<Self, String> {
        let text = text.to_lowercase();
        let name = text.strip_suffix("-landscape").unwrap_or(&text);
        if let Some(&(_, paper)) = PAPERS.iter().find(|(known, _)| *known == name) {
            let turned = Self::new(paper.height, paper.width);
            return Ok(if name == text { paper } else { turned });
        }
        let (width, height) = sides(text.trim_end_matches("mm")).ok_or(
            "give a0 to a5, letter or tabloid (add -landscape to turn it), or millimetres, as in 85x60",
        )?;
        Ok(Self::new(f64::parse(width)?, f64::parse(height)?))
    }

    fn data(&self) -> Fact {
        vec![self.width, self.height].into()
    }
}

impl Value for Color {
    /// `RRGGBB`, with or without `#`.
    fn parse(text: &str) -> Result<Self, String> {
        Self::from_hex(text).ok_or_else(|| "give six hexadecimal digits, as in ff8800".into())
    }

    fn data(&self) -> Fact {
        self.to_string().into()
    }
}

fn by_from_str<T: std::str::FromStr<Err: ToString>>(text: &str) -> Result<T, String> {
    text.parse().map_err(|error: T::Err| error.to_string())
}

impl Value for Crs {
    fn parse(text: &str) -> Result<Self, String> {
        Self::parse_native(text.as_ref())
    }

    fn parse_native(text: &OsStr) -> Result<Self, String> {
        let path = Path::new(text);
        let is_named_so = path
            .extension()
            .is_some_and(|it| it.eq_ignore_ascii_case("prj"));
        match Self::from_definition(&text.to_string_lossy()) {
            Err(_) if is_named_so || path.is_file() => {
                let read = Input::open(path).and_then(|input| Self::read(&input));
                read.map_err(|error| error.to_string())
            }
            parsed => parsed.map_err(|error| error.to_string()),
        }
    }

    fn data(&self) -> Fact {
        match self.to_string() {
            code if Self::from_definition(&code).is_ok_and(|same| same == *self) => code.into(),
            _ => self.wkt().into(),
        }
    }
}

impl Value for Time {
    fn parse(text: &str) -> Result<Self, String> {
        by_from_str(text)
    }

    fn data(&self) -> Fact {
        let text = self.to_string();
        text.parse::<u64>().map_or_else(|_| text.into(), Fact::from)
    }
}

impl Value for Selection {
    fn parse(text: &str) -> Result<Self, String> {
        by_from_str(text)
    }

    fn data(&self) -> Fact {
        self.to_string().into()
    }
}

impl Value for Period {
    const IS_SIGNED: bool = true;

    fn parse(text: &str) -> Result<Self, String> {
        match text.trim().to_lowercase().as_str() {
            "none" => Ok(Self::None),
            "pi" | "π" => Ok(Self::Of(std::f64::consts::PI)),
            "2pi" | "2π" => Ok(Self::Of(std::f64::consts::TAU)),
            _ => f64::parse(text).map(Self::Of),
        }
    }

    fn data(&self) -> Fact {
        match self {
            Self::Of(period) => period.data(),
            _ => "none".into(),
        }
    }
}

impl Value for Parameter {
    fn parse(text: &str) -> Result<Self, String> {
        by_from_str(text)
    }

    fn data(&self) -> Fact {
        let values = Vec::from_iter(self.values().iter().map(|value| format!("{value:?}")));
        format!("{}={}", self.name(), values.join(",")).into()
    }
}

impl Value for epure_hpgl::Model {
    fn parse(text: &str) -> Result<Self, String> {
        by_from_str(text)
    }

    fn data(&self) -> Fact {
        format!("{self:?}").to_lowercase().into()
    }
}
