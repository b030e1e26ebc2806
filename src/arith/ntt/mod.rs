//! Exact long products by number-theoretic transforms, with the kernel chosen at run time.
//!
//! A polynomial with long integer coefficients becomes a [`Spectrum`]. Spectra multiply pointwise,
//! so one that is kept serves any number of products.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(test)]
mod bounds_test;
mod buffer;
mod field;
#[cfg(target_arch = "x86_64")]
mod ifma;
mod layout;
mod portable;
mod prime;
mod residues;
mod spectrum;
#[cfg(test)]
mod tests;
mod transform;

use std::sync::LazyLock;

use rug::{Complete, Integer};

pub use layout::Layout;
pub use spectrum::{Kernel, Product, Spectrum, Trimmed, Window};
use transform::NEVER;

use crate::{Monitor, Result};

/// What the cost model knows of a kernel, measured as `docs/performance.md` describes.
#[derive(Clone, Copy)]
pub struct Speed {
    /// Its time for a transform, where the IFMA kernel takes 1.
    pub slowness: f64,
    /// The size from which it multiplies two integers faster than GMP does.
    crossover_bits: u32,
}

/// Building a kernel's tables takes longer than a short sum does, so it waits until they are used.
type Builder = Box<dyn Fn() -> Box<dyn Kernel> + Send + Sync>;
type Entry = (&'static str, Speed, fn() -> Option<Builder>);

fn builder(field: impl field::Field) -> Builder {
    Box::new(move || spectrum::kernel(field))
}

/// The kernels, fastest first. Each has a builder only if the processor can run it.
const KERNELS: &[Entry] = &[
    #[cfg(target_arch = "x86_64")]
    ("ifma", Speed { slowness: 1.0, crossover_bits: 11_000 }, || ifma::Ifma::detect().map(builder)),
    #[cfg(target_arch = "x86_64")]
    ("avx2", Speed { slowness: 2.5, crossover_bits: 40_000 }, || avx2::Avx2::detect().map(builder)),
    ("portable", Speed { slowness: 9.0, crossover_bits: u32::MAX }, || {
        Some(builder(portable::Portable::default()))
    }),
];

/// The fastest kernel that runs here. `KEMPNER_KERNEL` rules out those before the one it names.
static CHOSEN: LazyLock<(Speed, Builder)> = LazyLock::new(|| {
    let wanted = std::env::var("KEMPNER_KERNEL").unwrap_or_default();
    let first = KERNELS.iter().position(|(name, ..)| *name == wanted).unwrap_or(0);
    let found = KERNELS[first..].iter().find_map(|(_, speed, detect)| Some((*speed, detect()?)));
    found.unwrap_or_else(|| unreachable!("the portable kernel runs anywhere"))
});

pub fn kernel() -> &'static dyn Kernel {
    static BUILT: LazyLock<Box<dyn Kernel>> = LazyLock::new(|| CHOSEN.1());
    BUILT.as_ref()
}

pub fn speed() -> Speed {
    CHOSEN.0
}

/// The exact product, by whichever of GMP and the transform is faster at this size.
pub fn multiply(a: &Integer, b: &Integer) -> Integer {
    let shorter = a.significant_bits().min(b.significant_bits());
    let long = shorter >= 1024 && shorter >= speed().crossover_bits;
    long.then(|| multiply_with(kernel(), a, b)).flatten().unwrap_or_else(|| (a * b).complete())
}

fn multiply_with(kernel: &dyn Kernel, a: &Integer, b: &Integer) -> Option<Integer> {
    let layout = Layout::new(1, (a.significant_bits().into(), b.significant_bits().into()), 1)?;
    let product = kernel.multiply(&kernel.spectrum(&layout, &[(a, 0)], NEVER), &[(b, 0)], NEVER);
    kernel.read(&product, Window { first: 0, shifts: &[0] }, NEVER).pop()
}

/// The exact product of two polynomials with integer coefficients, neither of them empty.
pub fn multiply_polynomials(
    a: &[Integer],
    b: &[Integer],
    monitor: &Monitor,
) -> Result<Vec<Integer>> {
    const SCHOOLBOOK_TERMS: usize = 12;
    let width =
        |factor: &[Integer]| factor.iter().map(Integer::significant_bits).max().unwrap_or(0);
    let length = a.len() + b.len() - 1;
    let layout = Layout::new(length, (width(a).into(), width(b).into()), 1);
    let Some(layout) = layout.filter(|_| a.len().min(b.len()) > SCHOOLBOOK_TERMS) else {
        let mut product = vec![Integer::new(); length];
        for (i, a) in a.iter().enumerate() {
            product[i..].iter_mut().zip(b).for_each(|(sum, b)| *sum += a * b);
        }
        return monitor.check().map(|()| product);
    };
    let is_square = std::ptr::eq(a, b);
    let [a, b] = [a, b].map(|factor| factor.iter().map(|value| (value, 0)).collect::<Vec<_>>());
    let stop = &|| monitor.is_cancelled();
    let spectrum = kernel().spectrum(&layout, &a, stop);
    let product = match is_square {
        true => kernel().dot(&[(&spectrum, &spectrum)], stop),
        false => kernel().multiply(&spectrum, &b, stop),
    };
    drop(spectrum);
    let product = kernel().read(&product, Window { first: 0, shifts: &vec![0; length] }, stop);
    monitor.check().map(|()| product)
}
