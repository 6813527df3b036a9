//! What grids and stations share: their values, and the header's account of them.

use epure_iso::Samples;

use super::file::{File, Indices};
use super::mapping::{self, plain_unit};
use super::packing::Packing;
use super::slice::Slice;
use super::variable::Variable;
use crate::Error;
use crate::raster::number::{widen, with_values};
use crate::raster::{Header, Options, period, sidecars};

/// The values at these `indices`. The header learns what kind they are.
pub(super) fn values(
    file: &File<'_>,
    variable: &Variable,
    indices: &Indices<'_>,
    options: &Options,
    header: &mut Header,
) -> Result<Samples<'static>, Error> {
    let mut notes = Vec::new();
    let packing = packing(file, variable, indices, options, header);
    let samples = packing.unpack(file.stored(variable, indices)?, &mut notes);
    notes.into_iter().for_each(|note| header.notes.push(note));
    header.meaning.period = unwrapped(period_of(variable), &samples);
    Ok(samples)
}

/// How the values at these `indices` are stored.
pub(super) fn packing(
    file: &File<'_>,
    variable: &Variable,
    indices: &Indices<'_>,
    options: &Options,
    header: &mut Header,
) -> Packing {
    // GDAL counts the bands through all the dimensions that are cut.
    let band = indices.iter().fold(0, |band: u64, &(name, index)| {
        let before = band.saturating_mul(variable.length(name).unwrap_or(1));
        before.saturating_add(index)
    });
    let beside = sidecars::band(file.input, Some(&variable.path), band as usize);
    let mut notes = Vec::new();
    let mut packing = Packing::of(variable, &beside, &mut notes);
    if options.as_stored {
        packing.leave_unscaled();
    }
    notes.into_iter().for_each(|note| header.notes.push(note));
    header.meaning.single_precision = packing.is_single_precision();
    packing.with_nodata(options.nodata)
}

/// The period that the variable's names and unit imply.
pub(super) fn period_of(variable: &Variable) -> Option<f64> {
    let names = [variable.lower("standard_name"), variable.lower("long_name")];
    let names = format!("{} {} {}", names[0], names[1], variable.name());
    period::of(&names, variable.units().as_deref())
}

/// Angles that span well over a turn have been unwrapped, and so have no `period`.
pub(super) fn unwrapped(period: Option<f64>, samples: &Samples<'_>) -> Option<f64> {
    period.filter(|period| span(samples) <= 1.5 * period)
}

fn span(samples: &Samples<'_>) -> f64 {
    with_values!(samples, values => {
        let values = || values.iter().copied().map(widen);
        values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
    })
}

/// Gives the header the names, units, slice and coordinate system.
pub(super) fn describe(
    file: &File<'_>,
    variable: &Variable,
    axes: [Option<&Variable>; 2],
    slice: Slice<'_>,
    header: &mut Header,
) {
    for (k, source) in [axes[0], axes[1], Some(variable)].into_iter().enumerate() {
        let Some(source) = source else { continue };
        header.names[k] = Some(source.label());
        header.meaning.sources[k] = Some(source.path.clone());
        header.meaning.standard_names[k] = source.text("standard_name");
        header.units[k] = match k < 2 && source.is_in_radians() {
            true => Some("degrees".into()),
            false => source.text("units"),
        };
    }
    header.meaning.measures = axes.map(|axis| axis?.measure());
    header.geographic = axes.map(|axis| axis?.geographic_axis()) == [Some(0), Some(1)];
    header.meaning.units_differ = match axes.map(|axis| axis?.units()) {
        [Some(x), Some(y)] => !header.geographic && plain_unit(&x) != plain_unit(&y),
        _ => false,
    };
    header.meaning.slice = slice.cuts.into_iter().flatten().collect();
    slice
        .notes
        .into_iter()
        .for_each(|note| header.notes.push(note));
    if let ([Some(x), Some(_)], false) = (axes, header.meaning.not_a_map) {
        mapping::name_system(file, variable, x, header);
    }
}
