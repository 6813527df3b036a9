//! Meshes that are made as if y had the same range as x.

use foldhash::HashMap;

use crate::geometry::{Bounds, Point, normalized};
use crate::{Error, Mesh, Warning};

/// A mesh with each y times `factor`. Curved surfaces are fitted to this one, where distances and
/// angles mean something.
#[derive(Debug, Clone)]
pub(crate) struct Stretched {
    pub mesh: Mesh,
    pub factor: f64,
}

/// Multiplies y, and remembers each that it was given, to bring it back exactly.
#[derive(Debug)]
pub(crate) struct Stretch {
    factor: f64,
    originals: HashMap<u64, f64>,
}

impl Stretch {
    /// The one that gives the y of `points` the range of their x, if both have a range.
    pub fn to_square(points: &[Point]) -> Option<Self> {
        let Bounds { min, max } = Bounds::of(points.iter().copied());
        let factor = (max[0] - min[0]) / (max[1] - min[1]);
        factor.is_normal().then(|| Self::by(factor))
    }

    /// The one between `mesh` and its `stretched` form.
    pub fn between(mesh: &Mesh, stretched: &Stretched) -> Self {
        let pairs = stretched.mesh.points.iter().zip(&mesh.points);
        Self {
            factor: stretched.factor,
            originals: pairs.map(|(to, from)| (to[1].to_bits(), from[1])).collect(),
        }
    }

    fn by(factor: f64) -> Self {
        Self {
            factor,
            originals: HashMap::default(),
        }
    }

    pub fn apply(&mut self, y: f64) -> f64 {
        let stretched = y * self.factor;
        self.originals.insert(stretched.to_bits(), y);
        stretched
    }

    pub fn apply_to_all(&mut self, points: &[Point]) -> Vec<Point> {
        Vec::from_iter(points.iter().map(|&[x, y, z]| [x, self.apply(y), z]))
    }

    fn undo(&self, y: &mut f64) {
        let original = self.originals.get(&y.to_bits());
        *y = original.copied().unwrap_or(*y / self.factor);
    }

    /// The mesh, or the error, in the user's own coordinates.
    pub fn undo_in(&self, made: Result<Mesh, Error>) -> Result<Mesh, Error> {
        let stretched = made.map_err(|error| self.undo_in_error(error))?;
        let mut mesh = Mesh {
            uncut: None,
            ..stretched.clone()
        };
        for point in &mut mesh.points {
            self.undo(&mut point[1]);
            *point = normalized(*point);
        }
        for warning in &mut mesh.warnings {
            match warning {
                Warning::Merged { at, .. }
                | Warning::HeightsDisagree { at, .. }
                | Warning::PointsStranded { at, .. } => self.undo(&mut at[1]),
                Warning::TrianglesSkipped { .. } => {}
            }
        }
        mesh.stretched = Some(Box::new(Stretched {
            mesh: stretched,
            factor: self.factor,
        }));
        Ok(mesh)
    }

    fn undo_in_error(&self, mut error: Error) -> Error {
        if let Error::BadPosition { at }
        | Error::Duplicate { at, .. }
        | Error::Overlap { at }
        | Error::BreaklineWithoutHeight { at }
        | Error::Tangled { at } = &mut error
        {
            self.undo(&mut at[1]);
        }
        error
    }
}
