//! The density of points in a plane.

mod field;
mod read;

use epure_formats::note::rounded;

use crate::{Error, Extent};
use field::Field;

/// The estimate is drawn as far as it reaches this share of its peak.
const FAINTEST: f32 = 1e-5;

/// The cells of a grid to the kernel's narrowest deviation, and the least and the most nodes.
const FINENESS: f64 = 6.0;
const NODES: [f64; 2] = [240.0, 1400.0];

/// A Gaussian kernel estimate of the density of some points, which integrates to 1.
///
/// The kernel's covariance is that of the points times the square of Scott's factor, `n^(-1/6)`, as
/// in SciPy's `gaussian_kde`. The points are binned linearly, so the time is linear in their number.
///
/// ```
/// use epure_dataset::Density;
///
/// let density = Density::new(vec![[0.0, 0.0], [1.0, 0.2], [0.4, 1.0], [0.5, 0.5]])?;
/// let half = density.levels_enclosing(&[0.5])[0];
/// assert!(density.at([0.5, 0.4]) > half && density.at([2.0, 2.0]) < half);
/// # Ok::<(), epure_dataset::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Density {
    points: Vec<[f64; 2]>,
    kernel: Kernel,
    field: Field,
    /// Whether x is a longitude.
    is_round: bool,
}

#[derive(Debug, Clone, Copy)]
struct Kernel {
    mean: [f64; 2],
    deviations: [f64; 2],
    correlation: f64,
    /// What is left of one deviation when the other coordinate is known, as a share of it.
    rest: f64,
}

impl Kernel {
    fn of(points: &[[f64; 2]]) -> Result<Self, String> {
        let [first, _, _, ..] = *points else {
            return Err(format!(
                "a density needs at least 3 points, and there are {}",
                points.len()
            ));
        };
        let count = points.len() as f64;
        let sum = points.iter().fold([0.0; 2], |[x, y], it| {
            [x + (it[0] - first[0]), y + (it[1] - first[1])]
        });
        let mean = [0, 1].map(|it| first[it] + sum[it] / count);
        let [xx, yy, xy] = points.iter().fold([0.0; 3], |[xx, yy, xy], it| {
            let (x, y) = (it[0] - mean[0], it[1] - mean[1]);
            [xx + x * x, yy + y * y, xy + x * y]
        });
        let deviations = [xx, yy].map(|it| (it / (count - 1.0)).sqrt() * scott(points.len()));
        let correlation = xy / xx.sqrt() / yy.sqrt();
        let rest = (1.0 - correlation * correlation).sqrt();
        let is_constant = |axis: usize| points.iter().all(|it| it[axis] == first[axis]);
        let is_resolved = |axis: usize| {
            (1e-140..1e140).contains(&deviations[axis])
                && deviations[axis] > 1e-12 * mean[axis].abs()
        };
        let flaw = match [0, 1].map(is_constant) {
            [true, true] => "all the points are the same".into(),
            [true, false] => format!("every x is {}", rounded(first[0])),
            [false, true] => format!("every y is {}", rounded(first[1])),
            _ if !(is_resolved(0) && is_resolved(1)) => {
                return Err("the points are too far apart, or too close together, for a density to be computed".into());
            }
            _ if rest > 1e-5 => {
                return Ok(Self {
                    mean,
                    deviations,
                    correlation,
                    rest,
                });
            }
            _ => "all the points lie on one line".to_owned(),
        };
        Err(format!("{flaw}, so they have no density in the plane"))
    }

    /// The way into the plane where the kernel is round.
    fn whitening(self) -> impl Fn([f64; 2]) -> [f64; 2] + Copy {
        let ([sx, sy], rest) = (self.deviations.map(f64::recip), self.rest.recip());
        move |[x, y]| {
            let (x, y) = ((x - self.mean[0]) * sx, (y - self.mean[1]) * sy);
            [x, (y - self.correlation * x) * rest]
        }
    }

    fn restored(self, [a, b]: [f64; 2]) -> [f64; 2] {
        let standard = [a, self.correlation * a + self.rest * b];
        [0, 1].map(|it| self.mean[it] + standard[it] * self.deviations[it])
    }

    /// The area of a unit of that plane.
    fn area(self) -> f64 {
        self.deviations[0] * self.deviations[1] * self.rest
    }
}

fn scott(count: usize) -> f64 {
    (count as f64).powf(-1.0 / 6.0)
}

impl Density {
    /// The estimate for these points. Equal ones each count.
    ///
    /// # Errors
    /// If there are fewer than three, they lie on one line, or one is not finite.
    pub fn new(points: Vec<[f64; 2]>) -> Result<Self, Error> {
        Self::of_file("", points, false)
    }

    fn of_file(name: &str, points: Vec<[f64; 2]>, is_round: bool) -> Result<Self, Error> {
        let kernel = Kernel::of(&points).map_err(|cause| Error::data(name, cause))?;
        let field = Field::new(points.iter().copied().map(kernel.whitening()));
        Ok(Self {
            points,
            kernel,
            field,
            is_round,
        })
    }

    /// The points. Those of a dataset on logarithmic axes lie in its [plane](crate::LogPlane), as
    /// all else here does.
    pub fn points(&self) -> &[[f64; 2]] {
        &self.points
    }

    /// Scott's factor: the kernel's size over that of the cloud.
    pub fn factor(&self) -> f64 {
        scott(self.points.len())
    }

    /// The kernel's standard deviations along x and y.
    pub fn bandwidth(&self) -> [f64; 2] {
        self.kernel.deviations
    }

    /// The correlation of x and y, in the points and in the kernel.
    pub fn correlation(&self) -> f64 {
        self.kernel.correlation
    }

    /// The share of the points in a unit of area at a place.
    pub fn at(&self, [x, y]: [f64; 2]) -> f64 {
        let at = |x: f64| self.field.at(self.kernel.whitening()([x, y]));
        let sum = match self.is_round {
            true => {
                let near = x - 360.0 * ((x - self.kernel.mean[0]) / 360.0).round();
                at(near - 360.0) + at(near) + at(near + 360.0)
            }
            false => at(x),
        };
        sum / self.kernel.area()
    }

    /// The rectangle beyond which the density is under a hundred-thousandth of its peak.
    pub fn extent(&self) -> Extent {
        let rim = Vec::from_iter(self.field.rim(FAINTEST).map(|it| self.kernel.restored(it)));
        let [x, y] = [0, 1].map(|axis| {
            let all = rim.iter().map(|it| it[axis]);
            [
                all.clone().fold(f64::MAX, f64::min),
                all.fold(f64::MIN, f64::max),
            ]
        });
        Extent::new(x, y)
    }

    /// The columns and rows at which a grid over `extent` shows all the detail, up to 1,400.
    pub fn size_for(&self, extent: Extent) -> [usize; 2] {
        let nodes = |widths: f64| (FINENESS * widths).clamp(NODES[0], NODES[1]) as usize;
        self.widths_in(extent).map(nodes)
    }

    /// How many of the kernel's narrowest deviations each side is long.
    fn widths_in(&self, extent: Extent) -> [f64; 2] {
        let sides = [extent.x(), extent.y()].map(|[from, to]| (to - from).abs());
        [0, 1].map(|it| sides[it] / (self.kernel.deviations[it] * self.kernel.rest))
    }

    /// The density at evenly spaced nodes, row after row, from the first x and y of `extent`.
    pub fn sample(&self, extent: Extent, [columns, rows]: [usize; 2]) -> Vec<f64> {
        let (x, y) = (steps(extent.x(), columns), steps(extent.y(), rows));
        let row = |&y: &f64| x.iter().map(move |&x| self.at([x, y]));
        y.iter().flat_map(row).collect()
    }

    /// For each share, from 0 to 1, the level whose lines enclose that much of the density.
    pub fn levels_enclosing(&self, shares: &[f64]) -> Vec<f64> {
        let levels = self.field.levels(shares).into_iter();
        levels.map(|level| level / self.kernel.area()).collect()
    }
}

fn steps([from, to]: [f64; 2], count: usize) -> Vec<f64> {
    let share = |index: usize| index as f64 / (count - 1).max(1) as f64;
    (0..count)
        .map(|it| from * (1.0 - share(it)) + to * share(it))
        .collect()
}
