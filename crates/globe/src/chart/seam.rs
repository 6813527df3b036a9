//! Gives both sides of a seam the same vertices, so that they stay on each other on any map.

use std::borrow::Cow;

use geo_types::{Coord, LineString};

use super::Border;
use crate::projection::fit::bounds_of;

/// How far from a whole turn the two sides may be by rounding, in degrees.
const SLACK: f64 = 1e-9;

pub(super) fn matched(borders: &[Border]) -> Cow<'_, [Border]> {
    let points = || borders.iter().flat_map(|it| it.line.coords().copied());
    let bounds = bounds_of(points());
    let Some(bounds) = bounds.filter(|it| (it.width() - 360.0).abs() < SLACK) else {
        return borders.into();
    };
    let is_on_seam = |point: Coord| point.x == bounds.min().x || point.x == bounds.max().x;
    let mut latitudes = Vec::from_iter(points().filter(|&it| is_on_seam(it)).map(|it| it.y));
    latitudes.sort_by(f64::total_cmp);
    latitudes.dedup();

    let with_all = |border: &Border| {
        let mut line = Vec::from_iter(border.line.0.first().copied());
        for &[from, to] in border.line.0.array_windows() {
            if from.x == to.x && from.y != to.y && is_on_seam(from) {
                let first = latitudes.partition_point(|&it| it <= from.y.min(to.y));
                let end = latitudes.partition_point(|&it| it < from.y.max(to.y));
                let start = line.len();
                line.extend(
                    latitudes[first..end]
                        .iter()
                        .map(|&y| Coord { x: from.x, y }),
                );
                if to.y < from.y {
                    line[start..].reverse();
                }
            }
            line.push(to);
        }
        Border::new(LineString(line), border.regions)
    };
    borders.iter().map(with_all).collect()
}
