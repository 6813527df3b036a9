//! What a back end has to remember of the text that it drew.

use std::collections::BTreeSet;

use super::{Face, Font, Run, run};
use crate::TextStyle;

/// For back ends: sets text in a font, and keeps account of the characters to embed and of those
/// that no face had.
#[derive(Clone, Debug, Default)]
pub struct Lettering {
    font: Font,
    used: Vec<(Face, BTreeSet<char>)>,
    missing: BTreeSet<char>,
}

impl Lettering {
    /// Changes the font for what follows.
    pub fn set_font(&mut self, font: Font) {
        self.font = font;
    }

    /// The font that text is set in.
    pub fn font(&self) -> &Font {
        &self.font
    }

    /// Sets one line of text that is about to be drawn.
    pub fn set(&mut self, text: &str, style: &TextStyle) -> Vec<Run> {
        let runs = run::set(&self.font, text, style, &mut |character| {
            self.missing.insert(character);
        });
        for run in &runs {
            let index = self.index_of(run.face());
            if index == self.used.len() {
                self.used.push((run.face().clone(), BTreeSet::new()));
            }
            let characters = run.characters().map(|(character, _)| character);
            self.used[index].1.extend(characters);
        }
        runs
    }

    /// The faces in order of first use, each with the characters drawn in it.
    pub fn faces(&self) -> impl Iterator<Item = (&Face, &BTreeSet<char>)> {
        self.used.iter().map(|(face, drawn)| (face, drawn))
    }

    /// The place that a face has among the [`faces`](Self::faces), or would have next.
    pub fn index_of(&self, face: &Face) -> usize {
        self.faces().take_while(|used| used.0 != face).count()
    }

    /// The answer to [`Pen::missing_characters`](crate::Pen::missing_characters).
    pub fn missing_characters(&self) -> Vec<char> {
        self.missing.iter().copied().collect()
    }
}
