//! The system and the range of longitudes in which geometry is written.

use std::borrow::Cow;

use epure_dataset::{Axes, Charting};
use epure_formats::note::rounded;
use epure_formats::vector::Layer;
use epure_formats::{Crs, phrase};
use epure_globe::geo_types::Rect;
use epure_globe::{Chart, Projection, System, Transform};
use epure_iso::{Contours, Lines, Polygon, Polygons, Warp};

use crate::clean::Precision;
use crate::job::Run;
use crate::options::Longitudes;
use crate::output::Content;
use crate::{Error, Format, Mention, Note};

/// The lowest and the highest corner of a box.
type Bounds = [[f64; 2]; 2];

/// Data that passes an end of the range by no more degrees than this does so by rounding.
const ROUNDING: f64 = 1e-5;

/// How geometry gets into the files of some formats.
#[derive(Debug)]
pub(crate) struct Export {
    pub formats: Vec<Format>,
    /// Set if the system is not the data's.
    crs: Option<Crs>,
    way: Way,
    pub precision: Precision,
}

#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "made once for a job")]
enum Way {
    AsItIs,
    /// By whole turns toward Greenwich, which rounds nothing.
    Shifted(f64),
    Charted(Charting),
}

impl Export {
    /// A layer that has been `placed` with the data, or else the `plain` one in the new system.
    pub fn layer(&self, plain: Layer, placed: impl FnOnce(Layer) -> Layer) -> Layer {
        match &self.crs {
            Some(crs) => plain.with_crs(crs.clone()),
            None => placed(plain),
        }
    }

    pub fn contours<'a>(&self, contours: &'a Contours) -> Result<Cow<'a, Contours>, Error> {
        let moved = match &self.way {
            Way::AsItIs => Cow::Borrowed(contours),
            Way::Shifted(by) => Cow::Owned(shift(*by).contours(contours)?),
            Way::Charted(charting) => Cow::Owned(on_map(charting, contours)?),
        };
        Ok(self.precision.contours(moved, []))
    }

    /// Whether sides may get further vertices on the way.
    pub fn bends(&self) -> bool {
        self.crs.is_some()
    }

    /// A tile, which may be off the map. It is yet to be rounded, which needs the `neighbours` as
    /// they will then be.
    pub fn tile<'a>(
        &self,
        tile: &Contours,
        neighbours: impl IntoIterator<Item = &'a Contours>,
    ) -> Result<Contours, Error> {
        Ok(match &self.way {
            Way::AsItIs => tile.clone(),
            Way::Shifted(by) => shift(*by).contours(tile)?,
            Way::Charted(charting) => charting.tile(tile, neighbours)?,
        })
    }

    pub fn lines<'a>(&self, lines: &'a Lines) -> Result<Cow<'a, Lines>, Error> {
        Ok(self.precision.lines(match &self.way {
            Way::AsItIs => Cow::Borrowed(lines),
            Way::Shifted(by) => Cow::Owned(shift(*by).lines(lines)?),
            Way::Charted(charting) => Cow::Owned(charting.lines(lines)?),
        }))
    }

    /// What becomes of each of some areas, unless they stay as they are.
    pub fn areas<'a>(
        &self,
        areas: impl Iterator<Item = impl Iterator<Item = Polygon<'a>>>,
    ) -> Result<Option<Vec<Polygons>>, Error> {
        let shifted = |area: &mut dyn Iterator<Item = Polygon<'a>>, by| {
            let own = Polygons::new(area.map(|it| it.rings().map(|ring| ring.points())))?;
            shift(by).polygons(&own)
        };
        let moved: Vec<Polygons> = match &self.way {
            Way::AsItIs => return self.precision.areas(areas),
            Way::Shifted(by) => {
                let all = areas.map(|mut area| shifted(&mut area, *by));
                all.collect::<Result<_, _>>()?
            }
            Way::Charted(charting) => charting.areas(areas)?,
        };
        let rounded = self.precision.areas(moved.iter().map(Polygons::iter))?;
        Ok(rounded.or(Some(moved)))
    }
}

/// The contours that are on a map, which must show some of their domain.
pub(crate) fn on_map(charting: &Charting, contours: &Contours) -> Result<Contours, Error> {
    let charted = charting.contours(contours)?;
    if charted.bounds().is_none() && contours.bounds().is_some() {
        let system = charting.chart().projection().system();
        let problem = Error::data(format!("none of the data lies on the map of {system}"));
        return Err(problem.with_remedy("choose a system or a centre that suits where it lies"));
    }
    Ok(charted)
}

fn shift(by: f64) -> Warp<impl Fn([f64; 2]) -> [f64; 2]> {
    Warp::new(move |[x, y]: [f64; 2]| [x + by, y])
}

impl Longitudes {
    fn west(self) -> Option<f64> {
        match self {
            Self::Signed => Some(-180.0),
            Self::Positive => Some(0.0),
            Self::Keep => None,
        }
    }
}

impl Run<'_> {
    /// The ways into all the geometry files, for geometry that lies within `bounds`.
    pub fn exports(&mut self, axes: &Axes, bounds: Option<Bounds>) -> Result<Vec<Export>, Error> {
        let mut exports: Vec<(Longitudes, Export)> = Vec::new();
        for format in self.outputs.formats() {
            if format.content() != Content::Geometry {
                continue;
            }
            let range = self.range_in(format);
            if !exports.iter().any(|it| it.0 == range) {
                exports.push((range, self.export(axes, range, bounds.unwrap_or_default())?));
            }
            let own = exports.iter_mut().filter(|it| it.0 == range);
            own.for_each(|(_, export)| export.formats.push(format));
        }
        let mut formats = exports.iter().flat_map(|it| &it.1.formats);
        if !exports.is_empty() && self.task.takes("with_z") && formats.all(|it| *it == Format::Dxf)
        {
            self.note_unused(
                &["with_z"],
                " on DXF, whose lines always lie at their level",
            );
        }
        if let Some(crs) = exports.iter().find_map(|it| it.1.crs.as_ref()) {
            self.summary.add_row("Reprojected", format!("to {crs}"));
        }
        Ok(exports.into_iter().map(|it| it.1).collect())
    }

    /// The meridian at which all the geometry files would have a global grid cut open, if they agree.
    pub fn common_seam(&self) -> Option<f64> {
        let is_projected = self.options.output.to_crs.as_ref();
        if is_projected.is_some_and(|it| !it.is_geographic()) {
            let centre = is_projected?.system().ok()?.parameter("lon_0");
            return Some(centre.unwrap_or(0.0) - 180.0);
        }
        let mut wests = self.outputs.formats().into_iter();
        let first = self.range_in(wests.next()?).west();
        first.filter(|_| wests.all(|it| self.range_in(it).west() == first))
    }

    /// The vertices of a mesh in the system that is asked for.
    pub fn exported<'a>(
        &mut self,
        axes: &Axes,
        vertices: &'a [[f64; 3]],
    ) -> Result<Cow<'a, [[f64; 3]]>, Error> {
        let Some((to, [source, target])) = self.reprojection(axes)? else {
            return Ok(Cow::Borrowed(vertices));
        };
        let transform = Transform::new(&source, &target)?;
        self.note_doubt(transform.uncertainty());
        let moved = |&[x, y, z]: &[f64; 3]| match transform.point((x, y).into()) {
            Some(point) => Ok([point.x, point.y, z]),
            None => {
                let [x, y] = [x, y].map(rounded);
                Err(Error::data(format!("({x}, {y}) has no place in {to}")))
            }
        };
        vertices.iter().map(moved).collect()
    }

    fn range_in(&self, format: Format) -> Longitudes {
        self.options.output.longitudes.unwrap_or(match format {
            Format::GeoJson => Longitudes::Signed,
            _ => Longitudes::Keep,
        })
    }

    /// The system that is asked for, unless it is the data's; and the data's and that one.
    fn reprojection(&mut self, axes: &Axes) -> Result<Option<(Crs, [System; 2])>, Error> {
        let Some(to) = &self.options.output.to_crs else {
            return Ok(None);
        };
        let option = Mention::Option("to_crs");
        let target = to.system();
        let target = target
            .map_err(|error| Error::options(phrase![option.clone(), format!(": {error}")]))?;
        let Some(source) = axes.system() else {
            let error = Error::data(phrase![option, " needs to know the system of the data"]);
            return Err(error.with_remedy(phrase!["name it with ", Mention::Option("crs")]));
        };
        let source =
            source.map_err(|it| Error::data(format!("the data cannot be reprojected: {it}")))?;
        if axes.crs() == Some(to) {
            self.note_unused(&["to_crs"], ", as the data is in that system");
            return Ok(None);
        }
        Ok(Some((to.clone(), [source, target])))
    }

    fn export(&mut self, axes: &Axes, range: Longitudes, bounds: Bounds) -> Result<Export, Error> {
        let (crs, way) = match self
            .reprojection(axes)?
            .or_else(|| self.unrotation(axes, range))
        {
            Some((crs, systems)) => {
                let way = self.reprojected(&systems, range, bounds)?;
                (Some(crs), way)
            }
            None if axes.is_geographic() => (None, into_range(range, bounds)?),
            None => {
                self.note_unused(&["longitudes"], " where x is no longitude");
                (None, Way::AsItIs)
            }
        };
        let (formats, precision) = (Vec::new(), Precision::of(self.options));
        Ok(Export {
            formats,
            crs,
            way,
            precision,
        })
    }

    /// The way from a rotated pole to the Earth's own, if a file is to have longitudes.
    fn unrotation(&mut self, axes: &Axes, range: Longitudes) -> Option<(Crs, [System; 2])> {
        let source = axes.system()?.ok()?;
        if !source.is_rotated() || range == Longitudes::Keep {
            return None;
        }
        let text = "the grid has a rotated pole, so its geometry is turned to true longitudes and \
                    latitudes";
        let keep = Mention::setting("longitudes", "keep");
        let note = Note::new("pole-unrotated", text);
        self.note_once(note.with_remedy(phrase!["for the grid's own, give ", keep]));
        let target = source.geographic();
        Some((target.clone().into(), [source, target]))
    }

    fn reprojected(
        &mut self,
        [source, target]: &[System; 2],
        range: Longitudes,
        [low, high]: Bounds,
    ) -> Result<Way, Error> {
        let has_longitudes = |it: &System| it.is_geographic() && !it.is_rotated();
        let is_signed = low[0] >= -180.0 && high[0] <= 180.0;
        let centre = match range.west() {
            Some(west) => west + 180.0,
            None if is_signed || !has_longitudes(source) || !has_longitudes(target) => 0.0,
            None => low[0].midpoint(high[0]),
        };
        if !target.is_geographic() {
            self.note_unused(&["longitudes"], " where x is no longitude");
        }
        let map = Projection::of(target).with_centre(centre);
        let mut chart = Chart::new(source, &map)?;
        if self.options.levels.fill && self.options.output.tile.is_some() {
            chart = chart.with_tolerance_for(Rect::new(low, high));
        }
        let charting = Charting::new(chart);
        self.note_doubt(charting.chart().uncertainty());

        self.note_beyond(charting.chart(), Rect::new(low, high));
        Ok(Way::Charted(charting))
    }

    /// Warns if data within `bounds` reaches off the map of a system that the user named.
    pub fn note_beyond(&mut self, chart: &Chart, bounds: Rect) {
        if !chart.holds(bounds) {
            let system = chart.projection().system();
            let text =
                format!("the data reaches beyond the map of {system}, and is cut at its edge");
            self.note_once(Note::new("beyond-system", text));
        }
    }

    pub fn note_doubt(&mut self, metres: Option<f64>) {
        if let Some(metres) = metres {
            self.note_once(epure_dataset::uncertain_datum(metres));
        }
    }
}

/// The least that puts longitudes within `bounds` into a range.
fn into_range(range: Longitudes, [low, high]: Bounds) -> Result<Way, Error> {
    // Numbers that no place on Earth has are better left as they are than wound round it.
    let is_on_earth = high[0] - low[0] < 361.0 && low[1].max(-high[1]) < 90.0 && low[0].abs() < 1e4;
    let Some(west) = range.west().filter(|_| is_on_earth) else {
        return Ok(Way::AsItIs);
    };
    let by = -360.0 * ((low[0] - west + ROUNDING) / 360.0).floor();
    let fits = high[0] + by <= west + 360.0 + ROUNDING;
    let is_exact = [low[0], high[0]].iter().all(|x| (x + by).abs() <= x.abs());
    if fits && is_exact {
        return Ok(if by == 0.0 {
            Way::AsItIs
        } else {
            Way::Shifted(by)
        });
    }
    // A cut is the same on any datum.
    let earth = System::wgs84();
    let chart = Chart::new(&earth, &Projection::of(&earth).with_centre(west + 180.0));
    Ok(Way::Charted(Charting::new(chart?)))
}
