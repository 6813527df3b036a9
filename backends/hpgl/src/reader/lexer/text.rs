//! The text of a label, and where it ends.

use crate::reader::names::{begins_with_instructions, mnemonic};

pub(super) const ETX: u8 = 0x03;
/// A longer label is lettered in parts.
const PART: usize = 1024;

/// What ends a label.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Terminator {
    Byte(u8),
    /// `DT` stood at the end of a line. Some hosts mean that line break, and others mean nothing.
    PerhapsLine(u8),
    /// This line break, a line feed, or ETX.
    Line(u8),
}

/// What a byte of a label brings about.
pub(super) enum Progress {
    Nothing,
    /// This text is complete, and more is to come.
    Part(Vec<u8>),
    /// The label had this text and terminator, and these bytes after it are instructions.
    End(Vec<u8>, u8, Vec<u8>),
}

#[derive(Clone, Debug)]
pub(super) struct Text {
    bytes: Vec<u8>,
    terminator: Terminator,
}

impl Default for Text {
    fn default() -> Self {
        Self {
            bytes: Vec::new(),
            terminator: Terminator::Byte(ETX),
        }
    }
}

impl Text {
    /// `DT`.
    pub(super) fn set_terminator(&mut self, byte: u8) {
        self.terminator = match byte {
            b'\r' | b'\n' => Terminator::PerhapsLine(byte),
            b';' | 0 => Terminator::Byte(ETX),
            _ => Terminator::Byte(byte),
        };
    }

    pub(super) fn push(&mut self, byte: u8) -> Progress {
        let ends = match self.terminator {
            Terminator::Byte(end) => byte == end,
            Terminator::Line(end) => byte == end || byte == b'\n' || byte == ETX,
            Terminator::PerhapsLine(_) => byte == ETX,
        };
        if ends {
            if self.first_line().is_some() {
                self.terminator = Terminator::Byte(ETX);
            }
            return Progress::End(self.take(), byte, Vec::new());
        }
        self.bytes.push(byte);
        let is_full = self.bytes.len() == PART;
        if matches!(self.terminator, Terminator::PerhapsLine(_))
            && (is_full || ends_with_instruction(&self.bytes))
            && let Some(end) = self.end_at_line()
        {
            return end;
        }
        match is_full {
            true => Progress::Part(self.take()),
            false => Progress::Nothing,
        }
    }

    /// Settles that the label ended with its first line, if it may have.
    pub(super) fn end_at_line(&mut self) -> Option<Progress> {
        let (length, end) = self.first_line()?;
        let rest = self.bytes.split_off(length + 1);
        self.bytes.pop();
        self.terminator = Terminator::Line(end);
        Some(Progress::End(self.take(), end, rest))
    }

    /// While it is in doubt whether this line break ends labels, the length of a first line.
    fn first_line(&self) -> Option<(usize, u8)> {
        let Terminator::PerhapsLine(end) = self.terminator else {
            return None;
        };
        let is_end = |&byte: &u8| byte == end || byte == b'\n';
        Some((self.bytes.iter().position(is_end)?, end))
    }

    pub(super) fn take(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.bytes)
    }
}

/// Whether the last line of `text` is HP-GL, or another label begins there.
fn ends_with_instruction(text: &[u8]) -> bool {
    let line = text.rsplit(|byte| b"\r\n".contains(byte)).next();
    matches!(*text, [.., before, l, b] if mnemonic([l, b]) == *b"LB" && b";\r\n".contains(&before))
        || line.and_then(begins_with_instructions) == Some(true)
}
