//! The options of all jobs, as data.
//!
//! Each option is declared once, with its name, type, meaning and rules. From that come its typed
//! setter, its form in text and in serde, and the [`Declaration`] that a front end shows its users.
//!
//! ```
//! use epure::{Options, Task};
//!
//! let typed = Options::new().with_levels([10.0, 20.0]).with_max_edge(50.0);
//! let mut spelled = Options::new();
//! spelled.set("levels", "10,20")?;
//! spelled.set("max_edge", "50")?;
//! assert_eq!(spelled, typed);
//! assert_eq!(serde_json::from_str::<Options>(r#"{"levels": [10, 20], "max-edge": 50}"#)?, typed);
//! assert!(Task::Contour.options().any(|option| option.name() == "max_edge"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[macro_use]
mod macros;

mod axes;
mod check;
mod choices;
mod colors;
mod declaration;
mod drawing;
mod geometry;
mod link;
mod overlays;
mod projection;
mod rasters;
mod reading;
mod rules;
mod serial;
mod slot;
mod solid;
mod values;

use std::ffi::OsStr;

pub(crate) use check::Subject;
use check::invalid;
pub(crate) use choices::Named;
pub use choices::{Border, Choice, Language, Longitudes, Overlay, Smooth, Theme, View};
pub use declaration::{Arity, Declaration};
pub(crate) use drawing::Device;
pub(crate) use link::Link;
pub use projection::Projection;
pub use rasters::Image;
pub use solid::Counts;

use crate::{Error, Fact};

/// How a job is to be done. What is not set is judged from the data, or has its usual value.
///
/// Bands and columns count from 1. A job checks the options before it starts, and makes a note of
/// any that it does not take, so that one set can serve several jobs.
#[derive(Debug, Clone, Default, PartialEq)]
#[must_use]
#[non_exhaustive]
pub struct Options {
    pub(crate) input: reading::Input,
    pub(crate) formula: reading::Formula,
    pub(crate) mesh: reading::Mesh,
    pub(crate) levels: geometry::Levels,
    pub(crate) smoothing: geometry::Smoothing,
    pub(crate) cleaning: geometry::Cleaning,
    pub(crate) grid: geometry::Grid,
    pub(crate) zones: geometry::Zones,
    pub(crate) hull: geometry::Hull,
    pub(crate) view: geometry::Space,
    pub(crate) output: drawing::Output,
    pub(crate) figure: drawing::Figure,
    pub(crate) colors: colors::Colors,
    pub(crate) axes: axes::Axes,
    pub(crate) cartography: projection::Cartography,
    pub(crate) overlays: overlays::Overlays,
    pub(crate) underlay: rasters::Underlay,
    pub(crate) density: rasters::Density,
    pub(crate) device: drawing::Device,
    pub(crate) link: link::Link,
}

/// Every option, in the order in which help lists them.
pub(crate) fn declarations() -> impl Iterator<Item = &'static Declaration> {
    let groups = [
        drawing::Output::DECLARATIONS,
        geometry::Levels::DECLARATIONS,
        rasters::Density::DECLARATIONS,
        geometry::Grid::DECLARATIONS,
        geometry::Zones::DECLARATIONS,
        geometry::Hull::DECLARATIONS,
        geometry::Space::DECLARATIONS,
        geometry::Smoothing::DECLARATIONS,
        geometry::Cleaning::DECLARATIONS,
        reading::Input::DECLARATIONS,
        reading::Formula::DECLARATIONS,
        reading::Mesh::DECLARATIONS,
        drawing::Figure::DECLARATIONS,
        colors::Colors::DECLARATIONS,
        axes::Axes::DECLARATIONS,
        projection::Cartography::DECLARATIONS,
        rasters::Underlay::DECLARATIONS,
        overlays::Overlays::DECLARATIONS,
        drawing::Device::DECLARATIONS,
        link::Link::DECLARATIONS,
    ];
    groups.into_iter().flatten()
}

impl Options {
    /// Nothing set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets an option from the text that a person would write: `set("page", "a4-landscape")`.
    ///
    /// A list is added to, and a switch takes `true` or `false`.
    ///
    /// # Errors
    /// If there is no such option, or it cannot have that value.
    pub fn set(&mut self, name: &str, text: impl AsRef<OsStr>) -> Result<(), Error> {
        let option = Declaration::named(name)
            .ok_or_else(|| Error::options(format!("there is no option {name:?}")))?;
        let set = option.set(self, text.as_ref());
        set.map_err(|cause| invalid(option, &cause))
    }

    /// The value of an option as serde has it, if it is set.
    pub fn get(&self, name: &str) -> Option<Fact> {
        Declaration::named(name)?.get(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_distinct_and_rules_name_options_that_exist() {
        for option in declarations() {
            let namesakes = declarations().filter(|other| other.name() == option.name());
            assert_eq!(namesakes.count(), 1, "{}", option.name());
            for other in option
                .excluded
                .iter()
                .chain(option.idle_with)
                .chain(&option.needed)
                .chain(&option.idle_without)
            {
                assert!(Declaration::named(other).is_some(), "{other}");
            }
        }
    }
}
