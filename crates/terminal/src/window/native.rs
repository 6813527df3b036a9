//! Puts pixels in a window on macOS and Windows.

use std::error::Error;
use std::num::NonZeroU32;
use std::rc::Rc;

use epure_pen::kurbo::Rect;
use winit::window::Window;

use crate::Screen;

pub(super) struct Surface(softbuffer::Surface<Rc<Window>, Rc<Window>>);

impl Surface {
    pub fn new(window: &Rc<Window>) -> Result<Self, Box<dyn Error>> {
        let context = softbuffer::Context::new(Rc::clone(window))?;
        Ok(Self(softbuffer::Surface::new(&context, Rc::clone(window))?))
    }

    /// Shows the part `area` of a screen that has been rendered.
    pub fn present(&mut self, screen: &Screen, area: Rect) -> Result<(), Box<dyn Error>> {
        let side = |pixels: u32| NonZeroU32::new(pixels).unwrap_or(NonZeroU32::MIN);
        let [width, height] = screen.size().map(side);
        self.0.resize(width, height)?;
        let mut buffer = self.0.buffer_mut()?;
        buffer.copy_from_slice(screen.pixels());
        Ok(buffer.present_with_damage(&[softbuffer::Rect {
            x: area.x0 as u32,
            y: area.y0 as u32,
            width: side(area.width() as u32),
            height: side(area.height() as u32),
        }])?)
    }
}
