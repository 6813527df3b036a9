//! Heights between the points of a mesh.

mod akima;
mod fit;
mod natural;
mod periodic;
mod quintic;
mod raster;
mod refine;
mod rim;
mod wedges;

use std::sync::OnceLock;

use crate::geometry::{blend, weights};
use crate::locate::Locator;
use crate::{Error, Mesh};
use akima::Akima;
use natural::Natural;
use raster::Lattice;

/// How heights between the points are found. Each method passes through every point, and is
/// straight along a breakline without looking across it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Method {
    /// A plane on each triangle: the surface that the mesh's contours show.
    #[default]
    Linear,
    /// Akima's quintic on each triangle, with slopes and curvatures fitted to nearby points.
    ///
    /// Its gradient is continuous, and it reproduces any quadratic. It is the most accurate on
    /// smooth data, and may pass beyond the range of the data.
    Akima,
    /// Sibson's natural neighbours: a mean of nearby points, smooth except at the points
    /// themselves, and never beyond their range.
    Natural,
}

/// A surface through the points of a mesh, defined wherever the mesh is.
///
/// ```
/// use epure_mesh::{Interpolator, Mesh, Method};
///
/// let mesh = Mesh::delaunay(&[[0.0, 0.0, 0.0], [2.0, 0.0, 2.0], [0.0, 2.0, 4.0]])?;
/// let surface = Interpolator::new(&mesh, Method::Linear);
/// assert_eq!(surface.value([0.5, 0.5]), Some(1.5));
/// let grid = surface.grid(3, 3, [0.0, 2.0], [0.0, 2.0])?;
/// assert_eq!(grid[3..5], [2.0, 3.0]);
/// assert!(grid[5].is_nan());
/// # Ok::<(), epure_mesh::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Interpolator<'a> {
    model: Model<'a>,
    /// The mesh, if a boundary has made it smaller than the model.
    mask: Option<&'a Mesh>,
    /// For the model and for the mask. Grids need neither.
    locators: [OnceLock<Locator>; 2],
    /// What y is multiplied by in both.
    stretch: f64,
}

#[derive(Debug, Clone)]
enum Model<'a> {
    Linear(&'a Mesh),
    Akima(Box<Akima>),
    Natural(Natural<'a>),
}

impl<'a> Interpolator<'a> {
    /// Fits a surface to a mesh, in time proportional to its size.
    pub fn new(mesh: &'a Mesh, method: Method) -> Self {
        let stretched = mesh.stretched.as_deref();
        let (mesh, stretch) = stretched.map_or((mesh, 1.0), |it| (&it.mesh, it.factor));
        let uncut = mesh.uncut.as_ref().filter(|_| method != Method::Linear);
        let data = uncut.map_or(mesh, |uncut| &uncut.mesh);
        let model = match method {
            Method::Linear => Model::Linear(data),
            Method::Akima => Model::Akima(Box::new(Akima::new(data))),
            Method::Natural => Model::Natural(Natural::new(data)),
        };
        Self {
            model,
            mask: uncut.map(|_| mesh),
            locators: Default::default(),
            stretch,
        }
    }

    /// The height at a position, or `None` outside the mesh.
    pub fn value(&self, at: [f64; 2]) -> Option<f64> {
        let at = [at[0], at[1] * self.stretch];
        let find = |mesh, which: usize| {
            self.locators[which]
                .get_or_init(|| Locator::new(mesh))
                .find(mesh, at)
        };
        if let Some(mask) = self.mask {
            find(mask, 1)?;
        }
        Some(match &self.model {
            Model::Linear(mesh) => plane(mesh, find(mesh, 0)?)(at),
            Model::Akima(akima) => akima.piece(find(&akima.mesh, 0)?)(at),
            Model::Natural(natural) => natural.piece(find(natural.mesh, 0)?)(at),
        })
    }

    /// The heights at the nodes of a regular grid, row after row, with NaN outside the mesh.
    ///
    /// `x` says where the first and the last column lie, and `y` the first and the last row.
    /// Either may descend.
    ///
    /// # Errors
    /// If an end is not finite, or there are more than [`MAX_GRID_NODES`](crate::MAX_GRID_NODES).
    pub fn grid(
        &self,
        columns: usize,
        rows: usize,
        x: [f64; 2],
        y: [f64; 2],
    ) -> Result<Vec<f64>, Error> {
        let lattice = Lattice::new([columns, rows], [x, y.map(|y| y * self.stretch)])?;
        let mut values = match &self.model {
            Model::Linear(mesh) => lattice.sample(mesh, f64::NAN, |triangle| plane(mesh, triangle)),
            Model::Akima(akima) => {
                lattice.sample(&akima.mesh, f64::NAN, |triangle| akima.piece(triangle))
            }
            Model::Natural(natural) => {
                lattice.sample(natural.mesh, f64::NAN, |triangle| natural.piece(triangle))
            }
        };
        if let Some(mask) = self.mask {
            let inside = lattice.sample(mask, false, |_| |_| true);
            for (value, _) in values.iter_mut().zip(inside).filter(|(_, inside)| !inside) {
                *value = f64::NAN;
            }
        }
        Ok(values)
    }
}

/// The plane through the corners of a triangle.
fn plane(mesh: &Mesh, triangle: usize) -> impl Fn([f64; 2]) -> f64 + use<> {
    let corners = mesh.corners(triangle);
    move |at| blend(corners.map(|corner| corner[2]), weights(corners, at))
}

/// Calls `work` on each run of `size` items with its index, on all threads if there are any.
fn for_each_chunk<T: Send>(items: &mut [T], size: usize, work: impl Fn(usize, &mut [T]) + Sync) {
    #[cfg(feature = "rayon")]
    let chunks = rayon::slice::ParallelSliceMut::par_chunks_mut(items, size);
    #[cfg(feature = "rayon")]
    use rayon::iter::{IndexedParallelIterator, ParallelIterator};
    #[cfg(not(feature = "rayon"))]
    let chunks = items.chunks_mut(size);
    chunks
        .enumerate()
        .for_each(|(index, chunk)| work(index, chunk));
}
