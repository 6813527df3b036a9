//! Maps in a projection.

use std::sync::Arc;

use epure_globe::geo_types::Coord;
use epure_globe::{Chart, Projection};
use kurbo::{BezPath, Point, Rect, Shape};

use super::graticule::{Graticule, Ground, Projected};
use super::net::{Net, track};
use super::track::Track;
use super::{Aspect, Coordinates, Map};
use crate::Error;
use crate::ticks::{self, Quantity};

/// The length of a degree of latitude, in metres.
const DEGREE: f64 = 111_195.0;

impl Map<'_> {
    /// Makes this a map in a projection: its frame follows the projection's outline, and it has a
    /// labelled graticule. Layers are given in the projection's plane, and within its outline.
    ///
    /// ```
    /// use epure_globe::{Atlas, Family, Projection, System, geo_types::Rect};
    /// use epure_pen::{Device, Recorder, kurbo::Size};
    /// use epure_render::map::{AtlasLayer, Map};
    ///
    /// let world = Rect::new((-180.0, -90.0), (180.0, 90.0));
    /// let globe = Projection::named(Family::Orthographic, [Some(10.0), Some(45.0)], &System::wgs84(), world)?;
    /// let map = Map::new().with_projection(&globe)?.with_layer(AtlasLayer::new(Atlas::Coastlines, &globe));
    /// map.draw(&mut Recorder::new(Device::new(Size::new(120.0, 120.0), 0.025)))?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the projection has no outline, or its datum none that is known.
    pub fn with_projection(mut self, projection: &Projection) -> Result<Self, Error> {
        let (system, outline) = (projection.system(), track(&projection.outline()?));
        let whole = outline.bounds;
        let bounds = projection.window().map_or(whole, |it| {
            Rect::from_points(it.min().x_y(), it.max().x_y())
        });
        if *system == system.geographic() {
            self.window = self.window.or(Some(bounds));
            return Ok(self.with_coordinates(Coordinates::Degrees));
        }
        let chart = Chart::new(&system.geographic(), projection)?;
        self.projection = Some(Arc::new(Sheet {
            chart,
            outline,
            bounds,
        }));
        Ok(self
            .with_coordinates(Coordinates::Metres)
            .with_aspect(Aspect::True)
            .with_scale_bar_in(projection))
    }

    /// Makes a scale bar show metres on the ground at the middle of the map, whose plane is that
    /// of this projection. A map [with a projection](Self::with_projection) has that already.
    pub fn with_scale_bar_in(mut self, projection: &Projection) -> Self {
        self.ground = Some(Arc::new(projection.clone()));
        self
    }
}

#[derive(Debug)]
struct Sheet {
    /// From longitudes and latitudes.
    chart: Chart,
    outline: Track,
    bounds: Rect,
}

impl Projected for Sheet {
    fn bounds(&self) -> Rect {
        self.bounds
    }

    fn graticule(&self, window: Rect, spacing: f64) -> Graticule {
        let mut frame = BezPath::new();
        self.outline.add_ring(&mut frame, window);
        let corners = frame.elements().iter().filter_map(|it| it.end_point());
        let mut corners = Vec::from_iter(corners.clone().chain(corners.take(1)));
        corners.dedup();
        let mut graticule = Graticule {
            outline: corners.clone(),
            area: frame.area().abs(),
            ..Graticule::default()
        };
        let projection = self.chart.projection();
        if let Some(net) = Net::new(&self.chart, window, corners) {
            let per_unit = projection.scale_at(window.center()).map(|it| it.0);
            let per_unit = per_unit.or(projection.system().metres_per_unit());
            graticule.families = net.families(spacing * per_unit.map_or(1.0, |it| it / DEGREE));
        }
        graticule
    }
}

impl Ground for Projection {
    fn scale_at(&self, point: Point) -> Option<(f64, String)> {
        let point = Coord::from((point.x, point.y));
        let latitude = ticks::degree_name(Quantity::Latitude, self.place(point)?.y);
        Some((self.metres_per_unit_at(point)?, latitude))
    }
}
