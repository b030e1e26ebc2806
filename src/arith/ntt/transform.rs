//! The transform. Block i holds a polynomial modulo x^2n − w(i)², and splits into blocks 2i and
//! 2i + 1, modulo x^n ∓ w(i). Data is in groups of one line for each prime, eight points a group.

use rayon::prelude::*;

use super::field::{Field, Line};
use super::prime::{Prime, Roots};

/// Below this many lines, handing work to another thread costs more than it saves.
pub const PARALLEL_LINES: usize = 1 << 11;

/// Groups that a pass takes for one prime before it turns to the next: few enough to stay cached.
const RUN_GROUPS: usize = 64;

/// Transforms block `index`, or with `INVERSE` undoes that, apart from a factor of its length.
pub fn transform<F: Field, const INVERSE: bool>(
    primes: &[Prime<F>],
    data: &mut [Line],
    index: usize,
) {
    let groups = data.len() / primes.len();
    if groups == 8 {
        return last_levels::<F, INVERSE>(primes, data, index);
    }
    let radix = if groups < 64 { 2 } else { 8 };
    let split = |data: &mut [Line]| match radix {
        2 => split_in_two::<F, INVERSE>(primes, data, index),
        _ => split_in_eight::<F, INVERSE>(primes, data, index),
    };
    if !INVERSE {
        split(data);
    }
    let part = data.len() / radix;
    let descend = |(i, data)| transform::<F, INVERSE>(primes, data, radix * index + i);
    if data.len() < PARALLEL_LINES {
        data.chunks_mut(part).enumerate().for_each(descend);
    } else {
        data.par_chunks_mut(part).enumerate().for_each(descend);
    }
    if INVERSE {
        split(data);
    }
}

#[inline(always)]
fn roots<F, const INVERSE: bool>(prime: &Prime<F>) -> &Roots {
    if INVERSE { &prime.backward } else { &prime.forward }
}

#[inline(always)]
fn butterfly<F: Field, const INVERSE: bool>(
    field: F,
    (a, b): (F::Vector, F::Vector),
    root: F::Vector,
) -> (F::Vector, F::Vector) {
    if INVERSE {
        (field.add(a, b), field.mul(field.sub(a, b), root))
    } else {
        let turned = field.mul(b, root);
        (field.add(a, turned), field.sub(a, turned))
    }
}

/// The seven roots of three levels below block i, from `deepest` = w(4i), in the order of a heap.
#[inline(always)]
fn root_tree<F: Field>(field: F, roots: &Roots, deepest: F::Vector) -> [F::Vector; 7] {
    let middle = field.mul(deepest, deepest);
    [
        field.mul(middle, middle),
        middle,
        field.mul(middle, roots.get(field, 1)),
        deepest,
        field.mul(deepest, roots.get(field, 1)),
        field.mul(deepest, roots.get(field, 2)),
        field.mul(deepest, roots.get(field, 3)),
    ]
}

#[inline(always)]
fn three_levels<F: Field, const INVERSE: bool>(
    field: F,
    mut values: [F::Vector; 8],
    tree: &[F::Vector; 7],
) -> [F::Vector; 8] {
    macro_rules! level {
        ($(($a:literal, $b:literal, $root:literal)),*) => {{$(
            (values[$a], values[$b]) =
                butterfly::<F, INVERSE>(field, (values[$a], values[$b]), tree[$root]);
        )*}};
    }
    macro_rules! outer_level {
        ($top:expr) => {
            if $top {
                level!((0, 4, 0), (1, 5, 0), (2, 6, 0), (3, 7, 0))
            } else {
                level!((0, 1, 3), (2, 3, 4), (4, 5, 5), (6, 7, 6))
            }
        };
    }
    outer_level!(!INVERSE);
    level!((0, 2, 1), (1, 3, 1), (4, 6, 2), (5, 7, 2));
    outer_level!(INVERSE);
    values
}

fn split_in_two<F: Field, const INVERSE: bool>(
    primes: &[Prime<F>],
    data: &mut [Line],
    index: usize,
) {
    let (low, high) = data.split_at_mut(data.len() / 2);
    primes[0].field.run(
        #[inline(always)]
        || {
            for (first, prime) in primes.iter().enumerate() {
                let field = prime.field;
                let root = roots::<F, INVERSE>(prime).get(field, index);
                for at in (first..low.len()).step_by(primes.len()) {
                    let pair = (field.load(&low[at]), field.load(&high[at]));
                    let (a, b) = butterfly::<F, INVERSE>(field, pair, root);
                    (low[at], high[at]) = (field.store(a), field.store(b));
                }
            }
        },
    );
}

fn split_in_eight<F: Field, const INVERSE: bool>(
    primes: &[Prime<F>],
    data: &mut [Line],
    index: usize,
) {
    let mut eighths = data.chunks_mut(data.len() / 8);
    let parts = std::array::from_fn(|_| eighths.next().unwrap_or_default());
    mix_eighths::<F, INVERSE>(primes, parts, index);
}

fn mix_eighths<F: Field, const INVERSE: bool>(
    primes: &[Prime<F>],
    mut parts: [&mut [Line]; 8],
    index: usize,
) {
    let length = parts[0].len();
    if length > RUN_GROUPS * primes.len() {
        let ends =
            parts.each_mut().map(|part| part.split_off_mut(length / 2..).unwrap_or_default());
        let mix = |parts| mix_eighths::<F, INVERSE>(primes, parts, index);
        rayon::join(|| mix(parts), || mix(ends));
        return;
    }
    let parts = parts.map(|part| &mut part[..length]);
    primes[0].field.run(
        #[inline(always)]
        || {
            for (first, prime) in primes.iter().enumerate() {
                let (field, roots) = (prime.field, roots::<F, INVERSE>(prime));
                let tree = root_tree(field, roots, roots.get(field, 4 * index));
                for at in (first..length).step_by(primes.len()) {
                    let mut values = [tree[0]; 8];
                    for i in 0..8 {
                        values[i] = field.load(&parts[i][at]);
                    }
                    values = three_levels::<F, INVERSE>(field, values, &tree);
                    for i in 0..8 {
                        parts[i][at] = field.store(values[i]);
                    }
                }
            }
        },
    );
}

/// The six levels of a block of 64 points. The last three work on its transpose, which is left
/// as it is, since a pointwise product does not mind the order.
fn last_levels<F: Field, const INVERSE: bool>(
    primes: &[Prime<F>],
    data: &mut [Line],
    index: usize,
) {
    primes[0].field.run(
        #[inline(always)]
        || {
            for (first, prime) in primes.iter().enumerate() {
                let (field, roots) = (prime.field, roots::<F, INVERSE>(prime));
                let across = root_tree(field, roots, roots.get(field, 4 * index));
                let by_lane = field.mul(roots.get(field, 32 * index), field.import(&roots.lanes));
                let within = root_tree(field, roots, by_lane);
                let (before, after) = if INVERSE { (within, across) } else { (across, within) };
                let mut values = [by_lane; 8];
                for i in 0..8 {
                    values[i] = field.load(&data[i * primes.len() + first]);
                }
                values = field.transpose(three_levels::<F, INVERSE>(field, values, &before));
                values = three_levels::<F, INVERSE>(field, values, &after);
                for i in 0..8 {
                    data[i * primes.len() + first] = field.store(values[i]);
                }
            }
        },
    );
}
