//! Draws the pages of a drawing in each output that holds one.

use std::io::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};

use epure_formats::phrase;
use epure_hpgl::{Handling, HpglPen};
use epure_pen::kurbo::Size;
use epure_pen::{Feature, Pen};
use epure_render::map::Map;

use super::device::{Backend, adapted};
use super::{Content, Format, Open};
use crate::error::About;
use crate::job::Run;
use crate::options::Device;
use crate::{Error, FIGURE_LIMIT, Mention, Note, Stage, Summary};

/// Draws one page, counted from 0, on a pen that has been adapted.
type DrawPage<'a> = &'a dyn Fn(usize, &mut dyn Pen) -> Result<(), Error>;

/// Gives the page of some width that a drawing fills, on a pen like that which will draw it.
type FitWidth<'a> = &'a dyn Fn(f64, &mut dyn Pen) -> Size;

/// What is to be drawn.
pub(crate) struct Drawing<'a> {
    /// For the file's metadata.
    pub title: Option<&'a str>,
    /// The page to use unless the user or the device fixes one.
    pub page: Size,
    /// More than one gives pages in a PDF or a stream, and numbered files otherwise.
    pub pages: usize,
    pub draw: DrawPage<'a>,
    pub fit: Option<FitWidth<'a>>,
    /// The speeds and forces that a plotter is to draw it with.
    pub handling: Option<&'a Handling>,
}

impl<'a> Drawing<'a> {
    pub fn one_page(title: Option<&'a str>, page: Size, draw: DrawPage<'a>) -> Self {
        Self {
            title,
            page,
            pages: 1,
            draw,
            fit: None,
            handling: None,
        }
    }

    pub fn with_fit(self, fit: FitWidth<'a>) -> Self {
        Self {
            fit: Some(fit),
            ..self
        }
    }
}

/// How far plotters' pens travelled, in millimetres.
#[derive(Debug, Default)]
pub(super) struct Travel {
    down_and_up: Option<[f64; 2]>,
    /// The plotter, its paper and the pens to load.
    setup: String,
}

impl Travel {
    fn add<W: Write>(&mut self, pen: &HpglPen<W>) {
        let [down, up] = self.down_and_up.get_or_insert_default();
        *down += pen.pen_down_distance();
        *up += pen.pen_up_distance();
        let profile = pen.profile();
        let describe = |&stall: &usize| format!(", pen {} {}", stall + 1, profile.pens()[stall]);
        let pens: String = pen.pens_used().iter().map(describe).collect();
        self.setup = format!("{}, {}{pens}", profile.model(), profile.paper());
    }

    pub fn summarise(self, summary: &mut Summary) {
        if let Some([down, up]) = self.down_and_up {
            let text = format!("{:.2} m down, {:.2} m up", down / 1000.0, up / 1000.0);
            summary
                .add_row("Plotter", self.setup)
                .add_row("Pen", text)
                .set_field("pen_down_mm", down)
                .set_field("pen_up_mm", up);
        }
    }
}

impl Run<'_> {
    /// Draws a map in each drawing output. `title` is for the metadata.
    pub fn draw_map(&mut self, title: Option<&str>, map: &Map<'_>) -> Result<(), Error> {
        let page = self.page(|limit, gauge| {
            gauge.map_or_else(|| map.fit_page(limit), |it| map.fit_page_with(limit, it))
        });
        let draw = &|_, pen: &mut dyn Pen| Ok(map.draw(pen)?);
        let fit = &|width, pen: &mut dyn Pen| map.fit_width(width, pen);
        self.draw(&Drawing::one_page(title, page, draw).with_fit(fit))
    }

    /// The page that was given, or else the one that `fit` finds within a limit, with a pen that
    /// measures the font if one was chosen.
    pub fn page(&self, fit: impl FnOnce(Size, Option<&dyn Pen>) -> Size) -> Size {
        let device = &self.options.device;
        // With a width, each device gets a page of its own.
        let page = device.page.or(device.width.and(Some(FIGURE_LIMIT)));
        page.unwrap_or_else(|| {
            let gauge = self.font_gauge(FIGURE_LIMIT);
            fit(FIGURE_LIMIT, gauge.as_ref().map(|it| it as &dyn Pen))
        })
    }

    /// Draws in each drawing output.
    pub fn draw(&mut self, drawing: &Drawing<'_>) -> Result<(), Error> {
        self.stage(Stage::Drawing);
        let mut numbered = Vec::new();
        for mut open in std::mem::take(&mut self.outputs.open) {
            if open.format.content() == Content::Drawing {
                let needs_numbers = drawing.pages > 1 && open.format != Format::Pdf;
                if let Some(path) = open.path.take_if(|path| needs_numbers && is_file(path)) {
                    numbered.push((path, open.format));
                    continue;
                }
                self.draw_pages(drawing, 0..drawing.pages, &mut open)?;
            }
            self.outputs.open.push(open);
        }
        for (path, format) in numbered {
            for page in 0..drawing.pages {
                let path = with_number(&path, page + 1, drawing.pages);
                let mut open = self.outputs.begin(path.into(), format)?;
                self.draw_pages(drawing, page..page + 1, &mut open)?;
                self.outputs.set_aside(open)?;
            }
        }
        Ok(())
    }

    /// The device, with the page that the width gives on it. Each has its own size of type.
    fn device_for(&self, drawing: &Drawing<'_>, format: Format) -> Result<Device, Error> {
        let mut device = self.options.device.clone();
        if let (Some(width), Some(fit)) = (device.width, drawing.fit) {
            // The pen only measures, so any small page will do.
            let (out, page) = (std::io::sink(), Size::new(10.0, 10.0));
            let mut backend = Backend::open(format, out, page, None, self.font(), &device)?;
            device.page = Some(fit(width, backend.pen()));
        }
        Ok(device)
    }

    fn note_tall_page(&mut self, device: &Device) {
        let is_tall = |page: &Size| page.height > FIGURE_LIMIT.height.max(2.5 * page.width);
        let Some(page) = device.width.and(device.page).filter(is_tall) else {
            return;
        };
        let text = format!("at this width the page is {} mm tall", page.height);
        let (free, size) = (Mention::setting("aspect", "free"), Mention::Option("page"));
        let note = Note::new("tall-page", text).with_fact("height_mm", page.height);
        self.note_once(note.with_remedy(phrase![
            "give ",
            free,
            ", or ",
            size,
            " to limit both sides"
        ]));
    }

    fn note_lost_handling(&mut self, model: epure_hpgl::Model, lost: Vec<String>) {
        if !lost.is_empty() {
            let text = format!("not passed on to the {model}: {}", lost.join(", "));
            self.note_once(Note::new("handling-dropped", text).with_fact("instructions", lost));
        }
    }

    fn draw_pages(
        &mut self,
        drawing: &Drawing<'_>,
        pages: Range<usize>,
        open: &mut Open,
    ) -> Result<(), Error> {
        let name = open.output.name().to_owned();
        let device = &self.device_for(drawing, open.format).about(&name)?;
        self.note_tall_page(device);
        let backend = Backend::open(
            open.format,
            &mut open.output,
            drawing.page,
            drawing.title,
            self.font(),
            device,
        );
        let mut backend = backend.about(&name)?;
        if pages.len() > 1 && !backend.pen().device().has(Feature::Pages) {
            let count = pages.len();
            let problem = format!("the drawing has {count} pages, and this device takes one");
            let error = Error::data(problem).with_remedy("name a file, to get numbered files");
            return Err(error.in_file(name));
        }
        if let (Backend::Plotter(pen), Some(handling)) = (&mut backend, drawing.handling) {
            let lost = pen.adopt(handling);
            self.note_lost_handling(pen.profile().model(), lost);
        }
        let is_stroked = !backend.pen().device().has(Feature::Text);
        let mut pen = adapted(backend.pen(), device);
        draw_on(&mut pen, drawing, pages).about(&name)?;
        self.note_missing(&pen.missing_characters(), is_stroked);
        if pen.omitted_images() > 0 {
            let text = "this device draws only lines, so images and shaded relief are left out";
            self.note(Note::new("images-omitted", text).in_file(name));
        }
        if let Backend::Plotter(pen) = &backend {
            self.outputs.travel.add(pen);
        }
        Ok(())
    }
}

fn draw_on(pen: &mut dyn Pen, drawing: &Drawing<'_>, pages: Range<usize>) -> Result<(), Error> {
    for page in pages.clone() {
        if page > pages.start {
            pen.new_page()?;
        }
        (drawing.draw)(page, pen)?;
    }
    Ok(pen.finish()?)
}

/// Not a device or a pipe, which takes its pages one after another.
fn is_file(path: &Path) -> bool {
    path.metadata().map_or(true, |found| found.is_file())
}

/// `plot.svg` as `plot-07.svg`, padded so that the names sort.
pub(crate) fn with_number(path: &Path, number: usize, last: usize) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number:0width$}", width = last.to_string().len()));
    if let Some(extension) = path.extension() {
        name.push(".");
        name.push(extension);
    }
    path.with_file_name(name)
}
