//! Cuts the name of a column into the words of the vocabulary.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::vocabulary::{self, FILLERS, Reach, Role, WORDS, has};
use crate::text;

pub(super) static KNOWN: LazyLock<HashMap<&str, (Role, Reach)>> = LazyLock::new(|| {
    let each = |&(role, reach, words): &(Role, Reach, &'static str)| {
        words.split(' ').map(move |word| (word, (role, reach)))
    };
    WORDS.iter().flat_map(each).collect()
});

/// The words of a name, parted by punctuation, by capitals within it, and by a change of script.
pub(super) fn words(name: &str) -> Vec<String> {
    let is_eastern = |c: char| c >= '\u{3040}';
    let mut words = Vec::new();
    for run in name
        .split(|c: char| !c.is_alphanumeric())
        .filter(|run| !run.is_empty())
    {
        let whole = plain(run);
        if is_known(&whole) || text::unit(run).is_some() {
            words.push(whole);
            continue;
        }
        let letters: Vec<_> = run.char_indices().collect();
        let mut start = 0;
        for (index, pair) in letters.windows(2).enumerate() {
            let ((_, before), (at, c)) = (pair[0], pair[1]);
            let starts_word = letters
                .get(index + 2)
                .is_some_and(|next| next.1.is_lowercase());
            let is_capital = c.is_uppercase() && (!before.is_uppercase() || starts_word);
            if is_capital || is_eastern(before) != is_eastern(c) {
                unglue(&plain(&run[start..at]), &mut words);
                start = at;
            }
        }
        unglue(&plain(&run[start..]), &mut words);
    }
    words
}

fn is_known(word: &str) -> bool {
    KNOWN.contains_key(word) || has(FILLERS, word) || has(vocabulary::DIRECTIONS, word)
}

/// Adds a word, or the two that it is made of: `xcoord`, `lat84`, `gridnorthing`, `gelandehohe`.
fn unglue(word: &str, words: &mut Vec<String>) {
    let is_plain_word = |part: &str| {
        KNOWN
            .get(part)
            .is_some_and(|&(_, reach)| reach == Reach::Anywhere)
    };
    let is_joint = |&(first, second): &(&str, &str)| {
        let is_number = second.bytes().all(|byte| byte.is_ascii_digit());
        // Short words turn up in others by chance, as lat does in flat.
        let is_compound = is_plain_word(second) && (second.len() > 4 || second == "hohe")
            || is_plain_word(first) && first.len() > 5 && !second.ends_with("al");
        KNOWN.contains_key(first) && (is_number || has(FILLERS, second))
            || has(FILLERS, first) && KNOWN.contains_key(second)
            || is_compound
    };
    let mut cuts = word.char_indices().skip(1).map(|(at, _)| word.split_at(at));
    match cuts.find(is_joint).filter(|_| !is_known(word)) {
        Some((first, second)) => words.extend([first, second].map(str::to_owned)),
        None => words.push(word.to_owned()),
    }
}

/// In lower case, and without accents.
fn plain(word: &str) -> String {
    let mut plain = String::new();
    for c in word.chars().flat_map(char::to_lowercase) {
        match vocabulary::ACCENTS
            .iter()
            .find(|(_, accented)| !c.is_ascii() && accented.contains(c))
        {
            Some((letters, _)) => plain.push_str(letters),
            None => plain.push(c),
        }
    }
    plain
}
