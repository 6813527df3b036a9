//! From a formula to a raster.

use epure_dataset::LogPlane;
use epure_formats::note::grouped;
use epure_formats::phrase;
use epure_formats::raster::Raster;
use epure_formula::{Family, Formula, MAX_SAMPLES};
use epure_iso::Placement;

use super::Run;
use crate::{Error, Mention, Note};

/// The columns and rows at which a formula is sampled, unless the options say.
const FORMULA_SAMPLES: [usize; 2] = [301, 301];

const BREAKS: &str = "formula-breaks";

impl Run<'_> {
    /// Whether a formula's samples have gaps at its poles and jumps.
    pub fn has_breaks(&self) -> bool {
        self.notes.iter().any(|note| note.kind() == BREAKS)
    }

    /// A formula on a grid, without the samples that are next to a pole or a jump.
    pub(super) fn sample(&mut self, text: &str) -> Result<Raster, Error> {
        let (options, extent) = (self.options, self.options.formula_extent()?);
        let family = Family::new(text, &options.formula.param)
            .map_err(|error| Error::in_formula(text, &error))?;
        let [member] = family.members() else {
            let problem = phrase![
                "a surface takes one value for each ",
                Mention::Option("param")
            ];
            let remedy = phrase![Mention::Job("curve"), " draws families"];
            return Err(Error::options(problem).with_remedy(remedy));
        };
        let (formula, is_log) = (member.formula(), options.axes.is_log());
        let size @ [columns, rows] = options.grid.size.map_or(FORMULA_SAMPLES, |it| it.plane);
        let (mut samples, x, y, placement);
        if is_log.contains(&true) {
            let plane = LogPlane::over(is_log, extent)?;
            let extent = plane.extent_in_plane(extent);
            samples = room_for(size)?;
            [x, y] = places([extent.x(), extent.y()], size, |it| plane.to_data(it));
            sample_unevenly(formula, &x, &y, &mut samples)?;
            placement = Placement::axes(x.clone(), y.clone());
        } else {
            samples = formula.sample(extent.x(), extent.y(), columns, rows)?;
            [x, y] = places([extent.x(), extent.y()], size, |it| it);
            placement = Placement::Extent {
                x: extent.x(),
                y: extent.y(),
            };
        }
        if let count @ 1.. = formula.blank_breaks(&x, &y, &mut samples) {
            self.note(breaks(count));
        }
        Ok(Raster::new(samples, columns, rows, placement)?)
    }
}

pub(crate) fn breaks(count: usize) -> Note {
    let text = format!(
        "samples next to a pole or a jump were left out: {}",
        grouped(count)
    );
    let [size, curve] = [Mention::Option("size"), Mention::Job("curve")];
    let remedy = phrase![
        "a larger ",
        size,
        " narrows the gaps, and ",
        curve,
        " leaves none"
    ];
    Note::new(BREAKS, text)
        .with_fact("samples", count)
        .with_remedy(remedy)
}

/// The x of each column and the y of each row, at even steps before `to_data`.
fn places(
    ranges: [[f64; 2]; 2],
    size: [usize; 2],
    to_data: impl Fn([f64; 2]) -> [f64; 2],
) -> [Vec<f64>; 2] {
    [0, 1].map(|axis| {
        let ([first, last], steps) = (ranges[axis], (size[axis] - 1) as f64);
        let place = |index: f64| first * ((steps - index) / steps) + last * (index / steps);
        Vec::from_iter((0..size[axis]).map(|index| to_data([place(index as f64); 2])[axis]))
    })
}

fn room_for([columns, rows]: [usize; 2]) -> Result<Vec<f64>, Error> {
    let (mut samples, count) = (Vec::new(), columns.saturating_mul(rows));
    if count > MAX_SAMPLES || samples.try_reserve_exact(count).is_err() {
        let problem = format!("a grid of {columns} x {rows} has too many samples");
        return Err(Error::options(problem)
            .with_remedy(phrase!["give a smaller ", Mention::Option("size")]));
    }
    Ok(samples)
}

fn sample_unevenly(
    formula: &Formula,
    x: &[f64],
    y: &[f64],
    samples: &mut Vec<f64>,
) -> Result<(), Error> {
    // A sample and its neighbour, whose distance tells how near to look for a limit.
    let cell = |all: &[f64], index: usize| [all[index], all[index.checked_sub(1).unwrap_or(1)]];
    for (column, row) in (0..x.len() * y.len()).map(|index| (index % x.len(), index / x.len())) {
        samples.extend(formula.sample(cell(x, column), cell(y, row), 1, 1)?);
    }
    Ok(())
}
