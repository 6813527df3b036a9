//! Geometry in a cell of a table: well-known text, or well-known binary in hexadecimal.

use super::features::Vertex;
use super::tree::{KINDS, Kind, Node};
use super::wkb;
use crate::limits::MAX_NESTING;
use crate::text;

/// The geometry, and the code of its system if it has one. Fails with the cause.
pub(super) fn parse(cell: &str) -> Result<(Node, Option<u32>), String> {
    if let Some(bytes) = hexadecimal(cell) {
        return wkb::parse(&bytes);
    }
    let (system, body) = without_system(cell);
    let mut reader = Reader(body);
    let node = reader.geometry(None, false, 0)?;
    match reader.0.trim() {
        "" => Ok((node, system)),
        _ => Err(reader.expected("the end")),
    }
}

/// Whether a cell starts as a geometry does.
pub(super) fn is_geometry(cell: &str) -> bool {
    let mut reader = Reader(without_system(cell).1);
    (reader.tag().is_some() && (reader.takes("(") || reader.takes("EMPTY")))
        || hexadecimal(cell).is_some_and(|bytes| wkb::parse(&bytes).is_ok())
}

/// PostGIS puts `SRID=4326;` first.
fn without_system(cell: &str) -> (Option<u32>, &str) {
    let mut reader = Reader(cell);
    match reader.takes("SRID=").then(|| reader.0.split_once(';')) {
        Some(Some((code, body))) => (code.trim().parse().ok(), body),
        _ => (None, cell),
    }
}

fn hexadecimal(cell: &str) -> Option<Vec<u8>> {
    let (pairs, []) = cell.as_bytes().as_chunks::<2>() else {
        return None;
    };
    let digit = |byte: u8| char::from(byte).to_digit(16);
    let byte = |&[high, low]: &[u8; 2]| Some((digit(high)? * 16 + digit(low)?) as u8);
    let is_marked = pairs.len() >= 9 && matches!(&pairs[0], b"00" | b"01");
    is_marked.then(|| pairs.iter().map(byte).collect())?
}

struct Reader<'a>(&'a str);

impl Reader<'_> {
    /// Moves past a word in any letter case, if it comes next.
    fn takes(&mut self, word: &str) -> bool {
        self.0 = self.0.trim_start();
        let next = self.0.split_at_checked(word.len());
        let found = next.filter(|(next, _)| next.eq_ignore_ascii_case(word));
        found.map(|(_, rest)| self.0 = rest).is_some()
    }

    fn expected(&self, what: &str) -> String {
        match text::excerpt(self.0) {
            rest if rest.is_empty() => format!("the geometry ends where {what} should follow"),
            rest => format!("the geometry has \"{rest}\" where {what} should be"),
        }
    }

    /// A kind, and whether a third number is a measure.
    fn tag(&mut self) -> Option<(Kind, bool)> {
        let &(_, kind) = KINDS.iter().find(|(name, _)| self.takes(name))?;
        let (has_z, has_m) = (self.takes("Z"), self.takes("M"));
        Some((kind, has_m && !has_z))
    }

    /// A member of a collection is of the `usual` kind, unless it names its own.
    fn geometry(
        &mut self,
        usual: Option<Kind>,
        is_measured: bool,
        depth: usize,
    ) -> Result<Node, String> {
        if depth > MAX_NESTING {
            return Err(format!("geometries nest over {MAX_NESTING} deep"));
        }
        let tag = self.tag().or(usual.map(|kind| (kind, is_measured)));
        let (kind, is_measured) = tag.ok_or_else(|| self.expected("a type such as POINT"))?;
        let mut node = Node::new(kind);
        if self.takes("EMPTY") {
            return Ok(node);
        }
        if !self.takes("(") {
            if usual != Some(Kind::Point) {
                return Err(self.expected("("));
            }
            node.vertices.push(self.vertex(is_measured)?);
            return Ok(node);
        }
        let member = match kind {
            Kind::Point | Kind::Line | Kind::Arcs => None,
            Kind::Points => Some(Kind::Point),
            Kind::Polygons => Some(Kind::Polygon),
            _ => Some(Kind::Line),
        };
        loop {
            match member {
                None => node.vertices.push(self.vertex(is_measured)?),
                _ => (node.parts).push(self.geometry(member, is_measured, depth + 1)?),
            }
            if self.takes(")") {
                return Ok(node);
            } else if kind == Kind::Point || !self.takes(",") {
                return Err(self.expected(")"));
            }
        }
    }

    fn vertex(&mut self, is_measured: bool) -> Result<Vertex, String> {
        let (own, rest) = (self.0).split_at(self.0.find([',', ')']).unwrap_or(self.0.len()));
        let mut numbers = own.split_whitespace().map(|it| it.parse::<f64>().ok());
        let vertex = match [(); 5].map(|()| numbers.next()) {
            [Some(Some(x)), Some(Some(y)), None, ..] => [x, y, f64::NAN],
            [Some(Some(x)), Some(Some(y)), Some(Some(_)), None, _] if is_measured => {
                [x, y, f64::NAN]
            }
            [
                Some(Some(x)),
                Some(Some(y)),
                Some(Some(z)),
                None | Some(Some(_)),
                None,
            ] => [x, y, z],
            _ => return Err(self.expected("a position of two to four numbers")),
        };
        self.0 = rest;
        Ok(vertex)
    }
}
