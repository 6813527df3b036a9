//! Entities as pieces in the world, with the blocks that they insert spelt out.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use super::super::features::{EXPORT_AGAIN, Feature, Vertex};
use super::frame::Frame;
use super::groups::{Record, entities};
use super::{geometry, lettering};
use crate::limits::{MAX_DRAWING_VERTICES, MAX_NESTING};
use crate::{Error, ErrorKind, Input, text};

/// The geometry of one entity that is no insertion.
#[derive(Debug, Clone)]
pub(super) struct Piece<'a> {
    pub layer: &'a str,
    pub shape: Feature,
    pub text: Option<Rc<str>>,
}

impl Piece<'_> {
    /// The memory that it takes, in vertices.
    fn weight(&self) -> usize {
        let parts = self.shape.lines.len() + 2 * self.shape.polygons.len();
        10 + parts
            + self.shape.vertices().count()
            + self.text.as_ref().map_or(0, |it| it.len() / 24)
    }
}

enum Block<'r, 'a> {
    Unread(&'r Record<'a>, &'r [Record<'a>]),
    BeingRead,
    /// About its base point.
    Read(Rc<[Piece<'a>]>),
}

pub(super) struct Drawing<'r, 'a> {
    input: &'r Input,
    /// By their names in capitals.
    blocks: HashMap<String, Block<'r, 'a>>,
    vertices: usize,
    /// How many of each kind were left out.
    pub skipped: BTreeMap<&'a str, usize>,
}

impl<'r, 'a> Drawing<'r, 'a> {
    /// With the records of the section of blocks.
    pub fn new(input: &'r Input, records: &'r [Record<'a>]) -> Self {
        let blocks = records.split(|it| it.kind == "ENDBLK");
        let blocks = blocks.filter_map(<[_]>::split_first);
        let named = |(head, body): (&'r Record<'a>, _)| {
            (head.text(2).to_uppercase(), Block::Unread(head, body))
        };
        Self {
            input,
            blocks: blocks.map(named).collect(),
            vertices: 0,
            skipped: BTreeMap::new(),
        }
    }

    pub fn skip(&mut self, kind: &'a str) {
        *self.skipped.entry(kind).or_default() += 1;
    }

    fn spend(&mut self, vertices: usize) -> Result<(), Error> {
        self.vertices = self.vertices.saturating_add(vertices);
        let things = "vertices once its curves and blocks are spelt out";
        (self.input).check_limit(self.vertices as u64, MAX_DRAWING_VERTICES, things)
    }

    /// What an entity draws, when it lies within `depth` blocks.
    pub fn pieces(
        &mut self,
        entity: &Record<'a>,
        parts: &[Record<'a>],
        depth: usize,
    ) -> Result<Vec<Piece<'a>>, Error> {
        if entity.kind == "INSERT" {
            let mut pieces = self.inserted(entity, depth)?;
            for shown in parts
                .iter()
                .filter(|it| it.kind == "ATTRIB" && !it.has_flag(1))
            {
                pieces.extend(self.pieces(shown, &[], depth)?);
            }
            return Ok(pieces);
        }
        let Some(shape) = geometry::of(entity, parts) else {
            // The first only stands for an attribute, and the second is a window on paper.
            if !matches!(entity.kind, "ATTDEF" | "VIEWPORT") {
                self.skip(entity.kind);
            }
            return Ok(Vec::new());
        };
        let is_text = matches!(entity.kind, "TEXT" | "MTEXT" | "ATTRIB");
        let piece = Piece {
            layer: entity.layer(),
            shape,
            text: is_text.then(|| lettering::of(entity).into()),
        };
        self.spend(piece.weight())?;
        Ok(vec![piece])
    }

    fn inserted(&mut self, insert: &Record<'a>, depth: usize) -> Result<Vec<Piece<'a>>, Error> {
        let block = self.block(insert, depth)?;
        let number = |code, usual| insert.number(code).unwrap_or(usual);
        let [columns, rows] = [70, 71].map(|code| (number(code, 1.0) as usize).max(1));
        let copies = if block.is_empty() {
            0
        } else {
            columns.saturating_mul(rows)
        };
        self.spend(copies.saturating_mul(block.iter().map(Piece::weight).sum()))?;
        let (frame, origin) = (Frame::of(insert), insert.point(10));
        let (sin, cos) = number(50, 0.0).to_radians().sin_cos();
        let scales = [41, 42, 43].map(|code| number(code, 1.0));
        let spacing = [44, 45].map(|code| number(code, 0.0));
        let mut pieces = Vec::new();
        for copy in 0..copies {
            let steps = [copy % columns, copy / columns];
            let placed = |at: Vertex| {
                let [x, y] = [0, 1].map(|k| at[k] * scales[k] + steps[k] as f64 * spacing[k]);
                let turned = [x * cos - y * sin, x * sin + y * cos, at[2] * scales[2]];
                frame.in_world([0, 1, 2].map(|k| origin[k] + turned[k]))
            };
            for mut piece in block.iter().cloned() {
                piece.shape.vertices_mut().for_each(|it| *it = placed(*it));
                if piece.layer == "0" {
                    piece.layer = insert.layer();
                }
                pieces.push(piece);
            }
        }
        Ok(pieces)
    }

    fn block(&mut self, insert: &Record<'a>, depth: usize) -> Result<Rc<[Piece<'a>]>, Error> {
        let (name, shown) = (insert.text(2).to_uppercase(), text::excerpt(insert.text(2)));
        let refusal = |kind, cause: String| {
            let error = Error::new(kind, self.input.name(), cause);
            Err(error.at_line(insert.line).with_remedy(EXPORT_AGAIN))
        };
        let (head, body) = match self.blocks.get(&name) {
            Some(Block::Read(pieces)) => return Ok(pieces.clone()),
            Some(Block::BeingRead) => {
                return refusal(
                    ErrorKind::Invalid,
                    format!("the block \"{shown}\" holds itself"),
                );
            }
            _ if depth >= MAX_NESTING => {
                return refusal(
                    ErrorKind::Limit,
                    format!("blocks nest over {MAX_NESTING} deep"),
                );
            }
            Some(&Block::Unread(head, body)) if !head.has_flag(4) => (head, body),
            _ => {
                self.skip("INSERT of a block that is not in the file");
                return Ok(Rc::new([]));
            }
        };
        self.blocks.insert(name.clone(), Block::BeingRead);
        let (mut pieces, base) = (Vec::new(), head.point(10));
        for (entity, parts) in entities(body) {
            pieces.extend(self.pieces(entity, parts, depth + 1)?);
        }
        for vertex in pieces.iter_mut().flat_map(|it| it.shape.vertices_mut()) {
            *vertex = [0, 1, 2].map(|k| vertex[k] - base[k]);
        }
        let pieces = Rc::<[_]>::from(pieces);
        self.blocks.insert(name, Block::Read(pieces.clone()));
        Ok(pieces)
    }
}
