//! Rules lines across areas, and chooses the ruling that stands for a colour.

use std::f64::consts::FRAC_PI_4;

use epure_pen::{Device, Error, Fill, FillRule, Hatch, Stroke};
use kurbo::{Point, Rect, Vec2};

use super::budget::Budget;
use super::clip::is_inside;
use super::lines::Lines;

/// Width of hatch lines on a device that has a choice.
const LINE_WIDTH: f64 = 0.25;
/// Line widths from one line to the next for the palest tone, and for the darkest short of solid.
const SPARSEST: f64 = 22.0;
const DENSEST: f64 = 2.4;

/// The hatching that stands for a fill; `None` for the colour of the paper.
///
/// Each equal step in tone brings the lines closer by the same factor, which the eye reads as
/// even steps. Warm and cool colours lean opposite ways, so that the two halves of a diverging
/// colour map differ. The very colour of an ink is filled in solid.
pub(super) fn for_tone(fill: &Fill, device: &Device) -> Option<Hatch> {
    let color = fill.color();
    if color == device.paper() {
        return None;
    }
    let width = device.nib().unwrap_or(LINE_WIDTH).max(device.resolution());
    let tone = (color.lightness() - device.paper().lightness()).abs();
    let solid = device.inks().contains(&color) || tone > 0.999;
    let widths = if solid {
        0.9
    } else {
        SPARSEST * (DENSEST / SPARSEST).powf(tone)
    };
    // Rounded, so that the last bit of a platform's `powf` cannot show in the output.
    let spacing = (widths * 256.0).round() / 256.0 * width;
    let [red, _, blue] = color.components();
    let angle = if blue > red { -FRAC_PI_4 } else { FRAC_PI_4 };
    Some(Hatch::new(Stroke::new(color, width), spacing, angle).with_rule(fill.rule()))
}

/// Where an edge of the area crosses one of the ruled lines.
struct Crossing {
    line: i64,
    along: f64,
    winding: i32,
}

/// The lines of `hatch` inside `rings`, as far as they may reach `visible`, drawn to and fro.
///
/// The ruling is fixed to the page, so it runs on unbroken across areas that share a style.
pub(super) fn rule(
    rings: &Lines,
    hatch: &Hatch,
    visible: Rect,
    resolution: f64,
    budget: &mut Budget,
) -> Result<Lines, Error> {
    let spacing = hatch.spacing().max(resolution);
    let direction = Vec2::from_angle(hatch.angle());
    // Lines lie at whole values of this, half a spacing off the origin to miss round-numbered edges.
    let across = |point: Point| direction.cross(point.to_vec2()) / spacing - 0.5;
    let Rect { x0, y0, x1, y1 } = visible;
    let corners = [(x0, y0), (x1, y0), (x0, y1), (x1, y1)].map(|corner| across(corner.into()));
    let lowest = corners.into_iter().fold(f64::INFINITY, f64::min);
    let highest = corners.into_iter().fold(f64::NEG_INFINITY, f64::max);

    let crossed = |from: f64, to: f64| {
        from.min(to).max(lowest).ceil() as i64..from.max(to).min(highest).ceil() as i64
    };
    let counts = rings
        .ring_edges()
        .map(|[a, b]| crossed(across(a), across(b)).size_hint().0 as f64);
    budget.spend(counts.sum::<f64>() / 2.0)?;

    let mut crossings = Vec::new();
    for [a, b] in rings.ring_edges() {
        let (from, to) = (across(a), across(b));
        crossings.extend(crossed(from, to).map(|line| Crossing {
            line,
            along: direction.dot(a.lerp(b, (line as f64 - from) / (to - from)).to_vec2()),
            winding: if to > from { 1 } else { -1 },
        }));
    }
    crossings.sort_by(|a, b| {
        let order = a.along.total_cmp(&b.along);
        a.line.cmp(&b.line).then(if a.line % 2 == 0 {
            order
        } else {
            order.reverse()
        })
    });

    let even_odd = hatch.rule() == FillRule::EvenOdd;
    let mut lines = Lines::default();
    for row in crossings.chunk_by(|a, b| a.line == b.line) {
        let offset = direction.turn_90() * ((row[0].line as f64 + 0.5) * spacing);
        let at = |along: f64| (offset + direction * along).to_point();
        let (mut winding, mut entered) = (0, 0.0);
        for crossing in row {
            let was_inside = is_inside(winding, even_odd);
            winding += crossing.winding;
            if !was_inside {
                entered = crossing.along;
            } else if !is_inside(winding, even_odd)
                && (crossing.along - entered).abs() >= resolution
            {
                lines.push(&[at(entered), at(crossing.along)]);
            }
        }
    }
    Ok(lines)
}
