//! Takes out of the stream what is not HP-GL: device control, and the PCL and PJL round HP-GL/2.

use super::interface::Control;

const ESC: u8 = 0x1b;
const FORM_FEED: u8 = 0x0c;
/// One more than any device control instruction takes.
const MAX_PARAMETERS: usize = 13;

/// What a byte of the stream comes to.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Passed {
    Nothing,
    /// It is HP-GL.
    Plain,
    /// It ends a device control instruction. If that is broken, the byte is to be pushed again.
    DeviceControl(Control),
    /// HP-GL/2 begins.
    Enter,
    /// The page is put out.
    Eject,
    /// Pixels or a font follow, which are skipped.
    Binary,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum State {
    #[default]
    Plain,
    Escape,
    /// After `ESC .`.
    Dot,
    /// The parameters of a device control instruction, up to a colon.
    DotParameters,
    /// A PCL sequence such as `ESC & l 1 O`.
    Pcl {
        family: u8,
        value: u32,
    },
    /// This many bytes of binary data are still to come.
    Data(u32),
    /// Where a line of PJL may begin, and within one.
    Job {
        in_line: bool,
    },
}

#[derive(Clone, Debug, Default)]
pub(super) struct Escapes {
    state: State,
    /// Whether plain bytes are PCL's text rather than HP-GL.
    in_pcl: bool,
    control: Control,
}

impl Escapes {
    pub(super) fn is_in_pcl(&self) -> bool {
        self.in_pcl
    }

    pub(super) fn push(&mut self, byte: u8) -> Passed {
        let (state, passed) = match (self.state, byte) {
            (State::Data(left @ 2..), _) => (State::Data(left - 1), Passed::Nothing),
            (State::Data(_), _) => (State::Plain, Passed::Nothing),
            (_, ESC) => (State::Escape, Passed::Nothing),
            (State::Escape, b'.') => (State::Dot, Passed::Nothing),
            (State::Escape, b'!'..=b'/') => (
                State::Pcl {
                    family: byte,
                    value: 0,
                },
                Passed::Nothing,
            ),
            (State::Escape, b'E') => {
                self.in_pcl = false;
                (State::Plain, Passed::Eject)
            }
            (State::Escape, _) => (State::Plain, Passed::Nothing),
            (State::Dot, _) => self.control_letter(byte),
            (State::DotParameters, _) => self.control_parameter(byte),
            (State::Pcl { family, value }, _) => self.pcl(family, value, byte),
            (State::Job { .. }, b'\r' | b'\n') => (State::Job { in_line: false }, Passed::Nothing),
            (State::Job { in_line: true }, _) | (State::Job { .. }, b'@') => {
                (State::Job { in_line: true }, Passed::Nothing)
            }
            (_, FORM_FEED) if self.in_pcl => (State::Plain, Passed::Eject),
            _ if self.in_pcl => (State::Plain, Passed::Nothing),
            _ => (State::Plain, Passed::Plain),
        };
        self.state = state;
        passed
    }

    fn control_letter(&mut self, letter: u8) -> (State, Passed) {
        self.control = Control {
            letter,
            ..Control::default()
        };
        if b"@HIMNPQST".contains(&letter) {
            self.control.parameters.push(None);
            return (State::DotParameters, Passed::Nothing);
        }
        self.end_control()
    }

    fn control_parameter(&mut self, byte: u8) -> (State, Passed) {
        let parameters = &mut self.control.parameters;
        match byte {
            b'0'..=b'9' => {
                if let Some(last) = parameters.last_mut() {
                    let tens = last.unwrap_or(0).saturating_mul(10);
                    *last = Some(tens.saturating_add((byte - b'0').into()));
                }
            }
            b';' if parameters.len() < MAX_PARAMETERS => parameters.push(None),
            b';' | b' ' | 0 => {}
            _ => {
                self.control.is_broken = byte != b':';
                return self.end_control();
            }
        }
        (State::DotParameters, Passed::Nothing)
    }

    fn end_control(&mut self) -> (State, Passed) {
        let control = std::mem::take(&mut self.control);
        (State::Plain, Passed::DeviceControl(control))
    }

    fn pcl(&mut self, family: u8, value: u32, byte: u8) -> (State, Passed) {
        match (family, byte) {
            (_, b'0'..=b'9') => {
                let value = value
                    .saturating_mul(10)
                    .saturating_add((byte - b'0').into());
                (State::Pcl { family, value }, Passed::Nothing)
            }
            (b'%', b'A' | b'B' | b'X') => {
                self.in_pcl = byte == b'A';
                match byte {
                    b'A' => (State::Plain, Passed::Nothing),
                    b'B' => (State::Plain, Passed::Enter),
                    _ => (State::Job { in_line: false }, Passed::Eject),
                }
            }
            (_, b'W') if value > 0 => (State::Data(value), Passed::Binary),
            (_, b'+' | b'-' | b'.' | b'`'..=b'~') => {
                (State::Pcl { family, value: 0 }, Passed::Nothing)
            }
            _ => (State::Plain, Passed::Nothing),
        }
    }
}
