//! Contour lines and the bands between them.

use epure_iso::{Contours, Polygon};
use epure_pen::Stroke;
use kurbo::{BezPath, Rect};

use super::contour_style::{ContourStyle, mean_spacing};
use super::key::{Bar, Key};
use super::labels::Priority;
use super::layer::Content;
use super::palette::Palette;
use super::scene::{Group, LabelRule, LineSet, Setting};
use super::track::Track;
use super::{Coordinates, Labels, Map, steps};
use crate::numbers::{self, Decimal};
use crate::theme::Theme;
use crate::{Colormap, Error};

/// The contours of a surface: labelled lines, and if asked the bands between them with a colour
/// bar.
///
/// Round levels get heavier index contours, which carry the labels where lines are dense. Closed
/// lines around lower ground get ticks that point into it, unless the values wrap round.
#[derive(Debug, Clone)]
#[must_use]
pub struct ContourLayer<'a> {
    contours: &'a Contours,
    name: String,
    colormap: Option<Colormap>,
    stroke: Option<Stroke>,
    index_every: Option<usize>,
    fill: bool,
    lines: bool,
    labels: bool,
    key: bool,
    depression_ticks: bool,
    dashed_negatives: bool,
}

impl<'a> ContourLayer<'a> {
    /// The lines of `contours`, without bands.
    pub fn new(contours: &'a Contours) -> Self {
        Self {
            contours,
            name: String::new(),
            colormap: None,
            stroke: None,
            index_every: None,
            fill: false,
            lines: true,
            labels: true,
            key: true,
            depression_ticks: true,
            dashed_negatives: false,
        }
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

    /// Makes every so many levels an index contour, counted from zero; 0 makes none.
    pub fn with_index_every(mut self, levels: usize) -> Self {
        self.index_every = Some(levels);
        self
    }

    /// Sets whether ticks point into depressions.
    pub fn with_depression_ticks(mut self, ticks: bool) -> Self {
        self.depression_ticks = ticks;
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

    fn group(&self, part: &str) -> Group {
        match self.name.as_str() {
            "" => Group::named(part),
            name => Group::named(format!("{name}: {part}")),
        }
    }

    /// Whether there is ground below the first level, and above the last.
    fn outer_bands(&self) -> [bool; 2] {
        let (contours, levels) = (self.contours, self.contours.levels());
        let Some(last) = levels.len().checked_sub(1) else {
            return [true; 2];
        };
        if contours.period().is_some() {
            return [false, true];
        }
        let mut lines = contours.lines().iter().map(|line| line.level());
        [
            lines.clone().next() == Some(levels[0])
                || contours.above(0).area() < contours.domain().area() * (1.0 - 1e-9),
            lines.next_back() == Some(levels[last]) || !contours.above(last).is_empty(),
        ]
    }

    /// The colours in use, or `None` if the layer is all in ink.
    fn palette(&self, map: &Map<'_>) -> Option<Palette> {
        let chosen = self.colormap.as_ref().or(map.colormap.as_ref());
        let colored = self.fill || (chosen.is_some() && self.stroke.is_none());
        let sunken = self.contours.levels().last().is_some_and(|&top| top < 0.0);
        let colormap = chosen.cloned().unwrap_or_else(|| match map.coordinates {
            Coordinates::Degrees | Coordinates::Metres if sunken => Colormap::sea(),
            _ => Colormap::default(),
        });
        colored.then(|| Palette::new(colormap, self.contours.levels(), self.outer_bands()))
    }

    fn index_levels(&self) -> Vec<bool> {
        let (levels, step) = (self.contours.levels(), steps::interval(self.contours));
        match self.index_every {
            Some(every) => steps::one_in(every, levels, step),
            None => steps::index_marks(levels, step),
        }
    }

    fn bands(&self, setting: &Setting<'_>, palette: &Palette) -> Group {
        fn area<'p>(setting: &Setting<'_>, polygons: impl Iterator<Item = Polygon<'p>>) -> BezPath {
            let rings = polygons.flat_map(|polygon| polygon.rings());
            let rings: Vec<_> = rings.map(|ring| setting.track(&ring.into())).collect();
            setting.area(rings.iter())
        }
        let mut group = self.group("Bands");
        if setting.theme.is_opaque() {
            // Each colour covers all that is higher too, so no paper shows between neighbours.
            for band in palette.bands.clone() {
                let region = match band.checked_sub(1) {
                    Some(level) if band > palette.bands.start => self.contours.above(level),
                    _ => self.contours.domain(),
                };
                let tone = palette.tone(band, setting.theme);
                group.areas.push((area(setting, region.iter()), tone));
            }
        } else {
            for band in self.contours.bands().iter() {
                let tone = palette.tone(band.index(), setting.theme);
                group.areas.push((area(setting, band.polygons()), tone));
            }
        }
        group
    }

    /// The edge of the data, where that is not simply the frame.
    fn rim(&self, setting: &Setting<'_>) -> Group {
        let mut group = self.group("Edge of data");
        let domain = self.contours.domain();
        if !setting.map.bare && domain.area() < setting.view.window.area() * (1.0 - 1e-6) {
            let rings = domain.iter().flat_map(|polygon| polygon.rings());
            group.lines.push(LineSet {
                tracks: rings.map(|ring| setting.track(&ring.into())).collect(),
                stroke: setting.theme.line(0.6).with_color(setting.theme.faint(0.5)),
                ..LineSet::default()
            });
        }
        group
    }

    /// The tracks of each level, and which of them go round depressions.
    fn tracks(&self, setting: &Setting<'_>) -> Vec<(Vec<Track>, Vec<usize>)> {
        let levels = self.contours.levels();
        let mut sorted = vec![(Vec::new(), Vec::new()); levels.len()];
        let speck = 2.0 * setting.theme.tolerance();
        for line in self.contours.lines().iter() {
            let track = setting.track(&line.into());
            let shows = setting.map.bare || track.bounds.size().max_side() > speck;
            let level = levels.partition_point(|&level| level < line.level());
            if shows
                && setting.view.reach().overlaps(track.bounds)
                && let Some((tracks, depressions)) = sorted.get_mut(level)
            {
                depressions.extend(line.is_depression().then_some(tracks.len()));
                tracks.push(track);
            }
        }
        sorted
    }

    fn lines(&self, setting: &Setting<'_>, palette: Option<&Palette>) -> Result<[Group; 3], Error> {
        let (map, levels) = (setting.map, self.contours.levels());
        let (tracks, index) = (self.tracks(setting), self.index_levels());
        let shown = |level: &usize| !tracks[*level].0.is_empty();
        let style = ContourStyle {
            theme: setting.theme,
            palette,
            filled: self.fill,
            stroke: self.stroke.as_ref(),
            indexed: (0..levels.len()).filter(shown).any(|level| index[level]),
            spacing: mean_spacing(
                tracks.iter().flat_map(|level| &level.0),
                setting.view.reach(),
            ),
        };
        let lesser = match (0..levels.len()).filter(shown).count() {
            _ if !style.indexed => Priority::Major,
            ..=20 => Priority::Minor,
            _ => Priority::Crowd,
        };
        let uphill = if map.y_down { -1.0 } else { 1.0 };

        let mut groups = ["Contours", "Index contours", "Depression ticks"].map(|n| self.group(n));
        let names = numbers::names(levels);
        for (level, (tracks, depressions)) in tracks.into_iter().enumerate() {
            if self.depression_ticks && !map.bare && self.contours.period().is_none() {
                let rings = depressions.iter().map(|&ring| &tracks[ring]);
                groups[2].lines.push(style.ticks(level, rings, -uphill));
            }
            let mut stroke = style.stroke(level, index[level]);
            if self.dashed_negatives && levels[level] < 0.0 {
                stroke = stroke.with_dash(style.dashes());
            }
            groups[usize::from(index[level])].lines.push(LineSet {
                tracks,
                stroke,
                label_rule: LabelRule::Avoided,
                spread: if index[level] && !map.bare {
                    style.spread()
                } else {
                    0.0
                },
                label: setting.label(&names[level])?.filter(|_| self.labels),
                priority: if index[level] {
                    Priority::Major
                } else {
                    lesser
                },
                sense: if map.labels == Labels::Uphill {
                    uphill
                } else {
                    0.0
                },
            });
        }
        Ok(groups)
    }

    fn bar(&self, theme: &Theme, palette: &Palette) -> Bar {
        let mut edges = self.contours.levels().to_vec();
        let mut open = [palette.bands.start == 0, palette.bands.end > edges.len()];
        if !self.fill {
            open = [false; 2];
        } else if let Some(period) = self.contours.period() {
            edges.push(edges[0] + period);
            open = [false; 2];
        } else if let Some(step) = self.contours.interval() {
            let [first, last] = [edges[0] - step, edges[edges.len() - 1] + step];
            edges.splice(..0, open[0].then_some(first));
            edges.extend(open[1].then_some(last));
            open = [false; 2];
        }
        let line = |level| {
            theme
                .line(3.0)
                .with_color(theme.legible(palette.at_level(level)))
        };
        let tones = palette.bands.clone().map(|band| palette.tone(band, theme));
        Bar {
            title: (&self.name).into(),
            tones: tones.filter(|_| self.fill).collect(),
            lines: (0..edges.len()).filter(|_| !self.fill).map(line).collect(),
            edges,
            open,
        }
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
        if !self.key {
            return;
        }
        let levels = self.contours.levels();
        let shows = |palette: &Palette| match self.fill {
            true => !palette.bands.is_empty(),
            false => levels.len() > 1 && theme.device.inks().len() != 1,
        };
        if let Some(palette) = self.palette(map).filter(|p| !levels.is_empty() && shows(p)) {
            key.bars.push(self.bar(theme, &palette));
        } else if let Some(step) = steps::interval(self.contours).filter(|_| !levels.is_empty()) {
            let step = Decimal::rounded(step, 6).short();
            key.intervals.push(((&self.name).into(), step));
        }
    }

    fn groups(&self, setting: &Setting<'_>) -> Result<Vec<Group>, Error> {
        let palette = self.palette(setting.map);
        let mut groups = Vec::new();
        groups.extend(
            palette
                .as_ref()
                .filter(|_| self.fill)
                .map(|p| self.bands(setting, p)),
        );
        if self.lines {
            groups.push(self.rim(setting));
            groups.extend(self.lines(setting, palette.as_ref())?);
        }
        Ok(groups)
    }
}
