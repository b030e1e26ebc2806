//! The primes, with the roots of unity and other constants that each one needs.

use super::field::{Field, Line};

/// The five greatest primes below 2^50 that are 1 modulo 2^30, ascending.
pub const PRIMES: [u64; 5] =
    [0x3ffec80000001, 0x3ffed00000001, 0x3ffeec0000001, 0x3fff300000001, 0x3fff340000001];

/// Integers enter the transform in pieces of this many bits.
pub const PIECE_BITS: u32 = 48;

const TIER_BITS: usize = 9;
const TIERS: usize = 3;

/// The longest transform that the tables serve has 2 to this power points.
pub const MAX_LOG_LENGTH: u32 = (TIER_BITS * TIERS + 1) as u32;

/// Factors are stored times the kernel's radix, so that multiplying by one is exact.
pub struct Prime<F> {
    pub field: F,
    pub forward: Roots,
    pub backward: Roots,
    /// 2^`PIECE_BITS`.
    pub piece: u64,
    /// The inverse of each smaller prime.
    pub inverses: Vec<u64>,
    /// Entry n undoes a transform of 2^n points and the radix of one pointwise product.
    pub scales: Vec<u64>,
}

/// The roots w(i) in bit-reversed order: w(2i)² = w(i), and w(i + j) = w(i)·w(j) when i and j
/// share no bit. So three small tables give them all.
pub struct Roots {
    tiers: Vec<[u64; 1 << TIER_BITS]>,
    /// w(0), w(4), …, w(28).
    pub lanes: Line,
}

fn product(a: u64, b: u64, prime: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(prime)) as u64
}

fn power(base: u64, exponent: u64, prime: u64) -> u64 {
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |result, bit| {
        let square = product(result, result, prime);
        if exponent >> bit & 1 == 1 { product(square, base, prime) } else { square }
    })
}

impl<F: Field> Prime<F> {
    pub fn new(kernel: F, prime: u64) -> Self {
        let radix = power(2, F::RADIX_BITS, prime);
        let factor = |value: u64| product(value, radix, prime);
        let inverse = |value: u64| power(value, prime - 2, prime);
        let non_square = (2..).find(|&x| power(x, prime / 2, prime) != 1).unwrap_or(0);
        let root = power(non_square, prime >> (MAX_LOG_LENGTH), prime);
        let halved = |&scale: &u64| Some(product(scale, prime.div_ceil(2), prime));
        Self {
            field: kernel.with_prime(prime),
            forward: Roots::new(root, radix, prime),
            backward: Roots::new(inverse(root), radix, prime),
            piece: factor(1 << PIECE_BITS),
            inverses: PRIMES.iter().filter(|&&p| p < prime).map(|&p| factor(inverse(p))).collect(),
            scales: std::iter::successors(Some(factor(radix)), halved)
                .take(MAX_LOG_LENGTH as usize + 1)
                .collect(),
        }
    }
}

impl Roots {
    /// From a primitive root of order 2^`MAX_LOG_LENGTH`.
    fn new(mut root: u64, radix: u64, prime: u64) -> Self {
        let mut of_bit = [0; TIER_BITS * TIERS];
        for slot in of_bit.iter_mut().rev() {
            *slot = root;
            root = product(root, root, prime);
        }
        let mut tiers = vec![[radix; 1 << TIER_BITS]; TIERS];
        for (tier, of_bit) in tiers.iter_mut().zip(of_bit.chunks(TIER_BITS)) {
            for i in 1..tier.len() {
                tier[i] = product(tier[i & (i - 1)], of_bit[i.trailing_zeros() as usize], prime);
            }
        }
        Self { lanes: Line(std::array::from_fn(|lane| tiers[0][4 * lane])), tiers }
    }

    /// Eight copies of w(`index`).
    #[inline(always)]
    pub fn get<F: Field>(&self, field: F, index: usize) -> F::Vector {
        const MASK: usize = (1 << TIER_BITS) - 1;
        let mut root = field.tighten(field.splat(self.tiers[0][index & MASK]));
        for tier in 1..TIERS {
            let rest = index >> (tier * TIER_BITS);
            if rest != 0 {
                root = field.mul(root, field.tighten(field.splat(self.tiers[tier][rest & MASK])));
            }
        }
        root
    }
}
