//! Lines, polygons and contours taken through a function of x and a function of y.

use crate::paths::{Handles, Path, Paths};
use crate::{Contours, Error, Lines, MAX_COORDINATE, Point, Polygons};

/// A rising function along each axis, as from logarithms back to their numbers.
///
/// Such a map keeps what lies left of what, and so levels, depressions and bands. It bends
/// straight sides, though. To follow that, sides are first cut where they cross given values of x
/// and y. The control points of splines are mapped as vertices are.
///
/// ```
/// use epure_iso::{Lines, Warp};
///
/// let exponential = Warp::new(|[x, y]: [f64; 2]| [x, y.exp2()]).with_cuts([], [1.0]);
/// let line = exponential.lines(&Lines::new([[[0.0, 0.0], [4.0, 2.0]]])?)?;
/// assert_eq!(line.points(), [[0.0, 1.0], [2.0, 2.0], [4.0, 4.0]]);
/// # Ok::<(), epure_iso::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Warp<F> {
    map: F,
    /// Ascending.
    cuts: [Vec<f64>; 2],
}

impl<F: Fn([f64; 2]) -> [f64; 2]> Warp<F> {
    /// `map` must give an x that rises with x alone, and a y that rises with y alone.
    pub fn new(map: F) -> Self {
        let cuts = Default::default();
        Self { map, cuts }
    }

    /// Sets the values of x and of y, before the map, at which sloping sides get a further vertex.
    #[must_use]
    pub fn with_cuts(mut self, x: impl Into<Vec<f64>>, y: impl Into<Vec<f64>>) -> Self {
        self.cuts = [x.into(), y.into()];
        for cuts in &mut self.cuts {
            cuts.retain(|cut| cut.is_finite());
            cuts.sort_by(f64::total_cmp);
        }
        self
    }

    /// The images of some lines.
    ///
    /// # Errors
    /// If the map gives a coordinate that is NaN or past 1e120 in size.
    pub fn lines(&self, lines: &Lines) -> Result<Lines, Error> {
        Ok(Lines {
            paths: self.paths(&lines.paths)?,
            tags: lines.tags.clone(),
        })
    }

    /// The images of some polygons, in their order.
    ///
    /// # Errors
    /// As for [`lines`](Self::lines).
    pub fn polygons(&self, polygons: &Polygons) -> Result<Polygons, Error> {
        Ok(Polygons {
            rings: self.paths(&polygons.rings)?,
            ends: polygons.ends.clone(),
        })
    }

    /// The images of contours, with the outline of their domain.
    ///
    /// # Errors
    /// As for [`lines`](Self::lines).
    pub fn contours(&self, contours: &Contours) -> Result<Contours, Error> {
        let mut rim = crate::rim::Rim::default();
        for (index, &band) in contours.rim_bands.iter().enumerate() {
            for side in self.path(contours.rim.get(index))?.0.windows(2) {
                rim.push(side[0], side[1], band as usize);
            }
        }
        let lines = self.lines(&contours.lines)?;
        let touching = contours
            .touches
            .iter()
            .map(|&it| contours.lines.points()[it]);
        let touching = touching.map(|point| self.point(point).map(crate::hash::key));
        let touches = lines.vertices_at(&touching.collect::<Result<_, _>>()?);
        Ok(Contours {
            warnings: contours.warnings.clone(),
            ..Contours::new(contours.scale.clone(), lines, rim, touches)
        })
    }

    fn point(&self, point: Point) -> Result<Point, Error> {
        let image = (self.map)(point);
        match image
            .into_iter()
            .find(|it| it.is_nan() || it.abs() > MAX_COORDINATE)
        {
            Some(bad) => Err(Error::parameter("each coordinate", "within 1e120", bad)),
            None => Ok(image.map(|coordinate| coordinate + 0.0)), // no negative zero
        }
    }

    fn paths(&self, paths: &Paths) -> Result<Paths, Error> {
        let mut out = Paths {
            given: paths.given,
            ..Paths::default()
        };
        for index in 0..paths.ends.len() {
            let (points, handles) = &self.path(paths.get(index))?;
            out.push(Path { points, handles });
        }
        Ok(out)
    }

    fn path(&self, path: Path<'_>) -> Result<(Vec<Point>, Vec<Handles>), Error> {
        let (mut points, mut handles) = (Vec::new(), Vec::new());
        for (index, &vertex) in path.points.iter().enumerate() {
            let image = self.point(vertex)?;
            let before = path.points[index.saturating_sub(1)];
            for cut in self.cuts_between(before, vertex) {
                let cut = self.point(cut)?;
                if cut != image && points.last() != Some(&cut) {
                    points.push(cut);
                }
            }
            if let Some(own) = path.handles.get(index) {
                handles.resize(points.len(), None);
                let pair = own.map(|[a, b]| Ok::<_, Error>([self.point(a)?, self.point(b)?]));
                handles.push(pair.transpose()?);
            }
            points.push(image);
        }
        Ok((points, handles))
    }

    /// Where a side crosses the cuts, in order. A side that is run backwards gives the same points.
    fn cuts_between(&self, from: Point, to: Point) -> Vec<Point> {
        /// A cut this close to another vertex, as a share of the side, would only add rounding.
        const CLOSE: f64 = 1e-6;
        if from[0] == to[0] || from[1] == to[1] {
            return Vec::new();
        }
        let [a, b] = if from < to { [from, to] } else { [to, from] };
        let mut shares = Vec::new();
        for (axis, cuts) in self.cuts.iter().enumerate() {
            let ends = [a[axis].min(b[axis]), a[axis].max(b[axis])];
            let [first, end] = ends.map(|end| cuts.partition_point(|&cut| cut < end));
            let share = |cut: &f64| (cut - a[axis]) / (b[axis] - a[axis]);
            shares.extend(cuts[first..end].iter().map(share));
        }
        shares.retain(|share| (CLOSE..1.0 - CLOSE).contains(share));
        shares.sort_by(f64::total_cmp);
        shares.dedup_by(|share, kept| *share - *kept < CLOSE);
        if a != from {
            shares.reverse();
        }
        let at = |share: f64| [0, 1].map(|axis| a[axis] + share * (b[axis] - a[axis]));
        shares.into_iter().map(at).collect()
    }
}
