//! How a variable's observations find their positions, where those make no grid.

use super::file::{File, Indices};
use super::place::{map_pair, spread};
use super::role::Role;
use super::variable::Variable;
use crate::Error;

/// A variable whose samples lie at scattered points: CF's discrete sampling geometries, and the
/// nodes of unstructured models.
pub(super) struct Network<'a> {
    file: &'a File<'a>,
    variable: &'a Variable,
    pub(super) position: [&'a Variable; 2],
    /// The time and the height, where each observation has its own.
    pub(super) stamps: Vec<&'a Variable>,
    /// For a ragged array, the variables that lead from an observation to its profile or station,
    /// each with the dimension that it leads to.
    links: Vec<(&'a Variable, String)>,
}

impl<'a> Network<'a> {
    pub(super) fn of(file: &'a File<'a>, variable: &'a Variable) -> Option<Self> {
        let links = links(file, variable);
        let mut candidates = file.companions(variable);
        candidates.retain(|other| match other.dimensions()[..] {
            _ if !other.is_numeric() => false,
            [] => false,
            [only] if links.iter().any(|(_, parent)| parent == only) => true,
            _ => other.lies_within(variable),
        });
        let position = map_pair(&candidates)?;
        let along = position[0].dimensions();
        // Several trajectories have their positions in two dimensions, as a curvilinear grid does.
        let is_feature = |kind: String| {
            ["point", "timeseries", "trajectory", "profile"]
                .iter()
                .any(|known| kind.starts_with(known))
        };
        let is_scattered = along.len() == 1 || file.feature_type().is_some_and(is_feature);
        if along != position[1].dimensions() || !is_scattered {
            return None;
        }
        let listed = variable.listed("coordinates");
        let stamp = |role: Role| {
            candidates.iter().copied().find(|other| {
                let own = other.dimensions();
                let is_stated = listed.iter().any(|name| name == other.name())
                    || other.is_named_for(Some(role))
                    || other.clock().is_some();
                // Levels that differ from one profile to the next are still cut by their number.
                let is_each = match own[..] {
                    _ if !links.is_empty() || own == along => true,
                    [_, _] => role == Role::Time && own.contains(&along[0]),
                    _ => false,
                };
                is_each && is_stated && other.role() == Some(role) && !other.is_coordinate()
            })
        };
        Some(Self {
            file,
            variable,
            position,
            stamps: [Role::Time, Role::Vertical]
                .into_iter()
                .filter_map(stamp)
                .collect(),
            links,
        })
    }

    pub(super) fn is_ragged(&self) -> bool {
        !self.links.is_empty()
    }

    /// The dimensions of the variable that count its observations, with their lengths.
    pub(super) fn counted(&self) -> Vec<(&'a str, u64)> {
        let all = self.variable.details.dimensions.iter();
        let counts = |&(name, _): &(&str, u64)| {
            let mut known = self.position.iter().chain(&self.stamps);
            !self.links.is_empty() || known.any(|other| other.length(name).is_some())
        };
        all.map(|d| (d.name.as_str(), d.size))
            .filter(counts)
            .collect()
    }

    /// The value of a coordinate at each observation.
    pub(super) fn at_each(
        &self,
        coordinate: &Variable,
        indices: &Indices<'_>,
    ) -> Result<Vec<f64>, Error> {
        let mut values = self.file.coordinates(coordinate, indices)?;
        let along = coordinate.dimensions();
        let Some(depth) = self.links.iter().position(|(_, parent)| along == [parent]) else {
            let mut over = self.counted();
            over.retain(|(name, _)| indices.iter().all(|(cut, _)| cut != name));
            return Ok(spread(coordinate, values, &over));
        };
        for (link, _) in self.links[..=depth].iter().rev() {
            let numbers = self.file.coordinates(link, &[])?;
            let parent = |&index: &f64| values.get(index as usize).filter(|_| index >= 0.0);
            values = match link.text("sample_dimension") {
                None => (numbers
                    .iter()
                    .map(|index| *parent(index).unwrap_or(&f64::NAN)))
                .collect(),
                Some(_) => (values.iter().zip(numbers))
                    .flat_map(|(&value, count)| std::iter::repeat_n(value, count as usize))
                    .take(self.variable.details.shape()[0] as usize)
                    .collect(),
            };
        }
        Ok(values)
    }
}

fn links<'a>(file: &'a File<'a>, variable: &Variable) -> Vec<(&'a Variable, String)> {
    let [only] = variable.dimensions()[..] else {
        return Vec::new();
    };
    let link_from = |child: &str| {
        file.around(variable).into_iter().find_map(|link| {
            let parent = match link.dimensions()[..] {
                [own] if own == child => link.text("instance_dimension")?,
                [own] if link.text("sample_dimension")? == child => own.to_owned(),
                _ => return None,
            };
            link.is_numeric().then_some((link, parent))
        })
    };
    // At most from an observation to its profile, and from that to its station.
    std::iter::successors(link_from(only), |(_, parent)| link_from(parent))
        .take(2)
        .collect()
}
