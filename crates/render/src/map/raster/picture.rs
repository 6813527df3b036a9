//! A raster on the page: its place among the groups, the tones of relief, and the lines over it.

use std::f64::consts::FRAC_1_SQRT_2;

use epure_pen::{Color, Fill, FillRule, Image, Pen};
use kurbo::{Affine, BezPath, Rect, Shape};

use crate::Error;
use crate::map::backdrop::{Backdrop, Lattice, Paint};
use crate::map::scene::{Group, LineSet};
use crate::map::track::Track;
use crate::sketch::Tone;
use crate::theme::Theme;

/// The opacity of black in full shadow, and of white in full light, over paint.
const SHADOW: f64 = 0.72;
const LIGHT: f64 = 0.36;

/// The opacity of black on level ground and in full shadow, over bare paper.
const BARE: [f64; 2] = [0.1, 0.46];

/// On an image that is darker than this, a black line is lost.
const DARK: f64 = 0.42;

/// The colours for lines there: amber, orange and cyan.
const INKS: [Color; 3] = [
    Color::rgb(255, 195, 30),
    Color::rgb(255, 115, 0),
    Color::rgb(0, 215, 255),
];

/// A line that is this far [`apart`] from its ground needs no more.
const AMPLE: f64 = 0.4;

#[derive(Debug)]
pub(in crate::map) struct Picture {
    image: Image,
    area: Rect,
    role: Role,
    is_only_on_paint: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Role {
    Image,
    /// Its greys are the light on the ground, until it is settled.
    Relief,
    /// It only tells the adapter that something is missing.
    LeftOut,
}

impl Picture {
    pub(super) fn new(image: Image, area: Rect, is_relief: bool) -> Self {
        let role = if is_relief { Role::Relief } else { Role::Image };
        Self {
            image,
            area,
            role,
            is_only_on_paint: false,
        }
    }

    pub(super) fn with_only_on_paint(self, is_only_on_paint: bool) -> Self {
        Self {
            is_only_on_paint,
            ..self
        }
    }

    /// Stands for one that the device cannot show, and so is not worth the resampling.
    pub(super) fn left_out() -> Result<Self, Error> {
        Ok(Self {
            image: Image::new(vec![[0; 4]], 1)?,
            area: Rect::new(0.0, 0.0, 1.0, 1.0),
            role: Role::LeftOut,
            is_only_on_paint: false,
        })
    }

    pub fn paint(&self) -> Option<Paint<'_>> {
        (self.role != Role::LeftOut).then(|| Paint::Image(&self.image, Image::onto(self.area)))
    }

    /// Draws within the frame, or the `outline` that a projection gives it.
    pub fn draw(
        &self,
        pen: &mut dyn Pen,
        frame: Rect,
        outline: Option<&Track>,
    ) -> Result<(), Error> {
        let mut clip = BezPath::new();
        match outline {
            Some(outline) => outline.add_ring(&mut clip, frame),
            None => clip = frame.to_path(0.1),
        }
        pen.begin_clip(clip.elements(), FillRule::NonZero)?;
        pen.image(&self.image, Image::onto(self.area))?;
        Ok(pen.end_clip()?)
    }

    /// Clears the pixels whose centres lie outside all of these `areas`.
    fn keep_to(&mut self, areas: &[(BezPath, Tone)]) {
        let (width, height) = (self.image.width() as f64, self.image.height() as f64);
        let to_pixels = Affine::new([width, 0.0, 0.0, -height, 0.0, height]);
        let to_pixels = to_pixels * Image::onto(self.area).inverse();
        let lattice = Lattice::new(Rect::new(0.0, 0.0, width - 0.5, height - 0.5), 1.0);
        let mut pixels = vec![[0; 4]; lattice.count()];
        for (path, _) in areas {
            for run in lattice.runs(&(to_pixels * path), Fill::new(Color::BLACK).rule()) {
                pixels[run.clone()].copy_from_slice(&self.image.pixels()[run]);
            }
        }
        if let Ok(image) = Image::new(pixels, self.image.width()) {
            self.image = image;
        }
    }

    /// Turns light into a veil of black or white, which needs no blend mode to look alike anywhere.
    fn veil(&mut self, is_over_paint: bool) {
        let veils: [(u8, f64); 256] = std::array::from_fn(|light| {
            let light = light as f64 / 255.0;
            let shadow = 1.0 - light / FRAC_1_SQRT_2;
            let shine = (light - FRAC_1_SQRT_2) / (1.0 - FRAC_1_SQRT_2);
            match (is_over_paint, shadow > 0.0) {
                (true, true) => (0, SHADOW * eased(shadow)),
                (true, false) => (255, LIGHT * shine),
                (false, true) => (0, BARE[0] + (BARE[1] - BARE[0]) * eased(shadow)),
                (false, false) => (0, BARE[0] * (1.0 - shine)),
            }
        });
        let veiled = self.image.pixels().iter().map(|&[light, _, _, cover]| {
            let (grey, opacity) = if cover > 0 {
                veils[usize::from(light)]
            } else {
                (0, 0.0)
            };
            [grey, grey, grey, (opacity * f64::from(cover) + 0.5) as u8]
        });
        if let Ok(image) = Image::new(veiled.collect(), self.image.width()) {
            self.image = image.with_smooth(true);
        }
    }
}

/// Most ground is gentle, so the first of a shadow counts for more than the last.
fn eased(shadow: f64) -> f64 {
    shadow * (1.5 - 0.5 * shadow)
}

fn role(group: &Group) -> Option<Role> {
    group.picture.as_ref().map(|it| it.role)
}

/// Puts each relief over the paint that follows it, and gives plain lines a colour that shows on an
/// image. Returns that colour.
pub(in crate::map) fn settle(groups: &mut Vec<Group>, theme: &Theme, frame: Rect) -> Option<Color> {
    for index in (0..groups.len()).rev() {
        if role(&groups[index]) == Some(Role::Relief) {
            let index = lift(groups, index);
            let is_over_paint = groups[..index].iter().any(|it| it.paint().next().is_some());
            (groups[index].picture.iter_mut()).for_each(|it| it.veil(is_over_paint));
        }
    }
    let top = groups
        .iter()
        .rposition(|it| role(it) == Some(Role::Image))?;
    let backdrop = Backdrop::new(theme, frame, groups.iter().flat_map(Group::paint));
    let lines = groups[top..].iter_mut().flat_map(|group| &mut group.lines);
    recolor(lines.filter(|it| it.is_plain).collect(), &backdrop, frame)
}

/// Moves the next painted areas beneath the group at `index`, unless lines come first. Gives that
/// group's new place.
fn lift(groups: &mut Vec<Group>, index: usize) -> usize {
    let has_lines = |it: &Group| !it.lines.is_empty();
    let is_drawn = |it: &Group| has_lines(it) || !it.areas.is_empty();
    let Some(next) = (index + 1..groups.len()).find(|&it| is_drawn(&groups[it])) else {
        return index;
    };
    let next = &mut groups[next];
    if !next.areas.iter().any(|it| matches!(it.1, Tone::Solid(_))) {
        return index;
    }
    let mut paint = Group::named(next.name.as_str());
    paint.areas = std::mem::take(&mut next.areas);
    let relief = groups[index].picture.iter_mut();
    (relief.filter(|it| it.is_only_on_paint)).for_each(|it| it.keep_to(&paint.areas));
    groups.insert(index, paint);
    index + 1
}

/// Gives all the lines one colour, which shows on most of what they run over.
fn recolor(lines: Vec<&mut LineSet>, backdrop: &Backdrop, frame: Rect) -> Option<Color> {
    const MOST_SAMPLES: usize = 4000;
    let tracks = lines.iter().flat_map(|it| &it.tracks);
    let points = tracks
        .flat_map(|it| &it.points)
        .filter(|&&at| frame.inset(0.1).contains(at));
    let points = points.clone().step_by(1 + points.count() / MOST_SAMPLES);
    let beneath = Vec::from_iter(points.filter_map(|&at| backdrop.color(at)));
    let is_dark = |color: &&Color| color.lightness() < DARK;
    let merit = |ink: Color| {
        beneath
            .iter()
            .map(|&it| -(AMPLE - apart(ink, it)).max(0.0).powi(2))
            .sum::<f64>()
    };
    let best = INKS
        .into_iter()
        .rev()
        .max_by(|&a, &b| merit(a).total_cmp(&merit(b)));
    let is_light = 20 * beneath.iter().filter(is_dark).count() <= beneath.len();
    let ink = best.filter(|_| !is_light).unwrap_or(Color::BLACK);
    let has_lines = !lines.is_empty();
    for lines in lines {
        // A hue needs more width to show than black does.
        let width = lines.stroke.width() * if is_light { 1.0 } else { 1.25 };
        lines.stroke = lines.stroke.clone().with_color(ink).with_width(width);
    }
    has_lines.then_some(ink)
}

/// How well a fine line shows: mostly by its lightness, and a little by its hue.
fn apart(ink: Color, beneath: Color) -> f64 {
    let hue = |color: Color| {
        let [red, green, blue] = color.components().map(|it| f64::from(it) / 255.0);
        kurbo::Vec2::new(red - green.midpoint(blue), 0.87 * (green - blue))
    };
    (ink.lightness() - beneath.lightness()).abs() + 0.25 * (hue(ink) - hue(beneath)).length()
}
