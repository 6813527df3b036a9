//! From the data's coordinates to the page.

use kurbo::{Affine, Point, Rect};

/// Which part of the data is shown, and where.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct View {
    pub window: Rect,
    pub frame: Rect,
    pub y_down: bool,
}

impl View {
    /// Subtracts before it scales, so that large coordinates keep their detail.
    #[inline]
    pub fn point(&self, [x, y]: [f64; 2]) -> Point {
        let Self { window, frame, .. } = self;
        let rise = if self.y_down {
            window.y1 - y
        } else {
            y - window.y0
        };
        Point::new(
            frame.x0 + (x - window.x0) * (frame.width() / window.width()),
            frame.y0 + rise * (frame.height() / window.height()),
        )
    }

    /// [`point`](Self::point) as a matrix.
    pub fn transform(&self) -> Affine {
        let Self { window, frame, .. } = self;
        let (bottom, up) = if self.y_down {
            (window.y1, -1.0)
        } else {
            (window.y0, 1.0)
        };
        Affine::translate((-window.x0, -bottom))
            .then_scale_non_uniform(
                frame.width() / window.width(),
                up * frame.height() / window.height(),
            )
            .then_translate(frame.origin().to_vec2())
    }

    /// The frame, grown by what rounding may add to a point on it.
    pub fn reach(&self) -> Rect {
        self.frame.inset(1e-6)
    }

    pub fn shows(&self, point: Point) -> bool {
        let Rect { x0, y0, x1, y1 } = self.reach();
        (x0..=x1).contains(&point.x) && (y0..=y1).contains(&point.y)
    }
}

/// The box around the finite ones among some points.
pub(super) fn bounds_of(points: impl IntoIterator<Item = [f64; 2]>) -> Option<Rect> {
    let finite = points.into_iter().map(|[x, y]| Point::new(x, y));
    let mut finite = finite.filter(|point| point.is_finite());
    let first = finite.next()?;
    Some(
        finite.fold(Rect::from_points(first, first), |so_far, point| {
            so_far.union_pt(point)
        }),
    )
}
