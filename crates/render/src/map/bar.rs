//! Colour bars.

use epure_pen::Stroke;
use kurbo::{BezPath, Line, Point, Shape};

use super::key::{Entry, Side, Swatch};
use super::naming::{self, Edges};
use super::shade::Shade;
use crate::sketch::{Sketch, Tone, add_polyline, polygon};
use crate::text::{ACROSS, Caption, Ruler, UPWARD};
use crate::theme::Theme;
use crate::{Error, Text};

/// A colour bar. Its bands are all as long, whatever their values.
#[derive(Debug)]
pub(super) struct Bar {
    pub title: Text,
    pub edges: Edges,
    pub names: Vec<Text>,
    /// Whether a band lies before the first edge, and after the last.
    pub open: [bool; 2],
    /// The look of each band, open ones included; none if the bar explains lines.
    pub shades: Vec<Shade>,
    /// The look of each edge, if the bar explains lines.
    pub lines: Vec<Stroke>,
    /// If the bands have patterns and no colours, the outline of their entries in a legend.
    pub patterned: Option<Stroke>,
}

/// The two corners of a cut across the bar. At a pointed end they coincide.
type Cut = [Point; 2];

impl Bar {
    /// Widens it to explain `other` too, unless they differ in more than their open bands.
    pub fn take_in(&mut self, other: &Self) -> bool {
        // Names stand for the values, as those of the shares that contours enclose do.
        let are_named = self.edges.are_named && other.edges.are_named;
        let is_like = (are_named || self.edges == other.edges)
            && (&self.names, &self.lines) == (&other.names, &other.lines)
            && self.closed_shades() == other.closed_shades();
        if !is_like {
            return false;
        }
        if other.open[0] && !self.open[0] {
            self.shades.insert(0, other.shades[0].clone());
        }
        if other.open[1] && !self.open[1] {
            self.shades.extend(other.shades.last().cloned());
        }
        self.open = [0, 1].map(|end| self.open[end] || other.open[end]);
        if self.title.is_empty() {
            self.title = other.title.clone();
        }
        true
    }

    fn closed_shades(&self) -> &[Shade] {
        let [below, above] = self.open.map(usize::from);
        &self.shades[below..self.shades.len() - above]
    }

    /// Its bands as entries of a legend, if they are only hatched or stippled.
    pub fn entries(&self) -> Option<Vec<Entry>> {
        let outline = self.patterned.as_ref()?;
        let bands = (usize::from(!self.open[0])..).zip(&self.shades);
        let bands = Vec::from_iter(bands.filter(|it| *it.1 != Shade::Tone(Tone::Blank)));
        let states_range = self.title.plain().contains(['<', '>', '≤', '≥']);
        let entry = |&(band, shade): &(usize, &Shade)| {
            let below = band.checked_sub(1).and_then(|it| self.names.get(it));
            let range = match (below, self.names.get(band)) {
                (Some(low), Some(high)) => low.clone() + " to " + high,
                (Some(low), None) => Text::from("> ") + low,
                (None, high) => Text::from("< ") + high?,
            };
            let text = match bands.len() {
                1 if states_range => self.title.clone(),
                _ if self.title.is_empty() => range,
                _ => self.title.clone() + " " + range,
            };
            Entry::new(text, Swatch::Shaded(shade.clone(), outline.clone()))
        };
        Some(bands.iter().filter_map(entry).collect())
    }

    /// The bar, `length` long from the origin: upward for the right side, else to the right.
    pub fn sketch(
        &self,
        theme: &Theme,
        ruler: Ruler<'_>,
        side: Side,
        length: f64,
    ) -> Result<Sketch, Error> {
        let thickness = theme.em * if theme.is_opaque() { 1.05 } else { 2.0 };
        let at = |along: f64, across: f64| match side {
            Side::Right => Point::new(across * thickness, along),
            Side::Below => Point::new(along, -across * thickness),
        };
        let cut = |along: f64| [at(along, 0.0), at(along, 1.0)];
        // An open band has a box like any other, and a point beyond that.
        let [below, above] = self.open.map(usize::from);
        let count = self.names.len();
        let boxes = (count - 1 + below + above).max(1);
        let tip = (0.8 * thickness).min(length / 12.0);
        let pitch = (length - tip * (below + above) as f64) / boxes as f64;
        let stop = |index: usize| tip * below as f64 + pitch * index as f64;
        let edge = |index: usize| stop(index + below);
        let mut cuts: Vec<Cut> = Vec::new();
        cuts.extend(self.open[0].then(|| [at(0.0, 0.5); 2]));
        cuts.extend((0..=boxes).map(|index| cut(stop(index))));
        cuts.extend(self.open[1].then(|| [at(length, 0.5); 2]));

        let mut sketch = Sketch::default();
        for (index, shade) in self.shades.iter().enumerate() {
            // Paint runs on under the next band, so that no paper shows between them.
            let runs_on =
                shade.is_paint() && self.shades.get(index + 1).is_some_and(Shade::is_paint);
            let first = if index == 0 { 0 } else { index + below };
            let last = match index + 1 + usize::from(runs_on) {
                end if end >= boxes => cuts.len() - 1,
                end => end + below,
            };
            shade.add_to_sketch(&mut sketch, outline(&cuts[first.min(last)..=last]));
        }
        for (index, stroke) in self.lines.iter().enumerate() {
            let [from, to] = cut(edge(index));
            sketch.line(Line::new(from, to).to_path(0.1), stroke.clone());
        }
        let named = self.named_edges(theme, ruler, side, [pitch, length])?;
        if self.lines.is_empty() {
            let mut rules = BezPath::new();
            let wide_enough = pitch > 0.8_f64.max(3.0 * theme.device.nib().unwrap_or(0.0));
            for index in (0..count).filter(|_| wide_enough) {
                add_polyline(&mut rules, cut(edge(index)));
            }
            sketch.line(rules, theme.line(0.4));
            let mut border = outline(&cuts);
            for (index, _) in &named {
                let tick = 1.0 + 0.3 * theme.em / thickness;
                add_polyline(
                    &mut border,
                    [1.0, tick].map(|across| at(edge(*index), across)),
                );
            }
            sketch.line(border, theme.line(0.8));
        }
        for (index, name) in named {
            let anchor = if side == Side::Right {
                [0.0, 0.5]
            } else {
                [0.5, 1.0]
            };
            let point = at(edge(index), 1.0 + 0.6 * theme.em / thickness);
            sketch.text(name.at(point, ACROSS, anchor));
        }

        let along = if side == Side::Right { UPWARD } else { ACROSS };
        let title = ruler.paragraph(
            &self.title,
            theme.text(1.0),
            length.max(12.0 * theme.em),
            along,
        )?;
        let title = Sketch::from_iter(title).moved(along * (length / 2.0));
        let bounds = sketch.bounds();
        sketch.append(match side {
            Side::Right => title.right_of(bounds.x1 + 0.6 * theme.em),
            Side::Below => title.below(bounds.y0 - 0.5 * theme.em),
        });
        Ok(sketch)
    }

    /// As many of the edges as have room for their names, when they lie `pitch` apart.
    fn named_edges(
        &self,
        theme: &Theme,
        ruler: Ruler<'_>,
        side: Side,
        [pitch, length]: [f64; 2],
    ) -> Result<Vec<(usize, Caption)>, Error> {
        // A name of the user's own can be a sentence, and is better cut short than left out.
        let em = theme.em;
        let within = |widest: f64| self.named_within(theme, ruler, side, [pitch, widest]);
        let whole = within((0.5 * length).max(12.0 * em))?;
        let wanted = self.names.iter().filter(|name| !name.is_empty()).count();
        if self.edges.are_named && side == Side::Below && whole.len() < wanted {
            let widths = [1.5, 1.0].map(|bands| bands * pitch - 0.6 * em);
            for widest in widths.into_iter().filter(|&widest| widest > 4.0 * em) {
                let cut = within(widest)?;
                if cut.len() == wanted {
                    return Ok(cut);
                }
            }
        }
        Ok(whole)
    }

    /// The same, where no name of the user's own may be longer than `widest`.
    fn named_within(
        &self,
        theme: &Theme,
        ruler: Ruler<'_>,
        side: Side,
        [pitch, widest]: [f64; 2],
    ) -> Result<Vec<(usize, Caption)>, Error> {
        /// Of more numbers than this, only the longest is measured.
        const MOST_MEASURED: usize = 64;
        let (names, em) = (&self.names, theme.em);
        let caption = |index: usize| match self.edges.are_named {
            true => ruler.shortened(&names[index], theme.text(1.0), widest),
            false => ruler.caption(&names[index], theme.text(1.0)),
        };
        let room = |index: usize| {
            Ok::<_, Error>(match (side, caption(index)?) {
                (Side::Right, name) => (2.0 * name.height() - 0.5 * em).max(1.2 * em),
                (Side::Below, name) => name.width() + 0.55 * em,
            })
        };
        let longest = (0..names.len()).max_by_key(|&index| names[index].plain().chars().count());
        let widths_matter = side == Side::Below && names.len() <= MOST_MEASURED;
        let rooms = if self.edges.are_named || widths_matter {
            (0..names.len()).map(room).collect::<Result<_, _>>()?
        } else {
            let spare = if side == Side::Below { 1.15 } else { 1.0 };
            vec![spare * room(longest.unwrap_or(0))?; names.len()]
        };
        let most = rooms.iter().copied().fold(0.0, f64::max);
        let at_ease = match side {
            Side::Right => most.max(2.0 * em).max(pitch * names.len() as f64 / 16.0),
            Side::Below => 1.2 * most,
        };
        let rooms = Vec::from_iter(rooms.iter().map(|room| room / pitch));
        let named = naming::choose(&self.edges, &rooms, at_ease / pitch).into_iter();
        let named = named.filter(|&index| !names[index].is_empty());
        named.map(|index| Ok((index, caption(index)?))).collect()
    }
}

/// The outline through the corners of some cuts across a bar.
fn outline(cuts: &[Cut]) -> BezPath {
    // Only the cuts at and next to the ends can be corners.
    let corners = (0..cuts.len()).filter(|&index| index < 2 || index + 2 >= cuts.len());
    let there = corners.clone().map(|index| cuts[index][0]);
    let mut points: Vec<_> = there
        .chain(corners.rev().map(|index| cuts[index][1]))
        .collect();
    points.dedup();
    polygon(points)
}
