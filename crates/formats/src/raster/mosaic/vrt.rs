//! GDAL's virtual rasters. A source is opened only when its rows are needed.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use epure_iso::Placement;

use super::canvas::{Canvas, Paint};
use super::listing::{Band, Listing};
use super::tile::{Opener, Tile, sample};
use crate::limits::{MAX_LISTING_DEPTH, MAX_PARTS};
use crate::note::{Mention, Note};
use crate::raster::number::Number;
use crate::raster::source::{Block, Body, sized};
use crate::raster::unpack::unpack;
use crate::raster::{Header, Options, sidecars};
use crate::{Crs, Error, ErrorKind, Format, Input, phrase};

pub(crate) fn open(
    input: &Input,
    options: &Options,
    opener: Opener,
) -> Result<(Header, Body), Error> {
    let options = &checked(input, options)?;
    let mut listing = Listing::read(input)?;
    Walk::default().count(input, &listing)?;
    let mut header = header(input, &listing)?;
    let is_picture =
        options.rgb_heights.is_some() || options.band.is_none() && is_picture(&listing.bands);
    let data = listing
        .bands
        .iter()
        .filter(|it| it.colour != "alpha" || options.band.is_some());
    let count = if is_picture { 1 } else { data.count().max(1) };
    let mut band =
        (listing.bands).swap_remove(options.choose_band(input, count as u64, &mut header)?);
    let all = Block::all(header.size());
    let mut tiles = Vec::from_iter(band.tiles.drain(..).filter_map(|it| it.within(&all)));
    if is_picture {
        // The sources make one number of each colour, and know which pixels are missing.
        tiles
            .iter_mut()
            .for_each(|it| (it.band, it.nodata) = (None, None));
        (band.number, band.nodata) = (Number::F64, None);
    }
    let common = Options {
        time: None,
        nodata: None,
        extent: None,
        crs: None,
        flip_y: false,
        as_stored: true,
        ..options.clone()
    };
    if let Some(first) = tiles.first() {
        learn_from_source(&mut header, first, &common, opener);
    }
    let scaling =
        sidecars::scaling(band.scaling[0], band.scaling[1]).filter(|_| !options.as_stored);
    let nodata = options
        .nodata
        .filter(|it| scaling.is_none() && it.is_finite());
    let paint = paint(band.number, nodata.or(band.nodata));
    header.nodata = paint.mark();
    header.tiles = Some(tiles.len());
    header.names[2] = band.name.or(header.names[2].take());
    header.units[2] = band.unit.or(header.units[2].take());
    header.meaning.single_precision = band.number == Number::F32;
    let canvas = Canvas::new(input, (opener, common), paint, header.size(), tiles);
    let body = Body::Stream(Box::new(canvas));
    let body = unpack(input, &mut header, body, scaling, options.nodata, None)?;
    options.apply(input, &mut header)?;
    Ok((header, body))
}

/// The options, with a step as the band.
fn checked(input: &Input, options: &Options) -> Result<Options, Error> {
    if options.as_stored && !input.path().is_some_and(is_named_so) {
        let cause = "this virtual raster is a source of another, and is not named .vrt";
        return Err(input.unsupported(cause).with_remedy("rename it"));
    }
    let select = (!options.selections.is_empty()).then_some("select");
    if let Some(option) = options.variable.as_ref().map(|_| "variable").or(select) {
        return Err(input
            .invalid("a virtual raster has bands, and no named variables or dimensions")
            .with_remedy(phrase!["leave out ", Mention::Option(option)]));
    }
    options.with_step_as_band(input)
}

fn header(input: &Input, listing: &Listing) -> Result<Header, Error> {
    let mut header = sized(input, listing.size[0], listing.size[1])?;
    header.y_down = true;
    if let Some(numbers) = listing.transform {
        header.place(Placement::geotransform(numbers));
        header.geographic = sidecars::looks_like_degrees(&header);
        header.meaning.on_the_ground.0 = true;
    }
    match listing.system.as_deref().map(Crs::from_definition) {
        Some(Ok(crs)) => header.crs = Some(crs),
        Some(Err(error)) => header.unnamed_crs = Some(error.problem().to_string()),
        None => {}
    }
    Ok(header)
}

/// Whether the first three bands are the red, green and blue of the same files.
fn is_picture(bands: &[Band]) -> bool {
    let is_channel = |(index, colour): (usize, &str)| {
        let (band, first) = (&bands[index], &bands[0].tiles);
        let is_alike = |(own, red): (&Tile, &Tile)| {
            (&own.path, &own.place, own.from) == (&red.path, &red.place, red.from)
                && own.band == Some(index)
                && own.scaling.is_none()
        };
        band.colour == colour
            && band.tiles.len() == first.len()
            && band.tiles.iter().zip(first).all(is_alike)
    };
    bands.len() >= 3
        && ["red", "green", "blue"]
            .into_iter()
            .enumerate()
            .all(is_channel)
}

/// What the values are, which the XML seldom says. A source that cannot be read is an error only
/// where its rows are needed.
fn learn_from_source(header: &mut Header, tile: &Tile, common: &Options, opener: Opener) {
    let file = Input::open_unheld(&tile.path);
    if let Ok((own, _)) = file.and_then(|file| opener(&file, &tile.options(common))) {
        (header.palette, header.color_values) = (own.palette, own.color_values);
        header.geographic |= own.geographic && header.georeferenced;
        let is_of_colours = |it: &&Note| ["coded-heights", "lossy-heights"].contains(&it.kind());
        for note in own.notes.as_slice().iter().filter(is_of_colours) {
            header.notes.push(note.clone());
        }
        if tile.scaling.is_none() {
            let ([.., name], [.., unit]) = (own.names, own.units);
            (header.names[2], header.units[2]) = (name, unit);
            header.meaning.period = own.meaning.period;
        }
    }
}

/// Integers become reals where no value is set aside for the gaps.
fn paint(stated: Number, nodata: Option<f64>) -> Paint {
    let has_mark = nodata.is_some_and(|it| sample(stated, it).is_some());
    Paint {
        number: if has_mark {
            stated.held()
        } else {
            stated.real()
        },
        nodata,
        whole: stated.limits(),
    }
}

fn is_named_so(path: &Path) -> bool {
    path.extension()
        .is_some_and(|it| it.eq_ignore_ascii_case("vrt"))
}

/// A walk through virtual rasters within each other, which reads each of them once.
#[derive(Default)]
struct Walk {
    /// Those that lead to the one in hand.
    chain: Vec<PathBuf>,
    /// For those that are done: how many sources are opened for one band, and how deep they lie.
    done: HashMap<PathBuf, (u64, usize)>,
    files: Vec<PathBuf>,
}

impl Walk {
    fn count(&mut self, input: &Input, listing: &Listing) -> Result<(u64, usize), Error> {
        let own = input.path().unwrap_or(Path::new(""));
        self.chain.push(own.canonicalize().unwrap_or(own.into()));
        let (mut most, mut depth) = (0, 0);
        for band in &listing.bands {
            let mut count = 0;
            for tile in &band.tiles {
                self.files.push(tile.path.clone());
                let within = self.within(input, &tile.path)?;
                (count, depth) = (count + within.0, depth.max(within.1));
            }
            most = most.max(count);
        }
        self.chain.pop();
        input.check_limit(most, MAX_PARTS, "sources, with those within them")?;
        Ok((most.max(1), depth + 1))
    }

    fn within(&mut self, outer: &Input, path: &Path) -> Result<(u64, usize), Error> {
        let key = is_named_so(path).then(|| path.canonicalize().ok());
        let Some(key) = key.flatten().filter(|it| it.is_file()) else {
            return Ok((1, 0));
        };
        if self.chain.contains(&key) {
            let cause = format!("its source {} leads back to itself", path.display());
            return Err(outer
                .invalid(cause)
                .with_remedy("build it again without that file"));
        }
        let known = self.done.get(&key).copied();
        if self.chain.len() + known.map_or(1, |it| it.1) > MAX_LISTING_DEPTH {
            let cause =
                format!("virtual rasters lie over {MAX_LISTING_DEPTH} deep within each other");
            return Err(Error::new(ErrorKind::Limit, outer.name(), cause)
                .with_remedy("build one of all the tiles with `gdalbuildvrt`"));
        }
        if let Some(known) = known {
            return Ok(known);
        }
        let inner = Input::open_file(path)?;
        let found = match inner.format() {
            Format::Vrt => self.count(&inner, &Listing::read(&inner)?)?,
            _ => (1, 0),
        };
        self.done.insert(key, found);
        Ok(found)
    }
}

/// The sources of the file at `path`, and theirs, if it is a virtual raster.
pub(crate) fn sources(path: &Path) -> Vec<PathBuf> {
    let mut walk = Walk::default();
    if let Some(input) = Input::open_if_virtual(path) {
        // Whatever is wrong stops the reading too, and is told there.
        _ = Listing::read(&input).and_then(|listing| walk.count(&input, &listing));
    }
    walk.files
}
