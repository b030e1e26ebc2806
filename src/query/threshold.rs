//! How many digits it takes for the partial sums to pass a value, and how they grow.

use rug::{Integer, Rational};

use super::certify::{PATIENCE, afford, undecided};
use super::lengths::{End, Lengths};
use super::partial::{MAX_BOUND_BITS, value_of};
use super::{Kind, Series};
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
            let cost = setting.0.cost(usize::MAX);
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
                    let about = decimal::certified(&sum, 10, Rounding::Nearest);
                    let about = about.map_or(String::new(), |sum| format!(", {sum},"));
                    return Err(Error::NeverReached(format!(
                        "the threshold is never reached: the whole sum{about} is not above it"
                    )));
                }
                None => {}
            }
        }
        Err(undecided(&sum, 20))
    }

    /// Up to `points` + 1 evenly spaced pairs of a length and its partial sum, for a picture. They
    /// run from 0 to where 99% of the sum is reached, or to 200 digits if it diverges.
    pub fn growth(&self, points: usize, monitor: &Monitor) -> Result<Vec<(f64, f64)>> {
        const BITS: u32 = 40;
        const DIVERGING_LENGTH: u32 = 200;
        let converges = self.converges().is_ok();
        let spread = |end: Integer| {
            let end = end.max(8.into());
            let points = end.to_usize().map_or(points, |end| points.min(end)).clamp(1, 10_000);
            (0..=points).map(|point| end.clone() * point / points).collect::<Vec<Integer>>()
        };
        let (lengths, sums) = match &self.kind {
            Kind::Share(share) => {
                let end = if converges { share.length_for(0) } else { DIVERGING_LENGTH.into() };
                let end = Integer::from(end as u64);
                afford(share.prepare(BITS, Some(&end)).cost, PATIENCE, "this picture")?;
                let lengths = spread(end);
                let short: Vec<u64> = lengths.iter().filter_map(Integer::to_u64).collect();
                let sums = share.partial_sums(BITS, &short, monitor)?;
                (lengths, sums)
            }
            Kind::Automatic(problem) => {
                let setting = self.setting(problem, (BITS, 8), monitor)?;
                afford(setting.0.cost(usize::MAX), PATIENCE, "this picture")?;
                let mut end = Integer::from(DIVERGING_LENGTH);
                if converges {
                    let options = Options { monitor: monitor.clone(), ..Options::new(0) };
                    let most =
                        self.task(&options, PATIENCE).run(BITS)?.value.times(99u32).over(100u32);
                    let mut walk = Lengths::all(setting, monitor)?;
                    walk.walk(|_, total| Some(total.upper() < most.upper()))?;
                    end = walk.length + 1u32;
                }
                let (lengths, mut walk) = (spread(end), Lengths::all(setting, monitor)?);
                let sums =
                    lengths.iter().map(|length| walk.through(length)).collect::<Result<_>>()?;
                (lengths, sums)
            }
        };
        Ok(lengths.iter().zip(&sums).map(|(length, sum)| (length.to_f64(), sum.to_f64())).collect())
    }
}

/// The answer by adding fractions, if it comes within the first members.
fn exact_threshold(problem: &Problem, exceeds: &Rational) -> Option<usize> {
    const MAX_DIGITS: usize = 50_000;
    let (mut sum, mut budget) = (Rational::new(), MAX_DIGITS);
    for digits in
        problem.counts_zero().then(Vec::new).into_iter().chain(problem.automaton.members())
    {
        budget = budget.checked_sub(digits.len())?;
        sum += Rational::from((1, value_of(&digits, problem.automaton.base()) + problem.shift));
        if sum > *exceeds {
            return Some(digits.len());
        }
    }
    None
}
