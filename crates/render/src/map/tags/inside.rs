//! The places within the part of an area that a frame shows.

use kurbo::{Point, Rect, Vec2};

use super::places::level;
use crate::map::track::Track;
use crate::obstacles::Footprint;

/// Places are sought on this many rows across each part.
const ROWS: u32 = 13;

/// Where some rings cross a height, from left to right.
fn crossings(rings: &[Track], y: f64) -> Vec<f64> {
    let met = rings
        .iter()
        .filter(|it| (it.bounds.y0..=it.bounds.y1).contains(&y));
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
/// The label may overhang a narrow area, but not one that is much smaller than itself.
pub(super) fn places(rings: &[Track], half: Vec2, frame: Rect) -> Vec<Footprint> {
    /// Only the largest parts are searched.
    const PARTS: usize = 4;
    let mut parts = Vec::from_iter(rings.iter().map(|it| it.bounds.intersect(frame)));
    parts.sort_by(|a, b| b.area().total_cmp(&a.area()));
    let mut centres = Vec::new();
    for &part in parts.iter().take(PARTS) {
        let (pitch, mut area) = (part.height() / f64::from(ROWS), 0.0);
        let before = centres.len();
        for y in (0..ROWS).map(|row| part.y0 + (f64::from(row) + 0.5) * pitch) {
            let all = crossings(rings, y);
            let spans = all.as_chunks().0.iter();
            let spans = spans.map(|&[from, to]| (from.max(part.x0), to.min(part.x1)));
            let mut spans = Vec::from_iter(spans.filter(|(from, to)| from < to));
            area += pitch * spans.iter().map(|(from, to)| to - from).sum::<f64>();
            spans.sort_by(|a, b| (b.1 - b.0).total_cmp(&(a.1 - a.0)));
            for &(from, to) in spans.iter().take(2) {
                let at = |share: f64| (Point::new(from + share * (to - from), y), part.center());
                centres.extend([0.5, 0.35, 0.65, 0.2, 0.8].map(at));
            }
        }
        if area < 3.0 * half.x * half.y {
            centres.truncate(before);
        }
    }
    let scored = |(at, middle): (Point, Point)| {
        // Among places with as much room, the one nearest the middle is best.
        (
            room(rings, at, half, frame) - 0.02 * at.distance(middle) / half.x,
            at,
        )
    };
    let mut scored = Vec::from_iter(centres.into_iter().map(scored));
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    let least = scored
        .first()
        .map_or(0.0, |best| (0.6 * best.0).min(1.0).min(best.0));
    let roomy = scored.into_iter().take_while(|it| it.0 >= least);
    roomy.map(|(_, at)| level(at, half)).collect()
}

/// How many times the label, as an ellipse, could grow about `at` before it met a ring or the frame.
fn room(rings: &[Track], at: Point, half: Vec2, frame: Rect) -> f64 {
    // A flatter one would sit in any sliver that lies level.
    let half = Vec2::new(half.x, half.y.max(0.5 * half.x));
    let scaled = |point: Point| Vec2::new((point.x - at.x) / half.x, (point.y - at.y) / half.y);
    let [low, high] = [frame.origin(), Point::new(frame.x1, frame.y1)].map(scaled);
    let mut least = (-low.x).min(-low.y).min(high.x).min(high.y).powi(2);
    for ring in rings {
        for &[a, b] in ring.points.array_windows() {
            let (from, way) = (scaled(a), scaled(b) - scaled(a));
            let share = (-from.dot(way) / way.hypot2().max(1e-300)).clamp(0.0, 1.0);
            least = least.min((from + way * share).hypot2());
        }
    }
    least.sqrt()
}
