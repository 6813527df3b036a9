//! From a table's x and y to a dataset of their density.

use std::sync::Arc;

use epure_formats::delivery::Need;
use epure_formats::note::{Mention, Note, grouped};
use epure_formats::raster::Raster;
use epure_formats::table::{Layout, Table};
use epure_formats::{Crs, Format, Input, Kind, phrase, surface};
use epure_iso::Placement;

use super::{Density, steps};
use crate::delivered::is_delivery;
use crate::reading::Reading;
use crate::{Axes, Dataset, Error, Extent, LogPlane};

/// Longitudes with no gap as wide as this, in degrees, go round the Earth.
const LEAST_GAP: usize = 40;

impl Dataset {
    /// The estimate of which this is a grid, if it was [read so](crate::Options::with_density).
    pub fn density(&self) -> Option<&Density> {
        self.density.as_deref()
    }
}

impl Reading<'_> {
    pub(crate) fn density(&mut self, input: &Input) -> Result<Dataset, Error> {
        let (mut points, axes) = self.positions(input)?;
        let (options, is_log) = (self.options, self.options.is_log);
        if let Some(nodata) = options.nodata {
            points.retain(|point| !point.contains(&nodata));
        }
        let is_set = [
            ("extent", options.extent.is_some()),
            ("flip_y", options.flip_y),
            ("layout", options.layout == Some(Layout::Grid)),
        ];
        for (option, _) in is_set.into_iter().filter(|it| it.1) {
            self.note(&[Note::unused(option, " on a density")]);
        }
        let is_round = axes.is_geographic() && !is_log.contains(&true);
        if is_round {
            gather(
                &mut points,
                self.window.map(|it| it.x()[0].midpoint(it.x()[1])),
            );
        }
        let window = self.window.map(Extent::ascending);
        let window_in_plane = window.map(|it| {
            Ok::<_, Error>(
                LogPlane::of_points(self.name, is_log, it.corners().into_iter(), "window")?
                    .extent_in_plane(it),
            )
        });
        self.take_logarithms(&mut points);
        let density = Density::of_file(self.name, points, is_round)?;
        let extent = match window_in_plane.transpose()? {
            Some(window) => window,
            None if is_round => on_earth(density.extent()),
            None => density.extent(),
        };
        let size = density.size_for(extent);
        self.note_limits(&density, extent, size);
        let [x, y] = [0, 1].map(|axis| {
            let mut places = steps([extent.x(), extent.y()][axis], size[axis]);
            if is_log[axis] {
                places.iter_mut().for_each(|it| *it = 10_f64.powf(*it));
            }
            if let Some(window) = window {
                [places[0], places[size[axis] - 1]] = [window.x(), window.y()][axis];
            }
            places
        });
        let placement = match is_log.contains(&true) {
            true => Placement::axes(x, y),
            false => Placement::Extent {
                x: extent.x(),
                y: extent.y(),
            },
        };
        let raster = Raster::new(density.sample(extent, size), size[0], size[1], placement);
        let crs = axes
            .crs()
            .cloned()
            .or_else(|| is_round.then(|| Crs::from_epsg(4326)));
        let raster = raster.map_err(|it| it.in_file(self.name))?.with_crs(crs);
        Ok(Dataset {
            axes: axes.of_density(),
            density: Some(Arc::new(density)),
            ..crate::read::grid(self, raster, Kind::Raster)?
        })
    }

    fn positions(&mut self, input: &Input) -> Result<(Vec<[f64; 2]>, Axes), Error> {
        let plan = |points: &[[f64; 3]]| points.iter().map(|&[x, y, _]| [x, y]).collect();
        let format = input.format();
        if is_delivery(input, self.options) {
            let (delivery, axes) = self.delivery(input, Need::Positions)?;
            return Ok((plan(delivery.points().xyz()), axes));
        }
        if format.kind() == Kind::Surface {
            let surface = surface::Surface::read(input)?;
            self.note(surface.notes());
            return Ok((plan(&surface.into_parts().0), self.axes_beside(input)));
        }
        if format.kind() != Kind::Table && !matches!(format, Format::Npy | Format::Npz) {
            let cause = format!("a density is one of points, and this is a {format} file");
            let remedy = phrase![
                "give a table of x and y, or leave out ",
                Mention::Option("density")
            ];
            return Err(Error::data(self.name, cause).with_remedy(remedy));
        }
        let points = Table::read(input, &self.options.for_table())?.positions()?;
        self.note(points.notes());
        Ok((
            plan(points.xyz()),
            Axes::of_table(&points, self.options.crs.as_ref()),
        ))
    }

    fn take_logarithms(&mut self, points: &mut Vec<[f64; 2]>) {
        let (is_log, all) = (self.options.is_log, points.len());
        for axis in (0..2).filter(|&axis| is_log[axis]) {
            points.retain(|it| it[axis] > 0.0);
            points.iter_mut().for_each(|it| it[axis] = it[axis].log10());
        }
        if let lost @ 1.. = all - points.len() {
            let [some, all] = [lost, all].map(grouped);
            let text = format!(
                "left out {some} of {all} points, which are not above 0 on a logarithmic axis"
            );
            self.note(&[Note::new("points-without-logarithm", text).with_fact("points", lost)]);
        }
    }

    fn note_limits(&mut self, density: &Density, extent: Extent, size: [usize; 2]) {
        let count = density.field.left_out;
        let text = match count {
            0 => "a few far points set the bandwidth, which is wider than the middle half of the cloud".into(),
            _ => format!("points so far out that they widen the kernel, but are not on its grid: {}", grouped(count)),
        };
        if count > 0 || is_inflated(density) {
            let [x, y] = ["xscale", "yscale"].map(|it| Mention::setting(it, "log"));
            let note = Note::new("density-outliers", text).with_fact("left_out", count);
            self.note(&[note.with_remedy(phrase!["check them, or give ", x, " or ", y])]);
        }
        let widths = density.widths_in(extent);
        if (0..2).any(|axis| 2.0 * widths[axis] > size[axis] as f64) {
            let text =
                "the kernel is too narrow for a grid of this extent, so the lines are coarse";
            let remedy = phrase!["give a smaller ", Mention::Option("window")];
            self.note(&[Note::new("density-coarse", text).with_remedy(remedy)]);
        }
    }
}

/// Whether the kernel is wider than the range between the quartiles, along x or y.
fn is_inflated(density: &Density) -> bool {
    let points = density.points();
    (0..2).any(|axis| {
        let some = points.iter().step_by(1 + points.len() / 10_000);
        let mut values = Vec::from_iter(some.map(|it| it[axis]));
        values.sort_unstable_by(f64::total_cmp);
        let middle = values[3 * values.len() / 4] - values[values.len() / 4];
        middle > 0.0 && middle < density.bandwidth()[axis]
    })
}

/// Moves longitudes by whole turns, so that they are cut at their widest gap, or else opposite
/// their mean. They come to lie around `middle`, or where most of them were.
fn gather(points: &mut [[f64; 2]], middle: Option<f64>) {
    let mut counts = [0.0; 360];
    for [longitude, _] in points.iter() {
        counts[longitude.rem_euclid(360.0) as usize % 360] += 1.0;
    }
    let is_empty = |degree: usize| counts[degree % 360] == 0.0;
    let gap_before = |degree: usize| {
        (1..360)
            .take_while(|back| is_empty(degree + 360 - back))
            .count()
    };
    let starts = (0..360)
        .filter(|&it| !is_empty(it))
        .map(|it| (gap_before(it), it));
    let centre = match starts.max() {
        Some((gap @ LEAST_GAP.., start)) => start as f64 + (360 - gap) as f64 / 2.0,
        _ => {
            let sum = |part: fn(f64) -> f64| -> f64 {
                let terms = (0..).zip(counts);
                terms
                    .map(|(degree, count)| count * part(f64::from(degree).to_radians()))
                    .sum()
            };
            sum(f64::sin).atan2(sum(f64::cos)).to_degrees().round()
        }
    };
    let turns_off = |longitude: f64, centre: f64| ((longitude - centre) / 360.0).round();
    let usual = || {
        points
            .iter()
            .map(|it| turns_off(it[0], centre))
            .sum::<f64>()
            / points.len() as f64
    };
    let centre =
        centre + 360.0 * middle.map_or_else(|| usual().round(), |it| turns_off(it, centre));
    for [longitude, _] in points {
        *longitude -= 360.0 * turns_off(*longitude, centre);
    }
}

/// At most one turn of longitudes, and no latitude past a pole.
fn on_earth(extent: Extent) -> Extent {
    let [west, east] = extent.x();
    let middle = 180.0 * (west.midpoint(east) / 180.0).round();
    let x = if east - west < 360.0 {
        [west, east]
    } else {
        [middle - 180.0, middle + 180.0]
    };
    Extent::new(x, extent.y().map(|it| it.clamp(-90.0, 90.0)))
}
