//! A Gaussian blur that ignores missing samples.

mod kernel;
mod layout;
mod rows;
mod stream;

use epure_formats::note::{Mention, Note};
use epure_formats::phrase;
use epure_formats::raster::{Pixels, Raster};
use epure_iso::Samples;

pub(crate) use self::kernel::reach;
pub(crate) use self::layout::Layout;
use self::rows::Blur;
pub(crate) use self::stream::BlurredRows;
use crate::reading::Reading;
use crate::values::{Dial, with_values};
use crate::{Axes, Error, Options, Step, Survey};

/// The widest blur, in cells. The time, and the rows that a stream holds, grow with it.
pub const MAX_BLUR: f64 = 250.0;

/// The most classes or colours of a raster that is blurred, since each takes a pass of its own.
pub const MAX_BLURRED_CLASSES: usize = 256;

/// A whole raster is blurred in batches of about this many samples.
const BATCH: usize = 1 << 20;

/// `raster` as [`Options::with_blur`] makes it, for one that is not read as a dataset. Its notes
/// go to `note`.
///
/// # Errors
/// If the options make no sense, or it has too many classes.
pub fn blur(raster: Raster, options: &Options, note: impl FnOnce(Note)) -> Result<Raster, Error> {
    options.check()?;
    if let Some(unused) = too_narrow(options) {
        note(unused);
    }
    Reading::new("", options, &|_| {}).blurred(raster)
}

impl Reading<'_> {
    /// All of a `raster`, blurred if the options ask for that.
    pub fn blurred(&mut self, raster: Raster) -> Result<Raster, Error> {
        match self.blur(&raster, None)? {
            Some(samples) => Ok(raster.with_samples(samples)?),
            None => Ok(raster),
        }
    }

    /// The blurred samples, if the options ask for them. Part of a file comes with its `layout`.
    pub fn blur(
        &mut self,
        raster: &Raster,
        layout: Option<&Layout>,
    ) -> Result<Option<Samples<'static>>, Error> {
        let Some(sigma) = self.options.sigma() else {
            return Ok(None);
        };
        let (samples, header) = (raster.samples(), raster.header());
        let mut survey = Survey::new(self.name, samples.len(), &Axes::from(header));
        survey.add(samples, header.nodata());
        self.unblurred = Some(survey);
        let passes = Passes {
            name: self.name,
            raster,
            sigma,
            layout: &layout.map_or_else(|| Layout::of_all(header, self.options), Layout::clone),
            watch: self.watch,
        };
        Ok(Some(
            match self.options.stored_period(header.meaning().period()) {
                _ if header.has_color_values() || self.options.pixels == Pixels::Classes => {
                    passes.commonest()?.into()
                }
                Some(period) => passes.directions(period).into(),
                None => passes.means(),
            },
        ))
    }

    /// Says why a blur that was asked for has not been made.
    pub fn note_unblurred(&mut self) {
        if self.options.blur.is_none() || self.unblurred.is_some() {
            return;
        }
        let note = too_narrow(self.options).unwrap_or_else(|| match self.options.density {
            true => Note::unused("blur", " on a density"),
            false => Note::unused("blur", " on points or triangles, which have no cells")
                .with_remedy(phrase!["make a grid of them with ", Mention::Job("grid")]),
        });
        self.note(&[note]);
    }
}

pub(crate) fn too_narrow(options: &Options) -> Option<Note> {
    let narrow = options.blur.filter(|&sigma| reach(sigma) == 0);
    narrow.map(|_| Note::unused("blur", " below 0.125, where it reaches no other sample"))
}

/// The blurs that one raster takes.
struct Passes<'a> {
    name: &'a str,
    raster: &'a Raster,
    sigma: f64,
    layout: &'a Layout,
    watch: &'a dyn Fn(Step),
}

impl Passes<'_> {
    /// The number of samples in the result.
    fn count(&self) -> usize {
        self.layout.given.len() * self.raster.header().rows()
    }

    fn blur(&self) -> Blur {
        Blur::new(self.sigma, self.raster.header(), self.layout.clone())
    }

    /// Hands `take` the raster batch by batch.
    fn each_batch(&self, mut take: impl FnMut(&Samples<'_>)) {
        let columns = self.raster.header().columns();
        let [length, total] = [
            (BATCH / columns).max(16) * columns,
            self.raster.samples().len(),
        ];
        for start in (0..total).step_by(length) {
            (self.watch)(Step::Blurring { done: start, total });
            let span = start..total.min(start + length);
            with_values!(self.raster.samples(), all => take(&Samples::from(&all[span])));
        }
        (self.watch)(Step::Blurring { done: total, total });
    }

    fn means(&self) -> Samples<'static> {
        let (mut blur, count) = (self.blur(), self.count());
        let mut all = match self.raster.samples() {
            Samples::F32(_) => Samples::from(Vec::<f32>::with_capacity(count)),
            _ => Vec::<f64>::with_capacity(count).into(),
        };
        self.each_batch(|batch| match (&mut all, blur.push(batch)) {
            (Samples::F32(all), Samples::F32(rows)) => all.to_mut().extend_from_slice(&rows),
            (Samples::F64(all), Samples::F64(rows)) => all.to_mut().extend_from_slice(&rows),
            _ => unreachable!("a blur keeps single precision, and gives double for all else"),
        });
        all
    }

    /// The direction of the mean of unit vectors, so that 359° and 1° give 0°.
    fn directions(&self, period: f64) -> Vec<f64> {
        let dial = Dial::for_range(period, self.raster.grid().range().unwrap_or_default());
        let mut blurs = [self.blur(), self.blur()];
        let mut all = Vec::with_capacity(self.count());
        self.each_batch(|batch| {
            let [cosines, sines] =
                [0, 1].map(|part| blurs[part].push_with(batch, |z| dial.part(part, z), |it| it));
            all.extend(
                cosines
                    .into_iter()
                    .zip(sines)
                    .map(|(x, y)| dial.value(x, y)),
            );
        });
        all
    }

    /// The class that weighs most round each pixel. A mean of classes would be none of them.
    fn commonest(&self) -> Result<Vec<f64>, Error> {
        let count = self.count();
        let (mut best, mut weights) = (vec![f64::NAN; count], vec![0.0_f32; count]);
        let classes = self.classes()?;
        for (index, &class) in classes.iter().enumerate() {
            let watch = |step| {
                if let Step::Blurring { done, total } = step {
                    let [done, total] = [index * total + done, classes.len() * total];
                    (self.watch)(Step::Blurring { done, total });
                }
            };
            let (mut blur, mut places) = (self.blur(), best.iter_mut().zip(&mut weights));
            Passes {
                watch: &watch,
                ..*self
            }
            .each_batch(|batch| {
                let own = blur.push_with(batch, |z| f64::from(z == class), |it| it as f32);
                for (weight, (best, most)) in own.into_iter().zip(&mut places) {
                    if weight > *most {
                        (*best, *most) = (class, weight);
                    }
                }
            });
        }
        Ok(best)
    }

    /// Ascending.
    fn classes(&self) -> Result<Vec<f64>, Error> {
        self.raster
            .grid()
            .classes(MAX_BLURRED_CLASSES)
            .ok_or_else(|| {
                let count = format!("more than {MAX_BLURRED_CLASSES} classes or colours");
                let cause = phrase![count, " are too many for ", Mention::Option("blur")];
                let remedy = phrase!["trace by ", Mention::Option("threshold")];
                Error::data(self.name, cause).with_remedy(remedy)
            })
    }
}
