//! The marks of an axis of time.

use std::fmt::Debug;
use std::ops::RangeInclusive;
use std::panic::RefUnwindSafe;

use super::{Quantity, Ticks};

/// Where dates lie along an axis. Implement it for another unit, epoch or calendar than those of
/// [`UnixDays`].
pub trait Timeline: Debug + Send + Sync + RefUnwindSafe {
    /// The coordinate of the instant `seconds` after the start of a day, or `None` if the calendar
    /// has no such day. Months and days count from 1, and the year before 1 is 0.
    ///
    /// Later instants must have greater coordinates, and each month a first day.
    fn coordinate(&self, year: i64, month: u32, day: u32, seconds: f64) -> Option<f64>;

    /// What the coordinates count, such as `days since 1970-01-01`. It labels an axis that is too
    /// short or too remote for dates, and so has numbers.
    fn unit(&self) -> Option<&str> {
        None
    }
}

/// Days since 1970-01-01, in the Gregorian calendar.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct UnixDays;

impl Timeline for UnixDays {
    fn coordinate(&self, year: i64, month: u32, day: u32, seconds: f64) -> Option<f64> {
        let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
        let february = 28 + u32::from(is_leap);
        let lengths = [31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
        let (length, earlier) = lengths.get(..month as usize)?.split_last()?;
        let start = |year: i64| {
            let [fourth, hundredth, four_hundredth] =
                [4.0, 100.0, 400.0].map(|every| (year as f64 / every).ceil());
            365.0 * year as f64 + fourth - hundredth + four_hundredth
        };
        let days = start(year) - start(1970) + f64::from(earlier.iter().sum::<u32>());
        (1..=*length)
            .contains(&day)
            .then(|| days + f64::from(day - 1) + seconds / 86_400.0)
    }

    fn unit(&self) -> Option<&str> {
        Some("days since 1970-01-01")
    }
}

const MONTHS: [&str; 12] = [
    "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec",
];

/// Farther from year 0 than this, times are plain numbers.
const MOST_YEARS: i64 = 1_000_000;

/// Years that a reader takes for years unasked.
const FAMILIAR_YEARS: RangeInclusive<i64> = 1500..=2300;

/// A shorter axis, in days, may hold no two whole milliseconds.
const SHORTEST: f64 = 2.5 / DAY as f64;

/// No axis has this many marks, unless its timeline is wrong.
const MOST_MARKS: usize = 1000;

/// In milliseconds.
const SECOND: i64 = 1000;
const MINUTE: i64 = 60 * SECOND;
const HOUR: i64 = 60 * MINUTE;
const DAY: i64 = 24 * HOUR;

#[derive(Debug, Clone, Copy)]
enum Step {
    Milliseconds(i64),
    /// The first of each month, and every so many days of it.
    Days(u32),
    Months(i64),
}

impl Step {
    /// Its usual length, in days.
    fn days(self) -> f64 {
        match self {
            Self::Milliseconds(count) => count as f64 / DAY as f64,
            Self::Days(count) => count.into(),
            Self::Months(count) => count as f64 * 30.44,
        }
    }
}

/// Each step of the major marks, from the shortest, with that of the minor ones.
fn steps() -> impl Iterator<Item = [Step; 2]> {
    use Step::{Days, Milliseconds, Months};
    let decimal = |powers: std::ops::Range<u32>| {
        let units = powers.map(|power| 10_i64.pow(power));
        units.flat_map(|unit| [[10, 2], [20, 5], [50, 10]].map(|pair| pair.map(|it| it * unit)))
    };
    let sixtieths = [[2, 1], [5, 1], [10, 2], [15, 5], [30, 10], [60, 15]];
    let hours = [[2, 1], [3, 1], [6, 1], [12, 3]];
    let times = |unit: i64| move |pair: [i64; 2]| pair.map(|count| count * unit);
    let clock = ([[1, 1], [2, 1], [5, 1]].into_iter())
        .chain(decimal(0..2))
        .chain([[SECOND, 200]])
        .chain(sixtieths.map(times(SECOND)))
        .chain(sixtieths.map(times(MINUTE)))
        .chain(hours.map(times(HOUR)));
    let days = [[2, 1], [5, 1], [10, 1], [15, 5]];
    let months = [[2, 1], [3, 1], [6, 1], [12, 3], [24, 12], [60, 12]];
    (clock.map(|pair| pair.map(Milliseconds)))
        .chain([[Days(1), Milliseconds(6 * HOUR)]])
        .chain(days.map(|pair| pair.map(Days)))
        .chain([[Months(1), Months(1)]])
        .chain(months.map(|pair| pair.map(Months)))
        .chain(decimal(0..5).map(times(12)).map(|pair| pair.map(Months)))
}

#[derive(Debug, Clone, Copy)]
struct Mark {
    /// Counted from January of year 0.
    month: i64,
    day: u32,
    milliseconds: i64,
}

impl Mark {
    fn start_of(month: i64, day: u32) -> Self {
        Self {
            month,
            day,
            milliseconds: 0,
        }
    }

    fn year(self) -> i64 {
        self.month.div_euclid(12)
    }

    fn on(self, timeline: &dyn Timeline) -> Option<f64> {
        let (month, seconds) = (self.month.rem_euclid(12), self.milliseconds as f64 / 1e3);
        timeline.coordinate(self.year(), month as u32 + 1, self.day, seconds)
    }

    /// Its name, and on a second line whatever has changed beyond that since the mark `before`.
    fn name(self, step: Step, before: Option<Self>, has_years: bool) -> String {
        let year = self.year().to_string().replace('-', "−");
        let month = MONTHS[self.month.rem_euclid(12) as usize];
        let date = format!("{} {month}", self.day);
        let mut context = Vec::new();
        let name = match step {
            Step::Months(12..) => return year,
            Step::Months(_) => month.to_owned(),
            Step::Days(_) => date,
            Step::Milliseconds(step) => {
                if before.is_none_or(|it| (it.month, it.day) != (self.month, self.day)) {
                    context.push(date);
                }
                time_of_day(self.milliseconds, step)
            }
        };
        if has_years && before.is_none_or(|it| it.year() != self.year()) {
            context.push(year);
        }
        format!("{name}\n{}", context.join(" ")).trim_end().into()
    }
}

/// `06:30:15.25`, as far as `step` needs.
fn time_of_day(time: i64, step: i64) -> String {
    let (hour, minute, second) = (time / HOUR, time % HOUR / MINUTE, time % MINUTE / SECOND);
    let full = format!("{hour:02}:{minute:02}:{second:02}.{:03}", time % SECOND);
    let lengths = [(MINUTE, 5), (SECOND, 8), (100, 10), (10, 11)];
    let length = lengths.iter().find(|(unit, _)| step % unit == 0);
    full[..length.map_or(full.len(), |it| it.1)].to_owned()
}

/// A stretch of a timeline.
struct Period<'a> {
    timeline: &'a dyn Timeline,
    range: [f64; 2],
    /// The months in which it starts and ends.
    months: [i64; 2],
}

impl<'a> Period<'a> {
    fn new(timeline: &'a dyn Timeline, [low, high]: [f64; 2]) -> Option<Self> {
        let slack = (high - low) * 1e-6;
        let range = [low - slack, high + slack];
        let month_of = |value: f64| {
            let (mut from, mut to) = (-12 * MOST_YEARS, 12 * MOST_YEARS);
            while to - from > 1 {
                let middle = from.midpoint(to);
                match Mark::start_of(middle, 1).on(timeline)? <= value {
                    true => from = middle,
                    false => to = middle,
                }
            }
            (from.abs().max(to.abs()) < 12 * MOST_YEARS).then_some(from)
        };
        Some(Self {
            timeline,
            range,
            months: [month_of(range[0])?, month_of(range[1])?],
        })
    }

    /// About how many days it lasts.
    fn days(&self) -> Option<f64> {
        let [first, end] = [self.months[0], self.months[1] + 1];
        let [from, to] = [first, end].map(|month| Mark::start_of(month, 1).on(self.timeline));
        let share = (self.range[1] - self.range[0]) / (to? - from?);
        Some(share * Step::Months(end - first).days())
    }

    fn marks(&self, step: Step) -> Vec<(f64, Mark)> {
        let [first, last] = self.months;
        let days = (first..=last).take(MOST_MARKS);
        let days = days.flat_map(|month| (1..=31).map(move |day| Mark::start_of(month, day)));
        let marks: Box<dyn Iterator<Item = Mark>> = match step {
            Step::Months(count) => {
                let multiples = first.div_euclid(count)..=last.div_euclid(count);
                Box::new(multiples.map(move |multiple| Mark::start_of(multiple * count, 1)))
            }
            Step::Days(count) => Box::new(days.filter(move |&mark| self.is_round(mark, count))),
            Step::Milliseconds(count) => {
                Box::new(days.flat_map(move |day| self.times(day, count).into_iter().flatten()))
            }
        };
        (marks.filter_map(|mark| Some((mark.on(self.timeline)?, mark))))
            .filter(|(value, _)| (self.range[0]..=self.range[1]).contains(value))
            .take(MOST_MARKS)
            .collect()
    }

    /// Whether a day is marked at this step. One that is close to the next month's first is not.
    fn is_round(&self, Mark { month, day, .. }: Mark, step: u32) -> bool {
        match step {
            1 => true,
            2 => day % 2 == 1 && Mark::start_of(month, day + 1).on(self.timeline).is_some(),
            _ => day == 1 || (day % step == 0 && day < 30),
        }
    }

    /// The times of a day, `step` apart, that lie in the range or just outside it.
    fn times(&self, day: Mark, step: i64) -> Option<impl Iterator<Item = Mark> + use<>> {
        let at = move |milliseconds| Mark {
            milliseconds,
            ..day
        };
        let (start, noon) = (day.on(self.timeline)?, at(DAY / 2).on(self.timeline)?);
        let count = DAY / step;
        let [from, to] =
            (self.range).map(|end| (end - start) / (noon - start) * count as f64 / 2.0);
        let multiples =
            (from.floor() as i64).max(0)..(to.ceil() as i64).saturating_add(1).min(count);
        Some(multiples.take(MOST_MARKS).map(move |it| at(it * step)))
    }
}

/// Ever sparser numbers for a range that has no dates, with a note of what they count.
fn numbers(timeline: &dyn Timeline, range: [f64; 2], least: f64) -> Vec<Ticks> {
    let mut choices = super::choices(Quantity::Number, range, least);
    for ticks in &mut choices {
        let notes = Vec::from_iter(timeline.unit().into_iter().chain(ticks.note.as_deref()));
        ticks.note = (!notes.is_empty()).then(|| notes.join(", "));
    }
    choices
}

/// Ever sparser ticks for an ascending range, about `least` apart or more. They are numbers if the
/// range is too short or too remote for dates.
pub(crate) fn choices(timeline: &dyn Timeline, range: [f64; 2], least: f64) -> Vec<Ticks> {
    let period = Period::new(timeline, range);
    let period = period.and_then(|period| Some((period.days()?, period)));
    let Some((days, period)) = period.filter(|(days, _)| *days >= SHORTEST) else {
        return numbers(timeline, range, least);
    };
    let is_familiar = (period.months.iter()).all(|it| FAMILIAR_YEARS.contains(&it.div_euclid(12)));
    // Climatologies are filed under year 0 or 1, which is no year at all.
    let has_years = !(period.months[0] >= -1 && period.months[1] <= 24);
    let per_day = (range[1] - range[0]) / days;
    let ticks = |[step, fine]: [Step; 2]| {
        let mut before = None;
        let named =
            |(value, mark): (f64, Mark)| (value, mark.name(step, before.replace(mark), has_years));
        Ticks {
            step: step.days() * per_day,
            major: period.marks(step).into_iter().map(named).collect(),
            minor: period.marks(fine).into_iter().map(|it| it.0).collect(),
            note: (matches!(step, Step::Months(12..)) && !is_familiar).then(|| "year".into()),
            may_turn: false,
        }
    };
    let wide_enough = steps().filter(|[step, _]| step.days() * per_day >= least);
    wide_enough.take(6).map(ticks).collect()
}
