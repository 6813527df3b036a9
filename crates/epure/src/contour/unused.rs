//! The options of `contour` that its kind of data has no use for.

use epure_dataset::{Data, Dataset};
use epure_formats::phrase;
use epure_iso::Contours;
use epure_render::Colormap;

use super::map;
use super::tally::told_apart;
use crate::job::Run;
use crate::options::Overlay;
use crate::{Error, Mention, Note};

impl Run<'_> {
    pub(super) fn note_unused_on(&mut self, dataset: &Dataset) {
        if dataset.seam().is_some() && self.options.figure.show == [Overlay::Hull] {
            self.note_unused(
                &["show"],
                " on data that goes round the Earth, and so has no hull",
            );
        }
        match dataset.data() {
            _ if dataset.density().is_some() => {
                self.note_unused(&["duplicates", "rescale", "no_rescale"], " on a density");
                if !self.options.figure.show.contains(&Overlay::Points) {
                    self.note_unused(&["show"], " on a density, which has only points to show");
                }
            }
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

    /// Notes the options for colours and ticks that this map has no use for.
    pub(super) fn note_unused_colors(
        &mut self,
        dataset: &Dataset,
        contours: &Contours,
    ) -> Result<(), Error> {
        let options = self.options;
        let layer = map::layer(dataset, contours, options)?;
        let [colormap, no_key] = ["colormap", "no_key"].map(Mention::Option);
        self.note_unused_key(true);
        if !options.levels.fill {
            self.note_unused_colors_of_lines();
        }
        if options.colors.no_key && (options.figure.no_labels || options.figure.no_lines) {
            self.note_unused(
                &["level_names"],
                phrase![" with ", no_key, " and no labels"],
            );
        }
        match (dataset.axes().period(), dataset.heights()) {
            (Some(_), _) => {
                let options = ["depression_ticks", "no_depression_ticks"];
                self.note_unused(&options, " on values that wrap round");
            }
            (_, Some(_)) => self.note_unused(&["depression_ticks"], " on heights, which have them"),
            _ => self.note_unused(&["no_depression_ticks"], " on values that are not heights"),
        }
        let chosen = options
            .figure
            .colormap
            .as_deref()
            .map(str::parse::<Colormap>);
        let entries = chosen
            .transpose()?
            .and_then(|it| it.list())
            .map_or(0, |it| it.len());
        let wanted = layer.color_count();
        if layer.has_exact_colors() && !options.density.enclosing.is_empty() {
            self.note_unused(
                &["color_range", "color_center"],
                phrase![" with ", Mention::Option("enclosing")],
            );
        } else if layer.has_exact_colors() {
            let reason = phrase![" where ", colormap, " lists each colour"];
            self.note_unused(&["color_range", "color_center"], reason);
        } else if entries > 2 && entries.abs_diff(wanted) == 1 && !options.levels.levels.is_empty()
        {
            // Two colours are a ramp, but so nearly one for each band is more likely a miscount.
            let things = if options.levels.fill {
                "bands"
            } else {
                "levels"
            };
            let text = format!("{entries} colours were blended for {wanted} {things}");
            let remedy = format!(" {wanted} entries to have them used as they are");
            let note = Note::new("colors-blended", text)
                .with_fact("entries", entries)
                .with_fact("wanted", wanted)
                .with_remedy(phrase!["give ", colormap, remedy]);
            self.note(note);
        }
        if !layer.has_exact_colors() {
            self.note_missed_range(contours.levels());
        }
        Ok(())
    }

    /// A range in another unit than the data's would paint the map all in one colour.
    fn note_missed_range(&mut self, levels: &[f64]) {
        let (Some([low, high]), [first, .., last]) = (self.options.colors.color_range, levels)
        else {
            return;
        };
        if *last < low || *first > high {
            let span = told_apart(&[*first, *last]).join(" to ");
            let range = Mention::Option("color_range");
            let text = phrase!["all the levels lie outside ", range, ", and so look alike"];
            let note = Note::new("color-range-missed", text).with_fact("levels", [*first, *last]);
            self.note(note.with_remedy(format!("they run from {span}")));
        }
    }

    pub(super) fn note_unused_on_grid(&mut self) {
        let options = ["duplicates", "rescale", "no_rescale", "show"];
        let reason = phrase![" on a grid without ", Mention::Option("diagonals")];
        self.note_unused(&options, reason);
    }
}
