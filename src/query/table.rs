//! Every digit set of a base.

use rug::{Complete, Integer};

use crate::{Error, Result};

const MAX_SETS: u32 = 20_000_000;

/// The digit sets of `base` with a positive, finite sum, or those of one `size`: by size, and then
/// in dictionary order.
///
/// # Errors
/// [`Error::Input`] for a size that no such set has, and [`Error::Limit`] past 20,000,000 sets.
///
/// ```
/// assert_eq!(kempner::digit_sets(10, None)?.count(), 1021);
/// # Ok::<(), kempner::Error>(())
/// ```
pub fn digit_sets(base: u32, size: Option<u32>) -> Result<impl Iterator<Item = Vec<u32>> + Send> {
    crate::rule::check_base(base)?;
    let (sizes, count) = match size {
        None => (1..base, Integer::from(1) << base),
        Some(size) if (1..base).contains(&size) => {
            (size..size + 1, Integer::binomial_u(base, size).complete())
        }
        Some(size) => {
            let most = base - 1;
            return Err(Error::Input(format!("a set has from 1 to {most} digits, not {size}")));
        }
    };
    if count > MAX_SETS {
        return Err(Error::Limit(format!(
            "base {base} has too many digit sets: the limit is 20,000,000, which is all of base 24, \
             or those of a size near 1 or near the base"
        )));
    }
    let next = move |set: &Vec<u32>| {
        let last_start = base - set.len() as u32;
        let moving = (0..set.len()).rfind(|&i| set[i] < last_start + i as u32)?;
        Some(set[..moving].iter().copied().chain(set[moving] + 1..).take(set.len()).collect())
    };
    let sets = sizes.flat_map(move |size| std::iter::successors(Some((0..size).collect()), next));
    Ok(sets.filter(|set| set != &[0]))
}
