//! The coordinate system and the units of a LAS file.

use epure_globe::System;

use super::super::Delivery;
use super::super::units::{US_FOOT, is_same_length, overruled_unit, symbol};
use super::file::File;
use crate::note::{Mention, Note};
use crate::{Crs, Error, phrase, text};

const PROJECTION: &str = "LASF_Projection";

/// The bit of the global encoding which says that the text counts, and not the keys.
const HAS_TEXT: u16 = 1 << 4;

const MODEL: u16 = 1024;
const GEOGRAPHIC: u16 = 2048;
const PROJECTED: u16 = 3072;
const LINEAR_UNIT: u16 = 3076;
const VERTICAL_UNIT: u16 = 4099;

/// All that the header says of the points, and none of them.
pub(super) fn describe(file: &File) -> Result<Delivery, Error> {
    let keys = Keys::of(file)?;
    let wkt = file
        .record(PROJECTION, 2112)?
        .or(file.record("liblas", 2112)?)
        .unwrap_or_default();
    let wkt = text::decode(wkt.split(|&it| it == 0).next().unwrap_or_default());
    let by_text = Crs::from_wkt(&wkt);
    let mut notes = Vec::new();
    let crs = match (by_text, keys.system()) {
        (Some(crs), Err(_)) => Some(crs),
        (Some(crs), _) if file.header.global_encoding & HAS_TEXT != 0 => Some(crs),
        (_, Ok(crs)) => {
            notes.extend(keys.contradiction());
            Some(crs)
        }
        (None, Err(cause)) => {
            let beside = Crs::try_beside(&file.input).map_err(|note| notes.push(*note));
            let beside = beside.unwrap_or_default();
            let cause = match wkt.trim_matches(['\'', '"', ' ']) {
                "" => keys.code(MODEL).map(|_| cause.to_string()),
                _ => Some("its text is not understood".into()),
            };
            notes.extend(cause.filter(|_| beside.is_none()).map(unread));
            beside
        }
    };
    let stated = crs.as_ref().and_then(vertical_unit);
    let up = keys.metres(VERTICAL_UNIT).or(stated).and_then(symbol);
    let across = keys.metres(LINEAR_UNIT).and_then(symbol);
    let mut delivery = Delivery::new(Vec::new(), crs).with_heights_in([across, up]);
    delivery.points.geographic = keys.code(MODEL) == Some(2) && delivery.points.crs.is_none();
    delivery.points.notes = notes.into_iter().collect();
    Ok(delivery)
}

fn unread(cause: String) -> Note {
    let note = Note::new(
        "unread-system",
        format!("its coordinate system is not used: {cause}"),
    );
    note.with_remedy(phrase!["name the system with ", Mention::Option("crs")])
}

/// The metres in the unit of the vertical part of a system.
fn vertical_unit(crs: &Crs) -> Option<f64> {
    let wkt = crs.wkt()?;
    let start = ["VERT_CS[", "VERTCS[", "VERTCRS["]
        .iter()
        .find_map(|it| wkt.find(it))?;
    let (_, unit) = wkt[start..].split_once("UNIT[")?;
    text::number(unit.split('"').nth(2)?.split([',', ']']).nth(1)?.trim())
}

/// GeoTIFF's keys, which LAS keeps in three records.
struct Keys {
    directory: Vec<u16>,
    doubles: Vec<f64>,
    texts: String,
}

impl Keys {
    fn of(file: &File) -> Result<Self, Error> {
        let record = |id| file.record(PROJECTION, id).map(Option::unwrap_or_default);
        let letter = |&byte: &u8| if byte.is_ascii() { byte as char } else { '?' };
        Ok(Self {
            directory: (record(34735)?
                .as_chunks()
                .0
                .iter()
                .map(|&it| u16::from_le_bytes(it)))
            .collect(),
            doubles: (record(34736)?
                .as_chunks()
                .0
                .iter()
                .map(|&it| f64::from_le_bytes(it)))
            .collect(),
            texts: record(34737)?.iter().map(letter).collect(),
        })
    }

    fn code(&self, id: u16) -> Option<u32> {
        let mut keys = self.directory.as_chunks::<4>().0.iter().skip(1);
        let [.., value] = *keys.find(|key| key[..2] == [id, 0])?;
        (1..32767).contains(&value).then_some(value.into())
    }

    fn metres(&self, id: u16) -> Option<f64> {
        match self.code(id)? {
            9001 => Some(1.0),
            9002 => Some(0.3048),
            9003 => Some(US_FOOT),
            _ => None,
        }
    }

    fn system(&self) -> Result<Crs, epure_globe::Error> {
        // LAS heeds the vertical system in every revision of the keys, and TIFF only from 1.1 on.
        let as_revision = |minor: u16| {
            let mut directory = self.directory.clone();
            directory
                .iter_mut()
                .skip(2)
                .take(1)
                .for_each(|it| *it = minor);
            System::from_geotiff_keys(&directory, &self.doubles, &self.texts).map(Crs::from)
        };
        let unit = self.metres(VERTICAL_UNIT);
        let fits = |crs: &Crs| {
            vertical_unit(crs).is_some_and(|own| unit.is_none_or(|it| is_same_length(own, it)))
        };
        let found = as_revision(1)
            .ok()
            .filter(fits)
            .map_or_else(|| as_revision(0), Ok);
        // A code that cannot be transformed is still passed on.
        let code = self.code(PROJECTED).or(self
            .code(GEOGRAPHIC)
            .filter(|_| self.code(MODEL) != Some(1)));
        found.or_else(|error| code.map(Crs::from_epsg).ok_or(error))
    }

    fn contradiction(&self) -> Option<Note> {
        let (code, metres) = (self.code(PROJECTED)?, self.metres(LINEAR_UNIT)?);
        let own = System::from_epsg(code).ok()?.metres_per_unit()?;
        (!is_same_length(own, metres)).then(|| overruled_unit(code, metres))
    }
}
