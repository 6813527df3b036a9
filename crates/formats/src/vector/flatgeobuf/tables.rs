//! The header and the features, as flat buffers.

use std::io;

use flatbuffers::{FLATBUFFERS_MAX_BUFFER_SIZE, FlatBufferBuilder, WIPOffset};
use flatgeobuf as fgb;

use super::index::{Index, NODE_SIZE};
use crate::vector::feature::{Feature, Point, refusal};
use crate::vector::layer::{FieldType, GeometryType, Layer, Value};
use crate::{Crs, ErrorKind};

type Builder = FlatBufferBuilder<'static>;

/// `shape` is that of all the features, if they have one.
pub(super) fn header<'b>(
    builder: &'b mut Builder,
    layer: &Layer,
    shape: Option<GeometryType>,
    index: &Index,
) -> &'b [u8] {
    builder.reset();
    let names = layer.distinct_names(&[]);
    let columns = Vec::from_iter(names.iter().zip(&layer.fields).map(|(name, field)| {
        let column = fgb::ColumnArgs {
            name: Some(builder.create_string(name)),
            type_: column_type(field.1),
            ..Default::default()
        };
        fgb::Column::create(builder, &column)
    }));
    let header = fgb::HeaderArgs {
        name: Some(builder.create_string(&crate::text::printable(&layer.name))),
        envelope: index.extent().map(|it| builder.create_vector(&it)),
        geometry_type: shape.map_or(fgb::GeometryType::Unknown, geometry_type),
        has_z: layer.has_z(),
        columns: Some(builder.create_vector(&columns)),
        features_count: index.count(),
        index_node_size: if index.count() > 0 { NODE_SIZE } else { 0 },
        crs: layer.crs_or_wgs84().map(|crs| system(builder, &crs)),
        ..Default::default()
    };
    let header = fgb::Header::create(builder, &header);
    builder.finish_size_prefixed(header, None);
    builder.finished_data()
}

/// Readers prefer a code to the text, so it is given only where it is the whole system's.
fn system(builder: &mut Builder, crs: &Crs) -> WIPOffset<fgb::Crs<'static>> {
    let code = crs.stored_code();
    let system = fgb::CrsArgs {
        org: code.map(|it| builder.create_string(it.0)),
        code: code.map_or(0, |it| it.1),
        wkt: crs.wkt().map(|it| builder.create_string(it)),
        ..Default::default()
    };
    fgb::Crs::create(builder, &system)
}

pub(super) fn feature<'b>(
    builder: &'b mut Builder,
    layer: &Layer,
    feature: Feature<'_>,
) -> io::Result<&'b [u8]> {
    let properties = properties(layer, feature)?;
    // More than any path takes, since the builder would panic at its limit.
    let size = feature.paths().map(|path| 24 * path.len() + 64);
    if size.sum::<usize>() + properties.len() > FLATBUFFERS_MAX_BUFFER_SIZE / 2 {
        let cause = format!("feature {} is too large for FlatGeobuf", feature.number);
        return Err(refusal(ErrorKind::Limit, cause, "write GeoJSON"));
    }
    builder.reset();
    let geometry = match feature.shape {
        GeometryType::MultiPolygon => {
            let polygon = |rings: &&[&[Point]]| part(builder, GeometryType::Polygon, rings, None);
            let parts = Vec::from_iter(feature.parts.iter().map(polygon));
            let whole = fgb::GeometryArgs {
                type_: fgb::GeometryType::MultiPolygon,
                parts: Some(builder.create_vector(&parts)),
                ..Default::default()
            };
            fgb::Geometry::create(builder, &whole)
        }
        shape => part(builder, shape, feature.parts[0], feature.z),
    };
    let table = fgb::FeatureArgs {
        geometry: Some(geometry),
        properties: (!properties.is_empty()).then(|| builder.create_vector(&properties)),
        columns: None,
    };
    let table = fgb::Feature::create(builder, &table);
    builder.finish_size_prefixed(table, None);
    Ok(builder.finished_data())
}

fn part(
    builder: &mut Builder,
    shape: GeometryType,
    paths: &[&[Point]],
    z: Option<f64>,
) -> WIPOffset<fgb::Geometry<'static>> {
    let mut count = 0;
    let ends = Vec::from_iter(paths.iter().map(|path| {
        count += path.len();
        count as u32
    }));
    let geometry = fgb::GeometryArgs {
        type_: geometry_type(shape),
        ends: (ends.len() > 1).then(|| builder.create_vector(&ends)),
        xy: Some(match paths {
            [only] => builder.create_vector(only.as_flattened()),
            _ => builder.create_vector(paths.concat().as_flattened()),
        }),
        z: z.map(|z| builder.create_vector(&vec![z; count])),
        ..Default::default()
    };
    fgb::Geometry::create(builder, &geometry)
}

/// Each value that is not null, after the number of its column.
fn properties(layer: &Layer, feature: Feature<'_>) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    for (column, value) in feature.typed_values(layer).enumerate() {
        let column = u16::try_from(column).map_err(|_| {
            let cause = "FlatGeobuf holds no more than 65,536 properties";
            refusal(ErrorKind::Limit, cause, "write GeoJSON")
        })?;
        let mut push = |value: &[u8]| bytes.extend(column.to_le_bytes().iter().chain(value));
        match value? {
            Value::Null => {}
            Value::Real(value) => push(&value.to_le_bytes()),
            Value::Integer(value) => push(&value.to_le_bytes()),
            Value::Boolean(value) => push(&[value.into()]),
            Value::Text(text) => {
                push(&(text.len() as u32).to_le_bytes());
                bytes.extend_from_slice(text.as_bytes());
            }
        }
    }
    Ok(bytes)
}

fn geometry_type(shape: GeometryType) -> fgb::GeometryType {
    match shape {
        GeometryType::Point => fgb::GeometryType::Point,
        GeometryType::LineString => fgb::GeometryType::LineString,
        GeometryType::Polygon => fgb::GeometryType::Polygon,
        GeometryType::MultiPolygon => fgb::GeometryType::MultiPolygon,
    }
}

fn column_type(field_type: FieldType) -> fgb::ColumnType {
    match field_type {
        FieldType::Real => fgb::ColumnType::Double,
        FieldType::Integer => fgb::ColumnType::Long,
        FieldType::Boolean => fgb::ColumnType::Bool,
        FieldType::Text => fgb::ColumnType::String,
    }
}
