//! The frame, its ticks and their names.

use epure_pen::{Color, Join};
use kurbo::{BezPath, Rect, Shape, Vec2};

use super::Map;
use super::graduation::{Graduation, Side, choose};
use super::view::View;
use crate::sketch::{Sketch, Tone, add_polyline};
use crate::text::{ACROSS, Caption, Ruler, UPWARD};
use crate::theme::Theme;
use crate::{Error, Text};

/// Every other stretch between minor ticks, on a side and the opposite one, as a block.
fn add_blocks(path: &mut BezPath, side: &Side<'_>, minor: &[f64], rim: f64) {
    let places = minor.iter().map(|&value| side.place(value));
    let mut cuts: Vec<f64> = places.chain(side.ends()).collect();
    cuts.sort_by(f64::total_cmp);
    for span in cuts.chunks_exact(2) {
        for far in [false, true] {
            let corners = (
                side.beside(far, span[0], 0.0),
                side.beside(far, span[1], rim),
            );
            path.extend(Rect::from(corners).path_elements(0.1));
        }
    }
}

/// The places of the minor ticks that are not major ones; none if they would crowd.
fn minor_places(side: &Side<'_>, graduation: &Graduation) -> Vec<f64> {
    let ticks = &graduation.ticks;
    let mut places = Vec::from_iter(ticks.minor.iter().map(|&value| side.place(value)));
    let has_room = (places.windows(2)).all(|pair| (pair[1] - pair[0]).abs() > side.finest());
    let is_major =
        |along: f64| (ticks.major.iter()).any(|it| (side.place(it.0) - along).abs() < 0.1);
    places.retain(|&along| has_room && !is_major(along));
    places
}

/// The names of both sides, which can meet only at the corner. There the upright side's gives
/// way: it is left out, or moved outward if it is needed.
fn names(graduations: &[Option<Graduation>; 2], em: f64) -> Vec<Caption> {
    let [bottom, left] =
        (graduations.each_ref()).map(|it| it.as_ref().map_or(&[][..], |it| &it.names));
    let mut names = bottom.concat();
    let taken = Vec::from_iter(names.iter().map(|line| line.bounds().inset(0.1 * em)));
    let overlap = |name: &Vec<Caption>| {
        let pairs = name
            .iter()
            .flat_map(|line| taken.iter().map(|it| (line.bounds(), it)));
        let met = pairs.filter(|(line, other)| line.overlaps(**other));
        met.map(|(line, other)| line.x1 - other.x0).reduce(f64::max)
    };
    let has_enough = left.iter().filter(|name| overlap(name).is_none()).count() >= 2;
    for name in left {
        let overlap = overlap(name);
        if overlap.is_none() || !has_enough || name.len() > 1 {
            let by = Vec2::new(-overlap.unwrap_or(0.0), 0.0);
            names.extend(name.iter().map(|line| line.clone().moved(by)));
        }
    }
    names
}

fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    let initial = letters.next().map(|it| it.to_ascii_uppercase());
    initial.into_iter().chain(letters).collect()
}

/// The frame with its ticks, names and labels. No label is longer than `limit`.
pub(super) fn sketch(
    map: &Map<'_>,
    theme: &Theme,
    ruler: Ruler<'_>,
    view: &View,
    one_scale: bool,
    limit: kurbo::Size,
) -> Result<Sketch, Error> {
    let (frame, em) = (view.frame, theme.em);
    let chequered = map.is_geographic() && theme.is_opaque();
    let rim = if chequered { 0.26 * em } else { 0.0 };
    let tick = if chequered { rim + 0.25 * em } else { 0.4 * em };
    let sides = [0, 1].map(|axis| Side {
        map,
        theme,
        ruler,
        view,
        axis,
        tick,
        one_scale,
    });
    let axes = choose(
        [sides[0].graduations()?, sides[1].graduations()?],
        one_scale,
    );

    let mut sketch = Sketch::default();
    let [mut major, mut minor, mut blocks] = [(); 3].map(|()| BezPath::new());
    for (side, axis) in sides.iter().zip(&axes) {
        let Some(axis) = axis else { continue };
        let mark =
            |along: f64, length: f64| [0.0, length].map(|out| side.beside(false, along, out));
        if chequered {
            add_blocks(&mut blocks, side, &axis.ticks.minor, rim);
        } else {
            for along in minor_places(side, axis) {
                add_polyline(&mut minor, mark(along, 0.5 * tick));
            }
        }
        for &(value, _) in &axis.ticks.major {
            add_polyline(&mut major, mark(side.place(value), tick));
        }
    }
    sketch.area(
        blocks,
        Tone::Solid(theme.ink.mix(Color::rgb(128, 128, 128), 0.25)),
    );
    let mut border = frame.to_path(0.1);
    if chequered {
        border.extend(frame.inset(rim).path_elements(0.1));
    }
    let line = theme.line(if chequered { 0.8 } else { 1.0 });
    sketch.line(border, line.clone().with_join(Join::Miter));
    sketch.line(major, line);
    sketch.line(minor, theme.line(0.7));
    sketch.append(names(&axes, em).into_iter().collect());

    let labels = [(&map.xlabel, 0), (&map.ylabel, 1)].map(|(label, axis)| {
        match axes[axis]
            .as_ref()
            .and_then(|axis| axis.ticks.note.as_deref())
        {
            Some(note) if label.is_empty() => capitalised(note).into(),
            Some(note) => label.clone() + format!(" ({note})"),
            None => label.clone(),
        }
    });
    labelled(sketch, labels, theme, ruler, frame, limit)
}

/// The sketch of a `frame`, with a label below it and one on its left.
pub(super) fn labelled(
    mut sketch: Sketch,
    [xlabel, ylabel]: [Text; 2],
    theme: &Theme,
    ruler: Ruler<'_>,
    frame: Rect,
    limit: kurbo::Size,
) -> Result<Sketch, Error> {
    let em = theme.em;
    let width = |side: f64, limit: f64| side.max((14.0 * em).min(0.6 * limit));
    let xlabel = ruler.paragraph(
        &xlabel,
        theme.text(1.0),
        width(frame.width(), limit.width),
        ACROSS,
    )?;
    let xlabel = Sketch::from_iter(xlabel).moved((frame.center().x, 0.0));
    sketch.append(xlabel.below(sketch.bounds().y0 - 0.55 * em));
    let ylabel = ruler.paragraph(
        &ylabel,
        theme.text(1.0),
        width(frame.height(), limit.height),
        UPWARD,
    )?;
    let ylabel = Sketch::from_iter(ylabel).moved((0.0, frame.center().y));
    sketch.append(ylabel.left_of(sketch.bounds().x0 - 0.55 * em));
    Ok(sketch)
}
