//! What TeX's commands stand for. The built-in font and the stroke font have every character here.

use super::{Accent, Class};

/// Commands and their characters in turn.
const SYMBOLS: [(Class, &str); 7] = [
    (
        Class::Ordinary,
        "alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ \
         iota ι kappa κ varkappa ϰ lambda λ mu μ nu ν xi ξ omicron ο pi π varpi ϖ rho ρ varrho ϱ \
         sigma σ varsigma ς tau τ upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω \
         Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω \
         infty ∞ partial ∂ nabla ∇ hbar ħ hslash ħ ell ℓ imath ı Re ℜ Im ℑ aleph ℵ wp ℘ \
         emptyset ∅ varnothing ∅ forall ∀ exists ∃ nexists ∄ neg ¬ lnot ¬ angle ∠ top ⊤ bot ⊥ \
         prime ′ degree ° textdegree ° celsius ℃ AA Å aa å angstrom Å micro µ textmu µ ohm Ω \
         permil ‰ perthousand ‰ textperthousand ‰ S § P ¶ copyright © pounds £ euro € \
         ldots … dots … cdots ⋯ vdots ⋮ surd √ triangle △ square □ Box □ backslash \\ \
         vert | Vert ‖ | ‖ % % $ $ # # & & _ _ sun ⊙ earth ⊕ \
         arcmin ′ arcsec ″ textcelsius ℃ textendash – textemdash — textless < textgreater > \
         dotsc … dotsb ⋯ ss ß ae æ o ø O Ø",
    ),
    (
        Class::Operator,
        "sum ∑ prod ∏ coprod ∐ int ∫ iint ∬ iiint ∭ oint ∮ bigcup ⋃ bigcap ⋂",
    ),
    (
        Class::Binary,
        "pm ± mp ∓ times × div ÷ cdot · ast ∗ star ⋆ circ ∘ bullet • diamond ⋄ oplus ⊕ ominus ⊖ \
         otimes ⊗ oslash ⊘ odot ⊙ cup ∪ cap ∩ wedge ∧ land ∧ vee ∨ lor ∨ setminus ∖ \
         cdotp · textpm ± texttimes × textminus − dagger † dag † ddagger ‡ ddag ‡",
    ),
    (
        Class::Relation,
        "leq ≤ le ≤ leqslant ≤ geq ≥ ge ≥ geqslant ≥ lt < gt > neq ≠ ne ≠ ll ≪ gg ≫ \
         approx ≈ sim ∼ simeq ≃ cong ≅ equiv ≡ doteq ≐ propto ∝ lesssim ≲ gtrsim ≳ asymp ≍ \
         prec ≺ succ ≻ in ∈ notin ∉ ni ∋ subset ⊂ supset ⊃ subseteq ⊆ supseteq ⊇ \
         perp ⊥ parallel ∥ mid | therefore ∴ because ∵ \
         to → rightarrow → longrightarrow → gets ← leftarrow ← longleftarrow ← leftrightarrow ↔ \
         Rightarrow ⇒ implies ⇒ Leftarrow ⇐ Leftrightarrow ⇔ iff ⇔ mapsto ↦ \
         uparrow ↑ downarrow ↓ updownarrow ↕ nearrow ↗ searrow ↘ rightleftharpoons ⇌ \
         Longrightarrow ⇒ Longleftarrow ⇐ Longleftrightarrow ⇔ longleftrightarrow ↔ longmapsto ↦ \
         nwarrow ↖ swarrow ↙ Uparrow ⇑ Downarrow ⇓ leftrightarrows ⇆ rightleftarrows ⇄ \
         coloneqq ≔ triangleq ≜ approxeq ≊ nsim ≁ nleq ≰ ngeq ≱ preceq ≼ succeq ≽",
    ),
    (
        Class::Opening,
        "{ { lbrace { lbrack [ langle ⟨ lfloor ⌊ lceil ⌈ lvert | lVert ‖",
    ),
    (
        Class::Closing,
        "} } rbrace } rbrack ] rangle ⟩ rfloor ⌋ rceil ⌉ rvert | rVert ‖",
    ),
    (Class::Punctuation, "colon :"),
];

const ACCENTS: &str = "ˆ˜¯˙¨´`˘ˇ˚";

const FUNCTIONS: &str = "arccos arcsin arctan arg cos cosh cot coth csc deg det dim erf erfc exp \
    gcd hom inf ker lg lim liminf limsup ln log max min Pr sec sgn sin sinh sup tan tanh \
    sech csch sinc tr Tr";

/// The commands that take arguments, but for the less usual alphabets.
const CONSTRUCTS: &str = "frac dfrac tfrac nicefrac binom sqrt left right middle overset underset \
    stackrel text textrm textit textbf textsuperscript textsubscript mathrm mathbf mathit mathsf \
    mathcal mathbb boldsymbol operatorname hspace hat bar tilde dot ddot vec widehat widetilde \
    overline underline";

fn symbols() -> impl Iterator<Item = (&'static str, char, Class)> {
    SYMBOLS.into_iter().flat_map(|(class, list)| {
        let mut words = list.split(' ');
        std::iter::from_fn(move || Some((words.next()?, words.next()?.chars().next()?, class)))
    })
}

/// The character that a command stands for.
pub(super) fn symbol(command: &str) -> Option<char> {
    Some(classified(command)?.0)
}

/// The character that a command stands for, and its class.
pub(super) fn classified(command: &str) -> Option<(char, Class)> {
    symbols().find_map(|(name, character, class)| (name == command).then_some((character, class)))
}

/// A character as it is set when typed, and its class.
pub(super) fn typed(character: char) -> (char, Class) {
    let class = match character {
        '-' | '−' => return ('−', Class::Binary),
        '*' => return ('∗', Class::Binary),
        '+' => Class::Binary,
        '=' | '<' | '>' | ':' => Class::Relation,
        '(' | '[' => Class::Opening,
        ')' | ']' | '!' | '?' => Class::Closing,
        ',' | ';' => Class::Punctuation,
        _ if character.is_ascii() => Class::Ordinary,
        _ => (symbols().find(|symbol| symbol.1 == character)).map_or(Class::Ordinary, |it| it.2),
    };
    (character, class)
}

pub(super) fn is_function(command: &str) -> bool {
    FUNCTIONS.split(' ').any(|name| name == command)
}

/// Whether a character is italic unless asked otherwise: Latin letters and small Greek ones are.
pub(super) fn is_variable(character: char) -> bool {
    matches!(character, 'a'..='z' | 'A'..='Z' | 'α'..='ω' | 'ϵ' | 'ϑ' | 'ϰ' | 'ϖ' | 'ϱ' | 'ϕ' | 'ħ' | 'ı')
}

pub(super) fn is_delimiter(character: char) -> bool {
    "()[]{}|‖/\\⟨⟩⌊⌋⌈⌉".contains(character)
}

/// The width of a space, in eighteenths of an em.
pub(super) fn space(command: &str) -> Option<f64> {
    Some(match command {
        "!" => -3.0,
        "," | "thinspace" => 3.0,
        ":" | ">" | "medspace" => 4.0,
        ";" | "thickspace" => 5.0,
        " " => 5.5,
        "/" => 1.0,
        "enspace" => 9.0,
        "quad" => 18.0,
        "qquad" => 36.0,
        _ => return None,
    })
}

/// The same for a length such as `0.5em`. Absolute ones are taken to be meant for 10-point type.
pub(super) fn length(text: &str) -> Option<f64> {
    let number = text.trim().trim_end_matches(char::is_alphabetic);
    let unit = match &text.trim()[number.len()..] {
        // matplotlib takes a bare number of ems.
        "em" | "" => 18.0,
        "ex" => 7.75,
        "mu" => 1.0,
        "pt" => 1.8,
        "mm" => 5.12,
        "cm" => 51.2,
        _ => return None,
    };
    Some(number.trim().parse::<f64>().ok()? * unit).filter(|width| width.abs() <= 1800.0)
}

/// The class that a command such as `\mathrel` gives its argument.
pub(super) fn class(command: &str) -> Option<Class> {
    Some(match command {
        "mathord" | "ensuremath" => Class::Ordinary,
        "mathop" => Class::Operator,
        "mathbin" => Class::Binary,
        "mathrel" => Class::Relation,
        _ => return None,
    })
}

/// What to write in place of a command of LaTeX's packages.
pub(super) fn advice(command: &str) -> Option<&'static str> {
    Some(match command {
        "SI" | "si" | "unit" | "qty" => r"write a unit as \mathrm{m\,s^{-1}}",
        "ce" => r"write a compound as \mathrm{CO_2}",
        "\\" | "newline" => "break the line outside the dollars, with a real newline",
        "begin" | "matrix" | "substack" | "color" | "textcolor" | "def" | "newcommand" => {
            "there are no matrices, colours or macros"
        }
        _ => return None,
    })
}

pub(super) fn accent(command: &str) -> Option<Accent> {
    Some(match command {
        "hat" | "^" => Accent::Mark('ˆ', '\u{302}'),
        "tilde" | "~" => Accent::Mark('˜', '\u{303}'),
        "bar" | "=" => Accent::Mark('¯', '\u{304}'),
        "dot" | "." => Accent::Mark('˙', '\u{307}'),
        "ddot" | "\"" => Accent::Mark('¨', '\u{308}'),
        "acute" | "'" => Accent::Mark('´', '\u{301}'),
        "grave" | "`" => Accent::Mark('`', '\u{300}'),
        "breve" => Accent::Mark('˘', '\u{306}'),
        "check" => Accent::Mark('ˇ', '\u{30c}'),
        "mathring" => Accent::Mark('˚', '\u{30a}'),
        "widehat" => Accent::Wide('ˆ', '\u{302}'),
        "widetilde" => Accent::Wide('˜', '\u{303}'),
        "vec" | "overrightarrow" => Accent::Arrow,
        "overline" => Accent::Overline,
        "underline" => Accent::Underline,
        _ => return None,
    })
}

/// Whether `text` is one of the marks that [`accent`] gives.
pub(crate) fn is_accent(text: &str) -> bool {
    text.chars().count() == 1 && ACCENTS.contains(text)
}

/// The height of `\big` and its kin in ems, and the class that a last `l`, `r` or `m` gives.
pub(super) fn tall(command: &str) -> Option<(f64, Class)> {
    let heights = [("bigg", 2.4), ("Bigg", 3.0), ("big", 1.2), ("Big", 1.8)];
    let (side, height) =
        (heights.iter()).find_map(|(name, height)| Some((command.strip_prefix(name)?, *height)))?;
    let class = match side {
        "" => Class::Ordinary,
        "l" => Class::Opening,
        "r" => Class::Closing,
        "m" => Class::Relation,
        _ => return None,
    };
    Some((height, class))
}

/// The partner of `character` in a list of pairs.
pub(super) fn paired(pairs: &str, character: char) -> Option<char> {
    let mut pairs = pairs.chars();
    std::iter::from_fn(|| pairs.next().zip(pairs.next()))
        .find_map(|(first, second)| (first == character).then_some(second))
}

pub(super) const BLACKBOARD: &str = "CℂHℍNℕPℙQℚRℝZℤ";
pub(super) const SCRIPT: &str = "BℬEℰFℱHℋIℐLℒMℳRℛlℓ";
pub(super) const NEGATED: &str = "=≠∈∉≡≢∼≁≈≉<≮>≯≤≰≥≱⊂⊄⊃⊅∃∄";

/// The symbol or function that was probably meant by `command`.
pub(super) fn nearest(command: &str) -> Option<&'static str> {
    let names = symbols().map(|symbol| symbol.0);
    let names = names
        .chain(FUNCTIONS.split(' '))
        .chain(CONSTRUCTS.split(' '));
    let names: Vec<&str> = names.filter(|name| name.len() > 1).collect();
    let distance = |name: &&str| strsim::osa_distance(name, command);
    let misspelt = names.iter().copied().min_by_key(distance);
    // A space is easily forgotten, as in `\mum`.
    let begun = names.into_iter().filter(|name| command.starts_with(name));
    (misspelt.filter(|name| distance(name) <= command.len().div_ceil(4)))
        .or(begun.max_by_key(|name| name.len()))
}

#[cfg(test)]
mod tests {
    use epure_pen::kurbo::{Affine, Size};
    use epure_pen::{Color, Device, Pen, Recorder, TextStyle, font};

    use super::*;
    use crate::adapter::Adapter;

    #[test]
    fn both_fonts_have_every_character() {
        let symbols = symbols().map(|symbol| symbol.1);
        let text = String::from_iter(symbols) + BLACKBOARD + SCRIPT + NEGATED + ACCENTS + "″‴";
        let style = TextStyle::new(Color::BLACK, 0.3);
        assert_eq!(font::printable(&text, &style), text);
        let mut pen = Adapter::new(Recorder::new(Device::new(Size::new(99.0, 99.0), 0.1)));
        pen.text(&text, &style, Affine::IDENTITY).unwrap();
        assert_eq!(pen.missing_characters(), []);
    }
}
