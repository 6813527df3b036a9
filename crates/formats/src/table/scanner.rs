//! Cuts a text into records and fields, without copying it.

use crate::text;

/// The separator that stands for any run of spaces and tabs.
pub(super) const SPACES: u8 = b' ';

/// A quoted field longer than this is taken for a stray quotation mark.
const LONGEST_QUOTATION: usize = 1 << 15;

/// A cursor over a table's text.
#[derive(Clone, Debug)]
pub(super) struct Scanner<'a> {
    text: &'a str,
    separator: u8,
    at: usize,
    line: usize,
    in_record: bool,
    /// A row of numbers that starts as `#12` is a point so named, and no comment.
    has_hash_names: bool,
    longest_quotation: usize,
}

/// One line of a table, or several if a quoted field holds a line break.
#[derive(Debug)]
pub(super) struct Record<'a> {
    /// A cursor from which this record is the next.
    pub start: Scanner<'a>,
    pub line: usize,
    pub fields: Vec<&'a str>,
    pub is_comment: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, separator: u8) -> Self {
        Self {
            text,
            separator,
            at: 0,
            line: 1,
            in_record: false,
            has_hash_names: false,
            longest_quotation: LONGEST_QUOTATION,
        }
    }

    pub fn with_hash_names(mut self, has_hash_names: bool) -> Self {
        self.has_hash_names = has_hash_names;
        self
    }

    /// For a table in which one cell may hold a whole coastline.
    pub fn with_long_quotations(mut self) -> Self {
        self.longest_quotation = usize::MAX;
        self
    }

    /// The line and the fields of each record that is left.
    pub fn into_cells(mut self) -> Vec<(usize, Vec<String>)> {
        let mut rows = Vec::new();
        while let Some(line) = self.next_record() {
            let fields = std::iter::from_fn(|| self.field());
            rows.push((line, fields.map(str::to_owned).collect()));
        }
        rows
    }

    /// What a line says, if it is a comment.
    fn comment(&self, line: &'a str) -> Option<&'a str> {
        let remark = comment(line)?;
        let is_point = || {
            let fields = Self::new(remark, self.separator).all_fields();
            let numbers = fields
                .iter()
                .skip(1)
                .filter(|field| text::number(field).is_some());
            is_hash_name(line.trim_start()) && numbers.count() >= 2
        };
        (!self.has_hash_names || !is_point()).then_some(remark)
    }

    pub fn bytes_left(&self) -> usize {
        self.text.len() - self.at
    }

    /// Moves past comments and blank lines to the next record, and returns its line number.
    #[inline]
    pub fn next_record(&mut self) -> Option<usize> {
        while !matches!(self.byte(self.at)?, b'0'..=b'9' | b'-') {
            let line = self.current_line();
            if !line.trim().is_empty() && self.comment(line).is_none() {
                break;
            }
            self.end_line(self.at + line.len());
        }
        self.open_record();
        Some(self.line)
    }

    /// The next record that has anything in it. A comment is split like data, since it may be
    /// the header.
    pub fn take_record(&mut self) -> Option<Record<'a>> {
        loop {
            self.byte(self.at)?;
            let (start, line) = (self.clone(), self.current_line());
            let remark = self.comment(line);
            let fields = if let Some(remark) = remark {
                self.end_line(self.at + line.len());
                Self::new(remark, self.separator).all_fields()
            } else {
                self.all_fields()
            };
            if fields.iter().any(|field| !field.is_empty()) {
                let is_comment = remark.is_some();
                return Some(Record {
                    line: start.line,
                    start,
                    fields,
                    is_comment,
                });
            }
        }
    }

    /// Takes the next field if it is an ordinary number, which is much faster than [`Self::field`].
    #[inline(always)]
    pub fn plain_number(&mut self, mark: u8) -> Option<f64> {
        if !self.in_record {
            return None;
        }
        let (value, length) = text::plain_number(&self.text.as_bytes()[self.at..], mark)?;
        self.end_field(self.at + length).then_some(value)
    }

    /// The next field of the record, trimmed and without its quotation marks.
    pub fn field(&mut self) -> Option<&'a str> {
        if !self.in_record {
            return None;
        }
        if let Some(field) = self.quoted_field() {
            return Some(field.trim());
        }
        let rest = &self.text[self.at..];
        let tab = if self.separator == SPACES {
            b'\t'
        } else {
            self.separator
        };
        let is_end = |byte| byte == self.separator || byte == tab || matches!(byte, b'\n' | b'\r');
        let field = &rest[..rest.bytes().position(is_end).unwrap_or(rest.len())];
        let starts_line = || {
            self.text[..self.at]
                .trim_end_matches([' ', '\t'])
                .chars()
                .next_back()
                .is_none_or(|c| matches!(c, '\n' | '\r'))
        };
        if self.separator == SPACES
            && field.starts_with('#')
            && !text::is_missing(field)
            && !(self.has_hash_names && starts_line())
        {
            self.end_line(self.at + self.current_line().len());
            return None;
        }
        self.end_field(self.at + field.len());
        Some(field.trim())
    }

    fn all_fields(&mut self) -> Vec<&'a str> {
        self.open_record();
        std::iter::from_fn(|| self.field()).collect()
    }

    fn quoted_field(&mut self) -> Option<&'a str> {
        let rest = self.text[self.at..].strip_prefix('"')?;
        let bytes = &rest.as_bytes()[..rest.len().min(self.longest_quotation)];
        let mut end = memchr::memchr(b'"', bytes)?;
        while bytes.get(end + 1) == Some(&b'"') {
            end += 2 + memchr::memchr(b'"', &bytes[end + 2..])?;
        }
        let field = &rest[..end];
        self.end_field(self.at + end + 2).then(|| {
            self.line += field.bytes().filter(|&byte| byte == b'\n').count();
            field
        })
    }

    #[inline(always)]
    fn open_record(&mut self) {
        self.at = self.past_padding(self.at);
        self.in_record = true;
    }

    /// Moves to the next field if one can end at `end`.
    #[inline(always)]
    fn end_field(&mut self, end: usize) -> bool {
        let next = self.past_padding(end);
        match self.byte(next) {
            Some(byte) if byte == self.separator => self.at = self.past_padding(next + 1),
            None | Some(b'\n' | b'\r') => self.end_line(next),
            _ if self.separator == SPACES && next > end => self.at = next,
            _ => return false,
        }
        true
    }

    #[inline(always)]
    fn end_line(&mut self, end: usize) {
        self.at = end + text::line_ending(&self.text.as_bytes()[end..]);
        self.line += 1;
        self.in_record = false;
    }

    #[inline(always)]
    fn past_padding(&self, mut at: usize) -> usize {
        while matches!(self.byte(at), Some(byte) if byte == b' ' || (byte == b'\t' && self.separator != b'\t'))
        {
            at += 1;
        }
        at
    }

    #[inline(always)]
    fn byte(&self, at: usize) -> Option<u8> {
        self.text.as_bytes().get(at).copied()
    }

    pub fn current_line(&self) -> &'a str {
        text::lines(&self.text[self.at..])
            .next()
            .map_or("", |(_, line)| line)
    }
}

pub(super) fn is_hash_name(field: &str) -> bool {
    matches!(field.as_bytes(), [b'#', b'0'..=b'9', ..])
}

/// What a comment line says. `>` parts segments in GMT's files; a fence comes with pasted text.
fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let remark = ["#", "%", "//", "!", ">", "```"]
        .iter()
        .find_map(|mark| line.strip_prefix(mark))?;
    let first_field = line.split([',', ';', '\t', ' ']).next()?;
    (!text::is_missing(first_field)).then(|| remark.trim_start_matches(['#', '%', '\t']))
}
