//! Volumes whose numbers lie in a file one after another, with an affine placement.

use epure_iso::Samples;

use crate::limits::{MAX_CELLS, MAX_SIDE};
use crate::note::{Mention, Note};
use crate::raster::number::{Number, Order};
use crate::raster::source::Body;
use crate::raster::unpack::unpack;
use crate::raster::voxels::{Transform, Upright, Voxels, counting};
use crate::raster::{Header, Options, Time};
use crate::{Cut, Error, Input, Measure, Scaling, phrase};

pub(super) const NAMES: [&str; 3] = ["x", "y", "z"];

pub(in crate::raster) struct Stack {
    pub(super) input: Input,
    pub(super) offset: u64,
    pub(super) number: Number,
    pub(super) order: Order,
    /// The first varies fastest.
    pub(super) size: [u64; 3],
    /// How many such volumes follow each other.
    pub(super) steps: u64,
    pub(super) scaling: Option<Scaling>,
    pub(super) transform: Option<Transform>,
    /// Whether the file says where the samples lie.
    pub(super) is_placed: bool,
    pub(super) unit: Option<&'static str>,
    pub(super) notes: Vec<Note>,
}

impl Stack {
    /// Checks the size against the limits and against the file.
    pub(super) fn checked(self) -> Result<Self, Error> {
        let (input, [x, y, z]) = (&self.input, self.size);
        if self.size.contains(&0) || self.steps == 0 {
            return Err(input.invalid(format_args!("the volume is empty: {x} x {y} x {z}")));
        }
        input.check_limit(x.max(y).max(z), MAX_SIDE, "samples along one axis")?;
        let count = (x * y).saturating_mul(z);
        input.check_limit(count, MAX_CELLS, "samples")?;
        let bytes = (count * self.number.size() as u64).saturating_mul(self.steps);
        input.require(self.offset.saturating_add(bytes))?;
        Ok(self)
    }

    /// The header of a part that is this many samples wide and high, along these of x, y and z.
    pub(super) fn header(&self, size: [u64; 2], axes: [usize; 2]) -> Header {
        let mut header = Header::new(size[0] as usize, size[1] as usize);
        header.georeferenced = self.is_placed;
        for (side, axis) in axes.into_iter().enumerate() {
            header.names[side] = Some(NAMES[axis].into());
            header.units[side] = self.unit.map(Into::into);
        }
        header.meaning.measures[1] = (axes[1] == 2).then_some(Measure::Upward);
        self.notes
            .iter()
            .for_each(|it| header.notes.push(it.clone()));
        header
    }

    /// Which of a series of volumes is meant, from 0.
    pub(super) fn step(&self, time: Option<&Time>, header: &mut Header) -> Result<u64, Error> {
        let (steps, option) = (self.steps, Mention::Option("time"));
        let remedy = match steps {
            1 => phrase!["leave out ", option.clone()],
            _ => phrase![
                "give ",
                option.clone(),
                format!(" as a step from 1 to {steps}")
            ],
        };
        let step = match time.map(Time::index) {
            None => 0,
            Some(Some(step)) if (step as u64) < steps => step as u64,
            Some(Some(step)) => {
                let plural = if steps == 1 { "" } else { "s" };
                let cause = format!(
                    "it has {steps} volume{plural}, so there is no step {}",
                    step + 1
                );
                return Err(self.input.invalid(cause).with_remedy(remedy));
            }
            Some(None) => return Err(self.input.invalid("it has no dates").with_remedy(remedy)),
        };
        if steps > 1 {
            header.meaning.slice.push(Cut {
                dimension: "time".into(),
                index: step,
                length: steps,
                value: (step + 1) as f64,
                text: (step + 1).to_string(),
            });
        }
        if steps > 1 && time.is_none() {
            let note = Note::new(
                "first-band",
                format!("it has {steps} volumes, and the first is used"),
            );
            let note = note.with_fact("bands", steps);
            header
                .notes
                .push(note.with_remedy(phrase!["choose another with ", option]));
        }
        Ok(step)
    }

    /// The stored numbers of `count` layers of one step, from layer `first`.
    pub(super) fn layers(
        &self,
        step: u64,
        first: u64,
        count: u64,
    ) -> Result<Samples<'static>, Error> {
        let layer = self.size[0] * self.size[1];
        let start = self.offset + (step * self.size[2] + first) * layer * self.number.size() as u64;
        self.number
            .read(&self.input, start, count * layer, self.order)
    }

    /// The values that `stored` numbers stand for.
    pub(super) fn values(
        &self,
        stored: Samples<'static>,
        header: &mut Header,
        options: &Options,
    ) -> Result<Body, Error> {
        header.meaning.single_precision = self.number == Number::F32;
        unpack(
            &self.input,
            header,
            Body::Whole(stored),
            self.scaling,
            options.nodata,
            None,
        )
    }

    pub(super) fn whole(&self, options: &Options) -> Result<Voxels, Error> {
        if let Some(selection) = options.selections.first() {
            let remedy = phrase!["leave out ", Mention::setting("select", selection)];
            let cause = "a slice of it would be no volume";
            return Err(self.input.invalid(cause).with_remedy(remedy));
        }
        let mut header = self.header([self.size[0], self.size[1]], [0, 1]);
        let stored = self.layers(
            self.step(options.time.as_ref(), &mut header)?,
            0,
            self.size[2],
        )?;
        let values = self.values(stored, &mut header, options)?;
        Ok(Voxels {
            samples: values.whole(&self.input, header.size())?,
            axes: self.size.map(|count| counting(count as usize)),
            transform: self.transform,
            header,
            upright: Upright {
                unit: self.unit.map(Into::into),
                ..Upright::default()
            },
        })
    }
}
