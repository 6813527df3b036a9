//! Where a plot goes on the page, and how large.

use epure_formats::phrase;
use epure_hpgl::Profile;
use epure_pen::Device;
use epure_pen::backend::check_roll;
use epure_pen::kurbo::{Affine, Point, Rect, Size};
use epure_render::adapter::fit;

use super::plot::Plot;
use crate::options::Language;
use crate::output::plotter_profile;
use crate::{Error, Mention, Options};

/// Millimetres left blank round the drawing, where the device has no margin of its own.
const MARGIN: f64 = 5.0;
/// A drawing whose long side is outside these bounds gets a page of `USUAL_SIDE`, not its own size.
const TRUE_SIDES: std::ops::RangeInclusive<f64> = 20.0..=1200.0;
const USUAL_SIDE: f64 = 250.0;
/// Millimetres to a plotter unit, as HP-GL is read.
const UNIT: f64 = 0.025;
/// The width of a line, or the tail of a letter, may reach so far over the edge of the page.
const OVERHANG: f64 = 1.0;

pub(super) struct Layout {
    turn: Affine,
    /// What must show, once it is turned.
    area: Rect,
    asked_scale: Option<f64>,
    /// The scale and page where no page or device is given.
    pub own_scale: f64,
    pub own_page: Size,
    /// Set if the plot keeps its coordinates: where their origin lies on its own page.
    pub origin: Option<Point>,
    /// The plotter whose units stand for the plot's, if that keeps its coordinates.
    plotter: Option<Profile>,
}

impl Layout {
    pub fn new(plot: &Plot, options: &Options) -> Result<Self, Error> {
        let asked = &options.figure;
        let turn = match asked.keep_origin {
            true => Affine::IDENTITY,
            false => Affine::rotate(asked.rotate.unwrap_or(0.0).to_radians() - plot.rotation),
        };
        let area = turn.transform_rect_bbox(plot.area);
        let side = area.size().max_side();
        let is_true_size = asked.keep_origin || TRUE_SIDES.contains(&side);
        let own_scale = asked.scale.unwrap_or(match is_true_size {
            true => 1.0,
            false => USUAL_SIDE / side.max(0.1),
        });
        let is_hpgl = plot.language == Language::Hpgl;
        let sheet = (asked.keep_origin).then(|| sheet(area.scale_from_origin(own_scale), is_hpgl));
        let own_page = area.size() * own_scale + Size::new(2.0 * MARGIN, 2.0 * MARGIN);
        let own_page = sheet.map_or(own_page, |sheet| sheet.size());
        if let Err(error) = check_roll(own_page) {
            let remedy = phrase!["change ", Mention::Option("scale")];
            return Err(Error::data(format!("at this scale {error}")).with_remedy(remedy));
        }
        Ok(Self {
            turn,
            area,
            asked_scale: asked.scale,
            own_scale,
            own_page,
            origin: sheet.map(|sheet| Point::ZERO - sheet.origin().to_vec2()),
            plotter: plotter_profile(&options.device).ok().filter(|_| is_hpgl),
        })
    }

    /// The true size of what must show, in millimetres.
    pub fn size(&self) -> Size {
        self.area.size()
    }

    /// The way from the plot to the page of this device, and the scale of that.
    pub fn place(&self, device: &Device) -> Result<(Affine, f64), Error> {
        let is_own_page = device.page() == self.own_page;
        if let Some(origin) = self.origin {
            let origin = if is_own_page { origin } else { Point::ZERO };
            return Ok((self.keep_origin(origin, device)?, self.own_scale));
        }
        let scale = self.asked_scale.or(is_own_page.then_some(self.own_scale));
        let place = fit(self.area, frame(self.size(), scale, device)?);
        Ok((place * self.turn, scale.unwrap_or(place.as_coeffs()[0])))
    }

    fn keep_origin(&self, origin: Point, device: &Device) -> Result<Affine, Error> {
        // A plotter gets the very numbers of the file, though its units be a little smaller.
        let is_device = |it: &&Profile| it.page() == device.page() && it.pens() == device.inks();
        let (origin, stretch) = match self.plotter.as_ref().filter(is_device) {
            Some(plotter) => (plotter.origin(), plotter.unit() / UNIT),
            None => (origin, 1.0),
        };
        let place = Affine::scale(self.own_scale * stretch).then_translate(origin.to_vec2());
        let (drawn, page) = (place.transform_rect_bbox(self.area), device.page());
        if page.to_rect().inset(OVERHANG).contains_rect(drawn) {
            return Ok(place);
        }
        let Rect { x0, y0, x1, y1 } = drawn;
        let problem = format!(
            "at its own coordinates the drawing reaches from {x0:.1}, {y0:.1} to {x1:.1}, {y1:.1} \
             mm, and the page has {}",
            millimetres(page)
        );
        let [keep, page] = ["keep_origin", "page"].map(Mention::Option);
        Err(
            Error::data(problem).with_remedy(match x0.min(y0) < -OVERHANG {
                true => phrase!["leave out ", keep],
                false => phrase!["give a larger ", page, ", or leave out ", keep],
            }),
        )
    }
}

/// The page of a plot that keeps its coordinates. Layers that fit on A4 all get the same.
fn sheet(area: Rect, is_hpgl: bool) -> Rect {
    let usual = Size::new(297.0, 210.0).to_rect();
    let below = |low: f64| if low < -OVERHANG { low - MARGIN } else { 0.0 };
    let above = |high: f64, usual: f64| match high > usual + OVERHANG {
        _ if !is_hpgl => high,
        true => high + MARGIN,
        false => usual,
    };
    let (x1, y1) = (above(area.x1, usual.x1), above(area.y1, usual.y1));
    Rect::new(below(area.x0), below(area.y0), x1, y1)
}

/// The part of the device's page that a drawing of this size is to fill.
fn frame(size: Size, scale: Option<f64>, device: &Device) -> Result<Rect, Error> {
    let page = device.page();
    let Some(scale) = scale else {
        let margin = if device.nib().is_some() {
            0.0
        } else {
            MARGIN.min(page.min_side() / 20.0)
        };
        return Ok(page.to_rect().inset(-margin));
    };
    let wanted = size * scale;
    if wanted.width > page.width + 0.5 || wanted.height > page.height + 0.5 {
        let [wanted, page] = [wanted, page].map(millimetres);
        let problem = format!("at this scale the drawing takes {wanted}, and the page has {page}");
        let [scale, page] = ["scale", "page"].map(Mention::Option);
        let turn = Mention::setting("rotate", 90);
        let remedy = phrase!["lower ", scale, ", or try ", turn, " or a larger ", page];
        return Err(Error::data(problem).with_remedy(remedy));
    }
    Ok(Rect::from_center_size(page.to_rect().center(), wanted))
}

pub(super) fn millimetres(size: Size) -> String {
    format!("{:.1} x {:.1} mm", size.width, size.height)
}
