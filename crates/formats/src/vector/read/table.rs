//! Features from a table: a geometry in each row, a vertex in each row, or a point.

use super::attribute::Attribute;
use super::features::{EXPORT_AGAIN, Feature, Features, Vertex, is_closed};
use super::wkt;
use crate::table::{Listing, Options, Row, Table, records};
use crate::{Crs, Error, Format, Input, text};

/// The first columns of the tables that a writer makes.
const NUMBERING: [&str; 3] = ["feature", "part", "ring"];

pub(super) fn read(input: &Input, options: &Options) -> Result<Features, Error> {
    let mut features = Features::new(input);
    features.look_for_system(input);
    if input.format() == Format::Text && options.wants().is_none() {
        let bytes = input.bytes()?;
        let text = text::decode(&bytes);
        if let Some(layout) = find_geometries(&text) {
            read_geometries(input, &text, &layout, &mut features)?;
            return Ok(features);
        }
    }
    let mut listing = Table::listing(input, options)?;
    features.is_geographic = listing.is_geographic;
    features.notes.append(&mut listing.notes);
    match listing.names.get(..3).is_some_and(|it| it == NUMBERING) {
        true => read_vertices(input, listing, &mut features)?,
        false => read_points(input, listing, &mut features)?,
    }
    Ok(features)
}

/// Where a table has its geometries.
struct Layout {
    separator: u8,
    column: usize,
    names: Vec<String>,
    first_line: usize,
}

/// Of the separators that leave a geometry whole, the one that gives the most columns.
fn find_geometries(text: &str) -> Option<Layout> {
    /// The rows that are searched, since a title and empty geometries may come first.
    const ROWS: usize = 200;
    let with = |separator: u8| {
        let rows = Vec::from_iter(records(text, separator).take(ROWS));
        let in_row = |cells: &[&str]| cells.iter().position(|it| wkt::is_geometry(it));
        let (first, column) =
            (rows.iter().enumerate()).find_map(|(row, it)| Some((row, in_row(&it.1)?)))?;
        let is_named = |cells: &[&str]| cells.get(column).is_some_and(|it| !it.is_empty());
        let header = rows[..first].iter().rposition(|it| is_named(&it.1));
        let names = header.map_or(&[][..], |it| &rows[it].1);
        let cells = &rows[first].1;
        let is_whole = wkt::parse(cells[column]).is_ok();
        let layout = Layout {
            separator,
            column,
            names: names.iter().map(|it| it.replace("\"\"", "\"")).collect(),
            first_line: header.map_or(0, |it| rows[it].0 + 1),
        };
        Some(((is_whole, cells.len()), layout))
    };
    let found = b",;\t|".iter().copied().filter_map(with);
    found.max_by_key(|it| it.0).map(|it| it.1)
}

fn read_geometries(
    input: &Input,
    text: &str,
    layout: &Layout,
    features: &mut Features,
) -> Result<(), Error> {
    let mut columns = Vec::new();
    let rows = records(text, layout.separator);
    for (line, cells) in rows.filter(|it| it.0 >= layout.first_line) {
        for place in columns.len()..cells.len().max(layout.names.len()) {
            let name = name_of(&layout.names, place);
            columns.push((place != layout.column).then(|| features.add_column(&name)));
        }
        let mut feature = Feature::default();
        for (cell, column) in cells.iter().zip(&columns) {
            let number = || text::number(cell).or_else(|| text::number_with_mark(cell, b','));
            match *column {
                Some(column) => feature.set(column, attribute(cell, number())),
                None if text::is_missing(cell) => {}
                None => {
                    let (node, system) = wkt::parse(cell).map_err(|cause| {
                        input.invalid(cause).at_line(line).with_remedy(EXPORT_AGAIN)
                    })?;
                    node.add_to(&mut feature);
                    if features.crs.is_none() {
                        features.crs = system.filter(|&it| it > 0).map(Crs::from_epsg);
                    }
                }
            }
        }
        features.push(input, feature)?;
    }
    Ok(())
}

/// A column without a name goes by its number.
fn name_of(names: &[String], place: usize) -> String {
    let name = names.get(place).filter(|it| !it.is_empty());
    name.cloned().unwrap_or_else(|| (place + 1).to_string())
}

fn attribute(cell: &str, number: Option<f64>) -> Option<Attribute> {
    // A writer's apostrophe keeps a spreadsheet from running the text as a formula.
    let guarded = cell.strip_prefix('\'');
    let guarded = guarded.filter(|it| it.trim_start().starts_with(['=', '+', '-', '@']));
    Attribute::of_cell(&guarded.unwrap_or(cell).replace("\"\"", "\""), number)
}

/// A feature with the cells of some `columns` of a row.
fn described(row: &Row, columns: std::ops::Range<usize>) -> Feature {
    let mut feature = Feature::default();
    for (column, place) in columns.enumerate() {
        let cell = row.cells.get(place).map_or("", String::as_str);
        feature.set(column, attribute(cell, row.numbers.get(place).copied()));
    }
    feature
}

fn read_points(input: &Input, listing: Listing, features: &mut Features) -> Result<(), Error> {
    let columns = 0..listing.names.len();
    for place in columns.clone() {
        features.add_column(&name_of(&listing.names, place));
    }
    for row in listing.rows {
        let mut feature = described(&row, columns.clone());
        feature.points.extend(row.position);
        features.push(input, feature)?;
    }
    Ok(())
}

/// Such a table does not tell polygons from closed lines, but contours have a level.
fn read_vertices(input: &Input, listing: Listing, features: &mut Features) -> Result<(), Error> {
    let columns = NUMBERING.len()..listing.names.len().saturating_sub(2);
    for place in columns.clone() {
        features.add_column(&name_of(&listing.names, place));
    }
    let may_be_areas = features.column("level").is_none();
    let share = |count: usize| move |a: &Row, b: &Row| a.numbers[..count] == b.numbers[..count];
    let path = |rows: &[Row]| Vec::from_iter(rows.iter().filter_map(|row| row.position));
    for rows in listing.rows.chunk_by(share(1)) {
        let mut feature = described(&rows[0], columns.clone());
        for part in rows.chunk_by(share(2)) {
            let rings: Vec<Vec<Vertex>> = part.chunk_by(share(3)).map(path).collect();
            match &rings[0][..] {
                &[point] => feature.points.push(point),
                shell if may_be_areas && shell.len() > 3 && is_closed(shell) => {
                    feature.polygons.push(rings);
                }
                _ => feature.lines.extend(rings),
            }
        }
        features.push(input, feature)?;
    }
    Ok(())
}
