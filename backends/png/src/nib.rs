//! Fine lines with round ends and joins, drawn from each pixel's distance to them.
//!
//! Plots and contour maps are nearly all such lines. tiny-skia would outline each one, with an arc
//! at every vertex, and then sort and scan the outline's edges, which takes many times as long.

use epure_pen::Color;
use epure_pen::kurbo::{self, PathEl, Point};
use tiny_skia::{Mask, Path, PathSegment, Pixmap};

/// Wider lines, in pixels, would visit each pixel too often.
pub(crate) const WIDEST: f32 = 8.0;

/// How far a chord may be from its curve, in pixels.
const TOLERANCE: f64 = 0.03;

/// The ink of the line being drawn. It goes on the picture only at the line's end, so that the
/// pixels round a vertex are not inked twice.
#[derive(Debug)]
pub(crate) struct Nib {
    /// Whether the ink is light, which darkens nothing.
    pub is_light: bool,
    size: [usize; 2],
    /// For each pixel, from 0 to 255.
    coverage: Vec<u8>,
    /// The runs of pixels in which that is not all 0.
    touched: Vec<[u32; 2]>,
}

impl Nib {
    /// `coverage` is a zero for each pixel of the `pixmap`.
    pub fn new(pixmap: &Pixmap, coverage: Vec<u8>) -> Self {
        Self {
            is_light: false,
            size: [pixmap.width(), pixmap.height()].map(|side| side as usize),
            coverage,
            touched: Vec::new(),
        }
    }

    pub fn stroke(
        &mut self,
        path: &Path,
        width: f32,
        ink: Color,
        pixmap: &mut Pixmap,
        clip: Option<&Mask>,
    ) {
        let (mut first, mut at) = (Point::ZERO, Point::ZERO);
        kurbo::flatten(path.segments().map(element), TOLERANCE, |element| {
            let to = element.end_point().unwrap_or(first);
            if let PathEl::MoveTo(_) = element {
                self.lay(ink, pixmap, clip);
                first = to;
            } else {
                self.segment(at, to, width / 2.0);
            }
            at = to;
        });
        self.lay(ink, pixmap, clip);
    }

    fn segment(&mut self, from: Point, to: Point, radius: f32) {
        let [width, height] = self.size;
        let (along, reach) = (to - from, f64::from(radius) + 0.5);
        // The pixels whose centres lie within reach of a range. Casts stop at 0.
        let pixels = |a: f64, b: f64, count: usize| {
            ((a.min(b) - reach + 0.5) as usize).min(count)
                ..((a.max(b) + reach + 0.5) as usize).min(count)
        };
        let (per_length, per_height) = (1.0 / along.hypot2().max(1e-12), 1.0 / along.y);
        for row in pixels(from.y, to.y, height) {
            let down = row as f64 + 0.5 - from.y;
            let [x0, x1] = match along.y.abs() > reach {
                true => [down - reach, down + reach]
                    .map(|y| from.x + along.x * (y * per_height).clamp(0.0, 1.0)),
                false => [from.x, to.x],
            };
            let columns = pixels(x0, x1, width);
            let run = row * width + columns.start..row * width + columns.end;
            for (column, coverage) in columns.zip(&mut self.coverage[run.clone()]) {
                let across = column as f64 + 0.5 - from.x;
                let share = ((across * along.x + down * along.y) * per_length).clamp(0.0, 1.0);
                let [x, y] = [across - share * along.x, down - share * along.y].map(|it| it as f32);
                // How much of a pixel's width, at that distance, lies under the line.
                let under = (radius + 0.5 - (x * x + y * y).sqrt()).min(2.0 * radius);
                *coverage = (*coverage).max((255.0 * under + 0.5) as u8);
            }
            self.touched.push([run.start as u32, run.end as u32]);
        }
    }

    /// Puts the ink on the picture, which is opaque.
    fn lay(&mut self, ink: Color, pixmap: &mut Pixmap, clip: Option<&Mask>) {
        let (ink, pixels) = (ink.components(), pixmap.data_mut().as_chunks_mut::<4>().0);
        for [start, end] in self.touched.drain(..) {
            let run = start as usize..end as usize;
            for (index, pixel) in run.clone().zip(&mut pixels[run]) {
                let coverage = u32::from(std::mem::take(&mut self.coverage[index]));
                if coverage == 0 {
                    continue;
                }
                let share = coverage * clip.map_or(255, |clip| u32::from(clip.data()[index]));
                for (old, new) in pixel.iter_mut().zip(ink) {
                    const WHOLE: u32 = 255 * 255;
                    let mixed = u32::from(*old) * (WHOLE - share) + u32::from(new) * share;
                    let least = if self.is_light { *old } else { 0 };
                    *old = least.max(((mixed + WHOLE / 2) / WHOLE) as u8);
                }
            }
        }
    }
}

fn element(segment: PathSegment) -> PathEl {
    let point = |point: tiny_skia::Point| Point::new(point.x.into(), point.y.into());
    match segment {
        PathSegment::MoveTo(to) => PathEl::MoveTo(point(to)),
        PathSegment::LineTo(to) => PathEl::LineTo(point(to)),
        PathSegment::QuadTo(a, to) => PathEl::QuadTo(point(a), point(to)),
        PathSegment::CubicTo(a, b, to) => PathEl::CurveTo(point(a), point(b), point(to)),
        PathSegment::Close => PathEl::ClosePath,
    }
}
