//! The serial interface: device control, handshakes, and the framing of replies.
//!
//! The buffer is never full and no time is kept, so Xoff is never sent and delays are not waited.

use std::collections::VecDeque;

use super::event::{Answer, Event};
use crate::Model;

const ENQ: u8 = 0x05;
const ACK: u8 = 0x06;

/// The most characters in the answer to an enquiry.
const ANSWER_LENGTH: usize = 10;
const LONGEST_DELAY: u32 = 54_612;
const LARGEST_BLOCK: u32 = 32_767;
const LAST_CHARACTER: u32 = 127;
/// Further replies are dropped while this many wait for the trigger.
const MOST_WAITING: usize = 256;

/// The numbers that `ESC . E` reports.
#[derive(Clone, Copy, Debug)]
enum LineFault {
    RequestDuringReply = 10,
    UnknownInstruction = 11,
    BadByte = 12,
    OutOfRange = 13,
    TooManyParameters = 14,
}

/// `ESC .`, a letter, and its parameters.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Control {
    pub letter: u8,
    /// An empty parameter is `None`.
    pub parameters: Vec<Option<u32>>,
    /// Whether a stray byte cut the parameters short.
    pub is_broken: bool,
}

/// What `ESC . M` sets.
#[derive(Clone, Debug)]
struct Framing {
    trigger: Option<u8>,
    echo_end: Option<u8>,
    terminator: Vec<u8>,
    initiator: Option<u8>,
}

impl Default for Framing {
    fn default() -> Self {
        Self {
            trigger: None,
            echo_end: None,
            terminator: vec![b'\r'],
            initiator: None,
        }
    }
}

/// What `ESC . H` and `ESC . I` set.
#[derive(Clone, Debug, Default)]
struct Handshake {
    enquiry: Option<u8>,
    answer: Vec<u8>,
    /// Mode 1, in which the answer is framed like any other reply.
    is_framed: bool,
}

/// All that `ESC . R` puts back.
#[derive(Clone, Debug, Default)]
struct Setup {
    framing: Framing,
    handshake: Handshake,
    /// The string of `ESC . N`.
    immediate: Vec<u8>,
    buffer: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default)]
enum Echo {
    #[default]
    None,
    /// The host may now echo a reply that began with this byte.
    Due(u8),
    UnderWay,
}

#[derive(Clone, Debug)]
pub(super) struct Interface {
    model: Model,
    setup: Setup,
    fault: Option<LineFault>,
    echo: Echo,
    /// Replies that each wait for a trigger.
    waiting: VecDeque<Event>,
    /// What is due to the host.
    pub events: Vec<Event>,
}

impl Interface {
    pub(super) fn new(model: Model) -> Self {
        Self {
            model,
            setup: Setup::default(),
            fault: None,
            echo: Echo::None,
            waiting: VecDeque::new(),
            events: Vec::new(),
        }
    }

    /// Whether no printable byte would be intercepted.
    pub(super) fn is_idle(&self) -> bool {
        matches!(self.echo, Echo::None)
            && self.waiting.is_empty()
            && self.setup.handshake.enquiry.is_none_or(|byte| byte < b' ')
    }

    /// Returns whether the byte is an enquiry, a trigger or an echo, and so no part of the HP-GL.
    pub(super) fn intercept(&mut self, byte: u8) -> bool {
        match self.echo {
            Echo::None => {}
            Echo::UnderWay => {
                if self.setup.framing.echo_end.is_none_or(|end| end == byte) {
                    self.echo = Echo::None;
                }
                return true;
            }
            Echo::Due(first) if byte == first => {
                self.echo = Echo::UnderWay;
                return true;
            }
            // The reply is made at once, so the end of the request comes after it.
            Echo::Due(_) if matches!(byte, b';' | b'\r' | b'\n' | b' ' | 0) => {}
            Echo::Due(_) => self.echo = Echo::None,
        }
        if self.setup.framing.trigger == Some(byte)
            && let Some(event) = self.waiting.pop_front()
        {
            self.transmit(event);
            return true;
        }
        let Handshake {
            enquiry, answer, ..
        } = &self.setup.handshake;
        if *enquiry == Some(byte) {
            self.acknowledge();
        } else if byte == ENQ && enquiry.is_none() && answer.is_empty() {
            self.events.push(Event::Answer(Answer::new(&[ACK])));
        } else {
            return false;
        }
        true
    }

    fn acknowledge(&mut self) {
        let Setup {
            framing,
            handshake,
            immediate,
            ..
        } = &self.setup;
        let event = |bytes: &[u8]| (!bytes.is_empty()).then(|| Event::Answer(Answer::new(bytes)));
        self.events.extend(event(immediate));
        if !handshake.is_framed {
            self.events.extend(event(&handshake.answer));
        } else if let Some(event) = event(&[&handshake.answer[..], &framing.terminator].concat()) {
            self.queue(event);
        }
    }

    /// Sends a reply, framed as the host has asked.
    pub(super) fn reply(&mut self, event: Event) {
        let framing = &self.setup.framing;
        if framing.initiator.is_none() && framing.terminator == b"\r" {
            return self.queue(event);
        }
        let plain = event.reply();
        let text = plain.strip_suffix(b"\r").unwrap_or(&plain);
        let framed = [framing.initiator.as_slice(), text, &framing.terminator].concat();
        self.queue(Event::Answer(Answer::new(&framed)));
    }

    fn queue(&mut self, event: Event) {
        if self.setup.framing.trigger.is_none() {
            self.transmit(event);
        } else if self.waiting.len() < MOST_WAITING {
            self.waiting.push_back(event);
        }
    }

    fn transmit(&mut self, event: Event) {
        if self.setup.framing.echo_end.is_some()
            && let Some(&first) = event.reply().first()
        {
            self.echo = Echo::Due(first);
        }
        self.events.push(event);
    }

    /// Obeys a device control instruction. Emptying the buffer, for `K`, is left to the caller.
    pub(super) fn control(&mut self, control: &Control) {
        let is_late_model = self.model.is_late();
        match control.letter {
            b'A' | b'P' | b'Q' | b'S' | b'T' if !is_late_model => {
                self.fault = Some(LineFault::UnknownInstruction);
            }
            b'A' | b'B' | b'E' | b'L' | b'O' if !self.waiting.is_empty() => {
                self.fault = Some(LineFault::RequestDuringReply);
            }
            b'A' => self.reply(Event::text(format!("{},1", self.model.identity()))),
            b'B' | b'L' => {
                let size = self.setup.buffer.unwrap_or(self.physical_buffer());
                self.reply(Event::BufferSpace(size));
            }
            b'E' => {
                let fault = self.fault.take();
                self.reply(fault.map_or(Event::LineError, |fault| Event::text(fault as u8)));
            }
            b'O' => self.reply(Event::ExtendedStatus),
            b'J' => {
                self.waiting.clear();
                self.echo = Echo::None;
            }
            b'R' => self.setup = Setup::default(),
            b'@' | b'H' | b'I' | b'M' | b'N' => self.set_up(control),
            // On and off count only when the plotter shares a line with a terminal.
            b'K' | b'P' | b'Q' | b'S' | b'T' | b'Y' | b'Z' | b'(' | b')' => {}
            _ => self.fault = Some(LineFault::UnknownInstruction),
        }
        if self.setup.framing.trigger.is_none() {
            self.events.extend(self.waiting.drain(..));
        }
    }

    fn physical_buffer(&self) -> usize {
        match self.model {
            Model::Hp7470A => 255,
            _ => 1024,
        }
    }

    fn set_up(&mut self, control: &Control) {
        let (largest_first, count) = match control.letter {
            b'@' => (LARGEST_BLOCK, 2),
            b'H' | b'I' => (LARGEST_BLOCK, 2 + ANSWER_LENGTH),
            b'M' => (LONGEST_DELAY, 6),
            _ => (LONGEST_DELAY, 1 + ANSWER_LENGTH),
        };
        let mut values = control.parameters.clone();
        if values.len() > count {
            self.fault = Some(LineFault::TooManyParameters);
        }
        values.resize(count, None);
        for (place, value) in values.iter_mut().enumerate() {
            let largest = match place {
                0 => largest_first,
                _ => LAST_CHARACTER,
            };
            if value.take_if(|value| *value > largest).is_some() {
                self.fault = Some(LineFault::OutOfRange);
            }
        }
        if control.is_broken {
            self.fault = Some(LineFault::BadByte);
        }

        let character = |value: &Option<u32>| value.map(|code| code as u8).filter(|&code| code > 0);
        let string = |values: &[Option<u32>]| values.iter().map_while(character).collect();
        match control.letter {
            b'@' if self.model == Model::Hp7470A => {}
            b'@' => {
                let size = values[0].filter(|&size| size > 0);
                self.setup.buffer = size.map(|size| self.physical_buffer().min(size as usize));
            }
            b'M' => {
                self.setup.framing = Framing {
                    trigger: character(&values[1]),
                    echo_end: character(&values[2]),
                    terminator: string(&[values[3].or(Some(b'\r'.into())), values[4]]),
                    initiator: character(&values[5]),
                }
            }
            b'N' => self.setup.immediate = string(&values[1..]),
            letter => {
                self.setup.handshake = Handshake {
                    enquiry: character(&values[1]),
                    answer: string(&values[2..]),
                    is_framed: letter == b'H',
                }
            }
        }
    }
}
