//! Stanford PLY, in text and in binary.

mod header;

use std::str::SplitAsciiWhitespace;

use super::polygon::Faces;
use super::{CUT_SHORT, Surface, check_sizes, number};
use crate::{Error, Input, text};
use header::{PlyHeader, Role, Scalar, Storage};

pub(super) fn read(input: &Input) -> Result<Surface, Error> {
    let mut bytes = input.bytes()?;
    if !bytes.starts_with(b"ply") {
        // A text editor has saved it with a byte-order mark, perhaps as UTF-16.
        bytes = text::decode(&bytes).into_owned().into_bytes().into();
    }
    let header = PlyHeader::read(input, &bytes)?;
    check_sizes(input, header.vertex_count(), 0)?;
    let body = &bytes[header.length..];
    if header.least_size() > body.len() as u64 {
        input.require(header.least_size().saturating_add(header.length as u64))?;
    }
    if header.storage != Storage::Text {
        let big_endian = header.storage == Storage::BigEndian;
        return read_body(
            input,
            &header,
            &mut Binary {
                input,
                rest: body,
                big_endian,
            },
        );
    }
    let body = String::from_utf8_lossy(body);
    let mut words = Ascii {
        input,
        lines: text::lines(&body).map(|(line, content)| (header.lines + line, content)),
        line: header.lines,
        words: "".split_ascii_whitespace(),
    };
    let surface = read_body(input, &header, &mut words)?;
    if words.word().is_some() {
        let cause = "there are more values than the header declares";
        return Err(words
            .locate(input.invalid(cause))
            .with_remedy("correct the header's counts and properties"));
    }
    Ok(surface)
}

fn read_body(
    input: &Input,
    header: &PlyHeader,
    values: &mut impl Values,
) -> Result<Surface, Error> {
    let vertex_count = header.vertex_count();
    let mut vertices = input.reserve(vertex_count)?;
    let mut faces = Faces::default();
    let (mut list, mut corners) = (Vec::new(), Vec::new());
    for element in header
        .elements
        .iter()
        .filter(|element| !element.properties.is_empty())
    {
        let is_vertex = element.is_vertex();
        for _ in 0..element.count {
            let mut position = [0.0; 3];
            for property in &element.properties {
                match (property.count, property.role) {
                    (None, Role::Coordinate(axis)) => {
                        position[axis] = values.value(property.value)?
                    }
                    (None, _) => values.skip(property.value)?,
                    (Some(count), role) => {
                        values.list(count, property.value, &mut list)?;
                        add_faces(role, &list, vertex_count, &mut corners, &mut faces).map_err(|index| {
                            let cause = format!(
                                "a face names vertex {index}, but there are {vertex_count}, counted from 0"
                            );
                            values.locate(input.invalid(cause)).with_remedy("export the file again")
                        })?;
                        check_sizes(input, 0, faces.triangle_count())?;
                    }
                }
            }
            if is_vertex {
                vertices.push(position);
            }
        }
    }
    Ok(faces.into_surface(vertices))
}

/// Adds the faces that a list stands for, or returns an entry that names no vertex.
fn add_faces(
    role: Role,
    list: &[f64],
    vertex_count: u64,
    corners: &mut Vec<u32>,
    faces: &mut Faces,
) -> Result<(), f64> {
    if role == Role::Unused {
        return Ok(());
    }
    for run in list.split(|&entry| role == Role::Strips && entry == -1.0) {
        corners.clear();
        for &entry in run {
            let index = entry as u32;
            if f64::from(index) != entry || u64::from(index) >= vertex_count {
                return Err(entry);
            }
            corners.push(index);
        }
        if role == Role::Face {
            faces.push(corners);
            continue;
        }
        for (place, &[a, b, c]) in corners.array_windows().enumerate() {
            // Every other triangle of a strip runs backwards, and a repeat only turns the strip.
            if a != b && b != c && c != a {
                faces.push(&if place % 2 == 0 { [a, b, c] } else { [b, a, c] });
            }
        }
    }
    Ok(())
}

/// The body of a file, one number after another.
trait Values {
    fn input(&self) -> &Input;

    fn value(&mut self, scalar: Scalar) -> Result<f64, Error>;

    fn skip(&mut self, scalar: Scalar) -> Result<(), Error>;

    /// Adds the line or byte that has been reached.
    fn locate(&self, error: Error) -> Error;

    fn list(&mut self, count: Scalar, entry: Scalar, list: &mut Vec<f64>) -> Result<(), Error> {
        let count = self.value(count)?;
        if f64::from(count as u32) != count {
            let cause = format!("a list is said to have {count} entries");
            return Err(self
                .locate(self.input().invalid(cause))
                .with_remedy(CUT_SHORT));
        }
        list.clear();
        for _ in 0..count as u32 {
            list.push(self.value(entry)?);
        }
        Ok(())
    }

    fn ended(&self) -> Error {
        let cause = "the file ends before all that its header declares";
        self.locate(self.input().invalid(cause))
            .with_remedy(CUT_SHORT)
    }
}

struct Ascii<'a, L> {
    input: &'a Input,
    lines: L,
    line: usize,
    words: SplitAsciiWhitespace<'a>,
}

impl<'a, L: Iterator<Item = (usize, &'a str)>> Ascii<'a, L> {
    fn word(&mut self) -> Option<&'a str> {
        loop {
            if let Some(word) = self.words.next() {
                return Some(word);
            }
            let (line, content) = self.lines.next()?;
            // Old programs end a text with Ctrl-Z or NUL.
            (self.line, self.words) = (
                line,
                content
                    .trim_end_matches(['\x1a', '\0'])
                    .split_ascii_whitespace(),
            );
        }
    }
}

impl<'a, L: Iterator<Item = (usize, &'a str)>> Values for Ascii<'a, L> {
    fn input(&self) -> &Input {
        self.input
    }

    fn value(&mut self, _: Scalar) -> Result<f64, Error> {
        let word = self.word().ok_or_else(|| self.ended())?;
        number(self.input, self.line, word)
    }

    fn skip(&mut self, _: Scalar) -> Result<(), Error> {
        self.word().map(drop).ok_or_else(|| self.ended())
    }

    fn locate(&self, error: Error) -> Error {
        error.at_line(self.line)
    }
}

struct Binary<'a> {
    input: &'a Input,
    rest: &'a [u8],
    big_endian: bool,
}

impl<'a> Binary<'a> {
    fn take(&mut self, scalar: Scalar) -> Result<&'a [u8], Error> {
        self.rest
            .split_off(..scalar.size())
            .ok_or_else(|| self.ended())
    }
}

impl Values for Binary<'_> {
    fn input(&self) -> &Input {
        self.input
    }

    fn value(&mut self, scalar: Scalar) -> Result<f64, Error> {
        let bytes = self.take(scalar)?.iter();
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = if self.big_endian {
            bytes.fold(0, append)
        } else {
            bytes.rfold(0, append)
        };
        Ok(match scalar {
            Scalar::Unsigned(_) => bits as f64,
            Scalar::Signed(size) => ((bits << (64 - 8 * size)) as i64 >> (64 - 8 * size)) as f64,
            Scalar::Float(4) => f32::from_bits(bits as u32).into(),
            Scalar::Float(_) => f64::from_bits(bits),
        })
    }

    fn skip(&mut self, scalar: Scalar) -> Result<(), Error> {
        self.take(scalar).map(drop)
    }

    fn locate(&self, error: Error) -> Error {
        error.at_byte(self.input.size().saturating_sub(self.rest.len() as u64))
    }
}
