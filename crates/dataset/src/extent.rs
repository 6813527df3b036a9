//! A rectangle in the units of the data.

/// A range of x and a range of y. Either may run backward.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Extent {
    x: [f64; 2],
    y: [f64; 2],
    z: Option<[f64; 2]>,
}

impl Extent {
    /// From the first and last x, and the first and last y.
    pub const fn new(x: [f64; 2], y: [f64; 2]) -> Self {
        Self { x, y, z: None }
    }

    /// The box that also has this first and last z, for a volume.
    #[must_use]
    pub const fn with_z(self, z: [f64; 2]) -> Self {
        Self { z: Some(z), ..self }
    }

    /// The first and last z, if it is a box.
    pub fn z(&self) -> Option<[f64; 2]> {
        self.z
    }

    /// The first and last x.
    pub fn x(&self) -> [f64; 2] {
        self.x
    }

    /// The first and last y.
    pub fn y(&self) -> [f64; 2] {
        self.y
    }

    /// The first x and y, and the last.
    pub(crate) fn corners(&self) -> [[f64; 2]; 2] {
        [0, 1].map(|end| [self.x[end], self.y[end]])
    }

    /// The same rectangle, with each range running upward.
    #[must_use]
    pub fn ascending(self) -> Self {
        let [x, y] = [self.x, self.y].map(|[a, b]| [a.min(b), a.max(b)]);
        Self { x, y, ..self }
    }
}
