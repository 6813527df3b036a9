//! The system's window, and the way of the pixels onto it.

use std::rc::Rc;

use winit::dpi::LogicalSize;
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use super::WindowError;
use super::surface::Surface;
use crate::Screen;

pub(super) struct Glass {
    pub window: Rc<Window>,
    pub surface: Surface,
}

impl Glass {
    /// As large as `screen`, or as suits the monitor.
    pub fn open(events: &ActiveEventLoop, screen: &Screen) -> Result<Self, WindowError> {
        let [width, height] = screen.size().map(f64::from);
        let room = events.available_monitors().next().map(|monitor| {
            let room: LogicalSize<f64> = monitor.size().to_logical(monitor.scale_factor());
            f64::min(room.width / width, 0.92 * room.height / height)
        });
        let scale = room
            .filter(|&room| room > 0.0)
            .map_or(1.0, |it| it.min(1.0));
        let attributes = Window::default_attributes()
            .with_inner_size(LogicalSize::new(width * scale, height * scale))
            .with_min_inner_size(LogicalSize::new(width / 4.0, height / 4.0));
        let window = Rc::new(
            events
                .create_window(attributes)
                .map_err(WindowError::failed)?,
        );
        let surface = Surface::new(&window).map_err(WindowError::failed)?;
        Ok(Self { window, surface })
    }
}
