//! `epure replay`.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use epure_formats::unpacked;
use epure_pen::Pen;
use epure_pen::kurbo::{Affine, Rect, Size};
use epure_render::adapter::{Recording, fit};
use epure_tek4014::SCREEN;

use crate::args::values;
use crate::console::Console;
use crate::failure::{About, Failure};
use crate::output::{Content, DeviceArgs, Drawing, OutputArgs};
use crate::summary::{Summary, grouped};

/// Bytes that are looked at to tell the language.
const HEAD: u64 = 1 << 16;
/// Millimetres left blank round the drawing, where the device has no margin of its own.
const MARGIN: f64 = 5.0;
/// A drawing whose long side is outside these bounds gets a page of `USUAL_SIDE`, not its own size.
const TRUE_SIDES: std::ops::RangeInclusive<f64> = 20.0..=1200.0;
const USUAL_SIDE: f64 = 250.0;
/// The longest side that a page may have.
const MAX_PAGE: f64 = 5000.0;
/// No roll of paper is longer than this, so a longer plot has a stray point or unusual units.
const LIKELY_SIDE: f64 = 50_000.0;
/// Any text spells a few instructions by chance, among more kinds of unknown ones than this.
const MOST_UNKNOWN_KINDS: usize = 30;
const NEITHER: &str = "this looks like neither HP-GL nor a Tektronix stream; if it is one, say which with --as hpgl or --as tek";

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  epure replay old.plt -o old.pdf
  gnuplot -e 'set term tek40xx; plot sin(x)' | epure replay - -o sine.png --theme phosphor")]
pub struct Args {
    /// The stream, which may be packed with gzip; `-` is standard input
    file: PathBuf,

    /// The stream's language [default: judged from the content]
    #[arg(long = "as", value_name = "LANGUAGE", ignore_case = true)]
    language: Option<Language>,

    /// Draw at this multiple of the true size [default: as large as fits the page or device; true
    /// size where there is neither]
    #[arg(long, value_name = "FACTOR", value_parser = values::positive)]
    scale: Option<f64>,

    /// Turn the drawing anticlockwise
    #[arg(long, value_name = "DEGREES", value_parser = values::finite, allow_hyphen_values = true)]
    rotate: Option<f64>,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    device: DeviceArgs,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Language {
    #[value(alias = "plt")]
    Hpgl,
    #[value(alias = "tektronix")]
    Tek,
}

/// A stream that has been read.
struct Plot {
    language: Language,
    recording: Recording,
    /// What must show, in millimetres.
    area: Rect,
    /// How far the plot was turned to suit its paper, in radians.
    rotation: f64,
    skipped: Vec<(String, usize)>,
}

pub fn run(args: &Args, console: &Console) -> Result<Summary, Failure> {
    let mut outputs = args
        .output
        .open(&[Content::Drawing], [&args.file], console)?;
    let name = if args.file == Path::new("-") {
        "standard input".into()
    } else {
        args.file.display().to_string()
    };
    let plot = Plot::read(&args.file, args.language).about(&name)?;
    if !plot.skipped.is_empty() {
        console.warn(format!(
            "{name}: skipped what is not understood: {}",
            listed(&plot.skipped)
        ));
    }

    let turn = Affine::rotate(args.rotate.unwrap_or(0.0).to_radians() - plot.rotation);
    let area = turn.transform_rect_bbox(plot.area);
    let side = area.size().max_side();
    if side > LIKELY_SIDE {
        console.warn(format!(
            "{name}: the drawing is {:.0} m across; if it comes out tiny, look for a stray coordinate",
            side / 1000.0
        ));
    }
    let own_scale = args.scale.unwrap_or(if TRUE_SIDES.contains(&side) {
        1.0
    } else {
        USUAL_SIDE / side.max(0.1)
    });
    let own_page = area.size() * own_scale + Size::new(2.0 * MARGIN, 2.0 * MARGIN);
    if side * own_scale > MAX_PAGE {
        return Err(Failure::input(format!(
            "at this scale the drawing is longer than the largest page, {MAX_PAGE} mm; lower --scale"
        )));
    }
    let draw = &|page, pen: &mut dyn Pen| {
        let scale = args
            .scale
            .or((pen.device().page() == own_page).then_some(own_scale));
        Ok(plot
            .recording
            .play(page, fit(area, frame(area.size(), scale, pen)?) * turn, pen)?)
    };
    let pages = plot.recording.pages();
    outputs.draw(
        &args.device,
        &Drawing {
            title: None,
            page: own_page,
            pages,
            draw,
        },
    )?;

    let mut summary = plot.summary(area.size());
    outputs.commit(&mut summary)?;
    Ok(summary)
}

/// The part of the pen's page that a drawing of this size is to fill.
fn frame(size: Size, scale: Option<f64>, pen: &dyn Pen) -> Result<Rect, Failure> {
    let page = pen.device().page();
    let Some(scale) = scale else {
        let margin = if pen.device().nib().is_some() {
            0.0
        } else {
            MARGIN.min(page.min_side() / 20.0)
        };
        return Ok(page.to_rect().inset(-margin));
    };
    let wanted = size * scale;
    if wanted.width > page.width + 0.5 || wanted.height > page.height + 0.5 {
        return Err(Failure::input(format!(
            "at this scale the drawing takes {}, and the page has {}; lower --scale, or try --rotate 90 or a larger --page",
            millimetres(wanted),
            millimetres(page)
        )));
    }
    Ok(Rect::from_center_size(page.to_rect().center(), wanted))
}

fn millimetres(size: Size) -> String {
    format!("{:.1} x {:.1} mm", size.width, size.height)
}

/// Names with their counts, the first dozen of them.
fn listed(skipped: &[(String, usize)]) -> String {
    let mut names: Vec<_> = skipped
        .iter()
        .take(12)
        .map(|(name, count)| format!("{name} ({count})"))
        .collect();
    if skipped.len() > names.len() {
        names.push(format!("and {} more", skipped.len() - names.len()));
    }
    names.join(", ")
}

impl Plot {
    fn read(path: &Path, language: Option<Language>) -> Result<Self, Failure> {
        let (head, rest) = open(path)?;
        let is_guess = language.is_none() && Language::named(path).is_none();
        let language = language
            .or_else(|| Language::of(&head, path))
            .ok_or_else(|| {
                Failure::input(if head.is_empty() {
                    "the file is empty"
                } else {
                    NEITHER
                })
            })?;
        let stream = BufReader::new(Cursor::new(head).chain(rest));
        let mut recording = Recording::new(SCREEN);
        let owned = |(name, count): (&str, usize)| (name.to_owned(), count);
        let (skipped, rotation): (Vec<_>, _) = match language {
            Language::Hpgl => {
                let mut reader = epure_hpgl::Reader::new();
                feed(stream, |bytes| reader.feed(bytes, &mut recording))?;
                reader.finish(&mut recording)?;
                (reader.skipped().map(owned).collect(), reader.rotation())
            }
            Language::Tek => {
                let mut reader = epure_tek4014::Reader::new();
                feed(stream, |bytes| reader.feed(bytes, &mut recording))?;
                reader.flush(&mut recording)?;
                (reader.skipped().map(owned).collect(), 0.0)
            }
        };
        if is_guess && language == Language::Hpgl && skipped.len() > MOST_UNKNOWN_KINDS {
            return Err(Failure::input(NEITHER));
        }
        let ink = recording.bounds().ok_or_else(|| {
            let cause = match language {
                Language::Hpgl => " (no PD or LB, or only with a white pen or none, as after SP0)",
                Language::Tek => "",
            };
            Failure::input(format!(
                "read as {}, it draws nothing{cause}; if that is the wrong language, give --as",
                language.name()
            ))
        })?;
        // A screen is shown whole, so that a picture keeps its place on it.
        let area = if language == Language::Tek {
            ink.union(SCREEN.to_rect())
        } else {
            ink
        };
        Ok(Self {
            language,
            recording,
            area,
            rotation,
            skipped,
        })
    }

    fn summary(&self, size: Size) -> Summary {
        let pages = self.recording.pages();
        let skipped = self
            .skipped
            .iter()
            .map(|(name, count)| (name.clone(), (*count).into()));
        let mut summary = Summary::new();
        summary
            .row("Language", self.language.name())
            .row("Pages", grouped(pages))
            .row("Size", millimetres(size))
            .field(
                "language",
                if self.language == Language::Tek {
                    "tek"
                } else {
                    "hpgl"
                },
            )
            .field("pages", pages)
            .field("size_mm", vec![size.width, size.height])
            .field("skipped", skipped.collect::<serde_json::Map<_, _>>());
        summary
    }
}

/// The start of the stream, unpacked, and the rest of it.
fn open(path: &Path) -> io::Result<(Vec<u8>, Box<dyn Read>)> {
    let mut rest = if path == Path::new("-") {
        unpacked(io::stdin())?
    } else {
        unpacked(File::open(path)?)?
    };
    let mut head = Vec::new();
    rest.by_ref().take(HEAD).read_to_end(&mut head)?;
    Ok((head, rest))
}

/// Passes the stream to a reader. A file cannot be answered, so the reader's events are dropped.
fn feed<Events>(
    mut stream: impl BufRead,
    mut reader: impl FnMut(&[u8]) -> Result<Events, epure_pen::Error>,
) -> Result<(), Failure> {
    loop {
        let bytes = stream.fill_buf()?;
        let count = bytes.len();
        if count == 0 {
            return Ok(());
        }
        reader(bytes)?;
        stream.consume(count);
    }
}

impl Language {
    fn name(self) -> &'static str {
        match self {
            Self::Hpgl => "HP-GL",
            Self::Tek => "Tektronix",
        }
    }

    fn of(head: &[u8], path: &Path) -> Option<Self> {
        // Neither language has much use for these controls, and any binary format is full of them.
        // XON, XOFF and the SYN that hosts send while a tube erases are not among them.
        let strays = head
            .iter()
            .filter(|&&byte| matches!(byte, 1 | 2 | 4 | 6 | 0x10 | 0x12 | 0x14 | 0x15))
            .count();
        let changes_mode = |pair: &[u8]| {
            matches!(
                [pair[0] & 0x7f, pair[1] & 0x7f],
                [0x1b, 0x0c] | [0x1c..=0x1e, 0x20..=0x7f]
            )
        };
        if head.starts_with(b"\x1bE") || head.starts_with(b"\x1b%") {
            Some(Self::Hpgl)
        } else if strays > 4 + head.len() / 100 {
            None
        } else if head.windows(2).filter(|pair| changes_mode(pair)).count()
            > instructions(head) / 20
        {
            Some(Self::Tek)
        } else if instructions(head) > 0 {
            Some(Self::Hpgl)
        } else {
            Self::named(path).filter(|_| !head.is_empty())
        }
    }

    /// The language that the file's extension names.
    fn named(path: &Path) -> Option<Self> {
        Self::from_str(path.extension()?.to_str()?, true).ok()
    }
}

/// How often the commonest HP-GL instructions seem to occur.
fn instructions(head: &[u8]) -> usize {
    let is_instruction = |bytes: &&[u8]| {
        let name = [bytes[0], bytes[1]].map(|letter| letter.to_ascii_uppercase());
        let follows = matches!(bytes[2], b';' | b'-' | b'0'..=b'9')
            || (bytes[2] == b' ' && bytes[..2] == name);
        follows && matches!(&name, b"IN" | b"SP" | b"PU" | b"PD" | b"PA" | b"PR")
    };
    let unpadded: Vec<u8> = head.iter().copied().filter(|&byte| byte != 0).collect();
    unpadded.windows(3).filter(is_instruction).count()
}
