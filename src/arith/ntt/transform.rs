//! The transform. Block i holds a polynomial modulo x^2n − w(i)², and splits into blocks 2i and
//! 2i + 1, modulo x^n ∓ w(i). Data is in groups of one line for each prime, eight points a group.

use rayon::prelude::*;

use super::field::{Field, Line};
use super::prime::{PRIMES, Prime, Roots};

/// Asked now and then in long work. Once it says yes it has to keep saying so, and the results are
/// then meaningless.
pub type Stop<'a> = &'a (dyn Fn() -> bool + Sync);

pub const NEVER: Stop<'static> = &|| false;

/// Below this many lines, handing work to another thread costs more than it saves.
pub const PARALLEL_LINES: usize = 1 << 11;

/// A pass over a long block is shared out in runs of this many groups.
const RUN_GROUPS: usize = 256;

/// Blocks of this many groups or fewer stay in the first cache.
const CACHED_GROUPS: usize = 64;

/// Transforms block `index` if `FORWARD`, and then undoes that if `BACK`, apart from a factor of its
/// length. In between, `visit` gets each short block with the place of its first line, so that a
/// whole product touches distant memory no more often than its two transforms do.
pub fn transform<F: Field, const FORWARD: bool, const BACK: bool>(
    primes: &[Prime<F>],
    data: &mut [Line],
    index: usize,
    visit: &(dyn Fn(usize, &mut [Line]) + Sync),
    stop: Stop<'_>,
) {
    if data.len() <= CACHED_GROUPS * primes.len() {
        if FORWARD {
            cached::<F, false>(primes, data, index);
        }
        visit(index * data.len(), data);
        if BACK {
            cached::<F, true>(primes, data, index);
        }
        return;
    }
    if FORWARD {
        split_in_eight::<F, false>(primes, data, index, stop);
    }
    let part = data.len() / 8;
    let descend =
        |(i, data)| transform::<F, FORWARD, BACK>(primes, data, 8 * index + i, visit, stop);
    if data.len() < PARALLEL_LINES {
        data.chunks_mut(part).enumerate().for_each(descend);
    } else if !stop() {
        data.par_chunks_mut(part).enumerate().for_each(descend);
    }
    if BACK {
        split_in_eight::<F, true>(primes, data, index, stop);
    }
}

/// All the levels of a short block.
fn cached<F: Field, const INVERSE: bool>(primes: &[Prime<F>], data: &mut [Line], index: usize) {
    type Split<F> = fn(&[Prime<F>], &mut [Line], usize);
    let (parts, split): (usize, Split<F>) = match data.len() / primes.len() {
        8 => return last_levels::<F, INVERSE>(primes, data, index),
        CACHED_GROUPS => {
            (8, |primes, data, index| split_in_eight::<F, INVERSE>(primes, data, index, NEVER))
        }
        _ => (2, split_in_two::<F, INVERSE>),
    };
    if !INVERSE {
        split(primes, data, index);
    }
    for (i, part) in data.chunks_mut(data.len() / parts).enumerate() {
        cached::<F, INVERSE>(primes, part, parts * index + i);
    }
    if INVERSE {
        split(primes, data, index);
    }
}

#[inline(always)]
fn roots<F, const INVERSE: bool>(prime: &Prime<F>) -> &Roots {
    if INVERSE { &prime.backward } else { &prime.forward }
}

/// With `tight`, it reduces the one value that passes through no product.
#[inline(always)]
fn butterfly<F: Field, const INVERSE: bool>(
    field: F,
    (a, b): (F::Vector, F::Vector),
    root: F::Vector,
    tight: bool,
) -> (F::Vector, F::Vector) {
    if INVERSE {
        let (sum, difference) = field.loose_add_sub(a, b);
        (if tight { field.tighten(sum) } else { sum }, field.mul(difference, root))
    } else {
        field.loose_add_sub(if tight { field.tighten(a) } else { a }, field.mul(b, root))
    }
}

/// The seven roots of three levels below block i, from `deepest` = w(4i), in the order of a heap.
#[inline(always)]
pub fn root_tree<F: Field>(field: F, roots: &Roots, deepest: F::Vector) -> [F::Vector; 7] {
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
pub fn three_levels<F: Field, const INVERSE: bool>(
    field: F,
    mut values: [F::Vector; 8],
    tree: &[F::Vector; 7],
) -> [F::Vector; 8] {
    macro_rules! level {
        ($tight:expr, $(($a:literal, $b:literal, $root:literal)),*) => {{$(
            (values[$a], values[$b]) =
                butterfly::<F, INVERSE>(field, (values[$a], values[$b]), tree[$root], $tight);
        )*}};
    }
    macro_rules! outer_level {
        ($top:expr) => {
            if $top {
                level!(true, (0, 4, 0), (1, 5, 0), (2, 6, 0), (3, 7, 0))
            } else {
                level!(INVERSE, (0, 1, 3), (2, 3, 4), (4, 5, 5), (6, 7, 6))
            }
        };
    }
    outer_level!(!INVERSE);
    level!(false, (0, 2, 1), (1, 3, 1), (4, 6, 2), (5, 7, 2));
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
                    let (a, b) = butterfly::<F, INVERSE>(field, pair, root, true);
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
    stop: Stop<'_>,
) {
    let mut eighths = data.chunks_mut(data.len() / 8);
    let parts = std::array::from_fn(|_| eighths.next().unwrap_or_default());
    mix_eighths::<F, INVERSE>(primes, parts, index, stop);
}

fn mix_eighths<F: Field, const INVERSE: bool>(
    primes: &[Prime<F>],
    mut parts: [&mut [Line]; 8],
    index: usize,
    stop: Stop<'_>,
) {
    let length = parts[0].len();
    if length > RUN_GROUPS * primes.len() {
        let ends =
            parts.each_mut().map(|part| part.split_off_mut(length / 2..).unwrap_or_default());
        let mix = |parts| mix_eighths::<F, INVERSE>(primes, parts, index, stop);
        if !stop() {
            rayon::join(|| mix(parts), || mix(ends));
        }
        return;
    }
    primes[0].field.run(
        #[inline(always)]
        move || {
            let parts = parts.map(|part| &mut part[..length]);
            let mut trees = [[primes[0].field.splat(0); 7]; PRIMES.len()];
            for (tree, prime) in trees.iter_mut().zip(primes) {
                let (field, roots) = (prime.field, roots::<F, INVERSE>(prime));
                *tree = root_tree(field, roots, roots.get(field, 4 * index));
            }
            // Line by line rather than prime by prime, since the processor fetches that ahead.
            for (at, (prime, tree)) in (0..length).zip(primes.iter().zip(&trees).cycle()) {
                let mut values = [tree[0]; 8];
                for i in 0..8 {
                    values[i] = prime.field.load(&parts[i][at]);
                }
                values = three_levels::<F, INVERSE>(prime.field, values, tree);
                for i in 0..8 {
                    parts[i][at] = prime.field.store(values[i]);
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
                let lanes = field.tighten(field.import(&roots.lanes));
                let by_lane = field.mul(roots.get(field, 32 * index), lanes);
                let within = root_tree(field, roots, by_lane);
                let (before, after) = if INVERSE { (within, across) } else { (across, within) };
                let mut values = [by_lane; 8];
                for i in 0..8 {
                    values[i] = field.load(&data[i * primes.len() + first]);
                }
                values = field.transpose(three_levels::<F, INVERSE>(field, values, &before));
                values = three_levels::<F, INVERSE>(field, values, &after);
                for i in 0..8 {
                    let value = if INVERSE { values[i] } else { field.tighten(values[i]) };
                    data[i * primes.len() + first] = field.store(value);
                }
            }
        },
    );
}
