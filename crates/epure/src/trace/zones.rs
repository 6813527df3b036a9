//! Zones as polygons along the edges of their pixels.

use std::ops::Range;

use epure_formats::note::grouped;
use epure_formats::vector::{FieldType, Layer};
use epure_iso::borders::{Zone, Zones};
use epure_iso::{Grid, Polygon, Polygons};
use epure_pen::Color;
use epure_render::map::{Map, ZoneLayer};

use super::Tracing;
use crate::colors::Lined;
use crate::error::About;
use crate::map::styled;
use crate::plate::{Marks, Plate};
use crate::{Error, Options, Stage};

/// The zones on the map, by class.
struct ZoneMarks {
    polygons: Vec<Polygons>,
    classes: Vec<Class>,
    plate: Plate,
}

struct Class {
    label: String,
    color: Option<[u8; 3]>,
    /// Its polygons: which set, and which of that set.
    parts: Vec<(usize, Range<usize>)>,
}

impl Marks for ZoneMarks {
    fn plate(&self) -> &Plate {
        &self.plate
    }

    fn map(&self, options: &Options) -> Result<Map<'_>, Error> {
        let layer = self.classes.iter().fold(ZoneLayer::new(), |layer, class| {
            let polygons = class.parts.iter().flat_map(|(set, range)| {
                (range.clone()).filter_map(|index| self.polygons[*set].get(index))
            });
            match class.color {
                Some([red, green, blue]) => {
                    layer.with_colored_zone(&class.label, Color::rgb(red, green, blue), polygons)
                }
                None => layer.with_zone(&class.label, polygons),
            }
        });
        // Paint would hide an image.
        let layer =
            layer.with_fill(!self.plate.underlay.has_image() || options.figure.colormap.is_some());
        styled(self.plate.map(layer.lined(options), options)?, options)
    }
}

impl Tracing<'_, '_> {
    pub(super) fn edges(&mut self, grid: &Grid<'_>) -> Result<Option<Box<dyn Marks>>, Error> {
        let zones = if self.options.zones.classes {
            self.tracer().classes(grid)
        } else {
            self.tracer().zones(&self.mask(grid)?)
        };
        let zones = zones.and_then(|zones| self.run.reshape(zones));
        let zones = zones.about(self.name)?;
        let plane = self.dataset.log_plane();
        let in_data = plane.map(|plane| plane.polygons_in_data(zones.polygons()));
        let in_data = in_data.transpose().about(self.name)?;
        let all = in_data.as_ref().unwrap_or(zones.polygons());
        let mut by_value = Vec::from_iter(with_ranges(&zones).map(|(zone, it)| (zone.value(), it)));
        by_value.sort_by(|a, b| a.0.total_cmp(&b.0));
        let classes: Vec<_> = by_value.chunk_by(|a, b| a.0 == b.0).collect();
        self.count_classes(classes.len());
        self.count_zones(&zones, all);

        self.write_zones(&zones, all)?;
        let Some(cartography) = self.cartography(zones.bounds())? else {
            return Ok(None);
        };
        let recounted = cartography.recount().map(|it| it.warp().polygons(all));
        let recounted = recounted.transpose().about(self.name)?;
        let all = recounted.as_ref().unwrap_or(all);
        let polygons = |range: Range<usize>| range.filter_map(|index| all.get(index));
        let of_class = |index: usize| classes[index].iter().flat_map(|it| polygons(it.1.clone()));
        let charted = cartography
            .charting()
            .map(|it| it.areas((0..classes.len()).map(of_class)));
        let charted = charted.transpose().about(self.name)?;
        let header = self.dataset.header().filter(|_| self.options.zones.classes);
        let class = |(index, zones): (usize, &&[(f64, Range<usize>)])| Class {
            label: self.label(zones[0].0, classes.len()),
            color: header.and_then(|it| it.class_color(zones[0].0)),
            parts: match &charted {
                Some(charted) => vec![(index, 0..charted[index].len())],
                None => zones.iter().map(|zone| (0, zone.1.clone())).collect(),
            },
        };
        Ok(Some(Box::new(ZoneMarks {
            classes: classes.iter().enumerate().map(class).collect(),
            polygons: charted.unwrap_or_else(|| vec![all.clone()]),
            plate: self.plate(zones.bounds(), cartography)?,
        })))
    }

    /// `all` are the polygons of the zones, in the data's coordinates.
    fn write_zones(&mut self, zones: &Zones, all: &Polygons) -> Result<(), Error> {
        self.run.stage(Stage::Writing);
        let layer = Layer::new("zones")
            .with_field("value", FieldType::Real)
            .with_field("pixels", FieldType::Integer);
        let own = |range: Range<usize>| range.filter_map(|index| all.get(index));
        for export in self.exports(all.points())? {
            let moved = export.areas(with_ranges(zones).map(|it| own(it.1)))?;
            let layer = export.layer(layer.clone(), |it| self.dataset.place_layer(it));
            self.run
                .outputs
                .geometry(&export.formats, &layer, |writer| {
                    for (index, (zone, range)) in with_ranges(zones).enumerate() {
                        let values = [zone.value().into(), zone.pixels().into()];
                        let parts: Vec<_> = match &moved {
                            Some(moved) => moved[index].iter().collect(),
                            None => own(range).collect(),
                        };
                        match parts[..] {
                            [] => {}
                            [only] => writer.polygon(rings(only), &values)?,
                            _ => writer.multi_polygon(parts.into_iter().map(rings), &values)?,
                        }
                    }
                    Ok(())
                })?;
            self.run.note_coarse(&export.precision);
        }
        Ok(())
    }

    fn count_zones(&mut self, zones: &Zones, polygons: &Polygons) {
        let holes = polygons.iter().map(|polygon| polygon.holes().len()).sum();
        let pixels = zones.iter().map(|zone| zone.pixels()).sum();
        self.run
            .summary
            .add_row(
                "Zones",
                format!(
                    "{}, of {} pixels in all",
                    grouped(zones.len()),
                    grouped(pixels)
                ),
            )
            .set_field("zones", zones.len())
            .set_field("pixels", pixels)
            .set_field("polygons", polygons.len());
        self.count(
            holes,
            polygons.points().len(),
            zones.iter().map(|zone| zone.parent()).collect(),
        );
    }
}

/// Each zone, and where its polygons stand among those of all.
fn with_ranges(zones: &Zones) -> impl Iterator<Item = (Zone<'_>, Range<usize>)> {
    zones.iter().scan(0, |end, zone| {
        let start = *end;
        *end += zone.polygons().len();
        Some((zone, start..*end))
    })
}

fn rings(polygon: Polygon<'_>) -> impl Iterator<Item = &[[f64; 2]]> {
    polygon.rings().map(|ring| ring.points())
}
