//! Finds out whether there can be a window, and if not, why.

use winit::event_loop::EventLoop;

/// Why there is no window.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WindowError {
    /// No X display is named, as on a server.
    #[error("there is no display (DISPLAY is not set)")]
    NoDisplay,
    /// These libraries could not be loaded.
    #[error("the window needs {}, which could not be loaded", .0.join(" and "))]
    MissingLibraries(Vec<&'static str>),
    /// The window system refused, or failed.
    #[error("the window failed: {0}")]
    Failed(String),
}

impl WindowError {
    pub(super) fn failed(cause: impl ToString) -> Self {
        Self::Failed(cause.to_string())
    }
}

#[cfg(all(unix, not(target_vendor = "apple")))]
pub(super) fn connect() -> Result<EventLoop<()>, WindowError> {
    use winit::error::EventLoopError;
    use winit::platform::x11::EventLoopBuilderExtX11;

    let display = std::env::var_os("DISPLAY").filter(|name| !name.is_empty());
    let display = display.ok_or(WindowError::NoDisplay)?;
    // winit names none of these if it is missing, and panics over the last two.
    let libraries = [
        ("libX11.so.6", x11_dl::xlib::Xlib::open().is_ok()),
        (
            "libX11-xcb.so.1",
            x11_dl::xlib_xcb::Xlib_xcb::open().is_ok(),
        ),
        ("libXcursor.so.1", x11_dl::xcursor::Xcursor::open().is_ok()),
        ("libXi.so.6", x11_dl::xinput2::XInput2::open().is_ok()),
        (
            "libxkbcommon.so.0",
            xkbcommon_dl::xkbcommon_option().is_some(),
        ),
        (
            "libxkbcommon-x11.so.0",
            xkbcommon_dl::x11::xkbcommon_x11_option().is_some(),
        ),
    ];
    let missing = libraries.into_iter().filter(|(_, is_loaded)| !is_loaded);
    let missing = Vec::from_iter(missing.map(|(name, _)| name));
    if !missing.is_empty() {
        return Err(WindowError::MissingLibraries(missing));
    }
    let events = EventLoop::builder().with_any_thread(true).build();
    events.map_err(|error| match error {
        EventLoopError::RecreationAttempt => WindowError::failed("a process can open only one"),
        _ => WindowError::failed(format!("the display {} does not answer", display.display())),
    })
}

#[cfg(not(all(unix, not(target_vendor = "apple"))))]
pub(super) fn connect() -> Result<EventLoop<()>, WindowError> {
    EventLoop::new().map_err(WindowError::failed)
}
