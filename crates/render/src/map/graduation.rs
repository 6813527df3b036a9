//! Which ticks an axis gets, and where their names stand.

use kurbo::{Point, Rect, Vec2};

use super::view::View;
use super::{Coordinates, Map};
use crate::Error;
use crate::text::{ACROSS, Caption, Ruler, UPWARD};
use crate::theme::Theme;
use crate::ticks::{self, Quantity, Ticks};

/// One way to mark an axis.
pub(super) struct Graduation {
    pub ticks: Ticks,
    /// The lines of each major tick's name, in their places.
    pub names: Vec<Vec<Caption>>,
    /// The least space between two names, in millimetres.
    gap: f64,
}

/// The bottom (0) or the left (1) side of a frame.
pub(super) struct Side<'a> {
    pub map: &'a Map<'a>,
    pub theme: &'a Theme,
    pub ruler: Ruler<'a>,
    pub view: &'a View,
    pub axis: usize,
    /// The length of a major tick.
    pub tick: f64,
    /// Whether both sides have one scale, as those of a map do.
    pub one_scale: bool,
}

impl Side<'_> {
    /// The ends of the side, on the page.
    pub fn ends(&self) -> [f64; 2] {
        let Rect { x0, y0, x1, y1 } = self.view.frame;
        [[x0, x1], [y0, y1]][self.axis]
    }

    fn length(&self) -> f64 {
        self.ends()[1] - self.ends()[0]
    }

    /// Where along the side a coordinate lies.
    pub fn place(&self, value: f64) -> f64 {
        let [from, to] = self.ends();
        self.view.along(self.axis, value).clamp(from, to)
    }

    /// A point `out` from the side, or if `far` from the opposite one.
    pub fn beside(&self, far: bool, along: f64, out: f64) -> Point {
        let frame = self.view.frame;
        match (self.axis, far) {
            (0, false) => Point::new(along, frame.y0 - out),
            (0, true) => Point::new(along, frame.y1 + out),
            (_, false) => Point::new(frame.x0 - out, along),
            (_, true) => Point::new(frame.x1 + out, along),
        }
    }

    /// The least space between minor ticks. Those of a logarithm are expected to crowd.
    pub fn finest(&self) -> f64 {
        match self.map.is_log()[self.axis] {
            true => (0.13 * self.theme.em).max(2.0 * self.theme.device.nib().unwrap_or(0.0)),
            false => 0.55 * self.theme.em,
        }
    }

    /// The ways to mark the side whose names have room, the densest first. There is one at least,
    /// and each has two names or more.
    pub fn graduations(&self) -> Result<Vec<Graduation>, Error> {
        let length = self.length();
        // The steps from 1 to 2 to 5 tell a reader that the axis is logarithmic, so they may crowd.
        let ems = if self.map.is_log()[self.axis] {
            2.0
        } else {
            3.4
        };
        let spacing = (length / 9.5).max((ems * self.theme.em).min(length / 3.0));
        let mut found = Vec::new();
        for ticks in self.choices(spacing) {
            found.push(self.named(ticks)?);
        }
        found.retain(|it| it.names.len() >= 2 && self.shortfall(it) <= 0.0);
        if found.is_empty() {
            found.push(self.pair()?);
        }
        Ok(found)
    }

    /// The roundest two names that have room; or else two that are pushed apart.
    fn pair(&self) -> Result<Graduation, Error> {
        let mut pairs = Vec::new();
        for ticks in ticks::pairs(self.choices(self.length() / 12.0)) {
            pairs.push(self.named(ticks)?);
        }
        let roomy = pairs.iter().position(|it| self.shortfall(it) <= 0.0);
        let mut pair = match pairs.into_iter().nth(roomy.unwrap_or(0)) {
            Some(pair) => pair,
            None => self.named(Ticks::at_ends(self.view.range(self.axis)))?,
        };
        let push = self.onward() * self.shortfall(&pair).max(0.0) / 2.0;
        for (name, by) in pair.names.iter_mut().zip([-push, push]) {
            *name = name.drain(..).map(|line| line.moved(by)).collect();
        }
        Ok(pair)
    }

    /// The direction in which the coordinate grows.
    fn onward(&self) -> Vec2 {
        let sense = if self.view.is_reversed(self.axis) {
            -1.0
        } else {
            1.0
        };
        [ACROSS, UPWARD][self.axis] * sense
    }

    /// Ever sparser ticks, from about `spacing` millimetres apart.
    fn choices(&self, spacing: f64) -> Vec<Ticks> {
        let range = self.view.range(self.axis);
        let per_millimetre = self.view.span(self.axis) / self.length();
        let least = spacing * per_millimetre;
        if self.map.is_log()[self.axis] {
            return ticks::log::choices(range, least, self.finest() * per_millimetre);
        }
        let label = [&self.map.xlabel, &self.map.ylabel][self.axis];
        let (label, plain) = match self.map.coordinates {
            _ if self.map.is_geographic() => (Default::default(), Quantity::Number),
            Coordinates::Metres => (label.plain(), Quantity::Position),
            _ => (label.plain(), Quantity::Number),
        };
        self.map
            .notation(self.axis)
            .choices(plain, label, range, least)
    }

    fn named(&self, ticks: Ticks) -> Result<Graduation, Error> {
        let (em, style) = (self.theme.em, self.theme.text(1.0));
        let lines = |(_, name): &(f64, String)| {
            let lines = name.lines().map(|line| self.ruler.caption(line, style));
            lines.collect::<Result<Vec<_>, _>>()
        };
        let names: Vec<_> = ticks.major.iter().map(lines).collect::<Result<_, _>>()?;
        let widths = names.iter().flatten().map(Caption::width);
        let widest = widths.fold(0.0, f64::max);
        // Long names would take a wide margin, so on a map they run along the side as on a survey
        // sheet. A graph would lose too many of them by that.
        let is_turned =
            self.one_scale && ticks.may_turn && widest > 3.6 * em && self.length() > 3.0 * widest;
        let (direction, anchor, out, gap, next_line) = match self.axis {
            0 => (ACROSS, [0.5, 1.0], 0.35, 1.2, -UPWARD),
            _ if is_turned => (UPWARD, [0.5, 0.0], 0.35, 1.2, -ACROSS),
            _ => (ACROSS, [1.0, 0.5], 0.25, 0.6, -UPWARD),
        };
        let placed = |(lines, &(value, _)): (Vec<Caption>, &(f64, String))| {
            let first = self.beside(false, self.place(value), self.tick + out * em);
            // At the foot of an upright axis, the year goes above its date.
            let is_at_foot = self.axis == 1 && first.y < self.ends()[0] + 1.2 * em;
            let pitch = if is_at_foot { -1.2 * em } else { 1.2 * em };
            let at = |row: f64| first + next_line * (pitch * row);
            let lines = lines.into_iter().zip([0.0, 1.0]);
            Vec::from_iter(lines.map(|(line, row)| line.at(at(row), direction, anchor)))
        };
        Ok(Graduation {
            names: names.into_iter().zip(&ticks.major).map(placed).collect(),
            ticks,
            gap: gap * em,
        })
    }

    /// How much farther apart the closest two names would have to be.
    fn shortfall(&self, graduation: &Graduation) -> f64 {
        let onward = self.onward();
        let stretch = |line: &Caption| {
            let Rect { x0, y0, x1, y1 } = line.bounds();
            let [a, b] = [(x0, y0), (x1, y1)].map(|corner| onward.dot(corner.into()));
            [a.min(b), a.max(b)]
        };
        // Along the bottom, first and second lines are in rows of their own.
        let mut reached = [f64::NEG_INFINITY; 2];
        let mut worst = f64::NEG_INFINITY;
        for name in &graduation.names {
            let before = reached;
            for (row, [from, to]) in name.iter().map(stretch).enumerate() {
                let row = if self.axis == 0 { row } else { 0 };
                worst = worst.max(before[row] + graduation.gap - from);
                reached[row] = reached[row].max(to);
            }
        }
        worst
    }
}

/// The densest of each side's; but at one scale both take one step, if that leaves each a few
/// names.
pub(super) fn choose([xs, ys]: [Vec<Graduation>; 2], one_scale: bool) -> [Option<Graduation>; 2] {
    let firsts = [&xs, &ys].map(|options| options.first().map_or(0.0, |it| it.ticks.step));
    let step = firsts[0].max(firsts[1]);
    [xs, ys].map(|options| {
        let shared = |it: &Graduation| one_scale && it.ticks.step == step && it.names.len() >= 3;
        let index = options.iter().position(shared).unwrap_or(0);
        options.into_iter().nth(index)
    })
}
