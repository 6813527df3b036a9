//! GeoTIFF's tags and keys, and GDAL's additions to them.

use epure_globe::System;
use epure_iso::Placement;

use super::directory::Directory;
use crate::note::{Mention, Note};
use crate::raster::Header;
use crate::raster::sidecars::{element, scaling};
use crate::{Crs, Error, Scaling, phrase, text};

const PIXEL_SCALE: u16 = 33550;
const TIE_POINTS: u16 = 33922;
const TRANSFORMATION: u16 = 34264;
const KEY_DIRECTORY: u16 = 34735;
const KEY_NUMBERS: u16 = 34736;
const KEY_TEXTS: u16 = 34737;
const GDAL_METADATA: u16 = 42112;
const GDAL_NODATA: u16 = 42113;

const MODEL_TYPE: u64 = 1024;
const RASTER_TYPE: u64 = 1025;
const GEOGRAPHIC_SYSTEM: u64 = 2048;
const PROJECTED_SYSTEM: u64 = 3072;
const LINEAR_UNITS: u64 = 3076;
/// The vertical system, its datum and its units.
const VERTICAL_KEYS: [u64; 3] = [4096, 4098, 4099];

/// The keys whose values are codes.
struct GeoKeys(Vec<u64>);

impl GeoKeys {
    fn has(&self, id: u64) -> bool {
        let mut keys = self.0.as_chunks().0.iter().skip(1);
        keys.any(|&[key, _, _, value]| key == id && value != 0)
    }

    fn get(&self, id: u64) -> Option<u32> {
        let mut keys = self.0.as_chunks().0.iter().skip(1);
        let [.., value] = keys.find(|&&[key, location, _, _]| key == id && location == 0)?;
        // 32767 stands for "defined by further keys".
        (1..32767).contains(value).then_some(*value as u32)
    }

    fn system(&self, numbers: &[f64], texts: &str) -> Result<Crs, epure_globe::Error> {
        let shorts = Vec::from_iter(self.0.iter().map(|&it| it as u16));
        let system = System::from_geotiff_keys(&shorts, numbers, texts).map(Crs::from);
        let is_geographic = self.get(MODEL_TYPE) == Some(2);
        let Some(code) = self.get(if is_geographic {
            GEOGRAPHIC_SYSTEM
        } else {
            PROJECTED_SYSTEM
        }) else {
            // Beside such a text, the other keys only come as near as they can.
            let cited = texts
                .split_once("ESRI PE String = ")
                .and_then(|it| it.1.split('|').next());
            return cited.and_then(Crs::from_wkt).map_or(system, Ok);
        };
        // A code that cannot be transformed is passed on, unless the keys overrule its unit.
        system.or_else(|error| {
            let named = Crs::from_epsg(code);
            let is_overruled =
                named.is_in_metres() && self.get(LINEAR_UNITS).is_some_and(|it| it != 9001);
            if is_overruled { Err(error) } else { Ok(named) }
        })
    }
}

/// Reads the position, the coordinate system and the nodata value.
pub(super) fn georeference(directory: &Directory, header: &mut Header) -> Result<(), Error> {
    header.nodata = text::number(directory.text(GDAL_NODATA)?.trim());
    let keys = GeoKeys(directory.integers(KEY_DIRECTORY)?);
    // Raster space counts from the first pixel's corner, or with PixelIsPoint from its centre.
    let centre = if keys.get(RASTER_TYPE) == Some(2) {
        0.0
    } else {
        0.5
    };
    let ties = directory.reals(TIE_POINTS)?;
    match (
        &directory.reals(PIXEL_SCALE)?[..],
        &ties[..],
        &directory.reals(TRANSFORMATION)?[..],
    ) {
        (&[dx, dy, ..], &[column, row, _, x, y, ..], _) if dx != 0.0 && dy != 0.0 => {
            if dy < 0.0 {
                let text = "its pixel scale in y is negative; like GDAL, this takes north to be up";
                header.notes.push(Note::new("negative-scale", text));
            }
            let origin = [x + (centre - column) * dx, y - (centre - row) * dy.abs()];
            header.place(Placement::regular(origin, [dx, -dy.abs()]));
        }
        (_, _, &[a, b, _, x, c, d, _, y, ..]) => header.place(Placement::Affine {
            origin: [x + centre * (a + b), y + centre * (c + d)],
            column_step: [a, c],
            row_step: [b, d],
        }),
        (_, [_, ..], _) => {
            header.notes.push(
                Note::new("unused-control-points", "its control points are not used")
                    .with_remedy("rectify it with `gdalwarp`"),
            );
            return Ok(());
        }
        _ => {}
    }
    header.geographic = keys.get(MODEL_TYPE) == Some(2);
    match keys.system(&directory.reals(KEY_NUMBERS)?, &directory.text(KEY_TEXTS)?) {
        Ok(crs) => header.crs = Some(crs),
        Err(error) => header.unnamed_crs = keys.get(MODEL_TYPE).map(|_| error.to_string()),
    }
    let unit = match keys.get(LINEAR_UNITS).filter(|_| !header.geographic) {
        Some(9001) => Some("m"),
        Some(9002 | 9003) => Some("ft"),
        _ => None,
    };
    header.units[..2].fill(unit.map(str::to_owned));
    Ok(())
}

/// Reads the name and unit of one of so many `bands`, and gives its scale and offset.
pub(super) fn describe_band(
    directory: &Directory,
    band: usize,
    bands: usize,
    header: &mut Header,
) -> Result<Scaling, Error> {
    let xml = directory.text(GDAL_METADATA)?;
    let sample = format!("sample=\"{band}\"");
    let item = |role: &str| {
        let role = format!("role=\"{role}\"");
        let mut items = xml.split("<Item").filter(|item| item.contains(&sample));
        items
            .find_map(|item| element(item, &role))
            .filter(|text| !text.is_empty())
    };
    header.names[2] = item("description");
    header.units[2] = item("unittype");
    let number = |role| text::number(&item(role)?);
    let vertical = match bands {
        1 => vertical_scaling(directory, header)?,
        _ => None,
    };
    let stated = vertical.or_else(|| scaling(number("scale"), number("offset")));
    Ok(stated.unwrap_or(Scaling::new(1.0, 0.0)))
}

/// The third axis of the pixel scale and the tie point. Many writers leave any number there, so
/// like GDAL this heeds it only beside a vertical system of GeoTIFF 1.1.
fn vertical_scaling(directory: &Directory, header: &mut Header) -> Result<Option<Scaling>, Error> {
    let (scales, ties) = (directory.reals(PIXEL_SCALE)?, directory.reals(TIE_POINTS)?);
    let keys = GeoKeys(directory.integers(KEY_DIRECTORY)?);
    let is_vertical = VERTICAL_KEYS.iter().any(|&id| keys.has(id))
        && !keys.get(VERTICAL_KEYS[0]).is_some_and(is_ellipsoidal);
    let (&[_, _, scale, ..], &[_, _, stored, _, _, height, ..], true) =
        (&scales[..], &ties[..], is_vertical)
    else {
        return Ok(None);
    };
    let found = scaling(Some(scale), Some(height - stored * scale)).filter(|_| scale != 0.0);
    if found.is_some() && keys.0.get(2) == Some(&0) {
        let text = format!(
            "its pixel scale in z is {scale}; like GDAL, this leaves that out in GeoTIFF 1.0"
        );
        let remedy = phrase![
            "if it is meant, give ",
            Mention::setting("z_scale", scale),
            " and ",
            Mention::setting("z_offset", height - stored * scale)
        ];
        let note = Note::new("unused-scale", text).with_fact("scale", scale);
        header.notes.push(note.with_remedy(remedy));
        return Ok(None);
    }
    Ok(found)
}

/// Whether a code stands for heights above an ellipsoid, which are no system of their own.
fn is_ellipsoidal(code: u32) -> bool {
    code == 4979 || (5001..=5033).contains(&code)
}
