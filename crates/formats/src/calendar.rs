//! The calendars of the CF conventions.

use std::fmt;

use crate::date::{Date, SECONDS_PER_DAY, days_since_1970};

/// The standard calendar goes from 4 October 1582, in the Julian, straight to the 15th.
const LAST_JULIAN_DAY: (i64, u32, u32) = (1582, 10, 4);
const FIRST_GREGORIAN_DAY: (i64, u32, u32) = (1582, 10, 15);

/// The day of 1 January of the Julian year 0, counted from the Gregorian 1970-01-01.
const JULIAN_YEAR_0: i64 = -719_530;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Calendar {
    Standard,
    Gregorian,
    Julian,
    NoLeap,
    AllLeap,
    ThirtyDayMonths,
}

/// The first name of each is the one that messages use.
const NAMES: [(&str, Calendar); 14] = [
    ("standard", Calendar::Standard),
    ("gregorian", Calendar::Standard),
    ("utc", Calendar::Standard),
    ("tai", Calendar::Standard),
    ("proleptic_gregorian", Calendar::Gregorian),
    ("iso8601", Calendar::Gregorian),
    ("julian", Calendar::Julian),
    ("noleap", Calendar::NoLeap),
    ("no_leap", Calendar::NoLeap),
    ("365_day", Calendar::NoLeap),
    ("all_leap", Calendar::AllLeap),
    ("366_day", Calendar::AllLeap),
    ("360_day", Calendar::ThirtyDayMonths),
    ("360", Calendar::ThirtyDayMonths),
];

impl Calendar {
    pub(crate) fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase().replace([' ', '-'], "_");
        let known = |(known, _): &(&str, _)| *known == name.trim_end_matches('s');
        NAMES.into_iter().find(known).map(|(_, calendar)| calendar)
    }

    /// Whether 1 BC is written as year -1, not 0.
    pub(crate) fn skips_year_0(self) -> bool {
        matches!(self, Self::Standard | Self::Julian)
    }

    /// The number of a day in an unbroken count, if this calendar has that day.
    pub(crate) fn day(self, year: i64, month: u32, day: u32) -> Option<i64> {
        let (start, is_leap) = match self {
            Self::Standard if (year, month, day) <= LAST_JULIAN_DAY => {
                return Self::Julian.day(year, month, day);
            }
            Self::Standard if (year, month, day) < FIRST_GREGORIAN_DAY => return None,
            Self::Standard | Self::Gregorian => return days_since_1970(year, month, day),
            Self::ThirtyDayMonths => {
                let count = 360 * year + 30 * (i64::from(month) - 1) + i64::from(day) - 1;
                return (1..=30).contains(&day).then_some(count);
            }
            Self::Julian => (
                JULIAN_YEAR_0 + 365 * year + (year + 3).div_euclid(4),
                year % 4 == 0,
            ),
            Self::NoLeap => (365 * year, false),
            Self::AllLeap => (366 * year, true),
        };
        let like = if is_leap { 1972 } else { 1970 };
        Some(start + days_since_1970(like, month, day)? - days_since_1970(like, 1, 1)?)
    }

    /// As [`day`](Self::day), with the time of day as a fraction.
    pub(crate) fn instant(self, date: Date) -> Option<f64> {
        let day = self.day(date.year, date.month, date.day)?;
        Some(day as f64 + date.seconds / SECONDS_PER_DAY)
    }

    /// The first day of a month that is counted from January of year 0.
    pub(crate) fn start_of_month(self, month: i64) -> i64 {
        let first = self.day(month.div_euclid(12), month.rem_euclid(12) as u32 + 1, 1);
        first.unwrap_or_default()
    }

    /// The month that a day lies in, counted from January of year 0.
    pub(crate) fn month_of(self, day: i64) -> i64 {
        // Bisection, over more years than a date can be written with.
        let (mut from, mut to) = (-(1 << 28), 1 << 28);
        while to - from > 1 {
            let middle = (from + to) / 2;
            if self.start_of_month(middle) <= day {
                from = middle;
            } else {
                to = middle;
            }
        }
        from
    }

    /// An [`instant`](Self::instant) in ISO's form, to the second. Midnight is left out.
    pub(crate) fn spell(self, instant: f64) -> Option<String> {
        // Nearly three million years.
        let instant = Some(instant).filter(|days| days.abs() < 1e9)?;
        let (seconds, per_day) = ((instant * SECONDS_PER_DAY).round(), SECONDS_PER_DAY as i64);
        let (count, seconds) = (
            (seconds as i64).div_euclid(per_day),
            (seconds as i64).rem_euclid(per_day),
        );
        let months = self.month_of(count);
        let (year, month) = (months.div_euclid(12), months.rem_euclid(12) as u32 + 1);
        let day = (1..=31).find(|&day| self.day(year, month, day) == Some(count))?;
        let year = year - i64::from(year <= 0 && self.skips_year_0());
        let sign = if year < 0 { "-" } else { "" };
        let date = format!("{sign}{:04}-{month:02}-{day:02}", year.abs());
        Some(match [seconds / 3600, seconds / 60 % 60, seconds % 60] {
            [0, 0, 0] => date,
            [hour, minute, 0] => format!("{date}T{hour:02}:{minute:02}"),
            [hour, minute, second] => format!("{date}T{hour:02}:{minute:02}:{second:02}"),
        })
    }
}

impl fmt::Display for Calendar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let named = NAMES.iter().find(|(_, calendar)| calendar == self);
        f.write_str(named.map_or("", |(name, _)| name))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_day_of_every_calendar_is_spelled_as_it_is_read() {
        for (_, calendar) in NAMES {
            for year in [3, 1499, 1581, 1899, 1999] {
                let first = calendar.day(year, 1, 1).unwrap();
                for day in first..first + 800 {
                    let text = calendar.spell(day as f64 + 0.25).unwrap();
                    let again = calendar.instant(Date::parse(&text).unwrap());
                    assert_eq!(again, Some(day as f64 + 0.25), "{calendar} {text}");
                }
            }
        }
    }

    #[test]
    fn the_standard_calendar_leaves_out_ten_days() {
        let day = |day| Calendar::Standard.day(1582, 10, day);
        assert_eq!(day(4).map(|day| day + 1), day(15));
        assert_eq!(day(10), None);
    }
}
