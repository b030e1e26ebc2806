//! Parts of products of power series with long coefficients, each to a stated precision.

mod pass;
mod rectangle;
#[cfg(test)]
mod tests;
mod tile;

use std::collections::HashMap;
use std::ops::Range;

use super::Dyadic;
use super::ntt::{Layout, Spectrum};
use crate::{Monitor, Result};
use pass::{Pass, spectra};
use rectangle::Rectangle;
use tile::{Cut, Factor, Outline, Tile};

/// Each product of two coefficients reaches its sum with an error below this many units: one for
/// each factor's cut, and two for reading the sum back.
pub const ERROR_PER_PRODUCT: u64 = 4;

/// Taken one prime at a time, a product this many times as long fits the same memory.
const BY_PRIME_GAIN: usize = 3;

/// A series that receives Σ kernel·signal over its `pairs` of (kernel, signal) indices. The
/// exponent of each of its `sums` says how precisely.
pub struct Sink<'a> {
    pub pairs: &'a [(usize, usize)],
    pub sums: &'a mut [Dyadic],
}

/// Multiplies signals by a fixed set of kernels, and keeps the kernels' transforms for reuse.
pub struct Convolver<'a> {
    kernels: Vec<&'a [Dyadic]>,
    /// No spectrum is larger than this many bytes, unless one coefficient forces it.
    spectrum_limit: usize,
    monitor: &'a Monitor,
    kept: HashMap<Range<usize>, Transformed>,
}

/// The spectra of a stretch of each kernel.
struct Transformed {
    slope: i64,
    cut: Cut,
    layout: Layout,
    rows: usize,
    products: usize,
    spectra: Vec<Option<Spectrum>>,
}

impl<'a> Convolver<'a> {
    pub fn new(kernels: Vec<&'a [Dyadic]>, spectrum_limit: usize, monitor: &'a Monitor) -> Self {
        Self { kernels, spectrum_limit, monitor, kept: HashMap::new() }
    }

    /// Adds Σ kernel\[m − k\]·signal\[k\] over k in `inputs` to each sink's sum m, for m in
    /// `outputs`. Series count as 0 past their ends. `work` is reported to the monitor. After a
    /// cancellation the sums mean nothing.
    pub fn add(
        &mut self,
        signals: &[&[Dyadic]],
        inputs: Range<usize>,
        sinks: &mut [Sink<'_>],
        outputs: Range<usize>,
        work: f64,
    ) -> Result<()> {
        let sums: Vec<&[Dyadic]> = sinks.iter().map(|sink| &*sink.sums).collect();
        let lengths = [signals, &self.kernels, &sums].map(|all| all.iter().map(|s| s.len()).max());
        let Some(part) =
            Rectangle::clipped(inputs, outputs, lengths.map(Option::unwrap_or_default))
        else {
            return self.monitor.advance(work);
        };
        let tile = Tile {
            signal: Factor::new(signals, &part.inputs),
            kernel: Factor::new(&self.kernels, &part.lags),
            precision: Outline::new(&sums, &part.outputs, |sum| Some(-sum.exponent)),
        };
        let slope = tile.best_slope();
        if tile.width(slope) <= 0 {
            return self.monitor.advance(work);
        }
        let (signal_cut, cut) = tile.cuts(slope);
        let products = sinks.iter().map(|sink| sink.pairs.len()).max().unwrap_or(1);
        let single = part.inputs.len() == 1 && part.outputs.len() == 1;
        let fits =
            |layout: &Layout| single || layout.bytes() <= BY_PRIME_GAIN * self.spectrum_limit;
        let Some(layout) =
            Layout::new(part.rows(), (signal_cut.width, cut.width), products).filter(fits)
        else {
            return part.halves().into_iter().try_for_each(|(inputs, outputs)| {
                self.add(signals, inputs, sinks, outputs, work / 2.0)
            });
        };

        let monitor = self.monitor;
        let pass = |slope: i64, kernel: Cut| {
            let cut = tile.cuts(slope).0;
            Pass { signals, part: &part, slope, cut, unit: cut.exponent + kernel.exponent, monitor }
        };
        let transform =
            |layout: &Layout| spectra(&self.kernels, &part.lags, (slope, cut), layout, monitor);
        if layout.bytes() > self.spectrum_limit {
            return pass(slope, cut).add_by_prime(layout, transform, sinks, work);
        }
        // Two transforms of the kept size beat three of the new size while it is not much less.
        let kept = self.kept.remove(&part.lags).filter(|kept| {
            let (signal, kernel) = tile.cuts(kept.slope);
            kept.cut.exponent <= kernel.exponent
                && (kept.rows >= part.rows() && kept.products >= products)
                && kept.layout.holds((signal.width, kept.cut.width))
                && 2 * kept.layout.bytes() <= 3 * layout.bytes()
        });
        let kernels = kept.unwrap_or_else(|| {
            let spectra = transform(&layout);
            Transformed { slope, cut, layout, rows: part.rows(), products, spectra }
        });
        pass(kernels.slope, kernels.cut).add(&kernels.layout, &kernels.spectra, sinks);
        let held: usize = self.kept.values().map(|kept| kept.layout.bytes()).sum();
        if held + kernels.layout.bytes() <= self.spectrum_limit / 2 {
            self.kept.insert(part.lags, kernels);
        }
        self.monitor.advance(work)
    }
}
