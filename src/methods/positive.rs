//! The series about the other end: 1/(n + x) = Σ (1 − x)^m/(n + 1)^(m+1).
//!
//! The moments of 1 − x are those of the automaton with its digits mirrored, and with the empty
//! word at 1 − shift.

use rug::{Integer, Rational};

use super::Job;
use crate::arith::{Interval, ceil_log2};
use crate::moments::Request;
use crate::series::{Enclosed, Plan, Problem};
use crate::{Monitor, Result};

/// Σ 1/k over as many distinct positive integers as there can be prefixes is below 2 to this power.
const HARMONIC_BITS: u32 = 5;

pub fn prepare<'a>(
    problem: &'a Problem,
    bits: u32,
    level: Option<u32>,
    monitor: &Monitor,
) -> Result<Job<'a>> {
    let profile = problem.profile(monitor)?;
    let size_bits = profile.mass_bits + HARMONIC_BITS;
    let origin = 1 - i64::from(problem.shift);
    let reach = origin.unsigned_abs().max(1);
    let plan = Plan::choose(problem, profile, level, |least| {
        let gain = ((least + 1) as f64 / reach as f64).log2();
        let terms = (f64::from(bits + size_bits) / gain).ceil() as usize;
        Request { terms, bits: bits + ceil_log2(terms as u64) + 6, taper: least, origin }
    })?;
    Ok(Job::new(plan.cost, move |monitor| {
        let Request { terms: count, bits, .. } = plan.request;
        let (mut value, level) = (plan.prefixes.head(bits, bits + 64), Some(plan.prefixes.level()));
        let Some(least) = plan.prefixes.least() else {
            return Ok(Enclosed { value, level, terms: 0 });
        };
        let terms = plan.terms(&problem.automaton.mirrored(), 1, monitor)?;
        let head = value;
        value = terms.enclose(&terms.values.iter().sum(), count);
        value += &head;
        // What is left for a prefix n is at most u_0·(reach/(n + 1))^M/(n + 1 − reach).
        let decay = Interval::new(64, &Rational::from((reach, least + 1))).pow(count as u32);
        value.widen(&decay.times(&(Integer::from(1) << size_bits)));
        Ok(Enclosed { value, level, terms: count })
    }))
}
