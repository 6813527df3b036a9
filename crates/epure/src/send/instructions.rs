//! Cuts HP-GL into its instructions as they are written, so that they can be sent unchanged.

const ETX: u8 = 0x03;
const ESC: u8 = 0x1b;

/// A byte without its eighth bit, which in a capture may be parity.
fn plain(byte: &u8) -> u8 {
    byte & 0x7f
}

/// The stream without its `ESC .` commands, which may stand anywhere, and the letter of each.
/// `ESC . T` stays: it shares out a 7550A's memory, as large polygons need.
pub(super) fn without_device_controls(mut stream: &[u8]) -> (Vec<u8>, Vec<u8>) {
    let (mut rest, mut letters) = (Vec::with_capacity(stream.len()), Vec::new());
    while let [first, after @ ..] = stream {
        let start = stream.first_chunk::<3>().map(|it| it.each_ref().map(plain));
        let Some([ESC, b'.', letter]) = start.filter(|it| it[2] != b'T') else {
            rest.push(*first);
            stream = after;
            continue;
        };
        letters.push(letter);
        stream = &stream[3..];
        if b"@HIMNPQS".contains(&letter) {
            let is_parameter = |byte: &u8| matches!(byte, b'0'..=b'9' | b';' | b' ');
            let count = stream.iter().map(plain).take_while(is_parameter).count();
            stream = &stream[count + usize::from(stream.get(count).map(plain) == Some(b':'))..];
        }
    }
    (rest, letters)
}

/// An instruction, with whatever stands between it and the last.
#[derive(Debug, PartialEq)]
pub(super) struct Instruction<'a> {
    /// In capitals; zeros for what follows the last instruction.
    pub mnemonic: [u8; 2],
    pub parameters: &'a [u8],
    pub bytes: &'a [u8],
}

impl Instruction<'_> {
    /// Whether the plotter would answer it.
    pub fn is_request(&self) -> bool {
        self.mnemonic[0] == b'O' && b"ACDEFGHIKLOPSTW".contains(&self.mnemonic[1])
    }

    /// What stands before the mnemonic.
    pub fn lead(&self) -> &[u8] {
        &self.bytes[..self.bytes.len().saturating_sub(self.parameters.len() + 2)]
    }

    pub fn whole_number(&self) -> Option<usize> {
        let digits = self.parameters.trim_ascii_start().iter().map(plain);
        let digits = digits.take_while(|it| it.is_ascii_digit());
        String::from_iter(digits.map(char::from)).parse().ok()
    }
}

pub(super) fn instructions(mut stream: &[u8]) -> impl Iterator<Item = Instruction<'_>> {
    let mut terminator = ETX;
    std::iter::from_fn(move || {
        let found = stream.windows(2).position(is_mnemonic);
        let (mnemonic, start) = found.map_or(([0; 2], stream.len()), |at| {
            (
                [at, at + 1].map(|it| plain(&stream[it]).to_ascii_uppercase()),
                at + 2,
            )
        });
        let after = &stream[start..];
        let through = |end: u8| (after.iter().position(|it| plain(it) == end)).map(|at| at + 1);
        let character = after
            .first()
            .map(plain)
            .filter(|it| !matches!(it, b';' | 0));
        let length = match (&mnemonic, character) {
            (b"LB" | b"BL" | b"WD", _) => through(terminator),
            (b"PE", _) => through(b';'),
            (b"DT" | b"SM", Some(_)) => Some(1 + numbers(&after[1..])),
            _ => Some(numbers(after)),
        };
        match &mnemonic {
            b"DT" => terminator = character.unwrap_or(ETX),
            b"IN" | b"DF" | b"BP" => terminator = ETX,
            _ => {}
        }
        let bytes;
        (bytes, stream) = stream.split_at(start + length.unwrap_or(after.len()));
        (!bytes.is_empty()).then_some(Instruction {
            mnemonic,
            parameters: &bytes[start..],
            bytes,
        })
    })
}

fn is_mnemonic(pair: &[u8]) -> bool {
    matches!(pair, [a, b, ..] if plain(a).is_ascii_alphabetic() && plain(b).is_ascii_alphabetic())
}

/// The length of a list of parameters, with its semicolon if it has one.
fn numbers(bytes: &[u8]) -> usize {
    let mut is_quoted = false;
    for (index, byte) in bytes.iter().map(plain).enumerate() {
        match byte {
            b'"' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            b';' => return index + 1,
            _ if is_mnemonic(&bytes[index..]) => return index,
            _ => {}
        }
    }
    bytes.len()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn text_and_packed_points_are_not_taken_for_instructions() {
        let pieces = [
            "IN;",
            "\nsp1",
            "PU",
            "PA1e-3,2;",
            "LBOP;OS;\x03",
            "DT#;",
            "LBa\x03OI#",
            ";DF;",
            "LB#OE\x03",
            "SMO;",
            "PEOPOS;",
            "CO\"OH; no\";",
            "OP;",
            "\r\n",
        ];
        let stream = pieces.concat();
        let found = Vec::from_iter(instructions(stream.as_bytes()));
        let bytes = Vec::from_iter(found.iter().map(|it| it.bytes));
        assert_eq!(bytes, pieces.map(str::as_bytes));
        assert_eq!(found.iter().filter(|it| it.is_request()).count(), 1);
        assert_eq!(found[1].whole_number(), Some(1));
    }

    #[test]
    fn parity_hides_no_request_or_handshake() {
        let even = |byte: u8| byte | (byte.count_ones() as u8 % 2) << 7;
        let (rest, letters) = without_device_controls(&b"\x1b.I81;;17:LBa\x03OC;PU;".map(even));
        let requests = Vec::from_iter(instructions(&rest).map(|it| it.is_request()));
        assert_eq!((letters, requests), (vec![b'I'], vec![false, true, false]));
    }

    #[test]
    fn device_controls_are_taken_out_of_any_place() {
        let stream = b"\x1b.Y\x1b.I81;;17:\x1b.N;19:PD1,\x1b.B2;\x1b.Z";
        let (rest, letters) = without_device_controls(stream);
        assert_eq!((&rest[..], &letters[..]), (&b"PD1,2;"[..], &b"YINBZ"[..]));
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(7475),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn the_instructions_of_any_stream_add_up_to_it(stream in "(LB|DT|PE|SM|[A-P0-3;,\"\x03\n]){0,30}") {
            let joined = Vec::from_iter(instructions(stream.as_bytes()).flat_map(|it| it.bytes.to_vec()));
            prop_assert_eq!(joined, stream.as_bytes());
        }
    }
}
