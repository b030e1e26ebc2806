//! Power sums as one division of power series: Σ β_m z^m = Σ 1/(n − z) = −q′/q, for
//! q = Π (1 − z/n). Each series carries a bound on its error, so nothing is assumed of its growth.

use std::ops::Range;

use rayon::prelude::*;
use rug::Integer;

use super::{Part, Size};
use crate::arith::convolution::{Convolver, ERROR_PER_PRODUCT, Sink};
use crate::arith::cost::{self, CALL, Cost};
use crate::arith::{Dyadic, ceil_log2, ntt};
use crate::{Monitor, Result};

/// A power series in one fixed unit, with a bound in units on the sum of its terms' errors.
#[derive(Clone, Default)]
struct Ball {
    terms: Vec<Dyadic>,
    error: Integer,
}

/// Divides series by q.
struct Divider<'a> {
    minus_q: Ball,
    bits: u32,
    spectrum_limit: usize,
    monitor: &'a Monitor,
}

pub fn power_sums(points: &[u64], size: &Size, monitor: &Monitor, work: f64) -> Result<Part> {
    let block = block_length(size);
    // Each step multiplies the error by about the norms of q and 1/q. Were the guard too short,
    // the error that is returned would show it.
    let harmonic: f64 = points.iter().map(|&n| 1.0 / n as f64).sum();
    let steps = ceil_log2(block as u64) as usize + size.terms.div_ceil(block) + 1;
    let guard =
        steps as f64 * (4.0 + 3.3 * harmonic) + 3.0 * ((size.terms + points.len()) as f64).log2();
    let bits = size.bits + guard as u32 + 8;
    let exponent = -i64::from(bits);

    let minus_q = normalised(product_tree(points, monitor)?, exponent, size.terms + 1);
    let slope = |(j, term): (usize, &Dyadic)| Dyadic::new((&term.mantissa * j).into(), exponent);
    let numerator = Ball {
        terms: minus_q.terms.iter().enumerate().skip(1).map(slope).collect(),
        error: minus_q.error.clone() * points.len(),
    };
    let spectrum_limit = cost::spectrum_limit(size.terms as f64, bits.into()) / 2;
    let divider = Divider { minus_q, bits, spectrum_limit, monitor };
    monitor.advance(0.1 * work)?;

    // Newton's iteration: the inverse so far is just what its own next block needs.
    let one = Dyadic::new(Integer::from(1) << bits, exponent);
    let mut inverse = Ball { terms: vec![one], error: Integer::new() };
    for halvings in (0..ceil_log2(block as u64)).rev() {
        let end = block.div_ceil(1 << halvings);
        let more = divider.next_block(&Ball::default(), &inverse, &inverse, end)?;
        inverse.append(more);
    }
    monitor.advance(0.3 * work)?;

    let mut sums = Ball::default();
    for start in (0..size.terms).step_by(block) {
        let end = size.terms.min(start + block);
        sums.append(divider.next_block(&numerator, &sums, &inverse, end)?);
        let left = |m: usize| (1.0 - m as f64 / size.terms as f64).powi(2);
        monitor.advance(0.6 * work * (left(start) - left(end)))?;
    }
    Ok(Part {
        sums: sums.terms.into_iter().map(|sum| sum.mantissa).collect(),
        bits,
        error: sums.error,
    })
}

/// Balances the inverse, whose cost grows with a block, against the overlap of each block with q.
fn block_length(size: &Size) -> usize {
    size.points.max((size.points * size.terms).isqrt() / 2).min(size.terms)
}

/// Π (n − z), exactly.
fn product_tree(points: &[u64], monitor: &Monitor) -> Result<Vec<Integer>> {
    if let &[point] = points {
        return Ok(vec![point.into(), (-1).into()]);
    }
    let (low, high) = points.split_at(points.len() / 2);
    let (low, high) = match points.len() {
        ..64 => (product_tree(low, monitor), product_tree(high, monitor)),
        _ => rayon::join(|| product_tree(low, monitor), || product_tree(high, monitor)),
    };
    monitor.check()?;
    Ok(ntt::multiply_polynomials(&low?, &high?))
}

/// The first `terms` coefficients over minus the constant one, each within 4 units.
fn normalised(mut exact: Vec<Integer>, exponent: i64, terms: usize) -> Ball {
    exact.truncate(terms);
    let longest = exact.iter().map(Integer::significant_bits).max().unwrap_or(0);
    let bits = i64::from(longest) - exponent;
    let factor = Dyadic::new((Integer::from(-1) << bits as usize) / &exact[0], -bits);
    let error = Integer::from(4 * exact.len());
    let scaled = |value| Dyadic::new(value, 0).times(&factor, exponent);
    Ball { terms: exact.into_par_iter().map(scaled).collect(), error }
}

impl Ball {
    /// An integer above the sum of the terms' sizes, both as they are held and as they should be.
    fn norm(&self, bits: u32) -> Integer {
        let coarse = |value: &Integer| Integer::from(&*value.as_abs() << (32 - bits as isize)) + 1;
        let sizes = self.terms.iter().map(|term| &term.mantissa).chain([&self.error]);
        (sizes.map(coarse).sum::<Integer>() >> 32) + 1
    }

    /// Takes over the terms of `more` that lie past the end of this.
    fn append(&mut self, more: Self) {
        self.terms.extend(more.terms.into_iter().skip(self.terms.len()));
        self.error += more.error;
    }
}

impl Divider<'_> {
    /// The terms up to `end` of `numerator`/q that come after those of `known`: the inverse times
    /// what `known` leaves of the numerator. The earlier terms are left at 0.
    fn next_block(
        &self,
        numerator: &Ball,
        known: &Ball,
        inverse: &Ball,
        end: usize,
    ) -> Result<Ball> {
        let start = known.terms.len();
        let rest_end = end.min(start + self.minus_q.terms.len());
        let mut rest = self.product(&self.minus_q, known, 0, start..rest_end)?;
        for (rest, term) in rest.terms.iter_mut().zip(&numerator.terms).skip(start) {
            rest.mantissa += &term.mantissa;
        }
        rest.error += &numerator.error;
        self.product(inverse, &rest, start, start..end)
    }

    /// The terms `outputs` of a product. The signal's terms before `first` are 0.
    fn product(
        &self,
        kernel: &Ball,
        signal: &Ball,
        first: usize,
        outputs: Range<usize>,
    ) -> Result<Ball> {
        let mut terms = vec![Dyadic::zero(-i64::from(self.bits)); outputs.end];
        let sinks = &mut [Sink { pairs: &[(0, 0)], sums: &mut terms }];
        let mut convolver = Convolver::new(vec![&kernel.terms], self.spectrum_limit, self.monitor);
        convolver.add(&[&signal.terms], first..signal.terms.len(), sinks, outputs, 0.0)?;
        let rounding = Integer::from(ERROR_PER_PRODUCT) * kernel.terms.len() * signal.terms.len();
        let inherited =
            kernel.norm(self.bits) * &signal.error + signal.norm(self.bits) * &kernel.error;
        Ok(Ball { terms, error: inherited + rounding })
    }
}

pub fn cost(size: &Size) -> Cost {
    let (points, terms, block) = (size.points as f64, size.terms as f64, block_length(size) as f64);
    let bits = f64::from(size.bits) + 300.0;
    let exact_bits = points * size.point_bits;
    let mean_bits = (bits - size.point_bits * (terms - block) / 2.0).max(bits / 2.0);
    // Rows times bits, of the tree, the inverse and the blocks. Each product is three transforms.
    let area = 2.0 * points * exact_bits
        + 2.0 * bits * 4.0 * block
        + 2.0 * mean_bits * terms * (1.0 + 3.0 * points / block);
    let transforms = 3.0 * cost::limbs(area) * cost::transform_per_limb();
    let normalising = points.min(terms) * cost::product(bits);
    let series = terms * mean_bits + (3.0 * points + block) * bits;
    let spectrum = (cost::spectrum_limit(terms, bits) as f64 / 2.0).min((points + block) * bits);
    Cost {
        nanoseconds: transforms + normalising + (120.0 * points + 60.0 * terms) * CALL + 200_000.0,
        bytes: series / 8.0 + 2.0 * spectrum,
    }
}
