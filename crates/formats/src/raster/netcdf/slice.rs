//! Which dimensions are cut and where, and which two remain.

use super::dimension::Dimension;
use super::file::File;
use super::role::Role;
use super::variable::Variable;
use crate::note::{Mention, Note, Phrase};
use crate::raster::{Options, Selection, Time};
use crate::{Cut, Error, phrase, text};

/// A variable's dimensions, as they are cut one by one.
pub(super) struct Slice<'a> {
    file: &'a File<'a>,
    variable: &'a Variable,
    pub(super) dimensions: Vec<Dimension<'a>>,
    pub(super) cuts: Vec<Option<Cut>>,
    /// The options, with a step that found no time axis as their band.
    options: Options,
    pub(super) notes: Vec<Note>,
}

impl<'a> Slice<'a> {
    /// Makes the cuts that `options` name by time and by selection.
    pub(super) fn new(
        file: &'a File<'a>,
        variable: &'a Variable,
        dimensions: Vec<Dimension<'a>>,
        options: &Options,
    ) -> Result<Self, Error> {
        if let Some(empty) = dimensions.iter().find(|d| d.length == 0 && !d.is_optional) {
            let cause = format!("{} is empty: {} has length 0", variable.path, empty.name);
            return Err(file.input.invalid(cause));
        }
        let mut slice = Self {
            file,
            variable,
            cuts: vec![None; dimensions.len()],
            dimensions,
            options: options.clone(),
            notes: Vec::new(),
        };
        match (&options.time, slice.time_axis()) {
            (Some(time), Some(axis)) => {
                slice.options.time = None;
                slice.cut_time(axis, time)?;
            }
            _ => slice.options = options.with_step_as_band(file.input)?,
        }
        for selection in &options.selections {
            slice.select(selection)?;
        }
        Ok(slice)
    }

    /// Of several, the one that varies, has dates, and is not when a forecast was made.
    fn time_axis(&self) -> Option<usize> {
        let all = self.dimensions.iter().enumerate();
        let times = all.filter(|(_, dimension)| dimension.role == Some(Role::Time));
        let best = times.min_by_key(|(_, dimension)| {
            let is_issue = |own: &Variable| own.lower("standard_name") == "forecast_reference_time";
            (
                dimension.length == 1,
                dimension.dates().is_none(),
                dimension.own.is_some_and(is_issue),
                dimension.name != "time",
            )
        });
        best.map(|(axis, _)| axis)
    }

    fn cut_time(&mut self, axis: usize, time: &Time) -> Result<(), Error> {
        let (input, dimension) = (self.file.input, &self.dimensions[axis]);
        let (name, length) = (dimension.name, dimension.length);
        let coordinate = dimension.coordinate(self.file, dimension.describer())?;
        let steps = phrase![
            "give ",
            Mention::Option("time"),
            format!(" as a step from 1 to {length}")
        ];
        let index = match (time.index(), time.to_string()) {
            (Some(index), _) if (index as u64) < length => index as u64,
            (Some(_), step) => {
                let plural = if length == 1 { "" } else { "s" };
                let cause = format!("{name} has {length} step{plural}, so there is no step {step}");
                return Err(input.invalid(cause).with_remedy(steps));
            }
            (None, date) if coordinate.understands(&date) => {
                coordinate.find(input, &date, &mut self.notes)?
            }
            (None, _) => {
                let cause = format!("the file does not say which dates {name} stands for");
                return Err(input.invalid(cause).with_remedy(steps));
            }
        };
        self.cuts[axis] = Some(coordinate.cut(name, index));
        Ok(())
    }

    /// The dimension of this name, or else the one along which a variable of this name lies.
    fn named(&self, name: &str) -> Option<(usize, Option<&'a Variable>)> {
        let search = |is_it: &dyn Fn(&str) -> bool| {
            let mut all = self.dimensions.iter().enumerate();
            let itself = self.dimensions.iter().position(|d| is_it(d.name));
            itself.map(|axis| (axis, None)).or_else(|| {
                all.find_map(|(axis, dimension)| {
                    let other = dimension.others.iter().find(|v| is_it(v.name()))?;
                    Some((axis, Some(*other)))
                })
            })
        };
        search(&|known| known == name).or_else(|| search(&|known| known.eq_ignore_ascii_case(name)))
    }

    fn select(&mut self, selection: &Selection) -> Result<(), Error> {
        let (input, option) = (self.file.input, Mention::Option("select"));
        let Some((axis, variable)) = self.named(&selection.dimension) else {
            let (path, name) = (&self.variable.path, text::excerpt(&selection.dimension));
            let all = self.listing(0..self.dimensions.len());
            let cause = format!("{path} has no dimension called \"{name}\"");
            let remedy = phrase![format!("choose among {all} with "), option];
            return Err(input.invalid(cause).with_remedy(remedy));
        };
        let dimension = &self.dimensions[axis];
        if self.cuts[axis].is_some() {
            let cause = format!("{} is chosen twice", dimension.name);
            let remedy = phrase!["leave out ", Mention::setting("select", selection)];
            return Err(input.invalid(cause).with_remedy(remedy));
        }
        let coordinate = match variable {
            Some(_) => dimension.coordinate(self.file, variable)?,
            None => dimension.coordinate_for(self.file, &selection.value)?,
        };
        let index = coordinate.find(input, &selection.value, &mut self.notes)?;
        self.cuts[axis] = Some(coordinate.cut(dimension.name, index));
        Ok(())
    }

    /// As `time (4), level (3)`.
    pub(super) fn listing(&self, axes: impl IntoIterator<Item = usize>) -> String {
        let dimensions = axes.into_iter().map(|axis| &self.dimensions[axis]);
        Vec::from_iter(dimensions.map(|d| format!("{} ({})", d.name, d.length))).join(", ")
    }

    /// The dimensions that are not cut yet.
    pub(super) fn free(&self) -> Vec<usize> {
        let is_free =
            |&axis: &usize| self.cuts[axis].is_none() && !self.dimensions[axis].is_optional;
        (0..self.dimensions.len()).filter(is_free).collect()
    }

    /// The dimensions of x and y: a map if one is left, or else a section with depth or time as y.
    /// `mapped` are the dimensions that longitudes and latitudes span.
    pub(super) fn plane(&self, mapped: &[&str]) -> Result<[usize; 2], Error> {
        let mut free = self.free();
        let role = |axis: usize| self.dimensions[axis].role;
        let has_map = (0..self.dimensions.len()).any(|a| role(a).is_some_and(Role::is_horizontal));
        let last_two = self.variable.details.ndim().saturating_sub(2);
        free.reverse();
        free.sort_by_key(|&axis| {
            let rank = match role(axis) {
                Some(Role::X | Role::Y) => 0,
                _ if mapped.contains(&self.dimensions[axis].name) => 0,
                None if !has_map || axis >= last_two => 1,
                Some(Role::Vertical) => 2,
                Some(Role::Time) => 3,
                None | Some(Role::Case) => 4,
            };
            (self.dimensions[axis].length == 1, rank)
        });
        let [a, b, ..] = free[..] else {
            let (path, all) = (
                &self.variable.path,
                self.listing(0..self.variable.details.ndim()),
            );
            let cause = format!("{path} has the dimensions {all}, and two must remain");
            let [time, select] = ["time", "select"].map(Mention::Option);
            let remedy = phrase!["cut fewer with ", time, " and ", select];
            return Err(self.file.input.invalid(cause).with_remedy(remedy));
        };
        let (x, y) = (a.max(b), a.min(b));
        let is_turned = match (role(x), role(y)) {
            (Some(Role::X), _) | (_, Some(Role::Vertical)) => false,
            (_, Some(Role::X)) | (Some(Role::Vertical), _) => true,
            // Beside a latitude time is y, as it is beside a longitude.
            (Some(Role::Time), Some(Role::Y)) | (Some(Role::Y), None) => true,
            _ => false,
        };
        Ok(if is_turned { [y, x] } else { [x, y] })
    }

    /// Cuts all that is still free but `kept`: at the band, which counts through them, the last
    /// fastest; or else at their first index.
    pub(super) fn cut_all_but(&mut self, kept: &[usize]) -> Result<(), Error> {
        let mut rest = self.free();
        rest.retain(|axis| !kept.contains(axis));
        let lengths = rest.iter().map(|&axis| self.dimensions[axis].length);
        let count = lengths.fold(1, u64::saturating_mul);
        let mut band = self.options.checked_band(self.file.input, count)? as u64;
        let mut ways = Vec::new();
        for &axis in rest.iter().rev() {
            let dimension = &self.dimensions[axis];
            let describer = dimension.describer();
            let coordinate = dimension.coordinate(self.file, describer)?;
            self.cuts[axis] = Some(coordinate.cut(dimension.name, band % dimension.length));
            band /= dimension.length;
            if dimension.length > 1 {
                let name = describer.map_or(dimension.name, Variable::name);
                ways.push(match self.time_axis() == Some(axis) {
                    true => Mention::Option("time"),
                    false => Mention::setting("select", format!("{name}={}", coordinate.spell(1))),
                });
            }
        }
        rest.retain(|&axis| self.dimensions[axis].length > 1);
        if self.options.band.is_none() && count > 1 {
            let of = if rest.len() == 1 { "of" } else { "of each of" };
            let text = format!("the first {of} {} is used", self.listing(rest.clone()));
            let names = Vec::from_iter(rest.iter().map(|&axis| self.dimensions[axis].name));
            let ways = ways.into_iter().rev().map(Phrase::from);
            let ways = ways.reduce(|all, way| phrase![all, " and ", way]);
            let note = Note::new("first-band", text).with_fact("bands", count);
            let remedy = phrase!["choose another with ", ways.unwrap_or_default()];
            (self.notes).push(note.with_fact("dimensions", names).with_remedy(remedy));
        }
        Ok(())
    }

    /// Where the file's own dimensions are cut.
    pub(super) fn indices(&self) -> Vec<(&'a str, u64)> {
        let pairs = self.dimensions.iter().zip(&self.cuts);
        let real = pairs.take(self.variable.details.ndim());
        real.filter_map(|(dimension, cut)| Some((dimension.name, cut.as_ref()?.index)))
            .collect()
    }
}
