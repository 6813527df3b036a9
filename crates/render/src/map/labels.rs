//! Finds the places along lines where a label reads best.
//!
//! Every line is tried at short steps. A place costs more the more the line bends there, the more
//! other ink the label would cover, and the steeper it would stand. The cheapest places are then
//! taken in turn, as long as they keep their distance from those taken before.

use kurbo::{Point, Rect, Vec2};

use super::cover::Cover;
use super::track::{Track, held_in};
use crate::obstacles::{Footprint, Obstacles};
use crate::parallel;
use crate::text::Caption;
use crate::theme::Theme;

/// The size of text within the frame, as a share of the ordinary size.
pub(super) const LABEL_SCALE: f64 = 0.85;

/// How much it matters that lines are labelled.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) enum Priority {
    /// Their labels come first, and may cover other lines for want of room.
    #[default]
    Major,
    /// They are labelled where that covers nothing.
    Minor,
    /// They are so many that only those that stand well apart are labelled.
    Crowd,
}

/// Lines that bear the same label.
pub(super) struct Family<'a> {
    /// The paint that may hide them, and their own place among its groups.
    pub beneath: Option<(&'a Cover, usize)>,
    pub tracks: &'a [Track],
    /// `None` for lines that labels should merely avoid.
    pub label: Option<&'a Caption>,
    pub priority: Priority,
    /// The way to read along the lines: with them (1), against them (-1), or upright (0).
    pub sense: f64,
}

/// The part of a line within the frame, measured.
struct Run {
    family: usize,
    points: Vec<Point>,
    /// The distance to each point.
    distances: Vec<f64>,
    /// A distance that sets this run apart from all others, when added to its own.
    offset: f64,
    closed: bool,
}

impl Run {
    fn length(&self) -> f64 {
        self.distances.last().copied().unwrap_or(0.0)
    }

    /// The point at `distance`, and the index of the vertex after it.
    fn at(&self, distance: f64) -> (Point, usize) {
        let after = self.distances.partition_point(|&d| d <= distance);
        let after = after.clamp(1, self.points.len() - 1);
        let [from, to] = [self.distances[after - 1], self.distances[after]];
        let share = (distance - from) / (to - from).max(1e-12);
        let point = self.points[after - 1].lerp(self.points[after], share);
        (point, after)
    }
}

/// A coarse picture of the lines. Each cell has the least and the greatest distance, offset
/// included, at which a run passes through it: so a label can tell its own stretch from others.
struct Occupancy {
    origin: Point,
    per_millimetre: f64,
    columns: usize,
    cells: Vec<[f32; 2]>,
}

impl Occupancy {
    fn new(runs: &[Run], frame: Rect, em: f64) -> Self {
        let cell = (em / 6.0).max((frame.area() / 2e6).sqrt());
        let [columns, rows] = [frame.width(), frame.height()].map(|v| (v / cell) as usize + 1);
        let mut occupancy = Self {
            origin: frame.origin(),
            per_millimetre: 1.0 / cell,
            columns,
            cells: vec![[f32::MAX, f32::MIN]; columns * rows],
        };
        for run in runs {
            for (ends, distances) in run.points.windows(2).zip(run.distances.windows(2)) {
                let length = distances[1] - distances[0];
                let steps = (1.5 * length * occupancy.per_millimetre) as usize + 1;
                for step in 0..steps {
                    let share = step as f64 / steps as f64;
                    let distance = (run.offset + distances[0] + share * length) as f32;
                    let index = occupancy.index(ends[0].lerp(ends[1], share));
                    if let Some(cell) = occupancy.cells.get_mut(index) {
                        *cell = [cell[0].min(distance), cell[1].max(distance)];
                    }
                }
            }
        }
        occupancy
    }

    fn index(&self, point: Point) -> usize {
        let Vec2 { x, y } = (point - self.origin) * self.per_millimetre;
        y as usize * self.columns + (x as usize).min(self.columns - 1)
    }

    /// The share of a place that is covered by ink from outside the stretch `own`; or `None` as
    /// soon as any is found, if the place has to be `clear`.
    fn crowding(&self, place: &Footprint, own: [f64; 2], clear: bool) -> Option<f64> {
        let own = own.map(|distance| distance as f32);
        let cells = place.half * self.per_millimetre;
        let [rows, columns] = [(cells.y as i32 + 1).min(12), (cells.x / 2.0) as i32 + 1];
        let up = place.along.turn_90() * (place.half.y / f64::from(rows));
        let along = place.along * (place.half.x / f64::from(columns));
        let mut covered = 0;
        for column in -columns..=columns {
            let middle = place.centre + along * f64::from(column);
            for row in -rows..=rows {
                let cell = self.cells.get(self.index(middle + up * f64::from(row)));
                covered += i32::from(cell.is_some_and(|c| c[0] < own[0] || c[1] > own[1]));
            }
            if clear && covered > 0 {
                return None;
            }
        }
        Some(f64::from(covered) / f64::from((2 * rows + 1) * (2 * columns + 1)))
    }
}

/// A place that a label could take.
struct Candidate {
    run: usize,
    distance: f64,
    place: Footprint,
    /// Whether it covers no other line.
    clear: bool,
    /// Whether the line keeps close to the label's axis.
    straight: bool,
    cost: f64,
}

/// The room that a label needs: the gap that is cut for it.
pub(super) fn gap(label: &Caption, theme: &Theme) -> Footprint {
    let mut place = label.footprint();
    place.half += Vec2::new(0.2, 0.12) * theme.text(LABEL_SCALE).size();
    // A pen's strokes, of letters and lines alike, are wider than what is measured.
    place.grown(1.3 * theme.device.nib().unwrap_or(0.0))
}

/// Adds the ink of lines that are `radius` to either side, as far as it is in `frame`, to `taken`.
pub(super) fn keep_off(tracks: &[Track], radius: f64, frame: Rect, taken: &mut Obstacles) {
    for track in tracks {
        if track.bounds.size().max_side() < 4.0 && frame.overlaps(track.bounds) {
            taken.insert(track.bounds.inset(radius));
            continue;
        }
        for stretch in track.within(frame) {
            let points = Vec::from_iter(track.stretch(stretch).map(|p| held_in(frame, p)));
            for &[from, to] in points.array_windows().filter(|[from, to]| from != to) {
                let side = Footprint {
                    centre: from.midpoint(to),
                    along: (to - from).normalize(),
                    half: Vec2::new(from.distance(to) / 2.0, 0.0),
                };
                taken.insert(side.grown(radius));
            }
        }
    }
}

/// Places labels within `frame` and clear of `taken`, and adds their gaps to that.
pub(super) fn place(
    families: &[Family<'_>],
    frame: Rect,
    theme: &Theme,
    taken: &mut Obstacles,
) -> Vec<Caption> {
    let em = theme.text(LABEL_SCALE).size();
    if families.iter().all(|family| family.label.is_none()) {
        return Vec::new();
    }
    let runs = runs(families, frame, em);
    let occupancy = Occupancy::new(&runs, frame, em);
    let found = parallel::map(runs.iter().enumerate(), |(index, run)| {
        try_run(index, run, &families[run.family], &occupancy, frame, theme)
    });
    let mut candidates = Vec::from_iter(found.into_iter().flatten());
    candidates.sort_by(|a, b| a.cost.total_cmp(&b.cost));

    let mut choice = Choice {
        runs: &runs,
        em,
        repeat: (0.5 * frame.area().sqrt()).clamp(14.0 * em, 45.0 * em),
        on_run: vec![Vec::new(); runs.len()],
        of_family: vec![Vec::new(); families.len()],
        reserved: Obstacles::default(),
        taken,
    };
    let is_major = |c: &Candidate| families[runs[c.run].family].priority == Priority::Major;
    for candidate in candidates.iter().filter(|c| is_major(c) && c.straight) {
        choice.consider(candidate, if candidate.clear { 0.5 } else { 2.0 });
    }
    // A level that has no label yet takes the best that it can get.
    for candidate in candidates.iter().filter(|c| is_major(c)) {
        if choice.of_family[runs[candidate.run].family].is_empty() {
            choice.consider(candidate, 0.15);
        }
    }
    for candidate in candidates.iter().filter(|c| c.clear && c.straight) {
        choice.consider(candidate, 0.5);
    }

    let mut placed = Vec::new();
    for (family, places) in families.iter().zip(&choice.of_family) {
        for (place, label) in places.iter().zip(family.label.iter().cycle()) {
            let label = (*label).clone().at(Point::ZERO, place.along, [0.5, 0.5]);
            let by = place.centre - label.footprint().centre;
            placed.push(label.moved(by));
        }
    }
    placed
}

fn runs(families: &[Family<'_>], frame: Rect, em: f64) -> Vec<Run> {
    let mut runs = Vec::new();
    let mut offset = 0.0;
    for (family, Family { tracks, .. }) in families.iter().enumerate() {
        for track in *tracks {
            for stretch in track.within(frame) {
                let points: Vec<_> = track.stretch(stretch).map(|p| held_in(frame, p)).collect();
                let mut distances = Vec::with_capacity(points.len());
                let (mut length, mut last) = (0.0, points[0]);
                for &point in &points {
                    length += (point - last).hypot2().sqrt();
                    distances.push(length);
                    last = point;
                }
                runs.push(Run {
                    family,
                    closed: last == points[0],
                    points,
                    distances,
                    offset,
                });
                offset += length + 4.0 * em;
            }
        }
    }
    runs
}

/// The places along one run that are worth considering.
fn try_run(
    index: usize,
    run: &Run,
    family: &Family<'_>,
    occupancy: &Occupancy,
    frame: Rect,
    theme: &Theme,
) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    let Some(label) = family.label else {
        return candidates;
    };
    let (half, em) = (gap(label, theme).half, theme.text(LABEL_SCALE).size());
    let length = run.length();
    // What is left beside the gap must still read as a line, or as a ring.
    if length < half.x.max(0.8 * em) * if run.closed { 5.5 } else { 3.2 } {
        return candidates;
    }
    let inner = frame.inset(-0.25 * em);
    let stub = half.x + 0.4 * em;
    let steps = ((length - 2.0 * stub) / (0.4 * em)).max(0.0) as usize + 1;
    for step in 0..=steps {
        let distance = stub + (length - 2.0 * stub) * step as f64 / steps as f64;
        let Some((mut place, bend)) = chord(run, distance, half) else {
            continue;
        };
        let bounds = place.bounds();
        let is_hidden = |(cover, group): (&Cover, usize)| {
            let mut ends = [-stub, 0.0, stub].into_iter();
            ends.any(|it| cover.hides(group, place.at(it, 0.0)))
        };
        if !inner.contains_rect(bounds) || family.beneath.is_some_and(is_hidden) {
            continue;
        }
        let own = [-1.0, 1.0].map(|side| run.offset + distance + side * (1.4 * half.x + em));
        let mut room = place;
        room.half.y += if family.priority == Priority::Crowd {
            em
        } else {
            0.0
        };
        let Some(crowding) = occupancy.crowding(&room, own, family.priority != Priority::Major)
        else {
            continue;
        };
        let backward = place.along.x < -1e-3 || (place.along.x <= 1e-3 && place.along.y < 0.0);
        if family.sense < 0.0 || (family.sense == 0.0 && backward) {
            place.along = -place.along;
        }
        let to_frame = (frame.size() - bounds.size()).to_vec2() / 2.0;
        let off_centre = bounds.center() - frame.center();
        let to_frame = (to_frame.x - off_centre.x.abs()).min(to_frame.y - off_centre.y.abs());
        let to_end = if run.closed {
            length
        } else {
            distance.min(length - distance)
        };
        let short_of = |distance: f64, wanted: f64| (1.0 - distance / wanted).max(0.0);
        let costs = [
            1.5 * bend,
            3.0 * crowding + if crowding > 0.0 { 0.3 } else { 0.0 },
            0.25 * (1.0 - place.along.x),
            0.5 * short_of(to_frame, 3.0 * em),
            0.2 * short_of(to_end, (0.5 * length).min(12.0 * em)),
            (half.x / length).min(0.3),
        ];
        candidates.push(Candidate {
            run: index,
            distance,
            place,
            clear: crowding == 0.0,
            straight: bend < 0.5,
            cost: costs.iter().sum(),
        });
    }
    candidates
}

/// The place of half size `half` that lies along a run at `distance`, and how far the run strays
/// there as a share of the place's height. `None` if it bends too much to bear a label.
fn chord(run: &Run, distance: f64, half: Vec2) -> Option<(Footprint, f64)> {
    let [(from, first), (to, last)] = [-half.x, half.x].map(|reach| run.at(distance + reach));
    let span = (to - from).hypot2().sqrt();
    if span < 1.5 * half.x {
        return None;
    }
    let along = (to - from) / span;
    let sways = run.points[first..last]
        .iter()
        .map(|&p| along.cross(p - from));
    let [low, high] = sways.fold([0.0_f64; 2], |[l, h], sway| [l.min(sway), h.max(sway)]);
    let place = Footprint {
        centre: from.midpoint(to) + along.turn_90() * (low + high) / 3.0,
        along,
        half,
    };
    let bend = (high - low) / (2.0 * half.y) + (1.0 - span / (2.0 * half.x));
    (bend < 0.9).then_some((place, bend))
}

/// The labels chosen so far.
struct Choice<'a> {
    runs: &'a [Run],
    em: f64,
    /// How far apart labels of one level stand.
    repeat: f64,
    on_run: Vec<Vec<f64>>,
    of_family: Vec<Vec<Footprint>>,
    /// The labels with the space that they keep around them.
    reserved: Obstacles,
    taken: &'a mut Obstacles,
}

impl Choice<'_> {
    /// Takes a place if it lies `space` ems from all labels, and far from those of its level.
    fn consider(&mut self, candidate: &Candidate, space: f64) {
        let run = &self.runs[candidate.run];
        let close_on_run = |&distance: &f64| {
            let apart = (distance - candidate.distance).abs();
            let around = run.length() - apart;
            apart < 1.5 * self.repeat || (run.closed && around < 1.5 * self.repeat)
        };
        // Labels that cost other lines their ink are rationed more strictly.
        let reach = self.repeat * if candidate.clear { 0.3 } else { 0.5 };
        let close = |place: &Footprint| {
            place.centre.distance_squared(candidate.place.centre) < reach * reach
        };
        let place = candidate.place.grown(space * self.em);
        if self.on_run[candidate.run].iter().any(close_on_run)
            || self.of_family[run.family].iter().any(close)
            || !self.reserved.is_free(place)
            || !self.taken.claim(candidate.place)
        {
            return;
        }
        self.reserved
            .insert(candidate.place.grown(space.min(1.0) * self.em / 2.0));
        self.on_run[candidate.run].push(candidate.distance);
        self.of_family[run.family].push(candidate.place);
    }
}
