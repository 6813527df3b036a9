//! One slice of a stack, as a raster. Samples are never interpolated.

use epure_iso::Placement;

use super::stack::{NAMES, Stack};
use crate::note::{Mention, Note, rounded};
use crate::raster::number::gather;
use crate::raster::source::Body;
use crate::raster::{Header, Options, Selection};
use crate::{Cut, Error, phrase, text};

type Vector = [f64; 3];

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn unit(vector: Vector) -> Vector {
    vector.map(|part| part / dot(vector, vector).sqrt())
}

/// The part of `vector` that is square to a `direction` of unit length.
fn across(vector: Vector, direction: Vector) -> Vector {
    [0, 1, 2].map(|k| vector[k] - dot(vector, direction) * direction[k])
}

/// A stack's lattice, with its axes in the order of those of space that they most nearly follow.
struct Frame {
    /// Which stored axis each is.
    stored: [usize; 3],
    size: [u64; 3],
    steps: [Vector; 3],
    origin: Vector,
}

impl Frame {
    fn of(stack: &Stack) -> Self {
        let column = |axis: usize| match stack.transform {
            Some(rows) => rows.map(|row| row[axis]),
            None => [0, 1, 2].map(|k| f64::from(u8::from(k == axis))),
        };
        let fit = |order: &[usize; 3]| {
            (0..3)
                .map(|k| unit(column(order[k]))[k].abs())
                .product::<f64>()
        };
        let orders = [
            [2, 1, 0],
            [2, 0, 1],
            [1, 2, 0],
            [1, 0, 2],
            [0, 2, 1],
            [0, 1, 2],
        ];
        let stored = orders.into_iter().max_by(|a, b| fit(a).total_cmp(&fit(b)));
        let stored = stored.unwrap_or([0, 1, 2]);
        Self {
            stored,
            size: stored.map(|axis| stack.size[axis]),
            steps: stored.map(column),
            origin: column(3),
        }
    }

    /// The coordinate of a slice's centre along the axis that it cuts.
    fn place(&self, axis: usize, index: u64) -> f64 {
        let middle = |k: usize| {
            if k == axis {
                index as f64
            } else {
                (self.size[k] - 1) as f64 / 2.0
            }
        };
        self.origin[axis] + (0..3).map(|k| middle(k) * self.steps[k][axis]).sum::<f64>()
    }

    /// Lays a slice flat, with its lengths kept. Also gives its tilt in degrees.
    fn placement(&self, axis: usize, index: u64, sides: [usize; 2]) -> (Placement<'static>, f64) {
        let [along, up] = sides.map(|side| self.steps[side]);
        let [first, second] = [unit(along), unit(across(up, unit(along)))];
        let in_plane =
            |side: usize| [0, 1, 2].map(|k| first[side] * first[k] + second[side] * second[k]);
        let right = unit(in_plane(sides[0]));
        let top = unit(across(in_plane(sides[1]), right));
        let flat = |vector: Vector| [dot(vector, right) + 0.0, dot(vector, top) + 0.0];
        let origin = [0, 1, 2].map(|k| self.origin[k] + index as f64 * self.steps[axis][k]);
        let placement = Placement::Affine {
            origin: flat(origin),
            column_step: flat(along),
            row_step: flat(up),
        };
        (
            placement,
            first[axis].hypot(second[axis]).min(1.0).asin().to_degrees(),
        )
    }
}

impl Stack {
    /// The slice that `options` select, or else the band along z, or else the middle one.
    pub(in crate::raster) fn slice(&self, options: &Options) -> Result<(Header, Body), Error> {
        let options = &match self.steps {
            1 => options.with_step_as_band(&self.input)?.with_time(None),
            _ => options.clone(),
        };
        let (frame, mut notes) = (Frame::of(self), Vec::new());
        let (axis, index) = self.choose(&frame, options, &mut notes)?;
        let sides = [[1, 2], [0, 2], [0, 1]][axis];
        let mut header = self.header(sides.map(|side| frame.size[side]), sides);
        let step = self.step(options.time.as_ref(), &mut header)?;
        let (value, unit) = (frame.place(axis, index), self.unit.unwrap_or_default());
        header.meaning.slice.push(Cut {
            dimension: NAMES[axis].into(),
            index,
            length: frame.size[axis],
            value,
            text: format!("{} {unit}", rounded(value)).trim_end().into(),
        });
        let tilt;
        (header.placement, tilt) = frame.placement(axis, index, sides);
        if tilt > 0.01 {
            let text = format!("the slice is tilted by {tilt:.1}°, and is shown in its own plane");
            notes.push(Note::new("oblique-slice", text).with_fact("degrees", tilt));
        }
        notes.into_iter().for_each(|note| header.notes.push(note));

        let strides = [1, self.size[0], self.size[0] * self.size[1]];
        let stride = |axis: usize| strides[frame.stored[axis]] as usize;
        let (stored, start) = match frame.stored[axis] {
            2 => (self.layers(step, index, 1)?, 0),
            _ => (
                self.layers(step, 0, self.size[2])?,
                index as usize * stride(axis),
            ),
        };
        let [across, up] = sides.map(stride);
        let stored = gather(&stored, header.size(), |column, row| {
            start + column * across + row * up
        });
        let body = self.values(stored, &mut header, options)?;
        Ok((header, body))
    }

    /// The axis that is cut, and where.
    fn choose(
        &self,
        frame: &Frame,
        options: &Options,
        notes: &mut Vec<Note>,
    ) -> Result<(usize, u64), Error> {
        let select = Mention::Option("select");
        let thin = (0..3).rev().find(|&axis| frame.size[axis] == 1);
        match (&options.selections[..], options.band) {
            ([only], None) => self.find(frame, only, notes),
            ([], Some(_)) => {
                let axis = thin.unwrap_or(2);
                Ok((
                    axis,
                    options.checked_band(&self.input, frame.size[axis])? as u64,
                ))
            }
            ([], None) => Ok(thin.map_or_else(
                || {
                    let text = format!(
                        "it has {} slices along z, and the middle one is used",
                        frame.size[2]
                    );
                    let other = Mention::setting(
                        "select",
                        format!("z={}", rounded(frame.place(2, frame.size[2] / 3))),
                    );
                    let note = Note::new("middle-slice", text).with_fact("slices", frame.size[2]);
                    notes.push(note.with_remedy(phrase!["choose another as with ", other]));
                    (2, frame.size[2] / 2)
                },
                |axis| (axis, 0),
            )),
            _ => Err((self
                .input
                .invalid("it has three dimensions, and two must remain"))
            .with_remedy(phrase![
                "give one ",
                select,
                ", or ",
                Mention::Option("band")
            ])),
        }
    }

    fn find(
        &self,
        frame: &Frame,
        selection: &Selection,
        notes: &mut Vec<Note>,
    ) -> Result<(usize, u64), Error> {
        let Some(axis) = NAMES
            .iter()
            .position(|it| it.eq_ignore_ascii_case(&selection.dimension))
        else {
            let cause = format!(
                "it has no dimension called \"{}\"",
                text::excerpt(&selection.dimension)
            );
            let remedy = phrase!["choose among x, y and z with ", Mention::Option("select")];
            return Err(self.input.invalid(cause).with_remedy(remedy));
        };
        let (name, last) = (NAMES[axis], frame.size[axis] - 1);
        let [from, to] = [0, last].map(|index| rounded(frame.place(axis, index)));
        let bare = self
            .unit
            .and_then(|unit| selection.value.strip_suffix(unit));
        let Some(wanted) =
            text::number(bare.unwrap_or(&selection.value).trim()).filter(|it| it.is_finite())
        else {
            let cause = format!("{name} has no \"{}\"", text::excerpt(&selection.value));
            let remedy = format!("choose within {name}, which runs from {from} to {to}");
            return Err(self.input.invalid(cause).with_remedy(remedy));
        };
        let exact = (wanted - frame.place(axis, 0)) / frame.steps[axis][axis];
        let index = (exact.round() as u64).min(last);
        if (exact - index as f64).abs() > 0.6 {
            let used = rounded(frame.place(axis, index));
            let text = format!(
                "{} lies outside {name}, which runs from {from} to {to}, and {used} is used",
                selection.value
            );
            let note = Note::new("outside-axis", text).with_fact("coordinate", name);
            notes.push(
                note.with_fact("wanted", &*selection.value)
                    .with_fact("used", used),
            );
        }
        Ok((axis, index))
    }
}
