//! The cap between a global grid's outermost row and the pole.

use epure_iso::{Grid, Placement};

use crate::tracing::{coordinates, values};
use crate::values::between;
use crate::{Dataset, Error};

impl Dataset {
    /// A [`grid`](Self::grid) of this data that goes round the Earth, with a further row at each
    /// pole that is less than a step beyond its own. A pole takes the mean of the row beside it, if
    /// that is complete. `None` if there is nothing to add.
    ///
    /// # Errors
    /// If the new grid is too large.
    pub fn grid_over_poles(&self, grid: &Grid<'_>) -> Result<Option<Grid<'static>>, Error> {
        let is_round = self.seam.is_some() && self.axes.is_geographic();
        let Some([x, mut y]) = coordinates(grid).filter(|it| is_round && it[1].len() > 1) else {
            return Ok(None);
        };
        let (columns, rows) = (x.len(), y.len());
        let [south, north] = self.window.map_or([-90.0, 90.0], |it| it.ascending().y());
        let pole_beyond = |row: usize, behind: usize| {
            let pole = 90_f64.copysign(y[row] - y[behind]);
            let share = (pole - y[row]) / (y[row] - y[behind]);
            (share > 0.0 && share <= 1.0 && (south..=north).contains(&pole)).then_some((row, pole))
        };
        let poles = [pole_beyond(rows - 1, rows - 2), pole_beyond(0, 1)];
        if poles == [None; 2] {
            return Ok(None);
        }
        let mut samples = values(grid, 0..columns);
        for (row, pole) in poles.into_iter().flatten() {
            // The last column repeats the first.
            let own = samples[row * columns..][..columns - 1].iter().zip(1..);
            let mean = own.fold(samples[row * columns], |mean, (&z, count)| {
                between([mean, z], 1.0 / f64::from(count), self.axes.period())
            });
            let at = if row == 0 { 0 } else { rows };
            samples.splice(at * columns..at * columns, vec![mean; columns]);
            y.insert(at, pole);
        }
        let capped = Grid::new(samples, columns, y.len());
        let capped = capped.and_then(|it| it.with_placement(Placement::axes(x, y)));
        let capped = capped.map_err(|error| Error::of_grid(&self.name, &error));
        capped.map(Some)
    }
}
