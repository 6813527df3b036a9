//! The line on a terminal that shows what a long job is doing.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use epure::Stage;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A shorter job shows nothing.
const PATIENCE: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

const MEASURED: &str = "{prefix}{wide_bar} {percent:>3}%, {eta} left";
const UNMEASURED: &str = "{prefix}{spinner}";

static IS_TERMINAL_TAKEN: AtomicBool = AtomicBool::new(false);

/// Leaves the terminal to data that is typed or shown on it.
pub fn give_way() {
    IS_TERMINAL_TAKEN.store(true, Ordering::Relaxed);
}

/// Gives way as soon as it is read from a terminal.
pub struct StandardInput;

impl io::Read for StandardInput {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if io::stdin().is_terminal() {
            give_way();
        }
        io::stdin().read(buffer)
    }
}

/// A thread of its own draws it, so that it moves while a stage has nothing to tell.
#[derive(Debug, Default)]
pub struct Bar {
    state: Arc<Mutex<State>>,
    is_started: bool,
}

#[derive(Debug, Default)]
struct State {
    stage: Option<Stage>,
    /// The steps that are done, and all of them.
    steps: Option<[usize; 2]>,
    /// Clears itself when dropped.
    shown: Option<ProgressBar>,
}

impl Bar {
    pub fn begin(&mut self, stage: Stage) {
        self.start();
        let mut state = lock(&self.state);
        if state.stage != Some(stage) {
            *state = State::default();
            state.stage = Some(stage);
        }
    }

    pub fn advance(&mut self, done: usize, total: usize) {
        self.start();
        let (mut state, steps) = (lock(&self.state), (done < total).then_some([done, total]));
        if steps.map(|it| it[1]) != state.steps.map(|it| it[1]) {
            state.shown = None;
        }
        state.steps = steps;
    }

    /// Has `print` write on a clear line. The bar comes back below it.
    pub fn aside(&self, print: impl FnOnce()) {
        let mut state = lock(&self.state);
        state.shown = None;
        print();
    }

    pub fn end(&self) {
        *lock(&self.state) = State::default();
    }

    fn start(&mut self) {
        if std::mem::replace(&mut self.is_started, true) || !io::stderr().is_terminal() {
            return;
        }
        let state = Arc::downgrade(&self.state);
        // Without the thread, the job merely shows no progress.
        let _ = thread::Builder::new().spawn(move || {
            thread::sleep(PATIENCE);
            while state.upgrade().map(|it| lock(&it).draw()).is_some() {
                thread::sleep(TICK);
            }
        });
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.end();
    }
}

impl State {
    fn draw(&mut self) {
        let is_idle = self.stage.is_none() && self.steps.is_none();
        if is_idle || IS_TERMINAL_TAKEN.load(Ordering::Relaxed) {
            self.shown = None;
            return;
        }
        let [done, total] = self.steps.unwrap_or_default().map(|it| it as u64);
        let bar = self.shown.get_or_insert_with(|| {
            let style = ProgressStyle::with_template(if total > 0 { MEASURED } else { UNMEASURED });
            let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
            let bar = ProgressBar::new(total)
                .with_position(done)
                .with_prefix(self.stage.map(|it| format!("{it} ")).unwrap_or_default())
                .with_style(style.tick_chars("|/-\\ "))
                .with_finish(ProgressFinish::AndClear);
            // What was done before it appeared took more than no time.
            bar.reset_eta();
            bar
        });
        bar.set_position(done);
        bar.tick();
    }
}

fn lock(state: &Mutex<State>) -> MutexGuard<'_, State> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}
