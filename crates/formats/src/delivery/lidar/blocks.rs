//! The runs of points that can be read on their own: LAZ's chunks, or stretches of a plain file.

use std::collections::HashMap;

use las::PointData;

use super::compressed::Codec;
use super::file::{Block, File, Ranges, damaged, integer};
use crate::Error;
use crate::note::{Note, grouped};

/// The bytes of a plain file that are read at once.
const STRETCH: u64 = 1 << 20;

pub(super) struct Blocks {
    pub all: Vec<Block>,
    codec: Option<Codec>,
}

impl Blocks {
    pub fn of(file: &File) -> Result<Self, Error> {
        let codec = (file.format.is_compressed)
            .then(|| Codec::of(file))
            .transpose()?;
        let all = match &codec {
            Some(codec) => codec.chunks(file)?,
            None => stretches(file)?,
        };
        Ok(Self { all, codec })
    }

    pub fn points(&self) -> u64 {
        self.all
            .iter()
            .fold(0, |sum, it| sum.saturating_add(it.points))
    }

    /// A note, if the header states another number of points than there are.
    pub fn miscount(&self, file: &File) -> Option<Note> {
        let [stated, found] = [file.count(), self.points()];
        let [a, b] = [stated, found].map(|it| grouped(it as usize));
        let text = format!("its header counts {a} points, but it holds {b}, which are all read");
        let note = Note::new("wrong-point-count", text).with_fact("stated", stated);
        (stated != found).then(|| note.with_fact("points", found))
    }

    /// Hands the points of a block to `take`, a few at a time.
    pub fn read(
        &self,
        file: &File,
        block: Block,
        mut take: impl FnMut(&PointData),
    ) -> Result<(), Error> {
        let bytes = file.input.slice(block.start, block.length)?;
        if let Some(codec) = &self.codec {
            return codec.decompress(file, block, &bytes, take);
        }
        let mut points = file.buffer();
        points
            .resize_for(block.points as usize)
            .copy_from_slice(&bytes);
        take(&points);
        Ok(())
    }
}

fn stretches(file: &File) -> Result<Vec<Block>, Error> {
    let (length, room) = (file.record_length() as u64, file.end() - file.start());
    let (stated, fitting) = (file.count(), room / length);
    if fitting < stated {
        let [stated, fitting] = [stated, fitting].map(|it| grouped(it as usize));
        let cause =
            format!("its header counts {stated} points, but there is room for only {fitting}");
        return Err(damaged(&file.input, cause));
    }
    // A writer that was stopped, or a program that appended, leaves the count too low. Padding is zeros.
    let is_more = fitting > stated && room % length == 0 && {
        let next = file.input.slice(file.start() + stated * length, length)?;
        next.iter().any(|&it| it != 0)
    };
    let (count, step) = (if is_more { fitting } else { stated }, STRETCH / length);
    let block = |first: u64| Block {
        start: file.start() + first * length,
        length: step.min(count - first) * length,
        points: step.min(count - first),
    };
    Ok((0..count).step_by(step as usize).map(block).collect())
}

/// In a COPC file, the square that holds the points of each block, by the block's start.
pub(super) fn octree(file: &File) -> Result<HashMap<u64, Ranges>, Error> {
    let (Some(info), Some(nodes)) = (file.record("copc", 1)?, file.record("copc", 1000)?) else {
        return Ok(HashMap::new());
    };
    let [x, y, half] =
        [0, 8, 24].map(|at| integer::<8>(&info, at).map_or(f64::NAN, f64::from_bits));
    let holds = |centre: f64, [low, high]: [f64; 2]| {
        centre - 1.01 * half <= low && high <= centre + 1.01 * half
    };
    if !file
        .ranges()
        .is_some_and(|[xs, ys]| holds(x, xs) && holds(y, ys))
    {
        return Ok(HashMap::new());
    }
    let square = |node: &[u8; 32]| {
        let side = 2.0 * half / 2_f64.powi(integer::<4>(node, 0)?.min(32) as i32);
        let range = |centre: f64, place: u64| {
            [-0.01, 1.01].map(|end| centre - half + (place as f64 + end) * side)
        };
        let ranges = [
            range(x, integer::<4>(node, 4)?),
            range(y, integer::<4>(node, 8)?),
        ];
        Some((integer::<8>(node, 16)?, ranges))
    };
    Ok(nodes.as_chunks().0.iter().filter_map(square).collect())
}
