//! The AVX2 kernel leaves sums unreduced, and is exact only while they stay small. This runs whole
//! products on the bounds that `avx2.rs` states, in place of values, and so covers every input.

use rug::Integer;

use super::field::{Field, Line};
use super::prime::{PRIMES, Prime};
use super::transform::{root_tree, three_levels};
use super::{Layout, NEVER, Window, spectrum};

/// Its vectors are bounds on the size of all eight values, as multiples of the prime.
#[derive(Clone, Copy)]
struct Bounds;

/// A little over a half, for the rounding of 1/p.
const REDUCED: f64 = 0.501;

impl Field for Bounds {
    type Vector = f64;
    const RADIX_BITS: u64 = 0;

    fn with_prime(self, _: u64) -> Self {
        self
    }

    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    /// Lines that were left as zeros count as full.
    fn load(self, line: &Line) -> f64 {
        if line.0[0] == 0 { 1.0 } else { f64::from_bits(line.0[0]) }
    }

    fn store(self, bound: f64) -> Line {
        Line([bound.to_bits(); 8])
    }

    fn splat(self, _: u64) -> f64 {
        1.0
    }

    fn import(self, _: &Line) -> f64 {
        1.0
    }

    fn export(self, _: f64) -> Line {
        Line::default()
    }

    fn add(self, a: f64, b: f64) -> f64 {
        self.tighten(self.loose_add_sub(a, b).0)
    }

    fn sub(self, a: f64, b: f64) -> f64 {
        self.add(a, b)
    }

    fn loose_add_sub(self, a: f64, b: f64) -> (f64, f64) {
        assert!(a + b < 8.0, "a sum may not fit a double");
        (a + b, a + b)
    }

    fn tighten(self, _: f64) -> f64 {
        REDUCED
    }

    fn mul(self, a: f64, b: f64) -> f64 {
        assert!(a * b < 1.99, "a quotient may pass 2^51: {a} times {b}");
        REDUCED + a * b / 4.0
    }

    fn transpose(self, rows: [f64; 8]) -> [f64; 8] {
        [rows.into_iter().fold(0.0, f64::max); 8]
    }
}

/// So no number of passes takes a value past these limits.
#[test]
fn a_pass_keeps_values_within_the_limits_that_it_finds_them_in() {
    const ROOT: f64 = 0.6;
    let within = |values: &[f64], limit: f64| values.iter().all(|&value| value <= limit);
    let roots = Prime::new(Bounds, PRIMES[0]).forward;
    assert!(within(&root_tree(Bounds, &roots, roots.get(Bounds, usize::MAX)), ROOT));
    assert!(within(&three_levels::<_, false>(Bounds, [3.2; 8], &[ROOT; 7]), 3.2));
    assert!(within(&three_levels::<_, true>(Bounds, [1.0; 8], &[ROOT; 7]), 1.0));
}

/// The longest of these transforms draws on all three tables of roots.
#[test]
fn unreduced_values_stay_within_what_a_double_holds() {
    let kernel = spectrum::kernel(Bounds);
    for log_bits in 10..=26 {
        let (bits, factor) = (1 << log_bits, Integer::from(-1) << ((1u32 << log_bits) - 1));
        let layout = Layout::new(1, (bits, bits), 2).unwrap();
        let spectrum = kernel.spectrum(&layout, &[(&factor, 0)], NEVER);
        let lone = kernel.multiply(&spectrum, &[(&factor, 0)], NEVER);
        for product in [lone, kernel.dot(&[(&spectrum, &spectrum); 2], NEVER)] {
            assert_eq!(kernel.read(&product, Window { first: 0, shifts: &[0] }, NEVER), [0]);
        }
    }
}
