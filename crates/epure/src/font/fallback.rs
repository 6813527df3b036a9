//! Finds installed faces for the characters that a named font and the built-in one both lack.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use epure_pen::font::Face;
use fontdb::{Database, FaceInfo, ID};

use super::catalogue::{family, file, installed, load, oddness};
use super::names::{has_serifs, key};

#[derive(Debug)]
pub(super) struct Fallback {
    /// Whether the named font has serifs, so that others like it come first.
    has_serifs: bool,
    search: Mutex<Search>,
}

#[derive(Debug, Default)]
struct Search {
    /// Listed only when a character is first missed, which for most figures is never.
    installed: Option<Database>,
    used: Vec<(ID, Face)>,
    answers: BTreeMap<char, Option<Face>>,
}

impl Fallback {
    pub fn new(named: &Face) -> Self {
        Self {
            has_serifs: has_serifs(named.family()),
            search: Mutex::default(),
        }
    }

    pub fn find(&self, character: char) -> Option<Face> {
        // What a private code stands for is known only to the font that it was meant for.
        if character.is_control() || matches!(character, '\u{e000}'..='\u{f8ff}' | '\u{f0000}'..) {
            return None;
        }
        let mut search = self.search.lock().unwrap_or_else(PoisonError::into_inner);
        if !search.answers.contains_key(&character) {
            let face = search.find(character, self.has_serifs);
            search.answers.insert(character, face);
        }
        search.answers[&character].clone()
    }

    /// The families that were called on, in order.
    pub fn families(&self) -> Vec<String> {
        let search = self.search.lock().unwrap_or_else(PoisonError::into_inner);
        Vec::from_iter(search.used.iter().map(|(_, face)| face.family().to_owned()))
    }
}

impl Search {
    fn find(&mut self, character: char, wants_serifs: bool) -> Option<Face> {
        let installed = &*self.installed.get_or_insert_with(installed);
        // The number of glyphs in a face, if it has an outline or a space for the character.
        let size = |id: ID| {
            installed.with_face_data(id, |bytes, index| {
                let face = ttf_parser::Face::parse(bytes, index).ok()?;
                let glyph = face.glyph_index(character).filter(|glyph| glyph.0 != 0)?;
                let shows = character.is_whitespace() || face.glyph_bounding_box(glyph).is_some();
                shows.then(|| face.number_of_glyphs())
            })?
        };
        if let Some((_, face)) = self.used.iter().find(|(id, _)| size(*id).is_some()) {
            return Some(face.clone());
        }
        // A last resort has a box of its own for every character.
        let is_real = |face: &&FaceInfo| !key(family(face)).starts_with("lastresort");
        let sized = (installed.faces().filter(is_real)).filter_map(|it| Some((it, size(it.id)?)));
        let mut able = Vec::from_iter(sized);
        // The largest face is likeliest to have the rest of the word too.
        able.sort_by_key(|&(face, size)| {
            let is_unlike = has_serifs(family(face)) != wants_serifs;
            (
                oddness(face),
                is_unlike,
                Reverse(size),
                file(face),
                face.index,
            )
        });
        let mut loaded = (able.into_iter()).filter_map(|(it, _)| Some((it.id, load(it).ok()?)));
        let (id, face) = loaded.find(|(_, face)| face.check_embedding().is_ok())?;
        self.used.push((id, face.clone()));
        Some(face)
    }
}
