//! The right pen for a format.

use std::io::Write;

use epure_formats::phrase;
use epure_hpgl::{HpglPen, Profile};
use epure_pen::Pen;
use epure_pen::font::Font;
use epure_pen::kurbo::Size;
use epure_render::Text;
use epure_render::adapter::Adapter;
use epure_tek4014::TekPen;

use super::{Content, Format};
use crate::options::Device;
use crate::{Error, Mention, Options, Task};

/// A pen that writes this format to `out`, and can be asked for anything: what its device lacks,
/// the adapter supplies. Finish it when the drawing is done.
///
/// `page` is in millimetres, and serves unless the options or the device fix one. Only the options
/// of [`Task::Draw`] apply.
///
/// ```
/// use epure::pen::kurbo::{Circle, Shape};
/// use epure::pen::{Color, Stroke};
///
/// let mut plot = Vec::new();
/// let mut pen = epure::open_pen(epure::Format::Hpgl, &mut plot, (80.0, 60.0), &epure::Options::new())?;
/// let circle = Circle::new((40.0, 30.0), 20.0).to_path(0.01);
/// pen.stroke(circle.elements(), &Stroke::new(Color::BLACK, 0.3))?;
/// pen.finish()?;
/// drop(pen);
/// assert!(plot.starts_with(b"IN;"));
/// # Ok::<(), epure::Error>(())
/// ```
///
/// # Errors
/// If the format holds no drawing or its feature is off, or the options do not suit the device.
pub fn open_pen<'a>(
    format: Format,
    out: impl Write + 'a,
    page: impl Into<Size>,
    options: &Options,
) -> Result<Box<dyn Pen + 'a>, Error> {
    options.check(Task::Draw, None)?;
    let title = options.figure.title.as_deref();
    let shows_font = matches!(format, Format::Svg | Format::Pdf | Format::Png);
    let font = options.figure.font.as_ref().filter(|_| shows_font);
    let font = font.map(crate::find_font).transpose()?.unwrap_or_default();
    let pen = match Backend::open(format, out, page.into(), title, font, &options.device)? {
        Backend::Plotter(pen) => pen,
        Backend::Other(pen) => pen,
    };
    Ok(Box::new(adapted(pen, &options.device)))
}

pub(super) fn adapted<P: Pen>(pen: P, device: &Device) -> Adapter<P> {
    match device.no_sort {
        true => Adapter::new(pen).with_sorting(false),
        false => Adapter::new(pen),
    }
}

/// A back end's own pen. A plotter's can tell afterwards how far it went.
pub(super) enum Backend<'a, W: Write> {
    Plotter(Box<HpglPen<W>>),
    Other(Box<dyn Pen + 'a>),
}

impl<'a, W: Write + 'a> Backend<'a, W> {
    #[cfg_attr(
        not(any(feature = "pdf", feature = "svg")),
        allow(unused_variables, reason = "only pages have titles and sizes")
    )]
    pub fn open(
        format: Format,
        out: W,
        page: Size,
        title: Option<&str>,
        font: Font,
        device: &Device,
    ) -> Result<Self, Error> {
        let title = Text::parse(title.unwrap_or_default())?;
        let (page, title) = (device.page.unwrap_or(page), title.plain());
        Ok(Self::Other(match format {
            Format::Hpgl => {
                let pen = HpglPen::new(out, plotter_profile(device)?);
                return Ok(Self::Plotter(Box::new(pen)));
            }
            Format::Tek => Box::new(TekPen::new(out, terminal_options(device))),
            #[cfg(feature = "svg")]
            Format::Svg => Box::new(
                epure_svg::SvgPen::new(out, page)?
                    .with_title(title)
                    .with_font(font),
            ),
            #[cfg(feature = "pdf")]
            Format::Pdf => Box::new(
                epure_pdf::PdfPen::new(out, page)?
                    .with_title(title)
                    .with_font(font),
            ),
            #[cfg(feature = "png")]
            Format::Png => Box::new(png_pen(out, page, device)?.with_font(font)),
            _ if format.content() == Content::Drawing => {
                let error = Error::options(format!("this program cannot write .{format}"));
                return Err(error.with_remedy(format!("build it with the feature `{format}`")));
            }
            _ => return Err(Error::options(format!(".{format} holds no drawing"))),
        }))
    }

    pub fn pen(&mut self) -> &mut dyn Pen {
        match self {
            Self::Plotter(pen) => pen,
            Self::Other(pen) => pen,
        }
    }
}

#[cfg(feature = "png")]
fn png_pen<W: Write>(out: W, page: Size, device: &Device) -> Result<epure_png::PngPen<W>, Error> {
    use crate::options::Theme;
    let pen = epure_png::PngPen::new(out, page, device.dpi.unwrap_or(200.0))?;
    Ok(pen.with_theme(match device.theme {
        Some(Theme::Phosphor) => epure_png::Theme::Phosphor,
        Some(Theme::Paper) | None => epure_png::Theme::Paper,
    }))
}

pub(crate) fn plotter_profile(device: &Device) -> Result<Profile, Error> {
    let refusal = |error: epure_hpgl::Error| Error::options(error.to_string());
    let mut profile = Profile::new(device.plotter.unwrap_or_default());
    if let Some(page) = device.page {
        profile = profile.with_page(page).map_err(|error| {
            let page = device.width.map_or("page", |_| "width");
            let [page, plotter] = [page, "plotter"].map(Mention::Option);
            refusal(error).with_remedy(phrase!["change ", page, " or ", plotter])
        })?;
    }
    if !device.pens.is_empty() {
        profile = profile.with_pens(&device.pens).map_err(refusal)?;
    }
    profile.with_pen_speeds(&device.pen_speed).map_err(|error| {
        let [speed, plotter] = ["pen_speed", "plotter"].map(Mention::Option);
        refusal(error).with_remedy(phrase!["change ", speed, " or ", plotter])
    })
}

fn terminal_options(device: &Device) -> epure_tek4014::Options {
    epure_tek4014::Options::new()
        .with_model(device.terminal.unwrap_or_default())
        .with_full_addresses(device.full_addresses)
        .with_xterm(device.xterm)
}
