//! Reads GeoJSON: a feature collection, a feature or a bare geometry, or a sequence of these.

use serde_json::Value as Json;

use super::attribute::Attribute;
use super::features::{EXPORT_AGAIN, Feature, Features, Vertex, close};
use crate::limits::MAX_POINTS;
use crate::note::Note;
use crate::{Crs, Error, Input, text};

pub(super) fn read(input: &Input) -> Result<Features, Error> {
    let bytes = input.bytes()?;
    let text = tidied(&text::decode(&bytes));
    let brackets = memchr::memchr_iter(b'[', &text).count();
    input.check_limit(brackets as u64, MAX_POINTS, "positions")?;
    let mut reader = Reader {
        input,
        features: Features::new(input),
        count: 0,
    };
    for document in serde_json::Deserializer::from_slice(&text).into_iter() {
        let document: Json = document.map_err(|error| syntax_error(input, &error))?;
        reader.take_system(&document["crs"]["properties"]);
        reader.add(&document)?;
    }
    let mut features = reader.features;
    let is_degrees = |&[x, y]: &[f64; 2]| x.abs() <= 361.0 && y.abs() <= 91.0;
    features.is_geographic = features.bounds().iter().flatten().all(is_degrees);
    Ok(features)
}

struct Reader<'a> {
    input: &'a Input,
    features: Features,
    /// The objects of the type `Feature` so far.
    count: usize,
}

impl Reader<'_> {
    fn take_system(&mut self, properties: &Json) {
        let coded = || Some(format!("EPSG:{}", number(&properties["code"])?));
        let name = properties["name"].as_str().map(str::to_owned);
        let Some(name) = name.or_else(coded).filter(|_| self.features.crs.is_none()) else {
            return;
        };
        self.features.crs = Crs::from_definition(&name).ok();
        if self.features.crs.is_none() {
            let name = text::excerpt(&name);
            let text = format!("its system, \"{name}\", is not known, and is not used");
            self.note_once(Note::new("unread-system", text));
        }
    }

    fn note_once(&mut self, note: Note) {
        let notes = &mut self.features.notes;
        if notes.iter().all(|old| old.kind() != note.kind()) {
            notes.push(note);
        }
    }

    fn add(&mut self, object: &Json) -> Result<(), Error> {
        if let Json::Array(objects) = object {
            return objects.iter().try_for_each(|it| self.add(it));
        }
        let mut feature = Feature::default();
        let geometry = match kind(object).as_str() {
            _ if object.is_null() => return Ok(()),
            "featurecollection" => return self.add(&object["features"]),
            "feature" => {
                self.count += 1;
                self.describe(&mut feature, object);
                &object["geometry"]
            }
            _ => object,
        };
        self.shape(&mut feature, geometry).map_err(|fault| {
            let error = match self.count {
                0 => self.input.invalid(fault),
                number => (self.input).invalid(format_args!("in feature {number}, {fault}")),
            };
            error.with_remedy(EXPORT_AGAIN)
        })?;
        self.features.push(self.input, feature)
    }

    fn describe(&mut self, feature: &mut Feature, object: &Json) {
        let properties = &object["properties"];
        let own = properties.as_object().into_iter().flatten();
        let id = object.get("id").filter(|_| properties.get("id").is_none());
        let all = own.map(|(name, value)| (name.as_str(), value));
        for (name, value) in all.chain(id.map(|id| ("id", id))) {
            let attribute = match value {
                Json::Null => None,
                Json::String(text) => Attribute::of_text(text),
                Json::Number(it) => (it.as_i64().map(Attribute::of_integer))
                    .or_else(|| Attribute::of_real(it.as_f64()?)),
                other => Attribute::of_text(&other.to_string()),
            };
            feature.set(self.features.place_of(name), attribute);
        }
    }

    /// The parser's own limit on nesting bounds the depth.
    fn shape(&mut self, feature: &mut Feature, object: &Json) -> Result<(), String> {
        if let Json::Array(objects) = object {
            return objects.iter().try_for_each(|it| self.shape(feature, it));
        }
        let coordinates = &object["coordinates"];
        match kind(object).as_str() {
            _ if object.is_null() => {}
            "geometrycollection" => self.shape(feature, &object["geometries"])?,
            "featurecollection" => self.shape(feature, &object["features"])?,
            "feature" => self.shape(feature, &object["geometry"])?,
            "point" => self.add_point(feature, coordinates),
            "multipoint" => match coordinates.as_array() {
                Some(all) => all.iter().for_each(|it| self.add_point(feature, it)),
                None => self.add_point(feature, coordinates),
            },
            "linestring" => feature.lines.push(line(coordinates)?),
            "multilinestring" => {
                for part in list(coordinates)? {
                    feature.lines.push(line(part)?);
                }
            }
            "polygon" => feature.polygons.push(polygon(coordinates)?),
            "multipolygon" => {
                for part in list(coordinates)? {
                    feature.polygons.push(polygon(part)?);
                }
            }
            "" => return Err("an object has no \"type\", so this JSON is not GeoJSON".into()),
            _ => {
                let name = text::excerpt(object["type"].as_str().unwrap_or_default());
                return Err(format!("\"{name}\" is not a GeoJSON type"));
            }
        }
        Ok(())
    }

    /// Tables of stations often have some without a position, so that is no error.
    fn add_point(&mut self, feature: &mut Feature, position: &Json) {
        match vertex(position) {
            Ok(point) => feature.points.push(point),
            Err(_) if position.as_array().is_some_and(Vec::is_empty) => {}
            Err(fault) => {
                let number = self.features.as_slice().len() + 1;
                let text = format!("points are left out, first in feature {number}: {fault}");
                self.note_once(Note::new("skipped-points", text).with_fact("feature", number));
            }
        }
    }
}

fn kind(object: &Json) -> String {
    let name = object["type"].as_str().unwrap_or_default();
    name.trim().to_ascii_lowercase()
}

fn line(coordinates: &Json) -> Result<Vec<Vertex>, String> {
    match path(coordinates)? {
        line if line.len() == 1 => Err("a line has only one position".into()),
        line => Ok(line),
    }
}

fn polygon(coordinates: &Json) -> Result<Vec<Vec<Vertex>>, String> {
    let mut rings = Vec::new();
    for ring in list(coordinates)? {
        let mut ring = path(ring)?;
        close(&mut ring);
        match ring.len() {
            0 => {}
            1..4 => return Err("a ring has fewer than three corners".into()),
            _ => rings.push(ring),
        }
    }
    Ok(rings)
}

/// Blanks what people and programs put in JSON that it does not allow: comments, a comma after the
/// last item, record separators and Python's `NaN` and `Infinity`. Line numbers stay as they are.
fn tidied(text: &str) -> Vec<u8> {
    let mut tidy = Vec::with_capacity(text.len());
    let (mut rest, mut comma) = (text.as_bytes(), None);
    while let Some(&byte) = rest.first() {
        let until =
            |end: &[u8]| memchr::memmem::find(rest, end).map_or(rest.len(), |at| at + end.len());
        let (token, after) = rest.split_at(match rest {
            [b'"', ..] => string_length(rest),
            [b'/', b'/', ..] => until(b"\n"),
            [b'/', b'*', ..] => until(b"*/"),
            [b'N', b'a', b'N', ..] => 3,
            _ if rest.starts_with(b"Infinity") => 8,
            _ if rest.starts_with(b"-Infinity") => 9,
            _ => 1,
        });
        rest = after;
        if byte <= b' ' || (byte == b'/' && token.len() > 1) {
            tidy.extend(
                token
                    .iter()
                    .map(|&byte| if byte == b'\n' { byte } else { b' ' }),
            );
            continue;
        }
        if let (b']' | b'}', Some(at)) = (byte, comma) {
            tidy[at] = b' ';
        }
        comma = (byte == b',').then_some(tidy.len());
        tidy.extend_from_slice(match token {
            b"NaN" | b"Infinity" | b"-Infinity" => b"null",
            _ => token,
        });
    }
    tidy
}

/// The length of the string that `bytes` start with, quotes included.
fn string_length(bytes: &[u8]) -> usize {
    let mut at = 1;
    while let Some(&byte) = bytes.get(at).filter(|&&byte| byte != b'"') {
        at += 1 + usize::from(byte == b'\\');
    }
    bytes.len().min(at + 1)
}

fn syntax_error(input: &Input, error: &serde_json::Error) -> Error {
    let message = error.to_string();
    let reason = message.split(" at line ").next().unwrap_or_default();
    input
        .invalid(format_args!(
            "the JSON is broken at column {} ({reason})",
            error.column()
        ))
        .at_line(error.line())
        .with_remedy(EXPORT_AGAIN)
}

fn list(value: &Json) -> Result<&Vec<Json>, String> {
    let fault = || "the coordinates are not nested as the type requires".into();
    value.as_array().ok_or_else(fault)
}

fn number(value: &Json) -> Option<f64> {
    let quoted = || text::number(value.as_str()?.trim());
    value.as_f64().or_else(quoted).filter(|v| v.is_finite())
}

fn path(coordinates: &Json) -> Result<Vec<Vertex>, String> {
    list(coordinates)?.iter().map(vertex).collect()
}

fn vertex(position: &Json) -> Result<Vertex, String> {
    let at = |index: usize| number(&position[index]);
    match (at(0), at(1), at(2), &position[4]) {
        (Some(x), Some(y), Some(z), Json::Null) => Ok([x, y, z]),
        (Some(x), Some(y), None, Json::Null) if position[2].is_null() => Ok([x, y, f64::NAN]),
        _ => {
            let shown = text::excerpt(&position.to_string());
            Err(format!("{shown} is not a position of two or three numbers"))
        }
    }
}
