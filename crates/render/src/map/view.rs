//! From the data's coordinates to the page.

use kurbo::{Affine, Point, Rect};

use super::Map;

/// What lies at or below zero is this many frames off a logarithmic axis, so that a line to it
/// leaves the frame as if for infinity.
const FAR_OFF: f64 = 1000.0;

/// Which part of the data is shown, and where.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct View {
    pub window: Rect,
    pub frame: Rect,
    /// The window, with the logarithms of the coordinates that are shown so.
    plane: Rect,
    is_log: [bool; 2],
    is_reversed: [bool; 2],
}

impl View {
    pub fn new(map: &Map<'_>, window: Rect, frame: Rect) -> Self {
        Self {
            window,
            frame,
            plane: on_log_axes(map, window, f64::log10),
            is_log: map.is_log(),
            is_reversed: [map.scales.x_reversed, map.y_down],
        }
    }

    #[inline]
    pub fn point(&self, [x, y]: [f64; 2]) -> Point {
        Point::new(self.along(0, x), self.along(1, y))
    }

    /// Where an x (0) or a y (1) lies on the page. Subtracts before it scales, so that large
    /// coordinates keep their detail.
    #[inline]
    pub fn along(&self, axis: usize, value: f64) -> f64 {
        let ([low, high], [from, to]) = (ends(self.plane, axis), ends(self.frame, axis));
        let value = match self.is_log[axis] {
            false => value,
            true if value <= 0.0 => low - FAR_OFF * (high - low),
            true => decades(value),
        };
        let rise = match self.is_reversed[axis] {
            true => high - value,
            false => value - low,
        };
        from + rise * ((to - from) / (high - low))
    }

    /// The x (0) or the y (1) that lies at a place on the page: the inverse of [`along`](Self::along).
    #[inline]
    pub fn value_at(&self, axis: usize, place: f64) -> f64 {
        let ([low, high], [from, to]) = (ends(self.plane, axis), ends(self.frame, axis));
        let rise = (place - from) * ((high - low) / (to - from));
        let value = if self.is_reversed[axis] {
            high - rise
        } else {
            low + rise
        };
        if self.is_log[axis] {
            10_f64.powf(value)
        } else {
            value
        }
    }

    /// The least and the greatest coordinate that an axis shows.
    pub fn range(&self, axis: usize) -> [f64; 2] {
        ends(self.window, axis)
    }

    /// How much an axis shows: in its unit, or in decades.
    pub fn span(&self, axis: usize) -> f64 {
        [self.plane.width(), self.plane.height()][axis]
    }

    pub fn is_linear(&self) -> bool {
        self.is_log == [false; 2]
    }

    /// Whether a point is above zero along each logarithmic axis.
    pub fn has_place_for(&self, point: [f64; 2]) -> bool {
        (0..2).all(|axis| !self.is_log[axis] || point[axis] > 0.0)
    }

    pub fn is_reversed(&self, axis: usize) -> bool {
        self.is_reversed[axis]
    }

    /// Whether what lies left of a line in the data lies right of it on the page.
    pub fn is_mirrored(&self) -> bool {
        self.is_reversed[0] != self.is_reversed[1]
    }

    /// [`point`](Self::point) as a matrix, which takes the logarithms of logarithmic axes.
    pub fn transform(&self) -> Affine {
        let [(x, across), (y, up)] = [0, 1].map(|axis| {
            let ([low, high], [from, to]) = (ends(self.plane, axis), ends(self.frame, axis));
            let scale = (to - from) / (high - low);
            match self.is_reversed[axis] {
                true => (high, -scale),
                false => (low, scale),
            }
        });
        Affine::translate((-x, -y))
            .then_scale_non_uniform(across, up)
            .then_translate(self.frame.origin().to_vec2())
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

#[inline]
fn ends(rect: Rect, axis: usize) -> [f64; 2] {
    [[rect.x0, rect.x1], [rect.y0, rect.y1]][axis]
}

/// `rect`, with `change` applied to its coordinates along the map's logarithmic axes.
pub(super) fn on_log_axes(map: &Map<'_>, rect: Rect, change: fn(f64) -> f64) -> Rect {
    let [[x0, x1], [y0, y1]] = [0, 1].map(|axis| match map.is_log()[axis] {
        true => ends(rect, axis).map(change),
        false => ends(rect, axis),
    });
    Rect::new(x0, y0, x1, y1)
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

/// Kept out of line, or the compiler takes the logarithm of every point on linear axes too.
#[cold]
#[inline(never)]
fn decades(value: f64) -> f64 {
    value.log10()
}
