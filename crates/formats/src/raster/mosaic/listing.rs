//! What the XML of a virtual raster says, as far as it only lays files side by side.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use super::tile::Tile;
use super::xml::Element;
use crate::limits::{MAX_LISTING_BYTES, MAX_PARTS};
use crate::raster::number::Number;
use crate::raster::source::Block;
use crate::{Error, Input, text};

/// An offset or a size this close to a whole number of cells is that number.
const NEAR: f64 = 0.02;

const SOURCES: [&str; 3] = ["SimpleSource", "ComplexSource", "AveragedSource"];

/// What only changes the values of a source in ways that are not followed.
const COMPUTATIONS: [&str; 4] = ["LUT", "Exponent", "ColorTableComponent", "OpenOptions"];

pub(super) struct Listing {
    pub(super) size: [u64; 2],
    pub(super) transform: Option<[f64; 6]>,
    pub(super) system: Option<String>,
    pub(super) bands: Vec<Band>,
}

pub(super) struct Band {
    pub(super) number: Number,
    pub(super) nodata: Option<f64>,
    /// The scale and the offset.
    pub(super) scaling: [Option<f64>; 2],
    pub(super) unit: Option<String>,
    pub(super) name: Option<String>,
    /// Such as `red`, in lower case.
    pub(super) colour: String,
    pub(super) tiles: Vec<Tile>,
}

struct Reader<'a> {
    input: &'a Input,
    xml: &'a str,
}

impl Listing {
    pub(super) fn read(input: &Input) -> Result<Self, Error> {
        input.check_limit(input.size(), MAX_LISTING_BYTES, "bytes")?;
        let bytes = input.bytes()?;
        let xml = &text::decode(&bytes);
        let reader = Reader { input, xml };
        // Each source, with its band's place in the root, until one is at fault.
        let mut sources = Ok(Vec::new());
        let root = Element::parse(xml, |band, element| {
            let is_source = SOURCES.iter().any(|name| element.is(name));
            if let (true, Ok(all)) = (is_source, &mut sources) {
                match reader.source(element) {
                    Ok(tile) => all.extend(tile.map(|it| (band, it))),
                    Err(error) => sources = Err(error),
                }
            }
            is_source
        });
        let root = root.map_err(|(offset, cause)| reader.damaged(offset, cause))?;
        let sources = sources?;
        input.check_limit(sources.len() as u64, MAX_PARTS, "sources")?;
        reader.listing(&root, sources)
    }
}

impl Reader<'_> {
    fn line(&self, offset: usize) -> usize {
        let before = &self.xml.as_bytes()[..offset.min(self.xml.len())];
        1 + memchr::memchr_iter(b'\n', before).count()
    }

    fn damaged(&self, offset: usize, cause: impl Display) -> Error {
        let cause = format!("the virtual raster is cut short or damaged ({cause})");
        let error = self.input.invalid(cause).at_line(self.line(offset));
        error.with_remedy("build it again with `gdalbuildvrt`")
    }

    fn unsupported(&self, element: &Element, predicate: impl Display) -> Error {
        let cause = format!("this virtual raster {predicate}, which only GDAL can follow");
        let error = self
            .input
            .unsupported(cause)
            .at_line(self.line(element.offset));
        error.with_remedy("convert it with `gdal_translate FILE out.tif`")
    }

    fn number(&self, element: &Element, name: &str) -> Result<Option<f64>, Error> {
        let parse = |word: &str| {
            let fault = |_| format!("{name} is \"{}\", and no number", text::excerpt(word));
            word.parse()
                .map_err(|it| self.damaged(element.offset, fault(it)))
        };
        element.value(name).map(parse).transpose()
    }

    fn finite(&self, element: &Element, name: &str) -> Result<f64, Error> {
        let number = self.number(element, name)?.filter(|it| it.abs() < 1e15);
        number.ok_or_else(|| {
            self.damaged(
                element.offset,
                format_args!("{} needs a number for {name}", element.name),
            )
        })
    }

    fn size(&self, element: &Element) -> Result<[u64; 2], Error> {
        let [columns, rows] = ["rasterXSize", "rasterYSize"].map(|it| self.finite(element, it));
        Ok([columns? as u64, rows? as u64])
    }

    fn listing(&self, root: &Element, sources: Vec<(usize, Tile)>) -> Result<Listing, Error> {
        if let Some(class) = root.value("subClass") {
            return Err(self.unsupported(root, format_args!("is a {}", text::excerpt(class))));
        }
        let transform = root.child("GeoTransform").map(|element| {
            let numbers = element.text().split(',').map(|it| text::number(it.trim()));
            let six = numbers
                .collect::<Option<Vec<_>>>()
                .and_then(|it| it.try_into().ok());
            six.ok_or_else(|| self.damaged(element.offset, "GeoTransform is not six numbers"))
        });
        let (mut bands, mut sources) = (Vec::new(), sources.into_iter().peekable());
        for (index, element) in root.children.iter().enumerate() {
            let own = std::iter::from_fn(|| sources.next_if(|it| it.0 == index));
            let tiles = own.map(|it| it.1).collect();
            if element.is("VRTRasterBand") {
                bands.push(self.band(element, tiles)?);
            }
        }
        if bands.is_empty() {
            return Err(self.unsupported(root, "has no plain bands"));
        }
        Ok(Listing {
            size: self.size(root)?,
            transform: transform.transpose()?,
            system: root
                .value("SRS")
                .filter(|it| !it.is_empty())
                .map(Into::into),
            bands,
        })
    }

    fn band(&self, band: &Element, tiles: Vec<Tile>) -> Result<Band, Error> {
        let class = band
            .value("subClass")
            .filter(|it| *it != "VRTSourcedRasterBand");
        let mut names = band.children.iter().map(|it| &*it.name);
        if let Some(what) = class.or(names.find(|it| it.ends_with("Source"))) {
            return Err(self.unsupported(band, format_args!("has a {}", text::excerpt(what))));
        }
        let number = match band.value("dataType").unwrap_or("Byte") {
            "Byte" => Number::U8,
            "Int8" => Number::I8,
            "UInt16" => Number::U16,
            "Int16" => Number::I16,
            "UInt32" => Number::U32,
            "Int32" => Number::I32,
            "UInt64" => Number::U64,
            "Int64" => Number::I64,
            "Float16" | "Float32" => Number::F32,
            "Float64" => Number::F64,
            other => {
                let predicate = format!("has samples of the type {}", text::excerpt(other));
                return Err(self.unsupported(band, predicate));
            }
        };
        let words = |name| {
            band.value(name)
                .filter(|it| !it.is_empty())
                .map(str::to_owned)
        };
        Ok(Band {
            number,
            nodata: self
                .number(band, "NoDataValue")?
                .filter(|it| it.is_finite()),
            scaling: [self.number(band, "Scale")?, self.number(band, "Offset")?],
            unit: words("UnitType"),
            name: words("Description"),
            colour: words("ColorInterp").unwrap_or_default().to_lowercase(),
            tiles,
        })
    }

    /// `None` if it lies wholly above or to the left of the raster.
    fn source(&self, source: &Element) -> Result<Option<Tile>, Error> {
        if let Some(what) = COMPUTATIONS.iter().find(|it| source.child(it).is_some()) {
            return Err(self.unsupported(source, format_args!("has a source with {what}")));
        }
        let (path, variable) = self.file(source)?;
        let band = source.value("SourceBand").unwrap_or("1");
        let Some(band) = band.parse::<usize>().ok().and_then(|it| it.checked_sub(1)) else {
            return Err(self.unsupported(
                source,
                format_args!("takes the band \"{}\"", text::excerpt(band)),
            ));
        };
        let size = source
            .child("SourceProperties")
            .map(|it| self.size(it))
            .transpose()?;
        let [ratio, offset] = ["ScaleRatio", "ScaleOffset"].map(|it| self.number(source, it));
        let scaling = [ratio?.unwrap_or(1.0), offset?.unwrap_or(0.0)];
        let nodata = self.number(source, "NODATA")?.filter(|it| it.is_finite());
        Ok(self.blocks(source, &path)?.map(|(from, place)| Tile {
            path,
            band: Some(band),
            variable,
            size: size.map(|it| it.map(|count| count as usize)),
            is_reversed: None,
            from,
            place,
            nodata,
            scaling: Some(scaling).filter(|it| *it != [1.0, 0.0]),
        }))
    }

    /// The file of a source, and its variable if it is named as `NETCDF:"file":variable`.
    fn file(&self, source: &Element) -> Result<(PathBuf, Option<String>), Error> {
        let Some(element) = source
            .child("SourceFilename")
            .filter(|it| !it.text().is_empty())
        else {
            return Err(self.damaged(source.offset, "a source names no file"));
        };
        let full = element.text();
        let (name, variable) = match full
            .strip_prefix("NETCDF:")
            .and_then(|it| it.rsplit_once(':'))
        {
            Some((file, variable)) => (file.trim_matches('"'), Some(variable.to_owned())),
            None => (full, None),
        };
        let is_driver = |word: &str| {
            word.len() > 1
                && word
                    .bytes()
                    .all(|it| it.is_ascii_uppercase() || it.is_ascii_digit() || it == b'_')
        };
        let is_file = !["/vsi", "<", "//", "\\\\"]
            .iter()
            .any(|it| name.starts_with(it))
            && !name.contains("://")
            && !name.split_once(':').is_some_and(|it| is_driver(it.0));
        if !is_file {
            let predicate = format!(
                "has the source \"{}\" in an archive, a network or a driver",
                text::excerpt(full)
            );
            return Err(self.unsupported(element, predicate));
        }
        let is_relative = element.value("relativeToVRT").is_some_and(|it| it != "0");
        let folder = self.input.path().filter(|_| is_relative).map(folder_of);
        Ok((folder.unwrap_or_default().join(name), variable))
    }

    /// The first column and row that are taken from a source, and where they go.
    fn blocks(&self, source: &Element, path: &Path) -> Result<Option<([usize; 2], Block)>, Error> {
        let rectangle = |name| {
            let Some(element) = source.child(name) else {
                return Ok(None);
            };
            let [x, y, columns, rows] =
                ["xOff", "yOff", "xSize", "ySize"].map(|it| self.finite(element, it));
            Ok::<_, Error>(Some([x?, y?, columns?, rows?]))
        };
        let (from, to) = match (rectangle("SrcRect")?, rectangle("DstRect")?) {
            (Some(from), Some(to)) => (from, to),
            (None, None) => return Ok(Some(([0; 2], Block::all([usize::MAX / 2; 2])))),
            _ => {
                return Err(
                    self.unsupported(source, "has a source with only one of SrcRect and DstRect")
                );
            }
        };
        let is_whole = from
            .iter()
            .chain(&to)
            .all(|it| (it - it.round()).abs() <= NEAR);
        let [from, to] = [from, to].map(|all| all.map(|it| it.round() as i64));
        if !is_whole || from[2..] != to[2..] {
            return Err(self.unsupported(source, format_args!("resamples {}", path.display())));
        }
        let before = [0, 1].map(|k| (-from[k].min(to[k])).max(0));
        let [from, start] = [from, to].map(|at| [0, 1].map(|k| (at[k] + before[k]) as usize));
        let size = [0, 1].map(|k| (to[k + 2] - before[k]).max(0) as usize);
        Ok((!size.contains(&0)).then(|| (from, Block::at(start, size))))
    }
}

/// The folder of a file, or of that to which it is a link.
fn folder_of(path: &Path) -> PathBuf {
    let target = path.is_symlink().then(|| path.canonicalize().ok());
    let path = target.flatten().unwrap_or(path.to_owned());
    path.parent().unwrap_or(Path::new("")).to_owned()
}
