//! The options that have two parts in the plane, and three for a volume.

use epure_dataset::Extent;

use super::check::invalid;
use super::{Declaration, Options};
use crate::{Error, Task};

/// The columns and rows of a grid, or with its layers those of a volume. Made from an array.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Counts {
    pub(crate) plane: [usize; 2],
    pub(crate) layers: Option<usize>,
}

impl From<[usize; 2]> for Counts {
    fn from(plane: [usize; 2]) -> Self {
        Self {
            plane,
            layers: None,
        }
    }
}

impl From<[usize; 3]> for Counts {
    fn from([columns, rows, layers]: [usize; 3]) -> Self {
        Self {
            plane: [columns, rows],
            layers: Some(layers),
        }
    }
}

impl Options {
    /// Sets the option `extent` of a volume: where its first and last samples lie.
    pub fn with_box(mut self, x: [f64; 2], y: [f64; 2], z: [f64; 2]) -> Self {
        self.input.extent = Some(Extent::new(x, y).with_z(z));
        self
    }

    /// Checks that each has as many parts as the data of `task` has dimensions.
    pub(super) fn check_dimensions(&self, task: Task) -> Result<(), Error> {
        let is_solid = task == Task::Isosurface;
        let has_z = |extent: Option<Extent>| extent.map(|it| it.z().is_some());
        let ranges = [
            "give four numbers, X0,X1,Y0,Y1",
            "give six numbers, X0,X1,Y0,Y1,Z0,Z1",
        ];
        let counts = [
            "give the columns and rows, as in 200x150",
            "give three counts, as in 100x100x60",
        ];
        for (name, has_third, forms) in [
            ("extent", has_z(self.input.extent), ranges),
            ("window", has_z(self.input.window), ranges),
            ("size", self.grid.size.map(|it| it.layers.is_some()), counts),
        ] {
            let option = Declaration::named(name).filter(|_| task.takes(name));
            if let Some(option) = option.filter(|_| has_third == Some(!is_solid)) {
                return Err(invalid(option, forms[usize::from(is_solid)]));
            }
        }
        Ok(())
    }
}
