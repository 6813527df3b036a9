//! Takes lines and areas from any system onto a map.
//!
//! A side is straight in the system that it comes from. It is [`cut`] where it leaves the map, the
//! map's edge is [`close`]d between the cuts, and then all is [`refine`]d in the map's plane.

mod close;
mod cut;
mod refine;
mod rings;
mod seam;
mod tree;

use geo_types::{Coord, LineString, MultiLineString, MultiPolygon, Polygon, Rect};

use crate::projection::edge::{Edge, THICKNESS};
use crate::projection::fit::{bounds_of, lattice};
use crate::sphere::{RADIUS, is_sphere, near};
use crate::{Error, Projection, System, Transform};
use refine::Network;

/// Sides are taken in steps of at most this many degrees, over which every projection is smooth.
const STEP: f64 = 2.0;

/// A line with the numbers of the regions on its left and its right. `None` is no region.
#[derive(Debug, Clone, PartialEq)]
pub struct Border {
    line: LineString,
    regions: [Option<usize>; 2],
}

impl Border {
    /// `regions` are the one on the left, and the one on the right.
    pub fn new(line: LineString, regions: [Option<usize>; 2]) -> Self {
        Self { line, regions }
    }

    /// The line.
    pub fn line(&self) -> &LineString {
        &self.line
    }

    /// The region on the left, and that on the right.
    pub fn regions(&self) -> [Option<usize>; 2] {
        self.regions
    }
}

/// The way from a coordinate system onto a map, for points, lines and areas.
///
/// Lines get as many further vertices as keep them on their course, and are cut at the map's edge.
/// They may run over a pole or the antimeridian, and their longitudes may start anywhere.
///
/// ```
/// use epure_globe::{Chart, Projection, System, geo_types::LineString};
///
/// let wgs84 = System::wgs84();
/// let chart = Chart::new(&wgs84, &Projection::of(&wgs84))?;
/// let parts = chart.line(&LineString::from(vec![(170.0, 0.0), (190.0, 10.0)]));
/// assert_eq!(parts.0[0], LineString::from(vec![(170.0, 0.0), (180.0, 5.0)]));
/// assert_eq!(parts.0[1], LineString::from(vec![(-180.0, 5.0), (-170.0, 10.0)]));
/// # Ok::<(), epure_globe::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Chart {
    source: System,
    /// Whether the source's x and y are degrees, which wrap round.
    is_from_sphere: bool,
    /// From the source to the longitudes and latitudes of the map.
    transform: Transform,
    projection: Projection,
    tolerance: Option<f64>,
    /// [`STEP`] in the source's unit.
    step: f64,
    /// Whether all that changes is longitudes, by whole turns.
    is_linear: bool,
    /// The South Pole and the North Pole, where the map shows them as points.
    poles: [Option<Coord>; 2],
}

impl Chart {
    /// The way `from` a system `onto` a map.
    ///
    /// # Errors
    /// If there is no transform between the two systems.
    pub fn new(from: &System, onto: &Projection) -> Result<Self, Error> {
        let transform = Transform::new(from, &onto.sphere())?;
        let in_metres = STEP.to_radians() * RADIUS;
        Ok(Self {
            source: from.clone(),
            is_from_sphere: is_sphere(from),
            is_linear: transform.is_identity() && onto.is_sphere,
            transform,
            projection: onto.clone(),
            poles: [-90.0, 90.0].map(|latitude| onto.pole(latitude)),
            tolerance: None,
            step: from.metres_per_unit().map_or(STEP, |unit| in_metres / unit),
        })
    }

    /// Sets how far a line may stray from its course, in the map's unit. By default that is a
    /// hundred-thousandth of the size of each result.
    #[must_use]
    pub fn with_tolerance(mut self, distance: f64) -> Self {
        self.tolerance = Some(distance).filter(|it| *it > 0.0);
        self
    }

    /// Sets the tolerance that suits all of these `bounds` of the source, so that parts which are
    /// taken one by one get the same vertices along a border that they share.
    #[must_use]
    pub fn with_tolerance_for(self, bounds: Rect) -> Self {
        let shown = bounds_of(lattice(bounds).filter_map(|point| self.point(point)));
        self.with_tolerance(shown.map_or(0.0, refine::usual_tolerance))
    }

    /// The system from which it leads.
    pub fn source(&self) -> &System {
        &self.source
    }

    /// The map.
    pub fn projection(&self) -> &Projection {
        &self.projection
    }

    /// How many metres off the result may be; see [`Transform::uncertainty`].
    pub fn uncertainty(&self) -> Option<f64> {
        self.transform.uncertainty()
    }

    /// Where a point lies on the map, if it does.
    pub fn point(&self, point: Coord) -> Option<Coord> {
        let place = self.edge().unwrapped(self.transform.point(point)?);
        let is_shown = self.edge().nearest(place).1 >= -THICKNESS;
        is_shown.then(|| self.image(place))?
    }

    /// Whether the map shows all of a rectangle of the source that is on the Earth, as far as some
    /// hundreds of points tell.
    pub fn holds(&self, bounds: Rect) -> bool {
        let mut places = lattice(bounds).filter_map(|point| self.place(point));
        places.all(|place| self.projection.holds(place))
    }

    /// The parts of a line that are on the map. What runs along its very edge is left out.
    pub fn line(&self, line: &LineString) -> MultiLineString {
        self.lines([line])
    }

    /// The parts of several lines, in their order.
    pub fn lines<'a>(&self, lines: impl IntoIterator<Item = &'a LineString>) -> MultiLineString {
        let mut network = Network::new(self);
        for line in lines {
            let mut pieces = self.cut(line).pieces;
            if let [first, .., last] = &mut pieces[..]
                && line.is_closed()
                && first.entry.is_none()
                && last.exit.is_none()
            {
                last.nodes.extend(first.nodes.drain(..).skip(1));
                pieces.swap_remove(0);
            }
            pieces.into_iter().for_each(|it| network.add(it.nodes));
        }
        network.follow();
        network.into_lines().filter(|it| it.0.len() > 1).collect()
    }

    /// The borders of some regions, as far as they are on the map, and the stretches of its edge
    /// that those regions reach. The region that was on the left stays there.
    ///
    /// Borders that did not cross still do not, beyond the [`rounding`](Self::rounding). Those that
    /// lay on each other still do, and so do the two sides of a seam 360° apart.
    ///
    /// # Errors
    /// If a border leaves the map of its own system, so that it cannot be followed.
    pub fn borders(&self, borders: &[Border]) -> Result<Vec<Border>, Error> {
        self.borders_beside(borders, &[])
    }

    /// As [`borders`](Self::borders), kept apart from some `others` too. Parts of a whole go on
    /// sharing their vertices if each has the sides of the rest that are near it as its others,
    /// and all have [one tolerance](Self::with_tolerance_for).
    ///
    /// # Errors
    /// As for [`borders`](Self::borders).
    pub fn borders_beside(
        &self,
        borders: &[Border],
        others: &[LineString],
    ) -> Result<Vec<Border>, Error> {
        self.closed(borders, others, true)
    }

    /// Keeping borders apart takes long where they crossed from the start.
    fn closed(
        &self,
        borders: &[Border],
        others: &[LineString],
        keeps_apart: bool,
    ) -> Result<Vec<Border>, Error> {
        let borders = match self.is_from_sphere {
            true => seam::matched(borders),
            false => borders.into(),
        };
        let mut network = Network::new(self);
        let (mut regions, mut crossings) = (Vec::new(), Vec::new());
        let is_source_mirrored = self.is_source_mirrored(&borders);
        for border in borders.iter() {
            let cut = self.cut(&border.line);
            if let Some(Coord { x, y }) = cut.lost {
                let (from, to) = (&self.source, self.projection.system());
                let places = if from.is_geographic() { 4 } else { 0 };
                return Err(Error::Invalid(format!(
                    "the data reaches ({x:.places$}, {y:.places$}) in {from}, which is off the Earth or has no place in {to}"
                )));
            }
            for mut piece in cut.pieces {
                if is_source_mirrored {
                    piece.reverse();
                }
                crossings.extend(close::crossings(&piece, border.regions));
                regions.push(border.regions);
                network.add(piece.nodes);
            }
        }
        for (region, nodes) in self.close(crossings, &borders)? {
            regions.push([Some(region), None]);
            network.add(nodes);
        }
        // These come last and have no regions, so they are not in the result.
        for piece in others.iter().flat_map(|line| self.cut(line).pieces) {
            network.add(piece.nodes);
        }
        network.follow();
        if keeps_apart {
            network.keep_apart();
        }
        let is_mirrored = self.is_map_mirrored();
        let border = |(mut line, regions): (LineString, _)| {
            if is_mirrored {
                line.0.reverse();
            }
            (line.0.len() > 1).then_some(Border { line, regions })
        };
        Ok(network
            .into_lines()
            .zip(regions)
            .filter_map(border)
            .collect())
    }

    /// The parts of some polygons that are on the map. They must not overlap.
    ///
    /// Where a ring went all the way round the Earth, it keeps the slit at its seam.
    ///
    /// # Errors
    /// As for [`borders`](Self::borders).
    pub fn polygons(&self, polygons: &MultiPolygon) -> Result<MultiPolygon, Error> {
        Ok(rings::polygons(self.borders(&rings::borders(polygons))?))
    }

    /// The rings of what the map shows of a polygon, for drawing. It need not be valid, and they may
    /// cross within the tolerance.
    ///
    /// # Errors
    /// As for [`borders`](Self::borders).
    pub fn rings(&self, polygon: Polygon) -> Result<Vec<LineString>, Error> {
        let borders = self.closed(&rings::borders(&polygon.into()), &[], false)?;
        Ok(rings::linked(borders))
    }

    /// How far apart rounding may put two vertices of some results that ought to be one.
    pub fn rounding(&self, borders: &[Border]) -> f64 {
        let points = borders.iter().flat_map(|it| it.line.coords().copied());
        self.rounding_of(points)
    }

    pub(crate) fn outline(&self) -> Result<LineString, Error> {
        let mut network = Network::new(self);
        let [start, end] = [0.0, 4.0].map(|quarters| self.edge().stop_at(quarters));
        network.add(self.along_edge(start, end, [None; 2])?);
        network.follow();
        let mut ring = network
            .into_lines()
            .next()
            .unwrap_or(LineString(Vec::new()));
        ring.0.pop();
        ring.close();
        if self.is_map_mirrored() {
            ring.0.reverse();
        }
        Ok(ring)
    }

    fn rounding_of(&self, points: impl Iterator<Item = Coord>) -> f64 {
        /// Projections are good to some hundreds of ulps of the Earth's size.
        const NOISE: f64 = 2048.0 * f64::EPSILON;
        let earth = self.projection.system().metres_per_unit();
        let earth = earth.map_or(90.0, |unit| RADIUS / unit);
        let size = points.fold(earth, |size, it| size.max(it.x.abs()).max(it.y.abs()));
        size * if self.is_linear { NOISE / 128.0 } else { NOISE }
    }

    fn edge(&self) -> &Edge {
        &self.projection.edge
    }

    /// The longitude and latitude of a point of the source. A pixel may reach past a pole.
    fn place(&self, mut point: Coord) -> Option<Coord> {
        if self.is_from_sphere {
            point.y = point.y.clamp(-90.0, 90.0);
        }
        let is_finite = |it: &Coord| it.x.is_finite() && it.y.is_finite();
        self.transform.point(point).filter(is_finite)
    }

    fn image(&self, place: Coord) -> Option<Coord> {
        let place = self.edge().held(place);
        // A whole row of a grid may lie on a pole, and must come out as one point to the last bit.
        let pole = self.poles[usize::from(place.y > 0.0)].filter(|_| place.y.abs() == 90.0);
        pole.or_else(|| self.projection.image(place))
    }

    /// Whether left and right in the source are right and left on the ground.
    fn is_source_mirrored(&self, borders: &[Border]) -> bool {
        let mut points = borders.iter().flat_map(|it| it.line.coords());
        let judged = |&point: &Coord| {
            let at = self.place(point).filter(|it| it.y.abs() < 89.999)?;
            is_mirrored(
                |it| Some(near(self.place(it)?, at.x)),
                point,
                self.step * 1e-6,
            )
        };
        !self.is_from_sphere && points.find_map(judged) == Some(true)
    }

    fn is_map_mirrored(&self) -> bool {
        let centre = self.edge().centre();
        let at = (centre.x, centre.y.clamp(-89.0, 89.0)).into();
        is_mirrored(|place| self.projection.image(place), at, 1e-3) == Some(true)
    }
}

/// Whether a map turns the plane over, judged by two small steps from a point.
fn is_mirrored(map: impl Fn(Coord) -> Option<Coord>, at: Coord, step: f64) -> Option<bool> {
    let [along, up] = [(step, 0.0), (0.0, step)].map(|by| Some(map(at + by.into())? - map(at)?));
    Some(cross(along?, up?) < 0.0)
}

fn cross(a: Coord, b: Coord) -> f64 {
    a.x * b.y - a.y * b.x
}

fn dot(a: Coord, b: Coord) -> f64 {
    a.x * b.x + a.y * b.y
}

fn length(way: Coord) -> f64 {
    dot(way, way).sqrt()
}

fn midpoint(a: Coord, b: Coord) -> Coord {
    (a.x.midpoint(b.x), a.y.midpoint(b.y)).into()
}

/// The points between `from` and `to` that divide the way into steps of at most `step`. They are
/// the same whichever way it is gone.
fn steps(from: Coord, to: Coord, step: f64) -> impl Iterator<Item = Coord> {
    /// Enough for several times round the Earth.
    const MOST: f64 = 2048.0;
    let is_backward = (to.x, to.y) < (from.x, from.y);
    let [a, b] = if is_backward { [to, from] } else { [from, to] };
    let count = (length(b - a) / step).ceil().min(MOST) as usize;
    (1..count).map(move |index| {
        let index = if is_backward { count - index } else { index };
        a + (b - a) * (index as f64 / count as f64)
    })
}
