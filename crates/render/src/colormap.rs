//! Colour maps.

use std::str::FromStr;

use epure_pen::Color;

use crate::Error;

const fn hex<const N: usize>(values: [u32; N]) -> [Color; N] {
    let mut colors = [Color::BLACK; N];
    let mut index = 0;
    while index < N {
        let [_, red, green, blue] = values[index].to_be_bytes();
        colors[index] = Color::rgb(red, green, blue);
        index += 1;
    }
    colors
}

/// Evenly spaced in Oklab lightness, from 0.47 to 0.98: dark lines show on all of it.
static RELIEF: [Color; 9] = hex([
    0x27627e, 0x217a84, 0x379181, 0x61a479, 0x91b36f, 0xc1bf73, 0xecca85, 0xf7e0b8, 0xfff7e8,
]);

/// Evenly spaced in Oklab lightness, from 0.36 to 0.93.
static SEA: [Color; 9] = hex([
    0x253a6c, 0x305082, 0x3b6699, 0x467daf, 0x5295c5, 0x70acd1, 0x8fc2dc, 0xb0d8e9, 0xd3edf6,
]);

/// Evenly spaced in Oklab lightness, from 0.43 to 0.98, with no blue that could pass for water.
static LAND: [Color; 9] = hex([
    0x155d4b, 0x257353, 0x448855, 0x6d9a54, 0xa0a754, 0xcdb363, 0xecc583, 0xf7deb5, 0xfff8ea,
]);

/// Evenly up in Oklab lightness through warm hues, from 0.42 to 0.90, and down through cool ones.
/// The two ways differ in yellow and blue, which red-green colour blindness leaves apart.
static CYCLIC: [Color; 13] = hex([
    0x6a3860, 0x974555, 0xb36046, 0xc48141, 0xcda454, 0xd2c67c, 0xcae8c3, 0x92d2d1, 0x65b8d4,
    0x5798ce, 0x5d76be, 0x6b5499, 0x6a3860,
]);

/// What stands for one band or class in a [list](Colormap::from_fillings).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Filling {
    /// This very colour.
    Color(Color),
    /// Nothing: what lies beneath shows.
    None,
    /// Parallel lines. Each further entry of this kind slants another way.
    Hatch,
    /// Dots. A second and a third entry of this kind have them closer.
    Dots,
}

impl Filling {
    pub(crate) fn color(self) -> Option<Color> {
        match self {
            Self::Color(color) => Some(color),
            _ => None,
        }
    }

    fn parse(text: &str) -> Option<Self> {
        match text.trim() {
            "none" => Some(Self::None),
            "hatch" => Some(Self::Hatch),
            "dots" => Some(Self::Dots),
            digits => Color::from_hex(digits).map(Self::Color),
        }
    }
}

#[derive(Debug, Clone)]
enum Ramp {
    Gradient(colorous::Gradient),
    Stops(&'static [Color]),
    Listed(Vec<Filling>),
    SeaAndLand,
    Cyclic,
}

/// Colours for the numbers from 0 to 1.
///
/// It parses from one of the [`names`](Self::names), with `_r` added to reverse it, or from a list
/// such as `ffffff,1f5fa8` or `none,hatch,1f5fa8`. The default is `relief`, which runs from deep teal through
/// green and sand to cream with an even rise in lightness, and so also prints in grey.
#[derive(Debug, Clone)]
pub struct Colormap {
    ramp: Ramp,
    reversed: bool,
    centered: bool,
}

const fn sequential(ramp: Ramp) -> Colormap {
    Colormap {
        ramp,
        reversed: false,
        centered: false,
    }
}

/// The tables run from warm to cold, and a map should be warm where it is high.
const fn diverging(gradient: colorous::Gradient) -> Colormap {
    Colormap {
        ramp: Ramp::Gradient(gradient),
        reversed: true,
        centered: true,
    }
}

static NAMED: [(&str, Colormap); 21] = [
    ("relief", sequential(Ramp::Stops(&RELIEF))),
    ("sea", Colormap::sea()),
    ("land", sequential(Ramp::Stops(&LAND))),
    ("viridis", Colormap::even()),
    ("cividis", sequential(Ramp::Gradient(colorous::CIVIDIS))),
    ("magma", sequential(Ramp::Gradient(colorous::MAGMA))),
    ("inferno", sequential(Ramp::Gradient(colorous::INFERNO))),
    ("plasma", sequential(Ramp::Gradient(colorous::PLASMA))),
    ("turbo", sequential(Ramp::Gradient(colorous::TURBO))),
    ("greys", sequential(Ramp::Gradient(colorous::GREYS))),
    ("blues", sequential(Ramp::Gradient(colorous::BLUES))),
    ("greens", sequential(Ramp::Gradient(colorous::GREENS))),
    ("reds", sequential(Ramp::Gradient(colorous::REDS))),
    (
        "heat",
        sequential(Ramp::Gradient(colorous::YELLOW_ORANGE_RED)),
    ),
    (
        "rain",
        sequential(Ramp::Gradient(colorous::YELLOW_GREEN_BLUE)),
    ),
    ("black", sequential(Ramp::Stops(&[Color::BLACK]))),
    ("diverging", Colormap::blue_to_red()),
    ("spectral", diverging(colorous::SPECTRAL)),
    ("teal-brown", diverging(colorous::BROWN_GREEN)),
    ("topo", Colormap::topo()),
    ("cyclic", Colormap::cyclic()),
];

impl Colormap {
    /// The names that parse. `diverging` (blue to red), `spectral`, `teal-brown` and `topo` (sea
    /// and land) are [centred](Self::with_centered) on zero.
    pub fn names() -> impl Iterator<Item = &'static str> {
        NAMED.iter().map(|(name, _)| *name)
    }

    /// A map through these colours, evenly spaced. With none it is black. Where they are as many
    /// as a layer's bands, lines or classes, each is used as it is.
    pub fn from_colors(colors: impl IntoIterator<Item = Color>) -> Self {
        Self::from_fillings(colors.into_iter().map(Filling::Color))
    }

    /// The same for a list that may leave some areas unfilled, or hatch or stipple them. Such a
    /// list cannot be blended, so it needs an entry for each band or class.
    pub fn from_fillings(fillings: impl IntoIterator<Item = Filling>) -> Self {
        sequential(Ramp::Listed(fillings.into_iter().collect()))
    }

    /// The entries in their present order, if the map was made from a list.
    pub fn list(&self) -> Option<Vec<Filling>> {
        match &self.ramp {
            Ramp::Listed(list) if self.reversed => Some(list.iter().rev().copied().collect()),
            Ramp::Listed(list) => Some(list.clone()),
            _ => None,
        }
    }

    pub(crate) fn has_patterns(&self) -> bool {
        matches!(&self.ramp, Ramp::Listed(list) if list.iter().any(|it| it.color().is_none()))
    }

    /// Refuses a list that cannot be blended, for so many areas as it does not fit.
    pub(crate) fn check_blends(&self, areas: usize) -> Result<(), Error> {
        match self.list().filter(|_| self.has_patterns()) {
            Some(list) => Err(Error::Fillings {
                areas,
                entries: list.len(),
            }),
            None => Ok(()),
        }
    }

    /// Whether it is sea on one side of the middle and land on the other.
    pub fn has_coast(&self) -> bool {
        matches!(self.ramp, Ramp::SeaAndLand) && self.centered
    }

    /// Whether it is all one colour.
    pub(crate) fn is_plain(&self) -> bool {
        (1..=8).all(|step| self.color(f64::from(step) / 8.0) == self.color(0.0))
    }

    pub(crate) fn is_sea(&self, share: f64) -> bool {
        (share < 0.5) != self.reversed
    }

    pub(crate) fn is_cyclic(&self) -> bool {
        matches!(self.ramp, Ramp::Cyclic)
    }

    pub(crate) const fn even() -> Self {
        sequential(Ramp::Gradient(colorous::VIRIDIS))
    }

    pub(crate) const fn blue_to_red() -> Self {
        diverging(colorous::RED_BLUE)
    }

    pub(crate) const fn cyclic() -> Self {
        sequential(Ramp::Cyclic)
    }

    pub(crate) const fn topo() -> Self {
        Self {
            ramp: Ramp::SeaAndLand,
            reversed: false,
            centered: true,
        }
    }

    pub(crate) const fn sea() -> Self {
        sequential(Ramp::Stops(&SEA))
    }

    /// The same colours in the opposite order.
    #[must_use]
    pub fn reversed(mut self) -> Self {
        self.reversed = !self.reversed;
        self
    }

    /// Sets whether the middle colour stands for zero, with as many bands to each shade on either
    /// side. Levels that do not span zero take the whole map all the same.
    #[must_use]
    pub fn with_centered(mut self, centered: bool) -> Self {
        self.centered = centered;
        self
    }

    /// Whether the middle colour stands for zero.
    pub fn is_centered(&self) -> bool {
        self.centered
    }

    /// The colour at `share` of the way along, held within 0 and 1. What is no colour in a list
    /// counts as white.
    pub fn color(&self, share: f64) -> Color {
        let share = if share > 0.0 { share.min(1.0) } else { 0.0 };
        let share = if self.reversed { 1.0 - share } else { share };
        match &self.ramp {
            Ramp::Gradient(gradient) => gradient.eval_continuous(share).into_array().into(),
            Ramp::Stops(stops) => between(stops, share),
            Ramp::SeaAndLand if share < 0.5 => between(&SEA, 2.0 * share),
            Ramp::SeaAndLand => between(&LAND, 2.0 * share - 1.0),
            Ramp::Cyclic => between(&CYCLIC, share),
            Ramp::Listed(list) => {
                let stops = list.iter().map(|it| it.color().unwrap_or(Color::WHITE));
                between(&Vec::from_iter(stops), share)
            }
        }
    }
}

fn between(stops: &[Color], share: f64) -> Color {
    let position = share * stops.len().saturating_sub(1) as f64;
    match stops[position as usize..] {
        [from, to, ..] => from.mix(to, position.fract()),
        [last] => last,
        [] => Color::BLACK,
    }
}

impl Default for Colormap {
    fn default() -> Self {
        NAMED[0].1.clone()
    }
}

impl FromStr for Colormap {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let name = text.trim().to_ascii_lowercase();
        if let Some(forward) = name.strip_suffix("_r").and_then(named) {
            return Ok(forward.reversed());
        }
        let listed = || {
            name.split(',')
                .map(Filling::parse)
                .collect::<Option<Vec<_>>>()
        };
        named(&name)
            .or_else(|| listed().map(Self::from_fillings))
            .ok_or_else(|| Error::UnknownColormap(text.to_owned()))
    }
}

/// Also knows what matplotlib calls the same maps.
fn named(name: &str) -> Option<Colormap> {
    match name {
        "gray" | "grey" => named("greys").map(Colormap::reversed),
        "rdbu" => named("diverging").map(Colormap::reversed),
        "brbg" => named("teal-brown").map(Colormap::reversed),
        "ylorrd" => named("heat"),
        "ylgnbu" => named("rain"),
        _ => Some(NAMED.iter().find(|(known, _)| *known == name)?.1.clone()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_default_rises_evenly_in_lightness() {
        let lightness = |step: i32| {
            Colormap::default()
                .color(f64::from(step) / 16.0)
                .lightness()
        };
        let mean = (lightness(16) - lightness(0)) / 16.0;
        for step in 0..16 {
            let rise = lightness(step + 1) - lightness(step);
            assert!((rise / mean - 1.0).abs() < 0.25, "step {step}: {rise}");
        }
    }

    #[test]
    fn names_lists_and_reversals_parse() {
        let first = |text: &str| text.parse::<Colormap>().unwrap().color(0.0).to_string();
        assert_eq!(first("Viridis"), "#440154");
        assert_eq!(first("viridis_r"), "#fde725");
        assert_eq!(first("#102030, ffffff"), "#102030");
        let error = "jet".parse::<Colormap>().unwrap_err().to_string();
        assert!(error.contains("\"jet\"") && error.contains("viridis"));
    }
}
