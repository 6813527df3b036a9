//! LAS, LAZ and COPC: the chosen classes of one cloud, in any number of files.

mod blocks;
mod compressed;
mod file;
mod margin;
mod pass;
mod sieve;
mod system;
mod times;

use self::file::{File, Ranges};
use self::pass::Pass;
use self::sieve::{GROUND, Sifted};
use super::classes::listed;
use super::{Class, Classes, Delivery, Options};
use crate::note::{Mention, Note, rounded};
use crate::{Error, Input, phrase};

const CLASS: Mention = Mention::Option("class");

/// Ground that was picked out to model the terrain, and so is no longer in its class.
const KEY_POINTS: u8 = 8;

/// What the headers of the parts say.
pub(super) struct Cloud<'a> {
    input: &'a Input,
    options: &'a Options,
    parts: usize,
    count: u64,
    area: f64,
    /// Round all parts, unless one states none.
    ranges: Option<Ranges>,
}

impl<'a> Cloud<'a> {
    pub fn new(input: &'a Input, options: &'a Options) -> Self {
        Self {
            input,
            options,
            parts: 0,
            count: 0,
            area: 0.0,
            ranges: Some([[f64::INFINITY, f64::NEG_INFINITY]; 2]),
        }
    }

    /// Reads the header of a part, and gives what it says of the points.
    pub fn add(&mut self, part: &Input) -> Result<Delivery, Error> {
        let file = File::open(part)?;
        self.parts += 1;
        if file.count() > 0 || file.ranges().is_some() {
            self.count = self.count.saturating_add(file.count());
            self.area += file
                .ranges()
                .map_or(0.0, |[x, y]| (x[1] - x[0]) * (y[1] - y[0]));
            let both = self.ranges.zip(file.ranges());
            self.ranges =
                both.map(|(a, b)| [0, 1].map(|k| [a[k][0].min(b[k][0]), a[k][1].max(b[k][1])]));
        }
        system::describe(&file)
    }

    /// Adds the points of all the parts to `whole`.
    pub fn read_into(self, mut whole: Delivery) -> Result<Delivery, Error> {
        if self.parts == 0 {
            return Ok(whole);
        }
        // Longitudes may be of another turn than the window's.
        let window = self
            .options
            .window
            .filter(|_| !whole.points.is_geographic());
        let mut pass = self.read(&self.options.classes, window)?;
        let present = self.classes_present(&pass)?;
        if self.options.classes.is_empty()
            && present.contains(&GROUND)
            && pass.sifted.counts[GROUND as usize] == 0
        {
            pass = self.read(&[GROUND.into()], window)?;
        }
        let numbers = Vec::from_iter(
            present
                .iter()
                .copied()
                .filter(|&it| pass.sieve.classes[it as usize]),
        );
        self.check_asked(&present)?;
        if pass.sifted.xyz.is_empty() && whole.points.xyz.is_empty() {
            return Err(self.emptiness(&pass, &present, &numbers, window));
        }
        let doubts = [self.doubt(&present), pass.unclassified_parts()];
        let Sifted {
            xyz,
            skipped,
            total,
            ..
        } = pass.sifted;
        whole.classes = Some(Classes {
            numbers,
            chosen: xyz.len(),
            total: if pass.has_skipped {
                total.max(self.count as usize)
            } else {
                total
            },
        });
        let mut own = Delivery::new(xyz, None);
        own.points.skipped = skipped;
        own.points.notes = pass
            .notes
            .into_iter()
            .chain(doubts.into_iter().flatten())
            .collect();
        whole.append(own);
        Ok(whole)
    }

    /// Reads everything, or the window with a margin that grows until no gap leads across it.
    fn read(&self, classes: &[Class], window: Option<Ranges>) -> Result<Pass, Error> {
        let run = |within| Pass::new(classes, within, self.options).run(self.input, |_| false);
        let Some((window, cloud)) = window.zip(self.ranges).filter(|_| self.count > 0) else {
            return run(None);
        };
        let [narrower @ .., widest] = margin::widths(window, self.area, self.count);
        for width in narrower {
            let pass = run(Some(margin::widened(window, width)))?;
            if margin::is_wide_enough(&pass.sifted.xyz, window, width, cloud) {
                return Ok(pass);
            }
        }
        run(Some(margin::widened(window, widest)))
    }

    /// Those that are asked for by their number, or else ground.
    fn sought(&self) -> Vec<u8> {
        let number = |class: &Class| match *class {
            Class::Number(number) => Some(number),
            Class::All => None,
        };
        match &self.options.classes[..] {
            [] => vec![GROUND],
            classes => classes.iter().filter_map(number).collect(),
        }
    }

    /// Those that `pass` has met. One that is sought is also searched for in what that skipped.
    fn classes_present(&self, pass: &Pass) -> Result<Vec<u8>, Error> {
        let (sought, mut present) = (self.sought(), pass.sifted.present());
        let missing = Vec::from_iter(sought.into_iter().filter(|it| !present.contains(it)));
        if pass.has_skipped && !missing.is_empty() && pass.sifted.total > 0 {
            let mut search = Pass::new(&[Class::All], None, &Options::new());
            search.sieve.classes.fill(false);
            let has_all = |seen: &Sifted| missing.iter().all(|&it| seen.counts[it as usize] > 0);
            present.extend(search.run(self.input, has_all)?.sifted.present());
            present.sort_unstable();
            present.dedup();
        }
        Ok(present)
    }

    /// Refuses classes that are asked for and not there.
    fn check_asked(&self, present: &[u8]) -> Result<(), Error> {
        let absent = Vec::from_iter(self.sought().into_iter().filter(|it| !present.contains(it)));
        if present.is_empty() || self.options.classes.is_empty() || absent.is_empty() {
            return Ok(());
        }
        let [absent, all] = [&absent[..], present].map(listed);
        let cause = format!("no point is of class {absent}; its classes are {all}");
        Err((self.input.invalid(cause)).with_remedy(phrase!["give ", CLASS, " some of those"]))
    }

    /// Why no point is left.
    fn emptiness(
        &self,
        pass: &Pass,
        present: &[u8],
        chosen: &[u8],
        window: Option<Ranges>,
    ) -> Error {
        let input = self.input;
        match window.and(self.ranges) {
            _ if chosen.is_empty() && !present.is_empty() => {
                let cause = format!("all its points are noise: {}", listed(present));
                (input.invalid(cause)).with_remedy(phrase!["give ", CLASS, " some of those"])
            }
            Some(ranges) if self.count > 0 => {
                let [[west, east], [south, north]] = ranges.map(|it| it.map(rounded));
                let cause = format!(
                    "no chosen point is near the window; the cloud has x from {west} to {east}, and y from {south} to {north}"
                );
                (input.invalid(cause)).with_remedy(phrase!["move ", Mention::Option("window")])
            }
            _ if pass.sifted.total > 0 => input.invalid("all its points are marked as withheld"),
            _ => input.invalid("it holds no points"),
        }
    }

    /// A warning that the default may not give the terrain.
    fn doubt(&self, present: &[u8]) -> Option<Note> {
        let (note, remedy) = match [GROUND, KEY_POINTS].map(|it| present.contains(&it)) {
            _ if present.is_empty() || !self.options.classes.is_empty() => return None,
            [false, _] => (
                Note::new(
                    "no-ground",
                    "no point is classed as ground, so all but noise are used, with any trees and buildings",
                ),
                phrase![CLASS, " chooses others"],
            ),
            [true, true] => (
                Note::new(
                    "key-points-unused",
                    "its key points, which are mostly ground too, are not used",
                ),
                phrase!["add them with ", Mention::setting("class", "2,8")],
            ),
            [true, false] => return None,
        };
        Some(note.with_fact("classes", present).with_remedy(remedy))
    }
}
