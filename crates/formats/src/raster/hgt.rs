//! SRTM tiles: big-endian 16-bit heights, north first, placed by the name of the file.

use epure_iso::Placement;

use super::number::{Number, Order};
use super::source::{Body, Packed, sized};
use super::{Header, Options};
use crate::crs::epsg;
use crate::note::{Mention, Note};
use crate::{Crs, Error, Input, phrase};

const VOID: f64 = -32768.0;

pub(super) fn open(input: &Input, options: &Options) -> Result<(Header, Body), Error> {
    let [columns, rows] = size(input.size()).ok_or_else(|| {
        let cause = format!("{} bytes are not the size of an SRTM tile", input.size());
        (input.invalid(cause))
            .with_remedy("it is cut short or damaged, so copy or download it again")
    })?;
    let mut header = sized(input, columns, rows)?;
    options.choose_band(input, 1, &mut header)?;
    header.nodata = Some(VOID);
    header.names[2] = Some("elevation".into());
    header.units[2] = Some("m".into());
    let steps = [columns - 1, rows - 1].map(|steps| steps as f64);
    if let Some([west, south]) = corner(input.name()) {
        header.place(Placement::regular(
            [west, south + 1.0],
            [1.0 / steps[0], -1.0 / steps[1]],
        ));
        header.crs = Some(Crs::from_epsg(epsg::WGS_84));
    } else {
        header.placement = Placement::regular([0.0, steps[1]], [1.0, -1.0]);
        if !options.has_extent() {
            let text = "its name is not like N44W072.hgt, so the tile's place is unknown";
            header.notes.push(
                Note::new("unplaced-tile", text)
                    .with_remedy(phrase!["rename it, or give ", Mention::Option("extent")]),
            );
        }
    }
    let body = Packed::body(input, &header, 0, Number::I16, Order::Big)?;
    Ok((header, body))
}

/// A tile spans a degree in whole arc-seconds or fractions of one. Far north, it may have half
/// the columns.
fn size(bytes: u64) -> Option<[u64; 2]> {
    let side = (bytes / 2).isqrt();
    let fits = side > 1 && (3600 % (side - 1) == 0 || (side - 1).is_multiple_of(3600));
    match bytes {
        _ if fits && 2 * side * side == bytes => Some([side; 2]),
        12_970_802 => Some([1801, 3601]),
        _ => None,
    }
}

/// The longitude and latitude in a name such as `N44W072`.
fn corner(name: &str) -> Option<[f64; 2]> {
    let file = name.rsplit(['/', '\\']).next()?.to_ascii_uppercase();
    let signed = |part: &[u8], [plus, minus]: [u8; 2], limit: f64| {
        let digit = |sum: u32, byte: &u8| Some(sum * 10 + char::from(*byte).to_digit(10)?);
        let degrees = f64::from(part[1..].iter().try_fold(0, digit)?);
        let value = if part[0] == minus { -degrees } else { degrees };
        ([plus, minus].contains(&part[0]) && degrees <= limit).then_some(value)
    };
    let parse = |w: &[u8]| {
        Some([
            signed(&w[3..], *b"EW", 180.0)?,
            signed(&w[..3], *b"NS", 90.0)?,
        ])
    };
    file.as_bytes().windows(7).find_map(parse)
}
