//! The names of the instructions, by which HP-GL is told from other text.

pub(super) type Mnemonic = [u8; 2];

/// Those of HP's plotters and of HP-GL/2, whether or not the reader obeys them.
const NAMES: &[u8] = b"\
    AA AC AD AF AH AP AR AS AT BF BL BP BR BZ CA CC CF CI CM CO CP CR CS CT CV DC DF DI DL DP DR \
    DS DT DV EA EC EP ER ES EW FI FN FP FR FS FT GC GM GP IM IN IP IR IV IW KY LA LB LM LO LT MC \
    MG MT NP NR OA OC OD OE OF OG OH OI OK OL OO OP OS OT OW PA PB PC PD PE PG PM PP PR PS PT PU \
    PW QL RA RF RO RP RR RT SA SB SC SD SG SI SL SM SP SR SS ST SV TD TL TR UC UF UL VA VN VS WD \
    WG WU XT YT ";

/// For each first letter, a bit for each second one.
const SECOND_LETTERS: [u32; 26] = {
    let (mut table, mut place) = ([0; 26], 0);
    while place < NAMES.len() {
        table[(NAMES[place] - b'A') as usize] |= 1 << (NAMES[place + 1] - b'A');
        place += 3;
    }
    table
};

/// Text that has not shown itself to be HP-GL within so many bytes is not.
const PATIENCE: usize = 64;

/// The name that two bytes spell, whatever their case and parity.
pub(super) fn mnemonic(letters: [u8; 2]) -> Mnemonic {
    letters.map(|letter| (letter & 0x7f).to_ascii_uppercase())
}

pub(super) fn is_known([first, second]: Mnemonic) -> bool {
    first.is_ascii_uppercase()
        && second.is_ascii_uppercase()
        && SECOND_LETTERS[usize::from(first - b'A')] >> (second - b'A') & 1 == 1
}

/// Whether `text` begins with instructions rather than words; `None` if it is too short to tell.
pub(super) fn begins_with_instructions(text: &[u8]) -> Option<bool> {
    let mut rest = text;
    while text.len() <= PATIENCE {
        let (&letters, after) = rest.split_first_chunk()?;
        let (name, is_first) = (mnemonic(letters), rest.len() == text.len());
        if !is_known(name) {
            break;
        }
        // Words in small letters spell names too often to count without a semicolon.
        let is_capital = letters == name;
        let takes_text = !is_first && matches!(&name, b"LB" | b"PE");
        let awaits_reply = name[0] == b'O' && matches!(after, [b'\r' | b'\n', ..]);
        if is_capital && (takes_text || awaits_reply) {
            return Some(true);
        }
        let length = after
            .iter()
            .position(|byte| !b"0123456789+-., \r\n".contains(byte));
        let numbers = &after[..length.unwrap_or(after.len())];
        let is_pair =
            |bytes: &[u8]| matches!(bytes, [b'0'..=b'9', b',', b'-' | b'0'..=b'9']) && is_capital;
        if numbers.windows(3).any(is_pair) {
            return Some(true);
        }
        rest = &after[length?..];
        if rest[0] == b';' || rest[0] == b'"' && is_capital {
            return Some(true);
        }
        if !rest[0].is_ascii_alphabetic() {
            break;
        }
    }
    Some(false)
}

/// Whether the instruction can have so many parameters.
pub(super) fn takes(mnemonic: Mnemonic, count: usize) -> bool {
    match &mnemonic {
        b"PA" | b"PR" | b"PU" | b"PD" => count.is_multiple_of(2),
        b"BZ" | b"BR" => count.is_multiple_of(6),
        b"DF" | b"EP" | b"SA" | b"SS" | b"XT" | b"YT" => count == 0,
        b"CA" | b"CS" | b"CT" | b"IN" | b"LO" | b"PM" | b"PT" | b"RO" | b"SL" | b"SP" => count <= 1,
        b"ES" | b"FS" | b"TL" | b"VS" => count <= 2,
        b"FT" | b"IM" | b"LT" => count <= 3,
        b"CP" | b"DI" | b"DR" | b"SI" | b"SR" => matches!(count, 0 | 2),
        b"IP" | b"IR" => matches!(count, 0 | 2 | 4),
        b"IW" => matches!(count, 0 | 4),
        b"SC" => matches!(count, 0 | 4 | 5 | 7),
        b"CI" => matches!(count, 1 | 2),
        b"EA" | b"ER" | b"RA" | b"RR" => count == 2,
        b"AA" | b"AR" | b"EW" | b"WG" => matches!(count, 3 | 4),
        b"AT" | b"RT" => matches!(count, 4 | 5),
        _ => true,
    }
}
