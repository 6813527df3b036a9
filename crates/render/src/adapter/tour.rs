//! Chooses the order and direction of strokes so that the pen travels little while it is up.
//!
//! The pen always goes to the nearest stroke that is left, entering a line at either end and a
//! ring anywhere. Stretches of that tour are then reversed, and single strokes moved, for as long
//! as it pays.

use kurbo::Point;

use super::lines::{Lines, is_ring};
use super::nearest::{Entry, Nearest};

/// Points of a ring that stand for it in the search for the nearest stroke.
const RING_ENTRIES: usize = 16;
/// Pairs of strokes that one round of improvement tries. A very long tour gets fewer, larger rounds.
const PAIRS_PER_ROUND: usize = 1_500_000;
const ROUNDS: usize = 4;
/// A change must save this many millimetres, so that rounding cannot make two undo each other.
const WORTHWHILE: f64 = 1e-6;

/// One stroke in the tour, and where the pen enters and leaves it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Visit {
    pub stroke: usize,
    enter: Point,
    pub leave: Point,
}

impl Visit {
    fn as_given(lines: &Lines, stroke: usize) -> Self {
        let line = lines.line(stroke);
        Self {
            stroke,
            enter: line[0],
            leave: line[line.len() - 1],
        }
    }

    /// The way into a stroke with these `ends` that is nearest to `from`.
    fn from(lines: &Lines, stroke: usize, [enter, leave]: [Point; 2], from: Point) -> Self {
        let mut visit = Self {
            stroke,
            enter,
            leave,
        };
        if enter == leave && is_ring(lines.line(stroke)) {
            visit.enter_ring(lines, |point| point.distance_squared(from));
        } else if leave.distance_squared(from) < enter.distance_squared(from) {
            visit.turn();
        }
        visit
    }

    fn enter_ring(&mut self, lines: &Lines, cost: impl Fn(Point) -> f64) {
        let mut least = cost(self.enter);
        for &point in lines.line(self.stroke) {
            let cost = cost(point);
            if cost < least {
                (least, self.enter, self.leave) = (cost, point, point);
            }
        }
    }

    fn turn(&mut self) {
        std::mem::swap(&mut self.enter, &mut self.leave);
    }

    /// Puts the stroke's points into `points`, in the order of drawing.
    pub(super) fn points(&self, lines: &Lines, points: &mut Vec<Point>) {
        let line = lines.line(self.stroke);
        points.clear();
        if is_ring(line) {
            let start = line
                .iter()
                .position(|&point| point == self.enter)
                .unwrap_or(0);
            points.extend(line[start..].iter().chain(&line[1..=start]));
        } else if self.enter == line[0] {
            points.extend(line);
        } else {
            points.extend(line.iter().rev());
        }
    }
}

/// A short tour of all `lines` for a pen that stands at `start`; never longer than the given one.
pub(super) fn plan(lines: &Lines, start: Point) -> Vec<Visit> {
    let given = || (0..lines.len()).map(|stroke| Visit::as_given(lines, stroke));
    let mut tour = nearest_first(lines, start);
    if tour.len() != lines.len() || travel(given(), start) < travel(tour.iter().copied(), start) {
        tour = given().collect();
    }
    let reach = (PAIRS_PER_ROUND / tour.len().max(1)).max(4);
    let rounds = (ROUNDS * PAIRS_PER_ROUND / (reach * tour.len()).max(1)).clamp(1, ROUNDS);
    for _ in 0..rounds {
        let reversed = reverse_stretches(&mut tour, start, reach);
        let moved = move_strays(&mut tour, start, reach);
        slide_ring_entries(&mut tour, lines, start);
        if !reversed && !moved {
            break;
        }
    }
    tour
}

fn travel(tour: impl Iterator<Item = Visit>, start: Point) -> f64 {
    tour.fold((0.0, start), |(sum, at), visit| {
        (sum + gap(at, visit.enter), visit.leave)
    })
    .0
}

/// Unlike `hypot`, this is fast and gives the same bits on every platform.
fn gap(a: Point, b: Point) -> f64 {
    a.distance_squared(b).sqrt()
}

fn nearest_first(lines: &Lines, start: Point) -> Vec<Visit> {
    let single = |point: Point| [point.x as f32, point.y as f32];
    let mut entries = Vec::with_capacity(2 * lines.len());
    for (stroke, line) in (0..u32::MAX).zip(lines.iter()) {
        let step = if is_ring(line) {
            line.len().div_ceil(RING_ENTRIES)
        } else {
            line.len() - 1
        };
        let points = line.iter().step_by(step.max(1));
        entries.extend(points.map(|&point| Entry {
            at: single(point),
            stroke,
        }));
    }
    if u32::try_from(entries.len()).is_err() {
        return Vec::new();
    }
    let mut nearest = Nearest::new(entries, lines.len());
    // The next search waits for a stroke's ends, and `lines` would take two trips to memory.
    let ends = Vec::from_iter(lines.iter().map(|line| [line[0], line[line.len() - 1]]));
    let mut tour = Vec::with_capacity(lines.len());
    let mut at = start;
    while let Some(stroke) = nearest.take(single(at)) {
        let visit = Visit::from(lines, stroke, ends[stroke], at);
        at = visit.leave;
        tour.push(visit);
    }
    tour
}

/// Where the pen stands before visit `index`.
fn before(tour: &[Visit], index: usize, start: Point) -> Point {
    index
        .checked_sub(1)
        .map_or(start, |previous| tour[previous].leave)
}

/// The move from `from` to visit `index`; nothing after the last.
fn onward(tour: &[Visit], index: usize, from: Point) -> f64 {
    tour.get(index).map_or(0.0, |next| gap(from, next.enter))
}

/// 2-opt: draws a stretch of up to `reach` strokes backwards where that shortens its two links.
fn reverse_stretches(tour: &mut [Visit], start: Point, reach: usize) -> bool {
    let mut changed = false;
    for first in 0..tour.len() {
        let from = before(tour, first, start);
        let mut link = gap(from, tour[first].enter);
        for last in first..tour.len().min(first + reach) {
            let old = link + onward(tour, last + 1, tour[last].leave);
            let new_link = gap(from, tour[last].leave);
            if new_link < old
                && new_link + onward(tour, last + 1, tour[first].enter) < old - WORTHWHILE
            {
                tour[first..=last].reverse();
                tour[first..=last].iter_mut().for_each(Visit::turn);
                (link, changed) = (new_link, true);
            }
        }
    }
    changed
}

/// Or-opt: draws a stroke that was passed by, and fetched later, when the pen first comes near it.
fn move_strays(tour: &mut [Visit], start: Point, reach: usize) -> bool {
    let mut changed = false;
    for index in 1..tour.len() {
        let (stray, from) = (tour[index], tour[index - 1].leave);
        let detour = gap(from, stray.enter) + onward(tour, index + 1, stray.leave);
        let mut least = detour - onward(tour, index + 1, from) - WORTHWHILE;
        let mut best = None;
        for place in index.saturating_sub(reach)..index {
            let (a, b) = (before(tour, place, start), tour[place].enter);
            let forwards = gap(a, stray.enter) + gap(stray.leave, b);
            let backwards = gap(a, stray.leave) + gap(stray.enter, b);
            let cost = forwards.min(backwards) - gap(a, b);
            if cost < least {
                (least, best) = (cost, Some((place, backwards < forwards)));
            }
        }
        if let Some((place, backwards)) = best {
            tour[place..=index].rotate_right(1);
            if backwards {
                tour[place].turn();
            }
            changed = true;
        }
    }
    changed
}

/// Enters each ring where it lies closest to the way between its neighbours in the tour.
fn slide_ring_entries(tour: &mut [Visit], lines: &Lines, start: Point) {
    for index in 0..tour.len() {
        let mut visit = tour[index];
        if visit.enter == visit.leave && is_ring(lines.line(visit.stroke)) {
            let from = before(tour, index, start);
            visit.enter_ring(lines, |point| {
                gap(from, point) + onward(tour, index + 1, point)
            });
            tour[index] = visit;
        }
    }
}
