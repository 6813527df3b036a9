//! Contour lines and the bands between them.

use epure_iso::Contours;
use epure_pen::{Color, Stroke};
use kurbo::Rect;

use super::bar::Bar;
use super::contour_style::Rank;
use super::key::{Key, Swatch};
use super::layer::Content;
use super::naming::Edges;
use super::palette::{Palette, Spread, entries_for};
use super::scene::{Group, Setting};
use super::{Coordinates, Map, bands, steps};
use crate::line_choice::LineChoice;
use crate::numbers::{self, Decimal};
use crate::theme::Theme;
use crate::{Colormap, Error, Text};

/// What the values of a [`ContourLayer`] are, which decides how they look unless more is said.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Quantity {
    /// Heights of the ground: land above zero and sea below, with the coast as the heaviest line,
    /// and ticks in depressions.
    Heights,
    /// The same counted downward, so that the sea is above zero.
    Depths,
    /// Anything else: `viridis`, and no ticks.
    Other,
}

/// The contours of a surface: labelled lines, and if asked the bands between them with a colour
/// bar.
///
/// Round levels get heavier index contours, which carry the labels where lines are dense. Closed
/// lines around lower ground get ticks that point into it, unless the values wrap round or are no
/// [heights](Self::with_quantity). A band's colour follows from the levels and not from the data,
/// so maps with the same levels can be compared.
#[derive(Debug, Clone)]
#[must_use]
pub struct ContourLayer<'a> {
    pub(super) contours: &'a Contours,
    name: String,
    pub(super) quantity: Option<Quantity>,
    pub(super) period: Option<f64>,
    colormap: Option<Colormap>,
    spread: Spread,
    pub(super) level_names: Option<Vec<Text>>,
    pub(super) stroke: Option<Stroke>,
    pub(super) choice: LineChoice,
    pub(super) index_every: Option<usize>,
    pub(super) fill: bool,
    pub(super) lines: bool,
    pub(super) labels: bool,
    key: bool,
    edge: bool,
    depression_ticks: Option<bool>,
    pub(super) dashed_negatives: bool,
}

impl<'a> ContourLayer<'a> {
    /// The lines of `contours`, without bands.
    pub fn new(contours: &'a Contours) -> Self {
        Self {
            contours,
            name: String::new(),
            quantity: None,
            period: contours.period(),
            colormap: None,
            spread: Spread::default(),
            level_names: None,
            stroke: None,
            choice: LineChoice::default(),
            index_every: None,
            fill: false,
            lines: true,
            labels: true,
            key: true,
            edge: true,
            depression_ticks: None,
            dashed_negatives: false,
        }
    }

    /// Says what the values are. Where that is not said they get `relief` and depression ticks.
    pub fn with_quantity(mut self, quantity: Quantity) -> Self {
        self.quantity = Some(quantity);
        self
    }

    /// Says that the values wrap round. Contours that have a [period](Contours::period) tell that
    /// themselves, but those of angles that never pass the end of their turn have none.
    pub fn with_period(mut self, period: f64) -> Self {
        let given = Some(period).filter(|period| period.is_finite() && *period > 0.0);
        self.period = self.contours.period().or(given);
        self
    }

    /// Sets whether the bands are shown: painted where the device can, else hatched.
    pub fn with_fill(mut self, fill: bool) -> Self {
        self.fill = fill;
        self
    }

    /// Sets whether the lines are shown, and with them their labels.
    pub fn with_lines(mut self, lines: bool) -> Self {
        self.lines = lines;
        self
    }

    /// Sets whether this layer's lines are labelled, where the map has labels.
    pub fn with_labels(mut self, labels: bool) -> Self {
        self.labels = labels;
        self
    }

    /// Sets whether the layer is explained: by a colour bar, or else a note of its interval.
    pub fn with_key(mut self, key: bool) -> Self {
        self.key = key;
        self
    }

    /// Sets whether the edge of the data is outlined, where that is not the frame.
    pub fn with_edge(mut self, edge: bool) -> Self {
        self.edge = edge;
        self
    }

    /// Makes every so many levels an index contour, counted from zero; 0 makes none.
    pub fn with_index_every(mut self, levels: usize) -> Self {
        self.index_every = Some(levels);
        self
    }

    /// Sets whether ticks point into depressions.
    pub fn with_depression_ticks(mut self, ticks: bool) -> Self {
        self.depression_ticks = Some(ticks);
        self
    }

    /// Sets whether levels below zero are dashed.
    pub fn with_dashed_negatives(mut self, dashed: bool) -> Self {
        self.dashed_negatives = dashed;
        self
    }

    /// Sets the colours of the bands, or without bands of the lines, in place of the map's.
    pub fn with_colormap(mut self, colormap: Colormap) -> Self {
        self.colormap = Some(colormap);
        self
    }

    /// Sets the values that take the first colour and the last. Colours then go by value and not
    /// by the rank of a level, so maps with other levels can be compared too.
    pub fn with_color_range(mut self, low: f64, high: f64) -> Self {
        self.spread.range = Some([low, high]);
        self
    }

    /// Sets the value that takes the middle colour, or on heights is the coast. Other values
    /// then take `diverging` by default.
    pub fn with_color_center(mut self, center: f64) -> Self {
        self.spread.center = Some(center);
        self
    }

    /// Gives each level, from the lowest, a name to stand for its number on the lines and in the
    /// key. A level with an empty name is not labelled.
    pub fn with_level_names(mut self, names: impl IntoIterator<Item = impl Into<Text>>) -> Self {
        self.level_names = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// Sets the width of ordinary lines in millimetres, from a quarter of a point. Index contours
    /// are twice as wide.
    pub fn with_line_width(mut self, millimetres: f64) -> Self {
        self.choice.set_width(millimetres);
        self
    }

    /// Sets the colour of all lines.
    pub fn with_line_color(mut self, color: Color) -> Self {
        self.choice.color = Some(color);
        self
    }

    /// Sets the look of all lines. Index contours are twice as wide.
    pub fn with_stroke(mut self, stroke: Stroke) -> Self {
        self.stroke = Some(stroke);
        self
    }

    /// Names the layer, in the names of its groups and on its colour bar.
    pub fn with_name(mut self, name: impl Into<String>) -> Self {
        self.name = name.into();
        self
    }

    /// How many entries a [list](Colormap::from_fillings) needs to be used as it is: one for each
    /// band, the two outer ones included, or without bands one for each level.
    pub fn color_count(&self) -> usize {
        let is_periodic = self.contours.period().is_some();
        entries_for(self.contours.levels().len(), is_periodic, self.fill)
    }

    /// Whether the layer's own colour map is a list that is used as it is, and not blended.
    pub fn has_exact_colors(&self) -> bool {
        self.colormap.is_some() && self.palette(&Map::new()).is_some_and(|it| it.is_exact())
    }

    /// Finds what would keep the layer from being drawn, as far as its own settings tell.
    ///
    /// # Errors
    /// If the names or a list with patterns do not match the levels, the range of the colours is
    /// not ascending, or their centre lies outside it.
    pub fn check(&self) -> Result<(), Error> {
        self.check_on(&Map::new())
    }

    fn check_on(&self, map: &Map<'_>) -> Result<(), Error> {
        let levels = self.contours.levels().len();
        if let Some(names) = self.level_names.as_ref().filter(|it| it.len() != levels) {
            let names = names.len();
            return Err(Error::LevelNames { levels, names });
        }
        let [low, high] = self.spread.range.unwrap_or([f64::MIN, f64::MAX]);
        if !(low.is_finite() && high.is_finite() && low < high) {
            let problem = format!("the colours cannot range from {low} to {high}");
            return Err(Error::Parameter(problem));
        }
        if let Some(center) = self.spread.center.filter(|&it| !(low < it && it < high)) {
            let problem = format!("the centre of the colours, {center}, is not within their range");
            return Err(Error::Parameter(problem));
        }
        match (self.chosen_colormap(map), self.palette(map)) {
            (Some(colormap), Some(palette)) if !palette.is_exact() && levels > 0 => {
                colormap.check_blends(if self.fill { self.color_count() } else { 0 })
            }
            _ => Ok(()),
        }
    }

    pub(super) fn group(&self, part: &str) -> Group {
        match self.name.as_str() {
            "" => Group::named(part),
            name => Group::named(format!("{name}: {part}")),
        }
    }

    pub(super) fn has_depression_ticks(&self) -> bool {
        let is_usual = self.quantity != Some(Quantity::Other);
        self.depression_ticks.unwrap_or(is_usual) && self.period.is_none()
    }

    /// The value at which land meets sea, if the values are of that kind.
    pub(super) fn coast(&self, map: &Map<'_>) -> Option<f64> {
        let is_ground = matches!(self.quantity, Some(Quantity::Heights | Quantity::Depths));
        match self.colormap(map).has_coast() {
            true => Some(self.spread.center.unwrap_or(0.0)),
            false => (is_ground && self.period.is_none()).then_some(0.0),
        }
    }

    pub(super) fn names(&self) -> Vec<Text> {
        let numbers = || numbers::names(self.contours.levels()).into_iter();
        (self.level_names.clone()).unwrap_or_else(|| numbers().map(Text::from).collect())
    }

    fn chosen_colormap<'m>(&'m self, map: &'m Map<'_>) -> Option<&'m Colormap> {
        self.colormap.as_ref().or(map.colormap.as_ref())
    }

    fn colormap(&self, map: &Map<'_>) -> Colormap {
        let is_sunken = self.contours.levels().last().is_some_and(|&top| top < 0.0);
        let is_ground = matches!(map.coordinates, Coordinates::Degrees | Coordinates::Metres);
        let colormap = match (self.chosen_colormap(map), self.quantity) {
            (Some(chosen), _) => chosen.clone(),
            _ if self.period.is_some() => Colormap::cyclic(),
            (_, Some(Quantity::Heights | Quantity::Depths)) => Colormap::topo(),
            _ if self.spread.center.is_some() => Colormap::blue_to_red(),
            (_, Some(Quantity::Other)) => Colormap::even(),
            _ if is_sunken && is_ground => Colormap::sea(),
            _ => Colormap::default(),
        };
        match self.quantity {
            Some(Quantity::Depths) if colormap.has_coast() => colormap.reversed(),
            _ => colormap,
        }
    }

    /// The colours in use, or `None` if the layer is all in ink.
    pub(super) fn palette(&self, map: &Map<'_>) -> Option<Palette<'a>> {
        let is_spread = self.spread.range.is_some() || self.spread.center.is_some();
        let is_asked = is_spread || self.chosen_colormap(map).is_some();
        let has_own_color = self.stroke.is_some() || self.choice.color.is_some();
        (self.fill || (is_asked && !has_own_color)).then(|| {
            Palette::new(
                self.colormap(map),
                self.contours,
                self.period,
                self.spread,
                self.fill,
            )
        })
    }

    /// The colour bar, unless it would explain nothing.
    fn bar(&self, map: &Map<'_>, theme: &Theme, palette: &Palette<'_>) -> Option<Bar> {
        let mut values = self.contours.levels().to_vec();
        let (&first, &last) = values.first().zip(values.last())?;
        let (mut open, mut shades, mut lines) = ([false; 2], Vec::new(), Vec::new());
        let mut names = self.level_names.clone();
        if self.fill {
            let shown = bands::shown(self.contours);
            let outer = [shown.start == 0, shown.end > values.len()];
            shades.extend(shown.map(|band| palette.shade(band, theme)));
            match (self.contours.period(), self.contours.interval()) {
                (Some(period), _) => {
                    values.push(first + period);
                    names.iter_mut().for_each(|it| it.extend_from_within(..1));
                }
                (_, Some(step)) if names.is_none() => {
                    values.splice(..0, outer[0].then_some(first - step));
                    values.extend(outer[1].then_some(last + step));
                }
                _ => open = outer,
            }
        } else if theme.device.inks().len() != 1 {
            let line = |level| theme.line(3.0).with_color(palette.of_line(level, theme));
            lines.extend((0..values.len()).map(line));
        }
        if shades.is_empty() && lines.iter().all(|line| *line == lines[0]) {
            return None;
        }
        for (line, rank) in lines.iter_mut().zip(self.ranks(map)) {
            if rank == Rank::Coast && !palette.is_exact() {
                *line = theme.line(3.0);
            }
        }
        let numbers = || {
            numbers::names(&values)
                .into_iter()
                .map(Text::from)
                .collect()
        };
        let list = self.chosen_colormap(map).and_then(Colormap::list);
        let has_no_color = list.is_some_and(|it| it.iter().all(|it| it.color().is_none()));
        Some(Bar {
            patterned: has_no_color.then(|| theme.line(0.5)),
            title: (&self.name).into(),
            names: names.unwrap_or_else(numbers),
            edges: Edges {
                values,
                pivot: self.spread.center.unwrap_or(0.0),
                is_closed: self.fill && self.contours.period().is_some(),
                are_named: self.level_names.is_some(),
            },
            open,
            shades,
            lines,
        })
    }
}

impl Content for ContourLayer<'_> {
    fn bounds(&self) -> Option<Rect> {
        let [[x0, y0], [x1, y1]] = self.contours.bounds()?;
        Some(Rect::new(x0, y0, x1, y1))
    }

    fn wants_margin(&self) -> bool {
        false
    }

    fn explain(&self, map: &Map<'_>, theme: &Theme, key: &mut Key) {
        if !self.key || self.contours.levels().is_empty() || self.check_on(map).is_err() {
            return;
        }
        let step = steps::interval(self.contours).filter(|_| self.level_names.is_none());
        if let Some(bar) = self.palette(map).and_then(|it| self.bar(map, theme, &it)) {
            return key.bars.push(bar);
        }
        let usual = self.stroke.clone().unwrap_or_else(|| theme.line(0.9));
        key.sample = Some(match self.stroke.is_none() && self.choice.color.is_none() {
            true => Swatch::Plain(self.choice.apply(usual, 1.0)),
            false => Swatch::Line(self.choice.apply(usual, 1.0)),
        });
        if let Some(step) = step {
            let step = Decimal::rounded(step, 6).short();
            key.intervals.push(((&self.name).into(), step));
        }
    }

    fn groups(&self, setting: &Setting<'_>) -> Result<Vec<Group>, Error> {
        self.check_on(setting.map)?;
        let palette = self.palette(setting.map);
        let mut groups = Vec::new();
        if let Some(palette) = palette.as_ref().filter(|_| self.fill) {
            let mut group = self.group("Bands");
            if setting.theme.is_opaque() {
                bands::paint(&mut group, setting, self.contours, palette);
                // Gaps for labels are cut from a whole group, and paint must have none.
                groups.push(std::mem::replace(&mut group, self.group("Patterns")));
            }
            bands::pattern(&mut group, setting, self.contours, palette);
            groups.push(group);
        }
        if self.lines {
            groups.extend(self.edge.then(|| self.rim(setting)));
            groups.extend(self.line_groups(setting, palette.as_ref())?);
        }
        Ok(groups)
    }
}
