//! The options of `contour` that its kind of data has no use for.

use epure_dataset::{Data, Dataset};
use epure_formats::phrase;

use crate::Mention;
use crate::job::Run;

impl Run<'_> {
    pub(super) fn note_unused_on(&mut self, dataset: &Dataset) {
        match dataset.data() {
            Data::Grid(_) => self.note_unused_on_grid(),
            Data::Mesh(_) => self.note_unused(&["saddle"], " on triangles"),
            _ => {
                let options = [
                    "saddle",
                    "duplicates",
                    "rescale",
                    "no_rescale",
                    "show",
                    "spot_heights",
                ];
                self.note_unused(&options, " on a surface that overhangs");
            }
        }
    }

    pub(super) fn note_unused_on_grid(&mut self) {
        let options = ["duplicates", "rescale", "no_rescale", "show"];
        let reason = phrase![" on a grid without ", Mention::Option("diagonals")];
        self.note_unused(&options, reason);
    }
}
