//! The options of `contour` that its kind of data has no use for.

use epure_dataset::{Data, Dataset};
use epure_formats::phrase;

use crate::job::Run;
use crate::options::unused;
use crate::{Mention, Phrase};

impl Run<'_> {
    pub(super) fn note_unused_on(&mut self, dataset: &Dataset) {
        let name = dataset.name();
        match dataset.data() {
            Data::Grid(_) => self.note_unused_on_grid(name),
            Data::Mesh(_) => self.note_unused(name, &["saddle"], &phrase![" on triangles"]),
            _ => {
                let options = [
                    "saddle",
                    "duplicates",
                    "rescale",
                    "no_rescale",
                    "show",
                    "spot_heights",
                ];
                self.note_unused(name, &options, &phrase![" on a surface that overhangs"]);
            }
        }
    }

    pub(super) fn note_unused_on_grid(&mut self, name: &str) {
        let options = ["duplicates", "rescale", "no_rescale", "show"];
        let reason = phrase![" on a grid without ", Mention::Option("diagonals")];
        self.note_unused(name, &options, &reason);
    }

    fn note_unused(&mut self, file: &str, options: &[&'static str], reason: &Phrase) {
        for option in options {
            if self.options.get(option).is_some() {
                self.note(unused(option, reason.clone()).in_file(file));
            }
        }
    }
}
