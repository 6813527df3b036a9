//! NetCDF, classic and version 4, by the CF conventions.

mod coordinate;
mod describe;
mod dimension;
mod file;
mod grid;
mod mapping;
mod network;
mod packing;
mod place;
mod points;
mod role;
mod slab;
mod slice;
mod unplaced;
mod variable;
mod volume;

use std::collections::HashSet;

use self::file::{File, guarded};
use self::network::Network;
use self::role::Role;
use self::variable::Variable;
use super::options::choose_variable;
use super::source::Body;
use super::stations::Stations;
use super::voxels::Voxels;
use super::{Header, Options};
use crate::{Error, Input};

pub(super) fn open(input: &Input, options: &Options) -> Result<(Header, Body), Error> {
    guarded(input, |file| {
        grid::read(file, choose(file, options)?, options)
    })
}

pub(super) fn volume(input: &Input, options: &Options) -> Result<Voxels, Error> {
    guarded(input, |file| {
        volume::read(file, choose(file, options)?, options)
    })
}

/// The chosen variable as points, if it lies at stations.
pub(super) fn stations(input: &Input, options: &Options) -> Result<Option<Stations>, Error> {
    guarded(input, |file| {
        points::read(file, choose(file, options)?, options)
    })
}

/// The variable to read, among the grids and the series that have positions.
fn choose<'a>(file: &'a File<'a>, options: &Options) -> Result<&'a Variable, Error> {
    let lists = [
        "bounds",
        "coordinates",
        "ancillary_variables",
        "climatology",
    ];
    let helpers: HashSet<_> = (file.variables.iter())
        .flat_map(|variable| lists.map(|list| variable.listed(list)))
        .flatten()
        .collect();
    let is_data = |variable: &Variable| {
        let marks = ["cf_role", "sample_dimension", "instance_dimension"];
        let is_helper = helpers.contains(variable.name())
            || variable.name().ends_with("_bnds")
            || variable.is_coordinate()
            || marks.iter().any(|mark| variable.attribute(mark).is_some());
        let is_time = variable.clock().is_some() && variable.is_named_for(Some(Role::Time));
        !is_helper && !is_time && !variable.role().is_some_and(Role::is_horizontal)
    };
    let numeric = || file.variables.iter().filter(|v| v.is_numeric());
    let mut all = Vec::from_iter(numeric().filter(|v| v.details.ndim() >= 2));
    let mut names = Vec::from_iter(all.iter().map(|v| (v.path.as_str(), is_data(v))));
    let has_grid = names.iter().any(|(_, is_data)| *is_data);
    for series in numeric().filter(|v| v.details.ndim() == 1) {
        let is_named = |name: &str| {
            name.trim_start_matches('/')
                .eq_ignore_ascii_case(&series.path)
        };
        let is_offered = !has_grid && is_data(series);
        let is_wanted = options.variable.as_deref().is_some_and(is_named);
        if (is_offered || is_wanted) && Network::of(file, series).is_some() {
            all.push(series);
            names.push((&series.path, is_offered));
        }
    }
    Ok(all[choose_variable(file.input, &names, options.variable.as_deref())?])
}
