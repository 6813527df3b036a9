//! Packs a stream in pieces that threads can share. The bytes do not depend on how many there are.

use miniz_oxide::deflate::core::{
    CompressorOxide, TDEFLFlush, compress_to_output, create_comp_flags_from_zip_params,
};
#[cfg(feature = "rayon")]
use rayon::prelude::*;

/// Higher levels take several times as long, to save a few per cent.
const LEVEL: i32 = 2;

/// Each piece starts without the 32 kB that a match may reach back, which costs under 1%.
const PIECE: usize = 1 << 18;

/// Deflate with a window of 32 kB, at a fast level.
const ZLIB_HEADER: [u8; 2] = [0x78, 0x5e];

/// The bytes in zlib's format.
pub(crate) fn zlib(bytes: &[u8]) -> Vec<u8> {
    let count = bytes.len().div_ceil(PIECE).max(1);
    let pack = |index: usize| {
        let piece = &bytes[index * PIECE..bytes.len().min((index + 1) * PIECE)];
        blocks(piece, index + 1 == count)
    };
    #[cfg(feature = "rayon")]
    let mut parts: Vec<_> = (0..count).into_par_iter().map(pack).collect();
    #[cfg(not(feature = "rayon"))]
    let mut parts: Vec<_> = (0..count).map(pack).collect();
    let checksum = miniz_oxide::mz_adler32_oxide(miniz_oxide::MZ_ADLER32_INIT, bytes);
    parts.insert(0, ZLIB_HEADER.into());
    parts.push(checksum.to_be_bytes().into());
    parts.concat()
}

/// Bare blocks that end on a whole byte, so that the next piece's can follow.
fn blocks(piece: &[u8], is_last: bool) -> Vec<u8> {
    let mut compressor = CompressorOxide::new(create_comp_flags_from_zip_params(LEVEL, 0, 0));
    let flush = match is_last {
        true => TDEFLFlush::Finish,
        false => TDEFLFlush::Sync,
    };
    let mut packed = Vec::with_capacity(piece.len() / 2);
    compress_to_output(&mut compressor, piece, flush, |bytes| {
        packed.extend_from_slice(bytes);
        true
    });
    packed
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_number_of_pieces_unpacks_to_the_whole() {
        let digits = (0_u64..).flat_map(|k| (k * k % 99_991).to_string().into_bytes());
        let text = Vec::from_iter(digits.take(2 * PIECE + 7));
        for length in [0, 1, PIECE, PIECE + 1, text.len()] {
            let unpacked = miniz_oxide::inflate::decompress_to_vec_zlib(&zlib(&text[..length]));
            assert!(unpacked.is_ok_and(|it| it == text[..length]), "{length}");
        }
    }
}
