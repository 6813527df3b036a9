//! The scale bar.

use kurbo::{BezPath, Point, Rect, Shape};

use super::view::View;
use super::{Coordinates, Map};
use crate::Error;
use crate::numbers::Decimal;
use crate::sketch::{Sketch, Tone, add_polyline};
use crate::text::{ACROSS, Ruler};
use crate::theme::Theme;

/// Over more metres than this a projection's scale changes, so the bar says where it holds.
const ONE_SCALE: f64 = 1e6;

/// The length of a degree of longitude on the WGS 84 ellipsoid, in metres.
fn degree_of_longitude(latitude: f64) -> f64 {
    let (sin, cos) = latitude.clamp(-89.0, 89.0).to_radians().sin_cos();
    6_378_137_f64.to_radians() * cos / (1.0 - 0.006_694_38 * sin * sin).sqrt()
}

/// A bar of a round length along x, true at the middle of the map, starting at the origin.
pub(super) fn sketch(
    map: &Map<'_>,
    theme: &Theme,
    ruler: Ruler<'_>,
    view: &View,
) -> Result<Sketch, Error> {
    let mut per_millimetre = view.window.width() / view.frame.width();
    let (mut coordinates, middle) = (map.coordinates, view.window.center());
    let mut place = String::new();
    if let Some((metres, latitude)) = map.ground.as_ref().and_then(|it| it.scale_at(middle)) {
        per_millimetre *= metres;
        coordinates = Coordinates::Metres;
        if view.window.size().max_side() * metres > ONE_SCALE {
            place = format!(" at {latitude}");
        }
    } else if coordinates == Coordinates::Degrees {
        per_millimetre *= degree_of_longitude(middle.y);
    }
    let longest = (0.36 * view.frame.width()).min(25.0 * theme.em) * per_millimetre;
    let power = Decimal::rounded(longest, 17).magnitude();
    let fits = |&digit: &i64| Decimal::new(digit, power).value() <= longest;
    let digit = [5, 2].into_iter().find(fits).unwrap_or(1);
    let length = Decimal::new(digit, power).value() / per_millimetre;
    let name = match coordinates {
        Coordinates::Plain => Decimal::new(digit, power).short(),
        _ if power >= 3 => format!("{} km", Decimal::new(digit, power - 3).short()),
        _ => format!("{} m", Decimal::new(digit, power).short()),
    };

    let (style, height) = (theme.text(0.9), 0.32 * theme.em);
    let parts = if digit == 2 { 4 } else { 5 };
    let x = |part: i32| length * f64::from(part) / f64::from(parts);
    let mut sketch = Sketch::default();
    let mut outline = Rect::new(0.0, 0.0, length, height).to_path(0.1);
    if theme.is_opaque() {
        let blocks = (0..parts)
            .step_by(2)
            .map(|part| Rect::new(x(part), 0.0, x(part + 1), height));
        let blocks: BezPath = blocks.flat_map(|block| block.path_elements(0.1)).collect();
        sketch.area(blocks, Tone::Solid(theme.faint(0.12)));
    } else {
        for part in 1..parts {
            add_polyline(&mut outline, [0.0, height].map(|y| Point::new(x(part), y)));
        }
    }
    sketch.line(outline, theme.line(0.8));
    let [before, after] =
        [-0.4 * theme.em, length + 0.4 * theme.em].map(|x| Point::new(x, height / 2.0));
    sketch.text(ruler.caption("0", style)?.at(before, ACROSS, [1.0, 0.5]));
    sketch.text(
        ruler
            .caption(name + &place, style)?
            .at(after, ACROSS, [0.0, 0.5]),
    );
    Ok(sketch)
}
