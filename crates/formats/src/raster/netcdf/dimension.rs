//! A variable's dimensions, each with the coordinates that lie along it.

use super::coordinate::Coordinate;
use super::file::File;
use super::role::Role;
use super::variable::Variable;
use crate::Error;

pub(super) struct Dimension<'a> {
    pub(super) name: &'a str,
    pub(super) length: u64,
    pub(super) role: Option<Role>,
    /// The variable of the same name.
    pub(super) own: Option<&'a Variable>,
    /// The other variables that lie along this dimension alone.
    pub(super) others: Vec<&'a Variable>,
    /// The values, where this is no dimension of the file but those that its points have.
    gathered: Option<Coordinate>,
    /// Whether it is cut only on request, as a scalar coordinate is.
    pub(super) is_optional: bool,
}

impl<'a> File<'a> {
    /// What may be coordinates of `variable`: first those that it lists, in that order, and
    /// then longitudes and latitudes.
    pub(super) fn companions(&self, variable: &Variable) -> Vec<&Variable> {
        let listed = variable.listed("coordinates");
        let mut all = self.around(variable);
        all.retain(|other| other.path != variable.path && (other.is_numeric() || other.is_text()));
        // Plain HDF5 has its dimensions named by their sizes, so no vector says along which side
        // of a square it lies.
        all.retain(|other| match other.dimensions()[..] {
            [only] if only.starts_with("dim_") => variable.length(&format!("{only}_2")).is_none(),
            _ => true,
        });
        all.sort_by_cached_key(|other| {
            let place = listed.iter().position(|name| name == other.name());
            (
                place.unwrap_or(usize::MAX),
                other.geographic_axis().is_none(),
            )
        });
        all
    }

    /// The dimensions of `variable`, and then its scalar coordinates.
    pub(super) fn dimensions(&'a self, variable: &'a Variable) -> Vec<Dimension<'a>> {
        let (listed, mut companions) = (variable.listed("coordinates"), self.companions(variable));
        companions.retain(|other| other.lies_within(variable));
        let is_listed = |other: &Variable| listed.iter().any(|name| name == other.name());
        let mut all = Vec::from_iter(variable.details.dimensions.iter().map(|dimension| {
            let name = dimension.name.as_str();
            let along = companions
                .iter()
                .copied()
                .filter(|v| v.dimensions() == [name]);
            let (own, others): (Vec<_>, Vec<_>) = along.partition(|v| v.name() == name);
            // Some other series may well be in hPa, and is no coordinate for that.
            let speaks = |v: &&&Variable| {
                is_listed(v) || v.clock().is_some() || Role::of_name(v.name()).is_some()
            };
            let roles = Vec::from_iter(others.iter().filter(speaks).filter_map(|v| v.role()));
            let is_track = Role::MAP.iter().all(|role| roles.contains(role));
            let role = (own.first().and_then(|own| own.role()))
                .or_else(|| Role::of_name(name))
                .or(roles.first().copied().filter(|_| !is_track));
            Dimension {
                name,
                length: dimension.size,
                role,
                own: own.first().copied(),
                others,
                gathered: None,
                is_optional: false,
            }
        }));
        let is_scalar = |v: &&Variable| {
            v.dimensions().is_empty() && (is_listed(v) || v.clock().is_some() && v.name() == "time")
        };
        let scalars = companions.iter().copied().filter(is_scalar);
        all.extend(scalars.map(Dimension::of_scalar));
        all
    }
}

impl<'a> Dimension<'a> {
    fn of_scalar(variable: &'a Variable) -> Self {
        Self {
            name: variable.name(),
            length: 1,
            role: variable.role(),
            own: Some(variable),
            others: Vec::new(),
            gathered: None,
            is_optional: true,
        }
    }

    /// A dimension made of the distinct `values` that a coordinate of points has.
    pub(super) fn gathered(variable: &'a Variable, values: Coordinate, is_optional: bool) -> Self {
        Self {
            length: values.length(),
            gathered: Some(values),
            is_optional,
            ..Self::of_scalar(variable)
        }
    }

    pub(super) fn is_gathered(&self) -> bool {
        self.gathered.is_some()
    }

    /// The coordinate that `variable` gives, or else the count from 0.
    pub(super) fn coordinate(
        &self,
        file: &File<'_>,
        variable: Option<&Variable>,
    ) -> Result<Coordinate, Error> {
        match (&self.gathered, variable) {
            (Some(gathered), _) => Ok(gathered.clone()),
            (_, Some(variable)) => Coordinate::read(file, variable, self.length),
            (_, None) => Ok(Coordinate::counting(self.name, self.length)),
        }
    }

    /// The variable that gives this dimension's dates.
    pub(super) fn dates(&self) -> Option<&'a Variable> {
        let all = || self.own.iter().chain(&self.others).copied();
        let is_written = |v: &&Variable| v.is_text() && v.role() == Some(Role::Time);
        (all().find(|v| v.clock().is_some())).or_else(|| all().find(is_written))
    }

    /// The variable that says best where a cut lies.
    pub(super) fn describer(&self) -> Option<&'a Variable> {
        let dates = self.dates().filter(|_| self.role == Some(Role::Time));
        let others = || self.others.iter().copied();
        let alike = || others().find(|v| self.role.is_some() && v.role() == self.role);
        (dates.or(self.own).or_else(alike)).or_else(|| others().find(|v| v.is_text()))
    }

    /// The coordinate to look `wanted` up in: the dimension's own, unless only another knows it.
    pub(super) fn coordinate_for(
        &self,
        file: &File<'_>,
        wanted: &str,
    ) -> Result<Coordinate, Error> {
        let own = self.coordinate(file, self.own)?;
        if own.understands(wanted) {
            return Ok(own);
        }
        let texts = self.others.iter().copied().filter(|v| v.is_text());
        for variable in self.dates().into_iter().chain(texts) {
            let other = self.coordinate(file, Some(variable))?;
            if other.understands(wanted) {
                return Ok(other);
            }
        }
        self.coordinate(file, self.describer())
    }
}
