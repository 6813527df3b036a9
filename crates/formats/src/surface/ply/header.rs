//! What a PLY file says it holds.

use crate::surface::CUT_SHORT;
use crate::{Error, Input, text};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Storage {
    Text,
    LittleEndian,
    BigEndian,
}

/// A type of number, with its size in bytes.
#[derive(Clone, Copy)]
pub(super) enum Scalar {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

impl Scalar {
    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "char" | "int8" => Self::Signed(1),
            "short" | "int16" => Self::Signed(2),
            "int" | "int32" => Self::Signed(4),
            "int64" => Self::Signed(8),
            "uchar" | "uint8" | "bool" => Self::Unsigned(1),
            "ushort" | "uint16" => Self::Unsigned(2),
            "uint" | "uint32" => Self::Unsigned(4),
            "uint64" => Self::Unsigned(8),
            "float" | "float32" => Self::Float(4),
            "double" | "float64" => Self::Float(8),
            _ => return None,
        })
    }

    pub fn size(self) -> usize {
        let (Self::Signed(size) | Self::Unsigned(size) | Self::Float(size)) = self;
        size
    }
}

/// What a property is used for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Coordinate(usize),
    Face,
    Strips,
    Unused,
}

pub(super) struct Property {
    /// The type of the count before a list; a lone value has none.
    pub count: Option<Scalar>,
    pub value: Scalar,
    pub role: Role,
}

pub(super) struct Element {
    name: String,
    pub count: u64,
    pub properties: Vec<Property>,
}

impl Element {
    pub fn is_vertex(&self) -> bool {
        self.name == "vertex"
    }

    fn property(&self, count: Option<Scalar>, value: &str, name: &str) -> Option<Property> {
        let role = match (self.name.as_str(), name, count) {
            ("vertex", "x", None) => Role::Coordinate(0),
            ("vertex", "y", None) => Role::Coordinate(1),
            ("vertex", "z", None) => Role::Coordinate(2),
            ("face", "vertex_indices" | "vertex_index", Some(_)) => Role::Face,
            ("tristrips", "vertex_indices" | "vertex_index", Some(_)) => Role::Strips,
            _ => Role::Unused,
        };
        Some(Property {
            count,
            value: Scalar::named(value)?,
            role,
        })
    }
}

pub(super) struct PlyHeader {
    pub storage: Storage,
    pub elements: Vec<Element>,
    /// How many lines and bytes it takes.
    pub lines: usize,
    pub length: usize,
}

impl PlyHeader {
    pub fn read(input: &Input, bytes: &[u8]) -> Result<Self, Error> {
        let Some(length) = length(bytes) else {
            return Err(input
                .invalid("the header has no \"end_header\"")
                .with_remedy(CUT_SHORT));
        };
        let mut header = Self {
            storage: Storage::Text,
            elements: Vec::new(),
            lines: 0,
            length,
        };
        for (line, content) in text::lines(&String::from_utf8_lossy(&bytes[..length])) {
            header.lines = line;
            if header.declare(&content.to_ascii_lowercase()).is_none() {
                let cause = format!("\"{}\" is not a declaration of PLY", text::excerpt(content));
                return Err(input
                    .invalid(cause)
                    .at_line(line)
                    .with_remedy("correct it, or export the file again"));
            }
        }
        for element in header.elements.iter().filter(|element| element.is_vertex()) {
            let has = |axis| {
                element
                    .properties
                    .iter()
                    .any(|it| it.role == Role::Coordinate(axis))
            };
            if let Some(axis) = (0..3).find(|&axis| !has(axis)) {
                let cause = format!(
                    "the vertices have no property \"{}\"",
                    ["x", "y", "z"][axis]
                );
                return Err(input
                    .invalid(cause)
                    .with_remedy("name the coordinates x, y and z in the header"));
            }
        }
        Ok(header)
    }

    fn declare(&mut self, line: &str) -> Option<()> {
        match line.split_ascii_whitespace().collect::<Vec<_>>()[..] {
            ["format", "ascii", ..] => self.storage = Storage::Text,
            ["format", "binary_little_endian", ..] => self.storage = Storage::LittleEndian,
            ["format", "binary_big_endian", ..] => self.storage = Storage::BigEndian,
            ["element", name, count] => self.elements.push(Element {
                name: name.to_owned(),
                count: count.parse().ok()?,
                properties: Vec::new(),
            }),
            ["property", "list", count, value, name, ..] => {
                let element = self.elements.last_mut()?;
                element.properties.push(element.property(
                    Some(Scalar::named(count)?),
                    value,
                    name,
                )?);
            }
            ["property", value, name, ..] => {
                let element = self.elements.last_mut()?;
                element
                    .properties
                    .push(element.property(None, value, name)?);
            }
            ["format" | "element" | "property", ..] => return None,
            // Comments, which not every program marks as such.
            _ => {}
        }
        Some(())
    }

    pub fn vertex_count(&self) -> u64 {
        let vertices = self.elements.iter().filter(|element| element.is_vertex());
        vertices.fold(0, |sum, element| element.count.saturating_add(sum))
    }

    /// The fewest bytes that the body can have.
    pub fn least_size(&self) -> u64 {
        let size = |property: &Property| match self.storage {
            Storage::Text => 1,
            _ => property.count.unwrap_or(property.value).size() as u64,
        };
        self.elements.iter().fold(0, |sum, element| {
            let row: u64 = element.properties.iter().map(size).sum();
            row.saturating_mul(element.count).saturating_add(sum)
        })
    }
}

/// Where the line `end_header` ends.
fn length(bytes: &[u8]) -> Option<usize> {
    const END: &[u8] = b"end_header";
    let is_break = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let mut places = memchr::memmem::find_iter(bytes, END);
    let end = places.find(|&at| bytes[..at].last().is_some_and(is_break))? + END.len();
    let ending = end + bytes[end..].iter().position(is_break)?;
    // After a header whose lines end in CR alone, an LF is already data.
    let ends_in_pairs = bytes[end - END.len() - 1] == b'\n';
    Some(ending + 1 + usize::from(ends_in_pairs && bytes[ending..].starts_with(b"\r\n")))
}
