//! The paper's bounds for a digit set: u_m = λ_(m+1)·(f/(b − 1))^m·u_0/(m + 1), where f is the
//! greatest digit, λ_1 = 1, and 1/b < λ_m < 1 after that.

use rug::Rational;
use rug::ops::Pow;

use crate::arith::Interval;
use crate::rule::Automaton;

pub struct DigitSetBounds {
    mass: Rational,
    ratio: Rational,
}

impl DigitSetBounds {
    /// `None` unless the automaton is a digit set whose sum converges.
    pub fn new(automaton: &Automaton) -> Option<Self> {
        let (base, digits) = (automaton.base(), automaton.digit_set()?);
        let (missing, greatest) = (base - digits.len() as u32, *digits.last()?);
        (missing > 0)
            .then(|| Self { mass: (base, missing).into(), ratio: (greatest, base - 1).into() })
    }

    /// The upper bound on u_m, which is u_m/λ_(m+1). The lower bound is this over b.
    pub fn upper(&self, m: usize) -> Rational {
        self.ratio.clone().pow(m as u32) * &self.mass / (m as u32 + 1)
    }

    /// The same as an enclosure, which stays short when m is large.
    pub fn upper_enclosure(&self, m: usize, precision: u32) -> Interval {
        Interval::new(precision, &self.ratio).pow(m as u32).times(&self.mass).over(m as u32 + 1)
    }
}
