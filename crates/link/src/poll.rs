//! Asks an HP plotter how much room its buffer has.

use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::handshake::{Flow, Room};
use crate::line::{TICK, time_for, write_now};
use crate::{Error, Line};

const QUERY: &[u8] = b"\x1b.B";

/// How often a plotter that has never answered is asked, and how many timeouts each answer may take.
const AT_FIRST: (u32, u32) = (2, 1);
/// The same once it has. A second query is put off, since its answer could be taken for a later one's.
const LATER: (u32, u32) = (6, 5);

/// No more of a wrong answer is kept than this.
const LONGEST_ANSWER: usize = 24;

pub(crate) struct Poll {
    timeout: Duration,
    /// When the open query was put, and how often.
    open: Option<(Instant, u32)>,
    /// How long what went before the query may take to arrive.
    delay: Duration,
    heard: Vec<u8>,
    garbled: Vec<u8>,
    /// The most room that the plotter has ever had: as far as is known, the size of its buffer.
    size: Option<usize>,
    free: usize,
    /// The rest before the next query, which grows while the plotter stays full.
    rest: Duration,
}

impl Poll {
    pub fn new(timeout: Duration) -> Self {
        Self {
            timeout,
            open: None,
            delay: Duration::ZERO,
            heard: Vec::new(),
            garbled: Vec::new(),
            size: None,
            free: 0,
            rest: Duration::ZERO,
        }
    }

    fn ask(&mut self, line: &mut dyn Line, times: u32) -> Result<(), Error> {
        self.heard.clear();
        self.open = Some((Instant::now(), times));
        Ok(write_now(
            line,
            QUERY,
            self.timeout.saturating_mul(LATER.0 * LATER.1),
        )?)
    }

    /// The number that has come, once it is complete.
    fn listen(&mut self, line: &mut dyn Line) -> Result<Option<usize>, Error> {
        let mut bytes = [0; 64];
        let count = line.read_within(&mut bytes, TICK)?;
        for &byte in &bytes[..count] {
            // The eighth bit may be parity. Controls may be left over from another handshake.
            match byte & 0x7f {
                b'\r' | b'\n' if !self.heard.is_empty() => {
                    let answer = std::mem::take(&mut self.heard);
                    match number(&answer) {
                        Some(free) => return Ok(Some(free)),
                        None => self.garbled = answer,
                    }
                }
                ..=b' ' => {}
                _ if self.heard.len() < LONGEST_ANSWER => self.heard.push(byte),
                _ => {}
            }
        }
        Ok(None)
    }

    /// Asks again, or gives up, if the answer is overdue.
    fn insist(&mut self, line: &mut dyn Line, (asked, times): (Instant, u32)) -> Result<(), Error> {
        let (most, timeouts) = self.size.map_or(AT_FIRST, |_| LATER);
        let allowed = self.timeout.saturating_mul(timeouts);
        if asked.elapsed() <= allowed.saturating_add(self.delay + time_for(line, 8)) {
            return Ok(());
        }
        if !self.heard.is_empty() {
            self.garbled = self.heard.clone();
        }
        match self.size {
            _ if times < most => self.ask(line, times + 1),
            Some(_) => Err(Error::FellSilent),
            None if self.garbled.is_empty() => Err(Error::NoAnswer),
            None => Err(Error::Garbled(self.garbled.clone())),
        }
    }
}

fn number(answer: &[u8]) -> Option<usize> {
    let text = String::from_iter(answer.iter().map(|byte| char::from(byte & 0x7f)));
    // The largest buffers, of roll plotters, hold a few megabytes.
    text.parse().ok().filter(|&free| free < 1 << 26)
}

/// Drops what comes until the line has been quiet for so long, unless it never is.
fn discard(line: &mut dyn Line, quiet: Duration) -> Result<(), Error> {
    for _ in 0..64 {
        if line.read_within(&mut [0; 256], quiet)? == 0 {
            break;
        }
    }
    Ok(())
}

impl Flow for Poll {
    fn room(&mut self, line: &mut dyn Line) -> Result<Room, Error> {
        if self.open.is_none() {
            sleep(self.rest);
            self.rest = (2 * self.rest).clamp(TICK / 25, 2 * TICK);
            discard(line, Duration::ZERO)?;
            self.ask(line, 1)?;
        }
        let Some(free) = self.listen(line)? else {
            self.open.map_or(Ok(()), |open| self.insist(line, open))?;
            return Ok(Room::default());
        };
        if self.open.take().is_some_and(|(_, times)| times > 1) {
            discard(line, self.timeout / 2)?;
        }
        let size = self.size.map_or(free, |size| size.max(free));
        (self.size, self.free) = (Some(size), free);
        // A buffer that is filled exactly has been known to overflow.
        let spare = size.max(128) / 8 + 1;
        let longest = size.saturating_sub(2 * spare);
        // What is on its way cannot be called back by an interruption.
        let soon = (line.baud() as usize / 20).max(longest.min(1024));
        let bytes = free.saturating_sub(spare).min(soon);
        Ok(Room {
            // A piece that must be cut is at least cut seldom.
            longest: if 2 * bytes > longest.min(soon) {
                longest.min(soon)
            } else {
                usize::MAX
            },
            bytes,
        })
    }

    fn sent(&mut self, line: &mut dyn Line, bytes: usize) -> Result<(), Error> {
        (self.delay, self.rest) = (time_for(line, bytes), Duration::ZERO);
        self.free = self.free.saturating_sub(bytes);
        Ok(())
    }

    fn backlog(&self) -> Option<usize> {
        Some(self.size? - self.free)
    }
}
