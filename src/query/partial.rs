//! Partial sums: by length, by bound and by number of terms.

use rug::{Integer, Rational};

use super::certify::{PATIENCE, Task};
use super::lengths::Lengths;
use super::{Kind, Series, Sum};
use crate::arith::{Cost, Interval};
use crate::methods::{Blocks, Job, Precision};
use crate::rule::Automaton;
use crate::series::{Enclosed, Problem, reciprocal_sum};
use crate::{Error, Method, Monitor, Options, Result};

/// A bound of any kind has at most this many bits, which is a little over 1,000 decimal digits.
pub const MAX_BOUND_BITS: u32 = 3_330;

/// Which members a partial sum takes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bound {
    /// Those with at most this many digits.
    MaxLength(Integer),
    /// Those that are at most this.
    UpTo(Integer),
    /// The first so many, or all if there are fewer.
    Terms(Integer),
}

/// A bound in terms of numerals.
enum Cut {
    Nothing,
    Length(Integer),
    /// The members up to this numeral, which need not be one.
    Numeral(Vec<u32>),
    /// Those of up to this length, and some of the longer ones.
    Beyond(usize),
}

impl Series {
    /// The sum over the members within `bound`, with every digit proved. The series may diverge.
    /// Time grows with the logarithm of the length, and about as the cube of the decimals.
    ///
    /// # Errors
    /// [`Error::Input`] for a negative bound, and [`Error::Limit`] for one past 10^1000.
    ///
    /// ```
    /// use kempner::{Bound, Options, Series};
    ///
    /// let harmonic = Series::new("only 0-9", 10)?;
    /// let sum = harmonic.partial(&Bound::UpTo(1_000_000.into()), &Options::new(18))?;
    /// assert_eq!(sum.value, "14.392726722865723631");
    /// # Ok::<(), kempner::Error>(())
    /// ```
    pub fn partial(&self, bound: &Bound, options: &Options) -> Result<Sum> {
        let (Bound::MaxLength(number) | Bound::UpTo(number) | Bound::Terms(number)) = bound;
        if *number < 0 {
            return Err(Error::Input("the bound of a partial sum cannot be negative".into()));
        }
        if number.significant_bits() > MAX_BOUND_BITS {
            return Err(Error::Limit("the bound of a partial sum can be 1e1000 at most".into()));
        }
        let (method, what, patience) = (Method::Baillie, "this partial sum", PATIENCE);
        if let (Kind::Share(share), Bound::MaxLength(length)) = (&self.kind, bound) {
            let prepare = |bits| Ok(share.prepare(bits, Some(length)));
            let members = |count| share.members(count).into_iter();
            let exact = || {
                short_sum(
                    share.shift,
                    share.base,
                    share.shift > 0,
                    members(20_000),
                    &Cut::Length(length.clone()),
                )
            };
            return Task { options, method, what, patience, prepare }.certify(exact);
        }
        let problem = self.problem("partial sums other than by length")?;
        let cut = match bound {
            Bound::MaxLength(length) => Cut::Length(length.clone()),
            Bound::UpTo(last) => Cut::Numeral(digits_of(last, self.base())),
            Bound::Terms(count) => match count.clone() - u32::from(problem.counts_zero()) {
                count if count < 0 => Cut::Nothing,
                count => nth_member(&problem.automaton, count, &options.monitor)?,
            },
        };
        let prepare = |bits| self.partial_job(problem, &cut, bits, &options.monitor);
        let exact = || {
            let members = problem.automaton.members();
            short_sum(problem.shift, self.base(), problem.counts_zero(), members, &cut)
        };
        Task { options, method, what, patience, prepare }.certify(exact)
    }

    /// The precision for sums to about 2^−`bits` over lengths of `length_bits` bits.
    pub(super) fn setting<'a>(
        &self,
        problem: &'a Problem,
        (bits, length_bits): (u32, u32),
        monitor: &Monitor,
    ) -> Result<(Precision<'a>, Option<u32>)> {
        // Each length multiplies by a rounded matrix, and adds up to log b.
        if self.converges().is_err() {
            return Ok((Precision::new(problem, bits + 2 * length_bits), None));
        }
        let mass_bits = problem.profile(monitor)?.mass_bits;
        Ok((Precision::new(problem, bits + 2 * mass_bits), Some(mass_bits)))
    }

    fn partial_job<'a>(
        &self,
        problem: &'a Problem,
        cut: &'a Cut,
        bits: u32,
        monitor: &Monitor,
    ) -> Result<Job<'a>> {
        let longest = match cut {
            Cut::Nothing => Integer::new(),
            Cut::Length(length) => length.clone(),
            Cut::Numeral(digits) => digits.len().into(),
            Cut::Beyond(length) => (*length).into(),
        };
        let setting = self.setting(problem, (bits, longest.significant_bits()), monitor)?;
        if matches!((cut, setting.1), (Cut::Beyond(_), None)) {
            return Err(Error::Limit(format!("that member has over {longest} digits")));
        }
        let lengths = longest.to_usize().unwrap_or(usize::MAX);
        let once = setting.0.cost(lengths);
        let cost =
            if matches!(cut, Cut::Numeral(_)) { once + once } else { once + Cost::default() };
        Ok(Job::new(cost, move |monitor| {
            let mut walk = Lengths::all(setting, monitor)?;
            let value = match cut {
                Cut::Nothing => Interval::new(64, 0),
                Cut::Numeral(digits) if !digits.is_empty() => {
                    let mut shorter = walk.through(&(longest - 1u32))?;
                    shorter += &block_up_to(setting, digits, monitor)?;
                    shorter
                }
                Cut::Beyond(_) => {
                    let least = walk.through(&longest)?;
                    walk.walk(|_, _| Some(true))?;
                    least.hull(&walk.total)
                }
                _ => walk.through(&longest)?,
            };
            Ok(Enclosed { value, level: None, terms: walk.length.to_usize().unwrap_or(usize::MAX) })
        }))
    }
}

fn digits_of(number: &Integer, base: u32) -> Vec<u32> {
    let (mut rest, mut digits) = (number.clone(), Vec::new());
    while rest != 0 {
        digits.push(rest.mod_u(base));
        rest /= base;
    }
    digits.reverse();
    digits
}

/// The sum over the members that are as long as the numeral `digits`, and at most that.
fn block_up_to(
    setting: (Precision<'_>, Option<u32>),
    digits: &[u32],
    monitor: &Monitor,
) -> Result<Interval> {
    let (precision, automaton) = (setting.0, &setting.0.problem.automaton);
    // The blocks hold the prefixes below the numeral's own, and at its end the numeral too.
    let end = |place: usize| digits[place] + u32::from(place + 1 == digits.len());
    let mut blocks = Blocks::below(&precision, end(0), monitor)?;
    let (mut own, mut state) = (Integer::from(digits[0]), automaton.first(digits[0]));
    while blocks.length() < digits.len() && !blocks.is_settled() {
        let place = blocks.length();
        blocks.lengthen(monitor)?;
        if let Some(state) = state {
            blocks.insert_children((&own, state), end(place), monitor)?;
        }
        own = own * automaton.base() + digits[place];
        state = state.and_then(|state| automaton.step(state, digits[place]));
    }
    if blocks.length() == digits.len() {
        return Ok(blocks.total(|state| automaton.accepts(state)));
    }
    let mut walk = Lengths::new(setting, blocks, Interval::new(precision.bits, 0), monitor);
    let before = walk.through(&(digits.len() - 1).into())?;
    let mut block = walk.through(&digits.len().into())?;
    block -= &before;
    // The members of one length that start with the numeral's own prefix add at most 1/prefix.
    block.widen_up(&Interval::new(32, 1).over(&own));
    Ok(block)
}

/// The cut after the member number `rank`, found by counting the words that each state accepts.
fn nth_member(automaton: &Automaton, mut rank: Integer, monitor: &Monitor) -> Result<Cut> {
    const MAX_LENGTH: usize = 20_000;
    const MAX_COUNTS: usize = 2_000_000;
    const MAX_DENSE_LENGTH: usize = 16;
    if rank == 0 {
        return Ok(Cut::Numeral(Vec::new()));
    }
    let (base, states) = (automaton.base(), 0..automaton.states() as u32);
    let longest = (MAX_COUNTS / states.len().max(1)).clamp(MAX_DENSE_LENGTH, MAX_LENGTH);
    let firsts: Vec<u32> = (1..base).filter_map(|digit| automaton.first(digit)).collect();
    // Entry k has, for each state, the accepted words of k digits, capped where only size matters.
    let mut counts: Vec<Vec<Integer>> =
        vec![states.clone().map(|state| u32::from(automaton.accepts(state)).into()).collect()];
    loop {
        monitor.check()?;
        let last = &counts[counts.len() - 1];
        let members: Integer = firsts.iter().map(|&state| &last[state as usize]).sum();
        if rank <= members {
            break;
        }
        if last.iter().all(Integer::is_zero) {
            return Ok(Cut::Length(counts.len().into()));
        }
        if counts.len() == longest {
            return Ok(Cut::Beyond(longest));
        }
        rank -= members;
        let longer = |state: u32| {
            let words = automaton.edges(state).iter();
            let words = words.map(|e| &last[e.target as usize] * automaton.label_size(e.label));
            words.fold(Integer::new(), |sum, words| sum + words).min(rank.clone())
        };
        counts.push(states.clone().map(longer).collect());
    }
    let (mut digits, mut state) = (Vec::new(), None);
    for counts in counts.iter().rev() {
        for digit in 0..base {
            let next = state.map_or(automaton.first(digit), |state| automaton.step(state, digit));
            let Some(next) = next else { continue };
            if rank <= counts[next as usize] {
                digits.push(digit);
                state = Some(next);
                break;
            }
            rank -= &counts[next as usize];
        }
    }
    Ok(Cut::Numeral(digits))
}

pub fn value_of(digits: &[u32], base: u32) -> Integer {
    digits.iter().fold(Integer::new(), |value, &digit| value * base + digit)
}

/// The exact sum of those `members` that are within the cut, if they are few.
fn short_sum(
    shift: u32,
    base: u32,
    counts_zero: bool,
    members: impl Iterator<Item = Vec<u32>>,
    cut: &Cut,
) -> Option<Rational> {
    const MAX_DIGITS: usize = 20_000;
    let within = |digits: &Vec<u32>| match cut {
        Cut::Nothing => false,
        Cut::Length(length) => *length >= digits.len(),
        Cut::Numeral(last) => (digits.len(), digits) <= (last.len(), last),
        Cut::Beyond(_) => true,
    };
    let (mut terms, mut budget) = (Vec::new(), MAX_DIGITS);
    for digits in counts_zero.then(Vec::new).into_iter().chain(members).take_while(within) {
        budget = budget.checked_sub(digits.len() + 1)?;
        terms.push(Rational::from((1, value_of(&digits, base) + shift)));
    }
    Some(reciprocal_sum(&terms))
}
