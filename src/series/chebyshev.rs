//! Cohen, Rodriguez Villegas and Zagier's acceleration, on the interval [0, 1/R].
//!
//! Write T_M(1 + 2Ry) = Σ p_k y^k. The mean of the partial sums S_k with the weights p_k differs
//! from the sum S by at most S/T_M(1 + 2R).

use rug::{Integer, Rational};

use super::Terms;
use crate::arith::Interval;
use crate::{Monitor, Result};

/// The bits that each term gains when the least prefix is `ratio` times the measures' reach.
pub fn bits_per_term(ratio: f64) -> f64 {
    (1.0 + 2.0 * ratio + 2.0 * (ratio * (ratio + 1.0)).sqrt()).log2()
}

/// The alternating sum, from its first `count` terms, for R = `least`/`reach`.
pub fn accelerate(
    terms: &Terms,
    count: usize,
    (least, reach): (u64, u64),
    monitor: &Monitor,
) -> Result<Interval> {
    // Horner's rule for Σ S_k p_k/p_M. Its floors, weighted alike, move the mean by under a unit.
    let mut weighted = Integer::new();
    for (k, partial) in terms.partial_sums().take(count).enumerate() {
        monitor.check()?;
        let (k, count) = (k as u128, count as u128);
        weighted *= (2 * k + 1) * (k + 1) * u128::from(reach);
        weighted /= (count + k) * (count - k) * 2 * u128::from(least);
        weighted += partial;
    }
    let (precision, order) = (terms.precision(), count as u32);
    let ratio = Rational::from((least, reach));
    // 2·T_M(1 + 2R) = w^M + w^−M for w = 1 + 2R + 2√(R² + R), and 2·p_M = (4R)^M.
    let mut root = Interval::new(precision, &((ratio.clone() + 1u32) * &ratio * 4u32)).sqrt();
    root += &Interval::new(precision, &(ratio.clone() * 2u32 + 1u32));
    let mut doubled = root.pow(order);
    doubled += &doubled.reciprocal();
    let inverse = doubled.reciprocal();
    let top_weight = Interval::new(precision, &(ratio * 4u32)).pow(order).scaled_by(&inverse);
    let mut sum = terms.enclose(&weighted, 0).scaled_by(&top_weight);

    let rounding = terms.enclose(&Integer::from(1), count);
    sum.widen(&rounding);
    // S is at most its first term.
    let truncation = terms.enclose(&terms.values[0], 1).scaled_by(&inverse).times(2u32);
    sum.widen(&truncation);
    Ok(sum)
}
