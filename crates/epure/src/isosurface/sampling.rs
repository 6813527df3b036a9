//! From a formula in x, y and z to a volume.

use epure_dataset::Volume;
use epure_formats::phrase;
use epure_formats::volume::Voxels;
use epure_formula::{Family, MAX_SAMPLES, SpaceFormula};

use super::levels;
use crate::job::{Run, breaks};
use crate::{Error, Mention, parallel};

/// The samples along each axis, unless the options say.
const SIDE: usize = 101;

/// A formula equals a level where it misses it by this part of its change over a cell. That is
/// only rounding, as in 0.6² + 0.8² - 1, and would make triangles too small to have a direction.
const ROUNDING: f64 = 1e-11;

/// The samples, without those next to a pole or a jump, and the levels.
pub(super) fn sample(run: &mut Run<'_>, text: &str) -> Result<(Volume, Vec<f64>), Error> {
    let (options, extent) = (run.options, run.options.formula_extent()?);
    run.note_unused(&["time", "select", "variable", "nodata"], " on a formula");
    let family = Family::in_space(text, &options.formula.param)
        .map_err(|error| Error::in_formula(text, &error))?;
    let [member] = family.members() else {
        let problem = phrase![
            "a volume takes one value for each ",
            Mention::Option("param")
        ];
        return Err(Error::options(problem));
    };
    let size = options.grid.size.map_or([SIDE; 3], |it| {
        [it.plane[0], it.plane[1], it.layers.unwrap_or(SIDE)]
    });
    let mut values = zeros(size)?;
    let ranges = [extent.x(), extent.y(), extent.z().unwrap_or_default()];
    let axes = [0, 1, 2].map(|axis| places(ranges[axis], size[axis]));
    if let count @ 1.. = evaluate(member.formula(), ranges, &axes, &mut values)? {
        run.note(breaks(count).with_remedy(phrase![
            "a larger ",
            Mention::Option("size"),
            " narrows the gaps"
        ]));
    }
    let volume = Volume::from_voxels(text, Voxels::new(values, axes)?, &run.reading()?)?;
    let levels = levels::choose(run, &volume, Some(member.formula()))?;
    Ok((volume.with_ties_within(&levels, ROUNDING)?, levels))
}

fn zeros([x, y, z]: [usize; 3]) -> Result<Vec<f64>, Error> {
    let count = x.saturating_mul(y).saturating_mul(z);
    if count > MAX_SAMPLES || Vec::<f64>::new().try_reserve_exact(count).is_err() {
        let problem = format!("a volume of {x} x {y} x {z} has too many samples");
        return Err(Error::options(problem)
            .with_remedy(phrase!["give a smaller ", Mention::Option("size")]));
    }
    Ok(vec![0.0; count])
}

fn places([first, last]: [f64; 2], count: usize) -> Vec<f64> {
    let steps = (count - 1) as f64;
    let place = |index: f64| first * ((steps - index) / steps) + last * (index / steps);
    (0..count).map(|index| place(index as f64)).collect()
}

/// Fills `values`, and says how many it has left out for a break.
fn evaluate(
    formula: &SpaceFormula,
    ranges: [[f64; 2]; 3],
    [x, y, z]: &[Vec<f64>; 3],
    values: &mut [f64],
) -> Result<usize, Error> {
    let area = x.len() * y.len();
    let layers = values.chunks_mut(area).zip(z).collect();
    let blanks = parallel::map(layers, |(layer, &z): (&mut [f64], _)| {
        let section = formula.section(2, z);
        layer.copy_from_slice(&section.sample(ranges[0], ranges[1], x.len(), y.len())?);
        Ok::<_, Error>(section.blank_breaks(x, y, layer))
    });
    let mut count = blanks.into_iter().sum::<Result<usize, _>>()?;
    // The breaks between one layer and the next show in upright planes.
    for (row, &y) in y.iter().enumerate() {
        let span = row * x.len()..(row + 1) * x.len();
        let mut wall = Vec::from_iter(
            values
                .chunks(area)
                .flat_map(|it| &it[span.clone()])
                .copied(),
        );
        count += formula.section(1, y).blank_breaks(x, z, &mut wall);
        for (layer, line) in values.chunks_mut(area).zip(wall.chunks(x.len())) {
            layer[span.clone()].copy_from_slice(line);
        }
    }
    Ok(count)
}
