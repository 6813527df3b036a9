//! What is wanted of a delivery.

use super::Class;
use crate::table;

/// What the points are needed for.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Need {
    /// A surface, so each needs a value.
    #[default]
    Surface,
    /// A cloud in space, or else in the plane. Lidar points keep their numbers in the file.
    Cloud,
    /// Only their x and y.
    Positions,
}

/// How to read a [`Delivery`](super::Delivery). The default works everything out from the file.
#[derive(Debug, Clone, Default, PartialEq)]
#[must_use]
pub struct Options {
    pub(super) need: Need,
    pub(super) classes: Vec<Class>,
    pub(super) window: Option<[[f64; 2]; 2]>,
    pub(super) table: table::Options,
    pub(super) ignores_systems: bool,
}

impl Options {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Says what the points are needed for.
    pub fn with_need(mut self, need: Need) -> Self {
        self.need = need;
        self
    }

    /// Chooses the classes of lidar points. With none it is ground, or else [all](Class::All).
    pub fn with_classes(mut self, classes: impl IntoIterator<Item = Class>) -> Self {
        self.classes = classes.into_iter().collect();
        self
    }

    /// Leaves out the lidar points that are too far from these ranges to shape a triangle in them.
    pub fn with_window(mut self, x: [f64; 2], y: [f64; 2]) -> Self {
        self.window = Some([x, y].map(|[a, b]| [a.min(b), a.max(b)]));
        self
    }

    /// Gives the options for parts that are tables. Their columns, names and missing value also
    /// apply to features, where one column alone is the attribute that holds the values.
    pub fn with_table(mut self, table: table::Options) -> Self {
        self.table = table;
        self
    }

    /// Takes the parts to be in one system, whatever they state.
    pub fn with_one_system(mut self, is_one: bool) -> Self {
        self.ignores_systems = is_one;
        self
    }
}
