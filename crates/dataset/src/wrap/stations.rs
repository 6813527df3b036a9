//! Scattered longitudes and latitudes: kept together across a seam, or triangulated on the sphere.

use epure_mesh::{Builder, Mesh};

use super::charts::Plane;
use super::sphere::{Sphere, Vector, height_over, turn, vector};
use super::{TURN, backward_window, east_of, eastward, overlaps, window_on};
use crate::mesh_messages::{self, error_at, explain, warning_at};
use crate::meshing::Plan;
use crate::reading::Reading;
use crate::values::Dial;
use crate::{Axes, Dataset, Error};

/// Stations that leave no wider gap, in degrees of longitude, go all the way round.
const NO_GAP: f64 = 60.0;

/// Stations that are all beyond this latitude lie round the pole unless half a turn is empty.
const POLAR: f64 = 45.0;

/// A pole is not covered unless a station lies beyond this latitude.
const TOWARD_POLE: f64 = 30.0;

/// The longest piece of a breakline, in degrees, that is taken for an arc.
const PIECE: f64 = 1.0;

/// How points lie round the Earth's axis.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Spread {
    /// Side by side, as their longitudes stand.
    Together,
    /// Side by side, once their longitudes are counted east from this one.
    From(f64),
    /// All the way round.
    Round,
}

impl Spread {
    pub fn of(plan: Plan<'_>) -> Self {
        let points = plan.points;
        let is_on_earth = |it: &[f64; 3]| it[0].abs() < 1e4 && it[1].abs() <= 90.0;
        if points.len() < 3 || !points.iter().all(is_on_earth) {
            return Self::Together;
        }
        let [low, high] = crate::meshing::extremes(points, 0);
        if high - low <= 180.0 {
            return Self::Together;
        }
        let mut all = Vec::from_iter(points.iter().map(|it| east_of(low, it[0])));
        all.sort_unstable_by(f64::total_cmp);
        let outer = (low + TURN - all[all.len() - 1], low);
        let gaps = all.windows(2).map(|pair| (pair[1] - pair[0], pair[1]));
        let (gap, west) = gaps.fold(outer, |a, b| if b.0 > a.0 { b } else { a });
        let beside_gap = match west == low && high - low < TURN {
            true => Self::Together,
            false => Self::From(east_of(-180.0, west)),
        };
        match plan.triangles {
            Some(triangles) => beside_gap.unless_torn(points, triangles),
            None if is_no_gap(gap, points) => Self::Round,
            // Each side of -180 to 180 may be full, with only a sea between them.
            None if gap < 180.0 && gap < 2.0 * outer.0 && high - low < TURN => Self::Together,
            None => beside_gap,
        }
    }

    /// The first way to lay out given triangles in which none reaches across the world.
    fn unless_torn(self, points: &[[f64; 3]], triangles: &[[u32; 3]]) -> Self {
        let torn = |spread: Self| {
            let x = |it: u32| points.get(it as usize).map_or(0.0, |it| spread.x(it[0]));
            let is_torn = |[a, b, c]: [f64; 3]| a.max(b).max(c) - a.min(b).min(c) > 180.0;
            triangles.iter().filter(|it| is_torn(it.map(x))).count()
        };
        let is_whole = |it: &u32| (*it as usize) < points.len();
        match (torn(Self::Together), torn(self)) {
            (0, _) => Self::Together,
            // A few triangles from -180 to 180 were drawn on a flat map.
            _ if self == Self::From(-180.0) && torn(Self::Together) == triangles.len() => {
                Self::Together
            }
            (_, 0) => self,
            _ if triangles.as_flattened().iter().all(is_whole) => Self::Round,
            _ => Self::Together,
        }
    }

    fn x(self, longitude: f64) -> f64 {
        match self {
            // The first may be a rounding short of its own image.
            Self::From(west) => east_of(west - super::SAME, longitude),
            _ => longitude,
        }
    }
}

/// Whether the widest `gap` between the longitudes of stations is just one of those among them.
fn is_no_gap(gap: f64, points: &[[f64; 3]]) -> bool {
    let count = points.len() as f64;
    let by_chance = TURN * (count.ln() + 3.0) / count;
    let [south, north] = crate::meshing::extremes(points, 1);
    let is_polar = south >= POLAR || north <= -POLAR;
    let has_poles = south <= -TOWARD_POLE && north >= TOWARD_POLE;
    let widest = match (is_polar, has_poles) {
        (true, _) => 180.0,
        (_, true) => by_chance.max(NO_GAP),
        _ => by_chance.clamp(NO_GAP, 90.0),
    };
    gap < widest.min(180.0)
}

impl Reading<'_> {
    /// The mesh of points, whose x may be longitudes.
    pub fn mesh_of_stations(&mut self, plan: Plan<'_>, axes: Axes) -> Result<Dataset, Error> {
        if !axes.is_geographic() || self.options.has_log_axis() {
            return self.build(plan, axes);
        }
        self.note(backward_window(self.window).as_slice());
        let spread = match Spread::of(plan) {
            Spread::Round if self.options.rescale == Some(true) => Spread::Together,
            Spread::Round => match self.sphere_of(plan, &axes)? {
                Some(sphere) => return self.on_sphere(sphere, axes),
                None => Spread::Together,
            },
            other => other,
        };
        let moved = |&[x, y, z]: &[f64; 3]| [spread.x(x), y, z];
        let moved: Option<Vec<_>> =
            (spread != Spread::Together).then(|| plan.points.iter().map(moved).collect());
        let points = moved.as_deref().unwrap_or(plan.points);
        let range = crate::meshing::extremes(points, 0);
        if let Some(window) = self.window {
            match window_on(window, range) {
                // It shows both ends of the data, which only a sphere can be cut for.
                None if !overlaps(window.ascending().x(), range).is_empty() => {
                    let flat = self.flat_sphere(Plan { points, ..plan }, &axes)?;
                    return self.on_sphere(flat, axes);
                }
                moved => self.window = moved.or(self.window),
            }
        }
        self.build(Plan { points, ..plan }, axes)
    }

    /// The triangles that the points have in the plane of longitude and latitude, put on the sphere.
    fn flat_sphere(&mut self, plan: Plan<'_>, axes: &Axes) -> Result<Sphere, Error> {
        let bounds = crate::meshing::bounds(plan.points);
        let breaklines = self.breaklines(axes, bounds, plan.points)?;
        let mesh = self.uncut(plan, &breaklines, axes, &|it| it)?;
        Ok(of_mesh(&mesh, plan.points, |it| it).0)
    }

    /// `None` if the points span no part of the sphere, as when all lie on the equator.
    fn sphere_of(&mut self, plan: Plan<'_>, axes: &Axes) -> Result<Option<Sphere>, Error> {
        let lines = self.breaklines(axes, [[-180.0, -90.0], [180.0, 90.0]], plan.points)?;
        if let Some(triangles) = plan.triangles {
            if !lines.is_empty() {
                let error = epure_mesh::Error::BreaklinesOnGivenTriangles;
                return Err(explain(&error, self, plan.table));
            }
            return Ok(Some(of_triangles(plan.points, triangles)));
        }
        let lines = Vec::from_iter(lines.iter().map(|line| in_pieces(line)));
        let plane = roomiest_plane(plan.points.iter().chain(lines.iter().flatten()));
        let image = |points: &[[f64; 3]]| Vec::from_iter(points.iter().map(|it| plane.point(it)));
        let flat = Plan {
            points: &image(plan.points),
            ..plan
        };
        let lines = Vec::from_iter(lines.iter().map(|line| image(line)));
        let place = |at| plane.place(at).map(|it| (it * 1e9).round() / 1e9);
        let mesh = self.uncut(flat, &lines, axes, &place)?;
        let (mut sphere, numbers) = of_mesh(&mesh, plan.points, place);
        let vectors = Vec::from_iter(sphere.points.iter().map(vector));
        if let [ring] = &mesh.boundary()[..] {
            let ring = Vec::from_iter(ring.iter().map(|&it| numbers[it as usize]));
            sphere.triangles.extend(lid(&ring, &vectors));
        }
        let [south, north] = crate::meshing::extremes(&sphere.points, 1);
        let is_far = [south > -TOWARD_POLE, north < TOWARD_POLE];
        sphere.triangles.retain(|triangle| {
            let corners = triangle.map(|it| vectors[it as usize]);
            let is_round = |z: f64| height_over(corners, [0.0, 0.0, z]) > 0.0;
            turn(corners) > 0.0 && !(is_far[0] && is_round(-1.0)) && !(is_far[1] && is_round(1.0))
        });
        Ok(Some(sphere).filter(|it| !it.triangles.is_empty()))
    }

    /// The whole mesh in a plane, of whose points `place` gives the longitude and latitude.
    fn uncut(
        &mut self,
        plan: Plan<'_>,
        breaklines: &[Vec<[f64; 3]>],
        axes: &Axes,
        place: &dyn Fn([f64; 2]) -> [f64; 2],
    ) -> Result<Mesh, Error> {
        let rule = self.options.duplicates;
        let make = |points: &[[f64; 3]], lines: &[Vec<[f64; 3]>]| {
            let builder = Builder::new(points).with_duplicates(rule);
            let builder = (plan.triangles.into_iter()).fold(builder, Builder::with_triangles);
            let builder = lines
                .iter()
                .fold(builder, |it, line| it.with_breakline(line));
            builder.build()
        };
        let mesh = match self.stored_period(axes) {
            Some(period) => Dial::build(period, plan.points, breaklines, make),
            None => make(plan.points, breaklines),
        };
        let mesh = mesh.map_err(|error| explain(&error_at(error, place), self, plan.table))?;
        let warnings = mesh.warnings().iter().cloned();
        let warnings = Vec::from_iter(warnings.map(|it| warning_at(it, place)));
        self.note(&mesh_messages::notes(&warnings, rule));
        Ok(mesh)
    }
}

/// The triangles of a mesh on the sphere, and the number there of each of its points. The
/// `stations` keep their order and their very coordinates.
fn of_mesh(
    mesh: &Mesh,
    stations: &[[f64; 3]],
    place: impl Fn([f64; 2]) -> [f64; 2],
) -> (Sphere, Vec<u32>) {
    let mut order = Vec::from_iter(0..mesh.points().len());
    order.sort_by_key(|&it| mesh.source(it).unwrap_or(usize::MAX));
    let mut numbers = vec![0; order.len()];
    for (number, &index) in (0..).zip(&order) {
        numbers[index] = number;
    }
    let point = |&index: &usize| {
        let [x, y, z] = mesh.points()[index];
        let own = mesh
            .source(index)
            .map(|it| [stations[it][0], stations[it][1]]);
        let [x, y] = own.unwrap_or_else(|| place([x, y]));
        [x, y, z]
    };
    let mut points = Vec::from_iter(order.iter().map(point));
    let added = points.split_off(order.partition_point(|&it| mesh.source(it).is_some()));
    let triangles = mesh.triangles().iter();
    let triangles = triangles.map(|it| it.map(|corner| numbers[corner as usize]));
    let mut sphere = Sphere::new(points, triangles.collect());
    sphere.points.extend(added);
    (sphere, numbers)
}

/// Given triangles, which may run either way round, less those with a missing value.
fn of_triangles(points: &[[f64; 3]], triangles: &[[u32; 3]]) -> Sphere {
    let mut sphere = Sphere::new(points.to_vec(), Vec::new());
    for &[a, b, c] in triangles {
        let corners = sphere.corners([a, b, c]);
        let turn = turn(corners.each_ref().map(vector));
        if turn != 0.0 && corners.iter().all(|it| it[2].is_finite()) {
            (sphere.triangles).push(if turn > 0.0 { [a, b, c] } else { [a, c, b] });
        }
    }
    sphere
}

/// A plane in which no point is very far out. Delaunay's triangles there are those of the sphere.
fn roomiest_plane<'a>(points: impl Iterator<Item = &'a [f64; 3]>) -> Plane {
    // No lattice of whole degrees passes through these.
    let centres = [
        [0.0, 90.0],
        [0.0, -90.0],
        [31.4159, 27.1828],
        [-141.42, -17.32],
    ];
    let planes = centres.map(|[x, y]| Plane::at(&[x, y, 0.0]));
    let farthest = points.map(vector).fold([1.0_f64; 4], |least, vector| {
        [0, 1, 2, 3].map(|k| least[k].min(planes[k].nearness(vector)))
    });
    let best = (0..4).max_by(|&a, &b| farthest[a].total_cmp(&farthest[b]));
    planes[best.unwrap_or(0)]
}

/// Delaunay's triangles for the part of the sphere outside the anticlockwise `ring` of a hull.
fn lid(ring: &[u32], vectors: &[Vector]) -> Vec<[u32; 3]> {
    let at = |index: usize| vectors[ring[index] as usize];
    let (mut triangles, mut open) = (Vec::new(), vec![[0, ring.len() - 1]]);
    while let Some([first, last]) = open.pop() {
        let higher = |apex: usize, other: usize| {
            let is_higher = height_over([first, last, apex].map(at), at(other)) > 0.0;
            if is_higher { other } else { apex }
        };
        if let Some(apex) = (first + 1..last).reduce(higher) {
            triangles.push([first, last, apex].map(|it| ring[it]));
            open.extend([[first, apex], [apex, last]]);
        }
    }
    triangles
}

/// A line with further vertices, so that it keeps to its course in any plane.
fn in_pieces(line: &[[f64; 3]]) -> Vec<[f64; 3]> {
    let mut pieces = Vec::from_iter(line.first().copied());
    for pair in line.windows(2) {
        let ([x, y, z], to) = (pair[0], pair[1]);
        let is_whole_turn = (to[0] - x).abs() == TURN && to[1] == y;
        let east = if is_whole_turn {
            to[0] - x
        } else {
            eastward(x, to[0])
        };
        let way = [east, to[1] - y, to[2] - z];
        let count = (way[0].hypot(way[1]).min(2.0 * TURN) / PIECE).ceil();
        let at = |step: u32| [0, 1, 2].map(|k| pair[0][k] + way[k] * f64::from(step) / count);
        pieces.extend((1..count as u32).map(at).chain([to]));
    }
    pieces
}
