//! The terminal without a window, which must not leave its host waiting for a person.

use std::io;
use std::time::{Duration, Instant};

use epure_terminal::{Connection, Event, Screen};

use super::Desk;
use super::host::Host;
use crate::{Error, Note, Source};

const TICK: Duration = Duration::from_millis(100);
/// How long a host is left to wait for a key.
const PATIENCE: Duration = Duration::from_millis(500);

/// Runs until the host ends or the observer interrupts.
pub(super) fn run(
    screen: &mut Screen,
    host: &Host,
    keyboard: Source,
    desk: &mut Desk<'_, '_>,
) -> Result<(), Error> {
    let keyboard = Connection::new(keyboard.raw_stream()?, io::sink(), None)?;
    let line = &host.connection;
    let (mut last_heard, mut crosshair_since) = (Instant::now(), None);
    while !desk.run.observer.is_interrupted() {
        let Some(bytes) = line.receive(TICK).map_err(|cause| host.fault(cause))? else {
            break;
        };
        for event in screen.feed(&bytes) {
            match event {
                Event::Reply(reply) => line.send(&reply),
                other => desk.handle(other),
            }
        }
        if !screen.shows_crosshair() {
            crosshair_since = None;
        } else if crosshair_since.get_or_insert_with(Instant::now).elapsed() > PATIENCE {
            line.send(&screen.press(b' '));
            (last_heard, crosshair_since) = (Instant::now(), None);
            let text = "the host asked for the crosshair, and with no window it got a space in \
                the middle of the screen";
            desk.run.note_once(Note::new("crosshair-unattended", text));
        }
        if !bytes.is_empty() {
            last_heard = Instant::now();
        }
        if line.is_sending() {
            continue;
        }
        // A keyboard that cannot be read has no keys.
        match keyboard.receive(Duration::ZERO).unwrap_or(None) {
            Some(keys) => keys.iter().for_each(|&key| line.send(&screen.press(key))),
            None if crosshair_since.is_none() && last_heard.elapsed() > PATIENCE => {
                host.offer_end_of_input()
                    .map_err(|cause| host.fault(cause))?;
                last_heard = Instant::now();
            }
            None => {}
        }
    }
    Ok(())
}
