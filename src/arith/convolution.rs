//! Parts of products of power series with long coefficients, each to a stated precision.

use std::collections::HashMap;
use std::ops::Range;

use rayon::prelude::*;
use rug::Integer;

use super::Dyadic;
use super::ntt::{self, Layout, Spectrum, Window};
use super::tile::{Cut, Factor, Outline, Tile};
use crate::{Monitor, Result};

/// Each product of two coefficients reaches its sum with an error below this many units: one for
/// each factor's cut, and two for reading the sum back.
pub const ERROR_PER_PRODUCT: u64 = 4;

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

/// The terms kernel\[lag\]·signal\[input\] with lag + input among `outputs`.
struct Rectangle {
    inputs: Range<usize>,
    lags: Range<usize>,
    outputs: Range<usize>,
}

impl Rectangle {
    /// The degrees of the outputs within the product of the two stretches.
    fn window(&self) -> Range<usize> {
        let origin = self.inputs.start + self.lags.start;
        self.outputs.start - origin..self.outputs.end - origin
    }

    /// A cyclic product of this length wraps nothing onto the window.
    fn rows(&self) -> usize {
        let (window, inputs, lags) = (self.window(), self.inputs.len(), self.lags.len());
        window.end.max(inputs + lags - 1 - window.start).max(inputs).max(lags)
    }
}

fn halves(range: &Range<usize>) -> [Range<usize>; 2] {
    let middle = range.start.midpoint(range.end);
    [range.start..middle, middle..range.end]
}

impl<'a> Convolver<'a> {
    pub fn new(kernels: Vec<&'a [Dyadic]>, spectrum_limit: usize, monitor: &'a Monitor) -> Self {
        Self { kernels, spectrum_limit, monitor, kept: HashMap::new() }
    }

    /// Adds Σ kernel\[m − k\]·signal\[k\] over k in `inputs` to each sink's sum m, for m in
    /// `outputs`. Series count as 0 past their ends. `work` is reported to the monitor.
    pub fn add(
        &mut self,
        signals: &[&[Dyadic]],
        inputs: Range<usize>,
        sinks: &mut [Sink<'_>],
        outputs: Range<usize>,
        work: f64,
    ) -> Result<()> {
        let Some(part) = self.clip(signals, inputs, sinks, outputs) else {
            return self.monitor.advance(work);
        };
        let sums: Vec<&[Dyadic]> = sinks.iter().map(|sink| &*sink.sums).collect();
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
        let layout = Layout::new(part.rows(), (signal_cut.width, cut.width), products);
        let Some(layout) = layout.filter(|layout| single || layout.bytes() <= self.spectrum_limit)
        else {
            let Rectangle { inputs, outputs, .. } = part;
            let pieces = match inputs.len() > outputs.len() {
                true => halves(&inputs).map(|inputs| (inputs, outputs.clone())),
                false => halves(&outputs).map(|outputs| (inputs.clone(), outputs)),
            };
            return pieces.into_iter().try_for_each(|(inputs, outputs)| {
                self.add(signals, inputs, sinks, outputs, work / 2.0)
            });
        };

        // Two transforms of the kept size beat three of the new size while it is not much less.
        let kept = self.kept.remove(&part.lags).filter(|kept| {
            let (signal, kernel) = tile.cuts(kept.slope);
            kept.cut.exponent <= kernel.exponent
                && (kept.rows >= part.rows() && kept.products >= products)
                && kept.layout.holds((signal.width, kept.cut.width))
                && 2 * kept.layout.bytes() <= 3 * layout.bytes()
        });
        let kernels = kept.unwrap_or_else(|| {
            let spectra = spectra(&self.kernels, &part.lags, slope, cut, &layout);
            Transformed { slope, cut, layout, rows: part.rows(), products, spectra }
        });
        self.monitor.check()?;
        self.multiply(&kernels, signals, tile.cuts(kernels.slope).0, &part, sinks)?;
        let held: usize = self.kept.values().map(|kept| kept.layout.bytes()).sum();
        if held + kernels.layout.bytes() <= self.spectrum_limit / 2 {
            self.kept.insert(part.lags, kernels);
        }
        self.monitor.advance(work)
    }

    /// Shrinks the ranges to the indices that take part in some term.
    fn clip(
        &self,
        signals: &[&[Dyadic]],
        inputs: Range<usize>,
        sinks: &[Sink<'_>],
        outputs: Range<usize>,
    ) -> Option<Rectangle> {
        let longest = |series: &[&[Dyadic]]| series.iter().map(|values| values.len()).max();
        let reach = longest(&self.kernels)?.checked_sub(1)?;
        let end = outputs.end.min(sinks.iter().map(|sink| sink.sums.len()).max()?);
        let inputs = inputs.start.max(outputs.start.saturating_sub(reach))
            ..inputs.end.min(longest(signals)?).min(end);
        let outputs = outputs.start.max(inputs.start)..end.min(inputs.end + reach);
        (!inputs.is_empty() && !outputs.is_empty()).then(|| Rectangle {
            lags: (outputs.start + 1).saturating_sub(inputs.end)
                ..(outputs.end - inputs.start).min(reach + 1),
            inputs,
            outputs,
        })
    }

    fn multiply(
        &self,
        kernels: &Transformed,
        signals: &[&[Dyadic]],
        signal_cut: Cut,
        part: &Rectangle,
        sinks: &mut [Sink<'_>],
    ) -> Result<()> {
        let deliver = |sums: &mut [Dyadic], product: &dyn Fn(Window<'_>) -> Vec<Integer>| {
            self.monitor.check()?;
            let end = part.outputs.end.min(sums.len());
            let sums = &mut sums[part.outputs.start..end];
            let unit = signal_cut.exponent + kernels.cut.exponent;
            let shift = |(m, sum): (usize, &Dyadic)| unit - kernels.slope * m as i64 - sum.exponent;
            let shifts: Vec<i64> = part.outputs.clone().zip(&*sums).map(shift).collect();
            let values = product(Window { first: part.window().start, shifts: &shifts });
            let add = |(sum, value): (&mut Dyadic, Integer)| sum.mantissa += value;
            sums.par_iter_mut().zip(values).with_min_len(64).for_each(add);
            Ok(())
        };
        // A lone product needs no spectrum of its signal, which saves a third of the memory.
        if let [Sink { pairs: [(kernel, signal)], sums }] = sinks {
            let signal = levelled(signals[*signal], &part.inputs, kernels.slope, signal_cut);
            let (Some(kernel), Some(signal)) = (&kernels.spectra[*kernel], signal) else {
                return Ok(());
            };
            return deliver(sums, &|window| ntt::kernel().multiply(kernel, &signal, window));
        }
        let signals = spectra(signals, &part.inputs, kernels.slope, signal_cut, &kernels.layout);
        let wanted = sinks.par_iter_mut().filter(|sink| sink.sums.len() > part.outputs.start);
        wanted.try_for_each(|sink| {
            let factors = |&(kernel, signal): &(usize, usize)| {
                Some((kernels.spectra[kernel].as_ref()?, signals[signal].as_ref()?))
            };
            match &sink.pairs.iter().filter_map(factors).collect::<Vec<_>>()[..] {
                [] => Ok(()),
                pairs => deliver(sink.sums, &|window| ntt::kernel().dot(pairs, window)),
            }
        })
    }
}

/// The coefficients in `range`, levelled and cut, unless they are all 0.
fn levelled<'a>(
    values: &'a [Dyadic],
    range: &Range<usize>,
    slope: i64,
    cut: Cut,
) -> Option<Vec<(&'a Integer, i64)>> {
    let values = values.get(range.start..range.end.min(values.len()))?;
    let row = |(i, value): (i64, &'a Dyadic)| {
        (&value.mantissa, value.exponent + slope * i - cut.exponent)
    };
    let rows = (range.start as i64..).zip(values).map(row);
    values.iter().any(|value| !value.mantissa.is_zero()).then(|| rows.collect())
}

fn spectra(
    series: &[&[Dyadic]],
    range: &Range<usize>,
    slope: i64,
    cut: Cut,
    layout: &Layout,
) -> Vec<Option<Spectrum>> {
    let spectrum =
        |values| Some(ntt::kernel().spectrum(layout, &levelled(values, range, slope, cut)?));
    series.par_iter().copied().map(spectrum).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use rug::Rational;
    use rug::integer::Order;

    use super::*;

    fn series() -> impl Strategy<Value = Vec<Dyadic>> {
        let term = (prop::collection::vec(any::<i64>(), 0..9), -40..40i64);
        (prop::collection::vec(term, 0..40), -30..30i64).prop_map(|(terms, slope)| {
            let dyadic = |(i, (words, noise)): (i64, (Vec<i64>, i64))| {
                let sign = words.first().map_or(0, |word| word.signum());
                let words: Vec<u64> = words.iter().map(|&word| word as u64).collect();
                let exponent = slope * i + noise - 64 * words.len() as i64;
                Dyadic::new(Integer::from_digits(&words, Order::Lsf) * sign, exponent)
            };
            (0..).zip(terms).map(dyadic).collect()
        })
    }

    proptest! {
        #![proptest_config(crate::rule::testing::seeded(150))]

        #[test]
        fn sums_are_within_the_stated_error(
            (kernel, a, b) in (series(), series(), series()),
            (start, length, gap) in (0..10usize, 1..14usize, 0..20usize),
            (grid, slope) in (-600..100i64, -30..30i64),
            limit in prop::sample::select(vec![1 << 12, 1 << 24]),
            pairs in prop::sample::select(vec![vec![(0, 0)], vec![(0, 0), (0, 1)]]),
        ) {
            let monitor = Monitor::default();
            let mut convolver = Convolver::new(vec![&kernel], limit, &monitor);
            // The second round meets the same lags, and so may reuse a transform.
            for start in [start, start + length] {
                let (inputs, outputs) = (start..start + length, start + gap..start + gap + 12);
                let mut sums: Vec<_> = (0..50).map(|m| Dyadic::zero(grid + slope * m)).collect();
                let sinks = &mut [Sink { pairs: &pairs, sums: &mut sums }];
                convolver.add(&[&a, &b], inputs.clone(), sinks, outputs.clone(), 0.0).unwrap();
                for (m, sum) in sums.iter().enumerate() {
                    let term = |k: usize, signal: &[Dyadic]| {
                        let lag = m.checked_sub(k).filter(|_| outputs.contains(&m))?;
                        Some(kernel.get(lag)?.to_rational() * signal.get(k)?.to_rational())
                    };
                    let terms: Vec<Rational> = inputs.clone()
                        .flat_map(|k| pairs.iter().map(move |&(_, signal)| (k, signal)))
                        .filter_map(|(k, signal)| term(k, [&a, &b][signal]))
                        .collect();
                    let error = (terms.iter().sum::<Rational>() - sum.to_rational()).abs();
                    prop_assert!(error >> sum.exponent as isize <= ERROR_PER_PRODUCT * terms.len() as u64);
                }
            }
        }
    }
}
