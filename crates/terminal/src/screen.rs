//! The whole terminal, less its window and its line.

use std::time::Instant;

use epure_pen::kurbo::{Point, Rect};
use epure_tek4014::{Action, Decoder, Mark};

use crate::tube::{Tube, Update};
use crate::{MAX_MARKS, Page};

/// The most pixels across or down a [`Screen`].
pub const MAX_SIDE: u32 = 8192;

/// One pixel to a 10-bit address, and a border.
const USUAL_SIZE: [u32; 2] = [1048, 804];
/// More write-through than this in one frame would be a blur, so only the latest shows.
const MOST_PASSING: usize = 1 << 16;

/// What the host has had the terminal do, other than draw.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Event {
    /// Send these bytes to the host.
    Reply(Vec<u8>),
    /// The screen was erased, and this was on it. It may be blank.
    Erased(Page),
    /// Ring the bell.
    Bell,
    /// The host asks for a hard copy.
    HardCopy,
}

/// A Tektronix 4014's tube and keyboard.
///
/// Places are in pixels from the top left. No pixel is computed until [`render`](Self::render).
#[derive(Debug)]
pub struct Screen {
    decoder: Decoder,
    page: Page,
    /// How many of the page's marks are on the tube.
    shown: usize,
    /// Write-through that has come since the last frame.
    passing: Vec<Mark>,
    was_erased: bool,
    size: [u32; 2],
    tube: Option<Tube>,
}

impl Default for Screen {
    fn default() -> Self {
        Self::new()
    }
}

impl Screen {
    /// The rows and columns of text at first.
    pub const TEXT_SIZE: [u16; 2] = [35, 74];

    /// A blank screen of 1048 by 804 pixels.
    pub fn new() -> Self {
        Self {
            decoder: Decoder::new(),
            page: Page::default(),
            shown: 0,
            passing: Vec::new(),
            was_erased: false,
            size: USUAL_SIZE,
            tube: None,
        }
    }

    /// Takes the host's next bytes, in any chunks.
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Event> {
        use epure_tek4014::Event as Request;
        let mut events = Vec::new();
        for &byte in bytes {
            match self.decoder.push(byte) {
                Some(Action::Draw(mark)) => self.write(mark),
                Some(Action::Ask(request)) => events.extend(match request {
                    Request::Status(status) => Some(Event::Reply(status.reply())),
                    Request::Erase => Some(Event::Erased(self.erase())),
                    Request::Bell => Some(Event::Bell),
                    Request::HardCopy => Some(Event::HardCopy),
                    _ => None,
                }),
                _ => {}
            }
        }
        events
    }

    /// The bytes to send to the host for a key, which with the crosshair up include its position.
    pub fn press(&mut self, key: u8) -> Vec<u8> {
        self.decoder.press(key)
    }

    /// Whether the host waits for a key and the crosshair's position.
    pub fn shows_crosshair(&self) -> bool {
        self.decoder.crosshair().is_some()
    }

    /// Sets the crosshair, whether or not it shows. At first it is in the middle.
    pub fn point_at(&mut self, pixel: Point) {
        let place = Tube::to_pixels(self.size).inverse() * pixel;
        self.decoder.move_crosshair(place);
    }

    /// Erases the screen and sends the cursor home, and returns what was there.
    pub fn erase(&mut self) -> Page {
        self.decoder.page();
        self.passing.clear();
        (self.shown, self.was_erased) = (0, true);
        let mut page = std::mem::take(&mut self.page);
        page.marks.shrink_to_fit();
        page
    }

    /// Returns to the largest text and to solid, stored lines, and sends the cursor home.
    pub fn reset(&mut self) {
        self.decoder.reset();
    }

    /// What is stored on the screen.
    pub fn page(&self) -> &Page {
        &self.page
    }

    /// Width and height.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// Changes the size, within 1 and [`MAX_SIDE`]. The picture keeps its shape, and is drawn anew.
    pub fn resize(&mut self, width: u32, height: u32) {
        let size = [width, height].map(|side| side.clamp(1, MAX_SIDE));
        if size != self.size {
            (self.size, self.tube, self.shown) = (size, None, 0);
        }
    }

    /// Brings the pixels up to the time `now`, and gives a box round those that changed.
    pub fn render(&mut self, now: Instant) -> Option<Rect> {
        let tube = self.tube.get_or_insert_with(|| Tube::new(self.size));
        let update = Update {
            is_erased: std::mem::take(&mut self.was_erased),
            stored: &self.page.marks[self.shown..],
            passing: &self.passing,
            cursor: self.decoder.cursor(),
            crosshair: self.decoder.crosshair(),
        };
        let changed = tube.show(&update, now);
        self.shown = self.page.marks.len();
        self.passing.clear();
        changed
    }

    /// Whether light is dying away, so that the next frame will differ even if nothing comes.
    pub fn is_fading(&self) -> bool {
        self.tube.as_ref().is_some_and(Tube::is_fading)
    }

    /// The rows from the top, as `0x00RRGGBB`. There are none until it is rendered at this size.
    pub fn pixels(&self) -> &[u32] {
        self.tube.as_ref().map_or(&[], Tube::pixels)
    }

    fn write(&mut self, mark: Mark) {
        if !mark.is_stored() {
            if self.passing.len() == MOST_PASSING {
                self.passing.drain(..MOST_PASSING / 2);
            }
            return self.passing.push(mark);
        }
        if self.page.marks.len() == MAX_MARKS {
            // The tube still shows what the page forgets.
            if let Some(tube) = &mut self.tube {
                if std::mem::take(&mut self.was_erased) {
                    tube.erase();
                }
                tube.store(&self.page.marks[self.shown..]);
            }
            self.page.make_room();
            self.shown = self.tube.as_ref().map_or(0, |_| self.page.marks.len());
        }
        self.page.marks.push(mark);
    }
}
