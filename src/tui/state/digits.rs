//! A set of allowed digits, and the shortest plain rule that says it.

use std::collections::BTreeSet;

use crate::tui::text;

#[derive(Clone)]
pub struct DigitSet {
    pub base: u32,
    pub allowed: BTreeSet<u32>,
}

impl DigitSet {
    pub fn toggle(&mut self, digit: u32) {
        if digit < self.base && !self.allowed.remove(&digit) {
            self.allowed.insert(digit);
        }
    }

    pub fn rule(&self) -> String {
        let missing = (0..self.base).filter(|digit| !self.allowed.contains(digit));
        let missing: Vec<String> = missing.map(text::digit).collect();
        let allowed: Vec<u32> = self.allowed.iter().copied().collect();
        let runs = allowed.chunk_by(|&low, &high| low + 1 == high).map(|run| match run {
            [first, _, .., last] => format!("{first}-{last}"),
            _ => run.iter().map(u32::to_string).collect::<Vec<_>>().join(","),
        });
        let runs: Vec<String> = runs.collect();
        let few_missing = (1..=runs.len().max(3)).contains(&missing.len());
        if runs.is_empty() || few_missing {
            format!("no {}", missing.join(","))
        } else {
            format!("only {}", runs.join(","))
        }
    }
}
