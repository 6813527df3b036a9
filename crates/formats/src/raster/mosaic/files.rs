//! Several files as one raster. Only their headers are read until rows are asked for.

use super::canvas::{Canvas, Paint};
use super::lattice::{Frame, arrange, is_tiled_exactly, join_across_antimeridian};
use super::tile::{Opener, sample};
use crate::crs::shared::SharedSystem;
use crate::note::Mention;
use crate::raster::number::Number;
use crate::raster::source::Body;
use crate::raster::{Header, Options, Pixels};
use crate::{Crs, Error, ErrorKind, Input, phrase};

pub(crate) fn open(
    input: &Input,
    options: &Options,
    opener: Opener,
) -> Result<(Header, Body), Error> {
    let common = Options {
        extent: None,
        flip_y: false,
        ..options.clone()
    };
    let (mut frames, mut kinds) = (Vec::new(), Vec::new());
    let mut first: Option<(String, Header)> = None;
    let mut system = SharedSystem::default();
    for path in input.part_paths().unwrap_or_default() {
        let file = Input::open_unheld(path)?.held();
        let (own, body) = opener(&file, &common)?;
        frames.push(Frame::of(&file, &own)?);
        kinds.push((body.number().held(), own.nodata));
        let tile = (file.name(), own.crs());
        let model = first.as_ref().map_or(tile, |it| (&it.0, it.1.crs()));
        check_system(&mut system, model, tile)?;
        match &mut first {
            Some((name, header)) => join(header, &own, [name, file.name()], options)?,
            None => first = Some((file.name().to_owned(), own)),
        }
    }
    let (_, mut header) = first.ok_or_else(|| input.invalid("it has no files"))?;
    if header.is_geographic() {
        join_across_antimeridian(&mut frames);
    }
    let (size, placement, mut tiles) = arrange(input, &frames)?;
    for tile in &mut tiles {
        (tile.band, tile.variable) = (options.band, options.variable.clone());
    }
    let paint = paint(&kinds, || is_tiled_exactly(size, &tiles));
    [header.columns, header.rows] = size;
    header.place(placement);
    header.tiles = Some(tiles.len());
    header.nodata = paint.mark();
    // Each tile has said why, if its system has no name.
    header.unnamed_crs = None;
    options.apply(input, &mut header)?;
    let canvas = Canvas::new(input, (opener, common), paint, size, tiles);
    Ok((header, Body::Stream(Box::new(canvas))))
}

/// Integers stay as they are if all tiles are alike, and either have a mark for gaps or leave none.
fn paint(kinds: &[(Number, Option<f64>)], is_tiled_exactly: impl Fn() -> bool) -> Paint {
    let (number, nodata) = kinds[0];
    let is_kept = number.limits().is_some()
        && kinds.iter().all(|kind| *kind == kinds[0])
        && nodata.map_or_else(is_tiled_exactly, |it| sample(number, it).is_some());
    let is_narrow = kinds.iter().all(|it| it.0.real() == Number::F32);
    let real = if is_narrow { Number::F32 } else { Number::F64 };
    Paint {
        number: if is_kept { number } else { real },
        nodata: nodata.filter(|_| is_kept),
        whole: None,
    }
}

/// Refuses the `tile` of this name, unless it is in the `system` of the first and of the others.
fn check_system(
    system: &mut SharedSystem,
    (first_name, first): (&str, Option<&Crs>),
    (name, tile): (&str, Option<&Crs>),
) -> Result<(), Error> {
    let (other_name, other) = match tile.map(|it| system.add(name, it)) {
        Some(Err((name, crs))) => (name, Some(crs)),
        _ if first.is_some() != tile.is_some() => (first_name.to_owned(), first.cloned()),
        _ => return Ok(()),
    };
    let [other, own] = [other.as_ref(), tile].map(|it| it.map_or("none".into(), Crs::to_string));
    let cause = format!(
        "{other_name} and {name} do not share a coordinate system: they have {other} and {own}"
    );
    Err(
        Error::new(ErrorKind::Invalid, "", cause).with_remedy(phrase![
            "bring them into one with `gdalwarp`, or give ",
            Mention::Option("crs"),
            " if they are in one already"
        ]),
    )
}

/// Adds what another `tile` says to the `header` of the first, with which it must agree.
fn join(
    header: &mut Header,
    tile: &Header,
    [a, b]: [&str; 2],
    options: &Options,
) -> Result<(), Error> {
    let differ = |what: String| Error::new(ErrorKind::Invalid, "", format!("{a} and {b} {what}"));
    if let [Some(own), Some(other)] = [header.units()[2], tile.units()[2]]
        && plain_unit(own) != plain_unit(other)
    {
        return Err(differ(format!(
            "do not share a unit: their values are in {own} and {other}"
        ))
        .with_remedy("convert the one, or name them apart"));
    }
    let has_other_classes = options.pixels != Pixels::Values && header.palette != tile.palette;
    if header.color_values != tile.color_values || has_other_classes {
        return Err(
            differ("do not code their colours alike".into()).with_remedy("save them all as RGB")
        );
    }
    header.meaning.single_precision &= tile.meaning.single_precision;
    header.add_new_notes(tile);
    Ok(())
}

fn plain_unit(unit: &str) -> String {
    let unit = unit.to_lowercase();
    match unit.as_str() {
        "metre" | "metres" | "meter" | "meters" => "m".into(),
        "foot" | "feet" => "ft".into(),
        _ => unit,
    }
}
