//! The header of a LAS file, and the records that go with it.
//!
//! `las::Reader` is not used, since it allocates whatever a damaged count asks for, and reads only
//! the first extended record.

use las::point::Format;
use las::{PointData, PointDataBuilder, Transform, Vector, raw};

use crate::{Error, Input, text};

/// The ranges of x and y.
pub(super) type Ranges = [[f64; 2]; 2];

/// No record that is read here is longer.
const LONGEST_RECORD: u64 = 1 << 28;

/// Records after so many are not searched.
const MOST_RECORDS: u32 = 10_000;

pub(super) struct File {
    pub input: Input,
    pub header: raw::Header,
    pub format: Format,
    records: Vec<Record>,
}

/// A run of points that can be read on its own.
#[derive(Debug, Clone, Copy)]
pub(super) struct Block {
    pub start: u64,
    pub length: u64,
    pub points: u64,
}

/// Where the data of a variable-length record lies.
struct Record {
    user: Vec<u8>,
    id: u16,
    start: u64,
    length: u64,
}

pub(super) fn damaged(input: &Input, cause: impl std::fmt::Display) -> Error {
    (input.invalid(cause)).with_remedy("it is cut short or damaged, so copy or download it again")
}

/// The number of `N` bytes at `at`, if they are there.
pub(super) fn integer<const N: usize>(bytes: &[u8], at: usize) -> Option<u64> {
    let mut wide = [0; 8];
    wide[..N].copy_from_slice(bytes.get(at..)?.get(..N)?);
    Some(u64::from_le_bytes(wide))
}

impl File {
    pub fn open(input: &Input) -> Result<Self, Error> {
        if let Some(layer) = input.layer() {
            let cause = format!(
                "a LAS file has no layers, so there is no \"{}\"",
                text::excerpt(layer)
            );
            return Err(input.invalid(cause).with_remedy("name the file alone"));
        }
        let header = raw::Header::read_from(&*input.slice(0, input.size().min(1 << 16))?)
            .map_err(|_| damaged(input, "the file ends within its header"))?;
        let mut file = Self {
            format: point_format(input, &header)?,
            input: input.clone(),
            header,
            records: Vec::new(),
        };
        let is_usable =
            |it: &Transform| it.scale != 0.0 && (it.scale.abs() * 2e9 + it.offset.abs()) < 1e30;
        if !file.transforms().iter().all(is_usable) {
            return Err(damaged(input, "its header has no usable scale or offset"));
        }
        let (size, count) = (
            file.header.header_size.into(),
            file.header.number_of_variable_length_records,
        );
        if size < 227 || file.start() < size {
            return Err(damaged(input, "its points would start within its header"));
        }
        input.require(file.start())?;
        file.find_records::<2>(size, count, file.start())?;
        if let Some(evlr) = file.header.evlr {
            file.find_records::<8>(evlr.start_of_first_evlr, evlr.number_of_evlrs, u64::MAX)?;
        }
        Ok(file)
    }

    /// Lists records whose length has `N` bytes. Some writers count more than fit before the `end`.
    fn find_records<const N: usize>(
        &mut self,
        mut at: u64,
        count: u32,
        end: u64,
    ) -> Result<(), Error> {
        let head = 52 + N as u64;
        for _ in 0..count.min(MOST_RECORDS) {
            if at.saturating_add(head) > end {
                break;
            }
            let bytes = self.input.slice(at, head)?;
            let record = Record {
                user: Vec::from_iter(bytes[2..18].iter().copied().take_while(|&it| it != 0)),
                id: u16::from_le_bytes([bytes[18], bytes[19]]),
                start: at + head,
                length: integer::<N>(&bytes, 20).unwrap_or_default(),
            };
            at = record.start.saturating_add(record.length);
            if at > end {
                return Err(damaged(
                    &self.input,
                    "a record of its header runs into its points",
                ));
            }
            self.input.require(at)?;
            self.records.push(record);
        }
        Ok(())
    }

    /// The data of the last such record, which supersedes any before it.
    pub fn record(&self, user: &str, id: u16) -> Result<Option<Vec<u8>>, Error> {
        let is_it =
            |it: &&Record| it.user == user.as_bytes() && it.id == id && it.length <= LONGEST_RECORD;
        let data = |it: &Record| Ok(self.input.slice(it.start, it.length)?.into_owned());
        self.records.iter().rfind(is_it).map(data).transpose()
    }

    /// Where the points start.
    pub fn start(&self) -> u64 {
        self.header.offset_to_point_data.into()
    }

    /// Where whatever follows the points starts.
    pub fn end(&self) -> u64 {
        let evlr = self.header.evlr.map(|it| it.start_of_first_evlr);
        let later = [evlr, self.header.start_of_waveform_data_packet_record];
        let later = later.into_iter().flatten().filter(|&it| it >= self.start());
        later.fold(self.input.size(), u64::min)
    }

    /// The number of points that the header states.
    pub fn count(&self) -> u64 {
        let wide = self.header.large_file.map(|it| it.number_of_point_records);
        (wide.filter(|&it| it > 0)).unwrap_or(self.header.number_of_point_records.into())
    }

    pub fn record_length(&self) -> usize {
        self.header.point_data_record_length.into()
    }

    /// The bounds that the header states, with room for rounding, unless they are plainly unset.
    pub fn ranges(&self) -> Option<Ranges> {
        let (header, [x, y, _]) = (&self.header, self.transforms());
        let stated = [[header.min_x, header.max_x], [header.min_y, header.max_y]];
        let is_set = stated
            .iter()
            .all(|[low, high]| low <= high && (high - low).is_finite());
        let room = x.scale.abs().max(y.scale.abs());
        (is_set && stated != [[0.0; 2]; 2])
            .then(|| stated.map(|[low, high]| [low - room, high + room]))
    }

    /// An empty buffer for its points.
    pub fn buffer(&self) -> PointData {
        let [x, y, z] = self.transforms();
        let builder = PointDataBuilder::new().with_format(self.format);
        builder.with_transforms(Vector { x, y, z }).build()
    }

    fn transforms(&self) -> [Transform; 3] {
        let header = &self.header;
        [
            (header.x_scale_factor, header.x_offset),
            (header.y_scale_factor, header.y_offset),
            (header.z_scale_factor, header.z_offset),
        ]
        .map(|(scale, offset)| Transform { scale, offset })
    }
}

fn point_format(input: &Input, header: &raw::Header) -> Result<Format, Error> {
    // Either of the two highest bits marks compression.
    let (stated, length) = (
        header.point_data_record_format,
        header.point_data_record_length,
    );
    let number = stated & 0x3f;
    let mut format = Format::new(number)
        .map_err(|_| damaged(input, format_args!("there is no point format {number}")))?;
    format.is_compressed = stated != number;
    format.extra_bytes = length.checked_sub(format.len()).ok_or_else(|| {
        damaged(
            input,
            format_args!("{length} bytes are too few for a point of format {number}"),
        )
    })?;
    Ok(format)
}
