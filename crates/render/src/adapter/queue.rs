//! Holds strokes back, ink by ink, until they can be drawn in a good order.

use std::collections::BTreeMap;

use epure_pen::{Color, Device, Error, Pen, Stroke};
use kurbo::Point;

use super::lines::{Lines, trace};
use super::tour;

/// Elements to a call when the queue is drawn, so that no second copy of the page is made.
const PATH_LENGTH: usize = 1 << 14;

/// Strokes that look the same on the device.
#[derive(Debug)]
struct Batch {
    style: Stroke,
    lines: Lines,
}

#[derive(Debug, Default)]
pub(super) struct Queue {
    /// By the number of the ink, or by colour where the device has all colours.
    inks: BTreeMap<Result<usize, Color>, Vec<Batch>>,
    pen_at: Point,
}

impl Queue {
    pub(super) fn add(&mut self, lines: Lines, style: &Stroke, device: &Device) {
        let ink = device.ink_for(style.color()).ok_or(style.color());
        let batches = self.inks.entry(ink).or_default();
        match batches
            .iter_mut()
            .find(|batch| batch.style.dash() == style.dash())
        {
            Some(batch) => lines.iter().for_each(|line| batch.lines.push(line)),
            None => batches.push(Batch {
                style: style.clone(),
                lines,
            }),
        }
    }

    pub(super) fn draw(&mut self, pen: &mut dyn Pen) -> Result<(), Error> {
        let (mut points, mut path) = (Vec::new(), Vec::new());
        for Batch { style, lines } in std::mem::take(&mut self.inks).into_values().flatten() {
            let tour = tour::plan(&lines, self.pen_at);
            for (index, visit) in tour.iter().enumerate() {
                visit.points(&lines, &mut points);
                trace(&points, &mut path);
                self.pen_at = visit.leave;
                if path.len() >= PATH_LENGTH || index + 1 == tour.len() {
                    pen.stroke(&path, &style)?;
                    path.clear();
                }
            }
        }
        Ok(())
    }
}
