//! A sender against a plotter in memory, whose time passes as it is asked.

use std::collections::VecDeque;
use std::io;
use std::ops::ControlFlow::{Break, Continue};
use std::time::{Duration, Instant};

use epure_link::{Error, Handshake, Line, Message, Sender};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const ABORT: &[u8] = b"\x1b.K;PU;";

/// When a plotter calls a halt, it has this many bytes left.
const THRESHOLD: usize = 80;

struct Plotter {
    handshake: Handshake,
    size: usize,
    waiting: usize,
    /// How many bytes it uses up at each look at it, in turn.
    appetite: VecDeque<usize>,
    is_halted: bool,
    /// The queries, counted from 0, that it does not answer.
    deaf: std::ops::Range<usize>,
    answer: fn(usize) -> Vec<u8>,
    /// The query that it answers only at the next, whose own answer then follows at `release`.
    late: Option<usize>,
    overdue: Vec<u8>,
    release: Instant,
    replies: VecDeque<u8>,
    got: Vec<u8>,
    /// How many bytes it had got at each query.
    queries: Vec<usize>,
    arrivals: Vec<Instant>,
}

impl Plotter {
    fn new(handshake: Handshake, size: usize, appetite: &[usize]) -> Self {
        Self {
            handshake,
            size,
            waiting: 0,
            appetite: appetite.iter().copied().collect(),
            is_halted: false,
            deaf: 0..0,
            late: None,
            overdue: Vec::new(),
            release: Instant::now(),
            answer: |free| format!("{free}\r").into(),
            replies: VecDeque::new(),
            got: Vec::new(),
            queries: Vec::new(),
            arrivals: Vec::new(),
        }
    }

    fn draw(&mut self) {
        self.appetite.rotate_left(1);
        self.waiting = self.waiting.saturating_sub(self.appetite[0]);
        self.signal();
    }

    fn signal(&mut self) {
        let is_full = self.size - self.waiting <= THRESHOLD;
        if is_full != self.is_halted && self.handshake == Handshake::XonXoff {
            self.replies.push_back(if is_full { 0x13 } else { 0x11 });
        }
        self.is_halted = is_full;
    }
}

impl Line for Plotter {
    fn baud(&self) -> u32 {
        4_000_000
    }

    fn read_within(&mut self, buffer: &mut [u8], _: Duration) -> io::Result<usize> {
        self.draw();
        let is_asked_again = self.late.is_some_and(|late| self.queries.len() > late + 1);
        if is_asked_again && Instant::now() > self.release {
            self.replies.extend(self.overdue.drain(..));
        }
        io::Read::read(&mut self.replies, buffer)
    }

    fn write_within(&mut self, bytes: &[u8], _: Duration) -> io::Result<usize> {
        if bytes.starts_with(b"\x1b.(") {
            return Ok(bytes.len());
        }
        if bytes == b"\x1b.B" {
            let answer = (self.answer)(self.size - self.waiting);
            if self.late == Some(self.queries.len()) {
                self.overdue = answer;
            } else if !self.overdue.is_empty() {
                self.replies
                    .extend(std::mem::replace(&mut self.overdue, answer));
                self.release = Instant::now() + Duration::from_millis(15);
            } else if !self.deaf.contains(&self.queries.len()) {
                self.replies.extend(answer);
            }
            self.queries.push(self.got.len());
            return Ok(bytes.len());
        }
        self.waiting = if bytes == ABORT {
            0
        } else {
            self.waiting + bytes.len()
        };
        assert!(self.waiting < self.size, "the buffer overflowed");
        self.got.extend(bytes);
        self.arrivals.resize(self.got.len(), Instant::now());
        self.signal();
        Ok(bytes.len())
    }

    fn is_ready(&mut self) -> io::Result<Option<bool>> {
        self.draw();
        Ok((self.handshake == Handshake::Hardware).then_some(!self.is_halted))
    }
}

/// Instructions with so many points each, and all their bytes.
fn plot(points: &[usize]) -> (Message, Vec<u8>) {
    let (mut message, mut all) = (Message::new().with_abort(ABORT), Vec::new());
    for &count in points {
        let piece = format!("PD{};", vec!["1234,567"; count].join(","));
        message.push(piece.as_bytes());
        all.extend(piece.bytes());
    }
    (message, all)
}

fn send(message: &Message, plotter: &mut Plotter) -> Result<(), Error> {
    let sender = Sender::new(plotter.handshake).with_timeout(Duration::from_millis(20));
    sender.send(message, plotter, |_| Continue(()))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: RngSeed::Fixed(7470),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_byte_arrives_and_no_buffer_overflows(
        handshake in prop::sample::select(&[Handshake::Poll, Handshake::XonXoff, Handshake::Hardware][..]),
        size in prop::sample::select(&[128, 255, 1024][..]),
        points in prop::collection::vec(prop_oneof![9 => 0..9_usize, 1 => 20..150_usize], 0..25),
        mut appetite in prop::collection::vec(0..30_usize, 0..5),
    ) {
        appetite.push(60);
        let (message, all) = plot(&points);
        let mut plotter = Plotter::new(handshake, size, &appetite);
        send(&message, &mut plotter).unwrap();
        prop_assert_eq!(&plotter.got, &all);
        for &place in plotter.queries.iter().filter(|&&place| place > 0) {
            let start = all[..place].iter().rposition(|&it| it == b';').map_or(0, |it| it + 1);
            let length = all[start..].iter().take_while(|&&it| it != b';').count();
            prop_assert!(start == place || (all[place - 1] == b',' && length > size / 2));
        }
    }
}

#[test]
fn an_interruption_ends_the_instruction_in_hand_and_then_aborts() {
    let (message, all) = plot(&[8; 40]);
    for handshake in [Handshake::Poll, Handshake::XonXoff, Handshake::Hardware] {
        let mut plotter = Plotter::new(handshake, 255, &[200]);
        let watch = |progress: epure_link::Progress| match progress.done() {
            ..500 => Continue(()),
            _ => Break(()),
        };
        let result = Sender::new(handshake).send(&message, &mut plotter, watch);
        assert!(matches!(result, Err(Error::Interrupted)));
        let before = plotter.got.strip_suffix(ABORT).unwrap();
        assert!(all.starts_with(before) && before.ends_with(b";"));
        assert!((500..1000).contains(&before.len()), "{}", before.len());
    }
}

#[test]
fn a_paused_plotter_is_waited_for_past_any_timeout_and_can_be_stopped() {
    let (message, _) = plot(&[8; 40]);
    for handshake in [Handshake::Poll, Handshake::XonXoff, Handshake::Hardware] {
        let mut plotter = Plotter::new(handshake, 255, &[0]);
        let sender = Sender::new(handshake).with_timeout(Duration::from_millis(2));
        let result = sender.send(&message, &mut plotter, |progress| {
            match progress.held().as_millis() {
                ..200 => Continue(()),
                _ => Break(()),
            }
        });
        assert!(matches!(result, Err(Error::Interrupted)), "{result:?}");
        assert!(plotter.got.ends_with(ABORT) && plotter.got.len() < 255);
    }
}

#[test]
fn a_lost_answer_is_asked_for_again_and_parity_is_ignored() {
    let (message, all) = plot(&[8; 12]);
    for lost in [0, 3] {
        let mut plotter = Plotter::new(Handshake::Poll, 255, &[100]);
        plotter.deaf = lost..lost + 1;
        plotter.answer = |free| {
            format!("\x11{free}\r\n")
                .bytes()
                .map(|it| it | 0x80)
                .collect()
        };
        send(&message, &mut plotter).unwrap();
        assert_eq!(plotter.got, all);
    }
}

#[test]
fn a_late_answer_is_not_taken_for_that_to_a_later_query() {
    let (message, all) = plot(&[8; 12]);
    for late in [0, 2] {
        let mut plotter = Plotter::new(Handshake::Poll, 255, &[3]);
        plotter.late = Some(late);
        send(&message, &mut plotter).unwrap();
        assert_eq!(plotter.got, all);
    }
}

#[test]
fn a_sender_does_not_leave_a_device_halted() {
    let (message, _) = plot(&[9, 9, 2]);
    let mut plotter = Plotter::new(Handshake::XonXoff, 260, &[0, 0, 0, 1]);
    let sender = Sender::new(Handshake::XonXoff);
    sender
        .send(&message, &mut plotter, |_| Continue(()))
        .unwrap();
    assert!(!plotter.is_halted && plotter.replies.is_empty());
}

#[test]
fn each_failure_of_a_handshake_is_told_apart() {
    let (message, _) = plot(&[8; 12]);
    let failure = |handshake, change: fn(&mut Plotter)| {
        let mut plotter = Plotter::new(handshake, 255, &[0]);
        change(&mut plotter);
        let sender = Sender::new(handshake).with_timeout(Duration::from_millis(2));
        let result = sender.send(&message, &mut plotter, |_| Continue(()));
        (result.unwrap_err(), plotter.got.is_empty())
    };
    let (poll, wire) = (Handshake::Poll, Handshake::Hardware);
    assert!(matches!(
        failure(poll, |it| it.deaf = 0..99),
        (Error::NoAnswer, true)
    ));
    assert!(matches!(
        failure(poll, |it| it.deaf = 1..99),
        (Error::FellSilent, false)
    ));
    let (garbled, _) = failure(poll, |it| it.answer = |_| b"\xf8x\x80".into());
    assert!(garbled.to_string().ends_with(r#""\xf8x""#), "{garbled}");
    assert!(matches!(
        failure(wire, |it| it.waiting = 250),
        (Error::NeverReady, true)
    ));
    let unwired = failure(wire, |it| it.handshake = Handshake::None);
    assert!(matches!(unwired, (Error::NoWires, true)));
}

#[test]
fn the_line_stays_quiet_for_a_pause() {
    let (mut message, pause) = (Message::new(), Duration::from_millis(80));
    message.push(b"erase");
    message.pause(pause);
    message.push(b"draw");
    let mut tube = Plotter::new(Handshake::None, 255, &[0]);
    send(&message, &mut tube).unwrap();
    assert_eq!(tube.got, b"erasedraw");
    assert!(tube.arrivals[5] - tube.arrivals[4] >= pause);
}
