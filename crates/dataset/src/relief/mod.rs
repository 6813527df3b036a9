//! Shaded relief, by Horn's method.

pub(crate) mod ground;

use std::f64::consts::FRAC_1_SQRT_2;

use epure_formats::raster::Raster;
use epure_iso::Grid;

use crate::{Data, Dataset, Error};
use ground::Ground;

/// Heights are shaded at their true scale if their steeper slopes reach this.
const VISIBLE: f64 = 0.08;

/// What the steeper slopes of other heights are raised to, and those of values that are no heights.
const RAISED: f64 = 0.4;
const PLAIN: f64 = 0.8;

/// About the most slopes from which the exaggeration is judged.
const SAMPLED: usize = 100_000;

/// Shades a surface, as lit from the north-west and 45° above the horizon.
///
/// Slopes are Horn's, from the eight neighbours of each sample, with the cells' sizes on the
/// ground. Depths count downward.
///
/// ```
/// use epure_dataset::{Dataset, Hillshade, Options};
/// use epure_formats::Input;
///
/// let ramp = Dataset::read(&Input::from_bytes("ramp.csv", "0,1,2,3\n0,1,2,3\n0,1,2,3\n")?, &Options::new())?;
/// let relief = Hillshade::new().with_exaggeration(1.0).apply(&ramp)?;
/// // It faces west, and so is lighter than level ground.
/// assert!(relief.light().grid().value(1, 1).is_some_and(|light| (light - 0.854).abs() < 1e-3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[must_use]
pub struct Hillshade {
    exaggeration: Option<f64>,
    is_reversed: [bool; 2],
}

/// What a [`Hillshade`] makes.
#[derive(Debug, Clone, PartialEq)]
pub struct Relief {
    light: Raster,
    exaggeration: f64,
}

impl Relief {
    /// The light on each sample: 0 in shadow, √½ on level ground, and 1 facing the sun.
    pub fn light(&self) -> &Raster {
        &self.light
    }

    /// The same, to keep.
    pub fn into_light(self) -> Raster {
        self.light
    }

    /// The factor by which the slopes were raised.
    pub fn exaggeration(&self) -> f64 {
        self.exaggeration
    }
}

impl Hillshade {
    /// The usual light, with an exaggeration that suits the data.
    pub fn new() -> Self {
        Self::default()
    }

    /// Multiplies the slopes.
    ///
    /// By default heights keep their true scale, unless nine tenths of their slopes are under 0.08.
    /// A round factor then raises that limit to about 0.4; for other values, always, to about 0.8.
    pub fn with_exaggeration(mut self, factor: impl Into<Option<f64>>) -> Self {
        self.exaggeration = factor.into();
        self
    }

    /// Says whether x will grow leftward on the page, and y downward. The light then still comes
    /// from the top left, without which hills look like hollows.
    pub fn with_reversed(mut self, is_reversed: [bool; 2]) -> Self {
        self.is_reversed = is_reversed;
        self
    }

    /// The relief of a grid or a mesh, where its [raster](Dataset::to_raster) has samples.
    ///
    /// # Errors
    /// If the data is neither, or the exaggeration is not a positive number.
    pub fn apply(&self, dataset: &Dataset) -> Result<Relief, Error> {
        if self
            .exaggeration
            .is_some_and(|it| !(it > 0.0 && it.is_finite()))
        {
            return Err(Error::options(
                "",
                "the exaggeration must be finite, and more than 0",
            ));
        }
        let of_mesh;
        let grid = match dataset.data() {
            Data::Grid(raster) => dataset.around_window(raster),
            _ => {
                of_mesh = dataset.to_raster()?;
                of_mesh.grid()
            }
        };
        let ground = Ground::new(dataset, grid.bounds());
        let exaggeration = self.exaggeration.unwrap_or_else(|| suited(&grid, &ground));
        let [east, north] = self
            .is_reversed
            .map(|it| if it { -exaggeration } else { exaggeration });
        let mut light = Vec::with_capacity(grid.columns() * grid.rows());
        let mut rows = [padded(&grid, None), padded(&grid, Some(0)), Vec::new()];
        for row in 0..grid.rows() {
            rows[2] = padded(&grid, Some(row + 1));
            let slopes = ground.slopes(&grid, row, &rows);
            light.extend(slopes.map(|[x, y]| lit(east * x, north * y) as f32));
            rows.rotate_left(1);
        }
        let light = dataset.raster_like(&grid, light)?;
        Ok(Relief {
            light,
            exaggeration,
        })
    }
}

/// The cosine between the sun and the normal of ground that rises so much to the east and north.
fn lit(east: f64, north: f64) -> f64 {
    let cosine =
        (FRAC_1_SQRT_2 + 0.5 * (east - north)) / (1.0 + east * east + north * north).sqrt();
    cosine.clamp(0.0, 1.0)
}

/// A row with NaN for what is missing, and one more such at either end.
fn padded(grid: &Grid<'_>, row: Option<usize>) -> Vec<f64> {
    let value = |column: usize| grid.value(column.checked_sub(1)?, row?);
    Vec::from_iter((0..grid.columns() + 2).map(|it| value(it).unwrap_or(f64::NAN)))
}

/// The exaggeration at which the relief shows.
fn suited(grid: &Grid<'_>, ground: &Ground<'_>) -> f64 {
    let every = (grid.columns() * grid.rows() / SAMPLED).clamp(1, grid.rows().div_ceil(32));
    let mut slopes = Vec::new();
    for row in (every / 2..grid.rows()).step_by(every) {
        let rows = [row.checked_sub(1), Some(row), Some(row + 1)].map(|it| padded(grid, it));
        let all = ground.slopes(grid, row, &rows).map(|[x, y]| x.hypot(y));
        slopes.extend(all.filter(|it| it.is_normal()));
    }
    // Seas and the far tails of a peak are level, and must not count.
    let steepest = rank(&mut slopes, 0.995);
    slopes.retain(|&it| it > 0.01 * steepest);
    let factor = match (rank(&mut slopes, 0.9), ground.is_true) {
        (VISIBLE.., true) => return 1.0,
        (steep, true) => RAISED / steep,
        (steep, false) => PLAIN / steep,
    };
    let power = factor.log10().floor();
    let digit = match factor / 10_f64.powf(power) {
        ..1.4 => 1,
        ..3.2 => 2,
        ..7.0 => 5,
        _ => 10,
    };
    format!("{digit}e{power}")
        .parse()
        .ok()
        .filter(|it: &f64| it.is_normal())
        .unwrap_or(1.0)
}

/// The value below which a share of them lie, or 0 if there are none.
fn rank(values: &mut [f64], share: f64) -> f64 {
    match values.len() {
        0 => 0.0,
        count => {
            *values
                .select_nth_unstable_by((share * count as f64) as usize, f64::total_cmp)
                .1
        }
    }
}
