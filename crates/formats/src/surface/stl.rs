//! STL, in text and in binary.

use super::{CUT_SHORT, Surface, Welder, check_sizes, position};
use crate::note::Note;
use crate::{Error, Input, text};

/// 80 free bytes and the number of triangles.
const HEADER: usize = 84;
/// A normal, three corners and two spare bytes.
const RECORD: usize = 50;

pub(super) fn read(input: &Input) -> Result<Surface, Error> {
    let head = input.head()?;
    let count = head.get(HEADER - 4..).and_then(|rest| rest.first_chunk());
    let count = count.map(|count| u64::from(u32::from_le_bytes(*count)));
    let size = |count: u64| HEADER as u64 + RECORD as u64 * count;
    // Many binary files start with "solid" too, so their size is the surer sign.
    if count.map(size) != Some(input.size()) && text::is_text(&head) {
        return from_text(input, &text::decode(&input.bytes()?));
    }
    let count = match count.unwrap_or(0) {
        // A writer that cannot seek leaves the count at zero.
        0 => input
            .size()
            .saturating_sub(HEADER as u64)
            .div_ceil(RECORD as u64),
        count => count,
    };
    input.require(size(count))?;
    check_sizes(input, 0, count)?;
    let mut surface = from_records(
        input,
        &input.slice(HEADER as u64, size(count) - HEADER as u64)?,
    )?;
    if input.size() >= size(count + 1) {
        let spare = input.size() - size(count);
        let text = format!(
            "{spare} bytes after the {count} triangles that the header counts were not read"
        );
        surface.notes.push(
            Note::new("spare-bytes", text)
                .with_fact("bytes", spare)
                .with_fact("triangles", count),
        );
    }
    Ok(surface)
}

fn from_records(input: &Input, records: &[u8]) -> Result<Surface, Error> {
    let mut welder = Welder::default();
    for record in records.as_chunks::<RECORD>().0 {
        let (values, _) = record.as_chunks::<4>();
        let value = |place: usize| f64::from(f32::from_le_bytes(values[place]));
        let corners = [3, 6, 9].map(|x| welder.number([value(x), value(x + 1), value(x + 2)]));
        welder.add_triangle(corners);
        check_sizes(input, welder.vertices.len() as u64, 0)?;
    }
    Ok(welder.finish())
}

fn from_text(input: &Input, text: &str) -> Result<Surface, Error> {
    let mut welder = Welder::default();
    let mut corners = Vec::new();
    let (mut is_closed, mut last_line) = (false, 1);
    for (line, content) in text::lines(text) {
        last_line = line;
        let mut words = content.split_ascii_whitespace();
        // The rest of a line that opens or closes a solid is its name, which may be any words.
        let mut in_name = false;
        while let Some(word) = words.next() {
            let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
            if in_name {
                in_name = !is("normal");
            } else if is("vertex") {
                corners.push(welder.number(position(input, line, &mut words)?));
                is_closed = false;
            } else if is("endloop") || (is("endfacet") && !corners.is_empty()) {
                if corners.len() < 3 {
                    let cause = format!("a facet has {} vertices instead of three", corners.len());
                    return Err(input.invalid(cause).at_line(line).with_remedy(CUT_SHORT));
                }
                for pair in corners[1..].windows(2) {
                    welder.add_triangle([corners[0], pair[0], pair[1]]);
                }
                corners.clear();
            } else if is("solid") || is("endsolid") {
                // Some programs write "end solid".
                is_closed |= is("endsolid") || content.trim_start().starts_with(['e', 'E']);
                in_name = true;
            }
        }
        check_sizes(
            input,
            welder.vertices.len() as u64,
            welder.triangles.len() as u64,
        )?;
    }
    if !is_closed || !corners.is_empty() {
        return Err(input
            .invalid("the file ends before \"endsolid\"")
            .at_line(last_line)
            .with_remedy(CUT_SHORT));
    }
    Ok(welder.finish())
}
