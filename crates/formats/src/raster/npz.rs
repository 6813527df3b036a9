//! NumPy's `.npz` archives: one array of values, and perhaps others that place it.

use epure_iso::Placement;

use super::npy::Array;
use super::number::gather;
use super::options::choose_variable;
use super::source::Body;
use super::{Header, Options};
use crate::input::zip::{self, Member};
use crate::note::Note;
use crate::{Error, Input};

const X_NAMES: [&str; 9] = [
    "x",
    "lon",
    "longitude",
    "lons",
    "long",
    "easting",
    "xs",
    "xx",
    "xi",
];
const Y_NAMES: [&str; 8] = ["y", "lat", "latitude", "lats", "northing", "ys", "yy", "yi"];

pub(super) struct NamedArray {
    pub(super) name: String,
    pub(super) shape: Vec<u64>,
    member: Member,
}

impl NamedArray {
    fn is_named(&self, names: &[&str]) -> bool {
        names
            .iter()
            .any(|name| self.name.eq_ignore_ascii_case(name))
    }

    pub(super) fn is_axis(&self) -> bool {
        self.is_named(&X_NAMES) || self.is_named(&Y_NAMES)
    }

    pub(super) fn array(&self, input: &Input) -> Result<Array, Error> {
        Array::open(&self.member.unpack(input)?)
    }
}

/// The arrays of numbers in an archive.
pub(super) fn entries(input: &Input) -> Result<Vec<NamedArray>, Error> {
    let mut entries = Vec::new();
    let mut refusal = None;
    for member in zip::members(input)? {
        let Some(name) = member.name.strip_suffix(".npy").map(str::to_owned) else {
            continue;
        };
        match Array::describe(&member.start(input)?) {
            Ok(Array { shape, .. }) => entries.push(NamedArray {
                name,
                shape,
                member,
            }),
            Err(error) => refusal = Some(error),
        }
    }
    refusal
        .filter(|_| entries.is_empty())
        .map_or(Ok(entries), Err)
}

pub(super) fn choose<'a>(
    input: &Input,
    entries: &'a [NamedArray],
    wanted: Option<&str>,
) -> Result<&'a NamedArray, Error> {
    let matrices = Vec::from_iter(entries.iter().filter(|entry| entry.shape.len() >= 2));
    let names = Vec::from_iter(
        matrices
            .iter()
            .map(|entry| (entry.name.as_str(), !entry.is_axis())),
    );
    Ok(matrices[choose_variable(input, &names, wanted)?])
}

pub(super) fn open(input: &Input, options: &Options) -> Result<(Header, Body), Error> {
    let entries = entries(input)?;
    let chosen = choose(input, &entries, options.variable.as_deref())?;
    let (mut header, mut body) = chosen.array(input)?.raster(options)?;
    header.names[2] = Some(chosen.name.clone()).filter(|name| !name.starts_with("arr_"));
    header.meaning.sources[2] = Some(chosen.name.clone());
    let axis = |names: &[&str]| {
        entries
            .iter()
            .find(|e| e.is_named(names) && e.name != chosen.name)
    };
    let (Some(x), Some(y)) = (axis(&X_NAMES), axis(&Y_NAMES)) else {
        return Ok((header, body));
    };
    let [columns, rows] = header.size().map(|size| size as u64);
    let (xs, ys) = (x.array(input)?.reals()?, y.array(input)?.reals()?);
    let lengths = [xs.len() as u64, ys.len() as u64];
    if x.shape == [rows, columns] && y.shape == x.shape {
        header.place(Placement::curvilinear(xs, ys));
    } else if lengths == [columns, rows] {
        header.place(Placement::axes(xs, ys));
    } else if lengths == [rows, columns] {
        let samples = body.whole(input, header.size())?;
        (header.columns, header.rows) = (header.rows, header.columns);
        body = Body::Whole(gather(&samples, header.size(), |column, row| {
            column * header.rows + row
        }));
        header.place(Placement::axes(xs, ys));
    } else {
        let text = format!(
            "the arrays {} and {} do not fit {} in size, and are not used",
            x.name, y.name, chosen.name
        );
        header.notes.push(
            Note::new("unused-axes", text)
                .with_fact("x", &*x.name)
                .with_fact("y", &*y.name)
                .with_fact("variable", &*chosen.name),
        );
        return Ok((header, body));
    }
    header.geographic = x.is_named(&X_NAMES[1..5]) && y.is_named(&Y_NAMES[1..4]);
    (header.names[0], header.names[1]) = (Some(x.name.clone()), Some(y.name.clone()));
    header.meaning.sources[..2].clone_from_slice(&header.names[..2]);
    Ok((header, body))
}
