//! The `.dbf` file. Its columns have fixed widths, so the rows wait until those are known.
//!
//! The crate `dbase` cuts off what does not fit, has no exponents, and stamps the day's date.

use std::io::{self, Read, Write};
use std::path::Path;

use crate::ErrorKind;
use crate::note::Note;
use crate::vector::feature::{Feature, refusal};
use crate::vector::layer::{FieldType, Layer, Value};
use crate::vector::spool::Spool;

pub(super) const OTHER_FORMAT: &str = "write FlatGeobuf (.fgb) or GeoPackage (.gpkg)";

const LONGEST_NAME: usize = 10;
const LONGEST_TEXT: usize = 254;
const MOST_COLUMNS: usize = 255;

/// Numbers have room for this many digits before the point, for those who edit them.
const LEAST_DIGITS: usize = 9;
/// A number that would be wider than this, or have more decimals, gets an exponent instead.
const WIDEST_PLAIN: [usize; 2] = [32, 22];
/// The width that holds any number with an exponent, and the decimals that it is said to have.
const SCIENTIFIC: [usize; 2] = [24, 15];

pub(super) struct Table {
    columns: Vec<Column>,
    /// Each value as text, after a byte with its length.
    rows: Spool,
    count: u64,
}

struct Column {
    name: String,
    field_type: FieldType,
    /// The most bytes of a text, or of a number before its point.
    whole: usize,
    decimals: usize,
}

impl Table {
    pub(super) fn new(
        layer: &Layer,
        neighbour: Option<&Path>,
        notes: &mut Vec<Note>,
    ) -> io::Result<Self> {
        if layer.fields.len() > MOST_COLUMNS {
            let cause = format!("a shapefile holds no more than {MOST_COLUMNS} properties");
            return Err(refusal(ErrorKind::Limit, cause, OTHER_FORMAT));
        }
        let mut columns: Vec<Column> = Vec::new();
        for (name, (_, field_type)) in layer.distinct_names(&[]).iter().zip(&layer.fields) {
            let short = shortened(name, &columns);
            if short != *name {
                let text = format!(
                    "a shapefile's names have at most {LONGEST_NAME} bytes, so {name} is called {short}"
                );
                notes.push(Note::new("property-renamed", text).with_fact("name", &*short));
            }
            columns.push(Column::new(short, *field_type));
        }
        // A table without columns is not valid, so it numbers the features.
        if columns.is_empty() {
            columns.push(Column::new("id".into(), FieldType::Integer));
        }
        Ok(Self {
            columns,
            rows: Spool::beside(neighbour)?,
            count: 0,
        })
    }

    pub(super) fn add(&mut self, layer: &Layer, feature: Feature<'_>) -> io::Result<()> {
        self.count += 1;
        let number = Ok(Value::Integer(self.count as i64));
        let values = feature.typed_values(layer).chain([number]);
        for (column, value) in self.columns.iter_mut().zip(values) {
            let text = column.take(value?);
            if text.len() > LONGEST_TEXT {
                let cause = format!(
                    "a shapefile's texts have at most {LONGEST_TEXT} bytes, and the {} of feature {} has {}",
                    column.name,
                    feature.number,
                    text.len()
                );
                return Err(refusal(ErrorKind::Limit, cause, OTHER_FORMAT));
            }
            self.rows.writer().write_all(&[text.len() as u8])?;
            self.rows.writer().write_all(text.as_bytes())?;
        }
        Ok(())
    }

    /// The size of the file, were it to end here.
    pub(super) fn bytes(&self) -> u64 {
        self.header_bytes() as u64 + self.count * self.row_bytes() as u64 + 1
    }

    fn header_bytes(&self) -> usize {
        32 * (1 + self.columns.len()) + 1
    }

    fn row_bytes(&self) -> usize {
        1 + self.columns.iter().map(|it| it.size()[0]).sum::<usize>()
    }

    pub(super) fn write(self, mut file: impl Write) -> io::Result<()> {
        // Version III, and a fixed date, which keeps the file the same from run to run.
        let mut header = vec![3, 70, 1, 1];
        header.extend((self.count as u32).to_le_bytes());
        header.extend((self.header_bytes() as u16).to_le_bytes());
        header.extend((self.row_bytes() as u16).to_le_bytes());
        header.resize(32, 0);
        header.extend(self.columns.iter().flat_map(Column::descriptor));
        header.push(b'\r');
        file.write_all(&header)?;
        let (mut rows, mut text) = (self.rows.into_reader()?, [0; LONGEST_TEXT]);
        for _ in 0..self.count {
            file.write_all(b" ")?;
            for column in &self.columns {
                rows.read_exact(&mut text[..1])?;
                let length = usize::from(text[0]);
                rows.read_exact(&mut text[..length])?;
                column.write(&String::from_utf8_lossy(&text[..length]), &mut file)?;
            }
        }
        file.write_all(b"\x1a")?;
        file.flush()
    }
}

impl Column {
    fn new(name: String, field_type: FieldType) -> Self {
        let is_number = matches!(field_type, FieldType::Real | FieldType::Integer);
        Self {
            name,
            field_type,
            whole: if is_number { LEAST_DIGITS } else { 1 },
            // Without decimals, readers would take them for integers.
            decimals: if field_type == FieldType::Real { 3 } else { 0 },
        }
    }

    /// Makes room for a value, and gives it as text. True is 1, since not all readers know the
    /// logical type.
    fn take(&mut self, value: Value<'_>) -> String {
        let text = match value {
            Value::Null => String::new(),
            Value::Integer(value) => value.to_string(),
            Value::Boolean(value) => u8::from(value).to_string(),
            Value::Text(text) => text.replace('\0', "\u{fffd}"),
            Value::Real(value) => {
                let plain = value.to_string();
                let (whole, decimals) = plain.split_once('.').unwrap_or((&plain, ""));
                self.whole = self.whole.max(whole.len());
                self.decimals = self.decimals.max(decimals.len());
                return format!("{value:e}");
            }
        };
        self.whole = self.whole.max(text.len());
        text
    }

    fn is_scientific(&self) -> bool {
        let is_wide = self.whole + 1 + self.decimals > WIDEST_PLAIN[0];
        self.field_type == FieldType::Real && (is_wide || self.decimals > WIDEST_PLAIN[1])
    }

    /// Its width and its decimals.
    fn size(&self) -> [usize; 2] {
        match self.decimals {
            _ if self.is_scientific() => SCIENTIFIC,
            0 => [self.whole, 0],
            decimals => [self.whole + 1 + decimals, decimals],
        }
    }

    fn descriptor(&self) -> [u8; 32] {
        let mut bytes = [0; 32];
        bytes[..self.name.len()].copy_from_slice(self.name.as_bytes());
        bytes[11] = match self.field_type {
            FieldType::Text => b'C',
            _ if self.is_scientific() => b'F',
            _ => b'N',
        };
        bytes[16..18].copy_from_slice(&self.size().map(|it| it as u8));
        bytes
    }

    fn write(&self, text: &str, file: &mut impl Write) -> io::Result<()> {
        let [width, decimals] = self.size();
        match (self.field_type, text.parse::<f64>()) {
            (FieldType::Text, _) => write!(file, "{text}{:1$}", "", width - text.len()),
            (FieldType::Real, Ok(value)) if !self.is_scientific() => {
                // A precision would bring up the digits of binary rounding.
                let plain = value.to_string();
                let (whole, own) = plain.split_once('.').unwrap_or((&plain, ""));
                write!(file, "{whole:>0$}.{own:0<decimals$}", self.whole)
            }
            _ => write!(file, "{text:>width$}"),
        }
    }
}

/// The start of `name`, with a number if one of the `others` starts so too.
fn shortened(name: &str, others: &[Column]) -> String {
    let with = |end: String| {
        let start = name.floor_char_boundary(LONGEST_NAME - end.len());
        format!("{}{end}", &name[..start])
    };
    let ends = std::iter::once(String::new()).chain((1..).map(|it| format!("_{it}")));
    let is_free = |it: &String| !others.iter().any(|own| own.name.eq_ignore_ascii_case(it));
    ends.map(with).find(is_free).unwrap_or_default()
}
