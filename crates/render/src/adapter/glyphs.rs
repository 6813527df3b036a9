//! What the crate of the stroke font gets wrong or leaves out.

pub(super) fn is_covered(character: char) -> bool {
    matches!(character,
        ' '..='~'
        | '\u{a0}'..='\u{17f}' // Western and Central European
        | 'ƒ' | 'Ơ' | 'ơ' | 'Ư' | 'ư' | 'Ș'..='ț'
        | '\u{370}'..='\u{4ff}' // Greek and Cyrillic
        | '\u{1e00}'..='\u{1eff}' // further accents, Vietnamese among them
        | '\u{2000}'..='\u{22ff}' // punctuation, scripts, currencies, arrows, mathematics
    )
}

/// The crate forgets the vertical offset of every glyph that is a raised, lowered or upturned
/// copy of another. This is that offset.
pub(super) fn lift(character: char) -> f64 {
    match character {
        'ª' | 'º' | '¹' | '²' | '³' | '⁰' | 'ⁱ' | '⁴'..='ⁿ' => 13.0,
        '₀'..='₎' | 'ₐ'..='ₔ' => -6.0,
        '¡' | '¿' | 'э' | 'ӭ' => 14.0,
        'Э' | 'Ӭ' | '‘' | '“' | '⁎' | '∀' | '∇' | '∋' | '∌' => 21.0,
        '‿'
        | '↓'
        | '↘'..='↚'
        | '↡'
        | '↧'
        | '↲'..='↵'
        | '↽'
        | '⇁'..='⇃'
        | '⇊'
        | '⇍'
        | '⇐'
        | '⇓'
        | '⇘'
        | '⇙'
        | '⇟'
        | '⇠'
        | '⇣'
        | '⇤'
        | '⇦'
        | '⇩'
        | '⇲'
        | '⇷'
        | '⇺'
        | '∐'
        | '∓'
        | '∧'
        | '∩'
        | '∵'
        | '≂'
        | '⊤'
        | '⋂' => 16.0,
        _ => 0.0,
    }
}

/// Characters that the crate leaves blank or incomplete, spelt as others, each with its kerning.
pub(super) fn parts(character: char) -> Option<Vec<(char, f64)>> {
    let fraction = |above, below| vec![(above, 0.0), ('/', -6.0), (below, -6.0)];
    let stressed = |capital| vec![('\'', 0.0), (capital, -3.0)];
    let with_caron = |letter| vec![(letter, 0.0), ('’', -3.0)];
    let doubled = |capital| vec![('ǀ', 0.0), (capital, -4.0)];
    let run = |text: &str| text.chars().map(|part| (part, 0.0)).collect();
    Some(match character {
        '¼' => fraction('¹', '₄'),
        '½' => fraction('¹', '₂'),
        '¾' => fraction('³', '₄'),
        '⅓' => fraction('¹', '₃'),
        '⅔' => fraction('²', '₃'),
        'Ά' => stressed('Α'),
        'Έ' => stressed('Ε'),
        'Ή' => stressed('Η'),
        'Ί' => stressed('Ι'),
        'Ό' => stressed('Ο'),
        'Ύ' => stressed('Υ'),
        'Ώ' => stressed('Ω'),
        'ď' => with_caron('d'),
        'ľ' => with_caron('l'),
        '↔' => vec![('←', 0.0), ('→', -26.0)],
        '↕' => vec![('↑', 0.0), ('↓', -16.0)],
        '∛' => vec![('³', 0.0), ('√', -14.0)],
        '∜' => vec![('⁴', 0.0), ('√', -14.0)],
        '∄' => vec![('∃', 0.0), ('/', -20.0)],
        'ģ' => vec![('g', 0.0), ('‘', -14.0), ('\u{2009}', 0.0)],
        'Ђ' => run("ђ"),
        'ΐ' => vec![('ϊ', 0.0), ('\'', -10.0)],
        'ΰ' => vec![('ϋ', 0.0), ('\'', -15.0), ('\u{2009}', 0.0)],
        'Ĳ' => run("IJ"),
        'ĳ' => run("ij"),
        'ŉ' => run("’n"),
        '…' => run("..."),
        '℃' => run("°C"),
        '℉' => run("°F"),
        '№' => run("Nº"),
        '™' => run("(TM)"),
        '\u{2126}' => run("Ω"),
        '\u{212a}' => run("K"),
        '\u{212b}' => run("Å"),
        '\u{202f}' => run("\u{2009}"),
        '\t' => run(" "),
        'ℬ' => run("B"),
        'ℂ' => doubled('C'),
        'ℰ' => run("E"),
        'ℱ' => run("F"),
        'ℋ' => run("H"),
        'ℍ' => doubled('H'),
        'ℐ' => run("I"),
        'ℒ' => run("L"),
        'ℳ' => run("M"),
        'ℕ' => doubled('N'),
        'ℙ' => doubled('P'),
        'ℚ' => doubled('Q'),
        'ℛ' => run("R"),
        'ℝ' => doubled('R'),
        'ℜ' => run("Re"),
        'ℑ' => run("Im"),
        '℘' => run("P"),
        'ℏ' => run("ħ"),
        _ => return None,
    })
}

/// Characters of our own drawing: the advance, and the strokes as an SVG path with y up. A capital
/// is 21 high.
pub(super) fn drawn(character: char) -> Option<(f64, &'static str)> {
    Some(match character {
        'ˆ' => (14.0, "M3 18 7 22 11 18"),
        'ˇ' => (14.0, "M3 22 7 18 11 22"),
        '˜' => (16.0, "M2 19 4 21 6 21 10 19 12 19 14 21"),
        '¯' => (16.0, "M2 20 14 20"),
        '˘' => (14.0, "M3 22 4 20 7 19 10 20 11 22"),
        '˙' => (10.0, "M5 19 4 20 5 21 6 20 5 19"),
        '˚' => (12.0, "M5 18 3.5 20 5 22 7 22 8.5 20 7 18 5 18"),
        'ǀ' => (6.0, "M4 0 4 21"),
        '⟨' => (13.0, "M10 24 4 8 10 -8"),
        '⟩' => (13.0, "M3 24 9 8 3 -8"),
        '⌊' => (14.0, "M6 23 6 -7 11 -7"),
        '⌋' => (14.0, "M8 23 8 -7 3 -7"),
        '⌈' => (14.0, "M6 -7 6 23 11 23"),
        '⌉' => (14.0, "M8 -7 8 23 3 23"),
        '√' => (18.0, "M2 9 5 11 10 -1 18 24"),
        '△' => (24.0, "M3 0 12 17 21 0 3 0"),
        '□' => (24.0, "M4 0 4 15 20 15 20 0 4 0"),
        '¶' => (
            20.0,
            "M11 0 11 21 M16 0 16 21 8 21 5 20 3 16 5 12 8 11 11 11",
        ),
        '≳' => (26.0, "M5 19 21 13 5 7 M5 1 7 3 10 3 16 0 19 0 21 2"),
        'ℓ' => (14.0, "M2 6 8 12 11 18 10 21 8 21 6 17 5 4 6 1 9 0 12 2"),
        'ℤ' => (22.0, "M3 21 19 21 7 0 M15 21 3 0 19 0"),
        'ℵ' => (22.0, "M4 21 18 0 M9 13 5 8 5 0 M13 8 17 13 17 21"),
        _ => return None,
    })
}
