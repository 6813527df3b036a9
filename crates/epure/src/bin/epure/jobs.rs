//! The subcommands that each run one job of the library.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, ArgGroup, ArgMatches, Command, value_parser};
use epure::figure::Figure;
use epure::{Fact, Format, Job, Source, Target, Task};

use crate::bar;
use crate::console::{Console, Wrote};
use crate::failure::Failure;
use crate::{figure, flags, signals};

/// A kind of job, and the words of its help.
pub struct Subcommand {
    pub task: Task,
    about: &'static str,
    /// The name and the help of its one argument.
    argument: [&'static str; 2],
    /// The options that `-h` shows, so that it fits on a screen.
    common: &'static [&'static str],
    /// Of which `-h` shows the first paragraph.
    details: &'static str,
    /// Of which `-h` shows the first two.
    examples: &'static [&'static str],
}

pub const SUBCOMMANDS: [Subcommand; 11] = [
    Subcommand {
        task: Task::Contour,
        about: "Contour lines or bands of a grid, an image, scattered points, a mesh or a formula",
        argument: [
            "INPUT",
            "A raster, an image, a matrix, a table of x, y, z, or a mesh; `-` is standard input",
        ],
        common: &[
            "levels", "interval", "count", "fill", "window", "variable", "time", "select",
            "columns", "title", "page",
        ],
        details: "\
Writes drawings (.svg .pdf .png .hpgl .tek), geometry (.geojson .gpkg .fgb .shp .dxf .csv) and
meshes (.obj .ply .stl).",
        examples: &[
            "dem.tif --interval 50 --fill -o map.pdf",
            "dem.tif --interval 10 -o lines.gpkg -o lines.dxf",
            "dem.tif --interval 50 --from -60,30 -o view.hpgl",
            "survey.csv --breaklines streams.geojson --smooth spline --show points -o plan.svg",
            "--formula 'x^2 - y^2' --extent -2,2,-2,2 -o - --format tek --xterm",
        ],
    },
    Subcommand {
        task: Task::Grid,
        about: "Interpolate scattered points onto a regular grid",
        argument: [
            "POINTS",
            "A table of x, y and z, a mesh, or a grid with missing nodes; `-` is standard input",
        ],
        common: &["method", "size", "cell", "extent", "columns", "boundary"],
        details: "Writes grids (.tif .asc .npy).",
        examples: &[
            "survey.csv --cell 5 -o survey.tif",
            "survey.csv --method akima --size 400x300 --boundary site.geojson -o site.asc",
            "patchy.tif --method natural --max-edge 200 -o mended.tif",
        ],
    },
    Subcommand {
        task: Task::Trace,
        about: "Trace the borders between the zones of a raster",
        argument: ["IMAGE", "An image or a grid; `-` is standard input"],
        common: &[
            "threshold",
            "color",
            "classes",
            "invert",
            "smooth",
            "simplify",
            "title",
            "page",
        ],
        details: "\
Writes drawings (.svg .pdf .png .hpgl .tek) and geometry (.geojson .gpkg .fgb .shp .dxf .csv).",
        examples: &[
            "horse.png --invert --smooth spline -o horse.svg",
            "cover.tif --classes --simplify 30 -o cover.gpkg",
            "dem.tif --threshold 800 --border pixels -o uplands.geojson",
        ],
    },
    Subcommand {
        task: Task::Curve,
        about: "Find the curve f(x, y) = g(x, y), or the region of an inequality",
        argument: [
            "EQUATION",
            "Equations or inequalities in x and y, or in r and theta; a formula alone gives its zeros",
        ],
        common: &["extent", "param", "tolerance", "title", "page"],
        details: "\
Writes drawings (.svg .pdf .png .hpgl .tek) and geometry (.geojson .gpkg .fgb .shp .dxf .csv).

An equation has x, y, pi, e, + - * / % ^, implied products (2x, x y), |x|, and the functions
  sin cos tan sec csc cot asin acos atan atan2 sinh cosh tanh asinh acosh atanh
  exp ln log log10 log2 sqrt cbrt pow hypot abs sign floor ceil round mod min max erf
Inequalities have < <= > >= !=, may be chained, and are joined by `and` and `or`.",
        examples: &[
            "'x^3 + y^3 = 3xy' --extent -3,3,-3,3 -o folium.svg",
            "'y^2 = x^3 - 3x + b' --param b=-2:6:1 --extent -3,4,-4,4 -o elliptic.pdf",
            "'1 < x^2 + y^2 <= 4 and y > x' 'y = x^2' --extent -3,3,-3,3 -o region.svg",
            "'r = theta/10' --theta 0,8pi --extent -3,3,-3,3 -o spiral.svg",
        ],
    },
    Subcommand {
        task: Task::Figure,
        about: "Draw layers and panels, from a figure file",
        argument: ["FILE", "The figure, in TOML; `-` is standard input"],
        common: &["width", "page", "dpi", "font"],
        details: "\
Writes drawings (.svg .pdf .png .hpgl .tek). `epure demo` writes figure files to copy.

The file's keys are the flags of `contour`, `trace` and `curve`. Outer keys are defaults for inner
ones, paths start from the file's folder, and the flags here overrule it:
  version = 1
  [[panel]]
  title = \"Pressure over temperature\"
  [[panel.layer]]
  contour = \"temperature.nc\"
  fill = true
  [[panel.layer]]
  contour = \"pressure.nc\"
  interval = 4",
        examples: &[
            "storm.toml -o storm.pdf",
            "storm.toml --width 85 --dpi 600 -o storm.png",
        ],
    },
    Subcommand {
        task: Task::Hull,
        about: "The convex hull of 3-D points: a report, and a drawing in two views",
        argument: [
            "POINTS",
            "A table or .npy array of x, y and z, or a PLY, OBJ or STL file; `-` is standard input",
        ],
        common: &["report", "views", "from", "columns", "title", "page"],
        details: "\
Writes drawings (.svg .pdf .png .hpgl .tek) and solids (.json .obj .ply .stl).

Points are counted from 1, in the order of the file.",
        examples: &[
            "particles.csv -o epure.pdf",
            "scan.ply -o hull.stl -o hull.json",
            "part.stl --views elevation,plan,side --from 35,25 --min-bend 1 -o part.svg",
            "flowers.csv --columns 1,2,3 --names species --report",
        ],
    },
    Subcommand {
        task: Task::Isosurface,
        about: "Level surfaces of a volume, or of a formula in x, y and z",
        argument: [
            "VOLUME",
            "A NIfTI scan, a NetCDF variable, or an .npy array of shape (z, y, x); `-` is standard input",
        ],
        common: &[
            "levels", "variable", "time", "extent", "from", "fill", "title",
        ],
        details: "Writes meshes (.obj .ply .stl) and drawings (.svg .pdf .png .hpgl .tek).",
        examples: &[
            "brain.nii.gz --levels 120 -o brain.stl",
            "--formula 'x^4 + y^4 + z^4 = 1' --extent -2,2,-2,2,-2,2 -o die.svg",
            "storm.nc --variable wind --time 3 --levels 30,50 -o jet.ply",
        ],
    },
    Subcommand {
        task: Task::Replay,
        about: "Read a Tektronix or HP-GL stream and draw it on another device",
        argument: [
            "FILE",
            "The stream, which may be packed with gzip; `-` is standard input",
        ],
        common: &["language", "scale", "rotate", "page", "dpi", "theme"],
        details: "Writes drawings (.svg .pdf .png .hpgl .tek).",
        examples: &[
            "old.plt -o old.pdf",
            "- -o sine.png --theme phosphor < sine.tek",
        ],
    },
    Subcommand {
        task: Task::Send,
        about: "Send an HP-GL or Tektronix file to a real plotter or terminal, at its pace",
        argument: [
            "FILE",
            "The stream, which may be packed with gzip; `-` is standard input",
        ],
        common: &["port", "baud", "handshake", "pen_speed", "language"],
        details: "Ctrl-C lifts the pen and puts it away.",
        examples: &[
            "map.hpgl --port /dev/ttyUSB0",
            "map.hpgl --port /dev/ttyUSB0 --baud 2400 --handshake xonxoff",
        ],
    },
    Subcommand {
        task: Task::Capture,
        about: "Be the HP plotter that an instrument talks to, and save each plot",
        argument: ["", ""],
        common: &["port", "baud", "plotter", "idle", "plots", "page"],
        details: "\
Writes drawings (.svg .pdf .png .hpgl .tek), numbered, with the raw bytes of each beside it. It
replaces no file. Ctrl-C saves what has come, and ends.",
        examples: &[
            "--port /dev/ttyUSB0 -o plot.pdf",
            "--port /dev/ttyUSB0 --baud 19200 --plotter 7470a --plots 1 -o trace.png",
        ],
    },
    Subcommand {
        task: Task::Terminal,
        about: "Be a Tektronix 4014 in a window, for a program or on a serial port",
        argument: ["CMD", "The program and its arguments [default: your shell]"],
        common: &["port", "baud", "theme"],
        details: "\
F1 erases the page, and F2 saves a hard copy. Writes the pages at the end, as drawings (.svg .pdf
.png .hpgl .tek); with no display it does only that.

The exit status is the program's.",
        examples: &[
            "-- gnuplot -e 'plot sin(x)'",
            "-o pages.pdf -- ./old-program",
            "--baud 9600 -- cat map.tek",
            "--port /dev/ttyUSB0",
        ],
    },
];

impl Subcommand {
    pub fn command(&self) -> Command {
        let output = Arg::new("output")
            .short('o')
            .long("output")
            .value_name("FILE")
            .action(ArgAction::Append)
            .value_parser(value_parser!(PathBuf))
            .required(self.task == Task::Capture)
            .help_heading("Output")
            .help(match self.task {
                Task::Capture => "Write numbered files of this name and format; repeat for more",
                _ => "Write this file, in the format of its extension; repeat for more. `-` is standard output",
            });
        let flags = self.task.options().map(|option| {
            let is_common = self.common.contains(&option.name());
            flags::flag(self.task, option).hide_short_help(!is_common)
        });
        let has_port = self.task.options().any(|option| option.name() == "port");
        let destinations = [
            self.writes().then_some("output"),
            has_port.then_some("port"),
        ];
        let destinations = destinations.into_iter().flatten();
        let name = self.task.name();
        let examples = |most| {
            let lines = self.examples.iter().take(most);
            String::from_iter(lines.map(|line| format!("\n  epure {name} {line}")))
        };
        let writes = self.details.split("\n\n").next().unwrap_or_default();
        Command::new(name)
            .about(self.about)
            .args(self.sources())
            .args(self.writes().then_some(output))
            .args(flags)
            .group(
                ArgGroup::new("destination")
                    .multiple(true)
                    .args(destinations),
            )
            .after_help(format!("{writes}\n\nExamples:{}", examples(2)))
            .after_long_help(format!(
                "{}\n\nExamples:{}",
                self.details,
                examples(usize::MAX)
            ))
    }

    fn writes(&self) -> bool {
        self.task != Task::Send
    }

    /// The arguments that say what to work on.
    fn sources(&self) -> Vec<Arg> {
        let [name, help] = self.argument;
        let argument = Arg::new("input").value_name(name).help(help);
        let mut file = argument.clone().value_parser(value_parser!(PathBuf));
        if matches!(
            self.task,
            Task::Contour | Task::Grid | Task::Trace | Task::Hull
        ) {
            file = file.action(ArgAction::Append).long_help(format!(
                "{help}. Several files, or a folder, are the tiles of one raster or the parts of one cloud"
            ));
        }
        match self.task {
            Task::Capture => Vec::new(),
            Task::Terminal => {
                let words = argument.num_args(1..).trailing_var_arg(true);
                vec![words.value_parser(value_parser!(OsString))]
            }
            // A list that took values with a hyphen would swallow the flags after it.
            Task::Curve => vec![
                argument.required(true).allow_hyphen_values(true),
                Arg::new("more")
                    .value_name(name)
                    .action(ArgAction::Append)
                    .help("More of them, on the same axes"),
            ],
            Task::Contour | Task::Isosurface => {
                let formula = Arg::new("formula")
                    .long("formula")
                    .value_name("F")
                    .allow_hyphen_values(true)
                    .conflicts_with("input")
                    .hide_short_help(self.task == Task::Contour)
                    .help_heading("Formula")
                    .help(match self.task {
                        Task::Contour => "Contour this function of x and y over --extent, instead of a file",
                        _ => "Sample this function or equation in x, y and z over --extent, instead of a file",
                    });
                let image = (self.task == Task::Contour).then_some("image");
                let others = image.into_iter().chain(["formula"]);
                vec![file.required_unless_present_any(others), formula]
            }
            Task::Trace => vec![file.required_unless_present("image")],
            _ => vec![file.required(true)],
        }
    }

    fn job(&self, matches: &ArgMatches) -> Result<Job, epure::Error> {
        let text = |name| matches.get_one::<String>(name).cloned().unwrap_or_default();
        let source = || match paths(matches)[..] {
            [path] if path == Path::new("-") => standard_input(),
            ref paths @ [_, ..] => Source::files(paths),
            [] => Source::formula(text("formula")),
        };
        Ok(match self.task {
            Task::Contour => Job::contour(source()),
            Task::Figure => Job::figure(Figure::read(source())?),
            Task::Grid => Job::grid(source()),
            Task::Trace => Job::trace(source()),
            Task::Curve => {
                let texts = ["input", "more"].map(|name| matches.get_many::<String>(name));
                Job::curves(texts.into_iter().flatten().flatten())
            }
            Task::Hull => Job::hull(source()),
            Task::Isosurface => Job::isosurface(source()),
            Task::Send => Job::send(source()),
            Task::Capture => Job::capture(),
            Task::Terminal => {
                let program = matches.get_many::<OsString>("input");
                Job::terminal(program.into_iter().flatten(), standard_input())
            }
            _ => Job::replay(source()),
        })
    }

    pub fn run(&self, matches: &ArgMatches, console: &mut Console) -> Result<(), Failure> {
        check_input(matches)?;
        let options = flags::options(self.task.options(), matches)?;
        if self.task == Task::Figure {
            console.speak_of_keys(figure::given(matches));
        }
        let mut job = self
            .job(matches)?
            .with_options(options)
            .with_file("-", standard_input());
        let has_port = matches.try_contains_id("port").unwrap_or(false);
        let mut wrote = if has_port || self.task == Task::Terminal {
            Wrote::Files
        } else {
            Wrote::Nothing
        };
        let outputs = matches.try_get_many::<PathBuf>("output");
        for path in outputs.into_iter().flatten().flatten() {
            signals::watch_interruptions();
            if path == Path::new("-") || path == Path::new("/dev/stdout") {
                job = job.with_output(standard_output(matches, console)?);
                wrote = Wrote::StandardOutput;
            } else {
                if path == Path::new("/dev/tty") || path == Path::new("/dev/stderr") {
                    bar::give_way();
                }
                job = job.with_output(path);
                wrote = wrote.max(Wrote::Files);
            }
        }
        let report = job.run_observed(console);
        let report = report.map_err(|error| Failure::spelled(&error, &console.spelling()))?;
        console.report(report.summary(), wrote)?;
        match report.summary().field("status").and_then(Fact::as_u64) {
            Some(status @ 1..) => Err(Failure::Program(status as u8)),
            _ => Ok(()),
        }
    }
}

/// The files that are named as the input.
fn paths(matches: &ArgMatches) -> Vec<&PathBuf> {
    let named = matches.try_get_many::<PathBuf>("input");
    named.into_iter().flatten().flatten().collect()
}

/// `--image` takes the word after it, which may have been meant for the input.
fn check_input(matches: &ArgMatches) -> Result<(), Failure> {
    let paths = paths(matches);
    if paths.len() > 1 && paths.iter().any(|&it| it == Path::new("-")) {
        let refusal = "standard input cannot be one of several inputs";
        return Err(Failure::Usage(refusal.into()));
    }
    let has = |name| matches.try_contains_id(name).unwrap_or(false);
    if !has("image") || has("input") || has("formula") {
        return Ok(());
    }
    let word = matches.get_raw("image").into_iter().flatten().next();
    Err(Failure::Usage(match word.filter(|&it| it != "true") {
        Some(word) => format!(
            "no input is named, since {word:?} was taken for the file of --image; put the input before --image"
        ),
        None => "no input is named".into(),
    }))
}

fn standard_input() -> Source {
    Source::reader_from("/dev/stdin", "standard input", bar::StandardInput)
}

fn standard_output(matches: &ArgMatches, console: &Console) -> Result<Target, Failure> {
    let format = matches.get_one::<String>("format");
    let format = format.and_then(|name| Format::from_extension(name));
    let refusal = if console.is_json() {
        "-o - and --json cannot share standard output"
    } else if format.is_some_and(Format::is_binary) && io::stdout().is_terminal() {
        "a terminal cannot show this format; name a file, or redirect"
    } else {
        if io::stdout().is_terminal() {
            bar::give_way();
        }
        return Ok(Target::writer_to(
            "/dev/stdout",
            "standard output",
            io::stdout(),
        ));
    };
    Err(Failure::Usage(refusal.into()))
}
