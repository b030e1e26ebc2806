//! What the series at each level has shown, term by term.

use std::time::Duration;

use rug::Float;

use crate::arith::{Interval, decimal};

/// The series at the levels 1 to 4, from one set of moments.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Levels {
    /// The levels, in order.
    pub levels: Vec<Level>,
    /// The most terms that any of them was allowed.
    pub budget: usize,
}

/// The series at one level.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Level {
    /// The level ℓ.
    pub level: u32,
    /// The number of its prefixes.
    pub prefixes: u64,
    /// Its enclosures by rising m: each one up to 256 terms, and evenly thinned past that.
    pub steps: Vec<Step>,
    /// Why it went no further.
    pub stop: Stop,
    /// Its computing time, with that of the shared moments.
    pub elapsed: Duration,
}

/// Why a level stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// It reached the decimals that were asked for.
    Settled,
    /// It used all of its terms.
    Budget,
    /// It was not run, for this reason.
    Skipped(String),
}

/// A level's enclosure after the term of u_m.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The last moment in use.
    pub m: usize,
    /// The partial sum, truncated.
    pub partial: String,
    /// How many leading bytes of `partial` the sum is proved to start with.
    pub certified: usize,
    /// How many of those are digits after the point.
    pub decimals: usize,
    /// A proved lower bound on the sum.
    pub lower: String,
    /// A proved upper bound on the sum.
    pub upper: String,
    /// The decimal logarithm of the enclosure's width, which is −∞ when it is exact.
    pub log10_width: f64,
    enclosure: Interval,
}

impl Step {
    /// The step for a `partial` sum inside `enclosure`, written to `places` decimals.
    pub(super) fn new(m: usize, partial: &Float, enclosure: Interval, places: usize) -> Self {
        let enclosure = enclosure.nonnegative();
        let (lower, upper) = decimal::bounds(&enclosure, places);
        let top = decimal::floor(enclosure.upper(), places);
        let partial = decimal::floor(&partial.clone().max(enclosure.lower()), places);
        let shared = |other: &str| match other.len() == lower.len() {
            true => lower.bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count(),
            false => 0,
        };
        let certified = shared(&top).min(shared(&partial));
        let decimals = certified.saturating_sub(lower.len() - places);
        let log10_width = enclosure.width().log10().to_f64();
        Self { m, partial, certified, decimals, lower, upper, log10_width, enclosure }
    }
}

impl Level {
    /// The last step that uses no moment past u_m.
    pub fn step_at(&self, m: usize) -> Option<&Step> {
        self.steps[..self.steps.partition_point(|step| step.m <= m)].last()
    }
}

impl Levels {
    /// Whether the last enclosures of all levels have a point in common.
    pub fn agree(&self) -> bool {
        self.agree_at(usize::MAX)
    }

    /// Whether the enclosures after the term of u_m have a point in common.
    pub fn agree_at(&self, m: usize) -> bool {
        let steps = || self.levels.iter().filter_map(|level| level.step_at(m));
        steps().all(|a| steps().all(|b| a.enclosure.overlaps(&b.enclosure)))
    }
}
