//! Guesses at what was meant, for text that is no condition.

use super::cursor::{Cursor, excerpt};
use crate::Error;

/// The words that start a condition, each with an example.
const OPENINGS: [(&str, &str); 11] = [
    ("no", "no 9"),
    ("only", "only 1,3,5"),
    ("exactly", "exactly 1 of 42"),
    ("at", "at most 2 of 9` or `at least 1 of 7"),
    ("atmost", "at most 2 of 9"),
    ("atleast", "at least 1 of 7"),
    ("digit", "digit sum 5"),
    ("digitsum", "digit sum 5"),
    ("sum", "digit sum 5"),
    ("matches", "matches /^1[0-8]*$/"),
    ("share", "share of 9 <= 1/20"),
];

pub(super) const SHARE_STANDS_ALONE: &str =
    "`share of` stands alone; it cannot be used with `and`, `or`, `not` or brackets";

/// The error for a place where a condition should start.
pub(super) fn no_condition(cursor: Cursor) -> Error {
    let token = cursor.peek_token().to_ascii_lowercase();
    if token.starts_with(|c: char| c.is_ascii_digit() || c == '[') {
        let list = cursor.peek_while(|c| c.is_ascii_alphanumeric() || "[],-".contains(c));
        let (span, list) = (cursor.at()..cursor.at() + list.len(), excerpt(list));
        let is_whole_rule = Cursor::new(cursor.slice(0..span.start)).is_done();
        let advice = if is_whole_rule { "" } else { " A list has commas, as in `only 1,3`" };
        let message = format!("`{list}` alone is not a rule; did you mean `no {list}`?{advice}");
        return cursor.syntax_error(span, message);
    }
    if token == "share" {
        return cursor.error_here(SHARE_STANDS_ALONE);
    }
    let closest =
        OPENINGS.iter().map(|&(word, example)| (edits(word, &token), word, example)).min();
    match closest {
        Some((edits, word, example)) if 3 * edits <= word.len() + 1 && token.len() > 1 => {
            cursor.error_here(format!("no condition starts like this; try `{example}`"))
        }
        _ => cursor.expected(
            "a condition, which starts with `no`, `only`, `exactly`, `at most`, `at least`, \
             `digit sum` or `matches`",
        ),
    }
}

/// The error for text that follows a whole condition, where only what is `wanted` may.
pub(super) fn after_condition(cursor: Cursor, wanted: &str) -> Error {
    match cursor.peek_token() {
        ")" => cursor.error_here("this `)` closes nothing; remove it or add `(`"),
        _ => cursor.expected(wanted),
    }
}

/// Whether the token is a word of the language, in any letter case.
pub(super) fn is_keyword(token: &str) -> bool {
    let openings = OPENINGS.iter().map(|&(word, _)| word);
    openings.chain(["and", "or", "not", "of", "each"]).any(|word| word.eq_ignore_ascii_case(token))
}

/// The Levenshtein distance.
fn edits(word: &str, token: &str) -> usize {
    let mut row: Vec<usize> = (0..=word.len()).collect();
    for typed in token.bytes() {
        let mut diagonal = row[0];
        row[0] += 1;
        for (at, letter) in word.bytes().enumerate() {
            let best = (diagonal + usize::from(letter != typed)).min(row[at].min(row[at + 1]) + 1);
            diagonal = std::mem::replace(&mut row[at + 1], best);
        }
    }
    row[word.len()]
}
