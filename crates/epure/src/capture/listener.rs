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
use super::traffic::Traffic;
use crate::Error;

const TICK: Duration = Duration::from_millis(20);

/// After the last plot, the host is still answered until it has been silent for the first time,
/// and at most for the second: it may want to know that the plotter has finished.
const LINGER: [Duration; 2] = [Duration::from_millis(300), Duration::from_secs(2)];

/// Answers that a host does not read are kept only up to so many bytes.
const MOST_UNREAD: usize = 4096;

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
    traffic: Traffic,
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
            traffic: Traffic::default(),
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
        let is_idle = !self.receive(TICK)? && self.traffic.has_fallen_silent(self.idle);
        if is_idle && self.wanted != Some(0) && self.holds_plot() {
            self.end_idle_plot();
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
        let holds_plot = self.holds_plot();
        let leftover = if holds_plot && self.wanted != Some(0) {
            self.end_plot();
            None
        } else if holds_plot || !self.traffic.is_trailer() {
            self.album.close().map(|plot| plot.raw)
        } else {
            self.album.close_unmarked()?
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
        let Ok(events) = self.reader.feed(&[byte], &mut self.paper) else {
            return true;
        };
        self.traffic.count(byte, !events.is_empty());
        self.replies.extend(events.iter().flat_map(|it| it.reply()));
        self.reader.pages_ended() > 0
    }

    /// Whether what has come is more than requests and setting up, which wait for their plot.
    fn holds_plot(&self) -> bool {
        // The last instruction may lack its semicolon, or may yet go on. So a copy ends it.
        let would_mark = || {
            let (mut reader, mut paper) = (self.reader.clone(), self.fresh_paper());
            // The paper has none of the reader's clips, and may complain of that.
            let _ = reader.finish(&mut paper);
            reader.is_marked()
        };
        let unknown_kinds = self.reader.skipped().count();
        self.reader.is_marked() || self.traffic.is_noise(unknown_kinds) || would_mark()
    }

    fn fresh_paper(&self) -> Recording {
        Recording::new(self.paper.device().page())
    }

    /// What is half read must not run on into the next plot. A fault shows when this one is drawn.
    fn end_idle_plot(&mut self) {
        let _ = self.reader.finish(&mut self.paper);
        self.end_plot();
    }

    fn end_plot(&mut self) {
        if let Some(plot) = self.album.close() {
            // If nobody draws it any more, its raw file is still there.
            let _ = self.finished.send(plot);
            self.wanted = self.wanted.map(|count| count - 1);
        }
        self.reader.next_plot();
        self.paper = self.fresh_paper();
        (self.traffic, self.last_plot) = (Traffic::default(), Instant::now());
    }
}
