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

pub(super) fn envelope(feature: Feature<'_>) -> Envelope {
    let (mut low, mut high) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
    for path in feature.paths() {
        for point in path {
            // Unlike `min` and `max`, which mind NaN, these are one instruction for both axes.
            low = [0, 1].map(|k| if point[k] < low[k] { point[k] } else { low[k] });
            high = [0, 1].map(|k| {
                if point[k] > high[k] {
                    point[k]
                } else {
                    high[k]
                }
            });
        }
    }
    [low[0], high[0], low[1], high[1]]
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
        blob.extend_from_slice(b"\x01\x03\0\0\0");
        push_count(blob, rings.len());
        rings.iter().for_each(|ring| push_path(blob, ring));
    };
    match feature.shape {
        GeometryType::Point => {
            blob.extend_from_slice(b"\x01\x01\0\0\0");
            push_reals(blob, &feature.parts[0][0][0]);
        }
        GeometryType::LineString => {
            blob.extend_from_slice(b"\x01\x02\0\0\0");
            push_path(blob, feature.parts[0][0]);
        }
        GeometryType::Polygon => push_polygon(blob, feature.parts[0]),
        GeometryType::MultiPolygon => {
            blob.extend_from_slice(b"\x01\x06\0\0\0");
            push_count(blob, feature.parts.len());
            feature
                .parts
                .iter()
                .for_each(|rings| push_polygon(blob, rings));
        }
    }
}

fn push_path(blob: &mut Vec<u8>, points: &[Point]) {
    push_count(blob, points.len());
    push_reals(blob, points.as_flattened());
}

fn push_count(blob: &mut Vec<u8>, count: usize) {
    blob.extend((count as u32).to_le_bytes());
}

fn push_reals(blob: &mut Vec<u8>, values: &[f64]) {
    blob.extend(values.iter().flat_map(|value| value.to_le_bytes()));
}
