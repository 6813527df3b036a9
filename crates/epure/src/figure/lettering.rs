//! Layers of text, and their places.

use std::fmt;
use std::sync::Arc;

use epure_dataset::Axes;
use epure_formats::{Measure, phrase};
use epure_render::Text;
use epure_render::map::{Tally, TextLayer};
use toml_datetime::{Datetime, Offset};

use crate::job::Run;
use crate::map::POINT;
use crate::{Error, Mention, Note};

/// A place along one axis.
#[derive(Debug, Clone, Copy)]
pub(super) enum Coordinate {
    Number(f64),
    Date(Datetime),
}

impl Coordinate {
    fn along(self, axes: &Axes, axis: usize) -> Result<f64, Error> {
        let (moment, clock) = match (self, axes.measures()[axis]) {
            (Self::Number(number), _) => return Ok(number),
            (Self::Date(moment), Some(Measure::Time(clock))) => (moment, clock),
            _ => {
                let problem = format!("{self} is a date, and {} has none", ["x", "y"][axis]);
                return Err(Error::options(problem));
            }
        };
        let minutes =
            (moment.time).map_or(0.0, |it| 60.0 * f64::from(it.hour) + f64::from(it.minute));
        let seconds = moment.time.and_then(|it| it.second).map_or(0.0, f64::from);
        let ahead = match moment.offset {
            Some(Offset::Custom { minutes }) => f64::from(minutes),
            _ => 0.0,
        };
        let seconds = 60.0 * (minutes - ahead) + seconds;
        (moment.date)
            .and_then(|it| {
                clock.coordinate(it.year.into(), it.month.into(), it.day.into(), seconds)
            })
            .ok_or_else(|| Error::options(format!("{self} is no date in the data's calendar")))
    }
}

impl fmt::Display for Coordinate {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Date(date) => date.fmt(formatter),
        }
    }
}

/// A text on its map.
pub(super) struct Lettering {
    pub layer: TextLayer,
    tally: Arc<Tally>,
}

impl Lettering {
    /// A warning if some drawing has had no room for it.
    pub fn omission(&self) -> Option<Note> {
        let note = Note::new(
            "text-omitted",
            "this text finds no room near its place, and is left out",
        );
        let remedy = phrase![
            "move it, break it with \\n, or give it a smaller ",
            Mention::Option("text_size")
        ];
        (self.tally.omitted() > 0).then(|| note.with_remedy(remedy))
    }
}

pub(super) fn text_layer(
    run: &mut Run<'_>,
    text: &str,
    [x, y]: [Coordinate; 2],
) -> Result<Lettering, Error> {
    let (options, frame) = (run.options, run.frame.clone().unwrap_or_default());
    let at = [x.along(frame.axes(), 0)?, y.along(frame.axes(), 1)?];
    let own = options.input.crs.as_ref().map(|it| it.system());
    // A longitude may be a turn away from those of the frame.
    let of_frame = frame.data_system().filter(|_| !frame.shows(at));
    let placed = frame.for_layer(run, own.transpose()?.as_ref().or(of_frame))?;
    run.summary.add_row("Text", text.replace('\n', " "));
    run.note_doubtful_text("text", text);
    let place = placed.point(at).filter(|_| placed.shows(at));
    if place.is_none() {
        let text = format!("the text {text:?} is left out, since {x}, {y} is not on the map");
        let remedy = phrase![
            "give its place in the coordinates of the panel's data, or its own ",
            Mention::Option("crs")
        ];
        run.note(Note::new("text-off-map", text).with_remedy(remedy));
    }
    let mut layer = TextLayer::rich(Text::parse(text)?, place.unwrap_or([f64::NAN; 2]));
    if let Some(color) = options.colors.line_color {
        layer = layer.with_color(color);
    }
    if let Some(points) = options.figure.text_size {
        layer = layer.with_size(points * POINT);
    }
    let tally = Arc::new(Tally::new());
    let layer = layer.with_tally(tally.clone());
    Ok(Lettering { layer, tally })
}
