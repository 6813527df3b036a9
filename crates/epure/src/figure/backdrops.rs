//! Layers that are only an overlay or an image, and have no data of their own to trace.

use epure_dataset::Axes;
use epure_render::map::Map;

use crate::cartography::{Cartography, ranges};
use crate::job::Run;
use crate::map::styled;
use crate::overlay::Overlays;
use crate::plate::{Marks, Plate};
use crate::underlay::{Target, Underlay};
use crate::{Error, Options};

/// A plate that bears no more than it has by itself.
pub(super) struct Backdrop {
    plate: Plate,
    /// Whether the options for lines, fills and the key are those of its overlays.
    is_overlay: bool,
}

impl Backdrop {
    pub fn overlay(run: &mut Run<'_>) -> Result<Self, Error> {
        let named = run.options.input.crs.clone();
        let overlays = Overlays::alone(run)?.in_system(named.clone());
        let (crs, bounds) = overlays.extent().unzip();
        // On the map of other data, each file finds its own way.
        let axes = Axes::in_system(crs.flatten().filter(|_| run.frame.is_none()));
        let files = run
            .options
            .overlays
            .overlay
            .iter()
            .map(|it| it.display().to_string());
        let name = Vec::from_iter(files).join(", ");
        run.summary.add_row("Overlay", &*name);
        if run.frame.is_some() {
            run.note_unused(&["window"], " on an overlay that does not set the frame");
        }
        let window = run.options.input.window;
        let cartography = Cartography::of(run, &name, &axes, window, bounds.map(with_margin))?;
        let mut plate = Plate::new(cartography, &axes, window.map(|it| [it.x(), it.y()]));
        plate.overlays = overlays.onto(run, &plate.cartography)?;
        Ok(Self {
            plate,
            is_overlay: true,
        })
    }

    pub fn image(run: &mut Run<'_>, target: Option<Target<'_>>) -> Result<Self, Error> {
        let name = run.options.underlay.image.as_ref().and_then(|it| it.path());
        let name = name.map(|it| it.display().to_string()).unwrap_or_default();
        let underlay = Underlay::alone(run, target)?;
        let (axes, bounds) = underlay.axes().unzip();
        let (axes, window) = (axes.cloned().unwrap_or_default(), run.options.input.window);
        run.summarise_meaning(&axes);
        let cartography = Cartography::of(run, &name, &axes, window, bounds)?;
        let plate =
            Plate::new(cartography, &axes, bounds.map(ranges)).with_underlay(run, underlay)?;
        Ok(Self {
            plate: plate.overlaid(run, None)?,
            is_overlay: false,
        })
    }
}

/// Bounds with room for symbols and for the width of an outline, and never without area.
fn with_margin([low, high]: [[f64; 2]; 2]) -> [[f64; 2]; 2] {
    let margin = match (high[0] - low[0]).max(high[1] - low[1]) {
        0.0 => 1.0,
        longest => 0.03 * longest,
    };
    [low.map(|it| it - margin), high.map(|it| it + margin)]
}

impl Marks for Backdrop {
    fn plate(&self) -> &Plate {
        &self.plate
    }

    fn map(&self, options: &Options) -> Result<Map<'_>, Error> {
        let map = styled(self.plate.backdrop(options, self.is_overlay)?, options)?;
        // Only a colour bar has values to name. An overlay's name is its entry in the legend.
        Ok(match options.chooses_colors() && !self.is_overlay {
            true => map,
            false => map.with_zlabel(""),
        })
    }
}
