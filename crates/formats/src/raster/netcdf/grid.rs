//! One slice of a variable as a raster.

use epure_iso::{Grid, Placement, Samples};

use super::describe::{describe, packing, period_of};
use super::file::{File, damaged};
use super::place::{Axis, Plane, drop_false_positions, map_pair, unwrap_longitudes};
use super::role::Role;
use super::slab::Slab;
use super::slice::Slice;
use super::unplaced;
use super::variable::Variable;
use crate::Error;
use crate::raster::source::{Block, Body, Source, sized};
use crate::raster::{Header, Options};

pub(super) fn read<'a>(
    file: &'a File<'a>,
    variable: &'a Variable,
    options: &Options,
) -> Result<(Header, Body), Error> {
    let (input, names) = (file.input, variable.dimensions());
    if names.len() < 2 {
        let cause = format!("{} has one dimension, so it is no grid", variable.path);
        return Err(input.invalid(cause).with_remedy("read it as points"));
    }
    if (1..names.len()).any(|at| names[..at].contains(&names[at])) {
        return Err(damaged(input, "a dimension is used more than once"));
    }
    let mut slice = Slice::new(file, variable, file.dimensions(variable), options)?;
    let mut sides = slice.plane(&mapped(file, variable))?;
    slice.cut_all_but(&sides)?;
    let size = sides.map(|side| slice.dimensions[side].length);
    let mut header = sized(input, size[0], size[1])?;
    let indices = slice.indices();
    let packing = packing(file, variable, &indices, options, &mut header);
    header.meaning.period = period_of(variable);
    let plane = Plane {
        file,
        variable,
        dimensions: sides.map(|side| &slice.dimensions[side]),
        indices: &indices,
    };
    let mut axes = plane.axes(&mut slice.notes)?;
    // The longitudes may lie along a dimension that is called y.
    if axes[0].spans == [false, true] && axes[1].spans == [true, false] {
        sides.reverse();
        (header.columns, header.rows) = (header.rows, header.columns);
        axes.iter_mut().for_each(|axis| axis.spans.reverse());
    }
    let mut slab = Slab {
        input: input.clone(),
        variable: variable.clone(),
        indices: Vec::from_iter(indices.iter().map(|&(name, at)| (name.to_owned(), at))),
        sides,
        packing,
        block: Block::all(header.size()),
        chunk_rows: None,
    };
    let sources = axes.each_ref().map(|axis| axis.source);
    let roles = [0, 1].map(|k| sources[k].map_or(slice.dimensions[sides[k]].role, Variable::role));
    let is_other = |k: usize| match roles[k] {
        Some(role) => role != Role::MAP[k],
        None => !axes[k].only_counts(),
    };
    header.meaning.not_a_map = is_other(0) || is_other(1);
    for k in [0, 1] {
        // Of a section, even a side without coordinates needs its name.
        let name = slice.dimensions[sides[k]].name;
        header.names[k] = header.meaning.not_a_map.then(|| name.to_owned());
    }
    describe(file, variable, sources, slice, &mut header);
    if sources.iter().all(Option::is_none) {
        return Ok((header, Body::Stream(Box::new(slab))));
    }
    if let Some(placement) = straight(&axes) {
        header.place(placement);
        return Ok((header, Body::Stream(Box::new(slab))));
    }
    let mut samples = (slab.at_once(&mut header)?).unwrap_or_else(|| slab.number().none());
    let placement = place(axes, &mut header, &mut samples, options).ok_or_else(|| {
        input
            .unsupported("too many of its samples have no position for the rest to be a grid")
            .with_remedy("resample it with `gdalwarp -geoloc FILE out.tif`")
    })?;
    header.place(placement);
    Ok((header, Body::Whole(samples)))
}

/// The dimensions that auxiliary longitudes and latitudes span, but for the time of a moving grid.
fn mapped<'a>(file: &'a File<'a>, variable: &Variable) -> Vec<&'a str> {
    let mut candidates = file.companions(variable);
    candidates.retain(|other| other.lies_within(variable) && other.details.ndim() > 0);
    let mut names = Vec::new();
    for coordinate in map_pair(&candidates).into_iter().flatten() {
        let mut own = coordinate.dimensions();
        if own.len() > 2 {
            own.retain(|name| Role::of_name(name).is_none_or(Role::is_horizontal));
        }
        names.extend(own.into_iter().rev().take(2));
    }
    names
}

fn is_whole(values: &[f64]) -> bool {
    values.iter().all(|value| value.is_finite())
}

fn is_longitude(axis: &Axis<'_>) -> bool {
    axis.source.and_then(Variable::geographic_axis) == Some(0)
}

/// The placement of a grid that has one x for each column, and one y for each row.
fn straight([x, y]: &[Axis<'_>; 2]) -> Option<Placement<'static>> {
    let is_rectilinear = x.spans == [true, false] && y.spans == [false, true];
    if !(is_rectilinear && is_whole(&x.values) && is_whole(&y.values)) {
        return None;
    }
    let mut along = x.values.clone();
    if is_longitude(x) && !along.is_sorted_by(|a, b| a < b) && !along.is_sorted_by(|a, b| a > b) {
        unwrap_longitudes(&mut along, x.values.len());
    }
    Some(Placement::axes(along, y.values.clone()))
}

/// Places any other grid, and makes gaps of the samples that have no position.
fn place(
    axes: [Axis<'_>; 2],
    header: &mut Header,
    samples: &mut Samples<'static>,
    options: &Options,
) -> Option<Placement<'static>> {
    let is_longitude = is_longitude(&axes[0]);
    let [mut x, mut y] = axes.map(|axis| axis.everywhere(header.size()));
    if header.geographic {
        drop_false_positions(&mut x, &mut y);
    }
    let may_leave_plane = options.positions_on_globe && header.geographic;
    let stated = may_leave_plane.then(|| [x.clone(), y.clone()]);
    if is_longitude {
        unwrap_longitudes(&mut x, header.columns);
    }
    let flat = if is_whole(&x) && is_whole(&y) {
        Some(Placement::curvilinear(x, y))
    } else {
        let lost = (0..x.len()).filter(|&index| !(x[index] + y[index]).is_finite());
        match samples {
            Samples::F32(values) => lost.for_each(|index| values.to_mut()[index] = f32::NAN),
            Samples::F64(values) => lost.for_each(|index| values.to_mut()[index] = f64::NAN),
            _ => {}
        }
        unplaced::fill(&x, &y, header.size())
    };
    let is_sound = |placement: &Placement<'_>| {
        let grid = Grid::new(&*samples, header.columns, header.rows);
        grid.and_then(|it| it.with_placement(placement.clone()))
            .is_ok()
    };
    if stated.is_none()
        || header.columns.min(header.rows) < 2
        || flat.as_ref().is_some_and(is_sound)
    {
        return flat;
    }
    header.positions_on_globe = stated;
    Some(Placement::default())
}
