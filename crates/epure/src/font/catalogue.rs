//! Finds a face by name or file, and the bold and italic that go with it.

use std::path::Path;
use std::sync::Arc;

use epure_pen::font::{self, Face, Font};
use fontdb::{Database, FaceInfo, Source, Stretch, Style, Weight};

use super::fallback::Fallback;
use super::names::{key, nearest, same_widths};
use super::{Chosen, read_face};
use crate::Error;

const EXTENSIONS: [&str; 4] = ["ttf", "otf", "ttc", "otc"];

pub(super) fn find(name: &Path) -> Result<Chosen, Error> {
    let chosen = find_alone(name)?;
    let fallback = Arc::new(Fallback::new(chosen.font.regular()));
    let asked = Arc::clone(&fallback);
    Ok(Chosen {
        font: chosen
            .font
            .with_fallback(move |character| asked.find(character)),
        fallback: Some(fallback),
        ..chosen
    })
}

fn find_alone(name: &Path) -> Result<Chosen, Error> {
    let text = name.to_string_lossy();
    if let Some((path, face)) = text.rsplit_once(':')
        && has_font_extension(path.as_ref())
        && !name.exists()
    {
        return from_file(path.as_ref(), Some(face)).map(Chosen::from);
    }
    // A folder named after a family is not meant.
    let is_there = name.exists() && !name.is_dir();
    if is_there || has_font_extension(name) || text.contains(std::path::is_separator) {
        return from_file(name, None).map(Chosen::from);
    }
    if key(&text) == key(font::FAMILY) {
        return Ok(Font::default().into());
    }
    from_name(&installed(), &text)
}

pub(super) fn installed() -> Database {
    let mut installed = Database::new();
    installed.load_system_fonts();
    installed
}

fn has_font_extension(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    (EXTENSIONS.iter()).any(|known| extension.eq_ignore_ascii_case(known))
}

fn from_name(installed: &Database, name: &str) -> Result<Chosen, Error> {
    if let Some(face) = named(installed, name) {
        return Ok(with_companions(installed, face, load(face)?).into());
    }
    let error = Error::options(format!("the font {name:?} is not installed"));
    if let Some((asked, others)) = same_widths(name) {
        let Some(face) = others.iter().find_map(|other| named(installed, other)) else {
            let others = others.join(", ");
            let remedy = format!("name its file, or install one of the same widths: {others}");
            return Err(error.with_remedy(remedy));
        };
        return Ok(Chosen {
            stands_for: Some(asked),
            ..with_companions(installed, face, load(face)?).into()
        });
    }
    let mut known = Vec::from_iter(installed.faces().map(family).chain([font::FAMILY]));
    let stood_for = |asked: &&str| {
        let others = same_widths(asked).map(|it| it.1).unwrap_or_default();
        others.iter().any(|other| known.contains(other))
    };
    let usual = ["Arial", "Helvetica", "Times New Roman", "Courier New"].into_iter();
    let usual = Vec::from_iter(usual.filter(stood_for));
    known.extend(usual);
    let near = nearest(name, known).join(", ");
    Err(error.with_remedy(format!("name a file, or one of the nearest names: {near}")))
}

/// `wanted` is the name of a face in a collection, or its number from 1.
fn from_file(path: &Path, wanted: Option<&str>) -> Result<Font, Error> {
    // This tells best what is wrong with a file, and is all that a pipe allows.
    let first = read_face(path.into(), 0)?;
    let mut faces = Database::new();
    if !path.is_file() || faces.load_font_file(path).is_err() || faces.is_empty() {
        return Ok(Font::new(first));
    }
    let chosen = match wanted.map(|wanted| (wanted, wanted.parse::<usize>())) {
        Some((_, Ok(number))) => number.checked_sub(1).and_then(|it| faces.faces().nth(it)),
        Some((name, _)) => named(&faces, name),
        None => (faces.faces().next())
            .and_then(|first| plainest(faces.faces().filter(|face| family(face) == family(first)))),
    };
    let Some(chosen) = chosen.cloned() else {
        let problem = format!("it has no face {:?}", wanted.unwrap_or_default());
        let names = Vec::from_iter(faces.faces().map(|face| face.post_script_name.as_str()));
        let error = Error::options(problem).in_file(path.display());
        return Err(error.with_remedy(format!("choose from {}", names.join(", "))));
    };
    let regular = match chosen.index {
        0 => first,
        _ => load(&chosen)?,
    };
    let beside = path.with_file_name(".").read_dir().into_iter().flatten();
    for other in beside.flatten().map(|entry| entry.path()) {
        if has_font_extension(&other) && other.is_file() {
            // A neighbour that cannot be read is no companion.
            let _ = faces.load_font_file(other);
        }
    }
    Ok(with_companions(&faces, &chosen, regular))
}

pub(super) fn family(face: &FaceInfo) -> &str {
    face.families.first().map_or("", |(name, _)| name)
}

pub(super) fn file(face: &FaceInfo) -> Option<&Path> {
    match &face.source {
        Source::File(path) | Source::SharedFile(path, _) => Some(path),
        Source::Binary(_) => None,
    }
}

pub(super) fn load(face: &FaceInfo) -> Result<Face, Error> {
    read_face(file(face).unwrap_or(Path::new("")).into(), face.index)
}

/// The plainest face of the family `name`, or else the face that has that name itself.
fn named<'a>(faces: &'a Database, name: &str) -> Option<&'a FaceInfo> {
    let name = key(name);
    let in_family = |face: &&FaceInfo| face.families.iter().any(|it| key(&it.0) == name);
    let is_itself = |face: &&FaceInfo| {
        let own = key(&face.post_script_name);
        matches!(own.strip_prefix(&name), Some("" | "regular" | "mt"))
    };
    plainest(faces.faces().filter(in_family)).or_else(|| plainest(faces.faces().filter(is_itself)))
}

/// The last parts of each key keep the choice from depending on the order of a folder.
fn plainest<'a>(faces: impl Iterator<Item = &'a FaceInfo>) -> Option<&'a FaceInfo> {
    faces.min_by_key(|&face| (oddness(face), file(face), face.index))
}

/// How far a face is from an upright one of ordinary width and weight.
pub(super) fn oddness(face: &FaceInfo) -> (bool, u16, u16) {
    (
        face.style != Style::Normal,
        (face.stretch.to_number()).abs_diff(Stretch::Normal.to_number()),
        face.weight.0.abs_diff(Weight::NORMAL.0),
    )
}

fn with_companions(faces: &Database, base: &FaceInfo, regular: Face) -> Font {
    let companion = |bold: bool, italic: bool| {
        let leans = italic || base.style != Style::Normal;
        let weight = base.weight.0.max(if bold { Weight::BOLD.0 } else { 0 });
        let kin = faces.faces().filter(|face| {
            family(face) == family(base)
                && face.stretch == base.stretch
                && (face.style != Style::Normal) == leans
                && face.weight.0.abs_diff(weight) <= if bold { 100 } else { 50 }
        });
        let best = kin.min_by_key(|&it| (it.weight.0.abs_diff(weight), file(it), it.index))?;
        let face = match (file(best), best.index) == (file(base), base.index) {
            true => regular.clone(),
            false => load(best).ok()?,
        };
        face.check_embedding().is_ok().then_some(face)
    };
    let mut font = Font::new(regular.clone());
    if let Some(face) = companion(true, false) {
        font = font.with_bold(face);
    }
    if let Some(face) = companion(false, true) {
        font = font.with_italic(face);
    }
    if let Some(face) = companion(true, true) {
        font = font.with_bold_italic(face);
    }
    font
}
