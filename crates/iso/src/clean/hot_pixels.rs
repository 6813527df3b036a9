//! Iterated snap rounding, after Hobby, and Halperin and Packer.
//!
//! The plane is cut into unit squares, centred on whole coordinates. One that holds a vertex is
//! *hot*. A segment is led through the centre of each hot pixel that it meets, and so is each
//! piece that this gives. Paths may then coincide, but they do not cross, and no vertex is within
//! half a pixel of a segment that it does not end.

use crate::Point;
use crate::exact::turn;
use crate::paths::span;
use crate::rect::Rect;

/// The centre of a point's pixel. A pixel owns its lower sides, so halves go up.
#[inline]
pub(super) fn centre(point: Point) -> Point {
    let nearest = |it: f64| {
        // Without SSE4.1, `floor` is a call.
        let whole = it as i64 as f64;
        whole + f64::from(it - whole >= 0.5) - f64::from(it - whole < -0.5)
    };
    [nearest(point[0]), nearest(point[1])]
}

/// The centres of the hot pixels, in strips across y, and by x within each.
#[derive(Debug, Default)]
pub(super) struct HotPixels {
    centres: Vec<Point>,
    /// Where each strip ends among the `centres`.
    ends: Vec<usize>,
    bottom: f64,
    /// A power of two, so that dividing by it is exact.
    height: f64,
}

impl HotPixels {
    /// The pixels of some `vertices`, to be searched along segments of about this `length`.
    pub fn new(vertices: impl Iterator<Item = Point> + Clone, length: f64) -> Self {
        let (mut count, mut bottom, mut top) = (0, f64::INFINITY, f64::NEG_INFINITY);
        for [_, y] in vertices.clone().map(centre) {
            (count, bottom, top) = (count + 1, bottom.min(y), top.max(y));
        }
        if count == 0 {
            return Self::default();
        }
        let least = (2.0 * length).max((top - bottom) / count as f64).max(1.0);
        let mut hot = Self {
            centres: vec![[0.0; 2]; count],
            ends: Vec::new(),
            bottom,
            height: (least as u64).next_power_of_two() as f64,
        };
        let mut slots = vec![0; hot.strip(top) + 2];
        for [_, y] in vertices.clone().map(centre) {
            slots[hot.strip(y) + 1] += 1;
        }
        (1..slots.len()).for_each(|strip| slots[strip] += slots[strip - 1]);
        for pixel in vertices.map(centre) {
            let slot = &mut slots[hot.strip(pixel[1])];
            hot.centres[*slot] = pixel;
            *slot += 1;
        }
        slots.pop();
        hot.sort_strips(&slots);
        hot
    }

    /// Sorts the centres of each strip, which has these `ends`, and drops those that repeat.
    fn sort_strips(&mut self, ends: &[usize]) {
        let mut kept = 0;
        for range in (0..ends.len()).map(|strip| span(ends, strip)) {
            let by_x = |a: &Point, b: &Point| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1]));
            self.centres[range.clone()].sort_unstable_by(by_x);
            for index in range {
                if kept == 0 || self.centres[kept - 1] != self.centres[index] {
                    self.centres[kept] = self.centres[index];
                    kept += 1;
                }
            }
            self.ends.push(kept);
        }
        self.centres.truncate(kept);
    }

    /// The centre of each hot pixel. Routes name them by their indices here.
    pub fn centres(&self) -> &[Point] {
        &self.centres
    }

    #[inline]
    fn strip(&self, y: f64) -> usize {
        ((y - self.bottom) / self.height) as i64 as usize
    }

    /// Appends the pixels through which a path is led, all of whose vertices are in hot pixels.
    pub fn route(&self, path: impl Iterator<Item = Point>, route: &mut Vec<u32>) {
        let (start, mut last, mut ahead) = (route.len(), None, Vec::new());
        for to in path {
            let from = last.replace(to).unwrap_or(to);
            if route.len() > start && centre(from) == centre(to) {
                continue;
            }
            let is_clear = self.along([from, to], &mut ahead);
            let first = ahead.pop();
            if route.len() == start {
                route.extend(first);
            }
            if is_clear {
                route.extend(ahead.pop());
            }
            while let Some((next, &here)) = ahead.pop().zip(route.last()) {
                let waiting = ahead.len();
                self.along([here, next].map(|it| self.centres[it as usize]), &mut ahead);
                ahead.pop();
                if ahead.len() == waiting + 1 {
                    route.extend(ahead.pop());
                }
            }
        }
    }

    /// Appends the hot pixels that a segment meets, from its end back to its start. It is true
    /// only if the box of its two ends holds no other.
    fn along(&self, [from, to]: [Point; 2], found: &mut Vec<u32>) -> bool {
        let (ends, start) = ([centre(from), centre(to)], found.len());
        let Rect { low, high } = Rect::at(ends[0]).union(Rect::at(ends[1]));
        let strips = self.strip(low[1])..self.strip(high[1]) + 1;
        let (is_long, mut within) = (strips.len() > 3, 0);
        for strip in strips {
            let [mut left, mut right] = [low[0], high[0]];
            if is_long {
                let floor = self.bottom + strip as f64 * self.height - 0.5;
                let slope = (to[0] - from[0]) / (to[1] - from[1]);
                let [a, b] = [floor, floor + self.height].map(|y| from[0] + (y - from[1]) * slope);
                // Half a pixel, and room for the rounding of the two ends.
                (left, right) = (left.max(a.min(b) - 2.0), right.min(a.max(b) + 2.0));
            }
            let range = span(&self.ends, strip);
            let first = self.centres[range.clone()].partition_point(|it| it[0] < left);
            for index in range.skip(first) {
                let pixel = self.centres[index];
                if pixel[0] > right {
                    break;
                }
                let is_within = low[1] <= pixel[1] && pixel[1] <= high[1];
                within += usize::from(is_within);
                if is_within && (ends.contains(&pixel) || is_astride(from, to, pixel)) {
                    found.push(index as u32);
                }
            }
        }
        // The pixels along a segment form a staircase.
        let steps_to_end = |&index: &u32| {
            let pixel = self.centres[index as usize];
            ((pixel[0] - ends[1][0]).abs() + (pixel[1] - ends[1][1]).abs()) as u64
        };
        match &mut found[start..] {
            [a, b] if self.centres[*a as usize] == ends[0] => std::mem::swap(a, b),
            [_, _] => {}
            all => all.sort_unstable_by_key(steps_to_end),
        }
        within <= 2 && !is_long
    }
}

/// Whether a pixel has corners on both sides of the line through two points.
///
/// A corner on the line counts as if moved left by a hair and down by far less, in keeping with
/// [`centre`].
#[inline]
fn is_astride(from: Point, to: Point, [x, y]: Point) -> bool {
    let (across, up) = (to[0] - from[0], to[1] - from[1]);
    let hair = if up == 0.0 { -across } else { up };
    let to_left = [-0.5_f64.copysign(up), 0.5_f64.copysign(across)];
    let is_left = |sign: f64| {
        let corner = [x + sign * to_left[0], y + sign * to_left[1]];
        turn(from, to, corner).then(hair.total_cmp(&0.0)).is_gt()
    };
    is_left(1.0) && !is_left(-1.0)
}
