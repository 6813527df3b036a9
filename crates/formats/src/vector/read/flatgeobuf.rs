//! FlatGeobuf. The crate gives its verified tables; its own reader would believe every size.

use flatbuffers::VerifierOptions;
use flatgeobuf::packed_r_tree::PackedRTree;
use flatgeobuf::{self as fgb, ColumnType, GeometryType};

use super::attribute::Attribute;
use super::features::{COPY_AGAIN, Feature, Features, Vertex};
use super::layers;
use super::tree::{KINDS, Kind, Node};
use crate::limits::MAX_NESTING;
use crate::note::grouped;
use crate::{Crs, Error, Input, text};

pub(super) fn read(input: &Input) -> Result<Features, Error> {
    let bytes = input.bytes()?;
    let damaged = |what: String| {
        input
            .invalid(format_args!("{what} cannot be read"))
            .with_remedy(COPY_AGAIN)
    };
    let mut rest = bytes.get(8..).unwrap_or_default();
    let header = table(&mut rest)
        .and_then(|it| fgb::size_prefixed_root_as_header_with_opts(&limits(it), it).ok());
    let header = header.ok_or_else(|| damaged("its header".into()))?;
    let mut features = Features::new(input);
    if let Some(name) = header.name().filter(|it| !it.is_empty()) {
        features.name = text::printable(name);
    }
    layers::choose(input, &[&features.name])?;
    features.crs = header.crs().and_then(system);
    let columns = Vec::from_iter(
        header
            .columns()
            .into_iter()
            .flatten()
            .map(|it| (features.add_column(it.name()), it.type_())),
    );
    let count = usize::try_from(header.features_count()).unwrap_or(usize::MAX);
    if count > 0 && header.index_node_size() > 1 {
        let size =
            (count <= rest.len()).then(|| PackedRTree::index_size(count, header.index_node_size()));
        rest = size
            .and_then(|it| rest.get(it..))
            .ok_or_else(|| damaged("its index".into()))?;
    }
    // A stream does not know its count, and states 0.
    for number in (1..).take_while(|&it| count == 0 || it <= count) {
        if count == 0 && rest.is_empty() {
            break;
        }
        let own = table(&mut rest).and_then(|it| feature(it, header.geometry_type(), &columns));
        features.push(
            input,
            own.ok_or_else(|| damaged(format!("feature {}", grouped(number))))?,
        )?;
    }
    Ok(features)
}

/// The next table, with the size before it.
fn table<'a>(rest: &mut &'a [u8]) -> Option<&'a [u8]> {
    let size = u32::from_le_bytes(*rest.first_chunk()?) as usize;
    rest.split_off(..size.checked_add(4)?)
}

/// Tables may refer to the same bytes many times over, which these keep in proportion.
fn limits(table: &[u8]) -> VerifierOptions {
    VerifierOptions {
        max_depth: MAX_NESTING,
        max_tables: table.len(),
        max_apparent_size: table.len().saturating_mul(16),
        ..VerifierOptions::default()
    }
}

fn system(crs: fgb::Crs<'_>) -> Option<Crs> {
    let code = format!("{}:{}", crs.org().unwrap_or("EPSG"), crs.code());
    let by_code = || Crs::from_definition(&code).ok().filter(|_| crs.code() > 0);
    crs.wkt().and_then(Crs::from_wkt).or_else(by_code)
}

fn feature(table: &[u8], kind: GeometryType, columns: &[(usize, ColumnType)]) -> Option<Feature> {
    let stored = fgb::size_prefixed_root_as_feature_with_opts(&limits(table), table).ok()?;
    let mut feature = Feature::default();
    if let Some(geometry) = stored.geometry() {
        node(geometry, kind)?.add_to(&mut feature);
    }
    let mut rest = stored.properties().map_or(&[][..], |it| it.bytes());
    // Some writers pad them with one byte.
    while rest.len() > 1 {
        let &(column, kind) = columns.get(usize::from(u16::from_le_bytes(take(&mut rest)?)))?;
        feature.set(column, attribute(kind, &mut rest)?);
    }
    Some(feature)
}

fn take<const N: usize>(rest: &mut &[u8]) -> Option<[u8; N]> {
    rest.split_off(..N)?.try_into().ok()
}

/// The next value, which may be blank.
fn attribute(kind: ColumnType, rest: &mut &[u8]) -> Option<Option<Attribute>> {
    let integer = match kind {
        ColumnType::Byte => i8::from_le_bytes(take(rest)?).into(),
        ColumnType::UByte | ColumnType::Bool => u8::from_le_bytes(take(rest)?).into(),
        ColumnType::Short => i16::from_le_bytes(take(rest)?).into(),
        ColumnType::UShort => u16::from_le_bytes(take(rest)?).into(),
        ColumnType::Int => i32::from_le_bytes(take(rest)?).into(),
        ColumnType::UInt => u32::from_le_bytes(take(rest)?).into(),
        ColumnType::Long => i64::from_le_bytes(take(rest)?),
        ColumnType::ULong => {
            return Some(Attribute::of_real(u64::from_le_bytes(take(rest)?) as f64));
        }
        ColumnType::Double => return Some(Attribute::of_real(f64::from_le_bytes(take(rest)?))),
        // Its shortest decimal is what was typed.
        ColumnType::Float => {
            return Some(Attribute::of_real(
                f32::from_le_bytes(take(rest)?).to_string().parse().ok()?,
            ));
        }
        _ => {
            let bytes = &table(rest)?[4..];
            return Some(
                Attribute::of_text(&String::from_utf8_lossy(bytes))
                    .filter(|_| kind != ColumnType::Binary),
            );
        }
    };
    Some(Some(Attribute::of_integer(integer)))
}

/// `usual` is its type, unless it states one.
fn node(geometry: fgb::Geometry<'_>, usual: GeometryType) -> Option<Node> {
    let own = Some(geometry.type_())
        .filter(|&it| it != GeometryType::Unknown)
        .unwrap_or(usual);
    let &(_, kind) = KINDS.get(usize::from(own.0).checked_sub(1)?)?;
    let made = |kind, vertices: &[Vertex], parts| Node {
        kind,
        vertices: vertices.to_vec(),
        parts,
    };
    if let Some(parts) = geometry.parts().filter(|it| !it.is_empty()) {
        let parts = parts.iter().map(|it| node(it, GeometryType::Polygon));
        return Some(made(kind, &[], parts.collect::<Option<_>>()?));
    }
    let xy = Vec::from_iter(geometry.xy().into_iter().flatten());
    let heights = geometry
        .z()
        .into_iter()
        .flatten()
        .chain(std::iter::repeat(f64::NAN));
    let vertices =
        Vec::from_iter((xy.as_chunks().0.iter().zip(heights)).map(|(&[x, y], z)| [x, y, z]));
    let mut ends = Vec::from_iter(
        [0].into_iter()
            .chain(geometry.ends().into_iter().flatten())
            .map(|it| it as usize),
    );
    ends.extend((ends.len() == 1).then_some(vertices.len()));
    let paths = ends
        .array_windows()
        .map(|&[start, end]| Some(made(Kind::Line, vertices.get(start..end)?, Vec::new())));
    Some(match kind {
        Kind::Point | Kind::Points => made(Kind::Point, &vertices, Vec::new()),
        Kind::Line | Kind::Arcs => made(kind, &vertices, Vec::new()),
        // The rings of a TIN are its triangles.
        Kind::Polygons => {
            let faces = paths.map(|ring| Some(made(Kind::Polygon, &[], vec![ring?])));
            made(kind, &[], faces.collect::<Option<_>>()?)
        }
        _ => made(kind, &[], paths.collect::<Option<_>>()?),
    })
}
