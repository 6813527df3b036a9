//! Zones as polygons along the edges of their pixels.

use epure_formats::note::grouped;
use epure_formats::vector::FieldType;
use epure_iso::borders::{Zone, Zones};
use epure_iso::{Grid, Polygon};
use epure_pen::Color;
use epure_render::map::ZoneLayer;

use super::Tracing;
use crate::Error;
use crate::error::About;

impl Tracing<'_, '_> {
    pub(super) fn edges(&mut self, grid: &Grid<'_>) -> Result<(), Error> {
        let zones = if self.options.zones.classes {
            self.tracer().classes(grid)
        } else {
            self.tracer().zones(&self.mask(grid)?)
        };
        let zones = zones.and_then(|zones| self.run.reshape(zones));
        let zones = zones.about(self.name)?;
        let mut by_value: Vec<Zone<'_>> = zones.iter().collect();
        by_value.sort_by(|a, b| a.value().total_cmp(&b.value()));
        let classes: Vec<_> = by_value.chunk_by(|a, b| a.value() == b.value()).collect();
        self.count_classes(classes.len());
        self.count_zones(&zones);

        let layer = self
            .layer("zones")
            .with_field("value", FieldType::Real)
            .with_field("pixels", FieldType::Integer);
        self.run.outputs.geometry(&layer, |writer| {
            zones.iter().try_for_each(|zone| {
                let values = [zone.value().into(), zone.pixels().into()];
                match zone.polygons().len() {
                    1 => writer.polygon(zone.polygons().flat_map(rings), &values),
                    _ => writer.multi_polygon(zone.polygons().map(rings), &values),
                }
            })
        })?;
        let layer = classes.iter().fold(ZoneLayer::new(), |layer, class| {
            let value = class[0].value();
            let (label, polygons) = (
                self.label(value, classes.len()),
                class.iter().flat_map(Zone::polygons),
            );
            match self
                .dataset
                .header()
                .and_then(|header| header.class_color(value))
                .filter(|_| self.options.zones.classes)
            {
                Some([red, green, blue]) => {
                    layer.with_colored_zone(label, Color::rgb(red, green, blue), polygons)
                }
                None => layer.with_zone(label, polygons),
            }
        });
        self.draw(layer, zones.bounds())
    }

    fn count_zones(&mut self, zones: &Zones) {
        let polygons = zones.polygons();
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

fn rings(polygon: Polygon<'_>) -> impl Iterator<Item = &[[f64; 2]]> {
    polygon.rings().map(|ring| ring.points())
}
