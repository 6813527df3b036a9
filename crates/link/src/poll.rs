//! Asks an HP plotter how much room its buffer has.

use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::handshake::{Flow, Room};
use crate::line::{TICK, time_for, write_now};
use crate::{Error, Line};

const QUERY: &[u8] = b"\x1b.B";

/// Undoes what an earlier program may have left: puts the plotter on line, ends any half-read
/// command, and gives answers their usual form.
const WAKE_UP: &[u8] = b"\x1b.(\x1b.J\x1b.M:";

/// How often a plotter that has never answered is asked, and how many timeouts each answer may take.
const AT_FIRST: (u32, u32) = (2, 1);
/// The same once it has. A plotter that is asked again while it answers drops the query.
const LATER: (u32, u32) = (6, 5);

/// No more of a wrong answer is kept than this.
const LONGEST_ANSWER: usize = 24;

/// A query that was put once or more, with no data in between.
#[derive(Clone, Copy)]
struct Query {
    /// When it was last put, or answered.
    since: Instant,
    asked: u32,
    answered: u32,
    answer: Option<usize>,
}

pub(crate) struct Poll {
    timeout: Duration,
    open: Option<Query>,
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

    fn ask(&mut self, line: &mut dyn Line, asked: u32) -> Result<(), Error> {
        self.heard.clear();
        self.open = Some(Query {
            since: Instant::now(),
            asked,
            answered: 0,
            answer: None,
        });
        let wait = self.timeout.saturating_mul(LATER.0 * LATER.1);
        if self.size.is_none() && asked > 1 {
            write_now(line, WAKE_UP, wait)?;
        }
        Ok(write_now(line, QUERY, wait)?)
    }

    /// Counts the answers that come within a tick.
    fn listen(&mut self, line: &mut dyn Line, query: &mut Query) -> Result<(), Error> {
        let mut bytes = [0; 64];
        let count = line.read_within(&mut bytes, TICK)?;
        for &byte in &bytes[..count] {
            // The eighth bit may be parity. Controls may be left over from another handshake.
            match byte & 0x7f {
                b'\r' | b'\n' if !self.heard.is_empty() => {
                    let answer = std::mem::take(&mut self.heard);
                    match number(&answer) {
                        Some(free) => {
                            (query.answer, query.since) = (Some(free), Instant::now());
                            query.answered += 1;
                        }
                        None => self.garbled = answer,
                    }
                }
                ..=b' ' => {}
                _ if self.heard.len() < LONGEST_ANSWER => self.heard.push(byte),
                _ => {}
            }
        }
        Ok(())
    }

    /// The free bytes, once no further answer can come: it would be taken for a later query's.
    fn answer(&mut self, line: &mut dyn Line, mut query: Query) -> Result<Option<usize>, Error> {
        self.listen(line, &mut query)?;
        let (most, timeouts) = self.size.map_or(AT_FIRST, |_| LATER);
        // Answers may be as far apart as their queries were, and then a little.
        let timeouts = timeouts + u32::from(query.answer.is_some());
        let allowed = self.timeout.saturating_mul(timeouts);
        let is_overdue =
            query.since.elapsed() > allowed.saturating_add(self.delay + time_for(line, 16));
        if query.answer.is_some() && (query.answered >= query.asked || is_overdue) {
            self.open = None;
            return Ok(query.answer);
        }
        self.open = Some(query);
        if !is_overdue {
            return Ok(None);
        }
        if !self.heard.is_empty() {
            self.garbled = self.heard.clone();
        }
        match self.size {
            _ if query.asked < most => self.ask(line, query.asked + 1).map(|()| None),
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

impl Flow for Poll {
    fn room(&mut self, line: &mut dyn Line) -> Result<Room, Error> {
        if self.open.is_none() {
            sleep(self.rest);
            self.rest = (2 * self.rest).clamp(TICK / 25, 2 * TICK);
            // Whatever has come unasked is no answer.
            line.read_within(&mut [0; 4096], Duration::ZERO)?;
            self.ask(line, 1)?;
        }
        let Some(free) = self.open.map_or(Ok(None), |it| self.answer(line, it))? else {
            return Ok(Room::default());
        };
        let size = self.size.map_or(free, |size| size.max(free));
        (self.size, self.free) = (Some(size), free);
        // A buffer that is filled exactly has been known to overflow.
        let spare = size.max(128) / 8 + 1;
        let (bytes, longest) = (free.saturating_sub(spare), size.saturating_sub(2 * spare));
        Ok(Room {
            bytes,
            // A piece that must be cut is at least cut seldom.
            longest: match 2 * bytes > longest {
                true => longest,
                false => usize::MAX,
            },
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
