//! Angles in degrees, minutes and seconds, and the hemispheres that give them a sign.

use super::number::number;

/// A hemisphere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    North,
    South,
    East,
    West,
    /// `O` is west in French, Spanish and Italian, and east in German and Dutch.
    EastOrWest,
}

impl Side {
    /// The hemisphere that a letter or a word names.
    pub fn named(word: &str) -> Option<Self> {
        // Each short word of a column of text comes here, so this must be quick.
        let mut lower = [0; 6];
        let lower = lower.get_mut(..word.len())?;
        lower.copy_from_slice(word.as_bytes());
        lower.make_ascii_lowercase();
        match std::str::from_utf8(lower).ok()? {
            "n" | "north" | "nord" | "norte" | "noord" | "с.ш." => Some(Self::North),
            "s" | "south" | "sud" | "süd" | "sur" | "sul" | "zuid" | "ю.ш." => Some(Self::South),
            "e" | "east" | "est" | "este" | "leste" | "ost" | "oost" | "Ø" | "Ö" | "в.д." => {
                Some(Self::East)
            }
            "w" | "west" | "ouest" | "oeste" | "ovest" | "vest" | "з.д." => Some(Self::West),
            "o" => Some(Self::EastOrWest),
            _ => None,
        }
    }

    /// 0 for a side of x, and 1 for one of y.
    pub fn axis(self) -> usize {
        usize::from(matches!(self, Self::North | Self::South))
    }

    /// `value` on this side, unless its own sign says otherwise.
    pub fn signed(self, value: f64) -> Option<f64> {
        match self {
            Self::South | Self::West => Some(-value.abs()),
            Self::North | Self::East => (value >= 0.0).then_some(value),
            Self::EastOrWest => None,
        }
    }
}

/// How surely a field is an angle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Certainty {
    /// `12:30:15` may be a time, and `W1` a well.
    Possible,
    /// `5.2 W` may be a power.
    Likely,
    /// It has a degree sign, or both minutes and a hemisphere.
    Sure,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Angle {
    /// With the sign of its side.
    pub degrees: f64,
    pub side: Option<Side>,
    pub certainty: Certainty,
}

const DEGREE_MARKS: [char; 6] = ['°', 'º', '˚', 'd', '*', '度'];
const OTHER_MARKS: &str = "'′’‘´`\"″”“ms分秒:-_ \u{a0}";

/// Reads `46°03'50.9"N`, `W 72 06.142`, `72.1W`, `-72:06:08.5`, `46d03m50s` and their like.
pub(crate) fn angle(field: &str) -> Option<Angle> {
    let (side, body) = without_side(field)?;
    let unsigned = body.trim_start_matches(['-', '−', '+']);
    let is_negative = body.starts_with(['-', '−']);
    let in_number = |c: char| c.is_ascii_digit() || c == '.' || c == ',';
    let (mut rest, mut parts, mut seconds, mut is_marked) = (unsigned, 0, 0.0, false);
    let mut has_fraction = false;
    while !rest.is_empty() {
        let (digits, after) = rest.split_at(rest.find(|c| !in_number(c)).unwrap_or(rest.len()));
        let (marks, after) = after.split_at(after.find(in_number).unwrap_or(after.len()));
        let value = number(digits)?;
        let is_mark = |c| OTHER_MARKS.contains(c) || parts == 0 && DEGREE_MARKS.contains(&c);
        if has_fraction || parts == 3 || parts > 0 && value > 60.0 || !marks.chars().all(is_mark) {
            return None;
        }
        if parts == 0 {
            is_marked =
                marks.contains(DEGREE_MARKS) && (!after.is_empty() || !marks.contains(['d', '*']));
            // Feet and metres are no minutes.
            (is_marked || marks.chars().all(|c| ":-_ ".contains(c))).then_some(())?;
        }
        has_fraction = digits.contains(['.', ',']);
        // A lone part is kept in degrees, so that it is rounded only once.
        seconds = if parts == 0 {
            value
        } else {
            seconds * 60.0 + value
        };
        (rest, parts) = (after, parts + 1);
    }
    let certainty = match (parts, side) {
        (0, _) | (1, None) => return None,
        _ if is_marked => Certainty::Sure,
        (3, Some(_)) => Certainty::Sure,
        (_, Some(_)) if has_fraction || field.contains(' ') => Certainty::Likely,
        _ => Certainty::Possible,
    };
    let size = seconds / 60_f64.powi(parts - 1);
    let degrees = if is_negative { -size } else { size };
    Some(Angle {
        degrees: side.map_or(Some(degrees), |side| side.signed(degrees))?,
        side,
        certainty,
    })
}

/// Takes a hemisphere off either end.
fn without_side(field: &str) -> Option<(Option<Side>, &str)> {
    let start = field.find(|c: char| c.is_ascii_digit() || "+-−".contains(c))?;
    if start > 0 {
        return Some((Some(Side::named(field[..start].trim())?), &field[start..]));
    }
    let body =
        field.trim_end_matches(|c: char| c == '.' || c.is_alphabetic() && !"º度分秒".contains(c));
    let word = &field[body.len()..];
    // In `46d03m50s` and `46d03m50sN` the s stands for seconds.
    let word = match body.contains('m') {
        true => word.strip_prefix('s').unwrap_or(word),
        false => word,
    };
    match word {
        "" => Some((None, body)),
        "m" if body.contains('d') => Some((None, body)),
        _ => Some((Some(Side::named(word)?), body.trim_end())),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_usual_spellings_give_one_angle() {
        for field in [
            "72°07'30\"W",
            "72° 7′ 30.0″ W",
            "W72°07.5'",
            "W 72 07 30",
            "-72:07:30",
            "72-07-30W",
            "72d07m30sW",
            "-72d07m30s",
            "72d7'30\"W",
            "72,125° West",
            "72.125w",
            "−72º07'30''",
        ] {
            assert_eq!(angle(field).map(|a| a.degrees), Some(-72.125), "{field}");
        }
        assert_eq!(angle("-0°30'").map(|a| a.degrees), Some(-0.5));
    }

    #[test]
    fn what_only_looks_like_an_angle_is_none() {
        for field in [
            "46°75'N",
            "46.5°30'",
            "-46°N",
            "72°O",
            "5' 6\"",
            "12 m",
            "N",
            "20°C",
        ] {
            assert_eq!(angle(field), None, "{field}");
        }
    }
}
