//! Whole polynomials: into a spectrum, multiplied there, and out again.

use rayon::prelude::*;
use rug::Integer;

use super::buffer::Buffer;
use super::field::{Field, Line};
use super::layout::Layout;
use super::prime::{PRIMES, Prime};
use super::residues::{Scratch, gather, scatter};
use super::transform::{PARALLEL_LINES, transform};

/// A polynomial whose coefficients are each an integer times 2 to a shift, rounded towards zero.
pub type Coefficients<'a> = [(&'a Integer, i64)];

/// The transform of a polynomial.
pub struct Spectrum {
    layout: Layout,
    lines: Buffer,
}

/// The coefficients of a product from degree `first` on, each times 2 to its shift. They come
/// within 2 of that, and exact where the shift is not negative.
#[derive(Clone, Copy)]
pub struct Window<'a> {
    pub first: usize,
    pub shifts: &'a [i64],
}

/// The operations on spectra. All operands of one product share a kernel and a layout.
pub trait Kernel: Send + Sync {
    fn spectrum(&self, layout: &Layout, polynomial: &Coefficients<'_>) -> Spectrum;

    /// The product with a polynomial that is not needed again, in one pass over one buffer.
    fn multiply(&self, a: &Spectrum, b: &Coefficients<'_>, window: Window<'_>) -> Vec<Integer>;

    /// The sum of one or more products.
    fn dot(&self, pairs: &[(&Spectrum, &Spectrum)], window: Window<'_>) -> Vec<Integer>;
}

pub fn kernel<F: Field>(field: F) -> Box<dyn Kernel> {
    Box::new(PRIMES.map(|prime| Prime::new(field, prime)))
}

impl<F: Field> Kernel for [Prime<F>; PRIMES.len()] {
    fn spectrum(&self, layout: &Layout, polynomial: &Coefficients<'_>) -> Spectrum {
        let primes = &self[..layout.primes];
        let mut lines = write(primes, layout, polynomial);
        transform::<F, true, false>(primes, &mut lines, 0, &|_, _| {});
        Spectrum { layout: *layout, lines }
    }

    fn multiply(&self, a: &Spectrum, b: &Coefficients<'_>, window: Window<'_>) -> Vec<Integer> {
        let primes = &self[..a.layout.primes];
        let mut lines = write(primes, &a.layout, b);
        transform::<F, true, true>(primes, &mut lines, 0, &|start, block| {
            let factor = &a.lines[start..];
            update(
                primes,
                block,
                #[inline(always)]
                |field, at, old| field.mul(old, field.load(&factor[at])),
            );
        });
        read(primes, &a.layout, &lines, window)
    }

    fn dot(&self, pairs: &[(&Spectrum, &Spectrum)], window: Window<'_>) -> Vec<Integer> {
        let layout = &pairs[0].0.layout;
        let (primes, mut lines) = (&self[..layout.primes], Buffer::zeroed(layout.bytes()));
        transform::<F, false, true>(primes, &mut lines, 0, &|start, block| {
            for (a, b) in pairs {
                let (a, b) = (&a.lines[start..], &b.lines[start..]);
                update(
                    primes,
                    block,
                    #[inline(always)]
                    |field, at, old| {
                        field.add(old, field.mul(field.load(&a[at]), field.load(&b[at])))
                    },
                );
            }
        });
        read(primes, layout, &lines, window)
    }
}

/// Replaces each line by `change` of its field, its place and its old value.
fn update<F: Field>(
    primes: &[Prime<F>],
    lines: &mut [Line],
    change: impl Fn(F, usize, F::Vector) -> F::Vector,
) {
    primes[0].field.run(
        #[inline(always)]
        || {
            for ((at, line), prime) in lines.iter_mut().enumerate().zip(primes.iter().cycle()) {
                *line = prime.field.store(change(prime.field, at, prime.field.load(line)));
            }
        },
    );
}

fn write<F: Field>(primes: &[Prime<F>], layout: &Layout, polynomial: &Coefficients<'_>) -> Buffer {
    let mut lines = Buffer::zeroed(layout.bytes());
    let fill = |scratch: &mut Scratch, (row, &coefficient): (&mut [Line], _)| {
        scatter(primes, layout, coefficient, row, scratch);
    };
    let rows = &mut lines[..polynomial.len() * layout.row_lines()];
    if rows.len() < PARALLEL_LINES {
        let mut scratch = Scratch::default();
        rows.chunks_mut(layout.row_lines()).zip(polynomial).for_each(|row| fill(&mut scratch, row));
    } else {
        rows.par_chunks_mut(layout.row_lines())
            .zip(polynomial)
            .for_each_init(Scratch::default, fill);
    }
    lines
}

fn read<F: Field>(
    primes: &[Prime<F>],
    layout: &Layout,
    lines: &[Line],
    Window { first, shifts }: Window<'_>,
) -> Vec<Integer> {
    let gather = match layout.primes {
        3 => gather::<F, 3>,
        4 => gather::<F, 4>,
        _ => gather::<F, 5>,
    };
    let value = |scratch: &mut Scratch, (row, &shift)| gather(primes, layout, row, shift, scratch);
    let rows = &lines[first * layout.row_lines()..][..shifts.len() * layout.row_lines()];
    if rows.len() < PARALLEL_LINES {
        let mut scratch = Scratch::default();
        rows.chunks(layout.row_lines()).zip(shifts).map(|row| value(&mut scratch, row)).collect()
    } else {
        rows.par_chunks(layout.row_lines()).zip(shifts).map_init(Scratch::default, value).collect()
    }
}
