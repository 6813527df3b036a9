//! The contours of a figure: out to its frame, in its projection, and at levels for what it shows.

use epure_dataset::{Data, Dataset};
use epure_formats::note::rounded;
use epure_iso::{Contours, Levels, Placement};
use epure_render::map::Map;

use super::contouring::{Traced, at_levels, finished, of_grid};
use super::{levels, tally};
use crate::cartography::{Cartography, is_globe, ranges};
use crate::error::About;
use crate::export::on_map;
use crate::job::Run;
use crate::plate::{Marks, Plate};
use crate::underlay::Underlay;
use crate::{Error, Options, Stage, Summary, Task};

/// What the figure of a dataset needs besides its contours.
#[derive(Debug, Clone)]
pub(super) struct Drawn {
    /// Those on the map, if they are not the ones that were traced.
    pub contours: Option<Contours>,
    pub plate: Plate,
    /// Whether gaps stand for a formula's poles and jumps. An outline would pass for contours there.
    pub has_breaks: bool,
}

/// A dataset's contours on a map.
pub(crate) struct ContourMarks {
    traced: Traced,
    drawn: Drawn,
}

impl ContourMarks {
    pub(super) fn new(run: &mut Run<'_>, traced: Traced) -> Result<Self, Error> {
        run.stage(Stage::Drawing);
        run.note_unused_colors(&traced.dataset, &traced.contours)?;
        let drawn = traced.for_drawing(run)?;
        Ok(Self { traced, drawn })
    }

    pub fn dataset(&self) -> &Dataset {
        &self.traced.dataset
    }

    /// The values that levels shared with other maps must cover, unless they depend on none.
    pub fn range_to_share(&self, options: &Options) -> Result<Option<[f64; 2]>, Error> {
        let are_listed = !options.levels.levels.is_empty() || !options.density.enclosing.is_empty();
        if are_listed || self.traced.contours.period().is_some() {
            return Ok(None);
        }
        let [shown, _] = self.traced.ranges(&self.drawn.plate.cartography)?;
        let shown = match self.dataset().density() {
            Some(_) => shown.map(crate::density::without_tails),
            None => shown,
        };
        // Logarithmic levels leave out what is too small, or below zero.
        let lowest = self
            .traced
            .contours
            .levels()
            .first()
            .filter(|_| options.levels.log);
        let shown = shown.map(|[min, max]| [lowest.map_or(min, |it| min.max(it.next_down())), max]);
        Ok(shown.filter(|[min, max]| min <= max && (*min > 0.0 || !options.levels.log)))
    }

    /// The levels of a whole turn, if the values wrap round.
    pub fn levels_of_turn(&self) -> Option<&[f64]> {
        let contours = &self.traced.contours;
        contours.period().map(|_| contours.levels())
    }

    /// Traces it again, at these levels.
    pub fn share_levels(
        &mut self,
        options: &Options,
        values: &[f64],
        summary: &mut Summary,
    ) -> Result<(), Error> {
        let (traced, cartography) = (&self.traced, &self.drawn.plate.cartography);
        summary.remove_row("On the map");
        summary.remove_row("Levels");
        tally::summarise_levels(values, summary);
        let levels = Levels::list(values.iter().copied())
            .with_ties(traced.contours.ties())
            .with_period(traced.levels.period());
        self.drawn.contours = traced.on_map(options, cartography, Some(&levels))?;
        Ok(())
    }
}

impl Marks for ContourMarks {
    fn plate(&self) -> &Plate {
        &self.drawn.plate
    }

    fn map(&self, options: &Options) -> Result<Map<'_>, Error> {
        (self.drawn).map(&self.traced.dataset, &self.traced.contours, options)
    }
}

impl Traced {
    pub fn for_drawing(&self, run: &mut Run<'_>) -> Result<Drawn, Error> {
        let mut cartography = Cartography::new(
            run,
            &self.dataset,
            self.contours.bounds().or(self.empty_bounds()),
        )?;
        let levels = self.levels_on_map(run, &cartography)?;
        let contours = self.on_map(run.options, &cartography, levels.as_ref())?;
        let is_globe = is_globe(run.options.cartography.projection.as_ref());
        if let Some(charted) = contours
            .as_ref()
            .filter(|_| self.is_askew() && !is_globe && run.frame.is_none())
        {
            cartography.tighten(charted)?;
        }
        let underlay = Underlay::read(run, &self.dataset)?;
        let bounds = contours.as_ref().unwrap_or(&self.contours).bounds();
        run.note_off_the_map(self.dataset.name(), &cartography, bounds);
        Ok(Drawn {
            contours,
            plate: Plate::new(cartography, self.dataset.axes(), self.window(run))
                .with_underlay(run, underlay)?
                .overlaid(run, Some(&self.dataset))?,
            has_breaks: run.has_breaks(),
        })
    }

    /// The contours in the map's plane, if they are not those that were traced.
    fn on_map(
        &self,
        options: &Options,
        cartography: &Cartography,
        levels: Option<&Levels>,
    ) -> Result<Option<Contours>, Error> {
        let mut contours = self.retraced(options, levels)?;
        if let Some(recount) = cartography.recount() {
            let own = contours.as_ref().unwrap_or(&self.contours);
            contours = Some(recount.warp().contours(own).about(self.dataset.name())?);
        }
        let Some(charting) = cartography.charting() else {
            return Ok(contours);
        };
        let plain = contours.as_ref().unwrap_or(&self.contours);
        on_map(charting, plain).about(self.dataset.name()).map(Some)
    }

    /// The range of the values that the map shows, and that of any others outside that range.
    fn ranges(&self, cartography: &Cartography) -> Result<[Option<[f64; 2]>; 2], Error> {
        let mut ranges = [[f64::MAX, f64::MIN]; 2];
        for [x, y, z] in samples(&self.dataset)?.filter(|it| !it[2].is_nan()) {
            if !(ranges[0][0]..=ranges[0][1]).contains(&z) {
                let [min, max] = &mut ranges[usize::from(!cartography.shows([x, y]))];
                (*min, *max) = (min.min(z), max.max(z));
            }
        }
        Ok(ranges.map(|it| Some(it).filter(|[min, max]| min <= max)))
    }

    /// The ranges of x and y that the frame must have, if the data's own may not do.
    fn window(&self, run: &Run<'_>) -> Option<[[f64; 2]; 2]> {
        // Stations would get a margin, but there is none beyond the ends of the world.
        let world = self.dataset.seam().and(self.contours.bounds());
        let world = world.map(ranges);
        let sampled = run.options.input.extent.filter(|_| run.has_breaks());
        let [window, sampled] =
            [self.dataset.window(), sampled].map(|it| it.map(|it| [it.x(), it.y()]));
        let cloud = || crate::density::frame(&self.dataset, &self.contours, run.options);
        let empty = self.empty_bounds();
        let empty = empty.map(ranges);
        window.or(world).or(sampled).or_else(cloud).or(empty)
    }

    /// Where a grid lies, if all its samples are missing.
    fn empty_bounds(&self) -> Option<[[f64; 2]; 2]> {
        let grid = (self.contours.bounds().is_none()).then(|| self.dataset.grid().ok())??;
        Some(grid.bounds()).filter(|[low, high]| low[0] < high[0] && low[1] < high[1])
    }

    /// Whether the data is a region whose own outline follows no meridians and parallels.
    fn is_askew(&self) -> bool {
        let dataset = &self.dataset;
        let placement = dataset.header().map(|it| it.placement());
        let is_curved = matches!(placement, Some(Placement::Curvilinear { .. }));
        is_curved && dataset.window().is_none() && dataset.seam().is_none()
    }

    /// Levels for the values that a projection leaves in sight, unless the data's own will do.
    fn levels_on_map(
        &self,
        run: &mut Run<'_>,
        cartography: &Cartography,
    ) -> Result<Option<Levels>, Error> {
        let (chosen, dataset) = (levels::chosen(run.options), &self.dataset);
        let is_free = chosen.needs_range()
            && dataset.axes().period().is_none()
            && dataset.density().is_none();
        let is_whole = cartography.charting().is_none() && run.frame.is_none();
        if is_whole || !is_free || run.options.levels.log {
            return Ok(None);
        }
        let [Some([min, max]), Some(hidden)] = self.ranges(cartography)? else {
            return Ok(None);
        };
        if min >= max || (min <= hidden[0] && hidden[1] <= max) {
            return Ok(None);
        }
        let values = chosen.values(min, max).about(dataset.name())?;
        let (count, [low, high]) = (values.len(), [min, max].map(rounded));
        let levels = Levels::list(values).with_ties(self.contours.ties());
        run.summary.add_row(
            "On the map",
            format!("values from {low} to {high}, at {count} levels"),
        );
        Ok(Some(levels))
    }

    /// The contours for a figure, if they have `other` levels or those of the samples stop short of
    /// its frame.
    fn retraced(
        &self,
        options: &Options,
        other: Option<&Levels>,
    ) -> Result<Option<Contours>, Error> {
        let (dataset, levels) = (&self.dataset, other.unwrap_or(&self.levels));
        let mut grid = dataset.grid_to_draw()?;
        // Seen from above, the half cell that is missing at a pole would be a hole.
        if let (Some(_), Data::Grid(_)) = (&options.cartography.projection, dataset.data()) {
            let own = grid.clone().map_or_else(|| dataset.grid(), Ok)?;
            grid = dataset.grid_over_poles(&own)?.or(grid);
        }
        // The summary tells of the samples within the window, so this run's is dropped.
        let mut observer = ();
        let mut run = Run::new(Task::Contour, options, &mut observer);
        let contours = match (grid, other) {
            (Some(grid), _) => of_grid(options, dataset, grid, levels)?,
            (None, Some(_)) => at_levels(&mut run, dataset, levels)?,
            (None, None) => return Ok(None),
        };
        finished(&mut run, dataset, contours).map(Some)
    }
}

/// The x, y and value of each sample of a grid, or each station.
pub(super) fn samples(dataset: &Dataset) -> Result<Box<dyn Iterator<Item = [f64; 3]> + '_>, Error> {
    let Data::Grid(_) = dataset.data() else {
        return Ok(Box::new(dataset.stations().into_iter()));
    };
    let grid = dataset.grid()?;
    let sample = move |index: usize, grid: &epure_iso::Grid<'_>| {
        let (column, row) = (index % grid.columns(), index / grid.columns());
        let [x, y] = grid.position(column, row)?;
        Some([x, y, grid.value(column, row)?])
    };
    let indices = 0..grid.columns() * grid.rows();
    Ok(Box::new(
        indices.filter_map(move |index| sample(index, &grid)),
    ))
}
