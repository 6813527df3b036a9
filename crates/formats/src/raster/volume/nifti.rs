//! NIfTI-1 and NIfTI-2, in one file or as a pair, and the Analyze pairs that they grew from.

use super::stack::Stack;
use crate::note::Note;
use crate::raster::number::{Number, Order, into_reals};
use crate::raster::voxels::Transform;
use crate::{Error, Input, Scaling};

/// A place in the header, and the type of the numbers there.
type Field = (usize, Number);

/// Where one version keeps what.
struct Layout {
    length: u32,
    magic: usize,
    dimensions: Field,
    data_type: Field,
    /// A sign for the qform, and then the size of a voxel.
    voxel: Field,
    /// That of the samples in the file.
    offset: Field,
    /// The slope and the intercept.
    scaling: Field,
    units: Field,
    /// Those of the qform and of the sform.
    codes: Field,
    /// Three parts of a quaternion and a shift, and then the three rows of the sform.
    forms: Field,
}

const VERSIONS: [Layout; 2] = [
    Layout {
        length: 348,
        magic: 344,
        dimensions: (40, Number::I16),
        data_type: (70, Number::I16),
        voxel: (76, Number::F32),
        offset: (108, Number::F32),
        scaling: (112, Number::F32),
        units: (123, Number::U8),
        codes: (252, Number::I16),
        forms: (256, Number::F32),
    },
    Layout {
        length: 540,
        magic: 4,
        dimensions: (16, Number::I64),
        data_type: (12, Number::I16),
        voxel: (104, Number::F64),
        offset: (168, Number::I64),
        scaling: (176, Number::F64),
        units: (500, Number::I32),
        codes: (344, Number::I32),
        forms: (352, Number::F64),
    },
];

#[derive(Clone, Copy, PartialEq)]
enum Flavour {
    Single,
    Pair,
    /// A pair without a mark, whose header has neither units nor forms.
    Analyze,
}

fn version(head: &[u8]) -> Option<(&'static Layout, Order, Flavour)> {
    let length = *head.first_chunk()?;
    let orders = [
        (u32::from_le_bytes(length), Order::Little),
        (u32::from_be_bytes(length), Order::Big),
    ];
    orders.into_iter().find_map(|(length, order)| {
        let layout = VERSIONS.iter().find(|it| it.length == length)?;
        let flavour = match head.get(layout.magic..)? {
            [b'n', b'+', b'1' | b'2', 0, ..] => Flavour::Single,
            [b'n', b'i', b'1' | b'2', 0, ..] => Flavour::Pair,
            _ if length == 348 => Flavour::Analyze,
            _ => return None,
        };
        Some((layout, order, flavour))
    })
}

/// The file with the samples of a pair.
fn samples_of(header: &Input) -> Result<Input, Error> {
    header.partner("img")?.ok_or_else(|| {
        let error = header.invalid("this is the header of a scan, without its samples");
        error.with_remedy("keep the .img file of the same name beside it")
    })
}

struct Fields<'a> {
    input: &'a Input,
    order: Order,
}

impl Fields<'_> {
    fn get<const N: usize>(&self, (place, number): Field) -> Result<[f64; N], Error> {
        let values = into_reals(number.read(self.input, place as u64, N as u64, self.order)?);
        Ok(std::array::from_fn(|index| values[index]))
    }

    fn damaged(&self, (place, _): Field, what: &str) -> Error {
        let error = self
            .input
            .invalid(format_args!("the header is damaged: {what}"));
        error
            .at_byte(place as u64)
            .with_remedy("export the scan again")
    }
}

pub(in crate::raster) fn open(named: &Input) -> Result<Stack, Error> {
    let header = match named.extension().as_str() {
        "img" => named.partner("hdr")?,
        _ => None,
    };
    let input = header.as_ref().unwrap_or(named);
    input.require(VERSIONS[0].length.into())?;
    let (layout, order, flavour) =
        version(&input.head()?).ok_or_else(|| input.invalid("this is not NIfTI"))?;
    let (samples, least, usual) = match flavour {
        // Four bytes after the header tell of extensions.
        Flavour::Single => (input.clone(), layout.length, layout.length + 4),
        _ if header.is_some() => (named.clone(), 0, 0),
        _ => (samples_of(input)?, 0, 0),
    };
    let fields = Fields { input, order };
    let [rank, lengths @ ..] = fields.get::<8>(layout.dimensions)?;
    if !(1.0..=7.0).contains(&rank) || lengths[..rank as usize].iter().any(|&it| it < 0.0) {
        return Err(fields.damaged(layout.dimensions, "its dimensions are impossible"));
    }
    let length = |axis: usize| {
        if axis < rank as usize {
            lengths[axis] as u64
        } else {
            1
        }
    };
    // Some writers leave the offset at 0.
    let [offset] = fields.get(layout.offset)?;
    if offset != 0.0 && !(offset >= f64::from(least) && offset.fract() == 0.0) {
        return Err(fields.damaged(layout.offset, "the samples' offset is impossible"));
    }
    let ([slope, intercept], [units]) = (fields.get(layout.scaling)?, fields.get(layout.units)?);
    let intercept = if intercept.is_finite() {
        intercept
    } else {
        0.0
    };
    let mut notes = Vec::new();
    let stack = Stack {
        input: samples,
        offset: if offset == 0.0 {
            usual.into()
        } else {
            offset as u64
        },
        number: number(input, fields.get::<1>(layout.data_type)?[0] as i16)?,
        order,
        size: [0, 1, 2].map(length),
        steps: (3..7).map(length).fold(1, u64::saturating_mul),
        scaling: slope.is_normal().then(|| Scaling::stated(slope, intercept)),
        transform: Some(placement(&fields, layout, flavour, &mut notes)?),
        is_placed: true,
        unit: match units as i32 & 7 {
            _ if flavour == Flavour::Analyze => None,
            1 => Some("m"),
            2 => Some("mm"),
            3 => Some("µm"),
            _ => None,
        },
        notes,
    };
    stack.checked()
}

fn number(input: &Input, code: i16) -> Result<Number, Error> {
    let refusal = |what: &str| {
        let error = input.unsupported(format_args!(
            "its samples are {what}, not plain real numbers"
        ));
        Err(error.with_remedy("save one channel of it, in single precision"))
    };
    Ok(match code {
        2 => Number::U8,
        4 => Number::I16,
        8 => Number::I32,
        16 => Number::F32,
        64 => Number::F64,
        256 => Number::I8,
        512 => Number::U16,
        768 => Number::U32,
        1024 => Number::I64,
        1280 => Number::U64,
        32 | 1792 | 2048 => return refusal("complex"),
        128 | 2304 => return refusal("colours"),
        _ => return refusal(&format!("of type {code}")),
    })
}

/// The sform, or else the qform, or else the size of a voxel alone.
fn placement(
    fields: &Fields<'_>,
    layout: &Layout,
    flavour: Flavour,
    notes: &mut Vec<Note>,
) -> Result<Transform, Error> {
    let [sign, voxel @ ..] = fields.get::<4>(layout.voxel)?;
    let voxel = voxel.map(|side| if side.is_normal() { side.abs() } else { 1.0 });
    let [b, c, d, x, y, z, rows @ ..] = fields.get::<18>(layout.forms)?;
    let [has_qform, has_sform] = fields
        .get(layout.codes)?
        .map(|code| code > 0.0 && flavour != Flavour::Analyze);
    let sform = [0, 1, 2].map(|row| [0, 1, 2, 3].map(|column| rows[4 * row + column]));
    let depth = if sign < 0.0 { -voxel[2] } else { voxel[2] };
    let qform = rotated([b, c, d], [voxel[0], voxel[1], depth], [x, y, z]);
    let is_sound = |form: &Transform| {
        form.as_flattened().iter().all(|it| it.is_finite()) && determinant(form).is_normal()
    };
    let mut note = |kind, text: &str| notes.push(Note::new(kind, text));
    match [has_sform && is_sound(&sform), has_qform && is_sound(&qform)] {
        [true, both] => {
            if both && (determinant(&sform) < 0.0) != (determinant(&qform) < 0.0) {
                note(
                    "forms-differ",
                    "its sform and its qform disagree on left and right, and the sform is used",
                );
            }
            Ok(sform)
        }
        [_, true] => {
            if has_sform {
                note(
                    "forms-differ",
                    "its sform is impossible, and its qform is used",
                );
            }
            Ok(qform)
        }
        _ if has_sform || has_qform => {
            Err(fields.damaged(layout.forms, "its placement is impossible"))
        }
        _ => {
            note(
                "unplaced-scan",
                "it has neither sform nor qform, so left and right are not known",
            );
            Ok(rotated([0.0; 3], voxel, [0.0; 3]))
        }
    }
}

/// Scales, turns by a unit quaternion whose real part is left out, and shifts.
fn rotated(parts: [f64; 3], scale: [f64; 3], shift: [f64; 3]) -> Transform {
    let squares: f64 = parts.iter().map(|part| part * part).sum();
    // In single precision, the parts of a half turn leave a rest of about 1e-7.
    let (a, [b, c, d]) = match 1.0 - squares {
        rest if rest > 3e-7 => (rest.sqrt(), parts),
        _ => (0.0, parts.map(|part| part / squares.sqrt())),
    };
    let turn = [
        [
            a * a + b * b - c * c - d * d,
            2.0 * (b * c - a * d),
            2.0 * (b * d + a * c),
        ],
        [
            2.0 * (b * c + a * d),
            a * a + c * c - b * b - d * d,
            2.0 * (c * d - a * b),
        ],
        [
            2.0 * (b * d - a * c),
            2.0 * (c * d + a * b),
            a * a + d * d - b * b - c * c,
        ],
    ];
    [0, 1, 2].map(|row| {
        let [x, y, z] = [0, 1, 2].map(|column| turn[row][column] * scale[column]);
        [x, y, z, shift[row]]
    })
}

fn determinant([a, b, c]: &Transform) -> f64 {
    let minor = |i: usize, j: usize| b[i] * c[j] - b[j] * c[i];
    a[0] * minor(1, 2) + a[1] * minor(2, 0) + a[2] * minor(0, 1)
}
