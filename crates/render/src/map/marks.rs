//! Layers of points and of text.

use std::borrow::Cow;
use std::sync::Arc;

use epure_pen::{Color, Stroke, TextStyle};
use foldhash::HashSet;
use kurbo::{Point, Rect};

use super::annotation::Annotation;
use super::key::{Entry, Key, Swatch};
use super::layer::{Content, Standing};
use super::scene::{Group, LabelRule, LineSet, Setting};
use super::track::Track;
use super::view::bounds_of;
use super::{Map, Tally};
use crate::theme::Theme;
use crate::{Error, Text};

/// A cloud of more points than this is not drawn in full.
const CROWD: usize = 2000;

/// The strokes that mark a point, and their width: a round dot, or a cross where the pen has only
/// one width and the dot would not show.
pub(super) fn marker(theme: &Theme, at: Point, diameter: f64) -> (Vec<Track>, f64) {
    let ends = match theme.device.nib() {
        Some(nib) if diameter > 2.0 * nib => {
            let arm = (0.7 * diameter).max(2.0 * nib);
            vec![
                [at - (arm, 0.0), at + (arm, 0.0)],
                [at - (0.0, arm), at + (0.0, arm)],
            ]
        }
        _ => vec![[at, at]],
    };
    let tracks = ends.into_iter().map(|ends| Track::through(ends.to_vec()));
    (tracks.collect(), theme.device.nib().unwrap_or(diameter))
}

/// Markers on the points that are in view, but only one where several would look like one.
pub(super) fn dots(
    setting: &Setting<'_>,
    points: impl Iterator<Item = Point>,
    color: Color,
    diameter: f64,
) -> LineSet {
    let cell = (diameter / 3.0).max(setting.theme.tolerance());
    let mut seen = HashSet::default();
    let tracks: Vec<_> = points
        .filter(|&at| {
            setting.view.shows(at) && seen.insert([at.x, at.y].map(|v| (v / cell) as i64))
        })
        .flat_map(|at| marker(setting.theme, at, diameter).0)
        .collect();
    // Where points are too many to leave room between them, labels have to cover some.
    let sparse = seen.len() as f64 * 6.0 * setting.theme.em.powi(2) < setting.view.frame.area();
    LineSet {
        tracks,
        stroke: Stroke::new(color, marker(setting.theme, Point::ZERO, diameter).1),
        label_rule: if sparse {
            LabelRule::Kept
        } else {
            LabelRule::Ignored
        },
        ..LineSet::default()
    }
}

/// Dots at some points, such as the stations of a survey. Labels keep off them.
#[derive(Debug, Clone)]
#[must_use]
pub struct PointLayer<'a> {
    points: Cow<'a, [[f64; 2]]>,
    name: String,
    legend: String,
    color: Option<Color>,
    diameter: Option<f64>,
    is_scatter: bool,
}

impl<'a> PointLayer<'a> {
    /// Dots at points that are borrowed or owned.
    pub fn new(points: impl Into<Cow<'a, [[f64; 2]]>>) -> Self {
        Self {
            points: points.into(),
            name: "Points".to_owned(),
            legend: String::new(),
            color: None,
            diameter: None,
            is_scatter: false,
        }
    }

    /// Sets the colour.
    pub fn with_color(mut self, color: Color) -> Self {
        self.color = Some(color);
        self
    }

    /// Sets the diameter in millimetres, up to 50. By default it is smaller the more points there
    /// are.
    pub fn with_diameter(mut self, millimetres: f64) -> Self {
        self.diameter = (millimetres >= 0.0).then(|| millimetres.min(50.0));
        self
    }

    /// Sets whether the points are a cloud and not stations: grey, over the paint of the layers
    /// before it but under their lines, and no obstacle to labels. Of thousands, those that would
    /// touch others are left out.
    pub fn with_scatter(mut self, is_scatter: bool) -> Self {
        self.is_scatter = is_scatter;
        self
    }

    /// Names the layer's group.
    pub fn with_name(mut self, name: impl Into<String>) -> Self {
        self.name = name.into();
        self
    }

    /// Gives the layer an entry in the legend.
    pub fn with_legend(mut self, text: impl Into<String>) -> Self {
        self.legend = text.into();
        self
    }

    fn look(&self, theme: &Theme) -> (Color, f64) {
        let share = (100.0 / self.points.len().max(1) as f64).sqrt().sqrt();
        let diameter = 0.34 * theme.em * share.clamp(0.2, 1.0);
        let (color, diameter) = match self.is_scatter {
            // The more there are, the more they would drown the lines.
            true => (theme.faint(0.62 - 0.5 * share.min(0.85)), 0.9 * diameter),
            false => (theme.legible(Color::rgb(0xb2, 0x18, 0x2b)), diameter),
        };
        (
            self.color.unwrap_or(color),
            self.diameter.unwrap_or(diameter),
        )
    }
}

impl Content for PointLayer<'_> {
    fn bounds(&self) -> Option<Rect> {
        bounds_of(self.points.iter().copied())
    }

    fn explain(&self, _: &Map<'_>, theme: &Theme, key: &mut Key) {
        let (color, diameter) = self.look(theme);
        key.entries
            .extend(Entry::new(&self.legend, Swatch::Dot(color, diameter)));
    }

    fn groups(&self, setting: &Setting<'_>) -> Result<Vec<Group>, Error> {
        let (color, diameter) = self.look(setting.theme);
        let points = self.points.iter().map(|&point| setting.view.point(point));
        let mut group = Group::named(&self.name);
        // A crowd is thinned where it would become a blot.
        let (mut seen, is_crowd) = (
            HashSet::default(),
            self.is_scatter && self.points.len() > CROWD,
        );
        let cell = 2.2 * diameter.max(setting.theme.device.nib().unwrap_or(0.15));
        let points =
            points.filter(|at| !is_crowd || seen.insert([at.x, at.y].map(|it| (it / cell) as i64)));
        let mut dots = dots(setting, points, color, diameter);
        if self.is_scatter {
            (group.sinks, dots.label_rule) = (true, LabelRule::Ignored);
        }
        // A thin rim of paper lets a dot show on any fill.
        if setting.theme.is_opaque() && dots.label_rule == LabelRule::Kept && !setting.map.bare {
            group.lines.push(LineSet {
                tracks: dots.tracks.clone(),
                stroke: Stroke::new(setting.theme.device.paper(), diameter + 0.25),
                label_rule: LabelRule::Kept,
                ..LineSet::default()
            });
        }
        group.lines.push(dots);
        Ok(vec![group])
    }
}

/// Text at a place in the data's coordinates, in a gap cut from the lines there.
///
/// It is centred on its place. If that is taken by a point or other text, or is too near the
/// frame, it stands beside it or up to three lines away; if there is no room there either, it is left out.
#[derive(Debug, Clone)]
#[must_use]
pub struct TextLayer {
    text: Text,
    at: [f64; 2],
    style: Option<TextStyle>,
    color: Option<Color>,
    size: Option<f64>,
    tally: Option<Arc<Tally>>,
}

impl TextLayer {
    /// Text of the ordinary size, in black or white to suit what lies behind it.
    pub fn new(text: impl Into<String>, at: [f64; 2]) -> Self {
        Self::rich(text.into(), at)
    }

    /// As [`new`](Self::new), for [`Text`] that may hold mathematics.
    pub fn rich(text: impl Into<Text>, at: [f64; 2]) -> Self {
        Self {
            text: text.into(),
            at,
            style: None,
            color: None,
            size: None,
            tally: None,
        }
    }

    /// Sets its colour.
    pub fn with_color(mut self, color: Color) -> Self {
        self.color = Some(color);
        self
    }

    /// Sets its em in millimetres, as far as the device can show it.
    pub fn with_size(mut self, millimetres: f64) -> Self {
        self.size = Some(millimetres);
        self
    }

    /// Has `tally` count it as a label, and as omitted if it finds no room.
    pub fn with_tally(mut self, tally: Arc<Tally>) -> Self {
        self.tally = Some(tally);
        self
    }

    /// Sets its colour, size and weight.
    pub fn with_style(mut self, style: TextStyle) -> Self {
        self.style = Some(style);
        self
    }
}

impl Content for TextLayer {
    fn bounds(&self) -> Option<Rect> {
        bounds_of([self.at])
    }

    fn standing(&self) -> Standing {
        Standing::Note
    }

    fn wants_margin(&self) -> bool {
        false
    }

    fn groups(&self, setting: &Setting<'_>) -> Result<Vec<Group>, Error> {
        let usual = (setting.theme).text(self.size.map_or(1.0, |size| size / setting.theme.em));
        let style = self.style.unwrap_or(usual);
        let style = self.color.map_or(style, |color| style.with_color(color));
        let mut group = Group::default();
        group.notes.push(Annotation {
            caption: setting.ruler.stacked(&self.text, style)?,
            at: setting.view.point(self.at),
            dotted: false,
            colored: self.style.is_some() || self.color.is_some(),
            leeway: 3,
            tally: self.tally.clone(),
        });
        Ok(vec![group])
    }
}
