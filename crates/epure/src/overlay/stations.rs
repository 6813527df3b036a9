//! The stations of a map's own data, with their labels.

use std::collections::HashMap;

use epure_dataset::{Data, Dataset};
use epure_formats::note::rounded;
use epure_formats::table;
use epure_formats::vector::{Feature, Features};
use epure_globe::System;

use super::labels::{joined, printed, with_minus};
use crate::job::Run;
use crate::{Error, Options};

#[derive(Debug, Clone)]
pub(super) struct Stations {
    pub file: String,
    pub columns: Vec<String>,
    pub system: Option<System>,
    pub labelled: Vec<([f64; 2], String)>,
    /// Those of the wanted columns that it has.
    found: Vec<String>,
}

/// Where a part of a label comes from.
#[derive(Clone, Copy)]
enum Part {
    Column(usize),
    /// The value that is contoured, which may have been scaled.
    Value,
}

impl Stations {
    /// Those of `dataset`, labelled with the `wanted` columns. A raster or a matrix has none.
    pub fn of(
        run: &mut Run<'_>,
        dataset: &Dataset,
        wanted: &[&str],
    ) -> Result<Option<Self>, Error> {
        let [x, _, value] = dataset.axes().meaning().sources();
        let is_grid = dataset.header().is_some();
        // Points that fill a lattice have become a grid, but have named columns.
        let table = run.table.take().filter(|_| !is_grid || x.is_some());
        if table.is_none() && (is_grid || !matches!(dataset.data(), Data::Mesh(_))) {
            return Ok(None);
        }
        let table = table.map(|it| Features::read_with(&it, &for_table(run.options)));
        let table = table.transpose()?;
        let value = value.unwrap_or("z");
        let input = &run.options.input;
        let is_scaled = input.z_scale.is_some() || input.z_offset.is_some();
        let part = |name: &str| {
            let is_value = name.trim().to_lowercase() == value.to_lowercase();
            let column = table.as_ref().and_then(|it| it.column(name));
            let column = column
                .filter(|_| !(is_value && is_scaled))
                .map(Part::Column);
            column.or(is_value.then_some(Part::Value))
        };
        let parts = Vec::from_iter(wanted.iter().filter_map(|name| part(name)));
        let label = |row: Option<&Feature>, z: f64| {
            joined(parts.iter().filter_map(|part| match *part {
                Part::Column(column) => row?.attribute(column).map(printed),
                Part::Value => z.is_finite().then(|| with_minus(rounded(z))),
            }))
        };
        let labelled = match &table {
            Some(table) => (rows(table, dataset, value, run.options))
                .map(|(row, [x, y, z])| ([x, y], label(Some(row), z)))
                .collect(),
            None => (dataset.stations().into_iter())
                .map(|[x, y, z]| ([x, y], label(None, z)))
                .collect(),
        };
        let found = wanted.iter().filter(|name| part(name).is_some());
        Ok(Some(Self {
            file: dataset.name().to_owned(),
            found: found.map(|&name| name.to_owned()).collect(),
            columns: (table.as_ref()).map_or(vec![value.to_owned()], |it| it.columns().to_vec()),
            system: dataset.axes().system().and_then(Result::ok),
            labelled,
        }))
    }

    pub fn has(&self, column: &str) -> bool {
        self.found.iter().any(|it| it == column)
    }
}

/// How the options have a table read.
pub(super) fn for_table(options: &Options) -> table::Options {
    let input = &options.input;
    let chosen = table::Options::new()
        .with_columns(&input.columns)
        .with_decimal(input.decimal);
    input.sheet.iter().fold(chosen, table::Options::with_sheet)
}

/// The rows that the surface passes through, each with its position and its contoured value.
fn rows<'a>(
    table: &'a Features,
    dataset: &Dataset,
    value: &str,
    options: &Options,
) -> impl Iterator<Item = (&'a Feature, [f64; 3])> + use<'a> {
    let is_geographic = dataset.axes().is_geographic();
    // Longitudes may have been moved by a turn.
    let key = move |[x, y, _]: [f64; 3]| match is_geographic {
        true => [
            ((x * 1e7).round() as i64).rem_euclid(3_600_000_000),
            (y * 1e7).round() as i64,
        ],
        false => [x, y].map(|it| (it + 0.0).to_bits() as i64),
    };
    let meshed = matches!(dataset.data(), Data::Mesh(_)).then(|| {
        HashMap::<_, _>::from_iter(dataset.stations().into_iter().map(|it| (key(it), it[2])))
    });
    let (column, input) = (table.column(value), &options.input);
    let (scale, offset) = (input.z_scale.unwrap_or(1.0), input.z_offset.unwrap_or(0.0));
    let nodata = input.nodata;
    table.as_slice().iter().filter_map(move |row| {
        let [x, y, z] = *row.points().first()?;
        let z = column.map_or(Some(z), |it| row.attribute(it)?.number());
        let z = z.filter(|&it| Some(it) != nodata)? * scale + offset;
        match &meshed {
            Some(all) => (all.get(&key([x, y, z])))
                .map(|&own| (row, [x, y, if z.is_nan() { own } else { z }])),
            None => Some((row, [x, y, z])),
        }
    })
}
