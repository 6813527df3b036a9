//! The screen and its connection, without a window.

use std::io::{self, Read, Write};
use std::num::NonZeroU32;
use std::time::{Duration, Instant};

use epure_terminal::kurbo::Point;
use epure_terminal::{Connection, Event, MAX_MARKS, Screen};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const SECOND: Duration = Duration::from_secs(1);
/// From (100, 200) to (116, 200) in 10-bit addresses.
const VECTOR: &[u8] = b"\x1d&h#DT";

/// The green at a 10-bit address, on a screen of the usual size.
fn green(screen: &Screen, x: usize, y: usize) -> u8 {
    screen.pixels()[(791 - y) * 1048 + 12 + x].to_be_bytes()[2]
}

fn small() -> Screen {
    let mut screen = Screen::new();
    screen.resize(150, 110);
    screen
}

/// The pixels once all that fades has gone.
fn settled(screen: &mut Screen, now: &mut Instant) -> Vec<u32> {
    screen.render(*now);
    *now += SECOND;
    screen.render(*now);
    assert!(!screen.is_fading());
    screen.pixels().to_vec()
}

#[test]
fn a_vector_shows_at_once_glows_and_stays() {
    let (mut screen, now) = (Screen::new(), Instant::now());
    screen.feed(VECTOR);
    screen.render(now);
    let [line, halo, glass] = [200, 204, 240].map(|y| green(&screen, 108, y));
    assert!(line > 240 && halo > glass && halo < 80 && glass < 35);
    assert_eq!(screen.render(now + SECOND), None);
    assert_eq!(green(&screen, 108, 200), line);
}

#[test]
fn only_the_surroundings_of_a_new_stroke_are_painted_again() {
    let (mut screen, now) = (Screen::new(), Instant::now());
    screen.feed(b"\x1d");
    screen.render(now);
    screen.feed(VECTOR);
    let changed = screen.render(now).unwrap();
    assert!(changed.contains((120.0, 591.0)) && changed.size().max_side() <= 128.0);
}

#[test]
fn write_through_fades_and_is_not_stored() {
    let (mut screen, now) = (Screen::new(), Instant::now());
    screen.feed(&[b"\x1bp", VECTOR].concat());
    let greens = [0, 50, 1000].map(|milliseconds| {
        screen.render(now + Duration::from_millis(milliseconds));
        green(&screen, 108, 200)
    });
    assert!(
        greens[0] > 180 && greens[1] < 140 && greens[1] > 60,
        "{greens:?}"
    );
    assert_eq!(greens[2], green(&screen, 108, 202));
    assert!(screen.page().is_blank() && !screen.is_fading());
}

#[test]
fn an_erase_flashes_and_hands_over_the_page() {
    let (mut screen, mut now) = (small(), Instant::now());
    let blank = settled(&mut screen, &mut now);
    screen.feed(VECTOR);
    screen.render(now);
    let events = screen.feed(b"\x1b\x0c");
    assert!(matches!(&events[..], [Event::Erased(page)] if page.marks() == 1));
    screen.render(now);
    assert!(screen.is_fading() && screen.pixels()[55 * 150 + 75].to_be_bytes()[2] > 180);
    assert_eq!(settled(&mut screen, &mut now), blank);
}

#[test]
fn special_points_go_from_dark_to_bright() {
    let mut screen = Screen::new();
    screen.feed(b"\x1b\x1cD&h#DXHhLwP");
    screen.render(Instant::now());
    let greens = [96, 100, 104, 108, 112].map(|x| green(&screen, x, 200));
    assert!(greens.is_sorted_by(|a, b| a < b), "{greens:?}");
}

#[test]
fn the_crosshair_follows_the_pointer_and_a_key_reports_it() {
    let (mut screen, now) = (Screen::new(), Instant::now());
    screen.feed(b"\x1b\x1a");
    screen.point_at(Point::new(112.5, 591.5));
    screen.render(now);
    assert!(green(&screen, 900, 200) > 140 && green(&screen, 100, 700) > 140);
    assert_eq!(screen.press(b'k'), b"k#$&(\r");
    screen.render(now);
    assert!(green(&screen, 900, 200) < 35 && !screen.shows_crosshair());
}

#[test]
fn drawing_over_and_over_loses_nothing_and_takes_no_more_room() {
    let mut screen = Screen::new();
    screen.feed(&[VECTOR, b"\x1c", &b"D".repeat(MAX_MARKS + 10)].concat());
    assert!(screen.page().marks() < 20 && !screen.page().is_cut());
}

#[test]
fn a_page_that_never_repeats_forgets_its_oldest_marks() {
    let mut screen = Screen::new();
    for row in 0..=MAX_MARKS / 4000 {
        let [high, low] = [row >> 5, row & 31].map(|bits| bits as u8);
        screen.feed(&[0x1d, 0x20 | high, 0x60, 0x60 | low, b' ', b'@', 0x1e, b'P']);
        screen.feed(&[b'A'; 4000]);
    }
    assert!(screen.page().is_cut() && screen.page().marks() < MAX_MARKS);
}

fn receive_all(connection: &Connection) -> (Vec<Vec<u8>>, io::Result<()>) {
    let mut chunks = Vec::new();
    loop {
        match connection.receive(SECOND) {
            Ok(Some(bytes)) => chunks.push(bytes),
            end => return (chunks, end.map(drop)),
        }
    }
}

#[test]
fn a_connection_holds_a_fast_host_back_and_loses_nothing() {
    let connection = Connection::new(io::repeat(7).take(3 << 20), io::sink(), None).unwrap();
    let (chunks, end) = receive_all(&connection);
    assert!(end.is_ok() && chunks.iter().all(|chunk| chunk.len() < 1 << 18));
    assert_eq!(chunks.concat().len(), 3 << 20);
}

#[test]
fn a_paced_connection_is_never_early() {
    let start = Instant::now();
    let connection = Connection::new(&[0; 96][..], io::sink(), NonZeroU32::new(9600)).unwrap();
    assert_eq!(receive_all(&connection).0.concat().len(), 96);
    assert!(start.elapsed() >= Duration::from_millis(100));
}

#[test]
fn a_broken_line_gives_its_bytes_and_then_its_error() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::BrokenPipe.into())
        }
    }
    let connection = Connection::new(b"last".chain(Broken), io::sink(), None).unwrap();
    let (chunks, end) = receive_all(&connection);
    assert!(chunks.concat() == b"last" && end.is_err());
}

#[test]
fn sending_does_not_wait_for_a_host_that_does_not_read() {
    let (from_host, mut host_output) = io::pipe().unwrap();
    let (mut host_input, to_host) = io::pipe().unwrap();
    let connection = Connection::new(from_host, to_host, None).unwrap();
    (0..2000).for_each(|_| connection.send(&[b'k'; 1000]));
    host_output.write_all(b"still heard").unwrap();
    drop(host_output);
    assert_eq!(receive_all(&connection).0.concat(), b"still heard");
    assert!(connection.is_sending());
    host_input.read_exact(&mut [0; 100_000]).unwrap();
}

proptest! {
    #![proptest_config(Config {
        cases: 24,
        rng_seed: RngSeed::Fixed(4014),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn frame_by_frame_gives_the_pixels_of_one_drawing_after_a_resize(
        // No line styles, whose dashes begin again with each frame.
        stream in prop::collection::vec(prop_oneof![8 => 0x20..0x80_u8, 1 => 0x1c..0x20_u8], 0..200),
        size in [0..200_u32, 0..150_u32],
    ) {
        let (mut live, mut late, mut now) = (small(), small(), Instant::now());
        live.resize(size[0], size[1]);
        for bytes in stream.chunks(40) {
            live.feed(bytes);
            live.render(now);
        }
        late.feed(&stream);
        late.render(now);
        late.resize(size[0], size[1]);
        prop_assert!(settled(&mut live, &mut now) == settled(&mut late, &mut now));
    }

    #[test]
    fn any_bytes_can_be_shown(stream in prop::collection::vec(prop_oneof![4 => any::<u8>(), 1 => 0x1a..0x20_u8], 0..600)) {
        let mut screen = small();
        screen.feed(&stream);
        prop_assert!(screen.render(Instant::now()).is_some());
    }
}
