//! How long the units of a map are on the ground, for drawing it at a stated scale.

use epure_dataset::Axes;
use epure_formats::note::rounded;
use epure_formats::phrase;
use epure_globe::Projection;
use epure_globe::geo_types::Rect;

use super::choice::is_true_length;
use crate::job::Run;
use crate::{Error, Mention, Note};

impl Run<'_> {
    /// The scale that was asked for, with the metres in a unit along x and along y. The map shows
    /// `frame` of its plane, which is that of a `projection` or else only has these `axes`.
    pub(crate) fn map_scale(
        &mut self,
        axes: &Axes,
        projection: Option<&Projection>,
        frame: Option<Rect>,
    ) -> Result<Option<(f64, [f64; 2])>, Error> {
        let Some(denominator) = self.options.cartography.map_scale else {
            return Ok(None);
        };
        let option = Mention::Option("map_scale");
        let (metres, place) = match projection {
            Some(projection) => on_the_ground(projection, frame)?,
            None if !axes.are_alike() || self.options.axes.is_log().contains(&true) => {
                let problem = " is for maps, and along these axes lengths are no distances";
                return Err(Error::data(phrase![option, problem]));
            }
            None => ([self.metres_per_unit(axes); 2], ""),
        };
        let text = format!(
            "1:{denominator}{place}: 1 cm is {} m",
            rounded(denominator / 100.0)
        );
        (self.summary.add_row("Scale", text)).set_field("map_scale", denominator);
        Ok(Some((denominator, metres)))
    }

    fn metres_per_unit(&mut self, axes: &Axes) -> f64 {
        axes.metres_per_unit().unwrap_or_else(|| {
            let [scale, crs] = ["map_scale", "crs"].map(Mention::Option);
            let text = phrase!["x and y name no unit, so ", scale, " takes them for metres"];
            let remedy = phrase!["if they are not, name their system with ", crs];
            self.note(Note::new("assumed-metres", text).with_remedy(remedy));
            1.0
        })
    }
}

/// The metres in a unit along each axis, and where that holds.
fn on_the_ground(
    projection: &Projection,
    frame: Option<Rect>,
) -> Result<([f64; 2], &'static str), Error> {
    const MIDDLE: &str = " at the middle of the map";
    let middle = match frame.or(projection.window()) {
        Some(frame) => frame.center(),
        None => {
            let outline = projection.outline()?;
            let corners = outline.coords().map(|&it| Rect::new(it, it));
            let around = |a: Rect, b: Rect| {
                let low = (a.min().x.min(b.min().x), a.min().y.min(b.min().y));
                Rect::new(low, (a.max().x.max(b.max().x), a.max().y.max(b.max().y)))
            };
            corners.reduce(around).map(Rect::center).unwrap_or_default()
        }
    };
    let off_the_earth = || {
        Error::data(phrase![
            Mention::Option("map_scale"),
            " finds no ground at the middle of the map"
        ])
    };
    let along_x = projection
        .metres_per_unit_at(middle)
        .ok_or_else(off_the_earth)?;
    Ok(match projection.system().metres_per_unit() {
        Some(unit) if is_true_length(unit, along_x) => ([unit; 2], ""),
        Some(_) => ([along_x; 2], MIDDLE),
        None => ([along_x, degree_of_latitude(middle.y)], MIDDLE),
    })
}

/// In metres, on the ellipsoid of WGS 84.
fn degree_of_latitude(latitude: f64) -> f64 {
    const ECCENTRICITY_SQUARED: f64 = 0.006_694_38;
    let squashed = 1.0 - ECCENTRICITY_SQUARED * latitude.to_radians().sin().powi(2);
    6_378_137_f64.to_radians() * (1.0 - ECCENTRICITY_SQUARED) / squashed.powf(1.5)
}
