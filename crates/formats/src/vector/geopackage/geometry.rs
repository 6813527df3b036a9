//! The blob in which a GeoPackage keeps a geometry.

use crate::vector::feature::{Feature, Point};
use crate::vector::layer::GeometryType;

/// Least x, greatest x, least y, greatest y.
pub(super) type Envelope = [f64; 4];

pub(super) const EMPTY: Envelope = [f64::INFINITY, -f64::INFINITY, f64::INFINITY, -f64::INFINITY];

pub(super) fn union(a: Envelope, b: Envelope) -> Envelope {
    [
        a[0].min(b[0]),
        a[1].max(b[1]),
        a[2].min(b[2]),
        a[3].max(b[3]),
    ]
}

/// GeoPackage's own header, then well-known binary, all little-endian.
pub(super) fn push_geometry(
    blob: &mut Vec<u8>,
    srs: i32,
    envelope: Envelope,
    feature: Feature<'_>,
) {
    blob.extend_from_slice(b"GP\0\x03");
    blob.extend(srs.to_le_bytes());
    push_reals(blob, &envelope);
    let push_polygon = |blob: &mut Vec<u8>, rings: &[&[Point]]| {
        push_type(blob, 3, None);
        push_count(blob, rings.len());
        rings.iter().for_each(|ring| push_path(blob, ring, None));
    };
    match feature.shape {
        GeometryType::Point => {
            push_type(blob, 1, feature.z);
            push_reals(blob, &feature.parts[0][0][0]);
            push_reals(blob, feature.z.as_slice());
        }
        GeometryType::LineString => {
            push_type(blob, 2, feature.z);
            push_path(blob, feature.parts[0][0], feature.z);
        }
        GeometryType::Polygon => push_polygon(blob, feature.parts[0]),
        GeometryType::MultiPolygon => {
            push_type(blob, 6, None);
            push_count(blob, feature.parts.len());
            feature
                .parts
                .iter()
                .for_each(|rings| push_polygon(blob, rings));
        }
    }
}

fn push_type(blob: &mut Vec<u8>, code: usize, z: Option<f64>) {
    blob.push(1);
    push_count(blob, if z.is_some() { 1000 + code } else { code });
}

fn push_path(blob: &mut Vec<u8>, points: &[Point], z: Option<f64>) {
    push_count(blob, points.len());
    match z {
        Some(z) => (points.iter()).for_each(|&[x, y]| push_reals(blob, &[x, y, z])),
        None => push_reals(blob, points.as_flattened()),
    }
}

fn push_count(blob: &mut Vec<u8>, count: usize) {
    blob.extend((count as u32).to_le_bytes());
}

fn push_reals(blob: &mut Vec<u8>, values: &[f64]) {
    blob.extend(values.iter().flat_map(|value| value.to_le_bytes()));
}
