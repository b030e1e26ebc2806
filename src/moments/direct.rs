//! The recurrence as it is written: the method for small sizes, and the oracle of the fast one.

use rayon::prelude::*;
use rug::Integer;
use rug::ops::Pow;

use super::digit_sums::{binomials, digit_sums};
use super::schedule::Schedule;
use super::solve::{scale, solve_step};
use crate::arith::{Dyadic, shifted};
use crate::rule::Automaton;
use crate::{Monitor, Result};

/// Continues each state's list in `values`, which holds its mass.
pub fn moments(
    automaton: &Automaton,
    schedule: &Schedule,
    mut values: Vec<Vec<Dyadic>>,
    monitor: &Monitor,
    work: f64,
) -> Result<Vec<Vec<Dyadic>>> {
    let sums = digit_sums(automaton, schedule.longest(), monitor)?;
    let pairs: f64 = schedule.lengths.iter().map(|&length| (length * length / 2) as f64).sum();
    let mut components: Vec<&[u32]> = automaton.components().collect();
    values.iter_mut().zip(&schedule.lengths).for_each(|(list, &n)| list.reserve_exact(n - 1));
    for m in 1..schedule.longest() {
        schedule.retire(&mut components, m);
        let row: Vec<Integer> = binomials(m).collect();
        let weigh =
            |sums: &Vec<Integer>| row.iter().zip(sums).map(|(c, s)| (c * s).into()).collect();
        let weights: Vec<Vec<Integer>> = sums.iter().map(weigh).collect();
        let (scale, exponent) = (scale(automaton, m), schedule.exponent(m));
        let source = Integer::from(schedule.request.origin).pow(m as u32) * &scale;
        let source = shifted(&source, -exponent);

        // The sum moves to each moment's coarser unit in turn, and loses under a unit each time.
        let right_side = |&state: &u32| {
            let mut sum = Integer::new();
            for k in 0..m {
                for edge in automaton.edges(state) {
                    if let Some(moment) = values[edge.target as usize].get(k) {
                        sum += &weights[edge.label as usize][m - k] * &moment.mantissa;
                    }
                }
                sum >>= (schedule.exponent(k + 1) - schedule.exponent(k)) as u32;
            }
            monitor.check()?;
            Ok(if automaton.accepts(state) { sum + &source } else { sum })
        };
        let states = components.concat();
        let sides: Vec<Integer> =
            states.par_iter().with_min_len(512 / m + 1).map(right_side).collect::<Result<_>>()?;
        for (&state, side) in states.iter().zip(sides) {
            values[state as usize].push(Dyadic::new(side, exponent));
        }
        solve_step(automaton, &components, (&mut values, m), &scale, monitor)?;
        monitor.advance(work * (m * states.len()) as f64 / pairs)?;
    }
    Ok(values)
}
