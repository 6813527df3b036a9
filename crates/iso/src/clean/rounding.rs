//! Coordinates with a fixed number of decimals.

use super::hot_pixels::{HotPixels, centre};
use crate::paths::{Path, Paths, span};
use crate::rect::Rect;
use crate::rim::Rim;
use crate::smooth::vector::times;
use crate::{Contours, Error, Lines, Point, Polygon, Polygons, parallel, weld};

/// An `f64` holds every decimal of this many digits.
const DIGITS: usize = 15;

/// A thread takes this many paths at a time.
const BATCH: usize = 256;

/// Rounds coordinates to some decimals, so that nothing comes to cross.
///
/// Each vertex goes to the nearest such point, and a side that passes within half a step of one is
/// led through it. What this leaves without area is dropped. Splines become their straight pieces.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Rounding {
    decimals: usize,
}

impl Rounding {
    /// To this many `decimals`, or to fewer if the largest coordinate would pass 15 digits.
    pub fn new(decimals: usize) -> Self {
        Self {
            decimals: decimals.min(DIGITS),
        }
    }

    /// The lines and the domain, rounded together. Where a band is narrower than a step it
    /// vanishes, and the lines on its two sides coincide.
    pub fn contours(&self, contours: &Contours) -> Contours {
        self.tile(contours, [])
    }

    /// As [`contours`](Self::contours), for a tile that must go on sharing its vertices with these
    /// `neighbours`: all that touch it, as they were before rounding.
    pub fn tile<'a>(
        &self,
        tile: &Contours,
        neighbours: impl IntoIterator<Item = &'a Contours>,
    ) -> Contours {
        let own = [&tile.lines.paths, &tile.rim];
        let others = Vec::from_iter(neighbours.into_iter().map(|it| [&it.lines.paths, &it.rim]));
        let steps = Steps::new(self.decimals, &own, others.as_flattened());
        let [routes, outline] = own.map(|paths| steps.routes(paths));

        let mut visits = vec![0_u8; steps.hot.centres().len()];
        let mut rim = Rim::default();
        for (route, &band) in outline.iter().zip(&tile.rim_bands) {
            route.iter().for_each(|&it| visits[it as usize] = 1);
            for &[from, to] in route.array_windows() {
                rim.push(steps.point(from), steps.point(to), band as usize);
            }
        }
        // A ring that has shrunk to a point or to a step encloses nothing.
        let kept = routes.iter().zip(tile.lines.iter());
        let kept = kept.filter(|(route, _)| route.len() > if is_ring(route) { 3 } else { 1 });
        let (mut lines, mut points) = (Lines::default(), Vec::new());
        for (route, line) in kept.clone() {
            for &pixel in &route[usize::from(line.is_closed())..] {
                visits[pixel as usize] = visits[pixel as usize].saturating_add(1);
            }
            points.clear();
            points.extend(route.iter().map(|&it| steps.point(it)));
            lines.push(line.level(), &points, line.is_depression());
        }
        let pixels = kept.flat_map(|(route, _)| route).enumerate();
        let crowded = pixels.filter(|&(_, &pixel)| visits[pixel as usize] > 1);
        let crowded = crowded.map(|(vertex, _)| vertex).collect();

        let routed = Contours::new(tile.scale.clone(), lines, rim, Vec::new());
        // The unit is so small that welding only adds up what coincides.
        let mut rounded = weld::weld(routed, crowded, [1.0 / (1024.0 * steps.scale); 2]);
        rounded.warnings.extend_from_slice(&tile.warnings);
        rounded
    }

    /// Lines that border nothing. One that shrinks to a point is dropped, and so is a spike, unless
    /// the line turned back on itself before. Lines that crossed still do.
    pub fn lines(&self, lines: &Lines) -> Lines {
        let steps = Steps::new(self.decimals, &[&lines.paths], &[]);
        let (mut rounded, mut kept) = (Lines::default(), Vec::new());
        for (route, line) in steps.routes(&lines.paths).iter().zip(lines.iter()) {
            let turns_back = line.points().array_windows().any(|[a, _, b]| a == b);
            let route = match turns_back {
                true => route,
                false => without_spikes(route, &mut kept),
            };
            if route.len() > 1 || line.points().len() == 1 {
                let points = Vec::from_iter(route.iter().map(|&it| steps.point(it)));
                rounded.push(
                    line.level(),
                    &points,
                    line.is_depression() && is_ring(route),
                );
            }
        }
        rounded.paths.given = true;
        rounded
    }

    /// The valid polygons of each of some `areas` that do not overlap, such as zones. They go on
    /// sharing their borders. One that is narrower than a step throughout is left without any.
    ///
    /// # Errors
    /// If there are too many vertices.
    pub fn areas<'a>(
        &self,
        areas: impl IntoIterator<Item = impl IntoIterator<Item = Polygon<'a>>>,
    ) -> Result<Vec<Polygons>, Error> {
        let (mut rings, mut ends) = (Paths::default(), Vec::new());
        for area in areas {
            let own = area.into_iter().flat_map(|polygon| polygon.rings());
            own.for_each(|ring| rings.push(Path::straight(ring.points())));
            ends.push(rings.len());
        }
        let steps = Steps::new(self.decimals, &[&rings], &[]);
        let routes = steps.routes(&rings);
        let routes = Vec::from_iter(routes.iter());
        let area = |index| {
            let points = |route: &&[u32]| Vec::from_iter(route.iter().map(|&it| steps.point(it)));
            Polygons::left_of(routes[span(&ends, index)].iter().map(points), 0.0)
        };
        let areas = parallel::map((0..ends.len()).collect(), area);
        areas.into_iter().collect()
    }
}

/// The plane counted in steps of the last decimal, with the pixels that hold vertices.
struct Steps {
    /// The steps in a unit.
    scale: f64,
    hot: HotPixels,
}

/// The hot pixels along each of some paths, in batches.
struct Routes(Vec<(Vec<u32>, Vec<usize>)>);

impl Routes {
    fn iter(&self) -> impl Iterator<Item = &[u32]> + Clone {
        self.0
            .iter()
            .flat_map(|(pixels, ends)| (0..ends.len()).map(|index| &pixels[span(ends, index)]))
    }
}

impl Steps {
    /// For the paths that are one's `own`, which must also heed the vertices of `others`.
    fn new(decimals: usize, own: &[&Paths], others: &[&Paths]) -> Self {
        let points = own.iter().flat_map(|paths| &paths.points);
        let bounds = (points.clone()).fold(Rect::EMPTY, |all, &it| all.union(Rect::at(it)));
        let sizes = bounds.low.into_iter().chain(bounds.high).map(f64::abs);
        let largest = sizes.filter(|it| it.is_finite()).fold(0.0, f64::max);
        let mut scale = 10_u64.pow(decimals as u32) as f64;
        while largest * scale >= 10_u64.pow(DIGITS as u32) as f64 {
            scale /= 10.0;
        }
        let scaled = move |&point: &Point| times(point, scale);
        let [low, high] = [bounds.low, bounds.high].map(|corner| centre(scaled(&corner)));
        let (reach, mut near) = (Rect::around(&[low, high], 0.5), Vec::new());
        for paths in others {
            near.extend(
                paths
                    .points
                    .iter()
                    .map(scaled)
                    .filter(|&it| reach.contains(it)),
            );
        }

        let (mut length, mut count) = (0.0, 1.0);
        for path in (own.iter()).flat_map(|paths| (0..paths.len()).map(|it| paths.get(it))) {
            for [from, to] in path.points.array_windows() {
                (length, count) = (length + (to[1] - from[1]).abs(), count + 1.0);
            }
        }
        let vertices = points.map(scaled).chain(near.iter().copied());
        let hot = HotPixels::new(vertices, length / count * scale);
        Self { scale, hot }
    }

    fn routes(&self, paths: &Paths) -> Routes {
        let batches = (0..paths.len()).step_by(BATCH).collect();
        Routes(parallel::map(batches, |first| {
            let (mut pixels, mut ends) = (Vec::new(), Vec::new());
            for index in first..paths.len().min(first + BATCH) {
                let points = paths.get(index).points.iter();
                (self.hot).route(points.map(|&it| times(it, self.scale)), &mut pixels);
                ends.push(pixels.len());
            }
            (pixels, ends)
        }))
    }

    /// Dividing two whole numbers gives the `f64` that is nearest to the decimal.
    fn point(&self, pixel: u32) -> Point {
        let [x, y] = self.hot.centres()[pixel as usize];
        [x / self.scale, y / self.scale]
    }
}

fn is_ring(route: &[u32]) -> bool {
    route.first() == route.last()
}

/// A route without the stretches that it runs there and back, written into `kept`.
fn without_spikes<'a>(route: &[u32], kept: &'a mut Vec<u32>) -> &'a [u32] {
    kept.clear();
    for &pixel in route {
        match kept[..] {
            [.., before, _] if before == pixel => drop(kept.pop()),
            _ => kept.push(pixel),
        }
    }
    let mut rest = &kept[..];
    while rest.len() > 3 && is_ring(rest) && is_ring(&rest[1..rest.len() - 1]) {
        rest = &rest[1..rest.len() - 1];
    }
    rest
}
