//! The rows of a file, blurred on their way.

use epure_formats::raster::{Header, Rows};
use epure_iso::Samples;

use super::{Blur, Layout};
use crate::window::Part;
use crate::{Axes, Error, Options, Survey};

/// As [`Rows`], and no more than that if the options ask for no blur.
#[derive(Debug)]
pub(crate) struct BlurredRows {
    rows: Rows,
    /// With what is known of the values before it.
    blur: Option<(Blur, Survey)>,
}

impl BlurredRows {
    /// `part` is that to which the rows have been cropped, if they have.
    pub fn new(name: &str, rows: Rows, options: &Options, part: Option<&Part>) -> Self {
        let header = rows.header();
        let blur = options.sigma().map(|sigma| {
            let count = header.columns().saturating_mul(header.rows());
            let survey = Survey::new(name, count, &Axes::from(header));
            let layout = part.and_then(|it| it.layout.clone());
            let layout = layout.unwrap_or_else(|| Layout::of_all(header, options));
            (Blur::new(sigma, header, layout), survey)
        });
        Self { rows, blur }
    }

    pub fn header(&self) -> &Header {
        self.rows.header()
    }

    /// How many rows have been handed out.
    pub fn rows_read(&self) -> usize {
        (self.blur.as_ref()).map_or(self.rows.rows_read(), |it| it.0.done())
    }

    /// What is known of the values before the blur.
    pub fn unblurred(&self) -> Option<Box<Survey>> {
        Some(Box::new(self.blur.as_ref()?.1.clone()))
    }

    pub fn next_batch(&mut self) -> Result<Option<Samples<'static>>, Error> {
        while let Some(batch) = self.rows.next_batch()? {
            let Some((blur, survey)) = &mut self.blur else {
                return Ok(Some(batch));
            };
            survey.add(&batch, self.rows.header().nodata());
            let blurred = blur.push(&batch);
            if !blurred.is_empty() {
                return Ok(Some(blurred));
            }
        }
        Ok(None)
    }
}
