//! What lies beside a raster: a world file, or GDAL's `.aux.xml`.

use epure_iso::Placement;

use super::Header;
use crate::note::Note;
use crate::{Crs, Error, Input, Scaling, text};

/// Fills in what the header lacks from the files beside the input.
pub(super) fn georeference(input: &Input, header: &mut Header) -> Result<(), Error> {
    let extension = input.extension();
    if let Some(xml) = auxiliary_text(input) {
        auxiliary(&xml, header);
    }
    if header.georeferenced {
        return Ok(());
    }
    let (first, last) = (extension.chars().take(1), extension.chars().last());
    let short = first.chain(last).chain(['w']).collect();
    for name in [short, extension + "w", "wld".into()] {
        if let Some(bytes) = input.sidecar(&name) {
            header.place(world(&text::decode(&bytes)).ok_or_else(|| {
                (input.invalid(format_args!(
                    "the world file beside it (.{name}) does not hold six numbers"
                )))
                .with_remedy("mend or remove that file")
            })?);
            header.geographic = looks_like_degrees(header);
            break;
        }
    }
    Ok(())
}

fn six<'a>(words: impl Iterator<Item = &'a str>) -> Option<[f64; 6]> {
    let numbers: Option<Vec<f64>> = words
        .take(6)
        .map(|word| text::number(word.trim()))
        .collect();
    numbers?.try_into().ok()
}

fn world(text: &str) -> Option<Placement<'static>> {
    let [a, d, b, e, x, y] = six(text.split_whitespace())?;
    Some(Placement::Affine {
        origin: [x, y],
        column_step: [a, d],
        row_step: [b, e],
    })
}

/// The coordinate system in a `.prj` or `.aux.xml` file.
pub(super) fn system(input: &Input, header: &mut Header) -> Option<Crs> {
    let beside = Crs::try_beside(input).map_err(|note| header.notes.push(*note));
    beside
        .unwrap_or_default()
        .or_else(|| Crs::from_wkt(&element(&auxiliary_text(input)?, "<SRS")?))
}

/// What an `.aux.xml` file says of the values of one band.
#[derive(Default)]
pub(super) struct Band {
    scaling: Option<Scaling>,
    pub(super) nodata: Option<f64>,
    pub(super) units: Option<String>,
}

impl Band {
    /// The scale and offset to use: as in GDAL, the file's `own` prevail.
    pub(super) fn scaling_for(&self, own: Scaling, warn: impl FnOnce(Note)) -> Scaling {
        match self.scaling {
            Some(beside) if own.is_identity() => return beside,
            Some(beside) if beside != own => {
                let text = "the .aux.xml file beside it has another scale, and its own is used";
                warn(Note::new("unused-scale", text).with_fact("scale", beside.scale()));
            }
            _ => {}
        }
        own
    }
}

/// What lies beside the input on a band, which may be one of a NetCDF `variable`.
pub(super) fn band(input: &Input, variable: Option<&str>, band: usize) -> Band {
    let xml = auxiliary_text(input).unwrap_or_default();
    let own = variable.and_then(|name| xml.split_once(&format!("<Subdataset name=\"{name}\"")));
    let dataset = own
        .map_or(&*xml, |(_, rest)| rest)
        .split("<Subdataset")
        .next();
    let opening = format!("band=\"{}\"", band as u128 + 1);
    let mut parts = dataset.unwrap_or_default().split("<PAMRasterBand").skip(1);
    let is_it = |part: &&str| {
        part.split('>')
            .next()
            .is_some_and(|tag| tag.contains(&opening))
    };
    let Some(part) = parts.find(is_it) else {
        return Band::default();
    };
    let number = |mark| text::number(&element(part, mark)?);
    Band {
        scaling: scaling(number("<Scale"), number("<Offset")),
        nodata: number("<NoDataValue"),
        units: element(part, "<UnitType").filter(|units| !units.is_empty()),
    }
}

/// A scale and an offset, if they change anything. A scale of 0 is one that was never set.
pub(super) fn scaling(scale: Option<f64>, offset: Option<f64>) -> Option<Scaling> {
    let scale = scale.filter(|scale| scale.is_normal()).unwrap_or(1.0);
    let offset = offset.filter(|offset| offset.is_finite()).unwrap_or(0.0);
    Some(Scaling::stated(scale, offset)).filter(|scaling| !scaling.is_identity())
}

fn auxiliary_text(input: &Input) -> Option<String> {
    let extension = input.path()?.extension()?.to_str()?;
    Some(text::decode(&input.sidecar(&format!("{extension}.aux.xml"))?).into_owned())
}

fn auxiliary(xml: &str, header: &mut Header) {
    if let Some(numbers) = element(xml, "<GeoTransform").and_then(|list| six(list.split(','))) {
        let placement = Placement::geotransform(numbers);
        if header.georeferenced && header.placement != placement {
            let text = "the .aux.xml file beside it overrides its position";
            header.notes.push(
                Note::new("overridden-position", text)
                    .with_remedy("remove that file if it is out of date"),
            );
        }
        header.place(placement);
    }
    let crs = element(xml, "<SRS").and_then(|wkt| Crs::from_wkt(&wkt));
    header.crs = crs.or(header.crs.take());
}

/// The text of the first XML element whose opening tag contains `mark`.
pub(super) fn element(xml: &str, mark: &str) -> Option<String> {
    let text = xml
        .split_once(mark)?
        .1
        .split_once('>')?
        .1
        .split('<')
        .next()?
        .trim();
    let entities = [
        ("&quot;", "\""),
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&amp;", "&"),
    ];
    Some(
        entities
            .iter()
            .fold(text.to_owned(), |text, (from, to)| text.replace(from, to)),
    )
}

/// Whether a grid that names no system lies on the globe, away from (0, 0), with cells of
/// arc-seconds or arc-minutes. Such a cell is a third of something, as no metric cell is.
pub(super) fn looks_like_degrees(header: &Header) -> bool {
    let (first, step) = match header.placement {
        Placement::Affine {
            origin,
            column_step,
            ..
        } => (origin, column_step[0]),
        Placement::Extent { x, y } => ([x[0], y[0]], (x[1] - x[0]) / (header.columns - 1) as f64),
        _ => return false,
    };
    let thirds = 1.0 / (3.0 * step.abs());
    let on_globe = first[0].abs() <= 360.0 && first[1].abs() <= 90.5;
    let sexagesimal = thirds >= 3.5 && (thirds / thirds.round() - 1.0).abs() < 1e-4;
    on_globe && sexagesimal && 36_000.0 % thirds.round() == 0.0 && first[0].abs() > 1.0
}
