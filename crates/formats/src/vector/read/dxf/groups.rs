//! The text of a drawing, cut into records of coded values.

use std::borrow::Cow;

use super::super::code_page::CodePage;
use super::super::features::Vertex;
use crate::text;

/// What is wrong, and on which line.
pub(super) type Fault = (usize, String);

/// An entity, or any other run of groups that starts with the code 0.
#[derive(Debug)]
pub(super) struct Record<'a> {
    pub kind: &'a str,
    pub line: usize,
    groups: Vec<Group<'a>>,
}

#[derive(Debug)]
struct Group<'a> {
    code: i32,
    text: &'a str,
    /// Where the code is that of a number which geometry may need.
    number: f64,
}

/// Drawings before 2007 name their code page; later ones do too, but are UTF-8.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let named = || {
        let at = memchr::memmem::find(bytes, b"$DWGCODEPAGE")?;
        let after = String::from_utf8_lossy(&bytes[at..bytes.len().min(at + 80)]);
        CodePage::named(text::lines(&after).nth(2)?.1)
    };
    match std::str::from_utf8(bytes).err().and_then(|_| named()) {
        Some(page) => page.decode(bytes),
        None => text::decode(bytes),
    }
}

/// The records up to the end of the entities, which is all that holds geometry.
pub(super) fn records(text: &str) -> Result<Vec<Record<'_>>, Fault> {
    let mut lines = text::lines(text).skip_while(|(_, line)| line.trim().is_empty());
    let (mut records, mut last) = (Vec::<Record<'_>>::new(), 1);
    let (mut is_section_open, mut has_entities) = (false, false);
    while let Some(((line, code), (_, value))) = lines.next().zip(lines.next()) {
        let Ok(code) = code.trim().parse() else {
            let code = text::excerpt(code);
            return Err((line, format!("\"{code}\" stands where a group code should")));
        };
        last = line + 1;
        match (code, value.trim(), records.last_mut()) {
            (0, "EOF", _) if !is_section_open => return Ok(records),
            (0, "ENDSEC", _) if has_entities => return Ok(records),
            (0, kind, _) => {
                is_section_open = kind != "ENDSEC";
                let groups = Vec::new();
                records.push(Record { kind, line, groups });
            }
            (_, word, Some(record)) => {
                has_entities |= (record.kind, code, word) == ("SECTION", 2, "ENTITIES");
                let is_number = matches!(code, 10..=79 | 210..=239);
                let number = is_number.then(|| word.parse().ok().filter(|it: &f64| it.is_finite()));
                // Programs leave odd values in the header and the tables, which do no harm.
                if number == Some(None) && has_entities {
                    return Err((last, format!("\"{}\" is no number", text::excerpt(word))));
                }
                record.groups.push(Group {
                    code,
                    text: value,
                    number: number.flatten().unwrap_or(f64::NAN),
                });
            }
            (_, _, None) => {}
        }
    }
    Err((last, "the drawing ends in the middle".into()))
}

impl<'a> Record<'a> {
    pub fn texts(&self, code: i32) -> impl Iterator<Item = &'a str> {
        let own = self.groups.iter().filter(move |it| it.code == code);
        own.map(|it| it.text)
    }

    pub fn text(&self, code: i32) -> &'a str {
        self.texts(code).next().unwrap_or_default().trim()
    }

    pub fn numbers(&self, code: i32) -> impl Iterator<Item = f64> {
        let own = self.groups.iter().filter(move |it| it.code == code);
        own.map(|it| it.number)
    }

    pub fn number(&self, code: i32) -> Option<f64> {
        self.numbers(code).next()
    }

    pub fn has_flag(&self, flag: u32) -> bool {
        self.number(70).unwrap_or(0.0) as u32 & flag != 0
    }

    /// The point whose x has this code.
    pub fn point(&self, code: i32) -> Vertex {
        [0, 10, 20].map(|step| self.number(code + step).unwrap_or(0.0))
    }

    /// Each point whose x has this code, with the number of the code `extra` that follows it.
    pub fn points(&self, code: i32, extra: i32) -> Vec<(Vertex, f64)> {
        let mut points: Vec<(Vertex, f64)> = Vec::new();
        for group in &self.groups {
            match (group.code.wrapping_sub(code), points.last_mut()) {
                (0, _) => points.push(([group.number, 0.0, 0.0], 0.0)),
                (10, Some(last)) => last.0[1] = group.number,
                (20, Some(last)) => last.0[2] = group.number,
                (_, Some(last)) if group.code == extra => last.1 = group.number,
                _ => {}
            }
        }
        points
    }

    pub fn layer(&self) -> &'a str {
        Some(self.text(8))
            .filter(|it| !it.is_empty())
            .unwrap_or("0")
    }
}

/// An entity, with the vertices or attributes that follow it.
pub(super) fn entities<'r, 'a>(
    records: &'r [Record<'a>],
) -> impl Iterator<Item = (&'r Record<'a>, &'r [Record<'a>])> {
    let is_part = |next: &Record<'_>| matches!(next.kind, "VERTEX" | "ATTRIB" | "SEQEND");
    let runs = records.chunk_by(move |_, next| is_part(next));
    runs.filter_map(<[_]>::split_first)
}
