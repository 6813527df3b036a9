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
