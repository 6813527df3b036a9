//! Takes out of the stream what is not HP-GL: device control, and the PCL and PJL round HP-GL/2.

use epure_pen::kurbo::Size;

use super::interface::Control;
use super::names::begins_with_instructions;
use super::pcl::{Command, Page, Step};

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
    /// These bytes, of which it is the last, have proved to be HP-GL.
    Held(Vec<u8>),
    /// It ends a device control instruction. If that is broken, the byte is to be pushed again.
    DeviceControl(Control),
    /// HP-GL/2 begins, in a picture frame of this size in millimetres.
    Enter(Option<Size>),
    /// The page is put out.
    Eject,
    /// Something of this name begins, which is not drawn.
    Skipped(&'static str),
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
    Pcl(Command),
    /// This many bytes of binary data are still to come, and then perhaps more of their sequence.
    Data(u32, Option<Command>),
    /// Where a line of PJL may begin, and within one.
    Job {
        in_line: bool,
    },
}

/// What plain bytes are.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Language {
    #[default]
    Hpgl,
    Pcl,
    /// After a reset a printer takes them for text and a plotter for HP-GL, so each line is judged.
    Either,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Escapes {
    state: State,
    language: Language,
    /// Whether this line is PCL's text.
    in_text: bool,
    /// The start of a line that has not been judged yet.
    held: Vec<u8>,
    control: Control,
    page: Page,
}

impl Escapes {
    pub(super) fn is_in_pcl(&self) -> bool {
        self.language == Language::Pcl || self.in_text
    }

    /// Whether any byte but ESC would be HP-GL.
    pub(super) fn is_idle(&self) -> bool {
        matches!(self.state, State::Plain) && self.language == Language::Hpgl
    }

    pub(super) fn push(&mut self, byte: u8) -> Passed {
        if self.is_idle() && byte != ESC {
            return Passed::Plain;
        }
        let (state, passed) = match (self.state, byte) {
            (State::Data(left @ 2.., rest), _) => (State::Data(left - 1, rest), Passed::Nothing),
            (State::Data(_, rest), _) => (rest.map_or(State::Plain, State::Pcl), Passed::Nothing),
            (_, ESC) => (State::Escape, Passed::Nothing),
            (State::Escape, b'.') => (State::Dot, Passed::Nothing),
            (State::Escape, b'!'..=b'/') => (State::Pcl(Command::new(byte)), Passed::Nothing),
            (State::Escape, b'E') => (State::Plain, self.reset()),
            (State::Escape, _) => (State::Plain, Passed::Nothing),
            (State::Dot, _) => self.control_letter(byte),
            (State::DotParameters, _) => self.control_parameter(byte),
            (State::Pcl(command), _) => self.pcl(command, byte),
            (State::Job { .. }, b'\r' | b'\n') => (State::Job { in_line: false }, Passed::Nothing),
            (State::Job { in_line: true }, _) | (State::Job { .. }, b'@') => {
                (State::Job { in_line: true }, Passed::Nothing)
            }
            _ => (State::Plain, self.plain(byte)),
        };
        self.state = state;
        passed
    }

    fn switch(&mut self, language: Language) {
        (self.language, self.in_text) = (language, false);
        self.held.clear();
    }

    fn reset(&mut self) -> Passed {
        self.switch(Language::Either);
        self.page = Page::default();
        Passed::Eject
    }

    /// A plain byte outside HP-GL.
    fn plain(&mut self, byte: u8) -> Passed {
        let is_open = self.language == Language::Either && !self.in_text;
        match byte {
            FORM_FEED => {
                self.switch(self.language);
                return Passed::Eject;
            }
            0 => return Passed::Nothing,
            _ if is_open && (byte.is_ascii_alphabetic() || !self.held.is_empty()) => {
                self.held.push(byte);
                match begins_with_instructions(&self.held) {
                    None => return Passed::Nothing,
                    Some(false) => self.held.clear(),
                    Some(true) => {
                        self.language = Language::Hpgl;
                        return Passed::Held(std::mem::take(&mut self.held));
                    }
                }
            }
            b'\r' | b'\n' => {
                self.in_text = false;
                return Passed::Nothing;
            }
            // The reset may have been mere noise, in a plot that has no line breaks.
            b';' if self.language == Language::Either && self.in_text => {
                self.in_text = false;
                return Passed::Nothing;
            }
            // A handshake may come before the first instruction.
            ..=b' ' | b';' if is_open => return Passed::Plain,
            _ if self.in_text || byte <= b' ' => return Passed::Nothing,
            _ => {}
        }
        self.in_text = !matches!(byte, b'\r' | b'\n');
        Passed::Skipped("PCL text")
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

    fn pcl(&mut self, mut sequence: Command, byte: u8) -> (State, Passed) {
        let (command, letter) = match sequence.push(byte) {
            Step::More => return (State::Pcl(sequence), Passed::Nothing),
            Step::Broken => return (State::Plain, Passed::Nothing),
            Step::Done(command, letter) => (command, letter),
        };
        // A small letter means that another command follows.
        let rest = (byte != letter).then_some(sequence);
        let passed = match (command.family, letter, command.data(letter)) {
            (b'%', b'X', _) => return (State::Job { in_line: false }, self.reset()),
            (_, _, bytes @ 1..) => return (State::Data(bytes, rest), Passed::Skipped("PCL data")),
            (b'%', b'A', _) => {
                self.switch(Language::Pcl);
                Passed::Nothing
            }
            (b'%', b'B', _) => {
                self.switch(Language::Hpgl);
                Passed::Enter(self.page.picture_frame())
            }
            _ => {
                self.page.obey(&command, letter);
                Passed::Nothing
            }
        };
        (rest.map_or(State::Plain, State::Pcl), passed)
    }
}
