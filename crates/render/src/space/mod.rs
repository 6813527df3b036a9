//! Surfaces seen in space, with their hidden lines cut from the geometry.
//!
//! ```
//! use epure_hull3d::Viewpoint;
//! use epure_iso::{Grid, Levels};
//! use epure_pen::{Device, Pen, Recorder, kurbo::Size};
//! use epure_render::map::ContourLayer;
//! use epure_render::space::{Solid, View};
//!
//! let grid = Grid::new(&[1.0, 2.0, 1.0, 2.0, 9.0, 3.0, 1.0, 4.0, 2.0], 3, 3)?;
//! let (solid, contours) = (Solid::of_grid(&grid, 1)?, grid.contours(&Levels::interval(1.0))?);
//! let view = View::new(&solid, Viewpoint::from_angles(-60.0, 30.0)?)
//!     .with_contours(ContourLayer::new(&contours))
//!     .with_exaggeration(0.2);
//!
//! // Any back end will do in place of the recorder.
//! let mut pen = Recorder::new(Device::new(view.fit_page(Size::new(180.0, 230.0)), 0.025));
//! view.draw(&mut pen)?;
//! pen.finish()?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cage;
mod edges;
mod layout;
mod picture;
mod scene;
mod screen;
mod shading;
mod solid;
mod vector;
mod view;

pub use solid::Solid;
pub use view::View;
