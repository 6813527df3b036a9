//! PDF back end for Epure's pen: layers, several pages, and real text in an embedded subset font.
//!
//! ```
//! use epure_pdf::PdfPen;
//! use epure_pen::kurbo::{Affine, Size};
//! use epure_pen::{Color, Pen, TextStyle};
//!
//! let mut file = Vec::new();
//! let mut pen = PdfPen::new(&mut file, Size::new(210.0, 297.0))?.with_title("Hello");
//! let style = TextStyle::new(Color::BLACK, 4.0);
//! pen.text("Température", &style, Affine::translate((20.0, 270.0)))?;
//! pen.finish()?;
//! assert!(file.starts_with(b"%PDF-1.5"));
//! # Ok::<(), epure_pen::Error>(())
//! ```
//!
//! # Features
//!
//! - `rayon`: packs large pages on several threads, to the same bytes.

mod content;
mod deflate;
mod document;
mod images;

use std::io::Write;

use epure_pen::backend::{Nesting, check_roll};
use epure_pen::font::{Font, Lettering};
use epure_pen::kurbo::{Affine, PathEl, Size};
use epure_pen::{
    Device, Error, Feature, Fill, FillRule, Image, Pen, Stroke, TextMetrics, TextStyle,
};

use crate::content::Content;
use crate::document::{Document, font_id};

pub use epure_pen::{self, kurbo};

/// A pen that writes a PDF file when it is finished. Groups of one name form one layer.
#[derive(Debug)]
pub struct PdfPen<W> {
    out: W,
    device: Device,
    nesting: Nesting,
    document: Document,
    page: Content,
    lettering: Lettering,
}

impl<W: Write> PdfPen<W> {
    /// A pen for pages of this size in millimetres.
    pub fn new(out: W, page: Size) -> Result<Self, Error> {
        check_roll(page)?;
        let features = [
            Feature::Curves,
            Feature::LineStyles,
            Feature::Dashes,
            Feature::Fills,
            Feature::Clipping,
            Feature::Text,
            Feature::Groups,
            Feature::Pages,
            Feature::Images,
        ];
        Ok(Self {
            out,
            device: Device::new(page, 0.02).with_features(&features),
            nesting: Nesting::default(),
            document: Document::new(page),
            page: Content::new(),
            lettering: Lettering::default(),
        })
    }

    /// Sets the title in the file's metadata. It is not drawn.
    #[must_use]
    pub fn with_title(mut self, title: &str) -> Self {
        self.document.set_title(title);
        self
    }

    /// Sets the font of all text. One with CFF outlines makes the file PDF 1.6.
    #[must_use]
    pub fn with_font(mut self, font: Font) -> Self {
        self.lettering.set_font(font);
        self
    }

    fn end_page(&mut self) {
        let page = std::mem::replace(&mut self.page, Content::new());
        self.document.add_page(page.into_operations());
    }
}

impl<W: Write> Pen for PdfPen<W> {
    fn device(&self) -> &Device {
        &self.device
    }

    fn stroke(&mut self, path: &[PathEl], style: &Stroke) -> Result<(), Error> {
        self.nesting.check_drawing()?;
        self.device.check_stroke(path, style)?;
        self.page.stroke(path, style)
    }

    fn finish(&mut self) -> Result<(), Error> {
        self.nesting.finish()?;
        self.end_page();
        self.out
            .write_all(&self.document.assemble(&self.lettering)?)?;
        Ok(self.out.flush()?)
    }

    fn fill(&mut self, path: &[PathEl], style: &Fill) -> Result<(), Error> {
        self.nesting.check_drawing()?;
        self.device.check_path(path)?;
        self.page.fill(path, style)
    }

    fn image(&mut self, image: &Image, transform: Affine) -> Result<(), Error> {
        self.nesting.check_drawing()?;
        self.device.check_image(transform)?;
        self.page.image(&self.document.image(image), transform);
        Ok(())
    }

    fn begin_clip(&mut self, path: &[PathEl], rule: FillRule) -> Result<(), Error> {
        self.nesting.check_drawing()?;
        self.device.check_path(path)?;
        self.page.begin_clip(path, rule)?;
        self.nesting.begin_clip()
    }

    fn end_clip(&mut self) -> Result<(), Error> {
        self.nesting.end_clip()?;
        self.page.end_clip();
        Ok(())
    }

    fn text(&mut self, text: &str, style: &TextStyle, transform: Affine) -> Result<(), Error> {
        self.nesting.check_drawing()?;
        self.device.check_text(style, transform)?;
        for run in self.lettering.set(text, style) {
            let font = font_id(self.lettering.index_of(run.face()));
            self.page.text(&run, font, style.color(), transform)?;
        }
        Ok(())
    }

    fn measure(&self, text: &str, style: &TextStyle) -> Result<TextMetrics, Error> {
        Ok(self.lettering.font().measure(text, style))
    }

    fn missing_characters(&self) -> Vec<char> {
        self.lettering.missing_characters()
    }

    fn begin_group(&mut self, name: &str) -> Result<(), Error> {
        self.nesting.begin_group()?;
        self.page.begin_layer(self.document.layer(name));
        Ok(())
    }

    fn end_group(&mut self) -> Result<(), Error> {
        self.nesting.end_group()?;
        self.page.end_layer();
        Ok(())
    }

    fn new_page(&mut self) -> Result<(), Error> {
        self.nesting.check_page_end()?;
        self.end_page();
        Ok(())
    }
}
