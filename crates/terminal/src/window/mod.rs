//! A window for a screen and its host.

mod display;
mod glass;
mod keys;
#[cfg_attr(all(unix, not(target_vendor = "apple")), path = "x11.rs")]
#[cfg_attr(not(all(unix, not(target_vendor = "apple"))), path = "native.rs")]
mod surface;

use std::io;
use std::time::{Duration, Instant};

use epure_pen::kurbo::{Point, Rect};
use winit::application::ApplicationHandler;
use winit::event::{ElementState, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::platform::modifier_supplement::KeyEventExtModifierSupplement;
use winit::window::WindowId;

use crate::{Connection, Event, Page, Screen};
pub use display::WindowError;
use glass::Glass;
use keys::Command;

const FRAME: Duration = Duration::from_micros(16_667);
/// How often an idle window asks its attendant whether to close.
const DOZE: Duration = Duration::from_millis(250);

/// Does for a [`Window`] what is not the terminal's own business. `()` does nothing.
pub trait Attendant {
    /// Takes each event but the replies, which have been sent. The erase key gives one too.
    fn handle(&mut self, event: Event) {
        let _ = event;
    }

    /// The user wants a hard copy. Returns a few words on the outcome, for the window's title.
    fn copy(&mut self, page: &Page) -> String {
        let _ = page;
        "no copier is attached".into()
    }

    /// The host's stream has ended, leaving `page`. Returns a few words for the title, or `None` to
    /// close the window.
    fn host_left(&mut self, page: &Page, end: io::Result<()>) -> Option<String> {
        let _ = (page, end);
        Some("ended".into())
    }

    /// Whether to close now. It is asked at least four times a second.
    fn is_done(&mut self) -> bool {
        false
    }
}

impl Attendant for () {}

/// A window, not yet shown. A process can have only one, on macOS and Windows on its main thread.
///
/// | Key | Does |
/// |---|---|
/// | F1 or Home | Erases the page; with Shift, also resets the terminal |
/// | F2 or Print | Asks the [`Attendant`] for a hard copy |
/// | A mouse button | With the crosshair up, types `l`, `m` or `r` |
/// | q, Enter, Escape | Once the host has gone, closes the window |
///
/// ```no_run
/// use epure_terminal::{Connection, Screen, Window};
///
/// let host = Connection::new(&b"\x1d8k?_&h#D\x1fHello"[..], std::io::sink(), None)?;
/// Window::open("Hello")?.run(&mut Screen::new(), &host, &mut ())?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Window {
    events: EventLoop<()>,
    title: String,
}

impl Window {
    /// Loads the window system's libraries, and connects to the display.
    ///
    /// # Errors
    /// If there is no display, or a library is missing.
    pub fn open(title: impl Into<String>) -> Result<Self, WindowError> {
        let (events, title) = (display::connect()?, title.into());
        Ok(Self { events, title })
    }

    /// Shows what `host` draws on `screen`, until the user or the attendant closes the window.
    ///
    /// # Errors
    /// If the window system fails.
    pub fn run(
        self,
        screen: &mut Screen,
        host: &Connection,
        attendant: &mut dyn Attendant,
    ) -> Result<(), WindowError> {
        let proxy = self.events.create_proxy();
        host.set_waker(move || _ = proxy.send_event(()));
        let mut session = Session {
            screen,
            host: Some(host),
            attendant,
            title: self.title,
            glass: None,
            next_frame: Instant::now(),
            is_exposed: true,
            is_shifted: false,
            hides_pointer: false,
            outcome: Ok(()),
        };
        let ran = self.events.run_app(&mut session);
        session.outcome.and(ran.map_err(WindowError::failed))
    }
}

struct Session<'a> {
    screen: &'a mut Screen,
    /// Until it has gone.
    host: Option<&'a Connection>,
    attendant: &'a mut dyn Attendant,
    title: String,
    glass: Option<Glass>,
    next_frame: Instant,
    /// Whether the system has lost the picture.
    is_exposed: bool,
    is_shifted: bool,
    hides_pointer: bool,
    outcome: Result<(), WindowError>,
}

impl Session<'_> {
    fn say(&self, news: &str) {
        if let Some(glass) = &self.glass {
            let title = format!("{} - {news}", self.title);
            glass
                .window
                .set_title(&title.replace(char::is_control, " "));
        }
    }

    fn fail(&mut self, error: WindowError, events: &ActiveEventLoop) {
        self.outcome = Err(error);
        events.exit();
    }

    fn obey(&mut self, command: Command, events: &ActiveEventLoop) {
        match (command, self.host) {
            (Command::Type(key), Some(host)) => host.send(&self.screen.press(key)),
            (Command::Type(key), None) if keys::closes(key) => events.exit(),
            (Command::Type(_), None) => {}
            (Command::Erase, _) => self.attendant.handle(Event::Erased(self.screen.erase())),
            (Command::Reset, _) => {
                self.screen.reset();
                self.obey(Command::Erase, events);
            }
            (Command::HardCopy, _) => {
                let outcome = self.attendant.copy(self.screen.page());
                self.say(&outcome);
            }
        }
    }

    /// Tells whether anything came, and so whether more may be waiting.
    fn listen(&mut self, host: &Connection, events: &ActiveEventLoop) -> bool {
        let bytes = match host.receive(Duration::ZERO) {
            Ok(Some(bytes)) => bytes,
            end => {
                self.host = None;
                match self.attendant.host_left(self.screen.page(), end.map(drop)) {
                    Some(news) => self.say(&format!("{news}; q closes, F2 saves a copy")),
                    None => events.exit(),
                }
                return false;
            }
        };
        for event in self.screen.feed(&bytes) {
            match event {
                Event::Reply(reply) => host.send(&reply),
                other => self.attendant.handle(other),
            }
        }
        !bytes.is_empty()
    }

    /// Tells whether anything changed.
    fn paint(&mut self, now: Instant) -> Result<bool, WindowError> {
        let Some(glass) = &mut self.glass else {
            return Ok(false);
        };
        if self.hides_pointer != self.screen.shows_crosshair() {
            glass.window.set_cursor_visible(self.hides_pointer);
            self.hides_pointer = !self.hides_pointer;
        }
        let [width, height] = self.screen.size().map(f64::from);
        let whole =
            std::mem::take(&mut self.is_exposed).then_some(Rect::new(0.0, 0.0, width, height));
        let Some(area) = whole.or(self.screen.render(now)) else {
            return Ok(false);
        };
        glass
            .surface
            .present(self.screen, area)
            .map_err(WindowError::failed)?;
        Ok(true)
    }
}

impl ApplicationHandler for Session<'_> {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        match Glass::open(events, self.screen) {
            Ok(glass) => {
                let size = glass.window.inner_size();
                self.screen.resize(size.width, size.height);
                self.glass = Some(glass);
                self.say(keys::HELP);
            }
            Err(error) => self.fail(error, events),
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => events.exit(),
            WindowEvent::Resized(size) => self.screen.resize(size.width, size.height),
            WindowEvent::RedrawRequested => self.is_exposed = true,
            WindowEvent::ModifiersChanged(keys) => self.is_shifted = keys.state().shift_key(),
            WindowEvent::CursorMoved { position, .. } => {
                // The pointer's place is that of its pixel's corner.
                self.screen
                    .point_at(Point::new(position.x + 0.5, position.y + 0.5));
            }
            WindowEvent::MouseInput {
                state: ElementState::Pressed,
                button,
                ..
            } if self.screen.shows_crosshair() => {
                if let Some(key) = keys::of_button(button, self.is_shifted) {
                    self.obey(Command::Type(key), events);
                }
            }
            WindowEvent::KeyboardInput {
                event,
                is_synthetic: false,
                ..
            } if event.state.is_pressed() => {
                let text = event.text_with_all_modifiers();
                match keys::of_key(&event.logical_key, text, self.is_shifted) {
                    // A key that is held down would fill the folder.
                    Some(Command::HardCopy) if event.repeat => {}
                    Some(command) => self.obey(command, events),
                    None => {}
                }
            }
            _ => {}
        }
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        if events.exiting() || self.attendant.is_done() {
            return events.exit();
        }
        let now = Instant::now();
        if now >= self.next_frame {
            let has_heard = self.host.is_some_and(|host| self.listen(host, events));
            match self.paint(now) {
                Ok(has_changed) if has_changed || has_heard => self.next_frame = now + FRAME,
                Ok(_) => return events.set_control_flow(ControlFlow::WaitUntil(now + DOZE)),
                Err(error) => self.fail(error, events),
            }
        }
        events.set_control_flow(ControlFlow::WaitUntil(self.next_frame));
    }
}
