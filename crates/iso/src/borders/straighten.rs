//! From staircases to the outlines that they stand for.
//!
//! Each edge between two pixels gives one point, which may slide along the line between their
//! centres but reaches neither. Such points are what marching squares joins, so wherever they
//! slide, outlines cannot cross.

use crate::Point;
use crate::smooth::vector::{cross, dot, length, lerp, normal, step, sub, unit};

/// How far a point may slide from the edge toward a centre, which is 0.5 away.
const MAX_SLIDE: f64 = 0.45;

/// A right angle between sides this long is taken to be meant.
const CORNER_SIDE: f64 = 3.0;

/// How often the outline is blurred. Six passes reach about two pixels either way.
const BLUR_PASSES: usize = 6;

/// The widths of blur, in turn. The wide ones iron out slopes near a diagonal, whose steps fall
/// out of rhythm only now and then.
const STRIDES: [usize; 3] = [1, 2, 4];

/// How high a ripple the pixels alone can cause.
const RIPPLE: f64 = 0.25;

/// What happens at a vertex of a staircase.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// The border turns.
    Turn,
    /// Two borders turn back to back, and are to be parted.
    Pinch,
    /// Borders meet, and stay joined.
    Junction,
    /// It lies on the frame.
    Frame,
}

/// The closed outline for a ring of `vertices`, in a raster that reaches to `far_corner`.
pub(super) fn straightened(vertices: &[(Point, Role)], far_corner: Point) -> Vec<Point> {
    let count = vertices.len();
    let point = |index: usize| vertices[index % count].0;
    let side = |index: usize| length(sub(point(index + 1), point(index)));
    let stays = |&index: &usize| match vertices[index].1 {
        Role::Turn => side(index + count - 1).min(side(index)) >= CORNER_SIDE,
        Role::Pinch => false,
        Role::Junction | Role::Frame => true,
    };
    let anchors: Vec<usize> = (0..count).filter(stays).collect();
    let mut outline = Vec::new();
    if anchors.is_empty() {
        let first = (0..count).fold(0, |best, i| if point(i) < point(best) { i } else { best });
        outline = either_way((first..=first + count).map(point).collect(), true);
    }
    for (k, &from) in anchors.iter().enumerate() {
        let to = anchors.get(k + 1).copied().unwrap_or(anchors[0] + count);
        outline.push(point(from));
        let middle = lerp(point(from), point(from + 1), 0.5);
        if !(0..2).any(|axis| middle[axis] == -0.5 || middle[axis] == far_corner[axis]) {
            outline.extend(either_way((from..=to).map(point).collect(), false));
        }
    }
    outline.push(outline[0]);
    outline
}

/// Fits a staircase in one agreed direction, so that the zones on its two sides get the same bits.
fn either_way(mut stairs: Vec<Point>, cyclic: bool) -> Vec<Point> {
    let reversed = stairs.iter().gt(stairs.iter().rev());
    if reversed {
        stairs.reverse();
    }
    let mut sliders = ramps(&stairs, cyclic);
    let ends = (!cyclic).then(|| [stairs[0], stairs[stairs.len() - 1]]);
    for stride in STRIDES {
        relax(&mut sliders, ends, stride);
    }
    let mut points: Vec<Point> = sliders.iter().map(Slider::point).collect();
    if reversed {
        points.reverse();
    }
    points
}

/// The point that stands for one edge of a pixel.
struct Slider {
    middle: Point,
    axis: Point,
    offset: f64,
}

impl Slider {
    fn point(&self) -> Point {
        step(
            self.middle,
            self.axis,
            self.offset.clamp(-MAX_SLIDE, MAX_SLIDE),
        )
    }
}

/// Sliders set so that each step of one pixel becomes a ramp over the treads on either side.
///
/// A shallow slope has treads longer than any blur reaches, but passes through their middles.
fn ramps(stairs: &[Point], cyclic: bool) -> Vec<Slider> {
    let sides: Vec<Point> = stairs
        .windows(2)
        .map(|pair| sub(pair[1], pair[0]))
        .collect();
    let neighbour = |index: usize, offset: isize| {
        let at = index as isize + offset;
        let at = if cyclic {
            at.rem_euclid(sides.len() as isize)
        } else {
            at
        };
        sides.get(usize::try_from(at).ok()?).copied()
    };
    let mut sliders = Vec::new();
    for (index, &tread) in sides.iter().enumerate() {
        let (run, direction) = (length(tread), unit(tread));
        // For each end: the offset of the riser's middle, and how far along the tread it tells.
        let [start, end] = [-1, 1].map(|way: isize| {
            let riser = neighbour(index, way).filter(|&riser| length(riser) == 1.0)?;
            let next = neighbour(index, 2 * way).filter(|&next| dot(next, tread) > 0.0)?;
            Some((
                0.5 * way as f64 * cross(direction, riser),
                (run / 2.0).min(2.0 * length(next)),
            ))
        });
        let ramp = |end: Option<(f64, f64)>, distance: f64| {
            end.map_or(0.0, |(height, reach)| {
                height * (1.0 - distance / reach).max(0.0)
            })
        };
        sliders.extend(
            (0..run as usize)
                .map(|pixel| pixel as f64 + 0.5)
                .map(|along| Slider {
                    middle: step(stairs[index], direction, along),
                    axis: normal(direction),
                    offset: ramp(start, along) + ramp(end, run - along),
                }),
        );
    }
    sliders
}

/// Moves the sliders onto a copy of their outline that is blurred over `stride` times the least
/// width. Its `ends` stay, if it has any.
fn relax(sliders: &mut [Slider], ends: Option<[Point; 2]>, stride: usize) {
    let count = sliders.len();
    // Little of a small ring would be left.
    let is_open = ends.is_some_and(|[a, b]| a != b);
    let passes = if is_open {
        BLUR_PASSES
    } else {
        BLUR_PASSES.min((count / stride).pow(2) / 100)
    };
    if passes == 0 || count < stride {
        return;
    }
    let points: Vec<Point> = sliders.iter().map(Slider::point).collect();
    let blur = |points: &[Point]| {
        (0..passes).fold(points.to_vec(), |points, _| {
            let blurred = (0..count).map(|index| {
                let [before, after] = neighbours(&points, ends, index, stride);
                lerp(points[index], lerp(before, after, 0.5), 0.5)
            });
            blurred.collect()
        })
    };
    let once = blur(&points);
    // Blurring shrinks bends. Adding back what a second blur takes away undoes that.
    let targets: Vec<Point> = blur(&once)
        .iter()
        .zip(&once)
        .map(|(&twice, &once)| lerp(twice, once, 2.0))
        .collect();
    let across = |index: usize| {
        let [before, after] = neighbours(&targets, ends, index, 1);
        normal(unit(sub(after, before)))
    };
    let gaps: Vec<f64> = (0..count)
        .map(|index| dot(sub(targets[index], points[index]), across(index)))
        .collect();
    for (index, slider) in sliders.iter_mut().enumerate() {
        let trust = if stride == 1 {
            1.0
        } else {
            trust(&gaps, ends.is_none(), index, 3 * stride)
        };
        // Sliding along the outline gains nothing, so the pull fades there.
        let lean = dot(slider.axis, across(index));
        let pull = trust * gaps[index] * 1.05 * lean / (lean * lean + 0.05);
        slider.offset = slider.offset.clamp(-MAX_SLIDE, MAX_SLIDE) + pull;
    }
}

/// The points `stride` before and after one. Beyond an end, they are reflected in it.
fn neighbours(
    points: &[Point],
    ends: Option<[Point; 2]>,
    index: usize,
    stride: usize,
) -> [Point; 2] {
    let count = points.len();
    let before = match (index.checked_sub(stride), ends) {
        (Some(before), _) => points[before],
        (None, None) => points[index + count - stride],
        (None, Some([first, _])) => lerp(points[stride - index - 1], first, 2.0),
    };
    let after = match ((index + stride).checked_sub(count), ends) {
        (None, _) => points[index + stride],
        (Some(past), None) => points[past],
        (Some(past), Some([_, last])) => lerp(points[count - 1 - past], last, 2.0),
    };
    [before, after]
}

/// From 1 to 0 as the largest of the `gaps` within `reach` grows from a ripple to a true bend.
fn trust(gaps: &[f64], cyclic: bool, index: usize, reach: usize) -> f64 {
    let count = gaps.len();
    let window = if cyclic {
        index + count - reach..index + count + reach + 1
    } else {
        index.saturating_sub(reach)..count.min(index + reach + 1)
    };
    let largest = window
        .map(|other| gaps[other % count].abs())
        .fold(0.0, f64::max);
    (2.0 - largest / RIPPLE).clamp(0.0, 1.0)
}
