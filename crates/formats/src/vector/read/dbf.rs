//! The dBase table that holds a shapefile's attributes.

use super::attribute::Attribute;
use super::code_page::CodePage;
use crate::text;

/// The length of the header, and of the description of each field.
const BLOCK: usize = 32;

struct Field {
    kind: u8,
    width: usize,
}

pub(super) struct Dbf<'a> {
    pub names: Vec<String>,
    fields: Vec<Field>,
    records: &'a [u8],
    length: usize,
    page: CodePage,
}

impl<'a> Dbf<'a> {
    /// `page` is the one that a `.cpg` file names. Fails with the cause.
    pub fn new(bytes: &'a [u8], page: Option<CodePage>) -> Result<Self, String> {
        let head: &[u8; BLOCK] = bytes.first_chunk().ok_or("it ends within its header")?;
        let short = |at: usize| usize::from(u16::from_le_bytes([head[at], head[at + 1]]));
        let (count, start, length) = (short(4) + (short(6) << 16), short(8), short(10));
        let descriptions = bytes.get(BLOCK..start).filter(|_| length > 0);
        let descriptions = descriptions.ok_or("its header makes no sense")?;
        let records = bytes[start..].get(..count.saturating_mul(length));
        let records = records.ok_or_else(|| {
            let held = (bytes.len() - start) / length;
            format!("it holds {held} of the {count} records that its header promises")
        })?;
        let page = page.or_else(|| CodePage::of_driver(head[29]));
        let mut table = Self {
            names: Vec::new(),
            fields: Vec::new(),
            records,
            length,
            page: page.unwrap_or(CodePage::Unknown),
        };
        let (descriptions, _) = descriptions.as_chunks::<BLOCK>();
        for it in descriptions.iter().take_while(|it| it[0] != b'\r') {
            table.names.push(table.text(&it[..11]).trim().to_owned());
            table.fields.push(Field {
                kind: it[11].to_ascii_uppercase(),
                width: it[16].into(),
            });
        }
        let widths = table.fields.iter().map(|it| it.width);
        if widths.clone().any(|it| it == 0) || widths.sum::<usize>() >= length {
            return Err("its fields do not fit its records".into());
        }
        Ok(table)
    }

    pub fn count(&self) -> usize {
        self.records.len() / self.length
    }

    fn record(&self, index: usize) -> Option<&'a [u8]> {
        self.records.chunks_exact(self.length).nth(index)
    }

    pub fn is_deleted(&self, index: usize) -> bool {
        self.record(index).is_some_and(|it| it[0] == b'*')
    }

    /// The value of each field of a record, or none if there is no such record.
    pub fn values(&self, index: usize) -> impl Iterator<Item = Option<Attribute>> {
        let mut rest = self.record(index).map_or(&[][..], |record| &record[1..]);
        (self.fields.iter())
            .map_while(move |field| Some(self.value(field.kind, rest.split_off(..field.width)?)))
    }

    fn text(&self, bytes: &[u8]) -> String {
        let end = memchr::memchr(0, bytes).unwrap_or(bytes.len());
        let text = self.page.decode(bytes[..end].trim_ascii());
        text.trim_end_matches(char::REPLACEMENT_CHARACTER).into()
    }

    fn value(&self, kind: u8, bytes: &[u8]) -> Option<Attribute> {
        match (kind, bytes) {
            (b'I', &[a, b, c, d]) => {
                return Some(Attribute::of_integer(
                    i32::from_le_bytes([a, b, c, d]).into(),
                ));
            }
            (b'B' | b'O', _) => {
                return Attribute::of_real(f64::from_le_bytes(bytes.try_into().ok()?));
            }
            // These only point into a further file.
            (b'M' | b'G' | b'P', _) => return None,
            _ => {}
        }
        let text = self.text(bytes);
        match (kind, text.as_bytes()) {
            (b'N' | b'F', _) => (text.parse().ok().map(Attribute::of_integer))
                .or_else(|| Attribute::of_real(text::number(&text.replace(',', "."))?)),
            (b'L', [b'T' | b't' | b'Y' | b'y']) => Attribute::of_text("true"),
            (b'L', [b'F' | b'f' | b'N' | b'n']) => Attribute::of_text("false"),
            (b'L', _) | (b'D', b"00000000") => None,
            (b'D', digits) if digits.len() == 8 && digits.iter().all(u8::is_ascii_digit) => {
                Attribute::of_text(&[&text[..4], &text[4..6], &text[6..]].join("-"))
            }
            _ => Attribute::of_text(&text),
        }
    }
}
