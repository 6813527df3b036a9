//! Distinct positions, in an order that keeps neighbours close.

use crate::geometry::{Bounds, Point, checked, normalized, xy};
use crate::{Error, Warning};

/// What becomes of points that share a position. Missing heights among them are ignored.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Duplicates {
    /// One point with the mean height.
    #[default]
    Mean,
    /// One point with the least height.
    Min,
    /// One point with the greatest height.
    Max,
    /// [`Error::Duplicate`], even if the heights agree.
    Error,
}

/// Points with their repeats merged, sorted along a space-filling curve.
#[derive(Debug)]
pub(crate) struct Sites {
    pub points: Vec<Point>,
    /// The first input point at each site.
    pub sources: Vec<u32>,
    /// Each later input point at a site, with that site.
    pub repeats: Vec<[u32; 2]>,
    pub warning: Option<Warning>,
}

impl Sites {
    pub fn new(input: &[Point], policy: Duplicates) -> Result<Self, Error> {
        let order = curve_order(input)?;
        let mut points: Vec<Point> = order
            .iter()
            .map(|&i| normalized(input[i as usize]))
            .collect();
        let mut sources = order;
        let mut repeats = Vec::new();
        let mut warning = None;
        let (mut start, mut count) = (0, 0);
        while let Some(&first) = points.get(start) {
            let end = start
                + points[start..]
                    .iter()
                    .take_while(|&&p| xy(p) == xy(first))
                    .count();
            let mut site = first;
            if end - start > 1 {
                sources[start..end].sort_unstable();
                let pair = [sources[start] as usize, sources[start + 1] as usize];
                site[2] =
                    merge(&points[start..end], policy, &mut warning).ok_or(Error::Duplicate {
                        at: xy(first),
                        points: pair,
                    })?;
                repeats.extend(sources[start + 1..end].iter().map(|&i| [i, count as u32]));
            }
            (points[count], sources[count]) = (site, sources[start]);
            (start, count) = (end, count + 1);
        }
        points.truncate(count);
        sources.truncate(count);
        Ok(Self {
            points,
            sources,
            repeats,
            warning,
        })
    }

    /// Each input point with its site.
    pub fn members(&self) -> impl Iterator<Item = [u32; 2]> {
        let firsts = self
            .sources
            .iter()
            .zip(0..)
            .map(|(&source, site)| [source, site]);
        firsts.chain(self.repeats.iter().copied())
    }
}

/// The indices of the points along a space-filling curve. Only their coordinates decide the order.
pub(crate) fn curve_order(points: &[Point]) -> Result<Vec<u32>, Error> {
    points.iter().try_for_each(|&p| checked(p).map(drop))?;
    let key = Bounds::of(points.iter().map(|&p| normalized(p))).curve_key();
    let mut keyed: Vec<(u64, u32)> = points
        .iter()
        .map(|&p| key(xy(normalized(p))))
        .zip(0..)
        .collect();
    #[cfg(feature = "rayon")]
    if keyed.len() >= crate::patches::LEAST_POINTS {
        rayon::slice::ParallelSliceMut::par_sort_unstable_by_key(&mut keyed[..], |entry| entry.0);
    }
    keyed.sort_unstable_by_key(|entry| entry.0);
    for run in keyed
        .chunk_by_mut(|a, b| a.0 == b.0)
        .filter(|run| run.len() > 1)
    {
        run.sort_unstable_by(|a, b| {
            let [a, b] = [a.1, b.1].map(|i| normalized(points[i as usize]));
            a[0].total_cmp(&b[0])
                .then(a[1].total_cmp(&b[1]))
                .then(a[2].total_cmp(&b[2]))
        });
    }
    Ok(keyed.iter().map(|entry| entry.1).collect())
}

/// The one height for points at the same position, unless the policy refuses them.
fn merge(group: &[Point], policy: Duplicates, warning: &mut Option<Warning>) -> Option<f64> {
    let known = || group.iter().map(|p| p[2]).filter(|z| !z.is_nan());
    let range = [
        known().fold(f64::NAN, f64::min),
        known().fold(f64::NAN, f64::max),
    ];
    match warning {
        Some(Warning::Merged {
            positions,
            at,
            heights,
        }) => {
            *positions += 1;
            if heights[0].is_nan() || range[1] - range[0] > heights[1] - heights[0] {
                (*at, *heights) = (xy(group[0]), range);
            }
        }
        _ => {
            *warning = Some(Warning::Merged {
                positions: 1,
                at: xy(group[0]),
                heights: range,
            })
        }
    }
    match policy {
        Duplicates::Mean => {
            let mean = known().sum::<f64>() / known().count() as f64;
            Some(mean.max(range[0]).min(range[1]))
        }
        Duplicates::Min => Some(range[0]),
        Duplicates::Max => Some(range[1]),
        Duplicates::Error => None,
    }
}
