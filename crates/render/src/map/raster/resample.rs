//! Chooses the pixels for a raster on the page, and gives each the mean of the cells that it covers.

use epure_iso::Grid;
use epure_pen::Image;
use kurbo::{Point, Rect, Vec2};

use super::locate::Locator;
use super::plane::Plane;
use crate::{Error, parallel};

/// The finest pixel, in steps of the device: one of a PNG, and 317 to the inch in print.
const FINEST: f64 = 4.0;

/// The coarsest pixel in millimetres. Viewers enlarge pixels each in its own way, but these are too
/// small for that to show.
const COARSEST: f64 = 0.32;

/// The same where the edges of cells cross the pixels.
const COARSEST_ASKEW: f64 = 0.17;

/// A frame that is longer, in millimetres, is seen from farther off and has coarser pixels.
const ARMS_LENGTH: f64 = 300.0;

const MOST_PIXELS: f64 = 32e6;

/// The most cells along a side of a pixel that go into its mean.
const MOST_CELLS: usize = 48;

/// The rows of one thread's task.
const STRIP: usize = 64;

/// White, since viewers blend the colour of transparent pixels into their neighbours.
const CLEAR: [u8; 4] = [255, 255, 255, 0];

pub(super) struct Source<'a> {
    pub grid: &'a Grid<'a>,
    pub locator: Locator<'a>,
    pub plane: Plane<'a>,
    pub painter: &'a (dyn Fn(f64) -> [u8; 4] + Sync),
    /// Whether large cells are blended into each other.
    pub is_smooth: bool,
}

/// The pixels along one side of an image: its ends on the page, ascending, and their number.
#[derive(Clone, Copy)]
struct Side([f64; 2], usize);

impl Side {
    fn pitch(self) -> f64 {
        (self.0[1] - self.0[0]) / self.1 as f64
    }

    /// Pixels that lie on the device's own, if they are as fine.
    fn over([from, to]: [f64; 2], pitch: f64) -> Self {
        let (first, last) = ((from / pitch).floor(), (to / pitch).ceil());
        Self(
            [first * pitch, last * pitch],
            (last - first).max(1.0) as usize,
        )
    }
}

impl Source<'_> {
    /// The image for a device of this resolution and its area on the page, unless none is in view.
    pub fn image(&self, resolution: f64) -> Result<Option<(Image, Rect)>, Error> {
        let frame = self.plane.view.frame;
        let finest = (FINEST * resolution).max((frame.area() / MOST_PIXELS).sqrt());
        let distance = (frame.size().max_side() / ARMS_LENGTH).max(1.0);
        let aligned = [0, 1].map(|axis| self.along_cells(axis, finest, COARSEST * distance));
        let sides = match aligned {
            [Some(x), Some(y)] => [x, y],
            _ => {
                let pitch = (self.least_cell() / 2.0).min(COARSEST_ASKEW * distance);
                let ends = [[frame.x0, frame.x1], [frame.y0, frame.y1]];
                ends.map(|ends| Side::over(ends, pitch.max(finest)))
            }
        };
        let strips = (0..sides[1].1).step_by(STRIP);
        let pixels = parallel::map(strips, |top| self.strip(sides, top)).concat();
        let Some((pixels, width, area)) = cropped(&pixels, sides) else {
            return Ok(None);
        };
        Ok(Some((
            Image::new(pixels, width)?.with_smooth(self.is_smooth),
            area,
        )))
    }

    /// Pixels whose edges are those of the cells in view, if those run evenly along the frame.
    fn along_cells(&self, axis: usize, finest: f64, coarsest: f64) -> Option<Side> {
        let (origin, scales) = self
            .locator
            .along_axes()
            .filter(|_| self.plane.is_plain())?;
        let (view, scale) = (&self.plane.view, scales[axis]);
        let origin = [origin.x, origin.y][axis];
        let [a, b] = view.range(axis).map(|it| (it - origin) * scale + 0.5);
        let mut ends = [(a.min(b) + 1e-6).floor(), (a.max(b) - 1e-6).ceil()];
        if axis == 1 || !self.locator.is_round() {
            let count = [self.grid.columns(), self.grid.rows()][axis];
            ends = ends.map(|it| it.clamp(0.0, count as f64));
        }
        let cells = ends[1] - ends[0];
        let [from, to] = ends.map(|it| view.along(axis, origin + (it - 0.5) / scale));
        let (ends, cell) = ([from.min(to), from.max(to)], (to - from).abs() / cells);
        if cells < 1.0 || (a - b).abs() < 1.0 {
            return None;
        }
        if cell < finest {
            return Some(Side(ends, (cells * cell / finest).ceil() as usize));
        }
        Some(Side(
            ends,
            (cells * (cell / coarsest.max(finest)).ceil()) as usize,
        ))
    }

    /// The size on the page of the smaller cells in view, or 0 if none is found.
    fn least_cell(&self) -> f64 {
        const PROBES: u32 = 24;
        const STEP: f64 = 0.01;
        let frame = self.plane.view.frame;
        let place = |at| self.locator.place(self.plane.point(at)?, &mut [0; 2]);
        let cell = |index: u32| {
            let [x, y] = [index % PROBES, index / PROBES]
                .map(|it| (f64::from(it) + 0.5) / f64::from(PROBES));
            let at = frame.origin() + (x * frame.width(), y * frame.height());
            let here = place(at)?;
            let (right, up) = (
                place(at + (STEP, 0.0))? - here,
                place(at + (0.0, STEP))? - here,
            );
            Some(STEP / right.x.hypot(up.x).max(right.y.hypot(up.y)))
        };
        let mut cells = Vec::from_iter((0..PROBES * PROBES).filter_map(cell));
        cells.sort_by(f64::total_cmp);
        cells.get(cells.len() / 10).copied().unwrap_or(0.0)
    }

    /// The pixels of some rows, from `top` on.
    fn strip(&self, [x, y]: [Side; 2], top: usize) -> Vec<[u8; 4]> {
        // Each row has one more place at either end, to tell the size of its outer pixels.
        let places = |row: f64| {
            let start = Point::new(x.0[0] - 0.5 * x.pitch(), y.0[1] - (row + 0.5) * y.pitch());
            let (points, mut hint) = (self.plane.row(start, x.pitch(), x.1 + 2), [0; 2]);
            Vec::from_iter(
                points
                    .into_iter()
                    .map(|it| self.locator.place(it?, &mut hint)),
            )
        };
        let (mut above, mut own) = (places(top as f64 - 1.0), places(top as f64));
        let mut pixels = Vec::with_capacity(STRIP * x.1);
        for row in top..y.1.min(top + STRIP) {
            let below = places(row as f64 + 1.0);
            pixels.extend((1..=x.1).map(|column| {
                own[column].map_or(CLEAR, |at| {
                    let along = shorter_step(at, own[column - 1], own[column + 1]);
                    let down = shorter_step(at, above[column], below[column]);
                    let reach = |a: f64, b: f64| (a * a + b * b).sqrt();
                    self.mean(at, [reach(along.x, down.x), reach(along.y, down.y)])
                })
            }));
            above = std::mem::replace(&mut own, below);
        }
        pixels
    }

    /// Whether contours would reach a place: it lies between four samples, or within three.
    fn has_surface_at(&self, at: Vec2) -> bool {
        let (column, row) = (at.x as usize, at.y as usize);
        let corners = [[0, 0], [1, 0], [0, 1], [1, 1]].map(|[i, j]| (column + i, row + j));
        let is_within = |&(i, j): &(usize, usize)| i < self.grid.columns() && j < self.grid.rows();
        let mut missing = (corners.into_iter().filter(is_within))
            .filter(|&(i, j)| self.grid.value(i, j).is_none());
        match (missing.next(), missing.next()) {
            (None, _) => true,
            (Some((i, j)), None) => (at.x - i as f64).abs() + (at.y - j as f64).abs() >= 1.0,
            _ => false,
        }
    }

    /// The colour of a pixel that covers so many columns and rows around a place.
    fn mean(&self, at: Vec2, reach: [f64; 2]) -> [u8; 4] {
        // The mean over the width of one cell is a linear blend of two.
        let least = if self.is_smooth { 1.0 } else { 1e-3 };
        let columns = Span::new(at.x, reach[0].max(least), self.grid.columns());
        let rows = Span::new(at.y, reach[1].max(least), self.grid.rows());
        let (mut sum, mut found, mut all) = ([0.0; 3], 0.0, 0.0);
        for (row, height) in rows.cells() {
            for (column, width) in columns.cells() {
                let weight = width * height;
                all += weight;
                if let Some(value) = self.grid.value(column, row) {
                    let [red, green, blue, alpha] = (self.painter)(value);
                    let weight = weight * (f64::from(alpha) / 255.0);
                    sum[0] += weight * f64::from(red);
                    sum[1] += weight * f64::from(green);
                    sum[2] += weight * f64::from(blue);
                    found += weight;
                }
            }
        }
        let mut cover = found / all;
        if cover < 1.0 && self.is_smooth && reach[0].max(reach[1]) < 0.99 {
            cover = f64::from(u8::from(self.has_surface_at(at)));
        }
        let byte = |value: f64| (value + 0.5) as u8;
        match byte(255.0 * cover) {
            0 => CLEAR,
            alpha => [
                byte(sum[0] / found),
                byte(sum[1] / found),
                byte(sum[2] / found),
                alpha,
            ],
        }
    }
}

/// The way to the nearer neighbour. The other may lie beyond a seam.
fn shorter_step(at: Vec2, one: Option<Vec2>, other: Option<Vec2>) -> Vec2 {
    match (one, other) {
        (Some(a), Some(b)) if (b - at).hypot2() < (a - at).hypot2() => b - at,
        (Some(next), _) | (_, Some(next)) => next - at,
        _ => Vec2::ZERO,
    }
}

/// A stretch of columns or rows, counted from the edge of the first.
#[derive(Clone, Copy)]
struct Span {
    from: f64,
    to: f64,
    count: usize,
}

impl Span {
    fn new(middle: f64, length: f64, count: usize) -> Self {
        // A hair less, so that a pixel that is just one cell touches no other.
        let half = 0.499_999 * length;
        let (from, to) = (middle + 0.5 - half, middle + 0.5 + half);
        Self {
            from: from.max(0.0),
            to: to.min(count as f64),
            count,
        }
    }

    /// Its cells, and how much of each it covers.
    fn cells(self) -> impl Iterator<Item = (usize, f64)> {
        let (first, last) = (self.from as usize, (self.to as usize).min(self.count - 1));
        let cells = (first..last + 1).step_by(1 + last.saturating_sub(first) / MOST_CELLS);
        cells.map(move |it| (it, self.to.min(it as f64 + 1.0) - self.from.max(it as f64)))
    }
}

/// The pixels without their transparent margins, with their new width and area.
fn cropped(pixels: &[[u8; 4]], [x, y]: [Side; 2]) -> Option<(Vec<[u8; 4]>, usize, Rect)> {
    let (rows, shows) = (pixels.chunks_exact(x.1), |pixel: &[u8; 4]| pixel[3] > 0);
    let top = rows.clone().position(|row| row.iter().any(shows))?;
    let bottom = 1 + rows.clone().rposition(|row| row.iter().any(shows))?;
    let left = rows
        .clone()
        .filter_map(|row| row.iter().position(shows))
        .min()?;
    let right = 1 + rows
        .clone()
        .filter_map(|row| row.iter().rposition(shows))
        .max()?;
    let kept = Vec::from_iter(rows.take(bottom).skip(top).map(|row| &row[left..right]));
    let [x0, x1] = [left, right].map(|it| x.0[0] + it as f64 * x.pitch());
    let [y0, y1] = [bottom, top].map(|it| y.0[1] - it as f64 * y.pitch());
    Some((kept.concat(), right - left, Rect::new(x0, y0, x1, y1)))
}
