//! Values that wrap round, as directions do.

use std::f64::consts::TAU;

use epure_mesh::Mesh;

/// Whether the values wrap round.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Period {
    /// They do not, whatever the file says.
    None,
    /// Values that differ by this much are the same.
    Of(f64),
}

/// The value a `share` of the way from one to another: the short way, if they have a `period`.
pub(crate) fn between([a, b]: [f64; 2], share: f64, period: Option<f64>) -> f64 {
    match period {
        _ if share == 0.0 || a == b => a,
        Some(turn) => a + share * ((b - a + turn / 2.0).rem_euclid(turn) - turn / 2.0),
        None => a * (1.0 - share) + b * share,
    }
}

/// Turns values of some period into the two parts of a unit vector, which can be averaged, and back.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Dial {
    period: f64,
    /// Where the turn in which values are given begins.
    start: f64,
}

impl Dial {
    /// Gives values from 0 to the period, or round 0 if the heights of `mesh` fit that better.
    pub fn new(period: f64, mesh: &Mesh) -> Self {
        Self::for_range(period, mesh.bounds().map(|corner| corner[2]))
    }

    pub fn for_range(period: f64, [min, max]: [f64; 2]) -> Self {
        let is_signed = -min > (max - period / 2.0).max(0.0);
        let start = if is_signed { -period / 2.0 } else { 0.0 };
        Self { period, start }
    }

    /// The cosine, for `part` 0, or the sine.
    pub fn part(self, part: usize, value: f64) -> f64 {
        let (sine, cosine) = (value / self.period * TAU).sin_cos();
        [cosine, sine][part]
    }

    pub fn value(self, cosine: f64, sine: f64) -> f64 {
        // To a dozen digits, so that a sample of 340 comes back as 340.
        let parts = 10_f64.powi(12 - self.period.log10().ceil() as i32);
        let value = (sine.atan2(cosine) / TAU * self.period * parts).round() / parts + 0.0;
        if value < self.start {
            value + self.period
        } else {
            value
        }
    }

    /// The mesh that `make` gives, in which heights are merged and interpolated the short way round.
    pub fn build(
        period: f64,
        points: &[[f64; 3]],
        breaklines: &[Vec<[f64; 3]>],
        make: impl Fn(&[[f64; 3]], &[Vec<[f64; 3]>]) -> Result<Mesh, epure_mesh::Error>,
    ) -> Result<Mesh, epure_mesh::Error> {
        let plain = make(points, breaklines)?;
        let is_own = Vec::from_iter(plain.points().iter().enumerate().map(|(index, point)| {
            plain
                .source(index)
                .is_some_and(|it| points[it][2].total_cmp(&point[2]).is_eq())
        }));
        if !is_own.contains(&false) {
            return Ok(plain);
        }
        let dial = Self::new(period, &plain);
        // Heights do not shape a mesh, so these have the same points.
        let [cosines, sines] = [0, 1].map(|part| {
            let turned = |points: &[[f64; 3]]| {
                Vec::from_iter(points.iter().map(|&[x, y, z]| [x, y, dial.part(part, z)]))
            };
            make(
                &turned(points),
                &Vec::from_iter(breaklines.iter().map(|it| turned(it))),
            )
        });
        let (cosines, sines) = (cosines?, sines?);
        plain.with_heights(|index, z| {
            match (cosines.points().get(index), sines.points().get(index)) {
                (Some(cosine), Some(sine)) if !is_own[index] => dial.value(cosine[2], sine[2]),
                _ => z,
            }
        })
    }
}
