//! The errors that a real plotter would find in an instruction, which `OE` reports.
//!
//! They change only what the host is told: the reader still draws what it can.

use epure_pen::kurbo::Point;

use super::names::{Mnemonic, takes};
use super::plotter::Plotter;
use crate::Model;

/// The coordinates of HP-GL's first edition.
const RANGE: std::ops::Range<f64> = -32768.0..32768.0;

/// The numbers that `OE` reports.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Fault {
    UnknownInstruction = 1,
    ParameterCount = 2,
    BadParameter = 3,
    UnknownCharacterSet = 5,
    PositionOverflow = 6,
}

impl Plotter {
    /// The 7470A remembers its last error, and later models their first.
    pub(super) fn fail(&mut self, fault: Fault) {
        if self.flags.fault.is_none() || self.profile.model() == Model::Hp7470A {
            self.flags.fault = Some(fault);
        }
    }

    /// Notes what is wrong with an instruction that has just been obeyed, with the pen at `from`.
    pub(super) fn check(&mut self, mnemonic: Mnemonic, parameters: &[f64], from: Point) {
        let model = self.profile.model();
        let is_short = !self.second_edition && !model.is_late();
        let overflows = |value: &f64| is_short && !RANGE.contains(value);
        let names_a_pen = mnemonic == *b"VS" && parameters.len() > 1;
        let fault = if !takes(mnemonic, parameters.len()) || names_a_pen && !model.is_late() {
            Fault::ParameterCount
        } else if let (b"CS" | b"CA", &[set]) = (&mnemonic, parameters)
            && !has_character_set(model, set)
        {
            Fault::UnknownCharacterSet
        } else if parameters.iter().any(overflows) || is_bad(mnemonic, parameters, model) {
            Fault::BadParameter
        } else if self.at != from && [self.at.x, self.at.y].iter().any(overflows) {
            Fault::PositionOverflow
        } else {
            return;
        };
        self.fail(fault);
    }
}

fn is_bad(mnemonic: Mnemonic, parameters: &[f64], model: Model) -> bool {
    match (&mnemonic, parameters) {
        (b"SP", &[pen]) => pen < 0.0,
        (b"VS", &[speed, ..]) => speed < 0.0 || speed >= 97.0 && model == Model::Hp7470A,
        (b"FS", &[force, ..]) => !(1.0..9.0).contains(&force),
        (b"RO", &[degrees]) => degrees % 90.0 != 0.0,
        (b"DI" | b"DR", [0.0, 0.0]) => true,
        (b"SC", &[x0, x1, y0, y1]) => x0 == x1 || y0 == y1,
        (b"LT", &[kind, ref rest @ ..]) => {
            kind >= 9.0 && kind != 99.0 || rest.first().is_some_and(|&length| length < 0.0)
        }
        (b"SI" | b"SR" | b"SL" | b"TL", _) => parameters.iter().any(|value| value.abs() >= 128.0),
        (b"PM", &[mode]) => !(0.0..3.0).contains(&mode),
        (b"LO", &[origin]) => !matches!(origin as u8, 1..=9 | 11..=19 | 21),
        _ => false,
    }
}

fn has_character_set(model: Model, set: f64) -> bool {
    match model {
        Model::Hp7470A => matches!(set as i32, 0..=4),
        Model::Hp7475A => matches!(set as i32, 0..=4 | 6..=9 | 30..=39),
        Model::Hp7550A | Model::Large => matches!(set as i32, -1..=19 | 30..=49),
    }
}
