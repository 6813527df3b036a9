//! Text that stands at a place of the data, or as near to it as there is room.

use std::sync::Arc;

use kurbo::Point;

use super::Tally;
use super::labels::{LABEL_SCALE, gap};
use super::view::View;
use crate::obstacles::{Footprint, Obstacles};
use crate::text::{ACROSS, Caption};
use crate::theme::Theme;

/// Text at a place.
#[derive(Debug)]
pub(super) struct Annotation {
    pub caption: Caption,
    pub at: Point,
    /// Whether a dot marks the place, with the text beside it.
    pub dotted: bool,
    /// Whether the text keeps its own colour, whatever lies behind it.
    pub colored: bool,
    /// How many lines farther off it may stand, rather than be left out.
    pub leeway: u32,
    /// What is told if it finds no room.
    pub tally: Option<Arc<Tally>>,
}

impl Annotation {
    /// Puts it on its place or beside it, if there is room, and takes that room.
    pub fn place(&self, view: &View, theme: &Theme, taken: &mut Obstacles) -> Option<Caption> {
        let placed = self.in_free_room(view, theme, taken);
        if let Some(tally) = self.tally.as_ref().filter(|_| view.shows(self.at)) {
            tally.count(1, usize::from(placed.is_none()));
        }
        placed
    }

    fn in_free_room(&self, view: &View, theme: &Theme, taken: &mut Obstacles) -> Option<Caption> {
        const SIDES: [[f64; 2]; 9] = [
            [0.0, 0.0],
            [1.0, 0.0],
            [-1.0, 0.0],
            [0.0, 1.0],
            [0.0, -1.0],
            [1.0, 1.0],
            [-1.0, 1.0],
            [1.0, -1.0],
            [-1.0, -1.0],
        ];
        let em = theme.text(LABEL_SCALE).size();
        if !view.shows(self.at) || (self.dotted && !taken.is_free(dot(self.at, em))) {
            return None;
        }
        // Spot heights are many, and keep their distance; other notes were asked for one by one.
        let space = if self.dotted { 1.5 * em } else { 0.0 };
        let beside = |&[x, y]: &[f64; 2]| {
            let at = self.at + (0.45 * em * x, 0.55 * em * y);
            (self.caption.clone()).at(at, ACROSS, [0.5 - x / 2.0, 0.5 - y / 2.0])
        };
        let farther = (1..=self.leeway).flat_map(|lines| {
            [-1.0, 1.0].map(|sense| (0.0, sense * 1.3 * f64::from(lines) * self.caption.height()))
        });
        let farther = farther.flat_map(|by| SIDES[..3].iter().map(move |it| (it, by)));
        let caption = SIDES[usize::from(self.dotted)..]
            .iter()
            .map(beside)
            .chain(farther.map(|(side, by)| beside(side).moved(by.into())))
            .find(|caption| {
                let place = gap(caption, theme);
                view.frame.contains_rect(place.bounds()) && taken.is_free(place.grown(space))
            })?;
        taken.insert(gap(&caption, theme));
        if self.dotted {
            taken.insert(dot(self.at, em));
        }
        Some(caption)
    }
}

/// The room that a note's dot takes.
pub(super) fn dot(at: Point, em: f64) -> Footprint {
    kurbo::Rect::from_center_size(at, (0.48 * em, 0.48 * em)).into()
}
