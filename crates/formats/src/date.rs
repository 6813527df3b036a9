//! Dates of the Gregorian calendar, for tables and for NetCDF.

/// The days from 1970-01-01 to a date, if there is such a date.
pub(crate) fn days_since_1970(year: i64, month: u32, day: u32) -> Option<i64> {
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let length = match month {
        2 => 28 + u32::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => return None,
    };
    if !(1..=length).contains(&day) {
        return None;
    }
    // Years that start in March end in their leap day, and five of their months have 153 days.
    let (year, month) = (year - i64::from(month < 3), i64::from((month + 9) % 12));
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    const MARCH_OF_YEAR_0: i64 = -719_468;
    Some(MARCH_OF_YEAR_0 + 365 * year + leap_days + (153 * month + 2) / 5 + i64::from(day) - 1)
}

pub(crate) const SECONDS_PER_DAY: f64 = 86_400.0;

/// A date and a time of day as they were written. Only a calendar can say whether there is such a
/// day: some have a 30 February.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Date {
    pub(crate) year: i64,
    pub(crate) month: u32,
    pub(crate) day: u32,
    /// From the start of that day in UTC, so a zone can take it below zero or past a day.
    pub(crate) seconds: f64,
}

impl Date {
    /// Reads `2023-12-25`, which a time of day and a zone may follow: `2023-12-25T06:30:15.5Z`,
    /// `2023-12-25 6:30 -05:00`.
    pub(crate) fn parse_iso(text: &str) -> Option<Self> {
        let text = text.trim();
        (text.as_bytes().get(4) == Some(&b'-')).then(|| Self::parse(text))?
    }

    /// As [`parse_iso`](Self::parse_iso), with a year of any length or sign: `1-1-1 00:00:0.0`.
    pub(crate) fn parse(mut text: &str) -> Option<Self> {
        let sign = if take(&mut text, "-") { -1 } else { 1 };
        let year = sign * i64::from(digits(&mut text, 7)?);
        let mut field = || take(&mut text, "-").then(|| digits(&mut text, 2))?;
        let (month, day) = (field()?, field()?);
        let seconds = time_of_day(text)?;
        ((1..=12).contains(&month) && (1..=31).contains(&day)).then_some(Self {
            year,
            month,
            day,
            seconds,
        })
    }

    /// The days from 1970-01-01, with their fraction, if the Gregorian calendar has this date.
    pub(crate) fn days_since_1970(self) -> Option<f64> {
        let days = days_since_1970(self.year, self.month, self.day)?;
        Some(days as f64 + self.seconds / SECONDS_PER_DAY)
    }
}

/// The seconds from midnight in UTC that all of `text` gives, which is what follows a date.
pub(crate) fn time_of_day(text: &str) -> Option<f64> {
    let mut rest = text.trim_start_matches(['T', 't', '_', ' ']);
    let mut seconds = 0.0;
    if rest.len() < text.len() && rest.starts_with(|c: char| c.is_ascii_digit()) {
        let hour = digits(&mut rest, 2).filter(|&hour| hour <= 24)?;
        let minute = sixtieths(&mut rest)?;
        let second = sixtieths(&mut rest)?;
        seconds = f64::from(hour * 3600 + minute * 60 + second);
        if let Some(decimals) = rest.strip_prefix('.') {
            let after = decimals.trim_start_matches(|c: char| c.is_ascii_digit());
            seconds += rest[..rest.len() - after.len()].parse().unwrap_or(0.0);
            rest = after;
        }
    }
    let is_joined = rest.len() == text.len() && rest.starts_with(|c: char| c.is_ascii_digit());
    (!is_joined).then_some(seconds - zone(rest.trim())?)
}

/// The seconds by which a zone is ahead of UTC.
fn zone(mut text: &str) -> Option<f64> {
    _ = ["UTC", "utc", "GMT", "Z", "z"].map(|name| take(&mut text, name));
    text = text.trim_start();
    if text.is_empty() {
        return Some(0.0);
    }
    // UDUNITS leaves out the plus: `00:00:00 0:00`.
    let sign = if take(&mut text, "-") { -60.0 } else { 60.0 };
    take(&mut text, "+");
    let hours = digits(&mut text, 2).filter(|&hours| hours <= 14)?;
    let minutes = sixtieths(&mut text)?;
    (text.is_empty()).then(|| sign * f64::from(hours * 60 + minutes))
}

/// Takes minutes or seconds, which are 0 if they are left out. A leap second is number 60.
fn sixtieths(text: &mut &str) -> Option<u32> {
    if take(text, ":") || text.starts_with(|c: char| c.is_ascii_digit()) {
        return digits(text, 2).filter(|&count| count <= 60);
    }
    Some(0)
}

/// Takes `word` from the front, and says whether it was there.
fn take(text: &mut &str, word: &str) -> bool {
    let rest = text.strip_prefix(word);
    *text = rest.unwrap_or(text);
    rest.is_some()
}

/// Takes a number of up to `most` digits from the front.
fn digits(text: &mut &str, most: usize) -> Option<u32> {
    let front = text.bytes().take(most).take_while(u8::is_ascii_digit);
    let (number, rest) = text.split_at(front.count());
    *text = rest;
    number.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn days(text: &str) -> Option<f64> {
        Date::parse_iso(text)?.days_since_1970()
    }

    #[test]
    fn a_date_may_have_a_time_of_day_and_a_zone() {
        assert_eq!(days("2023-12-25"), Some(19_716.0));
        for noon in [
            "2023-12-25T12",
            "2023-12-25 12:00",
            "2023-12-25T120000Z",
            "2023-12-25T12:00:00.000 UTC",
            "2023-12-25 6:30 -05:30",
            "2023-12-26T01:00:00+1300",
        ] {
            assert_eq!(days(noon), Some(19_716.5), "{noon}");
        }
    }

    #[test]
    fn what_only_looks_like_a_date_is_none() {
        for text in [
            "2023-02-30",
            "2023-13-01",
            "25-12-2023",
            "2023-12-255",
            "2023-12-25 noon",
            "2023-12-25T25:00",
            "2023-12",
        ] {
            assert_eq!(days(text), None, "{text}");
        }
    }
}
