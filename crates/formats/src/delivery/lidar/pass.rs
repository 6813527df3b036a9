//! One reading of all the parts of a cloud.

#[cfg(feature = "rayon")]
use rayon::prelude::*;

use super::super::{Class, Need, Options};
use super::blocks::{Blocks, octree};
use super::file::{Block, File, Ranges};
use super::margin::meet;
use super::sieve::{GROUND, NOISE, Sieve, Sifted, chosen};
use crate::limits::MAX_POINTS;
use crate::note::{Mention, Note, grouped};
use crate::{Error, ErrorKind, Format, Input, phrase};

/// The blocks that are unpacked side by side.
const AT_ONCE: usize = 32;

/// Never classified, unclassified, and overlap.
const UNCLASSIFIED: [u8; 3] = [0, 1, 12];

pub(super) struct Pass {
    pub sieve: Sieve,
    pub sifted: Sifted,
    pub notes: Vec<Note>,
    /// Whether any block lay too far from the window to be read.
    pub has_skipped: bool,
    /// Whether all classes are kept only until ground is met.
    awaits_ground: bool,
    /// The parts that have points without a class, and no others but noise.
    unclassified: Vec<String>,
}

impl Pass {
    /// Keeps these `classes`, or with none ground or else all, as far as they lie `within` ranges.
    pub fn new(classes: &[Class], within: Option<Ranges>, options: &Options) -> Self {
        Self {
            sieve: Sieve {
                classes: chosen(if classes.is_empty() {
                    &[Class::All]
                } else {
                    classes
                }),
                within,
                is_numbered: options.need == Need::Cloud,
            },
            sifted: Sifted::new(),
            notes: Vec::new(),
            has_skipped: false,
            awaits_ground: classes.is_empty(),
            unclassified: Vec::new(),
        }
    }

    /// Reads until `is_done` says that enough has been seen.
    pub fn run(mut self, input: &Input, is_done: impl Fn(&Sifted) -> bool) -> Result<Self, Error> {
        for part in input.parts() {
            let part = part?;
            if part.format() == Format::Las && !is_done(&self.sifted) {
                self.read(&File::open(&part)?, &is_done)?;
            }
        }
        Ok(self)
    }

    /// A warning, if whole parts are left out for having no classes. Triangles reach across them.
    pub fn unclassified_parts(&self) -> Option<Note> {
        let is_used = UNCLASSIFIED
            .iter()
            .any(|&it| self.sieve.classes[it as usize]);
        let (first, others) = self.unclassified.split_first().filter(|_| !is_used)?;
        let more = match others.len() {
            0 => String::new(),
            count => format!("; parts like it: {}", grouped(count)),
        };
        let text =
            format!("its points are not classified, so none is used and it leaves a gap{more}");
        let note = Note::new("unclassified-parts", text).with_fact("parts", 1 + others.len());
        let remedy = phrase![
            "have it classified, or give ",
            Mention::setting("class", "all")
        ];
        Some(note.with_remedy(remedy).in_file(first))
    }

    fn read(&mut self, file: &File, is_done: impl Fn(&Sifted) -> bool) -> Result<(), Error> {
        let within = self.sieve.within;
        let is_far = |ranges: Option<Ranges>| within.zip(ranges).is_some_and(|(a, b)| !meet(a, b));
        if is_far(file.ranges()) {
            self.has_skipped = true;
            return Ok(());
        }
        let (blocks, strays) = (Blocks::of(file)?, self.sifted.strays);
        let counts = self.sifted.counts;
        let squares = within
            .map(|_| octree(file))
            .transpose()?
            .unwrap_or_default();
        let near = blocks
            .all
            .iter()
            .filter(|it| !is_far(squares.get(&it.start).copied()));
        let near = Vec::from_iter(near.copied());
        self.has_skipped |= near.len() < blocks.all.len();
        for batch in near.chunks(AT_ONCE) {
            if is_done(&self.sifted) {
                break;
            }
            let mut parts = self.sift(file, &blocks, batch)?;
            if self.awaits_ground && parts.iter().any(|it| it.counts[GROUND as usize] > 0) {
                (self.awaits_ground, self.sieve.classes) = (false, chosen(&[GROUND.into()]));
                self.sifted.discard(self.sieve.is_numbered);
                if parts.iter().any(|it| it.counts[GROUND as usize] < it.total) {
                    parts = self.sift(file, &blocks, batch)?;
                }
            }
            parts
                .iter()
                .try_for_each(|part| self.keep(&file.input, part))?;
        }
        let own = (0..=u8::MAX).filter(|&it| self.sifted.counts[it as usize] > counts[it as usize]);
        let mut own = own.filter(|it| !NOISE.contains(it)).peekable();
        if own.peek().is_some() && own.all(|it| UNCLASSIFIED.contains(&it)) {
            self.unclassified.push(file.input.name().into());
        }
        let notes = [blocks.miscount(file), astray(self.sifted.strays - strays)];
        self.notes.extend(
            notes
                .into_iter()
                .flatten()
                .map(|it| it.in_file(file.input.name())),
        );
        Ok(())
    }

    fn sift(&self, file: &File, blocks: &Blocks, batch: &[Block]) -> Result<Vec<Sifted>, Error> {
        let stated = file.ranges();
        let one = |&block: &Block| {
            let mut sifted = Sifted::new();
            blocks.read(file, block, |points| {
                sifted.sift(points, &self.sieve, stated)
            })?;
            Ok(sifted)
        };
        #[cfg(feature = "rayon")]
        let all = Vec::from_par_iter(batch.par_iter().map(one));
        #[cfg(not(feature = "rayon"))]
        let all = Vec::from_iter(batch.iter().map(one));
        // The first error is told, whichever thread met one first.
        all.into_iter().collect()
    }

    fn keep(&mut self, input: &Input, part: &Sifted) -> Result<(), Error> {
        let count = self.sifted.xyz.len() + part.xyz.len();
        if count > MAX_POINTS {
            let cause = format!(
                "the cloud passes the limit of {} points here",
                grouped(MAX_POINTS)
            );
            let remedy = phrase![
                "take a part of it with ",
                Mention::Option("window"),
                " or ",
                Mention::Option("class")
            ];
            return Err(Error::new(ErrorKind::Limit, input.name(), cause).with_remedy(remedy));
        }
        (self.sifted.xyz.try_reserve(part.xyz.len()))
            .map_err(|_| input.out_of_memory(24 * count as u64))?;
        self.sifted.append(part);
        Ok(())
    }
}

fn astray(count: usize) -> Option<Note> {
    let shown = grouped(count);
    let text = format!(
        "it may be damaged, since points lie outside the bounds that its header states: {shown}"
    );
    (count > 0).then(|| Note::new("points-outside-bounds", text).with_fact("points", count))
}
