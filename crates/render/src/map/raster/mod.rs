//! Rasters under the lines: pictures, values in colours, and shaded relief.

mod cells;
mod locate;
mod picture;
mod plane;
mod resample;

use epure_iso::Grid;
use epure_pen::{Color, Feature};
use kurbo::Rect;

pub(super) use picture::{Picture, settle};

use super::Map;
use super::bar::Bar;
use super::key::Key;
use super::layer::{Content, Standing};
use super::naming::Edges;
use super::scene::{Group, Setting};
use crate::numbers::Decimal;
use crate::sketch::Tone;
use crate::theme::Theme;
use crate::{Colormap, Error, Text};
use locate::Locator;
use resample::Source;

/// The colours into which a colour map is divided.
const SHADES: usize = 1024;

/// A grid as an image. Each sample fills its cell, and missing ones are transparent.
///
/// It is resampled for the page: averaged where its cells are finer than print or the device
/// shows. Where the map has other data, that sets the frame. Lines of no chosen colour take one that
/// shows on it. A device without [images](Feature::Images) leaves it out.
///
/// ```
/// use epure_iso::Grid;
/// use epure_pen::{Call, Device, Feature, Recorder, kurbo::Size};
/// use epure_render::map::{Map, RasterLayer};
///
/// let grid = Grid::new(&[0.0, 1.0, 2.0, 3.0][..], 2, 2)?;
/// let layer = RasterLayer::new(grid).with_colormap("magma".parse()?).with_key(true);
/// let mut pen = Recorder::new(Device::new(Size::new(85.0, 70.0), 0.02).with_features(Feature::ALL));
/// Map::new().with_layer(layer).draw(&mut pen)?;
/// assert!(pen.calls().iter().any(|call| matches!(call, Call::Image(..))));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct RasterLayer<'a> {
    grid: Grid<'a>,
    kind: Kind,
    name: String,
    title: Text,
    colormap: Colormap,
    range: Option<[f64; 2]>,
    key: bool,
    is_only_on_paint: bool,
    /// The way onto the map, and from the map's plane to the grid's.
    #[cfg(feature = "globe")]
    systems: Option<Box<(epure_globe::Chart, epure_globe::Transform)>>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Kind {
    Values,
    Colors,
    Relief,
}

impl<'a> RasterLayer<'a> {
    /// Values, from black for the least to white for the greatest.
    pub fn new(grid: Grid<'a>) -> Self {
        Self {
            grid,
            kind: Kind::Values,
            name: String::new(),
            title: Text::default(),
            colormap: Colormap::from_colors([Color::BLACK, Color::WHITE]),
            range: None,
            key: false,
            is_only_on_paint: false,
            #[cfg(feature = "globe")]
            systems: None,
        }
    }

    /// A picture, whose samples are colours as `0xRRGGBB`. A further byte before those is their
    /// transparency, up to `0xFF` for none of the colour.
    pub fn of_colors(grid: Grid<'a>) -> Self {
        let kind = Kind::Colors;
        Self {
            kind,
            ..Self::new(grid)
        }
    }

    /// Shaded relief, from the light on each sample: 0 to 1, and √½ on level ground.
    ///
    /// Add it before the layer whose paint it is to shade: it is drawn over that paint, and under
    /// those lines. Level ground keeps its colour. With nothing painted it is light grey.
    pub fn of_relief(grid: Grid<'a>) -> Self {
        let kind = Kind::Relief;
        Self {
            kind,
            ..Self::new(grid)
        }
    }

    /// Sets whether relief ends where the paint that it shades does.
    pub fn with_only_on_paint(mut self, is_only_on_paint: bool) -> Self {
        self.is_only_on_paint = is_only_on_paint;
        self
    }

    /// Sets the colours of values.
    pub fn with_colormap(mut self, colormap: Colormap) -> Self {
        self.colormap = colormap;
        self
    }

    /// Sets the values that take the first colour and the last.
    pub fn with_color_range(mut self, low: f64, high: f64) -> Self {
        self.range = Some([low, high]);
        self
    }

    /// Sets whether values have a colour bar. By default they have none.
    pub fn with_key(mut self, key: bool) -> Self {
        self.key = key;
        self
    }

    /// Names the values on the colour bar.
    pub fn with_title(mut self, title: impl Into<Text>) -> Self {
        self.title = title.into();
        self
    }

    /// Names the layer's group.
    pub fn with_name(mut self, name: impl Into<String>) -> Self {
        self.name = name.into();
        self
    }

    /// Says that the grid lies in the system from which `chart` leads onto the map.
    ///
    /// # Errors
    /// If there is no way back.
    #[cfg(feature = "globe")]
    pub fn with_chart(mut self, chart: &epure_globe::Chart) -> Result<Self, Error> {
        let back = epure_globe::Transform::new(chart.projection().system(), chart.source())?;
        self.systems = Some(Box::new((chart.clone(), back)));
        Ok(self)
    }

    fn range(&self) -> Result<[f64; 2], Error> {
        match self.range {
            Some([low, high]) if !(low < high && (high - low).is_finite()) => Err(
                Error::Parameter(format!("the colours cannot range from {low} to {high}")),
            ),
            given => Ok(given.or_else(|| self.grid.range()).unwrap_or([0.0, 1.0])),
        }
    }

    /// The colour and the opacity of each value.
    fn painter(&self) -> Result<Box<dyn Fn(f64) -> [u8; 4] + Sync>, Error> {
        let opaque = |[red, green, blue]: [u8; 3]| [red, green, blue, u8::MAX];
        Ok(match self.kind {
            Kind::Relief => Box::new(move |light| opaque([(255.0 * light + 0.5) as u8; 3])),
            Kind::Colors => Box::new(|value| {
                let [transparency, red, green, blue] = (value as u32).to_be_bytes();
                [red, green, blue, !transparency]
            }),
            Kind::Values => {
                self.colormap.check_blends(0)?;
                let [low, high] = self.range()?;
                let middle = |shade| low + (high - low) * (shade as f64 + 0.5) / SHADES as f64;
                let shades = (0..SHADES).map(|shade| self.color(middle(shade), [low, high]));
                let shades = Vec::from_iter(shades.map(Color::components).map(opaque));
                let scale = SHADES as f64 / (high - low);
                Box::new(move |value| shades[(((value - low) * scale) as usize).min(SHADES - 1)])
            }
        })
    }

    fn color(&self, value: f64, [low, high]: [f64; 2]) -> Color {
        let is_centered = self.colormap.is_centered() && low < 0.0 && high > 0.0;
        self.colormap.color(match self.colormap.has_coast() {
            _ if low == high => 0.5,
            true if value < 0.0 => 0.4999 * (value - low) / (high.min(0.0) - low),
            true => 0.5001 + 0.4999 * (value - low.max(0.0)) / (high - low.max(0.0)),
            false if is_centered && self.range.is_none() => 0.5 + 0.5 * value / high.max(-low),
            false if is_centered => 0.5 + 0.5 * value / if value < 0.0 { -low } else { high },
            false => (value - low) / (high - low),
        })
    }

    /// A bar of bands too narrow to be told apart, whose edges are round numbers.
    fn bar(&self) -> Option<Bar> {
        let range @ [low, high] = self.range().ok()?;
        let least = Some((high - low) / 500.0).filter(|it| it.is_normal())?;
        let power = Decimal::rounded(least, 17).magnitude();
        let digit = [1, 2, 5, 10]
            .into_iter()
            .find(|&it| Decimal::new(it, power).value() >= least)?;
        let step = Decimal::new(digit, power).value();
        if low.abs().max(high.abs()) / step > 1e14 {
            return None;
        }
        let counts = (low / step - 1e-6).ceil() as i64..=(high / step + 1e-6).floor() as i64;
        let edges = Vec::from_iter(counts.map(|count| Decimal::new(count * digit, power)));
        let values = Vec::from_iter(edges.iter().map(|it| it.value()));
        let shade =
            |&[from, to]: &[f64; 2]| Tone::Solid(self.color(from.midpoint(to), range)).into();
        Some(Bar {
            patterned: None,
            title: self.title.clone(),
            names: edges.iter().map(|it| it.short().into()).collect(),
            open: [false; 2],
            shades: values.array_windows().map(shade).collect(),
            lines: Vec::new(),
            edges: Edges {
                values,
                pivot: 0.0,
                is_closed: false,
                are_named: false,
            },
        })
    }

    fn picture(&self, setting: &Setting<'_>) -> Result<Option<Picture>, Error> {
        let (painter, is_relief) = (self.painter()?, self.kind == Kind::Relief);
        if !locate::has_cells(&self.grid) {
            return Err(Error::Parameter(
                "a raster needs two columns and two rows, or a size for its cells".into(),
            ));
        }
        if !setting.theme.device.has(Feature::Images) {
            return Picture::left_out().map(Some);
        }
        let plane = plane::Plane::new(setting.view);
        let is_round = setting.map.is_geographic();
        #[cfg(feature = "globe")]
        let (plane, is_round) = match self.systems.as_deref() {
            Some((chart, back)) => (plane.through(back), chart.source().is_geographic()),
            None => (plane, is_round),
        };
        let is_log = setting.map.is_log();
        let source = Source {
            grid: &self.grid,
            locator: Locator::new(&self.grid, is_log, is_round),
            plane,
            painter: &*painter,
            is_smooth: is_relief,
        };
        let picture = source.image(setting.theme.device.resolution())?;
        let picture = picture.map(|(image, area)| Picture::new(image, area, is_relief));
        Ok(picture.map(|it| it.with_only_on_paint(self.is_only_on_paint)))
    }
}

impl Content for RasterLayer<'_> {
    fn bounds(&self) -> Option<Rect> {
        let own = locate::bounds(&self.grid)?;
        #[cfg(feature = "globe")]
        if let Some((chart, _)) = self.systems.as_deref() {
            let at = |index: u32| {
                let [x, y] = [index % 33, index / 33].map(|it| f64::from(it) / 32.0);
                chart.point((own.x0 + x * own.width(), own.y0 + y * own.height()).into())
            };
            return super::view::bounds_of((0..33 * 33).filter_map(at).map(Into::into));
        }
        Some(own)
    }

    fn wants_margin(&self) -> bool {
        false
    }

    fn standing(&self) -> Standing {
        Standing::Guest
    }

    fn explain(&self, _: &Map<'_>, theme: &Theme, key: &mut Key) {
        if self.key && self.kind == Kind::Values && theme.device.has(Feature::Images) {
            key.bars.extend(self.bar());
        }
    }

    fn groups(&self, setting: &Setting<'_>) -> Result<Vec<Group>, Error> {
        let mut group = Group::named(match (self.name.as_str(), self.kind) {
            ("", Kind::Relief) => "Relief",
            ("", _) => "Image",
            (name, _) => name,
        });
        group.picture = self.picture(setting)?;
        Ok(vec![group])
    }
}
