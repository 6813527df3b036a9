//! Turns the cells that were put aside into numbers, and joins columns that hold one value between
//! them: degrees with their minutes or hemisphere, and a date with its time of day.

use super::body::Body;
use super::columns::Columns;
use super::forms::{self, Contents, Form, SAMPLE, Series, Written};
use super::names::Name;
use super::vocabulary::{HEMISPHERES, PAIRS, Role, SIXTIETHS, has};
use crate::note::Note;
use crate::text::{self, Side};

/// The greatest longitude and latitude.
pub(super) const MOST_DEGREES: [f64; 2] = [360.0, 90.0];

pub(super) fn settle(
    body: &mut Body,
    columns: &mut Columns,
    mut written: Vec<Vec<Written<'_>>>,
    mark: u8,
) {
    if !columns.have_names() {
        settle_top(body, &mut written, mark);
    }
    let axes: Vec<_> = written.iter().map(|cells| forms::axis_of(cells)).collect();
    let has_both_axes = axes.contains(&Some(0)) && axes.contains(&Some(1));
    for (column, cells) in written
        .iter()
        .enumerate()
        .filter(|(_, cells)| !cells.is_empty())
    {
        let series = Series {
            cells,
            numbers: body.numbers(column).count(),
            name: &columns.names[column],
            label: format!("column {}", columns.list(&[column])),
            mark,
            has_both_axes,
        };
        let (contents, values) = series.settle();
        if contents.is_date() && series.numbers > 0 {
            expand_dates(body, column, 1.0);
        }
        body.contents[column] = contents;
        fill(body, cells.iter().map(|cell| (column, cell)), &values);
    }
    find_compact_dates(body, columns);
    join_times(body, &written);
    join_sixtieths(body, columns);
    join_hemispheres(body, columns, &written);
    for column in 0..body.width {
        learn_axis(body, &mut columns.names[column], column);
    }
}

fn fill<'a>(
    body: &mut Body,
    cells: impl Iterator<Item = (usize, &'a Written<'a>)>,
    values: &[f64],
) {
    for ((column, cell), &value) in cells.zip(values) {
        *body.cell(cell.row as usize, column) = value;
        if value.is_nan() {
            body.words[column].add(cell.line as usize, || text::excerpt(cell.text));
        }
    }
}

/// The row above a matrix is a series of its own, of dates or of quantities.
fn settle_top(body: &mut Body, written: &mut [Vec<Written<'_>>], mark: u8) {
    let starts_at_top = |cells: &Vec<Written<'_>>| cells.first().is_some_and(|cell| cell.row == 0);
    let has_corner = body.values.first().is_some_and(|corner| corner.is_nan())
        && !starts_at_top(&written[0])
        && body.words[0].count <= 1;
    if body.filled < 3 || !has_corner || !written[1..body.filled].iter().all(starts_at_top) {
        return;
    }
    let cells: Vec<_> = written[1..body.filled]
        .iter_mut()
        .map(|cells| cells.remove(0))
        .collect();
    let series = Series {
        cells: &cells,
        numbers: 0,
        name: &Name::default(),
        label: "the first row".to_owned(),
        mark,
        has_both_axes: true,
    };
    let (contents, values) = series.settle();
    body.top = contents;
    fill(body, (1..).zip(&cells), &values);
}

/// Columns of numbers such as 20231225. Unless the name says so, every number must be a date.
fn find_compact_dates(body: &mut Body, columns: &Columns) {
    let all_are_dates = |body: &Body, column| {
        body.numbers(column)
            .all(|value| text::compact_date(value).is_some())
    };
    for column in 0..body.width {
        let name = &columns.names[column];
        let Some(first) = body
            .numbers(column)
            .next()
            .filter(|_| body.contents[column].form == Form::Number)
        else {
            continue;
        };
        if name.says(Role::Time) {
            // Months and hours are written so too: 202312, 2023122506.
            let scale = if first < 1e6 || (1e9..1e10).contains(&first) {
                1e2
            } else {
                1.0
            };
            let sample = || body.numbers(column).take(SAMPLE);
            let dates = sample().filter(|&value| date_of(value, scale).is_some());
            if dates.count() * 10 >= sample().count() * 9 {
                expand_dates(body, column, scale);
            }
        } else if (column < 2 || !name.text.is_empty())
            && ![Role::Identity, Role::Easting, Role::Northing].into_iter().any(|role| name.says(role))
            && all_are_dates(body, column)
            && body.varies(column)
            // A matrix may hold such numbers throughout.
            && (columns.have_names() || !all_are_dates(body, body.filled.max(1) - 1))
        {
            expand_dates(body, column, 1.0);
            let label = columns.list(&[column]);
            let text = format!("took numbers such as {first} in column {label} for dates");
            body.contents[column].note =
                Some(Note::new("guessed-dates", text).with_fact("column", column + 1));
        }
    }
}

/// The date of a number that `scale` brings to eight or twelve digits. A month starts on its first.
fn date_of(value: f64, scale: f64) -> Option<f64> {
    text::compact_date(value * scale + f64::from(value < 1e6))
}

fn expand_dates(body: &mut Body, column: usize, scale: f64) {
    for row in 0..body.lines.len() {
        let value = *body.cell(row, column);
        match date_of(value, scale) {
            Some(days) => *body.cell(row, column) = days,
            None if value.is_nan() => {}
            None => body.reject(row, column, || value.to_string()),
        }
    }
    body.contents[column].form = Form::Date;
}

/// Adds a column of times of day to the dates before it.
fn join_times(body: &mut Body, written: &[Vec<Written<'_>>]) {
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
fn join_sixtieths(body: &mut Body, columns: &mut Columns) {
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
                && (name.words.len() == 1 || name.is_planar())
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
fn join_hemispheres(body: &mut Body, columns: &mut Columns, written: &[Vec<Written<'_>>]) {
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
        match candidates.min_by_key(|c| c.abs_diff(column)) {
            Some(named) => (is_announced || named.abs_diff(column) == 1).then_some(named),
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
    if let [Some(x), Some(y)] = targets
        && [x, y]
            .iter()
            .all(|&c| columns.names[c].is_surely_angle() || !columns.have_names())
    {
        unpack_minutes(body, [x, y]);
    }
}

/// GPS receivers write 46° 03.85' as 4603.85, with the hemisphere in the next field.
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
fn learn_axis(body: &mut Body, name: &mut Name, column: usize) {
    if let Form::Angle(Some(axis)) = body.contents[column].form {
        let is_degrees = body
            .numbers(column)
            .all(|value| value.abs() <= MOST_DEGREES[axis]);
        let is_grid = name.says(PAIRS[1][axis]) && !name.says(PAIRS[2][axis]) || !is_degrees;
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
