//! The kerning of a pair of glyphs, from either table that may hold it.

use std::collections::BTreeSet;

use ttf_parser::gpos::{PairAdjustment, PositioningSubtable};
use ttf_parser::{Face, GlyphId, Tag};

/// What to add to the advance of the first glyph, in the font's units.
pub(super) fn between(face: &Face<'_>, pair: [GlyphId; 2]) -> f64 {
    from_gpos(face, pair).unwrap_or_else(|| from_kern(face, pair))
}

/// `None` if the table has no kerning at all. Glyphs belong to one script, so the lookups of all
/// scripts are taken together; those for particular languages are not.
fn from_gpos(face: &Face<'_>, pair: [GlyphId; 2]) -> Option<f64> {
    let table = face.tables().gpos?;
    let languages = table
        .scripts
        .into_iter()
        .filter_map(|it| it.default_language);
    let features: BTreeSet<u16> = languages.flat_map(|it| it.feature_indices).collect();
    let features = features.into_iter().filter_map(|it| table.features.get(it));
    let features = features.filter(|feature| feature.tag == Tag::from_bytes(b"kern"));
    let features = Vec::from_iter(features.map(|feature| feature.lookup_indices));
    let in_lookup = |index: u16| {
        let mut subtables = table.lookups.get(index)?.subtables.into_iter();
        subtables.find_map(|subtable| match subtable {
            PositioningSubtable::Pair(pairs) => adjustment(&pairs, pair),
            _ => None,
        })
    };
    // Scripts may each have their own copy of a pair, so only one of them counts.
    let sum = |lookups| Iterator::sum(Iterator::filter_map(lookups, in_lookup).map(f64::from));
    let mut sums = features.iter().map(|lookups| sum(lookups.into_iter()));
    (!features.is_empty()).then(|| sums.find(|&sum: &f64| sum != 0.0).unwrap_or(0.0))
}

fn adjustment(pairs: &PairAdjustment<'_>, [first, second]: [GlyphId; 2]) -> Option<i16> {
    let index = pairs.coverage().get(first)?;
    let (record, _) = match pairs {
        PairAdjustment::Format1 { sets, .. } => sets.get(index)?.get(second)?,
        PairAdjustment::Format2 {
            classes, matrix, ..
        } => matrix.get((classes.0.get(first), classes.1.get(second)))?,
    };
    Some(record.x_advance)
}

fn from_kern(face: &Face<'_>, [first, second]: [GlyphId; 2]) -> f64 {
    let subtables = face.tables().kern.into_iter().flat_map(|it| it.subtables);
    subtables
        .filter(|it| it.horizontal && !it.variable && !it.has_cross_stream)
        .filter_map(|it| it.glyphs_kerning(first, second))
        .map(f64::from)
        .sum()
}
