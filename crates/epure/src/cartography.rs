//! What makes a drawing a map of the Earth: its projection, coasts and borders.

use epure_dataset::{Axes, Charting, Dataset, Extent};
use epure_formats::note::rounded;
use epure_formats::phrase;
use epure_globe::geo_types::Rect;
use epure_globe::{Atlas, Chart, Family, Projection, System, Transform};
use epure_iso::Contours;
use epure_render::map::{AtlasLayer, Map};

use crate::error::About;
use crate::job::Run;
use crate::recount::Recount;
use crate::{Error, Mention, Note, Options, base_map, options};

/// On a map that is fewer times as wide as their accuracy, coasts are visibly out of place.
const CLOSEST: f64 = 100.0;

/// How one dataset comes onto its map.
#[derive(Debug, Clone, Default)]
pub(crate) struct Cartography {
    /// Those of the map's own data.
    axes: Axes,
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
            let recount = system
                .is_none()
                .then(|| run.recount(name, axes, &frame.axes));
            return Ok(Self {
                atlas,
                recount: recount.flatten(),
                ..placed
            });
        }
        let window = window.map(|it| [0, 1].map(|end| [it.x()[end], it.y()[end]]));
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

fn first_set(options: &Options) -> Option<&'static str> {
    let names = ["projection", "coastlines", "borders"];
    names.into_iter().find(|name| options.get(name).is_some())
}

/// The map of a system, if at the middle of `bounds` a scale bar in its own unit would mislead.
fn stretched(system: &System, bounds: Rect) -> Option<Projection> {
    if *system == system.geographic() {
        return None;
    }
    let projection = Projection::of(system);
    let metres = projection.metres_per_unit_at(bounds.center())?;
    let is_true = system
        .metres_per_unit()
        .is_some_and(|unit| (metres / unit - 1.0).abs() < 0.01);
    (!is_true).then_some(projection)
}

/// The data's system, which an `option` needs.
fn system_of(axes: &Axes, option: &'static str) -> Result<System, Error> {
    let option = Mention::Option(option);
    match axes.system() {
        Some(system) => system.map_err(|error| {
            Error::data(phrase![option, format!(" cannot place this data: {error}")])
        }),
        None if axes.measures().iter().any(Option::is_some) && !axes.are_alike() => {
            Err(Error::data(phrase![
                option,
                " is for maps, and these axes are those of a section or a series"
            ]))
        }
        None => {
            let problem = phrase![option, " needs to know where on the Earth the data lies"];
            let (crs, degrees) = (Mention::Option("crs"), Mention::setting("crs", "EPSG:4326"));
            let remedy = phrase![
                "name its system with ",
                crs,
                ": ",
                degrees,
                " for longitude and latitude"
            ];
            Err(Error::data(problem).with_remedy(remedy))
        }
    }
}

pub(crate) fn is_globe(asked: Option<&options::Projection>) -> bool {
    matches!(
        asked,
        Some(options::Projection::Named(Family::Orthographic, _))
    )
}

fn projection(
    asked: &options::Projection,
    source: &System,
    bounds: Rect,
    is_window: bool,
) -> Result<Projection, Error> {
    Ok(match asked {
        options::Projection::Named(family, centre) => {
            let named = Projection::named(*family, *centre, source, bounds)?;
            match is_window && is_globe(Some(asked)) {
                true => named.around(source, bounds)?,
                false => named,
            }
        }
        options::Projection::System(crs) => {
            let whole = Projection::of(&crs.system()?);
            let region = Projection::of(source)
                .with_centre(bounds.center().x)
                .around(source, bounds)?
                .region(bounds)?;
            // Longitudes are cut opposite the data, unless it has no opposite.
            let centre = if region.width() < 360.0 {
                region.center().x
            } else {
                0.0
            };
            whole.with_centre(centre).around(source, bounds)?
        }
    })
}

/// The projection with the parameters that were chosen, for the summary.
fn described(asked: &options::Projection, projection: &Projection) -> String {
    let system = projection.system();
    let options::Projection::Named(family, [_, given]) = asked else {
        return system.to_string();
    };
    let value = |name: &str| system.parameter(name).map(rounded).unwrap_or("0".into());
    let [longitude, latitude, first, second] = ["lon_0", "lat_0", "lat_1", "lat_2"].map(value);
    match family {
        Family::Orthographic => format!("{family}, from over {longitude}, {latitude}"),
        Family::Lambert | Family::Albers => {
            format!(
                "{family}, central meridian {longitude}, standard parallels {first} and {second}"
            )
        }
        Family::NorthPolar | Family::SouthPolar => {
            let rim = projection
                .outline()
                .ok()
                .filter(|_| projection.window().is_none());
            let places = rim
                .iter()
                .flat_map(|it| it.coords())
                .filter_map(|&it| projection.place(it));
            let poleward = if *family == Family::NorthPolar {
                f64::min
            } else {
                f64::max
            };
            let edge = places
                .map(|it| it.y)
                .reduce(poleward)
                .map(|it| format!(", out to latitude {it:.0}"));
            format!(
                "{family}, central meridian {longitude}{}",
                edge.unwrap_or_default()
            )
        }
        Family::Mercator => {
            let latitude = rounded(given.unwrap_or(0.0));
            format!("{family}, central meridian {longitude}, true to scale at latitude {latitude}")
        }
        _ => format!("{family}, central meridian {longitude}"),
    }
}

/// A warning if data within `bounds` is too small for the built-in lines.
fn too_close(source: &System, bounds: Rect) -> Option<Note> {
    /// The length of a degree of latitude, in metres.
    const DEGREE: f64 = 111_195.0;
    let metres = bounds.width().max(bounds.height()) * source.metres_per_unit().unwrap_or(DEGREE);
    (metres < CLOSEST * Atlas::ACCURACY).then(|| {
        let [across, accuracy] =
            [metres, Atlas::ACCURACY].map(|it| rounded((it / 100.0).round() / 10.0));
        let text = format!(
            "the map is {across} km across, and too close up for the built-in coasts and borders, \
             which may be {accuracy} km out of place"
        );
        Note::new("atlas-too-coarse", text).with_fact("metres", metres)
    })
}
