//! From a variable's stored numbers to its values: sign, scale, fill values and valid range.

use epure_iso::Samples;
use netcdf_reader::NcAttrValue::{Doubles, Floats};

use super::file::{File, Indices};
use super::variable::Variable;
use crate::note::{Note, rounded};
use crate::raster::nodata::stored_nodata;
use crate::raster::number::{Number, is_nodata, to_reals, widen, with_values};
use crate::raster::sidecars::Band;
use crate::{Error, Scaling};

/// How a variable's values are stored.
#[derive(Clone)]
pub(super) struct Packing {
    /// The type that is meant, which `_Unsigned` may make another than the stored one.
    number: Number,
    /// The least and the greatest of that type, if it is one of integers.
    limits: Option<[f64; 2]>,
    scaling: Scaling,
    /// Each stored number that marks a gap, and whether it is known only in single precision.
    gaps: Vec<(f64, bool)>,
    /// The default fill of bytes, which may as well be data.
    doubtful_gap: Option<f64>,
    range: Option<ValidRange>,
}

#[derive(Clone, Copy)]
struct ValidRange {
    bounds: [f64; 2],
    /// Whether it bounds the values. CF wants it to bound the stored numbers.
    of_values: bool,
    /// Whether the attributes alone leave that open.
    is_doubtful: bool,
}

impl Packing {
    /// `beside` is what an `.aux.xml` file says.
    pub(super) fn of(variable: &Variable, beside: &Band, notes: &mut Vec<Note>) -> Self {
        let stored = variable.stored().unwrap_or(Number::F64);
        let stated = |name| variable.number(name).filter(|number| number.is_finite());
        let own = Scaling::stated(
            stated("scale_factor").unwrap_or(1.0),
            stated("add_offset").unwrap_or(0.0),
        );
        let number = variable.meant_type(stored);
        let mut packing = Self {
            number,
            limits: number.limits(),
            scaling: beside.scaling_for(own, |note| notes.push(note)),
            gaps: Vec::new(),
            doubtful_gap: None,
            range: None,
        };
        packing.add_gaps(variable, "_FillValue");
        packing.add_gaps(variable, "missing_value");
        if packing.gaps.is_empty() {
            packing
                .gaps
                .extend(beside.nodata.map(|nodata| (nodata, true)));
        }
        if variable.attribute("_FillValue").is_none() && packing.number == stored {
            match default_fill(stored) {
                fill if stored.size() == 1 => packing.doubtful_gap = Some(fill),
                fill => packing.gaps.push((fill, stored == Number::F32)),
            }
        }
        packing.range = packing.valid_range(variable);
        packing
    }

    /// Adds the user's nodata value.
    pub(super) fn with_nodata(mut self, nodata: Option<f64>) -> Self {
        let stored = nodata.map(|nodata| stored_nodata(nodata, self.scaling, self.number));
        let is_single = self.number == Number::F32;
        (self.gaps).extend(stored.into_iter().flatten().map(|gap| (gap, is_single)));
        self
    }

    pub(super) fn is_single_precision(&self) -> bool {
        self.number == Number::F32 && self.scaling.is_identity()
    }

    /// Leaves the scale out, and with it a range that may be one of the scaled values.
    pub(super) fn leave_unscaled(&mut self) {
        self.range = self.range.filter(|range| !range.of_values);
        self.scaling = Scaling::new(1.0, 0.0);
    }

    /// A type that holds whatever [`unpack`](Self::unpack) gives.
    pub(super) fn widest(&self) -> Number {
        match self.scaling.is_identity() {
            true => self.number.real(),
            false => Number::F64,
        }
    }

    /// Whether it takes a look at all the numbers to tell which are gaps.
    pub(super) fn depends_on_values(&self) -> bool {
        self.doubtful_gap.is_some() || self.range.is_some() && !self.scaling.is_identity()
    }

    fn add_gaps(&mut self, variable: &Variable, attribute: &str) {
        let stated = variable.attribute(attribute);
        let is_single = match self.number {
            Number::F64 => matches!(stated, Some(Floats(_))),
            number => number == Number::F32,
        };
        let is_real = matches!(stated, Some(Floats(_) | Doubles(_)));
        for gap in variable.numbers(attribute) {
            if !is_real {
                self.gaps.push((self.signed(gap), is_single));
                continue;
            }
            self.gaps.push((gap, is_single));
            // A real number beside packed integers may be the value, not what is stored.
            let packed = self.scaling.undo(gap);
            if self.limits.is_some() && gap != 0.0 && (packed - packed.round()).abs() < 0.01 {
                self.gaps.push((packed.round(), false));
            }
        }
    }

    /// An integer's bits, read with the sign that is meant.
    #[inline]
    fn signed(&self, stored: f64) -> f64 {
        match self.limits {
            Some([0.0, most]) if stored < 0.0 && stored >= -most / 2.0 - 1.0 => stored + most + 1.0,
            Some([-128.0, _]) if (128.0..256.0).contains(&stored) => stored - 256.0,
            _ => stored,
        }
    }

    fn valid_range(&self, variable: &Variable) -> Option<ValidRange> {
        let stated = variable.stated_range()?;
        let mut attributes = ["valid_range", "valid_min", "valid_max"].iter();
        let is_real =
            attributes.any(|a| matches!(variable.attribute(a), Some(Floats(_) | Doubles(_))));
        let mut range = ValidRange {
            bounds: stated,
            of_values: false,
            is_doubtful: false,
        };
        match self.limits {
            Some([least, most]) if is_real && !self.scaling.is_identity() => {
                let finite = || stated.into_iter().filter(|bound| bound.is_finite());
                let fits = |bound: f64| (least - 1.0..=most + 1.0).contains(&bound);
                range.is_doubtful = finite().all(|bound| bound.fract() == 0.0 && fits(bound));
                range.of_values =
                    !range.is_doubtful || finite().all(|bound| fits(self.scaling.undo(bound)));
            }
            Some(_) if !is_real => {
                let signed = stated.map(|bound| self.signed(bound));
                range.bounds = if signed[0] <= signed[1] {
                    signed
                } else {
                    stated
                };
            }
            None if self.number == Number::F32 => range.bounds = stated.map(|b| widen(b as f32)),
            _ => {}
        }
        range.bounds.sort_by(f64::total_cmp);
        Some(range)
    }

    #[inline]
    fn is_gap(&self, stored: f64) -> bool {
        let marks = |&(gap, is_single): &(f64, bool)| {
            stored == gap || (is_single && is_nodata(stored, gap))
        };
        stored.is_nan() || self.gaps.iter().any(marks)
    }

    /// The bounds of the stored numbers, if `bounds` are those of the values.
    fn packed(&self, bounds: [f64; 2]) -> [f64; 2] {
        let mut packed = bounds.map(|bound| self.scaling.undo(bound));
        packed.sort_by(f64::total_cmp);
        // The bounds were rounded, and so were the values when they were packed.
        let slack = self.limits.map_or(0.0, |_| 0.5);
        [packed[0] - slack, packed[1] + slack]
    }

    /// How many of the samples that are no gaps pass a test.
    fn count(&self, stored: &Samples<'_>, test: impl Fn(f64) -> bool) -> usize {
        with_values!(stored, numbers => {
            let numbers = numbers.iter().map(|&number| self.signed(widen(number)));
            numbers.filter(|&number| !self.is_gap(number) && test(number)).count()
        })
    }

    /// The bounds of the valid stored numbers. A reading that leaves no sample yields to the other.
    fn settle_range(&self, stored: &Samples<'_>, notes: &mut Vec<Note>) -> [f64; 2] {
        let Some(range) = self.range else {
            return [f64::NEG_INFINITY, f64::INFINITY];
        };
        if self.scaling.is_identity() {
            return range.bounds;
        }
        let mut readings = [range.bounds, self.packed(range.bounds)];
        readings.rotate_left(usize::from(range.of_values));
        let [likely, other] =
            readings.map(|[least, most]| self.count(stored, |n| least <= n && n <= most));
        if likely == 0 && other > 0 {
            return readings[1];
        }
        if range.is_doubtful && other > likely {
            let ([least, most], lost) = (range.bounds.map(rounded), other - likely);
            let what = if range.of_values {
                "unpacked"
            } else {
                "packed"
            };
            let text = format!(
                "its valid range, {least} to {most}, is taken to be in {what} units, which leaves \
                 {lost} more samples missing than the other reading"
            );
            let note = Note::new("doubtful-range", text).with_fact("samples", lost);
            notes.push(note.with_remedy("correct or remove the range if they are data"));
        }
        readings[0]
    }

    /// Takes the default fill of bytes for a gap where it stands well apart from varied data.
    fn settle_byte_fill(&mut self, stored: &Samples<'_>, notes: &mut Vec<Note>) {
        const APART: f64 = 16.0;
        let Some(fill) = self.doubtful_gap else {
            return;
        };
        let filled = self.count(stored, |number| number == fill);
        if filled == 0 || self.count(stored, |number| (number - fill).abs() < APART) > filled {
            return;
        }
        let first = with_values!(stored, numbers => {
            numbers.iter().copied().map(widen).find(|&n| n != fill && !self.is_gap(n))
        });
        if self.count(stored, |number| number != fill && Some(number) != first) > 0 {
            self.gaps.push((fill, false));
            let text =
                format!("{fill}, which NetCDF leaves in unwritten bytes, is taken as missing");
            let note = Note::new("default-fill", text).with_fact("value", fill);
            notes.push(note.with_remedy("give the variable a _FillValue if it is data"));
        }
    }

    /// The values, with NaN for the gaps, in single precision if that loses nothing.
    pub(super) fn unpack(
        mut self,
        stored: Samples<'static>,
        notes: &mut Vec<Note>,
    ) -> Samples<'static> {
        let [least, most] = self.settle_range(&stored, notes);
        self.settle_byte_fill(&stored, notes);
        let is_plain = self.scaling.is_identity();
        let value = |stored: f64| match self.signed(stored) {
            number if self.is_gap(number) || number < least || number > most => f64::NAN,
            number if is_plain => number,
            number if self.number == Number::F32 => self.scaling.apply_to_single(number as f32),
            number => self.scaling.apply(number),
        };
        let is_single = |stored: f64| {
            let value = value(stored);
            widen(value as f32) == value || value.is_nan()
        };
        // Collecting numbers of the same size reuses their memory.
        with_values!(stored, numbers => {
            let is_narrow = self.is_single_precision() || numbers.iter().all(|&n| is_single(widen(n)));
            let values = numbers.into_owned().into_iter().map(|number| value(widen(number)));
            match is_narrow {
                true => Vec::from_iter(values.map(|value| value as f32)).into(),
                false => Vec::from_iter(values).into(),
            }
        })
    }
}

impl File<'_> {
    /// The values of a coordinate at these `indices`, with angles in degrees.
    pub(super) fn coordinates(
        &self,
        variable: &Variable,
        indices: &Indices<'_>,
    ) -> Result<Vec<f64>, Error> {
        let mut packing = Packing::of(variable, &Band::default(), &mut Vec::new());
        packing.doubtful_gap = None;
        if variable.is_coordinate() {
            // CF allows no gaps here, and files often state -180 to 180 beside 0 to 360.
            packing.range = None;
            packing.gaps.retain(|&(gap, _)| gap != 0.0);
        }
        let stored = self.stored(variable, indices)?;
        let mut values = to_reals(&packing.unpack(stored, &mut Vec::new()));
        if variable.is_in_radians() {
            values
                .iter_mut()
                .for_each(|value| *value = value.to_degrees());
        }
        Ok(values)
    }
}

/// What the NetCDF library leaves where nothing was written.
fn default_fill(stored: Number) -> f64 {
    match stored.limits() {
        Some([0.0, most]) => most,
        Some([least, _]) => least + 1.0,
        None => 9.969_209_968_386_869e36,
    }
}
