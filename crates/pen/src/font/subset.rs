//! Cuts a face down to the characters used.

use std::collections::BTreeSet;

use allsorts::binary::read::ReadScope;
use allsorts::font_data::FontData;
use allsorts::subset::{CmapTarget, SubsetProfile, subset};
use allsorts::tables::FontTableProvider;

use super::{Face, FontError};

impl Face {
    /// A font file with only the glyphs for `characters`, and outlines of the same kind.
    ///
    /// # Errors
    /// If the face [may not be embedded](Self::check_embedding), or is damaged.
    pub fn subset(&self, characters: impl IntoIterator<Item = char>) -> Result<Vec<u8>, FontError> {
        self.check_embedding()?;
        let glyphs = characters.into_iter().filter_map(|each| self.glyph(each));
        let glyphs: BTreeSet<u16> = glyphs.map(|glyph| glyph.id.0).chain([0]).collect();
        let (bytes, index) = self.source();
        let file = ReadScope::new(bytes).read::<FontData<'_>>();
        let file = file.map_err(|cause| self.refusal(cause))?;
        let tables = file.table_provider(index as usize);
        let tables = tables.map_err(|cause| self.refusal(cause))?;
        // Browsers want the OS/2 table, which older fonts for the Macintosh do not have.
        let profile = match tables.has_table(allsorts::tag::OS_2) {
            true => SubsetProfile::Minimal,
            false => SubsetProfile::Pdf,
        };
        let glyphs = Vec::from_iter(glyphs);
        subset(&tables, &glyphs, &profile, CmapTarget::Unicode).map_err(|cause| self.refusal(cause))
    }
}
