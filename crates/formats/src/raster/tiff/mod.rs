//! TIFF and GeoTIFF.
//!
//! The container is read here, and only the compressions are left to other crates: the `tiff`
//! crate refuses palettes, sparse files and odd bit depths, and cannot read part of a strip.

mod blocks;
mod codec;
mod directory;
mod geo;
mod lerc;
mod pixels;

use std::path::PathBuf;

use self::blocks::{BlockLayout, Blocks, fill};
use self::codec::Codec;
use self::directory::{Directory, unsupported};
use self::lerc::Lerc;
use self::pixels::Shown;
use super::image::Picture;
use super::number::Number;
use super::source::{Body, Source, sized};
use super::unpack::unpack;
use super::{Header, Options, Pixels, sidecars};
use crate::limits::{MAX_BLOCK_BYTES, MAX_SIDE};
use crate::note::Mention;
use crate::{Error, Input, phrase};

const WIDTH: u16 = 256;
const HEIGHT: u16 = 257;
const BITS_PER_SAMPLE: u16 = 258;
const COMPRESSION: u16 = 259;
const PHOTOMETRIC: u16 = 262;
const FILL_ORDER: u16 = 266;
const STRIPS: [u16; 2] = [273, 279];
const SAMPLES_PER_PIXEL: u16 = 277;
const ROWS_PER_STRIP: u16 = 278;
const PLANAR: u16 = 284;
const PREDICTOR: u16 = 317;
const COLOR_MAP: u16 = 320;
const TILE_WIDTH: u16 = 322;
const TILE_HEIGHT: u16 = 323;
const TILES: [u16; 2] = [324, 325];
const EXTRA_SAMPLES: u16 = 338;
const SAMPLE_FORMAT: u16 = 339;
#[cfg(feature = "images")]
const JPEG_TABLES: u16 = 347;
const LERC_PARAMETERS: u16 = 50674;

const LERC: u64 = 34887;

const WHITE_IS_ZERO: u64 = 0;
const GREY: u64 = 1;
const RGB: u64 = 2;
const PALETTE: u64 = 3;
const YCBCR: u64 = 6;

pub(super) fn open(input: &Input, options: &Options) -> Result<(Header, Body), Error> {
    let pages = Directory::pages(input)?;
    // The pages of a stack of slices count as its bands.
    let stacked = pages.len() > 1 && pages[0].integer(SAMPLES_PER_PIXEL, 1)? == 1;
    let page = options.band.filter(|_| stacked).unwrap_or(0);
    let directory = pages.get(page).unwrap_or(&pages[0]);
    let mut header = sized(
        input,
        directory.integer(WIDTH, 0)?,
        directory.integer(HEIGHT, 0)?,
    )?;
    let mut options = options.clone();
    if stacked {
        options.choose_band(input, pages.len() as u64, &mut header)?;
        options.band = None;
    }
    header.y_down = true;
    geo::georeference(directory, &mut header)?;
    sidecars::georeference(input, &mut header)?;
    let beside = sidecars::band(input, None, options.band.unwrap_or(0));
    header.nodata = beside.nodata.or(header.nodata);
    let layout = layout(input, directory, &header)?;
    let (body, packing) = match picture_channels(input, directory, &layout, &header, &options)? {
        Some(channels) => (
            picture(input, directory, layout, channels, &options, &mut header)?,
            None,
        ),
        None => {
            let band = options.choose_band(input, layout.channels as u64, &mut header)?;
            header.palette = palette(&directory.integers(COLOR_MAP)?);
            header.meaning.single_precision = layout.number == Number::F32;
            let own = geo::describe_band(directory, band, layout.channels, &mut header)?;
            header.units[2] = header.units[2].take().or(beside.units.clone());
            let scaling = beside.scaling_for(own, |note| header.notes.push(note));
            let blocks = Blocks::new(input, layout, band..band + 1, header.nodata);
            (
                Body::Stream(Box::new(blocks)),
                Some(scaling).filter(|_| !options.as_stored),
            )
        }
    };
    let mask = mask(input, directory, &header, options.band.unwrap_or(0))?;
    let body = unpack(input, &mut header, body, packing, options.nodata, mask)?;
    Ok((header, body))
}

/// The mask that says which pixels hold data: within the file, or in a `.msk` file beside it.
fn mask(
    input: &Input,
    page: &Directory,
    header: &Header,
    band: usize,
) -> Result<Option<Box<dyn Source>>, Error> {
    let open = |input: &Input, mask: &Directory| -> Result<Box<dyn Source>, Error> {
        let size = [mask.integer(WIDTH, 0)?, mask.integer(HEIGHT, 0)?];
        if size != header.size().map(|side| side as u64) {
            return Err(input
                .invalid("the mask is not of the size of the image")
                .with_remedy("write the image again, or remove its .msk file"));
        }
        let layout = layout(input, mask, header)?;
        let band = band.min(layout.channels - 1);
        Ok(Box::new(Blocks::new(input, layout, band..band + 1, None)))
    };
    if let Some(mask) = &page.mask {
        return open(input, mask).map(Some);
    }
    let beside = input.path().map(|path| {
        let mut name = path.as_os_str().to_owned();
        name.push(".msk");
        PathBuf::from(name)
    });
    let Some(path) = beside.filter(|path| path.is_file()) else {
        return Ok(None);
    };
    let file = Input::open(path)?;
    open(&file, &Directory::pages(&file)?[0]).map(Some)
}

fn layout(input: &Input, directory: &Directory, header: &Header) -> Result<BlockLayout, Error> {
    let tile = [
        directory.integer(TILE_WIDTH, 0)?,
        directory.integer(TILE_HEIGHT, 0)?,
    ];
    let tiled = tile != [0, 0];
    let strip_rows = directory
        .integer(ROWS_PER_STRIP, u64::MAX)?
        .min(header.rows as u64);
    let [block_columns, block_rows] = if tiled {
        tile
    } else {
        [header.columns as u64, strip_rows]
    };
    let channels = directory.integer(SAMPLES_PER_PIXEL, 1)?;
    let in_range = |size: &u64| (1..=MAX_SIDE as u64).contains(size);
    if ![block_columns, block_rows].iter().all(in_range) || !(1..=0xffff).contains(&channels) {
        return Err(input
            .invalid("the size of its strips, tiles or pixels is impossible")
            .with_remedy("it is damaged, so write it again"));
    }
    let (bits, number) = sample_type(input, directory)?;
    let tags = if directory.bytes(TILES[0])?.is_empty() {
        STRIPS
    } else {
        TILES
    };
    let (offsets, lengths) = (directory.integers(tags[0])?, directory.integers(tags[1])?);
    let planar = directory.integer(PLANAR, 1)? == 2;
    let codec = match directory.integer(COMPRESSION, 1)? {
        LERC if bits == 8 * number.size() => {
            let size = [block_columns, block_rows, if planar { 1 } else { channels }];
            let gap = number.limits().map_or(Some(f64::NAN), |_| header.nodata);
            Codec::Lerc(Lerc {
                wrapping: *directory.integers(LERC_PARAMETERS)?.get(1).unwrap_or(&0),
                size: size.map(|it| it as usize),
                number,
                gap: fill(number, directory.order, gap.unwrap_or(0.0)),
            })
        }
        _ => codec(input, directory)?,
    };
    let predicts = matches!(codec, Codec::Lzw | Codec::Deflate | Codec::Zstd);
    let mut layout = BlockLayout {
        columns: header.columns,
        rows: header.rows,
        channels: channels as usize,
        planar,
        tiled,
        block_columns: block_columns as usize,
        block_rows: block_rows as usize,
        bits,
        number,
        order: directory.order,
        codec,
        predictor: if predicts {
            directory.integer(PREDICTOR, 1)?
        } else {
            1
        },
        blocks: offsets.into_iter().zip(lengths).collect(),
    };
    if layout.predictor > 3 || (layout.predictor > 1 && bits != 8 * number.size()) {
        return Err(unsupported(input, "has an unusual predictor"));
    }
    check_blocks(input, &mut layout)?;
    if let Codec::Lerc(lerc) = &layout.codec {
        lerc.check(input, layout.blocks.iter().copied().find(|it| it.1 > 0))?;
    }
    Ok(layout)
}

fn codec(input: &Input, directory: &Directory) -> Result<Codec, Error> {
    let ycbcr = directory.integer(PHOTOMETRIC, GREY)? == YCBCR;
    let reversed = directory.integer(FILL_ORDER, 1)? == 2;
    match directory.integer(COMPRESSION, 1)? {
        4 => Ok(Codec::Group4(reversed)),
        #[cfg(feature = "images")]
        7 => Ok(Codec::Jpeg(
            directory.bytes(JPEG_TABLES)?.into_owned(),
            ycbcr,
        )),
        _ if ycbcr => Err(unsupported(input, "holds YCbCr colours")),
        _ if reversed => Err(unsupported(input, "has its bits in reverse order")),
        code => Codec::new(input, code),
    }
}

fn sample_type(input: &Input, directory: &Directory) -> Result<(usize, Number), Error> {
    let depths = directory.integers(BITS_PER_SAMPLE)?;
    let bits = depths.first().copied().unwrap_or(1).min(999) as usize;
    let number = match (directory.integer(SAMPLE_FORMAT, 1)?, bits) {
        _ if depths.iter().any(|&depth| depth != bits as u64) => None,
        (1 | 4, 1..=23 | 25..=32 | 64) => Number::new('u', bits.div_ceil(8).next_power_of_two()),
        (2, 8 | 16 | 32 | 64) => Number::new('i', bits / 8),
        (3, 16 | 32 | 64) => Number::new('f', bits / 8),
        (5 | 6, _) => {
            return Err(input
                .unsupported("this TIFF holds complex numbers, which cannot be read")
                .with_remedy("take their size with `gdal_translate DERIVED_SUBDATASET:AMPLITUDE:FILE out.tif`"));
        }
        _ => None,
    };
    let number = number.ok_or_else(|| {
        unsupported(
            input,
            format_args!("has an unusual type of {bits}-bit samples"),
        )
    })?;
    Ok((bits, number))
}

/// Checks, before anything is allocated, that every block is there and could hold its share.
fn check_blocks(input: &Input, layout: &mut BlockLayout) -> Result<(), Error> {
    let [across, down] = layout.grid().map(|count| count as u64);
    let needed = across
        * down
        * if layout.planar {
            layout.channels as u64
        } else {
            1
        };
    if (layout.blocks.len() as u64) < needed {
        let cause = format!(
            "it lists {} strips or tiles, and its size takes {needed}",
            layout.blocks.len()
        );
        return Err(input
            .invalid(cause)
            .with_remedy("it is damaged, so write it again"));
    }
    layout.blocks.truncate(needed as usize);
    let held_rows = if layout.tiled || matches!(layout.codec, Codec::Lerc(_)) {
        layout.block_rows as u64
    } else {
        1
    };
    let pixel_bytes = (layout.channels * layout.number.size()) as u64;
    let pixels = across * layout.block_columns as u64 * held_rows;
    input.check_limit(
        pixels.saturating_mul(pixel_bytes),
        MAX_BLOCK_BYTES,
        "bytes in one row of tiles",
    )?;
    for (index, &(offset, length)) in (0..).zip(&layout.blocks).filter(|(_, block)| block.1 > 0) {
        input.require(offset.saturating_add(length))?;
        let first_row = (index / across % down) as usize * layout.block_rows;
        let rows = layout.block_rows.min(layout.rows - first_row) as u64;
        if length.saturating_mul(layout.codec.best_ratio()) < rows * layout.row_bytes() {
            let error =
                input.invalid("the strip or tile that starts here is too short for its size");
            return Err(error
                .at_byte(offset)
                .with_remedy("it is damaged, so write it again"));
        }
    }
    Ok(())
}

/// How many channels make up a pixel, if they are to be seen as a picture and not as one band.
fn picture_channels(
    input: &Input,
    directory: &Directory,
    layout: &BlockLayout,
    header: &Header,
    options: &Options,
) -> Result<Option<usize>, Error> {
    let photometric = directory.integer(PHOTOMETRIC, GREY)?;
    if options.rgb_heights.is_some() {
        // Programs that know nothing of the coding write its channels as plain bands.
        let is_alpha = matches!(directory.integers(EXTRA_SAMPLES)?.last(), Some(1 | 2));
        return Ok(Some(layout.channels.min(3 + usize::from(is_alpha))));
    }
    let colours = match photometric {
        _ if options.band.is_some() => return Ok(None),
        RGB | YCBCR if layout.channels >= 3 => 3,
        4.. if layout.channels > 1 => {
            return Err(input
                .unsupported("this TIFF holds CMYK or Lab colours")
                .with_remedy(phrase![
                    "choose a channel with ",
                    Mention::Option("band"),
                    ", or save it as RGB"
                ]));
        }
        _ => 1,
    };
    let alpha = layout.channels > colours && matches!(directory.integer(EXTRA_SAMPLES, 0)?, 1 | 2);
    // On a map, a palette only colours the classes, whose numbers are the data.
    let looks_differ = photometric != GREY || layout.bits < 8;
    let is_classed = matches!(options.pixels, Pixels::Classes | Pixels::Translucent);
    let by_looks = !header.georeferenced && looks_differ && !is_classed;
    let picture = colours == 3 || alpha || by_looks || options.pixels == Pixels::Colors;
    Ok(picture.then_some(colours + usize::from(alpha)))
}

fn picture(
    input: &Input,
    directory: &Directory,
    layout: BlockLayout,
    channels: usize,
    options: &Options,
    header: &mut Header,
) -> Result<Body, Error> {
    let (bits, number) = (layout.bits, layout.number);
    if options.rgb_heights.is_some() && directory.integer(COMPRESSION, 1)? == 7 {
        header.notes.push(super::image::heights::lossy());
    }
    let white = match number {
        Number::U8 | Number::U16 => f64::from((1_u32 << bits) - 1),
        _ => 255.0,
    };
    let (photometric, is_map) = (directory.integer(PHOTOMETRIC, GREY)?, header.georeferenced);
    let colours = (photometric == PALETTE).then(|| directory.integers(COLOR_MAP));
    let colours = colours.transpose()?.map(|map| palette(&map));
    let look = move |samples| {
        let mut picture = Picture::new(samples, channels, white);
        match photometric {
            WHITE_IS_ZERO if number == Number::U8 && channels == 1 => {
                picture = picture.with_grey_ramp(white as u8, true)
            }
            GREY if bits < 8 && channels == 1 => {
                picture = picture.with_grey_ramp(white as u8, false)
            }
            _ => picture.palette = colours.clone(),
        }
        picture.keeps_values |= is_map;
        picture
    };
    // Beside the heights of a warped map, alpha marks where there are none.
    let mut options = options.clone();
    if header.georeferenced && channels == 2 && options.pixels == Pixels::Brightness {
        options.pixels = Pixels::Values;
    }
    Shown::body(input, (layout, channels), Box::new(look), options, header)
}

/// All the reds, then the greens, then the blues: of 16 bits, though some writers give 8.
fn palette(map: &[u64]) -> Vec<[u8; 4]> {
    let count = map.len() / 3;
    let shift = if map.iter().all(|&value| value < 256) {
        0
    } else {
        8
    };
    let at = |channel: usize, index: usize| (map[channel * count + index] >> shift) as u8;
    (0..count)
        .map(|index| [at(0, index), at(1, index), at(2, index), 255])
        .collect()
}
