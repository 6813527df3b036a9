//! One slice of a variable as scattered points.

use std::collections::HashSet;

use super::coordinate::Coordinate;
use super::describe::{describe, values};
use super::dimension::Dimension;
use super::file::File;
use super::network::Network;
use super::role::Role;
use super::slice::Slice;
use super::variable::Variable;
use crate::limits::MAX_POINTS;
use crate::note::{Mention, Note};
use crate::raster::number::to_reals;
use crate::raster::stations::Stations;
use crate::raster::{Header, Options};
use crate::{Error, phrase};

/// The points, unless the variable is a grid or `options` cut a section through it.
pub(super) fn read<'a>(
    file: &'a File<'a>,
    variable: &'a Variable,
    options: &Options,
) -> Result<Option<Stations>, Error> {
    let Some(network) = Network::of(file, variable) else {
        return Ok(None);
    };
    let (input, counted) = (file.input, network.counted());
    let total = counted
        .iter()
        .map(|(_, length)| *length)
        .fold(1, u64::saturating_mul);
    input.check_limit(total, MAX_POINTS, "points")?;
    let mut dimensions = file.dimensions(variable);
    for stamp in &network.stamps {
        dimensions.push(gather(&network, stamp)?);
    }
    let mut slice = Slice::new(file, variable, dimensions, options)?;
    let is_counted = |axis: &usize| {
        counted
            .iter()
            .any(|(name, _)| *name == slice.dimensions[*axis].name)
    };
    let (kept, rest): (Vec<_>, Vec<_>) = slice.free().into_iter().partition(is_counted);
    if is_section(&slice, &network, &kept, &rest) {
        if kept.len() + rest.len() >= 2 {
            return Ok(None);
        }
        let cause = format!(
            "{} lies at points, and only one of them is chosen",
            variable.path
        );
        let [time, select] = ["time", "select"].map(Mention::Option);
        return Err(input.invalid(cause).with_remedy(phrase![
            "cut less with ",
            time,
            " and ",
            select
        ]));
    }
    slice.cut_all_but(&kept)?;
    let (indices, mut header) = (slice.indices(), Header::new(0, 0));
    let z = to_reals(&values(file, variable, &indices, options, &mut header)?);
    let [x, y] = network.position.map(|axis| network.at_each(axis, &indices));
    let (x, y) = (x?, y?);
    let mut is_chosen = vec![true; z.len()];
    for (dimension, cut) in slice.dimensions.iter().zip(&slice.cuts) {
        if let (true, Some(stamp), Some(cut)) = (dimension.is_gathered(), dimension.own, cut) {
            let stamps = network.at_each(stamp, &indices)?;
            (is_chosen.iter_mut().zip(stamps)).for_each(|(is, stamp)| *is &= stamp == cut.value);
        }
    }
    describe(
        file,
        variable,
        network.position.map(Some),
        slice,
        &mut header,
    );
    let (mut xyz, mut skipped, mut chosen) = (Vec::new(), Vec::new(), 0);
    for (index, is_chosen) in is_chosen.into_iter().enumerate() {
        let point = [&x, &y, &z].map(|values| values.get(index).copied().unwrap_or(f64::NAN));
        // Networks write -999 and the like for an unknown position, and do not always declare it.
        let is_off_globe = header.geographic && (point[0].abs() > 720.0 || point[1].abs() > 90.5);
        chosen += usize::from(is_chosen);
        if is_chosen && !is_off_globe && point.iter().all(|value| value.is_finite()) {
            xyz.push(point);
        } else {
            skipped.push(index);
        }
    }
    if xyz.is_empty() {
        let cause = format!(
            "no point has both a position and a value of {}",
            variable.path
        );
        let [time, select] = ["time", "select"].map(Mention::Option);
        let remedy = phrase!["choose another slice with ", time, " or ", select];
        return Err(input.invalid(cause).with_remedy(remedy));
    }
    if let lost @ 1.. = chosen - xyz.len() {
        let text = format!("skipped {lost} of {chosen} points, for want of a position or a value");
        let note = Note::new("skipped-points", text).with_fact("points", lost);
        header.notes.push(note.with_fact("total", chosen));
    }
    Ok(Some(Stations {
        xyz,
        skipped,
        header,
    }))
}

/// Whether what remains is better seen as a grid: one station is chosen, or the stations are
/// the steps along a measured track, with levels below them.
fn is_section(slice: &Slice<'_>, network: &Network<'_>, kept: &[usize], rest: &[usize]) -> bool {
    let dimension = |axis: &usize| &slice.dimensions[*axis];
    let is_placed = |d: &&Dimension<'_>| network.position[0].length(d.name).is_some();
    let is_measured = |d: &Dimension<'_>| {
        d.own
            .is_some_and(|own| own.units().is_some() || own.geographic_axis().is_some())
    };
    let mut across = rest
        .iter()
        .map(dimension)
        .filter(|d| d.length > 1 && !d.is_gathered());
    match kept {
        [] => true,
        _ if !network.is_ragged() && !kept.iter().map(dimension).any(|d| is_placed(&d)) => true,
        [only] => is_measured(dimension(only)) && across.any(|d| d.role != Some(Role::Case)),
        _ => false,
    }
}

/// The distinct times or heights of the observations, as a dimension. It must be cut if the same
/// places come again and again with different ones.
fn gather<'a>(network: &Network<'a>, stamp: &'a Variable) -> Result<Dimension<'a>, Error> {
    let [x, y] = network.position.map(|axis| network.at_each(axis, &[]));
    let mut stamps = network.at_each(stamp, &[])?;
    let all = x?.into_iter().zip(y?).zip(&stamps);
    let known = all.filter(|((x, y), stamp)| (x + y + *stamp).is_finite());
    let visits: HashSet<_> = known
        .map(|((x, y), t)| [x, y, *t].map(f64::to_bits))
        .collect();
    let places: HashSet<_> = visits.iter().map(|&[x, y, _]| [x, y]).collect();
    stamps.retain(|stamp| stamp.is_finite());
    stamps.sort_by(f64::total_cmp);
    stamps.dedup();
    let is_optional = 2 * visits.len() <= 3 * places.len();
    Ok(Dimension::gathered(
        stamp,
        Coordinate::new(stamp, stamps),
        is_optional,
    ))
}
