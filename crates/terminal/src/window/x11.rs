//! Puts pixels in an X11 window.
//!
//! softbuffer could, but it loads Xlib before `main`, which would slow the start of every program
//! that has this crate in it.

use std::error::Error;
use std::rc::Rc;

use epure_pen::kurbo::Rect;
use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::window::Window;
use x11rb::connection::{Connection, RequestConnection};
use x11rb::protocol::xproto::{ConnectionExt, CreateGCAux, ImageFormat, ImageOrder};
use x11rb::rust_connection::RustConnection;

use crate::Screen;

/// More than a request's header takes.
const HEADER: usize = 64;

pub(super) struct Surface {
    server: RustConnection,
    window: u32,
    context: u32,
    depth: u8,
}

impl Surface {
    pub fn new(window: &Rc<Window>) -> Result<Self, Box<dyn Error>> {
        let RawWindowHandle::Xlib(handle) = window.window_handle()?.as_raw() else {
            return Err("it is not an X11 window".into());
        };
        let (window, (server, _)) = (handle.window as u32, RustConnection::connect(None)?);
        let depth = server.get_geometry(window)?.reply()?.depth;
        let mut formats = server.setup().pixmap_formats.iter();
        if ![24, 32].contains(&depth)
            || !formats.any(|it| it.depth == depth && it.bits_per_pixel == 32)
        {
            return Err(
                format!("the display has {depth} bits of colour, and 24 are needed").into(),
            );
        }
        let context = server.generate_id()?;
        server
            .create_gc(context, window, &CreateGCAux::new())?
            .check()?;
        Ok(Self {
            server,
            window,
            context,
            depth,
        })
    }

    /// Shows the part `area` of a screen that has been rendered.
    pub fn present(&mut self, screen: &Screen, area: Rect) -> Result<(), Box<dyn Error>> {
        let [left, top, right, bottom] = [area.x0, area.y0, area.x1, area.y1].map(|it| it as usize);
        let rows = Vec::from_iter(screen.pixels().chunks(screen.size()[0] as usize));
        let is_big_endian = self.server.setup().image_byte_order == ImageOrder::MSB_FIRST;
        let opaque = |pixel: &u32| match is_big_endian {
            true => (pixel | 0xff00_0000).to_be_bytes(),
            false => (pixel | 0xff00_0000).to_le_bytes(),
        };
        let room = self.server.maximum_request_bytes().min(1 << 18) - HEADER;
        let height = (room / (4 * (right - left))).max(1);
        let mut image = Vec::new();
        for (strip, y) in rows[top..bottom]
            .chunks(height)
            .zip((top..).step_by(height))
        {
            image.clear();
            for row in strip {
                image.extend(row[left..right].iter().map(opaque));
            }
            let (width, height) = ((right - left) as u16, strip.len() as u16);
            let sent = self.server.put_image(
                ImageFormat::Z_PIXMAP,
                self.window,
                self.context,
                width,
                height,
                left as i16,
                y as i16,
                0,
                self.depth,
                image.as_flattened(),
            );
            // A window that has just been destroyed is soon heard of.
            sent?.ignore_error();
        }
        // Waiting for an answer keeps frames from piling up on the way to a slow display.
        self.server.get_input_focus()?.reply()?;
        Ok(())
    }
}
