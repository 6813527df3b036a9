//! Line breaks that have fallen inside numbers, as when a file was mailed or wrapped.

use super::number::Number;
use crate::reader::names::{Mnemonic, takes};

/// Nobody wraps lines shorter than this.
const NARROWEST: usize = 20;
/// More parameters than any instruction has whose count is fixed.
const MANY: usize = 60;

/// Learns the column at which a file was wrapped, from breaks inside names and numbers.
#[derive(Clone, Debug, Default)]
pub(super) struct Wrap {
    column: usize,
    /// The length of the last line that was not empty.
    pub last_break: usize,
    suspected: Option<usize>,
    proven: Option<usize>,
}

impl Wrap {
    /// Counts a byte. Returns whether it is a line break that only the wrapping put there.
    pub(super) fn count(&mut self, byte: u8) -> bool {
        if !matches!(byte, b'\r' | b'\n') {
            self.column = self.column.saturating_add(1);
            return false;
        }
        if self.column > 0 {
            self.last_break = std::mem::take(&mut self.column);
        }
        self.proven == Some(self.last_break)
    }

    /// Notes a break at this column where no writer would put one.
    pub(super) fn witness(&mut self, column: usize) {
        if column >= NARROWEST && self.suspected.replace(column) == Some(column) {
            self.proven = Some(column);
        }
    }

    /// Joins the numbers that a line break has cut in two, as far as their count shows it. Unless
    /// the file is known to be wrapped there, the results count as damaged.
    ///
    /// `numbers` are all that the instruction has, if it `is_complete`.
    pub(super) fn mend(
        &mut self,
        mnemonic: Mnemonic,
        numbers: &mut Vec<Number>,
        has_commas: bool,
        is_complete: bool,
    ) {
        let fits = |count| !is_complete || takes(mnemonic, count);
        let lines = Vec::from_iter(numbers.chunk_by(|_, next| next.joint.is_none()));
        let is_odd =
            |line: usize| lines[line].len() % 2 == 1 && (is_complete || line + 1 < lines.len());
        let has_whole_pairs = !(0..lines.len()).any(is_odd);
        let is_list = matches!(&mnemonic, b"PA" | b"PR" | b"PU" | b"PD");
        // Where the count is free, as it is for UC, it tells nothing.
        let is_sound = if is_list {
            has_whole_pairs
        } else {
            takes(mnemonic, MANY)
        };
        if lines.len() < 2 || fits(numbers.len()) && (is_sound || !has_commas) {
            return;
        }

        let is_regular = lines[1..].iter().all(|it| it[0].joint == lines[1][0].joint);
        let joins_all = (is_regular || !is_list) && fits(numbers.len() + 1 - lines.len());
        let (mut mended, mut joined) = (lines[0].to_vec(), Vec::new());
        for (index, line) in lines.iter().enumerate().skip(1) {
            let last = mended.len() - 1;
            let joins = joins_all || is_list && (mended.len() % 2 == 1 || is_odd(index));
            if joins {
                mended[last].append(line[0]);
                joined.push((last, line[0].joint.unwrap_or(0)));
            }
            mended.extend(&line[usize::from(joins)..]);
        }
        if fits(mended.len()) || !fits(numbers.len()) {
            joined.iter().for_each(|&(_, column)| self.witness(column));
            for (place, column) in joined {
                mended[place].is_damaged |= self.proven != Some(column);
            }
            *numbers = mended;
        }
    }
}
