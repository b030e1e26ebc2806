//! The terms a_m = Σ over states u_m·β_m of the alternating series.

use rayon::prelude::*;
use rug::Integer;

use super::{PowerSums, Prefix};
use crate::arith::{Dyadic, Interval, ceil_log2};
use crate::moments::{Moments, Profile, Request};
use crate::{Monitor, Result};

/// Prefixes by the state that they lead to.
pub struct Groups {
    pub states: Vec<u32>,
    points: Vec<Vec<u64>>,
}

impl Groups {
    /// Each prefix n stands for the point n + `offset`.
    pub fn new(prefixes: &[Prefix], offset: u64) -> Self {
        let mut sorted = prefixes.to_vec();
        sorted.sort_by_key(|prefix| prefix.state);
        let group = |run: &[Prefix]| (run[0].state, run.iter().map(|p| p.value + offset).collect());
        let (states, points) = sorted.chunk_by(|a, b| a.state == b.state).map(group).unzip();
        Self { states, points }
    }

    /// The precision of power sums that suits the moments of `request`.
    pub fn bits(profile: &Profile, request: &Request) -> u32 {
        let growth = request.terms as f64 * (request.reach() as f64).log2();
        request.bits + profile.mass_bits + growth.ceil() as u32 + 1
    }

    pub fn power_sums(
        &self,
        (profile, request): (&Profile, &Request),
        monitor: &Monitor,
        work: f64,
    ) -> Result<Vec<PowerSums>> {
        let (bits, all) =
            (Self::bits(profile, request), self.points.iter().map(Vec::len).sum::<usize>());
        let sums = |points: &Vec<u64>| {
            let work = work * points.len() as f64 / all as f64;
            PowerSums::new(points, request.terms, bits, monitor, work)
        };
        self.points.par_iter().map(sums).collect()
    }

    /// An integer above Σ 1/n.
    fn harmonic_bound(&self) -> u64 {
        (self.points.iter().flatten().map(|&n| (1 << 32) / n + 1).sum::<u64>() >> 32) + 1
    }
}

/// The terms in units of 2^−`bits`, each within `radius` units.
pub struct Terms {
    pub values: Vec<Integer>,
    pub radius: Integer,
    pub bits: u32,
}

impl Terms {
    /// The moments must have no more taper than the least point of `groups`.
    pub fn new(
        moments: &Moments,
        (groups, sums): (&Groups, Vec<PowerSums>),
        monitor: &Monitor,
        work: f64,
    ) -> Result<Self> {
        let Request { terms, bits, taper, .. } = *moments.request();
        debug_assert!(groups.points.iter().all(|points| points[0] >= taper));
        let guard = ceil_log2(4 * groups.states.len() as u64);
        let exponent = -i64::from(bits + guard);
        let mut values = vec![Integer::new(); terms];
        // The error of u_m, 2^−bits·taper^m, times β_m is at most 2^−bits·Σ 1/n.
        let mut radius = Integer::from(groups.harmonic_bound()) << guard;
        let share = work / (terms * groups.states.len()) as f64;
        for (&state, sums) in groups.states.iter().zip(sums) {
            let moments = moments.of(state);
            // Then u_m as it is held times the error of β_m, and the rounding of their product.
            let largest = moments.iter().filter_map(Dyadic::magnitude).max().unwrap_or(exponent);
            radius += (Integer::from(1)
                << (largest + sums.error_exponent - exponent).max(0) as usize)
                + 3;
            let factors = moments.par_iter().zip(sums.values);
            let long = (bits as usize).max(64);
            values.par_iter_mut().zip(factors).with_min_len(100_000 / long + 1).try_for_each(
                |(value, (moment, sum))| {
                    *value += moment.times(&sum, exponent).mantissa;
                    monitor.advance(share)
                },
            )?;
        }
        Ok(Self { values, radius, bits: bits + guard })
    }

    /// Enough bits for any sum of these terms.
    pub fn precision(&self) -> u32 {
        self.values.first().map_or(0, Integer::significant_bits).max(self.bits) + 64
    }

    /// An interval around `units`, a combination of `count` terms with weights of at most 1.
    pub fn enclose(&self, units: &Integer, count: usize) -> Interval {
        let radius = self.radius.clone() * count;
        Interval::ball(self.precision(), units, &radius, -i64::from(self.bits))
    }

    /// The partial sums of the alternating series in units, from the first term on.
    pub fn partial_sums(&self) -> impl Iterator<Item = Integer> {
        self.values.iter().enumerate().scan(Integer::new(), |sum, (m, term)| {
            if m % 2 == 0 {
                *sum += term
            } else {
                *sum -= term
            }
            Some(sum.clone())
        })
    }
}
