//! Joins the fragments of one level at the seams between strips, by the identity of their edges.

use std::ops::Range;

use super::kernel::{Fragment, Strip};
use crate::hash::Map;

/// Fragments that follow each other. Their vertices are kept in runs of type `R`.
#[derive(Debug)]
pub(super) struct Chain<R> {
    entry: u64,
    continues: bool,
    exit: Option<u64>,
    /// Each run, after the number of vertices up to its end.
    runs: Vec<(usize, R)>,
    /// The least edge along a row, and the number of vertices up to and including it.
    top: (u64, usize),
    /// The position of each junction, and the name of its sample.
    junctions: Vec<(usize, u64)>,
}

/// One simple line of a complete chain.
#[derive(Debug, Default)]
pub(super) struct Route {
    /// Positions in the chain. Those of a ring may go past its end.
    ranges: Vec<Range<usize>>,
    /// The indices of the line's junctions.
    pub touches: Vec<usize>,
    /// Whether it is a whole ring, whose first edge tells which way it runs.
    pub is_ring: bool,
}

/// A vertex at which a chain may be cut, with the positions at which a route arrives and leaves.
/// Those differ once a loop has been taken out between them.
#[derive(Debug, Clone, Copy)]
struct Stop {
    sample: Option<u64>,
    arrival: usize,
    departure: usize,
}

/// Scratch space for cutting chains into routes.
#[derive(Debug, Default)]
pub(super) struct Router {
    stops: Vec<Stop>,
    places: Map<u64, usize>,
    route: Route,
}

impl<R> Chain<R> {
    pub fn new(strip: &Strip, fragment: &Fragment, run: R) -> Self {
        let name = |site: u32| strip.base + u64::from(site);
        let Range { start, end } = fragment.junctions;
        let junctions = strip.junctions[start as usize..end as usize]
            .iter()
            .filter_map(|&(index, site)| {
                let position = index.checked_sub(fragment.sites.start)?;
                Some((position as usize, name(site)))
            });
        Self {
            entry: name(fragment.entry),
            continues: fragment.continues,
            exit: fragment.exit.map(name),
            runs: vec![(fragment.sites.len(), run)],
            top: (
                if fragment.top.0 == u32::MAX {
                    u64::MAX
                } else {
                    name(fragment.top.0)
                },
                (fragment.top.1 - fragment.sites.start) as usize,
            ),
            junctions: junctions.collect(),
        }
    }

    /// A bound on the vertices of all its routes: a ring repeats one, and so does each cut.
    pub fn most_vertices(&self) -> usize {
        self.len() + 1 + self.junctions.len()
    }

    fn len(&self) -> usize {
        self.runs.last().map_or(0, |run| run.0)
    }

    fn is_ring(&self) -> bool {
        self.continues && self.exit == Some(self.entry)
    }

    pub fn is_complete(&self) -> bool {
        self.is_ring() || (!self.continues && self.exit.is_none())
    }

    /// The name of the first edge of a complete chain, which orders it among the others.
    pub fn key(&self) -> u64 {
        if self.is_ring() {
            self.top.0
        } else {
            self.entry
        }
    }

    pub fn runs(&self) -> impl Iterator<Item = &R> {
        self.runs.iter().map(|run| &run.1)
    }

    pub fn runs_mut(&mut self) -> impl Iterator<Item = &mut R> {
        self.runs.iter_mut().map(|run| &mut run.1)
    }

    fn append(&mut self, next: Self) {
        let len = self.len();
        self.exit = next.exit;
        self.top = self.top.min((next.top.0, len + next.top.1));
        self.runs
            .extend(next.runs.into_iter().map(|(end, run)| (len + end, run)));
        self.junctions.extend(
            next.junctions
                .into_iter()
                .map(|(position, sample)| (len + position, sample)),
        );
    }

    /// Visits the vertices of a route, as ranges within runs.
    pub fn pieces(&self, route: &Route, mut visit: impl FnMut(&R, Range<usize>)) {
        let len = self.len();
        for range in &route.ranges {
            let (mut position, mut left) = (range.start % len, range.len());
            let mut index = self.runs.partition_point(|run| run.0 <= position);
            while left > 0 {
                let start = index.checked_sub(1).map_or(0, |before| self.runs[before].0);
                let (end, run) = &self.runs[index];
                let count = left.min(end - position);
                if count > 0 {
                    visit(run, position - start..position - start + count);
                }
                left -= count;
                (position, index) = if index + 1 < self.runs.len() {
                    (*end, index + 1)
                } else {
                    (0, 0)
                };
            }
        }
    }
}

/// Makes the longest chains that these allow.
pub(super) fn join<R>(chains: Vec<Chain<R>>) -> Vec<Chain<R>> {
    let mut entries = Map::with_capacity_and_hasher(chains.len(), Default::default());
    entries.extend(
        chains
            .iter()
            .enumerate()
            .filter(|(_, chain)| chain.continues)
            .map(|(index, chain)| (chain.entry, index)),
    );
    let next: Vec<Option<usize>> = chains
        .iter()
        .map(|chain| entries.get(&chain.exit?).copied())
        .collect();
    let mut follows = vec![false; chains.len()];
    next.iter()
        .flatten()
        .for_each(|&index| follows[index] = true);

    let mut waiting: Vec<Option<Chain<R>>> = chains.into_iter().map(Some).collect();
    let mut joined = Vec::new();
    for mut index in (0..next.len())
        .filter(|&index| !follows[index])
        .chain(0..next.len())
    {
        let Some(mut chain) = waiting[index].take() else {
            continue;
        };
        while let Some((after, more)) =
            next[index].and_then(|after| Some((after, waiting[after].take()?)))
        {
            chain.append(more);
            index = after;
        }
        joined.push(chain);
    }
    joined
}

impl Router {
    /// Cuts a complete chain wherever it touches itself, and visits the lines that have length.
    pub fn routes<R>(&mut self, chain: &Chain<R>, mut visit: impl FnMut(&Route)) {
        let len = chain.len();
        if len < 2 {
            return;
        }
        let first = if chain.is_ring() {
            (chain.top.1 + len - 1) % len
        } else {
            0
        };
        let last = if chain.is_ring() {
            first + len
        } else {
            len - 1
        };
        let laps = [0, len].map(|lap| {
            chain
                .junctions
                .iter()
                .map(move |&(position, sample)| (lap + position, sample))
        });
        let junctions = laps
            .into_iter()
            .flatten()
            .filter(|(position, _)| (first..=last).contains(position));

        let stop = |position, sample| Stop {
            sample,
            arrival: position,
            departure: position,
        };
        let mut whole = true;
        self.stops.push(stop(first, None));
        for (position, sample) in junctions {
            if position == first {
                self.stops.clear();
            }
            self.stops.push(stop(position, Some(sample)));
            let place = *self.places.entry(sample).or_insert(self.stops.len() - 1);
            if place + 1 < self.stops.len() {
                self.emit(
                    place,
                    4,
                    whole && place == 0 && position == last && chain.is_ring(),
                    &mut visit,
                );
                self.stops.pop();
                self.forget(place + 1);
                self.stops[place].departure = position;
                whole = false;
            }
        }
        if self.stops.last().is_some_and(|stop| stop.departure < last) {
            self.stops.push(stop(last, None));
        }
        self.emit(
            0,
            if chain.is_ring() { 4 } else { 2 },
            whole && chain.is_ring(),
            &mut visit,
        );
        self.forget(0);
    }

    /// Visits the route through the stops from number `place` on, if it has `least` vertices.
    fn emit(&mut self, place: usize, least: usize, is_ring: bool, visit: &mut impl FnMut(&Route)) {
        let Route {
            ranges, touches, ..
        } = &mut self.route;
        let stops = &self.stops[place..];
        ranges.clear();
        touches.clear();
        ranges.push(stops[0].departure..stops[0].departure + 1);
        touches.extend(stops[0].sample.map(|_| 0));
        let mut count = 1;
        for pair in stops.windows(2) {
            let range = pair[0].departure + 1..pair[1].arrival + 1;
            count += range.len();
            touches.extend(pair[1].sample.map(|_| count - 1));
            match ranges.last_mut() {
                Some(last) if last.end == range.start => last.end = range.end,
                _ => ranges.push(range),
            }
        }
        self.route.is_ring = is_ring;
        if count >= least {
            visit(&self.route);
        }
    }

    fn forget(&mut self, from: usize) {
        for sample in self.stops.drain(from..).filter_map(|stop| stop.sample) {
            self.places.remove(&sample);
        }
    }
}
