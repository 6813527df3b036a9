//! The line to the host, read and written by threads so that nothing waits for it.

use std::fmt;
use std::io::{self, ErrorKind, Read, Write};
use std::num::NonZeroU32;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

/// Bytes that may wait each way. It is also about as much as a frame should draw.
const BACKLOG: usize = 1 << 17;
/// A start bit, eight of data and a stop bit.
const BITS_PER_BYTE: u32 = 10;

#[derive(Default)]
struct State {
    incoming: Vec<u8>,
    outgoing: Vec<u8>,
    /// How the host's stream ended, once it has.
    end: Option<io::Result<()>>,
    is_dropped: bool,
    waker: Option<Box<dyn Fn() + Send>>,
}

#[derive(Default)]
struct Shared {
    state: Mutex<State>,
    changed: Condvar,
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// `None` once the connection is dropped.
    fn when(&self, is_ready: impl Fn(&State) -> bool) -> Option<MutexGuard<'_, State>> {
        let must_wait = |state: &mut State| !state.is_dropped && !is_ready(state);
        let state = self.changed.wait_while(self.lock(), must_wait);
        Some(state.unwrap_or_else(PoisonError::into_inner)).filter(|state| !state.is_dropped)
    }

    fn deliver(&self, change: impl FnOnce(&mut State)) {
        let mut state = self.lock();
        let was_empty = state.incoming.is_empty();
        change(&mut state);
        if let Some(wake) = state.waker.as_ref().filter(|_| was_empty) {
            wake();
        }
        self.changed.notify_all();
    }
}

/// A host's output and input, such as the two sides of a pty, a port or a socket.
///
/// A host that outruns the screen is held back. Each thread ends after the connection is dropped,
/// as soon as its read or write returns or times out.
pub struct Connection(Arc<Shared>);

impl Connection {
    /// Starts to read. With `baud`, bytes come no faster than on a serial line of that speed.
    ///
    /// # Errors
    /// If a thread cannot be started.
    pub fn new(
        from_host: impl Read + Send + 'static,
        to_host: impl Write + Send + 'static,
        baud: Option<NonZeroU32>,
    ) -> io::Result<Self> {
        let connection = Self(Arc::default());
        let [reading, writing] = [&connection.0; 2].map(Arc::clone);
        thread::Builder::new().spawn(move || {
            let end = read(from_host, baud, &reading);
            reading.deliver(|state| state.end = Some(end));
        })?;
        thread::Builder::new().spawn(move || write(to_host, &writing))?;
        Ok(connection)
    }

    /// The bytes that have come, or come within `wait`; `None` after the last.
    ///
    /// # Errors
    /// Once, after the last bytes, if the stream ended in an error.
    pub fn receive(&self, wait: Duration) -> io::Result<Option<Vec<u8>>> {
        let is_silent = |state: &mut State| state.incoming.is_empty() && state.end.is_none();
        let waited = (self.0.changed).wait_timeout_while(self.0.lock(), wait, is_silent);
        let (mut state, _) = waited.unwrap_or_else(PoisonError::into_inner);
        let bytes = std::mem::take(&mut state.incoming);
        if !bytes.is_empty() {
            self.0.changed.notify_all();
        } else if let Some(end) = &mut state.end {
            return std::mem::replace(end, Ok(())).map(|()| None);
        }
        Ok(Some(bytes))
    }

    /// Sends keys or a reply. Like a real line, it loses them if the host has long stopped reading.
    pub fn send(&self, bytes: &[u8]) {
        let mut state = self.0.lock();
        if state.outgoing.len() < 4 * BACKLOG {
            state.outgoing.extend(bytes);
            self.0.changed.notify_all();
        }
    }

    /// Whether bytes still wait for the host to take them.
    pub fn is_sending(&self) -> bool {
        !self.0.lock().outgoing.is_empty()
    }

    /// Has `wake` called when bytes come after a [`receive`](Self::receive).
    #[cfg(feature = "window")]
    pub(crate) fn set_waker(&self, wake: impl Fn() + Send + 'static) {
        self.0.lock().waker = Some(Box::new(wake));
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.0.lock().is_dropped = true;
        self.0.changed.notify_all();
    }
}

impl fmt::Debug for Connection {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Connection").finish_non_exhaustive()
    }
}

fn is_passing(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted)
}

fn read(mut host: impl Read, baud: Option<NonZeroU32>, shared: &Shared) -> io::Result<()> {
    // A paced line is read sixty times a second, so that the beam moves smoothly.
    let length = baud.map_or(usize::MAX, |baud| {
        (baud.get() / BITS_PER_BYTE / 60) as usize
    });
    let mut buffer = vec![0; length.clamp(1, BACKLOG / 8)];
    let mut line_is_free = Instant::now();
    while shared
        .when(|state| state.incoming.len() < BACKLOG)
        .is_some()
    {
        let count = match host.read(&mut buffer) {
            Ok(0) => break,
            Ok(count) => count,
            Err(error) if is_passing(&error) => continue,
            Err(error) => return Err(error),
        };
        if let Some(baud) = baud {
            // Oversleeping is made up for, but a silence earns no burst.
            let slack = Duration::from_millis(20);
            line_is_free += line_is_free.elapsed().saturating_sub(slack);
            line_is_free += Duration::from_secs(count as u64) * BITS_PER_BYTE / baud.get();
            thread::sleep(line_is_free.saturating_duration_since(Instant::now()));
        }
        shared.deliver(|state| state.incoming.extend(&buffer[..count]));
    }
    Ok(())
}

/// A failure is left for the reading side to find, after the host's last bytes.
fn write(mut host: impl Write, shared: &Shared) {
    while let Some(state) = shared.when(|state| !state.outgoing.is_empty()) {
        let bytes = state.outgoing[..state.outgoing.len().min(4096)].to_vec();
        drop(state);
        let count = match host.write(&bytes) {
            Ok(count @ 1..) => count,
            Err(error) if is_passing(&error) => 0,
            _ => bytes.len(),
        };
        let _ = host.flush();
        shared.lock().outgoing.drain(..count);
    }
}
