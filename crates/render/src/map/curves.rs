//! Families of curves.

use epure_iso::{Lines, Polygons};
use epure_pen::{Color, Dash, Hatch, Stroke};
use foldhash::HashMap;
use kurbo::Rect;

use super::Map;
use super::key::{Entry, Key, Swatch};
use super::labels::Priority;
use super::layer::Content;
use super::scene::{Group, LineSet, Setting};
use super::shade::Shade;
use super::shapes::{add, bounds, rings};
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

/// The directions, in degrees, of the hatching of one area after another.
const SLANTS: [f64; 6] = [45.0, 135.0, 90.0, 0.0, 22.5, 112.5];

/// More areas than this are painted where the device can, since hatching would be a tangle.
const MOST_HATCHED: usize = 4;

/// A family of curves in graded colours, with a legend. Each may have an area, as an inequality does.
///
/// Curves of one colour are told apart by dashes. Where those run out, or the device has too few
/// inks, the curves are labelled along their lines instead.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct CurveLayer<'a> {
    curves: Vec<Curve<'a>>,
    /// The rings of each undecided area.
    undecided: Vec<Vec<Outline<'a>>>,
    choice: LineChoice,
    keyless: bool,
}

#[derive(Debug, Clone, Default)]
struct Curve<'a> {
    label: String,
    lines: Vec<Outline<'a>>,
    dashed: Vec<Outline<'a>>,
    rings: Vec<Outline<'a>>,
    area: f64,
}

impl<'a> CurveLayer<'a> {
    /// A family with no curve yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a curve with all its branches; a branch of one point is a dot. With an empty label it
    /// stays out of the legend.
    pub fn with_curve(mut self, label: impl Into<String>, branches: &'a Lines) -> Self {
        self.curves.push(Curve {
            label: label.into(),
            lines: branches.iter().map(Outline::from).collect(),
            ..Curve::default()
        });
        self
    }

    /// Gives the last curve an area, with solid and dashed borders. One area is tinted where the
    /// device can fill. A few are hatched, so that their overlaps show.
    pub fn with_area(mut self, area: &'a Polygons, solid: &'a Lines, dashed: &'a Lines) -> Self {
        if self.curves.is_empty() {
            self.curves.push(Curve::default());
        }
        if let Some(curve) = self.curves.last_mut() {
            curve.lines.extend(solid.iter().map(Outline::from));
            curve.dashed.extend(dashed.iter().map(Outline::from));
            curve.rings.extend(rings(area.iter()));
            curve.area += area.area();
        }
        self
    }

    /// Marks an area in which a curve could not be traced, in grey or with crossed lines.
    pub fn with_undecided(mut self, area: &'a Polygons) -> Self {
        self.undecided
            .extend((!area.is_empty()).then(|| rings(area.iter())));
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

    /// Whether its colour tells nothing, and nobody chose it.
    fn is_plain(&self, map: &Map<'_>) -> bool {
        self.curves.len() == 1 && self.choice.color.is_none() && map.colormap.is_none()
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
        let earlier = |(stroke, curve): (&Stroke, &Curve<'_>)| match curve.label.is_empty() {
            true => 0,
            false => *seen
                .entry(stroke.color())
                .and_modify(|it| *it += 1)
                .or_default(),
        };
        let earlier = Vec::from_iter(strokes.iter().zip(&self.curves).map(earlier));
        let lacks_inks = (1..count).contains(&theme.device.inks().len());
        // Among areas a dash means that a border is left out.
        let has_areas = self
            .curves
            .iter()
            .any(|it| !it.rings.is_empty() || !it.dashed.is_empty());
        let dashes = if has_areas { 0 } else { DASHES.len() };
        let lacks_dashes = earlier.iter().any(|&earlier| earlier > dashes);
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

    /// How the area of each curve is shown, given their `strokes`.
    fn tones(&self, theme: &Theme, strokes: &[Stroke]) -> Vec<Tone> {
        let count = self.curves.iter().filter(|it| !it.rings.is_empty()).count();
        let mut slants = SLANTS.into_iter().cycle();
        let spacing = (0.55 * theme.em).max(10.0 * theme.device.nib().unwrap_or(0.0));
        let tone = |(curve, stroke): (&Curve<'_>, &Stroke)| {
            if curve.rings.is_empty() {
                return Tone::Blank;
            } else if theme.is_opaque() && !(2..=MOST_HATCHED).contains(&count) {
                return Tone::Solid(stroke.color().mix(theme.device.paper(), 0.78));
            }
            let (line, slant) = (
                theme.line(0.6).with_color(stroke.color()),
                slants.next().unwrap_or(0.0),
            );
            Tone::Hatched(Hatch::new(line, spacing, slant.to_radians()))
        };
        self.curves.iter().zip(strokes).map(tone).collect()
    }

    fn areas(&self, setting: &Setting<'_>, strokes: &[Stroke]) -> [Group; 2] {
        let area = |rings: &[Outline<'_>]| {
            setting.area(Vec::from_iter(rings.iter().map(|it| setting.track(it))).iter())
        };
        let [mut areas, mut undecided] = ["Areas", "Undecided"].map(Group::named);
        let mut toned: Vec<_> = self
            .curves
            .iter()
            .zip(self.tones(setting.theme, strokes))
            .collect();
        toned.retain(|(_, tone)| *tone != Tone::Blank);
        // The smaller on top, so that nested ones all show.
        toned.sort_by(|a, b| b.0.area.total_cmp(&a.0.area));
        (areas.areas).extend(
            toned
                .into_iter()
                .map(|(curve, tone)| (area(&curve.rings), tone)),
        );
        for rings in &self.undecided {
            doubt(setting.theme).add_to_group(&mut undecided, area(rings), setting.view.frame);
        }
        [areas, undecided]
    }
}

/// The look of what is undecided.
fn doubt(theme: &Theme) -> Shade {
    let spacing = (0.4 * theme.em).max(6.0 * theme.device.nib().unwrap_or(0.0));
    match theme.is_opaque() {
        true => Tone::Solid(theme.faint(0.72)).into(),
        false => Shade::Crossed(Hatch::new(theme.line(0.5), spacing, 0.0)),
    }
}

fn dashed(theme: &Theme, stroke: &Stroke) -> Stroke {
    stroke.clone().with_dash(dash(theme, stroke, 1))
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
        let outlines = self
            .curves
            .iter()
            .flat_map(|it| [&it.lines, &it.dashed, &it.rings]);
        bounds(outlines.chain(&self.undecided).flatten())
    }

    fn explain(&self, map: &Map<'_>, theme: &Theme, key: &mut Key) {
        let (strokes, are_labelled) = self.looks(map, theme);
        if self.keyless {
            return;
        }
        let tones = self.tones(theme, &strokes);
        for ((curve, stroke), tone) in self.curves.iter().zip(strokes).zip(tones) {
            let is_strict = curve.lines.is_empty() && !curve.dashed.is_empty();
            let stroke = if is_strict {
                dashed(theme, &stroke)
            } else {
                stroke
            };
            let swatch = match tone {
                _ if are_labelled && !matches!(tone, Tone::Hatched(_)) => continue,
                Tone::Blank if self.is_plain(map) => Swatch::Plain(stroke),
                Tone::Blank => Swatch::Line(stroke),
                tone => Swatch::Area(tone, stroke),
            };
            if self.curves.len() == 1 && curve.label.is_empty() {
                key.sample = Some(swatch.clone());
            }
            key.entries.extend(Entry::new(&curve.label, swatch));
        }
        if are_labelled && let [first, .., last] = &self.curves[..] {
            // Where the curves run too close for labels, this is all that tells their values.
            let is_number = |label: &str| label.replace('−', "-").parse::<f64>().is_ok();
            if self.curves.iter().all(|it| is_number(&it.label)) {
                key.span = Some(format!("{} to {}", first.label, last.label));
            }
        }
        if !self.undecided.is_empty() {
            let swatch = Swatch::Shaded(doubt(theme), theme.line(0.5));
            key.entries.extend(Entry::new("undecided", swatch));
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
        let [areas, undecided] = self.areas(setting, &strokes);
        for (index, (curve, stroke)) in self.curves.iter().zip(strokes).enumerate() {
            let label = setting.label(&curve.label)?.filter(|_| are_labelled);
            let lines = |stroke| LineSet {
                stroke,
                is_plain: self.is_plain(setting.map),
                label: label.clone(),
                priority: match self.curves.len() {
                    count if count <= few || index == 0 || index + 1 == count => Priority::Major,
                    _ => Priority::Minor,
                },
                ..LineSet::default()
            };
            if !curve.dashed.is_empty() {
                let lines = lines(dashed(setting.theme, &stroke));
                add(&mut group, setting, &curve.dashed, Tone::Blank, lines);
            }
            add(
                &mut group,
                setting,
                &curve.lines,
                Tone::Blank,
                lines(stroke),
            );
        }
        Ok(vec![areas, undecided, group])
    }
}
