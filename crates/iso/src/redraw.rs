//! Contours as the borders between their bands, and contours and polygons made from such borders.

use crate::{Contours, Error, Lines, Polygons, weld};

impl Contours {
    /// Each line, and each segment of the domain's outline, with the number of the band on its
    /// left and of that on its right. `None` is the outside of the domain.
    pub fn borders(&self) -> impl Iterator<Item = (&[[f64; 2]], [Option<usize>; 2])> {
        let lines = self.lines.iter().map(|line| {
            let level = self.levels().partition_point(|&it| it < line.level());
            let bands = [level + 1, self.scale.band_below(level)];
            (line.points(), bands.map(Some))
        });
        let rim = self.rim.points.chunks_exact(2).zip(&self.rim_bands);
        lines.chain(rim.map(|(segment, &band)| (segment, [Some(band as usize), None])))
    }

    /// Contours of the same levels with other [`borders`](Self::borders): these, after they were
    /// moved, cut short, or closed along a new outline.
    ///
    /// The borders must not cross, and each keeps its higher side, or the domain, on its left.
    /// They are joined where they meet or come within `tolerance`. Those that lie on each other
    /// add up, so the two sides of a seam vanish and lines run through it.
    ///
    /// ```
    /// use epure_iso::{Grid, Levels};
    ///
    /// let slope = Grid::new(&[0.0, 2.0, 0.0, 2.0][..], 2, 2)?.contours(&Levels::list([1.0]))?;
    /// let twice = [0.0, 1.0].into_iter().flat_map(|rise| {
    ///     slope.borders().map(move |(points, bands)| {
    ///         (Vec::from_iter(points.iter().map(|&[x, y]| [x, y + rise])), bands)
    ///     })
    /// });
    /// let joined = slope.with_borders(twice, 0.0)?;
    /// assert_eq!((joined.lines().len(), joined.bands().polygons().len()), (1, 2));
    /// # Ok::<(), epure_iso::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a border has no band on its left or names one that these contours lack, or as for
    /// [`Lines::new`].
    pub fn with_borders(
        &self,
        borders: impl IntoIterator<Item = (impl AsRef<[[f64; 2]]>, [Option<usize>; 2])>,
        tolerance: f64,
    ) -> Result<Self, Error> {
        let mut sides = Vec::new();
        let paths = Lines::new(borders.into_iter().map(|(points, bands)| {
            sides.push(bands);
            points
        }))?;
        let is_unknown = |band: &usize| *band > self.levels().len();
        let is_bad = |bands: &[Option<usize>; 2]| {
            bands[0].is_none() || bands[0] == bands[1] || bands.iter().flatten().any(is_unknown)
        };
        if let Some(index) = sides.iter().position(is_bad) {
            return Err(Error::Geometry {
                what: "border",
                index,
                defect: "no band of these contours on its left, or the same on both sides",
            });
        }
        Ok(weld::join(self, &paths, &sides, tolerance))
    }
}

impl Polygons {
    /// The valid polygons of the area that lies left of some borders, which are joined as by
    /// [`Contours::with_borders`].
    ///
    /// # Errors
    /// As for [`Lines::new`].
    pub fn left_of(
        borders: impl IntoIterator<Item = impl AsRef<[[f64; 2]]>>,
        tolerance: f64,
    ) -> Result<Self, Error> {
        let borders = borders.into_iter().map(|it| (it, [Some(0), None]));
        let area = Contours::default().with_borders(borders, tolerance)?;
        Ok(area.domain())
    }
}
