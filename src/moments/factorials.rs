//! Between a sequence and its exponential generating function.

use rayon::prelude::*;
use rug::Integer;

use super::schedule::Schedule;
use crate::arith::{Dyadic, RATE_PARTS, ceil_log2, rate};
use crate::{Monitor, Result};

/// Factorials come from a chain, so this many are made at a time and then used in parallel.
const BATCH: usize = 128;

/// The bit lengths of 0! … (`terms` − 1)!.
pub fn lengths(terms: usize) -> Vec<i64> {
    let step = |factorial: &mut Integer, m: usize| {
        *factorial *= m.max(1);
        Some(i64::from(factorial.significant_bits()))
    };
    (0..terms).scan(Integer::from(1), step).collect()
}

/// Applies `change` to entry m of each series, with the factor that `factor` gives for m in turn.
fn rescale(
    series: &mut [Vec<Dyadic>],
    mut factor: impl FnMut(usize) -> Dyadic,
    change: impl Fn(usize, &Dyadic, &Dyadic) -> Dyadic + Sync,
    (monitor, work): (&Monitor, f64),
) -> Result<()> {
    let terms = series.iter().map(Vec::len).max().unwrap_or(0);
    for start in (0..terms).step_by(BATCH) {
        monitor.advance(work / terms.div_ceil(BATCH) as f64)?;
        let factors: Vec<Dyadic> = (start..terms.min(start + BATCH)).map(&mut factor).collect();
        series.par_iter_mut().filter(|values| values.len() > start).for_each(|values| {
            let entries = values[start..].par_iter_mut().zip(&factors).enumerate().with_min_len(8);
            entries.for_each(|(i, (value, factor))| *value = change(start + i, value, factor));
        });
    }
    Ok(())
}

/// Divides entry j of each series, none negative, by j!. It is rounded down, by so small a part of
/// itself that this part of any u_m with m ≥ j is less than a unit.
pub fn divide(
    series: &mut [Vec<Dyadic>],
    schedule: &Schedule,
    monitor: &Monitor,
    work: f64,
) -> Result<()> {
    let last = schedule.longest() - 1;
    let reach_rate = rate(schedule.request.reach()) + 1;
    let size = |m: usize| i64::from(schedule.mass_bits) + m as i64 * reach_rate / RATE_PARTS + 1;
    // The bits of u_m are linear in m, but for two floors, so the most are at one end.
    let bits = |m: usize| size(m) - schedule.exponent(m) + 2;
    // Each link of the chain loses 4 parts in 2^precision, and the last product 12.
    let guard = i64::from(ceil_log2(4 * last as u64 + 16));
    let precision = |j: usize| bits(j).max(bits(last)).max(1) + guard;

    let mut reciprocal = Dyadic::new(Integer::from(1), 0);
    let next = |j: usize| {
        let exponent = reciprocal.magnitude().unwrap_or(0) - precision(j) - 2 - 64;
        reciprocal = Dyadic::new(reciprocal.units(exponent) / j.max(1), exponent);
        reciprocal.clone()
    };
    let change = |j: usize, value: &Dyadic, reciprocal: &Dyadic| {
        let magnitude = value.magnitude().unwrap_or(0) + reciprocal.magnitude().unwrap_or(0);
        value.times(reciprocal, magnitude - precision(j))
    };
    rescale(series, next, change, (monitor, work))
}

/// Multiplies entry m of each series by m!, to within 3 units of u_m.
pub fn multiply(
    series: &mut [Vec<Dyadic>],
    schedule: &Schedule,
    monitor: &Monitor,
    work: f64,
) -> Result<()> {
    let mut factorial = Integer::from(1);
    let next = |m: usize| {
        factorial *= m.max(1);
        Dyadic::new(factorial.clone(), 0)
    };
    rescale(
        series,
        next,
        |m, value, factorial| value.times(factorial, schedule.exponent(m)),
        (monitor, work),
    )
}
