//! `--border edges`: zones as polygons along the edges of their pixels.

use epure_formats::vector::FieldType;
use epure_iso::borders::{Zone, Zones};
use epure_iso::{Grid, Polygon};
use epure_pen::Color;
use epure_render::map::ZoneLayer;

use super::Job;
use crate::failure::{About, Failure};
use crate::summary::grouped;

impl Job<'_> {
    pub(super) fn edges(&mut self, grid: &Grid<'_>) -> Result<(), Failure> {
        let zones = if self.args.zone.classes {
            self.args.tracer().classes(grid)
        } else {
            self.args.tracer().zones(&self.mask(grid)?)
        };
        let zones = zones.and_then(|zones| self.args.shape.reshape(zones, &mut self.summary));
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
        self.outputs.geometry(&layer, |writer| {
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
                .header
                .class_color(value)
                .filter(|_| self.args.zone.classes)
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
        self.summary
            .row(
                "Zones",
                format!(
                    "{}, of {} pixels in all",
                    grouped(zones.len()),
                    grouped(pixels)
                ),
            )
            .field("zones", zones.len())
            .field("pixels", pixels)
            .field("polygons", polygons.len());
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
