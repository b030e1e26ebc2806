//! A place in the text of a rule. What a character means depends on what is expected there (`or`
//! is a number in base 36), so there is no separate pass that makes tokens.

use std::ops::Range;

use super::Comparison;
use crate::{Error, RuleError};

pub(super) const DASHES: [char; 6] = ['-', '‐', '‑', '–', '—', '−'];
const QUOTES: [char; 10] = ['"', '\'', '`', '“', '”', '„', '‘', '’', '«', '»'];
const INVISIBLE: [char; 5] = ['\u{200b}', '\u{200e}', '\u{200f}', '\u{2060}', '\u{feff}'];

/// Always stands at the end of the text or before something that is not blank.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    at: usize,
    /// The end of what was taken last, before the blanks that followed it.
    taken_to: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut cursor = Self { text, at: 0, taken_to: 0 };
        cursor.take(0);
        cursor
    }

    pub fn at(&self) -> usize {
        self.at
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn is_done(&self) -> bool {
        self.rest().is_empty()
    }

    /// From `start` to the end of what was taken last.
    pub fn span_from(&self, start: usize) -> Range<usize> {
        start..self.taken_to
    }

    pub fn slice(&self, span: Range<usize>) -> &'a str {
        &self.text[span]
    }

    /// Takes this many bytes, and the blanks after them. Quotes count as blank.
    pub fn take(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest().split_at(bytes);
        let blank = |c: char| c.is_whitespace() || QUOTES.contains(&c) || INVISIBLE.contains(&c);
        self.taken_to = self.at + bytes;
        self.at = self.text.len() - rest.trim_start_matches(blank).len();
        taken
    }

    /// The longest run of such characters that comes next.
    pub fn peek_while(&self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        &rest[..rest.find(|c| !wanted(c)).unwrap_or(rest.len())]
    }

    /// The next word or number, or else the next character.
    pub fn peek_token(&self) -> &'a str {
        match self.peek_while(|c| c.is_ascii_alphanumeric()) {
            "" => &self.rest()[..self.rest().chars().next().map_or(0, char::len_utf8)],
            token => token,
        }
    }

    /// Takes the next character, if it is one of these.
    pub fn symbol(&mut self, choices: &[char]) -> bool {
        self.rest().starts_with(choices) && !self.take(self.peek_token().len()).is_empty()
    }

    /// Takes `literal`, if it comes next.
    pub fn literal(&mut self, literal: &str) -> bool {
        self.rest().starts_with(literal) && !self.take(literal.len()).is_empty()
    }

    /// Takes all the words of `phrase`, in any letter case, or nothing.
    pub fn keyword(&mut self, phrase: &str) -> bool {
        let mut ahead = *self;
        for word in phrase.split(' ') {
            if !ahead.peek_while(|c| c.is_ascii_alphabetic()).eq_ignore_ascii_case(word) {
                return false;
            }
            ahead.take(word.len());
        }
        *self = ahead;
        true
    }

    pub fn comparison(&mut self) -> Option<Comparison> {
        if self.keyword("at most") || self.literal("<=") || self.symbol(&['≤', '⩽']) {
            Some(Comparison::AtMost)
        } else if self.keyword("at least") || self.literal(">=") || self.symbol(&['≥', '⩾']) {
            Some(Comparison::AtLeast)
        } else if self.keyword("exactly") || self.literal("==") || self.literal("=") {
            Some(Comparison::Exactly)
        } else {
            None
        }
    }

    /// A fault of grammar.
    pub fn syntax_error(&self, span: Range<usize>, message: impl Into<String>) -> Error {
        self.error(span, message.into(), true)
    }

    /// A fault in a value, in text that is grammatical.
    pub fn value_error(&self, span: Range<usize>, message: impl Into<String>) -> Error {
        self.error(span, message.into(), false)
    }

    /// A fault of grammar in the next token.
    pub fn error_here(&self, message: impl Into<String>) -> Error {
        self.syntax_error(self.at..self.at + self.peek_token().len(), message)
    }

    /// Says that the next token is not what is `wanted`.
    pub fn expected(&self, wanted: &str) -> Error {
        self.error_here(match self.peek_token() {
            "" => format!("the rule ends too soon: expected {wanted}"),
            found => format!("unexpected `{}`: expected {wanted}", excerpt(found)),
        })
    }

    fn error(&self, span: Range<usize>, message: String, syntax: bool) -> Error {
        Error::Rule(RuleError { rule: self.text.to_owned(), span, message, syntax })
    }
}

/// The user's text, made short and printable enough for a message.
pub(super) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 32;
    let mut shown = String::new();
    for character in text.chars().take(LONGEST) {
        match character {
            _ if character.is_whitespace() => shown.push(' '),
            ' '..='~' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    if text.chars().nth(LONGEST).is_some() { shown + "..." } else { shown }
}
