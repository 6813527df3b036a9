//! Hears a host out, answers it, and tells where each of its plots ends.

use std::io;
use std::path::PathBuf;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use epure_hpgl::{Profile, Reader};
use epure_link::{Line, Port};
use epure_pen::Pen;
use epure_render::adapter::Recording;

use super::album::{Album, Plot};
use crate::Error;

const TICK: Duration = Duration::from_millis(20);

/// After the last plot, the host is still answered until it has been silent for the first time,
/// and at most for the second: it may want to know that the plotter has finished.
const LINGER: [Duration; 2] = [Duration::from_millis(300), Duration::from_secs(2)];

/// Answers that a host does not read are kept only up to so many bytes.
const MOST_UNREAD: usize = 4096;

/// Bytes that draw nothing are noise, and no mere setting up, with so many kinds of unknown
/// instruction in them.
const UNKNOWN_KINDS: usize = 3;

pub(super) struct Listener {
    port: Port,
    reader: Reader,
    /// What the reader draws on, which is not looked at.
    paper: Recording,
    album: Album,
    idle: Duration,
    /// How many more plots are wanted, if that is limited.
    wanted: Option<usize>,
    finished: Sender<Plot>,
    replies: Vec<u8>,
    last_byte: Instant,
    last_plot: Instant,
    /// The bytes of the plot that is coming in, and those of them that HP-GL has no use for.
    counts: [usize; 2],
    line_fault: Option<io::Error>,
}

impl Listener {
    pub fn new(
        port: Port,
        profile: Profile,
        album: Album,
        idle: Duration,
        wanted: Option<usize>,
        finished: Sender<Plot>,
    ) -> Self {
        Self {
            paper: Recording::new(profile.page()),
            reader: Reader::emulating(profile),
            replies: Vec::new(),
            last_byte: Instant::now(),
            last_plot: Instant::now(),
            counts: [0; 2],
            line_fault: None,
            port,
            album,
            idle,
            wanted,
            finished,
        }
    }

    /// Works for a moment, and says whether there is more to do.
    pub fn listen(&mut self) -> Result<bool, Error> {
        let is_idle = !self.receive(TICK)? && self.last_byte.elapsed() >= self.idle;
        if is_idle && self.wanted != Some(0) && self.holds_plot() {
            self.end_plot();
        }
        let [silence, longest] = LINGER;
        let has_lingered = self.last_byte.elapsed() > silence || self.last_plot.elapsed() > longest;
        Ok(self.line_fault.is_none() && !(self.wanted == Some(0) && has_lingered))
    }

    /// Saves what has come. Gives the raw file of any bytes that belong to no plot, and the fault
    /// of the line if that cut the capture short.
    pub fn finish(mut self) -> Result<(Option<PathBuf>, Option<io::Error>), Error> {
        let start = Instant::now();
        while self.line_fault.is_none() && start.elapsed() < LINGER[1] && self.receive(TICK)? {}
        let leftover = match self.holds_plot() {
            true if self.wanted == Some(0) => self.album.close().map(|plot| plot.raw),
            true => {
                self.end_plot();
                None
            }
            false => self.album.close_unmarked()?,
        };
        Ok((leftover, self.line_fault.filter(|_| self.wanted != Some(0))))
    }

    /// Takes what comes within `wait`, answers it, and says whether anything came.
    fn receive(&mut self, wait: Duration) -> Result<bool, Error> {
        let mut buffer = [0; 4096];
        let count = self
            .port
            .read_within(&mut buffer, wait)
            .unwrap_or_else(|cause| {
                self.line_fault = Some(cause);
                0
            });
        let mut start = 0;
        for (index, &byte) in buffer[..count].iter().enumerate() {
            if self.ends_plot(byte) && self.wanted != Some(0) {
                // Without a semicolon, a page feed is ended by the next plot's first letter.
                let end = index + usize::from(!(byte & 0x7f).is_ascii_alphabetic());
                self.album.append(&buffer[start..end])?;
                self.end_plot();
                start = end;
            }
        }
        self.album.append(&buffer[start..count])?;
        if !self.replies.is_empty() {
            // If the line has failed, reading will tell, once all that had come is read.
            let sent = self.port.write_within(&self.replies, Duration::ZERO);
            self.replies.drain(..sent.unwrap_or(0));
            self.replies.truncate(MOST_UNREAD);
        }
        if count > 0 {
            self.last_byte = Instant::now();
        }
        Ok(count > 0)
    }

    /// Obeys a byte, and says whether it puts a page out, or takes the plot past a limit.
    fn ends_plot(&mut self, byte: u8) -> bool {
        // Padding, ETX, ENQ, the controls of labels, XON, XOFF and ESC.
        let is_usual = matches!(byte & 0x7f, 0 | 3 | 5 | 8..=15 | 0x11 | 0x13 | 0x1b | b' '..=b'~');
        self.counts[0] += 1;
        self.counts[1] += usize::from(!is_usual);
        let Ok(events) = self.reader.feed(&[byte], &mut self.paper) else {
            return true;
        };
        self.replies.extend(events.iter().flat_map(|it| it.reply()));
        self.reader.pages_ended() > 0
    }

    /// Whether what has come is more than questions and setting up, which wait for their plot.
    fn holds_plot(&mut self) -> bool {
        let [all, strays] = self.counts;
        if all == 0 {
            return false;
        }
        // The last instruction may lack its semicolon.
        let is_past_limit = self.reader.finish(&mut self.paper).is_err();
        let events = self.reader.feed(&[], &mut self.paper).unwrap_or_default();
        self.replies.extend(events.iter().flat_map(|it| it.reply()));
        // A cable that is plugged in makes a stray byte or two.
        let is_noise =
            (strays > 4 && 20 * strays > all) || self.reader.skipped().count() >= UNKNOWN_KINDS;
        is_past_limit || is_noise || self.reader.is_marked()
    }

    fn end_plot(&mut self) {
        if let Some(plot) = self.album.close() {
            // If nobody draws it any more, its raw file is still there.
            let _ = self.finished.send(plot);
            self.wanted = self.wanted.map(|count| count - 1);
        }
        self.reader.next_plot();
        self.paper = Recording::new(self.paper.device().page());
        (self.counts, self.last_plot) = ([0; 2], Instant::now());
    }
}
