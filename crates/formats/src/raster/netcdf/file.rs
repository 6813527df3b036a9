//! An opened file: its variables, and the stored numbers of any part of one.

use std::io::{self, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use epure_iso::Samples;
use netcdf_reader::{
    NcFile, NcGroup, NcOpenOptions, NcSliceInfo, NcSliceInfoElem, RangeRequestStorage,
};

use super::variable::Variable;
use crate::limits::{MAX_BLOCK_BYTES, MAX_CELLS, MAX_POINTS, MAX_SIDE};
use crate::raster::number::Number;
use crate::{Error, Input};

/// Where a variable is not chunked, about this many samples are read at once.
const BLOCK: u64 = 1 << 20;

/// HDF5's number for the Zstandard filter.
const ZSTD: u16 = 32015;

const NCCOPY: &str = "unpack it with `nccopy -F none FILE out.nc`";
const REWRITE: &str = "write it again with zlib, or unpack it with `h5repack -f NONE FILE out.nc` \
                       where that filter's plugin is installed";

/// HDF5's filters that are not read: the number, the name, the way out.
const FOREIGN_FILTERS: [(u16, &str, &str); 8] = [
    (307, "bzip2", NCCOPY),
    (32001, "Blosc", NCCOPY),
    (32000, "LZF", REWRITE),
    (32008, "Bitshuffle", REWRITE),
    (32013, "ZFP", REWRITE),
    (32017, "SZ", REWRITE),
    (32024, "SZ3", REWRITE),
    (32026, "Blosc2", REWRITE),
];

/// For some dimensions, the one index at which they are read.
pub(super) type Indices<'a> = [(&'a str, u64)];

pub(super) struct File<'a> {
    pub(super) input: &'a Input,
    pub(super) variables: Vec<Variable>,
    file: NcFile,
}

pub(super) fn damaged(input: &Input, reason: impl std::fmt::Display) -> Error {
    (input.invalid(format_args!(
        "the NetCDF file is cut short, damaged or unusual ({reason})"
    )))
    .with_remedy("download it again, or convert it with `gdal_translate FILE out.tif`")
}

/// The parser is another crate's, and a damaged file must not take the caller down with it.
pub(super) fn guarded<T>(
    input: &Input,
    read: impl Fn(&File<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(|| read(&File::open(input)?)))
        .unwrap_or_else(|_| Err(damaged(input, "its structure is impossible")))
}

/// Tells a whole file of a kind that is not read from a damaged one.
fn refusal(input: &Input, error: &netcdf_reader::Error) -> Error {
    let reason = error.to_string();
    let filter = reason.split_once("filter id ");
    let Some(number) = filter.and_then(|(_, number)| number.parse::<u16>().ok()) else {
        return damaged(input, reason);
    };
    let (name, remedy) = match FOREIGN_FILTERS.iter().find(|filter| filter.0 == number) {
        Some(&(_, name, remedy)) => (name.to_owned(), remedy),
        None => (format!("HDF5's filter {number}"), REWRITE),
    };
    let cause = format!("this NetCDF file is compressed with {name}, which cannot be read");
    input.unsupported(cause).with_remedy(remedy)
}

fn unpack_zstd(packed: &[u8]) -> io::Result<Vec<u8>> {
    let decoder = ruzstd::decoding::StreamingDecoder::new(packed).map_err(io::Error::other)?;
    let mut chunk = Vec::new();
    decoder
        .take(MAX_BLOCK_BYTES as u64)
        .read_to_end(&mut chunk)?;
    Ok(chunk)
}

impl<'a> File<'a> {
    pub(super) fn open(input: &'a Input) -> Result<Self, Error> {
        let source = input.clone();
        let storage = RangeRequestStorage::new(input.size(), move |offset, length| {
            let bytes = source.slice(offset, length as u64);
            Ok(bytes.map_err(io::Error::other)?.into_owned())
        });
        let mut options = NcOpenOptions {
            // A slice needs each of its chunks once.
            chunk_cache_bytes: 0,
            ..NcOpenOptions::default()
        };
        let filters = options.filter_registry.get_or_insert_default();
        filters.register(ZSTD, Box::new(|_, packed, _| Ok(unpack_zstd(packed)?)));
        let file = NcFile::from_storage_with_options(Arc::new(storage), options)
            .map_err(|error| refusal(input, &error))?;
        let mut variables = Vec::new();
        let root = file.root_group().map_err(|error| refusal(input, &error))?;
        collect(root, "", &mut variables);
        Ok(Self {
            input,
            variables,
            file,
        })
    }

    /// All variables, the nearest first: in the group of `near`, in those around it, elsewhere.
    pub(super) fn around(&self, near: &Variable) -> Vec<&Variable> {
        let mut all = Vec::from_iter(&self.variables);
        all.sort_by_key(|other| {
            let below = near.group().strip_prefix(other.group());
            below.map_or(usize::MAX, str::len)
        });
        all
    }

    /// CF's `featureType` in lower case, which a file of grids does not have.
    pub(super) fn feature_type(&self) -> Option<String> {
        let attribute = self.file.global_attribute("featureType").ok()?;
        Some(attribute.value.as_string()?.to_lowercase())
    }

    pub(super) fn labels(&self, variable: &Variable) -> Result<Vec<String>, Error> {
        self.allow(&variable.details.shape(), MAX_POINTS)?;
        let labels = self.file.read_variable_as_strings(&variable.path);
        let labels = labels.map_err(|error| refusal(self.input, &error))?;
        Ok(labels.iter().map(|label| label.trim().to_owned()).collect())
    }

    /// The count of numbers in an array of this shape, if there can be so many.
    fn allow(&self, shape: &[u64], limit: usize) -> Result<u64, Error> {
        let count = shape
            .iter()
            .fold(1, |count, &size| size.saturating_mul(count));
        self.input.check_limit(count, limit, "samples")?;
        if self.file.as_classic().is_some() {
            self.input.require(count)?;
        }
        // The reader cannot fail gently for want of memory, so ask for as much beforehand.
        self.input.reserve::<f64>(2 * count)?;
        Ok(count)
    }

    /// The stored numbers at these `indices`, and all along the other dimensions.
    pub(super) fn stored(
        &self,
        variable: &Variable,
        indices: &Indices<'_>,
    ) -> Result<Samples<'static>, Error> {
        self.within(variable, &variable.spans(indices))
    }

    /// The length of the variable's chunks along one dimension, which is 1 if it has none.
    pub(super) fn chunk_length(&self, variable: &Variable, dimension: usize) -> usize {
        let chunks = self.file.iter_variable_chunks(&variable.path);
        let first = chunks.ok().and_then(|mut all| all.next()?.ok());
        let length = first.and_then(|chunk| chunk.shape().get(dimension).copied());
        length.unwrap_or(1).clamp(1, MAX_SIDE as u64) as usize
    }

    /// The stored numbers from the start to the end of a span along each dimension.
    pub(super) fn within(
        &self,
        variable: &Variable,
        spans: &[[u64; 2]],
    ) -> Result<Samples<'static>, Error> {
        let shape = Vec::from_iter(spans.iter().map(|[start, end]| end - start));
        let count = self.allow(&shape, MAX_CELLS)?;
        let blocks = self.blocks(variable, spans, count);
        macro_rules! read {
            ($stored:ty, $kept:ty) => {{
                let mut all = Vec::<$kept>::new();
                for block in &blocks {
                    let array = self
                        .file
                        .read_variable_slice::<$stored>(&variable.path, block);
                    let array = array.map_err(|error| refusal(self.input, &error))?;
                    let numbers = array.into_raw_vec_and_offset().0.into_iter();
                    let numbers = numbers.map(|number| number as $kept);
                    if blocks.len() == 1 {
                        all = numbers.collect();
                    } else {
                        all.reserve_exact((count as usize).saturating_sub(all.len()));
                        all.extend(numbers);
                    }
                }
                Samples::from(all)
            }};
        }
        let samples = match variable.stored() {
            Some(Number::I8) => read!(i8, i8),
            Some(Number::U8) => read!(u8, u8),
            Some(Number::I16) => read!(i16, i16),
            Some(Number::U16) => read!(u16, u16),
            Some(Number::I32) => read!(i32, i32),
            Some(Number::U32) => read!(u32, u32),
            Some(Number::I64) => read!(i64, f64),
            Some(Number::U64) => read!(u64, f64),
            Some(Number::F32) => read!(f32, f32),
            _ => read!(f64, f64),
        };
        if samples.len() as u64 != count {
            let reason = "a variable is not of the size that it states";
            return Err(damaged(self.input, reason));
        }
        Ok(samples)
    }

    /// Parts a large read, since the reader holds what it reads twice. Chunks it copies straight
    /// into place, and parts would only unpack them again.
    fn blocks(&self, variable: &Variable, spans: &[[u64; 2]], count: u64) -> Vec<NcSliceInfo> {
        let slice = |&[start, end]: &[u64; 2]| NcSliceInfoElem::Slice {
            start,
            end,
            step: 1,
        };
        let whole = || Vec::from_iter(spans.iter().map(slice));
        let is_parted =
            count > 2 * BLOCK && self.file.iter_variable_chunks(&variable.path).is_err();
        match spans.iter().position(|[start, end]| end - start > 1) {
            _ if count == 0 => Vec::new(),
            Some(outer) if is_parted => {
                let [first, end] = spans[outer];
                let step = (BLOCK / (count / (end - first))).max(1);
                let block = |start: u64| {
                    let mut selections = whole();
                    selections[outer] = slice(&[start, end.min(start + step)]);
                    NcSliceInfo { selections }
                };
                (first..end).step_by(step as usize).map(block).collect()
            }
            _ => vec![NcSliceInfo {
                selections: whole(),
            }],
        }
    }
}

fn collect(group: &NcGroup, prefix: &str, variables: &mut Vec<Variable>) {
    variables.extend(group.variables.iter().map(|details| Variable {
        path: format!("{prefix}{}", details.name),
        details: details.clone(),
    }));
    for child in &group.groups {
        collect(child, &format!("{prefix}{}/", child.name), variables);
    }
}
