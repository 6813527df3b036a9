//! Reads a shapefile with the files beside it, or from a zip archive.

use super::code_page::CodePage;
use super::dbf::Dbf;
use super::features::{COPY_AGAIN, Feature, Features, Vertex, close};
use super::layers;
use super::rings::{self, Holes};
use crate::input::zip;
use crate::note::Note;
use crate::{Crs, Error, Input, text};

const HEADER: usize = 100;

/// Finds the bytes of the file that goes with the shapes and has some extension.
type Beside<'a> = &'a dyn Fn(&str) -> Result<Option<Vec<u8>>, Error>;

pub(super) fn read(input: &Input) -> Result<Features, Error> {
    if !input.head()?.starts_with(b"PK") {
        if input.extension() == "shx" {
            let error = input.invalid("this is only the index of a shapefile");
            return Err(error.with_remedy("name the .shp file beside it"));
        }
        layers::choose(input, &[Features::new(input).name])?;
        return read_set(input, &|extension| input.companion(extension));
    }
    let members = zip::members(input)?;
    let mains = Vec::from_iter(members.iter().filter_map(|it| Some((it, it.stem("shp")?))));
    let bare = |stem: &'_ str| stem.rsplit(['/', '\\']).next().map(str::to_owned);
    let names = Vec::from_iter(mains.iter().filter_map(|(_, stem)| bare(stem)));
    let (main, stem) = mains[layers::choose(input, &names)?];
    read_set(&main.unpack(input)?, &|extension| {
        let is_its = |own: &str| own.eq_ignore_ascii_case(stem);
        let found = (members.iter()).find(|it| it.stem(extension).is_some_and(is_its));
        let bytes = found.map(|it| Ok(it.unpack(input)?.bytes()?.into_owned()));
        bytes.transpose()
    })
}

fn read_set(input: &Input, beside: Beside<'_>) -> Result<Features, Error> {
    let mut features = Features::new(input);
    let text_of = |extension| {
        let text = beside(extension)?.map(|it| text::decode(&it).trim().to_owned());
        Ok::<_, Error>(text.filter(|it| !it.is_empty()))
    };
    if let Some(definition) = text_of("prj")? {
        features.crs = Crs::from_definition(&definition).ok();
        let text = "the .prj file beside it names no coordinate system, and is not used";
        let note = features.crs.is_none().then_some(text);
        (features.notes).extend(note.map(|text| Note::new("unread-system-file", text)));
    }
    let page = text_of("cpg")?.and_then(|name| CodePage::named(&name));
    let attributes = beside("dbf")?;
    let table = attributes.as_ref().map(|bytes| Dbf::new(bytes, page));
    let table = table.transpose().map_err(|cause| {
        let cause = format!("the .dbf file beside it cannot be read, since {cause}");
        input.invalid(cause).with_remedy(COPY_AGAIN)
    })?;
    for name in table.iter().flat_map(|it| &it.names) {
        features.add_column(name);
    }
    let bytes = input.bytes()?;
    let records = records(input, &bytes, beside("shx")?.as_deref())?;
    features.notes.extend(mismatch(&table, records.len()));
    for (index, record) in records.into_iter().enumerate() {
        if table.as_ref().is_some_and(|it| it.is_deleted(index)) {
            continue;
        }
        let mut feature = shape(record).ok_or_else(|| {
            let cause = format!("shape {} does not hold what it claims", index + 1);
            input.invalid(cause).with_remedy(COPY_AGAIN)
        })?;
        for (column, value) in table.iter().flat_map(|it| it.values(index)).enumerate() {
            feature.set(column, value);
        }
        features.push(input, feature)?;
    }
    Ok(features)
}

fn mismatch(table: &Option<Dbf<'_>>, shapes: usize) -> Option<Note> {
    let text = match table.as_ref().map(Dbf::count) {
        None => "there is no .dbf file beside it, so it has no attributes".to_owned(),
        Some(records) if records == shapes => return None,
        Some(records) => format!("it has {shapes} shapes, but its .dbf file has {records} records"),
    };
    Some(Note::new("attributes-missing", text))
}

/// A length or an offset, which counts pairs of bytes.
fn size_at(bytes: &[u8], at: usize) -> Option<usize> {
    let words = u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?);
    (words as usize).checked_mul(2)
}

/// The contents of each record. Editors leave gaps and dead records, which only the `index` knows of.
fn records<'a>(
    input: &Input,
    bytes: &'a [u8],
    index: Option<&[u8]>,
) -> Result<Vec<&'a [u8]>, Error> {
    let end = size_at(bytes, 24).unwrap_or(HEADER).max(HEADER);
    input.require(end as u64)?;
    let record = |at: usize| {
        bytes
            .get(at.checked_add(8)?..)?
            .get(..size_at(bytes, at + 4)?)
    };
    let indexed = |index: &[u8]| {
        let entries = index.get(HEADER..size_at(index, 24)?)?.chunks_exact(8);
        let listed = entries.map(|entry| record(size_at(entry, 0).filter(|&at| at >= HEADER)?));
        let listed: Vec<_> = listed.collect::<Option<_>>()?;
        (listed.iter().map(|it| it.len()).sum::<usize>() <= bytes.len()).then_some(listed)
    };
    // The records can do without an index that is damaged.
    if let Some(records) = index.and_then(indexed) {
        return Ok(records);
    }
    let (mut records, mut at) = (Vec::new(), HEADER);
    while at < end {
        let content = record(at).ok_or_else(|| {
            let cause = format!("shape {} runs past the end of the file", records.len() + 1);
            let error = input.invalid(cause).at_byte(at as u64);
            error.with_remedy(COPY_AGAIN)
        })?;
        at += 8 + content.len();
        records.push(content);
    }
    Ok(records)
}

/// What is left of a record.
struct Fields<'a>(&'a [u8]);

impl<'a> Fields<'a> {
    fn take<const N: usize>(&mut self, count: usize) -> Option<&'a [[u8; N]]> {
        Some(self.0.split_off(..count.checked_mul(N)?)?.as_chunks().0)
    }

    fn counts(&mut self, count: usize) -> Option<Vec<usize>> {
        let all = self.take(count)?.iter();
        Some(all.map(|&it| u32::from_le_bytes(it) as usize).collect())
    }

    fn count(&mut self) -> Option<usize> {
        self.counts(1)?.pop()
    }

    /// All x and y, and then, if there are heights, so many numbers to skip and those.
    fn vertices(&mut self, count: usize, before_z: Option<usize>) -> Option<Vec<Vertex>> {
        let (plan, _) = self.take::<8>(count.checked_mul(2)?)?.as_chunks();
        let flat =
            |&[x, y]: &[[u8; 8]; 2]| [f64::from_le_bytes(x), f64::from_le_bytes(y), f64::NAN];
        let mut vertices = Vec::from_iter(plan.iter().map(flat));
        if let Some(skipped) = before_z.filter(|_| count > 0) {
            let heights = &self.take::<8>(skipped + count)?[skipped..];
            for (vertex, &z) in vertices.iter_mut().zip(heights) {
                vertex[2] = f64::from_le_bytes(z);
            }
        }
        Some(vertices)
    }
}

fn shape(record: &[u8]) -> Option<Feature> {
    const PATCHES: usize = 31;
    /// The format's mark for no value is anything below this.
    const NO_VALUE: f64 = -1e38;
    let (mut fields, mut feature) = (Fields(record), Feature::default());
    let kind = fields.count()?;
    let has_z = matches!(kind, 11..=18 | PATCHES);
    match kind {
        0 => {}
        1 | 11 | 21 => feature.points = fields.vertices(1, has_z.then_some(0))?,
        8 | 18 | 28 => {
            let count = fields.take::<8>(4).and_then(|_| fields.count())?;
            feature.points = fields.vertices(count, has_z.then_some(2))?;
        }
        3 | 13 | 23 | 5 | 15 | 25 | PATCHES => {
            let parts = fields.take::<8>(4).and_then(|_| fields.count())?;
            let count = fields.count()?;
            let mut starts = fields.counts(parts)?;
            let kinds = fields.counts(if kind == PATCHES { parts } else { 0 })?;
            let vertices = fields.vertices(count, has_z.then_some(2))?;
            starts.push(count);
            let part = |&[from, to]: &[usize; 2]| Some(vertices.get(from..to)?.to_vec());
            let mut parts: Vec<_> = starts.array_windows().map(part).collect::<Option<_>>()?;
            match kind % 10 {
                3 => feature.lines = parts,
                5 => {
                    parts.iter_mut().for_each(close);
                    feature.polygons = rings::polygons(parts, Holes::Opposed);
                }
                _ => feature.polygons = patches(parts, &kinds),
            }
        }
        _ => return None,
    }
    feature.points.retain(|it| it[0] > NO_VALUE);
    for [_, _, z] in feature.vertices_mut().filter(|it| it[2] < NO_VALUE) {
        *z = f64::NAN;
    }
    Some(feature)
}

/// The faces of a solid: strips (0) and fans (1) of triangles, and rings.
fn patches(parts: Vec<Vec<Vertex>>, kinds: &[usize]) -> Vec<Vec<Vec<Vertex>>> {
    let mut polygons: Vec<Vec<Vec<Vertex>>> = Vec::new();
    let mut takes_holes = false;
    for (part, &kind) in parts.into_iter().zip(kinds) {
        let triangle = |&[a, b, c]: &[Vertex; 3]| {
            let first = if kind == 0 { a } else { part[0] };
            vec![vec![first, b, c, first]]
        };
        match (kind, polygons.last_mut()) {
            (0 | 1, _) => polygons.extend(part.array_windows().map(triangle)),
            (3 | 5, Some(last)) if takes_holes => {
                last.push(part);
                continue;
            }
            _ => polygons.push(vec![part]),
        }
        takes_holes = matches!(kind, 2 | 4);
    }
    polygons
}
