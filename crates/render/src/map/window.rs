//! The part of the data that a map shows, and the shape of its frame.

use kurbo::Rect;

use super::layer::Standing;
use super::view::on_log_axes;
use super::{Aspect, Map, Notation};
use crate::Error;

/// The part of the data's plane within the frame.
pub(super) fn window(map: &Map<'_>) -> Result<Rect, Error> {
    let window = match map.window {
        Some(window) => check_logarithms(map, window.abs())?,
        None => match &map.projection {
            Some(projection) => projection.bounds(),
            None => around_layers(map)?,
        },
    };
    let given = map.window.is_none_or(|window| window.is_finite());
    let usable = |side: f64| (1e-290..1e300).contains(&side);
    let plane = on_log_axes(map, window, f64::log10);
    if given && usable(plane.width()) && usable(plane.height()) {
        return Ok(window);
    }
    let Rect { x0, y0, x1, y1 } = map.window.unwrap_or(window);
    Err(Error::Parameter(format!(
        "cannot draw x from {x0:?} to {x1:?} and y from {y0:?} to {y1:?}: \
         a map's window needs a finite width and height"
    )))
}

fn check_logarithms(map: &Map<'_>, rect: Rect) -> Result<Rect, Error> {
    let mut least = [("x", rect.x0), ("y", rect.y0)]
        .into_iter()
        .zip(map.is_log());
    match least.find(|&((_, least), is_log)| is_log && least <= 0.0) {
        None => Ok(rect),
        Some(((axis, least), _)) => Err(Error::Parameter(format!(
            "cannot draw {axis} from {least:?}: a logarithmic axis needs a window above 0"
        ))),
    }
}

fn around_layers(map: &Map<'_>) -> Result<Rect, Error> {
    let contents = map.layers.iter().map(|layer| layer.content());
    let layers = contents.filter_map(|it| Some((it.bounds()?, it.wants_margin(), it.standing())));
    let mut layers: Vec<_> = layers.collect();
    if layers.iter().any(|layer| layer.2 == Standing::Data) {
        layers.retain(|layer| layer.2 != Standing::Guest);
    }
    let from_plane = |rect| on_log_axes(map, rect, |power| 10_f64.powf(power));
    let Some(all) = layers.iter().map(|layer| layer.0).reduce(|a, b| a.union(b)) else {
        return Ok(from_plane(Rect::new(0.0, 0.0, 1.0, 1.0)));
    };
    let plane = on_log_axes(map, check_logarithms(map, all)?, f64::log10);
    // A lone point, or a line along an axis, is given some room to stand in.
    let longest = match plane.size().max_side() {
        0.0 => plane.x0.abs().max(plane.y0.abs()).max(1.0),
        longest => longest,
    };
    let [x, y] = [0, 1].map(|axis| match [plane.width(), plane.height()][axis] {
        side if side > 0.0 => 0.03 * side,
        _ if map.is_log()[axis] => 0.5,
        _ => longest / 4.0,
    });
    let padded = layers.iter().filter(|layer| layer.1 || plane.area() == 0.0);
    let padded = padded.map(|layer| on_log_axes(map, layer.0, f64::log10).inflate(x, y));
    let window = padded.map(from_plane).fold(all, |a, b| a.union(b));
    Ok(match shape(map, window) {
        Some(_) => window,
        None => from_zero(map, window),
    })
}

/// A section whose first samples lie just under the surface starts at zero, to get that tick.
fn from_zero(map: &Map<'_>, window: Rect) -> Rect {
    /// The strip that this adds hides under the frame's line.
    const HAIR: f64 = 0.002;
    let start = |axis: usize, low: f64, high: f64| {
        let is_close = low > 0.0 && low < HAIR * high && !map.is_log()[axis];
        if is_close { 0.0 } else { low }
    };
    let Rect { x0, y0, x1, y1 } = window;
    Rect::new(start(0, x0, x1), start(1, y0, y1), x1, y1)
}

/// The frame's width over its height, unless it is free.
pub(super) fn shape(map: &Map<'_>, window: Rect) -> Option<f64> {
    let plane = on_log_axes(map, window, f64::log10);
    let mut shape = plane.width() / plane.height();
    if map.is_geographic() {
        shape *= window.center().y.clamp(-89.0, 89.0).to_radians().cos();
    }
    if let Some(scale) = map.true_scale {
        return Some(scale.frame(window).aspect_ratio_width());
    }
    match map.aspect {
        Aspect::Auto => (map.has_like_axes() && (0.04..=25.0).contains(&shape)).then_some(shape),
        Aspect::True => Some(shape.clamp(1e-9, 1e9)),
        Aspect::Free => None,
    }
}

/// The shape that a free frame takes on a page of this width, where the height is open.
pub(super) fn usual_shape(map: &Map<'_>, width: f64) -> f64 {
    // Across two columns a flatter frame saves the page. Time up the side wants height.
    let shape = if width < 120.0 { 1.25 } else { 1.6 };
    match map.notation(1) {
        Notation::Dates(_) => 0.8 * shape,
        _ => shape,
    }
}
