//! The colours of a contour layer. They follow from its levels, not from its data.

use epure_pen::Color;

use super::ladder::Ladder;
use super::scene::tone;
use super::shade::Shade;
use super::steps::is_geometric;
use crate::sketch::Tone;
use crate::theme::Theme;
use crate::{Colormap, Filling};

/// From low to high on a plotter, whose pens nearest to a colour map's shades come in no order.
const PENS: [Color; 4] = [
    Color::rgb(0, 60, 200),
    Color::rgb(0, 140, 0),
    Color::rgb(224, 168, 0),
    Color::rgb(204, 0, 0),
];

/// How colours are spread over the values.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Spread {
    /// The values that take the first colour and the last.
    pub range: Option<[f64; 2]>,
    /// The value that takes the middle colour.
    pub center: Option<f64>,
}

/// Without a range, colours go by the rank of a level, so that uneven levels differ just as much.
///
/// A band is numbered by how many levels lie below it. Level `i` has rank `i + 1`, so the middle
/// of band `i` has rank `i + 0.5`.
pub(super) struct Palette<'a> {
    colormap: Colormap,
    ladder: Ladder<'a>,
    /// The full turn of angles.
    turn: Option<f64>,
    /// The same, if the band below the first level is the one above the last.
    period: Option<f64>,
    range: Option<[f64; 2]>,
    center: Option<f64>,
    /// What the user listed for each band, or for each level if there are no bands.
    listed: Option<Vec<Filling>>,
    filled: bool,
}

impl<'a> Palette<'a> {
    pub fn new(
        colormap: Colormap,
        contours: &'a epure_iso::Contours,
        turn: Option<f64>,
        spread: Spread,
        filled: bool,
    ) -> Self {
        let levels = contours.levels();
        let ends = levels.first().zip(levels.last());
        // Listed levels have the same colours whether or not the data passes the end of the turn.
        let is_closed = |turn: &f64| {
            let lists_both_ends = colormap
                .list()
                .is_some_and(|it| it.len() == levels.len() + 1);
            let fits = ends.is_some_and(|(low, high)| high - low < *turn);
            fits && contours.interval().is_none() && !lists_both_ends
        };
        let period = contours.period().or(turn.filter(is_closed));
        let span = spread.range.or(ends.map(|(&low, &high)| [low, high]));
        let spans_zero = span.is_some_and(|[low, high]| low < 0.0 && high > 0.0);
        let is_on_zero = colormap.has_coast() || (colormap.is_centered() && spans_zero);
        let center = spread.center.or(is_on_zero.then_some(0.0));
        let all_positive = (spread.range.iter().flatten().chain(&center)).all(|&z| z > 0.0);
        let is_log = contours.interval().is_none() && all_positive && is_geometric(levels);
        let is_spread = spread.range.is_some() || spread.center.is_some();
        let any = || listed(&colormap, levels.len(), period.is_some(), filled);
        let listed = match contours.interval() {
            // How many levels there are is then up to the data, and must not overrule the spread.
            Some(_) if is_spread && !colormap.has_patterns() => None,
            Some(_) if filled && period.is_none() => for_shown(&colormap, contours).or_else(any),
            _ => any(),
        };
        Self {
            listed,
            ladder: Ladder::new(levels, contours.interval(), period, is_log),
            range: spread.range,
            colormap,
            turn,
            period,
            center,
            filled,
        }
    }

    /// Whether the colours are a list that is used as it was given.
    pub fn is_exact(&self) -> bool {
        self.listed.is_some()
    }

    /// The ranks at which the first band begins and the last one ends.
    fn ends(&self) -> [f64; 2] {
        let first = if self.period.is_some() { 1.0 } else { 0.0 };
        [first, self.ladder.len() as f64 + 1.0]
    }

    fn is_cyclic(&self) -> bool {
        self.turn.is_some() && self.colormap.is_cyclic() && self.range.is_none()
    }

    /// How far along the colour map a rank lies.
    fn share(&self, rank: f64) -> f64 {
        let rank = match self.period {
            Some(_) if rank < 1.0 => rank + self.ladder.len() as f64,
            _ => rank,
        };
        let share = match (self.center, self.turn) {
            (center, Some(turn)) if self.is_cyclic() => {
                let start = center.map_or(0.0, |center| center - turn / 2.0);
                ((self.ladder.value(rank) - start) / turn).rem_euclid(1.0)
            }
            (Some(coast), _) if self.colormap.has_coast() => self.share_beside(coast, rank),
            (center, _) => match (self.range, center) {
                (Some([low, high]), None) => self.ladder.share(rank, [low, high]),
                (Some([low, high]), Some(center)) => match self.ladder.value(rank) < center {
                    true => 0.5 * self.ladder.share(rank, [low, center]),
                    false => 0.5 + 0.5 * self.ladder.share(rank, [center, high]),
                },
                (None, None) => along(rank, self.ends()),
                (None, Some(center)) => {
                    let ([low, high], middle) = (self.ends(), self.ladder.rank(center));
                    let reach = (middle - low).max(high - middle);
                    along(rank, [middle - reach, middle + reach])
                }
            },
        };
        if share.is_nan() { 0.5 } else { share }
    }

    /// The share on a map of two halves, each of which is spread over its own side of the coast.
    fn share_beside(&self, coast: f64, rank: f64) -> f64 {
        let [first, last] = self.ends();
        let shore = match self.ladder.rank(coast) {
            ..1.0 => first,
            rank if rank > last - 1.0 => last,
            rank => rank.round(),
        };
        let is_below = rank < shore;
        let range = self.range.map(|[low, high]| match is_below {
            true => [low, high.min(coast)],
            false => [low.max(coast), high],
        });
        let share = match range.filter(|[low, high]| low < high) {
            Some(range) => self.ladder.share(rank, range),
            None if is_below => along(rank, [first, shore]),
            None => along(rank, [shore, last]),
        };
        // Neither half may touch the middle, which belongs to the other on a reversed map.
        let half = 0.5 * share.clamp(1e-9, 1.0 - 1e-9);
        if is_below { half } else { 0.5 + half }
    }

    fn entry(&self, band: usize) -> Option<Filling> {
        let listed = self.listed.as_ref().filter(|_| self.filled)?;
        listed.get(self.place(band)).copied()
    }

    /// Where a band stands in a list. Round a circle, the band below the first level is the last.
    fn place(&self, band: usize) -> usize {
        match self.period {
            Some(_) => band
                .checked_sub(1)
                .unwrap_or(self.ladder.len().saturating_sub(1)),
            None => band,
        }
    }

    /// The colour that a band is painted, unless it is left open.
    pub fn of_band(&self, band: usize) -> Option<Color> {
        match self.entry(band) {
            Some(entry) => entry.color(),
            None => Some(self.colormap.color(self.share(band as f64 + 0.5))),
        }
    }

    /// The colour of a line, where lines and not bands are coloured.
    pub fn of_line(&self, level: usize, theme: &Theme) -> Color {
        match self.listed.as_ref().and_then(|it| it.get(level)?.color()) {
            Some(color) => color,
            None => theme.legible(self.colormap.color(self.share(level as f64 + 1.0))),
        }
    }

    pub fn shade(&self, band: usize, theme: &Theme) -> Shade {
        if let Some(listed) = self.listed.as_ref().filter(|_| self.filled) {
            return Shade::listed(theme, listed, self.place(band));
        }
        let share = self.share(band as f64 + 0.5);
        let color = self.colormap.color(share);
        if theme.is_opaque() {
            return Tone::Solid(color).into();
        }
        let in_turn = if band.is_multiple_of(2) { 45.0 } else { 135.0 };
        let off_middle = (2.0 * share - 1.0).abs();
        let quarter = PENS[(share * 3.999) as usize];
        let (pen, density, degrees) = match self.center {
            // The hatching turns with the values, so that it too meets itself.
            _ if self.is_cyclic() => (quarter, 0.3, 180.0 * share),
            Some(_) if self.colormap.has_coast() => match self.colormap.is_sea(share) {
                true => (PENS[0], 0.55 * off_middle - 0.1, 0.0),
                false => (PENS[1 + (off_middle * 2.999) as usize], off_middle, in_turn),
            },
            Some(_) if share > 0.5 => (PENS[3], off_middle, 45.0),
            Some(_) => (PENS[0], off_middle, 135.0),
            None => (quarter, share, in_turn),
        };
        let has_inks = !theme.device.inks().is_empty();
        tone(theme, if has_inks { pen } else { color }, density, degrees).into()
    }
}

/// How far a rank lies between two others. The outermost bands stop a little short of the ends.
fn along(rank: f64, [low, high]: [f64; 2]) -> f64 {
    let length = (high - low - 0.5).max(1.0);
    (0.5 + (rank - low.midpoint(high)) / length).clamp(0.0, 1.0)
}

/// How many entries an exact list has for so many levels.
pub(super) fn entries_for(levels: usize, is_periodic: bool, filled: bool) -> usize {
    levels + usize::from(filled && !is_periodic)
}

/// An entry for each band or line, if the colour map is a list that gives them.
fn listed(
    colormap: &Colormap,
    levels: usize,
    is_periodic: bool,
    filled: bool,
) -> Option<Vec<Filling>> {
    let wanted = entries_for(levels, is_periodic, filled);
    let list = colormap.list().filter(|_| levels > 0)?;
    let has_patterns = colormap.has_patterns();
    match list[..] {
        _ if has_patterns && !filled => None,
        _ if list.len() == wanted => Some(list),
        [only] if has_patterns => Some(vec![only; wanted]),
        // A list for the bands between the levels. Two colours are a ramp, however.
        [first, second, .., before, last] | [first, second @ before, last]
            if list.len() + 2 == wanted && wanted > levels && !has_patterns =>
        {
            let [below, above] = [beyond(first, second), beyond(last, before)];
            Some([&[below], &list[..], &[above]].concat())
        }
        _ if list.len() + 2 == wanted && wanted > levels && has_patterns => {
            Some([&[Filling::None], &list[..], &[Filling::None]].concat())
        }
        _ => None,
    }
}

/// An entry for each band, if a list has one for each of those that the bar shows. Data that ends
/// on a level leaves the band beyond it empty.
fn for_shown(colormap: &Colormap, contours: &epure_iso::Contours) -> Option<Vec<Filling>> {
    let count = contours.levels().len();
    let is_near = |list: &Vec<_>| (count.saturating_sub(1).max(2)..=count).contains(&list.len());
    let list = colormap.list().filter(is_near)?;
    let shown = Some(super::bands::shown(contours)).filter(|shown| shown.len() == list.len())?;
    let mut all = vec![Filling::None; count + 1];
    all[shown].copy_from_slice(&list);
    Some(all)
}

/// A colour that carries on from the `end` of a list, away from its `neighbour`.
fn beyond(end: Filling, neighbour: Filling) -> Filling {
    let [end, neighbour] = [end, neighbour].map(|it| it.color().unwrap_or_default());
    Filling::Color(match end.lightness() > neighbour.lightness() {
        true => end.mix(Color::WHITE, 0.6),
        false => end.mix(Color::BLACK, 0.4),
    })
}
