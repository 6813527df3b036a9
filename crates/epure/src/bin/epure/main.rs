//! The `epure` command: it parses flags, calls the library, and prints.

mod bar;
mod console;
mod demo;
mod failure;
mod figure;
mod flags;
mod jobs;
#[cfg(target_os = "linux")]
mod pages;
mod signals;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::error::{ContextKind, ErrorKind};
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use clap_complete::Shell;

use crate::console::Console;
use crate::failure::Failure;

const ABOUT: &str = "Contour lines and bands, raster borders, implicit curves and convex hulls, as \
    exact geometry or as figures for the page, the pen plotter and the storage tube";

const EXAMPLES: &str = "\
Examples:
  epure contour dem.tif --interval 50 --fill -o map.pdf
  epure demo -o gallery

`epure COMMAND -h` gives the common flags of each, and `--help` all of them, with examples.";

fn command() -> Command {
    let general = [
        Arg::new("json")
            .long("json")
            .action(ArgAction::SetTrue)
            .help("Print the summary as JSON"),
        Arg::new("quiet")
            .short('q')
            .long("quiet")
            .action(ArgAction::SetTrue)
            .help("Print no warnings or progress, and no summary when files are written"),
        Arg::new("threads")
            .long("threads")
            .value_name("N")
            .value_parser(value_parser!(u16).range(1..=1024))
            .help("How many threads to use [default: all cores]"),
    ];
    let shell = Arg::new("shell")
        .value_name("SHELL")
        .required(true)
        .value_parser(value_parser!(Shell))
        .help("The shell");
    let completions = Command::new("completions")
        .about("Print a script that completes these commands in a shell")
        .after_help("Example:\n  epure completions bash > epure.bash")
        .arg(shell);
    Command::new("epure")
        .version(env!("CARGO_PKG_VERSION"))
        .about(ABOUT)
        .after_help(EXAMPLES)
        .max_term_width(100)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .args(general.map(|arg| arg.global(true).help_heading("General")))
        .subcommands(jobs::SUBCOMMANDS.iter().map(jobs::Subcommand::command))
        .subcommands([demo::command(), completions])
}

fn run(matches: &ArgMatches) -> Result<(), Failure> {
    signals::watch_limits();
    let mut pool = rayon::ThreadPoolBuilder::new().use_current_thread();
    if let Some(&threads) = matches.get_one::<u16>("threads") {
        pool = pool.num_threads(threads.into());
    }
    pool.build_global()
        .map_err(|cause| Failure::Input(format!("{cause}; try --threads 1")))?;
    let mut console = Console::new(matches.get_flag("quiet"), matches.get_flag("json"));
    let (name, matches) = matches.subcommand().expect("a subcommand is required");
    match jobs::SUBCOMMANDS.iter().find(|it| it.task.name() == name) {
        Some(job) => job.run(matches, &mut console),
        None if name == "demo" => demo::run(matches, &mut console),
        None => completions(matches, &console),
    }
}

fn completions(matches: &ArgMatches, console: &Console) -> Result<(), Failure> {
    if console.is_json() {
        return Err(Failure::Usage("completions have no JSON form".into()));
    }
    let shell: Shell = *matches.get_one("shell").expect("the shell is required");
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command(), "epure", &mut script);
    console::print(&script)
}

/// A further equation that starts with a minus passes for a flag, unless a space goes before it.
fn parse(mut words: Vec<OsString>) -> Result<ArgMatches, clap::Error> {
    loop {
        let error = match command().try_get_matches_from(&words) {
            Err(error) if error.kind() == ErrorKind::UnknownArgument => error,
            parsed => return parsed,
        };
        let flag = error.get(ContextKind::InvalidArg).map(ToString::to_string);
        let is_equation = |word: &str| {
            let is_flag = flag.as_ref().is_some_and(|flag| word.starts_with(flag));
            is_flag
                && word.starts_with('-')
                && !word.starts_with("--")
                && word.contains(['=', '<', '>', '≤', '≥'])
        };
        let after_job = words.iter_mut().skip_while(|word| *word != "curve");
        match after_job
            .filter(|word| word.to_str().is_some_and(is_equation))
            .last()
        {
            Some(word) => *word = format!(" {}", word.display()).into(),
            None => return Err(error),
        }
    }
}

fn main() -> ExitCode {
    #[cfg(target_os = "linux")]
    pages::keep_heap_small();
    let matches = parse(std::env::args_os().collect());
    match run(&matches.unwrap_or_else(|error| console::exit_with_usage(&error))) {
        Ok(()) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Err(Failure::Program(status)) => ExitCode::from(status),
        Err(Failure::Input(message)) => {
            console::say("error", &message);
            ExitCode::from(1)
        }
        Err(Failure::Interrupted(message)) => {
            console::say("error", &message);
            ExitCode::from(signals::INTERRUPTED)
        }
        Err(Failure::Usage(message)) => {
            console::say("error", &message);
            ExitCode::from(2)
        }
    }
}
