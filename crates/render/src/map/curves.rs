//! Families of curves.

use epure_pen::{Color, Dash, Stroke};
use foldhash::HashMap;
use kurbo::Rect;

use super::Map;
use super::key::{Entry, Key, Swatch};
use super::labels::Priority;
use super::layer::Content;
use super::scene::{Group, LineSet, Setting};
use super::shapes::{add, bounds};
use super::track::Outline;
use crate::Error;
use crate::line_choice::LineChoice;
use crate::sketch::Tone;
use crate::theme::Theme;

/// For the second curve of a colour and those after it: a device's own style, and lengths in ems.
const DASHES: [(Dash, &[f64]); 4] = [
    (Dash::ShortDash, &[0.45, 0.22]),
    (Dash::Dotted, &[0.0, 0.18]),
    (Dash::DotDash, &[0.65, 0.2, 0.0, 0.2]),
    (Dash::LongDash, &[1.1, 0.3]),
];

/// A family of curves in graded colours, with a legend.
///
/// Curves of one colour are told apart by dashes. Where those run out, or the device has too few
/// inks, the curves are labelled along their lines instead.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct CurveLayer<'a> {
    curves: Vec<(String, Vec<Outline<'a>>)>,
    choice: LineChoice,
    keyless: bool,
}

impl<'a> CurveLayer<'a> {
    /// A family with no curve yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a curve with all its branches; a branch of one point is a dot. With an empty label it
    /// stays out of the legend.
    pub fn with_curve(mut self, label: impl Into<String>, branches: &'a epure_iso::Lines) -> Self {
        let outlines = branches.iter().map(Outline::from).collect();
        self.curves.push((label.into(), outlines));
        self
    }

    /// Sets whether the curves have a legend. Without one they are labelled along their lines.
    pub fn with_key(mut self, key: bool) -> Self {
        self.keyless = !key;
        self
    }

    /// Sets the width of the curves in millimetres, from a quarter of a point.
    pub fn with_line_width(mut self, millimetres: f64) -> Self {
        self.choice.set_width(millimetres);
        self
    }

    /// Sets the colour of all the curves.
    pub fn with_line_color(mut self, color: Color) -> Self {
        self.choice.color = Some(color);
        self
    }

    fn color(&self, map: &Map<'_>, theme: &Theme, index: usize) -> Color {
        let count = self.curves.len();
        let share = index as f64 / (count.max(2) - 1) as f64;
        match (&map.colormap, theme.device.inks()) {
            (Some(colormap), []) => theme.legible(colormap.color(share)),
            (None, []) if count == 1 => theme.legible(Color::rgb(0x1d, 0x4e, 0x89)),
            (None, []) => {
                let color = colorous::VIRIDIS.eval_continuous(0.05 + 0.8 * share);
                theme.legible(color.into_array().into())
            }
            (Some(colormap), _) if colormap.is_plain() => theme.legible(colormap.color(0.0)),
            (_, inks) if inks.len() < count => theme.ink,
            (_, inks) => inks[index],
        }
    }

    /// The look of each curve, and whether it takes labels to tell them apart.
    fn looks(&self, map: &Map<'_>, theme: &Theme) -> (Vec<Stroke>, bool) {
        let count = self.curves.len();
        let listed = map.colormap.as_ref().and_then(|it| it.list());
        let listed = listed.filter(|it| it.len() == count && theme.device.inks().is_empty());
        let line = theme.line(if count > 8 { 1.4 } else { 2.0 });
        let stroke = |index: usize| {
            let exact = listed.as_ref().and_then(|list| list[index].color());
            let color = exact.unwrap_or_else(|| self.color(map, theme, index));
            self.choice.apply(line.clone().with_color(color), 1.0)
        };
        let mut strokes = Vec::from_iter((0..count).map(stroke));
        let mut seen: HashMap<Color, usize> = HashMap::default();
        let earlier = |(stroke, (label, _)): (&Stroke, &(String, _))| match label.is_empty() {
            true => 0,
            false => *seen
                .entry(stroke.color())
                .and_modify(|it| *it += 1)
                .or_default(),
        };
        let earlier = Vec::from_iter(strokes.iter().zip(&self.curves).map(earlier));
        let lacks_inks = (1..count).contains(&theme.device.inks().len());
        let lacks_dashes = earlier.iter().any(|&earlier| earlier > DASHES.len());
        // In a long graded family neighbours may share a colour, and are none the worse for it.
        let is_graded = seen.len() > 12;
        if lacks_inks || (lacks_dashes && !is_graded) {
            return (strokes, true);
        }
        if !is_graded {
            for (stroke, earlier) in strokes.iter_mut().zip(earlier) {
                *stroke = stroke.clone().with_dash(dash(theme, stroke, earlier));
            }
        }
        (strokes, self.keyless && count > 1)
    }
}

/// The pattern of a curve that has the colour of so many `earlier` ones.
fn dash(theme: &Theme, stroke: &Stroke, earlier: usize) -> Dash {
    match earlier.checked_sub(1).and_then(|index| DASHES.get(index)) {
        None => Dash::Solid,
        Some((style, _)) if theme.device.nib().is_some() => style.clone(),
        Some((_, lengths)) => {
            // Round ends reach into the gaps.
            let gap = |index: usize| (index % 2) as f64 * stroke.width();
            let length = |(index, ems): (usize, &f64)| (ems * theme.em).max(0.01) + gap(index);
            Dash::Pattern(lengths.iter().enumerate().map(length).collect())
        }
    }
}

impl Content for CurveLayer<'_> {
    fn bounds(&self) -> Option<Rect> {
        bounds(self.curves.iter().flat_map(|(_, outlines)| outlines))
    }

    fn explain(&self, map: &Map<'_>, theme: &Theme, key: &mut Key) {
        let (strokes, are_labelled) = self.looks(map, theme);
        if self.keyless {
            return;
        }
        if !are_labelled {
            for ((label, _), stroke) in self.curves.iter().zip(strokes) {
                key.entries.extend(Entry::new(label, Swatch::Line(stroke)));
            }
        } else if let [(first, _), .., (last, _)] = &self.curves[..] {
            // Where the curves run too close for labels, this is all that tells their values.
            let is_number = |label: &str| label.replace('−', "-").parse::<f64>().is_ok();
            if self.curves.iter().all(|(label, _)| is_number(label)) {
                key.span = Some(format!("{first} to {last}"));
            }
        }
    }

    fn groups(&self, setting: &Setting<'_>) -> Result<Vec<Group>, Error> {
        let mut group = Group::named("Curves");
        (setting.map.colormap.iter()).try_for_each(|colormap| colormap.check_blends(0))?;
        let (strokes, are_labelled) = self.looks(setting.map, setting.theme);
        // Gaps in other curves cost less where lines are fine.
        let few = if setting.theme.device.nib().is_some() {
            5
        } else {
            12
        };
        for (index, ((label, outlines), stroke)) in self.curves.iter().zip(strokes).enumerate() {
            let lines = LineSet {
                stroke,
                label: setting.label(label)?.filter(|_| are_labelled),
                priority: match self.curves.len() {
                    count if count <= few || index == 0 || index + 1 == count => Priority::Major,
                    _ => Priority::Minor,
                },
                ..LineSet::default()
            };
            add(&mut group, setting, outlines, Tone::Blank, lines);
        }
        Ok(vec![group])
    }
}
