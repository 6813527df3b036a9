//! What became of a layer's features.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

/// What drawing did with the features of a [layer](super::FeatureLayer::with_tally). That depends
/// on the page and the device, so of several drawings it keeps the one with the most omissions.
#[derive(Debug, Default)]
pub struct Tally {
    is_outside: AtomicBool,
    labels: AtomicUsize,
    omitted: AtomicUsize,
}

impl Tally {
    /// A tally for a layer that has not been drawn.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether the layer has been drawn, and no feature lay within the frame.
    pub fn is_outside(&self) -> bool {
        self.is_outside.load(Relaxed)
    }

    /// The features within the frame that have a label.
    pub fn labels(&self) -> usize {
        self.labels.load(Relaxed)
    }

    /// Those of the labels that found no room.
    pub fn omitted(&self) -> usize {
        self.omitted.load(Relaxed)
    }

    pub(super) fn set_outside(&self, is_outside: bool) {
        self.is_outside.store(is_outside, Relaxed);
    }

    pub(in crate::map) fn count(&self, labels: usize, omitted: usize) {
        self.labels.fetch_max(labels, Relaxed);
        self.omitted.fetch_max(omitted, Relaxed);
    }
}
