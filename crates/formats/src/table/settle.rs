//! Turns the cells that were put aside into numbers, and finds the dates among plain numbers.

use super::body::Body;
use super::columns::Columns;
use super::forms::{self, Form, SAMPLE, Series, Written};
use super::joins::{join_hemispheres, join_sixtieths, join_times, learn_axis};
use super::names::Name;
use super::vocabulary::Role;
use crate::note::Note;
use crate::text;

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
            mark: forms::mark_of(cells, mark),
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
