//! The kernel for any processor: Montgomery products on words. Values lie in [0, p).

use std::array::from_fn;

use super::field::{Field, Line, inverse_modulo_word};

#[derive(Clone, Copy, Default)]
pub struct Portable {
    prime: u64,
    inverse: u64,
}

impl Portable {
    #[inline(always)]
    fn difference(self, a: u64, b: u64) -> u64 {
        let wrapped = a.wrapping_sub(b);
        wrapped.min(wrapped.wrapping_add(self.prime))
    }
}

impl Field for Portable {
    type Vector = [u64; 8];
    const RADIX_BITS: u64 = 64;

    fn with_prime(self, prime: u64) -> Self {
        Self { prime, inverse: inverse_modulo_word(prime) }
    }

    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    fn load(self, line: &Line) -> [u64; 8] {
        line.0
    }

    fn store(self, vector: [u64; 8]) -> Line {
        Line(vector)
    }

    fn splat(self, value: u64) -> [u64; 8] {
        [value; 8]
    }

    fn import(self, integers: &Line) -> [u64; 8] {
        integers.0
    }

    fn export(self, vector: [u64; 8]) -> Line {
        Line(vector)
    }

    #[inline]
    fn add(self, a: [u64; 8], b: [u64; 8]) -> [u64; 8] {
        from_fn(|i| self.difference(a[i] + b[i], self.prime))
    }

    #[inline]
    fn sub(self, a: [u64; 8], b: [u64; 8]) -> [u64; 8] {
        from_fn(|i| self.difference(a[i], b[i]))
    }

    #[inline]
    fn mul(self, a: [u64; 8], b: [u64; 8]) -> [u64; 8] {
        from_fn(|i| {
            let product = u128::from(a[i]) * u128::from(b[i]);
            let quotient = (product as u64).wrapping_mul(self.inverse);
            let multiple = u128::from(quotient) * u128::from(self.prime);
            self.difference((product >> 64) as u64, (multiple >> 64) as u64)
        })
    }

    fn transpose(self, rows: [[u64; 8]; 8]) -> [[u64; 8]; 8] {
        from_fn(|column| from_fn(|row| rows[row][column]))
    }
}
