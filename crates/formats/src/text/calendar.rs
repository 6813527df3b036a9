//! Dates and times of day as people write them.

use crate::date::{self, Date, SECONDS_PER_DAY};

/// The names of each month. Three or more of a name's first letters stand for it.
const MONTHS: [&str; 12] = [
    "january januar janvier enero janeiro gennaio januari jänner января январь",
    "february februar février fevrier febrero fevereiro febbraio februari февраля февраль",
    "march märz mrz mars marzo março maart mrt marts марта",
    "april avril abril aprile апреля апрель",
    "may mai mayo maio maggio mei maj мая май",
    "june juni juin junio junho giugno июня июнь",
    "july juli juillet julio julho luglio июля июль",
    "august août aout agosto augustus augusti августа",
    "september septembre septiembre setembro settembre сентября сентябрь",
    "october oktober octobre octubre outubro ottobre октября октябрь",
    "november novembre noviembre novembro ноября ноябрь",
    "december dezember décembre decembre diciembre dezembro dicembre desember декабря декабрь",
];

/// Words in a date that say nothing of it.
const IDLE_WORDS: &str = "st nd rd th of de er г 年 月 日 년 월 일 mon tue wed thu fri sat sun \
                          monday tuesday wednesday thursday friday saturday sunday";

/// What a date may mean, in days since 1970-01-01.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Readings {
    /// With the day before the month, and after it. They differ only where both are numbers.
    pub days: [Option<f64>; 2],
    pub lacks_century: bool,
}

/// Reads `2023-12-25`, `2023/12/25`, `25.12.2023`, `12/25/23`, `25 Dec 2023`, `December 25, 2023`,
/// `2023-12` or `20231225T0630`, each with or without a time of day.
pub(crate) fn date(field: &str) -> Option<Readings> {
    let sure = |days: f64| Readings {
        days: [Some(days); 2],
        lacks_century: false,
    };
    if let Some(days) = Date::parse_iso(field).and_then(Date::days_since_1970) {
        return Some(sure(days));
    }
    if let Some((day, time)) = field.split_at_checked(8)
        && time.starts_with(['T', ' ', '_'])
        && let Some(days) = day.parse().ok().and_then(compact_date)
    {
        return Some(sure(days + seconds(time)? / SECONDS_PER_DAY));
    }
    let (day, time) = match field.find(':') {
        Some(colon) => {
            let day = field[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
            (
                day.strip_suffix([' ', 'T', '_'])?,
                clock(&field[day.len()..])?,
            )
        }
        None => (field, 0.0),
    };
    let mut readings = calendar_day(day)?;
    readings.days = readings.days.map(|days| Some(days? + time));
    Some(readings)
}

fn calendar_day(text: &str) -> Option<Readings> {
    let (mut numbers, mut month) = (Vec::new(), None);
    for digits in text
        .split(|c: char| !c.is_ascii_digit())
        .filter(|run| !run.is_empty())
    {
        numbers.push((digits.parse::<u32>().ok()?, digits.len()));
    }
    if !(1..=3).contains(&numbers.len()) || !text.starts_with(char::is_alphanumeric) {
        return None;
    }
    for word in text
        .split(|c: char| !c.is_alphabetic())
        .filter(|run| !run.is_empty())
    {
        let word = word.to_lowercase();
        if !IDLE_WORDS.split(' ').any(|idle| idle == word)
            && month.replace(month_named(&word)?).is_some()
        {
            return None;
        }
    }
    let is_parted_by = |mark| text.matches(mark).count() == 2;
    let (year, orders) = match (&numbers[..], month) {
        (&[year @ (_, 4)], Some(month)) => (year, [[month, 1]; 2]),
        (&[year @ (_, 4), (day, ..=2)] | &[(day, ..=2), year @ (_, 2 | 4)], Some(month)) => {
            (year, [[month, day]; 2])
        }
        (&[year @ (_, 4), (month, 2)], None) if text.contains(['-', '/', '年']) => {
            (year, [[month, 1]; 2])
        }
        (&[(month, ..=2), year @ (_, 4)], None) if text.contains('/') => (year, [[month, 1]; 2]),
        (&[year @ (_, 4), (month, ..=2), (day, ..=2)], None)
            if ['/', '.', '-'].into_iter().any(is_parted_by) || !text.is_ascii() =>
        {
            (year, [[month, day]; 2])
        }
        (&[(a, ..=2), (b, ..=2), year @ (_, 2 | 4)], None)
            if is_parted_by('/') || is_parted_by('.') || year.1 == 4 && is_parted_by('-') =>
        {
            (year, [[b, a], [a, b]])
        }
        _ => return None,
    };
    let (year, lacks_century) = match year {
        // As POSIX's strptime has it.
        (year @ ..69, 2) => (2000 + year, true),
        (year, 2) => (1900 + year, true),
        (year, _) => (year, false),
    };
    let days =
        orders.map(|[month, day]| Some(date::days_since_1970(year.into(), month, day)? as f64));
    (days != [None; 2]).then_some(Readings {
        days,
        lacks_century,
    })
}

fn month_named(word: &str) -> Option<u32> {
    word.chars().nth(2)?;
    let fits = |month: &u32| {
        MONTHS[*month as usize - 1]
            .split(' ')
            .any(|name| name.starts_with(word))
    };
    let mut fitting = (1..=12).filter(fits);
    fitting.next().filter(|_| fitting.next().is_none())
}

/// A time of day such as `18:30` or `6:30:15 PM`, as a part of a day.
pub(crate) fn clock(field: &str) -> Option<f64> {
    if !field.contains(':') || !field.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    const NOON: f64 = SECONDS_PER_DAY / 2.0;
    let upper = field.to_ascii_uppercase();
    let seconds = match (upper.strip_suffix("AM"), upper.strip_suffix("PM")) {
        (Some(time), _) => seconds(time)? % NOON,
        (_, Some(time)) => seconds(time)? % NOON + NOON,
        _ => seconds(&upper)?,
    };
    Some(seconds / SECONDS_PER_DAY)
}

fn seconds(time: &str) -> Option<f64> {
    date::time_of_day(&format!(" {time}"))
}

/// The days since 1970-01-01 of a number such as 20231225, 202312250630 or 20231225063015.
pub(crate) fn compact_date(value: f64) -> Option<f64> {
    let digits = value as u64;
    let (day, time) = match digits {
        _ if digits as f64 != value => return None,
        ..100_000_000 => (digits, 0),
        100_000_000..1_000_000_000_000 => (digits / 10_000, digits % 10_000 * 100),
        _ => (digits / 1_000_000, digits % 1_000_000),
    };
    let [hour, minute, second] = [time / 10_000, time / 100 % 100, time % 100];
    // Other years are more likely to be other numbers.
    if !(1700..2200).contains(&(day / 10_000)) || hour > 24 || minute > 59 || second > 59 {
        return None;
    }
    let days = date::days_since_1970(
        (day / 10_000) as i64,
        (day / 100 % 100) as u32,
        (day % 100) as u32,
    )?;
    Some(days as f64 + (hour * 3600 + minute * 60 + second) as f64 / SECONDS_PER_DAY)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_usual_spellings_give_one_day() {
        for (field, days) in [
            ("2023/12/25", 19_716.0),
            ("2023年12月25日", 19_716.0),
            ("25.12.2023 18:00", 19_716.75),
            ("12/25/23 6:00 PM", 19_716.75),
            ("12/25/2023 12:00:00 AM", 19_716.0),
            ("25-Dec-23", 19_716.0),
            ("25DEC2023", 19_716.0),
            ("Mon, December 25th, 2023", 19_716.0),
            ("25 de diciembre de 2023", 19_716.0),
            ("25. Dez. 2023", 19_716.0),
            ("20231225T0600Z", 19_716.25),
            ("2023-12", 19_692.0),
            ("Dec 2023", 19_692.0),
        ] {
            let found = date(field).map(|date| date.days[0].or(date.days[1]));
            assert_eq!(found, Some(Some(days)), "{field}");
        }
        assert_eq!(compact_date(202_312_251_200.0), Some(19_716.5));
    }

    #[test]
    fn what_only_looks_like_a_date_is_none() {
        for field in [
            "31/31/2023",
            "2023-02-30",
            "1.2.3",
            "Dec-23",
            "12 jui 2023",
            "46-03-50",
            "12:30",
        ] {
            assert_eq!(date(field), None, "{field}");
        }
        assert_eq!(
            [20_231_232.0, 20_231_225.5, -1.0].map(compact_date),
            [None; 3]
        );
    }
}
