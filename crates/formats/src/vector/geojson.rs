//! Writes GeoJSON.

use std::io;

use super::feature::{Encoder, Feature, Point};
use super::layer::{GeometryType, Layer};
use crate::Crs;
use crate::crs::epsg;
use crate::digits::push_real;

pub(super) struct GeoJson {
    /// Each property's name in quotes, with its colon.
    keys: Vec<Vec<u8>>,
}

impl GeoJson {
    pub(super) fn start(layer: &Layer, out: &mut Vec<u8>) -> Self {
        out.extend_from_slice(b"{\"type\":\"FeatureCollection\",\"name\":");
        push_string(out, &layer.name);
        if let Some(name) = layer.crs.as_ref().and_then(crs_name) {
            out.extend_from_slice(b",\"crs\":{\"type\":\"name\",\"properties\":{\"name\":");
            push_string(out, &name);
            out.extend_from_slice(b"}}");
        }
        out.extend_from_slice(b",\"features\":[");
        let key = |(name, _): &(String, _)| {
            let mut key = Vec::new();
            push_string(&mut key, name);
            key.push(b':');
            key
        };
        Self {
            keys: layer.fields.iter().map(key).collect(),
        }
    }
}

/// Readers take an unnamed system for WGS 84. GDAL accepts well-known text as a name.
fn crs_name(crs: &Crs) -> Option<String> {
    match crs.code() {
        Some(("EPSG", epsg::WGS_84)) => None,
        _ => crs.urn().or(crs.wkt().map(str::to_owned)),
    }
}

impl Encoder for GeoJson {
    fn feature(&mut self, feature: Feature<'_>, out: &mut Vec<u8>) -> io::Result<()> {
        if feature.number > 1 {
            out.push(b',');
        }
        out.extend_from_slice(b"\n{\"type\":\"Feature\",\"properties\":");
        let properties = self.keys.iter().zip(feature.values);
        push_list(out, *b"{}", properties, |out, (key, value)| {
            out.extend_from_slice(key);
            value.push(out, "null", push_string);
        });
        out.extend_from_slice(b",\"geometry\":{\"type\":\"");
        out.extend_from_slice(feature.shape.name().as_bytes());
        out.extend_from_slice(b"\",\"coordinates\":");
        let (path, z) = (feature.parts[0][0], feature.z);
        match feature.shape {
            GeometryType::Point => push_point(out, &path[0], z),
            GeometryType::LineString => push_path(out, path, z),
            GeometryType::Polygon => push_polygon(out, &feature.parts[0]),
            GeometryType::MultiPolygon => push_list(out, *b"[]", feature.parts, push_polygon),
        }
        out.extend_from_slice(b"}}");
        Ok(())
    }

    fn finish(self: Box<Self>, sink: &mut dyn io::Write) -> io::Result<()> {
        sink.write_all(b"\n]}\n")
    }
}

fn push_polygon(out: &mut Vec<u8>, rings: &&[&[Point]]) {
    push_list(out, *b"[]", *rings, |out, ring| push_path(out, ring, None));
}

fn push_path(out: &mut Vec<u8>, points: &[Point], z: Option<f64>) {
    push_list(out, *b"[]", points, |out, point| push_point(out, point, z));
}

#[inline]
fn push_point(out: &mut Vec<u8>, &[x, y]: &Point, z: Option<f64>) {
    out.push(b'[');
    push_real(out, x);
    out.push(b',');
    push_real(out, y);
    if let Some(z) = z {
        out.push(b',');
        push_real(out, z);
    }
    out.push(b']');
}

#[inline]
fn push_list<T>(
    out: &mut Vec<u8>,
    [open, close]: [u8; 2],
    items: impl IntoIterator<Item = T>,
    push: impl Fn(&mut Vec<u8>, T),
) {
    out.push(open);
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            out.push(b',');
        }
        push(out, item);
    }
    out.push(close);
}

fn push_string(out: &mut Vec<u8>, text: &str) {
    out.extend_from_slice(serde_json::Value::from(text).to_string().as_bytes());
}
