//! Whole polynomials: into a spectrum, multiplied there, and out again.

use rayon::prelude::*;
use rug::Integer;

use super::buffer::Buffer;
use super::field::{Field, Line};
use super::layout::Layout;
use super::prime::{PRIMES, Prime};
use super::residues::{Scratch, gather, scatter};
use super::transform::{PARALLEL_LINES, Stop, transform};

/// A polynomial whose coefficients are each an integer times 2 to a shift, rounded towards zero.
pub type Coefficients<'a> = [(&'a Integer, i64)];

/// The transform of a polynomial.
pub struct Spectrum {
    layout: Layout,
    lines: Buffer,
}

/// A product of polynomials, as the residues of its digits.
pub struct Product(Spectrum);

/// Of a product modulo one prime, the end of each row that a window needs.
pub struct Trimmed(Vec<Vec<Line>>);

impl Product {
    fn rows(&self, Window { first, shifts }: Window<'_>) -> &[Line] {
        let Spectrum { layout, lines } = &self.0;
        &lines[first * layout.row_lines()..][..shifts.len() * layout.row_lines()]
    }

    pub fn trim(&self, window: Window<'_>) -> Trimmed {
        let layout = &self.0.layout;
        let end = |(row, &shift): (&[Line], _)| row[layout.negligible_groups(shift)..].to_vec();
        let rows = self.rows(window).par_chunks(layout.row_lines());
        Trimmed(rows.zip(window.shifts).map(end).collect())
    }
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
    fn spectrum(&self, layout: &Layout, polynomial: &Coefficients<'_>, stop: Stop<'_>) -> Spectrum;

    /// The product with a polynomial that is not needed again, in one pass over one buffer.
    fn multiply(&self, a: &Spectrum, b: &Coefficients<'_>, stop: Stop<'_>) -> Product;

    /// The sum of one or more products.
    fn dot(&self, pairs: &[(&Spectrum, &Spectrum)], stop: Stop<'_>) -> Product;

    /// The window of a product that holds all its primes.
    fn read(&self, product: &Product, window: Window<'_>, stop: Stop<'_>) -> Vec<Integer>;

    /// The same, from its part for each prime of `layout`.
    fn combine(
        &self,
        layout: &Layout,
        parts: &[Trimmed],
        window: Window<'_>,
        stop: Stop<'_>,
    ) -> Vec<Integer>;
}

pub fn kernel<F: Field>(field: F) -> Box<dyn Kernel> {
    Box::new(PRIMES.map(|prime| Prime::new(field, prime)))
}

impl<F: Field> Kernel for [Prime<F>; PRIMES.len()] {
    fn spectrum(&self, layout: &Layout, polynomial: &Coefficients<'_>, stop: Stop<'_>) -> Spectrum {
        let primes = &self[layout.held()];
        let mut lines = write(primes, layout, polynomial, stop);
        transform::<F, true, false>(primes, &mut lines, 0, &|_, _| {}, stop);
        Spectrum { layout: *layout, lines }
    }

    fn multiply(&self, a: &Spectrum, b: &Coefficients<'_>, stop: Stop<'_>) -> Product {
        let primes = &self[a.layout.held()];
        let mut lines = write(primes, &a.layout, b, stop);
        transform::<F, true, true>(
            primes,
            &mut lines,
            0,
            &|start, block| {
                let factor = &a.lines[start..];
                update(
                    primes,
                    block,
                    #[inline(always)]
                    |field, at, old| field.mul(old, field.load(&factor[at])),
                );
            },
            stop,
        );
        Product(Spectrum { layout: a.layout, lines })
    }

    fn dot(&self, pairs: &[(&Spectrum, &Spectrum)], stop: Stop<'_>) -> Product {
        let layout = &pairs[0].0.layout;
        let (primes, mut lines) = (&self[layout.held()], Buffer::zeroed(layout.bytes()));
        transform::<F, false, true>(
            primes,
            &mut lines,
            0,
            &|start, block| {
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
            },
            stop,
        );
        Product(Spectrum { layout: *layout, lines })
    }

    fn read(&self, product: &Product, window: Window<'_>, stop: Stop<'_>) -> Vec<Integer> {
        let (layout, rows) = (&product.0.layout, product.rows(window));
        let value =
            |scratch: &mut Scratch, (row, &shift)| gather(self, layout, row, shift, scratch);
        if rows.len() < PARALLEL_LINES {
            let (mut scratch, rows) = (Scratch::default(), rows.chunks(layout.row_lines()));
            return rows.zip(window.shifts).map(|row| value(&mut scratch, row)).collect();
        }
        let rows = rows.par_chunks(layout.row_lines()).zip(window.shifts).filter(|_| !stop());
        rows.map_init(Scratch::default, value).collect()
    }

    fn combine(
        &self,
        layout: &Layout,
        parts: &[Trimmed],
        window: Window<'_>,
        stop: Stop<'_>,
    ) -> Vec<Integer> {
        let buffers = || (Scratch::default(), vec![Line::default(); layout.row_lines()]);
        let value = |(scratch, row): &mut (Scratch, Vec<Line>), (at, &shift): (usize, &i64)| {
            for (prime, Trimmed(ends)) in parts.iter().enumerate() {
                let groups = row.rchunks_mut(layout.primes).zip(ends[at].iter().rev());
                groups.for_each(|(group, line)| group[prime] = *line);
            }
            gather(self, layout, row, shift, scratch)
        };
        window.shifts.par_iter().enumerate().filter(|_| !stop()).map_init(buffers, value).collect()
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

fn write<F: Field>(
    primes: &[Prime<F>],
    layout: &Layout,
    polynomial: &Coefficients<'_>,
    stop: Stop<'_>,
) -> Buffer {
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
            .filter(|_| !stop())
            .for_each_init(Scratch::default, fill);
    }
    lines
}
