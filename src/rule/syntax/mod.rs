//! The syntax tree of a rule, and the reading of text into it.

mod cursor;
mod digits;
mod hints;
mod parser;
mod pattern;
mod share;
mod spelling;
mod template;

use std::ops::Range;

use regex_syntax::hir::Hir;

pub(super) use parser::parse;
pub use share::Share;
pub(super) use template::fill_template;

#[derive(Clone, Debug)]
pub(super) enum Meaning {
    Regular(Condition),
    Share(Share),
}

/// A condition that a finite automaton can test. Ranges of digits may overlap, in any order.
#[derive(Clone, Debug)]
pub(super) enum Condition {
    Only(Vec<Range<u32>>),
    /// Each of the words has two digits or more.
    No {
        digits: Vec<Range<u32>>,
        words: Vec<Vec<u32>>,
    },
    Occurrences(Count, Vec<u32>),
    EachDigit(Count),
    DigitSum(Count),
    Matches(Hir),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Comparison {
    Exactly,
    AtMost,
    AtLeast,
}

/// A condition on a total that only grows, such as `at most 3`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Count {
    pub comparison: Comparison,
    pub bound: u64,
}

impl Count {
    /// The new total, which stops at the bound, or `None` if the condition can no longer hold.
    pub fn add(self, total: u32, more: u32) -> Option<u32> {
        match self.comparison {
            _ if u64::from(total + more) <= self.bound => Some(total + more),
            Comparison::AtLeast => Some(self.bound as u32),
            Comparison::Exactly | Comparison::AtMost => None,
        }
    }

    /// Whether the condition holds for a total that came from [`add`](Self::add).
    pub fn holds(self, total: u32) -> bool {
        self.comparison == Comparison::AtMost || u64::from(total) == self.bound
    }
}
