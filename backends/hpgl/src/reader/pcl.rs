//! The sequences of PCL, as far as they bear on the HP-GL/2 among them.

use epure_pen::kurbo::Size;

const MILLIMETRES_PER_INCH: f64 = 25.4;
const DECIPOINTS_PER_INCH: f64 = 720.0;

/// One command of a sequence. `ESC & l 2 a 1 O` has two, which share their family and group.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Command {
    pub family: u8,
    group: Option<u8>,
    value: f64,
    /// The worth of the next digit, after a decimal point.
    place: Option<f64>,
}

/// What a byte of a sequence comes to.
pub(super) enum Step {
    More,
    /// It completes this command, whose letter this is, in capitals.
    Done(Command, u8),
    Broken,
}

impl Command {
    pub(super) fn new(family: u8) -> Self {
        Self {
            family,
            group: None,
            value: 0.0,
            place: None,
        }
    }

    pub(super) fn push(&mut self, byte: u8) -> Step {
        let may_be_group = self.group.is_none();
        let group = self.group.get_or_insert(0);
        match (byte, &mut self.place) {
            (b'`'..=b'~', _) if may_be_group => *group = byte,
            (b'0'..=b'9', None) => {
                self.value = (self.value * 10.0 + f64::from(byte - b'0')).min(u32::MAX.into());
            }
            (b'0'..=b'9', Some(place)) => {
                self.value += *place * f64::from(byte - b'0');
                *place /= 10.0;
            }
            (b'.', _) => self.place = Some(0.1),
            (b'+' | b'-', _) => {}
            (b'@'..=b'^' | b'`'..=b'~', _) => {
                let done = *self;
                (self.value, self.place) = (0.0, None);
                return Step::Done(done, byte & !0x20);
            }
            _ => return Step::Broken,
        }
        Step::More
    }

    fn name(&self, letter: u8) -> [u8; 3] {
        [self.family, self.group.unwrap_or(0), letter]
    }

    /// How many bytes of pixels, a font or the like follow the command.
    pub(super) fn data(&self, letter: u8) -> u32 {
        match &self.name(letter) {
            b"&kW" => 0,
            [_, _, b'W'] | b"*bV" | b"&pX" => self.value as u32,
            _ => 0,
        }
    }
}

/// What decides the picture frame, in which HP-GL/2 draws. Lengths are in inches.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Page {
    /// The number of the sheet, and whether it is in landscape.
    sheet: Option<(u32, bool)>,
    frame: [Option<f64>; 2],
    /// The size that the plot was made for, where that is not the frame's.
    plot: [Option<f64>; 2],
}

impl Page {
    pub(super) fn obey(&mut self, command: &Command, letter: u8) {
        let (number, is_landscape) = self.sheet.unwrap_or_default();
        let length = |per_inch: f64| Some(command.value / per_inch).filter(|&it| it >= 0.01);
        let of = |sheet| Self {
            sheet: Some(sheet),
            ..Self::default()
        };
        match &command.name(letter) {
            b"&lA" => *self = of((command.value as u32, is_landscape)),
            b"&lO" => *self = of((number, command.value as u32 % 2 == 1)),
            b"*cX" => self.frame[0] = length(DECIPOINTS_PER_INCH),
            b"*cY" => self.frame[1] = length(DECIPOINTS_PER_INCH),
            b"*cK" => self.plot[0] = length(1.0),
            b"*cL" => self.plot[1] = length(1.0),
            _ => {}
        }
    }

    /// The picture frame in millimetres, unless nothing has been said of it.
    pub(super) fn picture_frame(&self) -> Option<Size> {
        let given = [0, 1].map(|axis| self.plot[axis].or(self.frame[axis]));
        if self.sheet.is_none() && given == [None; 2] {
            return None;
        }
        let (number, is_landscape) = self.sheet.unwrap_or_default();
        let [short, long] = match number {
            1 => [7.25, 10.5],
            3 => [8.5, 14.0],
            6 => [11.0, 17.0],
            26 => [8.27, 11.69],
            27 => [11.69, 16.54],
            _ => [8.5, 11.0],
        };
        // By default it is the sheet within the printer's margins.
        let whole = match is_landscape {
            true => [long - 0.4, short - 1.0],
            false => [short - 0.5, long - 1.0],
        };
        let [width, height] = [0, 1].map(|axis| given[axis].unwrap_or(whole[axis]).min(32767.0));
        Some(Size::new(width, height) * MILLIMETRES_PER_INCH)
    }
}
