//! Lines and polygons from the user's coordinates, given outright or by a map of points.

use std::cmp::Ordering;

use crate::exact::winding;
use crate::lines::Tag;
use crate::paths::{Path, Paths};
use crate::{Error, Lines, MAX_COORDINATE, MAX_VERTICES, Point, Polygons};

impl Lines {
    /// Lines of level 0 through your own points.
    ///
    /// They keep their order and direction, and may cross. A point that repeats the one before it
    /// is dropped. A line that ends where it began is closed, and a
    /// [depression](crate::Line::is_depression) if it runs clockwise.
    ///
    /// ```
    /// use epure_iso::Lines;
    /// use epure_iso::smooth::Simplify;
    ///
    /// let river = Lines::new([[[0.0, 0.0], [1.0, 0.01], [2.0, 0.0]]])?;
    /// assert_eq!(Simplify::new(0.1).apply(&river)?.points(), [[0.0, 0.0], [2.0, 0.0]]);
    /// # Ok::<(), epure_iso::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a line has no point, a coordinate is NaN or past 1e120 in size, or there are more than
    /// [`MAX_VERTICES`].
    pub fn new(lines: impl IntoIterator<Item = impl AsRef<[[f64; 2]]>>) -> Result<Self, Error> {
        Self::at_levels(lines.into_iter().map(|points| (0.0, points)))
    }

    /// As [`new`](Self::new), with a level for each line.
    ///
    /// ```
    /// # use epure_iso::Lines;
    /// let isobars = Lines::at_levels([
    ///     (1000.0, vec![[0.0, 0.0], [3.0, 1.0]]),
    ///     (1004.0, vec![[0.0, 1.0], [1.0, 2.0], [3.0, 2.0]]),
    /// ])?;
    /// assert_eq!(isobars.get(1).unwrap().level(), 1004.0);
    /// # Ok::<(), epure_iso::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for `new`, or if a level is not finite.
    pub fn at_levels(
        lines: impl IntoIterator<Item = (f64, impl AsRef<[[f64; 2]]>)>,
    ) -> Result<Self, Error> {
        let mut out = Self::given();
        for (level, points) in lines {
            let subject = Subject("line", out.len());
            if !level.is_finite() {
                return Err(subject.has("a level that is not finite"));
            }
            let path = subject.admit(points.as_ref(), &mut out.paths)?;
            if path.points.is_empty() {
                return Err(subject.has("no point"));
            }
            out.tags.push(Tag::of(level, path));
        }
        Ok(out)
    }

    /// The same lines with each point moved by `map`, one for one.
    ///
    /// Edges stay straight, and splines become their straight pieces. Each line keeps its level
    /// and direction, and a depression stays one. So after a map that mirrors, higher ground lies
    /// on the right until the lines are [`reversed`](Self::reversed).
    ///
    /// ```
    /// # use epure_iso::Lines;
    /// let feet = Lines::new([[[0.0, 0.0], [100.0, 50.0]]])?;
    /// let metres = feet.map_points(|point| point.map(|feet| feet * 0.3048))?;
    /// assert_eq!(metres.points()[1], [30.48, 15.24]);
    /// # Ok::<(), epure_iso::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `map` gives a coordinate that is NaN or past 1e120 in size.
    pub fn map_points(&self, mut map: impl FnMut([f64; 2]) -> [f64; 2]) -> Result<Self, Error> {
        self.try_map_points(|point| Ok(map(point)))
    }

    /// As [`map_points`](Self::map_points), for a map that can fail.
    ///
    /// ```
    /// # use epure_iso::Lines;
    /// fn mercator([x, y]: [f64; 2]) -> Result<[f64; 2], Box<dyn std::error::Error>> {
    ///     if y.abs() > 85.0 {
    ///         return Err("too near a pole".into());
    ///     }
    ///     Ok([x.to_radians(), y.to_radians().tan().asinh()])
    /// }
    /// let meridian = Lines::new([[[10.0, 0.0], [10.0, 90.0]]])?;
    /// assert!(meridian.try_map_points(mercator).is_err());
    /// # Ok::<(), epure_iso::Error>(())
    /// ```
    ///
    /// # Errors
    /// The first that `map` returns, or as for `map_points`.
    pub fn try_map_points<E: From<Error>>(
        &self,
        mut map: impl FnMut([f64; 2]) -> Result<[f64; 2], E>,
    ) -> Result<Self, E> {
        let mut out = Self::given();
        out.paths.points.reserve_exact(self.points().len());
        for (index, &tag) in self.tags.iter().enumerate() {
            let subject = Subject("line", index);
            let path = subject.map(self.paths.get(index), &mut map, &mut out.paths)?;
            // A map can bring the ends together, as a polar projection does to a parallel.
            out.tags.push(if tag.closed {
                tag
            } else {
                Tag::of(tag.level, path)
            });
        }
        Ok(out)
    }

    /// No lines yet, marked as the user's.
    fn given() -> Self {
        let mut lines = Self::default();
        lines.paths.given = true;
        lines
    }
}

impl Polygons {
    /// Polygons of your own rings: for each its exterior, and then its holes.
    ///
    /// A ring must end with its first point. It may run either way, and is reversed if need be. A
    /// point that repeats the one before it is dropped. Whether rings cross, holes lie within
    /// their exteriors or polygons overlap is not checked; `geo`'s `Validation` does that.
    ///
    /// ```
    /// # use epure_iso::Polygons;
    /// let field = [[0.0, 0.0], [0.0, 4.0], [4.0, 0.0], [0.0, 0.0]];
    /// let pond = [[1.0, 1.0], [1.0, 2.0], [2.0, 1.0], [1.0, 1.0]];
    /// assert_eq!(Polygons::new([[field, pond]])?.area(), 7.5);
    /// # Ok::<(), epure_iso::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a polygon has no ring, a ring is not closed or has fewer than three corners, a
    /// coordinate is NaN or past 1e120 in size, or there are more than [`MAX_VERTICES`].
    pub fn new(
        polygons: impl IntoIterator<Item = impl IntoIterator<Item = impl AsRef<[[f64; 2]]>>>,
    ) -> Result<Self, Error> {
        let mut out = Self::default();
        for rings in polygons {
            let (subject, first) = (Subject("polygon", out.len()), out.rings.len());
            for ring in rings {
                let Path { points, .. } = subject.admit(ring.as_ref(), &mut out.rings)?;
                if points.first() != points.last() {
                    return Err(subject.has("a ring that does not end with its first point"));
                }
                if points.len() < 4 {
                    return Err(subject.has("a ring of fewer than three corners"));
                }
            }
            if out.rings.len() == first {
                return Err(subject.has("no ring"));
            }
            out.end_and_orient(first);
        }
        Ok(out)
    }

    /// The same polygons with each point moved by `map`, one for one.
    ///
    /// A ring that the map mirrors is reversed, so exteriors stay anticlockwise and holes
    /// clockwise. Edges stay straight, and splines become their straight pieces. Shared borders
    /// stay shared, but a map that bends or rounds can make close rings cross.
    ///
    /// ```
    /// # use epure_iso::Polygons;
    /// let upright = Polygons::new([[[[0.0, 0.0], [2.0, 0.0], [0.0, 3.0], [0.0, 0.0]]]])?;
    /// let on_screen = upright.map_points(|[x, y]| [x, 480.0 - y])?;
    /// assert_eq!(on_screen.area(), 3.0);
    /// # Ok::<(), epure_iso::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `map` gives a coordinate that is NaN or past 1e120 in size.
    pub fn map_points(&self, mut map: impl FnMut([f64; 2]) -> [f64; 2]) -> Result<Self, Error> {
        self.try_map_points(|point| Ok(map(point)))
    }

    /// As [`map_points`](Self::map_points), for a map that can fail; see
    /// [`Lines::try_map_points`].
    ///
    /// # Errors
    /// The first that `map` returns, or as for `map_points`.
    pub fn try_map_points<E: From<Error>>(
        &self,
        mut map: impl FnMut([f64; 2]) -> Result<[f64; 2], E>,
    ) -> Result<Self, E> {
        let mut out = Self::default();
        out.rings.points.reserve_exact(self.points().len());
        for (index, polygon) in self.iter().enumerate() {
            let first = out.rings.len();
            for ring in polygon.rings() {
                Subject("polygon", index).map(ring.path, &mut map, &mut out.rings)?;
            }
            out.end_and_orient(first);
        }
        Ok(out)
    }

    /// Ends the polygon whose exterior is ring number `exterior`, and turns it left of its rings.
    fn end_and_orient(&mut self, exterior: usize) {
        for ring in exterior..self.rings.len() {
            let wrong = if ring == exterior {
                Ordering::Less
            } else {
                Ordering::Greater
            };
            if winding(self.rings.get(ring).points) == wrong {
                self.rings.reverse(ring);
            }
        }
        self.end_polygon();
    }
}

impl Tag {
    fn of(level: f64, path: Path<'_>) -> Self {
        Self {
            level,
            closed: path.is_closed(),
            depression: path.is_closed() && winding(path.points).is_lt(),
        }
    }
}

/// The line or polygon that is being made, and its index, for errors to name.
#[derive(Clone, Copy)]
struct Subject(&'static str, usize);

impl Subject {
    fn has(self, defect: &'static str) -> Error {
        let Self(what, index) = self;
        Error::Geometry {
            what,
            index,
            defect,
        }
    }

    #[inline]
    fn check(self, point: Point) -> Result<Point, Error> {
        if point.iter().all(|part| part.abs() <= MAX_COORDINATE) {
            Ok(point)
        } else {
            Err(self.has("a coordinate that is NaN or past 1e120 in size"))
        }
    }

    /// Adds a path to `paths`, without its repeated points.
    fn admit<'a>(self, points: &[Point], paths: &'a mut Paths) -> Result<Path<'a>, Error> {
        if points.len() > MAX_VERTICES.saturating_sub(paths.points.len()) {
            return Err(Error::Limit {
                what: "the number of vertices",
                limit: MAX_VERTICES,
            });
        }
        for repeats in points.chunk_by(|a, b| a == b) {
            paths.points.push(self.check(repeats[0])?);
        }
        Ok(paths.end_path())
    }

    /// Adds the image of `path` to `paths`.
    fn map<'a, E: From<Error>>(
        self,
        path: Path<'_>,
        map: &mut impl FnMut(Point) -> Result<Point, E>,
        paths: &'a mut Paths,
    ) -> Result<Path<'a>, E> {
        // The last point of a ring is copied, so that even a map with a state leaves it closed.
        let (start, closing) = (paths.points.len(), usize::from(path.is_closed()));
        for &point in &path.points[..path.points.len() - closing] {
            paths.points.push(self.check(map(point)?)?);
        }
        paths.points.extend_from_within(start..start + closing);
        Ok(paths.end_path())
    }
}
