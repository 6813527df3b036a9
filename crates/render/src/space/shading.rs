//! Paints what can be seen of a solid as one image, which has no seams and whose size does not
//! grow with the mesh.

use epure_iso::Ties;
use epure_pen::{Color, Feature, Image};
use kurbo::Rect;

use super::vector::{Place, corners, dot, length, normal, plus, times, turn};
use super::{Solid, View};
use crate::Error;
use crate::map::ContourLayer;
use crate::theme::Theme;

/// About 250 to the inch. The lines on top are finer, and hide the edges of bands.
const PIXELS_PER_MILLIMETRE: f64 = 10.0;
const MOST_PIXELS: f64 = 12e6;

/// Toward the light, which stands above the observer's left shoulder.
const LIGHT: Place = [-0.58, 0.58, 0.572];

/// Steps of light that the eye cannot tell apart, and that compress well.
const SHADES: usize = 64;

/// Triangles within this cosine of the mean round a vertex are shaded as one smooth surface there.
const SMOOTH: f64 = 0.85;

/// One beyond this cosine makes the vertex a sharp one, at which none is smooth.
const SHARP: f64 = 0.55;

/// The colours of a solid.
pub(super) struct Paint {
    pub colors: Vec<Color>,
    /// Where each colour but the last ends: at a height, or else at a triangle's number.
    pub ends: Vec<f64>,
    pub is_by_height: bool,
}

impl View<'_> {
    /// The colours, if the solid is shaded on this device.
    pub(super) fn paint(&self, theme: &Theme) -> Option<Paint> {
        if let Some(layer) = self.layer_for(theme).filter(ContourLayer::is_filled) {
            let (levels, ties) = self.heights();
            let end = |level: f64| {
                if ties == Ties::Above {
                    level.next_down()
                } else {
                    level
                }
            };
            let colors = layer.band_colors().into_iter();
            return Some(Paint {
                colors: colors
                    .map(|it| it.unwrap_or(theme.device.paper()))
                    .collect(),
                ends: levels.into_iter().map(end).collect(),
                is_by_height: true,
            });
        }
        let ends = self.parts.iter().scan(-0.5, |end, part| {
            *end += part.triangles as f64;
            Some(*end)
        });
        (theme.device.has(Feature::Images) && !self.parts.is_empty()).then(|| Paint {
            colors: self.parts.iter().map(|part| part.color).collect(),
            ends: ends.collect(),
            is_by_height: false,
        })
    }
}

/// The image of `extent`, which is drawn at `scale` millimetres to the unit.
pub(super) fn image(
    solid: &Solid<'_>,
    places: &[Place],
    paint: &Paint,
    extent: Rect,
    scale: f64,
) -> Result<Image, Error> {
    let density = (PIXELS_PER_MILLIMETRE * scale).min((MOST_PIXELS / extent.area()).sqrt());
    let [width, height] =
        [extent.width(), extent.height()].map(|it| (it * density).ceil().max(1.0));
    let in_pixels = |&[x, y, depth]: &Place| {
        let [across, down] = [
            (x - extent.x0) / extent.width(),
            (extent.y1 - y) / extent.height(),
        ];
        [across * width - 0.5, down * height - 0.5, depth]
    };
    let (spots, size) = (
        Vec::from_iter(places.iter().map(in_pixels)),
        [width, height].map(|it| it as usize),
    );
    let (normals, shades) = (vertex_normals(solid, places), shades(&paint.colors));
    let mut pixels = vec![[255, 255, 255, 0]; size[0] * size[1]];
    let mut depths = vec![f32::MIN; pixels.len()];
    for (number, &triangle) in solid.triangles.iter().enumerate() {
        let (spots, light) = (
            corners(&spots, triangle),
            lights(triangle, places, &normals),
        );
        let keys = match paint.is_by_height {
            true => triangle.map(|corner| solid.vertices[corner as usize][2]),
            false => [number as f64; 3],
        };
        let nearness = spots.map(|spot| spot[2]);
        scan(spots, size, |at, weights| {
            let depth = dot(weights, nearness) as f32;
            if depth > depths[at] {
                // Taken from one corner, so that a plateau has exactly its own height.
                let key =
                    keys[0] + weights[1] * (keys[1] - keys[0]) + weights[2] * (keys[2] - keys[0]);
                let color = paint
                    .ends
                    .partition_point(|&end| end < key)
                    .min(paint.colors.len() - 1);
                let shade = ((dot(weights, light) * SHADES as f64) as usize).min(SHADES - 1);
                (depths[at], pixels[at]) = (depth, shades[color * SHADES + shade]);
            }
        });
    }
    Ok(Image::new(pixels, size[0])?.with_smooth(true))
}

/// Visits each pixel whose centre lies in a triangle, with the weights of the corners there.
fn scan([a, b, c]: [Place; 3], [width, height]: [usize; 2], mut visit: impl FnMut(usize, Place)) {
    let area = turn(a, b, c);
    if area.abs() < 1e-9 {
        return;
    }
    let weights = |x: f64, y: f64| {
        let at = [x, y, 0.0];
        times([turn(b, c, at), turn(c, a, at), turn(a, b, at)], 1.0 / area)
    };
    let slopes = times([b[1] - c[1], c[1] - a[1], a[1] - b[1]], 1.0 / area);
    let span = |low: f64, high: f64, count: usize| {
        (low.ceil() as usize)..((high + 1.0) as usize).min(count)
    };
    for row in span(a[1].min(b[1]).min(c[1]), a[1].max(b[1]).max(c[1]), height) {
        let (start, mut left, mut right) = (weights(0.0, row as f64), f64::MIN, f64::MAX);
        for (weight, slope) in start.into_iter().zip(slopes) {
            if slope > 0.0 {
                left = left.max(-weight / slope);
            } else if slope < 0.0 {
                right = right.min(-weight / slope);
            }
        }
        for column in span(left - 1e-6, right + 1e-6, width) {
            visit(
                row * width + column,
                plus(start, times(slopes, column as f64)),
            );
        }
    }
}

fn unit(vector: Place) -> Place {
    times(vector, 1.0 / length(vector).max(f64::MIN_POSITIVE))
}

/// The mean direction of the triangles round each vertex, or zero at a sharp one.
fn vertex_normals(solid: &Solid<'_>, places: &[Place]) -> Vec<Place> {
    let mut normals = vec![[0.0; 3]; places.len()];
    for &triangle in solid.triangles.iter() {
        let own = normal(corners(places, triangle));
        for corner in triangle {
            normals[corner as usize] = plus(normals[corner as usize], own);
        }
    }
    let mut normals = Vec::from_iter(normals.into_iter().map(unit));
    for &triangle in solid.triangles.iter() {
        let own = normal(corners(places, triangle));
        for corner in triangle {
            if dot(normals[corner as usize], own) < SHARP * length(own) {
                normals[corner as usize] = [0.0; 3];
            }
        }
    }
    normals
}

/// How brightly the side of a triangle that faces the observer is lit at each corner, from 0 to 1.
fn lights(triangle: [u32; 3], places: &[Place], normals: &[Place]) -> Place {
    let own = unit(normal(corners(places, triangle)));
    corners(normals, triangle).map(|mean| {
        let facing = if dot(mean, own) > SMOOTH { mean } else { own };
        // The light wraps round a little, so that shadows keep their form.
        (dot(facing, LIGHT) * own[2].signum() + 0.4) / 1.4
    })
}

/// Each colour from its darkest to its lightest. Most of a surface is near the colour itself.
fn shades(colors: &[Color]) -> Vec<[u8; 4]> {
    let shade = |color: Color, step: usize| {
        let [red, green, blue] = match (step as f64 + 0.5) / SHADES as f64 - 0.85 {
            dark @ ..0.0 => color.mix(Color::rgb(15, 18, 35), -0.8 * dark),
            light => color.mix(Color::WHITE, 1.3 * light),
        }
        .components();
        [red, green, blue, 255]
    };
    colors
        .iter()
        .flat_map(|&color| (0..SHADES).map(move |step| shade(color, step)))
        .collect()
}
