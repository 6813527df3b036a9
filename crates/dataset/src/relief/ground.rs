//! The slopes of a grid, with lengths as they are on the ground.

use epure_formats::Label;
use epure_globe::Projection;
use epure_iso::Grid;

use crate::{Axes, Dataset, Heights, LogPlane};

/// The length of a degree on a sphere of the Earth's size, in metres.
pub(crate) const DEGREE: f64 = 111_195.0;

pub(crate) struct Ground<'a> {
    plane: Option<&'a LogPlane>,
    /// The length of a unit of x, of y and of the values, in one measure.
    pub units: [f64; 3],
    is_geographic: bool,
    period: Option<f64>,
    /// Whether the slopes are those of real ground.
    pub is_true: bool,
}

impl<'a> Ground<'a> {
    /// For the part of the data within `bounds`.
    pub fn new(dataset: &'a Dataset, bounds: [[f64; 2]; 2]) -> Self {
        let (axes, plane, heights) = (dataset.axes(), dataset.log_plane(), dataset.heights());
        let is_map = axes.are_alike() && plane.is_none();
        let [low, high] = bounds.map(|it| plane.map_or(it, |plane| plane.to_plane(it)));
        let stated = metres(axes, 2).filter(|_| heights.is_some() && axes.keeps_unit());
        let [x, y, z] = if !is_map {
            // Unlike axes are drawn about as long as each other.
            let [x, y] = [0, 1].map(|it| Some(high[it] - low[it]).filter(|it| it.is_normal()));
            [1.0 / x.unwrap_or(1.0), 1.0 / y.unwrap_or(1.0), 1.0]
        } else if axes.is_geographic() {
            [DEGREE, DEGREE, stated.unwrap_or(1.0)]
        } else {
            let system = axes.system().and_then(Result::ok);
            let unit = system.as_ref().and_then(|it| it.metres_per_unit());
            let unit = unit.or(metres(axes, 0)).or(stated).unwrap_or(1.0);
            // Only Mercator's scale is far from true where it is used.
            let mercator = system
                .filter(|it| it.method().ends_with("merc") && !it.method().ends_with("tmerc"));
            let middle = (low[0].midpoint(high[0]), low[1].midpoint(high[1])).into();
            let side = mercator.and_then(|it| Projection::of(&it).metres_per_unit_at(middle));
            // Heights are in feet where the map is, and never in kilometres unless they say so.
            [
                side.unwrap_or(unit),
                side.unwrap_or(unit),
                stated.unwrap_or(unit.min(1.0)),
            ]
        };
        Self {
            plane,
            units: [
                x,
                y,
                if heights == Some(Heights::Downward) {
                    -z
                } else {
                    z
                },
            ],
            is_geographic: is_map && axes.is_geographic(),
            period: axes.period(),
            is_true: is_map && heights.is_some(),
        }
    }

    /// The rise to the east and to the north at each sample of a row, or NaN. `rows` are the one
    /// before it, itself and the next, each with a missing sample at either end.
    pub fn slopes(
        &self,
        grid: &Grid<'_>,
        row: usize,
        rows: &[Vec<f64>; 3],
    ) -> impl Iterator<Item = [f64; 2]> {
        let (before, after) = (row.saturating_sub(1), (row + 1).min(grid.rows() - 1));
        let places = |row: usize| {
            let all = (0..grid.columns()).filter_map(|column| grid.position(column, row));
            Vec::from_iter(all.map(|it| self.plane.map_or(it, |plane| plane.to_plane(it))))
        };
        let [above, own, below] = [before, row, after].map(places);
        let mut shrink = [0.0, 1.0];
        (0..own.len()).map(move |column| {
            let latitude = own[column][1];
            if self.is_geographic && latitude != shrink[0] {
                shrink = [latitude, latitude.to_radians().cos().max(1e-4)];
            }
            let step = |from: [f64; 2], to: [f64; 2], cells: usize| {
                let [x, y] = [0, 1].map(|it| (to[it] - from[it]) * self.units[it] / cells as f64);
                [x * shrink[1], y]
            };
            let (left, right) = (column.saturating_sub(1), (column + 1).min(own.len() - 1));
            let [a, b] = step(own[left], own[right], right - left);
            let [c, d] = step(above[column], below[column], after - before);
            let [along, down] = self.horn(rows, column);
            let scale = self.units[2] / (a * d - b * c);
            [
                (along * d - down * b) * scale,
                (down * a - along * c) * scale,
            ]
        })
    }

    /// The rise from one column to the next, and from one row to the next.
    fn horn(&self, rows: &[Vec<f64>; 3], column: usize) -> [f64; 2] {
        let own = rows[1][column + 1];
        let mut z: [f64; 9] = std::array::from_fn(|it| rows[it / 3][column + it % 3] - own);
        if let Some(period) = self.period {
            z = z.map(|rise| rise - period * (rise / period).round());
        }
        if !own.is_nan() && z.iter().any(|it| it.is_nan()) {
            // The slope runs on into what is missing: first beside the sample, then at its corners.
            for side in [1, 3, 5, 7] {
                let choices = [z[side], -z[8 - side]];
                z[side] = choices.into_iter().find(|it| !it.is_nan()).unwrap_or(0.0);
            }
            for [corner, one, other] in [[0, 1, 3], [2, 1, 5], [6, 7, 3], [8, 7, 5]] {
                if z[corner].is_nan() {
                    z[corner] = z[one] + z[other];
                }
            }
        }
        let [a, b, c, d, _, f, g, h, i] = z;
        [
            (c + 2.0 * f + i - a - 2.0 * d - g) / 8.0,
            (g + 2.0 * h + i - a - 2.0 * b - c) / 8.0,
        ]
    }
}

/// The metres in the unit of x (0) or of the values (2), if the file states one of length.
pub(crate) fn metres(axes: &Axes, axis: usize) -> Option<f64> {
    metres_in(&Label::new(
        axes.names()[axis].unwrap_or("z"),
        axes.units()[axis],
    ))
}

pub(crate) fn metres_in(label: &Label) -> Option<f64> {
    Some(match label.unit()?.to_lowercase().as_str() {
        "m" | "gpm" => 1.0,
        "km" => 1e3,
        "cm" => 1e-2,
        "mm" => 1e-3,
        "µm" | "μm" => 1e-6,
        "nm" => 1e-9,
        "fathom" | "fathoms" => 1.8288,
        unit if ["ft", "foot", "feet"].iter().any(|it| unit.contains(it)) => 0.3048,
        _ => return None,
    })
}
