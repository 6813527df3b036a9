//! Coastlines and borders.

use epure_globe::{Atlas, Chart, Projection, System};
use epure_pen::{Color, Dash, Stroke};
use kurbo::Rect;

use super::contrast::MUTED;
use super::layer::Content;
use super::scene::{Group, LabelRule, LineSet, Setting};
use super::track::{Outline, Track};
use crate::Error;
use crate::theme::Theme;

/// Colours that no contour has by default.
const SHORE: Color = Color::rgb(0x3a, 0x8c, 0xc4);
const FRONTIER: Color = Color::rgb(0xc4, 0x70, 0x68);

/// Natural Earth's coastlines or borders, at the detail that suits the map's scale.
#[derive(Debug, Clone)]
#[must_use]
pub struct AtlasLayer {
    atlas: Atlas,
    projection: Projection,
    stroke: Option<Stroke>,
    is_muted: bool,
}

impl AtlasLayer {
    /// For a map in this projection. One that has plain axes in some system needs
    /// [`Projection::of`] that system.
    pub fn new(atlas: Atlas, projection: &Projection) -> Self {
        Self {
            atlas,
            projection: projection.clone(),
            stroke: None,
            is_muted: false,
        }
    }

    /// Sets the look of the lines. By default they are blue and red on paper, and over fills black or white.
    pub fn with_stroke(mut self, stroke: Stroke) -> Self {
        self.stroke = Some(stroke);
        self
    }

    /// Sets whether the lines are grey, where the device has that, so as not to pass for the black
    /// contours of a field that is drawn over them.
    pub fn with_muted(mut self, muted: bool) -> Self {
        self.is_muted = muted;
        self
    }

    fn usual_stroke(&self, theme: &Theme) -> Stroke {
        let is_coast = self.atlas == Atlas::Coastlines;
        let line = theme.line(if is_coast { 0.8 } else { 0.5 });
        match theme.device.inks().len() {
            0 if self.is_muted => theme
                .line(if is_coast { 0.9 } else { 0.5 })
                .with_color(MUTED),
            0 if is_coast => line.with_color(theme.legible(SHORE)),
            0 => line.with_color(theme.legible(FRONTIER)),
            3.. if is_coast => line.with_color(Color::rgb(0, 160, 0)),
            3.. => line
                .with_color(Color::rgb(0, 160, 0))
                .with_dash(Dash::ShortDash),
            _ if is_coast => line.with_dash(theme.receding()),
            _ => line.with_dash(Dash::Dotted),
        }
    }
}

impl Content for AtlasLayer {
    fn bounds(&self) -> Option<Rect> {
        None
    }

    fn groups(&self, setting: &Setting<'_>) -> Result<Vec<Group>, Error> {
        let (view, theme) = (setting.view, setting.theme);
        let middle = view.window.center();
        let per_millimetre = view.window.height() / view.frame.height();
        let metres = match self.projection.system().is_geographic() {
            true => self.projection.metres_per_unit_at((middle.x, 0.0).into()),
            false => self
                .projection
                .metres_per_unit_at((middle.x, middle.y).into()),
        };
        // A pen or a beam is too coarse for what a printer shows at the same scale.
        let coarseness = if theme.is_opaque() { 1.0 } else { 2.0 };
        let lines = self
            .atlas
            .lines(1000.0 * per_millimetre * metres.unwrap_or(1.0) * coarseness);
        let projection = match setting.map.projection {
            Some(_) => self.projection.clone(),
            None => self.projection.clone().with_centre(middle.x),
        };
        let chart = Chart::new(&System::wgs84(), &projection)?
            .with_tolerance(theme.tolerance() * per_millimetre);
        let shown = chart.lines(&lines);
        let tracks = shown.iter().map(|line| {
            setting.track(&Outline::through(Vec::from_iter(
                line.coords().map(|it| [it.x, it.y]),
            )))
        });
        // An islet smaller than its own line would be a blot.
        let speck = theme.device.nib().map_or(0.3, |nib| 3.0 * nib);
        let shows = |track: &Track| {
            !track.within(view.frame).is_empty()
                && (!track.is_closed() || track.bounds.size().max_side() > speck)
        };
        let mut group = Group::named(match self.atlas {
            Atlas::Coastlines => "Coastlines",
            _ => "Borders",
        });
        group.lines.push(LineSet {
            tracks: tracks.filter(shows).collect(),
            stroke: self
                .stroke
                .clone()
                .unwrap_or_else(|| self.usual_stroke(theme)),
            label_rule: LabelRule::Avoided,
            stands_out: self.stroke.is_none(),
            ..LineSet::default()
        });
        Ok(vec![group])
    }
}
