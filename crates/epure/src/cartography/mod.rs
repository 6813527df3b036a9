//! What makes a drawing a map of the Earth: its projection, coasts and borders.

mod choice;
mod recount;
mod scale;

use epure_dataset::{Axes, Charting, Dataset, Extent};
use epure_formats::phrase;
use epure_globe::geo_types::Rect;
use epure_globe::{Atlas, Chart, Projection, System, Transform};
use epure_iso::Contours;
use epure_render::map::{AtlasLayer, Map};

pub(crate) use self::choice::is_globe;
use self::choice::{described, first_set, projection, stretched, system_of, too_close};
pub(crate) use self::recount::Recount;
use crate::error::About;
use crate::job::Run;
use crate::{Error, Mention, Note, base_map, options};

/// How one dataset comes onto its map.
#[derive(Debug, Clone, Default)]
pub(crate) struct Cartography {
    /// Those of the map's own data.
    axes: Axes,
    /// The window on that data, or else its bounds.
    extent: Option<Extent>,
    /// The way from a further layer's units to those of these axes, which is taken first.
    recount: Option<Recount>,
    /// The way from the data to the map's plane, if that is not the data's own.
    charting: Option<Charting>,
    /// The map's plane, if it is known to be on the Earth.
    projection: Option<Projection>,
    /// The part of that plane which the map shows, unless the projection's edge bounds it.
    frame: Option<Rect>,
    /// The data's own plane, if lengths in it are not those on the ground.
    ground: Option<Projection>,
    atlas: Vec<Atlas>,
    is_atlas_muted: bool,
    /// The N of 1:N, and the metres in a unit along x and along y.
    scale: Option<(f64, [f64; 2])>,
}

impl Cartography {
    /// For data that has these `bounds`, unless it has a window. The run is told what was chosen.
    pub fn new(
        run: &mut Run<'_>,
        dataset: &Dataset,
        bounds: Option<[[f64; 2]; 2]>,
    ) -> Result<Self, Error> {
        Self::of(
            run,
            dataset.name(),
            dataset.axes(),
            dataset.window(),
            bounds,
        )
    }

    /// As [`new`](Self::new), for any data that has `axes`.
    pub fn of(
        run: &mut Run<'_>,
        name: &str,
        axes: &Axes,
        window: Option<Extent>,
        bounds: Option<[[f64; 2]; 2]>,
    ) -> Result<Self, Error> {
        let mut placed = Self::unscaled(run, name, axes, window, bounds)?;
        let whole = bounds.map(ranges).map(|[x, y]| Extent::new(x, y));
        placed.extent = placed.extent.or(window).or(whole);
        placed.axes = run.frame.as_ref().map_or(axes, |it| &it.axes).clone();
        let scale = run.map_scale(axes, placed.projection.as_ref(), placed.frame);
        placed.scale = scale.about(name)?;
        placed.is_atlas_muted = run.company.has_lines_on_bands;
        Ok(placed)
    }

    fn unscaled(
        run: &mut Run<'_>,
        name: &str,
        axes: &Axes,
        window: Option<Extent>,
        bounds: Option<[[f64; 2]; 2]>,
    ) -> Result<Self, Error> {
        let asked = &run.options.cartography;
        let atlas = [
            (asked.borders, Atlas::Borders),
            (asked.coastlines, Atlas::Coastlines),
        ];
        let atlas = Vec::from_iter(atlas.into_iter().filter(|it| it.0).map(|it| it.1));
        if let Some(frame) = run.frame.clone() {
            let system = axes.system().filter(|_| frame.projection.is_some());
            let system = system.transpose().about(name)?;
            let placed = frame.for_layer(run, system.as_ref()).about(name)?;
            let shown = frame.frame.map(|it| [it.min().into(), it.max().into()]);
            let bounds = [window.map(corners).or(bounds), shown];
            let recount = system
                .is_none()
                .then(|| run.recount(name, [axes, &frame.axes], bounds));
            return Ok(Self {
                atlas,
                recount: recount.flatten(),
                ..placed
            });
        }
        let window = window.map(corners);
        let frame = window.or(bounds).map(|[low, high]| Rect::new(low, high));
        let is_log = run.options.axes.is_log().contains(&true);
        let own = axes.system().and_then(Result::ok).filter(|_| !is_log);
        let own = own.zip(frame);
        let plain = Self {
            ground: own.as_ref().and_then(|(it, frame)| stretched(it, *frame)),
            projection: own.map(|(it, frame)| Projection::of(&it).with_centre(frame.center().x)),
            frame,
            ..Self::default()
        };
        let (Some(option), Some(bounds)) = (first_set(run.options), frame) else {
            return Ok(plain);
        };
        if is_log {
            let problem = phrase![
                Mention::Option(option),
                " cannot be used on logarithmic axes"
            ];
            return Err(Error::options(problem));
        }
        let source = system_of(axes, option).about(name)?;
        let chosen = asked.projection.as_ref();
        let chosen = chosen.map(|it| projection(it, &source, bounds, window.is_some()));
        let remedy = phrase!["give ", Mention::Option(option), " another value"];
        let chosen = chosen
            .transpose()
            .map_err(|it| it.with_remedy(remedy))
            .about(name)?;
        let chart = chosen
            .as_ref()
            .map(|it| Chart::new(&source, it))
            .transpose()?;
        if let (Some(chart), Some(asked)) = (&chart, &asked.projection) {
            run.summary
                .add_row("Projection", described(asked, chart.projection()));
            if let options::Projection::System(_) = asked {
                run.note_beyond(chart, bounds);
                run.note_doubt(chart.uncertainty());
            }
        }
        let projection = chosen.or(plain.projection);
        if let Some(projection) = projection.as_ref().filter(|_| !atlas.is_empty()) {
            Transform::new(&System::wgs84(), projection.system()).about(name)?;
            let is_whole =
                chart.is_some() && window.is_none() && is_globe(asked.projection.as_ref());
            run.note_all(too_close(&source, bounds).filter(|_| !is_whole).as_slice());
        }
        Ok(Self {
            frame: frame.filter(|_| chart.is_none()),
            charting: chart.map(Charting::new),
            projection,
            ground: plain.ground,
            atlas,
            ..Self::default()
        })
    }

    /// How a further layer in `system` comes onto this map. One that has none, or whose map is not
    /// on the Earth, is taken to be in the coordinates of the map's own data.
    pub fn for_layer(&self, run: &mut Run<'_>, system: Option<&System>) -> Result<Self, Error> {
        let mut placed = Self {
            atlas: Vec::new(),
            ..self.clone()
        };
        let (Some(system), Some(projection)) = (system, &self.projection) else {
            return Ok(placed);
        };
        placed.recount = None;
        // Longitudes may have to be moved by a turn, even within one system.
        if self.charting.is_some() || system.is_geographic() || system != projection.system() {
            let chart = Chart::new(system, projection)?;
            run.note_doubt(chart.uncertainty());
            placed.charting = Some(Charting::new(chart));
        }
        Ok(placed)
    }

    /// Frames `contours` of the map in a rectangle, if that fits them better than its edge does.
    pub fn tighten(&mut self, contours: &Contours) -> Result<(), Error> {
        let (Some(chart), Some([low, high])) =
            (self.charting().map(Charting::chart), contours.bounds())
        else {
            return Ok(());
        };
        let (projection, window) = (chart.projection(), Rect::new(low, high));
        let framed: f64 = projection
            .outline()?
            .lines()
            .map(|side| side.determinant() / 2.0)
            .sum();
        if projection.window().is_none() && window.width() * window.height() < 0.85 * framed {
            let projection = projection.clone().with_window(window);
            self.charting = Some(Charting::new(Chart::new(chart.source(), &projection)?));
            self.projection = Some(projection);
        }
        Ok(())
    }

    /// The system of the map's own data, if that is known to be on the Earth.
    pub fn data_system(&self) -> Option<&System> {
        let charted = self.charting().map(|it| it.chart().source());
        charted.or(self.projection.as_ref().map(Projection::system))
    }

    pub fn axes(&self) -> &Axes {
        &self.axes
    }

    pub fn extent(&self) -> Option<Extent> {
        self.extent
    }

    pub fn recount(&self) -> Option<Recount> {
        self.recount
    }

    pub fn charting(&self) -> Option<&Charting> {
        self.charting.as_ref()
    }

    /// Where a point of the data lies in the map's plane, if it is on the map.
    pub fn point(&self, point: [f64; 2]) -> Option<[f64; 2]> {
        let point = self.recount.map_or(point, |it| it.point(point));
        self.charting().map_or(Some(point), |it| it.point(point))
    }

    /// The parts of a line of the data that are on the map.
    pub fn line(&self, line: &[[f64; 2]]) -> Vec<Vec<[f64; 2]>> {
        let recounted = |&point| self.recount.map_or(point, |it| it.point(point));
        let line = Vec::from_iter(line.iter().map(recounted));
        match self.charting() {
            Some(charting) => charting.line(&line),
            None => vec![line],
        }
    }

    /// The part of the map's plane that is shown, unless the projection's edge alone bounds it.
    fn frame(&self) -> Option<Rect> {
        self.frame.or_else(|| self.projection.as_ref()?.window())
    }

    /// Whether a point of the data lies within the map's frame.
    pub fn shows(&self, point: [f64; 2]) -> bool {
        self.point(point).is_some_and(|[x, y]| {
            self.frame().is_none_or(|frame| {
                let (low, high) = (frame.min(), frame.max());
                (low.x..=high.x).contains(&x) && (low.y..=high.y).contains(&y)
            })
        })
    }

    /// The empty map of data with these axes, which shows a `window` on it or else all.
    pub fn base_map<'a>(
        &self,
        axes: &Axes,
        window: Option<[[f64; 2]; 2]>,
    ) -> Result<Map<'a>, Error> {
        let map = self
            .ground
            .iter()
            .fold(base_map(axes), Map::with_scale_bar_in);
        let map = (self.scale.iter()).fold(map, |map, &(n, metres)| map.with_true_scale(n, metres));
        Ok(match (self.charting(), window) {
            (Some(charting), _) => {
                let map = map.with_xlabel("").with_ylabel("").with_y_down(false);
                map.with_projection(charting.chart().projection())?
            }
            (None, Some([x, y])) => map.with_window(x, y),
            (None, None) => map,
        })
    }

    /// Adds the coasts and borders that were asked for.
    pub fn with_atlas<'a>(&self, map: Map<'a>) -> Map<'a> {
        let layers = self.projection.iter().flat_map(|projection| {
            let layer =
                |&atlas: &Atlas| AtlasLayer::new(atlas, projection).with_muted(self.is_atlas_muted);
            self.atlas.iter().map(layer)
        });
        layers.fold(map, Map::with_layer)
    }
}

/// The ranges of x and of y between the lowest and the highest corner.
pub(crate) fn ranges([low, high]: [[f64; 2]; 2]) -> [[f64; 2]; 2] {
    [0, 1].map(|axis| [low[axis], high[axis]])
}

/// The lowest and the highest corner.
pub(crate) fn corners(extent: Extent) -> [[f64; 2]; 2] {
    let extent = extent.ascending();
    [0, 1].map(|end| [extent.x()[end], extent.y()[end]])
}

impl Run<'_> {
    /// Warns if a further layer, which has these `bounds` in the map's plane, misses its frame.
    pub(crate) fn note_off_the_map(
        &mut self,
        name: &str,
        map: &Cartography,
        bounds: Option<[[f64; 2]; 2]>,
    ) {
        let meets = |[low, high]: [[f64; 2]; 2]| {
            map.frame().is_none_or(|frame| {
                let (min, max) = (frame.min(), frame.max());
                low[0] <= max.x && min.x <= high[0] && low[1] <= max.y && min.y <= high[1]
            })
        };
        if self.frame.is_some() && !bounds.is_some_and(meets) {
            let [crs, window] = ["crs", "window"].map(Mention::Option);
            let text = "none of it lies within the frame, which the panel's first data sets";
            let remedy = phrase![
                "name the systems of both with ",
                crs,
                ", or give the panel a wider ",
                window
            ];
            self.note(
                Note::new("layer-off-map", text)
                    .with_remedy(remedy)
                    .in_file(name),
            );
        }
    }
}
