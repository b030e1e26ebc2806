//! Whole polynomials: into a spectrum, multiplied there, and out again.

use rayon::prelude::*;
use rug::Integer;

use super::field::{Field, Line};
use super::layout::Layout;
use super::prime::{PRIMES, Prime};
use super::residues::{Scratch, gather, scatter};
use super::transform::{PARALLEL_LINES, transform};

/// The transform of a polynomial.
pub struct Spectrum {
    layout: Layout,
    lines: Vec<Line>,
}

/// The operations on spectra. All operands of one product share a kernel and a layout.
pub trait Kernel: Send + Sync {
    /// The spectrum of the polynomial whose coefficients are each value times 2 to its shift,
    /// rounded towards zero.
    fn forward(&self, layout: &Layout, coefficients: &[(&Integer, i64)]) -> Spectrum;

    fn multiply(&self, product: &mut Spectrum, factor: &Spectrum);

    /// The sum of one or more products.
    fn dot(&self, pairs: &[(&Spectrum, &Spectrum)]) -> Spectrum;

    /// The coefficients of a product from degree `first` on, each times 2 to its shift: within 2,
    /// and exact where the shift is not negative.
    fn inverse(&self, product: Spectrum, first: usize, shifts: &[i64]) -> Vec<Integer>;
}

pub fn kernel<F: Field>(field: F) -> Box<dyn Kernel> {
    Box::new(PRIMES.map(|prime| Prime::new(field, prime)))
}

/// Calls `work` on each stretch of `length` lines, with its number: in parallel if that pays.
fn stretches<S: Default>(
    lines: &mut [Line],
    length: usize,
    work: impl Fn(&mut S, (usize, &mut [Line])) + Send + Sync,
) {
    if lines.len() < PARALLEL_LINES {
        let mut state = S::default();
        lines.chunks_mut(length).enumerate().for_each(|stretch| work(&mut state, stretch));
    } else {
        lines.par_chunks_mut(length).enumerate().for_each_init(S::default, work);
    }
}

impl Spectrum {
    fn new(layout: &Layout) -> Self {
        Self { layout: *layout, lines: vec![Line::default(); layout.bytes() / size_of::<Line>()] }
    }

    /// Replaces each line by `update` of its field, its place and its old value.
    fn update<F: Field>(
        &mut self,
        primes: &[Prime<F>],
        update: impl Fn(F, usize, F::Vector) -> F::Vector + Sync,
    ) {
        let count = self.layout.primes;
        stretches(&mut self.lines, 64 * count, |(): &mut (), (stretch, lines)| {
            primes[0].field.run(
                #[inline(always)]
                || {
                    for (first, prime) in primes[..count].iter().enumerate() {
                        let field = prime.field;
                        for at in (first..lines.len()).step_by(count) {
                            let old = field.load(&lines[at]);
                            lines[at] = field.store(update(field, stretch * 64 * count + at, old));
                        }
                    }
                },
            );
        });
    }
}

impl<F: Field> Kernel for [Prime<F>; PRIMES.len()] {
    fn forward(&self, layout: &Layout, coefficients: &[(&Integer, i64)]) -> Spectrum {
        let primes = &self[..layout.primes];
        let mut spectrum = Spectrum::new(layout);
        let rows = &mut spectrum.lines[..coefficients.len() * layout.row_lines()];
        stretches(rows, layout.row_lines(), |scratch, (degree, row)| {
            scatter(primes, layout, coefficients[degree], row, scratch);
        });
        transform::<F, false>(primes, &mut spectrum.lines, 0);
        spectrum
    }

    fn multiply(&self, product: &mut Spectrum, factor: &Spectrum) {
        product.update(
            self,
            #[inline(always)]
            |field, at, old| field.mul(old, field.load(&factor.lines[at])),
        );
    }

    fn dot(&self, pairs: &[(&Spectrum, &Spectrum)]) -> Spectrum {
        let mut total = Spectrum::new(&pairs[0].0.layout);
        total.update(
            self,
            #[inline(always)]
            |field, at, _| {
                let mut sum = field.splat(0);
                for (a, b) in pairs {
                    let product = field.mul(field.load(&a.lines[at]), field.load(&b.lines[at]));
                    sum = field.add(sum, product);
                }
                sum
            },
        );
        total
    }

    fn inverse(&self, mut product: Spectrum, first: usize, shifts: &[i64]) -> Vec<Integer> {
        let layout = &product.layout;
        let primes = &self[..layout.primes];
        transform::<F, true>(primes, &mut product.lines, 0);
        let gather = match layout.primes {
            3 => gather::<F, 3>,
            4 => gather::<F, 4>,
            _ => gather::<F, 5>,
        };
        let rows =
            &product.lines[first * layout.row_lines()..][..shifts.len() * layout.row_lines()];
        if let [shift] = shifts {
            return vec![gather(primes, layout, rows, *shift, &mut Scratch::default())];
        }
        rows.par_chunks(layout.row_lines())
            .zip(shifts)
            .with_min_len(PARALLEL_LINES / 8 / layout.row_lines() + 1)
            .map_init(Scratch::default, |scratch, (row, &shift)| {
                gather(primes, layout, row, shift, scratch)
            })
            .collect()
    }
}
