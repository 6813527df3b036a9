//! ESRI ASCII grids.

use epure_iso::{Placement, Samples};

use super::number::{Number, is_nodata};
use super::source::{Body, Source, sized};
use super::words::{Words, value_of};
use super::{Header, Options};
use crate::{Error, Input, text};

/// What the header lines say. Each pair is for x and y.
#[derive(Default)]
struct HeaderLines {
    size: [Option<u64>; 2],
    /// The position, and how many cells the first centre lies beyond it.
    origin: [Option<(f64, f64)>; 2],
    cell: [Option<f64>; 2],
    nodata: Option<f64>,
}

pub(super) fn open(input: &Input, options: &Options) -> Result<(Header, Body), Error> {
    let mut words = Words::new(input, "ncols")?;
    let keys = HeaderLines::read(&mut words)?;
    let lacks = |key: &str| {
        (words.invalid(format_args!("the header has no {key}")))
            .with_remedy("add that line before the values")
    };
    let columns = keys.size[0].ok_or_else(|| lacks("ncols"))?;
    let rows = keys.size[1].ok_or_else(|| lacks("nrows"))?;
    let (x, x_inset) = keys.origin[0].ok_or_else(|| lacks("xllcorner"))?;
    let (y, y_inset) = keys.origin[1].ok_or_else(|| lacks("yllcorner"))?;
    let [Some(dx), Some(dy)] = keys.cell else {
        return Err(lacks("cellsize"));
    };
    if !(dx > 0.0 && dy > 0.0 && (dx + dy + x + y).is_finite()) {
        return Err(input.invalid("the cell size must be above 0, and the corner a number"));
    }
    let mut header = sized(input, columns, rows)?;
    words.require(columns * rows)?;
    options.choose_band(input, 1, &mut header)?;
    let first = [x + x_inset * dx, y + (y_inset + (rows - 1) as f64) * dy];
    header.place(Placement::regular(first, [dx, -dy]));
    header.geographic = super::sidecars::looks_like_degrees(&header);
    header.nodata = keys.nodata;
    header.meaning.single_precision = was_single(&String::from_utf8_lossy(&input.head()?));
    let values = Values {
        words,
        columns,
        rows,
        nodata: keys.nodata,
    };
    Ok((header, Body::Stream(Box::new(values))))
}

/// Whether the first values show that they were in single precision: GDAL writes 0.6 of that type
/// as 0.60000002384185791016.
fn was_single(head: &str) -> bool {
    // The last word may be cut short.
    let whole = head.trim_end_matches(|c: char| !c.is_whitespace());
    let rows = whole
        .lines()
        .filter(|line| !line.trim_start().starts_with(char::is_alphabetic));
    let long = rows
        .flat_map(str::split_whitespace)
        .filter(|word| word.len() > 15);
    let mut values = long.filter_map(text::number).peekable();
    values.peek().is_some() && values.all(|value| f64::from(value as f32) == value)
}

impl HeaderLines {
    fn read(words: &mut Words) -> Result<Self, Error> {
        let mut keys = Self::default();
        let mut started = false;
        while let Some(word) = words.peek()? {
            let key = word.to_ascii_lowercase();
            let complete = keys.size[1].is_some() && keys.cell[1].is_some();
            if started && value_of(&word).is_some() && !(key == "nodata" && keys.nodata.is_none()) {
                break;
            }
            words.skip();
            let axis = usize::from(key.starts_with('y') || key == "dy" || key == "nrows");
            match key.as_str() {
                "ncols" | "nrows" => keys.size[axis] = Some(words.count(&key)?),
                "xllcorner" | "yllcorner" => keys.origin[axis] = Some((words.field(&key)?, 0.5)),
                "xllcenter" | "yllcenter" | "xllcentre" | "yllcentre" => {
                    keys.origin[axis] = Some((words.field(&key)?, 0.0));
                }
                "cellsize" => keys.cell = [Some(words.field(&key)?); 2],
                "dx" | "dy" | "xdim" | "ydim" | "xcellsize" | "ycellsize" => {
                    keys.cell[axis] = Some(words.field(&key)?);
                }
                "nodata_value" | "nodata" | "nodatavalue" => keys.nodata = Some(words.field(&key)?),
                _ if complete && key != "byteorder" => {
                    let cause = format!(
                        "\"{}\" is neither a header key nor a number",
                        text::excerpt(&word)
                    );
                    return Err(words
                        .invalid(cause)
                        .with_remedy("mend it, or export the grid again"));
                }
                _ => {
                    words.skip_line()?; // a title
                    continue;
                }
            }
            started = true;
        }
        Ok(keys)
    }
}

struct Values {
    words: Words,
    columns: u64,
    rows: u64,
    nodata: Option<f64>,
}

impl Source for Values {
    fn number(&self) -> Number {
        Number::F64
    }

    fn append(&mut self, row: usize, _: usize, out: &mut Samples<'static>) -> Result<(), Error> {
        let Samples::F64(values) = out else {
            unreachable!("the samples were reserved for this type");
        };
        let (start, values) = (values.len(), values.to_mut());
        let span = [row as u64, 1, self.rows].map(|rows| rows * self.columns);
        self.words.append(span, values)?;
        if let Some(nodata) = self.nodata {
            let marked = values[start..]
                .iter_mut()
                .filter(|value| is_nodata(**value, nodata));
            marked.for_each(|value| *value = nodata);
        }
        Ok(())
    }
}
