//! What a user should know about an overlay: its system, and what the map could not show.

use epure_formats::note::{grouped, rounded};
use epure_formats::{Crs, phrase};
use epure_globe::System;
use epure_render::map::Tally;

use super::placing::is_on_earth;
use crate::cartography::Cartography;
use crate::job::Run;
use crate::{Error, Mention, Note, Phrase};

/// Where an overlay came from, and why it might miss the map.
#[derive(Debug, Clone)]
pub(super) struct Origin {
    file: String,
    bounds: Option<[[f64; 2]; 2]>,
    cause: String,
    remedy: Phrase,
}

/// The system from which features in `crs` and within `bounds` are to be brought onto `map`. The run
/// is told of a guess.
pub(super) fn system_for(
    run: &mut Run<'_>,
    file: &str,
    crs: Option<Crs>,
    bounds: Option<[[f64; 2]; 2]>,
    map: &Cartography,
) -> (Option<System>, Origin) {
    let ours = map.data_system();
    let theirs = crs.as_ref().map(|it| it.system());
    let name_theirs = "give its system in a .prj file beside it, or in GeoJSON's \"crs\" member";
    if let (Some(ours), None | Some(Err(_)), Some(_)) = (ours, &theirs, bounds) {
        let fault = match &theirs {
            Some(Err(error)) => format!("its coordinate system cannot be used ({error})"),
            _ => "it names no coordinate system".to_owned(),
        };
        let text = format!("{fault}, so it is taken to be in the data's, {ours}");
        let note = Note::new("overlay-system-assumed", text).with_fact("system", ours.to_string());
        run.note(note.with_remedy(name_theirs).in_file(file));
    }
    let theirs = theirs.and_then(Result::ok);
    let may_be_degrees = bounds.into_iter().flatten().all(is_on_earth);
    if ours.is_some()
        && !may_be_degrees
        && theirs.as_ref().or(ours).is_some_and(System::is_geographic)
    {
        let text = "it is taken to be in degrees, and features that cannot be are left out";
        let note = Note::new("overlay-beyond-degrees", text);
        run.note(
            note.with_remedy("check its system, and that the longitude comes first")
                .in_file(file),
        );
    }
    let way = map.for_layer(
        &mut Run::new(run.task, run.options, &mut ()),
        theirs.as_ref(),
    );
    let is_swapped = way.is_ok_and(|way| swapped(bounds).is_some_and(|it| way.shows(it)));
    let (cause, remedy) = match (ours, &theirs) {
        _ if is_swapped => (
            "it would be on the map with x and y exchanged".into(),
            "check that the easting or the longitude comes first".into(),
        ),
        (None, Some(theirs)) => (
            format!("it is in {theirs}, and the map's data names no system to bring it into"),
            phrase!["name that with ", Mention::Option("crs")],
        ),
        (Some(ours), None) if may_be_degrees && !ours.is_geographic() => {
            ("these look like degrees".into(), name_theirs.into())
        }
        (_, None) => (
            "it is probably in another system than the data".into(),
            name_theirs.into(),
        ),
        (Some(ours), Some(theirs)) => (
            format!("that is in {theirs}, and the data is in {ours}"),
            "check that these are the right systems, and that it is of the same place".into(),
        ),
    };
    let origin = Origin {
        file: file.to_owned(),
        bounds,
        cause,
        remedy,
    };
    (theirs.or_else(|| ours.cloned()), origin)
}

/// The middle of some bounds, with x and y exchanged.
fn swapped(bounds: Option<[[f64; 2]; 2]>) -> Option<[f64; 2]> {
    bounds.map(|[low, high]| [1, 0].map(|k| low[k].midpoint(high[k])))
}

impl Origin {
    /// The warning that none of it is on the map.
    pub fn outside(&self) -> Note {
        let Some([low, high]) = self.bounds else {
            let note = Note::new("overlay-empty", "it holds no point, line or polygon");
            return note.in_file(&self.file);
        };
        let middle = [0, 1].map(|k| low[k].midpoint(high[k]));
        let ([x, y], cause) = (middle.map(rounded), &self.cause);
        let text = format!("it lies wholly outside the map, round ({x}, {y}): {cause}");
        Note::new("overlay-outside", text)
            .with_fact("at", middle)
            .with_remedy(self.remedy.clone())
            .in_file(&self.file)
    }
}

/// The note that labels were left out, of an overlay or else of the stations.
pub(super) fn omitted(origin: Option<&Origin>, tally: &Tally) -> Option<Note> {
    let [omitted, labels] = [tally.omitted(), tally.labels()];
    let text = format!(
        "no room for {} of {} labels{}",
        grouped(omitted),
        grouped(labels),
        if origin.is_some() { "" } else { " of stations" }
    );
    let [width, size] = ["width", "text_size"].map(Mention::Option);
    let note = Note::new("labels-omitted", text)
        .with_fact("omitted", omitted)
        .with_fact("labels", labels)
        .with_remedy(phrase![
            "a greater ",
            width,
            " or a smaller ",
            size,
            " makes more"
        ]);
    (omitted > 0).then(|| note.in_file(origin.map_or("", |it| &it.file)))
}

/// The options that an error of a table offers are those of the map's data, and would not help.
pub(super) fn of_table(error: epure_formats::Error) -> Error {
    let offers_option = (error.remedy()).is_some_and(|it| it.mentions().next().is_some());
    match (offers_option, Error::from(error)) {
        (true, error) => error.with_remedy(
            "give the table columns named x and y, lon and lat, or WKT, with decimal points",
        ),
        (false, error) => error,
    }
}
