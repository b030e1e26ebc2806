//! Each kernel that this processor can run, against GMP.

use proptest::prelude::*;
use rug::integer::{IsPrime, Order};

use super::*;
use crate::arith::shifted;

static RUNNABLE: LazyLock<Vec<Box<dyn Kernel>>> =
    LazyLock::new(|| KERNELS.iter().filter_map(|(.., detect)| Some(detect()?())).collect());

fn integer(words: usize) -> impl Strategy<Value = Integer> {
    let word = prop_oneof![4 => any::<u64>(), 1 => Just(0), 1 => Just(u64::MAX)];
    (prop::collection::vec(word, 0..words), any::<bool>()).prop_map(|(words, negative)| {
        Integer::from_digits(&words, Order::Lsf) * if negative { -1 } else { 1 }
    })
}

fn all_ones(bits: u64) -> Integer {
    (Integer::from(1) << bits as u32) - 1
}

#[test]
fn the_moduli_are_primes_of_the_assumed_form() {
    for prime in prime::PRIMES {
        assert_ne!(Integer::from(prime).is_probably_prime(40), IsPrime::No);
        assert_eq!(prime % (1 << prime::MAX_LOG_LENGTH), 1);
        assert!(prime < 1 << 50 && prime > (1 << 50) - (1 << 40));
    }
    assert!(prime::PRIMES.is_sorted());
}

/// All ones, filling a transform to its last point, make every point as large as it can be.
#[test]
fn extreme_operands_fill_each_layout() {
    for (log_length, primes) in (6..=13).flat_map(|n| [(n, 3), (n, 4), (n, 5)]).chain([(20, 4)]) {
        let bits = u64::from((50 * primes - 3 - log_length) / 2) << (log_length - 1);
        let layout = Layout::new(1, (bits, bits), 1).unwrap();
        assert_eq!((layout.log_length, layout.primes), (log_length, primes as usize));
        let (ones, sparse) = (all_ones(bits), Integer::from(1) << (bits as u32 - 1));
        let cases = [(&ones, ones.clone()), (&ones, -ones.clone()), (&sparse, sparse.clone())];
        for (a, b) in &cases[..if log_length > 13 { 1 } else { 3 }] {
            let expected = (*a * b).complete();
            for kernel in RUNNABLE.iter() {
                assert!(multiply_with(kernel.as_ref(), a, b).unwrap() == expected, "{layout:?}");
            }
        }
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(60))]

    #[test]
    fn integer_products_equal_gmp(a in integer(3000), b in integer(600)) {
        for kernel in RUNNABLE.iter() {
            prop_assert!(multiply_with(kernel.as_ref(), &a, &b).unwrap() == (&a * &b).complete());
        }
    }

    #[test]
    fn polynomial_products_equal_the_schoolbook(
        a in prop::collection::vec(integer(40), 1..30),
        b in prop::collection::vec(integer(20), 1..30),
        shift in prop_oneof![0..70i64, -4000..0i64],
    ) {
        let mut expected = vec![Integer::new(); a.len() + b.len() - 1];
        for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
            expected[i + j] += (&a[i] * &b[j]).complete() * 2u32;
        }
        let layout = Layout::new(expected.len(), (40 * 64, 20 * 64), 2).unwrap();
        for kernel in RUNNABLE.iter() {
            let [a, b] = [&a, &b].map(|factor| {
                factor.iter().map(|value| (value, 0)).collect::<Vec<_>>()
            });
            let product = |layout: Layout| {
                let [a, b] = [&a, &b].map(|factor| kernel.spectrum(&layout, factor, NEVER));
                kernel.dot(&[(&a, &b), (&b, &a)], NEVER)
            };
            let window = Window { first: 0, shifts: &vec![shift; expected.len()] };
            let found = kernel.read(&product(layout), window, NEVER);
            let parts: Vec<_> = layout.by_prime().map(|one| product(one).trim(window)).collect();
            prop_assert!(found == kernel.combine(&layout, &parts, window, NEVER));
            prop_assert_eq!(found.len(), expected.len());
            for (found, expected) in found.iter().zip(&expected) {
                let error = (found - shifted(expected, shift)).abs();
                prop_assert!(error <= u32::from(shift < 0));
            }
        }
    }
}
