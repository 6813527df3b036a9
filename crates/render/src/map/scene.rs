//! All that lies within the frame, with its text placed and its gaps cut.

use std::borrow::Borrow;

use epure_pen::{Color, Fill, FillRule, Hatch, Pen, Stroke};
use kurbo::{BezPath, Shape};

use super::annotation::{Annotation, dot};
use super::backdrop::{Backdrop, Paint};
use super::cover::Cover;
use super::labels::{self, Family, LABEL_SCALE, Priority, gap};
use super::layout::Layout;
use super::overlay::Overlay;
use super::raster::{self, Picture};
use super::tags::{self, Tags};
use super::track::{Outline, Track};
use super::view::View;
use super::{Labels, Map};
use crate::Error;
use crate::obstacles::Obstacles;
use crate::sketch::{Sketch, Tone, grouped};
use crate::text::{Caption, Ruler};
use crate::theme::Theme;

/// Two polygons along one curved outline differ in area by less than this leaves.
const ROUNDED: f64 = 0.9995;

/// What a layer needs to know to put itself on the page.
pub(super) struct Setting<'a> {
    pub map: &'a Map<'a>,
    pub theme: &'a Theme,
    pub view: View,
    pub ruler: Ruler<'a>,
    /// How much of the data's plane is within the frame.
    pub area: f64,
}

impl Setting<'_> {
    pub fn tracer(&self) -> Tracer {
        Tracer {
            view: self.view,
            tolerance: self.theme.tolerance(),
        }
    }

    pub fn track(&self, outline: &Outline<'_>) -> Track {
        self.tracer().track(outline)
    }

    pub fn area<'o>(&self, rings: impl Iterator<Item = &'o Track>) -> BezPath {
        self.tracer().area(rings)
    }

    /// The text for a label along lines, unless the map has none.
    pub fn label(&self, text: impl Into<crate::Text>) -> Result<Option<Caption>, Error> {
        let text = text.into();
        if self.map.bare || self.map.labels == Labels::None || text.is_empty() {
            return Ok(None);
        }
        let caption = self.ruler.caption(text, self.theme.text(LABEL_SCALE))?;
        Ok(Some(caption))
    }
}

/// The part of a [`Setting`] that takes outlines to the page, which threads can share.
#[derive(Debug, Clone, Copy)]
pub(super) struct Tracer {
    view: View,
    tolerance: f64,
}

impl Tracer {
    pub fn track(&self, outline: &Outline<'_>) -> Track {
        Track::new(outline, &self.view, self.tolerance)
    }

    /// The area within some rings, cut a little way outside the frame.
    pub fn area(&self, rings: impl Iterator<Item = impl Borrow<Track>>) -> BezPath {
        let (mut path, reach) = (BezPath::new(), self.view.frame.inset(0.5));
        rings.for_each(|ring| ring.borrow().add_ring(&mut path, reach));
        path
    }
}

/// How an area of `color` is shown: painted, or hatched at `degrees` with a `density` from 0 to 1.
pub(super) fn tone(theme: &Theme, color: Color, density: f64, degrees: f64) -> Tone {
    if theme.is_opaque() {
        return Tone::Solid(color);
    }
    let stroke = theme
        .line(0.5)
        .with_color(theme.legible(color))
        .with_dash(theme.receding());
    let nib = theme.device.nib().unwrap_or(0.25).max(0.2);
    let spacing = nib / (0.07 + 0.17 * density);
    Tone::Hatched(Hatch::new(stroke, spacing, degrees.to_radians()))
}

/// How labels treat lines.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) enum LabelRule {
    /// They keep off them where there is room.
    #[default]
    Avoided,
    /// They pay no heed to them, as to a mesh, which leaves no room anywhere.
    Ignored,
    /// They pay no heed to them, and those near text are left out: a tick could pass for a sign.
    Dropped,
    /// They never cover them.
    Kept,
}

/// Lines that look alike.
#[derive(Debug, Default)]
pub(super) struct LineSet {
    pub tracks: Vec<Track>,
    pub stroke: Stroke,
    pub label_rule: LabelRule,
    /// If not zero, each line is drawn twice, this far to either side, to widen a pen's stroke.
    pub spread: f64,
    pub label: Option<Caption>,
    pub priority: Priority,
    /// See [`Family::sense`].
    pub sense: f64,
    /// Whether the lines turn light or dark to show on what is painted beneath them.
    pub adapts: bool,
    /// Whether they turn black or white there.
    pub stands_out: bool,
    /// Whether nobody chose their colour, so that they may take one that shows on an image.
    pub is_plain: bool,
}

/// One named group of the drawing.
#[derive(Debug, Default)]
pub(super) struct Group {
    pub name: String,
    pub areas: Vec<(BezPath, Tone)>,
    pub lines: Vec<LineSet>,
    pub tags: Option<Tags>,
    /// Whether it has only markers, which lines of later layers are not to hide.
    pub is_on_top: bool,
    pub notes: Vec<Annotation>,
    pub overlay: Option<Overlay>,
    pub picture: Option<Picture>,
    /// Whether it goes under the lines of the groups before it, as far as the nearest paint.
    pub sinks: bool,
}

impl Group {
    pub fn named(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            ..Self::default()
        }
    }

    /// Whether it draws nothing. Its notes go in a group of their own.
    fn is_blank(&self) -> bool {
        self.areas.is_empty()
            && self.picture.is_none()
            && self.lines.iter().all(|lines| lines.tracks.is_empty())
            && self.overlay.as_ref().is_none_or(Overlay::is_empty)
    }

    /// The areas that are painted, from the bottom up.
    pub fn paint(&self) -> impl Iterator<Item = Paint<'_>> {
        let overlaid = self.overlay.iter().flat_map(Overlay::paint);
        self.own_paint().chain(overlaid)
    }

    /// The same without what a user's own code has drawn.
    pub fn own_paint(&self) -> impl Iterator<Item = Paint<'_>> {
        let solid = self.areas.iter().filter_map(|(path, tone)| match tone {
            Tone::Solid(color) => Some(Paint::Fill(path, Fill::new(*color))),
            _ => None,
        });
        solid.chain(self.picture.iter().filter_map(Picture::paint))
    }
}

/// The contents of a map's frame.
pub(super) struct Scene {
    view: View,
    /// The frame, where that is no rectangle.
    outline: Option<Track>,
    groups: Vec<Group>,
    /// Where text stands, and lines must not.
    gaps: Obstacles,
    notes: Sketch,
    labels: Sketch,
    /// The colour that plain lines have taken on an image.
    pub ink: Option<Color>,
}

impl Scene {
    pub fn new(map: &Map<'_>, layout: &Layout, ruler: Ruler<'_>) -> Result<Self, Error> {
        let (theme, view) = (&layout.theme, layout.view);
        let graticule = layout.graticule.as_ref();
        let setting = Setting {
            area: graticule.map_or(view.window.area(), |it| it.area * ROUNDED),
            map,
            theme,
            view,
            ruler,
        };
        let mut scene = Self {
            view,
            outline: graticule.map(|it| it.outline_on(&view)),
            groups: Vec::new(),
            gaps: Obstacles::default(),
            notes: Sketch::default(),
            labels: Sketch::default(),
            ink: None,
        };
        for layer in &map.layers {
            scene.groups.extend(layer.content().groups(&setting)?);
        }
        scene.ink = raster::settle(&mut scene.groups, theme, view.frame);
        for index in 0..scene.groups.len() {
            let groups = &mut scene.groups[..=index];
            if groups[index].sinks {
                let painted = groups.iter().rposition(|it| it.paint().next().is_some());
                groups[painted.map_or(0, |it| it + 1)..].rotate_right(1);
            }
        }
        if let Some(graticule) = graticule.filter(|_| !map.bare) {
            let painted = scene
                .groups
                .iter()
                .rposition(|it| it.paint().next().is_some());
            let above_paint = painted.map_or(0, |index| index + 1);
            scene.groups.insert(above_paint, graticule.group(&setting)?);
        }
        scene.groups.sort_by_key(|group| group.is_on_top);
        super::contrast::adapt(&mut scene.groups, theme, view.frame);
        if !map.bare {
            scene.place_text(&setting)?;
            scene.drop_ticks_near_text(theme);
        }
        Ok(scene)
    }

    fn place_text(&mut self, setting: &Setting<'_>) -> Result<(), Error> {
        let theme = setting.theme;
        let em = theme.text(LABEL_SCALE).size();
        let lines = || self.groups.iter().flat_map(|group| &group.lines);
        let mut taken = Obstacles::default();
        let (outline, beyond) = (self.outline.as_slice(), self.view.frame.inset(1.0));
        labels::keep_off(outline, 0.2 * em, beyond, &mut taken);
        for kept in lines().filter(|lines| lines.label_rule == LabelRule::Kept) {
            let radius = kept.stroke.width() / 2.0;
            labels::keep_off(&kept.tracks, radius, self.view.frame, &mut taken);
        }
        for overlay in self.groups.iter().flat_map(|group| &group.overlay) {
            (overlay.reserved.iter()).for_each(|&place| taken.insert(place));
        }

        let notes = self.groups.iter().flat_map(|group| &group.notes);
        let notes: Vec<_> = notes
            .filter_map(|note| Some((note, note.place(&self.view, theme, &mut taken)?)))
            .collect();
        let tags = tags::place(&self.groups, setting, self.outline.as_ref(), &mut taken)?;
        let cover = Cover::new(&self.groups, self.view.frame);
        let families = (self.groups.iter().enumerate())
            .flat_map(|(index, group)| group.lines.iter().map(move |it| (index, it)))
            .filter(|it| matches!(it.1.label_rule, LabelRule::Avoided | LabelRule::Kept));
        let families = families.map(|(group, lines)| Family {
            beneath: cover.as_ref().map(|it| (it, group)),
            tracks: &lines.tracks,
            label: lines.label.as_ref(),
            priority: lines.priority,
            sense: lines.sense,
        });
        let labels = labels::place(
            &families.collect::<Vec<_>>(),
            self.view.frame,
            theme,
            &mut taken,
        );
        if notes.is_empty() && labels.is_empty() && tags.is_empty() {
            return Ok(());
        }

        let areas = self.groups.iter().flat_map(Group::paint);
        let backdrop = Backdrop::new(theme, self.view.frame, areas);
        for (note, caption) in notes {
            let place = gap(&caption, theme);
            self.gaps.insert(place);
            if note.dotted {
                let dot = dot(note.at, em);
                self.gaps.insert(dot);
                let disc = kurbo::Circle::new(note.at, 0.16 * em).to_path(0.005);
                let (ink, _) = backdrop.ink_for(&place);
                if theme.is_opaque() {
                    self.notes.area(disc, Tone::Solid(ink));
                } else {
                    self.notes.line(disc, theme.line(1.0));
                }
            }
            if note.colored {
                self.notes.text(caption);
            } else {
                backdrop.write(caption, place, &mut self.notes);
            }
        }
        for caption in tags.into_iter().chain(labels) {
            let place = gap(&caption, theme);
            self.gaps.insert(place);
            backdrop.write(caption, place, &mut self.labels);
        }
        Ok(())
    }

    fn drop_ticks_near_text(&mut self, theme: &Theme) {
        let clearance = 0.3 * theme.text(LABEL_SCALE).size();
        let is_clear = |tick: &Track| self.gaps.is_free(tick.bounds.inset(clearance));
        let lines = self.groups.iter_mut().flat_map(|group| &mut group.lines);
        for ticks in lines.filter(|lines| lines.label_rule == LabelRule::Dropped) {
            ticks.tracks.retain(is_clear);
        }
    }

    pub fn draw(&self, pen: &mut dyn Pen) -> Result<(), Error> {
        for group in self.groups.iter().filter(|group| !group.is_blank()) {
            grouped(pen, &group.name, |pen| {
                self.draw_areas(pen, &group.areas)?;
                if let Some(picture) = &group.picture {
                    picture.draw(pen, self.view.frame, self.outline.as_ref())?;
                }
                if let Some(overlay) = &group.overlay {
                    overlay.draw(pen, &self.gaps)?;
                }
                group
                    .lines
                    .iter()
                    .try_for_each(|lines| self.draw_lines(pen, lines))
            })?;
        }
        self.notes.draw(pen, "Notes")?;
        self.labels.draw(pen, "Labels")
    }

    fn draw_areas(&self, pen: &mut dyn Pen, areas: &[(BezPath, Tone)]) -> Result<(), Error> {
        let hatched = areas
            .iter()
            .any(|(_, tone)| matches!(tone, Tone::Hatched(_)));
        let spills = |(path, _): &(BezPath, Tone)| {
            let mut ends = path
                .elements()
                .iter()
                .filter_map(|element| element.end_point());
            ends.any(|end| !self.view.shows(end))
        };
        let clipped = hatched || areas.iter().any(spills);
        if clipped {
            let gaps = self.gaps.all().iter().filter(|_| hatched);
            let clip = Obstacles::cut_from(self.view.frame, gaps);
            pen.begin_clip(clip.elements(), FillRule::EvenOdd)?;
        }
        areas
            .iter()
            .try_for_each(|(path, tone)| tone.draw(pen, path))?;
        if clipped {
            pen.end_clip()?;
        }
        Ok(())
    }

    fn draw_lines(&self, pen: &mut dyn Pen, lines: &LineSet) -> Result<(), Error> {
        // Viewers and editors slow down on very long paths.
        const BATCH: usize = 4000;
        let mut path = BezPath::new();
        for (index, track) in lines.tracks.iter().enumerate() {
            let mut add =
                |track: &Track| track.add_visible(&mut path, self.view.reach(), &self.gaps);
            if lines.spread == 0.0 {
                add(track);
            } else {
                add(&track.beside(lines.spread));
                add(&track.beside(-lines.spread));
            }
            let length = path.elements().len();
            if length >= BATCH || (length > 0 && index + 1 == lines.tracks.len()) {
                pen.stroke(path.elements(), &lines.stroke)?;
                path.truncate(0);
            }
        }
        Ok(())
    }
}
