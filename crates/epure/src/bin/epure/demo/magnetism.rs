//! The Earth's magnetic field.

use std::fmt::Write;

const DEGREE: usize = 4;

/// Gauss's coefficients g and h of the 13th International Geomagnetic Reference Field for 2020, in
/// nanotesla: a row for each degree from 1, and a pair for each order from 0.
#[rustfmt::skip]
const GAUSS: [&[[f64; 2]]; DEGREE] = [
    &[[-29404.8, 0.0], [-1450.9, 4652.5]],
    &[[-2499.6, 0.0], [2982.0, -2991.6], [1677.0, -734.6]],
    &[[1363.2, 0.0], [-2381.2, -82.1], [1236.2, 241.9], [525.7, -543.4]],
    &[[903.0, 0.0], [809.5, 281.9], [86.3, -158.4], [-309.4, 199.7], [48.0, -349.7]],
];

fn coefficients(degree: usize, order: usize) -> Option<[f64; 2]> {
    Some(GAUSS[degree.checked_sub(1)?][order])
}

/// The magnetic potential at a point, in Earth radii from the centre.
fn potential([x, y, z]: [f64; 3]) -> f64 {
    let (radius, longitude) = (x.hypot(y).hypot(z), y.atan2(x));
    let (sine, cosine) = (z / radius, x.hypot(y) / radius);
    let (mut sum, mut diagonal) = (0.0, 1.0);
    for order in 0..=DEGREE {
        let m = order as f64;
        // Schmidt's Legendre functions, by their recurrences along the diagonal and then in degree.
        diagonal *= match order {
            0 => 1.0,
            1 => cosine,
            _ => cosine * (1.0 - 0.5 / m).sqrt(),
        };
        let (mut before, mut legendre) = (0.0, diagonal);
        for degree in order..=DEGREE {
            let n = degree as f64;
            if let Some([g, h]) = coefficients(degree, order) {
                let wave = g * (m * longitude).cos() + h * (m * longitude).sin();
                sum += wave * legendre / radius.powf(n + 1.0);
            }
            let next = (2.0 * n + 1.0) * sine * legendre - (n * n - m * m).sqrt() * before;
            (before, legendre) = (legendre, next / ((n + 1.0).powi(2) - m * m).sqrt());
        }
    }
    sum
}

/// The field's strength on the ground, and how steeply it points down, as a table.
pub fn field() -> String {
    const STEP: f64 = 1e-4;
    let mut table = String::from("lon,lat,Intensity (µT),Dip (°)\n");
    for latitude in (-90..=90).step_by(2).map(f64::from) {
        for longitude in (-180..180).step_by(2).map(f64::from) {
            let [east, north] = [longitude, latitude].map(f64::to_radians);
            let place = [
                north.cos() * east.cos(),
                north.cos() * east.sin(),
                north.sin(),
            ];
            let slope = |axis: usize| {
                let mut beside = place;
                beside[axis] += STEP;
                (potential(beside) - potential(place)) / STEP
            };
            let slopes = [0, 1, 2].map(slope);
            let strength = slopes[0].hypot(slopes[1]).hypot(slopes[2]);
            // The field runs down the potential's slope, so its outward slope is the downward field.
            let downward: f64 = (0..3).map(|axis| slopes[axis] * place[axis]).sum();
            let (intensity, dip) = (strength / 1000.0, (downward / strength).asin().to_degrees());
            _ = writeln!(table, "{longitude},{latitude},{intensity:.3},{dip:.2}");
        }
    }
    table
}
