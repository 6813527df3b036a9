//! The pen's types as tiny-skia's, in pixels.

use epure_pen::kurbo::{Affine, PathEl, Point};
use epure_pen::{Cap, Color, Error, FillRule, Join, Stroke};
use tiny_skia::{LineCap, LineJoin, Paint, Path, PathBuilder, StrokeDash};

/// Beyond this many pixels from the origin, tiny-skia silently draws nothing.
const REACH: f64 = 1e8;

pub(crate) fn color(color: Color) -> tiny_skia::Color {
    let [red, green, blue] = color.components();
    tiny_skia::Color::from_rgba8(red, green, blue, u8::MAX)
}

pub(crate) fn paint(ink: Color) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color(color(ink));
    paint
}

pub(crate) fn rule(rule: FillRule) -> tiny_skia::FillRule {
    match rule {
        FillRule::NonZero => tiny_skia::FillRule::Winding,
        _ => tiny_skia::FillRule::EvenOdd,
    }
}

pub(crate) fn stroke(style: &Stroke, width: f64, scale: f64) -> tiny_skia::Stroke {
    tiny_skia::Stroke {
        // Anything thinner fades into the paper.
        width: (width * scale).max(0.4) as f32,
        line_cap: match style.cap() {
            Cap::Butt => LineCap::Butt,
            Cap::Square => LineCap::Square,
            _ => LineCap::Round,
        },
        line_join: match style.join() {
            Join::Miter => LineJoin::Miter,
            _ => LineJoin::Round,
        },
        ..tiny_skia::Stroke::default()
    }
}

pub(crate) fn dashed(path: Path, style: &Stroke, scale: f64) -> Result<Path, Error> {
    let in_pixels = |length: f64| (length * scale).max(0.01) as f32;
    match StrokeDash::new(
        style.dash_lengths().into_iter().map(in_pixels).collect(),
        0.0,
    ) {
        Some(dash) if has_length(&path) => path
            .dash(&dash, 1.0)
            .ok_or_else(|| Error::Limit("a line has over a million dashes".into())),
        _ => Ok(path),
    }
}

fn has_length(path: &Path) -> bool {
    let mut at = tiny_skia::Point::zero();
    path.segments().any(|segment| match segment {
        tiny_skia::PathSegment::MoveTo(to) => {
            at = to;
            false
        }
        tiny_skia::PathSegment::LineTo(to)
        | tiny_skia::PathSegment::QuadTo(to, _)
        | tiny_skia::PathSegment::CubicTo(_, to, _) => to.distance(at) > 0.01,
        tiny_skia::PathSegment::Close => false,
    })
}

/// Runs of whole subpaths, since scan conversion slows with the number of edges in one path.
pub(crate) fn batches(path: &[PathEl]) -> impl Iterator<Item = &[PathEl]> {
    let mut length = 0;
    path.chunk_by(move |_, next| {
        length += 1;
        let is_full = length > 256 && matches!(next, PathEl::MoveTo(_));
        if is_full {
            length = 0;
        }
        !is_full
    })
}

/// `None` for a path with nothing to draw.
pub(crate) fn path(elements: &[PathEl], to_pixels: Affine) -> Result<Option<Path>, Error> {
    let place = |point: Point| {
        let Point { x, y } = to_pixels * point;
        if x.abs() < REACH && y.abs() < REACH {
            Ok((x as f32, y as f32))
        } else {
            Err(Error::Limit("a point lies too far off the page".into()))
        }
    };
    let mut builder = PathBuilder::with_capacity(elements.len(), elements.len());
    for element in elements {
        match *element {
            PathEl::MoveTo(to) => {
                let (x, y) = place(to)?;
                builder.move_to(x, y);
            }
            PathEl::LineTo(to) => {
                let (x, y) = place(to)?;
                builder.line_to(x, y);
            }
            PathEl::QuadTo(a, to) => {
                let (a, to) = (place(a)?, place(to)?);
                builder.quad_to(a.0, a.1, to.0, to.1);
            }
            PathEl::CurveTo(a, b, to) => {
                let (a, b, to) = (place(a)?, place(b)?, place(to)?);
                builder.cubic_to(a.0, a.1, b.0, b.1, to.0, to.1);
            }
            PathEl::ClosePath => builder.close(),
        }
    }
    Ok(builder.finish())
}
