//! The places within the part of an area that a frame shows.

use kurbo::{Affine, BezPath, PathEl, Point, Rect, Vec2};

use crate::map::track::Track;
use crate::obstacles::Footprint;

/// Places are sought on this many rows across each part.
const ROWS: u32 = 13;

/// So much of a label's length must lie within its area.
const WITHIN: f64 = 0.85;

/// The slants, in degrees, at which a label may fit an area that is too narrow for it to lie level.
const SLANTS: [f64; 11] = [15., -15., 30., -30., 45., -45., 60., -60., 75., -75., 90.];

/// Where some rings cross a height, from left to right.
fn crossings(rings: &[Track], y: f64) -> Vec<f64> {
    let met = (rings.iter()).filter(|it| (it.bounds.y0..=it.bounds.y1).contains(&y));
    let sides = met.flat_map(|ring| ring.points.array_windows());
    let across = sides.filter(|[a, b]| (a.y > y) != (b.y > y));
    let mut all = Vec::from_iter(across.map(|[a, b]| a.lerp(*b, (y - a.y) / (b.y - a.y)).x));
    all.sort_by(f64::total_cmp);
    all
}

/// Whether a point lies within an odd number of some rings.
pub(in crate::map) fn encloses(rings: &[Track], point: Point) -> bool {
    crossings(rings, point.y).partition_point(|&x| x < point.x) % 2 == 1
}

/// The places for a label whose gap has this `half` size, from that with the most room round it.
pub(super) fn places(rings: &[Track], half: Vec2, frame: Rect) -> Vec<Footprint> {
    let rings = Vec::from_iter(rings.iter().filter_map(|it| clipped(it, frame)));
    let is_long = |it: &Track| it.bounds.size().to_vec2().length() >= 2.0 * WITHIN * half.x;
    if !rings.iter().any(is_long) {
        return Vec::new();
    }
    let at_slant = |degrees: f64| {
        let turn = Affine::rotate(degrees.to_radians());
        let back = turn.inverse();
        let turned =
            |ring: &Track| Track::through(ring.points.iter().map(|&it| back * it).collect());
        let along = Vec2::from_angle(degrees.to_radians());
        let found = level_places(&Vec::from_iter(rings.iter().map(turned)), half);
        let place = move |at: Point| Footprint {
            centre: turn * at,
            along,
            half,
        };
        (found.into_iter()).map(move |(room, at)| (room, place(at)))
    };
    let mut scored = Vec::from_iter(at_slant(0.0));
    if scored.is_empty() {
        scored.extend(SLANTS.into_iter().flat_map(at_slant));
    }
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    // A label does not leave the heart of its area merely to stand on a plainer ground.
    let least = scored
        .first()
        .map_or(0.0, |best| best.0 - 0.4 * best.0.abs());
    let roomy = scored.into_iter().take_while(|it| it.0 >= least);
    roomy.map(|(_, place)| place).collect()
}

fn clipped(ring: &Track, frame: Rect) -> Option<Track> {
    let mut path = BezPath::new();
    ring.add_ring(&mut path, frame);
    let mut points = Vec::from_iter(path.elements().iter().filter_map(PathEl::end_point));
    points.push(*points.first()?);
    Some(Track::through(points))
}

/// Centres for a level label, each after a measure of its room.
fn level_places(rings: &[Track], half: Vec2) -> Vec<(f64, Point)> {
    /// Only the largest parts are searched.
    const PARTS: usize = 4;
    let mut parts = Vec::from_iter(rings.iter().map(|it| it.bounds));
    parts.sort_by(|a, b| b.area().total_cmp(&a.area()));
    let mut found = Vec::new();
    for part in parts.iter().take(PARTS) {
        for row in 0..ROWS {
            let y = part.y0 + (f64::from(row) + 0.5) * part.height() / f64::from(ROWS);
            let all = crossings(rings, y);
            let spans = all.as_chunks().0.iter();
            let spans = spans.map(|&[from, to]| (from + WITHIN * half.x, to - WITHIN * half.x));
            let mut spans = Vec::from_iter(spans.filter(|(from, to)| from <= to));
            spans.sort_by(|a, b| (b.1 - b.0).total_cmp(&(a.1 - a.0)));
            for &(from, to) in spans.iter().take(2) {
                let at = |share: f64| Point::new(from + share * (to - from), y);
                // Among places with as much room, the one nearest the middle is best.
                let off_centre = |at: Point| at.distance(part.center()) / part.size().max_side();
                let scored = |at| (room(rings, at, half) * (1.0 - 0.3 * off_centre(at)), at);
                found.extend([0.5, 0.3, 0.7, 0.1, 0.9].map(at).map(scored));
            }
        }
    }
    found
}

/// How many times the label, as an ellipse, could grow about `at` before it met a ring.
fn room(rings: &[Track], at: Point, half: Vec2) -> f64 {
    // A flatter one would sit in any sliver that lies level.
    let half = Vec2::new(half.x, half.y.max(0.5 * half.x));
    let scaled = |point: Point| Vec2::new((point.x - at.x) / half.x, (point.y - at.y) / half.y);
    let sides = rings.iter().flat_map(|ring| ring.points.array_windows());
    let distance = |&[a, b]: &[Point; 2]| {
        let (from, way) = (scaled(a), scaled(b) - scaled(a));
        let share = (-from.dot(way) / way.hypot2().max(1e-300)).clamp(0.0, 1.0);
        (from + way * share).hypot2()
    };
    sides.map(distance).fold(f64::MAX, f64::min).sqrt()
}
