//! How a run ends when it is interrupted, or memory runs out: with no temporary file left.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Once, OnceLock};
use std::time::{Duration, Instant};

use epure::formats::output::discard_all_then;

pub const INTERRUPTED: u8 = 130;

/// Whether the job looks out for an interruption itself, and when the first came.
static IS_HEEDED: AtomicBool = AtomicBool::new(false);
static FIRST: OnceLock<Instant> = OnceLock::new();

/// `timeout`, and a terminal that closes, send their signal twice within this time.
const ECHO: Duration = Duration::from_millis(500);

/// From now on, running out of memory or passing a limit on files ends the run as an error does.
pub fn watch_limits() {
    #[cfg(unix)]
    unix::watch_limits();
}

/// From now on, an interruption removes the unfinished outputs and exits with 130.
pub fn watch_interruptions() {
    static WATCHING: Once = Once::new();
    // Where this fails a temporary file may stay behind, but no output is spoiled.
    #[cfg(unix)]
    WATCHING.call_once(unix::watch_interruptions);
    #[cfg(not(unix))]
    WATCHING.call_once(|| drop(ctrlc::set_handler(interrupt)));
}

/// Whether there has been an interruption. Once this has been asked, only a second one exits.
pub fn is_interrupted() -> bool {
    IS_HEEDED.store(true, SeqCst);
    watch_interruptions();
    FIRST.get().is_some()
}

fn interrupt() {
    if !IS_HEEDED.load(SeqCst) || FIRST.get_or_init(Instant::now).elapsed() > ECHO {
        discard_all_then(|| std::process::exit(INTERRUPTED.into()));
    }
}

/// Safe Rust can neither ask whether a signal is ignored nor outlive a failed allocation, which
/// aborts, so this module calls the C library. Its handler does only what POSIX allows in one: it
/// passes a byte to an ordinary thread, which does the rest.
#[cfg(unix)]
#[allow(unsafe_code)]
mod unix {
    use std::io::{self, PipeReader, PipeWriter, Read, Write};
    use std::os::fd::AsRawFd;
    use std::sync::OnceLock;

    use libc::{SIG_IGN, SIGABRT, SIGHUP, SIGINT, SIGTERM, SIGXCPU, SIGXFSZ, c_int, sighandler_t};

    const ABORTED: &str = "the run was aborted, most likely because memory ran out; ask for a \
        smaller result, with fewer levels, larger cells or a --window, or allow more memory";

    static TO_THREAD: OnceLock<PipeWriter> = OnceLock::new();

    pub fn watch_limits() {
        // The write then fails, with an error that names its file.
        set_action(SIGXFSZ, SIG_IGN);
        let Ok((reader, writer)) = io::pipe() else {
            return;
        };
        let thread = std::thread::Builder::new().spawn(|| end_on_signal(reader));
        if thread.is_ok() && TO_THREAD.set(writer).is_ok() {
            watch(&[SIGABRT, SIGXCPU]);
        }
    }

    pub fn watch_interruptions() {
        if TO_THREAD.get().is_some() {
            watch(&[SIGINT, SIGTERM, SIGHUP]);
        }
    }

    fn watch(signals: &[c_int]) {
        // `nohup`, and a shell's background job, rely on an ignored signal staying so.
        for &signal in signals.iter().filter(|&&signal| !is_ignored(signal)) {
            set_action(signal, pass_on as extern "C" fn(c_int) as sighandler_t);
        }
    }

    fn end_on_signal(mut reader: PipeReader) {
        let mut cause = [0];
        let message = loop {
            match reader.read_exact(&mut cause).map(|()| cause[0].into()) {
                Ok(SIGABRT) => break ABORTED,
                Ok(SIGXCPU) => break "the limit on processor time was reached",
                Ok(_) => super::interrupt(),
                Err(_) => return,
            }
        };
        super::discard_all_then(|| {
            // `say` would allocate.
            let _ = writeln!(io::stderr(), "error: {message}");
            std::process::exit(1)
        })
    }

    extern "C" fn pass_on(signal: c_int) {
        let cause = signal as u8;
        if let Some(pipe) = TO_THREAD.get() {
            // SAFETY: the pipe stays open for good, the byte is there, and a handler may write.
            unsafe { libc::write(pipe.as_raw_fd(), (&raw const cause).cast(), 1) };
        }
        if signal == SIGABRT {
            // To return is to die. The time runs out only if the thread needs a lock that we hold.
            // SAFETY: neither call takes a pointer, and a handler may make both.
            unsafe {
                libc::sleep(5);
                libc::_exit(1);
            }
        }
    }

    fn is_ignored(signal: c_int) -> bool {
        // SAFETY: all zeros is a valid `sigaction`. With no new action the call only fills it.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &mut action) == 0
                && action.sa_sigaction == SIG_IGN
        }
    }

    /// `action` is `SIG_IGN` or [`pass_on`].
    fn set_action(signal: c_int, action: sighandler_t) {
        // SAFETY: `pass_on` has a handler's signature, takes no lock and allocates nothing.
        unsafe { libc::signal(signal, action) };
    }
}
