//! Three dimensions of a variable as a volume.

use super::describe::{describe, values};
use super::dimension::Dimension;
use super::file::{File, damaged};
use super::place::unwrap_longitudes;
use super::role::Role;
use super::slice::Slice;
use super::variable::Variable;
use crate::note::{Mention, Note};
use crate::raster::Options;
use crate::raster::source::sized;
use crate::raster::voxels::{Upright, Voxels, counting, exchange};
use crate::{Error, phrase};

pub(super) fn read<'a>(
    file: &'a File<'a>,
    variable: &'a Variable,
    options: &Options,
) -> Result<Voxels, Error> {
    let (input, names) = (file.input, variable.dimensions());
    if (1..names.len()).any(|at| names[..at].contains(&names[at])) {
        return Err(damaged(input, "a dimension is used more than once"));
    }
    let mut slice = Slice::new(file, variable, file.dimensions(variable), options)?;
    let kept = sides(file, variable, &slice)?;
    slice.cut_all_but(&kept)?;
    let mut header = sized(
        input,
        slice.dimensions[kept[0]].length,
        slice.dimensions[kept[1]].length,
    )?;
    let samples = values(file, variable, &slice.indices(), options, &mut header)?;

    // The last dimension varies fastest.
    let stored = kept.map(|side| kept.iter().filter(|&&other| other > side).count());
    let sources = kept.map(|side| source(&slice.dimensions[side]));
    let mut axes: [Vec<f64>; 3] = Default::default();
    for axis in 0..3 {
        let dimension = &slice.dimensions[kept[axis]];
        axes[stored[axis]] = coordinates(file, dimension, sources[axis])?;
        if let Some(name) = header.names[..2].get_mut(axis) {
            *name = Some(dimension.name.to_owned());
        }
    }
    let counted = (0..3).filter(|&axis| sources[axis].is_none());
    let counted = Vec::from_iter(counted.map(|axis| slice.dimensions[kept[axis]].name));
    header.georeferenced = counted.len() < 3;
    if !counted.is_empty() && (header.georeferenced || variable.attribute("coordinates").is_some())
    {
        let text = format!(
            "no coordinate lies along {} alone, so samples are counted from 0 there",
            counted.join(" or ")
        );
        slice
            .notes
            .push(Note::new("counted-axes", text).with_fact("dimensions", counted));
    }
    let upright = Upright {
        name: Some(sources[2].map_or_else(
            || slice.dimensions[kept[2]].name.to_owned(),
            Variable::label,
        )),
        source: sources[2].map(|it| it.path.clone()),
        unit: sources[2].and_then(|it| it.text("units")),
        measure: sources[2].and_then(Variable::measure),
    };
    header.meaning.not_a_map =
        [0, 1].map(|axis| slice.dimensions[kept[axis]].role) != Role::MAP.map(Some);
    describe(file, variable, [sources[0], sources[1]], slice, &mut header);
    Ok(Voxels {
        samples,
        axes,
        transform: exchange(stored),
        header,
        upright,
    })
}

/// The dimensions of x, y and z. For z, a height goes before time.
fn sides(file: &File<'_>, variable: &Variable, slice: &Slice<'_>) -> Result<[usize; 3], Error> {
    let mut free = slice.free();
    free.retain(|&axis| slice.dimensions[axis].length > 1);
    if free.len() < 3 {
        let all = slice.listing(0..variable.details.ndim());
        let cause = format!(
            "{} has the dimensions {all}, and a volume needs three",
            variable.path
        );
        let [time, select] = ["time", "select"].map(Mention::Option);
        return Err(file.input.invalid(cause).with_remedy(
            match slice.cuts.iter().any(Option::is_some) {
                true => phrase!["cut fewer with ", time, " and ", select],
                false => phrase!["for a grid, use ", Mention::Job("contour")],
            },
        ));
    }
    let [x, y] = slice.plane(&[])?;
    let rank = |&axis: &usize| match slice.dimensions[axis].role {
        Some(Role::Time) => 2,
        Some(Role::Case) => 3,
        role => usize::from(role.is_none()),
    };
    let others = free.into_iter().rev().filter(|axis| ![x, y].contains(axis));
    let z = others.min_by_key(rank).unwrap_or(0);
    let is_upright = slice.dimensions[y].role == Some(Role::Vertical);
    Ok(if is_upright { [x, z, y] } else { [x, y, z] })
}

fn source<'a>(dimension: &Dimension<'a>) -> Option<&'a Variable> {
    dimension
        .describer()
        .filter(|variable| variable.is_numeric())
}

fn coordinates(
    file: &File<'_>,
    dimension: &Dimension<'_>,
    source: Option<&Variable>,
) -> Result<Vec<f64>, Error> {
    let Some(source) = source else {
        return Ok(counting(dimension.length as usize));
    };
    let mut values = file.coordinates(source, &[])?;
    let is_ordered = |all: &[f64]| all.is_sorted_by(|a, b| a < b) || all.is_sorted_by(|a, b| a > b);
    if source.geographic_axis() == Some(0) && !is_ordered(&values) {
        unwrap_longitudes(&mut values, dimension.length as usize);
    }
    if !is_ordered(&values) {
        let cause = format!(
            "its coordinate {} neither rises nor falls throughout",
            source.path
        );
        return Err(file
            .input
            .invalid(cause)
            .with_remedy("sort the variable along it"));
    }
    Ok(values)
}
