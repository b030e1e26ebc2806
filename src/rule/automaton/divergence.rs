//! Whether the sum diverges, from the graph alone, and why.

use std::collections::VecDeque;

use super::Automaton;
use crate::rule::limits::grouped;
use crate::rule::numeral;
use crate::rule::table::{DEAD, START};

impl Automaton {
    /// Why the series diverges, or `None` if it converges.
    ///
    /// It diverges exactly when no digit leads out of some component: the members then have a
    /// positive upper density. Otherwise their share of each length falls geometrically.
    pub fn divergence(&self) -> Option<String> {
        let is_closed = |(number, states): (u32, &[u32])| {
            states.iter().all(|&state| {
                let inside =
                    self.edges(state).iter().filter(|e| self.component_of(e.target) == number);
                inside.map(|edge| self.label_size(edge.label)).sum::<u32>() == self.base()
            })
        };
        let closed: Vec<bool> = (0..).zip(self.components()).map(is_closed).collect();
        if !closed.contains(&true) {
            return None;
        }
        if self.graph.table.is_harmonic() {
            return Some(
                "every positive integer is a member, so this is the harmonic series".into(),
            );
        }
        let (state, prefix) =
            self.shortest_prefix(|state| closed[self.component_of(state) as usize])?;
        let prefix = self.abridged(&prefix);
        Some(if self.edges(state).iter().all(|edge| edge.target == state) {
            format!(
                "every number that starts with {prefix} is a member, \
                 and those alone have an infinite sum"
            )
        } else {
            format!(
                "once a number starts with {prefix}, no later digits can rule it out for good, \
                 so the members never thin out"
            )
        })
    }

    /// The least numeral that leads to a `wanted` state, and that state.
    fn shortest_prefix(&self, wanted: impl Fn(u32) -> bool) -> Option<(u32, Vec<u32>)> {
        let mut arrivals = vec![(DEAD, 0); self.states()];
        let mut queue = VecDeque::from([START]);
        let least_digits = |from| {
            let mut digits: Vec<u32> =
                (0..self.classes.len()).filter_map(|class| self.least_digit(class, from)).collect();
            digits.sort_unstable();
            digits
        };
        let (leading, later) = (least_digits(1), least_digits(0));
        let goal = loop {
            let state = queue.pop_front()?;
            if state != START && wanted(state) {
                break state;
            }
            for &digit in if state == START { &leading } else { &later } {
                let Some(target) = self.step(state, digit) else { continue };
                if arrivals[target as usize].0 == DEAD {
                    arrivals[target as usize] = (state, digit);
                    queue.push_back(target);
                }
            }
        };
        let arrival = |state: u32| arrivals.get(state as usize).copied();
        let back = std::iter::successors(arrival(goal), |&(source, _)| arrival(source));
        let mut digits: Vec<u32> = back.map(|(_, digit)| digit).collect();
        digits.reverse();
        Some((goal, digits))
    }

    fn abridged(&self, digits: &[u32]) -> String {
        const END: usize = 12;
        let text = |digits| numeral(digits, self.base());
        match digits.len() {
            length if length <= 3 * END => text(digits),
            length => {
                let (head, tail) = (text(&digits[..END]), text(&digits[length - END..]));
                format!("{head}...{tail} ({} digits)", grouped(length))
            }
        }
    }
}
