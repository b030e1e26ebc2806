//! From a long integer to a row of residues, and back by the Chinese remainder theorem.

use rug::integer::Order;
use rug::{Assign, Integer};

use super::field::{Field, Line};
use super::layout::Layout;
use super::prime::{PIECE_BITS, PRIMES, Prime};

/// Groups converted at a time, so that scalar and vector code do not wait on each other's stores.
const BATCH: usize = 8;

/// Buffers that one thread reuses from row to row.
#[derive(Default)]
pub struct Scratch {
    integer: Integer,
    words: Vec<u64>,
}

/// Fills `row`, which is all zeros, with the digits of `value`·2^`shift`, rounded towards zero.
pub fn scatter<F: Field>(
    primes: &[Prime<F>],
    layout: &Layout,
    (value, shift): (&Integer, i64),
    row: &mut [Line],
    Scratch { integer, words }: &mut Scratch,
) {
    integer.assign(&*value.as_abs() << shift as isize);
    let bits = layout.digit_bits as usize;
    let groups = layout.digits(integer.significant_bits().into()).div_ceil(8);
    words.resize(groups * bits / 8 + 4, 0);
    integer.write_digits(words, Order::Lsf);
    let digits = &mut row[..groups * primes.len()];

    let piece_count = layout.digit_bits.div_ceil(PIECE_BITS) as usize;
    let mut pieces = [[Line::default(); BATCH]; 3];
    primes[0].field.run(
        #[inline(always)]
        || {
            for (batch, lines) in digits.chunks_mut(BATCH * primes.len()).enumerate() {
                let groups = lines.len() / primes.len();
                for (rank, piece) in pieces[..piece_count].iter_mut().enumerate() {
                    let offset = rank * PIECE_BITS as usize;
                    let mask = (1 << (bits - offset).min(PIECE_BITS as usize)) - 1;
                    let mut at = batch * BATCH * 8 * bits + offset;
                    for slot in piece[..groups].iter_mut().flat_map(|line| &mut line.0) {
                        let pair =
                            u128::from(words[at / 64 + 1]) << 64 | u128::from(words[at / 64]);
                        *slot = (pair >> (at % 64)) as u64 & mask;
                        at += bits;
                    }
                }
                for (group, lines) in lines.chunks_mut(primes.len()).enumerate() {
                    for (line, prime) in lines.iter_mut().zip(primes) {
                        let field = prime.field;
                        let mut residue = field.import(&pieces[piece_count - 1][group]);
                        for piece in pieces[..piece_count - 1].iter().rev() {
                            let raised = field.mul(residue, field.splat(prime.piece));
                            residue = field.add(raised, field.import(&piece[group]));
                        }
                        if value.is_negative() {
                            residue = field.sub(field.splat(0), residue);
                        }
                        *line = field.store(residue);
                    }
                }
            }
        },
    );
}

/// The integer in a row of an inverse transform, times 2^`shift`: within 2, and exact if
/// `shift` ≥ 0. Points too low to reach the result are not read.
pub fn gather<F: Field>(
    primes: &[Prime<F>],
    layout: &Layout,
    row: &[Line],
    shift: i64,
    scratch: &mut Scratch,
) -> Integer {
    let gather = match layout.primes {
        3 => gather_from::<F, 3>,
        4 => gather_from::<F, 4>,
        _ => gather_from::<F, 5>,
    };
    gather(primes, layout, row, shift, scratch)
}

fn gather_from<F: Field, const COUNT: usize>(
    primes: &[Prime<F>],
    layout: &Layout,
    row: &[Line],
    shift: i64,
    Scratch { integer, words }: &mut Scratch,
) -> Integer {
    let bits = layout.digit_bits;
    let skipped = layout.negligible_groups(shift);
    let row = &row[skipped * COUNT..];
    words.clear();
    words.resize(row.len() / COUNT * bits as usize / 8 + 8, 0);

    let (mut carry, mut at) = (Wide::default(), 0);
    let mut digits = [[Line::default(); COUNT]; BATCH];
    primes[0].field.run(
        #[inline(always)]
        || {
            for lines in row.chunks(BATCH * COUNT) {
                for (digits, lines) in digits.iter_mut().zip(lines.chunks(COUNT)) {
                    mixed_radix(primes, layout, lines, digits);
                }
                for digits in &digits[..lines.len() / COUNT] {
                    for lane in 0..8 {
                        carry.add(Wide::from_mixed_radix(digits, lane));
                        deposit(words, at, carry.take(bits));
                        at += bits as usize;
                    }
                }
            }
        },
    );
    integer.assign_digits(words, Order::Lsf);
    *integer += ((Integer::from(carry.high) << 128u32) + carry.low) << at;
    crate::arith::shifted(integer, shift + 8 * skipped as i64 * i64::from(bits))
}

/// Garner's digits d_i of eight points, each of which is d_0 + p_0·(d_1 + p_1·(…)).
#[inline(always)]
fn mixed_radix<F: Field, const COUNT: usize>(
    primes: &[Prime<F>],
    layout: &Layout,
    lines: &[Line],
    digits: &mut [Line; COUNT],
) {
    for i in 0..COUNT {
        let (prime, field) = (&primes[i], primes[i].field);
        let scale = field.splat(prime.scales[layout.log_length as usize]);
        let mut value = field.mul(field.load(&lines[i]), scale);
        for (digit, &inverse) in digits[..i].iter().zip(&prime.inverses) {
            value = field.mul(field.sub(value, field.import(digit)), field.splat(inverse));
        }
        digits[i] = field.export(value);
    }
}

/// Writes `digit` at bit `at`, above which `words` is still clear.
#[inline(always)]
fn deposit(words: &mut [u64], at: usize, digit: u128) {
    let (words, offset) = (&mut words[at / 64..at / 64 + 3], at % 64);
    words[0] |= (digit as u64) << offset;
    words[1] = (digit << offset >> 64) as u64;
    words[2] = (digit >> 64 << offset >> 64) as u64;
}

/// A signed integer of 256 bits.
#[derive(Clone, Copy, Default)]
struct Wide {
    low: u128,
    high: i128,
}

impl Wide {
    /// A top digit above half its prime marks a negative point.
    #[inline(always)]
    fn from_mixed_radix<const COUNT: usize>(digits: &[Line; COUNT], lane: usize) -> Self {
        let (top, prime) = (digits[COUNT - 1].0[lane] as i64, PRIMES[COUNT - 1] as i64);
        let top = if top > prime / 2 { top - prime } else { top };
        let lower = |i: usize| (u128::from(PRIMES[i]), u128::from(digits[i].0[lane]));
        let two = i128::from(top) * lower(COUNT - 2).0 as i128 + lower(COUNT - 2).1 as i128;
        let mut value = Self { low: two as u128, high: two >> 127 };
        for i in (0..COUNT - 2).rev() {
            let (prime, digit) = lower(i);
            let bottom = u128::from(value.low as u64) * prime + digit;
            let middle = (value.low >> 64) * prime + (bottom >> 64);
            value.low = middle << 64 | u128::from(bottom as u64);
            value.high = value.high * prime as i128 + (middle >> 64) as i128;
        }
        value
    }

    #[inline(always)]
    fn add(&mut self, other: Self) {
        let (low, carried) = self.low.overflowing_add(other.low);
        *self = Self { low, high: self.high + other.high + i128::from(carried) };
    }

    /// Removes and returns the lowest `bits` bits, for `bits` from 1 to 127.
    #[inline(always)]
    fn take(&mut self, bits: u32) -> u128 {
        let digit = self.low & ((1 << bits) - 1);
        self.low = self.low >> bits | (self.high as u128) << (128 - bits);
        self.high >>= bits;
        digit
    }
}
