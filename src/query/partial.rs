//! Partial sums: by length, by bound and by number of terms.

use rug::Integer;

use super::certify::{PATIENCE, Task};
use super::cut::{Cut, EXACT_DIGITS};
use super::lengths::{Lengths, Setting};
use super::{Kind, Series, Sum};
use crate::arith::Interval;
use crate::methods::share::LISTED_LENGTH;
use crate::methods::{Blocks, Job};
use crate::rule::grouped;
use crate::series::{Enclosed, Problem};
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
            let exact = || {
                let cut = (*length <= LISTED_LENGTH).then(|| Cut::Length(length.clone()))?;
                let zero = (share.shift > 0).then(Vec::new);
                let members = zero.into_iter().chain(share.members(EXACT_DIGITS));
                cut.exact_sum(members, (share.base, share.shift))
            };
            return Task { options, method, what, patience, prepare }.certify(exact);
        }
        let problem = self.problem("partial sums other than by length")?;
        let cut = match bound {
            Bound::MaxLength(length) => Cut::Length(length.clone()),
            Bound::UpTo(last) => Cut::up_to(last, self.base()),
            Bound::Terms(count) => match count.clone() - u32::from(problem.counts_zero()) {
                count if count < 0 => Cut::Nothing,
                count => Cut::after_member(&problem.automaton, count, &options.monitor)?,
            },
        };
        let prepare = |bits| self.partial_job(problem, &cut, bits, &options.monitor);
        let exact = || cut.exact_sum(problem.members(), (self.base(), problem.shift));
        match (Task { options, method, what, patience, prepare }.certify(exact), &cut) {
            (Err(Error::Undecided { .. }), Cut::Beyond { length, .. }) => Err(too_long(*length)),
            (outcome, _) => outcome,
        }
    }

    fn partial_job<'a>(
        &self,
        problem: &'a Problem,
        cut: &'a Cut,
        bits: u32,
        monitor: &Monitor,
    ) -> Result<Job<'a>> {
        let longest = cut.longest();
        let setting = self.setting(problem, (bits, longest.significant_bits()), monitor)?;
        if let (Cut::Beyond { length, .. }, None) = (cut, setting.mass_bits) {
            return Err(too_long(*length));
        }
        let once = setting.precision.cost(longest.to_usize().unwrap_or(usize::MAX));
        let cost = if matches!(cut, Cut::Numeral(_)) { once + once } else { once };
        Ok(Job::new(cost, move |monitor| {
            let mut walk = Lengths::all(setting, monitor)?;
            let value = match cut {
                Cut::Nothing => Interval::new(64, 0),
                Cut::Numeral(digits) if !digits.is_empty() => {
                    let mut shorter = walk.through(&(longest - 1u32))?;
                    shorter += &block_up_to(setting, digits, monitor)?;
                    shorter
                }
                Cut::Beyond { .. } => {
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

fn too_long(length: usize) -> Error {
    let length = grouped(length);
    Error::Limit(format!("that member has over {length} digits, the limit for this rule"))
}

/// The sum over the members that are as long as the numeral `digits`, and at most that.
fn block_up_to(setting: Setting<'_>, digits: &[u32], monitor: &Monitor) -> Result<Interval> {
    let (precision, automaton) = (setting.precision, &setting.precision.problem.automaton);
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
