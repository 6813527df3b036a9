//! A layer of features that look alike.

use std::borrow::Cow;
use std::sync::Arc;

use epure_pen::{Color, Stroke};
use foldhash::HashSet;
use kurbo::{BezPath, Point, Rect};

use super::feature::{Feature, Path};
use super::look::Look;
use super::tally::Tally;
use crate::map::Map;
use crate::map::key::{Entry, Key, Swatch};
use crate::map::layer::{Content, Standing};
use crate::map::scene::{Group, LabelRule, LineSet, Setting};
use crate::map::shade::Shade;
use crate::map::tags::{Site, Tags, encloses};
use crate::map::track::{Outline, Track};
use crate::map::view::bounds_of;
use crate::sketch::{Tone, add_polyline};
use crate::theme::Theme;
use crate::{Error, Filling, Text};

/// Points, lines and polygons over other layers: stations, rivers, a study's boundary.
///
/// They show on any fill, and are cut at the frame, which they set only where no layer of data
/// does. Labels stand beside points and lines and within polygons, clear of markers and of all other
/// text. One that finds no room is left out.
///
/// ```
/// use std::sync::Arc;
///
/// use epure_pen::{Device, Recorder, kurbo::Size};
/// use epure_render::map::{Feature, FeatureLayer, Map, Tally};
///
/// let field = vec![[0.0, 0.0], [9.0, 0.0], [9.0, 6.0], [0.0, 7.0]];
/// let features = [
///     Feature::new().with_polygon([field]).with_label("Long Acre"),
///     Feature::new().with_point([2.0, 2.0]).with_label("Well 3"),
/// ];
/// let tally = Arc::new(Tally::new());
/// let layer = FeatureLayer::new(&features).with_legend("Farm").with_tally(tally.clone());
/// let mut pen = Recorder::new(Device::new(Size::new(120.0, 90.0), 0.025));
/// Map::new().with_layer(layer).draw(&mut pen)?;
/// assert_eq!((tally.labels(), tally.omitted()), (2, 0));
/// # Ok::<(), epure_render::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct FeatureLayer<'a> {
    features: Cow<'a, [Feature]>,
    name: String,
    legend: Text,
    look: usize,
    color: Option<Color>,
    width: Option<f64>,
    filling: Option<Filling>,
    is_tinted: bool,
    is_data: bool,
    tally: Option<Arc<Tally>>,
}

impl<'a> FeatureLayer<'a> {
    /// A layer of features that are borrowed or owned.
    pub fn new(features: impl Into<Cow<'a, [Feature]>>) -> Self {
        Self {
            features: features.into(),
            name: "Features".to_owned(),
            legend: Text::default(),
            look: 0,
            color: None,
            width: None,
            filling: None,
            is_tinted: false,
            is_data: false,
            tally: None,
        }
    }

    /// Names the layer's group.
    pub fn with_name(mut self, name: impl Into<String>) -> Self {
        self.name = name.into();
        self
    }

    /// Gives the layer an entry in the legend.
    pub fn with_legend(mut self, text: impl Into<Text>) -> Self {
        self.legend = text.into();
        self
    }

    /// Chooses a colour, a pattern of dashes and a marker by their number, from 0. Layers with
    /// different numbers can be told apart, also where there is only one ink.
    pub fn with_look(mut self, number: usize) -> Self {
        self.look = number;
        self
    }

    /// Sets the colour of lines and markers. Lines are then solid where the device has colours.
    pub fn with_line_color(mut self, color: Color) -> Self {
        self.color = Some(color);
        self
    }

    /// Sets the width of lines in millimetres, up to 50.
    pub fn with_line_width(mut self, millimetres: f64) -> Self {
        self.width = (millimetres > 0.0).then(|| millimetres.min(50.0));
        self
    }

    /// Sets whether polygons are filled with a tint of the lines' colour, which hides what is beneath.
    pub fn with_fill(mut self, fill: bool) -> Self {
        self.is_tinted = fill;
        self
    }

    /// Fills polygons with a colour or a pattern.
    pub fn with_filling(mut self, filling: Filling) -> Self {
        self.filling = Some(filling);
        self
    }

    /// Sets whether the frame grows to take in the features, whatever other layers there are.
    pub fn with_framing(mut self, framing: bool) -> Self {
        self.is_data = framing;
        self
    }

    /// Has each drawing tell `tally` what became of the features.
    pub fn with_tally(mut self, tally: Arc<Tally>) -> Self {
        self.tally = Some(tally);
        self
    }

    fn look(&self, theme: &Theme) -> Look {
        let points = self.features.iter().map(|it| it.points.len()).sum();
        let mut look = Look::new(theme, self.look, points);
        let width = self.width.unwrap_or(look.line.width());
        look.line = match self.color {
            Some(color) if theme.device.inks().len() != 1 => Stroke::new(color, width),
            _ => look.line.with_width(width),
        };
        look
    }

    fn shade(&self, theme: &Theme, look: &Look) -> Option<Shade> {
        let tint = Filling::Color(look.line.color().mix(theme.device.paper(), 0.72));
        let filling = self.filling.or(self.is_tinted.then_some(tint))?;
        Some(Shade::listed(theme, &[filling], 0))
    }

    fn swatch(&self, theme: &Theme) -> Option<Swatch> {
        let look = self.look(theme);
        let has = |test: fn(&Feature) -> bool| self.features.iter().any(test);
        if has(|it| !it.outline.is_empty() || !it.rings.is_empty()) {
            let shade = self.shade(theme, &look).unwrap_or(Tone::Blank.into());
            Some(Swatch::Shaded(shade, look.line))
        } else if has(|it| !it.lines.is_empty()) {
            Some(Swatch::Line(look.line))
        } else {
            let (mut marker, mut path) = (look.marker(Point::ZERO), BezPath::new());
            let is_closed = marker.is_closed();
            marker
                .points
                .truncate(marker.points.len() - usize::from(is_closed));
            add_polyline(&mut path, marker.points);
            if is_closed {
                path.close_path();
            }
            has(|it| !it.points.is_empty()).then(|| Swatch::Symbol(path, look.marker_stroke()))
        }
    }
}

impl Content for FeatureLayer<'_> {
    fn bounds(&self) -> Option<Rect> {
        bounds_of(self.features.iter().flat_map(Feature::vertices))
    }

    fn standing(&self) -> Standing {
        match self.is_data {
            true => Standing::Data,
            false => Standing::Guest,
        }
    }

    fn explain(&self, _: &Map<'_>, theme: &Theme, key: &mut Key) {
        let entry = self
            .swatch(theme)
            .and_then(|it| Entry::new(&self.legend, it));
        key.entries.extend(entry);
    }

    fn groups(&self, setting: &Setting<'_>) -> Result<Vec<Group>, Error> {
        let look = self.look(setting.theme);
        let mut page = Page {
            setting,
            shade: self.shade(setting.theme, &look),
            tags: Tags::new(look.reach(), look.line.width(), self.tally.clone()),
            look: if setting.map.bare { look.bare() } else { look },
            group: Group::named(&self.name),
            lines: Vec::new(),
            markers: Vec::new(),
            sides: HashSet::default(),
            cells: HashSet::default(),
        };
        let shown = self.features.iter().filter(|it| page.add(it)).count();
        self.tally.iter().for_each(|it| it.set_outside(shown == 0));
        Ok(vec![page.into_group(self.width.is_none())])
    }
}

/// A layer on its way to the page.
struct Page<'a> {
    setting: &'a Setting<'a>,
    look: Look,
    shade: Option<Shade>,
    group: Group,
    tags: Tags,
    lines: Vec<Track>,
    markers: Vec<Track>,
    /// The sides of outlines so far, by the bits of their ends.
    sides: HashSet<[[u64; 2]; 2]>,
    /// The small squares that have a marker.
    cells: HashSet<[i64; 2]>,
}

impl Page<'_> {
    fn track(&self, path: &[[f64; 2]]) -> Track {
        self.setting.track(&Outline::through(path))
    }

    fn shows(&self, track: &Track) -> bool {
        !track.within(self.setting.view.reach()).is_empty()
    }

    /// Says whether any of it is within the frame.
    fn add(&mut self, feature: &Feature) -> bool {
        let view = self.setting.view;
        let on_page = |points: &[[f64; 2]]| {
            let all = points.iter().map(|&it| view.point(it));
            Vec::from_iter(all.filter(|&it| view.shows(it)))
        };
        let (points, anchor) = (on_page(&feature.points), on_page(feature.anchor.as_slice()));
        points.iter().for_each(|&at| self.mark(at));
        let lines = feature.lines.iter().map(|it| self.track(it));
        let lines = Vec::from_iter(lines.filter(|it| self.shows(it)));
        self.lines.extend(lines.iter().cloned());
        feature.outline.iter().for_each(|it| self.add_outline(it));
        let site = match self.area(&feature.rings) {
            Some(rings) => Site::Area(rings),
            None if !lines.is_empty() => Site::Lines(lines),
            None if !points.is_empty() => Site::Points(points),
            None if !anchor.is_empty() => Site::Start(anchor[0]),
            None => return false,
        };
        if !feature.label.is_empty() && !self.setting.map.bare {
            self.tags.add(&feature.label, site);
        }
        true
    }

    /// Markers that would look like one are drawn once.
    fn mark(&mut self, at: Point) {
        let cell = (self.look.reach() / 2.0).max(self.setting.theme.tolerance());
        if self.cells.insert([at.x, at.y].map(|it| (it / cell) as i64)) {
            self.markers.push(self.look.marker(at));
        }
    }

    /// A border that two polygons share is drawn once, or its dashes would fill each other's gaps.
    fn add_outline(&mut self, path: &Path) {
        let mut is_new = |[a, b]: &[[f64; 2]; 2]| {
            let [a, b] = [a, b].map(|end| end.map(f64::to_bits));
            a == b || self.sides.insert([a.min(b), a.max(b)])
        };
        let fresh = Vec::from_iter(path.array_windows().map(&mut is_new));
        let mut first = 0;
        for run in fresh.chunk_by(|a, b| a == b) {
            let own = &path[first..=first + run.len()];
            let has_length = || own.iter().any(|&it| it != own[0]);
            let track = (run[0] && has_length()).then(|| self.track(own));
            self.lines.extend(track.filter(|it| self.shows(it)));
            first += run.len();
        }
    }

    /// Fills some rings if need be, and gives them on the page, unless they miss the frame.
    fn area(&mut self, rings: &[Path]) -> Option<Vec<Track>> {
        let frame = self.setting.view.frame;
        let rings = rings.iter().map(|it| self.track(it));
        let rings = Vec::from_iter(rings.filter(|it| frame.overlaps(it.bounds)));
        if !rings.iter().any(|it| self.shows(it)) && !encloses(&rings, frame.center()) {
            return None;
        }
        if let Some(shade) = &self.shade {
            shade.add_to_group(&mut self.group, self.setting.area(rings.iter()), frame);
        }
        Some(rings)
    }

    fn into_group(mut self, may_thin: bool) -> Group {
        let (theme, frame) = (self.setting.theme, self.setting.view.frame);
        // Among so many markers the labels of contours have no choice but to cover some.
        let is_crowded = self.markers.len() as f64 * 6.0 * theme.em.powi(2) > frame.area();
        let for_markers = match is_crowded && self.tags.is_empty() {
            true => LabelRule::Ignored,
            false => LabelRule::Kept,
        };
        self.tags.avoid(&self.lines, &self.markers);
        self.group.is_on_top = self.lines.is_empty() && self.group.areas.is_empty();
        let sides = self.lines.iter().flat_map(|it| it.points.array_windows());
        let shown = sides.filter(|[a, b]| frame.contains(*a) && frame.contains(*b));
        let length: f64 = shown
            .filter(|_| may_thin)
            .map(|[a, b]| a.distance(*b))
            .sum();
        let fine = self.look.for_density(length.abs() / frame.area());
        for (tracks, look, stroke, label_rule) in [
            (self.lines, &fine, fine.line.clone(), LabelRule::Avoided),
            (
                self.markers,
                &self.look,
                self.look.marker_stroke(),
                for_markers,
            ),
        ] {
            let rim = look.rim_of(&stroke).map(|stroke| LineSet {
                tracks: tracks.clone(),
                stroke,
                label_rule: match label_rule {
                    LabelRule::Kept => label_rule,
                    _ => LabelRule::Ignored,
                },
                ..LineSet::default()
            });
            self.group.lines.extend(rim.into_iter().chain([LineSet {
                tracks,
                stroke,
                label_rule,
                spread: if label_rule == LabelRule::Avoided {
                    look.spread
                } else {
                    0.0
                },
                ..LineSet::default()
            }]));
        }
        self.group.tags = Some(self.tags);
        self.group
    }
}
