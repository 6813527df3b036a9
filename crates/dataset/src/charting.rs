//! Contours, lines and polygons on a map in another system.

use epure_globe::geo_types::LineString;
use epure_globe::{Border, Chart};
use epure_iso::{Contours, Lines, Polygon, Polygons};

use crate::Error;
use crate::wrap::TURN;

/// A side is near a tile within this share of the tile's size. None bends by as much.
const NEAR: f64 = 1.0 / 32.0;

/// Takes geometry through a [`Chart`], which cuts its lines, and assembles it again, so that bands
/// and polygons stay valid and still share their borders. Splines become their straight pieces.
///
/// ```
/// use epure_dataset::Charting;
/// use epure_globe::{Chart, Projection, System};
/// use epure_iso::{Grid, Levels, Placement};
///
/// let pacific = Grid::new(&[0.0, 0.0, 2.0, 2.0][..], 2, 2)?
///     .with_placement(Placement::axes(vec![170.0, 200.0], vec![0.0, 10.0]))?
///     .contours(&Levels::list([1.0]))?;
/// let wgs84 = System::wgs84();
/// let cut = Charting::new(Chart::new(&wgs84, &Projection::of(&wgs84))?).contours(&pacific)?;
/// assert_eq!((cut.lines().len(), cut.bands().polygons().len()), (2, 4));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct Charting(Chart);

impl Charting {
    /// For geometry in the system from which `chart` leads.
    pub fn new(chart: Chart) -> Self {
        Self(chart)
    }

    /// The chart.
    pub fn chart(&self) -> &Chart {
        &self.0
    }

    /// The contours that are on the map. Lines run on through a seam that the map closes.
    ///
    /// # Errors
    /// If they reach off the map of their own system.
    pub fn contours(&self, contours: &Contours) -> Result<Contours, Error> {
        self.tile(contours, [])
    }

    /// As [`contours`](Self::contours), for a tile that must go on sharing its vertices with these
    /// `neighbours`. The chart needs [a tolerance](Chart::with_tolerance_for) for all the tiles.
    ///
    /// # Errors
    /// As for [`contours`](Self::contours).
    pub fn tile<'a>(
        &self,
        tile: &Contours,
        neighbours: impl IntoIterator<Item = &'a Contours>,
    ) -> Result<Contours, Error> {
        let others = sides_near(tile, neighbours);
        let (borders, rounding) = self.borders(tile.borders().map(border), &others)?;
        let borders = borders.iter().map(|it| (points(it.line()), it.regions()));
        tile.with_borders(borders, rounding).map_err(failed)
    }

    /// The parts of some lines that are on the map, each with its level.
    ///
    /// # Errors
    /// If there are too many vertices.
    pub fn lines(&self, lines: &Lines) -> Result<Lines, Error> {
        let parts = lines.iter().flat_map(|it| {
            let parts = self.line(it.points()).into_iter();
            parts.map(move |part| (it.level(), part))
        });
        Lines::at_levels(parts).map_err(failed)
    }

    /// The parts of one line that are on the map. A line of one point stays one.
    pub fn line(&self, line: &[[f64; 2]]) -> Vec<Vec<[f64; 2]>> {
        match line {
            &[point] => Vec::from_iter(self.point(point).map(|it| vec![it])),
            _ => self.0.line(&line_string(line)).iter().map(points).collect(),
        }
    }

    /// Where a point lies on the map, if it does.
    pub fn point(&self, point: [f64; 2]) -> Option<[f64; 2]> {
        self.0.point(point.into()).map(Into::into)
    }

    /// The area of some polygons that is on the map. Those that share a side become one.
    ///
    /// # Errors
    /// As for [`contours`](Self::contours).
    pub fn polygons(&self, polygons: &Polygons) -> Result<Polygons, Error> {
        Ok(self.areas([polygons.iter()])?.pop().unwrap_or_default())
    }

    /// As [`polygons`](Self::polygons) for each of several areas, which go on sharing their borders.
    ///
    /// # Errors
    /// As for [`contours`](Self::contours).
    pub fn areas<'a>(
        &self,
        areas: impl IntoIterator<Item = impl IntoIterator<Item = Polygon<'a>>>,
    ) -> Result<Vec<Polygons>, Error> {
        let (mut borders, mut sorted) = (Vec::new(), Vec::new());
        for (index, area) in areas.into_iter().enumerate() {
            let rings = area.into_iter().flat_map(|polygon| polygon.rings());
            borders.extend(rings.map(|ring| border((ring.points(), [Some(index), None]))));
            sorted.push(Vec::new());
        }
        let (borders, rounding) = self.borders(borders, &[])?;
        for border in &borders {
            if let [Some(index), _] = border.regions() {
                sorted[index].push(points(border.line()));
            }
        }
        let area = |borders| Polygons::left_of(borders, rounding).map_err(failed);
        sorted.into_iter().map(area).collect()
    }

    fn borders(
        &self,
        borders: impl IntoIterator<Item = Border>,
        others: &[LineString],
    ) -> Result<(Vec<Border>, f64), Error> {
        let borders = self
            .0
            .borders_beside(&Vec::from_iter(borders), others)
            .map_err(failed)?;
        let rounding = self.0.rounding(&borders);
        Ok((borders, rounding))
    }
}

/// The sides of the borders of its `neighbours` that come near a `tile`, also round the Earth.
fn sides_near<'a>(
    tile: &Contours,
    neighbours: impl IntoIterator<Item = &'a Contours>,
) -> Vec<LineString> {
    let mut neighbours = neighbours.into_iter().peekable();
    let Some([low, high]) = neighbours.peek().and_then(|_| tile.bounds()) else {
        return Vec::new();
    };
    let margin = NEAR * (high[0] - low[0]).max(high[1] - low[1]);
    let is_near = |[from, to]: &&[[f64; 2]; 2]| {
        let meets = |k: usize, by: f64| {
            from[k].min(to[k]) + by <= high[k] + margin
                && from[k].max(to[k]) + by >= low[k] - margin
        };
        meets(1, 0.0) && [0.0, TURN, -TURN].into_iter().any(|by| meets(0, by))
    };
    let borders = neighbours.flat_map(Contours::borders);
    let sides = borders.flat_map(|(points, _)| points.array_windows());
    sides.filter(is_near).map(|it| line_string(it)).collect()
}

fn border((points, regions): (&[[f64; 2]], [Option<usize>; 2])) -> Border {
    Border::new(line_string(points), regions)
}

fn line_string(points: &[[f64; 2]]) -> LineString {
    points.iter().copied().collect()
}

fn points(line: &LineString) -> Vec<[f64; 2]> {
    line.coords().map(|&point| point.into()).collect()
}

fn failed(error: impl std::error::Error) -> Error {
    Error::data("", error.to_string())
}
