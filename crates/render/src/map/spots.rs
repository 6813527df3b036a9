//! Spot heights.

use epure_iso::{Contours, Grid, Line};
use kurbo::Rect;

use super::annotation::Annotation;
use super::labels::LABEL_SCALE;
use super::layer::Content;
use super::scene::{Group, Setting};
use super::steps;
use super::view::bounds_of;
use crate::Error;
use crate::numbers::Decimal;

/// The most summits and pits that are searched for their extreme sample.
const MAX_EXTREMES: usize = 200;

/// Spot heights: dots with their values beside them.
///
/// They are placed in order, and one that would crowd an earlier one is left out.
#[derive(Debug, Clone)]
#[must_use]
pub struct SpotLayer {
    spots: Vec<[f64; 3]>,
    /// The power of ten of the last digit that is shown.
    last_digit: Option<i32>,
    /// Whether the spots were found rather than given, so that a small map may show only some.
    found: bool,
}

impl SpotLayer {
    /// Spot heights at the given x, y and z, to six digits at most.
    pub fn new(spots: impl IntoIterator<Item = [f64; 3]>) -> Self {
        let finite = |spot: &[f64; 3]| spot.iter().all(|value| value.is_finite());
        Self {
            spots: spots.into_iter().filter(finite).collect(),
            last_digit: None,
            found: false,
        }
    }

    /// The summits and pits of a grid; see [`at_extremes`](Self::at_extremes).
    pub fn on_grid(contours: &Contours, grid: &Grid<'_>) -> Self {
        let sample = |column, row| {
            let [x, y] = grid.position(column, row)?;
            Some([x, y, grid.value(column, row)?])
        };
        let row = |row| (0..grid.columns()).filter_map(move |column| sample(column, row));
        Self::at_extremes(contours, (0..grid.rows()).flat_map(row))
    }

    /// The highest sample of each summit and the lowest of each pit, the most prominent first.
    ///
    /// `samples` are the x, y and z that gave the contours.
    pub fn at_extremes(contours: &Contours, samples: impl IntoIterator<Item = [f64; 3]>) -> Self {
        let mut tops = innermost(contours);
        // Samples are many, so each is tried only against the rings in its own vertical strip.
        const STRIPS: usize = 512;
        let [[left, _], [right, _]] = contours.bounds().unwrap_or_default();
        let strip =
            |x: f64| (((x - left) / (right - left) * STRIPS as f64) as usize).min(STRIPS - 1);
        let mut strips = vec![Vec::new(); STRIPS];
        for (index, top) in tops.iter().enumerate() {
            let range = strip(top.bounds.x0)..=strip(top.bounds.x1);
            range.for_each(|strip| strips[strip].push(index));
        }
        for sample in samples {
            strips[strip(sample[0])]
                .iter()
                .for_each(|&index| tops[index].offer(sample));
        }
        let step = steps::interval(contours).map(|step| Decimal::rounded(step, 6));
        Self {
            last_digit: step.map(|step| {
                (step.magnitude() - 1).min(if step.magnitude() < 5 { 0 } else { i32::MAX })
            }),
            found: true,
            ..Self::new(tops.iter().filter_map(|top| top.best))
        }
    }

    fn name(&self, z: f64) -> String {
        let digits = match self.last_digit {
            Some(last) => Decimal::rounded(z, 15).magnitude() - last + 1,
            None if self.found => 4,
            None => 6,
        };
        Decimal::rounded(z, digits.max(1) as usize).short()
    }
}

/// A ring with no ring of its own kind inside, and the most extreme sample found in it.
struct Extremum<'a> {
    ring: Line<'a>,
    bounds: Rect,
    best: Option<[f64; 3]>,
}

impl Extremum<'_> {
    fn offer(&mut self, [x, y, z]: [f64; 3]) {
        if !(self.bounds.y0..=self.bounds.y1).contains(&y) {
            return;
        }
        let record = self.best.map_or(self.ring.level(), |best| best[2]);
        let better = if self.ring.is_depression() {
            z < record
        } else {
            z > record
        };
        let crosses = |side: &&[[f64; 2]]| {
            let [[ax, ay], [bx, by]] = [side[0], side[1]];
            (ay > y) != (by > y) && x < ax + (y - ay) / (by - ay) * (bx - ax)
        };
        if better && self.ring.points().windows(2).filter(crosses).count() % 2 == 1 {
            self.best = Some([x, y, z]);
        }
    }
}

/// The innermost rings, by prominence: the number of rings round each that hold nothing more
/// extreme.
fn innermost(contours: &Contours) -> Vec<Extremum<'_>> {
    // Values that wrap round have no highest and no lowest.
    if contours.period().is_some() {
        return Vec::new();
    }
    let lines: Vec<Line<'_>> = contours.lines().iter().collect();
    let parents = contours.parents();
    let alike = |index: usize| {
        parents[index].filter(|&up| lines[up].is_depression() == lines[index].is_depression())
    };
    let height = |index: usize| {
        lines[index].level()
            * if lines[index].is_depression() {
                -1.0
            } else {
                1.0
            }
    };
    let size = |index: usize| lines[index].points().len();
    let mut rings: Vec<usize> = (0..lines.len()).filter(|&i| lines[i].is_closed()).collect();
    rings.sort_by(|&a, &b| height(b).total_cmp(&height(a)).then(size(b).cmp(&size(a))));

    let mut claimed = vec![false; lines.len()];
    let mut tops = Vec::new();
    for ring in rings {
        let around = std::iter::successors(Some(ring), |&index| alike(index));
        let own = around.take_while(|&index| !std::mem::replace(&mut claimed[index], true));
        let (prominence, girth) = own.fold((0, 0), |(count, _), index| (count + 1, size(index)));
        if prominence > 0 {
            tops.push((std::cmp::Reverse((prominence, girth)), ring));
        }
    }
    tops.sort_unstable();
    let top = |&(_, ring): &(_, usize)| {
        Some(Extremum {
            ring: lines[ring],
            bounds: bounds_of(lines[ring].points().iter().copied())?,
            best: None,
        })
    };
    tops.iter().take(MAX_EXTREMES).filter_map(top).collect()
}

impl Content for SpotLayer {
    fn bounds(&self) -> Option<Rect> {
        bounds_of(self.spots.iter().map(|&[x, y, _]| [x, y]))
    }

    fn wants_margin(&self) -> bool {
        !self.found
    }

    fn groups(&self, setting: &Setting<'_>) -> Result<Vec<Group>, Error> {
        let style = setting.theme.text(LABEL_SCALE).with_bold(true);
        let room = setting.view.frame.area() / (14.0 * style.size()).powi(2);
        let most = if self.found {
            room as usize + 4
        } else {
            usize::MAX
        };
        let spots = self
            .spots
            .iter()
            .map(|&[x, y, z]| (setting.view.point([x, y]), z));
        let mut group = Group::default();
        for (at, z) in spots.filter(|(at, _)| setting.view.shows(*at)).take(most) {
            group.notes.push(Annotation {
                caption: setting.ruler.caption(self.name(z), style)?,
                at,
                dotted: true,
                colored: false,
                leeway: 0,
                tally: None,
            });
        }
        Ok(vec![group])
    }
}
