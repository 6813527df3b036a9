//! The library's options, spelled as flags.

use clap::builder::{OsStringValueParser, PossibleValue, PossibleValuesParser};
use clap::{Arg, ArgAction, ArgMatches, ValueHint};
use epure::options::{Arity, Declaration};
use epure::{Mention, Options, Task};

use crate::failure::Failure;

/// How messages and help write an option or a job.
pub fn spelling(mention: &Mention) -> String {
    match mention {
        Mention::Option(name) => format!("--{}", long(name)),
        Mention::Setting(name, value) => format!("--{} {value}", long(name)),
        Mention::Job("draw") => "`epure demo`".into(),
        Mention::Job(name) => format!("`epure {name}`"),
        other => other.to_string(),
    }
}

fn long(option: &str) -> String {
    match option {
        // `as` is a keyword in the other front ends.
        "layout" | "language" => "as".into(),
        _ => option.replace('_', "-"),
    }
}

/// The flag for an option of `task`.
pub fn flag(task: Task, option: &Declaration) -> Arg {
    let mut help = option.about(task).spell(&spelling);
    if option.arity() == Arity::Repeated && (option.name() != "from" || task == Task::Hull) {
        help += "; repeat for more";
    }
    let flag = Arg::new(option.name())
        .long(long(option.name()))
        .help_heading(option.heading())
        .help(help);
    let flag = match option.arity() {
        Arity::Switch => return flag.action(ArgAction::SetTrue),
        Arity::List if !is_text(option) => flag.action(ArgAction::Append).value_delimiter(','),
        // Only the library knows which commas are within mathematics.
        Arity::List | Arity::Repeated => flag.action(ArgAction::Append),
        _ => flag,
    };
    let flag = with_values(flag.value_name(option.placeholder()), option);
    let flag = match option.implied().filter(|_| task != Task::Curve) {
        Some(text) => flag.num_args(0..=1).default_missing_value(text),
        None => flag,
    };
    match (task, option.name()) {
        (Task::Isosurface, "extent") => flag.value_name("X0,X1,Y0,Y1,Z0,Z1"),
        (Task::Isosurface, "size") => flag.value_name("WxHxD"),
        (Task::Curve, "extent") => flag.visible_alias("window"),
        (Task::Send | Task::Capture, "port") => flag.required(true),
        (_, "format") => flag.requires("destination").hide_possible_values(true),
        _ => flag,
    }
}

fn is_text(option: &Declaration) -> bool {
    option.placeholder().starts_with("TEXT")
}

/// The library judges every value. clap learns the choices, to list, complete and suggest them.
fn with_values(flag: Arg, option: &Declaration) -> Arg {
    if option.choices().is_empty() {
        let is_file = option.placeholder() == "FILE" || option.name() == "port";
        return flag
            .value_parser(OsStringValueParser::new())
            .value_hint(if is_file {
                ValueHint::FilePath
            } else {
                ValueHint::Unknown
            })
            .allow_hyphen_values(option.is_signed() || is_text(option));
    }
    let choices = option.choices().iter().map(|choice| {
        let value = PossibleValue::new(choice.name()).aliases(choice.aliases());
        match choice.about().spell(&spelling) {
            about if about.is_empty() => value,
            about => value.help(about),
        }
    });
    flag.value_parser(PossibleValuesParser::new(choices))
        .ignore_case(true)
}

/// The options that the flags of these `declarations` set.
pub fn options<'a>(
    declarations: impl Iterator<Item = &'a Declaration>,
    matches: &ArgMatches,
) -> Result<Options, Failure> {
    let mut options = Options::new();
    for name in declarations.map(Declaration::name) {
        // A switch that was not given has the text `false`.
        for text in matches.get_raw(name).into_iter().flatten() {
            options.set(name, text)?;
        }
    }
    Ok(options)
}
