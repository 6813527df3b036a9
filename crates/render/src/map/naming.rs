//! Which edges of a colour bar are named, where there is no room for all.

use super::steps;
use crate::numbers::{Decimal, common_step};

/// The values at the edges of a bar's bands.
#[derive(Debug, PartialEq)]
pub(super) struct Edges {
    pub values: Vec<f64>,
    /// The value that is always named if it is among them: zero, or the centre of the colours.
    pub pivot: f64,
    /// Whether the last is the first again, one turn on.
    pub is_closed: bool,
    /// Whether their names are the user's, so that none can be told from its neighbours.
    pub are_named: bool,
}

/// The edges to name, in order. Each name needs one of `rooms` along the bar, and even steps are
/// best named no closer than `at_ease`; both are counted in bands.
pub(super) fn choose(edges: &Edges, rooms: &[f64], at_ease: f64) -> Vec<usize> {
    let values = &edges.values[..];
    let steps = |room: f64| room.ceil().max(1.0).min(values.len() as f64) as usize;
    let least = steps(rooms.iter().copied().fold(0.0, f64::max));
    let step = common_step(values).filter(|_| !edges.are_named);
    let is_pivot = |&value: &f64| (value - edges.pivot).abs() <= 1e-9 * step.unwrap_or(0.0);
    let pivot = values.iter().position(is_pivot);
    let has_room = |&[a, b]: &[usize; 2]| (b - a) as f64 >= rooms[a].midpoint(rooms[b]);
    let regular = match step {
        Some(step) => {
            let fits = |named: &Vec<usize>| named.array_windows().all(has_room);
            let evenly = |least: usize| evenly(edges, step, pivot, least);
            let tight = || {
                (least.saturating_sub(2).max(1)..=least)
                    .map(evenly)
                    .find(fits)
            };
            let easy = Some(evenly(steps(at_ease))).filter(|named| named.len() > 3);
            (easy.or_else(tight)).filter(|named| named.len() > 2 || named.len() == values.len())
        }
        None if least > 1 && !edges.are_named && steps::is_geometric(values) => {
            Some(decades(values, least)).filter(|named| named.len() > 2)
        }
        None => None,
    };
    let regular = regular.filter(|named| pivot.is_none_or(|pivot| named.contains(&pivot)));
    let mut named = regular.unwrap_or_else(|| most(values, rooms, pivot));
    // A little land beside much sea needs a name too.
    if let (Some(pivot), last) = (pivot, values.len().saturating_sub(1)) {
        if named.first() == Some(&pivot) && pivot > 0 && has_room(&[0, pivot]) {
            named.insert(0, 0);
        }
        if named.last() == Some(&pivot) && pivot < last && has_room(&[pivot, last]) {
            named.push(last);
        }
    }
    named
}

/// Every so many of even steps: a round number of them, and no fewer than `least`.
fn evenly(edges: &Edges, step: f64, pivot: Option<usize>, least: usize) -> Vec<usize> {
    let count = edges.values.len();
    let suits = |&every: &usize| match edges.is_closed {
        true => steps::parts_a_turn(count - 1, every),
        false => steps::is_round(step, every),
    };
    let every = (least..count).find(suits).unwrap_or(least);
    let marks = steps::one_in(every, &edges.values, Some(step));
    let is_named = |&index: &usize| pivot.map_or(marks[index], |it| it % every == index % every);
    (0..count).filter(is_named).collect()
}

/// The powers of ten, or every so many of them, that lie at least `least` edges apart.
fn decades(values: &[f64], least: usize) -> Vec<usize> {
    let decimals = values.iter().map(|&value| Decimal::rounded(value, 12));
    let powers = Vec::from_iter(decimals.enumerate().filter(|(_, it)| it.digits() == 1));
    let one_in = |every: usize| {
        let powers = powers
            .iter()
            .filter(|it| it.1.magnitude() % every as i32 == 0);
        Vec::from_iter(powers.map(|&(index, _)| index))
    };
    let has_room = |named: &Vec<usize>| named.windows(2).all(|it| it[1] - it[0] >= least);
    (1..powers.len())
        .map(one_in)
        .find(has_room)
        .unwrap_or_default()
}

/// The pivot and as many more as fit; of such choices, the one with the ends and round values.
fn most(values: &[f64], rooms: &[f64], pivot: Option<usize>) -> Vec<usize> {
    let count = values.len();
    let worth = |index: usize| {
        let decimal = Decimal::rounded(values[index], 6);
        let roundness = match decimal.digits().abs() {
            1 => 3.0,
            2 | 5 => 2.0,
            _ => 1.0 / decimal.significant() as f64,
        };
        let is_end = index == 0 || index + 1 == count;
        let merit = roundness + if is_end { 4.0 } else { 0.0 };
        // All merits together weigh less than one more name, and all names less than the pivot.
        let base = if Some(index) == pivot { 2 * count } else { 1 };
        base as f64 + merit / (8 * count) as f64
    };
    // For each edge, the worth of the best choice that ends with it, and the edge before it there.
    let mut best: Vec<(f64, Option<usize>)> = Vec::with_capacity(count);
    // For each edge, the last of the best choice that goes no farther.
    let mut leaders: Vec<usize> = Vec::with_capacity(count);
    let widest = rooms.iter().copied().fold(0.0, f64::max);
    for index in 0..count {
        let fits = |&other: &usize| (index - other) as f64 >= rooms[index].midpoint(rooms[other]);
        let clear = rooms[index].midpoint(widest).ceil().max(1.0) as usize;
        let far = index.checked_sub(clear).map(|last| leaders[last]);
        let near = index.saturating_sub(clear.min(64))..index;
        let before = (far.into_iter().chain(near.filter(fits)))
            .max_by(|&a, &b| best[a].0.total_cmp(&best[b].0));
        best.push((worth(index) + before.map_or(0.0, |it| best[it].0), before));
        let leader = leaders.last().filter(|&&it| best[it].0 >= best[index].0);
        leaders.push(leader.copied().unwrap_or(index));
    }
    let chain = std::iter::successors(leaders.last().copied(), |&index| best[index].1);
    let mut named = Vec::from_iter(chain);
    named.reverse();
    named
}
