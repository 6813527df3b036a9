//! Font files that the tests build: altered copies of DejaVu, a collection, and a tiny CFF font.

/// A tag and its table.
type Table = ([u8; 4], Vec<u8>);

fn words(numbers: &[i32]) -> Vec<u8> {
    let words = numbers.iter().map(|&number| (number as u16).to_be_bytes());
    words.flatten().collect()
}

fn tables(font: &[u8]) -> Vec<Table> {
    let number = |bytes: &[u8]| u32::from_be_bytes(bytes[..4].try_into().unwrap()) as usize;
    let records = font[12..].chunks(16).take(font[5].into());
    let table = |record: &[u8]| {
        let content = &font[number(&record[8..])..][..number(&record[12..])];
        (record[..4].try_into().unwrap(), content.to_vec())
    };
    records.map(table).collect()
}

/// A font that will start `offset` bytes into its file. No reader looks at the checksums.
fn assemble(version: &[u8], tables: Vec<Table>, offset: usize) -> Vec<u8> {
    let mut head = [version, &words(&[tables.len() as i32, 0, 0, 0])].concat();
    let (start, mut body) = (offset + 12 + 16 * tables.len(), Vec::new());
    for (tag, content) in tables {
        let numbers = [0, start + body.len(), content.len()];
        head.extend(tag);
        head.extend(numbers.iter().flat_map(|&it| (it as u32).to_be_bytes()));
        body.extend(content);
        body.resize(body.len().next_multiple_of(4), 0);
    }
    [head, body].concat()
}

pub fn without(font: &[u8], tags: &[&[u8; 4]]) -> Vec<u8> {
    let mut tables = tables(font);
    tables.retain(|(tag, _)| !tags.contains(&tag));
    assemble(&font[..4], tables, 0)
}

/// The font with some bytes of a table replaced.
fn edited(font: &[u8], tag: &[u8; 4], edit: impl Fn(&mut Vec<u8>)) -> Vec<u8> {
    let mut tables = tables(font);
    edit(&mut tables.iter_mut().find(|it| it.0 == *tag).unwrap().1);
    assemble(&font[..4], tables, 0)
}

/// The font with these embedding rights, in a version of the table that knows them all.
pub fn licensed(font: &[u8], rights: i32) -> Vec<u8> {
    edited(font, b"OS/2", |table| {
        table.resize(96, 0);
        table[1] = 3;
        table.splice(8..10, words(&[rights]));
    })
}

/// The font with an axis of weight from 100, its default, to 900, where glyph 3 is 80 units wider.
pub fn variable(font: &[u8]) -> Vec<u8> {
    let mut tables = tables(font);
    let counts = &tables.iter().find(|it| it.0 == *b"maxp").unwrap().1;
    let glyphs = i32::from(u16::from_be_bytes([counts[4], counts[5]]));
    let weights = words(&[100, 0, 100, 0, 900, 0, 0, 2]);
    let axes = [&words(&[1, 0, 16, 2, 1, 20, 0, 8])[..], b"wght", &weights].concat();
    let ends = Vec::from_iter((0..=glyphs).map(|glyph| if glyph > 3 { 9 } else { 0 }));
    let changes = [
        words(&[1, 0, 1, 0, 0, 20, glyphs, 0, 0, 22 + 2 * glyphs]),
        words(&ends),
        words(&[1, 10, 7, 0xa000, 0x4000]),
        // All four points of an empty glyph: their moves in x, and none in y.
        vec![0, 3, 0, 80, 0, 0, 0x83, 0],
    ];
    tables.extend([(*b"fvar", axes), (*b"gvar", changes.concat())]);
    tables.sort();
    assemble(&font[..4], tables, 0)
}

pub fn renamed(font: &[u8], family: &str) -> Vec<u8> {
    edited(font, b"name", |table| *table = names(family))
}

/// A table with a family's name and its PostScript name, for Windows in English.
fn names(family: &str) -> Vec<u8> {
    let utf16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_be_bytes));
    let [family, own] = [utf16(family), utf16(&family.replace(' ', ""))];
    let [first, second] = [&family, &own].map(|name| name.len() as i32);
    let records = [
        0, 2, 30, 3, 1, 0x409, 1, first, 0, 3, 1, 0x409, 6, second, first,
    ];
    [words(&records), family, own].concat()
}

pub fn collection(fonts: [&[u8]; 2]) -> Vec<u8> {
    let (mut head, mut body) = ([&b"ttcf"[..], &words(&[1, 0, 0, 2])].concat(), Vec::new());
    for font in fonts {
        let offset = 20 + body.len();
        head.extend((offset as u32).to_be_bytes());
        body.extend(assemble(&font[..4], tables(font), offset));
    }
    [head, body].concat()
}

/// The family Blocks, with CFF outlines and 1000 units to the em. It has ASCII from the space to
/// the 9, all as the same bar, and no superscript or minus sign.
pub fn cff() -> Vec<u8> {
    const GLYPHS: i32 = 27;
    let index = |items: &[&[u8]]| {
        let mut ends = vec![1];
        items
            .iter()
            .for_each(|it| ends.push(ends[ends.len() - 1] + it.len() as i32));
        [
            words(&[items.len() as i32]),
            vec![2],
            words(&ends),
            items.concat(),
        ]
        .concat()
    };
    let number = |value: i32| [vec![28], words(&[value])].concat();
    // rmoveto, hlineto with three sides, endchar.
    let [x, y, wide, tall, back] = [100, 0, 300, 700, -300].map(number);
    let bar = [x, y, vec![21], wide, tall, back, vec![6, 14]].concat();
    let glyphs = index(&[&bar[..]; GLYPHS as usize]);
    // The default width.
    let private = [number(500), vec![20]].concat();
    let front = |start: i32| {
        let [size, place] = [private.len() as i32, start + glyphs.len() as i32].map(number);
        let top = [number(start), vec![17], size, place, vec![18]].concat();
        [
            vec![1, 0, 4, 2],
            index(&[b"Blocks"]),
            index(&[&top]),
            vec![0; 4],
        ]
        .concat()
    };
    let outlines = [
        front(front(0).len() as i32),
        glyphs.clone(),
        private.clone(),
    ]
    .concat();
    let ranges = [4, 32, 0, 4, 4, 1, 0, 57, -1, 0, 32, -1, -31, 1, 0, 0];
    let head = [1, 0, 1, 0, 0, 0, 0x5f0f, 0x3cf5, 0, 1000];
    let padded = |start: &[i32], zeros: usize, end: &[i32]| {
        [words(start), vec![0; 2 * zeros], words(end)].concat()
    };
    let tables = vec![
        (*b"CFF ", outlines),
        (*b"OS/2", padded(&[3, 500, 400, 5], 44, &[])),
        (
            *b"cmap",
            [words(&[0, 1, 3, 1, 0, 12]), words(&ranges)].concat(),
        ),
        (*b"head", padded(&head, 10, &[400, 700, 0, 8, 2, 0, 0])),
        (
            *b"hhea",
            padded(&[1, 0, 800, -200, 0, 500, 0, 0, 400, 1], 7, &[GLYPHS]),
        ),
        (*b"hmtx", words(&[500, 100].repeat(GLYPHS as usize))),
        (*b"maxp", words(&[0, 0x5000, GLYPHS])),
        (*b"name", names("Blocks")),
        (*b"post", padded(&[3], 15, &[])),
    ];
    assemble(b"OTTO", tables, 0)
}
