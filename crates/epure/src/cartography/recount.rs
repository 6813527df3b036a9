//! Brings a layer's x and y into the units and the epoch of its panel's.

use epure_dataset::Axes;
use epure_formats::raster::Raster;
use epure_formats::{Clock, Measure};
use epure_iso::{Placement, Warp};

use crate::job::Run;
use crate::{Error, Note};

/// What becomes of x and of y. At least one of them changes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Recount([Way; 2]);

#[derive(Debug, Clone, Copy, PartialEq)]
enum Way {
    Same,
    Times(f64),
    Plus(f64),
    Dates(Clock, Clock),
}

impl Recount {
    pub fn point(&self, point: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| match self.0[axis] {
            Way::Same => point[axis],
            Way::Times(factor) => factor * point[axis],
            Way::Plus(shift) => shift + point[axis],
            Way::Dates(from, to) => from.recounted(point[axis], &to).unwrap_or(f64::NAN),
        })
    }

    pub fn warp(self) -> Warp<impl Fn([f64; 2]) -> [f64; 2]> {
        Warp::new(move |point| self.point(point))
    }

    /// The same samples, at their new places.
    pub fn raster(&self, raster: &Raster) -> Result<Raster, Error> {
        let (grid, header) = (raster.grid(), raster.header());
        let (columns, rows) = (grid.columns(), grid.rows());
        let at = |column, row| self.point(grid.position(column, row).unwrap_or_default());
        let placement = match grid.placement() {
            Placement::Axes { .. } | Placement::Extent { .. } => Placement::axes(
                Vec::from_iter((0..columns).map(|column| at(column, 0)[0])),
                Vec::from_iter((0..rows).map(|row| at(0, row)[1])),
            ),
            _ => {
                let all = (0..columns * rows).map(|it| at(it % columns, it / columns));
                let (x, y): (Vec<_>, Vec<_>) = all.map(|[x, y]| (x, y)).unzip();
                Placement::curvilinear(x, y)
            }
        };
        let header = header.clone().with_columns(columns, placement);
        Ok(Raster::with_header(header, raster.samples().clone())?)
    }
}

impl Run<'_> {
    /// The way from the axes of a layer to those of its frame, unless they count alike. `bounds`
    /// are those of each. Where there is no way, the numbers stay as they are, with a warning.
    pub(crate) fn recount(
        &mut self,
        name: &str,
        axes: [&Axes; 2],
        bounds: [Option<[[f64; 2]; 2]>; 2],
    ) -> Option<Recount> {
        let ways = [0, 1].map(|axis| {
            let counts = axes.map(|it| Count::of(it, axis));
            let [Some(own), Some(frame)] = counts else {
                return Way::Same;
            };
            let are_longitudes = [&own, &frame].map(|it| it.measure) == [Some(Measure::Longitude); 2];
            if let (true, [Some(own), Some(shown)]) = (are_longitudes, bounds) {
                return self.turn(name, own.map(|it| it[axis]), shown.map(|it| it[axis]));
            }
            own.way_to(&frame).unwrap_or_else(|| {
                let axis = ["x", "y"][axis];
                let [own, frame] = [own, frame].map(|it| it.words());
                let text = format!(
                    "its {axis} is {own} and the panel's is {frame}, so its numbers are drawn as they are"
                );
                let note = Note::new("axes-differ", text).with_remedy("give it a panel of its own");
                self.note(note.in_file(name));
                Way::Same
            })
        });
        (ways != [Way::Same; 2]).then_some(Recount(ways))
    }

    /// The whole turns that bring most of a section's `own` longitudes among those that are `shown`.
    fn turn(&mut self, name: &str, own: [f64; 2], shown: [f64; 2]) -> Way {
        let nearest = ((shown[0] + shown[1] - own[0] - own[1]) / 720.0).round();
        let overlap = |shift: f64| (own[1] + shift).min(shown[1]) - (own[0] + shift).max(shown[0]);
        let [best, others @ ..] = [0.0, -1.0, 1.0].map(|turns| 360.0 * (nearest + turns));
        let is_covered = own[0] + best <= shown[0] && shown[1] <= own[1] + best;
        if !is_covered && others.into_iter().any(|it| overlap(it) > 0.0) {
            let text =
                "its longitudes start elsewhere than the panel's, so a part of it is left out";
            let remedy = "draw that part as a further layer, with a window of those longitudes";
            self.note(
                Note::new("longitudes-differ", text)
                    .with_remedy(remedy)
                    .in_file(name),
            );
        }
        if best == 0.0 {
            Way::Same
        } else {
            Way::Plus(best)
        }
    }
}

/// What the numbers along an axis count.
struct Count {
    measure: Option<Measure>,
    unit: Option<String>,
    in_base_unit: Option<(f64, &'static str)>,
}

impl Count {
    /// Unless nothing is known.
    fn of(axes: &Axes, axis: usize) -> Option<Self> {
        let label = axes.label(axis);
        let degrees = [Measure::Longitude, Measure::Latitude][axis];
        let by_system = axes.system().and_then(|it| it.ok()?.metres_per_unit());
        let count = Self {
            measure: axes.measures()[axis].or(axes.is_geographic().then_some(degrees)),
            unit: label.as_ref().and_then(|it| it.unit()).map(str::to_owned),
            in_base_unit: (by_system.map(|it| (it, "m"))).or_else(|| label?.in_base_unit()),
        };
        (count.measure.is_some() || count.unit.is_some() || by_system.is_some()).then_some(count)
    }

    fn way_to(&self, frame: &Self) -> Option<Way> {
        use Measure::{Latitude, Longitude, Time};
        match (self.measure, frame.measure) {
            (Some(own), Some(other))
                if own == other && matches!(own, Longitude | Latitude | Time(_)) =>
            {
                return Some(Way::Same);
            }
            (Some(Time(from)), Some(Time(to))) => return Some(Way::Dates(from, to)),
            (Some(Time(_)), _) | (_, Some(Time(_))) => return None,
            (Some(own), Some(other)) if own != other => return None,
            _ => {}
        }
        let has_unit = |it: &Self| it.unit.is_some() || it.in_base_unit.is_some();
        match (self.in_base_unit, frame.in_base_unit) {
            (Some((own, base)), Some((other, wanted))) if base == wanted => {
                Some(match own == other {
                    true => Way::Same,
                    false => Way::Times(own / other),
                })
            }
            _ => (self.unit == frame.unit || !has_unit(self) || !has_unit(frame))
                .then_some(Way::Same),
        }
    }

    fn words(&self) -> String {
        let unit = self.unit.as_ref().map(|it| format!(" in {it}"));
        let unit = unit.unwrap_or_default();
        match self.measure {
            Some(Measure::Time(_)) => "a date".into(),
            Some(Measure::Longitude) => "a longitude".into(),
            Some(Measure::Latitude) => "a latitude".into(),
            Some(Measure::Downward) => format!("counted downward{unit}"),
            Some(Measure::Upward) => format!("counted upward{unit}"),
            _ if unit.is_empty() => "a distance".into(),
            _ => format!("a number{unit}"),
        }
    }
}
