//! The system's window, and the way of the pixels onto it.

use std::num::NonZeroU32;
use std::rc::Rc;

use epure_pen::kurbo::Rect;
use softbuffer::{Context, SoftBufferError, Surface};
use winit::dpi::LogicalSize;
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use super::WindowError;
use crate::Screen;

pub(super) struct Glass {
    pub window: Rc<Window>,
    surface: Surface<Rc<Window>, Rc<Window>>,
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
        let surface = Context::new(Rc::clone(&window))
            .and_then(|context| Surface::new(&context, Rc::clone(&window)))
            .map_err(WindowError::failed)?;
        Ok(Self { window, surface })
    }

    /// Shows the part `area` of a screen that has been rendered.
    pub fn present(&mut self, screen: &Screen, area: Rect) -> Result<(), SoftBufferError> {
        let side = |pixels: u32| NonZeroU32::new(pixels).unwrap_or(NonZeroU32::MIN);
        let [width, height] = screen.size().map(side);
        self.surface.resize(width, height)?;
        let mut buffer = self.surface.buffer_mut()?;
        buffer.copy_from_slice(screen.pixels());
        buffer.present_with_damage(&[softbuffer::Rect {
            x: area.x0 as u32,
            y: area.y0 as u32,
            width: side(area.width() as u32),
            height: side(area.height() as u32),
        }])
    }
}
