//! The frame, its ticks and their names.

use epure_pen::{Color, Join};
use kurbo::{BezPath, Point, Rect, Shape};

use super::view::View;
use super::{Coordinates, Map};
use crate::Error;
use crate::sketch::{Sketch, Tone, add_polyline};
use crate::text::{ACROSS, Caption, Ruler, UPWARD};
use crate::theme::Theme;
use crate::ticks::{Quantity, Ticks, choices};

/// One way to mark an axis.
struct Axis {
    ticks: Ticks,
    names: Vec<Caption>,
    /// Whether the names run along the axis.
    lengthwise: bool,
}

/// The ways to mark the x (0) or y (1) axis whose names have room, the densest first.
fn options(
    map: &Map<'_>,
    theme: &Theme,
    ruler: Ruler<'_>,
    view: &View,
    axis: usize,
) -> Result<Vec<Axis>, Error> {
    let View { window, frame, .. } = view;
    let (range, length, quantity) = match axis {
        0 => ([window.x0, window.x1], frame.width(), Quantity::Longitude),
        _ => ([window.y0, window.y1], frame.height(), Quantity::Latitude),
    };
    let quantity = if map.coordinates == Coordinates::Degrees {
        quantity
    } else {
        Quantity::Number
    };
    let per_millimetre = (range[1] - range[0]) / length;
    let spacing = (length / 9.5).max((3.4 * theme.em).min(length / 3.0));
    let mut options = Vec::new();
    for ticks in choices(quantity, range, spacing * per_millimetre) {
        let names = ticks
            .major
            .iter()
            .map(|(_, name)| ruler.caption(name, theme.text(1.0)));
        let names: Vec<_> = names.collect::<Result<_, _>>()?;
        let widest = names.iter().map(Caption::width).fold(0.0, f64::max);
        // Long names would take a wide margin, so they run along the side as on a survey sheet.
        let lengthwise = axis == 0 || (widest > 3.6 * theme.em && length > 3.0 * widest);
        let needed = if lengthwise {
            widest + 1.2 * theme.em
        } else {
            1.5 * theme.em
        };
        if names.len() < 2 || ticks.step / per_millimetre >= needed {
            options.push(Axis {
                ticks,
                names,
                lengthwise,
            });
        }
    }
    Ok(options)
}

/// The densest options; but at one scale both axes take one step, if that leaves each a few names.
fn choose([xs, ys]: [Vec<Axis>; 2], one_scale: bool) -> [Option<Axis>; 2] {
    let firsts = [&xs, &ys].map(|options| options.first().map_or(0.0, |axis| axis.ticks.step));
    let step = firsts[0].max(firsts[1]);
    [xs, ys].map(|options| {
        let shared = |axis: &Axis| one_scale && axis.ticks.step == step && axis.names.len() >= 3;
        let index = options.iter().position(shared).unwrap_or(0);
        options.into_iter().nth(index)
    })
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
    let [x, y] = [0, 1].map(|axis| options(map, theme, ruler, view, axis));
    let axes = choose([x?, y?], one_scale);
    let place = |axis: usize, value: f64| match axis {
        0 => view
            .point([value, view.window.y0])
            .x
            .clamp(frame.x0, frame.x1),
        _ => view
            .point([view.window.x0, value])
            .y
            .clamp(frame.y0, frame.y1),
    };
    // A point `out` from the bottom or the left side, or if `far` from the opposite one.
    let beside = |axis: usize, far: bool, along: f64, out: f64| match (axis, far) {
        (0, false) => Point::new(along, frame.y0 - out),
        (0, true) => Point::new(along, frame.y1 + out),
        (_, false) => Point::new(frame.x0 - out, along),
        (_, true) => Point::new(frame.x1 + out, along),
    };
    let chequered = map.coordinates == Coordinates::Degrees && theme.is_opaque();
    let rim = if chequered { 0.26 * em } else { 0.0 };
    let tick = if chequered { rim + 0.25 * em } else { 0.4 * em };

    let mut sketch = Sketch::default();
    let [mut major, mut minor, mut blocks] = [(); 3].map(|()| BezPath::new());
    let mut names: Vec<Caption> = Vec::new();
    for (index, axis) in axes.iter().enumerate() {
        let Some(axis) = axis else { continue };
        let fine: Vec<f64> = axis.ticks.minor.iter().map(|&v| place(index, v)).collect();
        if chequered {
            let ends = [[frame.x0, frame.x1], [frame.y0, frame.y1]][index];
            let mut cuts: Vec<f64> = fine.iter().copied().chain(ends).collect();
            cuts.sort_by(f64::total_cmp);
            for (span, far) in cuts
                .chunks_exact(2)
                .flat_map(|span| [(span, false), (span, true)])
            {
                let corners = (
                    beside(index, far, span[0], 0.0),
                    beside(index, far, span[1], rim),
                );
                blocks.extend(Rect::from(corners).path_elements(0.1));
            }
        } else if fine
            .windows(2)
            .all(|pair| (pair[1] - pair[0]).abs() > 0.55 * em)
        {
            let is_major = |along: f64| {
                axis.ticks
                    .major
                    .iter()
                    .any(|t| (place(index, t.0) - along).abs() < 0.1)
            };
            for &along in fine.iter().filter(|&&along| !is_major(along)) {
                add_polyline(
                    &mut minor,
                    [0.0, 0.5 * tick].map(|out| beside(index, false, along, out)),
                );
            }
        }
        for ((value, _), name) in axis.ticks.major.iter().zip(&axis.names) {
            let along = place(index, *value);
            add_polyline(
                &mut major,
                [0.0, tick].map(|out| beside(index, false, along, out)),
            );
            let (direction, anchor, gap) = match (index, axis.lengthwise) {
                (0, _) => (ACROSS, [0.5, 1.0], 0.35),
                (_, true) => (UPWARD, [0.5, 0.0], 0.35),
                (_, false) => (ACROSS, [1.0, 0.5], 0.25),
            };
            let name = name.clone().at(
                beside(index, false, along, tick + gap * em),
                direction,
                anchor,
            );
            // Only at the corner can the names of the two axes meet.
            let room = name.footprint().grown(0.1 * em);
            if !names.iter().any(|other| other.footprint().overlaps(&room)) {
                names.push(name);
            }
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
    sketch.append(names.into_iter().collect());

    let [xlabel, ylabel] = [(&map.xlabel, 0), (&map.ylabel, 1)].map(|(label, axis)| {
        match axes[axis]
            .as_ref()
            .and_then(|axis| axis.ticks.note.as_deref())
        {
            Some(note) if label.is_empty() => note.into(),
            Some(note) => label.clone() + format!(" ({note})"),
            None => label.clone(),
        }
    });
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
