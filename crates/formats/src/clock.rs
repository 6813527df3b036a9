//! Units of time such as `hours since 1800-1-1`: from numbers to dates and back.

use crate::calendar::Calendar;
use crate::date::{Date, SECONDS_PER_DAY};

/// The spellings of each unit, without a plural `s`.
const UNITS: [(&[&str], Unit); 11] = [
    (&["nanosecond", "nanosec", "ns"], Unit::Seconds(1e-9)),
    (&["microsecond", "microsec", "us"], Unit::Seconds(1e-6)),
    (
        &["millisecond", "millisec", "msec", "ms"],
        Unit::Seconds(1e-3),
    ),
    (&["second", "sec", "s"], Unit::Seconds(1.0)),
    (&["minute", "min"], Unit::Seconds(60.0)),
    (&["hour", "hr", "h"], Unit::Seconds(3600.0)),
    (&["day", "d"], Unit::Seconds(SECONDS_PER_DAY)),
    (&["week"], Unit::Seconds(7.0 * SECONDS_PER_DAY)),
    (&["common_year"], Unit::Seconds(365.0 * SECONDS_PER_DAY)),
    (&["month", "mon"], Unit::Months(1.0)),
    (&["year", "yr"], Unit::Months(12.0)),
];

const MONTHS: [&str; 12] = [
    "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec",
];

#[derive(Debug, Clone, Copy, PartialEq)]
enum Unit {
    Seconds(f64),
    /// Months of the calendar. UDUNITS makes them all equally long, but no writer means that.
    Months(f64),
    /// CDO's absolute time, in which 19960106.5 is noon on 6 January.
    Digits,
}

/// What the numbers of a time coordinate count: from when, in what unit and in which calendar.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Clock {
    pub(crate) calendar: Calendar,
    unit: Unit,
    /// The instant of the number 0.
    origin: f64,
}

impl Clock {
    /// Counts the instants themselves.
    pub(crate) const DAYS: Self = Self {
        calendar: Calendar::Gregorian,
        unit: Unit::Seconds(SECONDS_PER_DAY),
        origin: 0.0,
    };

    pub(crate) fn new(units: &str, calendar: Option<&str>) -> Option<Self> {
        let calendar = calendar.map_or(Some(Calendar::Standard), Calendar::named)?;
        let units = units.to_ascii_lowercase();
        let mut words = units.split_whitespace();
        let (name, link) = (words.next()?, words.next()?);
        let rest = Vec::from_iter(words).join(" ");
        let (unit, origin) = match link {
            "as" if rest.starts_with("%y%m%d") => (Unit::Digits, 0.0),
            "since" | "after" | "from" | "ref" => {
                let spelled = [name, name.trim_end_matches('s')];
                let is_it = |names: &[&str]| spelled.iter().any(|name| names.contains(name));
                let (_, unit) = UNITS.iter().find(|(names, _)| is_it(names))?;
                let mut date = reference(&rest)?;
                date.year += i64::from(date.year < 0 && calendar.skips_year_0());
                (*unit, calendar.instant(date)?)
            }
            _ => return None,
        };
        Some(Self {
            calendar,
            unit,
            origin,
        })
    }

    /// The instant that a number stands for, in days.
    pub(crate) fn instant(self, number: f64) -> Option<f64> {
        let calendar = self.calendar;
        match self.unit {
            Unit::Seconds(seconds) => Some(self.origin + number * seconds / SECONDS_PER_DAY),
            Unit::Months(months) => {
                let months = Some(number * months).filter(|months| months.abs() < 1e8)?;
                let first = calendar.month_of(self.origin.floor() as i64);
                let month = first + months.floor() as i64;
                let [zero, from, to] =
                    [first, month, month + 1].map(|month| calendar.start_of_month(month) as f64);
                // The 31st of a shorter month is its last day.
                let within = self.origin - zero;
                let within = within - (within.floor() + 1.0 - (to - from)).max(0.0);
                Some(from + within + months.rem_euclid(1.0) * (to - from))
            }
            Unit::Digits => {
                let digits = number as u32;
                let (month, day) = (digits / 100 % 100, digits % 100);
                let day = calendar.day((digits / 10_000).into(), month, day)?;
                Some(day as f64 + number.fract())
            }
        }
    }

    /// The number for the instant `seconds` after the start of a day, if the calendar has that day.
    /// Months and days count from 1, and the year before 1 is 0.
    pub fn coordinate(&self, year: i64, month: u32, day: u32, seconds: f64) -> Option<f64> {
        let is_date = year.unsigned_abs() < 10_000_000 && (1..=12).contains(&month);
        let count = is_date.then(|| self.calendar.day(year, month, day))??;
        let (days, fraction) = (count as f64 - self.origin, seconds / SECONDS_PER_DAY);
        match self.unit {
            Unit::Seconds(unit) => Some((days * SECONDS_PER_DAY + seconds) / unit),
            // Months are within a tenth of their mean length, so each round gains a digit.
            Unit::Months(months) => (0..12).try_fold(0.0, |number, _| {
                let left = count as f64 + fraction - self.instant(number)?;
                Some(number + left / (30.44 * months))
            }),
            Unit::Digits => Some((year * 10_000 + i64::from(month * 100 + day)) as f64 + fraction),
        }
    }

    /// What `other` counts at the date that `number` stands for here. Between two calendars, each
    /// month is stretched over its namesake.
    pub fn recounted(&self, number: f64, other: &Self) -> Option<f64> {
        let instant = self.instant(number).filter(|days| days.abs() < 1e9)?;
        if let (Unit::Seconds(own), Unit::Seconds(unit)) = (self.unit, other.unit)
            && self.calendar == other.calendar
        {
            return Some(((self.origin - other.origin) * SECONDS_PER_DAY + number * own) / unit);
        }
        let month = self.calendar.month_of(instant.floor() as i64);
        let [[from, to], [start, end]] = [self, other]
            .map(|it| [month, month + 1].map(|month| it.calendar.start_of_month(month) as f64));
        let days = (instant - from) / (to - from) * (end - start);
        let (year, month) = (month.div_euclid(12), month.rem_euclid(12) as u32 + 1);
        other.coordinate(year, month, 1, days * SECONDS_PER_DAY)
    }

    pub(crate) fn spell(self, number: f64) -> Option<String> {
        self.calendar.spell(self.instant(number)?)
    }
}

/// The date after `since`, in lower case and in any of the ways that files write it.
fn reference(text: &str) -> Option<Date> {
    let text = text.trim_matches(['(', ')', '"', '\'']).replace('/', "-");
    let is_time = |&(at, _): &(usize, &str)| text[..at].ends_with(|c: char| c.is_ascii_digit());
    let end = text.match_indices([' ', 't', '_']).find(is_time);
    let (day, time) = text.split_at(end.map_or(text.len(), |(at, _)| at));
    let (sign, day) = day.split_at(usize::from(day.starts_with('-')));
    let day = match Vec::from_iter(day.split('-'))[..] {
        [digits] if digits.len() == 8 && digits.is_ascii() => {
            format!("{}-{}-{}", &digits[..4], &digits[4..6], &digits[6..])
        }
        [year] => format!("{year}-1-1"),
        [year, month] => format!("{year}-{month}-1"),
        [day, month, year] if MONTHS.contains(&month) => {
            let month = MONTHS.iter().position(|known| *known == month)? + 1;
            format!("{year}-{month}-{day}")
        }
        _ => day.to_owned(),
    };
    Date::parse(&format!("{sign}{day}{}", time.to_ascii_uppercase()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spell(units: &str, number: f64) -> Option<String> {
        Clock::new(units, None)?.spell(number)
    }

    #[test]
    fn a_reference_date_may_be_spelled_in_many_ways() {
        for units in [
            "hours since 2000-01-01",
            "Hours since 2000-1-1 0:0:0",
            "hr since 2000-01-01T00:00:00Z",
            "h since 2000-01-01 00:00:0.0 0:00",
            "hours  since 2000-01-01 00:00:00 UTC",
            "hours since 1999-12-31 18:00 -6:00",
            "hours since 2000/01/01",
            "hours since 20000101T000000",
            "hours since 01-JAN-2000 00:00:00",
            "hours since 2000-01",
            "hour after 2000",
        ] {
            assert_eq!(spell(units, 36.0).unwrap(), "2000-01-02T12:00", "{units}");
        }
        assert_eq!(spell("hours since the start", 1.0), None);
        assert_eq!(spell("hours since 2000-01-01", f64::NAN), None);
    }

    #[test]
    fn the_coordinate_of_a_date_is_spelled_as_that_date() {
        for calendar in ["standard", "julian", "noleap", "360_day"] {
            for units in [
                "hours since 1800-01-01",
                "seconds since 2030-5-6 07:08",
                "months since 1958-1-15",
                "years since 1-1-1",
                "day as %Y%m%d.%f",
            ] {
                let clock = Clock::new(units, Some(calendar)).unwrap();
                let number = clock.coordinate(2020, 2, 27, 21_600.0).unwrap();
                assert_eq!(clock.spell(number).unwrap(), "2020-02-27T06:00", "{units}");
                let has_day = clock.coordinate(2020, 2, 30, 0.0).is_some();
                assert_eq!(has_day, calendar == "360_day");
            }
        }
    }

    #[test]
    fn another_clock_counts_the_same_date() {
        let clocks = [
            ("hours since 1800-01-01", "standard"),
            ("days since 2019-12-01", "standard"),
            ("months since 1958-1-15", "standard"),
            ("day as %Y%m%d.%f", "standard"),
            ("days since 1850-01-01", "noleap"),
            ("seconds since 2030-5-6 07:08", "360_day"),
        ]
        .map(|(units, calendar)| Clock::new(units, Some(calendar)).unwrap());
        for (from, to) in clocks
            .iter()
            .flat_map(|a| clocks.iter().map(move |b| (a, b)))
        {
            let number = from.coordinate(2020, 6, 20, 21_600.0).unwrap();
            let other = from.recounted(number, to).unwrap();
            assert_eq!(to.spell(other).unwrap(), "2020-06-20T06:00");
        }
    }

    #[test]
    fn months_and_years_are_those_of_the_calendar() {
        for (units, number, date) in [
            ("months since 1958-1-1", 229.0, "1977-02-01"),
            ("months since 1960-01-01", -0.5, "1959-12-16T12:00"),
            ("months since 2001-01-31", 1.0, "2001-02-28"),
            ("years since 1850-7-1", 150.0, "2000-07-01"),
            ("day as %Y%m%d.%f", 19_960_106.5, "1996-01-06T12:00"),
        ] {
            assert_eq!(spell(units, number).unwrap(), date);
        }
    }
}
