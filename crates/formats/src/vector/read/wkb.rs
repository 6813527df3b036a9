//! Well-known binary, in ISO's form and in PostGIS's.

use super::tree::{KINDS, Kind, Node};
use crate::limits::MAX_NESTING;

const CUT_SHORT: &str = "the geometry is cut short";

/// The geometry, and the code of its system if it has one. Fails with the cause.
pub(super) fn parse(bytes: &[u8]) -> Result<(Node, Option<u32>), String> {
    let mut reader = Reader {
        rest: bytes,
        is_little: true,
        system: None,
    };
    Ok((reader.geometry(0)?, reader.system))
}

struct Reader<'a> {
    rest: &'a [u8],
    is_little: bool,
    system: Option<u32>,
}

/// Whether vertices have a height, and a measure.
type Extras = [bool; 2];

impl Reader<'_> {
    /// The next bytes, the least significant first.
    fn bytes<const N: usize>(&mut self) -> Result<[u8; N], String> {
        let (&(mut bytes), rest) = self.rest.split_first_chunk().ok_or(CUT_SHORT)?;
        self.rest = rest;
        if !self.is_little {
            bytes.reverse();
        }
        Ok(bytes)
    }

    fn count(&mut self) -> Result<u32, String> {
        self.bytes().map(u32::from_le_bytes)
    }

    fn geometry(&mut self, depth: usize) -> Result<Node, String> {
        if depth > MAX_NESTING {
            return Err(format!("geometries nest over {MAX_NESTING} deep"));
        }
        self.is_little = self.bytes()? != [0];
        let code = self.count()?;
        let (flags, number) = (code >> 29, code & 0x1fff_ffff);
        if flags & 1 == 1 {
            self.system = Some(self.count()?);
        }
        let extras =
            [(4, 1), (2, 2)].map(|(flag, iso)| flags & flag != 0 || (number / 1000) & iso != 0);
        let known = KINDS.get((number as usize % 1000).wrapping_sub(1));
        let known = known.filter(|_| number < 4000);
        let &(_, kind) = known.ok_or_else(|| format!("{number} is no type of geometry"))?;
        if kind == Kind::Point {
            return self.vertices(kind, 1, extras);
        }
        let (mut node, count) = (Node::new(kind), self.count()?);
        if matches!(kind, Kind::Line | Kind::Arcs) {
            return self.vertices(kind, count, extras);
        }
        for _ in 0..count {
            node.parts.push(match kind {
                Kind::Polygon => {
                    let count = self.count()?;
                    self.vertices(Kind::Line, count, extras)?
                }
                _ => self.geometry(depth + 1)?,
            });
        }
        Ok(node)
    }

    /// Memory grows with what is there, and not with what `count` claims.
    fn vertices(&mut self, kind: Kind, count: u32, [has_z, has_m]: Extras) -> Result<Node, String> {
        let mut node = Node::new(kind);
        let mut real = |is_there: bool| match is_there {
            true => self.bytes().map(f64::from_le_bytes),
            false => Ok(f64::NAN),
        };
        for _ in 0..count {
            node.vertices.push([real(true)?, real(true)?, real(has_z)?]);
            real(has_m)?;
        }
        Ok(node)
    }
}
