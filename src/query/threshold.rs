//! How many digits it takes for the partial sums to pass a value.

use rug::{Integer, Rational};

use super::Series;
use super::certify::{PATIENCE, afford, undecided};
use super::cut::value_of;
use super::lengths::{End, Lengths};
use super::partial::MAX_BOUND_BITS;
use crate::arith::{Interval, decimal};
use crate::series::{Problem, exact_sum};
use crate::{Error, Monitor, Options, Result, Rounding};

/// Whether all of `value` is at most `limit`, or all of it above, or neither.
fn at_most(value: &Interval, limit: &Rational) -> Option<bool> {
    (*value.upper() <= *limit).then_some(true).or((*value.lower() > *limit).then_some(false))
}

impl Series {
    /// The least length L such that the members of at most L digits add up to more than `exceeds`.
    /// The series may diverge.
    ///
    /// # Errors
    /// [`Error::NeverReached`] if the whole sum is at most `exceeds`, and [`Error::Limit`] for a
    /// value of over 1,000 digits.
    ///
    /// ```
    /// let series = kempner::Series::new("no 9", 10)?;
    /// assert_eq!(series.threshold(&kempner::parse_number("22.9")?, &Default::default())?, 67);
    /// # Ok::<(), kempner::Error>(())
    /// ```
    pub fn threshold(&self, exceeds: &Rational, monitor: &Monitor) -> Result<Integer> {
        let problem = self.problem("threshold")?;
        let (whole, fine) =
            (exceeds.numer().significant_bits(), exceeds.denom().significant_bits());
        if whole.max(fine) > MAX_BOUND_BITS {
            return Err(Error::Limit("a threshold can have 1,000 digits at most".into()));
        }
        let attempts = [48, 256, 2048].map(|guard| fine + guard);
        if self.converges().is_ok() {
            self.ensure_above(exceeds, attempts, monitor)?;
        }
        let mut last = Interval::new(64, 0);
        for bits in attempts {
            let setting =
                self.setting(problem, (bits, whole.saturating_sub(fine) + 16), monitor)?;
            let cost = setting.precision.cost(usize::MAX);
            afford(cost, PATIENCE, "this threshold")?;
            monitor.plan(cost.nanoseconds, cost.bytes);
            let mut walk = Lengths::all(setting, monitor)?;
            match at_most(&walk.total, exceeds) {
                Some(false) => return Ok(Integer::new()),
                Some(true) if walk.walk(|_, total| at_most(total, exceeds))? == End::Refused => {
                    return Ok(walk.length + 1u32);
                }
                _ => last = walk.total,
            }
            // A partial sum may equal the threshold, which only fractions can show.
            if let Some(length) = exact_threshold(problem, exceeds) {
                return Ok(length.into());
            }
        }
        Err(undecided(&last, 20))
    }

    /// Fails unless the whole sum is above `value`.
    fn ensure_above(&self, value: &Rational, attempts: [u32; 3], monitor: &Monitor) -> Result<()> {
        let options = Options { monitor: monitor.clone(), ..Options::new(0) };
        let mut sum = Interval::new(64, 0);
        for bits in attempts {
            sum = self.task(&options, PATIENCE).run(bits)?.value.nonnegative();
            let exactly = || Some(exact_sum(self.problem("").ok()?)? <= *value);
            match at_most(&sum, value).or_else(exactly) {
                Some(false) => return Ok(()),
                Some(true) => {
                    let about = decimal::certified(&sum, 10, Rounding::Truncate);
                    let about = about.map_or(String::new(), |sum| format!(", {sum}...,"));
                    return Err(Error::NeverReached(format!(
                        "the threshold is never reached: the whole sum{about} is not above it"
                    )));
                }
                None => {}
            }
        }
        Err(undecided(&sum, 20))
    }
}

/// The answer by adding fractions, if it comes within the first members.
fn exact_threshold(problem: &Problem, exceeds: &Rational) -> Option<usize> {
    const MAX_DIGITS: usize = 50_000;
    let (mut sum, mut budget) = (Rational::new(), MAX_DIGITS);
    for digits in problem.members() {
        budget = budget.checked_sub(digits.len())?;
        sum += Rational::from((1, value_of(&digits, problem.automaton.base()) + problem.shift));
        if sum > *exceeds {
            return Some(digits.len());
        }
    }
    None
}
