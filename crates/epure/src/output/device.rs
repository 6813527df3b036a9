//! Opens the right pen for each drawing file, and draws on it through the adapter.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use epure_formats::output::Output;
use epure_hpgl::{HpglPen, Profile};
use epure_pdf::PdfPen;
use epure_pen::kurbo::Size;
use epure_pen::{Color, Pen};
use epure_png::PngPen;
use epure_render::adapter::Adapter;
use epure_svg::SvgPen;
use epure_tek4014::TekPen;

use super::{Content, Format, Outputs, Target, is_stdout};
use crate::args::values;
use crate::failure::{About, Failure};
use crate::summary::Summary;

/// The most room that a figure takes when no page is given: a journal's full text area.
pub const FIGURE_LIMIT: Size = Size::new(180.0, 230.0);

#[derive(Debug, Clone, Default, Args)]
#[command(next_help_heading = "Device")]
pub struct DeviceArgs {
    /// a0 to a5, letter, tabloid (each also as a4-landscape), or WxH in millimetres [default:
    /// fitted to the figure]
    #[arg(long, value_name = "SIZE", value_parser = values::page)]
    page: Option<Size>,

    /// PNG: dots per inch [default: 200]
    #[arg(long, value_name = "N", value_parser = values::positive)]
    dpi: Option<f64>,

    /// PNG: what the picture imitates [default: paper]
    #[arg(long, value_name = "NAME")]
    theme: Option<Theme>,

    /// HP-GL: the plotter, one of 7475a, 7470a, 7550a and large [default: 7475a]
    #[arg(long, value_name = "NAME")]
    plotter: Option<epure_hpgl::Model>,

    /// HP-GL: the colours of the pens, in their stalls' order; one colour makes a one-pen plot
    #[arg(long, value_name = "RRGGBB,..", value_delimiter = ',', value_parser = values::color)]
    pens: Vec<Color>,

    /// HP-GL: draw strokes in their own order, not in one that shortens pen-up travel
    #[arg(long)]
    no_sort: bool,

    /// Tektronix: the terminal; a 4010 has 10-bit addresses and no line styles [default: 4014]
    #[arg(long, value_name = "MODEL")]
    terminal: Option<Terminal>,

    /// Tektronix: never shorten an address
    #[arg(long)]
    full_addresses: bool,

    /// Tektronix: switch an xterm to its Tek window, and back
    #[arg(long)]
    xterm: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Theme {
    Paper,
    #[value(alias = "green")]
    Phosphor,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Terminal {
    #[value(name = "4014")]
    Tek4014,
    #[value(name = "4010")]
    Tek4010,
}

/// What is to be drawn.
pub struct Drawing<'a> {
    /// For the file's metadata.
    pub title: Option<&'a str>,
    /// The page to use unless the user or the device fixes one.
    pub page: Size,
    /// More than one gives pages in a PDF or a stream, and numbered files otherwise.
    pub pages: usize,
    /// Draws one page, counted from 0, on a pen that has been adapted.
    pub draw: &'a dyn Fn(usize, &mut dyn Pen) -> Result<(), Failure>,
}

/// How far plotters' pens travelled, in millimetres.
#[derive(Debug, Default)]
pub(super) struct Plots {
    distances: Option<[f64; 2]>,
    /// The plotter, its paper and the pens to load.
    setup: String,
}

impl Plots {
    fn add<W: std::io::Write>(&mut self, pen: &HpglPen<W>) {
        let [down, up] = self.distances.get_or_insert_default();
        *down += pen.pen_down_distance();
        *up += pen.pen_up_distance();
        let profile = pen.profile();
        let describe = |&stall: &usize| format!(", pen {} {}", stall + 1, profile.pens()[stall]);
        let pens: String = pen.pens_used().iter().map(describe).collect();
        self.setup = format!("{}, {}{pens}", profile.model(), profile.paper());
    }

    pub(super) fn summarise(&self, summary: &mut Summary) {
        if let Some([down, up]) = self.distances {
            summary.row("Plotter", &self.setup);
            let text = format!("{:.2} m down, {:.2} m up", down / 1000.0, up / 1000.0);
            summary
                .row("Pen", text)
                .field("pen_down_mm", down)
                .field("pen_up_mm", up);
        }
    }
}

impl Outputs {
    /// Draws a map in each drawing file.
    pub fn draw_map(
        &mut self,
        device: &DeviceArgs,
        title: Option<&str>,
        map: &epure_render::map::Map<'_>,
    ) -> Result<(), Failure> {
        if !self.wants(Content::Drawing) {
            return Ok(());
        }
        let page = device.page.unwrap_or_else(|| map.fit_page(FIGURE_LIMIT));
        let draw = &|_, pen: &mut dyn Pen| Ok(map.draw(pen)?);
        self.draw(
            device,
            &Drawing {
                title,
                page,
                pages: 1,
                draw,
            },
        )
    }

    /// Draws in each drawing file.
    pub fn draw(&mut self, device: &DeviceArgs, drawing: &Drawing<'_>) -> Result<(), Failure> {
        let mut numbered = Vec::new();
        for mut target in std::mem::take(&mut self.targets) {
            if target.format.content() != Content::Drawing {
                self.targets.push(target);
            } else if drawing.pages > 1 && target.format != Format::Pdf && is_file(&target.path) {
                numbered.push((target.path, target.format));
            } else {
                self.draw_pages(device, drawing, 0..drawing.pages, &mut target)?;
                self.targets.push(target);
            }
        }
        for (path, format) in numbered {
            for page in 0..drawing.pages {
                let mut target = self.open(&with_number(&path, page + 1, drawing.pages), format)?;
                self.draw_pages(device, drawing, page..page + 1, &mut target)?;
                self.targets.push(target);
            }
        }
        Ok(())
    }

    fn draw_pages(
        &mut self,
        device: &DeviceArgs,
        drawing: &Drawing<'_>,
        pages: std::ops::Range<usize>,
        target: &mut Target,
    ) -> Result<(), Failure> {
        let name = target.output.name().to_owned();
        let job = Job {
            device,
            drawing,
            pages,
        };
        job.run(target.format, &mut target.output, &mut self.plots)
            .about(name)
    }
}

fn is_file(path: &Path) -> bool {
    !is_stdout(path) && path.metadata().map_or(true, |found| found.is_file())
}

/// `plot.svg` as `plot-07.svg`, padded so that the names sort.
fn with_number(path: &Path, number: usize, last: usize) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number:0width$}", width = last.to_string().len()));
    if let Some(extension) = path.extension() {
        name.push(".");
        name.push(extension);
    }
    path.with_file_name(name)
}

/// Some pages of a drawing, for one file.
struct Job<'a> {
    device: &'a DeviceArgs,
    drawing: &'a Drawing<'a>,
    pages: std::ops::Range<usize>,
}

impl Job<'_> {
    fn run(&self, format: Format, out: &mut Output, plots: &mut Plots) -> Result<(), Failure> {
        let page = self.device.page.unwrap_or(self.drawing.page);
        let title = self.drawing.title.unwrap_or_default();
        match format {
            Format::Pdf => self.draw_on(&mut PdfPen::new(out, page)?.with_title(title)),
            Format::Png => {
                let pen = PngPen::new(out, page, self.device.dpi.unwrap_or(200.0))?;
                self.draw_on(&mut pen.with_theme(self.device.png_theme()))
            }
            Format::Hpgl => {
                let mut pen = HpglPen::new(out, self.device.plotter_profile()?);
                self.draw_on(&mut pen)?;
                plots.add(&pen);
                Ok(())
            }
            Format::Tek => self.draw_on(&mut TekPen::new(out, self.device.terminal_options())),
            _ => self.draw_on(&mut SvgPen::new(out, page)?.with_title(title)),
        }
    }

    fn draw_on(&self, pen: &mut dyn Pen) -> Result<(), Failure> {
        if self.pages.len() > 1 && !pen.device().has(epure_pen::Feature::Pages) {
            return Err(Failure::input(format!(
                "the drawing has {} pages, and this device takes one; name a file, to get \
                 numbered files",
                self.pages.len()
            )));
        }
        let mut pen = Adapter::new(pen);
        if self.device.no_sort {
            pen = pen.with_sorting(false);
        }
        for page in self.pages.clone() {
            if page > self.pages.start {
                pen.new_page()?;
            }
            (self.drawing.draw)(page, &mut pen)?;
        }
        Ok(pen.finish()?)
    }
}

impl DeviceArgs {
    fn png_theme(&self) -> epure_png::Theme {
        match self.theme {
            Some(Theme::Phosphor) => epure_png::Theme::Phosphor,
            Some(Theme::Paper) | None => epure_png::Theme::Paper,
        }
    }

    fn plotter_profile(&self) -> Result<Profile, Failure> {
        let mut profile = Profile::new(self.plotter.unwrap_or_default());
        if let Some(page) = self.page {
            let refusal = |error| Failure::usage(format!("{error}; change --page or --plotter"));
            profile = profile.with_page(page).map_err(refusal)?;
        }
        if !self.pens.is_empty() {
            profile = profile.with_pens(&self.pens).map_err(Failure::usage)?;
        }
        Ok(profile)
    }

    fn terminal_options(&self) -> epure_tek4014::Options {
        let model = match self.terminal {
            Some(Terminal::Tek4010) => epure_tek4014::Model::Tek4010,
            Some(Terminal::Tek4014) | None => epure_tek4014::Model::Tek4014,
        };
        epure_tek4014::Options::new()
            .with_model(model)
            .with_full_addresses(self.full_addresses)
            .with_xterm(self.xterm)
    }
}
