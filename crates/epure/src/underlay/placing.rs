//! Where an image lies that is not the job's own data.

use epure_dataset::{Data, Dataset, Extent};
use epure_formats::note::rounded;
use epure_formats::raster::Raster;
use epure_globe::Transform;
use epure_iso::{Placement, Samples};

use crate::axes::is_downward;
use crate::cartography::Recount;
use crate::cartography::corners;
use crate::job::Run;
use crate::{Error, Note, Options};

/// The lowest and the highest corner.
type Bounds = [[f64; 2]; 2];

/// What the image is to lie under.
pub(crate) struct Target<'a> {
    dataset: Option<&'a Dataset>,
    bounds: Bounds,
    is_log: [bool; 2],
}

/// The box around the cells of a grid that is not on logarithmic axes, or else around the samples.
fn whole(dataset: &Dataset) -> Result<Bounds, Error> {
    let Data::Grid(raster) = dataset.data() else {
        return Ok(dataset.mesh()?.bounds().map(|corner| {
            let [x, y, _] = dataset.in_data(corner);
            [x, y]
        }));
    };
    let (grid, is_log) = (raster.grid(), dataset.log_plane().is_some());
    let header = raster.header().uncropped();
    let [low, high] = header.bounds().unwrap_or_else(|| grid.bounds());
    let at = |i, j| header.position(i, j).unwrap_or_default();
    let half = [0, 1].map(|axis| match header.placement() {
        Placement::Affine { .. } | Placement::Extent { .. } if !is_log => (at(1, 0)[axis]
            - at(0, 0)[axis])
            .abs()
            .midpoint((at(0, 1)[axis] - at(0, 0)[axis]).abs()),
        _ => 0.0,
    });
    Ok([
        [0, 1].map(|it| low[it] - half[it]),
        [0, 1].map(|it| high[it] + half[it]),
    ])
}

/// The window, or else all of the data.
pub(super) fn frame(dataset: &Dataset) -> Result<Bounds, Error> {
    dataset
        .window()
        .map_or_else(|| whole(dataset), |it| Ok(corners(it)))
}

impl<'a> Target<'a> {
    pub fn of(dataset: &'a Dataset) -> Result<Self, Error> {
        Ok(Self {
            dataset: Some(dataset),
            bounds: whole(dataset)?,
            is_log: dataset.log_plane().map_or([false; 2], |it| it.is_log()),
        })
    }

    pub fn plot(extent: Extent, options: &Options) -> Self {
        Self {
            dataset: None,
            bounds: corners(extent),
            is_log: options.axes.is_log(),
        }
    }

    /// The samples of a `file` that says nothing of its place: on those of the data if they are as
    /// many, and else spread over its extent. A picture stays upright.
    pub fn place(
        &self,
        run: &mut Run<'_>,
        file: &Dataset,
        raster: &Raster,
    ) -> Result<Raster, Error> {
        let size @ [columns, rows] = [raster.header().columns(), raster.header().rows()];
        let header = self.dataset.and_then(|it| Some(it.header()?.uncropped()));
        let own = header.filter(|it| [it.columns(), it.rows()] == size);
        let placement = match own {
            Some(header) => header.placement().clone(),
            None => self.spread(run, file.name(), size),
        };
        let placed = Raster::new(raster.samples().clone(), columns, rows, placement)?;
        let placed = placed.with_nodata(raster.header().nodata());

        let grid = placed.grid();
        let [first, last] = [0, rows - 1].map(|row| grid.position(0, row).map(|it| it[1]));
        let is_upright = (first < last) == self.dataset.is_some_and(|it| is_downward(it.axes()));
        // Two pictures of one size go pixel on pixel, even where the data's has been flipped.
        if is_upright || !file.axes().is_y_down() || own.is_some_and(|it| it.is_y_down()) {
            return Ok(placed);
        }
        let value = |it: usize| grid.value(it % columns, rows - 1 - it / columns);
        let flipped = (0..columns * rows).map(|it| value(it).unwrap_or(f64::NAN));
        let flipped: Samples<'_> = match raster.samples() {
            Samples::F64(_) => Vec::from_iter(flipped).into(),
            _ => Vec::from_iter(flipped.map(|it| it as f32)).into(),
        };
        Ok(placed.with_samples(flipped)?.with_nodata(None))
    }

    /// Cells of this many columns and rows that fill the bounds.
    fn spread(&self, run: &mut Run<'_>, name: &str, size: [usize; 2]) -> Placement<'static> {
        let [[x0, y0], [x1, y1]] = self.bounds.map(|it| it.map(rounded));
        let text = format!(
            "nothing says where this image lies, so it is spread over x {x0} to {x1}, y {y0} to {y1}"
        );
        let note =
            Note::new("image-stretched", text).with_remedy("give it a world file to place it");
        run.note(note.in_file(name));
        if !self.is_log.contains(&true) {
            let [low, high] = self.bounds;
            let step = [0, 1].map(|it| (high[it] - low[it]) / size[it] as f64);
            return Placement::regular([0, 1].map(|it| low[it] + step[it] / 2.0), step);
        }
        let [x, y] = [0, 1].map(|axis| {
            let [low, high] = self.bounds.map(|it| it[axis]);
            let centre = |index: usize| match (
                (index as f64 + 0.5) / size[axis] as f64,
                self.is_log[axis],
            ) {
                (share, true) => low * (high / low).powf(share),
                (share, false) => low + (high - low) * share,
            };
            Vec::from_iter((0..size[axis]).map(centre))
        });
        Placement::axes(x, y)
    }

    /// The way from the units of a `file` to those of the data, unless both are on the Earth.
    pub fn recount(&self, run: &mut Run<'_>, file: &Dataset) -> Option<Recount> {
        let axes = [file.axes(), self.dataset?.axes()];
        let is_charted = axes.iter().all(|it| it.system().is_some());
        let bounds = [whole(file).ok(), Some(self.bounds)];
        (!is_charted).then(|| run.recount(file.name(), axes, bounds))?
    }

    /// A warning if a `file` that has a place of its own lies wholly apart from the data.
    pub fn missed_by(
        &self,
        file: &Dataset,
        raster: &Raster,
        recount: Option<Recount>,
    ) -> Option<Note> {
        let systems = [self.dataset, Some(file)].map(|it| it?.axes().system()?.ok());
        let mut bounds = [self.bounds, raster.grid().bounds()];
        if let Some(recount) = recount {
            bounds[1] = bounds[1].map(|it| recount.point(it));
        }
        let is_round =
            [self.dataset, Some(file)].map(|it| it.is_some_and(|it| it.axes().is_geographic()));
        let meets = |from: usize, to: usize| {
            let pair = systems[from].as_ref().zip(systems[to].as_ref());
            let transform = pair.and_then(|(from, to)| Transform::new(from, to).ok());
            let [low, high] = bounds[to];
            let places = lattice(bounds[from]).filter_map(|point| match &transform {
                Some(transform) => transform.point(point.into()).map(Into::into),
                None => Some(point),
            });
            places.into_iter().any(|[x, y]| {
                let x = if is_round[to] {
                    low[0] + (x - low[0]).rem_euclid(360.0)
                } else {
                    x
                };
                (low[0]..=high[0]).contains(&x) && (low[1]..=high[1]).contains(&y)
            })
        };
        (!meets(0, 1) && !meets(1, 0)).then(|| {
            let [[x0, y0], [x1, y1]] = bounds[1].map(|it| it.map(rounded));
            let text = format!("the image lies off the map, at x {x0} to {x1}, y {y0} to {y1}");
            let note = Note::new("image-off-map", text)
                .with_remedy("check that both files name their coordinate systems");
            note.in_file(file.name())
        })
    }
}

fn lattice([low, high]: Bounds) -> impl Iterator<Item = [f64; 2]> {
    const STEPS: u32 = 32;
    let along = move |axis: usize, step: u32| {
        low[axis] + (high[axis] - low[axis]) * f64::from(step) / f64::from(STEPS)
    };
    (0..=STEPS)
        .flat_map(move |row| (0..=STEPS).map(move |column| [along(0, column), along(1, row)]))
}
