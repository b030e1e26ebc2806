//! How a polynomial with long coefficients is laid out as the points of one transform.

use std::ops::Range;

use super::prime::{MAX_LOG_LENGTH, PRIMES};
use crate::arith::ceil_log2;

/// Each coefficient takes a row of `stride` points, and each point `digit_bits` of its bits.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub(super) primes: usize,
    pub(super) log_length: u32,
    pub(super) digit_bits: u32,
    pub(super) stride: usize,
    /// The one prime that a spectrum holds, if it does not hold them all.
    only: Option<usize>,
}

impl Layout {
    /// The cheapest layout for a sum of `products` products modulo x^`rows` − 1 or more, whose
    /// factors have coefficients of `widths` bits. Trying three counts of primes keeps the waste
    /// of a length that is a power of two to about a seventh.
    pub fn new(rows: usize, widths: (u64, u64), products: usize) -> Option<Self> {
        let shortest = |primes: usize| {
            (6..=MAX_LOG_LENGTH).find_map(|log_length| {
                // A point sums at most products·2^log_length products of two digits. It has to stay
                // within a quarter of the primes' product, which is above 2^(50·primes − 1).
                let room = 50 * primes as u32 - 3 - log_length - ceil_log2(products as u64);
                let stride = (1usize << log_length) / rows / 8 * 8;
                let layout = Self { primes, log_length, digit_bits: room / 2, stride, only: None };
                layout.holds(widths).then_some(layout)
            })
        };
        (3..=PRIMES.len()).filter_map(shortest).min_by_key(Self::bytes)
    }

    /// Whether the product of coefficients of `widths` bits stays within its row.
    pub fn holds(&self, widths: (u64, u64)) -> bool {
        self.digits(widths.0) + self.digits(widths.1) <= self.stride + 1
    }

    /// The size of one spectrum, to which the time of a transform is nearly proportional.
    pub fn bytes(&self) -> usize {
        (8 * self.held().len()) << self.log_length
    }

    /// The same layout for each prime alone.
    pub fn by_prime(self) -> impl Iterator<Item = Self> {
        (0..self.primes).map(move |prime| Self { only: Some(prime), ..self })
    }

    pub(super) fn held(&self) -> Range<usize> {
        self.only.map_or(0..self.primes, |prime| prime..prime + 1)
    }

    /// The lowest groups of a product's row, which add up to less than 1 after `shift`, since
    /// points are below 2^(50·primes − 2).
    pub(super) fn negligible_groups(&self, shift: i64) -> usize {
        let bits = i64::from(self.digit_bits);
        let groups = (-shift - 50 * self.primes as i64 + bits) / (8 * bits);
        (groups.max(0) as usize).min(self.stride / 8)
    }

    pub(super) fn digits(&self, bits: u64) -> usize {
        bits.div_ceil(self.digit_bits.into()).max(1) as usize
    }

    pub(super) fn row_lines(&self) -> usize {
        self.stride / 8 * self.held().len()
    }
}
