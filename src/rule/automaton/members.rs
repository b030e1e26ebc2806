//! The members in increasing order, by a depth-first search for each length.
//!
//! The search enters a prefix only if it has a member within the length, which the distance to
//! acceptance tells. So it visits nothing but prefixes of the members found so far.

use super::{Automaton, unchecked};
use crate::rule::table::{Incoming, START, UNREACHABLE};

struct Members<'a> {
    automaton: &'a Automaton,
    distances: Vec<u32>,
    length: usize,
    /// The least length beyond this one that the search has seen a member of.
    next_length: Option<usize>,
    /// The digits of the prefix, each with the state after it.
    path: Vec<(u32, u32)>,
    /// The least digit not yet tried after the prefix.
    untried: u32,
}

impl Automaton {
    /// The members in increasing order, as digits. This ends if they are finitely many.
    pub fn members(&self) -> impl Iterator<Item = Vec<u32>> {
        let table = &self.graph.table;
        let Ok(incoming) = Incoming::new(table, unchecked);
        let Ok(distances) = incoming.distances(&table.accepting, unchecked);
        Members {
            automaton: self,
            distances,
            length: 1,
            next_length: None,
            path: Vec::new(),
            untried: 1,
        }
    }
}

impl Members<'_> {
    /// The least untried digit after which a member fits in the length, and its state.
    fn extension(&mut self) -> Option<(u32, u32)> {
        let state = self.path.last().map_or(START, |&(_, state)| state);
        let mut best = None;
        for (class, &target) in self.automaton.graph.table.row(state).iter().enumerate() {
            let distance = self.distances.get(target as usize).filter(|&&far| far != UNREACHABLE);
            let Some(&distance) = distance else { continue };
            let Some(digit) = self.automaton.least_digit(class, self.untried) else { continue };
            let shortest = self.path.len() + 1 + distance as usize;
            if shortest > self.length {
                self.next_length =
                    Some(self.next_length.map_or(shortest, |next| next.min(shortest)));
            } else if best.is_none_or(|(least, _)| digit < least) {
                best = Some((digit, target));
            }
        }
        best
    }
}

impl Iterator for Members<'_> {
    type Item = Vec<u32>;

    fn next(&mut self) -> Option<Vec<u32>> {
        loop {
            if let Some(step) = self.extension() {
                self.path.push(step);
                self.untried = 0;
                if self.path.len() == self.length {
                    return Some(self.path.iter().map(|&(digit, _)| digit).collect());
                }
            } else if let Some((digit, _)) = self.path.pop() {
                self.untried = digit + 1;
            } else {
                self.length = self.next_length.take()?;
                self.untried = 1;
            }
        }
    }
}
