//! Borders as closed lines through the centres of pixels.

use epure_formats::note::grouped;
use epure_formats::phrase;
use epure_formats::vector::{Encoding, FieldType, Layer};
use epure_iso::borders::{Chains, Mask};
use epure_iso::{Grid, Lines};
use epure_render::map::{CurveLayer, Map};

use super::Tracing;
use crate::colors::Lined;
use crate::error::About;
use crate::map::styled;
use crate::output::Content;
use crate::plate::{Marks, Plate};
use crate::{Error, Mention, Options, Stage};

/// The most classes whose pixel chains are traced. Each takes a pass over the raster.
const MAX_CHAIN_CLASSES: usize = 1024;

/// The chains of each class on the map, with its entry in the legend.
struct ChainMarks {
    classes: Vec<(String, Lines)>,
    plate: Plate,
}

impl Marks for ChainMarks {
    fn plate(&self) -> &Plate {
        &self.plate
    }

    fn map(&self, options: &Options) -> Result<Map<'_>, Error> {
        let layer = (self.classes.iter()).fold(CurveLayer::new(), |layer, (label, lines)| {
            layer.with_curve(label, lines)
        });
        styled(self.plate.map(layer.lined(options), options)?, options)
    }
}

impl Tracing<'_, '_> {
    pub(super) fn pixels(&mut self, grid: &Grid<'_>) -> Result<Option<Box<dyn Marks>>, Error> {
        let (tracer, classes) = (self.tracer(), self.options.zones.classes);
        let mut traced = Vec::new();
        if classes {
            for class in self.classes(grid)? {
                let mask = Mask::from_grid(grid, |value| value == class).about(self.name)?;
                traced.push((class, tracer.chains(&mask)));
            }
        } else {
            traced.push((1.0, tracer.chains(&self.mask(grid)?)));
        }
        self.count_classes(traced.len());
        self.count_chains(traced.iter().map(|(_, chains)| chains));
        let bounds = traced.first().and_then(|(_, chains)| chains.bounds());
        let lines = |chains: Chains| match self.dataset.log_plane() {
            Some(plane) => plane.lines_in_data(&chains.to_lines(), false),
            None => Ok(chains.to_lines()),
        };
        let mut traced: Vec<(f64, Lines)> = traced
            .into_iter()
            .map(|(class, chains)| Ok((class, lines(chains).about(self.name)?)))
            .collect::<Result<_, Error>>()?;

        self.write_chains(&traced)?;
        let Some(cartography) = self.cartography(bounds)? else {
            return Ok(None);
        };
        for (_, lines) in &mut traced {
            if let Some(recount) = cartography.recount() {
                *lines = recount.warp().lines(lines).about(self.name)?;
            }
            if let Some(charting) = cartography.charting() {
                *lines = charting.lines(lines).about(self.name)?;
            }
        }
        let count = traced.len();
        let labelled = |(class, lines)| (self.label(class, count), lines);
        Ok(Some(Box::new(ChainMarks {
            classes: traced.into_iter().map(labelled).collect(),
            plate: self.plate(bounds, cartography)?,
        })))
    }

    fn write_chains(&mut self, traced: &[(f64, Lines)]) -> Result<(), Error> {
        let classes = self.options.zones.classes;
        self.run.stage(Stage::Writing);
        let mut layer = Layer::new("borders").with_field("hole", FieldType::Boolean);
        if classes {
            layer = layer.with_field("value", FieldType::Real);
        }
        if !self.run.outputs.wants(Content::Geometry) {
            return Ok(());
        }
        let corners = Vec::from_iter(traced.iter().filter_map(|it| it.1.bounds()).flatten());
        let all = traced
            .iter()
            .flat_map(|(class, lines)| lines.iter().map(|it| (*class, it)));
        let all = Vec::from_iter(all);
        // The parts of a chain know it by their level, which is its index.
        let numbered = all
            .iter()
            .zip(0..)
            .map(|(it, index)| (f64::from(index), it.1.points()));
        let numbered = Lines::at_levels(numbered)?;
        for export in self.exports(&corners)? {
            let layer = export.layer(layer.clone(), |it| self.dataset.place_layer(it));
            let parts = export.lines(&numbered)?;
            let outputs = &mut self.run.outputs;
            outputs.geometry(&export.formats, &layer, |writer| {
                parts.iter().try_for_each(|part| {
                    let (class, chain) = all[part.level() as usize];
                    let values = [chain.is_depression().into(), class.into()];
                    let points = match *part.points() {
                        // A shapefile of lines cannot hold the point that a lone pixel is.
                        [only] if writer.encoding() == Encoding::Shapefile => &[only; 2],
                        _ => part.points(),
                    };
                    writer.line(points, &values[..1 + usize::from(classes)])
                })
            })?;
            self.run.note_coarse(&export.precision);
        }
        Ok(())
    }

    /// The values in the grid, ascending.
    fn classes(&self, grid: &Grid<'_>) -> Result<Vec<f64>, Error> {
        grid.classes(MAX_CHAIN_CLASSES).ok_or_else(|| {
            let [pixels, edges] = ["pixels", "edges"].map(|it| Mention::setting("border", it));
            let count = format!("more than {MAX_CHAIN_CLASSES} classes are too many for ");
            let error = Error::data(phrase![count, pixels]).with_remedy(phrase!["use ", edges]);
            error.in_file(self.name)
        })
    }

    fn count_chains<'a>(&mut self, classes: impl Iterator<Item = &'a Chains>) {
        let (mut holes, mut vertices, mut parents) = (0, 0, Vec::new());
        for chains in classes {
            let first = parents.len();
            for chain in chains.iter() {
                holes += usize::from(chain.is_hole());
                vertices += chain.codes().len() + 1;
                parents.push(chain.parent().map(|parent| first + parent));
            }
        }
        self.run
            .summary
            .add_row("Borders", grouped(parents.len()))
            .set_field("borders", parents.len());
        self.count(holes, vertices, parents);
    }
}
