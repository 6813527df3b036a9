//! Families of curves.

use epure_pen::{Color, Stroke};
use kurbo::Rect;

use super::Map;
use super::key::{Entry, Key, Swatch};
use super::labels::Priority;
use super::layer::Content;
use super::scene::{Group, LineSet, Setting};
use super::shapes::{add, bounds};
use super::track::Outline;
use crate::Error;
use crate::sketch::Tone;
use crate::theme::Theme;

/// A family of curves in graded colours, with a legend.
///
/// Where the device has too few inks to tell them apart, the curves are labelled along their
/// lines instead.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct CurveLayer<'a> {
    curves: Vec<(String, Vec<Outline<'a>>)>,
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

    fn lacks_inks(&self, theme: &Theme) -> bool {
        (1..self.curves.len()).contains(&theme.device.inks().len())
    }

    fn stroke(&self, map: &Map<'_>, theme: &Theme, index: usize) -> Stroke {
        let count = self.curves.len();
        let share = index as f64 / (count.max(2) - 1) as f64;
        let color = match (&map.colormap, theme.device.inks()) {
            (Some(colormap), []) => theme.legible(colormap.color(share)),
            (None, []) if count == 1 => theme.legible(Color::rgb(0x1d, 0x4e, 0x89)),
            (None, []) => {
                let color = colorous::VIRIDIS.eval_continuous(0.05 + 0.8 * share);
                theme.legible(color.into_array().into())
            }
            _ if self.lacks_inks(theme) => theme.ink,
            (_, inks) => inks[index],
        };
        theme
            .line(if count > 8 { 1.4 } else { 2.0 })
            .with_color(color)
    }
}

impl Content for CurveLayer<'_> {
    fn bounds(&self) -> Option<Rect> {
        bounds(self.curves.iter().flat_map(|(_, outlines)| outlines))
    }

    fn explain(&self, map: &Map<'_>, theme: &Theme, key: &mut Key) {
        if !self.lacks_inks(theme) {
            for (index, (label, _)) in self.curves.iter().enumerate() {
                let swatch = Swatch::Line(self.stroke(map, theme, index));
                key.entries.extend(Entry::new(label, swatch));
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
        for (index, (label, outlines)) in self.curves.iter().enumerate() {
            let lines = LineSet {
                stroke: self.stroke(setting.map, setting.theme, index),
                label: setting
                    .label(label)?
                    .filter(|_| self.lacks_inks(setting.theme)),
                priority: match self.curves.len() {
                    count if count <= 5 || index == 0 || index + 1 == count => Priority::Major,
                    _ => Priority::Minor,
                },
                ..LineSet::default()
            };
            add(&mut group, setting, outlines, Tone::Blank, lines);
        }
        Ok(vec![group])
    }
}
