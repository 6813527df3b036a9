//! Joins columns that hold one value between them: degrees with their minutes or hemisphere, and a
//! date with its time of day.

use super::body::Body;
use super::columns::Columns;
use super::forms::{Contents, Form, SAMPLE, Written};
use super::names::Name;
use super::vocabulary::{HEMISPHERES, PAIRS, SIXTIETHS, has};
use crate::note::Note;
use crate::text::{self, Side};

/// The greatest longitude and latitude.
pub(super) const MOST_DEGREES: [f64; 2] = [360.0, 90.0];

/// Adds a column of times of day to the dates before it.
pub(super) fn join_times(body: &mut Body, written: &[Vec<Written<'_>>]) {
    for (column, cells) in written.iter().enumerate().skip(1) {
        let is_clock = |cell: &Written<'_>| text::clock(cell.text).is_some();
        if body.contents[column - 1].is_date()
            && body.contents[column].form == Form::Number
            && cells.iter().take(SAMPLE).all(is_clock)
            && body.numbers(column - 1).all(|days| days.fract() == 0.0)
        {
            for cell in cells {
                *body.cell(cell.row as usize, column - 1) +=
                    text::clock(cell.text).unwrap_or(f64::NAN);
            }
        }
    }
}

/// Adds columns such as `lat_min` and `lat_sec` to the whole degrees before them.
pub(super) fn join_sixtieths(body: &mut Body, columns: &mut Columns) {
    // After only one of the two angles, a bare `min` is a minimum.
    let leads_minutes = |pair: &&[Name]| {
        let is_minutes = |word: &String| has(SIXTIETHS[0], word);
        pair[0].is_planar() && pair[1].words.last().is_some_and(is_minutes)
    };
    let has_both = columns.names.windows(2).filter(leads_minutes).count() > 1;
    for degrees in 0..body.width {
        let name = &columns.names[degrees];
        if !PAIRS[2].iter().any(|&role| name.says(role)) || !body.is_whole(degrees) {
            continue;
        }
        for (column, (words, size)) in
            (degrees + 1..body.width).zip(SIXTIETHS.into_iter().zip([60.0, 3600.0]))
        {
            let name = &columns.names[column];
            let is_part = |word: &str| has(words, &word.to_lowercase());
            let is_named = name.words.last().is_some_and(|word| is_part(word))
                && (has_both && name.words.len() == 1 || name.is_planar())
                || name.is_planar() && name.unit.as_deref().is_some_and(is_part);
            if !is_named
                || !body
                    .numbers(column)
                    .all(|value| (-60.0..=60.0).contains(&value))
            {
                break;
            }
            for row in 0..body.lines.len() {
                let part = *body.cell(row, column) / size;
                let whole = body.cell(row, degrees);
                let is_negative = whole.is_sign_negative() || part < 0.0;
                *whole = (whole.abs() + part.abs()) * if is_negative { -1.0 } else { 1.0 };
            }
            columns.retire(column);
        }
    }
}

/// Gives longitudes and latitudes the signs of the columns of hemispheres that go with them.
pub(super) fn join_hemispheres(
    body: &mut Body,
    columns: &mut Columns,
    written: &[Vec<Written<'_>>],
) {
    let side = |cell: &Written<'_>| Side::named(cell.text);
    let found = [0, 1].map(|axis| {
        (0..body.width).find(|&column| {
            let is_along = |cell: &&Written<'_>| side(cell).map(Side::axis) == Some(axis);
            let along = written[column].iter().filter(is_along).count();
            along > 0 && along * 10 >= body.words[column].count * 8 && !body.is_numeric(column)
        })
    });
    let has_both = found.iter().all(Option::is_some);
    // Without names, the letters either all follow their numbers or all lead them.
    let follows = found
        .iter()
        .flatten()
        .all(|&c| c > 0 && body.is_numeric(c - 1));
    let targets = [0, 1].map(|axis| {
        let column = found[axis]?;
        let beside = if follows { column - 1 } else { column + 1 };
        let candidates = (0..body.width)
            .filter(|&c| body.is_numeric(c) && columns.names[c].says(PAIRS[2][axis]));
        let words = &columns.names[column].words;
        let is_announced = has_both
            || words.iter().any(|word| has(HEMISPHERES, word))
            || columns.names[column].is_surely_angle();
        // Under a name such as `Type`, S and W are codes.
        let may_be = words.is_empty() || columns.names[column].is_direction();
        match candidates.min_by_key(|c| c.abs_diff(column)) {
            Some(named) => (is_announced || may_be && named.abs_diff(column) == 1).then_some(named),
            None => (has_both && beside < body.width && body.is_numeric(beside)).then_some(beside),
        }
    });
    for axis in [0, 1] {
        let (Some(column), Some(target)) = (found[axis], targets[axis]) else {
            continue;
        };
        let mut cells = written[column].iter().peekable();
        for row in 0..body.lines.len() {
            let cell = cells.next_if(|cell| cell.row as usize == row);
            let (side, value) = (cell.and_then(side), *body.cell(row, target));
            if side == Some(Side::EastOrWest) {
                let cause = format!(
                    "the O in column {} may stand for east or for west",
                    columns.list(&[column])
                );
                body.contents[target].doubt(body.lines[row] as usize, cause, "write E or W");
                continue;
            }
            match side
                .filter(|side| side.axis() == axis)
                .and_then(|side| side.signed(value))
            {
                Some(signed) => *body.cell(row, target) = signed,
                None if value.is_nan() => {}
                None => body.reject(row, target, || {
                    format!("{value} {}", cell.map_or("?", |cell| cell.text))
                }),
            }
        }
        body.contents[target].form = Form::Angle(Some(axis));
        columns.retire(column);
    }
    let lettered =
        |axis| (0..body.width).find(|&c| body.contents[c].form == Form::Angle(Some(axis)));
    if let [Some(x), Some(y)] = [0, 1].map(|axis| targets[axis].or_else(|| lettered(axis)))
        && [x, y]
            .iter()
            .all(|&c| columns.names[c].is_surely_angle() || has_both && !columns.have_names())
    {
        unpack_minutes(body, [x, y]);
    }
}

/// GPS receivers write 46° 03.85' as 4603.85, with the hemisphere after it or in the next field.
fn unpack_minutes(body: &mut Body, pair: [usize; 2]) {
    let sizes = |axis: usize| body.numbers(pair[axis]).map(f64::abs);
    let is_packed =
        |axis| sizes(axis).all(|size| size % 100.0 < 60.0 && size <= 100.0 * MOST_DEGREES[axis]);
    let is_too_large = |axis| sizes(axis).any(|size| size > MOST_DEGREES[axis]);
    if !(is_packed(0) && is_packed(1) && (is_too_large(0) || is_too_large(1))) {
        return;
    }
    for (row, column) in (0..body.lines.len()).flat_map(|row| pair.map(|column| (row, column))) {
        let value = body.cell(row, column);
        *value = (*value / 100.0).trunc() + *value % 100.0 / 60.0;
    }
    let text = "took the longitudes and latitudes for degrees and minutes run together, as in NMEA";
    body.contents[pair[0]].note = Some(Note::new("packed-minutes", text));
}

/// Hemispheres in the cells tell what a column is, and one in its name gives it a sign.
pub(super) fn learn_axis(body: &mut Body, name: &mut Name, column: usize) {
    if let Form::Angle(Some(axis)) = body.contents[column].form {
        let is_degrees = body
            .numbers(column)
            .all(|value| value.abs() <= MOST_DEGREES[axis]);
        let is_grid = name.says(PAIRS[1][axis]) && !name.says(PAIRS[2][axis])
            || !is_degrees && !name.is_surely_angle();
        name.set_role(Some(PAIRS[if is_grid { 1 } else { 2 }][axis]));
        return;
    }
    let mut words = name.text.split(|c: char| !c.is_alphabetic());
    // A small s may stand for start.
    let Some(side) = words
        .rfind(|word| !word.is_empty())
        .filter(|&word| word != "s")
        .and_then(Side::named)
    else {
        return;
    };
    if matches!(side, Side::South | Side::West)
        && name.says(PAIRS[2][side.axis()])
        && !name.text.contains('/')
        && body.numbers(column).all(|value| value >= 0.0)
    {
        (0..body.lines.len()).for_each(|row| *body.cell(row, column) *= -1.0);
        let text = format!(
            "made the values of {} negative, as its name says",
            text::excerpt(&name.text)
        );
        body.contents[column] = Contents::of(Form::Angle(Some(side.axis())));
        body.contents[column].note =
            Some(Note::new("named-hemisphere", text).with_fact("column", column + 1));
    }
}
