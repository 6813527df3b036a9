//! Checks a remedy as data.

use epure_formats::note::{Mention, Phrase};

#[track_caller]
pub fn assert_offers(remedy: Option<&Phrase>, mentions: &[Mention]) {
    let found: Vec<_> = remedy.expect("a remedy").mentions().cloned().collect();
    assert_eq!(found, mentions);
}
