//! Points in space.

use epure_formats::table::Points;

/// Points in the order of their file.
#[derive(Debug, Clone, PartialEq)]
pub struct Cloud {
    points: Vec<[f64; 3]>,
    numbers: Vec<usize>,
    names: Option<Vec<String>>,
    is_planar: bool,
}

impl Cloud {
    pub(crate) fn numbered(points: Vec<[f64; 3]>) -> Self {
        Self {
            numbers: (1..=points.len()).collect(),
            names: None,
            is_planar: false,
            points,
        }
    }

    pub(crate) fn of_table(points: Points) -> Self {
        Self {
            numbers: points.numbers(),
            names: points.names().map(<[_]>::to_vec),
            is_planar: points.is_planar(),
            points: points.into_xyz(),
        }
    }

    /// The x, y and z of each point.
    pub fn points(&self) -> &[[f64; 3]] {
        &self.points
    }

    /// Whether the file gives only x and y, so that each z is 0.
    pub fn is_planar(&self) -> bool {
        self.is_planar
    }

    /// Each point's place in the file, from 1. Rows that were skipped leave gaps.
    pub fn numbers(&self) -> &[usize] {
        &self.numbers
    }

    /// Each point's name, if a column holds them.
    pub fn names(&self) -> Option<&[String]> {
        self.names.as_deref()
    }
}
