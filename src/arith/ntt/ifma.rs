//! The AVX-512 IFMA kernel: Montgomery products with radix 2^52. Values lie in [0, 2p).
//!
//! As p < 2^50, a product is below 4p² < 2^52·p. Its high half and that of the multiple of p with
//! the same low half are both below p, so their difference plus p is in (0, 2p) again.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::field::{Field, Line, inverse_modulo_word};

#[derive(Clone, Copy)]
pub struct Ifma {
    prime: u64,
    inverse: u64,
}

impl Ifma {
    pub fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma"))
            .then_some(Self { prime: 0, inverse: 0 })
    }

    /// The lesser as unsigned, which is the one that has not wrapped below 0.
    #[inline(always)]
    fn reduce(self, value: __m512i, modulus: u64) -> __m512i {
        // SAFETY: `self` exists only where `detect` found AVX-512F.
        unsafe { _mm512_min_epu64(value, _mm512_sub_epi64(value, self.splat(modulus))) }
    }
}

impl Field for Ifma {
    type Vector = __m512i;
    const RADIX_BITS: u64 = 52;

    fn with_prime(self, prime: u64) -> Self {
        Self { prime, inverse: inverse_modulo_word(prime) }
    }

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx512f,avx512ifma")]
        fn enabled<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `self` exists only where `detect` found both features.
        unsafe { enabled(work) }
    }

    #[inline(always)]
    fn load(self, line: &Line) -> __m512i {
        // SAFETY: both types are 64 bytes, and any bits are valid for either.
        unsafe { transmute::<Line, __m512i>(*line) }
    }

    #[inline(always)]
    fn store(self, vector: __m512i) -> Line {
        // SAFETY: both types are 64 bytes, and any bits are valid for either.
        unsafe { transmute::<__m512i, Line>(vector) }
    }

    #[inline(always)]
    fn splat(self, value: u64) -> __m512i {
        // SAFETY: `self` exists only where `detect` found AVX-512F.
        unsafe { _mm512_set1_epi64(value as i64) }
    }

    #[inline(always)]
    fn import(self, integers: &Line) -> __m512i {
        self.load(integers)
    }

    #[inline(always)]
    fn export(self, vector: __m512i) -> Line {
        self.store(self.reduce(vector, self.prime))
    }

    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` exists only where `detect` found AVX-512F.
        self.reduce(unsafe { _mm512_add_epi64(a, b) }, 2 * self.prime)
    }

    #[inline(always)]
    fn sub(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` exists only where `detect` found AVX-512F.
        unsafe {
            let wrapped = _mm512_sub_epi64(a, b);
            _mm512_min_epu64(wrapped, _mm512_add_epi64(wrapped, self.splat(2 * self.prime)))
        }
    }

    #[inline(always)]
    fn mul(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` exists only where `detect` found AVX-512F and IFMA.
        unsafe {
            let (zero, prime) = (_mm512_setzero_si512(), self.splat(self.prime));
            let b_over_prime = _mm512_madd52lo_epu64(zero, b, self.splat(self.inverse));
            let quotient = _mm512_madd52lo_epu64(zero, a, b_over_prime);
            let high = _mm512_madd52hi_epu64(prime, a, b);
            _mm512_sub_epi64(high, _mm512_madd52hi_epu64(zero, quotient, prime))
        }
    }

    #[inline(always)]
    fn transpose(self, mut rows: [__m512i; 8]) -> [__m512i; 8] {
        // SAFETY: `self` exists only where `detect` found AVX-512F.
        unsafe {
            for i in [0, 2, 4, 6] {
                let (a, b) = (rows[i], rows[i + 1]);
                (rows[i], rows[i + 1]) = (_mm512_unpacklo_epi64(a, b), _mm512_unpackhi_epi64(a, b));
            }
            for (i, j) in [(0, 2), (1, 3), (4, 6), (5, 7), (0, 4), (1, 5), (2, 6), (3, 7)] {
                let (a, b) = (rows[i], rows[j]);
                rows[i] = _mm512_shuffle_i64x2::<0x88>(a, b);
                rows[j] = _mm512_shuffle_i64x2::<0xdd>(a, b);
            }
        }
        rows
    }
}
