//! Wavefront OBJ.

use std::borrow::Cow;

use super::polygon::Faces;
use super::{CUT_SHORT, Surface, check_sizes, position};
use crate::note::Note;
use crate::{Error, Input, text};

pub(super) fn read(input: &Input) -> Result<Surface, Error> {
    let bytes = input.bytes()?;
    let text = text::decode(&bytes);
    let mut vertices = Vec::new();
    let mut faces = Faces::default();
    let mut corners = Vec::new();
    // A face may name a vertex that comes later, so the highest is checked at the end.
    let mut highest = None;
    let mut has_free_forms = false;

    for (line, statement) in statements(&text) {
        let mut words = statement.split_ascii_whitespace();
        match words.next() {
            Some("v") => vertices.push(position(input, line, &mut words)?),
            Some("f" | "fo") => {
                corners.clear();
                for word in words {
                    corners.push(corner(input, word, vertices.len()).map_err(|e| e.at_line(line))?);
                }
                if let Some(&corner) = corners.iter().max() {
                    highest = highest.max(Some((corner, line)));
                }
                faces.push(&corners);
            }
            Some("surf" | "curv") => has_free_forms = true,
            _ => {}
        }
        check_sizes(input, vertices.len() as u64, faces.triangle_count())?;
    }
    if let Some((corner, line)) = highest.filter(|&(corner, _)| corner as usize >= vertices.len()) {
        let (number, count) = (u64::from(corner) + 1, vertices.len());
        let cause = format!("a face names vertex {number}, but there are only {count}");
        return Err(input.invalid(cause).at_line(line).with_remedy(CUT_SHORT));
    }

    let mut surface = faces.into_surface(vertices);
    if has_free_forms {
        let text = "free-form curves and surfaces were read only as their control points";
        surface
            .notes
            .push(Note::new("free-forms", text).with_remedy("export them as polygons"));
    }
    Ok(surface)
}

/// Lines without their comments, joined to the next where they end in a backslash.
fn statements(text: &str) -> impl Iterator<Item = (usize, Cow<'_, str>)> {
    let mut lines = text::lines(text).map(|(number, line)| {
        let end = memchr::memchr(b'#', line.as_bytes()).unwrap_or(line.len());
        (number, line[..end].trim_ascii())
    });
    std::iter::from_fn(move || {
        let (number, first) = lines.next()?;
        let mut statement = Cow::Borrowed(first);
        // Elsewhere a final backslash is more likely the end of a Windows path.
        while statement.ends_with('\\') && statement.starts_with(['v', 'f']) {
            let joined = statement.to_mut();
            joined.pop();
            joined.push(' ');
            joined.push_str(lines.next().map_or("", |(_, line)| line));
        }
        Some((number, statement))
    })
}

/// The vertex of `7`, `7/2`, `7//3` or `-1`, counted from 0, when `known` vertices have been read.
fn corner(input: &Input, word: &str, known: usize) -> Result<u32, Error> {
    let index = match word
        .split('/')
        .next()
        .and_then(|number| number.parse::<i64>().ok())
    {
        Some(number @ 1..) => Some(number - 1),
        Some(back @ ..=-1) => Some(known as i64 + back),
        _ => None,
    };
    index
        .and_then(|index| u32::try_from(index).ok())
        .ok_or_else(|| {
            input
                .invalid(format_args!(
                    "\"{}\" in a face names no vertex",
                    text::excerpt(word)
                ))
                .with_remedy("count vertices from 1, or backwards from -1")
        })
}
