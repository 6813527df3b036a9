//! `epure figure`: its messages name keys, except for what was given as a flag.

use clap::ArgMatches;
use clap::parser::ValueSource;
use epure::{Mention, Task, figure};

use crate::flags;

/// The options of a figure that were given on the command line.
pub fn given(matches: &ArgMatches) -> Vec<&'static str> {
    let names = Task::Figure.options().map(|option| option.name());
    let is_given = |name: &&str| matches.value_source(name) == Some(ValueSource::CommandLine);
    names.filter(is_given).collect()
}

pub fn spelling(mention: &Mention, given: &[&str]) -> String {
    let is_flag = |name: &str| {
        given.contains(&name) || ["format", "port", "baud", "handshake"].contains(&name)
    };
    match mention.option().is_some_and(is_flag) {
        true => flags::spelling(mention),
        false => figure::spelling(mention),
    }
}
