//! Reads the lines and polygons of a GeoJSON file.

use serde_json::Value as Json;

use super::heights::{self, Height};
use crate::limits::MAX_POINTS;
use crate::note::Note;
use crate::{Crs, Error, Format, Input, text};

type Polyline = Vec<[f64; 3]>;

/// The lines and polygons of a GeoJSON file, as breaklines or as a boundary.
///
/// The file may hold a feature collection, a feature or a bare geometry, or a sequence of these.
#[derive(Debug, Clone, PartialEq)]
pub struct Shapes {
    file: String,
    lines: Vec<Polyline>,
    polygons: Vec<Vec<Polyline>>,
    crs: Option<Crs>,
    notes: Vec<Note>,
}

impl Shapes {
    /// Reads a GeoJSON file. Points, and features without geometry, are passed over.
    ///
    /// # Errors
    /// If it is not GeoJSON, or a coordinate is not a number.
    pub fn read(input: &Input) -> Result<Self, Error> {
        if input.format() != Format::GeoJson {
            return Err(input
                .unsupported(format_args!(
                    "this is a {} file, not GeoJSON",
                    input.format()
                ))
                .with_remedy("convert it with `ogr2ogr out.geojson FILE`"));
        }
        let bytes = input.bytes()?;
        let text = tidied(&text::decode(&bytes));
        let brackets = memchr::memchr_iter(b'[', &text).count();
        input.check_limit(brackets as u64, MAX_POINTS, "positions")?;
        let mut shapes = Self {
            file: input.name().to_owned(),
            lines: Vec::new(),
            polygons: Vec::new(),
            crs: None,
            notes: Vec::new(),
        };
        let mut features = 0;
        for document in serde_json::Deserializer::from_slice(&text).into_iter() {
            let document: Json = document.map_err(|error| syntax_error(input, &error))?;
            let name = document["crs"]["properties"]["name"].as_str();
            shapes.crs = shapes
                .crs
                .or(name.and_then(|name| Crs::from_definition(name).ok()));
            shapes.add(&document, &mut features).map_err(|fault| {
                let error = match features {
                    0 => input.invalid(fault),
                    number => input.invalid(format_args!("in feature {number}, {fault}")),
                };
                error.with_remedy("mend it, or export the file again")
            })?;
        }
        Ok(shapes)
    }

    /// Every line and every ring. A vertex without a height takes that of a property of its feature,
    /// such as `elevation` or `ELEV_M`, or else NaN. So do those of a feature whose heights are all 0.
    ///
    /// # Errors
    /// If there is none.
    pub fn breaklines(&self) -> Result<Vec<Vec<[f64; 3]>>, Error> {
        let all = self.lines.iter().chain(self.polygons.iter().flatten());
        let lines: Vec<_> = all.cloned().collect();
        self.some(
            lines,
            "it holds no line or polygon",
            "draw breaklines as LineString features",
        )
    }

    /// What was chosen for the heights of the [`breaklines`](Self::breaklines).
    pub fn breakline_notes(&self) -> &[Note] {
        &self.notes
    }

    /// The polygons, each a shell and its holes, with closed rings. Where the file has no
    /// polygon, its closed lines serve as shells.
    ///
    /// # Errors
    /// If there is neither.
    pub fn boundary(&self) -> Result<Vec<Vec<Vec<[f64; 2]>>>, Error> {
        let flat = |path: &Polyline| Vec::from_iter(path.iter().map(|&[x, y, _]| [x, y]));
        let mut polygons =
            Vec::from_iter(self.polygons.iter().map(|p| p.iter().map(flat).collect()));
        if polygons.is_empty() {
            let closed = self
                .lines
                .iter()
                .filter(|line| line.len() > 3 && is_closed(line));
            polygons.extend(closed.map(|line| vec![flat(line)]));
        }
        self.some(
            polygons,
            "it holds no polygon or closed line",
            "draw the boundary as a Polygon",
        )
    }

    /// The coordinate system that the file's `crs` member names.
    pub fn crs(&self) -> Option<&Crs> {
        self.crs.as_ref()
    }

    fn some<T>(&self, items: Vec<T>, cause: &str, remedy: &str) -> Result<Vec<T>, Error> {
        if items.is_empty() {
            return Err(
                Error::new(crate::ErrorKind::Invalid, &self.file, cause).with_remedy(remedy)
            );
        }
        Ok(items)
    }

    fn add(&mut self, object: &Json, features: &mut usize) -> Result<(), String> {
        if let Json::Array(objects) = object {
            return objects.iter().try_for_each(|it| self.add(it, features));
        }
        let coordinates = &object["coordinates"];
        let kind = object["type"].as_str().unwrap_or_default();
        match kind.trim().to_ascii_lowercase().as_str() {
            _ if object.is_null() => {}
            "featurecollection" => self.add(&object["features"], features)?,
            "geometrycollection" => self.add(&object["geometries"], features)?,
            "feature" => {
                *features += 1;
                let firsts = [self.lines.len(), self.polygons.len()];
                self.add(&object["geometry"], features)?;
                if let Some(height) = heights::of_properties(&object["properties"], number) {
                    self.raise(firsts, &height);
                }
            }
            "point" | "multipoint" => {}
            "linestring" => self.add_line(coordinates)?,
            "multilinestring" => list(coordinates)?
                .iter()
                .try_for_each(|c| self.add_line(c))?,
            "polygon" => self.add_polygon(coordinates)?,
            "multipolygon" => list(coordinates)?
                .iter()
                .try_for_each(|c| self.add_polygon(c))?,
            "" => return Err("an object has no \"type\", so this JSON is not GeoJSON".into()),
            _ => return Err(format!("\"{}\" is not a GeoJSON type", text::excerpt(kind))),
        }
        Ok(())
    }

    /// Gives a feature's height to its lines and polygons, which are those from the `firsts` on.
    fn raise(&mut self, firsts: [usize; 2], height: &Height<'_>) {
        let rings = self.polygons[firsts[1]..].iter_mut().flatten();
        let vertices = self.lines[firsts[0]..].iter_mut().chain(rings).flatten();
        let mut own = Vec::from_iter(vertices.map(|[_, _, z]| z));
        let note = height.give_to(&mut own);
        // A file of a thousand features gets one note, or a few.
        let note = note.filter(|note| self.notes.len() < 3 && !self.notes.contains(note));
        self.notes.extend(note);
    }

    fn add_line(&mut self, coordinates: &Json) -> Result<(), String> {
        match path(coordinates)? {
            line if line.is_empty() => {}
            line if line.len() == 1 => return Err("a line has only one position".into()),
            line => self.lines.push(line),
        }
        Ok(())
    }

    fn add_polygon(&mut self, coordinates: &Json) -> Result<(), String> {
        let mut rings = Vec::new();
        for ring in list(coordinates)? {
            let mut ring = path(ring)?;
            if !is_closed(&ring) {
                ring.push(ring[0]);
            }
            match ring.len() {
                0 => {}
                1..4 => return Err("a ring has fewer than three corners".into()),
                _ => rings.push(ring),
            }
        }
        self.polygons.extend((!rings.is_empty()).then_some(rings));
        Ok(())
    }
}

/// Blanks what people and programs put in JSON that it does not allow: comments, a comma after the
/// last item, record separators and Python's `NaN`. Line numbers stay as they are.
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
        tidy.extend_from_slice(if token == b"NaN" { b"null" } else { token });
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
        .with_remedy("mend it, or export the file again")
}

fn is_closed(path: &Polyline) -> bool {
    path.first().map(|p| &p[..2]) == path.last().map(|p| &p[..2])
}

fn list(value: &Json) -> Result<&Vec<Json>, String> {
    let fault = || "the coordinates are not nested as the type requires".into();
    value.as_array().ok_or_else(fault)
}

fn number(value: &Json) -> Option<f64> {
    let quoted = || text::number(value.as_str()?.trim());
    value.as_f64().or_else(quoted).filter(|v| v.is_finite())
}

fn path(coordinates: &Json) -> Result<Polyline, String> {
    let vertex = |position: &Json| {
        let at = |index: usize| number(&position[index]);
        match (at(0), at(1), at(2)) {
            _ if !position[4].is_null() => Err(not_a_position(position)),
            (Some(x), Some(y), Some(z)) => Ok([x, y, z]),
            (Some(x), Some(y), None) if position[2].is_null() => Ok([x, y, f64::NAN]),
            _ => Err(not_a_position(position)),
        }
    };
    list(coordinates)?.iter().map(vertex).collect()
}

fn not_a_position(value: &Json) -> String {
    let shown = text::excerpt(&value.to_string());
    format!("{shown} is not a position of two or three numbers")
}
